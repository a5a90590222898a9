//! Instances of laws: one simultaneous, capture-avoiding substitution.

use super::{Context, Kind, Name, Pair, Term};
use std::collections::BTreeMap;

/// What `?t[x1, .., xn]` stands for: a body under one binder per parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Abstraction {
    pub parameters: usize,
    pub body: Term,
}

/// What is not mentioned stays as it is.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    pub variables: BTreeMap<Name, Term>,
    pub context_variables: BTreeMap<Name, Context>,
    pub terms: BTreeMap<Name, Abstraction>,
    pub contexts: BTreeMap<Name, Context>,
}

impl Instance {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
            && self.context_variables.is_empty()
            && self.terms.is_empty()
            && self.contexts.is_empty()
    }

    /// Nothing is captured, because what is put in is locally closed.
    pub fn apply(&self, term: &Term) -> Term {
        let renames = !(self.variables.is_empty() && self.context_variables.is_empty());
        term.rewrite(
            |term, _| term.has_unknowns() || renames && !term.names().is_empty(),
            |term, _| self.replacement(&term).unwrap_or(term),
        )
    }

    fn replacement(&self, term: &Term) -> Option<Term> {
        Some(match term.kind() {
            Kind::Var(x) => self.variables.get(x)?.clone(),
            Kind::In(c, t) => self.context_variables.get(c)?.plug(t.clone()),
            Kind::Plug(e, t) => self.contexts.get(e)?.plug(t.clone()),
            Kind::Unknown(name, arguments) => {
                let fits = |abstraction: &&Abstraction| abstraction.parameters == arguments.len();
                self.terms.get(name).filter(fits)?.body.instantiate(arguments)
            }
            _ => return None,
        })
    }
}

impl Pair {
    pub fn unknowns(&self) -> Vec<(Name, Option<usize>)> {
        self.joined().unknowns()
    }
}

impl Term {
    /// The unknowns in reading order: a term with its number of parameters, a context with none.
    pub fn unknowns(&self) -> Vec<(Name, Option<usize>)> {
        let mut found = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        self.visit(|term| {
            let unknown = match term.kind() {
                Kind::Unknown(name, parameters) => Some((*name, Some(parameters.len()))),
                Kind::Plug(name, _) => Some((*name, None)),
                _ => None,
            };
            found.extend(unknown.filter(|unknown| seen.insert(*unknown)));
            term.has_unknowns()
        });
        found
    }
}
