//! The rules for types: proofs written by hand, and each way of damaging one.

use crate::kernel::typed::{Skeleton, admit, sequent_of};
use crate::proof::Task;
use crate::syntax::parse_term;
use crate::term::{Instance, Name};
use crate::testing::{budget, file, limits, reports};

pub const DEFINITIONS: &str = r#"import "lists"
data Tree a = Leaf | Node (Tree a) a (Tree a)
def rec mirror t = match t with { Leaf -> Leaf | Node l x r -> Node (mirror r) x (mirror l) }
def rec stuck l = match l with { [] -> 0 | _ :: _ -> stuck l }
def rec seesaw m n = match m with { 0 -> match n with { 0 -> 0 | Succ q -> seesaw 1 q } | Succ p -> seesaw p (Succ n) }
def rec ack m n = match m with { 0 -> Succ n | Succ p -> match n with { 0 -> ack p 1 | Succ q -> ack p (ack m q) } }
def rec even n = match n with { 0 -> True | Succ p -> odd p } and odd n = match n with { 0 -> False | Succ p -> even p }
def rec swap m n = match m with { 0 -> n | Succ p -> swap n p }
def rec handed n = match n with { 0 -> 0 | Succ _ -> sum (map handed [n]) }
def at n f = f n
def rec quick l = match l with { [] -> [] | h :: t -> append (quick (filter (\x. x <= h) t)) (h :: quick (filter (\x. h < x) t)) }
def rec refill l = match l with { [] -> 0 | h :: t -> refill (insert h t) }
def rec double n = match n with { 0 -> 0 | Succ p -> Succ (Succ (double p)) }
def rec nearly n = match n with { 0 -> 0 | Succ p -> match p with { 0 -> 1 | Succ _ -> 1 } }
"#;

/// The verdict of the last claim as it is written, and the first thing that is wrong with it.
fn replayed(text: &str) -> (&'static str, String) {
    let report = reports(&format!("{DEFINITIONS}{text}"), Task::Replay, limits(20_000)).pop().unwrap();
    let edges = report.entries.iter().flat_map(|entry| entry.checked.edges());
    let fault = edges.flat_map(|edge| edge.faults()).next().map(|(_, fault)| fault.to_string());
    (report.verdict.name(), fault.unwrap_or_default())
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(replayed(text), ("bisimilar", String::new()));
}

#[track_caller]
fn rejects(text: &str, verdict: &str, why: &str) {
    let (found, fault) = replayed(text);
    assert_eq!(found, verdict, "{fault}");
    assert!(fault.contains(why), "{fault}");
}

fn is_total(calculus: &str, term: &str) -> bool {
    let header = "(m n : Nat) (xs : List Nat) (g : total Nat -> Nat)";
    let file = file(&format!("calculus {calculus} {DEFINITIONS} claim c {header}: {term} ~ m"));
    let claim = file.claims().next().unwrap();
    let sequent = sequent_of(claim.calculus, claim.goal()).unwrap();
    let terms = claim.calculus.terms_of(claim.goal().sides()).unwrap();
    Skeleton::of(claim.calculus, &sequent).read(&terms.left).is_some()
}

const APPEND_NIL: &str = "claim append_nil (xs : List a): append xs [] ~ xs
    by goal: induction[1, ](cases[1, ](refl, rewrite[ih 2, ](refl)))\n";

#[test]
fn a_call_is_a_value_only_if_it_has_a_type_and_ends() {
    for calculus in ["lambda", "callcc", "lazy"] {
        for term in [
            "m * n - m",
            "sort (map g xs)",
            "quick xs",
            "ack m n",
            "even m",
            "swap m n",
            r"foldl (\a x. a + x) m xs",
        ] {
            assert!(is_total(calculus, term), "{calculus}: {term}");
        }
        let partial = [
            "head xs",
            "div m n",
            "stuck xs",
            "refill xs",
            "seesaw m n",
            "handed n",
            "(head xs; 0)",
            "fst (0, Omega)",
        ];
        let untyped =
            ["length m", "f m", "map f xs", "m m", "if m then 0 else 1", "g xs", "let u = length 3 in 0"];
        for term in partial.into_iter().chain(untyped) {
            assert!(!is_total(calculus, term), "{calculus}: {term}");
        }
    }
}

#[test]
fn cases_and_induction_prove_a_law_in_every_calculus() {
    for calculus in crate::calculus::ALL {
        accepts(&format!("calculus {} {APPEND_NIL}", calculus.name()));
        let cases = "claim c (b : Bool): not (not b) ~ b by goal: cases[2, ](refl, refl)";
        accepts(&format!("calculus {} {cases}", calculus.name()));
    }
}

