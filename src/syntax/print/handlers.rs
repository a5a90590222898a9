//! Writing operations and handlers.

use super::nodes::{Form, Node};
use super::printer::Mark;
use super::writer::{Level, Slot, Writer};
use crate::notation::Construct;
use crate::term::Name;

/// Whether a handler's `with` could be read as that of some other `handle` or `match`.
pub fn may_be_mispaired(nodes: &[Node], names: &[Option<Name>]) -> bool {
    let has = |test: fn(Form) -> bool| nodes.iter().any(|node| test(node.form));
    let is_like_pattern =
        |form| matches!(form, Form::Clause(Some(label)) if crate::syntax::words::may_be_constructor(label));
    let has_word = || names.iter().flatten().any(|name| matches!(name.as_str(), "handle" | "match"));
    has(|form| form == Form::Handle)
        && (has_word() || has(is_like_pattern) && has(|form| form == Form::Construct(Construct::Match)))
}

impl Writer<'_> {
    pub fn raise(&mut self, index: usize, label: Name) {
        let quote = if self.quotes_labels { "\"" } else { "" };
        self.write(index, &format!("do {quote}{label}{quote}"));
    }

    pub fn handle(&mut self, index: usize) {
        let [open, close] = if self.brackets_handlers { ["(", ")"] } else { ["", ""] };
        self.mark(Mark::Open);
        self.write(index, &format!("{open}handle {open}"));
        self.node(index + 1, Slot::ALONE);
        self.write(index, close);
        self.space(index);
        self.mark(Mark::Open);
        self.write(index, "with { ");
        for (number, clause) in self.children(index).skip(1).enumerate() {
            if number > 0 {
                self.space(index);
                self.write(index, "| ");
            }
            self.node(clause, Slot::closed(Level::Atom));
        }
        self.write(index, &format!(" }}{close}"));
        self.mark(Mark::Close);
        self.mark(Mark::Close);
    }

    /// The `return` clause has no label.
    pub fn clause(&mut self, index: usize, label: Option<Name>) {
        let body = index + if label.is_some() { 3 } else { 2 };
        self.mark(Mark::Open);
        self.write(index, label.map_or("return", Name::as_str));
        let (parameters, inside) = self.parameters(index + 1, body);
        for (binder, text) in (index + 1..).zip(&parameters) {
            // A variable that the next one hides is not used.
            let is_hidden = inside == body && binder + 1 < body && self.name(binder) == self.name(binder + 1);
            self.write(binder, " ");
            self.write(binder, if is_hidden { "_" } else { text });
        }
        self.write(index, " ->");
        self.space(index);
        self.node(inside, Slot::ALONE);
        self.mark(Mark::Close);
    }
}
