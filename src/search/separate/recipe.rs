//! The separating context that every refutation has in a calculus with handlers.
//!
//! Each variable becomes a function that raises a new label, and calls the thunk that it is resumed with.
//! One handler turns whatever a side does into an *event* `\m. m b a k`: `a` is the value or the argument,
//! `k` is the continuation, and `b` loops if this is what the left does at the mismatch. Each obligation of
//! the path is a *move* `\b a k. ..` that leads to the next event. So the context is
//!
//! ```text
//! (\t. (\run. run t I move1 .. moven (\b a k. b I)) (\v x. handle v x with H)) (\u. (\f g. _) F G)
//! ```

use crate::calculus::{CalculusRef, Clash, Label, NormalForm};
use crate::kernel::{Refutation, Separation, Stage, Surroundings, separate};
use crate::limits::Budget;
use crate::search::refute::{fresh_label, labels};
use crate::term::{Handler, Name, Supply, Term};
use rustc_hash::FxHashSet;

/// At most so many steps go to one move and its event, or to binding one variable.
const OVERHEAD: u64 = 32;
/// A run is seen to loop within so many times the steps that it takes to come round once.
const LOOP_FACTOR: u64 = 4;

pub fn has_recipe(calculus: CalculusRef) -> bool {
    calculus.has_handlers()
}

/// The kernel's run only repeats that of `refutation`, so it gets the fuel and the time for that,
/// whatever is left of `budget`. `None` if the calculus has no recipe, or the work is interrupted.
pub fn context_by_recipe(
    calculus: CalculusRef,
    refutation: &Refutation,
    budget: &Budget,
) -> Option<Separation> {
    if !has_recipe(calculus) {
        return None;
    }
    let around = Recipe::new(refutation).surroundings()?;
    let steps = |stage: &Stage| stage.evaluations.left.steps.max(stage.evaluations.right.steps) + OVERHEAD;
    let path: u64 = refutation.stages().iter().map(steps).sum();
    let fuel = LOOP_FACTOR * (path + OVERHEAD * (refutation.variables().len() as u64 + 1));
    separate(calculus, refutation.refuted(), &around, &budget.untimed(fuel))
}

/// What a side does, as far as the handler can tell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Return,
    Call(Name),
    Raise(Name),
}

/// Those of the left and of the right. A side that diverges has none.
fn events(stage: &Stage) -> impl Iterator<Item = Event> {
    let runs = [&stage.evaluations.left, &stage.evaluations.right];
    runs.into_iter().filter_map(|run| run.ending.normal_form()).map(|form| match form {
        NormalForm::OpenStuck { head, .. } => Event::Call(*head),
        NormalForm::Unhandled { label, .. } => Event::Raise(*label),
        _ => Event::Return,
    })
}

struct Recipe<'a> {
    refutation: &'a Refutation,
    /// The variables that are called on the path. Any value will do for the others.
    called: FxHashSet<Name>,
    /// What the left does at the mismatch, unless a side diverges there already.
    fatal: Option<Event>,
    /// Both sides agree before the mismatch, so all calls but the fatal one can share a label.
    call: Name,
    fatal_call: Name,
}

impl<'a> Recipe<'a> {
    fn new(refutation: &'a Refutation) -> Recipe<'a> {
        let stages = refutation.stages();
        let head = |event| if let Event::Call(x) = event { Some(x) } else { None };
        let fatal = match refutation.clash() {
            Clash::Diverges(_) => None,
            _ => stages.last().and_then(|mismatch| events(mismatch).next()),
        };
        let taken = labels(refutation.refuted());
        Recipe {
            refutation,
            called: stages.iter().flat_map(events).filter_map(head).collect(),
            fatal,
            call: fresh_label("call", &taken),
            fatal_call: fresh_label("last", &taken),
        }
    }

    fn surroundings(&self) -> Option<Surroundings> {
        let stages = self.refutation.stages();
        let mut walk = apply(var("run"), [var("t"), Term::identity()]);
        for (before, stage) in stages.iter().zip(&stages[1..]) {
            walk = Term::app(walk, lambda(&["b", "a", "k"], self.step(before, stage)?));
        }
        if self.fatal.is_some() {
            walk = Term::app(walk, lambda(&["b", "a", "k"], Term::app(var("b"), Term::identity())));
        }
        let run = lambda(&["v", "x"], Term::handle(Term::app(var("v"), var("x")), self.handler()));
        let observer = lambda(&["t"], Term::app(lambda(&["run"], walk), run));

        let whole = self.refutation.refuted().joined();
        let variables = whole.variables();
        let values: Vec<Term> = variables.iter().map(|x| self.value(*x)).collect();
        let mut around = Surroundings::binding(variables.clone());
        let bound = around.term.close(&variables).instantiate(&values);
        // This binder stands over the hole, so it takes no name that the path shows.
        let unused = Supply::outside(&whole, &|x| self.refutation.variables().contains(&x)).variable();
        around.term = Term::app(observer, Term::lam(unused, bound));
        Some(around)
    }

    /// The body of the move from the event of `before` to that of `stage`.
    fn step(&self, before: &Stage, stage: &Stage) -> Option<Term> {
        let x = stage.fresh.map_or_else(Term::identity, |x| self.value(x));
        let resume = |answer| Term::app(var("k"), answer);
        Some(match (stage.label, events(before).next()?) {
            (Label::Context, Event::Raise(_)) => resume(x),
            (Label::Context, _) => resume(lambda(&["u"], x)),
            (Label::Do(label), _) => {
                resume(lambda(&["u"], Term::app(self.value(stage.around?), Term::raise(label, x))))
            }
            _ => apply(var("run"), [var("a"), x]),
        })
    }

    /// What stands for the variable `x`.
    fn value(&self, x: Name) -> Term {
        if !self.called.contains(&x) {
            return Term::identity();
        }
        let raised = Term::raise(self.label_of_call(x), var("y"));
        lambda(&["y"], Term::app(raised, Term::identity()))
    }

    fn label_of_call(&self, x: Name) -> Name {
        if self.fatal == Some(Event::Call(x)) { self.fatal_call } else { self.call }
    }

    /// `H`, with a clause for each label that reaches it.
    fn handler(&self) -> Term {
        let reported = |event, k| {
            let b = if self.fatal == Some(event) { lambda(&["u"], Term::omega()) } else { Term::identity() };
            lambda(&["m"], apply(var("m"), [b, var("a"), k]))
        };
        let mut handled = FxHashSet::default();
        let mut clauses = Vec::new();
        for event in self.refutation.stages().iter().flat_map(events) {
            let label = match event {
                Event::Return => continue,
                Event::Call(x) => self.label_of_call(x),
                Event::Raise(label) => label,
            };
            if handled.insert(label) {
                clauses.push((label, lambda(&["a", "k"], reported(event, var("k")))));
            }
        }
        Handler::build(clauses, lambda(&["a"], reported(Event::Return, Term::identity())))
    }
}

fn var(name: &str) -> Term {
    Term::var(Name::new(name))
}

fn lambda(binders: &[&str], body: Term) -> Term {
    body.bind(&binders.iter().map(|name| Name::new(name)).collect::<Vec<_>>())
}

fn apply(function: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
    arguments.into_iter().fold(function, Term::app)
}

#[cfg(test)]
mod tests;
