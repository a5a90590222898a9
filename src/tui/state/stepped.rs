//! The term on the stepper's own screen.

use crate::run::Run;
use crate::syntax::{Diagnostics, File, NamedTerm, warnings_in};
use crate::term::Name;
use std::rc::Rc;
use std::sync::Arc;

pub struct Stepped {
    pub run: Rc<Run>,
    pub origin: Origin,
    pub warnings: Diagnostics,
}

pub enum Origin {
    /// It was typed, and is in no file yet.
    Loose { text: String, sees_open_file: bool },
    /// It is a `term` of the open file, with its number among those.
    Filed { term: Arc<NamedTerm>, index: usize },
}

impl Stepped {
    pub fn loose(run: Run, text: &str, sees_open_file: bool) -> Stepped {
        let warnings = warnings_in(text, run.calculus, &run.scope);
        Stepped {
            warnings,
            run: Rc::new(run),
            origin: Origin::Loose { text: text.trim().into(), sees_open_file },
        }
    }

    pub fn filed(file: &File, index: usize) -> Option<Stepped> {
        let term = file.terms().nth(index)?.clone();
        let warnings = term.text.warnings.clone();
        Some(Stepped { warnings, run: Rc::new(Run::of(&term)), origin: Origin::Filed { term, index } })
    }

    pub fn name(&self) -> Option<Name> {
        match &self.origin {
            Origin::Loose { .. } => None,
            Origin::Filed { term, .. } => Some(term.name),
        }
    }

    /// Whether it has the definitions of the open file.
    pub fn sees_open_file(&self) -> bool {
        !matches!(self.origin, Origin::Loose { sees_open_file: false, .. })
    }

    /// What it is now that the open file is `file`. One that is renamed or gone gives way to the one in its place.
    pub fn following(self, file: &File) -> Option<Stepped> {
        let Origin::Filed { term, index } = &self.origin else { return Some(self) };
        let index = file.terms().position(|other| other.name == term.name).unwrap_or(*index);
        let is_same = file.terms().nth(index).is_some_and(|now| Arc::ptr_eq(now, term));
        if is_same { Some(self) } else { Stepped::filed(file, index) }
    }
}
