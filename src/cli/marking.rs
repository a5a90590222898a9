//! A term of a trace with its redex marked, and the context that the step captures.

use crate::syntax::{Marks, Printer, Role};
use crate::term::Term;
use crossterm::style::{Attribute, Color, ContentStyle, Stylize};
use std::io::IsTerminal;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub struct Marking {
    /// Underlining and italics.
    has_styles: bool,
    has_colours: bool,
    has_marker_lines: bool,
}

pub struct Marked {
    pub text: String,
    /// For the line beneath: `^` under the redex and `~` under what it captures.
    pub markers: Option<String>,
}

impl Marking {
    pub fn for_standard_output(has_marker_lines: bool) -> Marking {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let has_styles = std::io::stdout().is_terminal() && variable("TERM") != "dumb";
        Marking { has_styles, has_colours: variable("NO_COLOR").is_empty(), has_marker_lines }
    }

    fn is_on(self) -> bool {
        self.has_styles || self.has_marker_lines
    }

    pub fn mark(self, printer: Printer, term: &Term, marks: &Marks) -> Marked {
        if !self.is_on() {
            return Marked { text: printer.term(term).text, markers: None };
        }
        let printed = printer.located(term, marks);
        let runs = printed.runs();
        let text = runs.iter().map(|(run, role)| self.style(*role).apply(run).to_string()).collect();
        let markers: String = runs.iter().map(|(run, role)| marker(*role).repeat(run.width())).collect();
        let markers = markers.trim_end();
        Marked { text, markers: (self.has_marker_lines && !markers.is_empty()).then(|| markers.into()) }
    }

    fn style(self, role: Role) -> ContentStyle {
        let (attribute, colour) = match role {
            Role::Redex if self.has_styles => (Attribute::Underlined, Color::DarkYellow),
            Role::Captured if self.has_styles => (Attribute::Italic, Color::DarkCyan),
            _ => return ContentStyle::new(),
        };
        let style = ContentStyle::new().attribute(attribute);
        if self.has_colours { style.with(colour) } else { style }
    }
}

fn marker(role: Role) -> &'static str {
    match role {
        Role::Redex => "^",
        Role::Captured => "~",
        Role::Plain | Role::Context | Role::Difference => " ",
    }
}
