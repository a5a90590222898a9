//! What a name leads to, once its links are followed.

use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Target {
    /// A descriptor that this program was given, as `/dev/stdout` and `/dev/fd/3` name them.
    Descriptor(i32),
    /// A device, a pipe, or another program's descriptor.
    Stream(PathBuf),
    /// A file, or the place for one. It is no link.
    File(PathBuf),
}

impl Target {
    /// Links are followed one at a time, since the last may dangle and one on the way may be a descriptor.
    pub fn of(path: &Path) -> io::Result<Target> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = descriptor(&path) {
                return Ok(descriptor);
            }
            match std::fs::read_link(&path) {
                Ok(next) => path = folder_of(&path).join(next),
                Err(_) if path.exists() && !path.is_file() => return Ok(Target::Stream(path)),
                Err(_) => return Ok(Target::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

fn descriptor(path: &Path) -> Option<Target> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = std::fs::canonicalize(folder_of(path)).ok()?;
    let is_of_a_process = folder.starts_with("/proc") && folder.ends_with("fd");
    let is_of_this_process = std::fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
    if folder == Path::new("/dev/fd") || is_of_a_process && is_of_this_process {
        return Some(Target::Descriptor(number));
    }
    is_of_a_process.then(|| Target::Stream(path.into()))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether it is `-`, or another name of standard output.
pub fn is_standard_output(path: &Path) -> bool {
    super::is_standard_stream(path) || matches!(Target::of(path), Ok(Target::Descriptor(1)))
}

/// Whether what is written there is passed on, and replaces nothing.
pub fn is_stream(path: &Path) -> bool {
    matches!(Target::of(path), Ok(Target::Descriptor(_) | Target::Stream(_)))
}
