//! Seeded properties of the search and the kernel together, in every calculus.

mod handlers;
mod hunt;
mod recursion;
mod state;

use crate::calculus::{self, CalculusRef, Ending, Goal, Outcome};
use crate::kernel::{By, Derivation, Witness};
use crate::limits::Limits;
use crate::proof::{Patch, Report, Task, Verdict, completed};
use crate::run::Run;
use crate::search::refute::{Progress, Refuter};
use crate::syntax::{Expectation, Scope};
use crate::term::{Instance, Name, Pair, Term};
use crate::testing::{Random, budget, cases, file, limits, reports, show_pair, verdict};
use std::sync::Arc;
use std::time::Duration;

/// The timeout only turns a rare hard case into `unknown`, which no property relies on.
pub(super) fn prove(text: &str) -> Arc<Report> {
    reports(text, Task::Prove, Limits { timeout: Some(Duration::from_secs(2)), ..limits(2000) })
        .pop()
        .unwrap()
}

pub(super) fn is_proved(report: &Report) -> bool {
    matches!(report.verdict, Verdict::Bisimilar(_))
}

pub(super) fn is_refutable(calculus: CalculusRef, pair: &Pair) -> bool {
    matches!(
        Refuter::new(calculus, &Goal::new(pair.clone())).explore(8000, 500, &budget()),
        Progress::Found(_)
    )
}

/// The text of the claim with what was found written under it.
pub(super) fn written(text: &str, report: &Arc<Report>) -> String {
    completed(&file(text), [report].into_iter()).unwrap().text()
}

/// How the two terms end in one random closing context, where both ends are certain.
fn ends_in_a_context(random: &mut Random, terms: &Pair) -> Option<Pair<Outcome>> {
    let (free, mut closing) = (std::mem::take(&mut random.free), Instance::default());
    for name in free {
        let diverging = Term::lam(Name::new("u"), Term::omega());
        closing.variables.insert(
            Name::new(name),
            if random.rng.u8(..4) == 0 { diverging } else { random.closing_value(6) },
        );
    }
    let (inner, outer) = (random.handling_context(3), random.context(2));
    let resets = random.calculus.has_resets() && random.rng.bool();
    random.free = free;
    let end = |term: &Term| {
        let middle = inner.plug(closing.apply(term));
        let ending = random
            .calculus
            .evaluate(outer.plug(if resets { Term::reset(middle) } else { middle }), 500, &budget())
            .ending;
        (!matches!(ending, Ending::Stopped(_))).then(|| ending.outcome())
    };
    terms.map(end).transpose()
}

#[test]
fn a_proved_pair_replays_is_never_refuted_and_ends_alike_in_contexts() {
    let (mut proved, mut refuted) = (0, 0);
    for mut random in Random::each(40) {
        for terms in [random.near_pair(12), random.equal_pair(10)] {
            let (text, calculus) = (random.claim(&terms), random.calculus);
            let report = prove(&text);
            refuted += usize::from(report.counterexample().is_some());
            if is_proved(&report) {
                proved += 1;
                assert_eq!(verdict(&written(&text, &report), Task::Replay), "bisimilar", "{text}");
                assert!(
                    report.entries.iter().all(|entry| !is_refutable(calculus, entry.checked.goal().sides())),
                    "{text}"
                );
                assert!(
                    (0..8)
                        .filter_map(|_| ends_in_a_context(&mut random, &terms))
                        .all(|ends| ends.left == ends.right),
                    "{text}"
                );
            }
        }
    }
    assert!(proved > 200 && refuted > 100, "{proved} proved, {refuted} refuted");
}

#[test]
fn a_pair_made_by_sound_rewrites_is_never_refuted() {
    let (mut all, mut proved) = (0, 0);
    for mut random in Random::each(40) {
        let terms = random.equal_pair(16);
        let report = prove(&random.claim(&terms));
        assert!(report.counterexample().is_none(), "{}", random.claim(&terms));
        (all, proved) = (all + 1, proved + usize::from(is_proved(&report)));
    }
    assert!(proved * 10 > all * 9, "{proved} of {all}");
}

