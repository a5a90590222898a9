//! The explorer's advice agrees with itself, and is in the user's notation.

use super::Explorer;

#[test]
fn no_pane_shows_the_encoding_of_an_open_call() {
    let mut explorer = Explorer::on(
        "import \"prelude\"\n\
         def rec f l = match l with { [] -> 0 | _ :: t -> f t }\n\
         def rec g l = match l with { [] -> 0 | _ :: t -> g t }\n\
         claim c: f l ~ g l\npair p: f l ~ g l\nby step: todo\n",
    );
    for keys in ["!", "t"] {
        let screen = explorer.press(keys).shows("match l with").screen();
        assert!(!screen.contains("z z x") && !screen.contains("λz"), "{screen}");
    }
}

#[test]
fn a_false_pair_is_not_told_to_add_a_pair() {
    let mut explorer =
        Explorer::on("claim c: I ~ \\x. Omega\npair p: I ~ \\x. Omega\nby value: app(p, refl)\n");
    let screen = explorer.press("!").shows("is false").screen();
    assert!(!screen.contains("instead") && !screen.contains("to do that"), "{screen}");
}
