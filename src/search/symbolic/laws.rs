//! Using what is known: citing a pair, a lemma or the hypothesis, and replacing a subterm by one.

use super::limits::{LEMMA_REPLACEMENTS, OPEN_CHOICES, OPEN_TESTED, REPLACEMENTS, STATES_TRIED};
use super::matching::{Met, resemblance};
use super::place::Place;
use super::prover::{Found, Miss, Prover, Scene, guessed, or_else};
use super::spine::{Hole, holes};
use crate::calculus::{Goal, Technique};
use crate::kernel::typed::{Law, Skeleton, hypothesis_name};
use crate::kernel::{By, Derivation, Usage, Witness};
use crate::notation::as_data;
use crate::search::induct::Inductor;
use crate::search::unify::subterms;
use crate::term::{Kind, Name, Pair, Position, Side, Term};
use crate::values::{Descent, Sequent, Substitution, Value, descent};
use rustc_hash::FxHashSet;

/// A pair or a lemma, by its name.
pub type Named = (Name, std::rc::Rc<Sequent>);

/// A part of a state of a run that looks like one side of a law.
struct Sighting {
    steps: usize,
    /// `None` for the whole state.
    hole: Option<Hole>,
}

impl Prover<'_, '_> {
    pub fn by_citing(&mut self, scene: &Scene) -> Found {
        let pairs = self.pairs.iter().rev().map(|pair| (pair.name, pair.sequent.clone()));
        let known: Vec<Named> = pairs.chain(self.lemmas.iter().cloned()).collect();
        let hypothesis = scene.view.sequent.hypothesis.iter().map(|it| (hypothesis_name(), &*it.law));
        let mut laws = hypothesis.chain(known.iter().map(|(name, law)| (*name, &**law)));
        laws.find_map(|(name, law)| self.cite(scene, name, law).ok()).ok_or(Miss::Open)
    }

    /// After some steps, the sides are those of the law, or have them in two evaluation contexts.
    pub fn cite(&mut self, scene: &Scene, name: Name, law: &Sequent) -> Found {
        if law.frame.is_none() {
            return Err(Miss::Open);
        }
        let whole = Skeleton::of(self.calculus, law).sides;
        let is_pair = self.pairs.iter().any(|pair| pair.name == name);
        let may_replace = !is_pair && scene.place.is_of_claim && scene.view.goal.is_typed();
        let terms =
            self.calculus.terms_of(&whole).filter(|terms| !may_replace && !terms.either(Term::is_value));
        for (whole, terms) in
            [(whole.clone(), terms.clone()), (whole.mirror(), terms.as_ref().map(Pair::mirror))]
        {
            let sightings =
                |side| self.sightings(scene, side, &whole[side], terms.as_ref().map(|it| &it[side]));
            let left = sightings(Side::Left);
            let right = if left.is_empty() { Vec::new() } else { sightings(Side::Right) };
            for both in left.iter().flat_map(|left| right.iter().map(move |right| Pair::new(left, right))) {
                if let Ok(found) = self.cite_at(scene, name, both) {
                    return Ok(found);
                }
            }
        }
        Err(Miss::Open)
    }

    fn sightings(&self, scene: &Scene, side: Side, whole: &Term, term: Option<&Term>) -> Vec<Sighting> {
        let fits = |pattern, target: &Term| resemblance(self.calculus, pattern, target).is_some();
        let mut found = Vec::new();
        for (steps, state) in scene.runs[side].states.iter().enumerate() {
            let inside = term
                .and_then(|term| holes(self.calculus, state).into_iter().find(|hole| fits(term, &hole.term)));
            let is_new = |hole: &Hole| {
                found
                    .last()
                    .is_none_or(|last: &Sighting| last.hole.as_ref().is_none_or(|it| it.term != hole.term))
            };
            match inside {
                Some(hole) if hole.is_root || is_new(&hole) => {
                    found.push(Sighting { steps, hole: Some(hole) })
                }
                None if fits(whole, state) => found.push(Sighting { steps, hole: None }),
                _ => {}
            }
        }
        // The first are often the very call that the law was made from.
        found.drain(..found.len().saturating_sub(STATES_TRIED));
        found.reverse();
        found
    }

