//! Writing a folder of files, again and again, among which the user may keep their own.

use super::copies::keep_copy_with_its_ending;
use super::write::{failure, write};
use super::{check_not_imported, is_same_file, is_standard_stream, shown};
use crate::syntax::File;
use crate::term::mix;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// Lists what was written last time, each file with its checksum. That tells it from the user's work.
const RECORD: &str = ".diacritic-export";

fn line_for(name: &str, bytes: &[u8]) -> String {
    format!("{:016x} {name}", bytes.iter().fold(0, |hash, byte| mix(hash, (*byte).into())))
}

/// Fails unless `path` is a folder or could become one.
pub fn check_folder(path: &Path) -> Result<(), String> {
    if is_standard_stream(path) || path.as_os_str().is_empty() {
        return Err("this export is a folder of files; name a folder".into());
    }
    match path.ancestors().find(|it| it.exists()) {
        Some(found) if !found.is_dir() => Err(format!("{} is a file; name a folder", shown(found))),
        _ => Ok(()),
    }
}

/// All that [`write_folder`] writes.
fn paths(folder: &Path, files: &[(String, String)]) -> impl Iterator<Item = PathBuf> {
    files.iter().map(|(name, _)| name.as_str()).chain([RECORD]).map(|name| folder.join(name))
}

/// Fails if one of `files` would replace `proof`, which is saved at `origin`, or a file that it imports.
pub fn check_folder_spares(
    folder: &Path,
    files: &[(String, String)],
    proof: &File,
    origin: Option<&Path>,
) -> Result<(), String> {
    for path in paths(folder, files) {
        if origin.is_some_and(|origin| is_same_file(origin, &path)) {
            return Err(format!("cannot write {}: it is the proof file itself", shown(&path)));
        }
        check_not_imported(proof, &path)?;
    }
    Ok(())
}

/// Puts `files` in the folder, and removes what only an earlier call had put there.
/// A file that the user has made or changed is never removed. If it is in the way it is copied first,
/// and the result lists each such file with its copy.
pub fn write_folder(folder: &Path, files: &[(String, String)]) -> Result<Vec<(PathBuf, PathBuf)>, String> {
    check_folder(folder)?;
    if let Some(path) = paths(folder, files).find(|path| path.exists() && !path.is_file()) {
        return Err(format!("cannot write {}: it is not a file", shown(&path)));
    }
    let record = fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
    let is_ours = |name: &str| {
        let line = fs::read(folder.join(name)).map(|held| line_for(name, &held));
        line.is_ok_and(|line| record.lines().any(|recorded| recorded == line))
    };
    let mut copies = Vec::new();
    for (name, text) in files {
        let path = folder.join(name);
        // A file that keeps its date need not be built again.
        if fs::read(&path).is_ok_and(|held| held == text.as_bytes()) {
            continue;
        }
        if path.exists() && !is_ours(name) {
            copies.push((path.clone(), keep_copy_with_its_ending(&path, "old")?));
        }
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| failure(parent, &error))?;
        write(&path, text.as_bytes())?;
    }
    for (_, name) in record.lines().filter_map(|line| line.split_once(' ')) {
        let path = folder.join(name);
        let is_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        if is_inside && files.iter().all(|(new, _)| new != name) && path.is_file() && is_ours(name) {
            fs::remove_file(&path).map_err(|error| failure(&path, &error))?;
        }
    }
    let record: String = files.iter().map(|(name, text)| line_for(name, text.as_bytes()) + "\n").collect();
    write(&folder.join(RECORD), record.as_bytes())?;
    Ok(copies)
}
