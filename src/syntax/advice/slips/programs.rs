//! The notation of programs, where it is not in force or is not what it seems.

use super::{MOST_SUSPECTS, Scene, Slip};
use crate::notation::Operator;
use crate::syntax::LINE_ENDS;
use crate::syntax::read::lexer::Token;
use crate::syntax::read::libraries::PRELUDE;
use crate::term::Name;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    let mut slips: Vec<Slip> = conditional(scene).into_iter().collect();
    slips.extend((1..scene.tokens.len()).filter_map(|index| sign(scene, index)).take(MOST_SUSPECTS));
    slips
}

fn conditional(scene: &Scene) -> Option<Slip> {
    let token = scene.usage.conditional()?;
    let message =
        format!("`if`, `then` and `else` are free variables here: {}", PRELUDE.is_missing("a conditional"));
    Some(Slip { tokens: token..token + 1, message })
}

fn sign(scene: &Scene, index: usize) -> Option<Slip> {
    let is_free_word = |name: Name| name.as_str().len() > 1 && scene.free.contains_key(&name);
    let message = match scene.tokens[index - 1..] {
        [_, Token::Symbol(';'), Token::Name(first), ..]
            if scene.gap_before(index).contains(LINE_ENDS) && scene.free.contains_key(&first) =>
        {
            "this line goes on with the term above it, as `t; s`; a comment starts with `--`".into()
        }
        [Token::Name(left), Token::Operator(Operator::Minus), Token::Name(right), ..]
            if scene.gap_before(index).is_empty() && is_free_word(left) && is_free_word(right) =>
        {
            format!("this is `{left} - {right}`; a name has no `-`, so write `{left}_{right}`")
        }
        _ => return None,
    };
    Some(Slip { tokens: index..index + 1, message })
}
