//! Code for a register machine, with what it takes to read each state back as a term.

use super::heap::{Heap, Value};
use super::operate::Comparison;
use crate::term::{Constructor, Name, Primitive, Term};
use rustc_hash::FxHashMap;

/// A place in the frame of a call. The first holds the closure, and the next its arguments.
pub type Slot = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Slot(Slot),
    /// A field of the closure that is running.
    Captured(u32),
    Constant(u32),
}

/// A jump is given as the number of instructions that it skips.
#[repr(u8)]
pub enum Action {
    Move(Slot, Operand),
    Construct(Slot, u32, Box<[Operand]>),
    Close(Slot, u32, Box<[Operand]>),
    Add(Slot, Operand, Operand),
    /// `x + 1` or `x - 1`
    AddLiteral(Slot, Slot, Value),
    Subtract(Slot, Operand, Operand),
    Multiply(Slot, Operand, Operand),
    /// Any other primitive. One with a single operand has it twice.
    Operate(Slot, Primitive, Operand, Operand),
    Ref(Slot, Operand),
    Read(Slot, Operand),
    Write(Operand, Operand),
    Jump(u32),
    /// Jumps if the comparison is false.
    Unless(Comparison, Operand, Operand, u32),
    UnlessLiteral(Comparison, Slot, Value, u32),
    /// `jumps` has one for each constructor from the `first`. The subject's fields go into the slots from `fields`.
    Switch {
        subject: Operand,
        first: u32,
        fields: Slot,
        jumps: Box<[u32]>,
    },
    /// It has one argument, or all that the function takes. The new frame starts at the slot `free`.
    /// With nowhere to put the result, it is a tail call.
    Call {
        into: Option<Slot>,
        free: Slot,
        function: Operand,
        arguments: Box<[Operand]>,
    },
    /// A call that is not in tail position, of a known function with all its arguments.
    Enter {
        into: Slot,
        free: Slot,
        known: u32,
        closure: Operand,
        arguments: Box<[Operand]>,
    },
    /// A function's tail call of itself: it sets the parameters that change, in turn, and goes `back` to its entry.
    Again {
        back: u32,
        moves: Box<[(Slot, Operand)]>,
    },
    Return(Operand),
    /// `Omega`, or what only the stepper knows.
    Stop,
}

/// It takes all its steps or none. Those before the last need no work, as that of `let x = y in t`.
pub struct Instruction {
    pub action: Action,
    /// How many steps of the stepper it stands for.
    pub steps: u32,
    /// The site of the first of them. Those of the others follow it.
    pub site: u32,
}

#[derive(Default)]
pub struct Function {
    pub entry: usize,
    pub slots: usize,
    /// For each parameter, the hint of a cell that is made for it.
    pub parameters: Vec<u32>,
    /// `None` for the whole program.
    pub source: Option<Term>,
    /// The number of binders around it.
    pub depth: u32,
    /// Where it finds those that it uses, each by the number of binders outside it.
    pub outer: FxHashMap<u32, Operand>,
}

/// A subterm whose first children have run. As a frame, its hole is the next child.
pub struct Piece {
    pub source: Term,
    /// The number of binders around it.
    pub depth: u32,
    pub done: Vec<Done>,
    /// The frame around it, within its function.
    pub around: Option<u32>,
}

/// What a child has become.
#[derive(Clone)]
pub enum Done {
    /// The abstraction of a `let`, which needs no closure, with the hint of a cell that is made for it.
    Binder(u32),
    /// A value, applied to some of the arguments of a call that will have them all.
    Value(Operand, Vec<Operand>),
}

/// Where a variable is found, and the binding before it in the same function.
pub struct Binding {
    pub operand: Operand,
    pub earlier: Option<u32>,
}

/// Where a step is taken.
pub struct Site {
    pub redex: Piece,
    /// The innermost binding.
    pub scope: Option<u32>,
}

/// The hint of a cell that is made for no binder.
pub const NAMELESS: u32 = 0;

/// Each thing is numbered by its place in its list.
#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub functions: Vec<Function>,
    pub constructors: Vec<Constructor>,
    pub opaque: Vec<Term>,
    pub hints: Vec<Name>,
    pub sites: Vec<Site>,
    pub frames: Vec<Piece>,
    pub bindings: Vec<Binding>,
}

impl Code {
    /// The site of the last step of an instruction, which is the one that does its work.
    pub fn own_site(&self, instruction: usize) -> &Site {
        let Instruction { site, steps, .. } = self.instructions[instruction];
        &self.sites[(site + steps - 1) as usize]
    }

    /// The frames around a site, within its function, the innermost first.
    pub fn frames_around(&self, site: &Site) -> impl Iterator<Item = &Piece> {
        let frame = |number: Option<u32>| Some(&self.frames[number? as usize]);
        std::iter::successors(frame(site.redex.around), move |inner| frame(inner.around))
    }
}

/// A program that is ready to run.
pub struct Compiled {
    pub code: Code,
    pub heap: Heap,
    pub constants: Vec<Value>,
    /// A closure with no parameters.
    pub main: Value,
}

/// Adds `item` to `list`, and gives its number.
pub fn enlist<T>(list: &mut Vec<T>, item: T) -> u32 {
    list.push(item);
    list.len() as u32 - 1
}
