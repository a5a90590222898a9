//! What a claim of `ml` says: at each type for its type variables, the sides are contextually equivalent.

use crate::export::coq::glossary::Glossary;
use crate::export::coq::layout::{Breaks, Doc};
use crate::export::coq::named::{Level, Writer};
use crate::export::coq::subject::Open;
use crate::export::coq::words::natural;
use crate::kernel::context::guarded;
use crate::kernel::typing::Typing;
use crate::syntax::Claim;
use crate::term::{Name, Type};
use rustc_hash::FxHashMap;

/// `forall a : type, comparable declared a -> let x := free 0 in [a] ⊢ t ≃ s : B`
pub fn of(glossary: &mut Glossary, claim: &Claim, typing: &Typing) -> Doc {
    let mut writer = Writer::new(glossary, claim.scope_of_goal());
    let variables = typing.variables.iter().map(|(name, _)| *name).collect();
    let variables = writer.quantify(&Open { variables, ..Open::default() }).variables;
    let quantified = type_variables(typing);
    let names: FxHashMap<Name, String> = quantified.iter().map(|it| (*it, writer.local(*it))).collect();

    let mut parts = Vec::new();
    if !quantified.is_empty() {
        let binders = quantified.iter().map(|it| Doc::word(&names[it]));
        let comparable =
            typing.comparable.iter().map(|it| Doc::word(format!("comparable declared {} ->", names[it])));
        let binders = Doc::filled(binders).between("forall ", " : type,");
        parts.push(Doc::filled([binders].into_iter().chain(comparable)));
    }
    if !variables.is_empty() {
        let free = |(x, number)| Doc::word(format!("let {x} := free {} in", natural(number)));
        parts.push(Doc::filled(variables.iter().zip((0..variables.len()).rev()).map(free)));
    }
    let types = typing.variables.iter().map(|(_, of)| writer.glossary.type_of(of, &names).0).collect();
    let sides = guarded(claim.goal()).map(|side| writer.expr(side).at(Level::Application));
    let result = writer.glossary.type_of(&typing.result, &names).0;
    let judgement = [
        Doc::list(Breaks::AsNeeded, types),
        sides.left.between("⊢ ", ""),
        sides.right.between("≃ ", ""),
        result.between(": ", ""),
    ];
    parts.push(Doc::group(Breaks::Aligned, judgement));
    Doc::group(Breaks::Aligned, parts)
}

/// The type of `\x1 .. xn. t`, for a side `t` and the claim's variables.
pub fn closed_type(typing: &Typing) -> Type {
    typing
        .variables
        .iter()
        .rev()
        .fold(typing.result.clone(), |rest, (_, of)| Type::function(of.clone(), rest))
}

/// In reading order.
pub fn type_variables(typing: &Typing) -> Vec<Name> {
    let mut names = Vec::new();
    closed_type(typing).map_leaves(&mut |leaf| {
        if let Type::Variable(name) = leaf
            && !names.contains(name)
        {
            names.push(*name);
        }
        leaf.clone()
    });
    names
}
