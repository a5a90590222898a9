//! The schemes of constructors.

use super::Scheme;
use super::types::{DYNAMIC, Data, Former, Type, Types};
use crate::syntax::Scope;
use crate::syntax::tree::{Head, Statement, Tokens};
use crate::term::Name;
use rustc_hash::FxHashMap;

/// A scheme keeps no places.
const NOWHERE: &Tokens = &(0..0);

/// Gives each constructor its scheme. A field that is neither a parameter nor a type holds anything.
pub fn declare(head: &Head, constructors: &[Head], scope: &Scope) {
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
        let fields = constructor.parameters.iter().map(|field| match known.get(&field.name) {
            Some(ty) => *ty,
            None => named(field.name, scope, &mut types),
        });
        let fields: Vec<Type> = fields.collect();
        let function = types.function(&fields, result, NOWHERE);
        let scheme = types.generalise(function).unwrap_or_else(|_| Scheme::dynamic());
        scope.give_scheme(constructor.name.name, scheme);
    }
}

fn former_of(head: &Head, constructors: &[Head]) -> Former {
    let bits = (0..u64::BITS).zip(constructors).map(|(bit, it)| u64::from(!it.parameters.is_empty()) << bit);
    Former::Data(Data { name: head.name.name, constructors: constructors.len(), with_fields: bits.sum() })
}

/// The declared type `name`, with nothing known of its arguments.
fn named(name: Name, scope: &Scope, types: &mut Types) -> Type {
    match scope.declaration_of(name).filter(|_| name.as_str().starts_with(char::is_uppercase)) {
        Some(Statement::Data { head, constructors }) => {
            types.formed(former_of(head, constructors), &[], NOWHERE)
        }
        _ => DYNAMIC,
    }
}
