//! Fetching imported files from the disk.

use super::target::{Target, folder_of};
use super::{Fault, Faults, Source, Stamp, cause, is_standard_stream, shown};
use crate::limits::{MAX_FILE_BYTES, MAX_IMPORT_DEPTH, MAX_IMPORTS};
use crate::stack::deep;
use crate::syntax::{File, Importer, Loader, Module, Unloadable, decode, parse_importing};
use rustc_hash::FxHashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

type Loaded = Result<Arc<Module>, Unloadable>;

/// All that was read for one file and its imports.
#[derive(Debug, Default)]
struct Shelf {
    /// By the path that was asked for, so that a file is still there once it is gone from the disk.
    by_request: FxHashMap<PathBuf, Arc<Module>>,
    by_real_path: FxHashMap<PathBuf, Loaded>,
    stamps: FxHashMap<PathBuf, Option<Stamp>>,
    is_file: FxHashMap<PathBuf, bool>,
    bytes: usize,
    /// Of the imported files, the innermost first.
    faults: Vec<Fault>,
}

#[derive(Debug)]
struct DiskLoader {
    shelf: Arc<Mutex<Shelf>>,
    /// The real paths of the files that are being read, the outermost first.
    chain: Vec<PathBuf>,
}

/// The real path of the file that `path` leads to, or would make. A stream has none.
fn real_path(path: &Path) -> Option<PathBuf> {
    let Ok(Target::File(path)) = Target::of(path) else { return None };
    Some(std::fs::canonicalize(folder_of(&path)).ok()?.join(path.file_name()?))
}

/// The folder from which the imports of a file at `path` are named, if that is a place for a file.
pub(super) fn import_folder(path: &Path) -> Option<PathBuf> {
    let real = real_path(path).filter(|_| !is_standard_stream(path))?;
    real.parent().map(PathBuf::from)
}

fn working_folder() -> PathBuf {
    std::fs::canonicalize(".").unwrap_or_else(|_| ".".into())
}

/// One that has read nothing yet, for the file at `path`, or for a text that is in no file.
pub fn importer(path: Option<&Path>) -> Importer {
    importer_with(Arc::default(), path)
}

fn importer_with(shelf: Arc<Mutex<Shelf>>, path: Option<&Path>) -> Importer {
    let folder = path.and_then(import_folder).unwrap_or_else(working_folder);
    let chain = path.and_then(real_path).into_iter().collect();
    Importer::new(folder, Arc::new(DiskLoader { shelf, chain }))
}

/// For text that is typed with no file open. All such texts share it, so that no keystroke reads a file again.
pub fn scratch_importer() -> Importer {
    static KEPT: Mutex<Option<Importer>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.take_if(|importer| importer.is_outdated());
    kept.get_or_insert_with(|| importer(None)).clone()
}

impl Loader for DiskLoader {
    fn load(&self, folder: &Path, name: &str) -> Loaded {
        let request = folder.join(name);
        if let Some(module) = self.shelf().by_request.get(&request) {
            return Ok(module.clone());
        }
        // The stamp is taken first, so that a write during the reading is noticed.
        self.shelf().stamps.entry(request.clone()).or_insert_with(|| Stamp::of(&request));
        let path = locate(&request, name)?;
        self.require_no_cycle(&path)?;
        let known = self.shelf().by_real_path.get(&path).cloned();
        let loaded = known.unwrap_or_else(|| deep(|| self.read(&path, name)));
        self.shelf().by_real_path.insert(path, loaded.clone());
        let module = loaded?;
        self.shelf().by_request.insert(request, module.clone());
        Ok(module)
    }

    fn has(&self, folder: &Path, name: &str) -> bool {
        let request = folder.join(name);
        let mut shelf = self.shelf();
        shelf.stamps.entry(request.clone()).or_insert_with(|| Stamp::of(&request));
        *shelf.is_file.entry(request.clone()).or_insert_with(|| request.is_file())
    }

    fn is_outdated(&self) -> bool {
        self.shelf().stamps.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}

impl DiskLoader {
    fn shelf(&self) -> MutexGuard<'_, Shelf> {
        self.shelf.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn require_no_cycle(&self, path: &Path) -> Result<(), String> {
        let Some(start) = self.chain.iter().position(|outer| outer == path) else { return Ok(()) };
        let cycle = self.chain[start..].iter().map(PathBuf::as_path).chain([path]);
        let names: Vec<String> = cycle.map(|file| shown_from(folder_of(&self.chain[0]), file)).collect();
        Err(format!("the imports go round in a cycle: {}", names.join(" -> ")))
    }

