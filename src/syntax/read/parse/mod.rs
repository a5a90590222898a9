//! The first stage: the flat pieces of the grammar to a tree.
//!
//! It never fails. From its first error on, a term is an error node inside the constructs that were open.

mod angles;
mod branches;
mod derivation;
mod functions;
mod heads;
mod ml;
mod nesting;
mod patterns;
mod terms;
mod types;

pub use derivation::derivation;
pub use nesting::Parser;

use super::grammar::{RawSides, RawStatement};
use super::lexer::{self, Keyword, Token};
use crate::syntax::tree::{Ident, Sides, Statement};
use crate::term::Name;

impl Parser<'_> {
    pub fn statement(&mut self, raw: RawStatement) -> Statement {
        match raw {
            RawStatement::Whole(statement) => statement,
            RawStatement::Def(raw) => match self.read_parameters(&raw.head.parameters) {
                Ok(_) => Statement::Def(self.definition(raw)),
                // It may be meant as a template, so its calls cannot be read either.
                Err(error) => {
                    self.errors.push(error);
                    Statement::Error(vec![raw.head.name])
                }
            },
            RawStatement::Data(head, variants) => Statement::Data {
                head,
                constructors: variants.into_iter().map(|it| self.variant(it)).collect(),
            },
            RawStatement::Claim(name, raw) => Statement::Claim { name, sides: self.sides(raw) },
            RawStatement::Pair(name, raw) => Statement::Pair { name, sides: self.sides(raw) },
            RawStatement::Term(name, pieces) => Statement::Term { name, body: self.term(pieces) },
            RawStatement::Assertion(raw) => Statement::Assertion(self.line(raw)),
            RawStatement::By(label, pieces) => {
                let derivation = derivation(pieces).map_err(|error| self.errors.push(error));
                Statement::By { label, derivation: derivation.unwrap_or_default() }
            }
        }
    }

    pub fn sides(&mut self, raw: RawSides) -> Sides {
        let header = self.header(raw.header);
        Sides {
            header,
            terms: raw.terms.into_iter().map(|pieces| self.term(pieces)).collect(),
            signs: raw.signs,
        }
    }
}

/// A statement that the grammar refuses. Its names are kept, so that their uses are no further errors.
pub fn broken(tokens: &[Token]) -> Statement {
    let defined_at = lexer::defined_at(tokens);
    let gives_a_name = |index: &usize| match tokens[0].statement() {
        Some(Keyword::Def) => {
            let is_companion = defined_at == Some(2) && tokens[index - 1] == Token::Name(Name::new("and"));
            defined_at == Some(*index) || is_companion
        }
        Some(Keyword::Data) => matches!(tokens[index - 1], Token::Symbol('=' | '|' | ',')),
        _ => *index == 1,
    };
    let ident = |index: usize| Some(Ident { name: tokens[index].name()?, tokens: index..index + 1 });
    Statement::Error((1..tokens.len()).filter(gives_a_name).filter_map(ident).collect())
}
