//! The machine's state as the program that the stepper would have reached.

use super::code::Op;
use super::handlers::unpacked;
use super::heap::{ARGUMENT_OF, Closure, DELIMITER, Env};
use super::inside::Layer;
use super::rebind::{Rebinder, Variables};
use super::run::Machine;
use crate::limits::MAX_TERM_SIZE;
use crate::memory;
use crate::stack::deep;
use crate::term::{Context, Frame, Handler, Kind, Name, Note, Program, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// A state with more cells and frames than this is past what can be printed.
const MOST_READ: usize = 2_000_000;
/// Of such a state, this many frames and closures are read.
const EXCERPT: usize = 64;

/// Stands for what there was no room for.
pub fn left_out() -> Term {
    Term::var(Name::new("..."))
}

pub struct Reader<'m> {
    machine: &'m Machine,
    variables: &'m mut Variables,
    done: FxHashMap<Closure, Term>,
    /// Closures that may still be read.
    room: usize,
    /// Frames that may still be read of what operations have captured. The machine shares them, and terms cannot.
    room_for_frames: usize,
    /// Whether parts are left out.
    pub is_cut: bool,
}

impl Machine {
    pub fn reader<'m>(&'m mut self, variables: &'m mut Variables) -> Reader<'m> {
        let most = memory::scaled(MOST_READ);
        let is_large = self.heap.cells.len() + self.stack.len() > most && self.collect() > most;
        let data = (is_large && self.stack.is_empty()).then(|| self.closures_of_data(most)).flatten();
        let is_cut = is_large && data.is_none() || unpacked(&self.heap, &self.stack).nth(most).is_some();
        let room = if is_cut { 4 * EXCERPT } else { usize::MAX };
        let mut reader = Reader {
            machine: self,
            variables,
            done: FxHashMap::default(),
            room,
            room_for_frames: most,
            is_cut,
        };
        // From the inside out, so that a large number takes no stack.
        for closure in data.into_iter().flatten().rev() {
            reader.closure(closure);
        }
        reader
    }

    /// Those of the focus, each before its fields, if it is data with at most so many.
    /// A closure may hold on to many cells that it does not use.
    fn closures_of_data(&self, most: usize) -> Option<Vec<Closure>> {
        let mut closures = vec![self.control];
        for index in 0..most {
            let Some(&closure) = closures.get(index) else { return Some(closures) };
            let source = &self.code.terms[closure.code as usize];
            if self.code.needs[closure.code as usize] == 0 {
                continue;
            }
            if !matches!(source.note(), Some(Note::Made(_))) {
                return None;
            }
            source.map_loose(|index, _| {
                closures.push(self.heap.lookup(closure.env, index));
                Term::bound(0)
            });
        }
        None
    }

    /// The subterm as it was before its first step, unless that is too large.
    pub fn read_start(&self, variables: &mut Variables) -> Option<Term> {
        let room = memory::scaled(MOST_READ);
        let mut reader = Reader {
            machine: self,
            variables,
            done: FxHashMap::default(),
            room,
            room_for_frames: room,
            is_cut: false,
        };
        let start = reader.closure(self.subterm.start);
        (reader.room > 0).then_some(start)
    }
}

