//! Copies beside a file, of what a write would wipe out. None is written over another.

use super::identity::imitate;
use super::loss::{self, Loss};
use super::write::{Readers, draft, failure, fill, open_to_write, write};
use super::{cause, check_not_hobbits, is_stream, shown};
use std::io;
use std::path::{Path, PathBuf};

/// Leaves room for a tag and an ending in a name of 255 bytes.
const LONGEST_STEM: usize = 235;

/// `proof.disk.nfb`, `proof.disk2.nfb` and so on.
fn names_beside(path: &Path, tag: &str, ending: &str) -> impl Iterator<Item = PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM)].to_owned();
    let ending = if ending.is_empty() { String::new() } else { format!(".{ending}") };
    (1..u32::MAX).map(move |number| match number {
        1 => path.with_file_name(format!("{stem}.{tag}{ending}")),
        _ => path.with_file_name(format!("{stem}.{tag}{number}{ending}")),
    })
}

/// A link that dangles takes its name too.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub fn unused_beside(path: &Path, tag: &str) -> PathBuf {
    unused_ending_in(path, tag, "nfb")
}

fn unused_ending_in(path: &Path, tag: &str, ending: &str) -> PathBuf {
    names_beside(path, tag, ending).find(|name| !is_taken(name)).unwrap_or_default()
}

/// Writes `bytes` to a new file beside `path`, for no more readers than `path` has, and returns its name.
pub fn put_aside(path: &Path, tag: &str, bytes: &[u8]) -> Result<PathBuf, String> {
    put_at(unused_beside(path, tag), path, bytes)
}

fn put_at(aside: PathBuf, path: &Path, bytes: &[u8]) -> Result<PathBuf, String> {
    let attempt = || -> io::Result<()> {
        let new = draft(&aside, Readers::Owner)?;
        // If this fails, the copy stays private.
        let _ = imitate(path, new.as_file());
        fill(new.as_file(), bytes)?;
        new.persist_noclobber(&aside)?;
        Ok(())
    };
    attempt().map_err(|error| failure(&aside, &error))?;
    Ok(aside)
}

/// Copies a file that is about to be written, and returns the name of the copy.
pub fn keep_copy(path: &Path, tag: &str) -> Result<PathBuf, String> {
    keep_copy_as(path, tag, "nfb")
}

/// As [`keep_copy`], for a file that is no proof.
pub(super) fn keep_copy_with_its_ending(path: &Path, tag: &str) -> Result<PathBuf, String> {
    keep_copy_as(path, tag, &path.extension().unwrap_or_default().to_string_lossy())
}

fn keep_copy_as(path: &Path, tag: &str, ending: &str) -> Result<PathBuf, String> {
    open_to_write(path).map_err(|error| failure(path, &error))?;
    let bytes =
        std::fs::read(path).map_err(|error| format!("cannot copy {}: {}", shown(path), cause(&error)))?;
    let is_that_copy = |name: &PathBuf| {
        let fits = name.symlink_metadata().is_ok_and(|it| it.is_file() && it.len() == bytes.len() as u64);
        fits && !super::is_same_file(name, path) && std::fs::read(name).is_ok_and(|held| held == bytes)
    };
    match names_beside(path, tag, ending).take_while(|name| is_taken(name)).find(is_that_copy) {
        Some(earlier) => Ok(earlier),
        None => put_at(unused_ending_in(path, tag, ending), path, &bytes)
            .map_err(|why| format!("{} is left as it is, since no copy could be kept: {why}", shown(path))),
    }
}

/// As [`write`]. If that would lose work, the file is copied first, and the name of the copy is returned.
pub fn write_keeping_work(path: &Path, bytes: &[u8]) -> Result<Option<PathBuf>, String> {
    check_not_hobbits(path, None)?;
    let loss = if is_stream(path) { Loss::Nothing } else { loss::of_writing(path, bytes) };
    let copy = match loss {
        Loss::Nothing => None,
        Loss::Proof => Some(keep_copy(path, "old")?),
        Loss::Other => Some(keep_copy_with_its_ending(path, "old")?),
    };
    write(path, bytes)?;
    Ok(copy)
}
