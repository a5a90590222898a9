//! Operations and handlers: how they print, their errors and their warning.

use super::*;
use crate::calculus::HANDLERS;
use crate::testing::file;

#[test]
fn what_is_written_is_printed_so() {
    let reader = "def reader(v, t) = handle t with { z u k -> k v | ask u k -> k v }";
    let own_words = r"def do = \x. x x def handle = \x. x x x";
    for (declarations, text) in [
        ("", "handle f v with { l x k -> k (do l x) }"),
        ("", "handle b with { return y -> y }"),
        (reader, "reader(a, b)"),
        (
            r#"import "prelude""#,
            "handle b with { l u k -> match b with { 0 -> k 1; k 2 | _ -> b } | m _ u -> 1 }",
        ),
        (own_words, r#"(handle (do "l" (handle do)) with { l x k -> x })"#),
    ] {
        let scope = file(&format!("calculus handlers {declarations}")).scope;
        let term = parse_term(text, HANDLERS, &scope).expect(text);
        assert_eq!(Printer::new(HANDLERS, &scope).term(&term).text, text);
    }
}

#[test]
fn each_error_says_what_to_write() {
    for (text, said) in [
        ("term t: handle x with { l x k -> x | l y k -> y }", "already has a clause for `l`"),
        ("term t: handle x with { return x -> x | return y -> y }", "already has a `return` clause"),
        ("term t: handle x with { l x -> x }", "write `l x k -> ..`"),
        ("term t: do abort x", "`abort` cannot be a label"),
        ("term t: do shift x", "`shift` cannot be a label"),
        ("def d = do l calculus lambda term t: d", "which `d` uses; write `calculus handlers`"),
    ] {
        let text = format!("calculus handlers {text}");
        let errors = parse_file(&text).expect_err(&text).render("f", &text);
        assert!(errors.contains(said), "{errors}");
    }
}

#[test]
fn only_a_label_that_is_nearly_handled_gets_a_warning() {
    let warnings = |text| warnings_in(text, HANDLERS, &Scope::default()).render("f", text);
    assert!(warnings("handle do gte 1 with { get _ k -> k 2 }").contains("did you mean `get`?"));
    assert_eq!(warnings("handle do m x with { l x k -> x }"), "");
}
