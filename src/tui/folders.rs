//! Where the user's settings and the explorer's own records are kept.

use std::path::{Path, PathBuf};

const MOST_RECENT: usize = 20;

/// Either is missing on a system with no home folder.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub config: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Folders {
        let found = directories::ProjectDirs::from("", "", "diacritic");
        Folders {
            config: found.as_ref().map(|dirs| dirs.config_dir().into()),
            state: found.as_ref().map(|dirs| dirs.state_dir().unwrap_or(dirs.data_local_dir()).into()),
        }
    }

    /// The user's themes by name: in `themes/`, or right beside `config.toml`.
    pub fn themes(&self) -> Vec<(String, PathBuf)> {
        let folders = self.config.iter().flat_map(|config| [config.join("themes"), config.clone()]);
        let paths = folders.flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let named =
            |path: PathBuf| Some((path.file_name()?.to_str()?.strip_suffix(".toml")?.to_owned(), path));
        let mut themes: Vec<_> = paths.filter_map(named).filter(|(name, _)| name != "config").collect();
        themes.sort_by(|a, b| a.0.cmp(&b.0));
        themes
    }

    /// The latest first.
    pub fn recent(&self) -> Vec<PathBuf> {
        let text = self.state.as_ref().and_then(|state| std::fs::read_to_string(state.join("recent")).ok());
        text.unwrap_or_default().lines().map(PathBuf::from).filter(|path| path.is_file()).collect()
    }

    /// The list is a convenience, so a failure to write it is not reported.
    pub fn note_recent(&self, path: &Path) {
        let (Some(state), Ok(path)) = (&self.state, std::fs::canonicalize(path)) else { return };
        let older = self.recent().into_iter().filter(|other| *other != path);
        let paths = [path.clone()].into_iter().chain(older).take(MOST_RECENT);
        let text: String = paths.filter_map(|path| Some(format!("{}\n", path.to_str()?))).collect();
        let _ = std::fs::create_dir_all(state).and_then(|()| std::fs::write(state.join("recent"), text));
    }
}
