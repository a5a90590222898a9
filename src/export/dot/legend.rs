//! The legend, which lists the styles that a picture uses and no others.

use super::label::in_role;
use super::{AMBER, RED};
use crate::syntax::Role;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    Active,
    Passive,
    Violation,
    Circular,
    Open,
    Misfit,
    Called,
    Answer,
    Back,
    Redex,
    Captured,
}

impl Style {
    fn row(self) -> String {
        let coloured = |colour: &str, line: &str| format!("<font color={colour}>{line}</font>");
        let (sample, meaning) = match self {
            Style::Active => ("────".into(), "active: any technique"),
            Style::Passive => ("- - - - -".into(), "passive: strong techniques only"),
            Style::Violation => {
                (coloured(&format!("\"{RED}\""), "<b>- - - - -</b>"), "violation of the passive rule")
            }
            Style::Circular => {
                (coloured(&format!("\"{RED}\""), "<b>────</b>"), "the hypothesis at nothing smaller")
            }
            Style::Open => (coloured(AMBER, "────"), "open or unknown"),
            Style::Misfit => (coloured(AMBER, ". . . . . |"), "a citation that does not fit"),
            Style::Called => {
                ("- - - - -".into(), "passive: a call that the context may make at any later time")
            }
            Style::Answer => ("────".into(), "the play goes on"),
            Style::Back => (". . . . .".into(), "the context has the turn again"),
            Style::Redex => (in_role("redex", Role::Redex), "what the next step reduces"),
            Style::Captured => (in_role("context", Role::Captured), "what it captures or drops"),
        };
        format!("<tr><td>{sample}</td><td align=\"left\">{meaning}</td></tr>")
    }
}

/// The statement that draws it, unless there is nothing to explain.
pub fn legend(styles: &BTreeSet<Style>) -> Option<String> {
    let rows: String = styles.iter().map(|style| style.row()).collect();
    let table = "<table border=\"1\" color=\"#b0bec5\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">";
    let heading = "<tr><td colspan=\"2\"><b>Legend</b></td></tr>";
    (!styles.is_empty()).then(|| {
        format!("legend [shape=plain, style=\"\", fontsize=11, label=<{table}{heading}{rows}</table>>];")
    })
}
