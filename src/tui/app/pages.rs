//! Pages to read: the keys, the inference rules, a claim's notes, and its verdict in every calculus.

use super::{App, Paragraph};
use crate::calculus::{CalculusRef, Technique};
use crate::proof::Narrator;
use crate::proof::compare;
use crate::tui::action::TABLE;
use crate::tui::theme::Ink;
use unicode_width::UnicodeWidthStr;

/// The premises, the conclusion, and the side condition or the use.
fn parts(calculus: CalculusRef, technique: Technique) -> (&'static str, &'static str, &'static str) {
    use Technique::*;
    let has_eta = calculus.tests_by_applying();
    match (technique, calculus.has_programs()) {
        (Refl, _) => ("", "t ~ t", "The same term, up to the names of bound variables."),
        (Diverge, _) => {
            ("t diverges    s diverges", "t ~ s", "Each side has a loop that the kernel replays.")
        }
        (Red, _) => (
            "t ->* t'    s ->* s'    t' ~ s'",
            "t ~ s",
            "Each side may take any number of steps, forwards only.",
        ),
        (Lam, false) => ("t ~ s", r"\x. t ~ \x. s", "x is fresh."),
        (Lam, true) => ("d[t] ~ d[s]", r"c[\x. t] ~ c[\x. s]", "x and d are fresh."),
        (Subst, true) => ("p ~ q    d[v y] ~ d[w y]", "p{v/x} ~ q{w/x}", "x, y and d are fresh."),
        (Subst, false) if has_eta => ("t ~ s    v y ~ w y", "t{v/x} ~ s{w/x}", "x and y are fresh."),
        (Subst, false) => {
            ("t ~ s    v ~ w", "t{v/x} ~ s{w/x}", "x is fresh. By name, v and w may be any terms.")
        }
        (Ectx, true) => ("d[t] ~ d[s]    F[x] ~ F'[x]", "F[t] ~ F'[s]", "x and d are fresh."),
        (Ectx, false) => (
            "t ~ s    F[x] ~ F'[x]",
            "F[t] ~ F'[s]",
            "x is fresh. Contexts with resets are tested in two parts, split at the innermost.",
        ),
        (App, false) => ("t ~ t'    s ~ s'", "t s ~ t' s'", ""),
        (App, true) => ("d[t] ~ d[t']    d[s] ~ d[s']", "c[t s] ~ c[t' s']", "d is fresh."),
        (Pctx, _) => {
            ("t ~ s    E[x] ~ E'[x]", "E[t] ~ E'[s]", "E and E' have no reset around the hole; x is fresh.")
        }
        (Pctxrst, _) => (
            "t ~ s    <E[x]> ~ <E'[x]>",
            "<E[t]> ~ <E'[s]>",
            "E and E' have no reset around the hole; x is fresh.",
        ),
        (Ectxpure, _) => {
            ("t ~ s    F[x] ~ F'[x]", "F[t] ~ F'[s]", "t and s are each a value or a reset; x is fresh.")
        }
        (Reset, _) => ("t ~ s", "<t> ~ <s>", ""),
        (Result, _) => ("", "top[v] ~ top[w]", "Nothing can observe the value that ends a whole program."),
        (Abort, _) => ("p ~ q", "c[abort(p)] ~ c[abort(q)]", ""),
        (Substc, _) => ("p ~ q    F[x] ~ F'[x]", "p{F/c} ~ q{F'/c}", "c and x are fresh."),
    }
}

/// A technique's inference rule, drawn with its bar.
pub fn rule(calculus: CalculusRef, technique: Technique, is_ascii: bool) -> Vec<Paragraph> {
    let (premises, conclusion, note) = parts(calculus, technique);
    let fancy = [("->", "→"), ("~", "≈"), ("\\", "λ"), ("<", "⟨"), (">", "⟩")];
    let spelt = |text: &str| {
        fancy
            .iter()
            .filter(|_| !is_ascii)
            .fold(text.to_owned(), |text, (plain, fancy)| text.replace(plain, fancy))
    };
    let (premises, conclusion) = (spelt(premises), spelt(conclusion));
    let width = premises.width().max(conclusion.width()) + 2;
    let centred = |text: &String| Paragraph::plain(format!("{text:^width$}"));
    let mut lines: Vec<Paragraph> =
        Some(&premises).filter(|text| !text.is_empty()).map(centred).into_iter().collect();
    lines.extend([
        Paragraph::new(Ink::Name, format!("{} {technique}", "─".repeat(width))),
        centred(&conclusion),
    ]);
    lines.extend((!note.is_empty()).then(|| Paragraph::new(Ink::Dim, note)));
    lines
}

fn heading(paragraphs: &mut Vec<Paragraph>, text: &str) {
    paragraphs.extend((!paragraphs.is_empty()).then(|| Paragraph::plain("")));
    paragraphs.push(Paragraph::new(Ink::Focus, text));
}

