//! The LaTeX and the TikZ, as pdflatex sees them. Where that or a package is missing, a test says so and ends;
//! `DIACRITIC_NEEDS_LATEX=1` makes it fail.

use std::io::Write;
use std::path::Path;
use std::process::Command;

const CASES: &str = "tests/cases/typesetting.nfb";
const TYPED: &str = "tests/told/typed.nfb";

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
fn a_typed_proof_reads_as_a_textbooks() {
    let document = export(&[TYPED, "--format", "latex"]);
    let mut rest = document.split_once(r"\nfbclaim{twice}").unwrap().1;
    for part in [
        r"By induction on $\nfbname{xs}$.",
        r"\nfbcase{Case $\nfbname{xs}",
        "(by definition)",
        "By cases on $p",
        r"is $\nfbname{True}$:",
        "(by the hypothesis)",
        r"\nfbqed",
        r"\nfbclaim{conditional}",
        r"and \nfbmark{1})",
        r"For (\nfbmark{1}):",
        "(by reflexive)",
        "By reflexive, we have $n",
        "cannot arise",
    ] {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part} in {rest}")).1;
    }
    assert!(document.contains("shown after red") && !document.contains(r"\lambda n"), "{document}");
    if !has("amsmath.sty") || !has("tikz.sty") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    compile(folder.path(), &document);
    compile(folder.path(), &export(&[TYPED, "--format", "tikz"]));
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

#[test]
fn letters_that_no_font_has_are_built() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("letters.nfb");
    let letters = "ơ Ư ở Ậ ħ Ŧ ĳ ŀ ſ ə ḙ ṳ ȁ ȃ ґ Ґ қ ө ϑ ϰ ἄ ᾧ Ὰ";
    std::fs::write(&path, format!("-- {letters}\nclaim ơħґϑ: ħ ґ ϑ ơ ~ ħ ґ ϑ ơ")).unwrap();
    let document = export(&[path.to_str().unwrap(), "--format", "latex"]);
    assert!(!document.contains("[U+"), "{document}");
    if has("amsmath.sty") {
        compile(folder.path(), &document);
    }
}

/// Has TikZ write the corners of each node to the log, in points.
const MEASURE: &str = r"\newcount\nodes
\tikzset{every node/.append style={/utils/exec={\global\advance\nodes1}, alias=m\the\nodes},
  every picture/.append style={execute at begin picture={\global\nodes0}, execute at end picture={\typeout{picture}%
    \foreach\n in{1,...,\the\nodes}{\path(m\n.south west);\pgfgetlastxy\xa\ya\path(m\n.north east);\pgfgetlastxy\xb\yb
      \typeout{corners \xa\space\ya\space\xb\space\yb}}}}}
\begin{document}";

#[test]
fn no_two_labels_or_nodes_overlap() {
    if !has("tikz.sty") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for file in ["tests/cases/crowded.nfb", "samples/up-to.nfb"] {
        let document = export(&[file, "--prove", "--format", "tikz"]).replace(r"\begin{document}", MEASURE);
        let log = compile(folder.path(), &document);
        assert!(log.matches("\ncorners ").count() > 5, "{log}");
        for picture in log.split("\npicture\n") {
            let numbers =
                |line: &str| line.split(' ').map(|it| it.replace("pt", "").parse().unwrap()).collect();
            let boxes: Vec<Vec<f32>> =
                picture.lines().filter_map(|line| line.strip_prefix("corners ")).map(numbers).collect();
            for (index, a) in boxes.iter().enumerate() {
                let meets = |b: &&Vec<f32>| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
                assert_eq!(boxes[..index].iter().find(meets), None, "{a:?} in {file}");
            }
        }
    }
}

#[test]
fn proofs_and_attacks_with_state_are_typeset() {
    let written = export(&["samples/state.nfb", "--format", "latex"]);
    for part in [r"\nfbkeyword{invariant}", "context calls", "The context plays as follows."] {
        assert!(written.contains(part), "{part} in {written}");
    }
    let graph = export(&["samples/state.nfb", "--claim", "thermostat", "--format", "dot"]);
    assert!(graph.contains("style=dashed") && graph.contains("invariant"), "{graph}");
    if !has("tikz.sty") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    compile(folder.path(), &written);
    compile(folder.path(), &export(&["samples/state.nfb", "--format", "tikz"]));
}
