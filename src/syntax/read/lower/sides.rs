//! Whole terms: one alone, a pair, or the chain of a claim.

use super::{Elaborator, Lowering};
use crate::calculus::Goal;
use crate::syntax::tree::{Expr, ExprId, Exprs, Sides};
use crate::syntax::{Chain, Expectation};
use crate::term::Term;

impl Elaborator {
    pub fn term(&mut self, id: ExprId, exprs: &Exprs) -> Option<Term> {
        if self.calculus.has_state() {
            return self.ml_term(id, exprs);
        }
        Lowering::new(self, exprs).whole(id)
    }

    pub fn chain(&mut self, sides: &Sides, exprs: &Exprs) -> Option<(Chain, Expectation)> {
        let chain = match self.calculus.has_state() {
            true => self.ml_chain(sides, exprs),
            false => self.untyped_chain(sides, exprs),
        };
        let negation = sides.negation();
        if let Some(tokens) = negation.as_ref().filter(|_| sides.terms.len() > 2) {
            self.error("every sign of a chain is `~`; give `!~` a claim of its own, with two terms", tokens);
        }
        Some((chain?, if negation.is_some() { Expectation::NotBisimilar } else { Expectation::Bisimilar }))
    }

    fn untyped_chain(&mut self, sides: &Sides, exprs: &Exprs) -> Option<Chain> {
        let header = self.header(&sides.header, exprs);
        let mut lowering = Lowering::new(self, exprs);
        let terms: Vec<Option<Term>> = sides.terms.iter().map(|id| lowering.whole(*id)).collect();
        let programs: Vec<_> = sides.terms.iter().filter_map(|id| lowering.program_head(*id)).collect();
        let is_chain = terms.len() > 2;
        let terms: Vec<Term> = terms.into_iter().collect::<Option<_>>()?;
        let mut chain = Chain { header: header?, ..Chain::of(&terms)? };
        match programs.first() {
            None => chain = chain.tested(self.calculus),
            Some(_) if programs.len() == terms.len() => {}
            Some(tokens) => {
                let message = match is_chain {
                    true => {
                        "if one term names its context, all must; write `c[..]` or `top[..]` on the others too"
                    }
                    false => {
                        "if one side names its context, both must; write `c[..]` or `top[..]` on the other too"
                    }
                };
                self.error(message, tokens);
            }
        }
        Some(chain)
    }

    pub fn pair(&mut self, sides: &Sides, exprs: &Exprs) -> Option<(Goal, Expectation)> {
        // A broken side may hide the start of another statement, whose sign this is.
        let is_broken = sides.terms.iter().any(|id| matches!(exprs[*id].expr, Expr::Error));
        if let Some(sign) = sides.signs.get(1).filter(|_| !is_broken) {
            let message = "a pair has two sides; only a claim can be a chain, so make this an earlier claim";
            self.error(message, &sign.tokens);
            return None;
        }
        self.chain(sides, exprs).map(|(chain, expectation)| (chain.goal(), expectation))
    }
}
