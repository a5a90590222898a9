use super::{errors, read};
use crate::calculus::{self, CalculusRef, LAMBDA, ML};
use crate::syntax::{Scope, Setting, parse_chain};
use crate::term::{Features, Name};
use crate::testing::{file, term};

#[test]
fn its_words_are_names_in_the_other_calculi() {
    let file = file("claim c: x ~ ref not\n  island old\n  depth");
    let claim = file.claims().next().unwrap();
    assert_eq!(claim.goal().sides().right, term("lambda", "ref not island old depth"));
    assert!(claim.parts.is_empty());
}

#[test]
fn each_calculus_keeps_its_own_definitions() {
    let file = file(
        "import \"prelude\" def k = 1 term a: length [k]
         calculus ml def k = 2 term b: length [k]
         calculus lambda term c: length [k]",
    );
    let terms: Vec<_> = file.terms().map(|it| it.term.clone()).collect();
    assert_eq!(terms[0], terms[2]);
    assert!(terms[1].features().has(Features::ML) && !terms[2].features().has(Features::ML));
    assert!(errors(r"def f x = x calculus ml term t: f 1").contains("defined for the untyped calculi"));
    assert!(errors(r"calculus ml def f x = x calculus lambda term t: f").contains("defined for `ml`"));
    assert!(errors("data T = A calculus ml term t: A").contains("defined for the untyped calculi"));
}

#[test]
fn a_definition_keeps_its_type() {
    let scope = file("calculus ml import \"prelude\" data Box a = Box (Ref a)").scope;
    let type_of = |name| scope.type_of(Name::new(name)).unwrap().to_string();
    assert_eq!(type_of("length"), "List a -> Int");
    assert_eq!(type_of("Box"), "Ref a -> Box a");
}

#[test]
fn a_type_is_told_from_a_header() {
    let file =
        file("calculus ml claim a: (x : Int) ~ (f x : Int) claim b: (x : Int) when (x : Int) > 0: x ~ x");
    let claims: Vec<_> = file.claims().collect();
    assert_eq!(claims[0].goal().sides().left, read("(x : Int)"));
    assert!(claims[0].goal().header().is_none() && claims[1].goal().header().is_some());
    let typed = file.text_with_typed(ML, "f (x : Int) ~ x", None).unwrap();
    assert!(typed.text.ends_with("claim main: f (x : Int) ~ x\n"), "{}", typed.text);
}

#[test]
fn cells_make_a_typed_text_one_of_ml() {
    let infer = |text: &str, first: CalculusRef| {
        let calculi = [&[first], &calculus::ALL[..]].concat();
        let read = |setting: &Setting| parse_chain(text, setting.calculus, &setting.scope);
        let (setting, _) = Setting::infer(text, &calculi, &Scope::default(), read).ok()?;
        Some((setting.calculus.name(), setting.library_names()))
    };
    assert_eq!(infer("let c = ref 0 in c := 1 ~ ()", LAMBDA), Some(("ml", vec![])));
    assert_eq!(infer("!(ref 1) ~ length [1]", LAMBDA), Some(("ml", vec!["prelude"])));
    assert_eq!(infer("let c = ref (-1) in 0 ~ 0", LAMBDA), Some(("ml", vec![])));
    assert_eq!(infer("ref x ~ x", LAMBDA), Some(("lambda", vec![])));
    assert_eq!(infer(r"\x. x x ~ \x. x", ML), None);
    assert_eq!(infer("shift k. x ~ x", ML), Some(("shift", vec![])));
}
