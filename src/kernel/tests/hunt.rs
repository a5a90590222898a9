//! Random typed claims. What is proved must hold on random values, and no derivation may close what is false.

use super::typed::DEFINITIONS;
use crate::calculus::{Goal, Technique};
use crate::kernel::typed::{hypothesis_name, opened};
use crate::kernel::{By, Cited, Facts, Fault, Kernel, Usage, Witness};
use crate::machine;
use crate::notation::{constructed, prelude};
use crate::proof::Task;
use crate::search::find_instance;
use crate::syntax::Claim;
use crate::term::{Instance, Name, Pair, Term, Type};
use crate::testing::{budget, cases, file, limits, reports};
use fastrand::Rng;

const HEADER: &str = "(m n : Nat) (xs ys : List Nat)";

const NUMBERS: [&str; 12] = [
    "N + N",
    "N - N",
    "Succ (N)",
    "length (L)",
    "min (N) (N)",
    "count (N) (L)",
    "sum (L)",
    "double (N)",
    "N * N",
    "head (L)",
    "if B then N else N",
    "stuck (L)",
];
const LISTS: [&str; 9] = [
    "N :: L",
    "append (L) (L)",
    "reverse (L)",
    "take (N) (L)",
    "drop (N) (L)",
    "insert (N) (L)",
    "tail (L)",
    "remove (N) (L)",
    "if B then L else L",
];
const BOOLEANS: [&str; 6] = ["N <= N", "N == N", "null (L)", "not (B)", "elem (N) (L)", "even (N)"];

/// A term of the type that `sort` names: `N`, `L` or `B`.
fn expression(rng: &mut Rng, sort: char, depth: u32) -> String {
    let forms: &[&str] = match (sort, depth == 0 || rng.u8(..4) == 0) {
        ('N', true) => &["m", "n", "m", "0", "1"],
        ('L', true) => &["xs", "ys", "xs", "[]"],
        ('N', false) => &NUMBERS,
        ('L', false) => &LISTS,
        _ if depth == 0 => &["m <= n", "null xs", "True"],
        _ => &BOOLEANS,
    };
    let form = forms[rng.usize(..forms.len())];
    let part = |letter: char| match "NLB".contains(letter) {
        true => format!("({})", expression(rng, letter, depth - 1)),
        false => letter.to_string(),
    };
    form.chars().map(part).collect()
}

fn random_claim(rng: &mut Rng) -> String {
    let sort = rng.choice(['N', 'L', 'B']).unwrap();
    let condition =
        if rng.u8(..3) == 0 { format!(" when {}", expression(rng, 'B', 1)) } else { String::new() };
    let (left, right) = (expression(rng, sort, 2), expression(rng, sort, 1));
    format!("{DEFINITIONS} claim c {HEADER}{condition}: {left} ~ {right}")
}

fn random_value(rng: &mut Rng, of: &Type) -> Term {
    let number = |rng: &mut Rng| {
        (0..rng.u8(..4)).fold(constructed(prelude::zero(), &[]), |n, _| constructed(prelude::succ(), &[n]))
    };
    match of.parts()[..] {
        [] => number(rng),
        _ => (0..rng.u8(..4))
            .fold(constructed(prelude::nil(), &[]), |t, _| constructed(prelude::cons(), &[number(rng), t])),
    }
}

/// Whether the evaluator finds values on which the two sides differ.
fn fails_a_test(claim: &Claim, rng: &mut Rng) -> bool {
    let header = claim.goal().header().unwrap();
    let truth = constructed(prelude::booleans().constructor(0), &[]);
    (0..40).any(|_| {
        let variables = header.variables.iter().map(|(name, of)| (*name, random_value(rng, of))).collect();
        let instance = Instance { variables, ..Instance::default() };
        let result = |term: &Term| {
            let run =
                machine::evaluate(claim.calculus, &instance.apply(term), &limits(200_000).start()).evaluation;
            run.ending.normal_form().map(|_| run.last.term())
        };
        let applies =
            header.condition.as_ref().is_none_or(|condition| result(condition) == Some(truth.clone()));
        applies && result(&claim.goal().sides().left) != result(&claim.goal().sides().right)
    })
}

struct NoLemmas;

impl Facts for NoLemmas {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
        Err(Fault::NoSuchName(name))
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance> {
        find_instance(crate::calculus::LAMBDA, law, goal, &budget())
    }

    fn allows(&self, _: Technique) -> bool {
        true
    }
}

