//! How the panes of a claim share the screen.

use super::pen::{self, Pen, padded, take_bottom, take_left, take_top, wrapped};
use super::{graph, lists, obligations, refutation, stepper};
use crate::tui::action::Action;
use crate::tui::app::{Pane, Paragraph, Target};
use crate::tui::state::Workspace;
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Draws the box of a pane, and returns its inside and whether it has the focus.
pub fn pane(pen: &mut Pen, area: Rect, pane: Pane, title: &str) -> (Rect, bool) {
    let is_focused = pen.app.focus == pane;
    pen.target(area, Target::Pane(pane));
    (pen.frame(area, title, is_focused), is_focused)
}

pub fn draw(pen: &mut Pen, workspace: &Workspace, mut area: Rect) {
    let Some(claim) = workspace.claim() else {
        let keys = [Action::New, Action::Declarations, Action::Editor].map(|action| pen.app.key(action));
        let words = format!(
            "There is no claim yet. {} types one, {} adds a definition, and {} opens your editor.",
            keys[0], keys[1], keys[2]
        );
        let inside = padded(pen.frame(area, &workspace.title, true));
        return pen.rows(inside, &wrapped(&[Paragraph::plain(words)], inside.width));
    };
    commentary(pen, &claim.text.commentary(), workspace.is_tutorial, &mut area);

    let width = (usize::from(area.width) * 3 / 10).min(56);
    let mut left = take_left(&mut area, width);
    let (height, claims) = (usize::from(left.height), workspace.claims().len());
    if claims > 1 {
        let room = if pen.app.focus == Pane::Claims { height * 3 / 5 } else { height * 3 / 10 };
        lists::claims(pen, workspace, take_top(&mut left, (claims + 2).min(room.max(3))));
    }
    let terms =
        stepper::height(pen.app, area.width).min(height / 2).max(height * 3 / 10).max(7.min(height / 2));
    let top = take_top(&mut area, terms);
    pen.target(top, Target::Pane(Pane::Pair));
    stepper::draw(pen, top, pen.app.focus == Pane::Pair);
    if let Some(path) = workspace.path() {
        refutation::path(pen, workspace, path, left);
        return refutation::explanation(pen, workspace, path, area);
    }
    let (entries, rest) =
        (workspace.report.as_ref().map_or(1, |report| report.entries.len()), usize::from(left.height));
    lists::relation(pen, workspace, take_top(&mut left, (entries + 2).clamp(rest / 3, rest * 3 / 5)));
    lists::graph(pen, workspace, left);
    obligations::draw(pen, workspace, area);
}

/// The comment above the claim: a lesson in full, and of any other its start.
fn commentary(pen: &mut Pen, text: &str, is_lesson: bool, area: &mut Rect) {
    let most = usize::from(if is_lesson { area.height / 3 } else { area.height / 9 });
    if text.is_empty() || most == 0 {
        return;
    }
    let text = crate::syntax::fit(text, 2000, "…");
    let mut rows = wrapped(
        &[Paragraph::new(if is_lesson { Ink::Text } else { Ink::Dim }, text)],
        area.width.saturating_sub(2),
    );
    let (is_cut, place) = (rows.len() > most, padded(take_top(area, rows.len().min(most))));
    rows.truncate(most);
    pen.rows(place, &rows);
    if is_cut {
        reads_on(pen, place);
    }
}

/// Says at the end of a text that is cut where the rest of it is.
pub fn reads_on(pen: &mut Pen, mut area: Rect) {
    let more = pen::row![Ink::Dim => "… ", Ink::Key => pen.app.key(Action::Notes), Ink::Dim => " reads on"];
    pen.row_at_right(take_bottom(&mut area, 1), &more);
}

pub fn graph_screen(pen: &mut Pen, workspace: &Workspace, mut area: Rect) {
    if let Some(path) = workspace.path() {
        return refutation::chain(pen, workspace, path, area);
    }
    let advice = wrapped(&obligations::advice(pen.app, workspace), area.width.saturating_sub(2));
    let room = usize::from(area.height / 5);
    pen.rows(padded(take_bottom(&mut area, advice.len().min(room))), &advice);
    graph::draw(pen, workspace, area);
}
