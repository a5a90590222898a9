//! Giving the kernel a derivation for each obligation: the written one, or what the search finds.

use crate::calculus::{Goal, Label, Mode, Obligation, Technique};
use crate::kernel::{By, Derivation, Owner};
use crate::proof::evidence::{Entry, Provenance, problems};
use crate::search::{Effort, Search, TypedDeriver};
use crate::term::Term;
use rustc_hash::FxHashMap;

/// After this many obligations have resisted a thorough search, the rest get a quick one.
pub const THOROUGH_FAILURES: usize = 24;
/// After this many, the relation is far from a proof, and only `red` and the leaves are tried.
const QUICK_FAILURES: usize = 200;

pub struct Justifier<'a> {
    search: Search<'a>,
    /// It is made for the first obligation that needs it.
    typed: Option<TypedDeriver<'a>>,
    searches: bool,
    may_violate: bool,
    failures: usize,
}

impl<'a> Justifier<'a> {
    pub fn new(search: Search<'a>, searches: bool, may_violate: bool) -> Justifier<'a> {
        Justifier { search, typed: None, searches, may_violate, failures: 0 }
    }

    /// `via` has the terms that the goal goes through, if it is a chain.
    pub fn entry(
        &mut self,
        owner: Owner,
        pair: &Goal,
        via: &[Term],
        written: Vec<(Label, Derivation)>,
    ) -> Entry {
        let kernel = self.search.kernel();
        let mut provenance = Vec::new();
        let by_label: FxHashMap<Label, &Derivation> =
            written.iter().map(|(label, derivation)| (*label, derivation)).collect();
        let justify = |obligation: &Obligation| {
            let (derivation, how) = self.justify(owner, obligation, by_label.get(&obligation.label).copied());
            provenance.push(how);
            derivation
        };
        let checked = match owner {
            Owner::Goal => kernel.check_goal(pair, via, justify),
            Owner::Pair(name) => kernel.check_pair(name, pair, justify),
        };
        let problems = problems(owner, &checked, &written, &provenance);
        Entry { owner, checked, written, problems }
    }

    fn justify(
        &mut self,
        owner: Owner,
        obligation: &Obligation,
        sketch: Option<&Derivation>,
    ) -> (Derivation, Provenance) {
        let was_sought = self.searches && sketch.is_none_or(|sketch| sketch.steps().any(By::lacks_witness));
        let mut derivation = if was_sought { self.seek(owner, obligation, sketch) } else { sketch.cloned() };
        let limit = was_sought.then(|| self.search.take_limit()).flatten();
        let mut only_weak = None;
        if self.searches && !self.may_violate && obligation.label.mode() == Mode::Passive {
            if sketch.is_none() {
                only_weak = derivation.as_ref().and_then(weak_technique);
                derivation.take_if(|_| only_weak.is_some());
            } else if sketch == Some(&Derivation::todo()) {
                // A save writes such an obligation as `todo`, and the hint should outlive that.
                only_weak = self.seek(owner, obligation, None).as_ref().and_then(weak_technique);
                self.search.take_limit();
            }
        }
        let how = Provenance { is_written: sketch.is_some(), was_sought, limit, only_weak };
        (derivation.unwrap_or_else(Derivation::todo), how)
    }

    fn seek(
        &mut self,
        owner: Owner,
        obligation: &Obligation,
        sketch: Option<&Derivation>,
    ) -> Option<Derivation> {
        let (goal, relation) = (&obligation.goal, self.search.relation);
        if let Some(sketch) = sketch {
            return Some(self.search.complete(goal, sketch));
        }
        let is_typed = |name| relation.statement(name).is_some_and(Goal::is_typed);
        let found = match goal.is_typed() || relation.has_types() {
            true => self.seek_with_types(owner, obligation).or_else(|| self.seek_without_types(obligation)),
            false => self.seek_without_types(obligation).or_else(|| {
                let sees_types = relation.lemma_names(goal).into_iter().any(is_typed);
                sees_types.then(|| self.seek_with_types(owner, obligation))?
            }),
        };
        self.failures += usize::from(found.is_none());
        found
    }

    fn seek_with_types(&mut self, owner: Owner, obligation: &Obligation) -> Option<Derivation> {
        let effort = match self.failures {
            ..THOROUGH_FAILURES => Effort(1),
            THOROUGH_FAILURES..QUICK_FAILURES => Effort(0),
            _ => return None,
        };
        let relation = self.search.relation;
        self.typed.get_or_insert_with(|| TypedDeriver::new(relation)).justify(owner, obligation, effort)
    }

    fn seek_without_types(&self, Obligation { label, goal }: &Obligation) -> Option<Derivation> {
        let found = match self.failures {
            ..THOROUGH_FAILURES => self.search.justify(goal, label.mode(), Effort(2)),
            THOROUGH_FAILURES..QUICK_FAILURES => self.search.justify(goal, label.mode(), Effort(0)),
            _ => self.search.derive_directly(goal, Effort(0)),
        };
        let is_goal = label.is_goal() && self.failures < THOROUGH_FAILURES;
        found.or_else(|| is_goal.then(|| self.search.justify_with_variables(goal))?)
    }
}

fn weak_technique(derivation: &Derivation) -> Option<Technique> {
    derivation.steps().filter_map(By::technique).find(|technique| !technique.is_strong())
}
