//! What the compiler keeps track of: slots, scopes, constants, and the steps that no instruction has taken yet.

use super::code::{
    Action, Binding, Code, Compiled, Done, Function, Instruction, NAMELESS, Operand, Piece, Site, Slot,
    enlist,
};
use super::heap::{Heap, Shape, Value};
use crate::stack::deep;
use crate::term::{DataType, Name, Term, builtin};
use rustc_hash::FxHashMap;

/// Where a value is, and its function if it is known to be a closure of one.
#[derive(Clone, Copy)]
pub struct Place {
    pub operand: Operand,
    pub function: Option<u32>,
}

impl From<Operand> for Place {
    fn from(operand: Operand) -> Place {
        Place { operand, function: None }
    }
}

/// A function that is being compiled.
#[derive(Default)]
pub struct Draft {
    number: u32,
    pub instructions: Vec<Instruction>,
    /// Where the function around it finds what it captures.
    captures: Vec<Operand>,
    /// The first slot that is not in use.
    pub free: Slot,
    scope: Option<u32>,
    around: Option<u32>,
    /// The steps that the next instruction will take.
    owed: Vec<Site>,
}

#[derive(Default)]
pub struct Builder {
    pub code: Code,
    pub heap: Heap,
    pub constants: Vec<Value>,
    numbers_of_constants: FxHashMap<Value, u32>,
    first_constructors: FxHashMap<DataType, u32>,
    numbers_of_hints: FxHashMap<String, u32>,
    /// The closed functions by their addresses, so that a definition is compiled once.
    pub closed: FxHashMap<usize, Place>,
    /// One for each binder around the subterm at hand, the outermost first.
    variables: Vec<Place>,
    pub draft: Draft,
    /// Those around `draft`, the outermost first.
    suspended: Vec<Draft>,
}

impl Builder {
    pub fn new() -> Builder {
        let mut builder = Builder::default();
        // These come first, as `Value::UNIT`, `Value::TRUE` and `NAMELESS` say.
        builder.first_constructor(builtin::unit().of());
        builder.first_constructor(builtin::booleans());
        builder.hint(Name::new("cell"));
        builder
    }

    pub fn finish(mut self, main: u32) -> Compiled {
        let main = self.heap.allocate(Shape::Closure, main, &[]);
        Compiled { code: self.code, heap: self.heap, constants: self.constants, main }
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        let number = self.numbers_of_constants.entry(value);
        Operand::Constant(*number.or_insert_with(|| enlist(&mut self.constants, value)))
    }

    /// The constructors of a type have numbers in a row.
    pub fn first_constructor(&mut self, of: DataType) -> u32 {
        *self.first_constructors.entry(of).or_insert_with(|| {
            let first = self.code.constructors.len() as u32;
            self.code.constructors.extend(of.constructors());
            first
        })
    }

    /// The hint of a cell that is made for `binder`.
    pub fn hint(&mut self, binder: Name) -> u32 {
        if !binder.as_str().starts_with(char::is_alphabetic) {
            return NAMELESS;
        }
        let number = self.numbers_of_hints.entry(binder.as_str().into());
        *number.or_insert_with(|| enlist(&mut self.code.hints, binder))
    }

    pub fn new_slot(&mut self) -> Slot {
        self.draft.free += 1;
        let function = &mut self.code.functions[self.draft.number as usize];
        function.slots = function.slots.max(self.draft.free as usize);
        self.draft.free - 1
    }

    fn depth(&self) -> u32 {
        self.variables.len() as u32
    }

    pub fn bind(&mut self, place: Place) {
        let binding = Binding { operand: place.operand, earlier: self.draft.scope };
        self.draft.scope = Some(enlist(&mut self.code.bindings, binding));
        self.variables.push(place);
    }

    pub fn unbind(&mut self) {
        self.draft.scope = self.draft.scope.and_then(|last| self.code.bindings[last as usize].earlier);
        self.variables.pop();
    }

    pub fn variable(&mut self, index: u32) -> Place {
        let level = self.depth() - 1 - index;
        Place { operand: self.reach(level, self.suspended.len()), ..self.variables[level as usize] }
    }

    /// Where the draft with `nesting` others around it finds a variable, which it captures if it must.
    fn reach(&mut self, level: u32, nesting: usize) -> Operand {
        let number = self.suspended.get(nesting).unwrap_or(&self.draft).number as usize;
        let function = &self.code.functions[number];
        if level >= function.depth {
            return self.variables[level as usize].operand;
        }
        if let Some(known) = function.outer.get(&level) {
            return *known;
        }
        let outside = deep(|| self.reach(level, nesting - 1));
        let draft = self.suspended.get_mut(nesting).unwrap_or(&mut self.draft);
        let inside = match outside {
            Operand::Constant(_) => outside,
            _ => Operand::Captured(enlist(&mut draft.captures, outside)),
        };
        self.code.functions[number].outer.insert(level, inside);
        inside
    }

    /// Gives the number of the new function. Its first slot is taken.
    pub fn begin_function(&mut self, source: Option<Term>, parameters: Vec<u32>) -> u32 {
        let function = Function { source, parameters, depth: self.depth(), ..Function::default() };
        let number = enlist(&mut self.code.functions, function);
        self.suspended.push(std::mem::replace(&mut self.draft, Draft { number, ..Draft::default() }));
        self.new_slot();
        number
    }

    /// Gives what its closures capture.
    pub fn end_function(&mut self) -> Vec<Operand> {
        let draft = std::mem::replace(&mut self.draft, self.suspended.pop().unwrap_or_default());
        let function = &mut self.code.functions[draft.number as usize];
        function.entry = self.code.instructions.len();
        self.variables.truncate(function.depth as usize);
        self.code.instructions.extend(draft.instructions);
        draft.captures
    }

    fn piece(&self, source: &Term, done: Vec<Done>) -> Piece {
        Piece { source: source.clone(), depth: self.depth(), done, around: self.draft.around }
    }

    /// Goes into the first child of `source` that is not `done`.
    pub fn enter(&mut self, source: &Term, done: Vec<Done>) {
        let frame = self.piece(source, done);
        self.draft.around = Some(enlist(&mut self.code.frames, frame));
    }

    pub fn leave(&mut self) {
        self.draft.around = self.draft.around.and_then(|frame| self.code.frames[frame as usize].around);
    }

    /// Notes that the stepper would contract `redex` here.
    pub fn step(&mut self, redex: &Term, done: Vec<Done>) {
        let site = Site { redex: self.piece(redex, done), scope: self.draft.scope };
        self.draft.owed.push(site);
    }

    /// Gives the place of the instruction in the draft.
    pub fn emit(&mut self, action: Action) -> usize {
        let action = self.specialised(action);
        let site = self.code.sites.len() as u32;
        let steps = self.draft.owed.len() as u32;
        self.code.sites.append(&mut self.draft.owed);
        enlist(&mut self.draft.instructions, Instruction { action, steps, site }) as usize
    }

    /// Makes the instruction at `from` jump to the next one that is emitted. A switch does so for its next constructor.
    pub fn land(&mut self, from: usize, constructor: usize) {
        let skipped = (self.draft.instructions.len() - from - 1) as u32;
        match &mut self.draft.instructions[from].action {
            Action::Jump(jump) | Action::Unless(.., jump) | Action::UnlessLiteral(.., jump) => {
                *jump = skipped
            }
            Action::Switch { jumps, .. } => jumps[constructor] = skipped,
            _ => {}
        }
    }
}
