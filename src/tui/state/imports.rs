//! Keeping the open file in step with the files that it imports.

use crate::storage::{self, Source};
use crate::syntax::{File, Importer};
use std::path::Path;
use std::sync::Arc;

pub struct Imports {
    /// It has read nothing that has changed since the last look.
    pub importer: Importer,
    /// The state of the document that cannot be read with it, and why.
    failure: Option<(Arc<File>, String)>,
}

impl Imports {
    pub fn new(importer: Importer) -> Imports {
        Imports { importer, failure: None }
    }

    pub fn errors(&self) -> Option<&String> {
        self.failure.as_ref().map(|(_, errors)| errors)
    }

    /// Forgets what was read for the file at `path`, if any of it has changed. Returns whether it has.
    pub fn renew(&mut self, path: Option<&Path>) -> bool {
        let is_outdated = self.importer.is_outdated();
        if is_outdated {
            let folder = std::mem::take(&mut self.importer.folder);
            *self = Imports::new(storage::importer(path));
            self.importer.folder = folder;
        }
        is_outdated
    }

    /// `file` read again, if it was read with other imports and this has not been tried.
    pub fn reread(&mut self, file: &Arc<File>, title: &str) -> Option<Result<File, String>> {
        if self.failure.as_ref().is_some_and(|(failed, _)| Arc::ptr_eq(failed, file)) {
            return None;
        }
        self.failure = None;
        if file.importer.is_same(&self.importer) {
            return None;
        }
        // Undo can bring back a state from before the file was saved into another folder.
        let read = storage::moved_to(file, &self.importer.folder)
            .and_then(|moved| Source::new(title, &moved.text()).parse_importing(&self.importer));
        self.failure = read.as_ref().err().map(|errors| (file.clone(), errors.clone()));
        Some(read)
    }
}
