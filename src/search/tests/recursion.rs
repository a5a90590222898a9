//! Claims about recursive programs: loops, streams and fixed points.

use crate::proof::{Task, completed};
use crate::testing::{file, limits, reports};

const DEFINITIONS: &str = r"
def K = \x y. x
def KI = \x y. y
def S = \x y z. x z (y z)
def Y = \f. (\x. f (x x)) (\x. f (x x))
def Z = \f. (\x. f (\y. x x y)) (\x. f (\y. x x y))
def Pair = \a b p. p a b
def Succ = \n f x. f (n f x)
def Map = Z (\m f s. s (\h t. Pair (f h) (\u. m f (t I))))
def Iterate = Z (\i f x. Pair x (\u. i f (f x)))
";

/// Proves each claim of `text`, replays what was found, and counts the pairs of all.
fn pairs_of_proofs(text: &str) -> usize {
    let found = reports(text, Task::Prove, limits(20_000));
    let written = completed(&file(text), found.iter()).unwrap().text();
    for (index, report) in reports(&written, Task::Replay, limits(20_000)).iter().enumerate() {
        assert_eq!(report.verdict.name(), "bisimilar", "claim {index} of {written}");
    }
    written.lines().filter(|line| line.trim_start().starts_with("pair ")).count()
}

/// A file of its own, so that no claim is a lemma for another.
fn alone(calculus: &str, claim: &str) -> String {
    format!("{DEFINITIONS}calculus {calculus}\nclaim c: {claim}\n")
}

#[test]
fn a_silent_loop_takes_one_pair_in_every_calculus() {
    for calculus in ["lambda", "lambda-no-eta", "shift", "callcc", "lazy"] {
        for claim in [
            r"Z (\l n. l (Succ n)) 0 ~ Omega",
            r"Omega ~ (rec l n. l (Pair n n)) x",
            r"Z (\l n. l (Succ n)) 0 ~ Z (\l a b. l b (Pair a b)) 0 1",
        ] {
            assert_eq!(pairs_of_proofs(&alone(calculus, claim)), 1, "{calculus}: {claim}");
        }
    }
}

#[test]
fn accumulators_may_rotate_hide_in_data_or_change_every_other_turn() {
    for (calculus, claim) in [
        ("lambda", r"Z (\l a b c. l b c (Succ a)) 0 0 0 ~ Omega"),
        ("lambda", r"Z (\l p. p (\a b. l (Pair b (Succ a)))) (Pair 0 1) ~ Omega"),
        ("lambda", r"Z (\l k. l (\x. k (Succ x))) I ~ Omega"),
        ("callcc", r"Z (\l n. l (callcc (\k. k (Succ n)))) 0 ~ Omega"),
        ("lazy", r"Y (\f b n. b (f KI (Succ n)) (f K n)) K 0 ~ Omega"),
        ("lazy", r"Y (\f n. f (Succ n)) ?t ~ Omega"),
    ] {
        assert_eq!(pairs_of_proofs(&alone(calculus, claim)), 1, "{claim}");
    }
}

#[test]
fn a_loop_is_found_below_a_binder_and_in_an_argument() {
    for (calculus, claim) in [
        ("lambda", r"\x. Z (\l n. l (Succ n)) x ~ \x. Omega"),
        ("lambda", r"f (\x. Z (\l n. l (Succ n)) 0) ~ f (\x. Omega)"),
        ("lambda", r"let y = f x in Z (\l n. l (Pair y n)) y ~ let y = f x in Omega"),
        ("lazy", r"\x. x (Y (\f n. f (x n)) x) ~ \x. x Omega"),
        ("head", r"\x. x (Y (\f n. f (x n)) x) ~ \x. x Omega"),
    ] {
        assert!(pairs_of_proofs(&alone(calculus, claim)) <= 2, "{claim}");
    }
}

#[test]
fn a_loop_that_ends_late_is_not_taken_for_a_silent_one() {
    let text = alone("lambda", r"200 (\k n. k (Succ n)) I 0 ~ Omega");
    assert_eq!(reports(&text, Task::Prove, limits(100))[0].verdict.name(), "unknown");
    assert_eq!(reports(&text, Task::Prove, limits(20_000))[0].verdict.name(), "not-bisimilar");
}

#[test]
fn streams_may_grow_from_seeds_that_are_only_bisimilar() {
    for claim in [
        "Map Succ (Iterate Succ 2) ~ Iterate Succ 3",
        "Iterate Succ 2 ~ Map Succ (Map Succ (Iterate Succ 0))",
    ] {
        assert!(pairs_of_proofs(&alone("lambda", claim)) <= 4, "{claim}");
    }
}

#[test]
fn applications_whose_parts_are_bisimilar_need_no_pair() {
    let (left, right) = ("S S K (S (K (S S (S (S S K)))) K)", r"(\x y. x y x) (\y x. y (x y x))");
    for claim in [format!(r"\z. z ({left}) ~ \z. z ({right})"), format!("{left} f ~ I ({right} f)")] {
        // With `beta` allowed, folding gets there first, and takes a pair.
        let claim = format!("{claim} using refl, red, lam, app, subst");
        assert_eq!(pairs_of_proofs(&alone("lazy", &claim)), 0, "{claim}");
    }
}

#[test]
fn each_claim_about_recursion_is_proved_and_replays() {
    assert!(pairs_of_proofs(include_str!("../../../tests/cases/recursion.nfb")) <= 20);
}
