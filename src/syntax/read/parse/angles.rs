//! Which of the signs `<` and `>` compare, and which enclose a reset.
//!
//! The signs of one *stretch* are decided together: a part of a term with no bracket, comma or word such as `in`
//! between its pieces. If they pair up as resets, they are resets. Otherwise, and beside `&&` or `||`, spacing decides.

use super::nesting::Parser;
use crate::notation::Operator;
use crate::syntax::read::grammar::{At, Bracket, Piece};
use crate::term::Name;

#[derive(Clone, Copy)]
struct Angle {
    piece: usize,
    opens: bool,
    /// Whether it stands between two operands.
    may_compare: bool,
    /// Whether it also has a space on both sides, or on neither.
    looks_infix: bool,
}

#[derive(Default)]
struct Stretch {
    angles: Vec<Angle>,
    has_connective: bool,
}

/// What a piece does to the stretches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Operand,
    /// Such as `\x.`, which starts an operand.
    Prefix,
    Infix,
    Opens,
    Separates,
    /// `in` or `else`, after which the stretch around goes on.
    Resumes,
    Closes,
    OpensAngle,
    ClosesAngle,
}

/// Those of `angles` that have no partner.
fn unpaired(angles: impl Iterator<Item = Angle>) -> Vec<Angle> {
    let mut left: Vec<Angle> = Vec::new();
    for angle in angles {
        if angle.opens || left.pop_if(|last| last.opens).is_none() {
            left.push(angle);
        }
    }
    left
}

impl Stretch {
    fn comparisons(self) -> Vec<Angle> {
        let all = || self.angles.iter().copied();
        let single = unpaired(all());
        if single.is_empty() && !self.has_connective {
            return Vec::new();
        }
        let others = unpaired(all().filter(|angle| !angle.looks_infix));
        match others.iter().all(|angle| angle.may_compare) {
            true => all().filter(|angle| angle.looks_infix).chain(others).collect(),
            false => single.into_iter().filter(|angle| angle.may_compare).collect(),
        }
    }
}

impl Parser<'_> {
    /// Turns each `<` and `>` that compares into an operator.
    pub(super) fn find_comparisons(&self, pieces: &mut [At<Piece>]) {
        if !pieces.iter().any(|(piece, _)| matches!(piece, Piece::Open(Bracket::Angle) | Piece::Close('>'))) {
            return;
        }
        let is_word = |word: Name| {
            self.names.scope.is_conditional_word(word)
                && !self.names.is_bound(word)
                && !pieces.iter().any(|(piece, _)| piece.binds(word))
        };
        let has_conditionals = ["if", "then", "else"].map(Name::new).into_iter().all(is_word);
        let parts: Vec<Part> = pieces.iter().map(|(piece, _)| part(piece, has_conditionals)).collect();
        let mut comparisons = Vec::new();
        let mut stretch = Stretch::default();
        let mut outer = Vec::new();
        for (index, (piece, tokens)) in pieces.iter().enumerate() {
            match parts[index] {
                Part::Opens => outer.push(std::mem::take(&mut stretch)),
                Part::Separates => comparisons.extend(std::mem::take(&mut stretch).comparisons()),
                Part::Resumes | Part::Closes => comparisons
                    .extend(std::mem::replace(&mut stretch, outer.pop().unwrap_or_default()).comparisons()),
                Part::OpensAngle | Part::ClosesAngle => {
                    stretch.angles.push(self.angle(&parts, index, tokens.start))
                }
                _ => stretch.has_connective |= matches!(piece, Piece::Infix(it) if it.is_connective()),
            }
        }
        comparisons.extend(outer.into_iter().chain([stretch]).flat_map(Stretch::comparisons));
        for angle in comparisons {
            pieces[angle.piece].0 =
                Piece::Infix(if angle.opens { Operator::Less } else { Operator::Greater });
        }
    }

    fn angle(&self, parts: &[Part], piece: usize, token: usize) -> Angle {
        let follows_operand =
            matches!(parts[..piece].last(), Some(Part::Operand | Part::Closes | Part::ClosesAngle));
        let has_operand = matches!(
            parts.get(piece + 1),
            Some(Part::Operand | Part::Prefix | Part::Opens | Part::OpensAngle)
        );
        let spans = self.spans;
        // `⟨` and `⟩` are longer, and never compare.
        let may_compare = follows_operand && has_operand && spans[token].len() == 1;
        let touches_next = |token: usize| spans[token].end == spans[token + 1].start;
        let looks_infix = may_compare && touches_next(token - 1) == touches_next(token);
        Angle { piece, opens: parts[piece] == Part::OpensAngle, may_compare, looks_infix }
    }
}

fn part(piece: &Piece, has_conditionals: bool) -> Part {
    match piece {
        Piece::Name(word) if has_conditionals => match word.as_str() {
            "if" => Part::Opens,
            "then" => Part::Separates,
            "else" => Part::Resumes,
            _ => Part::Operand,
        },
        Piece::Open(Bracket::Angle) => Part::OpensAngle,
        Piece::Close('>') => Part::ClosesAngle,
        Piece::Open(_)
        | Piece::Square(_)
        | Piece::Let(..)
        | Piece::LetPattern(_)
        | Piece::Match
        | Piece::Handle => Part::Opens,
        Piece::Comma | Piece::And(_) | Piece::Arm(..) => Part::Separates,
        Piece::In => Part::Resumes,
        Piece::Close(_) => Part::Closes,
        Piece::Binders(..) | Piece::Lambda(_) | Piece::Rec(_) => Part::Prefix,
        Piece::Infix(_) | Piece::Semicolon => Part::Infix,
        _ => Part::Operand,
    }
}
