//! Which branches of a `match` are reached, and a value that reaches none.

use super::Level;
use crate::term::{Constructor, Integer, builtin};
use rustc_hash::FxHashMap;

/// What a part of the value is, on the way to a leaf.
pub enum Known {
    Integer(Integer),
    /// With the binder of its first field.
    Made(Constructor, Level),
}

pub struct Coverage {
    subject: Level,
    known: FxHashMap<Level, Known>,
    is_reached: Vec<bool>,
    missing: Option<String>,
}

impl Coverage {
    pub fn new(subject: Level, branches: usize) -> Coverage {
        Coverage { subject, known: FxHashMap::default(), is_reached: vec![false; branches], missing: None }
    }

    pub fn learn(&mut self, level: Level, known: Known) {
        self.known.insert(level, known);
    }

    pub fn forget(&mut self, level: Level) {
        self.known.remove(&level);
    }

    pub fn reach(&mut self, branch: usize) {
        self.is_reached[branch] = true;
    }

    /// No branch takes what is known.
    pub fn miss(&mut self) {
        if self.missing.is_none() {
            self.missing = Some(self.spelt(self.subject, false));
        }
    }

    pub fn missing(&self) -> Option<&str> {
        self.missing.as_deref()
    }

    pub fn unreached(&self) -> impl Iterator<Item = usize> {
        (0..self.is_reached.len()).filter(|branch| !self.is_reached[*branch])
    }

    /// As a pattern. The parser limits the depth of those that led here.
    fn spelt(&self, level: Level, is_field: bool) -> String {
        let (constructor, first) = match self.known.get(&level) {
            None => return "_".into(),
            Some(Known::Integer(value)) if is_field && *value < Integer::ZERO => return format!("({value})"),
            Some(Known::Integer(value)) => return value.to_string(),
            Some(Known::Made(constructor, first)) => (*constructor, *first),
        };
        let fields =
            |are_fields| (first..).take(constructor.fields()).map(move |it| self.spelt(it, are_fields));
        let text = match constructor {
            _ if builtin::is_tuple(constructor) => {
                return format!("({})", fields(false).collect::<Vec<_>>().join(", "));
            }
            _ if constructor == builtin::nil() => return "[]".into(),
            _ if constructor.of() == builtin::booleans() => {
                return constructor.name().as_str().to_lowercase();
            }
            _ if constructor.fields() == 0 => return constructor.name().to_string(),
            _ if constructor == builtin::cons() => {
                format!("{} :: {}", self.spelt(first, true), self.spelt(first + 1, false))
            }
            _ => fields(true).fold(constructor.name().to_string(), |text, field| format!("{text} {field}")),
        };
        if is_field { format!("({text})") } else { text }
    }
}
