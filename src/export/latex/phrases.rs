//! Sentences with terms in them.

use super::formula::Formula;
use super::text::text;
use super::tokens::name;
use crate::proof::Phrase;
use crate::syntax::Printer;

pub fn equals() -> Formula {
    Formula::sign("=", 0.8)
}

pub fn formula(printer: Printer, phrase: &Phrase) -> Formula {
    match phrase {
        Phrase::Words(words) => Formula::plain(words),
        Phrase::Variable(variable) => Formula::plain(variable.as_str()),
        Phrase::Term(term) => Formula::of(&printer.term(term)),
        Phrase::Equation(terms) => {
            let sides = terms.map(|term| Formula::of(&printer.term(term)));
            sides.left.related(equals(), sides.right)
        }
        Phrase::Related(sides) => {
            let sides = printer.sides(sides).map(Formula::of);
            sides.left.related(Formula::sign(r"\,\nfbrelated\,", 1.2), sides.right)
        }
    }
}

pub fn inline(printer: Printer, phrases: &[Phrase]) -> String {
    let set = |phrase: &Phrase| match phrase {
        Phrase::Words(words) => text(words),
        Phrase::Variable(variable) => format!("${}$", name(variable.as_str())),
        _ => formula(printer, phrase).inline(),
    };
    phrases.iter().map(set).collect()
}
