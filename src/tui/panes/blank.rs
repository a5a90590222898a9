//! What a file with no claim shows: how to go on, and the definitions and terms that it has.

use super::Pane;
use crate::syntax::{File, Item, fit};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, Target, padded, row, take_top, wrapped};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Stepped};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

const EXAMPLES: [(&str, &str); 3] = [
    ("  a definition  ", r"twice = \f x. f (f x)"),
    ("  a claim       ", r"\x. f x ~ f"),
    ("  a term        ", r"(\x. x x) I"),
];

#[derive(Default)]
pub struct Blank {
    /// Among the terms.
    selected: usize,
}

impl Blank {
    fn selected(&self, file: &File) -> usize {
        self.selected.min(file.terms().count().saturating_sub(1))
    }
}

impl Pane for Blank {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let file = desk.shown()?.document.file();
        if action == Action::Open {
            let stepped = Stepped::filed(file, self.selected(file));
            return Some(stepped.map_or(Effect::Perform(Action::New), Effect::StepThrough));
        }
        self.selected = action.moves(self.selected(file), file.terms().count())?;
        Some(Effect::Nothing)
    }

    fn click(&mut self, row: usize) -> Effect {
        self.selected = row;
        Effect::Perform(Action::Open)
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let file = workspace.document.file();
        let [new, define, edit, save] = [Action::New, Action::Declarations, Action::Editor, Action::Save]
            .map(|action| pen.desk.key(action));
        let mut words =
            vec![Paragraph::plain(format!("There is no claim yet. Press {new} and type, for example:"))];
        words.extend(EXAMPLES.map(|(what, example)| Paragraph::plain(example).labelled(what.into())));
        words.push(Paragraph::plain(format!("{define} changes definitions, and {edit} opens your editor.")));
        if workspace.disk.as_ref().is_some_and(|disk| disk.text.is_none()) {
            words.push(Paragraph::plain(format!(
                "This file is new: nothing is written until {save} saves it."
            )));
        }
        let mut inside = padded(pen.frame(area, &workspace.title, true));
        let rows = wrapped(&words, inside.width);
        pen.rows(take_top(&mut inside, rows.len() + 1), &rows);

        let is_term = |index: &usize| matches!(file.items[*index], Item::Term(_));
        let terms: Vec<usize> = (0..file.items.len()).filter(is_term).collect();
        let selected = terms.get(self.selected(file)).copied();
        pen.list(inside, file.items.len(), selected, true, |index| {
            let text = fit(&file.items[index].head().flat(), inside.width.into(), "…");
            match terms.binary_search(&index) {
                Ok(number) => (row![Ink::Text => text], Some(Target::Item(number))),
                Err(_) => (row![Ink::Dim => text], None),
            }
        });
    }

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        use Action::*;
        let has_terms =
            desk.shown().is_some_and(|workspace| workspace.document.file().terms().next().is_some());
        let first: &[Hint] = if has_terms { &[Hint::MOVE, Hint::One(Open)] } else { &[] };
        Hint::list(first, &[New, Declarations, Editor, Undo, Save, Quit])
    }
}
