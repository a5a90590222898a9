//! From a term to code, in one pass and in the order in which the stepper runs it.

use super::builder::{Builder, Place};
use super::code::{Action, Compiled, Done, NAMELESS, Operand, Slot, enlist};
use super::heap::{Shape, Value};
use super::operate::Comparison;
use super::special::known_call;
use crate::stack::deep;
use crate::term::{DataType, Kind, Name, Op, Primitive, Term};

/// Further binders make a function of their own.
const MOST_PARAMETERS: usize = 16;

/// Whether the function has more to do with the value of a subterm.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Inner,
    Tail,
}

pub fn compile(term: &Term) -> Compiled {
    let mut builder = Builder::new();
    let main = builder.begin_function(None, Vec::new());
    builder.term(term, Position::Tail);
    builder.end_function();
    builder.finish(main)
}

fn values(operands: &[Operand]) -> Vec<Done> {
    operands.iter().map(|operand| Done::Value(*operand, Vec::new())).collect()
}

fn as_comparison(term: &Term) -> Option<Comparison> {
    if let (Op::Primitive(primitive), _) = term.as_op()? { Comparison::of(*primitive) } else { None }
}

impl Builder {
    /// Gives the place of the value. In tail position the code returns it, and the place means nothing.
    fn term(&mut self, term: &Term, position: Position) -> Place {
        let free = self.draft.free;
        let place = deep(|| match term.kind() {
            Kind::App([function, _]) => match function.kind() {
                Kind::Lam(binder, body) => self.binding(term, *binder, body, position),
                _ => self.application(term, position),
            },
            Kind::Op(Op::Match(of), _) => self.matching(term, *of, position),
            _ => {
                let place = self.simple(term);
                self.deliver(place, position)
            }
        });
        self.draft.free = if let Operand::Slot(slot) = place.operand { free.max(slot + 1) } else { free };
        place
    }

    fn deliver(&mut self, place: Place, position: Position) -> Place {
        if position == Position::Tail {
            self.emit(Action::Return(place.operand));
        }
        place
    }

    /// The first child of `term` that is not `done`.
    fn child(&mut self, term: &Term, done: Vec<Done>) -> Place {
        let child = &term.children()[done.len()];
        self.enter(term, done);
        let place = self.term(child, Position::Inner);
        self.leave();
        place
    }

    /// Runs the first `count` children of `term`.
    fn operands(&mut self, term: &Term, count: usize) -> Vec<Operand> {
        let mut operands = Vec::new();
        for _ in 0..count {
            operands.push(self.child(term, values(&operands)).operand);
        }
        operands
    }

    /// Emits an action whose result takes the slot `free`, where its operands may have been.
    fn result(&mut self, free: Slot, action: impl FnOnce(Slot) -> Action) -> Place {
        self.draft.free = free;
        let into = self.new_slot();
        self.emit(action(into));
        Operand::Slot(into).into()
    }

    /// A term that has no part in tail position.
    fn simple(&mut self, term: &Term) -> Place {
        match term.kind() {
            Kind::Bound(index) => self.variable(*index),
            Kind::Int(number) => {
                let value = self.heap.integer(number.clone());
                self.constant(value).into()
            }
            _ if term.is_closure() => self.function(term),
            Kind::Var(_) | Kind::Op(Op::Cell(_), _) => {
                let number = enlist(&mut self.code.opaque, term.clone());
                self.constant(Value::opaque(number)).into()
            }
            Kind::Op(Op::Typed(_), _) => {
                let place = self.child(term, Vec::new());
                self.step(term, values(&[place.operand]));
                place
            }
            Kind::Op(op, _) => self.operation(term, op),
            _ => self.stop(term),
        }
    }

    fn operation(&mut self, term: &Term, op: &Op) -> Place {
        let free = self.draft.free;
        let operands = self.operands(term, op.operands());
        if let Op::Construct(constructor) = op {
            let number = self.first_constructor(constructor.of()) + constructor.index() as u32;
            if operands.is_empty() {
                return self.constant(Value::bare(number)).into();
            }
            return self.result(free, |into| Action::Construct(into, number, operands.into()));
        }
        let (Some(&first), Some(&last)) = (operands.first(), operands.last()) else { return self.stop(term) };
        self.step(term, values(&operands));
        match op {
            Op::Primitive(Primitive::Add) => self.result(free, |into| Action::Add(into, first, last)),
            Op::Primitive(Primitive::Subtract) => {
                self.result(free, |into| Action::Subtract(into, first, last))
            }
            Op::Primitive(Primitive::Multiply) => {
                self.result(free, |into| Action::Multiply(into, first, last))
            }
            Op::Primitive(primitive) => {
                self.result(free, |into| Action::Operate(into, *primitive, first, last))
            }
            Op::Ref => self.result(free, |into| Action::Ref(into, first)),
            Op::Read => self.result(free, |into| Action::Read(into, first)),
            Op::Write => {
                self.emit(Action::Write(first, last));
                self.constant(Value::UNIT).into()
            }
            _ => self.result(free, |_| Action::Stop),
        }
    }

    fn stop(&mut self, term: &Term) -> Place {
        // Its variables are captured, so that it can be read back.
        term.map_loose(|index, _| {
            self.variable(index);
            Term::unit()
        });
        self.step(term, Vec::new());
        self.result(self.draft.free, |_| Action::Stop)
    }

