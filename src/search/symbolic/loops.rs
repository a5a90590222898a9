//! A goal that comes back: it is made a pair or a lemma, as it stands or more general.

use super::generalise::{Generalised, Snapshot};
use super::laws::Named;
use super::limits::{RETURNS, TURNS};
use super::place::Place;
use super::prover::{Assumed, Found, Miss, Prover, Scene, Telling, guessed, or_else};
use super::spine::{spine, whole_call};
use super::view::{End, stated};
use crate::calculus::{Goal, Label};
use crate::kernel::typed::{Law, opened, sequent_of};
use crate::kernel::{Derivation, Owner, debts};
use crate::search::prove::Extension;
use crate::term::{Name, Pair, Side, Term};
use std::rc::Rc;

pub struct Loop {
    /// The shapes of the functions that the sides enter, or else of the sides.
    key: Pair<u64>,
    size: u64,
    /// How often a branch may come back before it is given up.
    turns: usize,
    /// The goals further up that have the same key.
    returns: Vec<Snapshot>,
}

impl Prover<'_, '_> {
    /// Goes on as the ends of the runs say, and notes whether that leads back here.
    pub fn by_loop(&mut self, scene: &Scene) -> Found {
        let calls = scene.runs.map(|run| run.call.map_or(0, |(steps, _)| steps));
        let Some(key) = key(scene) else { return self.proceed(scene, calls) };
        let earlier: Vec<usize> =
            scene.place.loops.iter().copied().filter(|it| self.loops[*it].key == key).collect();
        let size = scene.at(calls).size();
        if let Some(first) = earlier.first() {
            self.note_return(*first, scene, calls);
            // A loop over a list that is written out ends by itself.
            let turns = earlier.iter().filter(|it| self.loops[**it].size <= size).count();
            if turns >= self.loops[*first].turns {
                return Err(Miss::Open);
            }
        }
        let number = self.loops.len();
        self.loops.push(Loop { key, size, turns: turns(scene, calls), returns: Vec::new() });
        let mut place = scene.place.clone();
        place.loops.push(number);
        let inner = Scene { place, ..*scene };
        let is_first = earlier.is_empty() && scene.place.nesting <= self.most_nesting;
        let found = match is_first {
            true => self.mostly(|prover| prover.proceed(&inner, calls)),
            false => self.proceed(&inner, calls),
        };
        if earlier.len() == 1 && matches!(found, Err(Miss::Open)) {
            self.give_up_at(Telling::FirstReturn, scene.view.goal);
        }
        let returns = self.loops.drain(number..).next().map(|own| own.returns).unwrap_or_default();
        let is_passive = !self.allows(crate::calculus::Technique::App, &scene.place);
        match is_first && (is_passive || !returns.is_empty()) {
            true => or_else(found, || self.by_return(scene, calls, &returns)),
            false => found,
        }
    }

    fn note_return(&mut self, number: usize, scene: &Scene, calls: Pair<usize>) {
        let here = scene.at(calls);
        // An object may give the next one back inside a tuple.
        let inner = here.map(|side| whole_call(self.calculus, side).filter(|call| !call.is_root)).transpose();
        let inner =
            inner.map(|calls| self.calculus.term_test(calls.map(|it| it.term.clone()), &mut here.names()));
        let returns = &mut self.loops[number].returns;
        let room = RETURNS.saturating_sub(returns.len());
        returns.extend(
            std::iter::once(here).chain(inner).take(room).map(|sides| Snapshot::of(scene.view, sides)),
        );
    }

    /// Whether the last loop of a branch is one that it has been through before.
    pub fn is_repeating(&self, place: &Place) -> bool {
        let Some((last, earlier)) = place.loops.split_last() else { return false };
        earlier.iter().any(|other| self.loops[*other].key == self.loops[*last].key)
    }

    fn proceed(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let ends = self.calculus.terms_of(&scene.at(scene.ends()));
        let are_values = ends.is_some_and(|ends| scene.view.skeleton.as_values(&ends).is_some());
        match !are_values && scene.waited().either(Option::is_some) {
            true => self.by_splitting(scene, calls),
            false => self.by_endings(scene),
        }
    }

    fn by_return(&mut self, scene: &Scene, calls: Pair<usize>, returns: &[Snapshot]) -> Found {
        let (view, here) = (scene.view, scene.at(calls));
        let sides = here.map(|side| view.written(side));
        let first = Snapshot::of(view, here);
        let general = Generalised::of(&first, returns, None, self.calculus);
        let mut pairs = Vec::new();
        if general.as_ref().is_none_or(|general| !general.has_outgrown()) {
            pairs.push(stated(&view.sequent.variables, None, sides.clone()));
            pairs.extend(view.condition().map(|it| stated(&view.sequent.variables, Some(it), sides)));
        }
        let mut found = Err(Miss::Open);
        for pair in pairs {
            found = or_else(found, || self.by_pair(scene, pair));
        }
        if let Some(general) = general.filter(Generalised::has_grown) {
            found = or_else(found, || self.by_generalisation(scene, &general));
        }
        for side in Side::BOTH {
            found = or_else(found, || {
                let general =
                    Generalised::of(&first, returns, Some(side), self.calculus).ok_or(Miss::Open)?;
                self.by_continuation(scene, &general)
            });
        }
        or_else(found, || self.by_summary(scene, calls))
    }

