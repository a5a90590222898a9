//! The last pass of printing: nodes to text, with the brackets that it needs.

use super::marks::Role;
use super::ml::Notation;
use super::nodes::{Form, Node};
use super::printer::{Glyphs, Mark, Printed};
use crate::notation::{Construct, Operator};
use crate::stack::deep;
use crate::term::Name;

/// How tightly a term holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Its body runs as far right as it can.
    Binder,
    Sequence,
    If,
    /// By its precedence.
    Operator(u8),
    Application,
    Atom,
}

#[derive(Clone, Copy)]
pub struct Slot {
    /// What is looser needs brackets.
    level: Level,
    /// Whether nothing follows that a binder's body could run on into.
    is_last: bool,
}

impl Slot {
    pub const ALONE: Slot = Slot { level: Level::Binder, is_last: true };

    pub fn closed(level: Level) -> Slot {
        Slot { level, is_last: false }
    }

    pub fn at(self, level: Level) -> Slot {
        Slot { level, ..self }
    }

    fn admits(self, level: Level) -> bool {
        if level == Level::Binder { self.is_last } else { level >= self.level }
    }
}

pub struct Writer<'a> {
    pub nodes: &'a [Node],
    pub names: &'a [Option<Name>],
    /// The integers and types of `ml`.
    pub texts: &'a [String],
    /// In `ml`, how often each binder is used.
    pub uses: &'a [u32],
    pub is_ml: bool,
    pub glyphs: Glyphs,
    pub has_prelude: bool,
    /// Whether `do` names a definition.
    pub quotes_labels: bool,
    pub brackets_handlers: bool,
    /// Whether a `>` could be read as the end of a reset, unless it is in brackets or beside a connective.
    pub brackets_greater: bool,
    pub structured: bool,
    pub role: Option<Role>,
    pub out: Printed,
}

impl<'a> Writer<'a> {
    pub fn form(&self, index: usize) -> Form {
        self.nodes[index].form
    }

    pub fn mark(&mut self, mark: Mark) {
        if self.structured {
            self.out.marks.push((self.out.text.len(), mark));
        }
    }

    /// Writes `text` in the role of the node at `index`.
    pub fn write(&mut self, index: usize, text: &str) {
        let role = self.nodes[index].role;
        if self.role.replace(role) != Some(role) {
            self.mark(Mark::Role(role));
        }
        self.out.text += text;
    }

    pub fn space(&mut self, index: usize) {
        self.write(index, "");
        self.mark(Mark::Break);
        self.out.text.push(' ');
    }

