//! Proofs that can be changed at random, and what the kernel then says of them.

use crate::calculus::{Goal, Label, Mode, Obligation, Technique};
use crate::kernel::{By, Defect, Derivation, Fault, Owner, Theorem, Witness, conclude};
use crate::limits::Budget;
use crate::proof::{Entry, Session, Verdict};
use crate::search::{Effort, Lemmas, Memory, Relation, Search};
use crate::syntax::Claim;
use crate::term::{Name, Pair, Side};
use crate::testing::{Random, pair};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    Witness,
    Technique,
    Citation,
    MissingPremise,
    MissingPair,
    /// A technique that applies, whatever the passive rule says, with what the search finds for its premises.
    Detour,
    /// `app` proves any two values alike, but for the passive rule.
    WeakInPassive,
    FalsePair,
}

pub const DAMAGES: [Damage; 8] = [
    Damage::Witness,
    Damage::Technique,
    Damage::Citation,
    Damage::MissingPremise,
    Damage::MissingPair,
    Damage::Detour,
    Damage::WeakInPassive,
    Damage::FalsePair,
];

#[derive(Clone)]
pub struct Draft<'a> {
    pub session: &'a Session,
    pub index: usize,
    pub pairs: Vec<(Name, Goal)>,
    pub derivations: Vec<(Owner, Obligation, Derivation)>,
}

impl Lemmas for Draft<'_> {
    fn theorem(&self, name: Name) -> Result<Theorem, Fault> {
        match self.session.lemma(self.index, name).map(|(session, index)| &session.report(index).verdict) {
            Some(Verdict::Bisimilar(theorem)) => Ok(theorem.clone()),
            _ => Err(Fault::NotProved(name)),
        }
    }

    fn statement(&self, _: Name) -> Option<&Goal> {
        None
    }

    fn is_citable(&self, _: Name) -> bool {
        true
    }

    fn candidates(&self, _: &Goal) -> Vec<Name> {
        Vec::new()
    }
}

impl<'a> Draft<'a> {
    pub fn of(session: &'a Session, index: usize) -> Draft<'a> {
        let mut draft = Draft { session, index, pairs: Vec::new(), derivations: Vec::new() };
        for entry in &session.report(index).entries {
            if let Owner::Pair(name) = entry.owner {
                draft.pairs.push((name, entry.checked.goal().clone()));
            }
            let edges = entry.checked.edges().iter();
            draft
                .derivations
                .extend(edges.map(|it| (entry.owner, it.obligation.clone(), it.derivation.clone())));
        }
        draft
    }

    pub fn claim(&self) -> &'a Claim {
        &self.session.claims()[self.index]
    }

    /// Coq knows nothing of a `using` line, so this has none.
    fn relation<'b>(&'b self, budget: &'b Budget) -> Relation<'b> {
        let mut relation = Relation::new(self.claim().calculus, None, self, budget);
        for (name, pair) in &self.pairs {
            relation.add(*name, pair.clone());
        }
        relation
    }

    /// The kernel's reading, and whether it concludes the claim. `None` if it ran into a limit.
    pub fn checked(&self, budget: &Budget) -> Option<(Vec<Arc<Entry>>, bool)> {
        let relation = self.relation(budget);
        let entry = |(owner, pair): (Owner, &Goal)| {
            let own = self.derivations.iter().filter(|(it, ..)| *it == owner);
            let written: Vec<_> = own.map(|(_, owed, derivation)| (owed.label, derivation.clone())).collect();
            let justify = |owed: &Obligation| {
                written
                    .iter()
                    .find(|(label, _)| *label == owed.label)
                    .map_or(Derivation::todo(), |it| it.1.clone())
            };
            let checked = match owner {
                Owner::Goal => relation.kernel().check_goal(pair, self.claim().via(), justify),
                Owner::Pair(name) => relation.kernel().check_pair(name, pair, justify),
            };
            Arc::new(Entry { owner, checked, written, problems: Vec::new() })
        };
        let pairs = self.pairs.iter().map(|(name, pair)| (Owner::Pair(*name), pair));
        let entries: Vec<_> =
            [(Owner::Goal, self.claim().goal())].into_iter().chain(pairs).map(entry).collect();
        let is_stopped = |entry: &Arc<Entry>| {
            let mut faults = entry.checked.edges().iter().flat_map(|edge| edge.faults());
            matches!(entry.checked.defect(), Some(Defect::Stopped(..)))
                || faults.any(|(_, fault)| matches!(fault, Fault::Stopped(_)))
        };
        let holds = conclude(&entries[0].checked, entries[1..].iter().map(|entry| &entry.checked)).is_some();
        (!entries.iter().any(is_stopped)).then_some((entries, holds))
    }

