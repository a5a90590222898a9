//! Nested patterns as a tree of flat matches, which looks at each part of the value once, from left to right.

use super::branches::{binders, matching, with_binders};
use super::{prelude, to_argument};
use crate::term::{Cases, Constructor, Fit, Name, Term, Written};

/// A binder of the tree, by the number of those around it.
pub type Level = u32;

/// A place where a branch is taken.
pub struct Leaf<'a> {
    pub branch: usize,
    /// The binder of each variable of its pattern, in reading order.
    pub variables: Vec<Level>,
    pub depth: Level,
    pub path: &'a [usize],
}

/// A branch that may still be taken.
#[derive(Clone)]
struct Candidate {
    branch: usize,
    /// What is left to look at, the leftmost first.
    tests: Vec<(Level, Fit)>,
    bound: Vec<(Name, Level)>,
}

/// The constructor that `fit` asks for, and what it asks of the fields.
pub fn unfolded(fit: &Fit) -> Option<(Constructor, Vec<Fit>)> {
    match fit {
        Fit::Any | Fit::Variable(_) => None,
        Fit::Number(0) => Some((prelude::zero(), Vec::new())),
        Fit::Number(n) => Some((prelude::succ(), vec![Fit::Number(n - 1)])),
        Fit::Made(constructor, fields) => Some((*constructor, fields.clone())),
    }
}

impl Candidate {
    /// Asks `fits` of the binders from `first` on, as its tests from `place` on.
    fn ask(&mut self, place: usize, first: Level, fits: Vec<Fit>) {
        let mut tests = Vec::new();
        for (level, fit) in (first..).zip(fits) {
            match fit {
                Fit::Any => {}
                Fit::Variable(name) => self.bound.push((name, level)),
                _ => tests.push((level, fit)),
            }
        }
        self.tests.splice(place..place, tests);
    }

    fn test_of(&self, level: Level) -> Option<usize> {
        self.tests.iter().position(|(own, _)| *own == level)
    }

    /// What is left of it, once the value at `level` is known to be made by `constructor`.
    fn given(&self, level: Level, constructor: Constructor, first_field: Level) -> Option<Candidate> {
        let Some(place) = self.test_of(level) else { return Some(self.clone()) };
        let (_, fields) = unfolded(&self.tests[place].1).filter(|(own, _)| *own == constructor)?;
        let mut rest = self.clone();
        rest.tests.remove(place);
        rest.ask(place, first_field, fields);
        Some(rest)
    }
}

pub struct Tree<'a> {
    pub cases: Cases,
    /// The note of the outermost match.
    pub root: Written,
    /// How many more branches of flat matches it may have.
    pub room: usize,
    pub path: Vec<usize>,
    pub leaf: &'a mut dyn FnMut(Leaf) -> Option<Term>,
}

impl Tree<'_> {
    /// `depth` is 1 if a binder stands for the subject, and otherwise 0.
    pub fn build(&mut self, subject: Term, depth: Level) -> Option<Term> {
        let mut candidates = Vec::new();
        for (branch, fit) in self.cases.fits().iter().enumerate() {
            let mut candidate = Candidate { branch, tests: Vec::new(), bound: Vec::new() };
            candidate.ask(0, 0, vec![fit.clone()]);
            candidates.push(candidate);
        }
        self.test(subject, self.root, &candidates, depth)
    }

    fn decide(&mut self, candidates: &[Candidate], depth: Level) -> Option<Term> {
        self.room = self.room.checked_sub(1)?;
        let first = candidates.first()?;
        if let Some((level, _)) = first.tests.first() {
            return self.test(Term::bound(depth - 1 - level), Written::Deeper, candidates, depth);
        }
        let level_of = |name| first.bound.iter().find(|(own, _)| *own == name).map(|(_, level)| *level);
        let variables = self.cases.fits()[first.branch].variables().map(level_of).collect::<Option<_>>()?;
        (self.leaf)(Leaf { branch: first.branch, variables, depth, path: &self.path })
    }

    /// A flat match for the first test of the first candidate.
    fn test(
        &mut self,
        subject: Term,
        written: Written,
        candidates: &[Candidate],
        depth: Level,
    ) -> Option<Term> {
        let (level, fit) = candidates.first()?.tests.first()?;
        let of = unfolded(fit)?.0.of();
        let arguments = of.constructors().len() + usize::from(super::has_thunks(of));
        let outside = self.path.len();
        let mut branches = Vec::new();
        for constructor in of.constructors() {
            let left: Vec<Candidate> =
                candidates.iter().filter_map(|it| it.given(*level, constructor, depth)).collect();
            let is_named = candidates
                .iter()
                .any(|it| it.test_of(*level).is_some() && it.given(*level, constructor, depth).is_some());
            self.path.extend(to_argument(constructor.index(), arguments));
            self.path.extend(vec![0; binders(constructor)]);
            let body = crate::stack::deep(|| self.decide(&left, depth + binders(constructor) as Level))?;
            self.path.truncate(outside);
            let fields: Vec<Name> =
                (depth..).take(constructor.fields()).map(|field| hint(&left, field)).collect();
            branches.push(with_binders(
                constructor,
                if is_named { written } else { Written::Otherwise },
                &fields,
                body,
            ));
        }
        Some(matching(of, subject, branches))
    }
}

/// The name of a field where its flat match is shown alone.
fn hint(candidates: &[Candidate], field: Level) -> Name {
    match candidates.iter().flat_map(|it| &it.bound).find(|(_, level)| *level == field) {
        Some((name, _)) => *name,
        None if candidates.iter().any(|it| it.test_of(field).is_some()) => Name::new("v"),
        None => Name::hole(),
    }
}
