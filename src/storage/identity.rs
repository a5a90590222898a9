//! What a file is apart from its content: its names, its owners, its mode and its attributes.

use std::fs::{File, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::SystemTime;

/// Changes whenever the file is written or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
    #[cfg(unix)]
    inode: u64,
    /// Unlike `modified`, no program can set this back.
    #[cfg(unix)]
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Stamp> {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Stamp {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
            #[cfg(unix)]
            inode: metadata.ino(),
            #[cfg(unix)]
            changed: (metadata.ctime(), metadata.ctime_nsec()),
        })
    }
}

#[cfg(unix)]
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let inode = |path: &Path| path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()));
    inode(a).is_some_and(|a| inode(b) == Some(a))
}

#[cfg(not(unix))]
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    std::fs::canonicalize(a).is_ok_and(|a| std::fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// Whether only its owner may read it.
#[cfg(unix)]
pub fn is_private(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.mode() & 0o044 == 0)
}

#[cfg(not(unix))]
pub fn is_private(_: &Path) -> bool {
    false
}

/// Gives `new` the owners, the attributes and the mode of `old`. A failure leaves it no more open than `old`.
#[cfg(unix)]
pub fn imitate(old: &Path, new: &File) -> io::Result<()> {
    use xattr::FileExt;
    let wanted = old.metadata()?;
    let given = new.metadata()?;
    if (wanted.uid(), wanted.gid()) != (given.uid(), given.gid()) {
        std::os::unix::fs::fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    // The new file may have inherited an access list that the old one lacks.
    let inherited = new.list_xattr().into_iter().flatten();
    for name in inherited.chain(xattr::list_deref(old).into_iter().flatten()) {
        match xattr::get_deref(old, &name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())
}

#[cfg(not(unix))]
pub fn imitate(_: &Path, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Where that cannot be told, it may have.
pub fn may_have_other_names(metadata: &Metadata) -> bool {
    #[cfg(unix)]
    return metadata.nlink() > 1;
    #[cfg(not(unix))]
    return metadata.is_file();
}
