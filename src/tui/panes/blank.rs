//! What a file with no claim shows.

use super::Pane;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, padded, wrapped};
use crate::tui::effect::Effect;
use crate::tui::state::Desk;
use ratatui::layout::Rect;

#[derive(Default)]
pub struct Blank;

impl Pane for Blank {
    fn act(&mut self, _: Action, _: &Desk) -> Option<Effect> {
        None
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let [new, define, edit] =
            [Action::New, Action::Declarations, Action::Editor].map(|action| pen.desk.key(action));
        let words = format!(
            "There is no claim yet. {new} types one, {define} adds a definition, and {edit} opens your editor."
        );
        let inside = padded(pen.frame(area, &workspace.title, true));
        pen.rows(inside, &wrapped(&[Paragraph::plain(words)], inside.width));
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        use Action::*;
        Hint::list(&[], &[New, Declarations, Editor, Undo, Save, Quit])
    }
}
