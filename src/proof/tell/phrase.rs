//! The parts of a sentence about terms. Each format sets them in its own way.

use crate::syntax::{Marks, Printer};
use crate::term::{Frame, Kind, Name, Pair, Term};

/// A hole that lies deeper than this may be cut from the text.
const DEEPEST_HOLE: usize = 24;

#[derive(Clone, Debug)]
pub enum Phrase {
    Words(String),
    /// A typed variable, which needs no quotes.
    Variable(Name),
    /// A context has `_` for its hole.
    Term(Term),
    /// Two terms that reach the very same value.
    Equation(Pair),
    /// The sides of any other goal.
    Related(Pair),
}

impl Phrase {
    /// A value of a typed goal.
    pub(super) fn value(term: &Term) -> Phrase {
        if let Kind::Var(name) = term.kind() { Phrase::Variable(*name) } else { Phrase::Term(term.clone()) }
    }

    /// With no quotes around it.
    pub fn bare(&self, printer: Printer) -> String {
        match self {
            Phrase::Words(words) => words.clone(),
            Phrase::Variable(name) => name.to_string(),
            Phrase::Term(term) => showing_hole(printer, term),
            Phrase::Equation(Pair { left, right }) => {
                format!("{} = {}", printer.term(left).text, printer.term(right).text)
            }
            Phrase::Related(sides) => printer.pair(sides),
        }
    }

    /// A sentence as plain text, with its terms in backquotes.
    pub fn text(phrases: &[Phrase], printer: Printer) -> String {
        let set = |phrase: &Phrase| match phrase {
            Phrase::Words(_) | Phrase::Variable(_) => phrase.bare(printer),
            _ => format!("`{}`", phrase.bare(printer)),
        };
        phrases.iter().map(set).collect()
    }

    /// `a, b and c`
    pub fn list(items: impl IntoIterator<Item = Phrase>) -> Vec<Phrase> {
        let mut phrases: Vec<Phrase> =
            items.into_iter().flat_map(|item| [words(", "), item]).skip(1).collect();
        if let [.., comma, _] = &mut phrases[..] {
            *comma = words(" and ");
        }
        phrases
    }
}

pub(super) fn words(text: &str) -> Phrase {
    Phrase::Words(text.into())
}

/// However much of a context is left out, its hole is not.
fn showing_hole(printer: Printer, term: &Term) -> String {
    match path_to_hole(term, DEEPEST_HOLE) {
        Some(path) => printer.located(term, &Marks { path, roles: Vec::new() }).text,
        None => printer.term(term).text,
    }
}

fn path_to_hole(term: &Term, depth: usize) -> Option<Vec<usize>> {
    if matches!(term.kind(), Kind::Var(x) if *x == Name::hole()) {
        return Some(Vec::new());
    }
    let depth = depth.checked_sub(1)?;
    let mut frames = (0..term.children().len()).filter(|child| Frame::around(term, *child).is_some());
    frames.find_map(|child| Some([vec![child], path_to_hole(&term.children()[child], depth)?].concat()))
}
