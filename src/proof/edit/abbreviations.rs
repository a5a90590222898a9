//! Renaming an abbreviation and unfolding one. Neither may change what the file says.

use super::patched::says_the_same;
use super::{Change, Edit};
use crate::proof::report::Report;
use crate::syntax::File;
use crate::term::Name;

impl Edit {
    /// One that was only on screen becomes a definition of the file.
    pub fn renaming_abbreviation(
        file: &File,
        report: &Report,
        old: Name,
        typed: &str,
    ) -> Result<Edit, String> {
        let new = file.unused_name(typed)?;
        let text = match report.glossary().abbreviations().iter().find(|shown| shown.name == old) {
            Some(shown) => file.text_with_abbreviation(&report.claim, shown, new),
            None => file.text_with_abbreviation_renamed(report.claim.name, old, new),
        };
        Edit::respelling(file, text, format!("renaming {old} to {new}"))
    }

    pub fn unfolding_abbreviation(file: &File, claim: Name, name: Name) -> Result<Edit, String> {
        Edit::respelling(file, file.text_with_abbreviation_unfolded(claim, name), format!("unfolding {name}"))
    }

    fn respelling(file: &File, text: Option<String>, what: String) -> Result<Edit, String> {
        let edit = Edit::rewriting(file, &text.ok_or("the file has no such abbreviation")?, what)?;
        match &edit.change {
            Change::File(new) if says_the_same(file, new) => Ok(edit),
            _ => Err(format!("{} would change what the file says", edit.what)),
        }
    }
}
