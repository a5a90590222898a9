//! The constructs of `ml`: data, integers, recursion and cells.

use super::{Cell, Constructor, DataType, Features, Kind, Name, Term, Type, builtin, mix};
use std::sync::Arc;

/// An integer of any size.
pub type Integer = dashu_int::IBig;

/// What stands at the root of a [`Kind::Op`], with its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `C t1 .. tn`, also `true`, `()`, `(a, b)` and `h :: t`.
    Construct(Constructor),
    /// The subject, then a branch for each constructor, under one binder for each of its fields.
    /// `if`, `&&`, `||` and `;` are matches too.
    Match(DataType),
    /// `rec f x. t`. Its child is `\f x. t`.
    Rec,
    /// `ref t`
    Ref,
    /// `!t`
    Read,
    /// `t := s`
    Write,
    /// What `ref` has made. No text can write one.
    Cell(Cell),
    Primitive(Primitive),
    Omega,
    /// `(t : T)`, where [`Type::Any`] leaves a part open.
    Typed(Arc<Type>),
    /// `old t`, in a condition: `t` as it was in the earlier stores.
    Old,
    /// `depth`, in an island's condition: how many of its calls wait.
    Depth,
}

/// An operation on integers or other data, which first runs all its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Not,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Primitive {
    pub fn sign(self) -> &'static str {
        match self {
            Primitive::Add => "+",
            Primitive::Subtract | Primitive::Negate => "-",
            Primitive::Multiply => "*",
            Primitive::Divide => "/",
            Primitive::Remainder => "%",
            Primitive::Not => "not",
            Primitive::Equal => "==",
            Primitive::Unequal => "!=",
            Primitive::Less => "<",
            Primitive::AtMost => "<=",
            Primitive::Greater => ">",
            Primitive::AtLeast => ">=",
        }
    }

    pub fn operands(self) -> usize {
        if matches!(self, Primitive::Negate | Primitive::Not) { 1 } else { 2 }
    }

    pub fn divides(self) -> bool {
        matches!(self, Primitive::Divide | Primitive::Remainder)
    }
}

impl Op {
    /// How many of its first children run before it does.
    pub fn operands(&self) -> usize {
        match self {
            Op::Construct(constructor) => constructor.fields(),
            Op::Primitive(primitive) => primitive.operands(),
            Op::Match(_) | Op::Ref | Op::Read | Op::Typed(_) => 1,
            Op::Write => 2,
            Op::Rec | Op::Cell(_) | Op::Omega | Op::Old | Op::Depth => 0,
        }
    }

    pub(super) fn features(&self, children: &[Term]) -> Features {
        let own = match self {
            _ if !self.is_well_formed(children) => Features::MALFORMED,
            Op::Typed(_) => Features::ANNOTATED,
            Op::Cell(_) | Op::Old | Op::Depth => Features::CELLS,
            _ => Features::NONE,
        };
        Features::ML | own
    }

    pub fn is_well_formed(&self, children: &[Term]) -> bool {
        match (self, children) {
            (Op::Match(of), [_, branches @ ..]) => {
                let binds_fields = |(constructor, branch): (Constructor, &Term)| {
                    branch.under_binders(constructor.fields()).is_some()
                };
                branches.len() == of.constructors().len() && of.constructors().zip(branches).all(binds_fields)
            }
            (Op::Rec, [function]) => function.under_binders(2).is_some(),
            (Op::Old, [_]) => true,
            (Op::Match(_) | Op::Rec | Op::Old, _) => false,
            _ => children.len() == self.operands(),
        }
    }

    pub(super) fn makes_value(&self, children: &[Term]) -> bool {
        match self {
            Op::Construct(_) => children.iter().all(Term::is_value),
            Op::Rec | Op::Cell(_) => true,
            _ => false,
        }
    }

