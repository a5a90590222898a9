//! The warnings of one call: each is said at once, and kept for the JSON and for `--strict`.

use super::output::note;
use crate::export::json;
use crate::storage::Source;
use crate::syntax::Diagnostics;
use serde_json::{Value, json};

#[derive(Default)]
pub struct Warnings(Vec<Value>);

impl Warnings {
    pub fn say(&mut self, source: &Source, warnings: &Diagnostics) {
        if warnings.count() == 0 {
            return;
        }
        note(warnings.render(&source.name, &source.text).trim_end());
        for warning in warnings.iter() {
            self.0.push(json!({
                "file": source.name,
                "line": warning.line(&source.text),
                "column": warning.column(&source.text),
                "message": warning.summary(),
            }));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The end of an object whose other keys have been written.
    pub fn as_last_key(&self) -> String {
        format!(",{}}}\n", json::keys(&self.added_to(json!({}))))
    }

    /// `object` with the key `warnings`.
    pub fn added_to(&self, mut object: Value) -> Value {
        object["warnings"] = self.0.clone().into();
        object
    }
}
