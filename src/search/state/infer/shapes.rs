//! Finds the `holds` lines of an island from what its cells are seen to hold.

use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Knowledge, State};
use crate::search::state::elaborate::{Role, Subject};
use crate::stack::deep;
use crate::term::{Name, Op, Side, Term, Type, builtin};

const MOST_SHAPES: usize = 12;
/// So many shapes in a row, each larger than the last, are taken to go on for ever.
const LONGEST_GROWTH: usize = 4;
/// A cell whose closures grow past this is wrapping them in one another.
const LARGEST_CLOSURE: u64 = 600;

/// How a shape speaks of a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closures {
    /// By its text.
    Exact,
    /// At first by its text, and after that as `Related` does.
    RelatedLater,
    /// As related to one of the other side, or else by its text.
    Related,
    /// As related to one of the other side, or else not at all.
    RelatedOrAnything,
    Anything,
}

pub struct Shapes {
    closures: Closures,
    /// Whether it gives up on shapes that seem to grow for ever.
    is_hasty: bool,
    shapes: Vec<Shape>,
    /// The names that no variable may take.
    taken: Vec<Name>,
}

/// What each cell holds. An integer or a truth that may vary is a [`blank`], and any other value that may is a variable.
#[derive(Clone, PartialEq)]
struct Shape {
    cells: Vec<(Name, Term)>,
    variables: Vec<(Name, Type)>,
}

/// Whether a `holds` line could say something of a cell of this type.
pub fn has_shapes(of: &Type) -> bool {
    let is_choice = |it: &Type| match it {
        Type::Data(data, _) => !data.is_recursive() && data.constructors().len() > 1 && *it != Type::truth(),
        _ => false,
    };
    let is_in_tuple = matches!(of, Type::Data(data, parts) if data.constructors().any(builtin::is_tuple) && parts.iter().any(has_shapes));
    has_code(of) || is_choice(of) || is_in_tuple
}

/// Whether its values may have closures or cells in them.
pub fn has_code(of: &Type) -> bool {
    of.reaches(&|it| matches!(it, Type::Function(..) | Type::Ref(_)))
}

impl Shapes {
    pub fn new(closures: Closures, is_hasty: bool, subject: &Subject) -> Shapes {
        let cells = subject.cells.iter().chain(&subject.neighbours).map(|(name, _)| *name);
        let taken = cells.chain(subject.quantities.iter().flat_map(|it| it.term.variables())).collect();
        Shapes { closures, is_hasty, shapes: Vec::new(), taken }
    }

    /// Makes room for what the cells hold in this state. The answer is the shape that is new or wider, if there is one.
    pub fn admit(&mut self, subject: &Subject, state: &State) -> Option<usize> {
        let closures = match self.closures {
            Closures::RelatedLater if self.shapes.is_empty() => Closures::Exact,
            other => other,
        };
        let shape = Sketch { subject, state, closures, named: Vec::new() }.shape()?;
        for (index, known) in self.shapes.iter_mut().enumerate() {
            if let Some(wider) = known.joined(&shape, subject) {
                return (std::mem::replace(known, wider) != *known).then_some(index);
            }
        }
        self.shapes.push(shape);
        let sizes: Vec<u64> = self.shapes.iter().rev().take(LONGEST_GROWTH).map(Shape::size).collect();
        let is_growing =
            sizes.len() == LONGEST_GROWTH && sizes.is_sorted_by(|later, earlier| later > earlier);
        (self.shapes.len() <= MOST_SHAPES && !(is_growing && self.is_hasty)).then(|| self.shapes.len() - 1)
    }

    /// A cell that keeps its first closure is left out.
    pub fn lines(&self) -> Vec<Assertion> {
        let is_constant = |entry: &(Name, Term)| {
            let is_fixed = entry.1.variables().iter().all(|name| self.taken.contains(name));
            is_fixed && entry.1.is_closure() && self.shapes.iter().all(|shape| shape.cells.contains(entry))
        };
        self.shapes.iter().map(|shape| shape.line(is_constant, &self.taken)).collect()
    }
}

fn blank(of: &Type) -> Term {
    Term::var(Name::new(if *of == Type::Int { "#number" } else { "#truth" }))
}

fn anything() -> Term {
    Term::var(Name::new("anything"))
}

impl Shape {
    fn size(&self) -> u64 {
        self.cells.iter().map(|(_, content)| content.size()).sum()
    }

