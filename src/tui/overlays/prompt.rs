//! A text to type, which is checked as it is typed.

use super::line;
use super::recall::Recall;
use crate::syntax::Diagnostics;
use crate::tui::action::Hint;
use crate::tui::draw::{Paragraph, Pen, padded, take_bottom, take_top, wrapped};
use crate::tui::effect::{Effect, Input, Overlay, Reply};
use crate::tui::state::{Desk, History};
use crate::tui::theme::Ink;
use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use std::ops::Range;
use std::rc::Rc;

/// A longer text scrolls.
const MOST_ROWS: usize = 10;

/// What is said of a line as it is typed.
#[derive(Clone, Debug)]
pub struct Feedback {
    pub text: String,
    ink: Ink,
    /// The bytes of the line that it is about.
    pub span: Range<usize>,
}

impl Default for Feedback {
    fn default() -> Feedback {
        Feedback::fine("")
    }
}

impl Feedback {
    pub fn fine(text: impl Into<String>) -> Feedback {
        Feedback { text: text.into(), ink: Ink::Dim, span: 0..0 }
    }

    /// The first warning, or if there is none, `fine`.
    pub fn warning_or(warnings: &Diagnostics, fine: impl Into<String>) -> Feedback {
        match warnings.first() {
            Some(first) => {
                Feedback { ink: Ink::Warning, ..Feedback::fine(format!("warning: {}", first.summary())) }
            }
            None => Feedback::fine(fine),
        }
    }

    /// Without a place in the line.
    pub fn unplaced(self) -> Feedback {
        Feedback { span: 0..0, ..self }
    }

    /// The first error of a text in which the line starts at byte `skipped`, or which starts at byte `from` of the line.
    pub fn of(errors: &Diagnostics, skipped: usize, from: usize) -> Feedback {
        let Some(first) = errors.first() else { return Feedback::default() };
        let place = |offset: usize| offset.saturating_sub(skipped) + from;
        Feedback {
            text: first.summary(),
            ink: Ink::Bad,
            span: place(first.span.start)..place(first.span.end),
        }
    }
}

impl From<String> for Feedback {
    fn from(text: String) -> Feedback {
        Feedback { text, ink: Ink::Bad, span: 0..0 }
    }
}

type Check = Box<dyn Fn(&Desk, &str) -> Feedback>;
type Submission = Box<dyn Fn(&Desk, &str) -> Result<Effect, Feedback>>;
type Completion = Rc<dyn Fn(&mut Prompt)>;

pub struct Prompt {
    pub title: String,
    /// Shown until something is typed.
    example: String,
    pub input: tui_input::Input,
    pub feedback: Feedback,
    needs_check: bool,
    check: Check,
    /// An error keeps the prompt open.
    on_enter: Submission,
    /// With the word for what Tab does.
    on_tab: Option<(&'static str, Completion)>,
    /// For a prompt that acts while it is typed: what each text does, and what undoes that.
    pub on_change: fn(&str) -> Effect,
    pub on_cancel: fn() -> Effect,
    /// A prompt that has this takes several lines too.
    recall: Option<Recall>,
}

impl Prompt {
    pub fn new(
        title: &str,
        text: &str,
        on_enter: impl Fn(&Desk, &str) -> Result<Effect, Feedback> + 'static,
    ) -> Prompt {
        Prompt {
            title: title.into(),
            example: String::new(),
            input: text.into(),
            feedback: Feedback::default(),
            needs_check: true,
            check: Box::new(|_, _| Feedback::default()),
            on_enter: Box::new(on_enter),
            on_tab: None,
            on_change: |_| Effect::Nothing,
            on_cancel: || Effect::Nothing,
            recall: None,
        }
    }

    /// Makes it take several lines, recall earlier texts, and keep its own when it is cancelled.
    pub fn with_history(self, history: History) -> Prompt {
        Prompt { recall: Some(Recall::new(history)), ..self }
    }

