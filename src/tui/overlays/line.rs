//! One line of text that is being typed.

use crate::syntax::sanitize;
use crate::tui::draw::{Pen, Row, row};
use crate::tui::theme::Ink;
use crossterm::event::Event;
use ratatui::layout::{Position, Rect};
use std::ops::Range;
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;
use unicode_width::UnicodeWidthChar;

/// Returns whether the text has changed.
pub fn type_into(input: &mut Input, event: &Event) -> bool {
    let Event::Paste(pasted) = event else {
        return input.handle_event(event).is_some_and(|changed| changed.value);
    };
    // On one line, a comment would run on over the lines after it.
    let lines: Vec<&str> = pasted.trim_end_matches(['\n', '\r']).split(['\n', '\r']).collect();
    let uncommented = |line: &&str| {
        sanitize(if lines.len() > 1 { line.split("--").next().unwrap_or_default() } else { line })
    };
    let pasted = lines.iter().map(uncommented).collect::<Vec<_>>().join(" ");
    let (chars, cursor) = (input.value().chars(), input.cursor());
    let text = chars.clone().take(cursor).chain(pasted.chars()).chain(chars.skip(cursor)).collect();
    *input = Input::new(text).with_cursor(cursor + pasted.chars().count());
    true
}

/// A typed line in rows of `width`, with the row and the column of the cursor.
fn broken(input: &Input, error: Range<usize>, width: usize) -> (Vec<Row>, (usize, usize)) {
    let (mut rows, mut column, mut cursor) = (vec![Row::new()], 0, (0, 0));
    let end = (input.value().len(), ' ');
    for (number, (at, c)) in input.value().char_indices().chain([end]).enumerate() {
        let (ink, columns) =
            (if error.contains(&at) { Ink::Difference } else { Ink::Text }, c.width().unwrap_or(1));
        if column + columns > width {
            rows.push(Row::new());
            column = 0;
        }
        cursor = if number == input.cursor() { (rows.len() - 1, column) } else { cursor };
        column += columns;
        let row = rows.len() - 1;
        match rows[row].last_mut() {
            Some((last, text)) if *last == ink => text.push(c),
            _ => rows[row].push((ink, sanitize(&c.to_string()))),
        }
    }
    (rows, cursor)
}

pub fn draw(
    pen: &mut Pen,
    area: Rect,
    input: &Input,
    error: Range<usize>,
    example: &str,
) -> Option<Position> {
    let (rows, (row, column)) = broken(input, error, area.width.into());
    let first = (row + 1).saturating_sub(area.height.into());
    match input.value() {
        "" => pen.row(area, &row![Ink::Dim => example]),
        _ => pen.rows(area, &rows[first.min(row)..]),
    }
    (!area.is_empty()).then(|| Position::new(area.x + column as u16, area.y + (row - first) as u16))
}