    fn read(&self, path: &Path, name: &str) -> Loaded {
        if self.chain.len() > MAX_IMPORT_DEPTH {
            return Err(format!("imports are nested past the limit of {MAX_IMPORT_DEPTH} levels").into());
        }
        if self.shelf().by_real_path.len() >= MAX_IMPORTS {
            return Err(format!("this import is past the limit of {MAX_IMPORTS} files").into());
        }
        let bytes = self.bytes_of(path, name)?;
        let broken = |Faults { text, list }| {
            self.shelf().faults.extend(list);
            Unloadable {
                message: format!("the imported file `{name}` has an error"),
                errors: format!("{}\n", text.trim_end()),
            }
        };
        let shown = shown_from(&working_folder(), path);
        let (text, _) = decode(&bytes).map_err(|why| broken(Faults::of_decoding(&shown, &why)))?;
        let chain = [&self.chain[..], &[path.into()]].concat();
        let inner =
            Importer::new(folder_of(path).into(), Arc::new(DiskLoader { shelf: self.shelf.clone(), chain }));
        let file = parse_importing(&text, &inner)
            .map_err(|errors| broken(Faults::of_parsing(&shown, &text, &errors)))?;
        // The shelf holds the file, so the file must not hold the shelf.
        let file = File { importer: Importer::default(), ..file };
        Ok(Arc::new(Module { name: shown, path: path.into(), file }))
    }

    fn bytes_of(&self, path: &Path, name: &str) -> Result<Vec<u8>, String> {
        let file = std::fs::File::open(path).map_err(|error| unreadable(name, &error))?;
        let length = file.metadata().map_err(|error| unreadable(name, &error))?.len();
        if length > MAX_FILE_BYTES.saturating_sub(self.shelf().bytes) as u64 {
            return Err(format!(
                "with `{name}`, the file is past the size limit of {} MB",
                MAX_FILE_BYTES >> 20
            ));
        }
        // No more is read than it is said to have: some files of the system have no end.
        let mut bytes = Vec::new();
        file.take(length).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
        self.shelf().bytes += bytes.len();
        Ok(bytes)
    }
}

/// The real path of an ordinary file. Nothing is opened, since opening a pipe can wait for ever.
fn locate(request: &Path, name: &str) -> Result<PathBuf, String> {
    match request.metadata() {
        Ok(metadata) if metadata.is_file() => {
            request.canonicalize().map_err(|error| unreadable(name, &error))
        }
        Ok(metadata) if metadata.is_dir() => Err(format!("`{name}` is a folder; import a file in it")),
        Ok(_) => Err(format!("`{name}` is a device or a pipe, not a file")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(missing(request, name)),
        Err(error) => Err(unreadable(name, &error)),
    }
}

fn missing(request: &Path, name: &str) -> String {
    if request.extension().is_none() && request.with_extension("nfb").is_file() {
        return format!("there is no file `{name}`; write `{name}.nfb`");
    }
    if !name.contains(['.', '/']) {
        return format!(
            "there is no library `{name}`, and no such file; those built in are `prelude` and `combinators`"
        );
    }
    match shown_from(&working_folder(), request) {
        sought if sought == name => format!("there is no file `{name}`"),
        sought => format!("there is no file `{name}`; it would be {sought}"),
    }
}

fn unreadable(name: &str, error: &io::Error) -> String {
    format!("cannot read `{name}`: {}", cause(error))
}

fn shown_from(folder: &Path, path: &Path) -> String {
    shown(path.strip_prefix(folder).unwrap_or(path))
}

impl Source {
    /// As [`Source::parse`]. The faults inside its imports come before its own, as they do in the text.
    pub fn parse_or_faults(&self) -> Result<File, Faults> {
        let shelf = Arc::<Mutex<Shelf>>::default();
        let importer = importer_with(shelf.clone(), self.path.as_deref());
        parse_importing(&self.text, &importer).map(|file| self.with_own_lines(file)).map_err(|errors| {
            let own = Faults::of_parsing(&self.name, &self.text, &errors);
            let imported = std::mem::take(&mut shelf.lock().unwrap_or_else(PoisonError::into_inner).faults);
            Faults { list: [imported, own.list].concat(), ..own }
        })
    }

    pub fn parse_importing(&self, importer: &Importer) -> Result<File, String> {
        parse_importing(&self.text, importer).map_err(|errors| errors.render(&self.name, &self.text))
    }
}
