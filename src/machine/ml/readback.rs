//! The machine's state as the program that the stepper would have reached.

use super::code::{Code, Done, Function, Operand, Piece, Site};
use super::heap::{Shape, Value, words_of};
use super::run::{Halt, Machine, Point};
use crate::calculus::ml::applied;
use crate::machine::readback::left_out;
use crate::stack::deep;
use crate::term::{Cell, Frame, Program, Store, Term};
use rustc_hash::FxHashMap;

/// Where the variables of a call are.
struct Scope<'c> {
    base: usize,
    function: &'c Function,
    /// Those that the function binds itself, the outermost first.
    own: Vec<Operand>,
}

pub struct Reader<'m> {
    code: &'m Code,
    machine: &'m Machine,
    done: FxHashMap<Value, Term>,
    /// The cells that have been met, each with its content, which is read last.
    unread: Vec<(Cell, Value)>,
    /// Objects that may still be read.
    room: usize,
    /// Whether there was no room for a value.
    pub is_cut: bool,
}

impl<'m> Reader<'m> {
    pub fn new(code: &'m Code, machine: &'m Machine, room: usize) -> Reader<'m> {
        Reader { code, machine, done: FxHashMap::default(), unread: Vec::new(), room, is_cut: false }
    }

    /// The program within the innermost `callers`. Its store has the cells that it can reach, and `also` those.
    pub fn program(&mut self, halt: Halt, callers: usize, also: &[Value]) -> Program {
        let (focus, mut frames) = match halt {
            Halt::Done(result) => (self.value(result), Vec::new()),
            _ => self.running(self.machine.point),
        };
        for caller in self.machine.callers.iter().rev().take(callers) {
            let site = self.code.own_site(caller.point().instruction);
            let scope = self.scope(site, caller.point().base);
            frames.extend(self.frames(site, &scope));
        }
        let context = frames.into_iter().rev().collect();
        Program { context, focus, store: self.store(also) }
    }

    fn running(&mut self, at: Point) -> (Term, Vec<Frame>) {
        let site = &self.code.sites[self.code.instructions[at.instruction].site as usize];
        let scope = self.scope(site, at.base);
        (self.piece(&site.redex, &scope, None), self.frames(site, &scope))
    }

    fn store(&mut self, also: &[Value]) -> Store {
        let made = self.code.hints.iter().copied().zip(self.machine.made.iter().copied());
        let mut store = Store::having_made(made);
        for cell in also.iter().rev() {
            self.value(*cell);
        }
        while let Some((cell, content)) = self.unread.pop() {
            store.set(cell, self.value(content));
        }
        store
    }

    fn scope(&self, site: &Site, base: usize) -> Scope<'m> {
        let binding = |number: Option<u32>| Some(&self.code.bindings[number? as usize]);
        let bindings = std::iter::successors(binding(site.scope), |later| binding(later.earlier));
        let mut own: Vec<Operand> = bindings.map(|binding| binding.operand).collect();
        own.reverse();
        Scope { base, function: &self.code.functions[self.machine.function_at(base)], own }
    }

    /// The innermost first.
    fn frames(&mut self, site: &Site, scope: &Scope) -> Vec<Frame> {
        let pieces = self.code.frames_around(site);
        let frame = |piece: &Piece| {
            let hole = piece.done.len();
            Frame::around(&self.piece(piece, scope, Some(hole)), hole)
        };
        pieces.filter_map(frame).collect()
    }

    fn piece(&mut self, piece: &Piece, scope: &Scope, hole: Option<usize>) -> Term {
        let Scope { base, function, own } = scope;
        let machine = self.machine;
        let variable = |index: u32| {
            let level = piece.depth - 1 - index;
            let inside = level.checked_sub(function.depth).map(|place| own[place as usize]);
            machine.get(*base, inside.unwrap_or_else(|| function.outer[&level]))
        };
        piece.source.map_children(|child, source| match piece.done.get(child) {
            Some(Done::Value(head, arguments)) => {
                let arguments = arguments.iter().map(|argument| machine.get(*base, *argument));
                self.applied(machine.get(*base, *head), arguments)
            }
            _ if hole == Some(child) => Term::unit(),
            _ => source.map_loose(|index, _| self.value(variable(index))),
        })
    }

    /// What a function has become with its first `arguments`.
    fn applied(&mut self, head: Value, arguments: impl Iterator<Item = Value>) -> Term {
        let head = self.value(head);
        arguments
            .fold(head, |function, argument| applied(&function, &self.value(argument)).unwrap_or(function))
    }

    fn value(&mut self, value: Value) -> Term {
        if let Some(small) = value.as_small() {
            return Term::integer(small);
        }
        if let Some(number) = value.as_bare() {
            return Term::construct(self.code.constructors[number as usize], []);
        }
        if let Some(number) = value.as_opaque() {
            return self.code.opaque[number as usize].clone();
        }
        if let Some(term) = self.done.get(&value) {
            return term.clone();
        }
        let cost = 1 + self.machine.heap.as_large(value).map_or(0, words_of) / 16;
        let Some(room) = self.room.checked_sub(cost) else {
            self.is_cut = true;
            return left_out();
        };
        self.room = room;
        let term = deep(|| self.object(value)).unwrap_or_else(left_out);
        self.done.insert(value, term.clone());
        term
    }

    fn object(&mut self, value: Value) -> Option<Term> {
        let (code, machine) = (self.code, self.machine);
        let opened = |shape| machine.heap.open(value, shape);
        if let Some((number, fields)) = opened(Shape::Construction) {
            let fields = fields.iter().map(|field| self.value(*field));
            return Some(Term::construct(code.constructors[number as usize], fields));
        }
        if let Some((number, captured)) = opened(Shape::Closure) {
            let function = &code.functions[number as usize];
            let variable = |index: u32| match function.outer[&(function.depth - 1 - index)] {
                Operand::Captured(field) => captured[field as usize],
                constant => machine.get(0, constant),
            };
            return Some(function.source.as_ref()?.map_loose(|index, _| self.value(variable(index))));
        }
        if let Some((_, [closure, arguments @ ..])) = opened(Shape::Partial) {
            return Some(self.applied(*closure, arguments.iter().copied()));
        }
        if let Some((hint, [content, index, namesakes])) = opened(Shape::Cell) {
            let cell = Cell::numbered(index.as_count(), code.hints[hint as usize], namesakes.as_count());
            self.unread.push((cell, *content));
            return Some(Term::cell(cell));
        }
        machine.heap.as_large(value).cloned().map(Term::integer)
    }
}
