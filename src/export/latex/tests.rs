use super::*;
use crate::moves::Pace;
use crate::proof::Task;
use crate::run::Run;
use crate::syntax::parse_file;
use crate::testing::{budget, limits, reports};

fn set(text: &str) -> String {
    super::reports(Exporter::new(Format::Latex), &reports(text, Task::Prove, limits(1000)), &limits(1000))
}

fn body(document: &str) -> &str {
    document.split_once(r"\begin{document}").unwrap().1
}

#[test]
fn letters_are_themselves() {
    assert_eq!(text::text("ß ő — í"), r"{\ss} \H{o} {\textemdash} \'{\i}");
    assert_eq!(text::text("o\u{30b}"), text::text("ő"));
    assert!(text::text("漢").contains("[U+6F22]"));
}

#[test]
fn numbers_are_subscripts_and_no_two_names_look_alike() {
    assert_eq!(["x12", "k1'", "theta"].map(tokens::name), ["x_{12}", "k'_{1}", r"{\theta}"]);
    assert_ne!(tokens::name("x'1"), tokens::name("x1'"));
    assert_ne!(tokens::name("x_1"), tokens::name("x1"));
}

#[test]
fn a_proof_has_its_relation_its_reductions_and_its_trees() {
    let document = set(include_str!("../../../samples/wadsworth.nfb"));
    let parts = [
        r"\nfbrelation\nfbdefeq\{",
        r"\nfbreduces{5}",
        r"{value}{passive}",
        r"{context}{active}",
        r"\nfbrule{",
    ];
    for part in parts {
        assert!(body(&document).contains(part), "{part} in {document}");
    }
}

#[test]
fn only_a_proved_relation_is_called_a_bisimulation() {
    let reports = reports(include_str!("../../../samples/wadsworth.nfb"), Task::Replay, limits(1000));
    let document = super::reports(Exporter::new(Format::Latex), &reports, &limits(1000));
    assert!(
        document.contains("is not finished") && document.contains(r"\emph{not} established"),
        "{document}"
    );
    assert!(!document.contains("The following relation is a bisimulation"));
}

#[test]
fn a_long_formula_is_broken_into_rows_that_fit() {
    let rows = Formula::plain(&"function argument ".repeat(40)).rows(30.0);
    assert!(rows.len() > 5 && rows.iter().all(|row| row.width <= 30.0), "{rows:?}");
}

#[test]
fn a_trace_marks_the_redex_and_what_is_captured() {
    let file = parse_file("calculus shift\nterm t: <f (shift (\\k. k x))>").unwrap();
    let trace = Run::of(file.terms().next().unwrap()).trace(Pace::Moves, &budget());
    let document = traces(Exporter::new(Format::Latex), &[(None, trace)]);
    assert!(document.contains(r"\nfbcaptured{f") && document.contains(r"\nfbredex{(\nfbshift"), "{document}");
}

#[test]
fn the_alphabets_that_the_manual_names_have_no_gaps() {
    let alphabets = ['À'..='ſ', 'Ḁ'..='ẙ', 'Ạ'..='ỹ', 'Ά'..='ώ', 'ἀ'..='ῼ', 'Ѐ'..='џ'];
    let letters = alphabets.into_iter().flatten().chain("ơƯșțǆəϑϕϖϱϰґҐқңөұәғһ".chars());
    let is_missing = |c: &char| c.is_alphabetic() && text::text(&c.to_string()).contains("[U+");
    assert_eq!(letters.filter(is_missing).collect::<String>(), "");
}

#[test]
fn a_running_call_stays_folded() {
    let document = set(r#"import "prelude"
        calculus handlers
        def run m s = (handle m () with { get u k -> \s. k s s | return r -> \s. (r, s) }) s
        claim c: run (\u. f (); do get (); do get ()) s ~ run (\u. f (); do get ()) s"#);
    // A context is written out, since a name could hide a binder around its hole.
    let has_handler = |line: &&str| line.contains(r"\nfbkeyword{handle}") && !line.contains(r"\nfbhole");
    assert_eq!(body(&document).lines().filter(has_handler).count(), 2, "{document}");
    assert!(body(&document).matches(r"\nfbname{run}'").count() > 5, "{document}");
}
