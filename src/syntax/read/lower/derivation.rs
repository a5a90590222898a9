//! The steps of a tree to a derivation.

use super::Elaborator;
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::syntax::read::lexer::{self, Token};
use crate::syntax::tree::Step;

impl Elaborator {
    pub fn derivation(&mut self, steps: &[Step]) -> Option<Derivation> {
        let mut done = Vec::new();
        for step in steps {
            let by = justification(step, self.calculus).unwrap_or_else(|why| {
                self.error(why, &step.tokens);
                By::Todo
            });
            let premises = done.split_off(done.len() - step.premises);
            done.push(Derivation::new(by, premises));
        }
        done.pop()
    }
}

fn justification(step: &Step, calculus: CalculusRef) -> Result<By, String> {
    let name = step.name.name;
    match (Technique::named(name.as_str()), &step.witness) {
        (Some(technique), Some(written)) => Witness::read(technique, &written.words, &written.numbers)
            .map(|witness| By::Technique(technique, Some(witness)))
            .map_err(|why| format!("`{name}` {why}")),
        (None, Some(_)) => Err(format!("`{name}` is not a technique, so it takes no witness")),
        (Some(technique), None)
            if step.premises > 0 || technique.is_axiom() && calculus.has_technique(technique) =>
        {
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
