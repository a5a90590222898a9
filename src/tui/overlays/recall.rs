//! Going through what a prompt has been given before.

use crate::tui::state::History;

pub struct Recall {
    history: History,
    /// The history and then the new text, each as the user has left it.
    texts: Vec<String>,
    place: usize,
}

impl Recall {
    pub fn new(history: History) -> Recall {
        let mut texts = history.accepted.clone();
        texts.push(String::new());
        Recall { place: texts.len() - 1, texts, history }
    }

    /// The text that is `offset` later than `current`, if there is one.
    pub fn go(&mut self, offset: isize, current: &str) -> Option<&str> {
        let next = self.place.checked_add_signed(offset).filter(|next| *next < self.texts.len())?;
        self.texts[self.place] = current.into();
        self.place = next;
        Some(&self.texts[next])
    }

    /// The history once the prompt has accepted `text`.
    pub fn accepted(&self, text: &str) -> History {
        let mut history = self.history.clone();
        history.add(text);
        history.draft = self.texts.last().filter(|_| !self.is_on_new_text()).cloned().unwrap_or_default();
        history
    }

    /// The history once the prompt is cancelled with `text` in it.
    pub fn cancelled(&self, text: &str) -> History {
        let mut history = self.history.clone();
        if let Some(new) = self.texts.last().filter(|new| !self.is_on_new_text() && !new.is_empty()) {
            history.add(new);
        }
        history.draft = text.into();
        history
    }

    fn is_on_new_text(&self) -> bool {
        self.place + 1 == self.texts.len()
    }
}
