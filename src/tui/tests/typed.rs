//! Laws with types: by hand, by the search, and from an untyped start.

use super::*;
use crate::proof::Task;
use crate::testing::reports;
use crate::tui::theme::Ink;

const TREES: &str = "data Tree a = Leaf | Node (Tree a) a (Tree a)
def rec flip t = match t with { Leaf -> Leaf | Node l x r -> Node (flip r) x (flip l) }";

/// With the last of the `claims` in view, and open.
fn on_law(claims: &str) -> Explorer {
    let mut explorer = Explorer::on(&format!("import \"prelude\"\n{TREES}\n{claims}\n  by goal: todo\n"));
    explorer.size = (120, 40);
    for _ in 1..claims.matches("claim ").count() {
        explorer.press("]");
    }
    explorer.settle();
    explorer
}

#[track_caller]
fn assert_replays(explorer: &mut Explorer) {
    let text = explorer.shows("✓ bisimilar").text();
    assert!(reports(&text, Task::Replay, limits(5000)).iter().all(|report| report.holds()), "{text}");
}

#[test]
fn a_list_law_by_hand() {
    let mut explorer = on_law("claim c (xs : List a): append xs [] ~ xs");
    explorer.shows("for   xs : List a").shows("waits for xs");
    explorer.press("I").shows("✓ case []").shows("○ case x :: xs'").press("enter");
    explorer.shows("induction on xs").shows("if |xs| < |x :: xs'|").shows("xs = x :: xs'");
    explorer.press("L").shows("ih: `append xs' []` to `xs'`, on the left").shows("ih backwards: `xs'`");
    assert_eq!(explorer.inked(Ink::Redex), "append xs' []");
    assert_replays(explorer.press("enter"));
    explorer.press("g").shows("xs = []").shows("xs = x :: xs'");
}

#[test]
fn a_tree_law_by_hand() {
    let mut explorer = on_law("claim c (t : Tree a): flip (flip t) ~ t");
    assert_replays(explorer.press("I enter L enter").shows("○ open").press("L enter"));
}

#[test]
fn a_stuck_call_is_split_and_gives_a_fact() {
    let mut explorer = on_law("claim c (p : total a -> Bool) (xs : List a): all p (filter p xs) ~ True");
    explorer
        .press("I enter")
        .shows("waits for p x")
        .press("S")
        .shows("on `p x` : Bool, which the goal waits for");
    assert_replays(explorer.press("enter j").shows("given p x"));
}

#[test]
fn arithmetic_ends_a_proof() {
    let mut explorer = on_law("claim c (n k : Nat): sum (replicate n k) ~ n * k");
    assert_replays(explorer.press("I enter L enter t").shows("● arith").press("a enter"));
}

#[test]
fn an_earlier_claim_rewrites() {
    let nil = "claim nil (xs : List a): append xs [] ~ xs\n  by goal: induction[1, ](cases[1, ](refl, rewrite[ih 2, ](refl)))";
    let mut explorer = on_law(&format!("{nil}\nclaim c (xs : List a): length (append xs []) ~ length xs"));
    assert_replays(
        explorer.press("L").shows("✓ nil: `append xs []` to `xs`").shows("nil backwards").press("enter"),
    );
}

#[test]
fn a_circular_use_of_the_hypothesis_is_offered_and_then_a_violation() {
    let mut explorer = on_law("claim c (xs : List a): append xs [] ~ xs");
    explorer.press("I enter L G").shows("✗ not smaller").shows("A violation").press("enter");
    explorer.shows("✗ violation").shows("✗ not smaller").shows("would have to be smaller");
    explorer.press("u").shows("○ open");
}

#[test]
fn the_steps_through_symbolic_values_feed_red() {
    let mut explorer =
        on_law(r"claim c (g : total a -> b) (xs : List a): iter f (map g xs) ~ iter (\x. f (g x)) xs");
    explorer.press("N").shows("match map g xs with").shows("waits for xs");
    explorer
        .press("n")
        .shows("No step until `xs` is known")
        .press("S")
        .shows("Cases, after red[")
        .press("esc P");
    explorer.press("I enter N t enter").shows("[]: red[").press("N").shows("f (g x); iter f (map g xs')");
    explorer.press("L").shows("ih: `iter f (map g xs')`").press("enter");
    assert!(explorer.text().contains("(replace[ih "), "{}", explorer.text());
    assert_replays(explorer.press("a"));
}

#[test]
fn a_loop_among_symbolic_values_is_seen() {
    on_law("claim c (n : Nat): (Omega; n) ~ n").press("N").shows("diverges");
}

#[test]
fn invented_lemmas_go_above_and_undo_takes_them_back() {
    let mut explorer = on_law("claim c (xs : List a): reverse (reverse xs) ~ xs");
    let before = explorer.text();
    assert_replays(explorer.press("a").shows("new lemma").shows("c_1"));
    assert_eq!(explorer.press("u").shows("○ open").text(), before);
}

#[test]
fn the_search_finishes_what_was_begun_by_hand() {
    assert_replays(on_law("claim c (t : Tree a): flip (flip t) ~ t").press("I enter a"));
}

#[test]
fn one_key_adds_the_header() {
    let mut explorer = on_law("claim c: append xs [] ~ xs");
    explorer
        .press("I")
        .shows("That needs types")
        .press("a")
        .shows("m adds the header (xs : List a)")
        .press("m");
    assert!(explorer.text().contains("claim c (xs : List a): append xs [] ~ xs"));
    assert_replays(explorer.press("a"));
}

#[test]
fn a_counterexample_shows_its_data() {
    on_law("claim c (xs ys : List Nat): append xs ys ~ append ys xs")
        .press("a")
        .shows("xs = [0]")
        .shows("ys = [1]");
}

#[test]
fn prompts_take_a_header() {
    let mut explorer = on_law("claim c: x ~ x");
    explorer.press("ctrl-n").enter("(b : Bool): not (not b) ~ b").shows("for   b : Bool");
    explorer.press("o").enter("q (n : Nat): f n ~ f (n + 0)").shows("(n : Nat): f n");
}
