//! Headers that say something else than was meant, of a variable or of its type.

use super::misspelt::is_mistyped;
use super::{MOST_SUSPECTS, Scene, Slip};
use crate::syntax::advice::types::type_meant_by;
use crate::syntax::read::letters::look;
use crate::syntax::read::lexer::{Keyword, Token};
use crate::syntax::tree::{Header, Ident, Meaning, TypeExpr, TypeForm};
use crate::term::{DataType, FieldType, Name};
use rustc_hash::FxHashSet;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    let Some(header) = scene.header.filter(|header| !header.annotations.is_empty()) else {
        return Vec::new();
    };
    let types = header.annotations.iter().flat_map(|annotation| annotation.ty.all());
    let mut slips: Vec<Slip> = types.filter_map(|ty| of_type(scene, ty)).take(MOST_SUSPECTS).collect();
    // The variables of a pair are often the search's.
    if scene.token(0) != Some(Token::Keyword(Keyword::Pair)) {
        slips.extend(of_variables(scene, header));
    }
    slips
}

fn of_type(scene: &Scene, ty: &TypeExpr) -> Option<Slip> {
    let TypeForm::Named(Ident { name, tokens }) = &ty.form else { return None };
    let message = match scene.scope.type_named(*name) {
        Some(of) if has_no_value(of) => format!(
            "`{name}` has no finite value, so anything holds of them all; give it a constructor that has no field of this type"
        ),
        None if ty.parts.is_empty() && name.as_str().starts_with(char::is_lowercase) => {
            let meant = type_meant_by(*name, scene.scope)?;
            format!("`{name}` is a type variable, which stands for any values; for the type, write `{meant}`")
        }
        _ => return None,
    };
    Some(Slip { tokens: tokens.clone(), message })
}

fn has_no_value(of: DataType) -> bool {
    let recurs = |fields: &Vec<FieldType>| fields.iter().any(|field| matches!(field, FieldType::Own(_)));
    of.signature().is_some_and(|signature| signature.fields.iter().all(recurs))
}

fn of_variables(scene: &Scene, header: &Header) -> Vec<Slip> {
    let binder = |meaning: &Meaning| if let Meaning::Typed(token) = meaning { Some(*token) } else { None };
    let used: FxHashSet<u32> = scene.exprs.meanings().iter().flatten().filter_map(binder).collect();
    let used = header.variables().filter(|it| used.contains(&(it.tokens.start as u32)));
    let used: FxHashSet<Name> = used.map(|it| it.name).collect();
    let is_used = |variable: &Ident| used.contains(&variable.name);
    let variables: Vec<&Ident> = header.variables().take(MOST_SUSPECTS).collect();
    let condition = header.condition.map_or(0..0, |id| scene.exprs[id].tokens.clone());
    let mut slips = Vec::new();
    let mut explained = FxHashSet::default();
    for &(name, token) in scene.usage.free.iter().take(MOST_SUSPECTS) {
        let meant = variables.iter().find(|it| is_slip_for(name, it.name, is_used(it)));
        explained.extend(meant.map(|it| it.name));
        let message = match meant {
            Some(meant) => format!("`{name}` is not in the header; did you mean `{}`?", meant.name),
            None if condition.contains(&token) => {
                format!("`{name}` is in the condition, and has no type; give it one in the header")
            }
            None => continue,
        };
        slips.push(Slip { tokens: token..token + 1, message });
    }
    // The names of a side that could not be read are not known.
    if scene.exprs.is_whole() {
        for Ident { name, tokens } in
            variables.into_iter().filter(|it| !is_used(it) && !explained.contains(&it.name))
        {
            let message = format!("`{name}` has a type, and is never used; leave it out of the header");
            slips.push(Slip { tokens: tokens.clone(), message });
        }
    }
    slips
}

/// Short names differ by a letter on purpose, so that counts only if the variable is used nowhere.
fn is_slip_for(typed: Name, variable: Name, is_used: bool) -> bool {
    let (typed, variable) = (typed.as_str(), variable.as_str());
    if typed.len().max(variable.len()) > 40 || typed == variable {
        return false;
    }
    let is_near = strsim::osa_distance(typed, variable) == 1;
    let is_swap = is_near && strsim::levenshtein(typed, variable) == 2;
    let shares_a_letter = typed.chars().any(|letter| variable.contains(letter));
    is_swap
        || is_mistyped(typed, variable)
        || look(typed) == look(variable)
        || is_near && shares_a_letter && !is_used
}