impl Reader<'_> {
    /// What stands inside all the layers.
    pub fn program(&mut self) -> Program {
        if let Some(normal) = &self.machine.inside.normal {
            return normal.clone().into();
        }
        let room = self.room;
        let stack = &self.machine.stack[self.machine.subterm.floor..];
        let most = if self.is_cut { EXCERPT } else { usize::MAX };
        let inner: Vec<(usize, Closure)> = unpacked(&self.machine.heap, stack).take(most).collect();
        let outer = &stack[..inner.last().map_or(0, |(at, _)| *at)];
        // The innermost frame and the focus decide the outcome, so they are read while there is room.
        let innermost = inner.first().map(|(_, frame)| self.frame(*frame));
        self.room = room;
        let focus = self.closure(self.machine.control);
        let between = inner.iter().skip(1).rev().map(|(_, frame)| *frame);
        let frames = self.within_reach(outer).into_iter().chain(between);
        Program::new(frames.map(|frame| self.frame(frame)).chain(innermost).collect(), focus)
    }

    /// Those of `frames` that decide whether a control operator is stuck:
    /// the innermost delimiter, and the innermost handler of each label.
    fn within_reach(&self, frames: &[Closure]) -> Vec<Closure> {
        let mut kept = Vec::new();
        let mut labels = FxHashSet::default();
        for frame in frames.iter().rev().filter(|frame| frame.is_delimiter()) {
            let known = labels.len();
            labels.extend(Handler(&self.machine.code.terms[frame.address() as usize]).labels());
            if kept.is_empty() || labels.len() > known {
                kept.push(*frame);
            }
        }
        kept.reverse();
        kept
    }

    /// The whole term, with `program` inside the outermost `layers`.
    pub fn surround(&mut self, program: Program, layers: usize) -> Program {
        let Machine { code, stack, inside, .. } = self.machine;
        let mut layers = &inside.layers[..layers];
        if layers.is_empty() {
            return program;
        }
        let mut term = program.term();
        if layers.len() > EXCERPT && size(layers) > memory::scaled(MAX_TERM_SIZE as usize) as u64 {
            layers = &layers[..EXCERPT];
            term = left_out();
            self.is_cut = true;
        }
        let mut binders = layers.iter().filter(|layer| matches!(layer, Layer::Under(_))).count() as u32;
        let mut waiting = stack[..layers.iter().map(waiting).sum()].iter().rev();
        let mut rebinder = Rebinder::new();
        term = rebinder.rebind(&term, binders, self.variables);
        for layer in layers.iter().rev() {
            match layer {
                Layer::Under(address) => {
                    term = code.abstraction(*address, term);
                    binders -= 1;
                }
                Layer::Argument { function, later } => {
                    term = Term::app(function.clone(), term);
                    let most = if self.is_cut { EXCERPT } else { *later };
                    for (number, argument) in waiting.by_ref().take(*later).enumerate() {
                        if number < most {
                            let argument = self.closure(*argument);
                            term = Term::app(term, rebinder.rebind(&argument, binders, self.variables));
                        } else if number == most {
                            term = Term::app(term, left_out());
                        }
                    }
                }
            }
        }
        self.is_cut |= rebinder.is_cut;
        term.into()
    }

    fn frame(&mut self, frame: Closure) -> Frame {
        match self.machine.code.terms[frame.address() as usize].kind() {
            Kind::In(c, _) if frame.code & DELIMITER != 0 => Frame::In(*c),
            Kind::Reset(_) if frame.code & DELIMITER != 0 => Frame::Reset,
            _ if frame.code & DELIMITER != 0 => {
                // No term can stand for a handler, so there is always room for one.
                self.room = self.room.max(1);
                Frame::Handle(self.closure(frame.tagged(0)))
            }
            _ if frame.code & ARGUMENT_OF != 0 => Frame::ArgumentOf(self.closure(frame.tagged(0))),
            _ => Frame::AppliedTo(self.closure(frame)),
        }
    }

    fn closure(&mut self, closure: Closure) -> Term {
        let Machine { code, heap, .. } = self.machine;
        let op = code.ops[closure.code as usize];
        if let Op::Level(level) = op {
            return self.variables.at(level);
        }
        let source = &code.terms[closure.code as usize];
        if code.needs[closure.code as usize] == 0 {
            return source.clone();
        }
        if let Some(term) = self.done.get(&closure) {
            return term.clone();
        }
        let Some(room) = self.room.checked_sub(1) else { return left_out() };
        self.room = room;
        let term = deep(|| match (op, if let Op::Lam(body) = op { code.ops[body as usize] } else { op }) {
            (Op::Lam(_), body @ (Op::Compose | Op::Throw)) => {
                Term::lam(Name::new("x"), self.resumed(body, heap.list(closure.env), Term::bound(0)))
            }
            (Op::Lam(_), Op::Resume) => Term::lam(Name::new("z"), self.handled(closure.env)),
            (Op::Compose | Op::Throw, _) => {
                let value = self.closure(heap.lookup(closure.env, 0));
                self.resumed(op, heap.list(closure.env).skip(1), value)
            }
            _ => source.map_loose(|index, _| self.closure(heap.lookup(closure.env, index))),
        });
        self.done.insert(closure, term.clone());
        term
    }

    /// The `handle F[z] with H` that an operation has `captured`, under the binder of `z`.
    fn handled(&mut self, captured: Env) -> Term {
        let heap = &self.machine.heap;
        let packed: Vec<Closure> = heap.list(captured).collect();
        let most = self.room_for_frames.min(self.room);
        let frames: Vec<(usize, Closure)> = unpacked(heap, &packed).take(most + 1).collect();
        self.room_for_frames = self.room_for_frames.saturating_sub(frames.len());
        if frames.len() > most {
            self.is_cut = true;
            return left_out();
        }
        frames.into_iter().fold(Term::bound(0), |term, (_, frame)| self.frame(frame).plug(term))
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

/// How many arguments of `layer` are on the stack.
fn waiting(layer: &Layer) -> usize {
    if let Layer::Argument { later, .. } = layer { *later } else { 0 }
}

/// The nodes of the result that are in `layers` already.
fn size(layers: &[Layer]) -> u64 {
    let size =
        |layer: &Layer| if let Layer::Argument { function, .. } = layer { function.size() + 1 } else { 1 };
    layers.iter().map(size).sum()
}
