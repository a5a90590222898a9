//! What kept growing when the search gave up. It is a hint, and no evidence of anything.

use super::doubt::{Look, Sight, is_plainly_false};
use super::encoding::is_inside_encoding;
use crate::calculus::{CalculusRef, Ending, Evaluator, Goal};
use crate::limits::{Budget, Limits};
use crate::search::effort::{
    HINT_COMPARISONS, HINT_DEPTH, HINT_DOUBT, HINT_FUEL, HINT_LONG_DOUBT, HINT_PAIRS, HINT_PATHS, HINT_SIZE,
    HINT_STATES, HINT_STEPS, HINTS_TESTED,
};
use crate::search::unify::fingerprint;
use crate::search::unify::{Difference, alike, differences, generalisation};
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Side, Term};
use rustc_hash::FxHashSet;

/// Where something grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    Path,
    /// The run of this side. Each state stands on the left of a pair, against `Omega`.
    Run(Side),
}

#[derive(Clone, Debug)]
pub struct Growth {
    pub course: Course,
    pub earlier: Pair,
    pub later: Pair,
    /// The obligations, or the steps, from one to the other.
    pub distance: usize,
    pub differences: Pair<Vec<Difference>>,
    pub general: Pair,
    /// Whether a short look meets a mismatch in `general`, which is then not offered.
    pub is_too_general: bool,
}

/// No name that the generalisation brings in is `is_taken`.
/// Surveying, comparing and testing each start a clock, so that a slow one leaves the next its turn.
pub fn growth(
    calculus: CalculusRef,
    goal: &Pair,
    is_taken: &dyn Fn(Name) -> bool,
    limits: &Limits,
) -> Option<Growth> {
    let survey = Survey::from_goal(calculus, goal, &limits.start());
    let budget = &limits.start();
    let mut courses: Vec<_> = survey.paths().into_iter().map(|path| (Course::Path, path)).collect();
    courses.extend(
        survey.unended.iter().map(|(side, term)| (Course::Run(*side), states(calculus, term, budget))),
    );
    let mut found = Vec::new();
    for (course, members) in &courses {
        found.extend(candidates(calculus, *course, members, is_taken, budget));
    }
    found.sort_by_key(|(rank, _)| *rank);
    let mut best: Vec<Growth> = found.into_iter().take(HINTS_TESTED).map(|(_, growth)| growth).collect();
    let budget = &limits.start();
    match best.iter().position(|growth| !is_refuted(calculus, &growth.general, budget)) {
        Some(index) => Some(best.swap_remove(index)),
        None => best.into_iter().next().map(|growth| Growth { is_too_general: true, ..growth }),
    }
}

fn is_refuted(calculus: CalculusRef, general: &Pair, budget: &Budget) -> bool {
    let untimed = &budget.untimed(budget.fuel());
    let sees_mismatch = |work, budget| {
        matches!(
            Look { work, fuel: HINT_FUEL }.at(calculus, &Goal::new(general.clone()), budget).0,
            Sight::Mismatch(..)
        )
    };
    is_plainly_false(calculus, &Goal::new(general.clone()), untimed)
        || sees_mismatch(HINT_DOUBT, untimed)
        || sees_mismatch(HINT_LONG_DOUBT, budget)
}

/// The first obligations of a goal, breadth first and with no techniques.
#[derive(Default)]
struct Survey {
    /// Each with the number of the one that owes it.
    pairs: Vec<(Option<usize>, Pair)>,
    /// Those that were not followed, though they may go on.
    frontier: Vec<usize>,
    /// The sides that were still running, of the first pair that had one.
    unended: Vec<(Side, Term)>,
    steps: u64,
}

impl Survey {
    fn from_goal(calculus: CalculusRef, goal: &Pair, budget: &Budget) -> Survey {
        let mut survey = Survey { pairs: vec![(None, goal.clone())], ..Survey::default() };
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some((_, pair)) = survey.pairs.get(next).cloned() {
            let is_spent = next >= HINT_PAIRS || survey.steps > HINT_STEPS || budget.check().is_err();
            if is_spent || pair.size() > HINT_SIZE || survey.ancestors(next).count() > HINT_DEPTH {
                survey.frontier.push(next);
            } else if seen.insert(fingerprint(&pair)) {
                let owed = survey.follow(calculus, &pair, budget);
                let open = owed.into_iter().filter(|pair| pair.left != pair.right);
                survey.pairs.extend(open.map(|pair| (Some(next), pair)));
            }
            next += 1;
        }
        survey
    }