    pub fn name(&self, index: usize) -> &'static str {
        self.names[index].map_or("", Name::as_str)
    }

    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> + use<'a> {
        let nodes = self.nodes;
        let end = self.nodes[index].end;
        std::iter::successors(Some(index + 1).filter(|first| *first < end), move |child| {
            Some(nodes[*child].end).filter(|next| *next < end)
        })
    }

    pub fn bracketed(
        &mut self,
        index: usize,
        open: &[&str],
        children: impl Iterator<Item = usize>,
        close: &str,
    ) {
        self.mark(Mark::Open);
        for text in open {
            self.write(index, text);
        }
        for (number, child) in children.enumerate() {
            if number > 0 {
                self.write(index, ",");
                self.space(index);
            }
            self.node(child, Slot::ALONE);
        }
        self.write(index, close);
        self.mark(Mark::Close);
    }

    pub fn node(&mut self, index: usize, slot: Slot) {
        let level = match self.form(index) {
            Form::Lam(_) => Level::Binder,
            Form::Handle if self.brackets_handlers => Level::Atom,
            Form::App | Form::Do(_) | Form::Handle => Level::Application,
            Form::Construct(Construct::Operation(Operator::Greater))
                if self.brackets_greater && slot.level <= Level::If =>
            {
                return deep(|| self.in_brackets(index));
            }
            Form::Construct(construct) => self.level_of(index, construct),
            Form::Ml(notation) => self.level_in_ml(index, notation),
            _ => Level::Atom,
        };
        deep(|| match slot.admits(level) {
            true => self.bare(index, slot),
            false => self.bracketed(index, &["("], [index].into_iter(), ")"),
        })
    }

    fn in_brackets(&mut self, index: usize) {
        self.write(index, "(");
        self.bare(index, Slot::ALONE);
        self.write(index, ")");
    }

    fn bare(&mut self, index: usize, slot: Slot) {
        let name = self.name(index);
        let children = self.children(index);
        let is_leaf = self.nodes[index].end == index + 1;
        match self.nodes[index].form {
            Form::Construct(construct) => self.construct(index, construct, slot),
            Form::Ml(notation) => self.in_ml(index, notation, slot),
            Form::Do(label) => self.raise(index, label),
            Form::Handle => self.handle(index),
            Form::Clause(label) => self.clause(index, label),
            Form::Arm(_) => {}
            Form::Pending => {
                self.write(index, "(");
                self.node(index + 1, Slot::closed(Level::Atom));
                self.write(index, ")");
            }
            Form::Lam(_) if self.is_ml => self.abstraction_in_ml(index),
            Form::Lam(_) => self.abstraction(index),
            Form::App => self.application(index),
            Form::Free(_) if name == "_" => self.write(index, self.glyphs.pick("□", "_")),
            Form::Bound(_) | Form::Free(_) => self.write(index, name),
            Form::Constant(text) => self.write(index, text),
            Form::Numeral(n) => self.write(index, &n.to_string()),
            Form::Abbreviated(name) => self.write(index, name.as_str()),
            Form::Defined(sign) if Operator::named(sign).is_some() => self.write(index, &format!("({sign})")),
            Form::Maker(..) => self.write(index, name),
            Form::Defined(_) if is_leaf => self.write(index, name),
            Form::Defined(_) => self.bracketed(index, &[name, "("], children, ")"),
            Form::Reset => {
                self.bracketed(index, &[self.glyphs.pick("⟨", "<")], children, self.glyphs.pick("⟩", ">"))
            }
            Form::Abort => self.bracketed(index, &["abort("], children, ")"),
            Form::In(_) => self.bracketed(index, &[name, "["], children, "]"),
            Form::Unknown(name) if is_leaf => self.write(index, &format!("?{name}")),
            Form::Unknown(name) => self.bracketed(index, &["?", name.as_str(), "["], children, "]"),
            Form::Plug(name) => self.bracketed(index, &["?", name.as_str(), "{"], children, "}"),
            Form::Cut => {
                self.out.is_cut = true;
                self.write(index, self.glyphs.pick("…", "..."));
            }
        }
    }

    fn abstraction(&mut self, first: usize) {
        self.mark(Mark::Open);
        self.write(first, self.glyphs.pick("λ", "\\"));
        let mut body = first + 1;
        while matches!(self.nodes[body].form, Form::Lam(_)) && self.nodes[body].role == self.nodes[first].role
        {
            body += 1;
        }
        let (parameters, body) = self.parameters(first, body);
        self.write(first, &parameters.join(" "));
        self.write(first, ".");
        self.space(first);
        self.node(body, Slot::ALONE);
        self.mark(Mark::Close);
    }

    fn application(&mut self, outermost: usize) {
        let head = (outermost..).find(|index| self.nodes[*index].form != Form::App).unwrap_or(outermost);
        self.mark(Mark::Open);
        match self.form(head) {
            // Without brackets, the constructor would take these as its fields.
            Form::Maker(_, fields) | Form::Ml(Notation::Unapplied(_, fields))
                if head - outermost >= fields =>
            {
                self.bracketed(head, &["("], [head].into_iter(), ")")
            }
            // The reader takes these for slips, or `depth ()` for `depth`.
            Form::Ml(Notation::Data(_) | Notation::Word("depth")) if self.nodes[head].end == head + 1 => {
                self.bracketed(head, &["("], [head].into_iter(), ")")
            }
            Form::Do(label) => self.raise(head, label),
            _ => self.node(head, Slot::closed(Level::Atom)),
        }
        let mut previous = head;
        for application in (outermost..head).rev() {
            let argument = self.nodes[application + 1].end;
            if (self.nodes[previous].form, self.nodes[argument].form) != (Form::Cut, Form::Cut) {
                self.space(application);
                self.node(argument, Slot::closed(Level::Atom));
            }
            previous = argument;
        }
        self.mark(Mark::Close);
    }
}
