//! Handlers, kept as terms so that substitution, positions and renaming need not know them.

use super::{Kind, Name, Term};

/// The `H` of `handle t with H`: a [`Kind::Clause`] for each label, in alphabetical order, and at the end
/// of that list the `return` clause. A clause `l x k -> t` is `\x k. t`, and `return y -> t` is `\y. t`.
#[derive(Clone, Copy)]
pub struct Handler<'a>(pub &'a Term);

impl<'a> Handler<'a> {
    /// The handler with these clauses, in any order.
    pub fn build(mut clauses: Vec<(Name, Term)>, on_return: Term) -> Term {
        clauses.sort_by_key(|(label, _)| label.as_str());
        let add = |others, (label, clause)| Term::new(Kind::Clause(label, [clause, others]));
        clauses.into_iter().rev().fold(on_return, add)
    }

    fn tails(self) -> impl Iterator<Item = &'a Term> {
        std::iter::successors(Some(self.0), |tail| match tail.kind() {
            Kind::Clause(_, [_, others]) => Some(others),
            _ => None,
        })
    }

    /// Each label, with its `\x k. t`.
    pub fn clauses(self) -> impl Iterator<Item = (Name, &'a Term)> {
        self.tails().filter_map(|tail| match tail.kind() {
            Kind::Clause(label, [clause, _]) => Some((*label, clause)),
            _ => None,
        })
    }

    pub fn labels(self) -> impl Iterator<Item = Name> {
        self.clauses().map(|(label, _)| label)
    }

    pub fn clause(self, label: Name) -> Option<&'a Term> {
        self.clauses().find(|(other, _)| *other == label).map(|(_, clause)| clause)
    }

    /// The `\y. t` of `return y -> t`.
    pub fn on_return(self) -> &'a Term {
        self.tails().last().unwrap_or(self.0)
    }
}

impl Term {
    /// `handle body with handler`
    pub fn handle(body: Term, handler: Term) -> Term {
        Term::new(Kind::Handle([body, handler]))
    }

    /// `do label argument`
    pub fn raise(label: Name, argument: Term) -> Term {
        Term::app(Term::new(Kind::Do(label)), argument)
    }

    /// Whether this is a list of clauses, which is no term.
    pub fn is_clause(&self) -> bool {
        matches!(self.kind(), Kind::Clause(..))
    }

    /// The `t` of `\x1 .. xn. t`, with the `arguments` for its binders, all at once.
    pub fn body_at(&self, arguments: &[Term]) -> Option<Term> {
        let body = arguments.iter().try_fold(self, |term, _| term.is_lam().then(|| &term.children()[0]))?;
        Some(body.instantiate(arguments))
    }
}

/// Whether the children of a node are of the right sorts.
pub(super) fn is_well_formed(kind: &Kind) -> bool {
    match kind {
        Kind::Handle([body, handler]) => !body.is_clause() && (handler.is_clause() || handler.is_lam()),
        Kind::Clause(label, [clause, others]) => {
            let has_two_binders = matches!(clause.kind(), Kind::Lam(_, body) if body.is_lam());
            let goes_on = match others.kind() {
                Kind::Clause(next, _) => label.as_str() < next.as_str(),
                _ => others.is_lam(),
            };
            has_two_binders && goes_on
        }
        _ => !kind.children().iter().any(Term::is_clause),
    }
}
