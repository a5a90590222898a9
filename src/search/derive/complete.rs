//! Finding the witnesses that a written derivation leaves out.

use super::runs::reduct;
use super::search::Search;
use super::ways::ways;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Fault, Witness};
use crate::search::effort::{Breadth, RETRIES, TYPED_RETRY};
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
    let exists =
        |it: &Technique| search.relation.calculus.has_technique(*it) || Technique::TYPED.contains(it);
    match by {
        By::Technique(technique, _) if by.lacks_witness() && exists(technique) => {
            ways(search, *technique, goal, Breadth::Every)
        }
        _ => vec![by.clone()],
    }
}

/// As the kernel would, but from the remembered runs.
fn premises(search: Search, goal: &Goal, by: &By, is_found: bool) -> Option<Vec<Goal>> {
    match by {
        By::Technique(Technique::Red, Some(Witness::Steps(steps))) if is_found && !goal.is_typed() => {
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
        *tries = tries.checked_sub(if goal.is_typed() { TYPED_RETRY } else { 1 })?;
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
    let all = candidates(search, goal, sketch.by());
    let mut ways = all.iter().cloned().filter_map(applies);
    let Some((premises, by)) = ways.find(|(premises, _)| premises.len() == sketch.premises().len()) else {
        // The hypothesis may fit, but at nothing smaller: that is a violation, and should show as one.
        let is_circular = |by: &&By| search.kernel().premises(goal, by) == Err(Fault::NotSmaller);
        let by = all.iter().filter(|_| goal.is_typed()).find(is_circular).unwrap_or(sketch.by());
        return Derivation::new(by.clone(), sketch.premises().to_vec());
    };
    let inner =
        premises.iter().zip(sketch.premises()).map(|(goal, sketch)| deep(|| likeliest(search, goal, sketch)));
    Derivation::new(by, inner.collect())
}
