//! Finding the witnesses that a written derivation leaves out.

use super::search::Search;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::search::effort::Breadth;
use crate::stack::deep;
use crate::term::Pair;

/// Steps that may be tried and undone, besides one for each step of the derivation.
const RETRIES: usize = 60_000;

impl Search<'_> {
    /// `sketch` with witnesses that make it apply to `goal`. If there are none, it gets
    /// the likeliest ones, so that the kernel can show where it goes wrong.
    pub fn complete(&self, goal: &Goal, sketch: &Derivation) -> Derivation {
        if !sketch.steps().any(By::lacks_witness) {
            return sketch.clone();
        }
        let mut tries = RETRIES + sketch.size();
        self.fit(goal, sketch, &mut tries).unwrap_or_else(|| self.likeliest(goal, sketch))
    }

    fn candidates(&self, goal: &Goal, by: &By) -> Vec<By> {
        match by {
            By::Technique(technique, _)
                if by.lacks_witness() && self.relation.calculus.has_technique(*technique) =>
            {
                self.ways(*technique, goal, Breadth::Every)
            }
            _ => vec![by.clone()],
        }
    }

    /// As the kernel would, but from the remembered runs.
    fn premises(&self, goal: &Goal, by: &By, is_found: bool) -> Option<Vec<Goal>> {
        match by {
            By::Technique(Technique::Red, Some(Witness::Steps(steps))) if is_found => {
                let runs = self.full_runs(goal);
                self.relation.budget.check().ok()?;
                Some(vec![goal.with_sides(Pair::from_fn(|side| runs[side].term(steps[side]).0))])
            }
            _ => self.kernel().premises(goal, by).ok(),
        }
    }

    fn fit(&self, goal: &Goal, sketch: &Derivation, tries: &mut usize) -> Option<Derivation> {
        if *sketch.by() == By::Todo {
            return Some(sketch.clone());
        }
        for by in self.candidates(goal, sketch.by()) {
            *tries = tries.checked_sub(1)?;
            let premises = self.premises(goal, &by, sketch.by().lacks_witness());
            let Some(premises) = premises.filter(|premises| premises.len() == sketch.premises().len()) else {
                continue;
            };
            let fitted = premises
                .iter()
                .zip(sketch.premises())
                .map(|(goal, sketch)| deep(|| self.fit(goal, sketch, tries)));
            if let Some(fitted) = fitted.collect() {
                return Some(Derivation::new(by, fitted));
            }
        }
        None
    }

    fn likeliest(&self, goal: &Goal, sketch: &Derivation) -> Derivation {
        let applies = |by: By| Some((self.kernel().premises(goal, &by).ok()?, by));
        let mut ways = self.candidates(goal, sketch.by()).into_iter().filter_map(applies);
        let Some((premises, by)) = ways.find(|(premises, _)| premises.len() == sketch.premises().len())
        else {
            return sketch.clone();
        };
        let inner = premises
            .iter()
            .zip(sketch.premises())
            .map(|(goal, sketch)| deep(|| self.likeliest(goal, sketch)));
        Derivation::new(by, inner.collect())
    }
}
