//! The transitions of the chart as a tree, and below it the selected one.

use super::moment;
use super::text::Scroll;
use crate::calculus::Mode;
use crate::proof::{Chart, Transition};
use crate::syntax::Printer;
use crate::tui::action::Action;
use crate::tui::draw::{Pen, Row, Target, mark, row, take_bottom, take_top};
use crate::tui::effect::Effect;
use crate::tui::panes::Pane;
use crate::tui::state::{Desk, Focus, Screen, Spot, in_reading_order, leaving};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use std::cell::Cell;

/// Levels of the tree that are drawn; deeper ones line up with the last.
const DEEPEST: usize = 8;

#[derive(Default)]
pub struct Transitions {
    /// Of what is said of the transition with this number.
    scroll: Scroll,
    scrolled: Cell<usize>,
}

impl Pane for Transitions {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        match action {
            Action::Open => return Some(Effect::Show(Screen::Graph)),
            Action::ScrollDown | Action::ScrollUp => {
                self.scroll.by(if action == Action::ScrollDown { 1 } else { -1 });
                return Some(Effect::Nothing);
            }
            _ => {}
        }
        let order = in_reading_order(workspace.chart()?);
        let here = order.iter().position(|number| *number == workspace.selection.transition)?;
        Some(Effect::Select(Spot::Transition(order[action.moves(here, order.len())?])))
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let desk = pen.desk;
        let chart = desk.shown().and_then(|workspace| workspace.chart());
        let title = if chart.is_some_and(Chart::is_cut) { "Transitions, not all" } else { "Transitions" };
        let (mut inside, is_focused) = pen.pane(area, Focus::Obligations, title);
        let (Some(workspace), Some(chart), Some(printer)) = (desk.shown(), chart, desk.printer()) else {
            return;
        };
        let order = in_reading_order(chart);
        let said = moment::rows(desk, workspace, inside.width.saturating_sub(2));
        let height = usize::from(inside.height);
        let room = height.saturating_sub(order.len().min(height / 3 + 1) + 1);
        if self.scrolled.replace(workspace.selection.transition) != workspace.selection.transition {
            self.scroll.reset();
        }
        if room > 0 {
            let mut below = take_bottom(&mut inside, said.len().min(room) + 1);
            pen.rule(take_top(&mut below, 1));
            self.scroll.draw(pen, below, &said);
        }
        let selected = order.iter().position(|number| *number == workspace.selection.transition);
        pen.list(inside, order.len(), selected, is_focused, |index| {
            let number = order[index];
            (
                tree_row(printer, chart, &chart.transitions[number]),
                Some(Target::Spot(Spot::Transition(number))),
            )
        });
    }
}

fn tree_row(printer: Printer, chart: &Chart, transition: &Transition) -> Row {
    let printer = printer.at_most(40);
    let (ink, sign) = mark(transition.status());
    let mut row = row![ink => sign, Ink::Border => format!(" {}", branches(chart, transition))];
    let is_first_of_link = chart.arriving(transition.from).is_none() && chart.starts().count() > 1;
    row.extend(is_first_of_link.then(|| (Ink::Name, format!("{}: ", chart.states[transition.from].link))));
    row.extend(transition.case_in_words(printer).map(|case| (Ink::Name, format!("if {case}: "))));
    let ink = if transition.mode() == Mode::Passive { Ink::Passive } else { Ink::Text };
    row.push((ink, transition.words(printer)));
    row.extend(chart.states[transition.to].is_cut.then(|| (Ink::Dim, " …".into())));
    row
}

/// The lines of the tree to the left of a transition. It branches at each call by the context, and at each choice.
fn branches(chart: &Chart, transition: &Transition) -> String {
    let path = std::iter::successors(Some(transition), |it| chart.arriving(it.from));
    let piece = |step: &Transition| {
        let siblings = leaving(chart, step.from);
        let is_last = siblings.last().is_some_and(|last| chart.transitions[*last].to == step.to);
        let piece = match (step.to == transition.to, is_last) {
            (true, false) => "├─",
            (true, true) => "╰─",
            (false, false) => "│ ",
            (false, true) => "  ",
        };
        (siblings.len() > 1 || step.mode() == Mode::Passive).then_some(piece)
    };
    let pieces: Vec<&str> = path.filter_map(piece).take(DEEPEST).collect();
    pieces.into_iter().rev().collect()
}
