//! The machine: it runs code on a stack of its own, and stops before any step that it cannot take.

use super::code::{Action, Code, Compiled, Done, Function, NAMELESS, Operand, Slot};
use super::heap::{Heap, Shape, Value};
use crate::limits::{Budget, Limit};
use crate::term::Primitive;

/// The steps between two checks of the limits.
const SLICE: u64 = 1 << 16;
/// So many of the first cells stay in the store when nothing names them any more.
pub const KEPT_CELLS: usize = 1000;

/// Why the machine has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Done(Value),
    /// The next instruction gives no value.
    Stuck,
    /// It would take more steps than are allowed.
    Paused,
    Stopped(Limit),
}

/// An instruction in a call.
#[derive(Clone, Copy)]
pub struct Point {
    pub instruction: usize,
    /// Where the frame of the call starts.
    pub base: usize,
}

/// A call that waits for another.
#[derive(Clone, Copy)]
pub struct Caller {
    call: u32,
    base: u32,
    into: Slot,
}

impl Caller {
    fn at(point: Point, into: Slot) -> Caller {
        Caller { call: point.instruction as u32, base: point.base as u32, into }
    }

    pub fn point(self) -> Point {
        Point { instruction: self.call as usize, base: self.base as usize }
    }
}

pub struct Machine {
    pub heap: Heap,
    /// The constants, and then the frames, end to end.
    stack: Vec<Value>,
    pub callers: Vec<Caller>,
    pub point: Point,
    pub steps: u64,
    pub kept_cells: Vec<Value>,
    /// How many cells have been made with each hint.
    pub made: Vec<u32>,
    made_in_all: u32,
    /// The fields of the object that is being made.
    fields: Vec<Value>,
}

impl Machine {
    pub fn load(Compiled { code, heap, constants, main }: Compiled) -> (Code, Machine) {
        let function = &code.functions[0];
        let base = constants.len();
        let mut stack = constants;
        stack.resize(base + function.slots, main);
        let machine = Machine {
            heap,
            stack,
            callers: Vec::new(),
            point: Point { instruction: function.entry, base },
            steps: 0,
            kept_cells: Vec::new(),
            made: vec![0; code.hints.len()],
            made_in_all: 0,
            fields: Vec::new(),
        };
        (code, machine)
    }

    #[inline(always)]
    pub fn get(&self, base: usize, operand: Operand) -> Value {
        let (start, offset) = match operand {
            Operand::Slot(slot) => (base, slot),
            Operand::Constant(number) => (0, number),
            Operand::Captured(index) => return self.heap.captured(self.stack[base], index),
        };
        self.stack[start + offset as usize]
    }

    /// The number of the function whose frame starts at `base`.
    pub fn function_at(&self, base: usize) -> usize {
        self.heap.open(self.stack[base], Shape::Closure).map_or(0, |(number, _)| number as usize)
    }

    /// Takes at most `until` steps in all. It halts only where it can be read back.
    pub fn run(&mut self, code: &Code, until: u64, budget: &Budget) -> Halt {
        loop {
            let next = u64::from(code.instructions[self.point.instruction].steps);
            if next > until - self.steps {
                return Halt::Paused;
            }
            if next > 0
                && let Err(limit) = self.check(budget)
            {
                return Halt::Stopped(limit);
            }
            if self.heap.is_due() {
                self.collect(code);
            }
            let allowed = (until - self.steps).min(next + SLICE);
            let mut left = allowed;
            let halt = self.execute(code, &mut left);
            self.steps += allowed - left;
            if halt != Halt::Paused {
                return halt;
            }
        }
    }

    /// Cells and places in the stack are counted in 32 bits.
    fn check(&self, budget: &Budget) -> Result<(), Limit> {
        const MOST: u32 = u32::MAX - (1 << 28);
        if self.made_in_all > MOST || self.stack.len() > MOST as usize {
            return Err(Limit::Memory);
        }
        budget.check()
    }

    fn collect(&mut self, code: &Code) {
        let end = self.point.base + code.functions[self.function_at(self.point.base)].slots;
        // What calls have left above their callers' frames is dead, and a later frame must not find it there.
        self.stack[end..].fill(Value::UNIT);
        self.heap.collect(self.stack.iter_mut().chain(&mut self.kept_cells));
    }

