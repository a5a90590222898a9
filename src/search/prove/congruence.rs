//! Taking two applications apart, where running them would only make them grow.

use super::prover::Prover;
use crate::calculus::{Goal, Mode, Technique};
use crate::kernel::{By, Derivation, Facts};
use crate::search::derive::guess::{is_plainly_true, looks_true};
use crate::search::derive::runs::Run;
use crate::search::derive::ways::grid;
use crate::term::Pair;
use std::rc::Rc;

/// Each side may take fewer steps than this before it is taken apart.
const STEPS: u64 = 3;

impl Prover<'_> {
    /// `app`, `lam` or `handle`, perhaps after a few steps, with premises that look true left as `todo`.
    pub fn taken_apart(&self, goal: &Goal, mode: Mode, runs: &Pair<Rc<Run>>) -> Option<Derivation> {
        if !self.style.congruence || mode == Mode::Passive || is_plainly_true(&self.relation, goal) {
            return None;
        }
        let points =
            if self.relation.allows(Technique::Red) { grid(runs, STEPS) } else { vec![Pair::default()] };
        let is_early = |steps: &Pair<u64>| steps.both(|steps| *steps < STEPS);
        points.into_iter().filter(is_early).find_map(|steps| {
            let reduct = goal.with_sides(Pair::from_fn(|side| runs[side].term(steps[side]).0));
            let sketch = [Technique::App, Technique::Lam, Technique::Handle]
                .into_iter()
                .find_map(|it| self.apart(&reduct, it))?;
            Some(Derivation::red(steps, sketch))
        })
    }

    /// `technique` with its premises left as `todo`, if they look true.
    fn apart(&self, goal: &Goal, technique: Technique) -> Option<Derivation> {
        let by = By::Technique(technique, None);
        let premises = self.relation.kernel().premises(goal, &by).ok()?;
        let holds = premises.iter().all(|premise| looks_true(&self.relation, premise, self.banned));
        holds.then(|| Derivation::new(by, vec![Derivation::todo(); premises.len()]))
    }
}
