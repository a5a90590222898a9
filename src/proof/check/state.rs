//! A claim in `ml`: its lines are elaborated for the kernel, and the prover and the refuter race.

use super::Task;
use super::race::{Outcome, Race};
use crate::calculus::{Assertion, Goal, Label};
use crate::kernel::state::{Flaw, chained, conclude, keeps_type};
use crate::kernel::{Checked, Owner, Theorem};
use crate::limits::{Budget, Limit, Limits};
use crate::proof::evidence::{Cause, Entry, Problem, Shortfall, Status};
use crate::proof::report::{Lines, LinkProof, Report};
use crate::proof::verdict::Verdict;
use crate::search::GaveUp;
use crate::search::attack::Attack;
use crate::search::state::{self, Effort, Elaboration};
use crate::syntax::{Claim, Expectation};
use std::sync::Arc;

/// Of the gaps in one link, the worst are reported.
const MOST_PROBLEMS: usize = 16;

/// So many levels of the prover may look for the lines that `check` suggests.
const MENDING_LEVELS: u32 = 2;

/// The goal or one link, with some lines, and what the kernel has said of them.
struct Attempt {
    link: Label,
    goal: Goal,
    lines: Vec<Assertion>,
    elaboration: Arc<Elaboration>,
    theorem: Result<Theorem, Flaw>,
}

pub struct StateChecker<'a> {
    pub claim: &'a Arc<Claim>,
    pub limits: &'a Limits,
    pub previous: Option<&'a Report>,
}

impl StateChecker<'_> {
    pub fn run(&self, task: Task) -> Report {
        if let Some(attack) = self.known_attack() {
            return self.refuted(Label::Goal, attack);
        }
        let proves = matches!(task, Task::Prove | Task::Repair(_));
        let is_doubted = self.claim.expectation() == Expectation::NotBisimilar;
        let budget = self.limits.start();
        if !proves && !is_doubted {
            let written = self.written(Effort::REPLAY, &budget);
            return if task == Task::Check {
                self.with_mending(written, &budget)
            } else {
                self.report(written)
            };
        }
        let links = self.claim.links();
        let mut races: Vec<Race> = links.iter().map(|it| Race::new(&it.goal, &budget)).collect();
        // The first level takes a few milliseconds, and the proof of a false claim may take long to fail.
        for (link, race) in links.iter().zip(&mut races) {
            if let Some(attack) = race.attack() {
                return self.refuted(link.label, Arc::new(attack));
            }
        }
        // Unrolling a recursion that has no lines yet could take all of the search's time.
        let effort =
            if proves && self.claim.assertions().next().is_none() { Effort::GLANCE } else { Effort::REPLAY };
        self.search(self.written(effort, &budget), races, if proves { state::LEVELS } else { 0 })
    }

    /// An attack needs no lines, so it outlasts each edit of them.
    fn known_attack(&self) -> Option<Arc<Attack>> {
        let Verdict::Distinguished(attack) = &self.previous?.verdict else { return None };
        let stands = attack.distinction().is_about(self.claim.calculus, self.claim.goal());
        (stands && !self.claim.is_chain()).then(|| attack.clone())
    }

    /// Each link with its share of the claim's lines.
    fn written(&self, effort: Effort, budget: &Budget) -> Vec<Attempt> {
        let lines: Vec<Assertion> = self.claim.assertions().cloned().collect();
        let mut rest = &lines[..];
        let links = self.claim.links();
        let mut attempts = Vec::new();
        for (index, link) in links.iter().enumerate() {
            let attempt =
                |lines: &[Assertion]| Attempt::new(link.label, &link.goal, lines.to_vec(), effort, budget);
            // A link takes the fewest of the next blocks that prove it, and the last takes what is left.
            let ends = (0..rest.len()).filter(|end| index + 1 < links.len() && rest[*end].word.is_heading());
            let shorter = ends.map(|end| attempt(&rest[..end])).find(Attempt::is_closed);
            let attempt = shorter.unwrap_or_else(|| attempt(rest));
            if attempt.is_closed() {
                rest = &rest[attempt.lines.len()..];
            }
            attempts.push(attempt);
        }
        attempts
    }

    /// Settles each link that the written lines leave, with so many `levels` of the prover.
    fn search(&self, written: Vec<Attempt>, races: Vec<Race>, levels: u32) -> Report {
        if written.iter().all(Attempt::is_closed) {
            return self.report(written);
        }
        let mut found = Vec::new();
        for (attempt, mut race) in written.iter().zip(races).filter(|(attempt, _)| !attempt.is_closed()) {
            // The kernel gets a clock of its own, so that a search that ends late loses nothing.
            let checked = |lines| attempt.with(lines, &self.limits.detached().start());
            match race.decide(&attempt.lines, levels, checked) {
                Outcome::Proved(proof) => found.push(proof),
                Outcome::Refuted(attack) => return self.refuted(attempt.link, attack),
                Outcome::Neither(limit) => return self.given_up(written, limit),
            }
        }
        let mut found = found.into_iter();
        let settled = |attempt: Attempt| if attempt.is_closed() { Some(attempt) } else { found.next() };
        let attempts: Vec<Attempt> = written.into_iter().filter_map(settled).collect();
        let lines = attempts.iter().flat_map(|attempt| &attempt.lines).cloned().collect();
        self.report_on(lines, attempts)
    }

    fn with_mending(&self, written: Vec<Attempt>, budget: &Budget) -> Report {
        if written.iter().all(Attempt::is_closed) {
            return self.report(written);
        }
        let mended = |attempt: &Attempt| {
            let mended = |level| {
                let lines = state::prove(&attempt.goal, &attempt.lines, level, budget)?;
                Some(attempt.with(lines, budget)?.lines)
            };
            match attempt.is_closed() {
                true => Some(attempt.lines.clone()),
                false => (0..MENDING_LEVELS.min(state::LEVELS)).find_map(mended),
            }
        };
        let mending: Option<Vec<_>> = written.iter().map(mended).collect();
        let mut report = self.report(written);
        report.lines.mending = mending.map(|lines| lines.concat());
        report
    }

    fn refuted(&self, link: Label, attack: Arc<Attack>) -> Report {
        let mut report = self.report(Vec::new());
        match self.claim.is_chain() {
            true => report.accuse_link(link, attack),
            false => report.propose(Verdict::Distinguished(attack)),
        }
        report
    }

    fn given_up(&self, written: Vec<Attempt>, limit: Option<Limit>) -> Report {
        let mut report = self.report(written);
        report.propose(Verdict::Unproved(Status::Unknown));
        report.gave_up = Some(GaveUp { limit, ..GaveUp::default() });
        report
    }

    fn report(&self, attempts: Vec<Attempt>) -> Report {
        self.report_on(self.claim.assertions().cloned().collect(), attempts)
    }

    fn report_on(&self, lines: Vec<Assertion>, attempts: Vec<Attempt>) -> Report {
        let (goal, via) = (self.claim.goal(), self.claim.via());
        let mut problems: Vec<Problem> = attempts.iter().flat_map(Attempt::problems).collect();
        if self.claim.is_chain() && !keeps_type(goal, via) {
            problems.push(Problem { owner: Owner::Goal, label: None, cause: Cause::NarrowChain });
        }
        let theorems: Vec<Theorem> = attempts.iter().filter_map(|it| it.theorem.clone().ok()).collect();
        let unproved = Verdict::Unproved(Status::worst(&problems).max(Status::Open));
        let verdict = chained(goal, via, &theorems).map_or(unproved, Verdict::Bisimilar);
        let checked = Checked::unjustified(self.claim.calculus, goal, via);
        let entry = Entry { owner: Owner::Goal, checked, written: Vec::new(), problems };
        let mut report = Report::new(self.claim, verdict, vec![Arc::new(entry)]);
        let proofs = attempts.into_iter().map(|it| LinkProof { link: it.link, elaboration: it.elaboration });
        report.lines = Lines { checked: lines, mending: None, proofs: proofs.collect() };
        report
    }
}

