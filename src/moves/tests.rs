use super::{Move, Pace};
use crate::calculus::{self, CalculusRef, Rule};
use crate::run::Run;
use crate::syntax::{Scope, parse_term};
use crate::term::Term;
use crate::testing::{Random, calculus, cases, file, limits};
use std::convert::Infallible;
use std::sync::LazyLock;

static PRELUDE: LazyLock<Scope> = LazyLock::new(|| file("import \"prelude\"").scope.clone());

fn program(calculus: CalculusRef, text: &str, normalize: bool) -> Run {
    let term =
        parse_term(text, calculus, &PRELUDE).unwrap_or_else(|it| panic!("{}", it.render("term", text)));
    Run { calculus, scope: PRELUDE.clone(), term, normalize }
}

fn moves(run: &Run, pace: Pace, fuel: u64) -> Vec<(Move, Term)> {
    let mut moves = Vec::new();
    let Ok(finished) = run.each_move::<Infallible>(pace, u64::MAX, &limits(fuel).start(), |record| {
        moves.push((record.taken, record.term.unwrap()));
        Ok(())
    });
    assert_eq!(moves.iter().map(|(taken, _)| taken.reductions).sum::<u64>(), finished.evaluation.steps);
    moves
}

fn lines(name: &str, text: &str, normalize: bool) -> Vec<String> {
    let run = program(calculus(name), text, normalize);
    let line = |(taken, term): &(Move, Term)| format!("{}: {}", taken.word(), run.printer().term(term).text);
    moves(&run, Pace::Moves, 20_000).iter().map(line).collect()
}

#[test]
fn a_construct_takes_one_move_in_every_calculus() {
    for name in ["lambda", "shift", "callcc", "lazy", "head"] {
        assert_eq!(lines(name, "2 * 3", false), ["*: 6"]);
        assert_eq!(lines(name, "if 2 <= 3 then a else b", false), ["<=: if True then a else b", "if: a"]);
        assert_eq!(lines(name, "match [a] with { [] -> b | h :: t -> h }", false), ["match: a"]);
        assert_eq!(lines(name, "(rec f x y. y) a b", false), ["call: b"]);
    }
    assert_eq!(lines("lambda", "2 * 3 + 1 * 1", false), ["*: 6 + 1 * 1", "*: 6 + 1", "+: 7"]);
    assert_eq!(lines("lazy", "[1 + 1, 2 * 2]", true), ["+: [2, 2 * 2]", "*: [2, 4]"]);
}

#[test]
fn a_move_ends_with_the_run() {
    for name in ["lambda", "lazy", "head"] {
        assert!(!lines(name, "(rec f. f) a", false).is_empty());
        assert_eq!(moves(&program(calculus(name), "50 * 50", false), Pace::Moves, 100)[0].0.reductions, 100);
    }
}

#[test]
fn without_notation_moves_are_reductions() {
    for mut random in Random::each(40) {
        let run = Run::new(random.calculus, &Scope::default(), random.term(20));
        assert_eq!(moves(&run, Pace::Moves, 50), moves(&run, Pace::Reductions, 50));
    }
}

/// A program that gives a natural. `n` is in scope.
fn natural(rng: &mut fastrand::Rng, calculus: CalculusRef, depth: usize) -> String {
    if depth == 0 {
        return ["0", "1", "2", "n"][rng.usize(..4)].into();
    }
    let [a, b, c] = [(); 3].map(|()| {
        let depth = rng.usize(..depth);
        format!("({})", natural(rng, calculus, depth))
    });
    match (rng.u8(..13), calculus.name()) {
        (0, _) => format!("{a} + {b} * {c}"),
        (1, _) => format!("Succ {a} - {b}"),
        (2, _) => format!("if {a} <= {b} then {c} else {a}"),
        (3, _) => format!("match {a} with {{ 0 -> {b} | Succ n -> {c} }}"),
        (4, _) => format!("let (n, m) = ({a}, {b}) in {c}; m"),
        (5, _) => format!("let g n m = {a} in g {b} {c}"),
        (6, _) => format!("(rec g i n. if i == 0 then n else g (i - 1) {a}) 2 {b}"),
        (7, _) => format!("length (map Succ [{a}, {b}])"),
        (8, _) => format!("foldl (+) {a} ({b} :: [{c}])"),
        (_, "shift") => format!("<{a} + (shift k. k (k {b})) + {c}>"),
        (_, "callcc") => format!("callcc k. {a} + k {b}"),
        _ => format!("let n = {a} in {b}"),
    }
}

#[test]
fn moves_end_where_the_notation_is_whole_and_skip_no_control() {
    for seed in cases(12) {
        for calculus in calculus::ALL {
            let text = format!("let n = 1 in {}", natural(&mut fastrand::Rng::with_seed(seed), calculus, 2));
            let run = program(calculus, &text, !calculus.is_by_value() && seed % 2 == 0);
            let raw = moves(&run, Pace::Reductions, 20_000);
            let mut rest = &raw[..];
            for (taken, term) in moves(&run, Pace::Moves, 20_000) {
                let own = rest.split_off(..taken.reductions as usize).unwrap();
                assert_eq!(own[0].0.rule, taken.rule);
                assert!(own[1..].iter().all(|(single, _)| single.rule == Rule::Beta), "{text}");
                assert_eq!(own[own.len() - 1].1, term);
                // These programs have no abstractions but parameters that wait, and continuations.
                let shown = run.printer().term(&term).text;
                let mut binders = shown.split('\\').skip(1);
                let is_whole =
                    binders.all(|it| !it.starts_with(['u', 'v', '_', 'y', 't']) && !it.starts_with("z x"));
                assert!(is_whole && !shown.contains(" I"), "{}: {text}\n{shown}", calculus.name());
            }
            assert!(rest.is_empty());
        }
    }
}