    /// Runs until the `fuel` is too little, or a collection is due.
    #[inline(never)]
    fn execute(&mut self, code: &Code, fuel: &mut u64) -> Halt {
        let mut at = self.point;
        let mut left = *fuel;
        let instructions = &code.instructions[..];
        let halt = loop {
            let instruction = &instructions[at.instruction];
            let steps = u64::from(instruction.steps);
            if steps > left || self.heap.is_due() && steps > 0 {
                break Halt::Paused;
            }
            match self.perform(code, &instruction.action, at) {
                Ok(next) => at = next,
                Err(Halt::Stuck) => break Halt::Stuck,
                Err(done) => {
                    left -= steps;
                    break done;
                }
            }
            left -= steps;
        };
        self.point = at;
        *fuel = left;
        halt
    }

    /// Gives where to go on. An action that is stuck changes nothing.
    #[inline(always)]
    fn perform(&mut self, code: &Code, action: &Action, at: Point) -> Result<Point, Halt> {
        let base = at.base;
        let skipping = |skipped: u32| Point { instruction: at.instruction + 1 + skipped as usize, base };
        let (into, value) = match *action {
            Action::Move(into, from) => (into, self.get(base, from)),
            Action::Construct(into, number, ref fields) => {
                (into, self.make(Shape::Construction, number, base, fields))
            }
            Action::Close(into, number, ref captures) => {
                (into, self.make(Shape::Closure, number, base, captures))
            }
            Action::Add(into, m, n) => (into, self.operate(Primitive::Add, base, m, n)?),
            Action::AddLiteral(into, slot, n) => {
                let m = self.stack[base + slot as usize];
                (into, self.heap.operate(Primitive::Add, m, n).ok_or(Halt::Stuck)?)
            }
            Action::Subtract(into, m, n) => (into, self.operate(Primitive::Subtract, base, m, n)?),
            Action::Multiply(into, m, n) => (into, self.operate(Primitive::Multiply, base, m, n)?),
            Action::Operate(into, primitive, m, n) => (into, self.operate(primitive, base, m, n)?),
            Action::Ref(into, content) => (into, self.new_cell(code, at, content)),
            Action::Read(into, cell) => (into, *self.heap.content(self.get(base, cell)).ok_or(Halt::Stuck)?),
            Action::Write(cell, content) => {
                let content = self.get(base, content);
                *self.heap.content(self.get(base, cell)).ok_or(Halt::Stuck)? = content;
                return Ok(skipping(0));
            }
            Action::Jump(jump) => return Ok(skipping(jump)),
            Action::Unless(comparison, m, n, jump) => {
                if self.heap.holds(comparison, self.get(base, m), self.get(base, n)).ok_or(Halt::Stuck)? {
                    return Ok(skipping(0));
                }
                return Ok(skipping(jump));
            }
            Action::UnlessLiteral(comparison, slot, n, jump) => {
                if self.heap.holds(comparison, self.stack[base + slot as usize], n).ok_or(Halt::Stuck)? {
                    return Ok(skipping(0));
                }
                return Ok(skipping(jump));
            }
            Action::Switch { subject, first, fields, ref jumps } => {
                return self.switch(base, subject, first, fields, jumps).map(skipping).ok_or(Halt::Stuck);
            }
            Action::Call { into, free, function, ref arguments } => {
                return self.call(code, at, into, free, self.get(base, function), arguments);
            }
            Action::Enter { into, free, known, closure, ref arguments } => {
                let function = &code.functions[known as usize];
                let new_base = self.new_frame(base + free as usize, function, self.get(base, closure));
                self.pass(base, arguments, new_base + 1);
                self.callers.push(Caller::at(at, into));
                return Ok(Point { instruction: function.entry, base: new_base });
            }
            Action::Again { back, ref moves } => {
                for (parameter, argument) in moves {
                    self.stack[base + *parameter as usize] = self.get(base, *argument);
                }
                return Ok(Point { instruction: at.instruction - back as usize, base });
            }
            Action::Return(result) => return self.give_back(self.get(base, result)),
            Action::Stop => return Err(Halt::Stuck),
        };
        self.stack[base + into as usize] = value;
        Ok(skipping(0))
    }

    #[inline(always)]
    fn operate(&mut self, primitive: Primitive, base: usize, m: Operand, n: Operand) -> Result<Value, Halt> {
        self.heap.operate(primitive, self.get(base, m), self.get(base, n)).ok_or(Halt::Stuck)
    }

    #[inline(always)]
    fn make(&mut self, shape: Shape, number: u32, base: usize, fields: &[Operand]) -> Value {
        if let [first, second] = *fields {
            return self.heap.allocate(shape, number, &[self.get(base, first), self.get(base, second)]);
        }
        self.fields.clear();
        for field in fields {
            self.fields.push(self.get(base, *field));
        }
        self.heap.allocate(shape, number, &self.fields)
    }

