//! The claims that a claim may cite.

use super::Session;
use crate::calculus::Goal;
use crate::kernel::{Fault, Theorem};
use crate::notation::Passing;
use crate::proof::verdict::Verdict;
use crate::search::Lemmas;
use crate::syntax::{Expectation, is_pair_name};
use crate::term::{Name, Term};

/// A claim is held against this many of the latest laws, and every claim of its own shape.
const RECENT_LEMMAS: usize = 64;

/// The claims before number `index`, imported ones included. Waiting only ever goes backwards, so it cannot deadlock.
pub(super) struct Earlier<'a> {
    pub session: &'a Session,
    pub index: usize,
}

impl<'a> Earlier<'a> {
    /// Each file with the number of its claims that are in sight. A later one shadows an earlier.
    fn files(&self) -> impl DoubleEndedIterator<Item = (&'a Session, usize)> {
        let imported = self.session.imported.iter().filter(|imported| imported.first_claim <= self.index);
        let whole = imported.map(|imported| (&*imported.session, imported.session.claims.len()));
        whole.chain([(self.session, self.index)])
    }

    pub fn find(&self, name: Name) -> Result<(&'a Session, usize), Fault> {
        let mut named = self.files().filter_map(|(session, visible)| {
            Some((session, session.position(name).filter(|index| *index < visible)?))
        });
        let (session, index) = named.next_back().ok_or(Fault::NoSuchName(name))?;
        let claim = &session.claims[index];
        if claim.calculus != self.session.claims[self.index].calculus {
            return Err(Fault::OtherCalculus(name));
        }
        (claim.expectation() == Expectation::Bisimilar)
            .then_some((session, index))
            .ok_or(Fault::NotProved(name))
    }

    /// The names of the latest claims among those that `listed` gives for each file, oldest first.
    fn latest(&self, listed: impl Fn(&Session) -> Option<&Vec<usize>>) -> Vec<Name> {
        let mut names = Vec::new();
        for (session, visible) in self.files().rev() {
            let indices = listed(session).map_or(&[][..], Vec::as_slice);
            let in_sight = &indices[..indices.partition_point(|index| *index < visible)];
            let of_file = in_sight.iter().rev().map(|index| session.claims[*index].name);
            let is_unshadowed =
                |name: &Name| self.find(*name).is_ok_and(|(found, _)| std::ptr::eq(found, session));
            let room = RECENT_LEMMAS - names.len();
            names.extend(of_file.take(room).filter(is_unshadowed));
        }
        names.reverse();
        names
    }
}

impl Lemmas for Earlier<'_> {
    fn theorem(&self, name: Name) -> Result<Theorem, Fault> {
        let (session, index) = self.find(name)?;
        match &session.report(index).verdict {
            Verdict::Bisimilar(theorem) => Ok(theorem.clone()),
            _ => Err(Fault::NotProved(name)),
        }
    }

    fn statement(&self, name: Name) -> Option<&Goal> {
        let (session, index) = self.find(name).ok()?;
        Some(session.claims[index].goal())
    }

    fn is_citable(&self, name: Name) -> bool {
        is_pair_name(name.as_str(), self.session.claims[self.index].calculus)
    }

    fn definition(&self, name: Name) -> Option<Term> {
        let claim = &self.session.claims[self.index];
        claim.scope.term_named(name, Passing::of(claim.calculus))
    }

    fn candidates(&self, goal: &Goal) -> Vec<Name> {
        let calculus = self.session.claims[self.index].calculus;
        let shape = goal.shape();
        let mut names = self.latest(|session| session.by_shape.get(&shape));
        names.extend(self.latest(|session| session.laws.get(calculus.name())));
        names
    }
}