    /// One shape for both, if they differ only in integers and truths.
    fn joined(&self, other: &Shape, subject: &Subject) -> Option<Shape> {
        let is_alike = self.variables == other.variables && self.cells.len() == other.cells.len();
        let cell = |((name, own), (other_name, other)): (&(Name, Term), &(Name, Term))| {
            Some((*name, joined(own, other, subject).filter(|_| name == other_name)?))
        };
        let cells =
            self.cells.iter().zip(&other.cells).map(cell).collect::<Option<_>>().filter(|_| is_alike)?;
        Some(Shape { cells, variables: self.variables.clone() })
    }

    fn line(&self, is_left_out: impl Fn(&(Name, Term)) -> bool, taken: &[Name]) -> Assertion {
        let mut variables: Vec<(Name, Type)> = Vec::new();
        let mut declare = |of: &Type| {
            let stem = if matches!(of, Type::Function(..)) { "g" } else { "v" };
            let mut names =
                std::iter::once(Name::new(stem)).chain((2..).map(|it| Name::new(&format!("{stem}{it}"))));
            let is_free = |name: &Name| !taken.contains(name) && variables.iter().all(|(own, _)| own != name);
            let name = names.find(is_free).unwrap_or(Name::hole());
            variables.push((name, of.clone()));
            Term::var(name)
        };
        let names: Vec<Name> = self.variables.iter().map(|(name, _)| *name).collect();
        let values: Vec<Term> = self.variables.iter().map(|(_, of)| declare(of)).collect();
        let mut terms = Vec::new();
        for (cell, content) in self.cells.iter().filter(|entry| !is_left_out(entry)) {
            let content = filled(content, &mut declare).close(&names).instantiate(&values);
            terms.push(Term::op(Op::Write, [Term::var(*cell), content]));
        }
        Assertion { word: Word::Holds, alone: None, variables, terms }
    }
}

fn filled(template: &Term, declare: &mut impl FnMut(&Type) -> Term) -> Term {
    match [Type::Int, Type::truth()].iter().find(|of| *template == blank(of)) {
        Some(of) => declare(of),
        None if template.names().is_empty() => template.clone(),
        None => template.map_children(|_, child| deep(|| filled(child, declare))),
    }
}

fn joined(own: &Term, other: &Term, subject: &Subject) -> Option<Term> {
    if own == other {
        return Some(own.clone());
    }
    for of in [Type::Int, Type::truth()] {
        let is_outer = |term: &Term| subject.quantities.iter().any(|it| it.term == *term && it.of == of);
        let is_scalar =
            |it: &Term| *it == blank(&of) || is_outer(it) || Knowledge::default().has_type(it, &of);
        if is_scalar(own) && is_scalar(other) {
            return Some(blank(&of));
        }
    }
    let pairs = own.same_constructor(other).then(|| own.children().iter().zip(other.children()))?;
    let children: Vec<Term> =
        pairs.map(|(own, other)| deep(|| joined(own, other, subject))).collect::<Option<_>>()?;
    Some(own.map_children(|index, _| children[index].clone()))
}

/// One shape in the making.
struct Sketch<'a> {
    subject: &'a Subject,
    state: &'a State,
    closures: Closures,
    /// For each variable: its type, and the value that it stands for on each side.
    named: Vec<(Type, Vec<(Side, Term)>)>,
}

