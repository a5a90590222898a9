//! The box of an overlay.

use crate::tui::draw::{Pen, take_left, take_top};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Draws a box with an inside of this size in the middle of `area`, and returns that inside.
pub fn open(pen: &mut Pen, mut area: Rect, title: &str, width: usize, height: usize) -> Rect {
    let spare_columns = usize::from(area.width).saturating_sub(width + 2);
    let spare_rows = usize::from(area.height).saturating_sub(height + 2);
    take_left(&mut area, spare_columns / 2);
    take_top(&mut area, spare_rows / 3);
    let area = take_top(&mut take_left(&mut area, width + 2), height + 2);
    pen.clear(area, Ink::Text);
    pen.frame(area, title, true)
}