/// Any step at all, with no regard for the truth.
fn random_step(rng: &mut Rng, goal: &Goal) -> By {
    let count = goal.sequent().map_or(1, |sequent| sequent.subvalues().count()).max(1);
    let mut numbers = |most: usize| (0..rng.usize(..=most)).map(|_| rng.usize(..count)).collect::<Vec<_>>();
    let (at, open, one) = (numbers(1), numbers(2), vec![rng.usize(..count)]);
    let usage = |at, rng: &mut Rng| {
        let open = if rng.bool() { open.clone() } else { Vec::new() };
        Some(Witness::Law(Usage { law: hypothesis_name(), is_backwards: rng.bool(), at, open }))
    };
    match rng.u8(..12) {
        0..4 => {
            By::Technique(Technique::Cases, Some(Witness::Subvalues(Pair::new(one, vec![rng.usize(..2)]))))
        }
        4 => By::Technique(Technique::Induction, Some(Witness::Subvalues(Pair::new(one, open)))),
        5..8 => By::Technique(Technique::Rewrite, usage(at, rng)),
        8 => By::Technique(Technique::Replace, usage(vec![rng.usize(..4)], rng)),
        9 => By::Technique(Technique::Red, Some(Witness::Steps(Pair::new(rng.u64(..8), rng.u64(..8))))),
        10 => By::Technique(Technique::Arith, None),
        _ => By::Name(hypothesis_name()),
    }
}

fn closes(kernel: &Kernel, goal: &Goal, depth: u32, tries: &mut u32, rng: &mut Rng) -> bool {
    if kernel.premises(goal, &By::Technique(Technique::Refl, None)).is_ok_and(|premises| premises.is_empty())
    {
        return true;
    }
    (0..if depth == 0 { 0 } else { 12 }).any(|_| {
        let Some(left) = tries.checked_sub(1) else { return false };
        *tries = left;
        let premises = kernel.premises(goal, &random_step(rng, goal));
        premises.is_ok_and(|premises| {
            premises.iter().all(|premise| closes(kernel, premise, depth - 1, tries, rng))
        })
    })
}

#[test]
fn no_random_derivation_closes_a_false_claim() {
    let (mut closed, mut false_claims) = (0, 0);
    for seed in cases(60) {
        let rng = &mut Rng::with_seed(seed);
        let text = random_claim(rng);
        let claim = file(&text).claims().next().unwrap().clone();
        let kernel = Kernel { calculus: claim.calculus, facts: &NoLemmas, budget: &budget() };
        let goal = opened(claim.calculus, claim.goal()).unwrap();
        let is_closed = (0..8).any(|_| closes(&kernel, &goal, 5, &mut 100, rng));
        let is_false = fails_a_test(&claim, rng);
        assert!(!(is_closed && is_false), "{}", claim.text());
        closed += usize::from(is_closed);
        false_claims += usize::from(is_false);
    }
    assert!(closed > 0 && false_claims > 20, "{closed} closed, {false_claims} false");
}

/// Each with a part, and what may stand in its place in a claim that is nearly the same.
const LAWS: [(&str, &str, [&str; 2]); 6] = [
    (": append (take n xs) (drop n xs) ~ xs", "drop n", ["drop m", "drop (Succ n)"]),
    (": length (append xs ys) ~ length xs + length ys", "+ length ys", ["+ length xs", "- length ys"]),
    (" when n <= m: (m - n) + n ~ m", "n <= m", ["m <= n", "n <= Succ m"]),
    (": length (insert n xs) ~ Succ (length xs)", "insert", ["remove", "drop"]),
    (" when not (null xs): head xs :: tail xs ~ xs", "not (null xs)", ["not (null ys)", "True"]),
    (": min m n ~ min n m", "min n", ["max n", "min m"]),
];

/// The proof that the search finds for a true claim, under a claim that is a little different.
#[test]
fn a_proof_does_not_carry_over_to_a_false_claim() {
    let rng = &mut Rng::with_seed(0);
    for (law, part, changes) in LAWS {
        let stated = format!("{DEFINITIONS} claim c {HEADER}{law}");
        let found = reports(&stated, Task::Prove, limits(20_000));
        assert!(found[0].holds() && !fails_a_test(&found[0].claim, rng), "{law}");
        let saved = crate::proof::completed(&file(&stated), found.iter()).unwrap().text();
        let is_proved = |text: &str| reports(text, Task::Replay, limits(20_000)).pop().unwrap().holds();
        assert!(is_proved(&saved), "{saved}");
        for change in changes {
            let damaged = saved.replace(law, &law.replacen(part, change, 1));
            assert!(fails_a_test(file(&damaged).claims().last().unwrap(), rng), "{damaged}");
            assert!(!is_proved(&damaged), "{damaged}");
        }
    }
}

#[test]
fn every_verdict_on_a_random_claim_agrees_with_the_evaluator() {
    let mut proved = 0;
    for seed in cases(40) {
        let rng = &mut Rng::with_seed(seed);
        let limits =
            crate::limits::Limits { timeout: Some(std::time::Duration::from_secs(2)), ..limits(20_000) };
        let report = reports(&random_claim(rng), Task::Prove, limits).remove(0);
        if report.holds() {
            proved += 1;
            assert!(!fails_a_test(&report.claim, rng), "{}", report.claim.text());
        }
    }
    assert!(proved > 0);
}
