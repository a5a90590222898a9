//! `data`: its constructors, and the type that it declares if each field has one.

use super::types::Types;
use super::{Elaborator, Outcome, Stop};
use crate::limits::{MAX_CONSTRUCTORS, MAX_FIELDS, MAX_ML_FIELDS};
use crate::notation::{self, prelude};
use crate::syntax::advice;
use crate::syntax::declared::Declared;
use crate::syntax::read::grammar::At;
use crate::syntax::read::resolve::named_twice;
use crate::syntax::scope::Definition;
use crate::syntax::tree::{Head, Ident, Tree, TypeExpr, Variant};
use crate::term::{DataType, Name};
use std::sync::Arc;

impl Elaborator {
    pub fn declare(&mut self, head: &Head, variants: &[Variant], tree: &Arc<Tree>) {
        let most_fields = if self.calculus.has_state() { MAX_ML_FIELDS } else { MAX_FIELDS };
        if let Some(error) = past_a_limit(&head.name, variants, most_fields) {
            self.errors.push(error);
            self.has_broken_data = true;
            return self.define_broken(variants.iter().map(|variant| &variant.name));
        }
        for Ident { name, tokens } in variants.iter().map(|variant| &variant.name) {
            if !name.as_str().starts_with(char::is_uppercase) {
                self.error(format!("`{name}` is a constructor, so it starts with a capital"), tokens);
            }
        }
        if self.calculus.has_state() {
            return self.ml_declare(head, variants, tree);
        }
        let (of, declared) = self.data_type(head, variants);
        for (constructor, variant) in of.constructors().zip(variants) {
            let fields: Vec<Name> = variant.fields.iter().map(variable_for).collect();
            let body = notation::constructor_function(constructor, &fields);
            let mut definition = Definition::new(constructor.name(), 0, body.clone(), body).written_as(tree);
            definition.declared = Some(declared.clone());
            self.scope.define(definition);
        }
    }

    /// What its constructors belong to, and what its name means as a type.
    fn data_type(&mut self, head: &Head, variants: &[Variant]) -> (DataType, Declared) {
        let name = head.name.name;
        let shapes: Vec<_> = variants.iter().map(|it| (it.name.name, it.fields.len())).collect();
        let repeated = prelude::repeated_by(name, &shapes);
        let untyped = DataType::new(name, shapes);
        // As the prelude declares its own: `Succ n`, `Cons h t`.
        let is_named_for_printing = |field: &TypeExpr| {
            let is_parameter = |word| head.parameters.iter().any(|it| it.name == word);
            field.as_word().is_some_and(|word| is_lower_case(word) && !is_parameter(word))
        };
        if let Some(of) = repeated
            && !is_meant_typed(variants)
            && variants.iter().flat_map(|it| &it.fields).any(is_named_for_printing)
        {
            return (of, Declared::Typed(of));
        }
        match (self.typed(head, variants, untyped), repeated) {
            (Ok(of), None) => (of, Declared::Typed(of)),
            (Ok(own), Some(of)) if own == of => (of, Declared::Typed(of)),
            (Ok(_), Some(of)) => (of, Declared::Untyped(advice::unlike_the_preludes(of).into())),
            (Err(stop), _) if is_meant_typed(variants) => {
                if let Stop::Error(error) = stop {
                    self.errors.push(*error);
                }
                (repeated.unwrap_or(untyped), Declared::Broken)
            }
            (Err(_), _) => {
                let why = advice::untyped_data(head, variants, &self.scope);
                (repeated.unwrap_or(untyped), Declared::Untyped(why.into()))
            }
        }
    }

    /// `untyped` stands for it in its own fields.
    fn typed(&self, head: &Head, variants: &[Variant], untyped: DataType) -> Outcome<DataType> {
        let is_quiet = self.has_broken_data || !is_meant_typed(variants);
        let types = Types { scope: &self.scope, own: Some((head, untyped)), is_quiet };
        let mut constructors = Vec::new();
        for Variant { name, fields } in variants {
            constructors.push((name.name, fields.iter().map(|it| types.field(it)).collect::<Outcome<_>>()?));
        }
        if let Some(error) = named_twice("parameter", &head.parameters) {
            return Err(error.into());
        }
        Ok(DataType::typed(head.name.name, head.parameters.len(), constructors))
    }
}

/// A field that is a mere word need not be a type. With one in brackets, all are meant to be.
fn is_meant_typed(variants: &[Variant]) -> bool {
    variants.iter().flat_map(|variant| &variant.fields).any(|field| field.as_word().is_none())
}

fn is_lower_case(word: Name) -> bool {
    word.as_str().starts_with(char::is_lowercase)
}

/// The name of a field in the constructor's function.
fn variable_for(field: &TypeExpr) -> Name {
    field.as_word().filter(|word| is_lower_case(*word)).unwrap_or(Name::new("x"))
}

fn past_a_limit(name: &Ident, variants: &[Variant], most_fields: usize) -> Option<At<String>> {
    if variants.len() > MAX_CONSTRUCTORS {
        let message = format!("this type is past the limit of {MAX_CONSTRUCTORS} constructors");
        return Some((message, name.tokens.clone()));
    }
    let Ident { name, tokens } = &variants.iter().find(|variant| variant.fields.len() > most_fields)?.name;
    Some((format!("`{name}` is past the limit of {most_fields} fields"), tokens.clone()))
}
