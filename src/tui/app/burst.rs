//! Telling a paste from keys, where the terminal puts no brackets around it.

use super::App;
use super::input::without_alt_gr;
use crate::tui::action::Action;
use crate::tui::keyboard::LONG_BURST;
use crossterm::event::{Event, KeyCode, KeyModifiers};

/// Text that comes at once and starts like this is no series of commands, however short it is.
const OPENINGS: [&str; 9] = ["claim ", "def ", "pair ", "calculus ", "-- ", "\\", "λ", "(", "<"];
/// A key that was held down over a slow line may have a few others behind it.
const FEW: usize = 8;

impl App {
    /// Takes events that came with no pause between them.
    pub fn receive_burst(&mut self, burst: Vec<Event>) {
        let burst: Vec<Event> = burst.into_iter().filter(|event| !event.is_key_release()).collect();
        for run in burst.chunk_by(|a, b| character(a).is_some() && character(b).is_some()) {
            let text: String = run.iter().filter_map(character).collect();
            if self.is_pasted(run, &text) {
                self.receive_paste(text);
            } else {
                run.iter().for_each(|event| self.receive(event.clone()));
            }
        }
    }

    /// Keys that wait may open a prompt.
    fn may_be_typing(&self) -> bool {
        self.is_typing() || !self.waiting.is_empty()
    }

    fn is_pasted(&self, run: &[Event], text: &str) -> bool {
        let acting = run.iter().filter(|event| !self.action_of(event).is_some_and(Action::only_looks));
        if run.len() >= LONG_BURST {
            return self.is_typing() || acting.count() > FEW;
        }
        let is_notation = OPENINGS.iter().any(|opening| text.trim_start().starts_with(opening));
        !self.may_be_typing() && run.len() > FEW && (is_notation || self.is_prose(run, text))
    }

    /// Several words, and not a command with the text for its prompt behind it.
    fn is_prose(&self, run: &[Event], text: &str) -> bool {
        use Action::*;
        let is_space_a_key = self.action_of(&Event::Key(KeyCode::Char(' ').into())).is_some();
        let first_word = run.iter().take_while(|event| character(event) != Some(' '));
        let mut actions = first_word.filter_map(|event| self.action_of(event));
        let opens_prompt = matches!(
            actions.find(|action| *action == Filter || action.row().group != "Moving"),
            Some(
                Filter | Instance | Derivation | TypePair | Change | Declarations | SaveAs | Export | Palette
            )
        );
        text.split_whitespace().count() > FEW && !is_space_a_key && !opens_prompt
    }

    /// One line for a prompt keeps its Enter, as if it had been typed.
    fn receive_paste(&mut self, text: String) {
        match text.strip_suffix('\r').filter(|line| self.may_be_typing() && !line.contains(['\r', '\n'])) {
            Some(line) => {
                self.receive(Event::Paste(line.into()));
                self.receive(Event::Key(KeyCode::Enter.into()));
            }
            None => self.receive(Event::Paste(text)),
        }
    }
}

/// The character of a text that would arrive as this event.
fn character(event: &Event) -> Option<char> {
    let key = without_alt_gr(event.as_key_event()?);
    match (key.code, key.modifiers - KeyModifiers::SHIFT) {
        (KeyCode::Char(c), KeyModifiers::NONE) => Some(c),
        (KeyCode::Enter, KeyModifiers::NONE) => Some('\r'),
        (KeyCode::Tab, KeyModifiers::NONE) => Some('\t'),
        (KeyCode::Char('j'), KeyModifiers::CONTROL) => Some('\n'),
        _ => None,
    }
}
