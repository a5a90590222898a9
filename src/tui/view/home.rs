//! The start screen.

use super::pen::{Pen, Row, row};
use crate::syntax::fit;
use crate::tui::app::Target;
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

pub fn draw(pen: &mut Pen, area: Rect) {
    let app = pen.app;
    let inside = pen.frame(area, "Open", true);
    let column = app.home.iter().map(|item| item.label.width()).max().unwrap_or(0).min(28);
    let (mut rows, mut selected) = (Vec::<(Row, Option<Target>)>::new(), None);
    for (index, item) in app.home.iter().enumerate() {
        if index == 0 || app.home[index - 1].group != item.group {
            rows.push((row![Ink::Focus => item.group], None));
        }
        selected = selected.or((index == app.home_row).then_some(rows.len()));
        let label = fit(&item.label, column, "…");
        let gap = " ".repeat(column + 2 - label.width().min(column));
        rows.push((
            row![Ink::Name => format!(" {label}{gap}"), Ink::Text => item.detail],
            Some(Target::Item(index)),
        ));
    }
    pen.list(inside, rows.len(), selected, true, |index| rows[index].clone());
}
