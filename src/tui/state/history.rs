//! What has been typed at the prompt for new work.

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The latest is last.
    pub accepted: Vec<String>,
    /// What the prompt held when it was cancelled.
    pub draft: String,
}

impl History {
    pub fn add(&mut self, text: &str) {
        self.accepted.retain(|earlier| earlier != text);
        self.accepted.push(text.into());
    }

    /// For a prompt that starts with another text: the draft is then the latest to be recalled.
    pub fn with_draft_shelved(&self) -> History {
        let mut history = History { accepted: self.accepted.clone(), draft: String::new() };
        if !self.draft.is_empty() {
            history.add(&self.draft);
        }
        history
    }
}
