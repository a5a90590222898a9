//! What a block of lines is about, where it is used: which cells and variables its names stand for.

use super::plan::{Line, on_side};
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Condition, Knowledge, Meaning, Origin, State};
use crate::stack::deep;
use crate::term::{Cell, Name, Op, Side, Term, Type};

#[derive(Debug)]
pub struct Subject {
    /// As it is written, or as it would be.
    pub heading: Assertion,
    pub cells: Vec<(Name, Cell)>,
    /// The cells of older islands, which a closure in a `holds` line may use.
    pub neighbours: Vec<(Name, Cell)>,
    /// What its lines can speak of.
    pub quantities: Vec<Quantity>,
    /// The templates of the parameters and the results.
    pub(super) templates: Vec<(Name, Term)>,
    /// For each shape of an island.
    pub(super) holdings: Vec<Holding>,
    /// Each condition, and the line that it comes from.
    lines: Vec<(Term, usize)>,
}

/// Which of a block's `holds` lines a shape comes from, and the templates of that line's variables.
#[derive(Clone, Debug)]
pub struct Holding {
    pub line: Option<usize>,
    pub templates: Vec<(Name, Term)>,
}

#[derive(Clone, Debug)]
pub struct Quantity {
    /// As a line writes it.
    pub term: Term,
    pub of: Type,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Content(Side),
    Parameter(Side),
    Result(Side),
    /// A variable of the state, which does not change.
    Outer,
}

impl Subject {
    pub(super) fn new(heading: Assertion, cells: Vec<(Name, Cell)>) -> Subject {
        Subject {
            heading,
            cells,
            neighbours: Vec::new(),
            quantities: Vec::new(),
            templates: Vec::new(),
            holdings: Vec::new(),
            lines: Vec::new(),
        }
    }

    pub fn cell(&self, name: Name) -> Option<Cell> {
        self.cells.iter().find(|(own, _)| *own == name).map(|(_, cell)| *cell)
    }

    /// The expression with its names replaced. After `!` and before `:=` a cell comes first, and elsewhere last.
    pub fn resolve(&self, term: &Term, knowledge: &Knowledge) -> Term {
        let cell = |term: &Term| {
            let name = term.as_variable()?;
            self.cells
                .iter()
                .chain(&self.neighbours)
                .find(|(own, _)| *own == name)
                .map(|(_, it)| Term::cell(*it))
        };
        if let Some(name) = term.as_variable() {
            let template =
                self.templates.iter().rev().find(|(own, _)| *own == name).map(|(_, it)| it.clone());
            let is_outer = knowledge.type_of(name).is_some();
            return template.or_else(|| cell(term).filter(|_| !is_outer)).unwrap_or_else(|| term.clone());
        }
        if term.names().is_empty() {
            return term.clone();
        }
        let takes_cell = matches!(term.as_op(), Some((Op::Read | Op::Write, _)));
        term.map_children(|index, child| {
            cell(child)
                .filter(|_| takes_cell && index == 0)
                .unwrap_or_else(|| deep(|| self.resolve(child, knowledge)))
        })
    }

    /// The conditions of the lines with this word, as far as they apply here. `alone` overrides what a line says.
    pub(super) fn conditions(
        &mut self,
        lines: &[Line],
        word: Word,
        alone: Option<Side>,
        state: &State,
    ) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for (index, line) in lines.iter().filter(|(_, line)| line.word == word) {
            for term in &line.terms {
                let term = self.resolve(&term.erased(), state.knowledge());
                self.lines.push((term.clone(), *index));
                conditions.push(Condition { alone: alone.or(line.alone), term });
            }
        }
        conditions.retain(|condition| condition.applies(state.present()));
        conditions
    }

    pub(super) fn line_with(&self, test: impl Fn(&Term) -> bool) -> Option<usize> {
        self.lines.iter().find(|(term, _)| test(term)).map(|(_, line)| *line)
    }

    pub(super) fn offer_content(&mut self, cell: Cell, of: Type) {
        let name = self.cells.iter().find(|(_, own)| *own == cell).map(|(name, _)| Term::var(*name));
        let content = name.map(|name| Term::op(Op::Read, [name]));
        self.quantities.extend(content.map(|term| Quantity { term, of, role: Role::Content(cell.side()) }));
    }

    /// Offers the variables that these values are made of, but for those that a parameter hides.
    pub(super) fn offer_outer<'t>(&mut self, values: impl Iterator<Item = &'t Term>, knowledge: &Knowledge) {
        for variable in values.flat_map(Term::variables) {
            for name in sources(variable, knowledge) {
                let term = Term::var(name);
                let is_hidden = self.templates.iter().any(|(own, _)| *own == name);
                if let Some(of) = knowledge.type_of(name).filter(|_| !is_hidden)
                    && self.quantities.iter().all(|known| known.term != term)
                {
                    self.quantities.push(Quantity { term, of: of.clone(), role: Role::Outer });
                }
            }
        }
    }
}

/// The variable, or those that it was computed from.
fn sources(variable: Name, knowledge: &Knowledge) -> Vec<Name> {
    if !variable.as_str().starts_with('%') {
        return vec![variable];
    }
    let mut atoms = match knowledge.meaning(variable) {
        Some(Meaning::Number(number)) => number.atoms().collect(),
        Some(Meaning::Truth(formula)) => formula.atoms(),
        None => Vec::new(),
    };
    let mut names = Vec::new();
    while let Some(atom) = atoms.pop() {
        match knowledge.origin(atom) {
            Some(Origin::Variable(name) | Origin::Measure(_, name)) => names.push(*name),
            Some(Origin::Quotient(m, n)) => atoms.extend(m.atoms().chain(n.atoms())),
            _ => {}
        }
    }
    names
}

/// A cell goes by its binder's name, unless another of these has the same.
pub fn named(cells: &[Cell]) -> Vec<(Name, Cell)> {
    let short = |cell: &Cell| on_side(cell.hint().as_str(), cell.side());
    let name = |cell: &Cell| match cells.iter().filter(|other| short(other) == short(cell)).count() {
        1 => short(cell),
        _ => Name::new(&cell.to_string()),
    };
    cells.iter().map(|cell| (name(cell), *cell)).collect()
}

pub fn heading(word: Word, names: impl Iterator<Item = Name>) -> Assertion {
    Assertion { word, alone: None, variables: Vec::new(), terms: names.map(Term::var).collect() }
}

/// The cells that these terms can come to, the oldest first.
pub fn reached<'t>(terms: impl Iterator<Item = &'t Term>, state: &State) -> Vec<Cell> {
    let mut pending: Vec<Cell> = terms.flat_map(Term::cells).collect();
    let mut cells = Vec::new();
    while let Some(cell) = pending.pop() {
        if let Some(content) = state.content(cell).filter(|_| !cells.contains(&cell)) {
            cells.push(cell);
            pending.extend(content.cells());
        }
    }
    cells.sort();
    cells
}
