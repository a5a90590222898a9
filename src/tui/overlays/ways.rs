//! The ways to split, to do induction or to rewrite, as a list, each with what it would leave.

use super::frame::open;
use super::preview;
use crate::proof::edit::{Offer, Site, Way};
use crate::term::Pair;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, Target, assumptions, padded, row, take_bottom, take_top, wrapped};
use crate::tui::effect::{Input, Overlay, Reply};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use ratatui::layout::{Position, Rect};

/// Rows for the goal, and for what it assumes.
const MOST_ROWS: usize = 4;

pub struct Ways {
    title: String,
    site: Site,
    offers: Vec<Offer>,
    /// The number of an offer, and that of one of its ways.
    rows: Vec<(usize, usize)>,
    selected: usize,
}

impl Ways {
    /// The error says why there is no way.
    pub fn new(title: &str, site: Site, offers: Vec<Offer>) -> Result<Ways, String> {
        let numbered = |(index, offer): (usize, &Offer)| {
            (0..offer.ways.as_ref().map_or(0, Vec::len)).map(move |way| (index, way))
        };
        let mut rows: Vec<_> = offers.iter().enumerate().flat_map(numbered).collect();
        // The first row is what Enter takes, so it is a violation only if all are.
        rows.sort_by_key(|(offer, _)| !offers[*offer].is_sound());
        if rows.is_empty() {
            return Err(offers.into_iter().filter_map(|offer| offer.ways.err()).last().unwrap_or_default());
        }
        let title = match site.steps() {
            Pair { left: 0, right: 0 } => title.into(),
            Pair { left, right } => format!("{title}, after red[{left}, {right}]"),
        };
        Ok(Ways { title, site, offers, rows, selected: 0 })
    }

    fn way(&self, row: usize) -> Option<&Way> {
        let (offer, way) = *self.rows.get(row)?;
        self.offers[offer].ways.as_ref().ok()?.get(way)
    }
}

impl Overlay for Ways {
    fn handle(&mut self, input: &Input, desk: &Desk) -> Reply {
        let clicked = input.clicked.filter(|row| *row < self.rows.len());
        let action = if clicked == Some(self.selected) { Some(Action::Open) } else { input.action };
        let (offer, way) = self.rows[self.selected];
        match action {
            Some(Action::Back | Action::Quit) => return Reply::CLOSE,
            Some(Action::Open) => return preview::apply(desk, &self.site, &self.offers[offer], way),
            Some(Action::NextPane) => self.selected = (self.selected + 1) % self.rows.len(),
            Some(Action::PreviousPane) => {
                self.selected = (self.selected + self.rows.len() - 1) % self.rows.len();
            }
            _ => {
                let moved = action.and_then(|action| action.moves(self.selected, self.rows.len()));
                self.selected = moved.or(clicked).unwrap_or(self.selected);
            }
        }
        Reply::STAY
    }

    fn draw(&self, pen: &mut Pen, area: Rect) -> Option<Position> {
        let printer = preview::printer(pen.desk, &self.site);
        let (way, width) = (self.way(self.selected)?, area.width.saturating_sub(4));
        let given = assumptions::rows(printer, &self.site.line.goal, width);
        let goal = preview::goal(&self.site, Some(way), printer, width);
        let mut outcome = preview::outcome(&self.site, way, printer);
        let is_off = self.offers[self.rows[self.selected].0].is_off;
        outcome.extend(is_off.then(|| Paragraph::new(Ink::Dim, "Choosing it adds it to the `using` line.")));

        // At the bottom, so that the text of a lesson stays in sight. It keeps its size as the selection moves.
        let [given_rows, goal_rows] = [&given, &goal].map(|rows| rows.len().min(MOST_ROWS));
        let listed = self.rows.len().min(usize::from(area.height) / 4 + 1);
        let height = given_rows + goal_rows + listed + 2 + usize::from(area.height) / 5 + 1;
        let place = take_bottom(&mut { area }, height + 2);
        let mut inside = open(pen, place, &self.title, area.width.into(), height);
        pen.rows(padded(take_top(&mut inside, given_rows)), &given);
        pen.rows(padded(take_top(&mut inside, goal_rows)), &goal);
        pen.rule(take_top(&mut inside, 1));
        pen.list(take_top(&mut inside, listed), self.rows.len(), Some(self.selected), true, |index| {
            let row = self.way(index).map(|way| {
                let words = preview::words(&self.site, way, printer);
                match (way.is_circular, way.is_closed()) {
                    (true, _) => row![Ink::Bad => "✗ not smaller  ", Ink::Text => words],
                    (_, true) => row![Ink::Good => "✓ ", Ink::Text => words],
                    _ => row![Ink::Text => format!("  {words}")],
                }
            });
            (row.unwrap_or_default(), Some(Target::Item(index)))
        });
        pen.rule(take_top(&mut inside, 1));
        pen.rows(padded(inside), &wrapped(&outcome, width));
        None
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::MOVE, Hint::Fixed("Enter", "apply"), Hint::Fixed("Esc", "cancel")]
    }
}
