//! A constructor that is read as a variable, and a keyword that is read as a field.

use super::roles::fields;
use super::{MOST_SUSPECTS, Scene, Slip};
use crate::syntax::advice::declarations;
use crate::syntax::advice::spellings::constructor_like;
use crate::syntax::read::lexer::{Keyword, Token};
use crate::syntax::tree::{Expr, Tokens};
use rustc_hash::FxHashMap;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    if scene.token(0) == Some(Token::Keyword(Keyword::Data)) {
        return (1..scene.tokens.len()).find_map(|token| field(scene, token)).into_iter().collect();
    }
    let patterns: Vec<(&Tokens, bool)> = (scene.exprs.nodes().iter())
        .filter_map(|node| if let Expr::Match { arms, .. } = &node.expr { Some(arms) } else { None })
        .flat_map(|arms| arms.iter().map(|arm| (&arm.pattern.tokens, arms.len() > 1)))
        .collect();
    if patterns.is_empty() {
        return Vec::new();
    }
    let is_used: FxHashMap<usize, bool> =
        scene.usage.binders.iter().map(|it| (it.token, it.is_used)).collect();
    let mut slips = Vec::new();
    for (pattern, has_others) in patterns {
        for token in pattern.clone() {
            let Some(is_used) = is_used.get(&token) else { continue };
            let stands_out = pattern.len() == 1 || has_others && !is_used;
            slips.extend(variable(scene, token, stands_out));
        }
    }
    slips.truncate(MOST_SUSPECTS);
    slips
}

/// `h :: nil`. Most such words are good names for a field too, so they count only if the variable `stands_out`.
fn variable(scene: &Scene, token: usize, stands_out: bool) -> Option<Slip> {
    let name = scene.written(token);
    if !stands_out && !["nil", "none", "nothing"].contains(&name) || name.len() == 1 {
        return None;
    }
    let (definition, ours) = constructor_like(name, scene.scope)?;
    let message =
        format!("`{name}` is a variable here, and fits anything; for the constructor, write `{ours}`");
    (fields(definition) == Some(0)).then_some(Slip { tokens: token..token + 1, message })
}

/// `Yes of int`, `deriving Show`
fn field(scene: &Scene, token: usize) -> Option<Slip> {
    let word = scene.written(token);
    let goes_on = matches!(scene.token(token + 1), Some(Token::Name(_) | Token::Symbol('(')));
    let follows_constructor = token >= 2 && matches!(scene.tokens[token - 2], Token::Symbol('=' | '|'));
    let is_slip = match word {
        "of" | "or" => follows_constructor && goes_on,
        _ => declarations::TRAILERS.contains(&word) && (goes_on || word == "deriving"),
    };
    if !is_slip || !scene.tokens[..token].contains(&Token::Symbol('=')) {
        return None;
    }
    let ours = declarations::respelt(scene.text, scene.tokens, scene.spans)?;
    Some(Slip { tokens: token..token + 1, message: format!("`{word}` is a field here; write `{ours}`") })
}
