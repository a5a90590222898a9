//! The tree: its places and meanings, and how it survives errors.

use super::tree::{Expr, Meaning, Statement, Tree};
use super::*;
use crate::term::Name;
use crate::testing::file;

/// The text that each error points at.
fn marked(text: &str) -> Vec<&str> {
    parse_file(text).expect_err(text).iter().map(|error| &text[error.span.clone()]).collect()
}

fn last_statement(file: &File) -> (&Tree, &str) {
    let text = file.items.last().unwrap().head();
    (text.tree.as_ref().unwrap(), &text.body)
}

#[test]
fn every_node_has_the_span_of_its_text() {
    let file =
        file("import \"prelude\"\nterm t: let f x = (x + 1) in match f y with { 0 -> [] | _ -> λz. z }");
    let (tree, body) = last_statement(&file);
    let nodes: Vec<&str> = tree.exprs.nodes().iter().map(|node| &body[tree.span(&node.tokens)]).collect();
    let matching = "match f y with { 0 -> [] | _ -> λz. z }";
    let whole = &body["term t: ".len()..];
    assert_eq!(nodes, ["x", "1", "x + 1", "(x + 1)", "f", "y", "f y", "[]", "z", "λz. z", matching, whole]);
}

#[test]
fn a_name_leads_to_its_binder_or_to_the_tree_of_its_definition() {
    let file = file("import \"prelude\"\ndef own = I\nterm t: \\x. (\\x. x) x own map free");
    let (tree, body) = last_statement(&file);
    let names = tree.exprs.nodes().iter().filter(|node| matches!(node.expr, Expr::Name(_)));
    let describe = |token: usize| match tree.exprs.meaning(token).unwrap() {
        Meaning::Bound(binder) | Meaning::Typed(binder) => {
            body[..tree.span(&(binder as usize..binder as usize + 1)).end].to_owned()
        }
        Meaning::Defined(id) => match &file.scope[id].tree.as_ref().unwrap().statement {
            Statement::Def(def) => format!("def {}", def.group.functions[0].name.name),
            other => panic!("{other:?}"),
        },
        Meaning::Free => "free".into(),
        Meaning::Builtin => "built in".into(),
    };
    let meanings: Vec<String> = names.map(|node| describe(node.tokens.start)).collect();
    assert_eq!(meanings, [r"term t: \x. (\x", r"term t: \x", "def own", "def map", "free"]);
    assert!(file.items[1].head().defines(Name::new("own")));
}

#[test]
fn the_errors_of_syntax_and_of_names_come_at_once() {
    for (text, errors) in [
        ("claim a: (x ~ x\nclaim b: M ~ y\ndef f = = x\nterm t: N <x>", &["(", "M", "=", "N", "<"][..]),
        ("claim a: M ~ x = y", &["M", "="]),
        ("claim a: x . ~ M ~ y @", &[".", "M", "@"]),
        (
            "claim a: x ~ x pair p: \\. x ~ M by step: red[1 2, 0](todo[1, 1])",
            &[".", "M", "red[1 2, 0](", "todo[1, 1]"],
        ),
        ("import \"prelude\" term t: match M with { 0 -> a } N", &["match", "M", "N"]),
        ("import \"nowhere\" claim a: Its ~ x claim b: x = y", &["\"nowhere\"", "="]),
    ] {
        assert_eq!(marked(text), errors, "{text}");
    }
}

#[test]
fn one_error_causes_no_other() {
    for text in [
        "def F = = x claim c: F ~ F",
        "def F = (I def G = F claim c: G ~ F",
        "def t(a b) = a def u = t(I, I) claim c: t(x, y) ~ t",
        "def t(a, b) = a . def u = t(I, I)",
        "def rec f x = g . and g y = f y def h = g f",
        "def rec f x = g ) and g y = f y def h = g f",
        "def f x = g x and g y = f y def h = g f",
        "data T = A (x) | B def f t = match t with { A x -> B | B -> A }",
        "def f x = let y = x in match y with { n -> n }",
        "def f x = \\y. let z = y in (x y z",
        "calculus shfit claim c: <shift k. k> ~ I",
        "claim a: x = x pair p: x ~ x by step: p claim b: x ~ x using a",
    ] {
        assert_eq!(marked(text).len(), 1, "{text}: {:?}", marked(text));
    }
}

#[test]
fn a_deep_tree_with_an_error_is_resolved_and_dropped() {
    let text = format!("def f = {}y", "\\x. (x ".repeat(50_000));
    assert_eq!(marked(&text), ["(", "y"]);
}
