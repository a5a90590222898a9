//! Adding, changing and removing one line of a proof in `ml`. Each is counted among the claim's lines.

use super::{Change, Edit};
use crate::syntax::{Claim, Diagnostics, File, Part, Statement, Text};
use std::sync::Arc;

impl Edit {
    /// With no line to come `after`, it is the last.
    pub fn adding_line(
        file: &File,
        claim: &Claim,
        after: Option<usize>,
        typed: &str,
    ) -> Result<Edit, String> {
        let place =
            after.map_or(Ok(claim.parts.len()), |line| place_of(claim, line).map(|place| place + 1))?;
        let ends_line = claim.parts[..place].last().map_or(&claim.text, |last| &last.text).ends_line;
        let blank = Text { lead: format!("{}  ", file.newline), ends_line, ..Text::default() };
        let mut parts = claim.parts.clone();
        parts.insert(place, unread(blank.with_body(body(claim, typed)?, file.newline)));
        reread(file, claim, parts, 1, "adding a line")
    }

    pub fn changing_line(file: &File, claim: &Claim, line: usize, typed: &str) -> Result<Edit, String> {
        let place = place_of(claim, line)?;
        let mut parts = claim.parts.clone();
        parts[place] = unread(parts[place].text.with_body(body(claim, typed)?, file.newline));
        reread(file, claim, parts, 0, "changing a line")
    }

    /// Its comments stay. A heading takes the lines under it along.
    pub fn removing_line(file: &File, claim: &Claim, line: usize) -> Result<Edit, String> {
        let is_heading = claim.assertions().nth(line).is_some_and(|it| it.word.is_heading());
        let under = claim.assertions().skip(line + 1).take_while(|it| is_heading && !it.word.is_heading());
        let count = 1 + under.count();
        let mut parts = claim.parts.clone();
        for line in line..line + count {
            let place = place_of(claim, line)?;
            parts[place] = unread(parts[place].text.without_body(file.newline));
        }
        reread(
            file,
            claim,
            parts,
            -(count as isize),
            if count == 1 { "removing a line" } else { "removing lines" },
        )
    }
}

fn place_of(claim: &Claim, line: usize) -> Result<usize, String> {
    let is_line = |place: &usize| matches!(claim.parts[*place].statement, Statement::Assertion(_));
    (0..claim.parts.len()).filter(is_line).nth(line).ok_or_else(|| "there is no such line".into())
}

fn body(claim: &Claim, typed: &str) -> Result<String, String> {
    let summary =
        |errors: Diagnostics| errors.first().map(|first| first.summary().to_string()).unwrap_or_default();
    claim.parse_assertion(typed).map_err(summary)?;
    Ok(typed.trim().into())
}

fn unread(text: Text) -> Arc<Part> {
    Arc::new(Part { statement: Statement::Other, text })
}

/// Reads the file with these `parts`, which must give the claim so many `more` lines and change nothing else.
fn reread(
    file: &File,
    claim: &Claim,
    parts: Vec<Arc<Part>>,
    more: isize,
    what: &str,
) -> Result<Edit, String> {
    let edit = Edit::rewriting(file, &file.with_claims([claim.with_parts(parts)]).text(), what)?;
    let is_as_meant = |new: &File| {
        let lines = new.claims().find(|it| it.name == claim.name).map(|it| it.assertions().count());
        new.items.len() == file.items.len() && lines == claim.assertions().count().checked_add_signed(more)
    };
    match &edit.change {
        Change::File(new) if is_as_meant(new) => Ok(edit),
        _ => Err("this is not one line of a proof".into()),
    }
}
