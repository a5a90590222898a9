//! The machine against the stepper.

use super::evaluate;
use crate::calculus::{Blocker, Ending, ML, Outcome};
use crate::limits::{Limit, Limits};
use crate::term::{Name, Op, Primitive, Term, Type, builtin};
use crate::testing::{cases, limits, show, term};
use fastrand::Rng;
use std::collections::BTreeMap;

#[derive(Clone, PartialEq)]
enum Sort {
    Int,
    Bool,
    Unit,
    List,
    Cell(Box<Sort>),
    Function(Box<Sort>, Box<Sort>),
}

/// Makes terms that are well typed but for a rare slip, so that most run for long.
struct Maker {
    rng: Rng,
    scope: Vec<Sort>,
}

impl Maker {
    fn sort(&mut self, depth: u32) -> Sort {
        match self.rng.u32(0..if depth == 0 { 6 } else { 12 }) {
            0..3 => Sort::Int,
            3 => Sort::Bool,
            4 => Sort::Unit,
            5 => Sort::List,
            6..8 => Sort::Cell(self.sort(depth - 1).into()),
            _ => Sort::Function(self.sort(depth - 1).into(), self.sort(depth - 1).into()),
        }
    }

    fn under(&mut self, binders: &[Sort], sort: &Sort, depth: u32) -> Term {
        self.scope.extend_from_slice(binders);
        let body = self.term(sort, depth);
        self.scope.truncate(self.scope.len() - binders.len());
        binders.iter().fold(body, |body, _| Term::lam(Name::new(["a", "b", "_"][self.rng.usize(0..3)]), body))
    }

    /// A variable, with the arguments that bring it to `sort`.
    fn call(&mut self, sort: &Sort, depth: u32) -> Option<Term> {
        let index = self.rng.usize(0..self.scope.len().max(1));
        let mut head = self.scope.iter().rev().nth(index)?.clone();
        let mut parameters = Vec::new();
        while head != *sort {
            let Sort::Function(from, to) = head else { return None };
            parameters.push(from);
            head = *to;
        }
        let depth = if parameters.is_empty() { 0 } else { depth.checked_sub(1)? };
        let variable = Term::bound(index as u32);
        Some(parameters.iter().fold(variable, |call, from| Term::app(call, self.term(from, depth))))
    }

    fn term(&mut self, sort: &Sort, depth: u32) -> Term {
        if let Some(call) = self.call(sort, depth).or_else(|| self.call(sort, depth)) {
            return call;
        }
        let Some(below) = depth.checked_sub(1) else { return self.made(sort, 0) };
        let other = self.sort(2);
        match self.rng.u32(0..200) {
            0 => [Term::never(), Term::var(Name::new("free")), Term::unit()][self.rng.usize(0..3)].clone(),
            1..50 => {
                Term::app(self.under(std::slice::from_ref(&other), sort, below), self.term(&other, below))
            }
            50..65 => {
                let function = Sort::Function(other.clone().into(), sort.clone().into());
                Term::app(self.term(&function, below), self.term(&other, below))
            }
            65..85 => Term::conditional(
                self.term(&Sort::Bool, below),
                self.term(sort, below),
                self.term(sort, below),
            ),
            85..105 => Term::op(
                Op::Match(builtin::unit().of()),
                [self.term(&Sort::Unit, below), self.term(sort, below)],
            ),
            105..120 => {
                let cons = self.under(&[Sort::Int, Sort::List], sort, below);
                Term::op(
                    Op::Match(builtin::nil().of()),
                    [self.term(&Sort::List, below), self.term(sort, below), cons],
                )
            }
            120..135 => Term::op(Op::Read, [self.term(&Sort::Cell(sort.clone().into()), below)]),
            135..140 => Term::op(Op::Typed(Type::Any.into()), [self.term(sort, below)]),
            _ => self.made(sort, below),
        }
    }

    fn primitive(&mut self, choices: &[Primitive], of: &Sort, depth: u32) -> Term {
        let primitive = choices[self.rng.usize(0..choices.len())];
        Term::primitive(primitive, (0..primitive.operands()).map(|_| self.term(of, depth - 1)))
    }

    fn made(&mut self, sort: &Sort, depth: u32) -> Term {
        use Primitive::*;
        match (sort, depth) {
            (Sort::Int, 0) if self.rng.u32(0..5) == 0 => {
                let edge = [1 << 62, -1 << 62, 1 << 31, 1 << 63, 1_i128 << 100][self.rng.usize(0..5)];
                Term::integer(edge + self.rng.i128(-1..2))
            }
            (Sort::Int, 0) => Term::integer(self.rng.i64(-3..9)),
            (Sort::Int, _) => {
                self.primitive(&[Add, Subtract, Multiply, Divide, Remainder, Negate], sort, depth)
            }
            (Sort::Bool, 0) => Term::truth(self.rng.bool()),
            (Sort::Bool, _) => match self.rng.u32(0..5) {
                0 => self.primitive(&[Not, Equal], sort, depth),
                1 => self.primitive(&[Equal, Unequal], &Sort::List, depth),
                _ => self.primitive(&[Equal, Unequal, Less, AtMost, Greater, AtLeast], &Sort::Int, depth),
            },
            (Sort::Unit, 0) => Term::unit(),
            (Sort::Unit, _) => {
                let content = self.sort(1);
                let cell = self.term(&Sort::Cell(content.clone().into()), depth - 1);
                Term::op(Op::Write, [cell, self.term(&content, depth - 1)])
            }
            (Sort::List, 0) => Term::construct(builtin::nil(), []),
            (Sort::List, _) => {
                Term::construct(builtin::cons(), [self.term(&Sort::Int, depth - 1), self.term(sort, depth)])
            }
            (Sort::Cell(content), _) => Term::op(Op::Ref, [self.term(content, depth)]),
            (Sort::Function(from, to), _) if self.rng.bool() => self.under(&[*from.clone()], to, depth),
            (Sort::Function(from, to), _) => {
                Term::op(Op::Rec, [self.under(&[sort.clone(), *from.clone()], to, depth)])
            }
        }
    }
}

