//! Starting the user's editor.

use crate::programs;
use crate::storage::cause;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf, is_separator};

pub fn edit(path: &Path) -> Result<(), String> {
    let chosen =
        ["VISUAL", "EDITOR"].into_iter().flat_map(std::env::var).find(|command| !command.trim().is_empty());
    let command = chosen.unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }.into());
    let (program, arguments) =
        read(command.trim(), cfg!(windows)).ok_or(format!("cannot read the editor's command `{command}`"))?;
    let mut editor = programs::command(&program);
    editor.args(arguments);
    // An editor would take such a name for an option.
    let is_like_option = path.to_string_lossy().starts_with(['-', '+']);
    editor.arg(if is_like_option { Path::new(".").join(path) } else { path.into() });
    // After `-e -`, standard input is a pipe that has been read to its end.
    if !io::stdin().is_terminal()
        && let Ok(terminal) = open_terminal()
    {
        editor.stdin(terminal);
    }
    match editor.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("the editor `{command}` ended with {status}")),
        Err(error) => Err(format!("cannot run the editor `{command}`: {}; set $EDITOR", cause(&error))),
    }
}

fn open_terminal() -> io::Result<std::fs::File> {
    std::fs::File::options().read(true).write(true).open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" })
}

/// The program and its arguments. The path of a file that exists needs no quotes, whatever is in it.
fn read(command: &str, keeps_backslashes: bool) -> Option<(PathBuf, Vec<PathBuf>)> {
    let words = |text: &str| -> Option<Vec<PathBuf>> {
        let text = if keeps_backslashes { text.replace('\\', r"\\") } else { text.into() };
        Some(shell_words::split(&text).ok()?.iter().map(|word| with_home(word)).collect())
    };
    let spaces = command.rmatch_indices(' ').map(|(at, _)| at);
    for end in std::iter::once(command.len()).chain(spaces) {
        let (program, rest) = command.split_at(end);
        if program.contains(is_separator) && with_home(program).is_file() {
            return Some((with_home(program), words(rest)?));
        }
    }
    let mut words = words(command)?.into_iter();
    Some((words.next()?, words.collect()))
}

fn with_home(word: &str) -> PathBuf {
    let rest =
        ["~", "$HOME", "${HOME}"].iter().find_map(|home| word.strip_prefix(home)?.strip_prefix(is_separator));
    match (std::env::home_dir(), rest) {
        (Some(home), Some(rest)) => home.join(rest),
        _ => word.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let expected = |program: &str| Some((program.into(), vec!["-w".into()]));
        assert_eq!(read(r"C:\bin\ed.exe -w", true), expected(r"C:\bin\ed.exe"));
        assert_eq!(read(r#""C:\Program Files\ed.exe" -w"#, true), expected(r"C:\Program Files\ed.exe"));
        assert_eq!(read(r"my\ ed -w", false), expected("my ed"));
    }
}
