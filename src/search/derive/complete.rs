//! Finding the witnesses that a written derivation leaves out.

use super::runs::reduct;
use super::search::Search;
use super::ways::ways;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::search::effort::{Breadth, RETRIES};
use crate::stack::deep;

/// `sketch` with witnesses that make it apply to `goal`. If there are none, it gets
/// the likeliest ones, so that the kernel can show where it goes wrong.
pub fn complete(search: Search, goal: &Goal, sketch: &Derivation) -> Derivation {
    if !sketch.steps().any(By::lacks_witness) {
        return sketch.clone();
    }
    let mut tries = RETRIES + sketch.size();
    fit(search, goal, sketch, &mut tries).unwrap_or_else(|| likeliest(search, goal, sketch))
}

fn candidates(search: Search, goal: &Goal, by: &By) -> Vec<By> {
    match by {
        By::Technique(technique, _)
            if by.lacks_witness() && search.relation.calculus.has_technique(*technique) =>
        {
            ways(search, *technique, goal, Breadth::Every)
        }
        _ => vec![by.clone()],
    }
}

/// As the kernel would, but from the remembered runs.
fn premises(search: Search, goal: &Goal, by: &By, is_found: bool) -> Option<Vec<Goal>> {
    match by {
        By::Technique(Technique::Red, Some(Witness::Steps(steps))) if is_found => {
            let runs = search.full_runs(goal);
            search.relation.budget.check().ok()?;
            Some(vec![reduct(goal, &runs, *steps)])
        }
        _ => search.kernel().premises(goal, by).ok(),
    }
}

fn fit(search: Search, goal: &Goal, sketch: &Derivation, tries: &mut usize) -> Option<Derivation> {
    if *sketch.by() == By::Todo {
        return Some(sketch.clone());
    }
    for by in candidates(search, goal, sketch.by()) {
        *tries = tries.checked_sub(1)?;
        let premises = premises(search, goal, &by, sketch.by().lacks_witness());
        let Some(premises) = premises.filter(|premises| premises.len() == sketch.premises().len()) else {
            continue;
        };
        let fitted = premises
            .iter()
            .zip(sketch.premises())
            .map(|(goal, sketch)| deep(|| fit(search, goal, sketch, tries)));
        if let Some(fitted) = fitted.collect() {
            return Some(Derivation::new(by, fitted));
        }
    }
    None
}

fn likeliest(search: Search, goal: &Goal, sketch: &Derivation) -> Derivation {
    let applies = |by: By| Some((search.kernel().premises(goal, &by).ok()?, by));
    let mut ways = candidates(search, goal, sketch.by()).into_iter().filter_map(applies);
    let Some((premises, by)) = ways.find(|(premises, _)| premises.len() == sketch.premises().len()) else {
        return sketch.clone();
    };
    let inner =
        premises.iter().zip(sketch.premises()).map(|(goal, sketch)| deep(|| likeliest(search, goal, sketch)));
    Derivation::new(by, inner.collect())
}
