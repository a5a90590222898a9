//! The notation that a term of `ml` is shown in. Its shape decides, but for `let` and what lacks operands.

use crate::notation::{Part, Pattern};
use crate::term::{Constructor, DataType, Kind, Name, Note, Op, Primitive, Term, Type, builtin};

/// It has a child for each part, in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// With the number of parameters that were written beside its name.
    Let(usize),
    /// `let (a, b) = t in s`
    LetTuple,
    Sequence,
    /// It has no third part if that is `()`.
    If,
    And,
    Or,
    Match,
    /// With the place of its first parameter's type among the folder's texts.
    Rec(Option<usize>),
    /// An operator as a function, such as `(+)`.
    Section(&'static str),
    /// `ref`, `not` or a constructor as a function, with the number of its operands.
    Unapplied(&'static str, usize),
    Data(Constructor),
    Primitive(Primitive),
    Read,
    Write,
    /// `ref`, `old`, `depth` or `Omega`, before its operand if it has one.
    Word(&'static str),
    Cell(Name),
    /// This and the next two have the place of their text among the folder's.
    Integer(usize),
    /// `(t : T)`
    Typed(usize),
    /// The type of the parameter of its child, which is a function.
    TypedParameter(usize),
}

impl Notation {
    /// The names that it is written with, which no binder around it may take.
    pub fn words(self) -> Vec<Name> {
        match self {
            Notation::If => ["if", "then", "else"].map(Name::new).into(),
            Notation::Match => vec![Name::new("match")],
            Notation::Rec(_) => vec![Name::new("rec")],
            Notation::Data(constructor) => vec![Name::new(super::write::spelling(constructor))],
            Notation::Primitive(Primitive::Not) => vec![Name::new("not")],
            Notation::Word(word) | Notation::Unapplied(word, _) => vec![Name::new(word)],
            Notation::Cell(name) => vec![name],
            _ => Vec::new(),
        }
    }
}

/// Whether `name` is a word of `ml` unless something binds it.
pub fn is_word(name: Name) -> bool {
    matches!(name.as_str(), "if" | "then" | "else" | "match" | "ref" | "not" | "true" | "false")
}

/// The construct at the root of `term`, with its parts. The text of an annotation joins `texts`.
pub fn recognise(term: &Term, texts: &mut Vec<String>) -> Option<(Notation, Vec<Part>)> {
    let (op, children) = match term.kind() {
        Kind::App([function, _]) if let Some(Note::Let(parameters)) = function.note() => {
            return Some((Notation::Let(parameters), vec![under(1, 0), under(0, 1)]));
        }
        Kind::Lam(..) => return Some((unapplied(term)?, Vec::new())),
        Kind::Op(op, children) if op.is_well_formed(children) => (op, children),
        _ => return None,
    };
    let notation = match op {
        Op::Match(of) => return Some(matching(*of, children)),
        Op::Rec => return Some((Notation::Rec(None), vec![under(0, 2)])),
        Op::Construct(constructor) => Notation::Data(*constructor),
        Op::Primitive(primitive) => Notation::Primitive(*primitive),
        Op::Read => Notation::Read,
        Op::Write => Notation::Write,
        Op::Ref => Notation::Word("ref"),
        Op::Old => Notation::Word("old"),
        Op::Depth => Notation::Word("depth"),
        Op::Omega => Notation::Word("Omega"),
        Op::Cell(cell) => Notation::Cell(Name::new(&cell.to_string())),
        Op::Typed(stated) => return Some(annotation(stated, &children[0], texts)),
    };
    Some((notation, first(children.len())))
}

fn annotation(stated: &Type, inner: &Term, texts: &mut Vec<String>) -> (Notation, Vec<Part>) {
    let text = texts.len();
    let (written, notation, part) = match (stated.parameter_alone(), inner.kind()) {
        (Some(parameter), Kind::Lam(..)) => (parameter, Notation::TypedParameter(text), under(0, 1)),
        (Some(parameter), Kind::Op(Op::Rec, function)) if Op::Rec.is_well_formed(function) => {
            (parameter, Notation::Rec(Some(text)), Part::binding(vec![0; 4], 0..2))
        }
        _ => (stated, Notation::Typed(text), under(0, 0)),
    };
    texts.push(written.as_annotation());
    (notation, vec![part])
}

/// `\x1 .. xn. op x1 .. xn`, where the text had `op` alone.
fn unapplied(term: &Term) -> Option<Notation> {
    let Note::Operand(count) = term.note()? else { return None };
    let (op, operands) = term.under_binders(count)?.as_op()?;
    let parameters = (0..count as u32).rev().map(Term::bound);
    operands.iter().cloned().eq(parameters).then_some(())?;
    match op {
        Op::Construct(constructor) if *constructor == builtin::cons() => Some(Notation::Section("::")),
        Op::Construct(constructor) => Some(Notation::Unapplied(constructor.name().as_str(), count)),
        Op::Primitive(Primitive::Not) => Some(Notation::Unapplied("not", 1)),
        Op::Ref => Some(Notation::Unapplied("ref", 1)),
        Op::Primitive(primitive) if count == 2 => Some(Notation::Section(primitive.sign())),
        Op::Write => Some(Notation::Section(":=")),
        _ => None,
    }
}

fn matching(of: DataType, children: &[Term]) -> (Notation, Vec<Part>) {
    if of == builtin::booleans() {
        return conditional(&children[1], &children[2]);
    }
    if of == builtin::unit().of() {
        return (Notation::Sequence, first(2));
    }
    let arm = |it: Constructor| Part { pattern: Some(Pattern::Of(it)), ..under(1 + it.index(), it.fields()) };
    let parts = first(1).into_iter().chain(of.constructors().map(arm)).collect();
    (if of.constructors().any(builtin::is_tuple) { Notation::LetTuple } else { Notation::Match }, parts)
}

fn conditional(then: &Term, otherwise: &Term) -> (Notation, Vec<Part>) {
    match (then.as_truth(), otherwise.as_truth()) {
        (None, Some(false)) if is_operand(then) => (Notation::And, first(2)),
        (Some(true), None) if is_operand(otherwise) => (Notation::Or, vec![under(0, 0), under(2, 0)]),
        _ if *otherwise == Term::unit() && then != otherwise => (Notation::If, first(2)),
        _ => (Notation::If, first(3)),
    }
}

/// Whether it reads well after `&&` or `||`, as a block of statements does not.
fn is_operand(term: &Term) -> bool {
    match term.kind() {
        Kind::App([function, _]) => !matches!(function.note(), Some(Note::Let(_))),
        Kind::Op(Op::Match(of), children) if *of == builtin::booleans() => {
            children.iter().skip(1).any(|branch| branch.as_truth().is_some())
        }
        Kind::Op(Op::Match(_) | Op::Omega, _) => false,
        _ => true,
    }
}

/// The first so many children.
fn first(count: usize) -> Vec<Part> {
    (0..count).map(|child| under(child, 0)).collect()
}

/// What a child has below its binders.
fn under(child: usize, binders: usize) -> Part {
    Part::binding([vec![child], vec![0; binders]].concat(), 0..binders)
}
