//! `def` and `data`: the statements that add to the scope.

use super::elaborator::Elaborator;
use super::functions::companions;
use super::grammar::{At, Head, RawDefinition};
use crate::limits::{MAX_CONSTRUCTORS, MAX_FIELDS};
use crate::notation::{self, Passing};
use crate::syntax::scope::Definition;
use crate::term::{DataType, Name, Term};

impl Elaborator {
    pub fn define(&mut self, raw: &RawDefinition) {
        self.require_distinct("parameter", &raw.template);
        let unknowns = std::mem::take(&mut self.unknowns);
        let by_value = self.read_definition(raw, Passing::ByValue);
        let by_name = match by_value.is_some() && self.has_used_passing {
            true => self.read_again(raw),
            false => by_value.clone(),
        };
        self.unknowns = unknowns;
        let mut names = vec![raw.head.name.0];
        names.extend(companions(&raw.body).remove(&None).into_iter().flatten().map(|head| head.name.0));
        for (index, name) in names.into_iter().enumerate() {
            // One with an error is defined all the same, so that its uses are no further errors.
            let body = |bodies: &Option<Vec<Term>>| {
                bodies.as_ref().map_or_else(Term::identity, |all| all[index].clone())
            };
            let definition = Definition::new(name, raw.template.len(), body(&by_value), body(&by_name));
            self.scope.define(definition.with_hints(raw.template.iter().map(|(hint, _)| *hint).collect()));
        }
    }

    fn read_definition(&mut self, raw: &RawDefinition, passing: Passing) -> Option<Vec<Term>> {
        self.has_used_passing = false;
        self.assumed_passing = Some(passing);
        let bodies = self.definitions(raw.is_recursive, &raw.head, &raw.template, &raw.body);
        self.assumed_passing = None;
        bodies
    }

    /// The calculus in which a definition is used decides what `rec` and its operands mean, so it has a body for each.
    fn read_again(&mut self, raw: &RawDefinition) -> Option<Vec<Term>> {
        let usage = std::mem::take(&mut self.usage);
        let bodies = self.read_definition(raw, Passing::ByName);
        self.usage = usage;
        bodies
    }

    pub fn declare(&mut self, name: &At<Name>, constructors: &[Head]) {
        if constructors.len() > MAX_CONSTRUCTORS {
            let message = format!("this type is past the limit of {MAX_CONSTRUCTORS} constructors");
            return self.errors.push((message, name.1.clone()));
        }
        let names: Vec<At<Name>> = constructors.iter().map(|head| head.name.clone()).collect();
        self.require_distinct("constructor", &names);
        for Head { name: (name, tokens), parameters } in constructors {
            if !name.as_str().starts_with(char::is_uppercase) {
                self.errors.push((
                    format!("`{name}` is a constructor, so it starts with a capital"),
                    tokens.clone(),
                ));
            }
            if parameters.len() > MAX_FIELDS {
                return self
                    .errors
                    .push((format!("`{name}` is past the limit of {MAX_FIELDS} fields"), tokens.clone()));
            }
        }
        let declared =
            DataType::new(name.0, constructors.iter().map(|it| (it.name.0, it.parameters.len())).collect());
        for (constructor, head) in declared.constructors().zip(constructors) {
            // The fields may be written as their types, and a variable needs a lower-case name.
            let variable = |(name, _): &At<Name>| match name.as_str().starts_with(char::is_lowercase) {
                true => *name,
                false => Name::new("x"),
            };
            let fields: Vec<Name> = head.parameters.iter().map(variable).collect();
            let body = notation::constructor_function(constructor, &fields);
            self.scope.define(Definition::new(constructor.name(), 0, body.clone(), body));
        }
    }
}