    #[inline(always)]
    fn switch(
        &mut self,
        base: usize,
        subject: Operand,
        first: u32,
        into: Slot,
        jumps: &[u32],
    ) -> Option<u32> {
        let subject = self.get(base, subject);
        let (constructor, fields) = match subject.as_bare() {
            Some(constructor) => (constructor, &[][..]),
            None => self.heap.open(subject, Shape::Construction)?,
        };
        let jump = *jumps.get(constructor.wrapping_sub(first) as usize)?;
        for (index, field) in fields.iter().enumerate() {
            self.stack[base + into as usize + index] = *field;
        }
        Some(jump)
    }

    #[inline(always)]
    fn give_back(&mut self, result: Value) -> Result<Point, Halt> {
        let Caller { call, base, into } = self.callers.pop().ok_or(Halt::Done(result))?;
        self.stack[base as usize + into as usize] = result;
        Ok(Point { instruction: call as usize + 1, base: base as usize })
    }

    #[inline(always)]
    fn call(
        &mut self,
        code: &Code,
        at: Point,
        into: Option<Slot>,
        free: Slot,
        callee: Value,
        arguments: &[Operand],
    ) -> Result<Point, Halt> {
        let (number, given) = self.awaiting(callee).ok_or(Halt::Stuck)?;
        let function = &code.functions[number as usize];
        let mut base = self.new_frame(at.base + free as usize, function, callee);
        if given > 0
            && let Some((_, fields)) = self.heap.open(callee, Shape::Partial)
        {
            for (index, field) in fields.iter().enumerate() {
                self.stack[base + index] = *field;
            }
        }
        self.pass(at.base, arguments, base + 1 + given);
        let filled = 1 + given + arguments.len();
        if filled <= function.parameters.len() {
            let partial = self.heap.allocate(Shape::Partial, number, &self.stack[base..base + filled]);
            let Some(into) = into else { return self.give_back(partial) };
            self.stack[at.base + into as usize] = partial;
            return Ok(Point { instruction: at.instruction + 1, ..at });
        }
        match into {
            Some(into) => self.callers.push(Caller::at(at, into)),
            None => {
                for slot in 0..filled {
                    self.stack[at.base + slot] = self.stack[base + slot];
                }
                base = at.base;
            }
        }
        Ok(Point { instruction: function.entry, base })
    }

    /// Makes room for a frame at `base`, and gives that.
    #[inline(always)]
    fn new_frame(&mut self, base: usize, function: &Function, closure: Value) -> usize {
        if self.stack.len() < base + function.slots {
            self.stack.resize(base + function.slots + 64, Value::UNIT);
        }
        self.stack[base] = closure;
        base
    }

    #[inline(always)]
    fn pass(&mut self, base: usize, arguments: &[Operand], to: usize) {
        for (index, argument) in arguments.iter().enumerate() {
            self.stack[to + index] = self.get(base, *argument);
        }
    }

    /// The function of `callee`, and how many arguments it has been given.
    #[inline(always)]
    fn awaiting(&self, callee: Value) -> Option<(u32, usize)> {
        match self.heap.open(callee, Shape::Closure) {
            Some((number, _)) => Some((number, 0)),
            None => self.heap.open(callee, Shape::Partial).map(|(number, fields)| (number, fields.len() - 1)),
        }
    }

    #[inline(never)]
    fn new_cell(&mut self, code: &Code, at: Point, content: Operand) -> Value {
        let hint = self.binder_around(code, at).unwrap_or(NAMELESS);
        let namesakes = self.made[hint as usize];
        let fields = [self.get(at.base, content), Value::count(self.made_in_all), Value::count(namesakes)];
        let cell = self.heap.allocate(Shape::Cell, hint, &fields);
        self.made[hint as usize] += 1;
        self.made_in_all += 1;
        if self.kept_cells.len() < KEPT_CELLS {
            self.kept_cells.push(cell);
        }
        cell
    }

    /// As in the stepper, a cell is named after the binder that waits for it, which may be in the caller.
    fn binder_around(&self, code: &Code, at: Point) -> Option<u32> {
        let innermost =
            |at: Point| Some((code.frames_around(code.own_site(at.instruction)).next()?, at.base));
        let (frame, base) = innermost(at).or_else(|| innermost(self.callers.last()?.point()))?;
        match &frame.done[..] {
            [Done::Binder(hint)] => Some(*hint),
            [Done::Value(callee, arguments)] if frame.source.as_op().is_none() => {
                let (number, given) = self.awaiting(self.get(base, *callee))?;
                code.functions[number as usize].parameters.get(given + arguments.len()).copied()
            }
            _ => None,
        }
    }
}
