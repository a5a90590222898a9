use super::*;
use crate::run::Run;
use crate::syntax::Scope;
use crate::term::{Kind, Name, Position};
use crate::testing::{Random, calculus, file, limits, show, term};

mod handlers;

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
    let start = term("lambda", r"(\w a. w w (\u. u)) (\w a. w w (\u. u)) I");
    let mut machine = Machine::load(Order::Of(crate::calculus::Strategy::ByValue), &start);
    assert_eq!(machine.run(1_000_000, &limits(0).start()), Ok(true));
    assert!(machine.collect() < 10 && machine.heap.cells.capacity() < 100_000);
}

/// Holds the machine to the stepper in `head`, with and without `normalize`. Gives the run in normal order.
fn agrees_by_name(start: &Term, fuel: u64) -> Evaluation {
    let budget = limits(fuel).start();
    let [_, normal] = [false, true].map(|normalize| {
        let run = Run { calculus: HEAD, scope: Scope::default(), term: start.clone(), normalize };
        let Ok(slow) =
            run.each_move::<std::convert::Infallible>(crate::moves::Pace::Reductions, 0, &budget, |_| Ok(()));
        let fast = run.evaluate(&budget);
        // In print, the hints of the binders count too.
        let summary = |end: &Finished| {
            let last = end.evaluation.last.term();
            (
                end.summary(),
                end.evaluation.steps,
                end.is_cut,
                (last.size() < 500).then(|| show(HEAD, &last)),
                last,
            )
        };
        assert_eq!(summary(&fast), summary(&slow), "{} with {fuel}, {normalize}", show(HEAD, start));
        fast.evaluation
    });
    normal
}

/// Puts an unknown or a loop somewhere in `start`.
fn spoiled(random: &mut Random, start: &Term) -> Term {
    let loops =
        ["Omega", r"(\x. x x x) (\x. x x x)", r"(\x y. x x) (\x y. x x)", r"(\x. f (x x)) (\x. f (x x))"];
    let position = Position(random.rng.u64(..start.size()));
    start.replace_at(&[position], &mut |old| match random.rng.usize(..8) {
        0 => Term::new(Kind::Unknown(Name::new("t"), [old].into())),
        1..4 => Term::new(Kind::Plug(Name::new("E"), old)),
        choice => Term::app(term("head", loops[choice - 4]), old),
    })
}

#[test]
fn head_reduction_and_normal_order_end_as_the_stepper_does() {
    let mut outcomes = std::collections::BTreeMap::<&str, u32>::new();
    for seed in crate::testing::cases(1200) {
        let mut random = Random::new(HEAD, seed);
        let mut start = Term::app(Term::app(random.term(30), random.term(10)), random.term(6));
        for _ in 0..random.rng.u8(..3) {
            start = spoiled(&mut random, &start);
        }
        let end = agrees_by_name(&start, 100);
        let cut_short = agrees_by_name(&start, random.rng.u64(..=end.steps));
        for end in [end, cut_short].iter().filter(|end| end.steps > 2) {
            *outcomes.entry(end.ending.outcome().name()).or_default() += 1;
        }
    }
    assert!(outcomes.len() == 5 && outcomes.values().all(|count| *count > 30), "{outcomes:?}");
}

#[test]
fn a_loop_through_an_unknown_context_is_a_loop() {
    let end = agrees_by_name(&term("head", r"f ((\x y. ?E{x x}) (\x y. ?E{x x}))"), 100);
    assert!(matches!(end.ending, Ending::Loops(_)));
}

#[test]
fn normal_order_keeps_what_waits_through_a_collection() {
    for fuel in [9_000, 15_000, 1 << 20] {
        let start = term("head", r"\a. a (\b. 12 2 (\t. I t) (b a)) (3 3 (\t c. c t a) a) (I a)");
        agrees_by_name(&start, fuel);
    }
    assert_eq!(agrees_by_name(&term("head", "6 5"), 1 << 20).last.term(), term("head", "15625"));
}

#[test]
fn a_loop_past_the_reach_of_the_search_is_found_on_the_same_step() {
    let start = term("head", r"\a. a (I a) (\b. 8 2 I (I (Omega b))) (I a)");
    let budget = limits(5000).start();
    let mut job = Job::new(HEAD, Order::Normal, &start, &budget);
    assert_eq!(job.machine.run(5000, &budget), Ok(true));
    assert!(job.trail.search(&job.machine, 100).is_none());
    let late = job.hand_over(Some(Limit::Fuel(5000))).evaluation;
    let early = agrees_by_name(&start, 5000);
    assert!(matches!(late.ending, Ending::Loops(_)));
    assert_eq!((late.steps, late.last.term()), (early.steps, early.last.term()));
}

#[test]
fn variables_are_found_under_many_binders() {
    let names: Vec<String> = (0..200).map(|number| format!("v{number}")).collect();
    let names = names.join(" ");
    let function = format!(r"(\{names}. 11 2 I (\k. k {names}))");
    for fuel in [100, 4000, 1 << 20] {
        agrees_by_name(&term("head", &format!(r"\{names}. {function} {names}")), fuel);
    }
    agrees(calculus("lambda"), &term("lambda", &format!("{function} {names} f")), 1 << 20);
}

#[test]
fn binders_keep_their_whole_hints() {
    let hint = Name::new("y").unique();
    let start = Term::lam(hint, term("head", "I (I f)"));
    for budget in [1, 2].map(|fuel| limits(fuel).start()) {
        for end in [evaluate(HEAD, &start, &budget), normalize(&start, &budget)] {
            assert!(matches!(end.evaluation.last.term().kind(), Kind::Lam(kept, _) if *kept == hint));
        }
    }
}

#[test]
fn an_enormous_normal_form_of_few_steps_heeds_the_limits() {
    let doubling = (0..50).fold("t".to_owned(), |body, _| format!(r"(\t. {body}) (f t t)"));
    let limits = limits(100);
    limits.stop();
    let end = normalize(&term("head", &doubling), &limits.start()).evaluation;
    assert!(matches!(end.ending, Ending::Stopped(Limit::Interrupted)) && end.steps == 50);
}
