//! `def` and `data`: the statements that add to the scope.

use super::elaborator::{Elaborator, within_size};
use super::{Lowering, Outcome, fail};
use crate::limits::{MAX_CONSTRUCTORS, MAX_FIELDS};
use crate::notation::{self, Passing};
use crate::syntax::read::grammar::At;
use crate::syntax::scope::Definition;
use crate::syntax::tree::{Def, Exprs, Head, Ident, Tree};
use crate::term::{DataType, Name, Term};
use std::sync::Arc;

impl Elaborator {
    /// The calculus in which a definition is used decides what `rec` and its operands mean, so it has a body for each.
    pub fn define(&mut self, def: &Def, tree: &Arc<Tree>) {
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
            self.scope.define(Definition::broken(ident.name));
        }
    }

    pub fn declare(&mut self, name: &Ident, constructors: &[Head], tree: &Arc<Tree>) {
        if let Some(error) = past_a_limit(name, constructors) {
            self.errors.push(error);
            return self.define_broken(constructors.iter().map(|head| &head.name));
        }
        for Ident { name, tokens } in constructors.iter().map(|head| &head.name) {
            if !name.as_str().starts_with(char::is_uppercase) {
                self.error(format!("`{name}` is a constructor, so it starts with a capital"), tokens);
            }
        }
        let shapes: Vec<_> =
            constructors.iter().map(|head| (head.name.name, head.parameters.len())).collect();
        let declared = notation::prelude::repeated_by(name.name, &shapes);
        let declared = declared.unwrap_or_else(|| DataType::new(name.name, shapes));
        for (constructor, head) in declared.constructors().zip(constructors) {
            // The fields may be written as their types, and a variable needs a lower-case name.
            let variable = |field: &Ident| match field.name.as_str().starts_with(char::is_lowercase) {
                true => field.name,
                false => Name::new("x"),
            };
            let fields: Vec<Name> = head.parameters.iter().map(variable).collect();
            let body = notation::constructor_function(constructor, &fields);
            self.scope.define(Definition::new(constructor.name(), 0, body.clone(), body).written_as(tree));
        }
    }
}

fn past_a_limit(name: &Ident, constructors: &[Head]) -> Option<At<String>> {
    if constructors.len() > MAX_CONSTRUCTORS {
        let message = format!("this type is past the limit of {MAX_CONSTRUCTORS} constructors");
        return Some((message, name.tokens.clone()));
    }
    let Ident { name, tokens } = &constructors.iter().find(|head| head.parameters.len() > MAX_FIELDS)?.name;
    Some((format!("`{name}` is past the limit of {MAX_FIELDS} fields"), tokens.clone()))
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