#[test]
fn the_hypothesis_at_the_same_size_is_a_violation() {
    rejects("claim c (xs : List a): reverse xs ~ [] by goal: induction[0, ](ih)", "open", "on variables");
    rejects("claim c (n : Nat): n ~ 0 by goal: induction[0, ](ih)", "violation", "not smaller");
    rejects(
        "claim c (n : Nat): n ~ 0 by goal: induction[0, ](cases[0, ](refl, ih))",
        "violation",
        "not smaller",
    );
    // `m` shrinks, but the order puts it after `n`, which may grow.
    let growing = "claim c (m n : Nat): swap m n ~ 0 by goal: induction[2 1, ](cases[1, ](todo, ih))";
    assert_eq!(replayed(growing).0, "violation");
    assert_eq!(
        replayed(&growing.replace("[2 1, ]", "[, 2 1]")),
        ("open", "nothing justifies this yet".into())
    );
    // A second induction makes the first one's variables general again, so it drops that hypothesis.
    let nested = "claim c (n : Nat): n ~ 0 by goal: induction[0, ](cases[0, ](refl, induction[1, ](rewrite[ih 1, ](todo))))";
    rejects(nested, "open", "not an instance");
}

#[test]
fn a_case_cannot_be_left_out() {
    rejects("claim c (b : Bool): b ~ True by goal: cases[0, ](refl)", "open", "premises is 2");
    accepts("claim c (xs : List a) when not (null xs): null xs ~ False by goal: refl");
    accepts("claim c (n : Nat) when n <= 0: n ~ 0 by goal: cases[0, ](refl)");
    rejects("claim c (x : a): x ~ True by goal: cases[0, ](refl, refl)", "open", "data type");
}

#[test]
fn a_fact_stays_in_its_branch() {
    rejects("claim c (m n : Nat): m <= n ~ True by goal: cases[0, ](refl, refl)", "open", "not the same");
    let lemma = "claim le (m n : Nat) when m <= n: min m n ~ m by goal: refl\n";
    accepts(&format!("{lemma} claim c (n : Nat): min 0 n ~ 0 by goal: refl"));
    rejects(&format!("{lemma} claim c (m n : Nat): min m n ~ m by goal: le"), "open", "");
    rejects(
        &format!("{lemma} claim c (m n : Nat): min m n ~ m by goal: rewrite[le 0, 1 2](refl, refl)"),
        "open",
        "",
    );
}

#[test]
fn a_partial_function_is_never_dropped() {
    for claim in [
        "(xs : List a): (head xs; 0) ~ 0",
        "(m n : Nat): div m n * 0 ~ 0",
        "(xs : List a): fst (0, stuck xs) ~ 0",
    ] {
        rejects(&format!("claim c {claim} by goal: refl"), "open", "not the same");
        rejects(&format!("claim c {claim} by goal: arith(refl)"), "open", "polynomial");
    }
    // Nor is a condition that may not end taken for a fact.
    rejects("claim c (xs : List Bool) when head xs: head xs ~ True by goal: refl", "open", "not the same");
}

#[test]
fn what_is_only_bisimilar_rewrites_nothing() {
    let use_of_u = "claim c (m : Nat): m ~ m by goal: rewrite[u 0, ](refl)";
    accepts("claim u (n : Nat): n ~ n by goal: refl claim c (m : Nat): m ~ m by goal: rewrite[u 0, ](refl)");
    rejects(&format!("claim u: x ~ x by goal: refl {use_of_u}"), "open", "very same");
    let eta = r"claim eta: \y. x y ~ x by goal: p pair p: \y. x y ~ x by value: red[1, 0](refl) ";
    rejects(&format!("{eta} claim c (m : Nat): m ~ m by goal: rewrite[eta 0, ](refl)"), "open", "very same");
}

#[test]
fn a_law_is_used_only_at_its_types() {
    accepts(&format!(
        "{APPEND_NIL} claim c (ns : List Nat): append (sort ns) [] ~ sort ns by goal: append_nil"
    ));
    rejects(&format!("{APPEND_NIL} claim c: append xs [] ~ xs by goal: append_nil"), "open", "");
    let backwards =
        format!("{APPEND_NIL} claim c (n : Nat): n ~ n by goal: rewrite[back append_nil 0, ](todo)");
    rejects(&backwards, "open", "not of the type");
    // A law about an empty type says nothing of the others.
    let void = "data Void = More Void claim void (v : Void): True ~ False by goal: induction[2, ](cases[2, ](rewrite[ih , 2]))\n";
    accepts(void);
    rejects(&format!("{void} claim c (n : Nat): True ~ False by goal: void"), "open", "not of the type");
}

