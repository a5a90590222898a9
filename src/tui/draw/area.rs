//! Cutting rectangles off the screen.

use ratatui::layout::Rect;

fn at_most(wanted: usize, room: u16) -> u16 {
    u16::try_from(wanted).unwrap_or(u16::MAX).min(room)
}

pub fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let top = Rect { height: at_most(rows, area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = at_most(rows, area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, columns: usize) -> Rect {
    let left = Rect { width: at_most(columns, area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}

pub fn take_right(area: &mut Rect, columns: usize) -> Rect {
    let width = at_most(columns, area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

/// With a column of space on each side.
pub fn padded(mut area: Rect) -> Rect {
    take_left(&mut area, 1);
    take_right(&mut area, 1);
    area
}
