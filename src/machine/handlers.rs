//! Raising an operation, in a time that does not depend on how many frames it captures.
//!
//! The frames between two handlers move to the heap once, as a *segment*: a list, innermost first.
//! Resuming pushes one frame that stands for the whole list, and the next capture shares it.

use super::code::{Address, Code, HANDLER_CONTINUATION, Op, SEGMENT};
use super::heap::{Closure, DELIMITER, Env, Heap};
use crate::term::{Kind, Name};

/// What an operation reaches.
#[derive(Clone, Copy)]
pub struct Reached {
    /// Where the handler is on the stack.
    at: usize,
    /// The `t` of its clause `l x k -> t`.
    body: Address,
}

impl Closure {
    fn is_segment(self) -> bool {
        self.code == SEGMENT | DELIMITER
    }

    /// Whether this frame is a handler, a reset or `c[_]`.
    pub fn is_delimiter(self) -> bool {
        self.code & DELIMITER != 0 && !self.is_segment()
    }
}

impl Code {
    fn label(&self, address: Address) -> Option<Name> {
        match self.terms[address as usize].kind() {
            Kind::Do(label) | Kind::Clause(label, _) => Some(*label),
            _ => None,
        }
    }

    /// The `t` of `\x. t`.
    fn body(&self, address: Address) -> Option<Address> {
        if let Op::Lam(body) = self.ops[address as usize] { Some(body) } else { None }
    }

    /// The `t` of the clause `l x k -> t` that `handler` has for `label`.
    fn clause(&self, mut handler: Address, label: Name) -> Option<Address> {
        while let Op::Clause(clause, others) = self.ops[handler as usize] {
            if self.label(handler) == Some(label) {
                return self.body(self.body(clause)?);
            }
            handler = others;
        }
        None
    }

    /// The `\y. t` of the handler in `frame`, which has `return y -> t`.
    #[inline(never)]
    pub fn on_return(&self, frame: Closure) -> Closure {
        let mut code = frame.address();
        while let Op::Clause(_, others) = self.ops[code as usize] {
            code = others;
        }
        Closure { code, env: frame.env }
    }

    /// The innermost clause for the `do l` at `operation`.
    #[inline(never)]
    pub fn reach(&self, stack: &[Closure], operation: Address) -> Option<Reached> {
        let label = self.label(operation)?;
        let mut handlers = stack.iter().enumerate().rev().filter(|(_, frame)| frame.is_delimiter());
        handlers.find_map(|(at, frame)| Some(Reached { at, body: self.clause(frame.address(), label)? }))
    }
}

/// The rule `do`. Takes the handler and all inside it off the stack, and gives the clause to run.
#[inline(never)]
pub fn raise(heap: &mut Heap, stack: &mut Vec<Closure>, reached: Reached, argument: Closure) -> Closure {
    let mut captured = 0;
    let mut end = stack.len();
    for at in (reached.at..end).rev().filter(|at| stack[*at].is_delimiter()) {
        if at + 1 < end {
            let segment = pack(heap, &stack[at + 1..end]);
            captured = heap.bind(segment, captured);
        }
        captured = heap.bind(stack[at], captured);
        end = at;
    }
    let with_x = heap.bind(argument, stack[reached.at].env);
    let with_k = heap.bind(Closure { code: HANDLER_CONTINUATION, env: captured }, with_x);
    stack.truncate(reached.at);
    Closure { code: reached.body, env: with_k }
}

/// The `frames` between two handlers as one. Only the outermost can be a segment already.
fn pack(heap: &mut Heap, frames: &[Closure]) -> Closure {
    let (shared, fresh) = match frames {
        [outermost, fresh @ ..] if outermost.is_segment() => (outermost.env, fresh),
        _ => (0, frames),
    };
    segment(fresh.iter().fold(shared, |outer, frame| heap.bind(*frame, outer)))
}

fn segment(frames: Env) -> Closure {
    Closure { code: SEGMENT | DELIMITER, env: frames }
}

/// Pushes the segment of these `frames`, with the innermost on its own.
#[inline(never)]
pub fn unpack_one(heap: &Heap, stack: &mut Vec<Closure>, frames: Env) {
    let innermost = heap.cells[frames as usize];
    if innermost.next != 0 {
        stack.push(segment(innermost.next));
    }
    stack.push(innermost.closure);
}

/// The frames that `stack` stands for, innermost first, each with its place in `stack`.
pub fn unpacked<'a>(heap: &'a Heap, stack: &'a [Closure]) -> impl Iterator<Item = (usize, Closure)> + 'a {
    stack.iter().enumerate().rev().flat_map(|(at, frame)| {
        let (alone, packed) = if frame.is_segment() { (None, frame.env) } else { (Some(*frame), 0) };
        alone.into_iter().chain(heap.list(packed)).map(move |frame| (at, frame))
    })
}