/// `check` tries every technique on a false pair that may cite itself, which is where an unsound rule would show.
#[test]
fn no_relation_proves_a_false_claim() {
    let mut tried = 0;
    for mut random in Random::each(12) {
        let terms = random.near_pair(8);
        let (text, calculus) = (random.claim(&terms), random.calculus);
        if let Some(found) = prove(&text).counterexample() {
            let stages = found.refutation.stages();
            let pairs = stages[..stages.len() - 1]
                .iter()
                .map(|stage| show_pair(calculus, &stage.pair.map(|side| side.term())));
            let relation: String =
                pairs.enumerate().map(|(n, pair)| format!("pair p{n}: {pair}\n")).collect();
            assert_ne!(verdict(&format!("{text}{relation}"), Task::Check), "bisimilar", "{text}{relation}");
            tried += 1;
        }
    }
    assert!(tried > 30);
}

#[test]
fn a_proof_moved_to_a_false_claim_or_given_a_false_pair_is_rejected() {
    let mut tried = 0;
    for mut random in Random::each(25) {
        let (truth, falsehood) = (random.equal_pair(10), random.near_pair(10));
        let (text, false_text) = (random.claim(&truth), random.claim(&falsehood));
        let (report, refuted) = (prove(&text), prove(&false_text));
        if !is_proved(&report) || refuted.counterexample().is_none() {
            continue;
        }
        let proof = written(&text, &report);
        assert_ne!(
            verdict(&proof.replacen(text.trim_end(), &false_text, 1), Task::Replay),
            "bisimilar",
            "{proof}"
        );
        let claim = file(&proof).claims().next().unwrap().clone();
        for (name, _) in claim.pairs() {
            let mut patch = Patch::default();
            patch.change_pair(name, name, refuted.claim.goal().clone());
            let damaged = file(&proof).with_claims([patch.apply(&claim, None, "\n").unwrap()]).text();
            assert_ne!(verdict(&damaged, Task::Replay), "bisimilar", "{damaged}");
        }
        tried += 1;
    }
    assert!(tried > 50);
}

#[test]
fn a_witness_that_no_longer_fits_is_rejected() {
    let mut tried = 0;
    for mut random in Random::each(20) {
        let terms = random.equal_pair(10);
        let text = random.claim(&terms);
        let proof = file(&written(&text, &prove(&text)));
        let claim = proof.claims().next().unwrap();
        for (key, derivation) in claim.derivations() {
            let By::Technique(technique, Some(witness)) = derivation.by() else { continue };
            // Past the end of the run or of the term; on a loop, any count might still fit.
            let numbers = witness.numbers().map(|side| side.iter().map(|n| n + 10_000).collect());
            let damaged = Derivation::new(
                By::Technique(*technique, Witness::read(*technique, &[], &numbers).ok()),
                derivation.premises().to_vec(),
            );
            let mut patch = Patch::default();
            patch.justify(key, Some(damaged));
            let text = proof.with_claims([patch.apply(claim, None, "\n").unwrap()]).text();
            assert!(!is_proved(&reports(&text, Task::Replay, limits(5000))[0]), "{text}");
            tried += 1;
        }
    }
    assert!(tried > 50);
}

pub(super) fn assert_true_of_instances(report: &Report, seeds: u64) {
    let claim = &report.claim;
    for seed in cases(seeds) {
        let instance = Random::new(claim.calculus, seed).instance(claim.goal().sides());
        let pair = claim.goal().sides().map(|side| instance.apply(side));
        assert!(!is_refutable(claim.calculus, &pair), "{}: {}", claim.name, show_pair(claim.calculus, &pair));
    }
}

const LAWS: &str = include_str!("../../tests/cases/laws.nfb");