#[track_caller]
fn agree(term: &Term, fuel: u64) -> (Outcome, u64) {
    let budget = limits(fuel).start();
    let expected = ML.evaluate(term.clone(), fuel, &budget);
    let found = evaluate(term, fuel, &budget).evaluation;
    let ending = (expected.ending.outcome(), expected.steps);
    assert_eq!((found.ending.outcome(), found.steps), ending, "{} with {fuel}", show(ML, term));
    assert!(
        found.last == expected.last,
        "{} with {fuel}:\n{:?}\n{:?}",
        show(ML, term),
        found.last,
        expected.last
    );
    let names =
        |last: &crate::term::Program| last.store.iter().map(|(cell, _)| cell.to_string()).collect::<Vec<_>>();
    assert_eq!(names(&found.last), names(&expected.last), "{}", show(ML, term));
    ending
}

#[test]
fn the_machine_ends_as_the_stepper_does_whatever_the_fuel() {
    let mut outcomes = BTreeMap::new();
    for seed in cases(1000) {
        let mut maker = Maker { rng: Rng::with_seed(seed), scope: Vec::new() };
        let sort = maker.sort(2);
        let term = maker.term(&sort, 6);
        let (outcome, steps) = agree(&term, 300);
        *outcomes.entry(outcome.name()).or_insert(0) += 1;
        for _ in 0..3 {
            agree(&term, maker.rng.u64(0..=steps));
        }
    }
    for outcome in ["value", "diverges", "blocked", "open-stuck"] {
        assert!(outcomes.contains_key(outcome), "{outcomes:?}");
    }
}

#[test]
fn programs_are_read_back_at_every_step() {
    for text in [
        "let rec go i a = if i == 0 then a else go (i - 1) (ref (!a + i)) in go 4 (ref 0)",
        "let r = ref (\\x. x) in r := (\\n. if n == 0 then 1 else n * !r (n - 1)); (!r 3, r)",
        "let rec fold f a l = match l with { [] -> a | h :: t -> fold f (f a h) t } in fold (\\a b. b :: a) [] [1, 2, 3]",
        "let rec f n a b = if n == 0 then (a, b) else if n < 3 then f (n - 1) b a else f (n - 1) b (a + 1) in f 5 0 9",
        "let mk n = ref n in let add a b c = !a + !b + c in let x = mk 1 in let p = add x in p (mk 2) 3",
    ] {
        let term = term("ml", text);
        let (outcome, steps) = agree(&term, 1000);
        assert_eq!(outcome, Outcome::Value);
        (0..steps).for_each(|fuel| assert_eq!(agree(&term, fuel).0, Outcome::OutOfFuel));
    }
}

fn ending(text: &str) -> (Ending, String) {
    let evaluation = evaluate(&term("ml", text), u64::MAX, &limits(u64::MAX).start()).evaluation;
    (evaluation.ending, show(ML, &evaluation.last.focus))
}

const UPTO: &str = "let rec upto n = if n == 0 then [] else n :: upto (n - 1) in";

#[test]
fn deep_recursion_and_long_lists_take_no_native_stack() {
    let sum = "let rec sum l = match l with { [] -> 0 | h :: t -> h + sum t } in";
    assert_eq!(ending(&format!("{UPTO} {sum} sum (upto 200000)")).1, "20000100000");
    assert_eq!(ending(&format!("{UPTO} upto 100000 == upto 100000")).1, "true");
}

#[test]
fn a_loop_is_found_however_late_it_starts() {
    for last in ["Omega", "1 / n", "f n", "1 + f n", "c := 1 - !c; f n"] {
        let text =
            format!("let c = ref 0 in let rec f n = if n > 0 then 1 + f (n - 1) else ({last}) in f 20000");
        assert!(matches!(ending(&text).0, Ending::Loops(_)), "{last}");
    }
}

#[test]
fn a_loop_that_counts_in_a_cell_is_no_cycle() {
    let text = "let c = ref 0 in let rec f u = if !c < 30000 then (c := !c + 1; f u) else !c in f ()";
    assert_eq!(ending(text).1, "30000");
}

#[test]
fn integers_stop_growing_at_the_limit() {
    assert!(matches!(ending("let rec f n = f (n * n) in f 2").0, Ending::Blocked(Blocker::TooLarge)));
}

#[test]
fn later_cells_stay_only_if_they_can_be_reached() {
    let term = term("ml", "let rec f n = let c = ref n in if n == 5000 then c else f (n + 1) in f 1");
    let last = evaluate(&term, u64::MAX, &limits(u64::MAX).start()).evaluation.last;
    assert_eq!(last.store.iter().count(), super::run::KEPT_CELLS + 1);
    assert_eq!(last.focus.as_cell().unwrap().to_string(), "c_5000");
}

#[test]
fn an_interrupt_stops_the_machine() {
    let limits = Limits::default();
    limits.stop();
    let ending =
        evaluate(&term("ml", "let rec f n = f (n + 1) in f 0"), u64::MAX, &limits.start()).evaluation.ending;
    assert!(matches!(ending, Ending::Stopped(Limit::Interrupted)));
}
