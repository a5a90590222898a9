//! Drawing. Nothing here changes the state, but for holding a scroll offset within what there is to see.

mod arrange;
mod bars;
mod graph;
mod home;
mod lists;
mod obligations;
mod overlay;
mod pen;
mod proof;
mod refutation;
mod stepper;

use super::app::{App, Screen, Target};
use super::theme::Ink;
use pen::Pen;
use ratatui::Frame;
use ratatui::layout::Rect;

/// Draws the screen, and returns what the mouse can point at.
pub fn draw(app: &App, frame: &mut Frame) -> Vec<(Rect, Target)> {
    let mut body = frame.area();
    let mut pen = Pen::new(app, frame.buffer_mut());
    pen.clear(body, Ink::Text);
    let (header, hints) = (pen::take_top(&mut body, 1), pen::take_bottom(&mut body, 1));
    let status = pen::take_bottom(&mut body, 1);
    bars::header(&mut pen, header);
    match (app.screen, app.shown()) {
        (Screen::Home, _) => home::draw(&mut pen, body),
        (Screen::Proof, Some(workspace)) => proof::draw(&mut pen, workspace, body),
        (Screen::Graph, Some(workspace)) => proof::graph_screen(&mut pen, workspace, body),
        _ => stepper::draw(&mut pen, body, true),
    }
    let cursor = app.overlay.as_ref().and_then(|open| overlay::draw(&mut pen, open, body));
    bars::status(&mut pen, status.union(body));
    bars::hints(&mut pen, hints);
    let targets = pen.finish();
    cursor.into_iter().for_each(|position| frame.set_cursor_position(position));
    targets
}
