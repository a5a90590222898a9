//! A file that is written into another folder keeps importing the same files.

use super::imports::import_folder;
use super::{is_same_file, is_standard_stream};
use crate::syntax::File;
use std::path::{Component, Path, PathBuf};

/// `file` as it has to be written at `path`. What goes to a stream stays as it is.
pub fn relocated(file: &File, path: &Path) -> Result<File, String> {
    let Some(folder) = import_folder(path) else { return Ok(file.clone()) };
    check_not_imported(file, path)?;
    moved_to(file, &folder)
}

/// Fails if `path` is, by any of its names, a file that `file` imports, itself or through another.
pub fn check_not_imported(file: &File, path: &Path) -> Result<(), String> {
    if is_standard_stream(path) {
        return Ok(());
    }
    match file.imports.iter().find(|import| is_same_file(&import.module.path, path)) {
        Some(import) => Err(format!("this would replace {}, which the file imports", import.module.name)),
        None => Ok(()),
    }
}

/// `file` with its imports named from `folder`, which is a real path.
pub fn moved_to(file: &File, folder: &Path) -> Result<File, String> {
    if file.importer.folder == folder {
        return Ok(file.clone());
    }
    let mut moved = file.with_imports_renamed(|name| renamed(name, &file.importer.folder, folder))?;
    moved.importer.folder = folder.into();
    Ok(moved)
}

fn renamed(name: &str, from: &Path, to: &Path) -> Result<String, String> {
    if Path::new(name).is_absolute() {
        return Ok(name.into());
    }
    // Only a `..` at the start is folded away: a later one may follow a link.
    let mut target = from.to_owned();
    let mut parts = Path::new(name).components().filter(|part| *part != Component::CurDir).peekable();
    while parts.next_if_eq(&Component::ParentDir).is_some() {
        target.pop();
    }
    target.extend(parts);
    let shared = target.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = to.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(target.components().skip(shared)).collect();
    relative
        .to_str()
        .map(String::from)
        .ok_or_else(|| "an imported file has no name in Unicode from there".into())
}
