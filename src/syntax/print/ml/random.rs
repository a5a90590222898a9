//! Seeded terms of `ml` with every construct, well typed or not.

use crate::term::{Constructor, DataType, Name, Note, Op, Primitive, Term, Type, builtin};
use std::sync::Arc;

/// The few names make binders shadow, and clash with the words of the notation.
const HINTS: [&str; 12] = ["x", "y", "x", "f", "x1", "xy", "_", "ref", "not", "old", "depth", "if"];

pub struct Random {
    pub rng: fastrand::Rng,
    /// A declared type with no parameters.
    pub declared: DataType,
}

impl Random {
    /// A term of about `size` nodes, under so many `binders`.
    pub fn term(&mut self, size: usize, binders: u32) -> Term {
        use Primitive::*;
        if size <= 1 {
            return self.leaf(binders);
        }
        let op = match self.rng.u8(..20) {
            0 | 1 => return self.function(1, size, binders),
            2 => return Term::app(self.term(size / 2, binders), self.term(size / 2, binders)),
            3 | 4 => return self.let_in(size, binders),
            5 => return Term::op(Op::Rec, [self.function(2, size, binders)]),
            6..10 => return self.matching(size, binders),
            10 => {
                let stated = Type::function(self.stated(2), Type::Any);
                return Term::op(Op::Typed(Arc::new(stated)), [self.function(1, size, binders)]);
            }
            11 => return Term::op(Op::Old, [self.term(size - 1, binders)]),
            12 => Op::Typed(Arc::new(self.stated(3))),
            13 | 14 => Op::Construct(self.constructor()),
            15 | 16 => self.one_of([Op::Ref, Op::Read, Op::Write, Op::Primitive(Negate)]),
            _ => Op::Primitive(self.one_of([
                Add, Subtract, Multiply, Divide, Remainder, Not, Equal, Unequal, Less, AtMost, Greater,
                AtLeast,
            ])),
        };
        let count = op.operands();
        Term::op(op, (0..count).map(|_| self.part((size - 1) / count, binders)))
    }

    /// Leaves are frequent, since they decide between `if`, `&&` and `||`, and between a name and a pattern.
    fn part(&mut self, size: usize, binders: u32) -> Term {
        if self.rng.u8(..5) == 0 { self.leaf(binders) } else { self.term(size, binders) }
    }

    fn one_of<T, const N: usize>(&mut self, choices: [T; N]) -> T {
        self.rng.choice(choices).unwrap()
    }

    fn leaf(&mut self, binders: u32) -> Term {
        match self.rng.u8(..14) {
            0 | 1 => Term::integer(self.rng.i8(-3..4)),
            2 | 3 => Term::truth(self.rng.bool()),
            4 => Term::unit(),
            5 => Term::op(self.one_of([Op::Omega, Op::Depth, Op::Construct(builtin::nil())]), []),
            6..9 if binders > 0 => Term::bound(0),
            9..12 if binders > 0 => Term::bound(self.rng.u32(..binders)),
            _ => Term::var(Name::new(self.one_of(["f", "x", "c'", "left"]))),
        }
    }

    fn function(&mut self, parameters: usize, size: usize, binders: u32) -> Term {
        let body = self.part(size.saturating_sub(1), binders + parameters as u32);
        (0..parameters).fold(body, |body, _| Term::lam(Name::new(self.one_of(HINTS)), body))
    }

    fn let_in(&mut self, size: usize, binders: u32) -> Term {
        let name = Name::new(self.one_of(HINTS)).noted(Note::Let(self.rng.usize(..3)));
        let value = match self.rng.u8(..3) {
            0 => Term::op(Op::Rec, [Term::lam(name, self.function(1, size / 2, binders + 1))]),
            1 => self.function(1, size / 2, binders),
            _ => self.term(size / 2, binders),
        };
        Term::app(Term::lam(name, self.term(size / 2, binders + 1)), value)
    }

    fn constructor(&mut self) -> Constructor {
        let declared = self.rng.choice(self.declared.constructors()).unwrap();
        self.one_of([builtin::cons(), builtin::tuple(2), builtin::tuple(3), builtin::unit(), declared])
    }

    fn matching(&mut self, size: usize, binders: u32) -> Term {
        let of = if self.rng.u8(..3) == 0 { builtin::booleans() } else { self.constructor().of() };
        let size = size / (1 + of.constructors().len());
        let mut children = vec![if self.rng.bool() { self.leaf(binders) } else { self.term(size, binders) }];
        children.extend(of.constructors().map(|it| self.function(it.fields(), size + 1, binders)));
        Term::op(Op::Match(of), children)
    }

    pub fn stated(&mut self, depth: usize) -> Type {
        match self.rng.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => Type::Int,
            1 => self.one_of([Type::unit(), Type::truth()]),
            2 => Type::Variable(Name::new("a")),
            3 => Type::Data(self.declared, Vec::new()),
            4 => Type::Ref(Box::new(self.stated(depth - 1))),
            5 => Type::Data(builtin::nil().of(), vec![self.stated(depth - 1)]),
            6 => Type::Data(builtin::tuple(2).of(), vec![self.stated(depth - 1), self.stated(depth - 1)]),
            _ => Type::function(self.stated(depth - 1), self.stated(depth - 1)),
        }
    }
}
