//! The panes. Each has its own state, keys and drawing, and knows no other pane.

mod advice;
mod blank;
mod claims;
mod edges;
mod glossary;
mod graph;
mod hints;
mod home;
mod ml;
mod obligations;
mod outline;
mod refutation;
mod relation;
mod rows;
mod stepper;
mod typed;

pub use advice::hint;
pub use blank::Blank;
pub use claims::Claims;
pub use graph::{Graph, States};
pub use home::Home;
pub use ml::{Board, Lines, Story, Transitions};
pub use obligations::Obligations;
pub use outline::Outline;
pub use refutation::{Chain, Explanation, Path};
pub use relation::Relation;
pub use stepper::Stepper;
pub use typed::{missing_header, missing_lemma, stuck, typed_keys};

use super::action::{Action, Hint};
use super::draw::Pen;
use super::effect::Effect;
use super::state::Desk;
use ratatui::layout::Rect;

pub trait Pane {
    /// Answers an action while it has the focus. `None` leaves the action to others.
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect>;

    /// Answers an action that the pane with the focus has left.
    fn overhear(&mut self, _action: Action, _desk: &Desk) -> Option<Effect> {
        None
    }

    /// Is called when its screen is shown with the focus on it.
    fn enter(&mut self, _desk: &Desk) {}

    /// Answers a click on a row that it drew as [`Target::Item`](super::draw::Target::Item).
    fn click(&mut self, _row: usize) -> Effect {
        Effect::Nothing
    }

    fn draw(&self, pen: &mut Pen, area: Rect);

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        hints::of_claim(desk)
    }
}