    fn cite_at(&mut self, scene: &Scene, name: Name, both: Pair<&Sighting>) -> Found {
        let place = &scene.place;
        self.reduced(scene, both.map(|it| it.steps), |prover, goal| {
            let cite = |prover: &mut Self, goal: &Goal| prover.step(goal, By::Name(name), place);
            let holes = both.map(|it| it.hole.as_ref()).transpose();
            let Some(holes) = holes.filter(|holes| !holes.both(|hole| hole.is_root)) else {
                return cite(prover, goal);
            };
            let mut factorings = prover.factorings(holes).into_iter();
            let by = factorings.find(|by| prover.premises(goal, by, place).is_ok()).ok_or(Miss::Open)?;
            match prover.calculus.is_by_value() {
                true => prover.step_with(goal, by, place, cite),
                false => prover.step(goal, by, place),
            }
        })
    }

    pub fn by_hypothesis(&mut self, scene: &Scene) -> Found {
        let hypothesis = scene.view.sequent.hypothesis.as_ref().ok_or(Miss::Open)?;
        self.replace(scene, hypothesis_name(), Law::Assumed(hypothesis), scene.place.is_backwards)
    }

    pub fn by_lemmas(&mut self, scene: &Scene) -> Found {
        let used = scene.place.replaced.iter().filter(|(name, _)| *name != hypothesis_name());
        if used.count() >= LEMMA_REPLACEMENTS {
            return Err(Miss::Open);
        }
        let mut found = Err(Miss::Open);
        for (name, law) in self.lemmas.clone() {
            let attempt = |prover: &mut Self| prover.replace_either_way(scene, name, Law::Proved(&law));
            found = or_else(found, || self.sparing(attempt));
        }
        found
    }

    fn replace_either_way(&mut self, scene: &Scene, name: Name, law: Law) -> Found {
        or_else(self.replace(scene, name, law, false), || self.replace(scene, name, law, true))
    }

    /// Replaces the first instance of one side of `law` that a run shows.
    pub fn replace(&mut self, scene: &Scene, name: Name, law: Law, is_backwards: bool) -> Found {
        let place = &scene.place;
        let is_possible = self.allows(Technique::Replace, place)
            && scene.view.goal.is_typed()
            && law.sequent().frame.is_some()
            && place.replaced.len() < REPLACEMENTS
            && !place.replaced.contains(&(name, !is_backwards));
        let pattern = is_possible.then(|| Skeleton::of(self.calculus, law.sequent())).ok_or(Miss::Open)?;
        let terms = self.calculus.terms_of(&pattern.sides).ok_or(Miss::Open)?;
        let from = if is_backwards { terms.right } else { terms.left };
        if from.is_var() || matches!(from.kind(), Kind::Unknown(..)) || as_data(&from).is_some() {
            return Err(Miss::Open);
        }
        let mut tried = FxHashSet::default();
        for side in if is_backwards { [Side::Right, Side::Left] } else { Side::BOTH } {
            for (steps, state) in scene.runs[side].states.iter().enumerate() {
                self.spend(1)?;
                for part in subterms(state, |part| !part.names().is_empty()).filter(|it| it.term.loose() == 0)
                {
                    let Some(met) = resemblance(self.calculus, &from, part.term) else { continue };
                    if part.term.names_its_context() || !tried.insert(part.term.clone()) {
                        continue;
                    }
                    let Some(open) = open_values(scene, law, &pattern, &met, self.inductor) else { continue };
                    let mut both = Pair::new(0, 0);
                    both[side] = steps;
                    let site = Site { name, is_backwards, side, position: part.position, open };
                    match self.replace_at(scene, both, &site) {
                        Some(found) => return found,
                        None => continue,
                    }
                }
            }
        }
        Err(Miss::Open)
    }

    /// `None` if the law does not apply there.
    fn replace_at(&mut self, scene: &Scene, steps: Pair<usize>, site: &Site) -> Option<Found> {
        let mut place: Place = scene.place.above();
        place.replaced.push((site.name, site.is_backwards));
        let before = if site.side == Side::Left { 0 } else { scene.runs.left.states[steps.left].size() };
        let mut applies = false;
        let found = self.reduced(scene, steps, |prover, goal| {
            let number = |value: &Value| goal.sequent()?.subvalues().position(|it| it == *value);
            let usage = Usage {
                law: site.name,
                is_backwards: site.is_backwards,
                at: vec![(before + site.position.0) as usize],
                open: site.open.iter().map(number).collect::<Option<_>>().ok_or(Miss::Open)?,
            };
            let by = By::Technique(Technique::Replace, Some(Witness::Law(usage)));
            let premises = prover.premises(goal, &by, &place)?;
            let (replaced, conditions) = premises.split_first().ok_or(Miss::Open)?;
            let conditions = guessed(prover.solve_all(conditions, &place))?;
            applies = true;
            let first = prover.solve(replaced, &place)?;
            Ok(Derivation::new(by, std::iter::once(first).chain(conditions).collect()))
        });
        applies.then_some(found)
    }
}

