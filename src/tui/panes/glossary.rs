//! The `where` list below the terms of a pane.

use crate::proof::where_list;
use crate::syntax::fit;
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, Pen, Row, padded, row, take_bottom, wrapped};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Explains the abbreviations in `text` in at most `room` rows, which it takes from the bottom of `area`.
pub fn explain(pen: &mut Pen, area: &mut Rect, room: usize, text: &str) {
    let Some(workspace) = pen.desk.shown() else { return };
    let Some(report) = &workspace.report else { return };
    let listed = where_list(Some(workspace.document.file()), report, pen.desk.settings.glyphs(), text);
    if listed.is_empty() || room < 2 {
        return;
    }
    let width = area.width.saturating_sub(2);
    let whole: Vec<Paragraph> = listed.iter().map(|(_, equation)| Paragraph::plain(equation)).collect();
    let mut rows = wrapped(&whole, width);
    if rows.len() >= room {
        // Those that the text itself uses come last.
        let cut =
            |(_, equation): &(_, String)| -> Row { row![Ink::Text => fit(equation, width.into(), "…")] };
        rows = listed[listed.len().saturating_sub(room - 1)..].iter().map(cut).collect();
    }
    let key = pen.desk.key(Action::Abbreviations);
    rows.insert(0, row![Ink::Name => "where  ", Ink::Key => key, Ink::Dim => " renames or unfolds"]);
    pen.rows(padded(take_bottom(area, rows.len())), &rows);
}
