//! Asking for the name of a file.

use crate::storage::{check_not_hobbits, shown, with_ending};
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Picker, Prompt};
use crate::tui::state::Desk;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub fn file_name(path: &Path) -> String {
    shown(path.file_name().map_or(path, Path::new))
}

/// A path as it is typed, in which `~/` is the home folder.
pub fn typed_path(text: &str) -> Result<PathBuf, Feedback> {
    match (text.trim(), std::env::home_dir()) {
        ("" | "-", _) => Err("write the name of a file".to_owned().into()),
        (text, Some(home)) if text.starts_with("~/") => Ok(home.join(&text[2..])),
        (text, _) => Ok(text.into()),
    }
}

/// As [`typed_path`], for a proof file.
pub fn typed_proof_path(text: &str) -> Result<PathBuf, Feedback> {
    typed_path(text).map(|path| with_ending(&path))
}

/// Makes Tab complete the name of a file.
pub fn completing_paths(prompt: Prompt) -> Prompt {
    let complete = |prompt: &mut Prompt| {
        let typed = prompt.input.value().to_owned();
        let (folder, start) = typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        let entries =
            std::fs::read_dir(typed_path(folder).unwrap_or(".".into())).into_iter().flatten().flatten();
        let name = |entry: std::fs::DirEntry| {
            entry.file_name().to_string_lossy().into_owned() + if entry.path().is_dir() { "/" } else { "" }
        };
        let mut names: Vec<String> = entries
            .map(name)
            .filter(|name| name.starts_with(start) && (!name.starts_with('.') || !start.is_empty()))
            .collect();
        names.sort();
        if let (Some(first), Some(last)) = (names.first(), names.last()) {
            let common: String =
                first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c).collect();
            prompt.input = format!("{folder}{common}").into();
        }
        names.truncate(30);
        prompt.feedback = Feedback::fine(names.join("  "));
    };
    prompt.with_tab("complete", complete)
}

/// Asks for the name of a file to write, and again before one is overwritten.
pub fn ask_where(
    title: &str,
    suggestion: &Path,
    read: fn(&str) -> Result<PathBuf, Feedback>,
    write: impl Fn(&Desk, &Path) -> Effect + 'static,
) -> Effect {
    let write = Rc::new(write);
    let confirm = move |desk: &Desk, text: &str| {
        let path = read(text)?;
        check_not_hobbits(&path, None)?;
        if let Some(folder) =
            path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
        {
            return Err(format!("there is no folder {}", shown(folder)).into());
        }
        if path.is_dir() {
            return Err("this is a folder; name a file in it".to_owned().into());
        }
        if !path.exists() {
            return Ok(write(desk, &path));
        }
        let write = write.clone();
        let picker = Picker::new("Overwrite?")
            .saying(format!("{} exists.", shown(&path)))
            .or('n', "No, keep it", "", |_| Effect::Nothing)
            .or('y', "Yes, overwrite it", "", move |desk| write(desk, &path));
        Ok(Effect::open(picker))
    };
    Effect::open(completing_paths(Prompt::new(title, &suggestion.to_string_lossy(), confirm)))
}
