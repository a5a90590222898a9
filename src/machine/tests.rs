use super::*;
use crate::term::Name;
use crate::testing::{Random, calculus, file, limits, show, term};

fn agrees(calculus: CalculusRef, start: &Term, fuel: u64) -> bool {
    let budget = limits(fuel).start();
    let slow = calculus.evaluate(start.clone(), fuel, &budget);
    let fast = evaluate(calculus, start, &budget).evaluation;
    let summary = |run: &Evaluation| (run.ending.outcome(), run.steps, run.last.term());
    assert_eq!(summary(&fast), summary(&slow), "{} in {calculus:?}", show(calculus, start));
    slow.steps > 3 && slow.ending.normal_form().is_some()
}

#[test]
fn the_machine_ends_as_the_stepper_does() {
    let mut long_runs = 0;
    for mut random in Random::each(250) {
        random.free = if random.rng.bool() { &[] } else { &["f"] };
        let mut start = Term::app(Term::app(random.term(20), random.value(8)), random.value(5));
        match random.calculus.name() {
            "shift" if random.rng.bool() => start = Term::reset(start),
            "callcc" if random.rng.bool() => start = Term::within(Name::new("c"), start),
            _ => {}
        }
        long_runs += usize::from(agrees(random.calculus, &start, 300));
        agrees(random.calculus, &start, random.rng.u64(..6));
    }
    assert!(long_runs > 300, "{long_runs}");
}

#[test]
fn the_machine_hands_unknowns_to_the_stepper() {
    for text in [r"(\x. ?E{I x}) a", r"(\x. f ?t[x]) a", r"<?E{shift k. k}>"] {
        agrees(calculus("shift"), &term("shift", text), 100);
    }
}

#[test]
fn collecting_keeps_what_is_in_use() {
    let file = file(include_str!("../../tests/cases/bench.nfb"));
    for (name, text, steps) in
        [("lambda", "tower(15)", 65_552), ("lambda", "factorial(6)", 13_346), ("shift", "choices(10)", 7164)]
    {
        let start = crate::syntax::parse_term(text, calculus(name), &file.scope).unwrap();
        let end = evaluate(calculus(name), &start, &limits(1 << 20).start()).evaluation;
        assert_eq!((end.steps, end.last.term()), (steps, Term::identity()));
    }
    agrees(calculus("lazy"), &term("lazy", "13 2 I f a"), 1 << 20);
    agrees(calculus("callcc"), &term("callcc", r"12 2 (\x. callcc k. f (k x)) a"), 1 << 20);
}

#[test]
fn a_loop_in_constant_space_keeps_the_heap_small() {
    let mut machine = Machine::load(
        crate::calculus::Strategy::ByValue,
        &term("lambda", r"(\w a. w w (\u. u)) (\w a. w w (\u. u)) I"),
    )
    .unwrap();
    assert_eq!(machine.run(1_000_000, &limits(0).start()), Ok(true));
    assert!(machine.collect() < 10 && machine.heap.cells.capacity() < 100_000);
}
