use crate::syntax::{Diagnostics, Typed, parse_file};
use crate::term::Name;
use crate::testing::{calculus, cases, file};

/// Types into `text` with `lambda` chosen, and checks that the new file can be read.
fn attempt(text: &str, typed: &str, in_view: Option<&str>) -> Result<Typed, Diagnostics> {
    let new = file(text).text_with_typed(calculus("lambda"), typed, in_view.map(Name::new))?;
    assert!(parse_file(&new.text).is_ok(), "{typed:?} gave {:?}", new.text);
    assert_eq!(
        file(text).read_typed(calculus("lambda"), typed, in_view.map(Name::new)).unwrap().0,
        new.summary
    );
    Ok(new)
}

#[test]
fn a_bare_claim_or_term_gets_a_heading_and_a_calculus() {
    for (typed, text, summary) in [
        ("x ~ x", "claim main: x ~ x\n", "a claim in lambda"),
        ("eta: f !~ g ", "claim eta: f !~ g\n", "a claim in lambda"),
        ("-- why\nI\nx -- so", "-- why\nterm main: I\nx -- so\n", "a term in lambda"),
        ("t: <x>", "calculus shift\nterm t: <x>\n", "a term in shift"),
        ("x ~ x\n  pair p: x ~ x", "claim main: x ~ x\n  pair p: x ~ x\n", "a claim and a pair in lambda"),
        ("x\nmain: y ~ y", "term main2: x\nclaim main: y ~ y\n", "a claim and a term in lambda"),
        ("calculus lazy\nI x", "calculus lazy\nterm main: I x\n", "a term in lazy"),
        (
            "a = I\nb(x, y) = x\nb(a, a)",
            "def a = I\ndef b(x, y) = x\nterm main: b(a, a)\n",
            "2 definitions and a term in lambda",
        ),
        ("let\na = I in a", "term main: let\na = I in a\n", "a term in lambda"),
        ("calculus lazy", "calculus lazy\n", "the calculus lazy"),
        (
            "def A = I\ndef B = shift\nA B",
            "calculus shift\ndef A = I\ndef B = shift\nterm main: A B\n",
            "2 definitions and a term in shift",
        ),
    ] {
        let new = attempt("", typed, None).unwrap();
        assert_eq!((new.text.as_str(), new.summary.as_str()), (text, summary));
    }
}

#[test]
fn a_definition_goes_on_while_it_is_unfinished_or_indented() {
    for typed in [
        "def A =\nI",
        "def A = \\x.\nx",
        "def A = \\x\ny. x",
        "def A = (I\nI)",
        "def A = let x = I\nin\nx",
        "def A = I\n  I",
    ] {
        assert_eq!(attempt("", typed, None).unwrap().summary, "a definition in lambda", "{typed}");
    }
}

#[test]
fn new_work_goes_at_the_end_under_a_free_name() {
    let text = "term main: x\r\ncalculus lazy\r\nclaim main2: x ~ x -- beside";
    let new = attempt(text, "def A = I\nA ~ I", Some("main")).unwrap();
    assert_eq!(new.text, format!("{text}\r\n\r\ncalculus lambda\r\ndef A = I\r\nclaim main3: A ~ I\r\n"));
    assert_eq!(new.last, Some(Name::new("main3")));
}

#[test]
fn definitions_go_before_what_is_in_view_and_leave_its_calculus() {
    let text = "calculus lazy\n-- about t\nterm t: x\n";
    let new = attempt(text, "def A = I -- a", Some("t")).unwrap();
    assert_eq!(new.text, "calculus lazy\ndef A = I -- a\n-- about t\nterm t: x\n");
    assert_eq!(new.last, None);
    let new = attempt("claim c: x ~ x", "def R = <I>", Some("c")).unwrap();
    assert_eq!(new.text, "calculus shift\ndef R = <I>\ncalculus lambda\nclaim c: x ~ x");
}

#[test]
fn pairs_and_derivations_join_the_claim_in_view() {
    let text = "claim c: x ~ x -- c\n\nclaim d: y ~ y\n";
    let new = attempt(text, "pair p: x ~ x\n  by value: refl", Some("c")).unwrap();
    assert_eq!(new.text, "claim c: x ~ x -- c\n  pair p: x ~ x\n    by value: refl\n\nclaim d: y ~ y\n");
    assert_eq!(new.summary, "a pair and a derivation for c");
}

#[test]
fn an_error_points_into_the_typed_text() {
    let text = "claim c: ?t ~ x using refl def In = I pair p: x ~ x by value: refl def After = I term t: x claim d: x ~ x";
    for (typed, marked, message) in [
        ("λx. M ~ x", "M", "`M` is not defined"),
        ("def A = I\nA (x", "(", "never closed"),
        ("d: x ~ x", "d", "already a claim"),
        ("t: x ~ x", "t", "already a term"),
        ("def A = In", "In", "not defined"),
        ("def A = I def B = After", "After", "not defined"),
        ("pair p: y ~ y", "p", "already has a pair"),
        ("pair q: ?t[x] ~ y", "?t[x]", "with 1 parameter"),
        ("pair q: <x> ~ y", "<", "has no reset"),
        ("by value: todo", "value", "already a `by value`"),
        ("using red", "using", "already has a `using`"),
        ("-- only this", "", "write a claim"),
    ] {
        let errors = attempt(text, typed, Some("c")).expect_err(typed);
        let first = errors.first().unwrap();
        assert!(first.message.contains(message), "{typed}: {}", first.message);
        assert_eq!(&typed[first.span.clone()], marked);
    }
    assert!(attempt(text, "pair q: x ~ x", Some("t")).is_err());
    assert!(attempt("claim c: x ~ x claim d: x ~ x", "using d", Some("c")).is_err());
}

#[test]
fn whatever_is_accepted_gives_a_file_that_can_be_read() {
    let text = "def A = I claim c: A ~ term pair p: x ~ x calculus shift term t: <term>";
    let pieces = [
        "\n",
        "\n",
        "\r",
        "x ",
        "term ",
        "A ",
        "def B = I",
        "n: ",
        " ~ x",
        "λy.",
        "<x>",
        "(",
        "pair q: x ~ x ",
        "by goal: p ",
        "using ",
        "calculus lazy ",
        "-- é",
        "claim ",
        "abort(x)",
    ];
    let mut accepted = 0;
    for seed in cases(1500) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let typed: String = (0..rng.usize(1..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match attempt(text, &typed, [None, Some("c"), Some("t")][rng.usize(..3)]) {
            Ok(_) => accepted += 1,
            Err(errors) => assert!(errors.render("typed", &typed).contains("error")),
        }
    }
    assert!(accepted > 100);
}
