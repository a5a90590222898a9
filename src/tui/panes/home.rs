//! The start screen.

use super::Pane;
use crate::samples;
use crate::storage::shown;
use crate::syntax::fit;
use crate::tui::action::{Action, Hint};
use crate::tui::commands::{Opening, file_name, go_to};
use crate::tui::draw::{Pen, Row, Target, row};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Unsaved};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

const MOST_RECENT: usize = 8;
const MOST_TERMS: usize = 8;

#[derive(Default)]
pub struct Home {
    items: Vec<Item>,
    selected: usize,
}

struct Item {
    group: &'static str,
    label: String,
    detail: String,
    opening: Opening,
}

impl Home {
    fn add(&mut self, group: &'static str, label: &str, detail: &str, opening: Opening) {
        self.items.push(Item { group, label: label.into(), detail: detail.into(), opening });
    }
}

impl Pane for Home {
    fn enter(&mut self, desk: &Desk) {
        self.items.clear();
        self.add(
            "Start",
            "tutorial",
            "Ten minutes, from a first reduction to control operators",
            Opening::Tutorial,
        );
        self.add("Start", "new", "Type a claim to prove, or a term to step through", Opening::New);
        self.add("Start", "open", "Open a .nfb or .bils file", Opening::OtherFile);
        self.selected = self.items.len();
        if let Some(workspace) = &desk.workspace {
            let detail = if workspace.document.is_modified() { "open, with unsaved edits" } else { "open" };
            self.add("Continue", &workspace.title, detail, Opening::Workspace);
            for term in workspace.document.file().terms().take(MOST_TERMS) {
                let detail = format!("a term of {}", workspace.title);
                self.add("Continue", term.name.as_str(), &detail, Opening::Term(term.name));
            }
        }
        for work in Unsaved::left_behind(&desk.settings.folders) {
            self.add(
                "Continue",
                &work.title.clone(),
                "unsaved work to recover",
                Opening::Unsaved(Rc::new(work)),
            );
        }
        for path in desk.settings.folders.recent().into_iter().take(MOST_RECENT) {
            let folder = shown(path.parent().unwrap_or(&path));
            self.add("Recent files", &file_name(&path), &folder, Opening::File(path));
        }
        for sample in samples::ALL {
            self.add("Samples", sample.name, sample.about(), Opening::Sample(sample));
        }
    }

    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        if let Some(row) = action.moves(self.selected, self.items.len()) {
            self.selected = row;
            return Some(Effect::Nothing);
        }
        Some(match action {
            Action::Open => go_to(desk, self.items.get(self.selected)?.opening.clone()),
            Action::Technique => Effect::Perform(Action::Tutorial),
            Action::Left | Action::Right | Action::NextPane | Action::PreviousPane | Action::Back => {
                Effect::Nothing
            }
            _ => Effect::say(format!(
                "Open something first: choose a row and press {}.",
                desk.key(Action::Open)
            )),
        })
    }

    fn click(&mut self, row: usize) -> Effect {
        if std::mem::replace(&mut self.selected, row) == row {
            Effect::Perform(Action::Open)
        } else {
            Effect::Nothing
        }
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let inside = pen.frame(area, "Open", true);
        let column = self.items.iter().map(|item| item.label.width()).max().unwrap_or(0).min(28);
        let (mut rows, mut selected) = (Vec::<(Row, Option<Target>)>::new(), None);
        for (index, item) in self.items.iter().enumerate() {
            if index == 0 || self.items[index - 1].group != item.group {
                rows.push((row![Ink::Focus => item.group], None));
            }
            selected = selected.or((index == self.selected).then_some(rows.len()));
            let label = fit(&item.label, column, "…");
            let gap = " ".repeat(column + 2 - label.width().min(column));
            rows.push((
                row![Ink::Name => format!(" {label}{gap}"), Ink::Text => item.detail],
                Some(Target::Item(index)),
            ));
        }
        pen.list(inside, rows.len(), selected, true, |index| rows[index].clone());
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        Hint::list(&[Hint::MOVE], &[Action::Open, Action::New, Action::Theme, Action::Quit])
    }
}
