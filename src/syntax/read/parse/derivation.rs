//! Pieces to the steps of a derivation.

use super::nesting::Outcome;
use crate::limits::MAX_NESTING;
use crate::syntax::diagnostic::too_deep;
use crate::syntax::read::grammar::{At, DerivationPiece};
use crate::syntax::tree::Step;

/// Each step comes after its premises.
pub fn derivation(pieces: Vec<At<DerivationPiece>>) -> Outcome<Vec<Step>> {
    let mut open: Vec<Step> = Vec::new();
    let mut done = Vec::new();
    let mut follows_derivation = false;
    for (piece, tokens) in pieces {
        let error = |message: &str| (message.to_owned(), tokens.clone());
        match piece {
            DerivationPiece::Step(..) if follows_derivation => {
                return Err(error("expected `,` or `)` before this"));
            }
            DerivationPiece::Step(..) if open.len() >= MAX_NESTING => return Err(error(&too_deep())),
            DerivationPiece::Step(name, witness, opens) => {
                let steps = if opens { &mut open } else { &mut done };
                steps.push(Step { name, witness, premises: 0, tokens });
                follows_derivation = !opens;
            }
            _ if !follows_derivation => {
                return Err(error("a derivation is missing before this; `todo` leaves one open"));
            }
            _ => {
                let step = open.last_mut().ok_or_else(|| error("the derivation has ended before this"))?;
                step.premises += 1;
                follows_derivation = matches!(piece, DerivationPiece::Close);
                if follows_derivation {
                    done.extend(open.pop());
                }
            }
        }
    }
    match open.pop() {
        None => Ok(done),
        Some(step) => Err(("this is never closed; a `)` is missing".into(), step.tokens)),
    }
}
