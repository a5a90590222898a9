//! Fitting printed terms and sentences into a number of columns.

use super::marks::Role;
use super::printer::{Mark, Printed};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Runs of text, each in one role.
pub type Row = Vec<(String, Role)>;

/// Breaks a term before each part that does not fit on the line, and indents it by its nesting.
pub fn wrap(printed: &Printed, width: usize) -> Vec<Row> {
    lay_out(printed, width, true)
}

/// As [`wrap`], where rows are not scarce: a part of several lines starts one, unless the line has barely begun.
pub fn wrap_in_blocks(printed: &Printed, width: usize) -> Vec<Row> {
    lay_out(printed, width, false)
}

fn lay_out(printed: &Printed, width: usize, saves_rows: bool) -> Vec<Row> {
    let width = width.max(1);
    let widths = chunk_widths(printed);
    let mut page = Page { rows: vec![Row::new()], column: 0, width };
    let mut role = Role::Plain;
    let mut indents = vec![0];
    let mut offset = 0;
    for (index, &(at, mark)) in printed.marks.iter().enumerate() {
        let indent = indents.last().copied().unwrap_or(0);
        page.write(printed.text.get(offset..at).unwrap_or_default(), role, indent);
        offset = offset.max(at);
        match mark {
            Mark::Role(new) => role = new,
            Mark::Open => indents.push((page.column + 2).min(indent + 2).min(width / 3)),
            Mark::Close => {
                indents.pop();
            }
            Mark::Break => {
                // What would not fit on a line of its own either may as well start here.
                let hopeless = indent + widths[index] > width && page.column + 12 < width / 2 + indent;
                let is_barely_begun = page.column <= indent + 4;
                let stays = hopeless && (saves_rows || is_barely_begun);
                if page.column + widths[index] > width && page.column > indent && !stays {
                    page.new_row(indent);
                    offset += 1;
                }
            }
        }
    }
    page.write(&printed.text[offset..], role, 0);
    page.rows
}

/// For each break, the width up to the next break of its own group or of one around it.
fn chunk_widths(printed: &Printed) -> Vec<usize> {
    let mut widths = vec![0; printed.marks.len()];
    let mut waiting: Vec<(usize, usize, usize)> = Vec::new();
    let mut depth = 0_usize;
    let mut column = 0;
    let mut offset = 0;
    for (index, &(at, mark)) in printed.marks.iter().enumerate() {
        column += printed.text[offset..at].width();
        offset = at;
        match mark {
            Mark::Open => depth += 1,
            Mark::Close => depth -= 1,
            Mark::Role(_) => {}
            Mark::Break => {
                while let Some((earlier, _, start)) = waiting.pop_if(|(_, at_depth, _)| *at_depth >= depth) {
                    widths[earlier] = column - start;
                }
                waiting.push((index, depth, column));
            }
        }
    }
    column += printed.text[offset..].width();
    for (index, _, start) in waiting {
        widths[index] = column - start;
    }
    widths
}

struct Page {
    rows: Vec<Row>,
    column: usize,
    width: usize,
}

impl Page {
    fn new_row(&mut self, indent: usize) {
        self.rows.push(vec![(" ".repeat(indent), Role::Plain)]);
        self.column = indent;
    }

    fn write(&mut self, text: &str, role: Role, indent: usize) {
        for c in text.chars() {
            let columns = c.width().unwrap_or(0);
            if self.column + columns > self.width && self.column > indent {
                self.new_row(indent);
            }
            self.column += columns;
            let Some(row) = self.rows.last_mut() else { return };
            match row.last_mut() {
                Some((run, last)) if *last == role => run.push(c),
                _ => row.push((c.into(), role)),
            }
        }
    }
}

/// Breaks a sentence at its spaces, and inside a word only if that is wider than the line.
pub fn wrap_words(text: &str, width: usize) -> Vec<String> {
    let marks = text.match_indices(' ').map(|(at, _)| (at, Mark::Break)).collect();
    let rows = wrap(&Printed { text: text.into(), marks, ..Printed::default() }, width);
    rows.into_iter().map(|row| row.into_iter().map(|(run, _)| run).collect()).collect()
}