#[test]
fn no_instance_of_a_proved_law_is_refuted() {
    for text in
        crate::samples::ALL.iter().map(|sample| sample.text).chain([LAWS]).filter(|text| text.contains("?t"))
    {
        let reports = reports(text, Task::Prove, limits(2000));
        let laws = reports.iter().filter(|report| is_proved(report) && report.claim.goal().has_unknowns());
        laws.for_each(|report| assert_true_of_instances(report, 25));
    }
}

/// A side condition is a variable that must be a value, a parameter that an unknown lacks, or the calculus.
#[test]
fn a_law_with_a_side_condition_dropped_is_refuted_or_still_true() {
    let mut verdicts = Vec::new();
    for claim in file(LAWS).claims().filter(|claim| claim.expectation() == Expectation::Bisimilar) {
        let (law, name) =
            (claim.text.body.split_once(':').unwrap().1.to_owned() + " ", claim.calculus.name());
        let mut variants = vec![
            (name, law.replace(" v ", " ?v ")),
            ("lazy", law.clone()),
            ("head", law.clone()),
            ("shift", law.clone()),
        ];
        for (unknown, binder) in [("?t ", "x"), ("?t ", "k"), ("?s ", "x"), ("?s ", "k")] {
            let with_parameter = format!("{}[{binder}]", unknown.trim());
            variants.push((
                name,
                law.replace(unknown, &(with_parameter.clone() + " "))
                    .replace(&unknown.replace(' ', ")"), &(with_parameter + ")")),
            ));
        }
        let changed = variants.into_iter().filter(|variant| *variant != (name, law.clone()));
        for text in changed
            .map(|(name, law)| format!("calculus {name} claim c: {law}"))
            .filter(|text| crate::syntax::parse_file(text).is_ok())
        {
            let report = prove(&text);
            if report.counterexample().is_none() {
                assert_true_of_instances(&report, 15);
            }
            verdicts.push(report.verdict.name());
        }
    }
    assert!(
        ["bisimilar", "not-bisimilar"]
            .iter()
            .all(|name| verdicts.iter().filter(|it| *it == name).count() > 5),
        "{verdicts:?}"
    );
}

#[test]
fn in_head_a_term_is_proved_bisimilar_to_its_normal_form() {
    let (calculus, mut tried) = (calculus::HEAD, 0);
    for seed in cases(60) {
        let mut random = Random::new(calculus, seed);
        let term = random.term(if seed % 20 == 0 { 2000 } else { 60 });
        let end = Run { calculus, scope: Scope::default(), term: term.clone(), normalize: true }
            .evaluate(&limits(5000).start())
            .evaluation;
        if end.ending.normal_form().is_some() && end.last.size() < 10_000 {
            let text = random.claim(&Pair::new(term, end.last.term()));
            assert_eq!(verdict(&text, Task::Prove), "bisimilar", "{text}");
            tried += 1;
        }
    }
    assert!(tried > 40);
}

/// With `--nocapture` this prints the shares that `docs/search.md` gives.
#[test]
fn most_refutations_get_a_separating_context() {
    for calculus in calculus::ALL {
        let (mut refuted, mut separated) = (0, 0);
        for seed in cases(40) {
            let mut random = Random::new(calculus, seed);
            let terms = random.near_pair(6 + seed as usize % 20);
            if let Some(found) = prove(&random.claim(&terms)).counterexample() {
                (refuted, separated) = (refuted + 1, separated + usize::from(found.separation.is_some()));
            }
        }
        println!("{}: {separated} of {refuted}, {}%", calculus.name(), separated * 100 / refuted);
        assert!(separated * 10 >= refuted * 7, "{}", calculus.name());
    }
}

