//! One claim for each kind of proof. The verdict is the kernel's.

use crate::proof::{Report, Task};
use crate::testing::{limits, reports};
use std::sync::Arc;

const DEFINITIONS: &str = r#"
import "prelude"
data Tree a = Leaf | Node (Tree a) a (Tree a)
def rec flatten t = match t with { Leaf -> [] | Node l x r -> append (flatten l) (x :: flatten r) }
def rec each f t = match t with { Leaf -> () | Node l x r -> each f l; f x; each f r }
def rec last l = match l with { [] -> Omega | h :: t -> match t with { [] -> h | _ :: _ -> last t } }
def rec map_k f l k = match l with { [] -> k [] | h :: t -> let y = f h in map_k f t (\r. k (y :: r)) }
def rec evens n = (n, \_. evens (n + 2))
def rec doubles n = (2 * n, \_. doubles (n + 1))
"#;

const APPEND: &str = "(xs ys : List a): map f (append xs ys) ~ append (map f xs) (map f ys)";

fn proved(calculus: &str, claim: &str) -> Arc<Report> {
    let text = format!("{DEFINITIONS}\ncalculus {calculus}\nclaim it {claim}\n");
    let report = reports(&text, Task::Prove, limits(20_000)).pop().unwrap();
    assert_eq!(report.verdict.name(), "bisimilar", "{calculus}: {claim}");
    report
}

fn lemmas(calculus: &str, claim: &str) -> usize {
    proved(calculus, claim).invented().len()
}

#[test]
fn a_law_with_any_callback_holds_in_every_calculus() {
    for calculus in crate::calculus::ALL {
        assert_eq!(lemmas(calculus.name(), APPEND), 0);
    }
}

#[test]
fn cases_get_round_unknowns_and_partial_functions() {
    proved("lambda", "(b : Bool): if not b then ?d else ?e ~ if b then ?e else ?d");
    proved("lambda", "(xs : List a) when not (null xs): head xs :: tail xs ~ xs");
    proved("lambda", "(xs : List a) (x : a): last (append xs [x]) ~ x");
}

#[test]
fn a_list_that_is_written_out_is_run_to_its_end() {
    proved("lambda", "(a b c d e : Nat): iter f [a, b, c, d, e] ~ (f a; f b; f c; f d; f e; ())");
}

#[test]
fn a_loop_is_split_and_a_context_reshaped_by_a_lemma() {
    assert_eq!(lemmas("lambda", "(t : Tree a): each f t ~ iter f (flatten t)"), 1);
    assert_eq!(lemmas("lambda", "(xs : List a): length (map f xs) ~ (iter f xs; length xs)"), 1);
}

#[test]
fn a_continuation_that_grows_becomes_a_variable() {
    assert_eq!(lemmas("lambda", r"(xs : List a): map_k f xs (\x. x) ~ map f xs"), 1);
}

#[test]
fn the_data_of_two_objects_is_related() {
    proved("lambda", ": evens 0 ~ doubles 0");
}

#[test]
fn a_context_that_grows_is_summed_up() {
    let handler = "{ yield x k -> x :: k () | return _ -> [] }";
    proved("handlers", &format!("(t : Tree a): handle each (do yield) t with {handler} ~ flatten t"));
    proved("shift", "(xs : List a): <foldr (\\x r. x :: r) [] (map (\\x. shift k. k x) xs)> ~ xs");
    let product = "rec go l. match l with { [] -> 1 | 0 :: _ -> out 0 | h :: t -> h * go t }";
    proved("callcc", &format!("(xs : List Nat): callcc out. ({product}) xs ~ product xs"));
}

#[test]
fn a_sketch_is_completed_and_a_written_pair_justified() {
    proved("lambda", &format!("{APPEND}\n  by goal: induction[2, ](cases[2, ](todo, todo))"));
    proved("lambda", ": evens 0 ~ doubles 0\n  pair p (n : Nat): evens (n + n) ~ doubles n");
}

#[test]
fn with_no_induction_on_the_using_line_a_pair_does() {
    let claim = "(xs ys : List a): iter f (append xs ys) ~ (iter f xs; iter f ys)";
    proved("lambda", &format!("{claim}\n  using cases, red, ectx, refl"));
}
