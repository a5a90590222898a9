//! All the claims of a file, checked side by side. A claim waits only for a lemma that it needs.

use super::check::Checker;
use super::{Report, Verdict};
use crate::calculus::Label;
use crate::kernel::{Fault, Owner, Theorem};
use crate::limits::{Limit, Limits};
use crate::search::{Lemmas, Memory, Search};
use crate::stack::deep;
use crate::syntax::{Claim, Expectation, File, is_pair_name};
use crate::term::{Name, Pair};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Checks what is written, and searches for nothing but refutations of `!~` claims.
    Replay,
    /// Also searches for missing derivations and witnesses.
    Check,
    /// As `Check`, but it chooses no technique that breaks the passive rule: such an obligation stays open.
    Explore,
    /// Also adds pairs, or refutes. What is written is kept.
    Prove,
    /// As `Prove`, but replaces derivations that fail: all of them, or that of one obligation.
    Repair(Option<(Owner, Label)>),
}

/// A claim is held against this many of the latest laws, and every claim of its own shape.
const RECENT_LEMMAS: usize = 64;

pub struct Session {
    claims: Vec<Arc<Claim>>,
    task: Task,
    limits: Limits,
    reports: Vec<OnceLock<Arc<Report>>>,
    previous: FxHashMap<Name, Arc<Report>>,
    by_name: FxHashMap<Name, usize>,
    by_shape: FxHashMap<u64, Vec<usize>>,
    /// The `~` claims that have more instances than their renamings, for each calculus.
    laws: FxHashMap<&'static str, Vec<usize>>,
}

impl Session {
    pub fn new(file: &File, task: Task, limits: Limits) -> Session {
        let claims: Vec<_> = file.claims().cloned().collect();
        let (mut by_shape, mut laws) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (index, claim) in claims.iter().enumerate() {
            if claim.expectation != Expectation::Bisimilar {
                continue;
            }
            by_shape.entry(claim.goal.shape()).or_default().push(index);
            if claim.goal.has_unknowns() || !claim.goal.names().is_empty() {
                laws.entry(claim.calculus.name()).or_default().push(index);
            }
        }
        let by_name = claims.iter().map(|claim| claim.name).zip(0..).collect();
        let reports = claims.iter().map(|_| OnceLock::new()).collect();
        Session { claims, task, limits, reports, previous: FxHashMap::default(), by_name, by_shape, laws }
    }

    /// Takes over from the session on an earlier state of the file whatever the edits left standing.
    pub fn after(mut self, earlier: &Session) -> Session {
        let was_interrupted = |report: &Arc<Report>| report.limit() == Some(Limit::Interrupted);
        // Up to here, every lemma is as it was.
        let untouched = (earlier.claims.iter().zip(&self.claims).zip(&earlier.reports))
            .take_while(|((old, new), report)| {
                Arc::ptr_eq(old, new) && !report.get().is_some_and(was_interrupted)
            })
            .count();
        for (index, claim) in self.claims.iter().enumerate() {
            let Some(old) = earlier.position(claim.name) else { continue };
            let stands = |report: &&Arc<Report>| {
                let needs_no_lemma = || {
                    report.counterexample().is_some() && claim.parts.is_empty()
                        || report.holds() && report.lemmas().is_empty()
                };
                Arc::ptr_eq(&report.claim, claim) && (index < untouched || needs_no_lemma())
            };
            match earlier.ready(old).filter(stands) {
                Some(report) => self.reports[index] = report.clone().into(),
                None => self.previous.extend(earlier.latest(old).map(|report| (claim.name, report.clone()))),
            }
        }
        self
    }

    /// Puts what another task found out about a claim in the place of its report.
    pub fn with(mut self, report: Arc<Report>) -> Session {
        let is_current = |index: &usize| Arc::ptr_eq(&self.claims[*index], &report.claim);
        if let Some(index) = self.position(report.claim.name).filter(is_current) {
            self.reports[index] = report.into();
        }
        self
    }

    pub fn claims(&self) -> &[Arc<Claim>] {
        &self.claims
    }

    pub fn position(&self, name: Name) -> Option<usize> {
        self.by_name.get(&name).copied()
    }

    /// The report on a claim, if it is ready.
    pub fn ready(&self, index: usize) -> Option<&Arc<Report>> {
        self.reports.get(index)?.get()
    }

