//! A hunt for false verdicts in `ml`: mutants of proved claims, and damaged proofs, against contexts that are run.

use crate::arithmetic::{Certificate, Polynomial};
use crate::calculus::{Assertion, Goal};
use crate::kernel::state::{Proof, Rule, Tree, conclude};
use crate::kernel::typing;
use crate::search::attack::Attacker;
use crate::search::attack::testing::digests;
use crate::search::state::{Effort, elaborate};
use crate::syntax::Expectation;
use crate::term::{Kind, Op, Position, Primitive, Side, Term};
use crate::testing::{budget, cases, file};
use fastrand::Rng;

const QUICK: Effort = Effort { steps: 2_000, rounds: 6, rules: 1_000, gaps: 64 };

fn proved_claims() -> Vec<(Goal, Vec<Assertion>)> {
    let file = file(include_str!("../state/elaborate/proofs.nfb"));
    let claims = file.claims().filter(|claim| claim.expectation() == Expectation::Bisimilar);
    claims.map(|claim| (claim.goal().clone(), claim.assertions().cloned().collect())).collect()
}

/// A small change at the root, which mostly keeps the type.
fn slip(term: &Term, rng: &mut Rng) -> Option<Term> {
    use Primitive::*;
    if let Some(truth) = term.as_truth() {
        return Some(Term::truth(!truth));
    }
    match term.kind() {
        Kind::Int(value) => Some(Term::integer(value + rng.choice([-1, 1, 2])?)),
        Kind::Op(Op::Primitive(Not | Negate) | Op::Old, operand) => Some(operand[0].clone()),
        Kind::Op(Op::Primitive(primitive), operands) => {
            let is_sum = matches!(primitive, Add | Subtract | Multiply | Divide | Remainder);
            let others =
                if is_sum { [Add, Subtract, Multiply, Divide] } else { [Equal, Unequal, Less, AtMost] };
            Some(Term::primitive(rng.choice(others)?, operands.to_vec()))
        }
        Kind::Op(Op::Write | Op::Omega, _) => Some(Term::unit()),
        Kind::Op(Op::Match(_), parts) if parts.len() == 2 && parts[1].loose() > 0 && !parts[1].is_lam() => {
            Some(term.with_child(0, &rng.choice([Term::unit(), Term::never()])?))
        }
        _ => None,
    }
}

fn mutant(term: &Term, rng: &mut Rng) -> Term {
    for _ in 0..20 {
        let position = Position(rng.u64(..term.size()));
        if let Some(changed) = term.at(position).and_then(|part| slip(part, rng)) {
            return term.replace_at(&[position], &mut |_| changed.clone());
        }
    }
    term.clone()
}

fn mutant_goal(goal: &Goal, rng: &mut Rng) -> Option<Goal> {
    let mut sides = goal.sides().clone();
    let side = Side::BOTH[rng.usize(..2)];
    sides[side] = mutant(&sides[side], rng);
    Some(goal.with_sides(sides)).filter(|it| typing::of_goal(it).is_ok())
}

fn damaged_lines(lines: &[Assertion], rng: &mut Rng) -> Vec<Assertion> {
    let mut lines = lines.to_vec();
    let Some(line) = rng.choice(lines.iter_mut()) else { return lines };
    match rng.u8(..4) {
        0 => line.alone = rng.choice([None, Some(Side::Left), Some(Side::Right)]).flatten(),
        1 if !line.word.is_heading() => line.terms = vec![Term::truth(rng.bool())],
        _ => line.terms = line.terms.iter().map(|term| mutant(term, rng)).collect(),
    }
    lines
}

fn is_refuted(goal: &Goal) -> bool {
    let mut attacker = Attacker::new(goal, &typing::of_goal(goal).unwrap());
    attacker.advance(&budget()).is_some()
}

fn is_accepted(goal: &Goal, proof: &Proof) -> bool {
    conclude(goal, proof, &budget()).is_ok()
}

fn each_node(trees: &mut [Tree], change: &mut impl FnMut(&mut Tree)) {
    for tree in trees {
        each_node(&mut tree.premises, change);
        change(tree);
    }
}

fn assert_alike_in_random_contexts(goal: &Goal, contexts: u64) {
    let typing = typing::of_goal(goal).unwrap();
    for digests in cases(contexts).filter_map(|seed| digests(goal, &typing, seed, &budget())) {
        assert_eq!(digests.left, digests.right, "{goal:?}");
    }
}

