use super::*;
use crate::calculus::Label;
use crate::kernel::{Derivation, Owner};
use crate::term::Name;
use crate::testing::{file, limits, reports, verdict};
use std::sync::Arc;

fn patched(text: &str, edit: impl FnOnce(&mut Patch)) -> String {
    let (mut document, mut patch) = (Document::new(file(text)), Patch::default());
    edit(&mut patch);
    let claim = document.file().claims().next().unwrap().clone();
    document.patch(&claim, patch, "an edit").unwrap();
    let edited = document.file().text();
    assert_eq!(
        (document.undo().as_deref(), document.file().text().as_str(), document.is_modified()),
        (Some("an edit"), text, false)
    );
    file(&edited).text()
}

#[test]
fn an_edit_keeps_line_ends_and_comments() {
    let (p, q) = (Name::new("p"), Name::new("q"));
    let text = "claim c: x ~ x\r\n  pair p: x ~ x -- why\r\n    by value: -- how\r\n      refl\r\n-- the end";
    assert_eq!(
        patched(text, |patch| patch.add_pair(q, crate::testing::goal("lambda", "y ~ I"))),
        text.replace("refl", "refl\r\n  pair q: y ~ I")
    );
    assert_eq!(
        patched(text, |patch| patch.remove_pair(p)),
        "claim c: x ~ x\r\n  -- why\r\n    -- how\r\n-- the end"
    );
    assert_eq!(
        patched("claim c: x ~ x pair p: x ~ x", |patch| patch
            .justify((Owner::Goal, Label::Goal), Some(Derivation::cite(p)))),
        "claim c: x ~ x\n  by goal: p pair p: x ~ x"
    );
}

#[test]
fn the_worst_problem_is_the_verdict() {
    let claim = "claim c: x ~ y\n";
    let problems = ["pair m: I ~ Omega\n", "pair v: f ~ g  by value: app(v, refl)\n", "pair u: ?t ~ x\n", ""];
    for (skipped, expected) in ["mismatch", "violation", "unknown", "open"].into_iter().enumerate() {
        assert_eq!(verdict(&format!("{claim}{}", problems[skipped..].concat()), Task::Check), expected);
    }
}

#[test]
fn check_names_the_pair_that_mends_wadsworths_proof() {
    let report = &reports(crate::samples::ALL[0].text, Task::Check, limits(1000))[0];
    let mend = report.mend.as_ref().unwrap();
    let mended = Patch::from(mend).apply(&report.claim, None, "\n").unwrap();
    assert_eq!((report.verdict.name(), mend.pairs.len()), ("open", 1));
    assert_eq!(
        verdict(&file(crate::samples::ALL[0].text).with_claims([mended]).text(), Task::Check),
        "bisimilar"
    );
}

#[test]
fn every_sample_replays_but_for_those_that_are_wrong_on_purpose() {
    for sample in crate::samples::ALL {
        for report in reports(sample.text, Task::Replay, limits(100_000)) {
            let is_wrong =
                ["wadsworth", "circular", "disguised", "stalling"].contains(&report.claim.name.as_str());
            assert_eq!(report.holds(), !is_wrong, "{}: {}", sample.name, report.claim.name);
        }
    }
}

#[test]
fn an_edit_checks_again_only_what_it_touches_and_all_that_it_does() {
    let text = "claim l: I x ~ x  pair a: f x ~ f (I x)  pair b: g ~ g\nclaim uses: I y ~ y  by goal: l\nclaim apart: x ~ x";
    let mut document = Document::new(file(text));
    let before = Session::new(document.file(), Task::Check, limits(100));
    assert!((0..3).all(|claim| before.report(claim).holds()));

    let mut patch = Patch::default();
    patch.justify((Owner::Pair(Name::new("b")), Label::Value), Some(Derivation::todo()));
    document.patch(&before.claims()[0], patch, "breaking the lemma").unwrap();
    // The second session is never run, as when edits come fast.
    let skipped = Session::new(document.file(), Task::Check, limits(100)).after(&before);
    let after = Session::new(document.file(), Task::Check, limits(100)).after(&skipped);
    assert_eq!([0, 1, 2].map(|claim| after.report(claim).verdict.name()), ["open", "open", "bisimilar"]);
    assert!(Arc::ptr_eq(&before.report(0).entries[1], &after.report(0).entries[1]));
    assert!(Arc::ptr_eq(before.report(2), after.report(2)));
}

