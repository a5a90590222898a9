//! The transitions of a chart in words.

use crate::proof::report::{Deed, Step, Transition};
use crate::syntax::Printer;
use crate::term::{Name, Pair, Side, Term};

/// A piece of a sentence, so that each medium can set the terms in its own way.
#[derive(Clone, Debug)]
pub enum Piece {
    Words(String),
    Term(Term),
}

fn words(text: impl Into<String>) -> Piece {
    Piece::Words(text.into())
}

impl Transition {
    /// "the context calls `withdraw send`", "both return `n + 1`". It leaves out the case.
    pub fn pieces(&self) -> Vec<Piece> {
        let alone = self.alone.map(|side| words(format!("with the {side} alone, ")));
        alone.into_iter().chain(self.step_in_pieces()).collect()
    }

    fn step_in_pieces(&self) -> Vec<Piece> {
        match &self.step {
            Step::Enter(call) => vec![words("the context calls "), Piece::Term(call.clone())],
            Step::Resume(value) => vec![words("the context returns "), Piece::Term(value.clone())],
            Step::Reply(deeds) => reply(deeds, self.problems.is_empty()),
            Step::Promise { functions, calls } => {
                [vec![words(format!("for {}, take any call ", contract(functions)))], beside(calls)].concat()
            }
            Step::Use { functions, calls, results } => {
                let outcome = match results.either(Option::is_some) {
                    true => [vec![words(" gives ")], beside(results)].concat(),
                    false => vec![words(" never returns")],
                };
                [vec![words(format!("by {}, ", contract(functions)))], beside(calls), outcome].concat()
            }
            Step::Alone(side) => vec![words(format!("out of step, the {side} goes on alone"))],
        }
    }

    /// Its pieces as one line, with each term in backquotes.
    pub fn words(&self, printer: Printer) -> String {
        let text = |piece| match piece {
            Piece::Words(words) => words,
            Piece::Term(term) => format!("`{}`", printer.term(&term).text),
        };
        self.pieces().into_iter().map(text).collect()
    }

    /// `0 < n, not b`
    pub fn case_in_words(&self, printer: Printer) -> Option<String> {
        let conditions: Vec<String> = self.case.iter().map(|it| printer.term(it).text).collect();
        (!conditions.is_empty()).then(|| conditions.join(", "))
    }
}

fn contract(functions: &[Name]) -> String {
    let names: Vec<String> = functions.iter().map(|name| format!("`{name}`")).collect();
    if names.is_empty() { "a contract".into() } else { format!("the contract of {}", names.join(" and ")) }
}

fn beside(terms: &Pair<Option<Term>>) -> Vec<Piece> {
    match (&terms.left, &terms.right) {
        (Some(left), Some(right)) if left != right => {
            vec![Piece::Term(left.clone()), words(" beside "), Piece::Term(right.clone())]
        }
        (left, right) => left.iter().chain(right).take(1).cloned().map(Piece::Term).collect(),
    }
}

/// Where the transition is closed, two values are the same however they are written, and the shorter is shown.
fn reply(deeds: &Pair<Option<Deed>>, is_closed: bool) -> Vec<Piece> {
    let both = |verb: &str, left: &Term, right: &Term| {
        let length = |term: &Term| (term.size(), term.is_var());
        let shorter = if length(right) < length(left) { right } else { left };
        vec![words(format!("both {verb} ")), Piece::Term(shorter.clone())]
    };
    match (&deeds.left, &deeds.right) {
        (Some(Deed::Diverges), Some(Deed::Diverges)) => vec![words("neither can finish")],
        (Some(Deed::Returns(left)), Some(Deed::Returns(right))) if is_closed || left == right => {
            both("return", left, right)
        }
        (Some(Deed::Calls(left)), Some(Deed::Calls(right))) if is_closed || left == right => {
            both("call", left, right)
        }
        _ => {
            let told = Side::BOTH.into_iter().filter_map(|side| Some(deed(side, deeds[side].as_ref()?)));
            told.collect::<Vec<_>>().join(&words(", and "))
        }
    }
}

fn deed(side: Side, deed: &Deed) -> Vec<Piece> {
    let (verb, term) = match deed {
        Deed::Returns(value) => ("returns", value),
        Deed::Calls(call) => ("calls", call),
        Deed::Reaches(redex) => ("reaches", redex),
        Deed::Diverges => return vec![words(format!("the {side} cannot finish"))],
    };
    vec![words(format!("the {side} {verb} ")), Piece::Term(term.clone())]
}
