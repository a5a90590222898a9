//! The constructs with branches: `if`, `match` and `handle`.

use super::heads::clause_head;
use super::nesting::{Nest, Outcome, Parser};
use super::patterns::Patterns;
use crate::syntax::read::grammar::At;
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::{Arm, Clause, ExprId, Tokens, variables};

impl Parser<'_> {
    pub(super) fn then(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if !matches!(self.level.nest, Nest::Condition) {
            return Err(self.misplaced("this `then` has no `if`", tokens));
        }
        let condition = self.take()?;
        self.go_on(Nest::Then(condition), tokens);
        Ok(())
    }

    pub(super) fn otherwise(&mut self, tokens: &Tokens) -> Outcome {
        self.close_while(Nest::is_open_ended)?;
        let Nest::Then(condition) = self.level.nest else {
            if self.is_ml() {
                let message =
                    "this `else` has no `if .. then`; a `;` ends an `if`, so write `then (a; b) else ..`";
                return Err((message.into(), tokens.clone()));
            }
            return Err(self.misplaced("this `else` has no `if .. then`", tokens));
        };
        let then = self.take()?;
        self.go_on(Nest::Else(condition, then), tokens);
        Ok(())
    }

    /// `with { head ->` if it `is_first`, and otherwise `| head ->`.
    pub(super) fn branch(&mut self, is_first: bool, head: &[At<Token>], tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match (&self.level.nest, is_first) {
            (Nest::Subject | Nest::Handled, true) => self.require_term()?,
            (Nest::Arms(..) | Nest::Clauses(..), false) if !self.is_empty() => {}
            (Nest::Arms(..) | Nest::Clauses(..), false) => {
                return Err(("a term is missing before this".into(), tokens.start..tokens.start + 1));
            }
            (_, true) => return Err(self.misplaced("this `with` has no `match` or `handle`", tokens)),
            (_, false) => return Err(self.misplaced("this branch has no `match t with {`", tokens)),
        }
        self.names.unbind_to(self.level.depth);
        match self.level.nest {
            Nest::Subject | Nest::Arms(..) => self.arm(head, tokens),
            _ => self.clause(head),
        }
    }

    fn arm(&mut self, head: &[At<Token>], tokens: &Tokens) -> Outcome {
        let start = head.first().map_or(tokens.start, |(_, first)| first.start);
        let pattern = Patterns::new(head, start, self.names.scope).whole()?;
        self.names.bind(pattern.variables());
        let before = self.take_application();
        let (subject, mut arms) = match self.take_nest() {
            Nest::Arms(subject, arms) => (subject, arms),
            _ => (before, Vec::new()),
        };
        if let Some(previous) = arms.last_mut() {
            previous.body = before;
        }
        arms.push(Arm { pattern, body: ExprId::UNREAD });
        self.level.nest = Nest::Arms(subject, arms);
        Ok(())
    }

    /// There is no `head` in `with { }`.
    fn clause(&mut self, head: &[At<Token>]) -> Outcome {
        let head =
            head.split_first().map(|(label, rest)| clause_head(label, rest, self.names.scope)).transpose()?;
        let before = self.take_application();
        let (body, mut clauses) = match self.take_nest() {
            Nest::Clauses(body, clauses) => (body, clauses),
            _ => (before, Vec::new()),
        };
        if let Some(previous) = clauses.last_mut() {
            previous.body = before;
        }
        if let Some(((case, tokens), parameters)) = head {
            self.names.bind(variables(&parameters));
            clauses.push(Clause { case, tokens, parameters, body: ExprId::UNREAD });
        }
        self.level.nest = Nest::Clauses(body, clauses);
        Ok(())
    }
}
