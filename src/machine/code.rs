//! Terms as an array of instructions.

use crate::stack::deep;
use crate::term::{Kind, Term};
use rustc_hash::FxHashMap;

/// An index into the [`Code`].
pub type Address = u32;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Var(u32),
    Lam(Address),
    /// A free variable.
    Free,
    /// The variable of a binder that the machine has gone under, by how many others stand around that one.
    Level(u32),
    Shift,
    Callcc,
    /// An application, by which of its parts are values already.
    Call(Address, Address),
    CallResult(Address, Address),
    App(Address, Address),
    Reset(Address),
    In(Address),
    Abort(Address),
    /// The body `<E[x]>` of what `shift` captures. Its environment is `x`, then the frames of `E`.
    Compose,
    /// Likewise the body `abort(F[x])` of what `callcc` captures.
    Throw,
    /// `do l`
    Do,
    /// The body and the handler: a [`Op::Clause`], or the abstraction for `return`.
    Handle(Address, Address),
    /// A clause, and the rest of its handler.
    Clause(Address, Address),
    /// The body `handle F[z] with H` of what an operation captures. Its environment is `z`, then the frames.
    Resume,
    /// As a frame, it stands for those in its environment.
    Segment,
    /// An unknown, at which the machine stops.
    Unknown,
}

/// A bit for each index that an instruction needs; the last also stands for all beyond it.
pub type Needs = u64;

pub fn under_one_binder(needs: Needs) -> Needs {
    (needs as i64 >> 1) as Needs
}

pub struct Code {
    pub ops: Vec<Op>,
    pub needs: Vec<Needs>,
    /// What each instruction was compiled from.
    pub terms: Vec<Term>,
}

pub const SHIFT_CONTINUATION: Address = 1;
pub const CALLCC_CONTINUATION: Address = 3;
/// Stands for the reset that a resumed continuation brings along.
pub const RESET: Address = 4;
pub const HANDLER_CONTINUATION: Address = 6;
pub const SEGMENT: Address = 7;

impl Code {
    /// The code and its entry point.
    pub fn compile(term: &Term) -> (Code, Address) {
        let ops = vec![
            Op::Compose,
            Op::Lam(0),
            Op::Throw,
            Op::Lam(2),
            Op::Reset(0),
            Op::Resume,
            Op::Lam(5),
            Op::Segment,
        ];
        let terms = vec![Term::reset(Term::identity()); ops.len()];
        let mut code = Code { needs: vec![!0, !0, !0, !0, 0, !0, !0, !0], ops, terms };
        let entry = code.add(term, &mut FxHashMap::default());
        (code, entry)
    }

    /// Adds an [`Op::Level`]. It was compiled from nothing, so any term holds its place.
    pub fn level(&mut self, level: u32) -> Address {
        self.push(Op::Level(level), 0, self.terms[0].clone())
    }

    /// The abstraction at `address`, hint and all, over another body.
    pub fn abstraction(&self, address: Address, body: Term) -> Term {
        match self.terms[address as usize].kind() {
            Kind::Lam(hint, _) => Term::lam(*hint, body),
            _ => unreachable!("only an abstraction is gone under"),
        }
    }

    fn push(&mut self, op: Op, needs: Needs, term: Term) -> Address {
        self.ops.push(op);
        self.needs.push(needs);
        self.terms.push(term);
        self.ops.len() as Address - 1
    }

    fn add(&mut self, term: &Term, done: &mut FxHashMap<usize, Address>) -> Address {
        if let Some(address) = done.get(&term.address()) {
            return *address;
        }
        let mut needs = 0;
        let mut part = |part: &Term| {
            let address = deep(|| self.add(part, done));
            needs |= self.needs[address as usize];
            address
        };
        let op = match term.kind() {
            Kind::Bound(index) => Op::Var(*index),
            Kind::Var(_) => Op::Free,
            Kind::Shift => Op::Shift,
            Kind::Callcc => Op::Callcc,
            Kind::Lam(_, body) => Op::Lam(part(body)),
            Kind::App([t, s]) if t.is_value() && s.is_value() => Op::Call(part(t), part(s)),
            Kind::App([t, s]) if t.is_value() => Op::CallResult(part(t), part(s)),
            Kind::App([t, s]) => Op::App(part(t), part(s)),
            Kind::Reset(body) => Op::Reset(part(body)),
            Kind::In(_, body) => Op::In(part(body)),
            Kind::Abort(program) => Op::Abort(part(program)),
            Kind::Do(_) => Op::Do,
            Kind::Handle([body, handler]) => Op::Handle(part(body), part(handler)),
            Kind::Clause(_, [clause, others]) => Op::Clause(part(clause), part(others)),
            Kind::Unknown(..) | Kind::Plug(..) | Kind::Int(_) | Kind::Op(..) => Op::Unknown,
        };
        needs = match op {
            Op::Var(index) => 1 << index.min(63),
            Op::Lam(_) => under_one_binder(needs),
            Op::Unknown => !0,
            _ => needs,
        };
        needs &= 1_u64.checked_shl(term.loose()).map_or(!0, |bit| bit - 1);
        let address = self.push(op, needs, term.clone());
        if term.size() > 16 {
            done.insert(term.address(), address);
        }
        address
    }
}
