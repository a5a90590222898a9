//! What to write where `ml` and the other calculi are mixed up.

use crate::syntax::Scope;
use crate::syntax::read::libraries::Library;
use crate::term::Name;

pub const NO_CONTROL: &str = "`ml` has no control operators";

/// The error for a free `name` that is a definition or an operator of other calculi than those in force.
pub fn of_another_calculus(name: Name, scope: &Scope) -> Option<String> {
    match name.as_str() {
        "shift" | "reset" if scope.is_ml() => {
            Some(format!("{NO_CONTROL}; for `{name}`, write `calculus shift` first"))
        }
        "callcc" | "abort" if scope.is_ml() => {
            Some(format!("{NO_CONTROL}; for `{name}`, write `calculus callcc` first"))
        }
        _ if !scope.is_foreign(name) => None,
        _ if scope.is_ml() => Some(format!(
            "`{name}` is defined for the untyped calculi; to use it in `ml`, write `calculus ml` above its definition"
        )),
        _ => Some(format!(
            "`{name}` is defined for `ml`; write `calculus ml` first, or define it again for this calculus"
        )),
    }
}

/// The error for a `name` of `ml` that has no meaning, and cannot be a free variable.
pub fn undefined(name: Name) -> String {
    match name.as_str() {
        _ if let Some(library) = Library::giving_in_ml(name) => library.is_missing(&format!("`{name}`")),
        "Zero" | "Succ" => format!("`ml` has `Int`, and no `{name}`; write `0` and `n + 1`"),
        "Ref" => "`Ref` is the type of cells; write `ref t` to make one".into(),
        text if text.starts_with(char::is_uppercase) => {
            format!(
                "`{name}` is not defined; declare it as in `data T = {name} Int | ..`, or write a variable in lower case"
            )
        }
        _ => format!("`{name}` is free; a definition may use only its parameters and earlier definitions"),
    }
}
