use super::*;
use crate::calculus::{Outcome, Strategy};
use crate::term::Handler;

fn workload(text: &str) -> Term {
    let file = file(include_str!("../../../tests/cases/bench.nfb"));
    crate::syntax::parse_term(text, calculus("handlers"), &file.scope).unwrap()
}

fn run(text: &str, fuel: u64) -> Finished {
    evaluate(calculus("handlers"), &workload(text), &limits(fuel).start())
}

/// A computation of about `size` parts, most of which raise, handle or call a variable such as `k`.
fn effectful(random: &mut Random, size: usize, binders: u32) -> Term {
    let lam = |hint, body| Term::lam(Name::new(hint), body);
    let labels = ["a", "b", "c"].map(Name::new);
    let variable = match binders {
        0 => Term::identity(),
        _ => Term::bound(random.rng.u32(..binders)),
    };
    if size <= 1 {
        return match random.rng.u8(..24) {
            0 => Term::var(Name::new("f")),
            1 => Term::new(Kind::Unknown(Name::new("t"), [variable].into())),
            2 => Term::new(Kind::Do(labels[0])),
            _ => variable,
        };
    }
    let left = random.rng.usize(1..size);
    match random.rng.u8(..40) {
        0 => Term::new(Kind::Plug(Name::new("E"), effectful(random, size - 1, binders))),
        1..12 => Term::raise(labels[random.rng.usize(..3)], effectful(random, size - 1, binders)),
        12..18 => Term::app(variable, effectful(random, size - 1, binders)),
        18..22 => Term::app(effectful(random, left, binders), effectful(random, size - left, binders)),
        22..28 => {
            let function = lam("y", effectful(random, left, binders + 1));
            Term::app(function, effectful(random, size - left, binders))
        }
        _ => {
            let body = effectful(random, size - 1, binders);
            let handled = [&labels[..0], &labels[..1], &labels[1..], &labels[..]][random.rng.usize(..4)];
            handle(random, body, handled, binders)
        }
    }
}

/// `body` under a handler whose clauses resume up to twice.
fn handle(random: &mut Random, body: Term, labels: &[Name], binders: u32) -> Term {
    let lam = |hint, body| Term::lam(Name::new(hint), body);
    let mut clause = |label: &Name| {
        let size = random.rng.usize(1..4);
        let answer = effectful(random, size, binders + 2);
        let resumes = [0, 1, 1, 1, 2][random.rng.usize(..5)];
        (*label, lam("x", lam("k", (0..resumes).fold(answer, |t, _| Term::app(Term::bound(0), t)))))
    };
    let clauses = labels.iter().map(&mut clause).collect();
    let size = random.rng.usize(1..3);
    Term::handle(body, Handler::build(clauses, lam("y", effectful(random, size, binders + 1))))
}

#[test]
fn handlers_end_as_in_the_stepper() {
    let handlers = calculus("handlers");
    let mut outcomes = std::collections::BTreeMap::<&str, u32>::new();
    for seed in crate::testing::cases(2000) {
        let mut random = Random::new(handlers, seed);
        let body = effectful(&mut random, 10, 0);
        let start = handle(&mut random, body, &["a", "b"].map(Name::new), 0);
        let whole = evaluate(handlers, &start, &limits(100).start()).evaluation;
        for fuel in [100, random.rng.u64(..=whole.steps)] {
            agrees(handlers, &start, fuel);
        }
        if whole.steps > 4 {
            *outcomes.entry(whole.ending.outcome().name()).or_default() += 1;
        }
    }
    for outcome in ["value", "open-stuck", "control-stuck", "blocked"] {
        assert!(outcomes.get(outcome) > Some(&20), "{outcomes:?}");
    }
}

#[test]
fn the_workloads_agree_at_every_step_and_through_collections() {
    for text in ["counter(2)", "search(3)", "under(1, 2)", "around(1, 2)", "nested(1)"] {
        let start = workload(text);
        for fuel in 0..=run(text, 1000).evaluation.steps {
            agrees(calculus("handlers"), &start, fuel);
        }
    }
    for text in ["counted(10)", "search(11)", "under(1, 11)", "nested(4)"] {
        assert!(agrees(calculus("handlers"), &workload(text), 1 << 20));
    }
}

#[test]
fn the_workloads_give_their_answers() {
    for (text, answer) in [("counted(3)", "8 succ zero"), ("search(5)", "yes"), ("under(2, 3)", "I")] {
        assert_eq!(run(text, 10_000).evaluation.last.term(), run(answer, 100).evaluation.last.term());
    }
}

#[test]
fn a_loop_through_a_handler_is_a_loop() {
    for text in [
        r"handle (\w. w w) (\w. do a w w) with { a x k -> k x }",
        r"handle (\w. w w) (\w. do a w w) with { a x k -> f (k x) }",
        r"(\w. w w) (\w. handle w w with { a x k -> x })",
        r"handle do a I with { a x k -> Omega }",
    ] {
        agrees(calculus("handlers"), &workload(text), 5000);
        assert_eq!(run(text, 1 << 30).evaluation.ending.outcome(), Outcome::Diverges, "{text}");
    }
}

#[test]
fn an_operation_shares_the_frames_that_the_last_one_captured() {
    let mut machine = Machine::load(Order::Of(Strategy::ByValue), &workload("under(4, 20)"));
    let budget = limits(0).start();
    assert_eq!(machine.run(100_000, &budget), Ok(true));
    let live = machine.collect();
    assert_eq!(machine.run(100_100, &budget), Ok(true));
    assert!(live > 10_000 && machine.heap.cells.len() < live + 1000 && machine.stack.len() < 100);
}

#[test]
fn handlers_nest_100_000_deep() {
    assert_eq!(run("nested(5)", 1 << 20).evaluation.last.term(), Term::identity());
    let inside = r"5 10 (\rest u. handle rest u with { pong x k -> k x }) (do ping) I";
    for (text, outcome) in [
        (inside.to_owned(), Outcome::ControlStuck),
        (format!("handle {inside} with {{ ping x k -> k }}"), Outcome::Value),
    ] {
        let end = run(&text, 1 << 20).evaluation;
        assert_eq!(end.ending.outcome(), outcome);
        assert!(show(calculus("handlers"), &end.last.term()).matches("pong").count() >= 100_000);
    }
}

#[test]
fn continuations_that_share_more_than_a_term_can_hold_are_cut() {
    let descent = r"4 10 (\rest u. I (rest (do a u))) I I";
    let end = run(&format!(r"handle {descent} with {{ a x k -> (\rest g. g k rest) (k x) }}"), 1 << 20);
    assert!(end.is_cut && end.evaluation.ending.outcome() == Outcome::Value);
}

#[test]
fn an_excerpt_keeps_the_handler_that_an_operation_will_reach() {
    let start = workload("nested(3)");
    let mut machine = Machine::load(Order::Of(Strategy::ByValue), &start);
    let budget = limits(0).start();
    // After the operation come the resumption and each handler's `return`.
    let before = run("nested(3)", 1 << 20).evaluation.steps - 1003;
    assert_eq!(machine.run(before, &budget), Ok(true));
    let mut variables = Default::default();
    let mut reader = machine.reader(&mut variables);
    reader.is_cut = true;
    let excerpt = calculus("handlers").split(reader.program());
    assert!(excerpt.context.depth() < 100);
    let next = calculus("handlers").step(&excerpt);
    assert!(matches!(next, crate::calculus::Next::Step(crate::calculus::Rule::Do, _)));
}
