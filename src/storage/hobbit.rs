//! Hobbit's `.bils` files, which are read as their translation and never written.

use super::target::Target;
use super::{Faults, Source, is_same_file, shown};
use crate::syntax::{Encoding, File, Item, from_hobbit};
use std::path::Path;
use std::sync::Arc;

pub fn is_hobbits(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("bils"))
}

/// Fails if `path` is a `.bils` file, a link to one, or another name of the `.bils` file `origin`.
pub fn check_not_hobbits(path: &Path, origin: Option<&Path>) -> Result<(), String> {
    if is_hobbits(path) {
        let instead = shown(&path.with_extension("nfb"));
        return Err(format!("a .bils file is never written; name a .nfb file, such as {instead}"));
    }
    let is_link = matches!(Target::of(path), Ok(Target::File(file)) if is_hobbits(&file));
    if is_link || origin.is_some_and(|origin| is_hobbits(origin) && is_same_file(origin, path)) {
        return Err(format!("{} leads to a .bils file, which is never written", shown(path)));
    }
    Ok(())
}

impl Source {
    /// The text of an `.nfb` file, if this is the text of a `.bils` file.
    pub fn converted(self) -> Result<Source, Faults> {
        let text =
            from_hobbit(&self.text).map_err(|errors| Faults::of_parsing(&self.name, &self.text, &errors))?;
        Ok(Source { text, encoding: Encoding::default(), ..self })
    }

    /// The claim of a `.bils` file is the whole of it, wherever it stands in the converted text.
    pub(super) fn with_own_lines(&self, mut file: File) -> File {
        if self.path.as_deref().is_some_and(is_hobbits) {
            for item in &mut file.items {
                if let Item::Claim(claim) = item {
                    Arc::make_mut(claim).line = 1;
                }
            }
        }
        file
    }
}
