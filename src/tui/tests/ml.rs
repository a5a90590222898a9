//! Claims in `ml`: their lines, their chart, and the play by hand.

use super::*;
use crate::tui::theme::Ink;

const COUNTERS: &str = r"calculus ml
claim counters:
    let c = ref 0 in \n. c := !c + n; !c
  ~ let d = ref 0 in \n. d := !d - n; -!d
";

const WRONG_LINES: &str = "  island c, d'\n  invariant !c == !d'\n";

const SEATS: &str = r"calculus ml
claim seats:
    let seats = ref 1 in \confirm. (if 0 < !seats then (confirm (); seats := !seats - 1)); !seats
  ~ let seats = ref 1 in \confirm. (if 0 < !seats then (seats := !seats - 1; confirm ())); !seats
";

#[test]
fn each_screen_at_both_sizes() {
    let broken = format!("{COUNTERS}{WRONG_LINES}");
    let scenes = [
        ("broken_line", &broken[..], ""),
        ("states", COUNTERS, "a g j j"),
        ("attack", SEATS, "a"),
        ("play", SEATS, "X enter enter j enter enter"),
        ("won", SEATS, "a V N"),
    ];
    for (name, text, keys) in scenes {
        let mut explorer = Explorer::on(text);
        let mut screens = explorer.press(keys).screen();
        explorer.size = (120, 40);
        explorer.settle();
        screens += &explorer.screen();
        insta::assert_snapshot!(name, screens);
    }
}

#[test]
fn lines_are_added_changed_removed_and_undone() {
    let mut explorer = Explorer::on(COUNTERS);
    explorer.press("o").enter("nonsense").shows("such as `island`").enter("island c, d'");
    explorer.press("o").enter("invariant !c == !d'").shows("is broken");
    assert!(explorer.inked(Ink::Bad).contains("invariant"));
    assert_eq!(explorer.text(), format!("{COUNTERS}{WRONG_LINES}"));
    explorer.press("c").enter("invariant !c == -!d'").shows("✓ bisimilar");
    explorer.press("k d").shows("and those under it");
    assert!(!explorer.text().contains("invariant"));
    explorer.press("u").shows("✓ bisimilar").press("u u u");
    assert_eq!(explorer.text(), COUNTERS);
}

#[test]
fn the_prover_writes_the_lines() {
    let mut explorer = Explorer::on(COUNTERS);
    explorer.press("a").shows("✓ bisimilar").shows("Proved, with 2 lines");
    assert!(explorer.text().contains("island c, d'"));
}

#[test]
fn a_play_shows_what_changed_and_tests_the_invariant() {
    let mut explorer = Explorer::on(&format!("{COUNTERS}{WRONG_LINES}"));
    explorer.press("X").shows("✓ invariant").press("enter").enter("true").shows("needs a value of type Int");
    explorer.enter("2 * 3").shows("returns 6").shows("d = -6").shows("✗ invariant");
    assert!(explorer.inked(Ink::Difference).contains("-6"));
    explorer.press("enter enter");
    assert!(!explorer.inked(Ink::Difference).contains("-6"));
    explorer.press("u u").shows("d = 0").press("ctrl-r esc X").shows("d = -6");
}

#[test]
fn a_play_that_is_won_refutes_the_claim() {
    let mut explorer = Explorer::on(SEATS);
    explorer.press("X enter").enter("_").press("j enter").enter("again").shows("The sides differ");
    assert!(!explorer.screen().contains("not-bisimilar"));
    explorer.press("s").shows("go on with the left").press("home enter enter");
    explorer.shows("told apart").shows("The context").shows("not-bisimilar");
    explorer.press("esc").shows("Refutation").press("V n n n n").shows("told apart");
}

#[test]
fn a_side_that_is_only_slow_refutes_nothing() {
    let slow =
        r"calculus ml claim slow: \n. (let rec down i = if 0 < i then down (i - 1) in down n) ~ \n. ()";
    let mut explorer = Explorer::on(slow);
    explorer.press("X enter").enter("1000000000").shows("the kernel cannot show");
    assert!(!explorer.screen().contains("not-bisimilar"));
}

#[test]
fn variables_get_their_values_at_the_start() {
    let mut explorer = Explorer::on("calculus ml claim c (n : Int) (f : Int -> ()): f n ~ f (n * n)");
    explorer.press("X").shows("Start with n : Int").enter("1").shows("write 2 values");
    explorer.enter("1, _").shows("calls f 1").press("P enter").enter("3, f").shows("calls f 9");
}

#[test]
fn what_is_of_other_calculi_says_so() {
    let mut explorer = Explorer::on(COUNTERS);
    for key in ["t", "I", "S", "L", "+", "b", "U", "/", "="] {
        explorer.press(key).shows("A proof in ml has");
    }
    assert_eq!(explorer.text(), COUNTERS);
    Explorer::on("claim c: x ~ x").press("X").shows("needs a claim in `calculus ml`");
}

#[test]
fn random_keys_at_random_sizes_never_panic() {
    let keys =
        "X X V enter enter enter enter j j k h l g tab esc n p N P s u a o c d ! . ] [ y r v J K G i ~ @";
    let keys: Vec<&str> = keys.split(' ').collect();
    let chain = r"claim chain: \n. n + n ~ \n. 2 * n ~ \n. n * n";
    let text = format!("{COUNTERS}{WRONG_LINES}{SEATS}{chain}");
    for seed in cases(3) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut explorer = Explorer::on(&text);
        for _ in 0..250 {
            explorer.size = if rng.bool() { (80, 24) } else { (rng.u16(1..100), rng.u16(1..30)) };
            explorer.press(keys[rng.usize(..keys.len())]);
            if explorer.app.overlays.last().is_some_and(|overlay| overlay.is_typing()) {
                explorer.enter(["", "1", "_", "island c", "invariant true"][rng.usize(..5)]).press("esc");
            }
        }
        assert!(crate::syntax::parse_file(&explorer.text()).is_ok(), "{}", explorer.text());
    }
}
