//! All the claims of a file, checked side by side. A claim waits only for a lemma that it needs.

mod compare;
mod lemmas;

pub use compare::compare;

use crate::limits::{Limit, Limits};
use crate::proof::check::{Checker, StandIns, Task};
use crate::proof::report::Report;
use crate::proof::verdict::Verdict;
use crate::search::{Memory, Search};
use crate::stack::deep;
use crate::syntax::{Claim, Expectation, File, Item, Module};
use crate::term::Name;
use lemmas::Earlier;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

pub struct Session {
    claims: Vec<Arc<Claim>>,
    task: Task,
    limits: Limits,
    reports: Vec<OnceLock<Arc<Report>>>,
    previous: FxHashMap<Name, Arc<Report>>,
    by_name: FxHashMap<Name, usize>,
    term_names: FxHashSet<Name>,
    by_shape: FxHashMap<u64, Vec<usize>>,
    /// The `~` claims that have more instances than their renamings, for each calculus.
    laws: FxHashMap<&'static str, Vec<usize>>,
    imported: Vec<Imported>,
}

/// An imported file, whose claims are checked when one is needed as a lemma.
struct Imported {
    module: Arc<Module>,
    /// The number of the first claim that comes after the import.
    first_claim: usize,
    session: Arc<Session>,
}

/// Every task has the same imported lemmas, so that a proof that one finds replays under another.
const IMPORTED_TASK: Task = Task::Check;

type Sessions = FxHashMap<*const Module, Arc<Session>>;

impl Session {
    pub fn new(file: &File, task: Task, limits: Limits) -> Session {
        let mut sessions = Sessions::default();
        for import in &file.imports {
            let session = Session::importing(&import.module.file, IMPORTED_TASK, limits.clone(), &sessions);
            sessions.insert(Arc::as_ptr(&import.module), Arc::new(session));
        }
        Session::importing(file, task, limits, &sessions)
    }

    /// `sessions` has one for each import of `file`.
    fn importing(file: &File, task: Task, limits: Limits, sessions: &Sessions) -> Session {
        let claim_items: Vec<usize> =
            (0..file.items.len()).filter(|item| matches!(file.items[*item], Item::Claim(_))).collect();
        let imported = file.imports.iter().filter_map(|import| {
            Some(Imported {
                module: import.module.clone(),
                first_claim: claim_items.partition_point(|item| *item < import.item),
                session: sessions.get(&Arc::as_ptr(&import.module))?.clone(),
            })
        });
        let imported = imported.collect();
        let claims: Vec<_> = file.claims().cloned().collect();
        let (mut by_shape, mut laws) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (index, claim) in claims.iter().enumerate() {
            if claim.expectation() != Expectation::Bisimilar {
                continue;
            }
            by_shape.entry(claim.goal().shape()).or_default().push(index);
            if claim.goal().has_unknowns() || !claim.goal().names().is_empty() {
                laws.entry(claim.calculus.name()).or_default().push(index);
            }
        }
        let by_name = claims.iter().map(|claim| claim.name).zip(0..).collect();
        let reports = claims.iter().map(|_| OnceLock::new()).collect();
        Session {
            claims,
            task,
            limits,
            reports,
            previous: FxHashMap::default(),
            by_name,
            term_names: file.terms().map(|term| term.name).collect(),
            by_shape,
            laws,
            imported,
        }
    }

    /// Takes over the reports on imported claims. Returns whether every imported lemma is as it was.
    fn keep_imported(&self, earlier: &Session) -> bool {
        if self.imported.len() != earlier.imported.len() {
            return false;
        }
        let both = || self.imported.iter().zip(&earlier.imported);
        for (new, old) in both() {
            if !Arc::ptr_eq(&new.module, &old.module) || old.session.all_ready().any(was_interrupted) {
                return false;
            }
            for (slot, known) in new.session.reports.iter().zip(&old.session.reports) {
                if let Some(report) = known.get() {
                    slot.get_or_init(|| report.clone());
                }
            }
        }
        both().all(|(new, old)| new.first_claim == old.first_claim)
    }

    /// Takes over from the session on an earlier state of the file whatever the edits left standing.
    pub fn after(mut self, earlier: &Session) -> Session {
        let has_same_imports = self.keep_imported(earlier);
        // Up to here, every lemma is as it was.
        let untouched = (earlier.claims.iter().zip(&self.claims).zip(&earlier.reports))
            .take_while(|((old, new), report)| {
                has_same_imports && Arc::ptr_eq(old, new) && !report.get().is_some_and(was_interrupted)
            })
            .count();
        for (index, claim) in self.claims.iter().enumerate() {
            let Some(old) = earlier.position(claim.name) else { continue };
            let stands = |report: &&Arc<Report>| {
                let needs_no_lemma = || {
                    report.is_refuted() && claim.parts.is_empty()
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

    /// Whether a claim or a term has this name, here or in an import.
    fn has_item(&self, name: Name) -> bool {
        let mut sessions = self.imported.iter().map(|imported| &*imported.session).chain([self]);
        self.term_names.contains(&name) || sessions.any(|session| session.by_name.contains_key(&name))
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

    /// The proved claim that claim number `index` cites as `name`: the session of its file, and its number there.
    pub fn lemma(&self, index: usize, name: Name) -> Option<(&Session, usize)> {
        let (session, index) = Earlier { session: self, index }.find(name).ok()?;
        matches!(session.report(index).verdict, Verdict::Bisimilar(_)).then_some((session, index))
    }

    /// Does another task on one claim, without keeping the report.
    pub fn run(&self, index: usize, task: Task, limits: &Limits) -> Report {
        self.with_checker(index, limits, |checker| checker.run(task))
    }

    /// Lends a search in the relation of one claim.
    pub fn search<R>(&self, index: usize, limits: &Limits, act: impl FnOnce(Search) -> R) -> R {
        self.with_checker(index, limits, |checker| {
            act(Search::new(&checker.relation(&limits.start()), &Memory::default()))
        })
    }

    fn with_checker<R>(&self, index: usize, limits: &Limits, act: impl FnOnce(Checker) -> R) -> R {
        act(Checker {
            claim: &self.claims[index],
            lemmas: &Earlier { session: self, index },
            using: self.claims[index].using(),
            is_taken: &|name| self.has_item(name),
            limits,
            previous: self.latest(index).map(Arc::as_ref),
            without: &FxHashSet::default(),
            stand_ins: &StandIns::default(),
            may_violate: self.task != Task::Explore,
        })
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

fn was_interrupted(report: &Arc<Report>) -> bool {
    report.limit() == Some(Limit::Interrupted)
}
