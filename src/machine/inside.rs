//! Going inside a weak head normal form: under its binders, and in normal order into each argument.
//!
//! The normal form is built on the way out, with its indices already right, so no part of it is walked twice.

use super::code::{Address, Code, Op};
use super::heap::Closure;
use super::run::{Machine, Order, Pause};
use crate::term::Term;

/// Layers entered or left between two looks at the limits. A few steps can make an enormous result.
const MOVES: usize = 1 << 12;

/// A part of the result that stands around what is being reduced.
pub enum Layer {
    /// The binder of the abstraction at this address.
    Under(Address),
    /// `function _ t1 .. tn`, where `function` is normal and the `later` arguments wait on the stack.
    Argument { function: Term, later: usize },
}

/// What is being reduced to a head normal form: the whole term, or in normal order an argument.
#[derive(Clone, Copy, Default)]
pub struct Subterm {
    /// As it was before its first step.
    pub start: Closure,
    /// The steps taken before then.
    pub earlier_steps: u64,
    /// How many layers stand around it.
    pub layers: usize,
    /// Where its own frames begin on the stack.
    pub floor: usize,
}

#[derive(Default)]
pub struct Inside {
    /// Outermost first.
    pub layers: Vec<Layer>,
    /// On the way out, the normal form that the layers stand around.
    pub normal: Option<Term>,
    /// How many of the layers are binders.
    binders: u32,
    /// The instruction for each level. Binders that are not nested share one.
    levels: Vec<Address>,
    /// The term for each index, which all its occurrences share.
    indices: Vec<Term>,
}

impl Inside {
    /// Enters the binder of the abstraction at `address`, and gives its variable.
    fn enter(&mut self, address: Address, code: &mut Code) -> Closure {
        let level = self.binders;
        if self.levels.len() == level as usize {
            self.levels.push(code.level(level));
        }
        self.layers.push(Layer::Under(address));
        self.binders += 1;
        Closure { code: self.levels[level as usize], env: 0 }
    }

    fn variable(&mut self, level: u32) -> Term {
        let index = self.binders - 1 - level;
        for missing in self.indices.len() as u32..=index {
            self.indices.push(Term::bound(missing));
        }
        self.indices[index as usize].clone()
    }
}

impl Machine {
    /// Head reduction or normal order, going no further than step number `stop`.
    pub fn under_binders(&mut self, stop: u64) -> Pause {
        for _ in 0..MOVES {
            let pause = match self.inside.normal.take() {
                Some(normal) => self.outwards(normal),
                None => self.inwards(stop),
            };
            if let Some(pause) = pause {
                return pause;
            }
        }
        Pause::Busy
    }

    /// Forgets the frames and the code that the subterm has come to.
    pub fn rewind(&mut self) {
        self.stack.truncate(self.subterm.floor);
        self.control = self.subterm.start;
    }

    fn inwards(&mut self, stop: u64) -> Option<Pause> {
        if let Pause::BeforeStep = self.by_name(stop) {
            return Some(Pause::BeforeStep);
        }
        let Closure { code: address, env } = self.control;
        let head = match (self.code.ops[address as usize], self.order) {
            (Op::Lam(body), _) => {
                let variable = self.inside.enter(address, &mut self.code);
                self.control = Closure { code: body, env: self.heap.bind(variable, env) };
                return None;
            }
            (Op::Level(level), Order::Normal) => self.inside.variable(level),
            (Op::Free, Order::Normal) => self.code.terms[address as usize].clone(),
            _ => return Some(Pause::Ended),
        };
        self.next_argument(head, self.stack.len() - self.subterm.floor);
        None
    }

    fn outwards(&mut self, normal: Term) -> Option<Pause> {
        match self.inside.layers.pop() {
            Some(Layer::Under(address)) => {
                self.inside.binders -= 1;
                self.inside.normal = Some(self.code.abstraction(address, normal));
            }
            Some(Layer::Argument { function, later }) => {
                self.next_argument(Term::app(function, normal), later)
            }
            None => {
                self.inside.normal = Some(normal);
                return Some(Pause::Ended);
            }
        }
        None
    }

    /// Turns to the first of the `arguments` that `function` has on the stack, if it has any.
    fn next_argument(&mut self, function: Term, arguments: usize) {
        let Some(later) = arguments.checked_sub(1) else {
            self.inside.normal = Some(function);
            return;
        };
        self.inside.layers.push(Layer::Argument { function, later });
        self.control = self.stack.pop().unwrap_or_default();
        self.subterm = Subterm {
            start: self.control,
            earlier_steps: self.steps,
            layers: self.inside.layers.len(),
            floor: self.stack.len(),
        };
    }
}
