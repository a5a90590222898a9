//! The LaTeX and the TikZ, as pdflatex sees them. Where that or a package is missing, a test says so and ends;
//! `DIACRITIC_NEEDS_LATEX=1` makes it fail.

use std::io::Write;
use std::path::Path;
use std::process::Command;

const CASES: &str = "tests/cases/typesetting.nfb";

fn export(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let output =
        command.current_dir(env!("CARGO_MANIFEST_DIR")).arg("export").args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn has(package: &str) -> bool {
    let found = Command::new("kpsewhich").arg(package).output().is_ok_and(|output| output.status.success());
    let found = found && Command::new("pdflatex").arg("--version").output().is_ok();
    if !found {
        assert!(
            std::env::var_os("DIACRITIC_NEEDS_LATEX").is_none(),
            "pdflatex or {package} is not installed"
        );
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // `eprintln!` would be shown only if the test failed.
        let _ = writeln!(std::io::stderr(), "skipped: {test} needs pdflatex and {package}");
    }
    found
}

/// Returns the log.
fn compile(folder: &Path, document: &str) -> String {
    std::fs::write(folder.join("main.tex"), document).unwrap();
    let mut command = Command::new("pdflatex");
    let output = command.current_dir(folder).args(["-interaction=nonstopmode", "main.tex"]).output().unwrap();
    let log = String::from_utf8_lossy(&std::fs::read(folder.join("main.log")).unwrap()).into_owned();
    assert!(
        output.status.success() && !log.contains("Overfull") && !log.contains("Missing character"),
        "{log}"
    );
    log
}

#[test]
fn definitions_comments_and_split_trees_are_written() {
    let document = export(&[CASES, "--format", "latex"]);
    let parts = [
        r"\nfbkeyword{data}",
        "A tree with a value at each node.",
        "argument by argument",
        r"Stra{\ss}e",
        r"\nfbderivation{1}\colon",
    ];
    for part in parts {
        assert!(document.contains(part), "{part} in {document}");
    }
    assert!(!document.contains(r"\input") && !document.contains("tikz"));
}

#[test]
fn nothing_runs_off_the_page() {
    if !has("amsmath.sty") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for arguments in [&[CASES][..], &[CASES, "--trace"], &["samples/shift.nfb"], &["samples/callcc.nfb"]] {
        compile(folder.path(), &export(&[arguments, &["--format", "latex"]].concat()));
    }
}

#[test]
fn two_fragments_go_into_one_narrow_document_with_the_authors_macros() {
    let first = export(&[CASES, "--fragment"]);
    let second = export(&["samples/shift.nfb", "--fragment"]);
    let packages = first.lines().next().unwrap().strip_prefix("% Needs ").unwrap();
    assert!(!first.contains(r"\documentclass"));
    if !has("amsmath.sty") {
        return;
    }
    let own = r"\newcommand{\nfbshift}{\typeout{the author's shift}\xi}";
    let document = format!(
        "\\documentclass[twocolumn]{{article}}{packages}{own}\\begin{{document}}\n{first}{second}\\end{{document}}"
    );
    assert!(compile(tempfile::tempdir().unwrap().path(), &document).contains("the author's shift"));
}

#[test]
fn the_graph_is_a_tikz_picture() {
    let fragment = export(&["samples/wadsworth.nfb", "--prove", "--format", "tikz", "--fragment"]);
    assert!(fragment.lines().next().unwrap().contains("tikz") && fragment.contains("edge[nfb passive"));
    if !has("tikz.sty") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for arguments in [&[CASES][..], &[CASES, "--trace"], &["samples/up-to.nfb"]] {
        compile(folder.path(), &export(&[arguments, &["--format", "tikz"]].concat()));
    }
}
