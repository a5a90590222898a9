//! The checker in Gallina and the kernel give the same answers, on proofs that are whole and on damaged ones.

use super::damage::{DAMAGES, Damage, Draft};
use super::{CASES, Coq, SAMPLES, on_random_claims, sessions_in};
use crate::calculus::CalculusRef;
use crate::export::coq::terms::Script;
use crate::export::coq::{library, proof};
use crate::limits::Budget;
use crate::proof::{Session, Task, Verdict};
use crate::syntax::Claim;
use crate::term::Name;
use crate::testing::{Random, calculus, cases, limits, show_pair};
use std::sync::LazyLock;

/// Here the traps are as they are written, and no search has mended them.
static WRITTEN: LazyLock<Vec<Session>> = LazyLock::new(|| sessions_in("tests/cases", Task::Replay));

/// A larger proof is slow to check many times.
const MOST_PAIRS: usize = 12;

/// A question for Coq, with the kernel's answer.
struct Question {
    about: String,
    holds: bool,
}

struct Examination {
    script: Script,
    questions: Vec<Question>,
    budget: Budget,
}

impl Examination {
    fn ask(&mut self, draft: &Draft, damage: Option<Damage>) {
        let Some((entries, holds)) = draft.checked(&self.budget) else { return };
        let mut cited: Vec<Name> = draft.derivations.iter().flat_map(|(.., it)| it.names()).collect();
        cited.sort();
        cited.dedup();
        let reports = cited.into_iter().filter_map(|name| draft.session.lemma(draft.index, name));
        let reports: Vec<_> = reports.map(|(session, index)| session.report(index)).collect();
        let lemmas: Vec<&Claim> = reports.iter().map(|report| &*report.claim).collect();

        let mut write = |claim, entries, lemmas| {
            proof::write(&mut self.script, claim, entries, lemmas, &self.budget).unwrap()
        };
        let claimed =
            reports.iter().map(|it| format!("claimed ({})", write(&it.claim, &it.entries[..1], &[])));
        let claimed = claimed.collect::<Vec<_>>().join("; ");
        let proof = write(draft.claim(), &entries, &lemmas);
        self.script.text += &format!("Eval vm_compute in check calculus [{claimed}] ({proof}).\n");

        let claim = draft.claim();
        let pairs = draft
            .pairs
            .iter()
            .map(|(name, pair)| format!("  {name}: {}\n", show_pair(claim.calculus, pair.sides())));
        let derivations =
            draft.derivations.iter().map(|(owner, owed, it)| format!("  {owner} {}: {it}\n", owed.label));
        let about =
            format!("{damage:?} in {}\n{}", claim.text.body, pairs.chain(derivations).collect::<String>());
        self.questions.push(Question { about, holds });
    }
}

fn seeded(calculus: CalculusRef) -> Vec<Session> {
    let session = |seed| {
        let mut random = Random::new(calculus, seed);
        let terms = random.equal_pair(4 + seed as usize % 12);
        // With few techniques, a proof needs pairs.
        let using = if seed % 2 == 0 { "using refl, red, diverge" } else { "" };
        on_random_claims(&(random.claim(&terms) + using))
    };
    cases(24).map(session).collect()
}

fn drafts<'a>(sessions: &'a [Session], calculus: CalculusRef) -> impl Iterator<Item = Draft<'a>> {
    let all =
        sessions.iter().flat_map(|session| (0..session.claims().len()).map(move |index| (session, index)));
    all.filter(move |(session, index)| session.claims()[*index].calculus == calculus)
        .filter(|(session, index)| crate::export::coq::unproved::Unproved::of(session, *index).is_none())
        .map(|(session, index)| Draft::of(session, index))
}

fn agree_in(name: &str) {
    let Some(coq) = Coq::find() else { return };
    let calculus = calculus(name);
    let mut script = Script::default();
    script.text = format!("From Diacritic.{} Require Import Verdicts.\n", library::folder_for(calculus));
    let mut examination = Examination { script, questions: Vec::new(), budget: limits(2_000).start() };
    for draft in drafts(&WRITTEN, calculus).filter(|draft| draft.claim().derivations().next().is_some()) {
        examination.ask(&draft, None);
    }

    let seeded = seeded(calculus);
    let mut whole: Vec<Draft> =
        [&seeded, &*SAMPLES, &*CASES].into_iter().flat_map(|it| drafts(it, calculus)).collect();
    whole.retain(|draft| matches!(draft.session.report(draft.index).verdict, Verdict::Bisimilar(_)));
    whole.retain(|draft| draft.pairs.len() <= MOST_PAIRS);
    for draft in &whole {
        examination.ask(draft, None);
    }
    let mut random = Random::new(calculus, 0);
    // A detour is the one damage that often leaves a proof, and it reaches the rare techniques.
    for damage in cases(10).flat_map(|_| DAMAGES.into_iter().chain([Damage::Detour; 4])) {
        let damaged = (0..1000)
            .find_map(|_| random.rng.choice(&whole)?.damaged(damage, &mut random, &examination.budget));
        examination.ask(&damaged.unwrap(), Some(damage));
    }

    let Examination { script, questions, .. } = examination;
    let printed = coq.compile(&[("Agreement.v".into(), script.text)]);
    let answers: Vec<&str> = printed.lines().filter_map(|line| line.trim().strip_prefix("= ")).collect();
    assert_eq!(answers.len(), questions.len());
    let differing =
        questions.iter().zip(answers).filter(|(question, answer)| question.holds.to_string() != *answer);
    let differing: Vec<String> =
        differing.map(|(it, answer)| format!("only Coq says {answer}: {}", it.about)).collect();
    assert!(differing.is_empty(), "{}", differing.join("\n"));
    let accepted = questions.iter().filter(|question| question.holds).count();
    println!("{name}: {accepted} accepted, {} rejected", questions.len() - accepted);
    assert!(accepted >= 40 && questions.len() - accepted >= 40);
}

#[test]
fn in_lambda() {
    agree_in("lambda");
}

#[test]
fn in_shift() {
    agree_in("shift");
}

#[test]
fn in_callcc() {
    agree_in("callcc");
}

#[test]
fn in_handlers() {
    agree_in("handlers");
}

#[test]
fn in_lambda_no_eta() {
    agree_in("lambda-no-eta");
}

#[test]
fn in_lazy() {
    agree_in("lazy");
}

#[test]
fn in_head() {
    agree_in("head");
}
