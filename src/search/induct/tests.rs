use crate::kernel::typed::sequent_of;
use crate::limits::Limits;
use crate::proof::{Report, Task};
use crate::testing::reports;
use std::sync::Arc;

const DEFINITIONS: &str = "import \"prelude\"
import \"lists\"
data Tree a = Leaf | Node (Tree a) a (Tree a)
def rec rev l = match l with { [] -> [] | h :: t -> append (rev t) [h] }
def rec mirror t = match t with { Leaf -> Leaf | Node l x r -> Node (mirror r) x (mirror l) }
def rec total_of l n = match l with { [] -> n | h :: t -> total_of t (n + h) }
def rec merge l m = match l with { [] -> m | a :: s -> match m with {
    [] -> l | b :: t -> if a <= b then a :: merge s m else b :: merge l t } }
";

/// The report on the last of `claims`. The search counts its work, so no clock is needed.
fn report(claims: &str, task: Task) -> Arc<Report> {
    let limits = Limits { timeout: None, ..Limits::default() };
    reports(&format!("{DEFINITIONS}{claims}\n"), task, limits).pop().unwrap()
}

/// The lemmas that the proof of the last claim has invented: the types of the variables, the facts and the sides.
fn lemmas(claims: &str) -> Vec<String> {
    let report = report(claims, Task::Prove);
    assert_eq!(report.verdict.name(), "bisimilar", "{claims}");
    let text = |lemma: &Arc<Report>| {
        let law = sequent_of(lemma.claim.calculus, lemma.claim.goal()).unwrap();
        let variables = law.variables.iter().map(|(name, of)| format!("({name} : {of})"));
        let parts: Vec<String> = variables.chain(law.roots().map(|root| format!("{root:?}"))).collect();
        parts.join(" ")
    };
    report.invented().iter().map(text).collect()
}

#[test]
fn induction_alone_invents_nothing() {
    for claim in [
        "(t : Tree a): mirror (mirror t) ~ t",
        "(n m : Nat) (xs : List a): drop n (drop m xs) ~ drop (n + m) xs",
        "(x : a) (xs : List a): init (append xs [x]) ~ xs",
        "(xs ys : List Nat): length (merge xs ys) ~ length xs + length ys",
    ] {
        assert_eq!(lemmas(&format!("claim c {claim}")), Vec::<String>::new(), "{claim}");
    }
}

#[test]
fn a_shared_call_becomes_a_variable_of_the_most_general_type() {
    assert_eq!(
        lemmas("claim c (xs : List Nat): length (rev xs) ~ length xs"),
        ["(xs : List a) (x : a) (length (append xs (Cons x Nil))) (Succ (length xs))"]
    );
}

#[test]
fn an_accumulator_is_set_free() {
    assert_eq!(lemmas("claim c (xs : List Nat): total_of xs 0 ~ sum xs").len(), 1);
}

#[test]
fn a_lemma_keeps_the_fact_that_it_needs() {
    let lemmas = lemmas("claim c (xs : List Nat): sorted (sort xs) ~ True");
    assert!(
        lemmas.iter().any(|lemma| lemma.ends_with("(at_most n m) True (at_most m n) False")),
        "{lemmas:?}"
    );
}

#[test]
fn an_earlier_claim_saves_a_lemma() {
    let earlier = "claim length_append (xs ys : List a): length (append xs ys) ~ length xs + length ys";
    assert!(lemmas(&format!("{earlier}\nclaim c (xs : List a): length (rev xs) ~ length xs")).is_empty());
}

#[test]
fn check_invents_nothing() {
    let report = report("claim c (xs : List a): rev (rev xs) ~ xs", Task::Check);
    assert_ne!(report.verdict.name(), "bisimilar");
    assert!(report.invented().is_empty());
}

#[test]
fn what_only_passes_the_tests_is_not_proved() {
    let report = report("claim c (xs : List a): take 12 xs ~ xs", Task::Prove);
    assert_eq!(report.verdict.name(), "not-bisimilar");
}
