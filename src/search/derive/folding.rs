//! Proving by name, up to `beta`: unfold both sides until a part of them folds back into a goal on the way there.

use super::reducts::{Reducer, Reduct, head_redex, witness};
use super::relation::Relation;
use super::search::Search;
use super::shared_seeds;
use super::ways::certificates;
use crate::calculus::{Goal, Label, Technique};
use crate::kernel::{By, Derivation, Facts, Witness, contracted};
use crate::search::effort::{
    ARGUMENT_DEPTH, BETA_PATTERNS, Effort, FOLD_DEPTH, FOLD_FUEL, FOLD_SIZE, FOLD_VISIT, FOLD_WORK,
};
use crate::search::unify::{Occurrences, subst_at, towards};
use crate::stack::deep;
use crate::term::{Name, Pair};

/// Which goals may become pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assume {
    Nothing,
    Goals,
    /// With a variable for each seed that the sides share.
    GeneralGoals,
}

/// A pair that has been justified, if the goals on the way to it are.
pub struct Folded {
    pub name: Name,
    pub pair: Goal,
    pub derivations: Vec<(Label, Derivation)>,
}

pub struct Folder<'a> {
    search: Search<'a>,
    assume: Assume,
    reducer: Reducer,
    /// The goals that are being unfolded. Each becomes a pair if it is cited.
    path: Vec<(Name, Goal)>,
    pub folded: Vec<Folded>,
}

pub fn can_fold(relation: &Relation) -> bool {
    use Technique::*;
    [Refl, Red, Beta, Lam, App, Subst].into_iter().all(|technique| relation.allows(technique))
}

/// A derivation up to `beta`, from the pairs that there are.
pub fn derive_by_folding(search: Search, goal: &Goal) -> Option<Derivation> {
    can_fold(search.relation)
        .then(|| Folder::new(search, Assume::Nothing, Effort(0)).prove(goal, FOLD_DEPTH.0 as u32))?
}

