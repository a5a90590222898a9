//! Reading and writing the user's files.

mod copies;
mod faults;
mod folder;
mod hobbit;
mod identity;
mod imports;
mod loss;
mod relocation;
mod target;
mod write;

pub use copies::{keep_copy, put_aside, unused_beside, write_keeping_work};
pub use faults::{Fault, Faults};
pub use folder::{check_folder, check_folder_spares, write_folder};
pub use hobbit::{check_not_hobbits, is_hobbits};
pub use identity::{Stamp, is_private, is_same_file};
pub use imports::{importer, scratch_importer};
pub use relocation::{check_not_imported, moved_to, relocated};
pub use target::{is_standard_output, is_stream};
pub use write::{write, write_private};

use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{Encoding, File, decode, sanitize};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A text and where it came from. Errors are whole messages, safe to print.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    /// Its imports are named from there, or else from the working folder.
    pub path: Option<PathBuf>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn shown(path: &Path) -> String {
    sanitize(&path.to_string_lossy())
}

/// An I/O error without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        Source { name: name.into(), text: text.into(), ..Source::default() }
    }

    /// `-` is standard input. A `.bils` file gives the text that it converts to.
    pub fn read(path: &Path) -> Result<Source, String> {
        Ok(Source::read_or_faults(path)?)
    }

    pub fn read_or_faults(path: &Path) -> Result<Source, Faults> {
        let source = Source::read_verbatim(path)?;
        if is_hobbits(path) { source.converted() } else { Ok(source) }
    }

    pub fn read_verbatim(path: &Path) -> Result<Source, Faults> {
        let name = if is_standard_stream(path) { "<stdin>".into() } else { shown(path) };
        if path.is_dir() {
            return Err(Faults::of_file(&name, "this is a folder; name a file in it"));
        }
        let mut bytes = Vec::new();
        let mut read = |input: &mut dyn Read| input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        let outcome = match is_standard_stream(path) {
            true => read(&mut io::stdin()),
            false => std::fs::File::open(path).and_then(|mut file| read(&mut file)),
        };
        outcome.map_err(|error| Faults::of_file(&name, &format!("cannot read it: {}", cause(&error))))?;
        if bytes.len() > MAX_FILE_BYTES {
            let why = format!("the file is past the size limit of {} MB", MAX_FILE_BYTES >> 20);
            return Err(Faults::of_file(&name, &why));
        }
        let (text, encoding) = decode(&bytes).map_err(|why| Faults::of_decoding(&name, &why))?;
        Ok(Source { name, text, encoding, path: (!is_standard_stream(path)).then(|| path.into()) })
    }

    pub fn parse(&self) -> Result<File, String> {
        self.parse_importing(&importer(self.path.as_deref()))
    }
}

/// The proof file that a typed name stands for: a name without an ending gets `.nfb`, unless it names a file as it is.
pub fn with_ending(path: &Path) -> PathBuf {
    let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if path.extension().is_some() || ends_as_folder || is_standard_stream(path) {
        return path.into();
    }
    let ended = path.with_extension("nfb");
    let gives_way = !path.exists() || path.is_dir() && ended.is_file();
    if gives_way { ended } else { path.into() }
}

/// Whether a file could be made at `path`, where there is none.
pub fn is_vacant(path: &Path) -> bool {
    let is_missing = path.symlink_metadata().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    let has_folder = path.parent().is_some_and(|folder| folder.as_os_str().is_empty() || folder.is_dir());
    let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    is_missing && has_folder && !ends_as_folder && !is_standard_stream(path)
}