    /// `None` if there was no place for that damage where it looked.
    pub fn damaged(&self, damage: Damage, random: &mut Random, budget: &Budget) -> Option<Draft<'a>> {
        let mut draft = self.clone();
        let chosen = random.rng.choice(0..self.derivations.len())?;
        let (_, owed, derivation) = &self.derivations[chosen];
        let at = random.rng.usize(..derivation.size());
        let step = step_at(derivation, at);
        let premises = step.premises().to_vec();
        let new = match (damage, step.by()) {
            (Damage::Witness, By::Technique(technique, Some(witness))) => {
                let witness = Witness::read(*technique, &[], &nudged(witness.numbers(), random)).ok()?;
                Derivation::new(By::Technique(*technique, Some(witness)), premises)
            }
            (Damage::Technique, By::Technique(..)) => {
                Derivation::new(any_step(&Technique::ALL, 8, random)?, premises)
            }
            (Damage::Citation, _) => {
                let earlier =
                    self.session.claims()[..=self.index].iter().rev().take(3).map(|claim| claim.name);
                let names: Vec<Name> = self.pairs.iter().map(|(name, _)| *name).chain(earlier).collect();
                Derivation::cite(random.rng.choice(names)?)
            }
            (Damage::MissingPremise, by) => Derivation::new(by.clone(), premises.get(1..)?.to_vec()),
            (Damage::Detour, _) => {
                let relation = self.relation(budget);
                let lines = relation.kernel().lines(&owed.goal, derivation);
                detour(&relation, &lines.iter().find(|line| line.index == at)?.goal, random)?
            }
            (Damage::MissingPair, _) => {
                draft.pairs.remove(random.rng.choice(0..self.pairs.len())?);
                return Some(draft);
            }
            (Damage::WeakInPassive, _) => {
                let (name, values) =
                    (Name::new("weak"), pair(self.claim().calculus.name(), "I ~ \\x. Omega"));
                let premises = vec![Derivation::cite(name), Derivation::axiom(Technique::Refl)];
                let by_app = Derivation::new(By::Technique(Technique::App, None), premises);
                draft.pairs.push((name, Goal::new(values.clone())));
                draft.derivations.push((
                    Owner::Pair(name),
                    Obligation { label: Label::Value, goal: Goal::new(values) },
                    by_app,
                ));
                return Some(draft);
            }
            (Damage::FalsePair, _) => {
                let (_, pair) = &mut draft.pairs[random.rng.choice(0..self.pairs.len())?];
                let other = random.calculus.term_test(random.near_pair(6), &mut Default::default());
                *pair = pair.with_sides(Pair::new(pair.sides().left.clone(), other.right.clone()));
                return Some(draft);
            }
            _ => return None,
        };
        draft.derivations[chosen].2 = derivation.replace(at, &new);
        (new != *step).then_some(draft)
    }
}

fn step_at(derivation: &Derivation, index: usize) -> &Derivation {
    let mut pending = vec![derivation];
    for _ in 0..index {
        let step = pending.pop().unwrap();
        pending.extend(step.premises().iter().rev());
    }
    pending.pop().unwrap()
}

fn nudged(mut numbers: Pair<Vec<u64>>, random: &mut Random) -> Pair<Vec<u64>> {
    let side = &mut numbers[Side::BOTH[random.rng.usize(..2)]];
    match (random.rng.choice(0..side.len()), random.rng.u8(..5)) {
        (Some(index), 0 | 1) => side[index] += 1,
        (Some(index), 2) => side[index] = side[index].saturating_sub(1),
        (Some(index), 3) => _ = side.remove(index),
        _ => side.push(random.rng.u64(..8)),
    }
    numbers
}

/// One of `techniques`, with a witness of numbers below `bound`.
fn any_step(techniques: &[Technique], bound: u64, random: &mut Random) -> Option<By> {
    let technique = *random.rng.choice(techniques)?;
    if !technique.takes_witness() {
        return Some(By::Technique(technique, None));
    }
    let mut side =
        || (0..[0, 1, 1, 1, 2, 3][random.rng.usize(..6)]).map(|_| random.rng.u64(..bound)).collect();
    let (left, right): (Vec<u64>, _) = (side(), side());
    let numbers = Pair::new(left.clone(), if random.rng.bool() { left } else { right });
    Some(By::Technique(technique, Some(Witness::read(technique, &[], &numbers).ok()?)))
}

fn detour(relation: &Relation, goal: &Goal, random: &mut Random) -> Option<Derivation> {
    let technique = *random.rng.choice(relation.calculus.techniques())?;
    let (by, premises) = (0..40).find_map(|_| {
        let by = any_step(&[technique], random.rng.u64(1..=goal.sides().left.size().min(24)), random)?;
        let premises = relation.kernel().premises(goal, &by).ok()?;
        Some((by, premises))
    })?;
    let memory = Memory::default();
    let search = Search::new(relation, &memory);
    let premises = premises.iter().map(|premise| search.justify(premise, Mode::Active, Effort(0)));
    Some(Derivation::new(by, premises.collect::<Option<_>>()?))
}
