//! What to write where `ml` and the other calculi are mixed up.

use super::hints::Fault;
use crate::calculus::Word;
use crate::syntax::read::lexer::Token;
use crate::syntax::read::libraries::Library;
use crate::syntax::read::lines::{ends_term, word_of};
use crate::syntax::{LINE_ENDS, Scope};
use crate::term::Name;

pub const NO_CONTROL: &str = "`ml` has no control operators";
pub const MISPLACED_LINE: &str =
    "a line of a proof such as this belongs right under a claim of `calculus ml`";

impl Fault<'_> {
    /// As [`Fault::hint`], in `ml`.
    pub fn hint_in_ml(&self) -> Option<String> {
        let token = *self.tokens.get(self.at)?;
        let mut names = self.tokens[..self.at].iter().rev().map_while(|token| token.name());
        let is_control = |name: Name| matches!(name.as_str(), "shift" | "callcc" | "shift0" | "control");
        match token {
            Token::Symbol('.') if names.any(is_control) => Some(NO_CONTROL.into()),
            Token::Symbol(':') if self.at > 3 => {
                Some("a type is given in brackets, as in `\\(x : Int). (x : Int)`".into())
            }
            _ => self.comment(),
        }
    }

    /// The proof word that starts the line of the error, or one above it, and did not start a statement.
    pub fn stray_word(&self) -> Option<Word> {
        let starts_line =
            |at: usize| self.text[self.spans[at - 1].end..self.spans[at].start].contains(LINE_ENDS);
        let follows_term = |at: usize| ends_term(self.tokens[at - 1]) && starts_line(at);
        (1..self.tokens.len().min(self.at + 1))
            .rev()
            .find_map(|at| word_of(self.tokens[at]).filter(|_| follows_term(at)))
    }
}

/// The error for a free `name` that is a definition or an operator of other calculi than those in force.
pub fn of_another_calculus(name: Name, scope: &Scope) -> Option<String> {
    match name.as_str() {
        "shift" | "reset" if scope.is_ml() => {
            Some(format!("{NO_CONTROL}; for `{name}`, write `calculus shift` first"))
        }
        "callcc" | "abort" if scope.is_ml() => {
            Some(format!("{NO_CONTROL}; for `{name}`, write `calculus callcc` first"))
        }
        _ if !scope.is_foreign(name) => None,
        _ if scope.is_ml() => Some(format!(
            "`{name}` is defined for the untyped calculi; to use it in `ml`, write `calculus ml` above its definition"
        )),
        _ => Some(format!(
            "`{name}` is defined for `ml`; write `calculus ml` first, or define it again for this calculus"
        )),
    }
}

/// The error for a `name` of `ml` that has no meaning, and cannot be a free variable.
pub fn undefined(name: Name) -> String {
    match name.as_str() {
        _ if let Some(library) = Library::giving_in_ml(name) => library.is_missing(&format!("`{name}`")),
        "Zero" | "Succ" => format!("`ml` has `Int`, and no `{name}`; write `0` and `n + 1`"),
        "Ref" => "`Ref` is the type of cells; write `ref t` to make one".into(),
        text if text.starts_with(char::is_uppercase) => {
            format!(
                "`{name}` is not defined; declare it as in `data T = {name} Int | ..`, or write a variable in lower case"
            )
        }
        _ => format!("`{name}` is free; a definition may use only its parameters and earlier definitions"),
    }
}
