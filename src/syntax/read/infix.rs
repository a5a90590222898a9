//! Operators, `;`, lists and tuples.

use super::binders::Role;
use super::grammar::{Bracket, Tokens};
use super::libraries::PRELUDE;
use super::reader::{Nest, Operand, Outcome, Reader};
use crate::limits::MAX_FIELDS;
use crate::notation::{self, Operator, Passing, prelude};
use crate::term::{Constructor, Term};

impl Reader<'_> {
    pub fn require_prelude(&self, what: &str, tokens: &Tokens) -> Outcome {
        if self.file.scope.has_prelude() { Ok(()) } else { Err((PRELUDE.is_missing(what), tokens.clone())) }
    }

    fn left_operand(&mut self, sign: &str, tokens: &Tokens) -> Outcome<Operand> {
        if self.level.is_empty() {
            return Err((format!("a term is missing before this `{sign}`"), tokens.clone()));
        }
        self.take_operand()
    }

    pub fn infix(&mut self, operator: Operator, tokens: &Tokens) -> Outcome {
        let own = operator.precedence();
        let goes_first = |other: Operator| {
            other.precedence() > own || other.precedence() == own && operator.groups_to_the_left()
        };
        self.close_while(|nest| matches!(nest, Nest::Infix(other, _) if goes_first(*other)))?;
        if matches!(self.level.nest, Nest::Infix(other, _) if other.precedence() == own && other != Operator::Cons)
        {
            return Err(("comparisons do not chain; put one in brackets".into(), tokens.clone()));
        }
        let left = self.left_operand(operator.sign(), tokens)?;
        self.open(Nest::Infix(operator, left), tokens)
    }

    /// What `(+)` stands for.
    pub fn operator(&mut self, operator: Operator, tokens: &Tokens) -> Outcome<Term> {
        let Some(definition) = self.file.scope.get(operator.name()).cloned() else {
            return Err((PRELUDE.is_missing(&format!("`{}`", operator.sign())), tokens.clone()));
        };
        self.file.expand(&definition, &[], tokens)
    }

    pub fn close_infix(
        &mut self,
        operator: Operator,
        left: Operand,
        mut right: Operand,
        tokens: &Tokens,
    ) -> Outcome<Term> {
        let function = self.operator(operator, tokens)?;
        if operator == Operator::Cons {
            return self.construct(prelude::cons(), &[left, right], tokens);
        }
        // So `2 * x` is what the context `2 * _` gives for `x`.
        right.is_pending = true;
        self.strictly(&[left, right], tokens, |operands| notation::operation(function, operands))
    }

    fn strictly(
        &mut self,
        operands: &[Operand],
        tokens: &Tokens,
        act: impl FnOnce(&[Term]) -> Term,
    ) -> Outcome<Term> {
        let is_ready =
            |operand: &&Operand| !operand.is_pending && self.binders.is_surely_a_value(&operand.term);
        let mut ready = operands.iter().take_while(is_ready).count();
        if ready < operands.len() && self.file.passing() == Passing::ByName {
            ready = operands.len();
        }
        let terms: Vec<Term> = operands.iter().map(|operand| operand.term.clone()).collect();
        for term in &terms[..ready] {
            self.file.copy(term, tokens)?;
        }
        Ok(notation::strictly(&terms, ready, act))
    }

    pub fn construct(
        &mut self,
        constructor: Constructor,
        fields: &[Operand],
        tokens: &Tokens,
    ) -> Outcome<Term> {
        self.strictly(fields, tokens, |fields| notation::constructed(constructor, fields))
    }

    pub fn list(&mut self, items: Vec<Operand>, tokens: &Tokens) -> Outcome<Term> {
        self.require_prelude("a list", tokens)?;
        let mut list = notation::constructed(prelude::nil(), &[]);
        for item in items.into_iter().rev() {
            list =
                self.construct(prelude::cons(), &[item, Operand { term: list, is_pending: false }], tokens)?;
        }
        Ok(list)
    }

    /// The constructor of a tuple with so many parts.
    pub fn tuple(&self, count: usize, tokens: &Tokens) -> Outcome<Constructor> {
        self.require_prelude("a tuple", tokens)?;
        if count > MAX_FIELDS {
            return Err((format!("this tuple is past the limit of {MAX_FIELDS} parts"), tokens.clone()));
        }
        Ok(prelude::tuple(count))
    }

    pub fn semicolon(&mut self, tokens: &Tokens) -> Outcome {
        self.close_while(|nest| matches!(nest, Nest::Infix(..) | Nest::Else(..)))?;
        if matches!(self.level.nest, Nest::Bracket(Bracket::List)) {
            let message =
                "the items of a list are separated by commas; for `t; s` as one item, put it in brackets";
            return Err((message.into(), tokens.clone()));
        }
        let first = self.left_operand(";", tokens)?;
        self.open(Nest::Sequence(first.term), tokens)?;
        self.binders.bind_unnamed(tokens);
        Ok(())
    }

    pub fn close_sequence(&mut self, first: Term, second: Term) -> Term {
        self.binders.unbind(self.file, Role::Other);
        notation::sequence(first, second)
    }
}
