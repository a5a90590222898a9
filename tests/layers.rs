//! Holds the imports of each layer to the table in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const PAGE: &str = include_str!("../docs/architecture.md");

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The rows of the page's table that has `heading`: the quoted words of the first cell, and of the last.
fn table(heading: &str) -> Vec<(Vec<String>, Vec<String>)> {
    let quoted = |cell: &str| cell.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    let rows = PAGE.lines().skip_while(|line| !line.starts_with(heading)).skip(2);
    let cells = |row: &str| {
        let cells: Vec<&str> = row.trim_matches('|').split('|').collect();
        (quoted(cells[0]), quoted(cells[cells.len() - 1]))
    };
    let rows: Vec<_> = rows.take_while(|line| line.starts_with('|')).map(cells).collect();
    assert!(!rows.is_empty(), "the page has no table `{heading}`");
    rows
}

/// The Rust files of `folder` that are no tests, each with its module's path.
fn modules(folder: &Path, path: &[String]) -> Vec<(Vec<String>, PathBuf)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let stem = file.file_stem().unwrap().to_str().unwrap().to_owned();
        if stem.ends_with("tests") || stem == "testing" {
            continue;
        }
        let inner = if stem == "mod" { path.to_vec() } else { [path, &[stem]].concat() };
        if file.is_dir() {
            found.extend(modules(&file, &inner));
        } else if file.extension().is_some_and(|ending| ending == "rs") {
            found.push((inner, file));
        }
    }
    found
}

/// The code of a file, without comments and the tests at its end.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The paths that `text` starts with: one, or each of `a::{b, c::d}`. Returns the rest of the text too.
fn paths<'t>(prefix: &[String], text: &'t str) -> (Vec<Vec<String>>, &'t str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (found, after) = paths(prefix, rest);
            all.extend(found);
            rest = after.trim_start_matches(|letter| !",}".contains(letter)).trim_start_matches(',');
        }
        return (all, &rest.trim_start()[1..]);
    }
    let end = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len());
    let path = match &text[..end] {
        "crate" => Vec::new(),
        "super" => prefix[..prefix.len() - 1].to_vec(),
        word => [prefix, &[word.to_owned()]].concat(),
    };
    match text[end..].strip_prefix("::") {
        Some(rest) => paths(&path, rest),
        None => (vec![path], &text[end..]),
    }
}

/// Each module of the library with each path that it names.
fn imports() -> Vec<(Vec<String>, Vec<String>)> {
    let mut all = Vec::new();
    for (module, file) in modules(&sources(), &[]) {
        let code = code(&file);
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        for (at, _) in starts.filter(|(at, _)| !code[..*at].ends_with("::")) {
            all.extend(paths(&module, &code[at..]).0.into_iter().map(|path| (module.clone(), path)));
        }
    }
    all
}

#[test]
fn each_layer_imports_just_what_the_page_says() {
    let mut stated = BTreeMap::new();
    let mut everywhere = BTreeSet::new();
    for (layers, imported) in table("| in `src/` |") {
        for layer in &imported {
            assert!(stated.contains_key(layer), "{layers:?} import {layer}, which is not above them");
        }
        if stated.is_empty() {
            everywhere.extend(layers.clone());
        }
        stated.extend(layers.into_iter().map(|layer| (layer, BTreeSet::from_iter(imported.clone()))));
    }
    let mut actual: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (module, path) in imports() {
        if ["lib", "main"].contains(&module[0].as_str()) {
            continue;
        }
        let imported = actual.entry(module[0].clone()).or_default();
        if path[0] != module[0] && path[0] != "testing" && !everywhere.contains(&path[0]) {
            imported.insert(path[0].clone());
        }
    }
    actual.retain(|_, imported| !imported.is_empty());
    stated.retain(|_, imported| !imported.is_empty());
    assert_eq!(actual, stated);
}

#[test]
fn each_folder_of_a_layer_imports_only_from_those_before_it() {
    let imports = imports();
    for (layer, order) in table("| layer | its folders") {
        let rank = |path: &[String]| match path {
            [first, folder, ..] if *first == layer[0] => order.iter().position(|known| known == folder),
            _ => None,
        };
        for folder in &order {
            let path = sources().join(&layer[0]).join(folder);
            assert!(path.is_dir() || path.with_extension("rs").is_file(), "there is no {}", path.display());
        }
        for (module, path) in &imports {
            if let (Some(own), Some(imported)) = (rank(module), rank(path)) {
                assert!(imported <= own, "{} imports {}", module.join("::"), path.join("::"));
            }
        }
    }
}
