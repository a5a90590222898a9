//! The machine's transitions: CEK by value, Krivine's by name.

use super::code::{Address, CALLCC_CONTINUATION, Code, Op, RESET, SHIFT_CONTINUATION};
use super::handlers::{raise, unpack_one};
use super::heap::{ARGUMENT_OF, Closure, DELIMITER, Env, Heap};
use super::inside::{Inside, Subterm};
use crate::calculus::Strategy;
use crate::limits::{Budget, Limit};
use crate::memory;
use crate::term::Term;

/// Cells allocated between two collections, at least. They fit a processor's cache.
const NURSERY: usize = 1 << 12;
/// Cells and frames in use. With the collector's room, this stays within the memory limit.
const MOST_LIVE: usize = 20_000_000;

/// Which redexes the machine contracts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Of(Strategy),
    /// Head reduction, then each argument in turn.
    Normal,
}

/// Why a stretch of work is over.
pub enum Pause {
    Ended,
    /// There may be another step to take.
    BeforeStep,
    /// Much has been done that is no step, so the limits are due for a look.
    Busy,
}

pub struct Machine {
    pub order: Order,
    pub code: Code,
    pub heap: Heap,
    /// The evaluation context, outermost frame first. Below it lie the arguments that normal order has yet to visit.
    pub stack: Vec<Closure>,
    pub control: Closure,
    pub subterm: Subterm,
    pub inside: Inside,
    pub steps: u64,
    collect_at: usize,
}

impl Machine {
    pub fn load(order: Order, term: &Term) -> Machine {
        let (code, entry) = Code::compile(term);
        let control = Closure { code: entry, env: 0 };
        Machine {
            order,
            code,
            heap: Heap::new(),
            stack: Vec::new(),
            control,
            subterm: Subterm { start: control, ..Subterm::default() },
            inside: Inside::default(),
            steps: 0,
            collect_at: NURSERY,
        }
    }

    /// Runs until it has taken `until` steps in all. Returns whether it could take another.
    pub fn run(&mut self, until: u64, budget: &Budget) -> Result<bool, Limit> {
        loop {
            let room = self.collect_at.saturating_sub(self.heap.cells.len()).clamp(1, NURSERY * 8);
            let stop = until.min(self.steps.saturating_add(room as u64));
            let pause = match self.order {
                Order::Of(Strategy::ByValue) => self.by_value(stop),
                Order::Of(Strategy::ByName) => self.by_name(stop),
                Order::Of(Strategy::Head) | Order::Normal => self.under_binders(stop),
            };
            match pause {
                Pause::Ended => return Ok(false),
                Pause::BeforeStep if self.steps == until => return Ok(true),
                Pause::BeforeStep | Pause::Busy => {}
            }
            if self.heap.cells.len().max(self.stack.len() / 2) >= self.collect_at {
                let live = self.collect();
                let most_live = memory::scaled(MOST_LIVE);
                if live > most_live {
                    return Err(Limit::Memory);
                }
                self.collect_at = NURSERY + self.heap.cells.len() + live.min(most_live / 2) * 2;
            }
            budget.check()?;
        }
    }

    /// Returns how many cells and frames are in use.
    pub fn collect(&mut self) -> usize {
        self.stack.extend([self.subterm.start, self.control]);
        self.heap.collect(&mut self.stack, &self.code.needs);
        self.control = self.stack.pop().unwrap_or_default();
        self.subterm.start = self.stack.pop().unwrap_or_default();
        self.heap.cells.len() + self.stack.len()
    }

