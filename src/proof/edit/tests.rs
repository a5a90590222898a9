use super::*;
use crate::calculus::Technique;
use crate::proof::{Session, Task};
use crate::testing::{file, limits};

/// The text after the edit that `make` makes of the last claim.
fn edited(text: &str, make: impl FnOnce(&Session, &Report) -> Edit) -> String {
    let mut document = Document::new(file(text));
    let session = Session::new(document.file(), Task::Check, limits(5000));
    let edit = make(&session, session.report(session.claims().len() - 1));
    edit.apply(&mut document).unwrap();
    document.file().text()
}

/// A step of the first obligation of the last entry.
fn site(report: &Report, line: usize) -> Site {
    let entry = report.entries.last().unwrap();
    let edge = &entry.checked.edges()[0];
    Site::new(&report.claim, entry.owner, edge, line).unwrap().for_a_pair(edge)
}

fn adding(session: &Session, site: &Site) -> Edit {
    match session.search(0, &limits(5000), |search| Addition::at(site, search)).unwrap() {
        Addition::New(.., edit) | Addition::Citing(_, edit) => edit,
        Addition::Cited(derivation) => panic!("it is {derivation} already"),
    }
}

#[test]
fn an_obligation_is_evaluated_before_it_is_added() {
    let text = "claim c: I (f x) ~ I (\\y. g y)\n  by goal: todo";
    assert_eq!(
        edited(text, |session, report| adding(session, &site(report, 0))),
        "claim c: I (f x) ~ I (\\y. g y)\n  by goal: red[0, 1](p1)\n  pair p1: I (f x) ~ \\y. g y"
    );
}

#[test]
fn a_pair_takes_the_place_of_the_technique_that_broke_the_passive_rule() {
    let text = "claim c: f ~ g\n  pair p: f ~ g\n    by value: app(p, refl)";
    let added = edited(text, |session, report| adding(session, &site(report, 2)));
    assert!(added.ends_with("by value: p1\n  pair p1: f x ~ g x"), "{added}");
}

#[test]
fn a_renamed_pair_keeps_its_citations_and_a_removed_one_leaves_todo() {
    let (text, p) = ("claim c: f ~ g\n  by goal: p\n  pair p: f ~ g", Name::new("p"));
    let renamed = edited(text, |_, report| {
        TypedPair::read("q: f ~  g", &report.claim, Some(p)).ok().unwrap().replacing(&report.claim, p)
    });
    assert_eq!(renamed, "claim c: f ~ g\n  by goal: q\n  pair q: f ~  g");
    assert_eq!(
        edited(text, |_, report| Edit::removing_pair(&report.claim, p)),
        "claim c: f ~ g\n  by goal: todo"
    );
}

#[test]
fn a_new_using_line_keeps_the_lemmas() {
    let text = "calculus lazy\nclaim a: I x ~ x\nclaim b: I y ~ y\n  by goal: a";
    let without_red = edited(text, |_, report| {
        switches(report).iter().find(|switch| switch.technique == Technique::Red).unwrap().flipping()
    });
    let using = without_red.lines().find(|line| line.contains("using")).unwrap();
    assert!(using.ends_with(", a") && using.contains("refl") && !using.contains("red"), "{using}");
}

#[test]
fn an_edit_of_an_older_state_is_refused_and_a_shift_of_meaning_is_named() {
    let mut document = Document::new(file("def id = I\nclaim c: id ~ I\n  pair p: x ~ x"));
    let claim = document.file().claims().next().unwrap().clone();
    let redefined =
        Edit::rewriting(document.file(), "def id = Omega\nclaim c: id ~ I\n  pair p: x ~ x", "an edit")
            .unwrap();
    assert_eq!(redefined.apply(&mut document), Ok(vec![Name::new("c")]));
    assert!(Edit::removing_pair(&claim, Name::new("p")).apply(&mut document).is_err());
}

#[test]
fn a_line_of_ml_is_added_changed_and_removed() {
    let head = "calculus ml\nclaim c: let c = ref 0 in \\(). !c ~ \\(). 0";
    let text = format!("{head}\n  island c -- mine\n  invariant !c == 1\nclaim d: 1 ~ 1\n");
    let after = |edit: &dyn Fn(&File, &Claim) -> Result<Edit, String>| {
        let mut document = Document::new(file(&text));
        let edit = edit(document.file(), document.file().claims().next().unwrap())?;
        edit.apply(&mut document)?;
        Ok::<_, String>(document.file().text())
    };
    let added = after(&|file, claim| Edit::adding_line(file, claim, Some(0), "always true"));
    assert_eq!(added.unwrap(), text.replace("mine\n", "mine\n  always true\n"));
    let changed = after(&|file, claim| Edit::changing_line(file, claim, 1, "invariant !c==0"));
    assert_eq!(changed.unwrap(), text.replace("!c == 1", "!c==0"));
    let removed = after(&|file, claim| Edit::removing_line(file, claim, 0));
    assert_eq!(removed.unwrap(), format!("{head}\n  -- mine\nclaim d: 1 ~ 1\n"));
    for typed in ["", "invariant (", "pair p: 1 ~ 1", "invariant true claim e: 1 ~ 1"] {
        assert!(after(&|file, claim| Edit::adding_line(file, claim, None, typed)).is_err(), "{typed}");
    }
    assert!(after(&|file, claim| Edit::removing_line(file, claim, 2)).is_err());
}
