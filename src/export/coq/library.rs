//! The files of `coq/`, built into the binary.

use crate::calculus::CalculusRef;

/// Each path with its text. A file comes after those that it needs.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/coq_library.rs"));

/// `LambdaNoEta` for `lambda-no-eta`.
pub fn folder_for(calculus: CalculusRef) -> String {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    calculus.name().split('-').map(capitalised).collect()
}

fn folder_of(path: &str) -> &str {
    path.split('/').next().unwrap_or_default()
}

pub fn has(calculus: CalculusRef) -> bool {
    let verdicts = format!("{}/Verdicts.v", folder_for(calculus));
    FILES.iter().any(|(path, _)| *path == verdicts)
}

/// The files of the folders of `calculi`, and of those that they require.
pub fn needed_by(calculi: &[CalculusRef]) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut folders: Vec<String> = calculi.iter().copied().map(folder_for).collect();
    for (path, text) in FILES.iter().rev() {
        if folders.iter().any(|folder| folder == folder_of(path)) {
            let required = text.split("Diacritic.").skip(1);
            folders.extend(required.filter_map(|rest| rest.split([' ', '.']).next()).map(String::from));
        }
    }
    FILES.iter().copied().filter(move |(path, _)| folders.iter().any(|folder| folder == folder_of(path)))
}
