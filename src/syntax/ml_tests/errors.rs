use super::errors;

#[test]
fn a_type_error_shows_both_places() {
    for (text, first, second) in [
        (
            r"claim c: \x. if x then x + 1 else 0 ~ \x. 0",
            "2:24: error: this has type `Bool`, but `Int` is expected",
            "2:14: note",
        ),
        ("claim c: 1 ~ true", "2:14: error", "2:10: note"),
        ("claim c (n : Int): not n ~ true", "2:24: error", "2:10: note"),
        ("claim c: 1 ~ true ~ 1", "2:14: error", "2:10: note"),
        ("def f x = x + 1 term t: f true", "2:27: error", "2:25: note"),
        ("term t: if true then 1", "error", "note"),
        (r"term t: \l. match l with { [] -> 0 | Some x -> x }", "2:38: error", "2:28: note"),
        (r"term t: \p. match p with { (0, y) -> y + 1 | (_, y) -> not y }", "error", "note"),
    ] {
        let found = errors(&format!("calculus ml\n{text}"));
        assert!(found.contains(first) && found.contains(second), "{found}");
        assert_eq!(found.matches(": error").count(), 1, "{found}");
    }
}

#[test]
fn errors_say_what_to_write() {
    for (text, expected) in [
        ("claim c: ref 0 ~ ref 0", "share a getter and a setter"),
        ("term t: shift k. k 1", "`ml` has no control operators"),
        ("term t: callcc f", "calculus callcc"),
        ("term t: <1>", "`ml` has no reset"),
        ("term t: ?t", "no unknowns"),
        ("term t: handle 1 with { }", "calculus handlers"),
        ("term t: (1 : int)", "write `Int`"),
        ("term t: (r : Int ref)", "`Ref Int`"),
        ("claim c (f : total a -> a): f ~ f", "write `a -> b`"),
        ("data T = Leaf | Node l r", "a field is a type"),
        ("term t: if a then f (); g () else h ()", "then (a; b) else"),
        ("term t: let rec x = 1 in x", "only a function can be recursive"),
        ("term t: f !", "a cell is missing"),
        ("term t: Some 1 2", "has 1 field"),
        ("def f = length", "import \"prelude\""),
        ("import \"combinators\"", "is untyped"),
        ("claim c: 1 ~ 1\n  by goal: refl", "has no `pair` or `by` lines"),
        ("claim c: 1 ~ 1\n  pair p: 1 ~ 1", "has no `pair` or `by` lines"),
        ("island x", "right under a claim"),
        ("term t: 1\n  island c, c'", "right under a claim"),
        ("claim c: 1 ~ let calls = 1 in calls\n  calls left loop", "by calls"),
        ("claim c: 1 ~ 1\n  island c,", "comma"),
    ] {
        let found = errors(&format!("calculus ml\n{text}"));
        assert!(found.contains(expected), "{found}");
    }
    for text in
        ["term t: c := 1", "term t: !c", "claim c: x ~ x\n  island c\n  invariant !c", "def f = ref I"]
    {
        assert!(errors(text).contains("calculus ml"), "{}", errors(text));
    }
}

#[test]
fn what_grows_too_large_meets_a_limit() {
    let digits = format!("calculus ml term t: {}", "9".repeat(400_000));
    assert!(errors(&digits).contains("past the limit"));
}
