//! Pieces to derivations.

use super::grammar::{At, DerivationPiece};
use super::lexer::{self, Token};
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::limits::MAX_NESTING;
use crate::syntax::diagnostic::too_deep;
use crate::term::{Name, Pair};
use std::ops::Range;

pub fn derivation(pieces: &[At<DerivationPiece>], calculus: CalculusRef) -> Result<Derivation, At<String>> {
    let mut open: Vec<(By, Vec<Derivation>, &Range<usize>)> = Vec::new();
    let mut done = None;
    for (piece, tokens) in pieces {
        let error = |message: &str| (message.to_owned(), tokens.clone());
        match (piece, done.take()) {
            (DerivationPiece::Step(..), Some(_)) => return Err(error("expected `,` or `)` before this")),
            (DerivationPiece::Step(..), _) if open.len() >= MAX_NESTING => {
                return Err(error(&too_deep()));
            }
            (DerivationPiece::Step(name, numbers, opens), None) => {
                let by = step(*name, numbers.as_ref(), *opens, calculus).map_err(|why| error(&why))?;
                match opens {
                    true => open.push((by, Vec::new(), tokens)),
                    false => done = Some(Derivation::new(by, Vec::new())),
                }
            }
            (_, None) => return Err(error("a derivation is missing before this; `todo` leaves one open")),
            (_, Some(premise)) => {
                let (by, mut premises, opened) =
                    open.pop().ok_or_else(|| error("the derivation has ended before this"))?;
                premises.push(premise);
                match piece {
                    DerivationPiece::Comma => open.push((by, premises, opened)),
                    _ => done = Some(Derivation::new(by, premises)),
                }
            }
        }
    }
    match (open.pop(), done) {
        (None, Some(done)) => Ok(done),
        (open, _) => {
            Err(("this is never closed; a `)` is missing".into(), open.map_or(0..1, |open| open.2.clone())))
        }
    }
}

fn step(
    name: Name,
    numbers: Option<&Pair<Vec<u64>>>,
    opens: bool,
    calculus: CalculusRef,
) -> Result<By, String> {
    match (Technique::named(name.as_str()), numbers) {
        (Some(technique), Some(numbers)) => Witness::read(technique, numbers)
            .map(|witness| By::Technique(technique, Some(witness)))
            .map_err(|why| format!("`{name}` {why}")),
        (None, Some(_)) => Err(format!("`{name}` is not a technique, so it takes no witness")),
        (Some(technique), None) if opens || technique.is_axiom() && calculus.has_technique(technique) => {
            Ok(By::Technique(technique, None))
        }
        _ if name.as_str() == "todo" => Ok(By::Todo),
        _ => Ok(By::Name(name)),
    }
}

/// Whether a derivation could cite a pair by this name.
pub fn is_pair_name(text: &str, calculus: CalculusRef) -> bool {
    let is_axiom = Technique::named(text).is_some_and(|t| t.is_axiom() && calculus.has_technique(t));
    let is_word = match lexer::tokens(text).0[..] {
        [Token::Name(name)] => name.as_str() == text,
        [Token::Keyword(keyword)] => !keyword.starts_statement(),
        _ => false,
    };
    is_word && !is_axiom && text != "todo"
}
