//! Closing an obligation by making it, evaluated, a pair of the relation.

use super::{Edit, Site};
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Facts};
use crate::search::Search;
use crate::term::{Name, Pair};

pub enum Addition {
    /// The relation has the pair, and the step cites it already.
    Cited(Derivation),
    /// The relation has the pair.
    Citing(Derivation, Edit),
    New(Name, Goal, Edit),
}

impl Addition {
    /// `None` if the obligation cannot be evaluated within the limits.
    pub fn at(site: &Site, search: Search) -> Option<Addition> {
        let (goal, relation) = (&site.line.goal, search.relation);
        if let Some(name) = relation.find(goal) {
            return Some(Addition::citing(site, Derivation::cite(name)));
        }
        let steps = if relation.allows(Technique::Red) { search.steps_to_end(goal) } else { Pair::default() };
        let mut lines = search.kernel().lines(goal, &Derivation::red(steps, Derivation::todo()));
        let reduct = lines.pop().filter(|line| line.by == By::Todo)?.goal;
        if let Some(name) = relation.find(&reduct) {
            return Some(Addition::citing(site, Derivation::red(steps, Derivation::cite(name))));
        }
        let name = relation.unused_name(&mut 1);
        let mut patch = site.patch(&Derivation::red(steps, Derivation::cite(name)));
        patch.add_pair(name, reduct.clone());
        Some(Addition::New(
            name,
            reduct,
            Edit::of_claim(&site.claim, patch, format!("adding the pair {name}")),
        ))
    }

    fn citing(site: &Site, derivation: Derivation) -> Addition {
        if site.derivation.replace(site.line.index, &derivation) == site.derivation {
            return Addition::Cited(derivation);
        }
        let edit = Edit::of_claim(&site.claim, site.patch(&derivation), "citing a pair");
        Addition::Citing(derivation, edit)
    }
}
