//! The claims of the file, each with its verdict.

use super::Pane;
use super::hints;
use crate::proof::Status;
use crate::syntax::Printer;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Pen, Target, mark, row, verdict_mark};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Spot, Stepped};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

#[derive(Default)]
pub struct Claims;

impl Pane for Claims {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        if action == Action::Open {
            return Some(Effect::Focus(Focus::Relation));
        }
        let workspace = desk.shown()?;
        let next = action.moves(workspace.claim_index(), workspace.claims().len())?;
        Some(Effect::Select(Spot::Claim(next)))
    }

    fn overhear(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let (offset, end) = match action {
            Action::NextClaim => (1, "This is the last claim."),
            Action::PreviousClaim => (-1, "This is the first claim."),
            _ => return None,
        };
        let workspace = desk.shown()?;
        let next = workspace.claim_index().checked_add_signed(offset);
        let Some(next) = next.filter(|next| *next < workspace.claims().len()) else {
            // The terms come after the claims.
            let first_term = Stepped::filed(workspace.document.file(), 0).filter(|_| offset > 0);
            return Some(first_term.map_or(Effect::say(end), Effect::StepThrough));
        };
        let select = Effect::Select(Spot::Claim(next));
        Some(if desk.focus == Focus::Claims { select } else { select.and(Effect::Focus(Focus::Relation)) })
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let (inside, is_focused) =
            pen.pane(area, Focus::Claims, if workspace.is_tutorial { "Lessons" } else { "Claims" });
        let glyphs = pen.desk.settings.glyphs();
        pen.list(inside, workspace.claims().len(), Some(workspace.claim_index()), is_focused, |index| {
            let report = workspace.checking.session.ready(index);
            let (ink, sign) = match report {
                // A lesson is done once its claim is decided, either way.
                Some(report) if workspace.is_tutorial && report.is_refuted() => mark(Status::Closed),
                Some(report) => verdict_mark(report),
                None => (Ink::Dim, "…"),
            };
            let verdict = report.filter(|_| inside.width > 30).map_or("", |report| report.verdict.name());
            let claim = &workspace.claims()[index];
            let header = Printer::of(claim).with(glyphs).at_most(40).header_of(claim);
            let rest: Vec<&str> = [Some(verdict).filter(|it| !it.is_empty()), header.as_deref()]
                .into_iter()
                .flatten()
                .collect();
            (
                row![ink => sign, Ink::Text => format!(" {} ", claim.name), Ink::Dim => rest.join(" ")],
                Some(Target::Spot(Spot::Claim(index))),
            )
        });
    }

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        use Action::*;
        if desk.path().is_some() {
            return hints::of_claim(desk);
        }
        Hint::list(&[Hint::MOVE], &[Open, New, Change, Remove, Compare, Auto, Save])
    }
}
