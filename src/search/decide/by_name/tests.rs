//! `beta` and `unknowns` in the search, and seeded properties of the two rules.

use crate::calculus::{Goal, Technique};
use crate::kernel::{Witness, contracted, premises};
use crate::proof::Task;
use crate::search::tests::{assert_true_of_instances, is_proved, is_refutable, prove, written};
use crate::term::{Kind, Name, Pair, Position, Term};
use crate::testing::{Random, budget, cases, limits, reports, verdict};

const STREAMS: &str = include_str!("../../../../tests/cases/streams.nfb");
const LISTS: &str = include_str!("../../../../tests/cases/endless-lists.nfb");

fn by_name(count: u64) -> impl Iterator<Item = Random> {
    cases(count)
        .flat_map(|seed| ["lazy", "head"].map(|name| Random::new(crate::testing::calculus(name), seed)))
}

#[test]
fn equations_of_streams_get_small_relations_that_replay() {
    for text in [STREAMS, LISTS] {
        let text = text.to_owned()
            + &text[text.find("\nclaim").unwrap()..].replace("\nclaim ", "\ncalculus head claim h_");
        let found = reports(&text, Task::Prove, limits(5000));
        for report in &found {
            assert!(is_proved(report) && report.entries.len() <= 4, "{}", report.claim.name);
        }
        let proof = crate::proof::completed(&crate::testing::file(&text), found.iter()).unwrap().text();
        assert!(reports(&proof, Task::Replay, limits(5000)).iter().all(|report| is_proved(report)));
    }
}

#[test]
fn check_finds_what_is_left_out() {
    let sample = crate::samples::named("streams").unwrap().text;
    let definitions = &sample[..sample.find("\ncalculus").unwrap()];
    let fusion = r"Map f (Map g s) ~ Map (\x. f (g x)) s";
    for proof in [
        format!("{fusion} pair p: {fusion}"),
        format!(
            "{fusion} pair p: {fusion} by step: red(lam(app(app(refl, beta(refl)), beta(subst(p, refl)))))"
        ),
        r"\x. ?t[I x] ~ \x. ?t[x] by goal: beta(refl)".into(),
        r"Theta (\x. ?f[?f[x]]) ~ Theta (\x. ?f[x]) pair p: Theta (\x. f (f x)) ~ Theta (\x. f x)".into(),
    ] {
        let text = format!("{definitions}\ncalculus lazy claim c: {proof}");
        assert_eq!(verdict(&text, Task::Check), "bisimilar", "{proof}");
    }
}

#[test]
fn beta_turns_no_false_pair_into_a_true_one() {
    let mut tried = 0;
    for mut random in by_name(150) {
        let (goal, calculus) = (random.near_pair(14), random.calculus);
        let redexes = goal.map(|side| {
            let all = (0..side.size()).map(Position).filter(|at| contracted(side, *at).is_ok());
            Vec::from_iter(random.rng.choice(all.collect::<Vec<_>>()))
        });
        if redexes.either(|side| !side.is_empty()) && is_refutable(calculus, &goal) {
            let premise = premises(
                calculus,
                Technique::Beta,
                Some(&Witness::Redexes(redexes)),
                &Goal::new(goal.clone()),
                &budget(),
            );
            assert!(is_refutable(calculus, premise.unwrap()[0].sides()), "{}", random.claim(&goal));
            tried += 1;
        }
    }
    assert!(tried > 20, "{tried}");
}

/// `term` with `?f[s]` for each call of a free variable.
fn with_unknowns(term: &Term) -> Term {
    let term = term.map_children(|_, child| with_unknowns(child));
    match term.children() {
        [function, s] if function.is_var() => Term::new(Kind::Unknown(Name::new("f"), [s.clone()].into())),
        _ => term,
    }
}

#[test]
fn no_instance_of_a_law_that_is_proved_with_variables_is_refuted() {
    let mut proved = 0;
    for mut random in by_name(60) {
        for terms in [random.near_pair(12), random.equal_pair(12)] {
            let law: Pair = terms.map(with_unknowns);
            let text = format!("{} by goal: unknowns(todo)\n", random.claim(&law));
            let Some(report) = law.has_unknowns().then(|| prove(&text)).filter(|it| is_proved(it)) else {
                continue;
            };
            assert_eq!(verdict(&written(&text, &report), Task::Replay), "bisimilar", "{text}");
            assert_true_of_instances(&report, 6);
            proved += 1;
        }
    }
    assert!(proved > 10, "{proved}");
}
