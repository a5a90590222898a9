//! An attack: its story, and the context that the kernel has run.

use super::text::{self, Scroll};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, Pen, Row, wrapped};
use crate::tui::effect::Effect;
use crate::tui::panes::Pane;
use crate::tui::state::{Desk, Focus};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use std::cell::Cell;

#[derive(Default)]
pub struct Story {
    /// Of the refutation of this claim.
    scroll: Scroll,
    scrolled: Cell<Option<Name>>,
}

impl Pane for Story {
    fn act(&mut self, action: Action, _: &Desk) -> Option<Effect> {
        match action {
            Action::Open => return Some(Effect::Perform(Action::Replay)),
            Action::ScrollDown => self.scroll.by(1),
            Action::ScrollUp => self.scroll.by(-1),
            _ => self.scroll.by(action.distance()?),
        }
        Some(Effect::Nothing)
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let link = workspace.report.as_ref().and_then(|report| report.false_link());
        let title = link.map_or("Refutation".into(), |(link, _)| format!("Why {link} is false"));
        let inside = pen.pane(area, Focus::Obligations, &title).0;
        let (Some(attack), Some(printer)) = (workspace.attack(), pen.desk.printer()) else { return };
        if self.scrolled.replace(workspace.selection.claim) != workspace.selection.claim {
            self.scroll.reset();
        }
        let width = inside.width.saturating_sub(2);
        let mut rows = text::told(printer, attack.game(), width);
        rows.push(Row::new());
        rows.extend(wrapped(&[Paragraph::new(Ink::Name, text::outcome(attack))], width));
        rows.extend(text::context(printer, attack, width));
        self.scroll.draw(pen, inside, &rows);
    }
}