    /// The same from run to run, as the hash of an address would not be.
    pub(super) fn shape(&self) -> u64 {
        match self {
            Op::Construct(constructor) => mix(1, constructor.index() as u64),
            Op::Match(_) => 2,
            Op::Rec => 3,
            Op::Ref => 4,
            Op::Read => 5,
            Op::Write => 6,
            Op::Cell(cell) => mix(7, cell.index().into()),
            Op::Primitive(primitive) => mix(8, *primitive as u64),
            Op::Omega => 9,
            Op::Typed(_) => 10,
            Op::Old => 11,
            Op::Depth => 12,
        }
    }
}

impl Term {
    pub fn op(op: Op, children: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Kind::Op(op, children.into_iter().collect()))
    }

    pub fn integer(value: impl Into<Integer>) -> Term {
        Term::new(Kind::Int(value.into()))
    }

    pub fn construct(constructor: Constructor, fields: impl IntoIterator<Item = Term>) -> Term {
        Term::op(Op::Construct(constructor), fields)
    }

    pub fn primitive(primitive: Primitive, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::op(Op::Primitive(primitive), operands)
    }

    pub fn unit() -> Term {
        Term::construct(builtin::unit(), [])
    }

    pub fn truth(is_true: bool) -> Term {
        Term::construct(builtin::booleans().constructor(usize::from(!is_true)), [])
    }

    pub fn conditional(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::op(Op::Match(builtin::booleans()), [condition, then, otherwise])
    }

    pub fn cell(cell: Cell) -> Term {
        Term::op(Op::Cell(cell), [])
    }

    /// The `Omega` of `ml`, which has every type.
    pub fn never() -> Term {
        Term::op(Op::Omega, [])
    }

    pub fn as_op(&self) -> Option<(&Op, &[Term])> {
        if let Kind::Op(op, children) = self.kind() { Some((op, children)) } else { None }
    }

    pub fn as_variable(&self) -> Option<Name> {
        if let Kind::Var(name) = self.kind() { Some(*name) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        if let Kind::Int(value) = self.kind() { Some(value) } else { None }
    }

    pub fn as_cell(&self) -> Option<Cell> {
        if let (Op::Cell(cell), _) = self.as_op()? { Some(*cell) } else { None }
    }

    pub fn as_construction(&self) -> Option<(Constructor, &[Term])> {
        if let (Op::Construct(constructor), fields) = self.as_op()? {
            Some((*constructor, fields))
        } else {
            None
        }
    }

    pub fn as_truth(&self) -> Option<bool> {
        let (constructor, _) = self.as_construction()?;
        (constructor.of() == builtin::booleans()).then_some(constructor.index() == 0)
    }

    /// Whether it is `\x. t` or `rec f x. t`.
    pub fn is_closure(&self) -> bool {
        matches!(self.kind(), Kind::Lam(..) | Kind::Op(Op::Rec, _))
    }

    /// The `t` of `\x1 .. xn. t`.
    pub fn under_binders(&self, binders: usize) -> Option<&Term> {
        (0..binders).try_fold(self, |term, _| term.children().first().filter(|_| term.is_lam()))
    }

    /// Whether it is well formed, and has no construct but those of a running `ml` program and its conditions.
    pub fn is_of_ml(&self) -> bool {
        (Features::ML | Features::CELLS).has(self.features())
    }

    /// The cells that it names, in reading order.
    pub fn cells(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.visit(|term| {
            cells.extend(term.as_cell().filter(|cell| !cells.contains(cell)));
            term.features().has(Features::CELLS)
        });
        cells
    }

    pub fn map_cells(&self, replace: impl Fn(Cell) -> Term) -> Term {
        self.rewrite(
            |term, _| term.features().has(Features::CELLS),
            |term, _| term.as_cell().map_or(term, &replace),
        )
    }

    /// The term without its `(t : T)`.
    pub fn erased(&self) -> Term {
        self.rewrite(
            |term, _| term.features().has(Features::ANNOTATED),
            |term, _| match term.as_op() {
                Some((Op::Typed(_), [inner])) => inner.clone(),
                _ => term,
            },
        )
    }
}