impl Attempt {
    fn new(link: Label, goal: &Goal, lines: Vec<Assertion>, effort: Effort, budget: &Budget) -> Attempt {
        let elaboration = state::elaborate(goal, &lines, effort, budget);
        let theorem = match elaboration.gaps.is_empty() {
            true => conclude(&elaboration.goal, &elaboration.proof, budget),
            false => Err(Flaw::Todo),
        };
        Attempt { link, goal: goal.clone(), lines, elaboration: Arc::new(elaboration), theorem }
    }

    /// The same link with other lines, if they prove it just as `check` would find.
    fn with(&self, lines: Vec<Assertion>, budget: &Budget) -> Option<Attempt> {
        Some(Attempt::new(self.link, &self.goal, lines, Effort::REPLAY, budget)).filter(Attempt::is_closed)
    }

    fn is_closed(&self) -> bool {
        self.theorem.is_ok()
    }

    fn problems(&self) -> Vec<Problem> {
        let mut shortfalls = Shortfall::all_in(&self.elaboration, &self.lines);
        shortfalls.sort_by_key(|shortfall| std::cmp::Reverse(shortfall.status));
        let mut causes: Vec<Cause> = shortfalls.into_iter().take(MOST_PROBLEMS).map(Cause::Gap).collect();
        if let (Err(flaw), true) = (&self.theorem, causes.is_empty()) {
            causes.push(Cause::Rejected(flaw.clone()));
        }
        causes
            .into_iter()
            .map(|cause| Problem { owner: Owner::Goal, label: Some(self.link), cause })
            .collect()
    }
}
