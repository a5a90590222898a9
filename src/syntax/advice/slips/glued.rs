//! One-letter names run together, as a textbook writes them: `λsz.s(sz)`.

use super::{Scene, Slip};
use crate::syntax::advice::usage::Binding;
use crate::syntax::read::lexer::Token;
use crate::term::Name;

const MOST_LETTERS: usize = 8;

/// The letters of a name, each with its primes and subscripts, if there are several.
fn letters(name: Name) -> Option<Vec<Name>> {
    let mut letters: Vec<String> = Vec::new();
    for c in name.as_str().chars().take(4 * MOST_LETTERS) {
        match c {
            '_' => return None,
            _ if c.is_alphabetic() => letters.push(c.into()),
            _ => letters.last_mut()?.push(c),
        }
    }
    (2..=MOST_LETTERS).contains(&letters.len()).then(|| letters.iter().map(|text| Name::new(text)).collect())
}

fn apart(letters: &[Name]) -> String {
    letters.iter().map(|letter| letter.as_str()).collect::<Vec<_>>().join(" ")
}

/// `add`, `id`, `xs`: a programmer's name, whatever its letters are.
fn is_word(name: Name) -> bool {
    let text = name.as_str();
    let is_mostly_variables = text.chars().all(|c| "abcfgxyz".contains(c)) && text != "acc";
    let has_vowel = text.contains(['e', 'i', 'o']) || text.len() > 2 && text.contains(['a', 'u']);
    let is_abbreviation = ["fn", "fst", "snd", "ctx", "tl", "hd", "cdr", "tmp"].contains(&text);
    has_vowel && !is_mostly_variables || text.ends_with('s') || is_abbreviation
}

/// A free variable whose letters are names here.
pub fn variable(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    let letters = letters(name)?;
    let binders: Vec<&Binding> =
        letters.iter().filter_map(|letter| scene.binder_at(*letter, token)).collect();
    let is_known = |letter: &Name| {
        scene.binder_at(*letter, token).is_some()
            || scene.free.contains_key(letter)
            || scene.scope.get(*letter).is_some()
    };
    let is_usual = |letter: &Name| ["x", "y", "z", "f", "g", "a", "b"].contains(&letter.as_str());
    let strands_a_binder = binders.iter().any(|binder| !binder.is_used);
    let is_slip = match (letters.iter().all(is_known), is_word(name)) {
        (true, true) => strands_a_binder && binders.len() == letters.len(),
        (true, false) => true,
        (false, true) => false,
        (false, false) => {
            let is_textbook = !binders.is_empty() && scene.gap_before(token).is_empty();
            (strands_a_binder || is_textbook) && letters.iter().all(|it| is_known(it) || is_usual(it))
        }
    };
    let message = format!("`{name}` is free; did you mean `{}`?", apart(&letters));
    is_slip.then_some(Slip { tokens: token..token + 1, message })
}

/// A binder whose letters are free below it, and nowhere else.
pub fn binder(scene: &Scene, binder: &Binding) -> Option<Slip> {
    let own = letters(binder.name)?;
    let is_repeated = (1..own.len()).any(|index| own[..index].contains(&own[index]));
    if is_repeated || is_word(binder.name) {
        return None;
    }
    let is_own_body =
        binder.is_used && binder.reach.len() == 3 && scene.gap_before(binder.reach.end - 1).is_empty();
    let mut free_below = scene.usage.free.iter().filter(|(_, token)| binder.reach.contains(token));
    if !is_own_body && !free_below.any(|(name, _)| is_stray_part(scene, *name, &own)) {
        return None;
    }
    let is_sign = |index: &usize| !matches!(scene.tokens[*index], Token::Name(_));
    let start = (0..binder.token).rev().find(is_sign)?;
    let is_glued = |name: Name, token: usize| {
        let is_free_or_own =
            name == binder.name || scene.free.get(&name).is_some_and(|at| at.contains(&token));
        letters(name).filter(|letters| is_free_or_own && letters.iter().any(|letter| own.contains(letter)))
    };
    let spell = |name, token| is_glued(name, token).map_or(name.to_string(), |letters| apart(&letters));
    let meant = scene.respelt(start..binder.reach.end, spell);
    let message = format!("`{}` is one binder; did you mean `{meant}`?", binder.name);
    Some(Slip { tokens: start..binder.reach.end, message })
}

/// Whether a free variable is made of `parts`, and is no variable of the claim in its own right.
fn is_stray_part(scene: &Scene, name: Name, parts: &[Name]) -> bool {
    if let Some(letters) = letters(name) {
        return !is_word(name) && letters.iter().any(|letter| parts.contains(letter));
    }
    let is_below_glued = |token: &usize| {
        let mut around = scene.usage.binders.iter().filter(|binder| binder.reach.contains(token));
        around.any(|binder| binder.name.as_str().contains(name.as_str()))
    };
    parts.contains(&name) && scene.free[&name].iter().take(super::MOST_SUSPECTS).all(is_below_glued)
}
