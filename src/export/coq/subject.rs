//! What a theorem is about, and the order of its names, on which its statement and its evidence agree.

use crate::calculus::Header;
use crate::stack::deep;
use crate::syntax::Claim;
use crate::term::{Name, Pair, Term, Type};
use rustc_hash::FxHashMap;

/// The names that a term leaves open, each sort in reading order.
#[derive(Default)]
pub struct Open {
    /// The unknown terms, each with the number of its parameters.
    pub terms: Vec<(Name, usize)>,
    /// The unknown contexts.
    pub contexts: Vec<Name>,
    pub context_variables: Vec<Name>,
    pub variables: Vec<Name>,
}

impl Open {
    pub fn of(term: &Term) -> Open {
        let mut open = Open {
            context_variables: term.context_variables(),
            variables: term.variables(),
            ..Open::default()
        };
        for (name, parameters) in term.unknowns() {
            match parameters {
                Some(parameters) => open.terms.push((name, parameters)),
                None => open.contexts.push(name),
            }
        }
        open
    }
}

pub struct Subject {
    /// In `callcc`, without the context variable that is fresh anyway.
    pub sides: Pair,
    /// Whether the sides are whole programs, `c[t]` or `top[t]`.
    pub are_programs: bool,
    pub open: Open,
    /// That of a typed claim has a type for each of the `open` variables, in their order.
    pub header: Option<Header>,
}

impl Subject {
    pub fn of(claim: &Claim) -> Subject {
        let terms = claim.calculus.terms_of(claim.goal().sides());
        let are_programs = terms.is_none();
        let sides = terms.unwrap_or_else(|| claim.goal().sides().clone());
        let Some(mut header) = claim.goal().header().cloned() else {
            return Subject { open: Open::of(&sides.joined()), sides, are_programs, header: None };
        };
        let mut open = Open::of(&header.condition.iter().cloned().fold(sides.joined(), Term::app));
        for x in &open.variables {
            if header.variables.iter().all(|(name, _)| name != x) {
                header.variables.push((*x, Type::Any));
            }
        }
        open.variables = header.variables.iter().map(|(name, _)| *name).collect();
        Subject { open, sides, are_programs, header: Some(header) }
    }

    pub fn condition(&self) -> Option<&Term> {
        self.header.as_ref()?.condition.as_ref()
    }

    /// How deeply the sides are nested, with their definitions and numerals unfolded.
    pub fn depth(&self) -> usize {
        let mut known = FxHashMap::default();
        depth(&self.sides.left, &mut known).max(depth(&self.sides.right, &mut known))
    }
}

fn depth(term: &Term, known: &mut FxHashMap<usize, usize>) -> usize {
    if let Some(depth) = known.get(&term.address()) {
        return *depth;
    }
    let below = deep(|| term.children().iter().map(|child| depth(child, known)).max());
    *known.entry(term.address()).or_insert(1 + below.unwrap_or(0))
}
