//! A file being edited, with its history.

use super::Patch;
use super::patched::{Patched, patched};
use crate::syntax::{Claim, File, Item};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// States share whatever an edit leaves alone, so each costs little.
pub struct Document {
    current: Arc<File>,
    /// Each with the words for the edit that leads away from it, or to it.
    undo: Vec<(Arc<File>, String)>,
    redo: Vec<(Arc<File>, String)>,
    saved: Option<Arc<File>>,
}

impl Document {
    pub fn new(file: File) -> Document {
        let current = Arc::new(file);
        Document { saved: Some(current.clone()), current, undo: Vec::new(), redo: Vec::new() }
    }

    pub fn file(&self) -> &Arc<File> {
        &self.current
    }

    pub fn is_modified(&self) -> bool {
        !self.saved.as_ref().is_some_and(|saved| Arc::ptr_eq(saved, &self.current))
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.current.clone());
    }

    /// No state of the document is what the disk holds.
    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    fn commit(&mut self, file: File, what: &str) {
        self.undo.push((std::mem::replace(&mut self.current, Arc::new(file)), what.into()));
        self.redo.clear();
    }

    pub fn patch(&mut self, claim: &Claim, patch: Patch, what: &str) -> Result<(), String> {
        let Patched { file, is_read_again } = patched(&self.current, vec![(claim, patch)])?;
        if is_read_again {
            self.replace(file, what)
        } else {
            self.commit(file, what)
        }
        Ok(())
    }

    /// Puts `file` in place of the current state, which it only spells out, with no step to undo.
    pub fn amend(&mut self, file: File) {
        self.current = Arc::new(file);
    }

    /// Puts `file` in place of the current state, which it is with its imports read again.
    pub fn refresh(&mut self, mut file: File) {
        let was_saved = !self.is_modified();
        keep_unchanged(&self.current, &mut file);
        self.amend(file);
        if was_saved {
            self.mark_saved();
        }
    }

    /// Replaces the whole file.
    pub fn replace(&mut self, mut file: File, what: &str) {
        keep_unchanged(&self.current, &mut file);
        self.commit(file, what);
    }

    /// Returns the words for the edit that was undone.
    pub fn undo(&mut self) -> Option<String> {
        travel(&mut self.current, &mut self.undo, &mut self.redo)
    }

    pub fn redo(&mut self) -> Option<String> {
        travel(&mut self.current, &mut self.redo, &mut self.undo)
    }
}

fn travel(
    current: &mut Arc<File>,
    from: &mut Vec<(Arc<File>, String)>,
    to: &mut Vec<(Arc<File>, String)>,
) -> Option<String> {
    let (file, what) = from.pop()?;
    to.push((std::mem::replace(current, file), what.clone()));
    Some(what)
}

/// Keeps the old claims whose text and meaning are the same, so that they need no second check.
fn keep_unchanged(old: &File, new: &mut File) {
    let old: FxHashMap<_, _> = old.claims().map(|claim| (claim.name, claim)).collect();
    for item in &mut new.items {
        let Item::Claim(claim) = item else { continue };
        let is_same = |known: &&&Arc<Claim>| {
            known.calculus == claim.calculus
                && known.scope.agrees_with(&claim.scope)
                && known.text == claim.text
                && known.parts.iter().map(|part| &part.text).eq(claim.parts.iter().map(|part| &part.text))
        };
        if let Some(known) = old.get(&claim.name).filter(is_same) {
            *claim = Arc::clone(known);
        }
    }
}