    /// Goes no further than step number `stop`.
    fn by_value(&mut self, stop: u64) -> Pause {
        let Machine { code: compiled, heap, stack, collect_at, .. } = self;
        let ops = &compiled.ops[..];
        let mut steps = stop - self.steps;
        let value = |heap: &Heap, code: Address, env: Env| match ops[code as usize] {
            Op::Var(index) => heap.lookup(env, index),
            _ => Closure { code, env },
        };
        let Closure { mut code, mut env } = self.control;
        let (control, can_step) = 'eval: loop {
            let (function, argument) = 'call: {
                let result = match ops[code as usize] {
                    Op::Call(f, a) => break 'call (value(heap, f, env), value(heap, a, env)),
                    Op::CallResult(f, a) => {
                        stack.push(value(heap, f, env).tagged(ARGUMENT_OF));
                        // `f (g x)` is common enough to be worth saving its second dispatch.
                        if let Op::Call(g, x) = ops[a as usize] {
                            break 'call (value(heap, g, env), value(heap, x, env));
                        }
                        code = a;
                        continue 'eval;
                    }
                    Op::App(f, a) => {
                        stack.push(Closure { code: a, env });
                        code = f;
                        continue 'eval;
                    }
                    Op::Var(index) => heap.lookup(env, index),
                    Op::Lam(_) | Op::Free | Op::Shift | Op::Callcc | Op::Do => Closure { code, env },
                    Op::Reset(body) | Op::In(body) => {
                        stack.push(Closure { code: code | DELIMITER, env: 0 });
                        code = body;
                        continue 'eval;
                    }
                    Op::Handle(body, handler) => {
                        stack.push(Closure { code: handler | DELIMITER, env });
                        code = body;
                        continue 'eval;
                    }
                    Op::Abort(_) | Op::Throw if steps == 0 => break 'eval (Closure { code, env }, true),
                    Op::Abort(program) => {
                        stack.clear();
                        code = program;
                        steps -= 1;
                        continue 'eval;
                    }
                    Op::Throw => {
                        stack.clear();
                        steps -= 1;
                        resume(heap, stack, env)
                    }
                    Op::Compose | Op::Resume => {
                        if let Op::Compose = ops[code as usize] {
                            stack.push(Closure { code: RESET | DELIMITER, env: 0 });
                        }
                        let result = resume(heap, stack, env);
                        if stack.len() / 2 > *collect_at {
                            break 'eval (result, true);
                        }
                        result
                    }
                    Op::Unknown | Op::Level(_) | Op::Clause(..) | Op::Segment => {
                        break 'eval (Closure { code, env }, false);
                    }
                };
                loop {
                    let Some(frame) = stack.pop() else { break 'eval (result, false) };
                    if frame.code & ARGUMENT_OF != 0 {
                        break 'call (frame.tagged(0), result);
                    }
                    if frame.code & DELIMITER == 0 {
                        match ops[frame.code as usize] {
                            Op::Var(index) => break 'call (result, heap.lookup(frame.env, index)),
                            Op::Lam(_) => break 'call (result, frame),
                            _ => stack.push(result.tagged(ARGUMENT_OF)),
                        }
                        Closure { code, env } = frame;
                        continue 'eval;
                    }
                    match (ops[frame.address() as usize], steps) {
                        (Op::Reset(_), 1..) => steps -= 1,
                        (Op::Segment, _) => unpack_one(heap, stack, frame.env),
                        // The rule `return` is one step, as is this call.
                        (Op::Clause(..) | Op::Lam(_), 1..) => {
                            break 'call (compiled.on_return(frame), result);
                        }
                        (op, _) => {
                            stack.push(frame);
                            break 'eval (result, !matches!(op, Op::In(_)));
                        }
                    }
                }
            };
            let op = ops[function.code as usize];
            if let (Op::Lam(body), 1..) = (op, steps) {
                code = body;
                env = heap.bind(argument, function.env);
                steps -= 1;
                continue;
            }
            if let Op::Do = op {
                let reached = compiled.reach(stack, function.code);
                let Some(reached) = reached.filter(|_| steps > 0) else {
                    stack.push(function.tagged(ARGUMENT_OF));
                    break (argument, reached.is_some());
                };
                steps -= 1;
                Closure { code, env } = raise(heap, stack, reached, argument);
                if heap.cells.len() >= *collect_at {
                    break (Closure { code, env }, true);
                }
                continue;
            }
            let captured = match op {
                Op::Shift => stack
                    .iter()
                    .rposition(|frame| frame.code & DELIMITER != 0)
                    .map(|at| (SHIFT_CONTINUATION, at + 1)),
                Op::Callcc => Some((CALLCC_CONTINUATION, 0)),
                _ => None,
            };
            let Some((continuation, from)) = captured.filter(|_| steps > 0) else {
                stack.push(function.tagged(ARGUMENT_OF));
                break (argument, captured.is_some() || matches!(op, Op::Lam(_)));
            };
            code = continuation;
            steps -= 1;
            env = stack[from..].iter().rev().fold(0, |rest, frame| heap.bind(*frame, rest));
            if continuation == SHIFT_CONTINUATION {
                stack.truncate(from);
            }
            stack.push(argument.tagged(ARGUMENT_OF));
            if heap.cells.len() >= *collect_at {
                break (Closure { code, env }, true);
            }
        };
        self.control = control;
        self.steps = stop - steps;
        if can_step { Pause::BeforeStep } else { Pause::Ended }
    }

    /// Reduces the subterm to a weak head normal form, going no further than step number `stop`.
    #[inline]
    pub fn by_name(&mut self, stop: u64) -> Pause {
        let Machine { code, heap, stack, .. } = self;
        let ops = &code.ops[..];
        let floor = self.subterm.floor;
        let mut steps = self.steps;
        let mut control = self.control;
        let pause = loop {
            let env = control.env;
            control = match ops[control.code as usize] {
                Op::Var(index) => heap.lookup(env, index),
                Op::Call(f, a) | Op::CallResult(f, a) | Op::App(f, a) => {
                    // Looking a variable up now keeps chains of them from growing.
                    stack.push(match ops[a as usize] {
                        Op::Var(index) => heap.lookup(env, index),
                        _ => Closure { code: a, env },
                    });
                    Closure { code: f, env }
                }
                Op::Lam(body) if stack.len() > floor => {
                    if steps == stop {
                        break Pause::BeforeStep;
                    }
                    steps += 1;
                    let argument = stack.pop().unwrap_or_default();
                    Closure { code: body, env: heap.bind(argument, env) }
                }
                _ => break Pause::Ended,
            };
        };
        self.control = control;
        self.steps = steps;
        pause
    }
}

/// Puts a captured context back, and gives the value for its hole.
fn resume(heap: &Heap, stack: &mut Vec<Closure>, env: Env) -> Closure {
    let cell = heap.cells[env as usize];
    stack.extend(heap.list(cell.next));
    cell.closure
}
