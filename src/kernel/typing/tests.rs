//! Tests of the type checker, on terms that are built by hand.

#[test]
fn a_let_and_a_redex_make_different_goals() {
    let redex =
        crate::testing::goal("ml", r"\x y. (\id. id (); id x) (\z. z) ~ \x y. (\id. id (); id y) (\z. z)");
    let with_let = crate::testing::goal(
        "ml",
        r"\x y. let id = \z. z in id (); id x ~ \x y. let id = \z. z in id (); id y",
    );
    assert_eq!(redex, with_let);
    assert!(!super::is_same_goal(&redex, &with_let));
    assert!(super::is_same_goal(&redex, &redex.clone()));
}
