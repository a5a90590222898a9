//! The file behind a document, and noticing that something else has changed it.

use crate::storage::{self, Source, Stamp};
use crate::syntax::Encoding;
use std::path::{Path, PathBuf};

pub struct Disk {
    pub path: PathBuf,
    pub encoding: Encoding,
    /// What the file held when it was last read or written; `None` if it could not be read.
    pub text: Option<String>,
    /// Whether that is something which the document has never held, and a save would wipe out.
    pub is_foreign: bool,
    /// Why it was not loaded.
    pub errors: Option<String>,
    stamp: Option<Stamp>,
}

impl Disk {
    pub fn new(path: &Path, source: Source) -> Disk {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        // With no stamp, the first look compares the text: the file may have changed since it was read.
        Disk {
            path,
            encoding: source.encoding,
            text: Some(source.text),
            is_foreign: false,
            errors: None,
            stamp: None,
        }
    }

    /// The new content, or why it cannot be read, if the file has changed. `surely` distrusts its date.
    pub fn change(&mut self, surely: bool) -> Option<Result<Source, String>> {
        let now = Stamp::of(&self.path);
        // A pipe can be read only once.
        let is_special = now.is_some() && !self.path.is_file();
        if is_special || std::mem::replace(&mut self.stamp, now) == now && !surely {
            return None;
        }
        let read = Source::read(&self.path);
        let text = read.as_ref().ok().map(|source| &source.text);
        self.encoding = read.as_ref().map_or(self.encoding, |source| source.encoding);
        if text == self.text.as_ref() {
            return None;
        }
        self.text = text.cloned();
        self.is_foreign = now.is_some();
        self.errors = None;
        Some(read)
    }

    /// Makes the next look report a file that had errors again, since its imports may have been the cause.
    pub fn retry(&mut self) {
        if self.errors.is_some() && self.text.is_some() {
            self.text = None;
            self.stamp = None;
        }
    }

    /// Returns where the file's foreign content was put first.
    pub fn write(&mut self, text: String) -> Result<Option<PathBuf>, String> {
        let bytes = self.encoding.encode(&text)?;
        let needs_copy = self.is_foreign && self.path.is_file();
        let backup = needs_copy.then(|| storage::keep_copy(&self.path, "disk")).transpose()?;
        storage::write(&self.path, &bytes)?;
        self.note_written(text);
        Ok(backup)
    }

    /// The first write under a new name, of what came from `origin`. Returns where a proof of that name was put.
    pub fn write_anew(&mut self, text: String, origin: Option<&Path>) -> Result<Option<PathBuf>, String> {
        let bytes = self.encoding.encode(&text)?;
        let mut backup = None;
        if origin.is_some_and(storage::is_private) && storage::is_vacant(&self.path) {
            storage::write_private(&self.path, &bytes)?;
        } else {
            backup = storage::write_keeping_work(&self.path, &bytes)?;
        }
        self.note_written(text);
        Ok(backup)
    }

    fn note_written(&mut self, text: String) {
        self.text = Some(text);
        self.is_foreign = false;
        self.errors = None;
        self.stamp = None;
    }
}
