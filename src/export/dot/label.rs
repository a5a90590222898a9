//! Text for Graphviz. A user's text only ever gets there through [`Label`] or [`quoted`].

use crate::syntax::{Printed, Printer, Role, fit, sanitize, wrap_in_blocks, wrap_words};
use crate::term::Pair;

/// Columns in a line.
pub const WIDTH: usize = 62;
/// Columns of one paragraph, and lines of one term.
const MOST_COLUMNS: usize = 900;
const MOST_LINES: usize = 16;
/// Graphviz refuses a string of 16 kB.
const MOST_IN_TOOLTIP: usize = 2000;
/// A space that no line ends at, and that SVG does not drop.
const HARD_SPACE: &str = "\u{a0}";

const GREY: &str = "#607d8b";
const REDEX: &str = "#b3400a";
const CAPTURED: &str = "#00838f";

/// An HTML-like label: a table with a row for each paragraph or term.
#[derive(Default)]
pub struct Label {
    rows: String,
}

impl Label {
    pub fn heading(&mut self, text: &str) {
        self.row("center", &sentences(text, 2 * WIDTH, |line| format!("<b>{line}</b>")));
    }

    /// Beneath a heading.
    pub fn caption(&mut self, text: &str) {
        self.row("center", &sentences(text, 2 * WIDTH, |line| line));
    }

    pub fn words(&mut self, text: &str) {
        self.row("left", &sentences(text, WIDTH, |line| line));
    }

    /// A comment of the user's, or an explanation of ours.
    pub fn aside(&mut self, text: &str) {
        let lines = sentences(text, WIDTH, |line| line);
        if !lines.is_empty() {
            self.row("left", &format!("<font color=\"{GREY}\">{lines}</font>"));
        }
    }

    /// A term, with `sign` in a column of its own before it.
    pub fn term(&mut self, sign: &str, term: &Printed) {
        let sign = match sign {
            "" => "<td></td>".into(),
            _ => format!("<td align=\"right\" valign=\"top\">{}{HARD_SPACE}</td>", escaped(sign)),
        };
        self.rows += &format!("<tr>{sign}<td align=\"left\" balign=\"left\">{}</td></tr>", lines_of(term));
    }

    /// Each side starts a line.
    pub fn pair(&mut self, sign: &str, printer: Printer, pair: &Pair) {
        let sides = printer.sides_to_wrap(pair);
        self.term(sign, &sides.left);
        self.term("≈", &sides.right);
    }

    /// A thin line across the box.
    pub fn rule(&mut self) {
        self.rows += "<tr><td colspan=\"2\"></td></tr><hr/><tr><td colspan=\"2\"></td></tr>";
    }

    fn row(&mut self, align: &str, content: &str) {
        self.rows +=
            &format!("<tr><td colspan=\"2\" align=\"{align}\" balign=\"{align}\">{content}</td></tr>");
    }
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "<<table border=\"0\" color=\"#cfd8dc\" cellspacing=\"0\" cellpadding=\"1\">{}</table>>",
            self.rows
        )
    }
}

/// Without the characters that XML has no place for.
fn clean(text: &str) -> String {
    sanitize(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Graphviz reads `\N` and the like even in HTML.
fn escaped(text: &str) -> String {
    let text = clean(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\\', "\\\\")
}

fn sentences(text: &str, width: usize, style: impl Fn(String) -> String) -> String {
    let text = with_whole_binders(&fit(&clean(text), MOST_COLUMNS, "…"));
    // Graphviz refuses a style around nothing.
    let lines = wrap_words(&text, width).into_iter().filter(|line| !line.trim().is_empty());
    lines.map(|line| style(escaped(&line))).collect::<Vec<_>>().join("<br/>")
}

/// Ties together the variables of each `λx y.` in a sentence.
fn with_whole_binders(text: &str) -> String {
    let tie = |piece: &str| match piece.rfind('λ').filter(|_| piece.ends_with('.')) {
        Some(at) if piece.len() - at < WIDTH / 2 => {
            [&piece[..at], &piece[at..].replace(' ', HARD_SPACE)].concat()
        }
        _ => piece.into(),
    };
    text.split_inclusive('.').map(tie).collect()
}

/// Of a long term, the lines around its redex.
fn lines_of(term: &Printed) -> String {
    let rows = wrap_in_blocks(term, WIDTH);
    let redex = rows.iter().position(|row| row.iter().any(|(_, role)| *role == Role::Redex));
    let start = redex.unwrap_or(0).saturating_sub(MOST_LINES / 2).min(rows.len().saturating_sub(MOST_LINES));
    let end = rows.len().min(start + MOST_LINES);
    let line = |row: &Vec<(String, Role)>| row.iter().map(|(text, role)| in_role(text, *role)).collect();
    let mut lines: Vec<String> = Vec::from_iter((start > 0).then(|| "…".into()));
    lines.extend(rows[start..end].iter().map(line));
    lines.extend((end < rows.len()).then(|| "…".into()));
    lines.join("<br/>")
}

/// Each role has a shape besides its colour, for print.
pub fn in_role(text: &str, role: Role) -> String {
    let words = text.trim_matches(' ');
    let before = text.len() - text.trim_start_matches(' ').len();
    let after = text.len() - before - words.len();
    let text = [HARD_SPACE.repeat(before), escaped(words), HARD_SPACE.repeat(after)].concat();
    match role {
        _ if text.is_empty() => text,
        Role::Redex => format!("<font color=\"{REDEX}\"><u>{text}</u></font>"),
        Role::Captured => format!("<font color=\"{CAPTURED}\"><i>{text}</i></font>"),
        Role::Difference => format!("<b>{text}</b>"),
        Role::Plain | Role::Context => text,
    }
}

/// The lines as one DOT string, in which no character means anything to Graphviz.
pub fn quoted<S: AsRef<str>>(lines: &[S]) -> String {
    let escape =
        |line: &S| clean(line.as_ref()).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

/// What SVG shows under the pointer: as many of the lines as there is room for.
pub fn tooltip(lines: impl IntoIterator<Item = String>) -> String {
    let mut room = MOST_IN_TOOLTIP;
    let mut shown = Vec::new();
    for line in lines {
        let Some(left) = room.checked_sub(line.chars().count() + 1) else {
            shown.push(line.chars().take(room).chain(['…']).collect());
            break;
        };
        room = left;
        shown.push(line);
    }
    quoted(&shown)
}