impl Sketch<'_> {
    fn shape(mut self) -> Option<Shape> {
        let mut contents = Vec::new();
        for quantity in self.subject.quantities.iter().filter(|it| has_shapes(&it.of)) {
            let (Role::Content(side), [name]) = (quantity.role, &quantity.term.variables()[..]) else {
                continue;
            };
            contents.push((*name, side, self.state.content(self.subject.cell(*name)?)?, &quantity.of));
        }
        if !matches!(self.closures, Closures::Exact | Closures::Anything) {
            let mut functions = Vec::new();
            contents
                .iter()
                .for_each(|(_, side, content, of)| functions_in(content, of, *side, &mut functions));
            self.pair(&functions);
        }
        let mut cells = Vec::new();
        for (name, side, content, of) in contents {
            let is_forgotten = self.closures == Closures::Anything && has_code(of);
            let template = if is_forgotten { None } else { self.value(content, of, side) };
            let may_forget = matches!(self.closures, Closures::RelatedOrAnything | Closures::Anything);
            cells.push((name, template.or_else(|| may_forget.then(anything))?));
        }
        let variables = self.named.iter().enumerate().map(|(index, (of, _))| (variable(index), of.clone()));
        let is_used = |(name, _): &(Name, Type)| cells.iter().any(|(_, it)| it.variables().contains(name));
        Some(Shape { variables: variables.filter(is_used).collect(), cells })
    }

    /// Gives one variable to each function of the left and the one of the right that is likely to go with it.
    fn pair(&mut self, functions: &[(Side, Term, Type)]) {
        let of_side = |side| functions.iter().filter(move |(own, ..)| *own == side);
        let mut rights: Vec<_> = of_side(Side::Right).collect();
        let (same, other): (Vec<_>, Vec<_>) =
            of_side(Side::Left).partition(|left| rights.iter().any(|it| it.1 == left.1));
        for (_, left, of) in same.into_iter().chain(other) {
            let equal = rights.iter().position(|(_, right, _)| right == left);
            if let Some(place) = equal.or_else(|| rights.iter().position(|(.., other)| other == of)) {
                let right = rights.remove(place).1.clone();
                self.named.push((of.clone(), vec![(Side::Left, left.clone()), (Side::Right, right)]));
            }
        }
    }

    fn value(&mut self, value: &Term, of: &Type, side: Side) -> Option<Term> {
        let is_named = |(_, values): &(Type, Vec<(Side, Term)>)| values.contains(&(side, value.clone()));
        if let Some(index) = self.named.iter().position(is_named) {
            return Some(Term::var(variable(index)));
        }
        if *of == Type::Int || *of == Type::truth() {
            return Some(blank(of));
        }
        let is_recursive = matches!(of, Type::Data(data, _) if data.is_recursive());
        if is_recursive && self.state.knowledge().has_type(value, of) {
            return Some(self.name(value, of));
        }
        if let (Some((constructor, fields)), Type::Data(_, arguments)) = (value.as_construction(), of) {
            let fields = fields.iter().zip(constructor.field_types(arguments)?);
            let fields: Option<Vec<Term>> =
                fields.map(|(field, of)| deep(|| self.value(field, &of, side))).collect();
            return Some(Term::construct(constructor, fields?));
        }
        if self.closures == Closures::RelatedOrAnything && has_code(of) { None } else { self.text(value) }
    }

    /// The value as a line can write it.
    fn text(&mut self, value: &Term) -> Option<Term> {
        let name_of = |cell| {
            self.subject
                .cells
                .iter()
                .chain(&self.subject.neighbours)
                .find(|(_, own)| *own == cell)
                .map(|(name, _)| *name)
        };
        if value.size() > LARGEST_CLOSURE || value.cells().into_iter().any(|cell| name_of(cell).is_none()) {
            return None;
        }
        let is_outer = |name: &Name| self.subject.quantities.iter().any(|it| it.term == Term::var(*name));
        let inner: Vec<Name> = value.variables().into_iter().filter(|name| !is_outer(name)).collect();
        let mut templates = Vec::new();
        for name in &inner {
            let of = self.state.knowledge().type_of(*name)?;
            let is_scalar = *of == Type::Int || *of == Type::truth();
            templates.push(if is_scalar { blank(of) } else { self.name(&Term::var(*name), of) });
        }
        let value = value.close(&inner).instantiate(&templates);
        Some(value.map_cells(|cell| name_of(cell).map_or(Term::cell(cell), Term::var)))
    }

    /// A variable for a value that is the same on both sides.
    fn name(&mut self, value: &Term, of: &Type) -> Term {
        let known =
            self.named.iter().position(|(own, values)| own == of && values.iter().all(|(_, it)| it == value));
        if known.is_none() {
            self.named.push((of.clone(), Side::BOTH.map(|side| (side, value.clone())).into()));
        }
        Term::var(variable(known.unwrap_or(self.named.len() - 1)))
    }
}

fn variable(index: usize) -> Name {
    Name::new(&format!("#{index}"))
}

/// Each function in some data, once. A list of functions counts as one.
fn functions_in(value: &Term, of: &Type, side: Side, found: &mut Vec<(Side, Term, Type)>) {
    match (value.as_construction(), of) {
        (Some((constructor, fields)), Type::Data(data, arguments)) if !data.is_recursive() => {
            for (field, of) in fields.iter().zip(constructor.field_types(arguments).unwrap_or_default()) {
                deep(|| functions_in(field, &of, side, found));
            }
        }
        (_, Type::Function(..) | Type::Data(..))
            if has_code(of) && !found.contains(&(side, value.clone(), of.clone())) =>
        {
            found.push((side, value.clone(), of.clone()));
        }
        _ => {}
    }
}
