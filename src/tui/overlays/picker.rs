//! A list to pick from.

use super::frame::open;
use super::line;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, Row, Target, padded, row, take_top, wrapped};
use crate::tui::effect::{Effect, Input, Overlay, Reply, Then};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

struct Choice {
    /// The key that picks it at once.
    key: Option<char>,
    label: String,
    detail: String,
    then: Then,
}

#[derive(Default)]
pub struct Picker {
    title: String,
    text: Vec<Paragraph>,
    choices: Vec<Choice>,
    /// If typing narrows the list.
    query: Option<tui_input::Input>,
    pub selected: usize,
}

impl Picker {
    pub fn new(title: &str) -> Picker {
        Picker { title: title.into(), ..Picker::default() }
    }

    /// Typing narrows the list.
    pub fn searchable(self) -> Picker {
        Picker { query: Some(Default::default()), ..self }
    }

    pub fn saying(mut self, text: impl Into<String>) -> Picker {
        self.text.push(Paragraph::plain(text));
        self
    }

    pub fn add(
        &mut self,
        key: Option<char>,
        label: &str,
        detail: &str,
        then: impl Fn(&Desk) -> Effect + 'static,
    ) {
        self.choices.push(Choice { key, label: label.into(), detail: detail.into(), then: Rc::new(then) });
    }

    pub fn or(
        mut self,
        key: char,
        label: &str,
        detail: &str,
        then: impl Fn(&Desk) -> Effect + 'static,
    ) -> Picker {
        self.add(Some(key), label, detail, then);
        self
    }

    /// Those that have every word of the query, the ones that have it in their label first.
    fn choices(&self) -> Vec<&Choice> {
        let query = self.query.as_ref().map_or(String::new(), |query| query.value().to_lowercase());
        let has_all = |text: &str| query.split_whitespace().all(|word| text.to_lowercase().contains(word));
        let mut found: Vec<&Choice> = self
            .choices
            .iter()
            .filter(|choice| has_all(&format!("{} {}", choice.label, choice.detail)))
            .collect();
        found.sort_by_key(|choice| (!choice.label.starts_with(&query), !has_all(&choice.label)));
        found
    }
}

impl Overlay for Picker {
    fn handle(&mut self, input: &Input, desk: &Desk) -> Reply {
        let is_letter = input.event.as_key_event().is_some_and(|key| matches!(key.code, KeyCode::Char(_)));
        let action = input.action.filter(|_| !is_letter || self.query.is_none());
        let choices = self.choices();
        let has_key =
            |choice: &&Choice| choice.key.is_some_and(|key| input.plain_key() == Some(KeyCode::Char(key)));
        let entered = (action == Some(Action::Open)).then_some(self.selected);
        let chosen = choices.iter().position(has_key).or(input.clicked).or(entered);
        if let Some(choice) = chosen.and_then(|index| choices.get(index)) {
            return Reply::Close((choice.then)(desk));
        }
        if matches!(action, Some(Action::Back | Action::Quit)) {
            return Reply::CLOSE;
        }
        if let Some(row) = action.and_then(|action| action.moves(self.selected, choices.len())) {
            self.selected = row;
        } else if self.query.as_mut().is_some_and(|query| line::type_into(query, input.event)) {
            self.selected = 0;
        }
        Reply::STAY
    }

    fn draw(&self, pen: &mut Pen, area: Rect) -> Option<Position> {
        let (choices, has_query) = (self.choices(), self.query.is_some());
        let column = choices
            .iter()
            .filter(|choice| !choice.detail.is_empty())
            .map(|choice| choice.label.width())
            .max()
            .unwrap_or(0);
        let widest = choices
            .iter()
            .map(|choice| column.max(choice.label.width()) + choice.detail.width() + 8)
            .max()
            .unwrap_or(0);
        let width = if has_query { 96 } else { widest.max(if self.text.is_empty() { 30 } else { 56 }) }
            .min(area.width.saturating_sub(2).into());
        let mut text = wrapped(&self.text, width.saturating_sub(2) as u16);
        text.extend((!text.is_empty()).then(Row::new));
        let mut inside =
            open(pen, area, &self.title, width, if has_query { 18 } else { text.len() + choices.len() });
        pen.rows(padded(take_top(&mut inside, text.len())), &text);
        let cursor = self.query.as_ref().and_then(|query| {
            line::draw(pen, padded(take_top(&mut inside, 1)), query, 0..0, "type to narrow the list")
        });
        if choices.is_empty() {
            pen.row(padded(inside), &row![Ink::Dim => "nothing matches"]);
        }
        pen.list(inside, choices.len(), Some(self.selected), true, |index| {
        let choice = choices[index];
        let key = choice.key.map_or(String::new(), |key| format!("{key}  "));
        (row![Ink::Key => key, Ink::Text => format!("{:<column$}  ", choice.label), Ink::Dim => choice.detail], Some(Target::Item(index)))
    });
        cursor
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::Fixed("↑/↓", "move"), Hint::Fixed("Enter", "choose"), Hint::Fixed("Esc", "cancel")]
    }
}