impl App {
    pub(super) fn help(&mut self) {
        let mut paragraphs = Vec::new();
        let mut groups: Vec<_> = TABLE.chunk_by(|a, b| a.group == b.group).collect();
        // Everyone can guess how to move.
        groups.sort_by_key(|rows| {
            ["Proving", "Stepping"].iter().position(|first| *first == rows[0].group).unwrap_or(2)
        });
        for rows in groups {
            heading(&mut paragraphs, rows[0].group);
            paragraphs.extend(rows.iter().map(|row| {
                Paragraph::plain(row.help)
                    .labelled(format!("{:<16}", self.settings.keymap.all_keys(row.action)))
            }));
        }
        self.read("Help: the keys", paragraphs);
    }

    pub(super) fn rules(&mut self) {
        let Some((workspace, claim)) =
            self.shown().and_then(|workspace| Some((workspace, workspace.claim()?)))
        else {
            return;
        };
        let (selected, mut techniques) =
            (workspace.line().and_then(|line| line.by.technique()), claim.calculus.techniques().to_vec());
        techniques.sort_by_key(|technique| Some(*technique) != selected);
        let mut paragraphs = Vec::new();
        for technique in techniques {
            let strength = if technique.is_strong() {
                "strong, so allowed anywhere"
            } else {
                "not strong, so not allowed in a PASSIVE obligation"
            };
            heading(&mut paragraphs, &format!("{technique}: {strength}"));
            paragraphs.extend(rule(claim.calculus, technique, self.settings.ascii));
        }
        self.read(&format!("The techniques of {}", claim.calculus.name()), paragraphs);
    }

    pub(super) fn notes(&mut self) {
        let (Some(workspace), Some(printer)) = (self.shown(), self.printer()) else { return };
        let Some(report) = &workspace.report else { return };
        let (claim, narrator, mut paragraphs) = (&report.claim, Narrator::new(report, printer), Vec::new());
        heading(&mut paragraphs, &printer.at_most(400).claim(claim));
        paragraphs
            .extend(Some(claim.text.commentary()).filter(|text| !text.is_empty()).map(Paragraph::plain));
        let definitions = printer
            .at_most(400)
            .definitions_in(report.entries.iter().take(50).map(|entry| entry.checked.pair()));
        if !definitions.is_empty() {
            heading(&mut paragraphs, "Definitions");
            paragraphs.extend(
                definitions
                    .into_iter()
                    .map(|(call, body)| Paragraph::plain(body).labelled(format!("{call} = "))),
            );
        }
        heading(&mut paragraphs, &format!("Verdict: {}", report.verdict.name()));
        paragraphs.extend(report.gave_up.iter().map(|gave_up| Paragraph::plain(narrator.gave_up(gave_up))));
        paragraphs.extend(report.problems().take(50).map(|problem| {
            Paragraph::plain(narrator.problem(problem)).labelled(format!("{}: ", problem.owner))
        }));
        if let Some(path) = report.counterexample() {
            paragraphs.extend(narrator.with_instance(path.refutation.instance()).map(Paragraph::plain));
            let stages = crate::export::shown_stages(path.refutation.stages().len(), 30);
            paragraphs.extend(stages.map(|stage| {
                Paragraph::plain(narrator.stage(path, stage)).labelled(format!("{}. ", stage + 1))
            }));
            paragraphs.push(Paragraph::plain(narrator.equivalence(path.separation.as_ref())));
        }
        let introduction =
            workspace.document.file().items.first().map(|item| item.head().lead.clone()).unwrap_or_default();
        if introduction.contains("--") {
            heading(&mut paragraphs, &workspace.title);
            paragraphs.extend(
                introduction
                    .lines()
                    .take(60)
                    .map(|line| Paragraph::plain(line.trim().trim_start_matches("--").trim())),
            );
        }
        self.read(&format!("Notes on {}", claim.name), paragraphs);
    }

    pub(super) fn compare(&mut self) {
        let (Some(workspace), Some(printer)) = (self.shown(), self.printer()) else { return };
        let Some(claim) = workspace.claim().cloned() else { return };
        let (file, title) = (workspace.document.file().clone(), printer.at_most(100).claim(&claim));
        self.spawn(
            "comparing",
            move |limits| compare::compare(&file, &claim, limits),
            |app, rows| {
                let row = |(calculus, report): (CalculusRef, Option<std::sync::Arc<_>>)| {
                    let (verdict, evidence) = compare::cell(report.as_deref());
                    Paragraph::plain(format!("{verdict:<15}{evidence}"))
                        .labelled(format!("{:<15}", calculus.name()))
                };
                let heading = [Paragraph::new(Ink::Focus, title), Paragraph::plain("")];
                app.read("In every calculus", heading.into_iter().chain(rows.into_iter().map(row)).collect());
            },
        );
    }
}
