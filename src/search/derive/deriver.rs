//! Finding a derivation of one obligation from a fixed relation, shallow ones first.

use super::guess::{Guess, looks_true};
use super::holes;
use super::runs::{Runs, meetings};
use super::search::Search;
use super::ways::{certificates, context_witnesses, grid, near_pairs, ways};
use crate::calculus::{Ending, Goal, Mode, Technique};
use crate::kernel::{By, Derivation, Facts, operations_taken_out};
use crate::search::effort::{Breadth, DERIVE_VISIT, DERIVE_WORK, Effort, GRID, NEAR_POINTS};
use crate::stack::deep;
use crate::term::Pair;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Deriver<'a> {
    search: Search<'a>,
    mode: Mode,
    breadth: Breadth,
    pub guess: Guess,
    pub banned: &'a [Goal],
    /// Whether to give up on a premise whose normal forms clash.
    pub prunes: bool,
    /// The work that each pass may do, and what is left of it.
    allowance: u64,
    work: u64,
    /// The greatest depth within which each goal is known to have no derivation.
    failed: FxHashMap<Goal, u32>,
    /// The shapes of the goals that are being worked on.
    path: FxHashSet<u64>,
}

/// No derivation at any depth.
const HOPELESS: u32 = u32::MAX;

impl<'a> Deriver<'a> {
    pub fn new(search: Search<'a>, mode: Mode, effort: Effort, goal: &Goal) -> Deriver<'a> {
        let allowance = effort.scale(DERIVE_WORK).saturating_add(goal.size().min(1 << 20) * 4);
        Deriver {
            search,
            mode,
            breadth: Breadth::Wide,
            guess: Guess::Never,
            banned: &[],
            prunes: true,
            allowance,
            work: allowance,
            failed: FxHashMap::default(),
            path: FxHashSet::default(),
        }
    }

    pub fn deepen(&mut self, goal: &Goal, mut depths: std::ops::RangeInclusive<u32>) -> Option<Derivation> {
        self.breadth = Breadth::Wide;
        self.work = self.allowance;
        self.failed.clear();
        depths.find_map(|depth| self.within(goal, depth))
    }

    /// Follows the normal forms with few choices, to any depth.
    pub fn follow(&mut self, goal: &Goal) -> Option<Derivation> {
        self.breadth = Breadth::Narrow;
        self.work = self.allowance + goal.size().min(1 << 20) * 4 * DERIVE_VISIT;
        self.failed.clear();
        self.within(goal, HOPELESS - 1)
    }

    fn spend(&mut self, work: u64) -> Option<()> {
        self.work = self.work.saturating_sub(work);
        (self.work > 0 && self.search.relation.budget.check().is_ok()).then_some(())
    }

    fn allows(&self, technique: Technique) -> bool {
        self.search.relation.allows(technique) && (self.mode == Mode::Active || technique.is_strong())
    }

    fn runs(&mut self, goal: &Goal) -> Runs {
        goal.sides().map(|term| {
            let (run, work) = self.search.run(term, self.allowance / 2);
            // One long run must not leave nothing with which to use it.
            self.spend(work.min(self.allowance / 8));
            run
        })
    }

    fn reduct(&mut self, goal: &Goal, runs: &Runs, steps: Pair<u64>) -> Option<Goal> {
        let terms = Pair::from_fn(|side| runs[side].term(steps[side]));
        self.spend(2 + (terms.left.1 + terms.right.1).min(self.allowance / 8))?;
        Some(goal.with_sides(Pair::new(terms.left.0, terms.right.0)))
    }

    /// A derivation with at most `depth` techniques on each branch, `red` not counted.
    pub fn within(&mut self, goal: &Goal, depth: u32) -> Option<Derivation> {
        let known = self.failed.get(goal).copied();
        if known >= Some(depth) {
            return None;
        }
        self.spend(DERIVE_VISIT)?;
        self.search.relation.budget.count_explored();
        if let Some(leaf) = known.is_none().then(|| self.search.leaf(goal)).flatten() {
            return Some(leaf);
        }
        let runs = self.runs(goal);
        if known.is_none() {
            if self.prunes && self.clashes(goal, &runs) {
                self.failed.insert(goal.clone(), HOPELESS);
                return None;
            }
            if let Some(direct) = self.by_reduction(goal, &runs) {
                return Some(direct);
            }
        }
        // Following the normal forms back to the same shape would go on for ever.
        if depth > 0 && (self.breadth > Breadth::Narrow || self.path.insert(goal.shape())) {
            let found = deep(|| self.by_structure(goal, &runs, depth));
            self.path.remove(&goal.shape());
            if found.is_some() {
                return found;
            }
        }
        self.failed.insert(
            goal.clone(),
            if self.breadth == Breadth::Narrow && depth > 0 { HOPELESS } else { depth },
        );
        None
    }

    fn clashes(&self, goal: &Goal, runs: &Runs) -> bool {
        match (&runs.left.ending, &runs.right.ending) {
            (Ending::Normal(a), Ending::Normal(b)) => {
                self.search.relation.calculus.row(Pair::new(a, b), goal.names()).is_err()
            }
            (Ending::Normal(_), Ending::Loops(_)) | (Ending::Loops(_), Ending::Normal(_)) => true,
            _ => false,
        }
    }

    fn by_reduction(&mut self, goal: &Goal, runs: &Runs) -> Option<Derivation> {
        if self.allows(Technique::Red) {
            let end = runs.map(|run| run.end());
            let mut points = meetings(runs, self.search.relation);
            points.extend([end, Pair::new(end.left, 0), Pair::new(0, end.right)]);
            let mut seen = FxHashSet::from_iter([Pair::default()]);
            for steps in points.into_iter().filter(|steps| seen.insert(*steps)) {
                let reduct = self.reduct(goal, runs, steps)?;
                if let Some(leaf) = self.search.leaf(&reduct) {
                    return Some(Derivation::red(steps, leaf));
                }
            }
        }
        let witness = certificates(runs).filter(|_| self.allows(Technique::Diverge))?;
        Some(Derivation::new(By::Technique(Technique::Diverge, Some(witness)), Vec::new()))
    }

    /// How far to reduce before another technique, and how much depth that costs.
    fn points(&mut self, runs: &Runs, depth: u32) -> Vec<(Pair<u64>, u32)> {
        let start = Pair::default();
        let end = runs.map(|run| run.end());
        let mut points = vec![(start, 1)];
        if self.allows(Technique::Red) {
            points.insert(usize::from(self.breadth > Breadth::Narrow), (end, 1));
            if self.breadth > Breadth::Narrow {
                self.spend((runs.left.early().len() + runs.right.early().len()) as u64);
                points.extend(
                    near_pairs(self.search.relation, runs)
                        .into_iter()
                        .take(NEAR_POINTS)
                        .map(|steps| (steps, 1)),
                );
                points.extend([(Pair::new(end.left, 0), 2), (Pair::new(0, end.right), 2)]);
                if depth >= 3 {
                    points.extend(grid(runs, GRID).into_iter().map(|steps| (steps, 3)));
                }
            }
        }
        let mut seen = FxHashSet::default();
        points.retain(|(steps, cost)| *cost <= depth && seen.insert(*steps));
        points
    }

    fn by_structure(&mut self, goal: &Goal, runs: &Runs, depth: u32) -> Option<Derivation> {
        let is_blocked = runs.either(|run| matches!(run.ending, Ending::Blocked(_)));
        for (steps, cost) in self.points(runs, depth) {
            let goal = self.reduct(goal, runs, steps)?;
            if let Some(lemma) = (cost > 2).then(|| self.search.cite(&goal)).flatten() {
                return Some(Derivation::red(steps, lemma));
            }
            let mut tried = vec![vec![goal.clone()]];
            for by in self.moves(&goal) {
                self.spend(3)?;
                // The kernel refuses this in `do l` only, but there is little use for it in `value`.
                if self.mode == Mode::Passive && !operations_taken_out(&goal, &by).is_empty() {
                    continue;
                }
                let Ok(premises) = self.search.kernel().premises(&goal, &by) else { continue };
                let is_circular = || {
                    premises.iter().any(|premise| premise.shape() == goal.shape() && goal.stands_for(premise))
                };
                if tried.contains(&premises) || is_circular() {
                    continue;
                }
                if let Some(found) = self.all(&premises, depth - cost, is_blocked) {
                    return Some(Derivation::red(steps, Derivation::new(by, found)));
                }
                tried.push(premises);
            }
        }
        None
    }

    fn moves(&mut self, goal: &Goal) -> Vec<By> {
        use Technique::*;
        let allowed = |techniques: &[Technique]| -> Vec<Technique> {
            techniques.iter().copied().filter(|t| self.allows(*t)).collect()
        };
        let plain = |techniques: &[Technique]| {
            allowed(techniques).into_iter().map(|technique| By::Technique(technique, None))
        };
        let mut moves = plain(&[Lam, Reset, Abort]).collect::<Vec<_>>();
        let mut by_context = Vec::new();
        let mut work = 0;
        let factoring = allowed(&[Pctx, Pctxrst, Ectxpure, Ectx, Substc]);
        if !factoring.is_empty() && !goal.sides().both(|side| side.is_value()) {
            let splits = goal.sides().map(holes::splits);
            let chosen = holes::choose(goal, &splits, self.search.relation, self.breadth);
            work = (splits.left.len() + splits.right.len()) * (1 + chosen.len() / 4);
            for one in chosen.chunks(1) {
                for &technique in &factoring {
                    let witnesses = context_witnesses(technique, goal, one).into_iter();
                    by_context.extend(witnesses.map(|witness| By::Technique(technique, Some(witness))));
                }
            }
        }
        match self.breadth {
            Breadth::Narrow => moves.extend(by_context.into_iter().chain(plain(&[App, Handle]))),
            _ => moves.extend(plain(&[App, Handle]).chain(by_context)),
        }
        if self.allows(Subst)
            && (self.breadth > Breadth::Narrow || goal.has_unknowns() || self.mode == Mode::Passive)
        {
            moves.extend(ways(self.search, Subst, goal, self.breadth));
            work += DERIVE_VISIT as usize;
        }
        self.spend(work as u64);
        moves
    }

    /// Derivations of all the premises of one step.
    fn all(&mut self, premises: &[Goal], depth: u32, is_blocked: bool) -> Option<Vec<Derivation>> {
        // A look at each first, so that a false one is noticed before a hard one is worked on.
        let mut found = Vec::new();
        for premise in premises {
            found.push(self.within(premise, 0));
            if self.failed.get(premise) == Some(&HOPELESS) {
                return None;
            }
        }
        for (premise, found) in premises.iter().zip(&mut found).filter(|(_, found)| found.is_none()) {
            *found = self.within(premise, depth);
            if found.is_none() && self.guess == Guess::Never {
                return None;
            }
        }
        let rests_on_a_pair = || found.iter().flatten().flat_map(Derivation::names).next().is_some();
        let may_guess = is_blocked
            || self.guess == Guess::Always
            || self.guess == Guess::BesidePairs && rests_on_a_pair();
        let guessed = |(premise, found): (&Goal, Option<Derivation>)| {
            found.or_else(|| (may_guess && self.looks_true(premise)).then(Derivation::todo))
        };
        premises.iter().zip(found).map(guessed).collect()
    }

    fn looks_true(&mut self, premise: &Goal) -> bool {
        self.spend(20 * DERIVE_VISIT).is_some() && looks_true(self.search.relation, premise, self.banned)
    }
}