    fn follow(&mut self, calculus: CalculusRef, pair: &Pair, budget: &Budget) -> Vec<Pair> {
        let runs = pair.map(|side| calculus.evaluate(side.clone(), HINT_FUEL.min(budget.fuel()), budget));
        self.steps += runs.left.steps + runs.right.steps;
        if self.unended.is_empty() {
            let running =
                Side::BOTH.into_iter().filter(|side| matches!(runs[*side].ending, Ending::Stopped(_)));
            self.unended = running.map(|side| (side, pair[side].clone())).collect();
        }
        let taken = runs.left.last.names() | runs.right.last.names();
        let forms = runs.map(|run| run.ending.normal_form()).transpose();
        let row = forms.and_then(|forms| calculus.row(forms, taken).ok());
        row.iter().flatten().map(|owed| owed.plugged()).collect()
    }

    fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |index| self.pairs[*index].0)
    }

    /// The paths from the goal to the last pairs of the frontier, which are the deepest.
    fn paths(&self) -> Vec<Vec<Pair>> {
        let path_to = |end: &usize| {
            let mut path: Vec<Pair> = self.ancestors(*end).map(|index| self.pairs[index].1.clone()).collect();
            path.reverse();
            path
        };
        self.frontier.iter().rev().step_by(self.frontier.len() / HINT_PATHS + 1).map(path_to).collect()
    }
}

/// The first states of a run, each against `Omega`.
fn states(calculus: CalculusRef, term: &Term, budget: &Budget) -> Vec<Pair> {
    let mut run = Evaluator::new(calculus, term.clone());
    let mut states = vec![term.clone()];
    while states.len() < HINT_STATES
        && run.program().size() <= HINT_SIZE
        && run.step(HINT_FUEL, budget).is_ok()
    {
        states.push(run.program().term());
    }
    states.into_iter().map(|state| Pair::new(state, Term::omega())).collect()
}

/// The least is the best: growth that repeats itself, then growth by wrapping, then what comes early.
type Rank = (bool, bool, usize);

/// Pairs of `members` that grow, and that grow again as far on.
fn candidates(
    calculus: CalculusRef,
    course: Course,
    members: &[Pair],
    is_taken: &dyn Fn(Name) -> bool,
    budget: &Budget,
) -> Vec<(Rank, Growth)> {
    let thirds = (2..members.len()).flat_map(|last| (1..=last / 2).map(move |distance| (last, distance)));
    let triples =
        thirds.map(|(last, distance)| (last, distance, [2, 1, 0].map(|n| &members[last - n * distance])));
    let is_legible = |state: &Pair| !is_inside_encoding(&calculus.split(state.left.clone()), false);
    let growing = triples.filter(|(_, _, three)| {
        let [a, b, c] = three.map(Pair::size);
        a < b && b < c && c - b >= b - a && b <= HINT_SIZE && is_legible(three[0]) && is_legible(three[1])
    });
    let candidate = |(last, distance, [earlier, later, third]): (usize, usize, [&Pair; 3])| {
        let found = differences(calculus, earlier, later)?;
        let all = || found.left.iter().chain(&found.right).filter(|it| !it.is_renaming());
        let is_wrapping = all().all(|it| it.is_nested);
        let general = generalisation(later, &found, is_taken);
        let repeats = Side::BOTH.iter().all(|side| covers(&general[*side], &third[*side]));
        let growth = Growth {
            course,
            earlier: earlier.clone(),
            later: later.clone(),
            distance,
            differences: found,
            general,
            is_too_general: false,
        };
        // Any run has states that happen to grow, so one needs the better reason.
        (repeats || is_wrapping || course == Course::Path).then_some(((!repeats, !is_wrapping, last), growth))
    };
    let mut found = Vec::new();
    let mut flawless = 0;
    for (rank, growth) in growing.take(HINT_COMPARISONS).filter_map(candidate) {
        found.push((rank, growth));
        flawless += usize::from(matches!(rank, (false, false, _)));
        if flawless == HINTS_TESTED || budget.check().is_err() {
            break;
        }
    }
    found
}

/// Whether `term` differs from `general` only where that has a variable or an unknown.
fn covers(general: &Term, term: &Term) -> bool {
    let is_blank = matches!(general.kind(), Kind::Var(_) | Kind::Unknown(..) | Kind::Plug(..));
    let mut children = general.children().iter().zip(term.children());
    is_blank
        || general.shape() == term.shape()
        || alike(general, term) && children.all(|(a, b)| deep(|| covers(a, b)))
}

#[cfg(test)]
mod tests;