    /// Returns whether the key has moved within the text or through the history.
    fn moves(&mut self, key: KeyCode) -> bool {
        let Some(recall) = &mut self.recall else { return false };
        if line::move_in_lines(&mut self.input, key) {
            return true;
        }
        let offset = match key {
            KeyCode::Up => -1,
            KeyCode::Down => 1,
            _ => return false,
        };
        if let Some(text) = recall.go(offset, self.input.value()) {
            self.input = text.into();
            self.needs_check = true;
        }
        true
    }

    fn close(&self, history: fn(&Recall, &str) -> History, effect: Effect) -> Reply {
        match &self.recall {
            Some(recall) => Reply::Close(Effect::Remember(history(recall, self.input.value())).and(effect)),
            None => Reply::Close(effect),
        }
    }

    pub fn like(self, example: &str) -> Prompt {
        Prompt { example: example.into(), ..self }
    }

    pub fn checked(self, check: impl Fn(&Desk, &str) -> Feedback + 'static) -> Prompt {
        Prompt { check: Box::new(check), ..self }
    }

    pub fn with_tab(self, word: &'static str, on_tab: impl Fn(&mut Prompt) + 'static) -> Prompt {
        Prompt { on_tab: Some((word, Rc::new(on_tab))), ..self }
    }
}

impl Overlay for Prompt {
    fn handle(&mut self, input: &Input, desk: &Desk) -> Reply {
        if input.plain_key().is_some_and(|key| self.moves(key)) {
            return Reply::STAY;
        }
        let type_into = if self.takes_lines() { line::type_lines_into } else { line::type_into };
        match (input.plain_key(), self.on_tab.clone()) {
            (Some(KeyCode::Esc), _) => return self.close(Recall::cancelled, (self.on_cancel)()),
            (Some(KeyCode::Enter), _) => match (self.on_enter)(desk, self.input.value()) {
                Ok(effect) => return self.close(Recall::accepted, effect),
                Err(feedback) => self.feedback = feedback,
            },
            (Some(KeyCode::Tab), Some((_, on_tab))) => {
                on_tab(self);
                self.needs_check = self.feedback.text.is_empty();
            }
            _ if type_into(&mut self.input, input.event) => {
                self.needs_check = true;
                return Reply::Stay((self.on_change)(self.input.value()));
            }
            _ => {}
        }
        Reply::STAY
    }

    fn refresh(&mut self, desk: &Desk) {
        if std::mem::take(&mut self.needs_check) {
            let text = self.input.value();
            self.feedback =
                if text.trim().is_empty() { Feedback::default() } else { (self.check)(desk, text) };
        }
    }

    /// At the bottom, so that what it is about stays in sight.
    fn draw(&self, pen: &mut Pen, mut area: Rect) -> Option<Position> {
        let (feedback, width) = (&self.feedback, area.width.saturating_sub(4));
        let said = wrapped(&[Paragraph::new(feedback.ink, &feedback.text)], width);
        let lines = line::height(&self.input, width).min(MOST_ROWS);
        let area = take_bottom(&mut area, lines + said.len().min(3) + 2);
        pen.clear(area, Ink::Text);
        let mut inside = padded(pen.frame(area, &self.title, true));
        let typed = take_top(&mut inside, lines);
        pen.rows(inside, &said);
        line::draw(pen, typed, &self.input, feedback.span.clone(), &self.example)
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::Fixed("Enter", "accept")];
        if let Some((word, _)) = &self.on_tab {
            hints.push(Hint::Fixed("Tab", word));
        }
        if self.takes_lines() {
            hints.extend([Hint::Fixed("Ctrl-j", "line"), Hint::Fixed("Up", "history")]);
        }
        hints.extend([Hint::Fixed("Ctrl-u", "clear"), Hint::Fixed("Esc", "cancel")]);
        hints
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn takes_lines(&self) -> bool {
        self.recall.is_some()
    }
}
