//! Closing an obligation by making it, evaluated, a pair of the relation.

use super::{Edit, Site};
use crate::calculus::{CalculusRef, Goal, Header, Technique};
use crate::kernel::typed::shown;
use crate::kernel::{By, Derivation, Facts};
use crate::notation::{self, Operator, Passing, prelude};
use crate::search::Search;
use crate::term::{Name, Pair, Term, Written};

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
        let pair = stated(relation.calculus, &reduct);
        let mut patch = site.patch(&Derivation::red(steps, Derivation::cite(name)));
        patch.add_pair(name, pair.clone());
        Some(Addition::New(name, pair, Edit::of_claim(&site.claim, patch, format!("adding the pair {name}"))))
    }

    fn citing(site: &Site, derivation: Derivation) -> Addition {
        if site.derivation.replace(site.line.index, &derivation) == site.derivation {
            return Addition::Cited(derivation);
        }
        let edit = Edit::of_claim(&site.claim, site.patch(&derivation), "citing a pair");
        Addition::Citing(derivation, edit)
    }
}

/// `goal` as a pair states it: with the types of its variables, and what is known of booleans as its condition.
fn stated(calculus: CalculusRef, goal: &Goal) -> Goal {
    let Some(sequent) = goal.sequent() else { return goal.clone() };
    let tests = sequent.facts.iter().filter_map(|fact| {
        let answer = fact.right.constructor().filter(|made| made.of() == prelude::booleans())?;
        let test = shown(&fact.left, Passing::of(calculus));
        Some(if answer.index() == 0 { test } else { negated(test) })
    });
    let condition = tests.rev().reduce(|rest, first| notation::connective(Operator::And, first, &rest));
    let used = condition.iter().cloned().fold(goal.sides().joined(), Term::app).variables();
    let variables = sequent.variables.iter().filter(|(name, _)| used.contains(name)).cloned().collect();
    Goal::typed(Header { variables, condition }, goal.sides().clone())
}

fn negated(test: Term) -> Term {
    let booleans = prelude::booleans();
    let opposites = booleans.constructors().rev().map(|answer| notation::constructed(answer, &[]));
    let branch = |(answer, body)| notation::branch(answer, Written::If, &[], &body);
    notation::matching(booleans, test, booleans.constructors().zip(opposites).map(branch).collect())
}
