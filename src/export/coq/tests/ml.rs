//! The claims of `ml`: Coq accepts each refutation, and no evidence that is wrong.

use super::{Coq, export, text_of};
use crate::export::coq::Omission;

const REFUTED: &str = include_str!("ml.nfb");

#[test]
fn coq_accepts_a_refutation_with_each_construct() {
    let development = export(REFUTED);
    assert!(development.omitted.is_empty(), "{:?}", development.omitted);
    assert_eq!(development.theorems, 14);
    let Some(coq) = Coq::find() else { return };
    coq.accepts(&development);
}

#[test]
fn a_statement_has_the_names_and_the_types_of_its_claim() {
    let development = export(REFUTED);
    let claims = text_of(&development, "MlClaims.v");
    for expected in [
        "Theorem trees : ~ (forall a : type, [] ⊢ size ≃ height : Tree a ⇒ TInt).",
        "[a ⇒ TUnit; a; a ⇒ TUnit] ⊢ (f x ;; g x) ≃ (g x ;; f x) : TUnit",
        "forall a : type, comparable declared a ->",
        "(if* 0 < n then n %% 2 else Omega)",
    ] {
        assert!(claims.contains(expected), "{expected}\n{claims}");
    }
}

#[test]
fn an_export_has_the_checker_of_refutations_alone() {
    let files = export("calculus ml\nclaim c: 0 !~ 1").files;
    let library: Vec<&str> = files.iter().filter_map(|(path, _)| path.strip_prefix("Ml/")).collect();
    assert_eq!(
        library.join(" "),
        "Statement.v Terms.v Reduction.v Notation.v Inference.v Typing.v Refutation.v"
    );
}

#[test]
fn a_proof_is_named_with_its_rules() {
    let development =
        export("calculus ml\nclaim awkward: let x = ref 0 in \\f. x := 1; f (); !x ~ \\f. f (); 1");
    assert_eq!(development.theorems, 0);
    let [omitted] = development.omitted[..] else { panic!("{:?}", development.omitted) };
    assert!(matches!(omitted.why, Omission::ProvedByRules(_)));
    let note = omitted.to_string();
    assert!(note.contains("`share`") && note.contains("`call`") && !note.contains("`promise`"), "{note}");
    assert!(text_of(&development, "MlClaims.v").contains("`share`"));
}

#[test]
fn a_refutation_that_rests_on_a_proof_is_named_with_its_rules() {
    let development = export("calculus ml\nclaim counts: \\n. (rec f x. f (x + 1)) 0 !~ \\n. 0");
    assert_eq!(development.theorems, 0);
    let [omitted] = development.omitted[..] else { panic!("{:?}", development.omitted) };
    assert!(matches!(omitted.why, Omission::LoopsByRules(_)), "{omitted}");
    assert!(omitted.to_string().contains("`promise`"), "{omitted}");
}

#[test]
fn the_checker_refuses_wrong_evidence() {
    let Some(coq) = Coq::find() else { return };
    coq.compile([&("Wrong.v".to_owned(), include_str!("ml_wrong.v").to_owned())]);
}