    fn function(&mut self, term: &Term) -> Place {
        if let Some(known) = self.closed.get(&term.address()) {
            return *known;
        }
        let is_recursive = !term.is_lam();
        let mut body = if is_recursive { &term.children()[0].children()[0] } else { term };
        let mut parameters = Vec::new();
        while let Kind::Lam(binder, inside) = body.kind()
            && parameters.len() < MOST_PARAMETERS
        {
            let is_named = !(is_recursive && parameters.is_empty());
            parameters.push(if is_named { self.hint(*binder) } else { NAMELESS });
            body = inside;
        }
        let arity = parameters.len();
        let number = self.begin_function(Some(term.clone()), parameters);
        if is_recursive {
            self.bind(Place { operand: Operand::Slot(0), function: Some(number) });
        }
        self.bind_new_slots(arity);
        self.term(body, Position::Tail);
        let captures = self.end_function();

        let operand = if captures.is_empty() {
            let closure = self.heap.allocate(Shape::Closure, number, &[]);
            self.constant(closure)
        } else {
            self.result(self.draft.free, |into| Action::Close(into, number, captures.into())).operand
        };
        let place = Place { operand, function: Some(number) };
        if term.loose() == 0 {
            self.closed.insert(term.address(), place);
        }
        place
    }

    fn bind_new_slots(&mut self, count: usize) {
        for _ in 0..count {
            let slot = self.new_slot();
            self.bind(Operand::Slot(slot).into());
        }
    }

    /// `(\x. body) t`
    fn binding(&mut self, term: &Term, binder: Name, body: &Term, position: Position) -> Place {
        let binder = Done::Binder(self.hint(binder));
        let bound = self.child(term, vec![binder.clone()]);
        self.step(term, vec![binder, Done::Value(bound.operand, Vec::new())]);
        self.bind(bound);
        let place = self.term(body, position);
        self.unbind();
        place
    }

    /// `f t1 .. tn`. A known function takes all its arguments at once, since it does nothing before the last.
    fn application(&mut self, term: &Term, position: Position) -> Place {
        let free = self.draft.free;
        let mut waiting = Vec::new();
        let mut head = term;
        while let Kind::App([function, _]) = head.kind()
            && !function.is_lam()
        {
            self.enter(head, Vec::new());
            waiting.push(head);
            head = function;
        }
        let mut callee = self.term(head, Position::Inner);
        let arity = callee.function.map_or(1, |known| self.code.functions[known as usize].parameters.len());
        let mut wanted = if arity <= waiting.len() { arity } else { 1 };
        let mut arguments = Vec::new();
        while let Some(application) = waiting.pop() {
            self.leave();
            let so_far = Done::Value(callee.operand, arguments.clone());
            let argument = self.child(application, vec![so_far.clone()]).operand;
            self.step(application, vec![so_far, Done::Value(argument, Vec::new())]);
            arguments.push(argument);
            if arguments.len() < wanted {
                continue;
            }
            let is_tail = waiting.is_empty() && position == Position::Tail;
            let (function, above) = (callee.operand, self.draft.free);
            let arguments = std::mem::take(&mut arguments).into();
            let known = callee.function.filter(|_| wanted == arity);
            let back = self.draft.instructions.len() as u32;
            callee = self.result(free, |into| {
                let call =
                    Action::Call { into: (!is_tail).then_some(into), free: above, function, arguments };
                if let Some(known) = known { known_call(call, known, back) } else { call }
            });
            wanted = 1;
        }
        callee
    }

    fn matching(&mut self, term: &Term, of: DataType, position: Position) -> Place {
        let free = self.draft.free;
        let branches = &term.children()[1..];
        let Some(choice) = self.choice(term, of) else { return self.term(&branches[0], position) };
        let fields = self.draft.free;
        let mut exits = Vec::new();
        let mut place = Operand::Slot(0).into();
        for (constructor, branch) in of.constructors().zip(branches) {
            self.land(choice, constructor.index());
            self.draft.free = fields;
            self.bind_new_slots(constructor.fields());
            place = self.term(branch.under_binders(constructor.fields()).unwrap_or(branch), position);
            (0..constructor.fields()).for_each(|_| self.unbind());
            if position == Position::Inner && branches.len() > 1 {
                place = self.result(free, |into| Action::Move(into, place.operand));
                if constructor.index() + 1 < branches.len() {
                    exits.push(self.emit(Action::Jump(0)));
                }
            }
        }
        exits.into_iter().for_each(|exit| self.land(exit, 0));
        place
    }

    /// Runs the subject of a match, and emits the jump to a branch. After `c := t;` there is no choice to make.
    fn choice(&mut self, term: &Term, of: DataType) -> Option<usize> {
        let subject = &term.children()[0];
        let first = self.first_constructor(of);
        if let Some(comparison) = as_comparison(subject).filter(|_| Value::bare(first) == Value::TRUE) {
            let free = self.draft.free;
            self.enter(term, Vec::new());
            let operands = self.operands(subject, 2);
            self.step(subject, values(&operands));
            self.leave();
            self.step(term, Vec::new());
            self.draft.free = free;
            return Some(self.emit(Action::Unless(comparison, operands[0], operands[1], 0)));
        }
        let subject = self.child(term, Vec::new()).operand;
        self.step(term, values(&[subject]));
        if Value::bare(first) == Value::UNIT && subject == self.constant(Value::UNIT) {
            return None;
        }
        let jumps = vec![0; of.constructors().len()].into();
        Some(self.emit(Action::Switch { subject, first, fields: self.draft.free, jumps }))
    }
}
