//! Two sides that run for ever without repeating themselves, as a loop with an accumulator does.
//!
//! With variables for what changes, each loop reduces to an instance of itself.
//! So the two make one pair, whose `step` is closed by `red`, `subst` and that very pair.

use super::attempt::{Attempt, Task};
use super::opening::{Opening, Say};
use crate::calculus::{CalculusRef, Certificate, Ending, Goal, Label, Obligation, Technique};
use crate::kernel::{Derivation, Facts};
use crate::limits::Budget;
use crate::search::derive::{Run, states};
use crate::search::effort::{LOOP_FRAMES, LOOP_STEPS, WIDENINGS};
use crate::search::unify::{Pattern, subst_at};
use crate::term::{Name, Names, Pair, Program, Side, Term};

/// After `start` steps a side is `entry`, and `period` steps take `pattern` to `again`.
/// Both are instances of `pattern`.
struct Loop {
    start: usize,
    period: usize,
    pattern: Pattern,
    entry: Term,
    again: Term,
}

/// Closes a goal whose sides both loop, with one pair.
pub fn by_loops(attempt: &mut Attempt, opening: &Opening) -> Say {
    let (goal, runs) = (opening.goal, opening.runs(attempt));
    let allowed = [Technique::Red, Technique::Subst].iter().all(|it| attempt.relation.allows(*it));
    if !allowed || !runs.both(|run| matches!(run.ending, Ending::Stopped(_) | Ending::Loops(_))) {
        return None;
    }
    let (calculus, budget) = (attempt.relation.calculus, attempt.relation.budget);
    let left = Finder { calculus, budget, taken: goal.names() }.find(&goal.sides().left, &runs.left)?;
    let taken = goal.names() | left.pattern.term.names();
    let right = Finder { calculus, budget, taken }.find(&goal.sides().right, &runs.right)?;
    let loops = Pair::new(left, right);

    let pair = goal.with_sides(loops.map(|it| it.pattern.term.clone()));
    let known = attempt.relation.find(&pair);
    let name = known.unwrap_or_else(|| Name::new("p").unique());
    let entering = instance_of(attempt, name, &loops, goal.with_sides(loops.map(|it| it.entry.clone())))?;
    if known.is_none() {
        let turning = instance_of(attempt, name, &loops, goal.with_sides(loops.map(|it| it.again.clone())))?;
        let stepped = pair.with_sides(pair.sides().map(|side| after(calculus, side, 1)).transpose()?);
        let derivation = Derivation::red(loops.map(|it| it.period as u64 - 1), turning);
        attempt.add(name, pair);
        attempt.tasks.push(Task::of_pair(name, Obligation { label: Label::Step, goal: stepped }, derivation));
    }
    Some(Ok(Derivation::red(loops.map(|it| it.start as u64), entering)))
}

/// Derives `goal` from the pair `name` of the two patterns, with a `subst` for each accumulator.
fn instance_of(attempt: &Attempt, name: Name, loops: &Pair<Loop>, mut goal: Goal) -> Option<Derivation> {
    let pair = goal.with_sides(loops.map(|it| it.pattern.term.clone()));
    let mut substs = Vec::new();
    for side in Side::BOTH {
        for paths in loops[side].pattern.places(&goal.sides()[side]) {
            if pair.stands_for(&goal) {
                break;
            }
            let mut occurrences = Pair::<Vec<_>>::default();
            occurrences[side] = paths.iter().map(|path| goal.sides()[side].position_of(path)).collect();
            let by = subst_at(occurrences);
            goal = attempt.relation.kernel().premises(&goal, &by).ok()?.into_iter().next()?;
            substs.push(by);
        }
    }
    let around = |general, by| Derivation::new(by, vec![general, Derivation::axiom(Technique::Refl)]);
    pair.stands_for(&goal).then(|| substs.into_iter().rev().fold(Derivation::cite(name), around))
}

struct Finder<'a> {
    calculus: CalculusRef,
    budget: &'a Budget,
    /// What the variables of a pattern must avoid.
    taken: Names,
}

impl Finder<'_> {
    fn find(&self, term: &Term, run: &Run) -> Option<Loop> {
        match run.ending {
            Ending::Loops(Certificate::Cycle { start, period }) => self.cycle(term, start, period),
            Ending::Stopped(_) => self.accumulating(term),
            _ => None,
        }
    }

    fn cycle(&self, term: &Term, start: u64, period: u64) -> Option<Loop> {
        let (start, period) = (start as usize, period as usize);
        // A certificate may start some turns into the cycle.
        let comes_back = |state: &Term| after(self.calculus, state, period).as_ref() == Some(state);
        let start = if comes_back(term) { 0 } else { start };
        let entry = after(self.calculus, term, start)?;
        Some(Loop { start, period, pattern: Pattern::exactly(&entry), again: entry.clone(), entry })
    }

    /// Any state in the loop shows its period, so few are tried. Then the smallest pattern is chosen.
    fn accumulating(&self, term: &Term) -> Option<Loop> {
        let shallow = |program: &Program| program.context.depth() < LOOP_FRAMES;
        let run = states(self.calculus, self.calculus.split(term.clone())).take_while(shallow);
        let states: Vec<Term> = run.take(3 * LOOP_STEPS).map(|it| it.term()).collect();
        let mut starts = (3..=LOOP_STEPS.ilog2()).map(|power| 1 << power);
        let found =
            starts.find_map(|start| (1..=start).find_map(|period| self.at(&states, start, period)))?;
        let all = (0..found.start + found.period).filter_map(|start| self.at(&states, start, found.period));
        all.min_by_key(|it| it.pattern.term.size())
    }

    /// The loop that goes through the states `start` and `start + period`, if there is one.
    fn at(&self, states: &[Term], start: usize, period: usize) -> Option<Loop> {
        self.budget.check().ok()?;
        let entry = states.get(start)?;
        let mut pattern = Pattern::common(self.calculus, entry, states.get(start + period)?, self.taken)?;
        for _ in 0..WIDENINGS {
            let again = after(self.calculus, &pattern.term, period)?;
            if pattern.matches(self.calculus, &again) {
                return Some(Loop { start, period, pattern, entry: entry.clone(), again });
            }
            pattern = pattern.widened(self.calculus, &again, self.taken)?;
        }
        None
    }
}

fn after(calculus: CalculusRef, term: &Term, steps: usize) -> Option<Term> {
    states(calculus, calculus.split(term.clone())).nth(steps).map(|program| program.term())
}
