//! Which constructs of the notation can be printed in a scope, so that they read back.

use crate::notation::{self, Construct, Passing, Pattern, Recognised, prelude};
use crate::syntax::Scope;
use crate::term::{Constructor, Name, Term};
use rustc_hash::FxHashSet;

pub struct Constructs<'a> {
    scope: &'a Scope,
    passing: Passing,
    /// Each `Succ` around something that is no number, kept so that its address stays its own.
    no_numbers: FxHashSet<usize>,
    kept: Vec<Term>,
}

impl<'a> Constructs<'a> {
    pub fn new(scope: &'a Scope, passing: Passing) -> Constructs<'a> {
        Constructs { scope, passing, no_numbers: FxHashSet::default(), kept: Vec::new() }
    }

    pub fn of(&self, term: &Term) -> Option<Recognised> {
        let operator = |function: &Term| self.scope.operator_of(function, self.passing);
        let (construct, parts) = notation::recognise(term, self.passing, &operator)?;
        let has_words =
            || ["if", "then", "else"].iter().all(|it| self.scope.is_conditional_word(Name::new(it)));
        let construct = match construct {
            Construct::If if has_words() => return Some((construct, parts)),
            Construct::If => Construct::Match,
            Construct::Operation(operator) if operator.is_connective() && !self.scope.has_prelude() => {
                return None;
            }
            Construct::Data(constructor) if !self.can_write(constructor) => return None,
            _ => construct,
        };
        let is_written = |pattern: Pattern| pattern.constructors().into_iter().all(|it| self.can_write(it));
        parts.iter().filter_map(|part| part.pattern).all(is_written).then_some((construct, parts))
    }

    fn can_write(&self, constructor: Constructor) -> bool {
        let named = || notation::maker(self.scope.get(constructor.name())?.body(self.passing));
        prelude::has_signs(constructor) && self.scope.has_prelude() || named() == Some(constructor)
    }

    pub fn natural_number(&mut self, term: &Term) -> Option<usize> {
        if term.note().is_none() || !self.scope.has_prelude() || self.no_numbers.contains(&term.address()) {
            return None;
        }
        let links = match notation::natural_number(term) {
            Ok(number) => return Some(number),
            Err(0) => return None,
            Err(links) => links,
        };
        let mut link = term;
        for _ in 0..links {
            self.no_numbers.insert(link.address());
            link = link.follow(&[0, 0, 1])?;
        }
        self.kept.push(term.clone());
        None
    }
}
