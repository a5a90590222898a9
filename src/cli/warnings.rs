//! What a call says about how it read its input: the warnings, and what was inferred for `-e`.

use super::output::note;
use crate::calculus::CalculusRef;
use crate::export::json;
use crate::storage::Source;
use crate::syntax::{Diagnostics, File, Setting};
use serde_json::{Value, json};

#[derive(Default)]
pub struct Warnings {
    /// Each has been said already.
    said: Vec<Value>,
    /// The calculus, if it is not the one that was to be expected, and the libraries.
    inferred: Option<(Option<CalculusRef>, Setting)>,
}

impl Warnings {
    pub fn say(&mut self, source: &Source, warnings: &Diagnostics) {
        if warnings.count() == 0 {
            return;
        }
        note(warnings.render(&source.name, &source.text).trim_end());
        for warning in warnings.iter() {
            let mut said = json!({
                "file": source.name,
                "line": warning.line(&source.text),
                "column": warning.column(&source.text),
                "message": warning.summary(),
            });
            if let Some(note) = warning.second(&source.name, &source.text) {
                let (line, column) = (note.excerpt.line(), note.excerpt.column());
                said["note"] =
                    json!({ "file": note.file, "line": line, "column": column, "message": note.message });
            }
            self.said.push(said);
        }
    }

    pub fn say_imported(&mut self, file: &File) {
        for module in file.imports_with_warnings() {
            self.say(&Source::new(&module.name, &module.file.text()), &module.file.warnings());
        }
    }

    pub fn infer(&mut self, setting: &Setting, expected: CalculusRef) {
        let calculus = Some(setting.calculus).filter(|calculus| *calculus != expected);
        if calculus.is_some() || !setting.imports().is_empty() {
            self.inferred = Some((calculus, setting.clone()));
        }
    }

    /// `read with import "prelude" and calculus shift`
    pub fn inference(&self) -> Option<String> {
        let (calculus, setting) = self.inferred.as_ref()?;
        let mut lines = setting.imports();
        lines.extend(calculus.map(|calculus| format!("calculus {}", calculus.name())));
        Some(format!("read with {}", lines.join(" and ")))
    }

    pub fn is_empty(&self) -> bool {
        self.said.is_empty()
    }

    /// The end of an object whose other keys have been written.
    pub fn as_last_key(&self) -> String {
        format!(",{}}}\n", json::keys(&self.added_to(json!({}))))
    }

    /// `object` with the keys `warnings` and `inferred`.
    pub fn added_to(&self, mut object: Value) -> Value {
        object["warnings"] = self.said.clone().into();
        if let Some((_, setting)) = &self.inferred {
            object["inferred"] =
                json!({ "calculus": setting.calculus.name(), "imports": setting.library_names() });
        }
        object
    }
}
