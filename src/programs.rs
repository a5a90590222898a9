//! Finding another program by its name, as the user's shell would.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The endings that Windows can start with no shell of ours.
const ENDINGS: [&str; 4] = ["com", "exe", "bat", "cmd"];

/// On Windows, [`Command`] by itself finds `code.exe` but not `code.cmd`.
pub fn command(program: &Path) -> Command {
    let folders = env::var_os("PATH").filter(|_| cfg!(windows));
    let found = folders.and_then(|folders| find_with_ending(program, env::split_paths(&folders)));
    Command::new(found.as_deref().unwrap_or(program))
}

fn find_with_ending(program: &Path, folders: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
    let ended = |path: PathBuf| {
        let mut names = ENDINGS.iter().map(|ending| path.with_added_extension(ending));
        names.find(|name| name.is_file())
    };
    if program.components().count() > 1 {
        return ended(program.into());
    }
    // An empty entry would be the working folder, where anyone's files may lie.
    folders.filter(|folder| !folder.as_os_str().is_empty()).find_map(|folder| ended(folder.join(program)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_is_found_by_its_name_alone_in_the_first_folder_that_has_it() {
        let root = tempfile::tempdir().unwrap();
        let at = |name: &str| root.path().join(name);
        for name in ["a/code", "a/code.cmd", "b/code.exe", "b/dot.bat", "b/ed-1.2.cmd"] {
            std::fs::create_dir_all(at(name).parent().unwrap()).unwrap();
            std::fs::write(at(name), "").unwrap();
        }
        let found = |program: &Path| find_with_ending(program, [at("a"), at("b")].into_iter());
        for (program, file) in [("code", "a/code.cmd"), ("dot", "b/dot.bat"), ("ed-1.2", "b/ed-1.2.cmd")] {
            assert_eq!(found(program.as_ref()), Some(at(file)));
        }
        assert_eq!(found(&at("b/code")), Some(at("b/code.exe")));
        assert_eq!(found("vim".as_ref()), None);
    }
}
