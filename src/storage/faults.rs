//! Errors for people and for programs at once: the text to print, and where each one is.

use crate::syntax::{Diagnostics, line_breaks};

/// Both count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub struct Fault {
    /// A wrong call is in no file.
    pub file: Option<String>,
    /// A file that cannot be opened has no place to name.
    pub place: Option<Place>,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub struct Faults {
    /// All of them, safe to print.
    pub text: String,
    pub list: Vec<Fault>,
}

impl Faults {
    /// Of something that was asked for, which may be about a file.
    pub fn of_call(file: Option<String>, message: &str) -> Faults {
        let fault = Fault { file, place: None, message: message.into() };
        Faults { text: format!("error: {message}"), list: vec![fault] }
    }

    pub(super) fn of_file(name: &str, message: &str) -> Faults {
        let fault = Fault { file: Some(name.into()), place: None, message: message.into() };
        Faults { text: format!("{name}: {message}"), list: vec![fault] }
    }

    /// `why` is an error of [`decode`](crate::syntax::decode), which may start with a line and a column.
    pub(super) fn of_decoding(name: &str, why: &str) -> Faults {
        let placed = || {
            let (place, message) = why.split_once(": ")?;
            let (line, column) = place.split_once(':')?;
            Some((Some(Place { line: line.parse().ok()?, column: column.parse().ok()? }), message))
        };
        let (place, message) = placed().unwrap_or((None, why.trim_start()));
        let fault = Fault { file: Some(name.into()), place, message: message.into() };
        Faults { text: format!("{name}:{why}"), list: vec![fault] }
    }

    pub fn of_parsing(name: &str, text: &str, errors: &Diagnostics) -> Faults {
        let mut list = Vec::new();
        // Lines are counted on from the error before, so that many errors cost one pass over the text.
        let (mut offset, mut line) = (0, 1);
        for error in errors.iter() {
            line = match text.get(offset..error.span.start) {
                Some(between) => line + line_breaks(between),
                None => error.line(text),
            };
            offset = error.span.start;
            let place = Place { line, column: error.column(text) };
            list.push(Fault { file: Some(name.into()), place: Some(place), message: error.summary() });
        }
        Faults { text: errors.render(name, text), list }
    }

    /// Adds advice to the end of the last message.
    pub fn advising(mut self, advice: &str) -> Faults {
        self.text += advice;
        if let Some(last) = self.list.last_mut() {
            last.message += advice;
        }
        self
    }

    pub fn joined(all: Vec<Faults>) -> Faults {
        let texts: Vec<&str> = all.iter().map(|faults| faults.text.trim_end()).collect();
        Faults { text: texts.join("\n"), list: all.into_iter().flat_map(|faults| faults.list).collect() }
    }
}

impl From<Faults> for String {
    fn from(faults: Faults) -> String {
        faults.text
    }
}
