//! Written types: those of a header, and those of fields, from which constructors get their schemes.

use super::Scheme;
use super::types::{DYNAMIC, Data, Former, Type, Types};
use crate::syntax::Scope;
use crate::syntax::tree::{Head, Statement, Tokens, TypeExpr, TypeForm, Variant};
use crate::term::Name;
use rustc_hash::FxHashMap;

/// A scheme keeps no places.
const NOWHERE: &Tokens = &(0..0);

/// Gives each constructor its scheme. A field that is neither a parameter nor a type holds anything.
pub fn declare(head: &Head, constructors: &[Variant], scope: &Scope) {
    let mut types = Types::new();
    let former = former_of(head, constructors);
    let parameters: Vec<Type> = head.parameters.iter().map(|_| types.fresh_at(1)).collect();
    let names = head.parameters.iter().map(|parameter| parameter.name);
    let mut known: FxHashMap<Name, Type> = names.zip(parameters.iter().copied()).collect();
    let mut result = types.formed(former, &parameters, NOWHERE);
    // The prelude declares these before the notation is on, and names their fields for printing.
    match head.name.name.as_str() {
        "Nat" if !scope.has_prelude() => known.extend([(Name::new("n"), result)]),
        "List" if !scope.has_prelude() && parameters.is_empty() => {
            let element = types.fresh_at(1);
            result = types.formed(former, &[element], NOWHERE);
            known.extend([(Name::new("h"), element), (Name::new("t"), result)]);
        }
        _ => {}
    }
    for constructor in constructors {
        let fields = constructor.fields.iter().map(|field| written(field, &known, scope, &mut types));
        let fields: Vec<Type> = fields.collect();
        let function = types.function(&fields, result, NOWHERE);
        let scheme = types.generalise(function).unwrap_or_else(|_| Scheme::dynamic());
        scope.give_scheme(constructor.name.name, scheme);
    }
}

fn former_of(head: &Head, constructors: &[Variant]) -> Former {
    let bits = (0..u64::BITS).zip(constructors).map(|(bit, it)| u64::from(!it.fields.is_empty()) << bit);
    Former::Data(Data { name: head.name.name, constructors: constructors.len(), with_fields: bits.sum() })
}

/// Nothing is known of the arguments that a declared type is not given.
pub fn written(ty: &TypeExpr, variables: &FxHashMap<Name, Type>, scope: &Scope, types: &mut Types) -> Type {
    let former = match &ty.form {
        TypeForm::Error => return DYNAMIC,
        TypeForm::Function { .. } => Former::Function,
        TypeForm::Tuple => Former::Tuple(ty.parts.len()),
        TypeForm::Named(name) if let Some(variable) = variables.get(&name.name) => return *variable,
        TypeForm::Named(name) if !name.name.as_str().starts_with(char::is_uppercase) => return DYNAMIC,
        TypeForm::Named(name) => match scope.declaration_of(name.name) {
            Some(Statement::Data { head, constructors }) => former_of(head, constructors),
            _ => return DYNAMIC,
        },
    };
    let parts: Vec<Type> = ty.parts.iter().map(|part| written(part, variables, scope, types)).collect();
    types.formed(former, &parts, &ty.tokens)
}
