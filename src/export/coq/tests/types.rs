//! Claims with a header.

use super::{Coq, Omission, export, text_of};
use crate::calculus;

const PRELUDE: &str = "import \"prelude\"
    data Rose a = Rose a (List (Rose a))
    def set = 0
";

const ON_DATA: &str = "
    claim lists (xs ys : List a): append xs ys !~ append ys xs
    claim roses (t : Rose Nat): match t with { Rose n _ -> n } !~ set
    claim tuples (p : (Bool, Nat)) (unused : a): fst p !~ True
    claim unknowns (b : Bool): if b then ?t else x !~ x
    claim when (m n : Nat) when n < m: m - n !~ 1
";

const ON_FUNCTIONS: &str = "
    claim constant (f : total Nat -> Nat) (n : Nat): f n !~ f 0
    claim commutes (f : total Bool -> Bool -> Bool) (a b : Bool): f a b !~ f b a
    claim filters (p : total a -> Bool) (xs : List a): filter p xs !~ xs
    claim conditional (p : total List Nat -> Bool) (xs : List Nat) when p xs: p [] !~ True
    claim contexts (n : Nat): ?E{n} !~ n
";

#[test]
fn coq_accepts_refutations_in_every_calculus() {
    let Some(coq) = Coq::find() else { return };
    for calculus in calculus::ALL {
        let text = format!("calculus {}\n{PRELUDE}{ON_DATA}{ON_FUNCTIONS}", calculus.name());
        let development = export(&text);
        assert_eq!(development.theorems, text.matches("claim ").count(), "{:?}", development.omitted);
        coq.accepts(&development);
    }
}

#[test]
fn a_theorem_reads_as_its_claim() {
    let claim = "claim c (p : total a -> Bool) (xs : List a) when null xs: (f (filter p xs); xs) !~ xs";
    let development = export(&format!("{PRELUDE}{claim}"));
    let text = text_of(&development, "LambdaClaims.v").split_whitespace().collect::<Vec<_>>().join(" ");
    let list =
        "Definition List (a0 : type) : type := Data [(* Nil *) []; (* Cons *) [Arg 0; Own [Arg 0]]] [a0].";
    let theorem = "~ (forall (a : set) (p xs f : expr), p ∈ Total a Bool -> xs ∈ List a -> f ∈ Any -> when (null xs) ->";
    assert!(text.contains(list) && text.contains(theorem), "{text}");
}

#[test]
fn only_a_typed_theorem_brings_the_files_for_types() {
    let files = |claim: &str| {
        let paths = export(&format!("{PRELUDE}{claim}")).files.into_iter().map(|(path, _)| path);
        paths.filter_map(|path| Some(path.strip_prefix("Typed/")?.to_owned())).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(files("claim c: I I ~ I"), "");
    assert_eq!(
        files("claim c (b : Bool): not b !~ b"),
        "Statement.v InLambda.v Members.v Conditions.v LambdaInstances.v"
    );
}

#[test]
fn a_proved_claim_is_named_with_the_rules_that_it_uses() {
    let development = export(&format!(
        "{PRELUDE}
        claim branches (b : Bool): if b then f x else f x ~ f x
        claim nil (xs : List a): append xs [] ~ xs"
    ));
    let said: Vec<String> = development.omitted.iter().map(ToString::to_string).collect();
    assert!(development.omitted.iter().all(|it| matches!(it.why, Omission::Typed(_))));
    assert!(said[0].contains("`cases`") && !said[0].contains("`induction`"), "{said:?}");
    assert!(said[1].contains("`induction`") && said[1].ends_with("total calls as values"), "{said:?}");
    assert!(text_of(&development, "LambdaClaims.v").contains("`induction`"));
}