#[test]
fn arithmetic_knows_a_function_by_its_equations() {
    accepts("claim c (k m n : Nat): k * (m + n) ~ n * k + k * m by goal: arith(refl)");
    accepts("claim c (n : Nat): double n ~ 2 * n by goal: arith(refl)");
    accepts("claim c (n : Nat): 3 * Succ n ~ Succ (Succ (Succ (3 * n))) by goal: refl");
    // It agrees with `n` on 0 and 1.
    rejects("claim c (n : Nat): nearly n ~ n by goal: arith(refl)", "open", "polynomial");
    rejects("claim c (m n : Nat): m - n + n ~ m by goal: arith(refl)", "open", "polynomial");
}

#[test]
fn a_pair_gets_neither_transitivity_nor_a_step_from_a_total_call() {
    let looping = "claim c (xs : List a): append xs [] ~ Omega by goal: p pair p (xs : List a): append xs [] ~ Omega by step: p";
    assert_ne!(replayed(looping).0, "bisimilar");
    let circular = "claim c (n : Nat): n ~ 0 by goal: p pair p (n : Nat): n ~ 0 by value: p";
    rejects(circular, "open", "no pair can show");
    let inductive = "claim c (n : Nat): at n f ~ at n g by goal: p pair p (n : Nat): at n f ~ at n g by step: induction[1, ](ih)";
    rejects(inductive, "open", "only prove an equation");
    let transitive = "claim same: x ~ x by goal: refl claim c (n : Nat): at n f ~ at n g by goal: p
        pair p (n : Nat): at n f ~ at n g by step: replace[same 1, ](todo)";
    rejects(transitive, "open", "transitivity");
    let waiting = "claim c (b : Bool): b x y ~ b y x by goal: p pair p (b : Bool): b x y ~ b y x";
    assert_eq!(replayed(waiting).0, "unknown");
}

#[test]
fn a_refutation_needs_values_of_the_types_that_meet_the_condition() {
    let file = file(&format!(
        "{DEFINITIONS} claim c (xs : List a) (f : total a -> Nat) when not (null xs): map f xs ~ []"
    ));
    let claim = file.claims().next().unwrap();
    let admits = |xs: &str, f: &str| {
        let mut instance = Instance::default();
        for (name, text) in [("xs", xs), ("f", f)] {
            instance
                .variables
                .insert(Name::new(name), parse_term(text, claim.calculus, &claim.scope).unwrap());
        }
        admit(claim.calculus, claim.goal().header().unwrap(), &instance, &budget()).is_ok()
    };
    assert!(admits("[0]", "Succ"));
    assert!(admits("[True]", r"\x. 0"));
    assert!(!admits("[]", "Succ"));
    assert!(!admits("[True]", "Succ"));
    assert!(!admits("1", "Succ"));
    assert!(!admits("[0]", r"\x. Omega"));
    assert!(!admits("[0]", "g"));
}

#[test]
fn a_goal_is_read_alike_whatever_was_read_before() {
    // Together the two functions are past the limit on work, and each alone is not.
    let functions =
        "def f0 n = let u = 7000 in let w = 5000 in n def f1 n = let u = 7001 in let w = 5000 in n";
    let pair = "pair p (b : Bool) when f1 (f0 b): b ~ True by value: refl";
    assert_ne!(
        replayed(&format!("{functions} claim bad (b : Bool): b ~ True by goal: p {pair}")).0,
        "bisimilar"
    );
    for _ in 0..2 {
        accepts(&format!("{functions} claim c (b : Bool): f1 (f0 b) ~ b by goal: refl"));
    }
    let partial =
        "claim l (xs : List Bool) (b : Bool) when head xs: not (not b) ~ b by goal: cases[2, ](refl, refl)";
    accepts(partial);
    rejects(&format!("{partial} claim c (b : Bool): not (not b) ~ b by goal: l"), "open", "not total");
}

#[test]
fn induction_does_not_generalise_a_value_that_has_no_type() {
    let text = include_str!("ill-typed-induction.nfb");
    let reports = crate::testing::reports(text, crate::proof::Task::Check, crate::testing::limits(20_000));
    let verdicts: Vec<_> = reports.iter().map(|report| report.verdict.name()).collect();
    assert_eq!(verdicts[..2], ["bisimilar", "bisimilar"]);
    assert_ne!(verdicts[2], "bisimilar");
}
