//! Binding: opening and closing binders, `t{v/x}` and `p{F/c}`.

use super::{Context, Kind, Name, Names, Term};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// A bottom-up copy that leaves alone what `touches` rules out, and keeps sharing.
struct Rewrite<T, R> {
    touches: T,
    replace: R,
    done: FxHashMap<(usize, u32), Term>,
}

impl<T: Fn(&Term, u32) -> bool, R: FnMut(Term, u32) -> Term> Rewrite<T, R> {
    fn go(&mut self, term: &Term, depth: u32) -> Term {
        if !(self.touches)(term, depth) {
            return term.clone();
        }
        if term.size() <= super::WORTH_REMEMBERING {
            return self.copy(term, depth);
        }
        let key = term.is_shared().then(|| (term.address(), depth));
        if let Some(done) = key.and_then(|key| self.done.get(&key)) {
            return done.clone();
        }
        let result = deep(|| self.copy(term, depth));
        if let Some(key) = key {
            self.done.insert(key, result.clone());
        }
        result
    }

    fn copy(&mut self, term: &Term, depth: u32) -> Term {
        let inside = depth + u32::from(term.is_lam());
        let copy = term.map_children(|_, child| self.go(child, inside));
        (self.replace)(copy, depth)
    }
}

impl Term {
    /// Both functions are told how many binders lie above the subterm.
    pub(super) fn rewrite(
        &self,
        touches: impl Fn(&Term, u32) -> bool,
        replace: impl FnMut(Term, u32) -> Term,
    ) -> Term {
        Rewrite { touches, replace, done: FxHashMap::default() }.go(self, 0)
    }

    /// Replaces each loose index `i` by `f(i, binders above it)`.
    pub fn map_loose(&self, mut f: impl FnMut(u32, u32) -> Term) -> Term {
        self.rewrite(
            |term, depth| term.loose() > depth,
            |term, depth| match term.kind() {
                Kind::Bound(index) => f(index - depth, depth),
                _ => term,
            },
        )
    }

    /// The term as it reads under `binders` more binders.
    pub fn lift(&self, binders: u32) -> Term {
        if binders == 0 || self.loose() == 0 {
            return self.clone();
        }
        self.map_loose(|index, depth| Term::bound(index + depth + binders))
    }

    /// The term as it reads outside `binders` binders, if it uses none of them.
    pub fn lower(&self, binders: u32) -> Option<Term> {
        if binders == 0 {
            return Some(self.clone());
        }
        let mut uses_one = false;
        let lowered = self.map_loose(|index, depth| {
            uses_one |= index < binders;
            Term::bound(index.saturating_sub(binders) + depth)
        });
        (!uses_one).then_some(lowered)
    }

    /// The body of as many binders as there are `arguments`, with those put for them.
    /// The last argument goes to the innermost binder.
    pub fn instantiate(&self, arguments: &[Term]) -> Term {
        let count = arguments.len() as u32;
        self.map_loose(|index, depth| match count.checked_sub(index + 1) {
            Some(place) => arguments[place as usize].lift(depth),
            None => Term::bound(index - count + depth),
        })
    }

    /// The body of one binder, with `argument` put for it.
    pub fn open(&self, argument: &Term) -> Term {
        self.instantiate(std::slice::from_ref(argument))
    }

    /// Undoes [`Term::instantiate`] with these variables.
    pub fn close(&self, variables: &[Name]) -> Term {
        let names = variables.iter().fold(Names::default(), |set, name| set | Names::of(*name));
        let index: FxHashMap<Name, u32> = variables.iter().rev().copied().zip(0..).collect();
        self.rewrite(
            |term, _| term.names().meets(names),
            |term, depth| match term.kind() {
                Kind::Var(name) => index.get(name).map_or(term.clone(), |i| Term::bound(i + depth)),
                _ => term,
            },
        )
    }

    /// `\x1 .. xn. self`
    pub fn bind(&self, variables: &[Name]) -> Term {
        variables.iter().rev().fold(self.close(variables), |body, x| Term::lam(*x, body))
    }

    /// `self{v/x}`
    pub fn subst(&self, x: Name, v: &Term) -> Term {
        self.rewrite(
            |term, _| term.names().may_contain(x),
            |term, _| match term.kind() {
                Kind::Var(name) if *name == x => v.clone(),
                _ => term,
            },
        )
    }

    /// `self{F/c}`
    pub fn substc(&self, c: Name, context: &Context) -> Term {
        self.rewrite(
            |term, _| term.names().may_contain(c),
            |term, _| match term.kind() {
                Kind::In(name, t) if *name == c => context.plug(t.clone()),
                _ => term,
            },
        )
    }

    /// The free variables, in reading order.
    pub fn variables(&self) -> Vec<Name> {
        self.collect_names(|kind| if let Kind::Var(x) = kind { Some(*x) } else { None })
    }

    /// The context variables, in reading order.
    pub fn context_variables(&self) -> Vec<Name> {
        self.collect_names(|kind| if let Kind::In(c, _) = kind { Some(*c) } else { None })
    }

    fn collect_names(&self, pick: impl Fn(&Kind) -> Option<Name>) -> Vec<Name> {
        let mut names = Vec::new();
        let mut seen = FxHashSet::default();
        self.visit(|term| {
            names.extend(pick(term.kind()).filter(|name| seen.insert(*name)));
            !term.names().is_empty()
        });
        names
    }
}