    /// Adds `goal` to the relation, justifies it, and cites it.
    pub fn by_pair(&mut self, scene: &Scene, goal: Goal) -> Found {
        let sequent = Rc::new(sequent_of(self.calculus, &goal).map_err(|_| Miss::Open)?);
        let owed = debts(self.calculus, &goal, self.relation.budget);
        if !self.may_add_pairs || owed.defect.is_some() || self.pairs.iter().any(|pair| pair.goal == goal) {
            return Err(Miss::Open);
        }
        let (name, number) = (Name::new("p").unique(), self.pairs.len());
        self.pairs.push(Assumed { name, goal, sequent: sequent.clone(), derivations: Vec::new() });
        let found = self.sparing(|prover| {
            for obligation in &owed.obligations {
                let place = Place::of_pair(obligation.label.mode(), scene.place.nesting + 1);
                let derivation = prover.solve(&obligation.goal, &place)?;
                prover.pairs[number].derivations.push((obligation.label, derivation));
            }
            prover.cite(scene, name, &sequent)
        });
        if found.is_err() {
            self.pairs.truncate(number);
        }
        guessed(found)
    }

    /// Proves `goal` as a claim of its own, and uses it.
    pub fn by_lemma(&mut self, scene: &Scene, goal: Goal) -> Found {
        if scene.place.nesting > self.most_nesting {
            return Err(Miss::Open);
        }
        let (name, law) = self.lemma(goal, scene.place.nesting + 1).ok_or(Miss::Open)?;
        let cited = self.cite(scene, name, &law);
        guessed(or_else(cited, || self.replace(scene, name, Law::Proved(&law), false)))
    }

    pub fn lemma(&mut self, goal: Goal, nesting: u64) -> Option<Named> {
        if let Some(known) = self.conjectures.get(&goal) {
            return known.clone();
        }
        self.conjectures.insert(goal.clone(), None);
        let root = opened(self.calculus, &goal).ok()?;
        let law = Rc::new(sequent_of(self.calculus, &goal).ok()?);
        law.frame.as_ref()?;
        // A claim has a relation of its own.
        let outer = std::mem::take(&mut self.pairs);
        let found = self.sparing(|prover| prover.solve(&root, &Place::of_claim(nesting)));
        let pairs = std::mem::replace(&mut self.pairs, outer);
        let written = [((Owner::Goal, Label::Goal), found.ok()?)].into_iter().collect();
        let name = self.inductor.adopt(goal.clone(), self.extension(&pairs, written))?;
        self.conjectures.insert(goal, Some((name, law.clone())));
        Some((name, law))
    }

    /// `derivations`, with those of the added `pairs` that they rest on, named `p1`, `p2`, ..
    pub fn extension(&self, pairs: &[Assumed], derivations: crate::search::prove::Written) -> Extension {
        let mut cited: Vec<Name> = derivations.values().flat_map(Derivation::names).collect();
        let mut needed = vec![false; pairs.len()];
        while let Some(name) = cited.pop() {
            if let Some(index) = pairs.iter().position(|pair| pair.name == name && name.is_unique())
                && !std::mem::replace(&mut needed[index], true)
            {
                cited.extend(pairs[index].derivations.iter().flat_map(|(_, it)| it.names()));
            }
        }
        let mut next = 1;
        let kept = pairs.iter().zip(needed).filter(|(_, is_needed)| *is_needed);
        let named: Vec<_> = kept.map(|(pair, _)| (pair, self.relation.unused_name(&mut next))).collect();
        let rename = |old| {
            crate::kernel::By::Name(
                named.iter().find(|(pair, _)| pair.name == old).map_or(old, |(_, new)| *new),
            )
        };
        let owed = named.iter().flat_map(|(pair, name)| {
            pair.derivations
                .iter()
                .map(|(label, derivation)| ((Owner::Pair(*name), *label), derivation.clone()))
        });
        Extension {
            pairs: named.iter().map(|(pair, name)| (*name, pair.goal.clone())).collect(),
            derivations: derivations
                .into_iter()
                .chain(owed)
                .map(|(key, it)| (key, it.map_names(&rename)))
                .collect(),
        }
    }
}

/// Two objects with variables for all their data are likely to be a pair as they are.
fn turns(scene: &Scene, calls: Pair<usize>) -> usize {
    let are_objects = scene.at(scene.ends()).both(|end| spine(end).0.is_lam() && spine(end).1.is_empty());
    let is_variable = |argument: &&Term| !argument.names().is_empty();
    if are_objects && scene.at(calls).both(|call| spine(call).1.iter().all(is_variable)) { 1 } else { TURNS }
}

/// What a later goal has in common with this one if it is the same loop. `None` if no loop starts here.
fn key(scene: &Scene) -> Option<Pair<u64>> {
    let is_new = |side: Side| scene.runs[side].call.is_some_and(|(steps, _)| steps >= scene.place.seen[side]);
    if Side::BOTH.into_iter().any(is_new) {
        return Some(scene.runs.map(|run| run.call.map_or(0, |(_, shape)| shape)));
    }
    let steps = scene.runs.both(|run| run.states.len() > 1 && !matches!(run.end, End::Stopped));
    (steps && scene.place.seen == Pair::default()).then(|| scene.view.sides.map(Term::shape))
}
