//! What a file knows of the files that it imports. Fetching them is a [`Loader`]'s job.

use super::read::libraries::Library;
use super::tree::Tree;
use super::{File, Item};
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An imported file. Whatever imports it shares this one reading.
#[derive(Debug)]
pub struct Module {
    /// What messages call it.
    pub name: String,
    pub path: PathBuf,
    pub file: File,
}

impl Module {
    /// The byte of [`File::text`] at which a statement starts, if it is one of this file's.
    pub(super) fn start_of(&self, tree: &Arc<Tree>) -> Option<usize> {
        let mut offset = 0;
        for text in self.file.items.iter().flat_map(Item::texts) {
            if text.tree.as_ref().is_some_and(|own| Arc::ptr_eq(own, tree)) {
                return Some(offset + text.lead.len());
            }
            offset += text.len();
        }
        None
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    /// The number of the item that first brings it in.
    pub item: usize,
    pub module: Arc<Module>,
}

/// What one file, without its imports, counts towards the limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub bytes: usize,
    pub tokens: usize,
    pub copied: u64,
}

/// Why a file cannot be imported.
#[derive(Clone, Debug)]
pub struct Unloadable {
    pub message: String,
    /// The errors inside it, ready to print.
    pub errors: String,
}

impl From<String> for Unloadable {
    fn from(message: String) -> Unloadable {
        Unloadable { message, errors: String::new() }
    }
}

/// Reads each file once, and then answers from memory.
pub trait Loader: Debug + Send + Sync {
    fn load(&self, folder: &Path, name: &str) -> Result<Arc<Module>, Unloadable>;

    /// Whether there is a file of that name, readable or not.
    fn has(&self, folder: &Path, name: &str) -> bool;

    /// Whether a file that it was asked for has changed since.
    fn is_outdated(&self) -> bool;
}

/// Where the imports of a text come from. By default, there are only the built-in libraries.
#[derive(Clone, Debug, Default)]
pub struct Importer {
    pub folder: PathBuf,
    loader: Option<Arc<dyn Loader>>,
}

impl Importer {
    pub fn new(folder: PathBuf, loader: Arc<dyn Loader>) -> Importer {
        Importer { folder, loader: Some(loader) }
    }

    pub(super) fn load(&self, name: &str) -> Result<Arc<Module>, Unloadable> {
        match &self.loader {
            Some(loader) => loader.load(&self.folder, name),
            None => Err(format!(
                "there is no library `{name}`; those built in are `prelude`, `lists` and `combinators`"
            )
            .into()),
        }
    }

    /// The library that `name` stands for here.
    pub(super) fn library(&self, name: &str) -> Option<&'static Library> {
        let has_file = || self.loader.as_ref().is_some_and(|loader| loader.has(&self.folder, name));
        Library::named(name).filter(|library| !(library.yields_to_file() && has_file()))
    }

    pub fn is_outdated(&self) -> bool {
        self.loader.as_ref().is_some_and(|loader| loader.is_outdated())
    }

    /// Whether both are sure to give the same answers.
    pub fn is_same(&self, other: &Importer) -> bool {
        let address = |importer: &Importer| importer.loader.as_ref().map(|it| Arc::as_ptr(it).cast::<()>());
        self.folder == other.folder && address(self) == address(other)
    }
}
