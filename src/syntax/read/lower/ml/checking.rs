//! Has the kernel check the types of what is read, and finds the two places of a type error in the text.

use super::{Lowering, Places};
use crate::kernel::links;
use crate::kernel::typing::{self, Problem, TypeError};
use crate::syntax::Chain;
use crate::syntax::read::lower::Elaborator;
use crate::syntax::tree::{Exprs, Header, Sides, Tokens};
use crate::term::{Term, Type};
use rustc_hash::FxHashSet;

impl Elaborator {
    /// The term that `lower` gives, and its type. An error with no better place is at `whole`.
    pub(super) fn typed_term<'a>(
        &'a mut self,
        exprs: &'a Exprs,
        whole: &Tokens,
        lower: impl Fn(&mut Lowering<'a>) -> Option<Term>,
    ) -> Option<(Term, Type)> {
        let check = |term: &Term| Ok(typing::of_term(term)?.result);
        Lowering::new(self, exprs).checked(lower, check, Term::clone, &Header::default(), whole)
    }

    pub(super) fn typed_chain<'a>(
        &'a mut self,
        sides: &Sides,
        exprs: &'a Exprs,
        lower: impl Fn(&mut Lowering<'a>) -> Option<Chain>,
    ) -> Option<Chain> {
        let check = |chain: &Chain| {
            let goal = chain.goal();
            typing::of_goal(&goal)?;
            let links = if chain.via.is_empty() { Vec::new() } else { links(&goal, &chain.via) };
            links.iter().try_for_each(|link| typing::of_goal(&link.goal).map(drop))
        };
        let whole = &exprs[sides.terms[0]].tokens;
        Some(Lowering::new(self, exprs).checked(lower, check, Chain::joined, &sides.header, whole)?.0)
    }
}

impl Lowering<'_> {
    fn checked<T, U>(
        &mut self,
        lower: impl Fn(&mut Self) -> Option<T>,
        check: impl Fn(&T) -> Result<U, TypeError>,
        joined: impl Fn(&T) -> Term,
        header: &Header,
        whole: &Tokens,
    ) -> Option<(T, U)> {
        let copied = self.file.copied;
        // After another error, a name may not mean what its author did.
        let lowered = lower(self).filter(|_| self.file.errors.is_empty())?;
        let error = match check(&lowered) {
            Ok(found) => return Some((lowered, found)),
            Err(error) => error,
        };
        // Keeping places costs time and sharing, so it waits for an error.
        self.file.copied = copied;
        self.unread = Lowering::allowance(self.exprs);
        self.places = Some(Places::default());
        let lowered = lower(self)?;
        let error = check(&lowered).err().unwrap_or(error);
        let map = Map { root: joined(&lowered), places: self.places.take()?, header };
        let at = map.place_of(&error.term).unwrap_or(whole.clone());
        let other = error.other_place().and_then(|(term, words)| Some((words, map.place_of(term)?)));
        let other = other.filter(|(_, other)| *other != at).or_else(|| map.other_origin(&error, &at));
        self.file.second_place = other.map(|other| (at.clone(), other));
        let remedy = if matches!(*error.problem, Problem::SharedCell(_)) {
            "; share a getter and a setter"
        } else {
            ""
        };
        self.file.error(format!("{error}{remedy}"), &at);
        None
    }
}

/// Where the subterms of a statement are written.
struct Map<'a> {
    root: Term,
    places: Places,
    header: &'a Header,
}

impl Map<'_> {
    /// Its own place, or else that of the nearest term around it, such as the use of its definition.
    fn place_of(&self, term: &Term) -> Option<Tokens> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(&self.root, None)];
        while let Some((next, around)) = pending.pop() {
            let place = self.places.get(&next.address()).map(|(_, tokens)| tokens).or(around);
            if next.address() == term.address() {
                return place.cloned();
            }
            if seen.insert(next.address()) {
                pending.extend(next.children().iter().rev().map(|child| (child, place)));
            }
        }
        let name = term.as_variable()?;
        let annotation =
            self.header.annotations.iter().find(|it| it.variables.iter().any(|it| it.name == name))?;
        Some(annotation.variables[0].tokens.start..annotation.ty.tokens.end)
    }

    /// The origin of either type, if that is written elsewhere than `at`.
    fn other_origin(&self, error: &TypeError, at: &Tokens) -> Option<(String, Tokens)> {
        let Problem::Mismatch { found, expected } = &*error.problem else { return None };
        let origins = [
            (format!("`{}` is expected because of this", expected.shown), &expected.origin),
            (format!("it is `{}` because of this", found.shown), &found.origin),
        ];
        origins
            .into_iter()
            .find_map(|(words, term)| Some((words, self.place_of(term).filter(|it| it != at)?)))
    }
}
