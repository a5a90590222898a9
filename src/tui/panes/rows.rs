//! Moving through the pairs of a relation, for the panes that list them.

use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::state::{Filter, Spot, Workspace};

/// The answer to `action`, if that is a move. It keeps to the pairs that the filter lets through.
pub fn move_among_pairs(action: Action, workspace: &Workspace) -> Option<Effect> {
    let here = workspace.entry_index();
    let next = match &workspace.filter {
        Some(Filter { matches, .. }) => {
            let row = matches.partition_point(|index| *index < here);
            matches.get(action.moves(row, matches.len())?).copied().unwrap_or(here)
        }
        None => action.moves(here, workspace.report.as_ref()?.entries.len())?,
    };
    Some(if next == here { Effect::Nothing } else { Effect::Select(Spot::Entry(next)) })
}
