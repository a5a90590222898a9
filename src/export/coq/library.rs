//! The files of `coq/`, built into the binary.

use crate::calculus::CalculusRef;
use rustc_hash::FxHashSet;

/// Each path with its text. A file comes after those that it needs.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/coq_library.rs"));

/// `LambdaNoEta` for `lambda-no-eta`.
pub fn folder_for(calculus: CalculusRef) -> String {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    calculus.name().split('-').map(capitalised).collect()
}

/// The folder whose `Statement.v` a calculus has. The files for its types are named after that.
pub fn statement_of(calculus: CalculusRef) -> String {
    folder_for(calculus).trim_end_matches("NoEta").into()
}

pub fn has(calculus: CalculusRef) -> bool {
    let verdicts = format!("{}/Verdicts.v", folder_for(calculus));
    FILES.iter().any(|(path, _)| *path == verdicts)
}

/// The files that `texts` require, with those that they require in turn.
pub fn required_by<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<(&'static str, &'static str)> {
    let mut paths: FxHashSet<String> = texts.flat_map(requirements).collect();
    for (path, text) in FILES.iter().rev() {
        if paths.contains(*path) {
            paths.extend(requirements(text));
        }
    }
    FILES.iter().copied().filter(|(path, _)| paths.contains(*path)).collect()
}

/// The paths that `text` requires. Each `Require` has a line to itself.
fn requirements(text: &str) -> impl Iterator<Item = String> {
    let sentences = text.lines().filter_map(|line| line.strip_suffix('.')?.split_once("Require "));
    sentences.flat_map(|(from, modules)| {
        let root = from.strip_prefix("From ").map(|root| format!("{}.", root.trim())).unwrap_or_default();
        modules.split(' ').filter(|word| !["Import", "Export"].contains(word)).filter_map(move |module| {
            let name = format!("{root}{module}");
            Some(name.strip_prefix("Diacritic.")?.replace('.', "/") + ".v")
        })
    })
}
