//! Text that is being typed.

use crate::syntax::LINE_ENDS;
use crate::syntax::sanitize;
use crate::tui::draw::{Pen, Row, row};
use crate::tui::effect::is_line_break;
use crate::tui::theme::Ink;
use crossterm::event::{Event, KeyCode};
use ratatui::layout::{Position, Rect};
use std::ops::Range;
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthChar;

/// Returns whether the text has changed.
pub fn type_into(input: &mut Input, event: &Event) -> bool {
    let Event::Paste(pasted) = event else {
        return input.handle_event(event).is_some_and(|changed| changed.value);
    };
    // On one line, a comment would run on over the lines after it.
    let lines: Vec<&str> = pasted.trim_end_matches(LINE_ENDS).split(LINE_ENDS).collect();
    let uncommented = |line: &&str| {
        sanitize(if lines.len() > 1 { line.split("--").next().unwrap_or_default() } else { line })
    };
    insert(input, &lines.iter().map(uncommented).collect::<Vec<_>>().join(" "));
    true
}

/// As [`type_into`], for a text that may have several lines.
pub fn type_lines_into(input: &mut Input, event: &Event) -> bool {
    match event {
        Event::Paste(pasted) => {
            let pasted = pasted.replace("\r\n", "\n");
            let lines: Vec<String> =
                pasted.trim_end_matches(LINE_ENDS).split(LINE_ENDS).map(sanitize).collect();
            insert(input, &lines.join("\n"));
        }
        _ if is_line_break(event) => insert(input, "\n"),
        _ => return type_into(input, event),
    }
    true
}

/// Moves the cursor up, down, or to an end of its line. Returns whether the key had somewhere to go.
pub fn move_in_lines(input: &mut Input, key: KeyCode) -> bool {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in input.value().split('\n') {
        let end = start + line.chars().count();
        lines.push(start..end);
        start = end + 1;
    }
    let here = lines.iter().position(|line| input.cursor() <= line.end).unwrap_or(0);
    let column = input.cursor() - lines[here].start;
    let same_column = |line: &Range<usize>| line.end.min(line.start + column);
    let cursor = match key {
        KeyCode::Home => Some(lines[here].start),
        KeyCode::End => Some(lines[here].end),
        KeyCode::Up => lines[..here].last().map(same_column),
        KeyCode::Down => lines.get(here + 1).map(same_column),
        _ => None,
    };
    let Some(cursor) = cursor else { return false };
    input.handle(InputRequest::SetCursor(cursor));
    true
}

fn insert(input: &mut Input, pasted: &str) {
    let (chars, cursor) = (input.value().chars(), input.cursor());
    let text = chars.clone().take(cursor).chain(pasted.chars()).chain(chars.skip(cursor)).collect();
    *input = Input::new(text).with_cursor(cursor + pasted.chars().count());
}

/// The rows that it takes.
pub fn height(input: &Input, width: u16) -> usize {
    broken(input, 0..0, width.into()).0.len()
}

/// A typed text in rows of `width`, with the row and the column of the cursor.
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
        let shown = sanitize(&c.to_string());
        match rows[row].last_mut() {
            Some((last, text)) if *last == ink => text.push_str(&shown),
            _ => rows[row].push((ink, shown)),
        }
        if c == '\n' {
            rows.push(Row::new());
            column = 0;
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
        _ => pen.first_rows(area, &rows[first.min(row)..]),
    }
    // The marks stand on the border, past the padding.
    let with_padding = Rect { width: area.width + 1, ..area };
    pen.more(with_padding, first > 0, first + usize::from(area.height) < rows.len());
    (!area.is_empty()).then(|| Position::new(area.x + column as u16, area.y + (row - first) as u16))
}
