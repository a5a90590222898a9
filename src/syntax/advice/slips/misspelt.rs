//! Free variables that are nearly a keyword, a definition or a binder.

use super::{Scene, Slip, stem};
use crate::calculus::{self, Technique};
use crate::syntax::LINE_ENDS;
use crate::syntax::read::letters::look;
use crate::term::Name;

/// Definitions and binders that a name is held against.
const MOST_COMPARED: usize = 2000;

pub fn statement_keyword_like(word: &str) -> Option<&'static str> {
    let lower = word.get(..word.len().min(16))?.to_lowercase();
    let is_like = |keyword: &&str| {
        let most = if keyword.len() > 4 { 2 } else { usize::from(keyword.len() > 2) };
        *keyword != word && strsim::osa_distance(keyword, &lower) <= most
    };
    match lower.as_str() {
        "use" | "uses" => Some("using"),
        "lemma" | "theorem" => Some("claim"),
        _ => ["using", "calculus", "claim", "pair", "def", "term", "by"].into_iter().find(is_like),
    }
}

/// Only `using` and `calculus` lines can pass for the end of a term.
pub fn keyword(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    let keyword = statement_keyword_like(name.as_str())?;
    let next = scene.token(token + 1).map(|_| scene.written(token + 1));
    let is_own_line = scene.gap_before(token).contains(LINE_ENDS) && token + 2 >= scene.tokens.len();
    let is_slip = match keyword {
        "using" => next.and_then(Technique::named).is_some() || is_own_line && name.as_str().starts_with('u'),
        "calculus" => next.is_some_and(|next| calculus::named(next).is_ok()),
        _ => false,
    };
    let message = format!("`{name}` is read as a variable of the term before it; did you mean `{keyword}`?");
    is_slip.then_some(Slip { tokens: token..scene.tokens.len().min(token + 2), message })
}

pub fn name(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    let binders = scene.usage.binders.iter().filter(|binder| binder.reach.contains(&token));
    let text = name.as_str();
    let own_look = (!text.is_ascii()).then(|| look(text));
    let looks_alike = |other: &Name| own_look.as_ref().is_some_and(|own| *own == look(other.as_str()));
    let mut known = binders.clone().map(|binder| binder.name).chain(scene.scope.names()).take(MOST_COMPARED);
    let message = if let Some(other) = known.find(looks_alike) {
        format!("`{name}` is free; it only looks like `{other}`")
    } else {
        let stranded = binders.filter(|binder| !binder.is_used).map(|binder| binder.name);
        let mut known = stranded.chain(scene.scope.names()).take(MOST_COMPARED);
        let other = known.find(|other| is_mistyped(text, other.as_str()))?;
        format!("`{name}` is free; did you mean `{other}`?")
    };
    Some(Slip { tokens: token..token + 1, message })
}

/// In short names, and at the end of any, one letter more or another is how people make a second name.
pub fn is_mistyped(typed: &str, known: &str) -> bool {
    if !(4..40).contains(&typed.len()) || typed.len().abs_diff(known.len()) > 1 {
        return false;
    }
    let is_swap = strsim::osa_distance(typed, known) == 1 && strsim::levenshtein(typed, known) == 2;
    let is_inner_slip = known.len() >= 5
        && stem(typed).chars().next_back() == stem(known).chars().next_back()
        && typed.chars().next() == known.chars().next()
        && stem(typed) != stem(known)
        && strsim::osa_distance(typed, known) == 1;
    is_swap || is_inner_slip || known == "Omega" && typed == "omega"
}