    /// The reports that are ready, in the order of the file.
    pub fn all_ready(&self) -> impl Iterator<Item = &Arc<Report>> {
        self.reports.iter().filter_map(OnceLock::get)
    }

    /// The report on a claim, or while that is not ready the one on its earlier state.
    pub fn latest(&self, index: usize) -> Option<&Arc<Report>> {
        self.ready(index).or_else(|| self.previous.get(&self.claims.get(index)?.name))
    }

    /// The report on a claim, which is worked out now unless another thread is at it.
    pub fn report(&self, index: usize) -> &Arc<Report> {
        self.reports[index].get_or_init(|| Arc::new(deep(|| self.run(index, self.task, &self.limits))))
    }

    /// Does another task on one claim, without keeping the report.
    pub fn run(&self, index: usize, task: Task, limits: &Limits) -> Report {
        let claim = &self.claims[index];
        let previous = self.latest(index).map(Arc::as_ref);
        Checker {
            may_violate: self.task != Task::Explore,
            claim,
            lemmas: &Earlier { session: self, index },
            limits,
            previous,
            without: &FxHashSet::default(),
        }
        .run(task)
    }

    /// Lends a search in the relation of one claim.
    pub fn search<R>(&self, index: usize, limits: &Limits, act: impl FnOnce(Search) -> R) -> R {
        let lemmas = &Earlier { session: self, index };
        let budget = limits.start();
        let without = &FxHashSet::default();
        let relation = Checker {
            claim: &self.claims[index],
            lemmas,
            limits,
            previous: None,
            without,
            may_violate: false,
        }
        .relation(&budget);
        act(Search::new(&relation, &Memory::default()))
    }

    /// Works on the claims `wanted` with every core, and hands over their reports in that order.
    pub fn each(&self, wanted: &[usize], mut deliver: impl FnMut(&Arc<Report>)) {
        let next = AtomicUsize::new(0);
        let work = || {
            while let Some(index) = wanted.get(next.fetch_add(1, Ordering::Relaxed)) {
                self.report(*index);
            }
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers = if wanted.len() > 1 { cores.min(wanted.len()) } else { 0 };
        std::thread::scope(|scope| {
            for _ in 0..workers {
                // A worker that cannot start is not missed: the loop below does what is left.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            for index in wanted {
                deliver(self.report(*index));
            }
        });
    }
}

/// The claims before number `index`. Waiting only ever goes backwards, so it cannot deadlock.
struct Earlier<'a> {
    session: &'a Session,
    index: usize,
}

impl Earlier<'_> {
    fn find(&self, name: Name) -> Result<usize, Fault> {
        let Session { claims, .. } = self.session;
        let index =
            self.session.position(name).filter(|index| *index < self.index).ok_or(Fault::NoSuchName(name))?;
        if claims[index].calculus != claims[self.index].calculus {
            return Err(Fault::OtherCalculus(name));
        }
        (claims[index].expectation == Expectation::Bisimilar).then_some(index).ok_or(Fault::NotProved(name))
    }

    fn latest<'i>(&self, indices: Option<&'i Vec<usize>>) -> &'i [usize] {
        let indices = indices.map_or(&[][..], Vec::as_slice);
        let end = indices.partition_point(|index| *index < self.index);
        &indices[end.saturating_sub(RECENT_LEMMAS)..end]
    }
}

impl Lemmas for Earlier<'_> {
    fn theorem(&self, name: Name) -> Result<Theorem, Fault> {
        match &self.session.report(self.find(name)?).verdict {
            Verdict::Bisimilar(theorem) => Ok(theorem.clone()),
            _ => Err(Fault::NotProved(name)),
        }
    }

    fn statement(&self, name: Name) -> Option<&Pair> {
        Some(&self.session.claims[self.find(name).ok()?].goal)
    }

    fn is_citable(&self, name: Name) -> bool {
        is_pair_name(name.as_str(), self.session.claims[self.index].calculus)
    }

    fn candidates(&self, goal: &Pair) -> Vec<Name> {
        let Session { claims, by_shape, laws, .. } = self.session;
        let alike = self.latest(by_shape.get(&goal.shape()));
        let laws = self.latest(laws.get(claims[self.index].calculus.name()));
        alike.iter().chain(laws).map(|index| claims[*index].name).collect()
    }
}
