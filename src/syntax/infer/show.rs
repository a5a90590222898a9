//! Types as text.

use super::scheme::number_of;
use super::types::{Form, Former, Type, Types};

/// A message shows so many parts of a type, and `..` for the rest.
const MOST_SHOWN: usize = 24;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Alone,
    BeforeArrow,
    Argument,
}

/// Gives a variable the same letter in all the types of one message.
pub struct Shower<'t> {
    types: &'t Types,
    variables: Vec<Type>,
    shown: usize,
}

impl<'t> Shower<'t> {
    pub fn new(types: &'t Types) -> Shower<'t> {
        Shower { types, variables: Vec::new(), shown: 0 }
    }

    pub fn show(&mut self, ty: Type) -> String {
        self.shown = 0;
        self.at(ty, Position::Alone)
    }

    fn at(&mut self, ty: Type, position: Position) -> String {
        self.shown += 1;
        let bracketed = |text: String, from| if position >= from { format!("({text})") } else { text };
        let types = self.types;
        match types.form(ty) {
            _ if self.shown > MOST_SHOWN => "..".into(),
            Form::Dynamic => "_".into(),
            Form::Variable { .. } => match number_of(types.root(ty), &mut self.variables) {
                number @ 0..26 => char::from(b'a' + number as u8).into(),
                number => format!("a{number}"),
            },
            Form::Formed { former: Former::Function, parts, .. } => {
                let parameter = self.at(parts[0], Position::BeforeArrow);
                let result = self.at(parts[1], Position::Alone);
                bracketed(format!("{parameter} -> {result}"), Position::BeforeArrow)
            }
            Form::Formed { former: Former::Tuple(_), parts, .. } => {
                format!("({})", self.each(parts, Position::Alone).join(", "))
            }
            Form::Formed { former: Former::Data(data), parts, .. } if parts.is_empty() => {
                data.name.to_string()
            }
            Form::Formed { former: Former::Data(data), parts, .. } => {
                let arguments = self.each(parts, Position::Argument).join(" ");
                bracketed(format!("{} {arguments}", data.name), Position::Argument)
            }
        }
    }

    fn each(&mut self, parts: &[Type], position: Position) -> Vec<String> {
        parts.iter().take(MOST_SHOWN).map(|part| self.at(*part, position)).collect()
    }
}
