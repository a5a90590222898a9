//! The file behind a document, and noticing that something else has changed it.

use crate::storage::{self, Source};
use crate::syntax::Encoding;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct Disk {
    pub path: PathBuf,
    pub encoding: Encoding,
    /// What the file held when it was last read or written; `None` if it could not be read.
    pub text: Option<String>,
    /// Whether that is something which the document has never held, and a save would wipe out.
    pub is_foreign: bool,
    /// Why it was not loaded.
    pub errors: Option<String>,
    stamp: Option<(SystemTime, u64)>,
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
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
        let now = stamp(&self.path);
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

    /// Returns where the file's foreign content was put first.
    pub fn write(&mut self, text: String) -> Result<Option<PathBuf>, String> {
        let bytes = self.encoding.encode(&text)?;
        let backup = (self.is_foreign && self.path.is_file()).then(|| unused_beside(&self.path, "disk"));
        if let Some(backup) = &backup {
            let theirs = std::fs::read(&self.path).map_err(|error| {
                format!("cannot copy {}: {}", storage::shown(&self.path), storage::cause(&error))
            })?;
            storage::write(backup, &theirs)?;
            self.is_foreign = false;
        }
        storage::write(&self.path, &bytes)?;
        self.text = Some(text);
        self.is_foreign = false;
        self.errors = None;
        self.stamp = None;
        Ok(backup)
    }
}

/// `proof.disk.nfb`, or `proof.disk2.nfb` if that exists.
pub fn unused_beside(path: &Path, tag: &str) -> PathBuf {
    let numbered =
        |n: u32| path.with_extension(if n == 1 { format!("{tag}.nfb") } else { format!("{tag}{n}.nfb") });
    (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default()
}
