//! The goal and the pairs, and the filter on them.

use super::Pane;
use super::rows::move_among_pairs;
use crate::proof::Status;
use crate::tui::action::Action;
use crate::tui::draw::{Pen, Target, entry_mark, pair_within, row};
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Prompt};
use crate::tui::state::{Desk, Filter, Focus, Screen, Spot};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

#[derive(Default)]
pub struct Relation;

impl Pane for Relation {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        match action {
            Action::Open => Some(Effect::Focus(Focus::Obligations)),
            Action::Back if workspace.filter.is_some() => Some(clear_filter()),
            _ => move_among_pairs(action, workspace),
        }
    }

    fn overhear(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let report = desk.shown()?.report.clone().filter(|_| action == Action::Filter)?;
        Some(Effect::workspace(move |workspace, _| {
            let mut filter = workspace.filter.take().unwrap_or_default();
            workspace.prefers_relation = true;
            // Printing every pair once is the slow part.
            let prepare = move |_: &_| {
                filter.apply(&filter.query.clone(), &report);
                filter
            };
            Effect::work("indexing", prepare, |_, filter| start_filtering(filter))
        }))
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let title = workspace.filter.as_ref().map_or("Relation".into(), |filter| {
            format!("Relation /{} ({})", filter.query, filter.matches.len())
        });
        let (inside, is_focused) = pen.pane(area, Focus::Relation, &title);
        let (Some(report), Some(printer)) = (&workspace.report, pen.desk.printer()) else { return };
        let matches = workspace.filter.as_ref().map(|filter| &filter.matches);
        let selected = matches.map_or(Some(workspace.entry_index()), |matches| {
            matches.binary_search(&workspace.entry_index()).ok()
        });
        let column = report
            .entries
            .iter()
            .take(50)
            .map(|entry| entry.owner.to_string().chars().count())
            .max()
            .unwrap_or(0)
            .min(8);
        pen.list(inside, matches.map_or(report.entries.len(), Vec::len), selected, is_focused, |row| {
            let index = matches.map_or(row, |matches| matches[row]);
            let entry = &report.entries[index];
            let (ink, sign) = entry_mark(report, index);
            let name = format!(" {:<column$} ", entry.owner);
            let room = usize::from(inside.width).saturating_sub(name.width() + 2);
            let pair = pair_within(printer, entry.checked.goal(), room);
            (row![ink => sign, Ink::Name => name, Ink::Text => pair], Some(Target::Spot(Spot::Entry(index))))
        });
    }
}

fn set_filter(filter: Option<Filter>) -> Effect {
    Effect::workspace(|workspace, _| {
        workspace.filter = filter;
        Effect::Nothing
    })
}

fn clear_filter() -> Effect {
    set_filter(None)
}

fn matches(desk: &Desk) -> usize {
    let filter = desk.shown().and_then(|workspace| workspace.filter.as_ref());
    filter.map_or(0, |filter| filter.matches.len())
}

fn start_filtering(filter: Filter) -> Effect {
    let accept = |desk: &Desk, query: &str| match query.trim() {
        "" => Ok(clear_filter()),
        _ if matches(desk) == 0 => Err("no pair matches".to_owned().into()),
        _ => Ok(Effect::Nothing),
    };
    let statuses = [Status::Open, Status::Violation, Status::Mismatch].map(Status::name).join(", ");
    let mut prompt = Prompt::new("Filter", &filter.query, accept)
        .like(&format!("a name, a piece of a term, or {statuses}"))
        .checked(|desk, _| Feedback::fine(format!("{} found", matches(desk))));
    prompt.on_change = |query| {
        let query = query.to_owned();
        Effect::workspace(move |workspace, _| {
            workspace.narrow(&query);
            Effect::Nothing
        })
    };
    prompt.on_cancel = clear_filter;
    set_filter(Some(filter))
        .and(Effect::Show(Screen::Proof))
        .and(Effect::Focus(Focus::Relation))
        .and(Effect::open(prompt))
}
