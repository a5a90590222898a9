//! The machine's state as the program that the stepper would have reached.

use super::code::Op;
use super::heap::{ARGUMENT_OF, Closure, DELIMITER};
use super::run::Machine;
use crate::stack::deep;
use crate::term::{Context, Frame, Kind, Name, Program, Term};
use rustc_hash::FxHashMap;

/// A state with more cells and frames than this is past what can be printed.
const MOST_READ: usize = 2_000_000;
/// Of such a state, this many frames and closures are read.
const EXCERPT: usize = 64;

struct Reader<'m> {
    machine: &'m Machine,
    done: FxHashMap<Closure, Term>,
    /// Closures that may still be read.
    room: usize,
}

impl Machine {
    /// The program, and whether parts of it were left out.
    pub fn read_back(&mut self) -> (Program, bool) {
        let most = crate::memory::scaled(MOST_READ);
        let is_cut = self.heap.cells.len() + self.stack.len() > most && self.collect() > most;
        let room = if is_cut { 4 * EXCERPT } else { usize::MAX };
        let mut reader = Reader { machine: self, done: FxHashMap::default(), room };
        let (outer, inner) =
            self.stack.split_at(if is_cut { self.stack.len().saturating_sub(EXCERPT) } else { 0 });
        // The innermost frame and the focus decide the outcome, so they are read while there is room.
        let innermost = inner.last().map(|frame| reader.frame(*frame));
        reader.room = room;
        let focus = reader.closure(self.control);
        let delimiter = outer.iter().rfind(|frame| frame.code & DELIMITER != 0);
        let frames = delimiter
            .into_iter()
            .chain(&inner[..inner.len().saturating_sub(1)])
            .map(|frame| reader.frame(*frame));
        let binders = self.binders.iter().map(|x| Frame::Under(*x));
        (Program::new(binders.chain(frames).chain(innermost).collect(), focus), is_cut)
    }
}

impl Reader<'_> {
    fn frame(&mut self, frame: Closure) -> Frame {
        match self.machine.code.terms[frame.address() as usize].kind() {
            Kind::In(c, _) if frame.code & DELIMITER != 0 => Frame::In(*c),
            _ if frame.code & DELIMITER != 0 => Frame::Reset,
            _ if frame.code & ARGUMENT_OF != 0 => Frame::ArgumentOf(self.closure(frame.tagged(0))),
            _ => Frame::AppliedTo(self.closure(frame)),
        }
    }

    fn closure(&mut self, closure: Closure) -> Term {
        let Machine { code, heap, .. } = self.machine;
        let source = &code.terms[closure.code as usize];
        if code.needs[closure.code as usize] == 0 {
            return source.clone();
        }
        if let Some(term) = self.done.get(&closure) {
            return term.clone();
        }
        let Some(room) = self.room.checked_sub(1) else { return Term::var(Name::new("...")) };
        self.room = room;
        let op = code.ops[closure.code as usize];
        let term = deep(|| match (op, if let Op::Lam(body) = op { code.ops[body as usize] } else { op }) {
            (Op::Lam(_), body @ (Op::Compose | Op::Throw)) => {
                Term::lam(Name::new("x"), self.resumed(body, heap.list(closure.env), Term::bound(0)))
            }
            (Op::Compose | Op::Throw, _) => {
                let value = self.closure(heap.lookup(closure.env, 0));
                self.resumed(op, heap.list(closure.env).skip(1), value)
            }
            _ => source.map_loose(|index, _| self.closure(heap.lookup(closure.env, index))),
        });
        self.done.insert(closure, term.clone());
        term
    }

    /// `<E[hole]>` or `abort(F[hole])`
    fn resumed(&mut self, op: Op, frames: impl Iterator<Item = Closure>, hole: Term) -> Term {
        let context: Context = frames.take(self.room).map(|frame| self.frame(frame)).collect();
        if matches!(op, Op::Compose) {
            Term::reset(context.plug(hole))
        } else {
            Term::abort(context.plug(hole))
        }
    }
}
