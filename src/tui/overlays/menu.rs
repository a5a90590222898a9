//! The technique menu: each technique, the ways to apply it, and what it would leave.

use super::frame::open;
use super::preview;
use crate::calculus::Mode;
use crate::kernel::By;
use crate::proof::edit::{Offer, Site};
use crate::proof::{Narrator, violation};
use crate::syntax::Printer;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{
    self, Paragraph, Pen, Target, padded, row, rule, sentence, take_bottom, take_left, take_top, wrapped,
};
use crate::tui::effect::{Input, Overlay, Reply};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};

pub struct Menu {
    site: Site,
    offers: Vec<Offer>,
    selected: usize,
    way: usize,
}

impl Menu {
    pub fn new(site: Site, offers: Vec<Offer>) -> Menu {
        let selected = offers.iter().position(Offer::is_sound).unwrap_or(0);
        Menu { site, offers, selected, way: 0 }
    }

    fn select(&mut self, row: usize) {
        self.selected = row;
        self.way = 0;
    }

    /// The next technique that starts with the letter of `key`.
    fn starting_with(&self, key: KeyCode) -> Option<usize> {
        let starts =
            |row: &usize| self.offers[*row].by.to_string().chars().next().map(KeyCode::Char) == Some(key);
        (self.selected + 1..self.offers.len()).chain(0..self.selected).find(starts)
    }
}

impl Overlay for Menu {
    fn handle(&mut self, input: &Input, desk: &Desk) -> Reply {
        let ways = self.offers[self.selected].ways.as_ref().map_or(1, Vec::len);
        let clicked = input.clicked.filter(|row| *row < self.offers.len());
        let action = if clicked == Some(self.selected) { Some(Action::Open) } else { input.action };
        match action {
            Some(Action::Back | Action::Quit | Action::Technique) => return Reply::CLOSE,
            Some(Action::Open) => {
                return preview::apply(desk, &self.site, &self.offers[self.selected], self.way);
            }
            Some(Action::Right | Action::NextPane) => self.way = (self.way + 1) % ways,
            Some(Action::Left | Action::PreviousPane) => self.way = (self.way + ways - 1) % ways,
            _ => {
                let moved = action.and_then(|action| action.moves(self.selected, self.offers.len()));
                if let Some(row) = moved.or(clicked).or_else(|| self.starting_with(input.plain_key()?)) {
                    self.select(row);
                }
            }
        }
        Reply::STAY
    }

    fn draw(&self, pen: &mut Pen, area: Rect) -> Option<Position> {
        let desk = pen.desk;
        let mode = self.site.label.mode();
        let printer = preview::printer(desk, &self.site);
        let title = format!("Technique for {} · {}", self.site.name(), draw::mode(mode).1);
        // At the bottom, so that the text of a lesson stays in sight.
        let height = (self.offers.len() + 3).max(15).max(usize::from(area.height) * 3 / 5);
        let mut inside = open(pen, take_bottom(&mut { area }, height + 2), &title, area.width.into(), height);
        let way = self.offers[self.selected].ways.as_ref().ok().and_then(|ways| ways.get(self.way));
        let goal = preview::goal(&self.site, way, printer, inside.width.saturating_sub(2));
        pen.rows(padded(take_top(&mut inside, goal.len().min(2))), &goal);
        pen.rule(take_top(&mut inside, 1));

        pen.list(take_left(&mut inside, 27), self.offers.len(), Some(self.selected), true, |index| {
        let Offer { by, ways, is_off } = &self.offers[index];
        let (ink, kind) = match (by, by.technique().map(|technique| technique.is_strong())) {
            (By::Todo, _) => (Ink::Dim, "leave open"),
            _ if ways.iter().flatten().next().is_some() && ways.iter().flatten().all(|way| way.is_circular) => (Ink::Bad, "not smaller"),
            (_, None) => (Ink::Good, "cite"),
            (_, Some(true)) => (Ink::Good, "strong"),
            (_, Some(false)) => (if mode == Mode::Passive { Ink::Bad } else { Ink::Dim }, "not strong"),
        };
        let (sign, name_ink) = if ways.is_ok() { ("●", Ink::Text) } else { (" ", Ink::Dim) };
        let row = row![name_ink => format!("{sign} {:<8} ", by.to_string()), if ways.is_ok() { ink } else { Ink::Dim } => kind, Ink::Dim => if *is_off { " off" } else { "" }];
        (row, Some(Target::Item(index)))
    });
        pen.divider(take_left(&mut inside, 1));
        pen.rows(padded(inside), &wrapped(&description(desk, self, printer), inside.width.saturating_sub(2)));
        None
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::Two(Action::Down, Action::Up, "technique"),
            Hint::Two(Action::Left, Action::Right, "way"),
            Hint::Fixed("Enter", "apply"),
            Hint::Fixed("Esc", "cancel"),
        ]
    }
}

fn description(desk: &Desk, menu: &Menu, printer: Printer) -> Vec<Paragraph> {
    let Offer { by, ways, is_off } = &menu.offers[menu.selected];
    let mut paragraphs = Vec::new();
    match (ways, by) {
        (Err(why), _) => paragraphs.push(Paragraph::new(Ink::Warning, format!("Does not apply: {why}."))),
        (_, By::Todo) => {
            paragraphs.push(Paragraph::plain("Leaves this open, and drops what justifies it now."))
        }
        (Ok(ways), By::Name(name)) => {
            paragraphs
                .push(Paragraph::plain(format!("This is `{name}` with other names, or an instance of it.")));
            for way in ways.iter().filter(|way| way.is_circular || !way.premises.is_empty()) {
                paragraphs.extend(preview::outcome(&menu.site, way, printer));
            }
        }
        (Ok(ways), _) => {
            let way = &ways[menu.way];
            paragraphs.push(Paragraph::new(Ink::Name, preview::words(&menu.site, way, printer)));
            if ways.len() > 1 {
                let keys = format!("{}/{} ", desk.key(Action::Left), desk.key(Action::Right));
                paragraphs.push(
                    Paragraph::new(Ink::Dim, format!("way {} of {}", menu.way + 1, ways.len()))
                        .labelled(keys),
                );
            }
            paragraphs.extend(preview::outcome(&menu.site, way, printer));
        }
    }
    if let Some(technique) = by.technique() {
        if ways.is_ok() && !technique.is_strong() && menu.site.label.mode() == Mode::Passive {
            let mut words = violation(technique, Some(menu.site.label));
            if let Some(report) = desk.shown().and_then(|workspace| workspace.report.as_ref()) {
                words = format!("{words}; {}", Narrator::new(report, printer).remedy(menu.site.owner));
            }
            paragraphs.push(Paragraph::new(Ink::Bad, sentence(&words)));
        }
        paragraphs.extend(
            (*is_off && ways.is_ok())
                .then(|| Paragraph::new(Ink::Dim, "Choosing it adds it to the `using` line.")),
        );
        paragraphs.push(Paragraph::plain(""));
        paragraphs.extend(rule(menu.site.claim.calculus, technique, desk.settings.ascii));
    }
    paragraphs
}
