//! `def`, which adds to the scope.

use super::elaborator::{Elaborator, within_size};
use super::{Lowering, Outcome, fail};
use crate::notation::Passing;
use crate::syntax::scope::Definition;
use crate::syntax::tree::{Def, Exprs, Ident, Tree};
use crate::term::Term;
use std::sync::Arc;

impl Elaborator {
    /// The calculus in which a definition is used decides what `rec` and its operands mean, so it has a body for each.
    pub fn define(&mut self, def: &Def, tree: &Arc<Tree>) {
        if self.calculus.has_state() {
            return self.ml_define(def, tree);
        }
        let unknowns = std::mem::take(&mut self.unknowns);
        let by_value = self.bodies(def, &tree.exprs, Passing::ByValue).filter(|_| self.errors.is_empty());
        let by_name = match by_value.is_some() && self.has_used_passing {
            true => self.bodies(def, &tree.exprs, Passing::ByName),
            false => by_value.clone(),
        };
        self.unknowns = unknowns;
        for (index, Ident { name, .. }) in def.group.names().enumerate() {
            // One with an error is defined all the same, so that its uses are no further errors.
            let body = |bodies: &Option<Vec<Term>>| {
                bodies.as_ref().map_or_else(Term::identity, |all| all[index].clone())
            };
            let definition = Definition::new(*name, def.template.len(), body(&by_value), body(&by_name));
            self.scope.define(definition.written_as(tree));
        }
    }

    fn bodies(&mut self, def: &Def, exprs: &Exprs, passing: Passing) -> Option<Vec<Term>> {
        self.has_used_passing = false;
        self.assumed_passing = Some(passing);
        let bodies = Lowering::new(self, exprs).attempt(|lowering| lowering.bodies(def));
        self.assumed_passing = None;
        bodies
    }

    /// The names that a statement with an error was meant to give.
    pub fn define_broken<'i>(&mut self, names: impl IntoIterator<Item = &'i Ident>) {
        for ident in names {
            let mut definition = Definition::broken(ident.name);
            definition.is_ml = self.scope.is_ml();
            self.scope.define(definition);
        }
    }
}

impl Lowering<'_> {
    /// Those of a `def` and of its companions. Each stands below the parameters of the template.
    fn bodies(&mut self, Def { template, group }: &Def) -> Outcome<Vec<Term>> {
        let (Some(first), Some(last)) = (group.functions.first(), group.functions.last()) else {
            return Ok(Vec::new());
        };
        if let Some(head) = self.program_head(last.body) {
            return fail("a definition stands for a term, not for a program", &head);
        }
        let whole = self.exprs[first.body].tokens.start..self.exprs[last.body].tokens.end;
        self.bind(template);
        self.template = Some(self.depth);
        let mut bodies: Vec<Term> = Vec::new();
        for function in self.group(group, &whole)? {
            let body = if bodies.is_empty() { function } else { function.instantiate(&bodies) };
            within_size(&body, &whole)?;
            bodies.push(body);
        }
        Ok(bodies)
    }
}
