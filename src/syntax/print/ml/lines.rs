//! Stores, and the lines of a proof in `ml`.

use crate::calculus::Assertion;
use crate::syntax::print::header::annotations;
use crate::syntax::print::{Mark, Marks, Printed, Printer, Role};
use crate::syntax::words_in;
use crate::term::{Cell, Name, Side, Store, Term, Type};
use rustc_hash::FxHashSet;

impl Printer<'_> {
    /// `c = 1, d = true`, the oldest cell first. All the cells share the room of one term.
    pub fn store(&self, store: &Store) -> Printed {
        self.store_marking(store, &[])
    }

    /// As [`Printer::store`], with the `changed` cells in the role of a difference.
    pub fn store_marking(&self, store: &Store, changed: &[Cell]) -> Printed {
        let mut out = Printed::default();
        let mut room = self.room;
        for (cell, content) in store.iter() {
            if !out.text.is_empty() {
                out.append(",", Role::Plain);
                out.append_space();
            }
            if room == 0 {
                out.append(self.glyphs.pick("…", "..."), Role::Plain);
                out.is_cut = true;
                break;
            }
            let role = if changed.contains(&cell) { Role::Difference } else { Role::Plain };
            let marks = Marks { path: Vec::new(), roles: vec![(0, role)] };
            // Only a printer in full may leave it to the size of a term whether that is cut.
            let printer = if room > self.room / 2 { *self } else { Printer { room, ..*self } };
            let content = printer.located(content, &marks);
            room = room.saturating_sub(1 + content.text.len() as u64 / CHARACTERS_OF_A_NODE);
            out.append(&format!("{cell} = "), role);
            out.append_printed(content);
        }
        out
    }

    /// A line under a claim, without its indentation. It reads back.
    pub fn assertion(&self, assertion: &Assertion) -> String {
        let typed: Vec<Term> = assertion.variables.iter().map(|(name, _)| Term::var(*name)).collect();
        let all: Vec<&Term> = typed.iter().chain(&assertion.terms).collect();
        // Its names are those of the claim's cells and functions, so none gives way to a definition.
        let kept: FxHashSet<Name> = all.iter().flat_map(|term| term.variables()).collect();
        let texts: Vec<String> = self.keeping(&kept).terms(&all).into_iter().map(|it| it.text).collect();
        let (names, terms) = texts.split_at(typed.len());

        let mut words = vec![assertion.word.name().to_owned()];
        words.extend(assertion.alone.map(|side| if side == Side::Left { "left" } else { "right" }.into()));
        if !names.is_empty() {
            let renamed = |(name, (_, of)): (&String, &(Name, Type))| (Name::new(name), of.clone());
            let variables: Vec<(Name, Type)> = names.iter().zip(&assertion.variables).map(renamed).collect();
            words.push(format!("({}):", annotations(&variables).join(") (")));
        }
        let mut terms = terms.to_vec();
        if let Some(first) = terms.first_mut().filter(|first| words.len() == 1 && starts_as_a_side(first)) {
            *first = format!("({first})");
        }
        words.extend((!terms.is_empty()).then(|| terms.join(", ")));
        words.join(" ")
    }
}

const CHARACTERS_OF_A_NODE: u64 = 3;

fn starts_as_a_side(text: &str) -> bool {
    words_in(text).next().is_some_and(|word| matches!(word, "left" | "right") && text.starts_with(word))
}

impl Printed {
    fn append(&mut self, text: &str, role: Role) {
        self.marks.push((self.text.len(), Mark::Role(role)));
        self.text += text;
    }

    fn append_space(&mut self) {
        self.marks.push((self.text.len(), Mark::Break));
        self.text.push(' ');
    }

    fn append_printed(&mut self, more: Printed) {
        self.marks.extend(more.marks.iter().map(|(at, mark)| (self.text.len() + at, *mark)));
        self.text += &more.text;
        self.is_cut |= more.is_cut;
        for abbreviation in more.abbreviated {
            self.abbreviated.extend((!self.abbreviated.contains(&abbreviation)).then_some(abbreviation));
        }
    }
}
