//! The header of a claim or a pair.

use super::elaborator::within_size;
use super::types::Types;
use super::{Elaborator, Lowering, Stop};
use crate::calculus::Header;
use crate::notation::prelude;
use crate::syntax::read::libraries::PRELUDE;
use crate::syntax::tree::{self, Annotation, ExprId, Exprs};
use crate::term::Term;

impl Elaborator {
    pub(super) fn header(&mut self, written: &tree::Header, exprs: &Exprs) -> Option<Header> {
        let types = Types { scope: &self.scope, own: None, is_quiet: self.has_broken_data };
        let mut header = Header::default();
        let mut is_whole = true;
        for Annotation { variables, ty } in &written.annotations {
            let meant =
                variables.first().ok_or(Stop::AlreadyReported).and_then(|it| types.of_variable(ty, it.name));
            is_whole &= meant.is_ok();
            match meant {
                Ok(ty) => header.variables.extend(variables.iter().map(|it| (it.name, ty.clone()))),
                Err(Stop::Error(error)) => self.errors.push(*error),
                Err(Stop::AlreadyReported) => {}
            }
        }
        if let Some(condition) = written.condition {
            header.condition = Some(self.condition(condition, exprs)?);
        }
        is_whole.then_some(header)
    }

    fn condition(&mut self, id: ExprId, exprs: &Exprs) -> Option<Term> {
        let tokens = &exprs[id].tokens;
        if !self.scope.has_prelude() && self.scope.declared(prelude::booleans().name()).is_none() {
            self.error(PRELUDE.is_missing("a condition"), tokens);
            return None;
        }
        Lowering::new(self, exprs).attempt(|lowering| {
            let term = lowering.term(id)?;
            within_size(&term, tokens)?;
            Ok(term)
        })
    }
}