#[test]
fn the_graph_has_an_edge_to_each_thing_that_an_obligation_rests_on() {
    let text = r"claim l: I x ~ x  claim c: f (I a) ~ f a  by goal: app(p, l)  pair p: f ~ f  by value: app(p, todo)";
    let report = reports(text, Task::Check, limits(100)).pop().unwrap();
    let graph = report.graph();
    let edges = |from: u32| {
        graph
            .supports(from.into())
            .into_iter()
            .map(|(link, to)| (link.caption(), link.violation.is_some(), graph.0[to].name()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        edges(0),
        [("goal: app".into(), false, "p".into()), ("goal: app".into(), false, "lemma l".into())]
    );
    assert_eq!(
        edges(1),
        [("value: app".into(), true, "p".into()), ("value: app".into(), true, "todo".into())]
    );
}

#[test]
fn a_citation_that_does_not_fit_is_a_broken_link_with_its_difference() {
    let misfit = |goal: &str, cited: &str| {
        let text = format!("claim c: {goal}  by goal: red[0, 0](p)  pair p: {cited}");
        let report = reports(&text, Task::Replay, limits(100)).remove(0);
        let (link, target) = report.graph().supports(0.into())[0];
        assert_eq!((link.is_broken, link.line, target.index()), (true, 1, 1));
        let narrator = Narrator::new(&report, crate::syntax::Printer::of(&report.claim));
        narrator.problem(report.problems().next().unwrap())
    };
    let message = misfit(r"f a (\x. x b) ~ f b", r"g d ~ g c (\y. d d)");
    assert!(message.contains(r"f a (\x. {#x#} b) ~ f b:"), "{message}");
    assert!(message.contains(r"mirrored, is g c (\y. {#d#} d) ~ g d;"), "{message}");
    let message = misfit("f a ~ f a", "g b ~ g c");
    assert!(message.contains("f a ~ f {#a#}") && message.contains("which is g b ~ g {#c#}"), "{message}");
}

const FALSE_PAIR: &str = include_str!("../../tests/cases/false-pair.nfb");

fn false_names(report: &Report) -> Vec<&'static str> {
    report.false_pairs().iter().map(|pair| pair.name.as_str()).collect()
}

#[test]
fn the_first_report_has_the_false_pair_and_what_rests_on_what() {
    let report = &reports(FALSE_PAIR, Task::Check, limits(1000))[0];
    assert_eq!((report.verdict.name(), false_names(report)), ("open", vec!["p15"]));
    let p13 = Owner::Pair(Name::new("p13"));
    assert_eq!(
        [0, 11, 13, 15, 17].map(|entry| report.standing(entry)),
        [
            Standing::RestsOn(p13),
            Standing::RestsOn(p13),
            Standing::Faulty(Status::Open),
            Standing::False,
            Standing::Finished
        ]
    );
    report.seek_false_pairs(&limits(1000));
    assert_eq!(false_names(report), ["p15"]);
    assert!(report.false_pairs()[0].counterexample.separation.is_some());
}

#[test]
fn false_pairs_are_found_through_instances_and_through_closed_pairs() {
    let text = r"claim c: x ~ x
        pair above: f (\x. g a) ~ f (\x. g b)  pair below: g a ~ g b  pair fine: \x. f x ~ f
        pair law: (\x. I) ?t ~ I  pair clash: I ~ Omega";
    let report = &reports(text, Task::Check, limits(1000))[0];
    let interrupted = limits(1000);
    interrupted.stop();
    report.seek_false_pairs(&interrupted);
    assert_eq!(report.standing(1), Standing::RestsOn(Owner::Pair(Name::new("below"))));
    report.seek_false_pairs(&limits(1000));
    assert_eq!(false_names(report), ["law", "clash", "below", "above"]);
    assert_eq!([1, 3].map(|entry| report.standing(entry)), [Standing::False, Standing::Finished]);
}

#[test]
fn the_last_of_many_open_pairs_gets_its_turn() {
    let pairs: String = (0..2000).map(|n| format!("pair p{n}: \\x. f x ~ f\n")).collect();
    let report =
        &reports(&format!("claim c: x ~ x\n{pairs}pair bad: g a ~ g b"), Task::Replay, limits(1000))[0];
    assert!(report.false_pairs().is_empty(), "a glance is bounded");
    report.seek_false_pairs(&limits(1000));
    assert_eq!(false_names(report), ["bad"]);
}

#[test]
fn a_proof_does_without_false_pairs_and_keeps_them_as_comments() {
    let eta = r"claim c: \x. f x ~ f";
    let at = |name, label| Task::Repair(Some((Owner::Pair(Name::new(name)), label)));
    let usual = [Task::Prove, Task::Repair(None)];
    for (text, tasks, dropped, comment) in [
        (format!("{eta}\n  pair bad: g a ~ g b"), &usual[..], &["bad"][..], "\n  -- pair bad: g a ~ g b"),
        (
            format!("{eta} pair bad: g a ~ g b by context: refl pair ok: x ~ x"),
            &usual,
            &["bad"],
            "-- by context: refl\n",
        ),
        (
            format!("{eta}\r\n  by goal: p1\r\n  pair p1: g a -- one\r\n    ~ g b -- two\r\n"),
            &usual,
            &["p1"],
            "-- pair p1: g a -- one\r\n  --   ~ g b -- two\r\n",
        ),
        (
            format!("{eta}\n  pair bad: g a ~ g b\n    by context: q\n  pair q: ?t ~ ?t"),
            &usual,
            &["bad", "q"],
            "-- pair q",
        ),
        (
            format!("{eta}\n  pair ok: x ~ x\n    by outer: bad\n  pair bad: I ~ Omega"),
            &usual,
            &["bad"],
            "-- pair bad",
        ),
        (
            FALSE_PAIR.into(),
            &[Task::Prove, Task::Repair(None), at("p13", Label::Argument), at("p15", Label::Argument)],
            &["p15"],
            "-- by argument: red[1, 1](p10)",
        ),
    ] {
        for task in tasks {
            let found = reports(&text, *task, limits(1000));
            assert!(found[0].holds(), "{text}");
            assert_eq!(found[0].dropped().iter().map(|name| name.as_str()).collect::<Vec<_>>(), dropped);
            let written = completed(&file(&text), found.iter()).unwrap().text();
            assert!(written.contains(comment), "{written}");
            let replayed = &reports(&written, Task::Replay, limits(1000))[0];
            assert!(replayed.holds(), "{written}");
            assert_eq!(
                replayed.pairs().len() + dropped.len(),
                found[0].claim.pairs().count() + found[0].added()
            );
        }
    }
}

#[test]
fn nothing_is_dropped_from_a_claim_that_is_not_proved() {
    let report =
        &reports("claim c: g a ~ g b  by goal: bad  pair bad: g a ~ g b", Task::Prove, limits(1000))[0];
    assert_eq!((report.verdict.name(), false_names(report)), ("not-bisimilar", vec!["bad"]));
    assert!(report.dropped().is_empty() && report.pairs().len() == 1);
}
