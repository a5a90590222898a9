//! The goal, and the lines of its proof.

use crate::calculus::Assertion;
use crate::proof::{Report, Status, Verdict};
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, Pen, Row, Target, mark, row, verdict_mark, wrapped};
use crate::tui::effect::Effect;
use crate::tui::panes::Pane;
use crate::tui::state::{Desk, Focus, Spot, line_at_fault};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

#[derive(Default)]
pub struct Lines;

impl Pane for Lines {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        if action == Action::Open {
            return Some(Effect::Focus(Focus::Obligations));
        }
        let here = desk.shown()?.selection.assertion.map_or(0, |line| line + 1);
        let next = action.moves(here, desk.claim()?.assertions().count() + 1)?;
        Some(Effect::Select(Spot::Assertion(next.checked_sub(1))))
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let desk = pen.desk;
        let (inside, is_focused) = pen.pane(area, Focus::Relation, "Proof");
        let (Some(workspace), Some(claim), Some(printer)) = (desk.shown(), desk.claim(), desk.printer())
        else {
            return;
        };
        let report = workspace.fresh_report();
        let (ink, sign) = report.map_or((Ink::Dim, "…"), |report| verdict_mark(report));
        let mut rows: Vec<(Row, Option<usize>)> = vec![(row![ink => sign, Ink::Name => " goal"], None)];
        for (number, line) in claim.assertions().enumerate() {
            let (ink, sign) = report.map_or((Ink::Dim, " "), |report| line_mark(report, line));
            let indent = if line.word.is_heading() { " " } else { "  " };
            let text_ink = if matches!(ink, Ink::Bad | Ink::Warning) { ink } else { Ink::Text };
            let text = Paragraph::new(text_ink, printer.at_most(400).assertion(line));
            let room = inside.width.saturating_sub(2 + indent.len() as u16);
            for (part, mut row) in wrapped(&[text], room).into_iter().enumerate() {
                row[0] = (ink, format!("{}{indent}", if part == 0 { sign } else { " " }));
                rows.push((row, Some(number)));
            }
        }
        if rows.len() == 1 {
            let words = report.map(|report| with_no_lines(desk, report, workspace.attack().is_some()));
            let words = Paragraph::new(Ink::Dim, words.unwrap_or_default());
            rows.extend(wrapped(&[words], inside.width.saturating_sub(2)).into_iter().map(|row| (row, None)));
        }
        let selected = rows.iter().position(|(_, line)| *line == workspace.selection.assertion);
        pen.list(inside, rows.len(), selected, is_focused, |index| {
            let (row, line) = &rows[index];
            (row.clone(), Some(Target::Spot(Spot::Assertion(*line))))
        });
    }
}

/// A line that nothing breaks has a tick only once the whole proof stands.
fn line_mark(report: &Report, line: &Assertion) -> (Ink, &'static str) {
    let faults = report.problems().filter(|problem| line_at_fault(problem) == Some(line));
    match faults.map(|problem| problem.status()).max() {
        Some(status) => mark(status),
        None if matches!(report.verdict, Verdict::Bisimilar(_)) => mark(Status::Closed),
        None => (Ink::Dim, "◌"),
    }
}

fn with_no_lines(desk: &Desk, report: &Report, is_attacked: bool) -> String {
    let [add, search, rules] = [Action::TypePair, Action::Auto, Action::Rule].map(|action| desk.key(action));
    match report.verdict {
        _ if is_attacked => "No lines can prove it.".into(),
        Verdict::Bisimilar(_) => "It needs no lines.".into(),
        _ => format!("It has no lines: {add} adds one, {search} finds them, {rules} explains them."),
    }
}
