//! What opens over a screen: a list to pick from, a line to type, a page to read, the technique menu.

use super::{App, Then};
use crate::syntax::Diagnostics;

use crate::tui::state::{Offer, Site};
use crate::tui::theme::Ink;
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use tui_input::Input;

pub enum Overlay {
    Picker(Picker),
    Prompt(Prompt),
    Page(Page),
    Menu(Menu),
}

/// Text with a label in a column of its own to its left.
#[derive(Clone)]
pub struct Paragraph {
    pub label: String,
    pub ink: Ink,
    pub text: String,
}

impl Paragraph {
    pub fn new(ink: Ink, text: impl Into<String>) -> Paragraph {
        Paragraph { label: String::new(), ink, text: text.into() }
    }

    pub fn plain(text: impl Into<String>) -> Paragraph {
        Paragraph::new(Ink::Text, text)
    }

    pub fn labelled(self, label: String) -> Paragraph {
        Paragraph { label, ..self }
    }
}

pub struct Page {
    pub title: String,
    pub paragraphs: Vec<Paragraph>,
    /// The view holds it within the page, whose length it alone knows.
    pub scroll: Cell<usize>,
}

pub struct Choice {
    /// The key that picks it at once.
    pub key: Option<char>,
    pub label: String,
    pub detail: String,
    pub then: Then,
}

#[derive(Default)]
pub struct Picker {
    pub title: String,
    pub text: Vec<Paragraph>,
    choices: Vec<Choice>,
    /// If typing narrows the list.
    pub query: Option<Input>,
    pub selected: usize,
}

impl Picker {
    pub fn new(title: &str) -> Picker {
        Picker { title: title.into(), ..Picker::default() }
    }

    pub fn saying(mut self, text: impl Into<String>) -> Picker {
        self.text.push(Paragraph::plain(text));
        self
    }

    pub fn add(&mut self, key: Option<char>, label: &str, detail: &str, then: impl Fn(&mut App) + 'static) {
        self.choices.push(Choice { key, label: label.into(), detail: detail.into(), then: Rc::new(then) });
    }

    pub fn or(mut self, key: char, label: &str, detail: &str, then: impl Fn(&mut App) + 'static) -> Picker {
        self.add(Some(key), label, detail, then);
        self
    }

    /// Those that have every word of the query, the ones that have it in their label first.
    pub fn choices(&self) -> Vec<&Choice> {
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

/// What is said of a line as it is typed.
#[derive(Clone, Debug, Default)]
pub struct Feedback {
    pub text: String,
    pub is_error: bool,
    /// The bytes of the line that it is about.
    pub span: Range<usize>,
}

impl Feedback {
    pub fn fine(text: impl Into<String>) -> Feedback {
        Feedback { text: text.into(), ..Feedback::default() }
    }

    /// The first error of a text in which the line starts at byte `skipped`, or which starts at byte `from` of the line.
    pub fn of(errors: &Diagnostics, skipped: usize, from: usize) -> Feedback {
        let Some(first) = errors.first() else { return Feedback::default() };
        let place = |offset: usize| offset.saturating_sub(skipped) + from;
        Feedback {
            text: first.summary(),
            is_error: true,
            span: place(first.span.start)..place(first.span.end),
        }
    }
}

impl From<String> for Feedback {
    fn from(text: String) -> Feedback {
        Feedback { text, is_error: true, span: 0..0 }
    }
}

type Reaction = Rc<dyn Fn(&mut App, &str) -> Feedback>;
type Submission = Rc<dyn Fn(&mut App, &str) -> Result<(), Feedback>>;
type Completion = Rc<dyn Fn(&mut Prompt)>;

pub struct Prompt {
    pub title: String,
    /// Shown until something is typed.
    pub example: String,
    pub input: Input,
    pub feedback: Feedback,
    pub(super) on_change: Reaction,
    /// An error keeps the prompt open.
    pub(super) on_enter: Submission,
    /// With the word for what Tab does.
    pub on_tab: Option<(&'static str, Completion)>,
    pub(super) on_cancel: Option<fn(&mut App)>,
}

impl Prompt {
    pub fn new(
        title: &str,
        text: &str,
        on_enter: impl Fn(&mut App, &str) -> Result<(), Feedback> + 'static,
    ) -> Prompt {
        Prompt {
            title: title.into(),
            example: String::new(),
            input: Input::new(text.into()),
            feedback: Feedback::default(),
            on_change: Rc::new(|_, _| Feedback::default()),
            on_enter: Rc::new(on_enter),
            on_tab: None,
            on_cancel: None,
        }
    }

    pub fn like(self, example: &str) -> Prompt {
        Prompt { example: example.into(), ..self }
    }

    pub fn checked(self, check: impl Fn(&mut App, &str) -> Feedback + 'static) -> Prompt {
        Prompt { on_change: Rc::new(check), ..self }
    }
}

pub struct Menu {
    pub site: Site,

    pub offers: Vec<Offer>,
    pub selected: usize,
    pub way: usize,
}

impl App {
    pub(super) fn pick(&mut self, picker: Picker) {
        (self.overlay, self.needs_drawing) = (Some(Overlay::Picker(picker)), true);
    }

    pub(super) fn ask(&mut self, mut prompt: Prompt) {
        self.check_typed(&mut prompt);
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    pub(super) fn check_typed(&mut self, prompt: &mut Prompt) {
        let feedback = (prompt.on_change)(self, prompt.input.value());
        prompt.feedback = if prompt.input.value().trim().is_empty() { Feedback::default() } else { feedback };
    }

    pub(super) fn read(&mut self, title: &str, paragraphs: Vec<Paragraph>) {
        self.overlay = Some(Overlay::Page(Page { title: title.into(), paragraphs, scroll: Cell::new(0) }));
        self.needs_drawing = true;
    }

    /// Shows a message of several lines, such as the errors of a file.
    pub(super) fn read_errors(&mut self, title: &str, errors: &str) {
        let line =
            |line: &str| Paragraph::new(if line.starts_with(' ') { Ink::Text } else { Ink::Bad }, line);
        self.read(title, errors.lines().map(line).collect());
    }
}
