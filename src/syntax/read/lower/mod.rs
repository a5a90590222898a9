//! The last stage: a resolved tree to terms, with the encodings of `notation`.

mod data;
mod data_types;
mod declarations;
mod derivation;
mod elaborator;
mod functions;
mod header;
mod matches;
mod ml;
mod patterns;
mod sides;
mod terms;
mod types;

pub use derivation::is_pair_name;
pub use elaborator::Elaborator;
pub use ml::is_builtin;

use super::grammar::At;
use crate::limits::MAX_COPIED;
use crate::syntax::scope::DefinitionId;
use crate::syntax::tree::{ExprId, Exprs, Ident, Meaning, Tokens};
use crate::term::Term;

const ONLY_ML: &str = "only `ml` has this; write `calculus ml` first";

/// Why a term has no meaning.
enum Stop {
    Error(Box<At<String>>),
    /// A part of it, or a definition that it uses, has an error of its own.
    AlreadyReported,
}

type Outcome<T = Term> = Result<T, Stop>;

impl From<At<String>> for Stop {
    fn from(error: At<String>) -> Stop {
        Stop::Error(Box::new(error))
    }
}

fn fail<T>(message: impl Into<String>, tokens: &Tokens) -> Outcome<T> {
    Err((message.into(), tokens.clone()).into())
}

/// The state of lowering the terms of one statement.
struct Lowering<'a> {
    file: &'a mut Elaborator,
    exprs: &'a Exprs,
    /// The binders around the place that is reached, with those that only an encoding has.
    depth: u32,
    /// For the token of each of those binders, how many are outside it.
    levels: Vec<u32>,
    /// In a definition, the number of its template's parameters. They are the outermost binders.
    template: Option<u32>,
    /// Whether the branch of a `_` is named by a `let`, and not copied for each constructor that it stands for.
    shares_branches: bool,
    has_copied_branch: bool,
}

impl<'a> Lowering<'a> {
    fn new(file: &'a mut Elaborator, exprs: &'a Exprs) -> Lowering<'a> {
        Lowering {
            file,
            exprs,
            depth: 0,
            levels: vec![0; exprs.meanings().len()],
            template: None,
            shares_branches: false,
            has_copied_branch: false,
        }
    }

    /// What `lower` gives, unless it fails or records an error on its way.
    fn attempt<T>(&mut self, lower: impl Fn(&mut Self) -> Outcome<T>) -> Option<T> {
        let errors = self.file.errors.len();
        let copied = self.file.copied;
        self.depth = 0;
        self.has_copied_branch = false;
        self.shares_branches = self.file.copied_in_vain > 2 * MAX_COPIED;
        let mut outcome = lower(self);
        // Saved witnesses count the steps of the copies, so those stay wherever they are within the limits.
        if self.has_copied_branch && matches!(outcome, Err(Stop::Error(_))) {
            self.file.copied_in_vain += self.file.copied - copied;
            self.file.copied = copied;
            self.file.errors.truncate(errors);
            self.depth = 0;
            self.shares_branches = true;
            outcome = lower(self);
        }
        match outcome {
            Ok(lowered) => return Some(lowered).filter(|_| self.file.errors.len() == errors),
            Err(Stop::Error(error)) => self.file.errors.push(*error),
            Err(Stop::AlreadyReported) => {}
        }
        None
    }

    fn bind<'i>(&mut self, binders: impl IntoIterator<Item = &'i Ident>) {
        for binder in binders {
            self.levels[binder.tokens.start] = self.depth;
            self.depth += 1;
        }
    }

    /// `body` below `binders`, and then below so many `unnamed` ones of an encoding.
    fn below<'i>(
        &mut self,
        binders: impl IntoIterator<Item = &'i Ident>,
        unnamed: u32,
        body: ExprId,
    ) -> Outcome {
        let outside = self.depth;
        self.bind(binders);
        self.depth += unnamed;
        let term = self.term(body);
        self.depth = outside;
        term
    }

    /// The definition that a token refers to, if any.
    fn definition(&self, token: usize) -> Outcome<Option<DefinitionId>> {
        match self.exprs.meaning(token) {
            Some(Meaning::Defined(id)) if self.file.scope[id].is_broken => Err(Stop::AlreadyReported),
            Some(Meaning::Defined(id)) => Ok(Some(id)),
            _ => Ok(None),
        }
    }

    /// The tokens of a construct before its `first` part.
    fn head(&self, id: ExprId, first: ExprId) -> Tokens {
        self.exprs[id].tokens.start..self.exprs[first].tokens.start
    }
}