#[test]
fn an_endless_branch_hides_no_refutation() {
    let grows = r"(\w x. f (\u. w w (\y. x)))";
    let text =
        format!(r"claim c: g (\u. {grows} {grows} a) (\a b c. a) ~ g (\u. I {grows} {grows} a) (\a b c. b)");
    assert_eq!(verdict(&text, Task::Prove), "not-bisimilar");
}

#[test]
fn the_search_keeps_to_using_and_to_what_is_written() {
    let text = "claim c: \\x. f (I x) ~ f\n  using refl, red\n  by goal: mine\n  pair mine: \\x. f (I x) ~ f\n    by value: red[1, 0](todo)\n";
    let proof = written(text, &prove(text));
    assert_eq!(proof, text.replace("todo", "red[1, 0](refl)"));
}

#[test]
fn running_out_of_fuel_is_unknown() {
    for sign in ["~", "!~"] {
        let report = &reports(&format!("claim c: 20 2 I I {sign} Omega"), Task::Prove, limits(30))[0];
        assert_eq!(
            (report.verdict.name(), report.limit().map(|limit| limit.name())),
            ("unknown", Some("fuel"))
        );
    }
}

#[test]
fn by_name_an_unknown_is_as_good_as_a_variable() {
    for law in [
        r"head claim c: \x y. ?t x y ~ ?t",
        r"head claim c: \x. ?E{y} x ~ ?E{y}",
        r"lazy claim c: Y (\x. ?f (?g x)) ~ ?f (Y (\x. ?g (?f x)))",
    ] {
        let text = format!(r"def Y = \f. (\x. f (x x)) (\x. f (x x)) calculus {law}");
        assert_eq!(verdict(&text, Task::Prove), "bisimilar", "{law}");
    }
}

#[test]
fn check_finds_the_witness_of_substc_wherever_the_contexts_stand() {
    for proof in [
        "abort(I ?t) ~ abort(?t)  by goal: substc(refl, red(result))",
        "c[I abort(d[x])] ~ d[x]  by goal: substc(p, refl)  pair p: c[abort(d[x])] ~ d[x]",
        r"c[I (f (\y. abort(c[I y])) (\y. abort(c[y])))] ~ c[f (\y. abort(c[y])) (\y. abort(c[y]))]  by goal: substc(refl, red(refl))",
    ] {
        assert_eq!(
            verdict(&format!("calculus callcc claim c: {proof}"), Task::Check),
            "bisimilar",
            "{proof}"
        );
    }
}

#[test]
fn an_argument_that_keeps_growing_is_generalised() {
    let text =
        r"def Z = \f. (\x. f (\y. x x y)) (\x. f (\y. x x y)) claim c: Z (\r a x. r (\u. a)) I ~ Z (\r x. r)";
    assert_eq!(verdict(text, Task::Prove), "bisimilar");
}

#[test]
fn a_call_is_preferred_to_its_unfolded_body() {
    let text = "calculus lazy\ndef Theta = (\\x y. y (x x y)) (\\x y. y (x x y))\n\
                claim c: Theta (\\z. f z z) ~ Theta (\\x. Theta (\\y. f x y))\n";
    let proof = written(text, &prove(text));
    assert!(proof.contains("pair p1: Theta (\\z. f z z) ~ Theta ("), "{proof}");
    assert_eq!(verdict(&proof, Task::Check), "bisimilar");
}

#[test]
fn one_step_reaches_the_branch_that_differs() {
    let text = "import \"prelude\"\n\
                def rec until done step x = if done x then x else until done step (step x)\n\
                def rec twice done step x =\n  \
                  if done x then x else let y = step x in if done y then y else twice done step (step y)\n\
                claim c: until ~ twice\n";
    let proof = written(text, &prove(text));
    assert!(proof.contains("by goal: subst[0, 0](refl, p1)"), "{proof}");
    assert!(proof.contains("subst[3, 3](refl, red[") && !proof.contains("ectx[1, 1]"), "{proof}");
    assert_eq!(verdict(&proof, Task::Check), "bisimilar");
}
