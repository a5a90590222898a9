//! An earlier term in a line or two, around its redex.

use crate::syntax::{Marks, Printed, Printer, Role, fit, wrap};
use crate::term::{Frame, Program};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const MOST_FRAMES: usize = 24;
const MOST_LINES: usize = 2;
/// Putting a binder back around a larger program would walk through too much.
const MOST_REBOUND: u64 = 2000;

/// The lines, and the print that they were cut from. `reach` frames are marked with the redex.
pub fn lines(
    printer: Printer,
    program: &Program,
    reach: usize,
    is_side: bool,
    width: usize,
) -> (Vec<String>, Printed) {
    let is_cheap = |frame: &&Frame| program.size() <= MOST_REBOUND || !matches!(frame, Frame::Under(_));
    let frames = program.context.frames().take(MOST_FRAMES).take_while(is_cheap).count();
    // A cut between the branches of a match would show its encoding.
    let is_argument = |frame: &&Frame| matches!(frame, Frame::AppliedTo(_));
    let frames =
        frames + program.context.frames().skip(frames).take(MOST_FRAMES).take_while(is_argument).count();
    let hidden = program.context.depth() - frames;
    let near = Program::new(program.context.inner(hidden), program.focus.clone());
    let marks = Marks { path: near.path(), roles: vec![(frames.saturating_sub(reach), Role::Redex)] };
    let printer = printer.at_most((MOST_LINES * width).max(4 * MOST_FRAMES) as u64);
    let printed = printer.marked(&near.term(), &marks, is_side && hidden == 0);
    let rows = wrap(&printed, width);
    if hidden == 0 && rows.len() <= MOST_LINES {
        let text = |row: &Vec<(String, Role)>| row.iter().map(|(run, _)| run.as_str()).collect();
        return (rows.iter().map(text).collect(), printed);
    }
    let runs = wrap(&printed, usize::MAX / 2).concat();
    let before: usize = runs.iter().take_while(|run| run.1 != Role::Redex).map(|run| run.0.len()).sum();
    let outside = if hidden > 0 { "…" } else { "" };
    let text = format!("{outside}{}{outside}", printed.text);
    (vec![around(&text, outside.len() + before, width)], printed)
}

/// As much of `text` as fits, with the byte at `offset` in its first third unless the end is reached.
fn around(text: &str, offset: usize, width: usize) -> String {
    let (before, after) = text.split_at(offset);
    let mut room = width.saturating_sub(after.width()).max(width / 3);
    if before.width() <= room {
        return fit(text, width, "…");
    }
    let mut start = offset;
    for (index, letter) in before.char_indices().rev() {
        room = room.saturating_sub(letter.width().unwrap_or(0));
        if room == 0 {
            break;
        }
        start = index;
    }
    fit(&format!("…{}", &text[start..]), width, "…")
}
