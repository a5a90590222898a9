//! A resolved tree to the terms of `ml`, which has a construct for nearly all that can be written.
//!
//! Each expression is lowered where its term will stand, and never moved. So a type error can be traced to its text.

mod checking;
mod coverage;
mod functions;
mod matches;
mod names;
mod statements;
mod terms;
mod types;

pub use names::is_builtin;

use super::elaborator::within_size;
use super::{Elaborator, Outcome, Stop};
use crate::syntax::tree::{ExprId, Exprs, Function, Ident, Tokens};
use crate::term::Term;
use rustc_hash::FxHashMap;

/// A binder, by the number of those around it.
type Level = u32;

/// What a written binder stands for at the place that is reached.
#[derive(Clone, Copy)]
enum Binder<'a> {
    At(Level),
    /// A function of a `rec .. and` group that nothing binds here, so that it is put in place.
    InPlace(&'a Function),
}

/// The text of each term, by its address. The term is kept, so that no other gets that address.
type Places = FxHashMap<usize, (Term, Tokens)>;

/// The state of lowering the terms of one statement.
struct Lowering<'a> {
    file: &'a mut Elaborator,
    exprs: &'a Exprs,
    /// The binders around the place that is reached.
    depth: Level,
    /// For the token of each binder.
    binders: Vec<Binder<'a>>,
    /// The number of a template's parameters. They are the outermost binders.
    template: Level,
    /// How many more expressions can be lowered before some have been lowered twice.
    unread: usize,
    /// Only when a type error is to be shown.
    places: Option<Places>,
    /// In a line of a proof: whether the claim has a `depth` of its own.
    assertion: Option<bool>,
    /// A heading names cells and functions, those of a `def` too.
    is_heading: bool,
}

impl<'a> Lowering<'a> {
    fn new(file: &'a mut Elaborator, exprs: &'a Exprs) -> Lowering<'a> {
        Lowering {
            file,
            exprs,
            depth: 0,
            binders: vec![Binder::At(0); exprs.meanings().len()],
            template: 0,
            unread: Lowering::allowance(exprs),
            places: None,
            assertion: None,
            is_heading: false,
        }
    }

    fn allowance(exprs: &Exprs) -> usize {
        2 * exprs.meanings().len()
    }

    /// What `lower` gives, or else its error is recorded.
    fn attempt<T>(&mut self, lower: impl FnOnce(&mut Self) -> Outcome<T>) -> Option<T> {
        self.depth = 0;
        let outcome = lower(self);
        self.file.recorded(outcome)
    }

    fn whole(&mut self, id: ExprId) -> Option<Term> {
        self.attempt(|lowering| {
            let term = lowering.term(id)?;
            within_size(&term, &lowering.exprs[id].tokens)?;
            Ok(term)
        })
    }

    fn bind(&mut self, binder: &Ident) {
        self.binders[binder.tokens.start] = Binder::At(self.depth);
        self.depth += 1;
    }

    fn variable(&self, level: Level) -> Term {
        Term::bound(self.depth - 1 - level)
    }

    /// Counts one more piece of work, since a branch or a function may be lowered at many places.
    fn spend(&mut self, tokens: &Tokens) -> Outcome<()> {
        match self.unread.checked_sub(1) {
            Some(rest) => self.unread = rest,
            None => self.file.charge(1, tokens)?,
        }
        Ok(())
    }

    /// Notes that `term` is written at `tokens`.
    fn placed(&mut self, term: Term, tokens: &Tokens) -> Term {
        let Some(places) = &mut self.places else { return term };
        // Each use of a definition needs an address of its own.
        let own = Term::new(term.kind().clone());
        places.insert(own.address(), (own.clone(), tokens.clone()));
        own
    }

    fn warn(&mut self, message: String, tokens: &Tokens) {
        if !self.file.warnings.iter().any(|(_, at)| at == tokens) && self.file.warnings.len() < MOST_WARNINGS
        {
            self.file.warnings.push((message, tokens.clone()));
        }
    }
}

/// Of one statement.
const MOST_WARNINGS: usize = 50;

impl Elaborator {
    fn recorded<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        match outcome {
            Ok(lowered) => return Some(lowered),
            Err(Stop::Error(error)) => self.errors.push(*error),
            Err(Stop::AlreadyReported) => {}
        }
        None
    }
}
