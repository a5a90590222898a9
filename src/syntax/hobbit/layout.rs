//! Text in lines, which stays on one line while that is short.

use crate::limits::MAX_FIELDS;
use std::fmt;
use std::ops::Add;

/// The longest line that is made by joining, without its indentation.
const WIDTH: usize = 80;
const INDENT: usize = 2;
const DEEPEST_INDENT: usize = 80;

/// At least one line.
pub struct Text(Vec<Line>);

struct Line {
    indent: usize,
    text: String,
}

impl<T: Into<String>> From<T> for Text {
    fn from(text: T) -> Text {
        Text(vec![Line { indent: 0, text: text.into() }])
    }
}

/// Goes on in the last line.
impl<T: Into<Text>> Add<T> for Text {
    type Output = Text;

    fn add(mut self, more: T) -> Text {
        let mut lines = more.into().0.into_iter();
        let indent = self.0.last().map_or(0, |line| line.indent);
        if let (Some(last), Some(first)) = (self.0.last_mut(), lines.next()) {
            last.text += &first.text;
        }
        self.0.extend(lines.map(|line| Line { indent: line.indent + indent, ..line }));
        self
    }
}

impl Text {
    /// `None` if it has several lines.
    fn width(&self) -> Option<usize> {
        if let [line] = &self.0[..] { Some(line.text.len()) } else { None }
    }

    pub fn is_one_line(&self) -> bool {
        self.width().is_some()
    }

    fn last_line_has_room_for(&self, more: &Text) -> bool {
        self.0.last().zip(more.width()).is_some_and(|(last, width)| last.text.len() + width < WIDTH)
    }

    pub fn indented(mut self) -> Text {
        self.0.iter_mut().for_each(|line| line.indent += INDENT);
        self
    }

    pub fn above(mut self, next: impl Into<Text>) -> Text {
        self.0.extend(next.into().0);
        self
    }

    /// After a space if all fits on one line, or else below.
    pub fn beside(self, next: impl Into<Text>) -> Text {
        let next = next.into();
        if self.is_one_line() && self.last_line_has_room_for(&next) {
            self + " " + next
        } else {
            self.above(next)
        }
    }

    /// After a space if it fits on the last line, or else below and indented.
    pub fn hang(self, next: Text) -> Text {
        if self.last_line_has_room_for(&next) { self + " " + next } else { self.above(next.indented()) }
    }

    pub fn bracketed(self) -> Text {
        match self.is_one_line() {
            true => Text::from("(") + self + ")",
            false => Text::from("(").above(self.indented()).above(")"),
        }
    }
}

/// A tuple, its pattern or its type. One that is too wide for `ml` becomes a tuple of tuples.
pub fn tuple(mut fields: Vec<Text>) -> Text {
    if fields.len() > MAX_FIELDS {
        let second_half = fields.split_off(fields.len() / 2);
        return tuple(vec![tuple(fields), tuple(second_half)]);
    }
    let joined = fields.into_iter().reduce(|before, field| match before.last_line_has_room_for(&field) {
        true => before + ", " + field,
        false => (before + ",").above(field),
    });
    joined.unwrap_or("".into()).bracketed()
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|line| writeln!(f, "{:1$}{2}", "", line.indent.min(DEEPEST_INDENT), line.text))
    }
}
