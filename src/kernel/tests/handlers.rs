//! The rules of `handlers`, and each of their side conditions.

use super::*;
use crate::calculus::{HANDLERS, Mode};
use crate::term::{Abstraction, Context, Frame};

const H: &str = "handlers";

#[test]
fn handle() {
    let goal = "handle a with { l x k -> k x | m x k -> b } ~ handle c with { m y j -> y | l y j -> y j | return y -> d }";
    accepts(H, "handle", goal, &["a ~ c", "q p ~ p q", "b ~ p", "p ~ d"]);
    rejects(H, "handle", "handle a with { l x k -> x } ~ a", "must be handlers");
    for other in ["m x k -> x", "l x k -> x | m x k -> x", "return x -> x"] {
        let goal = format!("handle a with {{ l x k -> x }} ~ handle a with {{ {other} }}");
        rejects(H, "handle", &goal, "same labels");
    }
}

#[test]
fn a_clause_is_opened_with_distinct_fresh_variables() {
    let goal = "handle x k with { l x k -> x } ~ handle x k with { l a b -> b | return y -> x }";
    accepts(H, "handle", goal, &["x k ~ x k", "p ~ q", "p ~ x"]);
}

#[test]
fn subst_generalises_no_part_of_a_handler() {
    let goal = "handle a with { l x k -> b } ~ handle a with { l x k -> b }";
    accepts(
        H,
        "subst[5, 5]",
        goal,
        &["handle a with { l x k -> p } ~ handle a with { l x k -> p }", "b q ~ b q"],
    );
    rejects(H, "subst[2, 2]", goal, "only a value");
    for binder in [3, 4, 6] {
        rejects(H, &format!("subst[{binder}, {binder}]"), goal, "no value");
        rejects(H, &format!("subst[, {binder}]"), goal, "no value");
    }
    rejects(H, "subst[1 3, 2]", "handle I with { return x -> x } ~ f I", "no value");
}

#[test]
fn ectx_owes_each_label_that_either_context_handles() {
    let sides = |t: &str| format!("handle {t} with {{ m x k -> x }} ~ handle {t} with {{ l x k -> k }}");
    let expected = ["?t ~ ?t".into(), sides("p"), sides("q (do l p)"), sides("q (do m p)")];
    accepts(H, "ectx[1, 1]", &sides("?t"), &expected.each_ref().map(String::as_str));
    for in_handler in 2..7 {
        rejects(H, &format!("ectx[{in_handler}, 1]"), &sides("?t"), "evaluation context");
    }
}

#[test]
fn a_call_owes_passive_raises_and_an_operation_owes_none() {
    let owed = |goal| {
        let obligations = debts(HANDLERS, &stated(H, goal), &budget()).obligations;
        obligations.iter().map(|it| (it.label.to_string(), it.label.mode())).collect::<Vec<_>>()
    };
    let active = [("argument".into(), Mode::Active), ("context".into(), Mode::Active)];
    assert_eq!(owed("handle do m v with { l x k -> x } ~ do m v"), active);
    let call = owed("f v ~ handle f v with { l x k -> x }");
    assert_eq!(call, [&active[..], &[("do l".into(), Mode::Passive)]].concat());
}

#[test]
fn handle_is_not_strong() {
    let text = "calculus handlers claim c: \\u. handle I u with { l x k -> x } ~ \\u. handle u with { l x k -> x } \
                by goal: p pair p: \\u. handle I u with { l x k -> x } ~ \\u. handle u with { l x k -> x } \
                by value: red[1, 1](handle(red[1, 0](refl), refl, refl))";
    assert_eq!(verdict(text, Task::Replay), "violation");
}

#[test]
fn no_label_is_renamed() {
    rejects(H, "refl", "do l ~ do m", "not the same");
    rejects(H, "refl", "handle a with { l x k -> x } ~ handle a with { m x k -> x }", "not the same");
    for law in ["I (do l v) ~ do l v", "handle v with { l x k -> x } ~ v"] {
        let renamed = pair(H, &law.replace("l ", "m "));
        assert!(!pair(H, law).stands_for(&renamed));
        assert!(find_instance(HANDLERS, &stated(H, law), &Goal::new(renamed), &budget()).is_none());
    }
    accepts(H, "subst[1, 0]", "l (do l) ~ l", &["p (do l) ~ p", "l q ~ l q"]);
}

#[test]
fn no_unknown_stands_for_a_handler() {
    let handler = term(H, "handle a with { l x k -> x }").children()[1].clone();
    let gives = |law, instance: &Instance| {
        let law = pair(H, law);
        is_instance(
            HANDLERS,
            &Goal::new(law.clone()),
            instance,
            &Goal::new(law.map(|side| instance.apply(side))),
        )
    };
    for (frame, is_context) in
        [(Frame::AppliedTo(Term::identity()), true), (Frame::Handle(handler.clone()), false)]
    {
        let mut instance = Instance::default();
        instance.contexts.insert(Name::new("E"), Context::default().push(frame));
        assert_eq!(gives("?E{do l v} ~ (\\x. ?E{x}) (do l v)", &instance), is_context);
    }
    let mut instance = Instance::default();
    instance.terms.insert(Name::new("t"), Abstraction { parameters: 0, body: handler });
    assert!(!gives("I ?t ~ ?t", &instance));
}

#[test]
fn a_term_that_grows_under_a_handler_must_run_alone() {
    let growing = r"(\w. handle w w with { l x k -> x })";
    accepts(H, "diverge[0 1 0, 0 1]", &format!("{growing} {growing} ~ Omega"), &[]);
    // Each ends, though the same operation may come back in a larger context.
    let w = r"(\w. do l I (w w))";
    let ending = [
        format!("handle (handle {w} {w} with {{ l x k -> (\\u. x) (k) }}) with {{ l x k -> x }}"),
        format!("handle {w} {w} with {{ l x k -> x }}"),
        "handle do l I with { l x k -> I (do l I) }".into(),
        "handle (handle do l I with { l x k -> I (do l I) }) with { l x k -> x }".into(),
    ];
    for (start, period, depth) in (0..72).map(|n| (n % 3, 1 + n / 3 % 6, n / 18)) {
        for term in &ending {
            rejects(
                H,
                &format!("diverge[{start} {period} {depth}, 0 1]"),
                &format!("{term} ~ Omega"),
                "left side",
            );
        }
    }
}
