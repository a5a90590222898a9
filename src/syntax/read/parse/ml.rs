//! The pieces that only `ml` has, and the lines of its proofs.

use super::nesting::{Nest, Outcome, Parser};
use super::types::annotated;
use crate::calculus::ml::MOST_BITS;
use crate::notation::Operator;
use crate::syntax::read::grammar::{At, Bracket, MlPiece, Piece, RawLine};
use crate::syntax::tree::{Expr, Line, MlExpr, MlOperator, Tokens};
use crate::term::{Integer, Name};
use dashu_int::ops::BitTest;

/// That of `-t`, beside [`Operator::precedence`].
pub const NEGATION: u8 = 7;

pub fn precedence(operator: MlOperator) -> u8 {
    match operator {
        MlOperator::Divide | MlOperator::Remainder => Operator::Times.precedence(),
        MlOperator::Write => 0,
    }
}

pub fn integer(digits: Name) -> Result<Integer, String> {
    // A digit is more than three bits, so this spares reading millions of them.
    let may_fit = digits.as_str().trim_start_matches('0').len() <= MOST_BITS / 3;
    let value = may_fit.then(|| digits.as_str().parse::<Integer>().ok()).flatten();
    value
        .filter(|it| it.bit_len() <= MOST_BITS)
        .ok_or(format!("this integer is past the limit of {MOST_BITS} bits"))
}

/// With no reset, `<` and `>` always compare.
pub fn make_comparisons(pieces: &mut [At<Piece>]) {
    for (piece, _) in pieces {
        match piece {
            Piece::Open(Bracket::Angle) => *piece = Piece::Infix(Operator::Less),
            Piece::Close('>') => *piece = Piece::Infix(Operator::Greater),
            _ => {}
        }
    }
}

impl Parser<'_> {
    pub(super) fn ml_piece(&mut self, piece: MlPiece, tokens: &Tokens) -> Outcome {
        match piece {
            MlPiece::Digits(digits) => {
                let value = integer(digits).map_err(|message| (message, tokens.clone()))?;
                self.atom(Expr::Ml(MlExpr::Integer(value)), tokens)
            }
            MlPiece::Section(operator) => self.atom(Expr::Ml(MlExpr::Section(operator)), tokens),
            MlPiece::Read => self.open(Nest::Read, tokens),
            MlPiece::Infix(operator) => {
                // `:=` groups to the right.
                let least = precedence(operator).max(1);
                self.close_while(|nest| nest.precedence().is_some_and(|other| other >= least))?;
                self.open_right(operator.sign(), tokens, |left| Nest::MlInfix(operator, left))
            }
            MlPiece::Type(run) => {
                self.close_open_ended()?;
                if !matches!(self.level.nest, Nest::Bracket(Bracket::Round, _)) {
                    return Err(("a type is given in brackets, as in `(t : Int)`".into(), tokens.clone()));
                }
                let ty = annotated(&run)?;
                let term = self.take()?;
                let whole = self.exprs[term].tokens.start..tokens.end;
                self.atom(Expr::Ml(MlExpr::Typed(term, Box::new(ty))), &whole)
            }
        }
    }

    pub fn line(&mut self, RawLine { word, alone, header, terms }: RawLine) -> Line {
        let header = self.header(header);
        let mut runs = Vec::new();
        let mut run = Vec::new();
        let mut depth = 0_usize;
        let last = terms.len().saturating_sub(1);
        for (index, piece) in terms.into_iter().enumerate() {
            match piece.0 {
                // A comma with no term beside it stays, to be an error.
                Piece::Comma if depth == 0 && index < last && !run.is_empty() => {
                    runs.push(std::mem::take(&mut run));
                    continue;
                }
                Piece::Open(Bracket::Round) | Piece::Square(_) | Piece::Arm(true, _) => depth += 1,
                Piece::Close(')' | ']' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            run.push(piece);
        }
        let terms =
            runs.into_iter().chain([run]).filter(|run| !run.is_empty()).map(|run| self.term(run)).collect();
        Line { word, alone, header, terms }
    }
}