struct Site {
    name: Name,
    is_backwards: bool,
    side: Side,
    position: Position,
    open: Vec<Value>,
}

/// Values for the variables of `law` that matching leaves open, with which it is of use.
fn open_values(
    scene: &Scene,
    law: Law,
    pattern: &Skeleton,
    met: &Met,
    inductor: &mut Inductor,
) -> Option<Vec<Value>> {
    let sequent = scene.view.sequent;
    let mut pairs: Vec<Pair<Value>> = Vec::new();
    let mut found = Substitution::default();
    for (name, term) in met {
        let own = pattern.value_named(*name);
        match (scene.view.value(term), own.as_variable()) {
            (Some(value), _) => pairs.push(Pair::new(own, value)),
            (None, Some(name)) => drop(found.insert(name, own)),
            (None, None) => return None,
        }
    }
    pairs.sort_by_key(|pair| pair.left.as_variable().is_none());
    pairs.retain(|pair| {
        let mut more = found.clone();
        let fits = pair.left.fit(&pair.right, &mut more);
        if fits {
            found = more;
        }
        !fits
    });
    let open: Vec<Name> = law.variables().into_iter().filter(|name| !found.contains_key(name)).collect();
    let Law::Assumed(hypothesis) = law else { return (open.is_empty() && pairs.is_empty()).then(Vec::new) };

    // A loose fit can match what it has just put in.
    if !pairs.is_empty() && !scene.place.replaced.is_empty() {
        return None;
    }
    let is_smaller = |found: &Substitution| {
        let given = |names: &Vec<Name>| names.iter().map(|name| found[name].clone()).collect::<Vec<_>>();
        let mut descents =
            hypothesis.order.iter().zip(&hypothesis.bound).map(|(new, old)| descent(&given(new), old));
        descents.find(|descent| *descent != Descent::NoLarger) == Some(Descent::Smaller)
    };
    let agrees = |found: &Substitution| {
        pairs.iter().all(|pair| sequent.simplifier().simplified(&pair.left.substituted(found)) == pair.right)
    };
    let mut choices = vec![found];
    for name in &open {
        let candidates = candidates(sequent, law.sequent(), *name);
        let extended = |found: &Substitution, value: &Value| {
            let mut found = found.clone();
            found.insert(*name, value.clone());
            found
        };
        let all = choices.iter().flat_map(|found| candidates.iter().map(|value| extended(found, value)));
        choices = all.take(OPEN_CHOICES).collect();
    }
    choices.retain(is_smaller);
    let mut seems_to_agree = |found: &Substitution| {
        pairs.iter().all(|pair| {
            let values = Pair::new(vec![pair.left.substituted(found)], vec![pair.right.clone()]);
            inductor.looks_true(&Sequent { values, frame: None, ..sequent.clone() })
        })
    };
    let exact = choices.iter().find(|found| agrees(found));
    let chosen = exact.or_else(|| choices.iter().take(OPEN_TESTED).find(|found| seems_to_agree(found)))?;
    Some(open.iter().map(|name| chosen[name].clone()).collect())
}

/// What a variable of the hypothesis might stand for: itself, or data of its type that a witness can name.
fn candidates(sequent: &Sequent, law: &Sequent, variable: Name) -> Vec<Value> {
    let of = law.type_of_variable(variable);
    let mut seen = FxHashSet::default();
    let is_plain =
        |value: &Value| value.subvalues().all(|it| it.constructor().is_some() || it.arguments().is_empty());
    let mut all: Vec<Value> = (sequent.subvalues())
        .filter(|value| {
            seen.insert(value.clone()) && is_plain(value) && sequent.type_of(value).as_ref() == Some(&of)
        })
        .collect();
    all.sort_by_key(|value| value.as_variable() != Some(variable));
    all
}
