//! Builds the kernel's proof from the lines under a claim. It guesses nothing, so a saved proof replays.
//!
//! The sides run until each returns, calls the context, or reaches a call that has a `calls` line.
//! Where a premise cannot be proved, the tree has a gap, and the rest is still built.

mod calls;
mod fitting;
mod gap;
mod handing;
mod meeting;
mod pace;
mod plan;
mod running;
mod scene;
mod settling;
mod sighting;
mod sites;
mod subject;
mod templates;
mod types;

pub use calls::Promise;
pub use gap::{Gap, Problem};
pub use pace::Pace;
pub use plan::side_of;
pub use sighting::Sighting;
pub use sites::{Site, Sites};
pub use subject::{Role, Subject};

use crate::calculus::{Assertion, Goal};
use crate::kernel::state::{Flaw, Premise, Proof, Reason, Rule, State, Tree};
use crate::limits::Budget;
use crate::search::solve::{Answer, solve};
use crate::stack::deep;
use crate::term::Pair;
use plan::Plan;
use scene::Scene;
use std::sync::Arc;

/// How far it goes before it calls a run unbounded. More effort never loses a proof.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// On one path.
    pub steps: u64,
    /// How often a path may come back to a function after splitting or meeting the context.
    pub rounds: u32,
    /// Of the whole tree.
    pub rules: usize,
    pub gaps: usize,
}

impl Effort {
    pub const REPLAY: Effort = Effort { steps: 2_000_000, rounds: 100, rules: 2_000_000, gaps: 8 };
    pub const GLANCE: Effort = Effort { steps: 20_000, rounds: 3, rules: 2_000, gaps: 8 };
}

pub struct Elaboration {
    /// The goal, with a name of its own for each function and cell.
    pub goal: Goal,
    pub sites: Sites,
    pub proof: Proof,
    /// How many rules it has chosen, and the most rounds on one path.
    pub rules: usize,
    pub rounds: u32,
    /// With none, the proof is whole.
    pub gaps: Vec<Gap>,
    /// The islands, calls and functions that it met, each once.
    pub subjects: Vec<Arc<Subject>>,
    /// The first for each heading.
    pub promises: Vec<Promise>,
    /// Some of the states in which it had an island.
    pub sightings: Vec<Sighting>,
    /// The sides that were out of step and would have met the context, had the proof covered that.
    pub wants_alone: Pair<bool>,
}

/// The proof covers a side alone if a line says so, or if that makes it whole.
pub fn elaborate(goal: &Goal, assertions: &[Assertion], effort: Effort, budget: &Budget) -> Elaboration {
    let sites = Sites::of(goal);
    let mut covers = Plan::of(assertions).covers_alone();
    let first = elaborate_covering(&sites, assertions, covers, effort, budget);
    let mut wanted = first.wants_alone;
    while wanted.either(|it| *it) {
        covers = Pair::from_fn(|side| covers[side] || wanted[side]);
        let next = elaborate_covering(&sites, assertions, covers, Effort { gaps: 1, ..effort }, budget);
        if next.gaps.is_empty() {
            return next;
        }
        wanted = Pair::from_fn(|side| next.wants_alone[side] && !covers[side]);
    }
    first
}

pub fn elaborate_covering(
    sites: &Sites,
    assertions: &[Assertion],
    covers_alone: Pair<bool>,
    effort: Effort,
    budget: &Budget,
) -> Elaboration {
    let mut elaborator = Elaborator {
        sites,
        plan: Plan::of(assertions),
        effort,
        budget,
        path: Vec::new(),
        rules: 0,
        rounds: 0,
        has_given_up: false,
        gaps: Vec::new(),
        subjects: Vec::new(),
        promises: Vec::new(),
        sightings: Vec::new(),
        wants_alone: Pair::default(),
    };
    let trees = match State::starts(sites.goal(), covers_alone) {
        Ok(starts) => elaborator.premises(starts, |_, _| Scene::default()),
        Err(flaw) => vec![elaborator.gap(State::default(), &Scene::default(), flaw.into())],
    };
    let Elaborator { rules, gaps, subjects, promises, sightings, wants_alone, .. } = elaborator;
    Elaboration {
        goal: sites.goal().clone(),
        sites: sites.clone(),
        proof: Proof { covers_alone, trees },
        rules,
        rounds: elaborator.rounds,
        gaps,
        subjects,
        promises,
        sightings,
        wants_alone,
    }
}

