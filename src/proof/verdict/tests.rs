use super::*;
use crate::proof::{Report, Task};
use crate::testing::{limits, reports};

fn unjudged(report: &Report) -> Sealed<Judgement> {
    Sealed::new(&report.claim, report.entries.clone())
}

#[test]
fn evidence_about_another_claim_or_calculus_is_rejected() {
    let text = r"claim eta: \x. f x ~ f  claim apart: f a !~ g a  claim other: I !~ \x. Omega
        calculus lazy  claim lazy_eta: \x. f x ~ f  claim lazy_apart: f a !~ g a";
    let all = reports(text, Task::Prove, limits(1000));
    for (from, evidence) in all.iter().enumerate() {
        for (to, report) in all.iter().enumerate() {
            let mut judged = unjudged(report);
            judged.judge(evidence.verdict.clone());
            assert_eq!(matches!(judged.verdict, Verdict::Unproved(_)), from != to, "{from} for {to}");
        }
    }

    let with_context_of = |report: &Report| {
        let separation = Some(report.counterexample().unwrap().separation.clone().unwrap());
        let proposed = Verdict::NotBisimilar(Arc::new(Counterexample {
            separation,
            ..all[1].counterexample().unwrap().clone()
        }));
        let mut judged = unjudged(&all[1]);
        judged.judge(proposed);
        judged.verdict.name()
    };
    assert_eq!([1, 2, 4].map(|index| with_context_of(&all[index])), ["not-bisimilar", "unknown", "unknown"]);
}

#[test]
fn a_pair_is_false_only_by_its_own_refutation() {
    let proof = "x ~ x  pair bad: g a ~ g b  pair fine: x ~ x";
    let text = format!("claim c: {proof}  claim d: x ~ x  pair bad: y ~ y  calculus lazy  claim e: {proof}");
    let all = reports(&text, Task::Check, limits(1000));
    let counterexample = &all[0].false_pairs()[0].counterexample;
    for (claim, name, upheld) in [(0, "bad", 1), (0, "fine", 0), (0, "none", 0), (1, "bad", 0), (2, "bad", 0)]
    {
        let proposed = vec![Accusation { name: Name::new(name), counterexample: counterexample.clone() }];
        let mut judged = unjudged(&all[claim]);
        judged.judge_glanced(proposed.clone());
        assert_eq!(judged.false_pairs().len(), upheld, "{name} of {claim}");
        judged.judge_sought(proposed);
        assert_eq!(judged.false_pairs().len(), upheld, "{name} of {claim}");
    }
}

#[test]
fn a_link_is_false_only_by_its_own_refutation() {
    let text = "claim c: g a ~ g b ~ I (g b)  claim d: g a ~ g b  calculus lazy  claim e: g a ~ g b ~ g b";
    let all = reports(text, Task::Check, limits(1000));
    let counterexample = &*all[0].false_links()[0].counterexample;
    let [first, second] = [1, 2].map(Label::Link);
    for (claim, link, upheld) in
        [(0, first, true), (0, second, false), (1, Label::Goal, false), (2, first, false)]
    {
        let mut judged = unjudged(&all[claim]);
        judged.judge_links([(link, counterexample.clone())].into_iter().collect());
        assert_eq!(judged.false_links().len(), usize::from(upheld), "{link} of {claim}");
        assert_eq!(judged.verdict.name(), if upheld { "mismatch" } else { "unknown" });
    }
}

#[test]
fn in_ml_a_theorem_or_a_context_counts_only_for_its_own_goal() {
    let text = r"calculus ml
        claim same: \x. x + 0 ~ \x. 0 + x  claim other: \x. x + 1 ~ \x. 1 + x
        claim apart: \x. x + 0 !~ \x. x + 1  claim wider: \x. x + 0 !~ \x. x + 2";
    let all = reports(text, Task::Prove, limits(1000));
    for (from, evidence) in all.iter().enumerate() {
        for (to, report) in all.iter().enumerate() {
            let mut judged = unjudged(report);
            judged.judge(evidence.verdict.clone());
            assert_eq!(matches!(judged.verdict, Verdict::Unproved(_)), from != to, "{from} for {to}");
        }
    }
}
