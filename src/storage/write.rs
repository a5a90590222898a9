//! Writing a file so that it stays the same file, and a failure leaves what it held.

use super::identity::{imitate, may_have_other_names};
use super::target::{Target, folder_of};
use super::{cause, check_not_hobbits, shown};
use std::fs::{File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Who may read a new file.
#[derive(Clone, Copy)]
pub enum Readers {
    Usual,
    Owner,
}

/// A file is replaced, and a stream is added to.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    check_not_hobbits(path, None)?;
    let attempt = || match Target::of(path)? {
        Target::Descriptor(number) => write_to_descriptor(number, bytes),
        Target::Stream(stream) => OpenOptions::new().append(true).open(stream)?.write_all(bytes),
        Target::File(file) => match open_to_write(&file)? {
            Some(old) => replace(&file, old, bytes),
            None => create(&file, bytes, Readers::Usual),
        },
    };
    attempt().map_err(|error| failure(path, &error))
}

/// Puts a new file at `path`, which only its owner can read.
pub fn write_private(path: &Path, bytes: &[u8]) -> Result<(), String> {
    check_not_hobbits(path, None)?;
    create(path, bytes, Readers::Owner).map_err(|error| failure(path, &error))
}

pub fn failure(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {}", shown(path), cause(error))
}

/// Opening its name again would start at another place in the file than the shell has reached.
#[cfg(unix)]
fn write_to_descriptor(number: i32, bytes: &[u8]) -> io::Result<()> {
    let duplicate = filedescriptor::FileDescriptor::dup(&number);
    duplicate.map_err(|_| io::Error::other("that descriptor is not open"))?.write_all(bytes)
}

#[cfg(not(unix))]
fn write_to_descriptor(_: i32, _: &[u8]) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// `None` if there is no such file. Renaming over one would get round its permissions, so this comes first.
pub fn open_to_write(path: &Path) -> io::Result<Option<File>> {
    match path.metadata() {
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(_) => OpenOptions::new().write(true).open(path).map(Some),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// An empty file beside `path`. Its name is short, since that of `path` may be as long as a name can be.
pub fn draft(path: &Path, readers: Readers) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".diacritic-");
    if let Readers::Usual = readers {
        // The umask is taken from this.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    builder.tempfile_in(folder_of(path))
}

pub fn fill(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.sync_all()
}

fn create(path: &Path, bytes: &[u8], readers: Readers) -> io::Result<()> {
    let new = draft(path, readers)?;
    fill(new.as_file(), bytes)?;
    rename(new, path)
}

fn rename(new: NamedTempFile, path: &Path) -> io::Result<()> {
    new.persist(path)?;
    // Not every system can flush a folder.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// In one step, if a new file can take the place of the old in every respect.
fn replace(path: &Path, old: File, bytes: &[u8]) -> io::Result<()> {
    if !may_have_other_names(&old.metadata()?)
        && let Ok(new) = draft(path, Readers::Owner)
        && imitate(path, new.as_file()).is_ok()
    {
        fill(new.as_file(), bytes)?;
        if rename(new, path).is_ok() {
            return Ok(());
        }
    }
    let before = std::fs::read(path);
    overwrite(&old, bytes).inspect_err(|_| {
        let _ = before.and_then(|before| overwrite(&old, &before));
    })
}

/// The file grows first, so that a full disk shows before any of the old content is touched.
fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let length = file.seek(SeekFrom::End(0))?;
    let (start, growth) = bytes.split_at(length.min(bytes.len() as u64) as usize);
    if let Err(error) = file.write_all(growth) {
        file.set_len(length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