struct Elaborator<'a> {
    sites: &'a Sites,
    plan: Plan<'a>,
    effort: Effort,
    budget: &'a Budget,
    /// From the root to the premise in hand.
    path: Vec<usize>,
    rules: usize,
    rounds: u32,
    has_given_up: bool,
    gaps: Vec<Gap>,
    subjects: Vec<Arc<Subject>>,
    promises: Vec<Promise>,
    sightings: Vec<Sighting>,
    wants_alone: Pair<bool>,
}

/// The next rule, or why there is none.
type Choice = Result<Rule, Problem>;

impl Elaborator<'_> {
    fn premises(&mut self, premises: Vec<Premise>, scene: impl Fn(usize, &Reason) -> Scene) -> Vec<Tree> {
        let mut trees = Vec::new();
        for (index, Premise { reason, state }) in premises.into_iter().enumerate() {
            self.path.push(index);
            trees.push(deep(|| self.premise(state, &reason, scene(index, &reason))));
            self.path.pop();
        }
        trees
    }

    fn premise(&mut self, state: State, reason: &Reason, mut scene: Scene) -> Tree {
        if self.has_given_up {
            return Tree::default();
        }
        let facts = state.knowledge().facts();
        if !scene.has_model_of(facts) {
            match solve(facts, self.budget) {
                Answer::Impossible(certificate) => {
                    return Tree { rule: Some(Rule::Absurd(certificate)), premises: Vec::new() };
                }
                Answer::Possible(model) => scene.set_model(Some(model), facts),
                Answer::Unknown => scene.set_model(None, facts),
            }
        }
        match reason {
            Reason::Owes(duty, owed) => {
                let problem =
                    Problem::Breach { duty: *duty, owed: owed.clone(), subject: scene.subject_of(*duty) };
                self.gap(state, &scene, problem)
            }
            _ => self.state(state, scene),
        }
    }

    fn state(&mut self, mut state: State, mut scene: Scene) -> Tree {
        self.rules += 1;
        self.rounds = scene.visits.iter().map(|it| it.rounds).fold(self.rounds, u32::max);
        if self.rules > self.effort.rules {
            return self.gap(state, &scene, Problem::Flaw(Flaw::TooLarge));
        }
        let rule = match self.choose(&mut state, &mut scene) {
            Ok(rule) => rule,
            Err(problem) => return self.gap(state, &scene, problem),
        };
        self.sight(&state, &rule, &scene);
        // A run has been made already, in choosing it.
        let premises = match rule {
            Rule::Run { .. } => vec![Premise { reason: Reason::Next, state }],
            _ => match state.apply(&rule, self.budget) {
                Ok(premises) => premises,
                Err(flaw) => return self.gap(state, &scene, flaw.into()),
            },
        };
        let premises = self.premises(premises, |index, reason| scene.after(&rule, index, reason));
        Tree { rule: Some(rule), premises }
    }

    fn gap(&mut self, state: State, scene: &Scene, mut problem: Problem) -> Tree {
        if let Err(limit) = self.budget.check() {
            problem = Problem::Limit(limit);
        }
        let assertion = problem.blamed_line(scene.latest.as_deref());
        self.has_given_up = problem.is_final() || self.gaps.len() + 1 >= self.effort.gaps;
        let (path, model) = (self.path.clone(), scene.model());
        self.gaps.push(Gap { path, state, model, problem, assertion, shape: scene.shape });
        Tree::default()
    }

    fn note(&mut self, subject: Subject, scene: &mut Scene) -> Arc<Subject> {
        let subject = Arc::new(subject);
        if self.subjects.iter().all(|known| known.heading != subject.heading) {
            self.subjects.push(subject.clone());
        }
        scene.latest = Some(subject.clone());
        subject
    }
}

#[cfg(test)]
mod tests;