#[test]
fn no_random_context_tells_a_proved_claim_apart() {
    for (goal, _) in proved_claims() {
        assert_alike_in_random_contexts(&goal, 8);
    }
}

#[test]
fn no_mutant_is_both_proved_and_refuted() {
    let claims = proved_claims();
    let (mut proved, mut refuted) = (0, 0);
    for seed in cases(90) {
        let rng = &mut Rng::with_seed(seed);
        let (original, lines) = &claims[seed as usize % claims.len()];
        let Some(goal) = mutant_goal(original, rng) else { continue };
        let attempts = [lines.clone(), damaged_lines(lines, rng), damaged_lines(lines, rng)];
        let mut proofs: Vec<Proof> =
            attempts.iter().map(|it| elaborate(&goal, it, QUICK, &budget()).proof).collect();
        proofs.push(elaborate(original, lines, QUICK, &budget()).proof);
        let is_proved = proofs.iter().any(|proof| is_accepted(&goal, proof));
        let is_refuted = is_refuted(&goal);
        assert!(!(is_proved && is_refuted), "seed {seed}");
        if is_proved {
            assert_alike_in_random_contexts(&goal, 5);
        }
        proved += u32::from(is_proved);
        refuted += u32::from(is_refuted);
    }
    assert!(proved >= 2 && refuted >= 30, "{proved} proved, {refuted} refuted");
}

/// Each gap in the proof of a false claim is filled with some leaf of the true claim's proof.
#[test]
fn borrowed_leaves_prove_no_false_claim() {
    let claims = proved_claims();
    let mut tried = 0;
    for seed in cases(50) {
        let rng = &mut Rng::with_seed(seed);
        let (original, lines) = &claims[seed as usize % claims.len()];
        let Some(goal) = mutant_goal(original, rng).filter(is_refuted) else { continue };
        let mut leaves = vec![Rule::Diverge, Rule::Return, Rule::Absurd(Certificate::Sum(Vec::new()))];
        each_node(&mut elaborate(original, lines, QUICK, &budget()).proof.trees, &mut |tree| {
            leaves.extend(tree.rule.clone().filter(|_| tree.premises.is_empty()));
        });
        let unfinished = elaborate(&goal, &damaged_lines(lines, rng), QUICK, &budget()).proof;
        for _ in 0..8 {
            let mut proof = Proof { trees: unfinished.trees.clone(), ..unfinished };
            each_node(&mut proof.trees, &mut |tree| {
                tree.rule = tree.rule.take().or_else(|| rng.choice(&leaves).cloned())
            });
            assert!(!is_accepted(&goal, &proof), "seed {seed}");
            tried += 1;
        }
    }
    assert!(tried >= 120, "{tried} tried");
}

/// Changes it so that it no longer adds up, or leaves a case out.
fn spoil(certificate: &mut Certificate) -> bool {
    match certificate {
        Certificate::Cases { branches, .. } => branches.pop().is_some(),
        Certificate::Split(_, branches) => spoil(&mut branches[0]),
        Certificate::Sum(products) => {
            products
                .iter_mut()
                .for_each(|product| product.multiplier = &product.multiplier * &Polynomial::constant(-1));
            true
        }
    }
}

#[test]
fn a_spoilt_certificate_or_a_missing_premise_is_rejected() {
    let mut spoilt = 0;
    for (goal, lines) in proved_claims() {
        let whole = elaborate(&goal, &lines, Effort::REPLAY, &budget()).proof;
        assert!(is_accepted(&goal, &whole));
        let mut nodes = 0;
        each_node(&mut whole.trees.clone(), &mut |_| nodes += 1);
        for chosen in (0..nodes).step_by(1 + nodes / 12) {
            let mut proof = Proof { trees: whole.trees.clone(), ..whole };
            let mut met = 0;
            let mut is_spoilt = false;
            each_node(&mut proof.trees, &mut |tree| {
                if met == chosen {
                    is_spoilt = match &mut tree.rule {
                        Some(Rule::Absurd(certificate)) => spoil(certificate),
                        _ => tree.premises.pop().is_some(),
                    };
                }
                met += 1;
            });
            assert_ne!(is_accepted(&goal, &proof), is_spoilt);
            spoilt += u32::from(is_spoilt);
        }
    }
    assert!(spoilt >= 100, "{spoilt} spoilt");
}
