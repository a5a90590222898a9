//! Makes the pictures in `assets/` from the real program: `cargo run --example assets`.
//! It needs Graphviz, pdflatex and pdftoppm.

#[path = "../tests/common/mod.rs"]
mod common;

use common::Pty;
use std::fmt::Write;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;
use vt100::{Color, Screen};

const CELL: (f32, f32) = (8.4, 16.4);

fn colour(colour: Color) -> String {
    if let Color::Rgb(r, g, b) = colour { format!("#{r:02x}{g:02x}{b:02x}") } else { "none".into() }
}

/// Every character gets its own place, so that columns line up in any font.
fn svg(screen: &Screen, (columns, rows): (u16, u16)) -> String {
    let (mut grounds, mut texts) = (String::new(), String::new());
    for row in 0..rows {
        let cells: Vec<_> = (0..columns)
            .filter_map(|column| Some((f32::from(column) * CELL.0, screen.cell(row, column)?)))
            .collect();
        let y = f32::from(row) * CELL.1;
        for run in cells.chunk_by(|a, b| a.1.bgcolor() == b.1.bgcolor()) {
            let (x, width, fill) = (run[0].0, run.len() as f32 * CELL.0 + 0.5, colour(run[0].1.bgcolor()));
            writeln!(
                grounds,
                r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="17" fill="{fill}" shape-rendering="crispEdges"/>"#
            )
            .unwrap();
        }
        for (x, cell) in
            cells.iter().filter(|(_, cell)| !cell.contents().trim().is_empty() || cell.underline())
        {
            let flags = [(cell.bold(), r#" font-weight="bold""#), (cell.italic(), r#" font-style="italic""#)];
            let style: String =
                flags.iter().filter(|(is_set, _)| *is_set).map(|(_, attribute)| *attribute).collect();
            let (text, fill) =
                (cell.contents().replace('&', "&amp;").replace('<', "&lt;"), colour(cell.fgcolor()));
            write!(texts, r#"<text x="{x:.1}" y="{:.1}" fill="{fill}"{style}>{text}</text>"#, y + 13.0)
                .unwrap();
            if cell.underline() {
                write!(
                    texts,
                    r#"<rect x="{x:.1}" y="{:.1}" width="8.6" height="1" fill="{fill}"/>"#,
                    y + 15.0
                )
                .unwrap();
            }
        }
        texts.push('\n');
    }
    let (width, height) = (f32::from(columns) * CELL.0, f32::from(rows) * CELL.1);
    let font = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14""#;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" {font}>\n{grounds}{texts}</svg>\n"
    )
}

/// The text of the first page of a claim's LaTeX, as `assets/latex.png`.
fn page(this: &Path, file: &str, claim: &str, root: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let run =
        |command: &mut Command| assert!(command.current_dir(&folder).output().unwrap().status.success());
    run(Command::new(this).args(["export", file, "--claim", claim, "--output", "page.tex"]));
    run(Command::new("pdflatex").args(["-interaction=nonstopmode", "page.tex"]));
    let options = "-png -gray -singlefile -r 130 -x 100 -y 105 -W 875 -H 1310 page.pdf".split(' ');
    run(Command::new("pdftoppm").args(options).arg(root.join("assets/latex")));
}

fn main() -> ExitCode {
    // With arguments, this is the `diacritic` command.
    if std::env::args_os().len() > 1 {
        return diacritic::run(std::env::args_os());
    }
    let (root, this) = (Path::new(env!("CARGO_MANIFEST_DIR")), std::env::current_exe().unwrap());
    let sample = |name: &str| root.join(format!("samples/{name}.nfb")).to_str().unwrap().to_owned();
    for (picture, file, theme, size, keys, expected) in [
        ("violation", "wadsworth", "dark", (100, 24), "\tnnjta\r", "✗ violation"),
        ("stepper", "shift", "light", (100, 24), "x", "step 3/8"),
        ("graph", "up-to", "dark", (100, 36), "]]gj", "stuck"),
    ] {
        let (home, words) =
            (tempfile::tempdir().unwrap(), [this.to_str().unwrap(), "--theme", theme, &sample(file)]);
        let mut pty = Pty::start(home.path(), size, &[("COLORTERM", "truecolor")], &words);
        pty.send(keys).expect(expected);
        while pty.read(Duration::from_secs(1)) {}
        std::fs::write(root.join(format!("assets/{picture}.svg")), svg(pty.parser.screen(), size)).unwrap();
    }
    page(&this, &sample("up-to"), "up_to_context", root);
    let output = root.join("assets/proof.svg");
    diacritic::run(
        [
            "diacritic",
            "export",
            &sample("up-to"),
            "--claim",
            "up_to_context",
            "--output",
            output.to_str().unwrap(),
        ]
        .map(Into::into),
    )
}