impl<'a> Folder<'a> {
    pub fn new(search: Search<'a>, assume: Assume, effort: Effort) -> Folder<'a> {
        let reducer = Reducer { work: effort.scale(FOLD_WORK) };
        Folder { search, assume, reducer, path: Vec::new(), folded: Vec::new() }
    }

    /// A derivation with at most `depth` unfoldings on each branch. If there is none, no pair is kept.
    pub fn prove(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        let kept = self.folded.len();
        let found = deep(|| self.fold_or_unfold(goal, depth));
        if found.is_none() {
            self.folded.truncate(kept);
        }
        found
    }

    fn fold_or_unfold(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        self.reducer.spend(FOLD_VISIT).filter(|()| goal.size() <= FOLD_SIZE)?;
        self.search.relation.budget.check().ok()?;
        if let Some(leaf) = self.search.leaf(goal) {
            return Some(leaf);
        }
        let depth = depth.checked_sub(1)?;
        let settled = goal.sides().map(|side| self.reducer.settle(side));
        let calm = terms(goal, &settled);
        if let Some(leaf) = self.search.leaf(&calm) {
            return Some(reduction(goal, &settled, leaf));
        }
        let starts = [goal.sides().map(Reduct::of), settled.clone()];
        if let Some(folded) =
            starts[..1 + usize::from(calm != *goal)].iter().find_map(|start| self.fold(goal, start, depth))
        {
            return Some(folded);
        }
        let general =
            if self.assume == Assume::GeneralGoals { self.without_seed(&calm, depth) } else { None };
        let unfolded =
            general.or_else(|| self.congruence(&calm, depth)).or_else(|| self.unfold(&calm, depth))?;
        Some(reduction(goal, &settled, unfolded))
    }

    /// `beta`, then `subst` for each argument, then a pair.
    fn fold(&mut self, goal: &Goal, start: &Pair<Reduct>, depth: u32) -> Option<Derivation> {
        let folded = self.folded.iter().rev().map(|it| (it.name, it.pair.clone()));
        let given = self.search.relation.pairs().rev().take(BETA_PATTERNS).cloned();
        let known: Vec<(Name, Goal)> = self.path.iter().cloned().chain(folded).chain(given).collect();
        let from = terms(goal, start);
        known.into_iter().flat_map(|(name, pair)| [(name, pair.clone()), (name, pair.mirror())]).find_map(
            |(name, pair)| {
                let fitted = self.reducer.fit(pair.sides(), from.sides())?;
                let instance = self.instance(name, &pair, &terms(goal, &fitted), depth)?;
                let reducts = Pair::from_fn(|side| start[side].clone().then(fitted[side].clone()));
                Some(reduction(goal, &reducts, instance))
            },
        )
    }

    fn instance(&mut self, name: Name, pair: &Goal, goal: &Goal, depth: u32) -> Option<Derivation> {
        if pair.stands_for(goal) {
            return Some(Derivation::cite(name));
        }
        self.reducer.spend(FOLD_VISIT)?;
        let occurrences = towards(self.search.relation.calculus, pair.sides(), goal.sides())?;
        self.subst(goal, occurrences, depth, |folder, general| {
            deep(|| folder.instance(name, pair, general, depth))
        })
    }

    fn without_seed(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        let occurrences = shared_seeds::shared(goal, self.search.relation, &mut self.reducer)?;
        self.subst(goal, occurrences, depth, |folder, general| folder.prove(general, depth))
    }

    /// Relates what stands at the `occurrences`, and leaves the general goal to `rest`.
    fn subst(
        &mut self,
        goal: &Goal,
        occurrences: Occurrences,
        depth: u32,
        rest: impl FnOnce(&mut Self, &Goal) -> Option<Derivation>,
    ) -> Option<Derivation> {
        let by = subst_at(occurrences);
        let [general, values] = &self.search.kernel().premises(goal, &by).ok()?[..] else { return None };
        (values.size() < goal.size()).then_some(())?;
        let values = self.prove(values, depth.min(ARGUMENT_DEPTH))?;
        Some(Derivation::new(by, vec![rest(self, general)?, values]))
    }

    /// The same function on both sides, with arguments that fold at once.
    fn congruence(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        if goal.sides().left == goal.sides().right {
            return self.search.leaf(goal);
        }
        self.reducer.spend(1)?;
        let by = By::Technique(Technique::App, None);
        let [functions, arguments] = &self.search.kernel().premises(goal, &by).ok()?[..] else { return None };
        let functions = deep(|| self.congruence(functions, depth))?;
        let arguments = (self.search.leaf(arguments))
            .or_else(|| self.fold(arguments, &arguments.sides().map(Reduct::of), depth))
            .or_else(|| deep(|| self.congruence(arguments, depth)))?;
        Some(Derivation::new(by, vec![functions, arguments]))
    }

    /// Runs both sides, and proves what their normal forms owe, assuming `goal` itself.
    fn unfold(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        let relation = self.search.relation;
        let runs = self.search.runs(goal, FOLD_FUEL);
        let steps = runs.map(|run| run.steps());
        self.reducer.spend(steps.left + steps.right)?;
        if let Some(loops) = certificates(&runs).filter(|_| relation.allows(Technique::Diverge)) {
            return Some(Derivation::new(By::Technique(Technique::Diverge, Some(loops)), Vec::new()));
        }
        let forms = runs.map(|run| run.ending.normal_form()).transpose()?;
        let ends = Pair::from_fn(|side| runs[side].term(steps[side]).0);
        if ends.left == ends.right {
            return Some(Derivation::red(steps, Derivation::axiom(Technique::Refl)));
        }
        let row = relation.calculus.row(forms, ends.names()).ok()?;

        // No technique gives eta, so there the normal forms must be a pair.
        let is_eta = ends.left.is_lam() != ends.right.is_lam();
        if is_eta && self.assume == Assume::Nothing {
            return None;
        }
        let (pair, left_to_go) =
            if is_eta { (goal.with_sides(ends.clone()), Pair::default()) } else { (goal.clone(), steps) };
        let name = Name::new("p").unique();
        let above = self.path.len();
        let earlier = self.folded.len();
        if self.assume != Assume::Nothing && (is_eta || steps != Pair::default()) {
            self.path.push((name, pair.clone()));
        }
        let proved = row.iter().map(|owed| Some((owed.label, self.prove(&owed.by(goal).goal, depth)?)));
        let derivations: Option<Vec<_>> = proved.collect();
        self.path.truncate(above);
        let mut derivations = derivations?;

        let structure = by_parts(&derivations);
        let below = self.folded[earlier..].iter().flat_map(|folded| &folded.derivations);
        let is_cited = below.chain(&derivations).any(|(_, it)| it.names().any(|cited| cited == name));
        if !is_cited && !is_eta {
            return Some(Derivation::red(steps, structure));
        }
        derivations.push((Label::Step, Derivation::red(left_to_go.map(|n| n.saturating_sub(1)), structure)));
        self.folded.push(Folded { name, pair, derivations });
        Some(Derivation::red(if is_eta { steps } else { Pair::default() }, Derivation::cite(name)))
    }
}

fn terms(goal: &Goal, reducts: &Pair<Reduct>) -> Goal {
    goal.with_sides(reducts.map(|reduct| reduct.term.clone()))
}

/// Two normal forms, from what they owe: `lam` for the body, or `app` for each argument.
fn by_parts(row: &[(Label, Derivation)]) -> Derivation {
    let refl = Derivation::axiom(Technique::Refl);
    row.iter().fold(refl.clone(), |function, (label, part)| match label {
        Label::Body => Derivation::new(By::Technique(Technique::Lam, None), vec![part.clone()]),
        _ if function == refl && *part == refl => function,
        _ => Derivation::new(By::Technique(Technique::App, None), vec![function, part.clone()]),
    })
}

/// The step from `goal` to its `reducts`: `red` if they are reached by head steps alone, and else `beta`.
fn reduction(goal: &Goal, reducts: &Pair<Reduct>, premise: Derivation) -> Derivation {
    let is_by_head_steps = Pair::from_fn(|side| {
        let step = |term, at: &_| {
            let is_head = head_redex(&term)?.0 == *at;
            contracted(&term, *at).ok().filter(|_| is_head)
        };
        reducts[side].redexes.iter().try_fold(goal.sides()[side].clone(), step).is_some()
    });
    if !is_by_head_steps.both(|it| *it) {
        return Derivation::new(By::Technique(Technique::Beta, Some(witness(reducts))), vec![premise]);
    }
    let steps = reducts.map(|reduct| reduct.redexes.len() as u64);
    match premise.by() {
        By::Technique(_, Some(Witness::Steps(more))) => {
            Derivation::red(Pair::from_fn(|side| steps[side] + more[side]), premise.premises()[0].clone())
        }
        _ => Derivation::red(steps, premise),
    }
}
