//! The notation of LaTeX, Scheme and PDFs, where it happens to be a term of ours.

use super::{MOST_SUSPECTS, Scene, Slip};
use crate::syntax::advice::spellings::{OUR_OPERATORS, is_missing_operator};
use crate::syntax::advice::usage::Binding;
use crate::syntax::read::lexer::{Keyword, Token};
use crate::term::Name;

/// `\lambda x. x`
pub fn binder(scene: &Scene, binder: &Binding) -> Option<Slip> {
    let is_first = scene.token(binder.token.checked_sub(1)?) == Some(Token::Symbol('\\'));
    let has_others = matches!(scene.token(binder.token + 1), Some(Token::Name(_)));
    let is_lambda = ["lambda", "Lambda", "lam", "uplambda"].contains(&binder.name.as_str());
    if binder.is_used || !(is_first && has_others && is_lambda) {
        return None;
    }
    let rest = scene.spaced(binder.token + 1..binder.reach.end).replace(&format!("\\{} ", binder.name), "\\");
    let message = format!("`{}` is read as one more binder; write `\\{rest}`", binder.name);
    Some(Slip { tokens: binder.token - 1..binder.token + 1, message })
}

/// `zero? n`, and `6≈`, which is how TeX's older fonts give `≉`.
pub fn signs(scene: &Scene) -> Vec<Slip> {
    let slip = |index: usize| {
        let message = match scene.tokens[index..] {
            [Token::Name(first), Token::Symbol('?'), Token::Name(second), ..]
                if scene.gap_before(index + 1).is_empty() && !scene.gap_before(index + 2).is_empty() =>
            {
                format!(
                    "this is `{first} ?{second}`, with an unknown; a name has no `?`, so write `is_{first} {second}`"
                )
            }
            [Token::Number(6), Token::Symbol('~'), ..]
                if scene.gap_before(index + 1).is_empty()
                    && scene.written(index + 1) != "~"
                    && matches!(
                        scene.token(index.checked_sub(1)?)?,
                        Token::Name(_) | Token::Symbol(')' | '>')
                    ) =>
            {
                "this is the numeral 6 and then `~`; for a struck-out sign write `!~`".into()
            }
            _ => return None,
        };
        Some(Slip { tokens: index..index + 2, message })
    };
    (0..scene.tokens.len()).filter_map(slip).take(MOST_SUSPECTS).collect()
}

pub fn follows_operator(scene: &Scene, token: usize) -> bool {
    let before = token.checked_sub(1).and_then(|before| scene.token(before));
    matches!(before, Some(Token::Keyword(Keyword::Shift | Keyword::Callcc)))
}

pub fn variable(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    match name.as_str() {
        _ if follows_operator(scene, token) => continuation(scene, name, token),
        "lambda" | "fn" | "fun" | "function" => function(scene, name, token),
        word if is_missing_operator(word) => {
            let is_applied = scene.end_of_group(token) > token + 1;
            let message = format!("`{name}` is a free variable; {OUR_OPERATORS}");
            is_applied.then_some(Slip { tokens: token..token + 1, message })
        }
        _ => None,
    }
}

/// `(lambda (x y) t)`
fn function(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    let end = scene.end_of_group(token);
    let close = scene.end_of_group(token + 2);
    let has_parameters = scene.token(token + 1) == Some(Token::Symbol('('))
        && close + 1 < end
        && scene.tokens[token + 2..close].iter().all(|it| matches!(it, Token::Name(_)));
    // The others are good names for a function, and `fn (g x) y` calls one.
    if name.as_str() != "lambda" && !(has_parameters && close == token + 3) {
        return None;
    }
    let meant = match has_parameters {
        true => format!("\\{}. {}", scene.spaced(token + 2..close), scene.unbracketed(close + 1..end)),
        false => "\\x. t".into(),
    };
    let message = format!("`{name}` is a free variable; write `{meant}`");
    Some(Slip { tokens: token..if has_parameters { close + 1 } else { token + 1 }, message })
}

/// `(shift k (k a))`
fn continuation(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    let end = scene.end_of_group(token);
    let body = token + 1..end;
    let places = &scene.free[&name];
    let stem = super::stem(name.as_str());
    let looks_bound = ["k", "kont", "cont"].contains(&stem) || places.iter().any(|at| body.contains(at));
    // If the claim names it before any operator does, it is a variable of the claim.
    let is_introduced = follows_operator(scene, places[0]);
    let is_applied = token >= 2 && matches!(scene.tokens[token - 2], Token::Name(_) | Token::Symbol(')'));
    if body.is_empty() || is_applied || !looks_bound || !is_introduced {
        return None;
    }
    let operator = scene.written(token - 1);
    let message =
        format!("`{name}` is free; to bind it, write `{operator} {name}. {}`", scene.unbracketed(body));
    Some(Slip { tokens: token - 1..token + 1, message })
}
