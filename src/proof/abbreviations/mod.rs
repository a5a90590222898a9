//! What is abbreviated: on screen, all that a report has found; in the file, the pairs that are added.

use super::{Patch, Report};
use crate::calculus::Goal;
use crate::syntax::{Claim, File, Glossary, Glyphs, parse_importing, words_in};
use crate::term::{Name, Pair, Program, Term};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;

/// Of a longer refutation, this many scenes from each end are looked at.
const MOST_SCENES: usize = 12;

pub(super) fn of_report(report: &Report) -> Glossary {
    let found = report.pairs().iter().rev().take(report.added()).rev();
    let mut pairs: Vec<Goal> = found.map(|entry| entry.checked.goal().clone()).collect();
    pairs.extend(report.mend.iter().flat_map(|mend| &mend.pairs).map(|(_, pair)| pair.clone()));
    let culprit = report.culprit().map(|pair| &*pair.counterexample);
    let growth = report.hint.iter().map(|hint| &hint.growth);
    pairs.extend(
        growth.flat_map(|growth| [&growth.general, &growth.earlier, &growth.later]).cloned().map(Goal::new),
    );
    if let Some(counterexample) = report.counterexample().or(culprit) {
        let scenes = &counterexample.scenes;
        let is_near_an_end = |index: &usize| *index < MOST_SCENES || index + MOST_SCENES >= scenes.len();
        // The first is what the user wrote.
        let later = (1..scenes.len()).filter(is_near_an_end);
        pairs.extend(later.map(|index| Goal::new(scenes[index].pair.map(Program::term))));
        let context = counterexample.separation.as_ref().map(|separation| separation.context().clone());
        pairs.extend(context.map(|context| Goal::new(Pair::new(context, Term::var(Name::hole())))));
    }
    Glossary::new(&report.claim, &pairs, &|_| false)
}

/// The abbreviations that `text` uses, itself or through others, each with its equation and after those that it uses.
/// They are those of the report, and with a `file` the definitions among its pairs.
pub fn where_list(file: Option<&File>, report: &Report, glyphs: Glyphs, text: &str) -> Vec<(Name, String)> {
    let written = file.into_iter().flat_map(|file| file.abbreviations(report.claim.name));
    let mut all: Vec<_> =
        written.map(|(name, text)| (name, text.replace('\\', glyphs.pick("λ", "\\")))).collect();
    let glossary = report.glossary();
    let printer = glossary.printer().with(glyphs).at_most(400);
    let printer = report.counterexample().map_or(printer, |refuted| refuted.printer(printer));
    all.extend(glossary.abbreviations().iter().map(|it| (it.name, it.equation(printer))));
    let mut wanted: FxHashSet<&str> = words_in(text).collect();
    let mut listed = Vec::new();
    for (name, equation) in all.iter().rev() {
        if wanted.remove(name.as_str()) {
            wanted.extend(words_in(equation).filter(|word| *word != name.as_str()));
            listed.push((*name, equation.clone()));
        }
    }
    listed.reverse();
    listed
}

pub(super) struct Patched {
    pub file: File,
    /// Whether it shares no claim with the old one, because new definitions change what the later ones see.
    pub is_read_again: bool,
}

/// `file` with `patches`, which are in the order of their claims, so that each can use the earlier abbreviations.
pub(super) fn patched(file: &File, patches: Vec<(&Claim, Patch)>) -> Result<Patched, String> {
    let words = LazyCell::new(|| file.words());
    let is_taken = |name| file.scope.is_defined_in_file(name) || words.contains(&name);
    let mut glossaries: Vec<Glossary> = Vec::new();
    let mut claims = Vec::new();
    for (claim, patch) in &patches {
        let pairs = patch.pairs_to_print();
        let glossary = (!pairs.is_empty()).then(|| {
            let mut scope = claim.scope.clone();
            glossaries.iter().for_each(|earlier| earlier.add_to(&mut scope));
            let mut widened = Claim::clone(claim);
            widened.scope = scope;
            Glossary::new(&widened, &pairs, &is_taken)
        });
        claims.push(patch.clone().apply(claim, glossary.as_ref(), file.newline)?);
        glossaries.extend(
            glossary.filter(|glossary| !glossary.abbreviations().is_empty()).map(Glossary::once_written),
        );
    }
    let abbreviated = file.with_claims(claims);
    if glossaries.is_empty() {
        return Ok(Patched { file: abbreviated, is_read_again: false });
    }
    let read = parse_importing(&abbreviated.text(), &file.importer).ok();
    if let Some(file) = read.filter(|read| says_the_same(&abbreviated, read)) {
        return Ok(Patched { file, is_read_again: true });
    }
    // Unfolding the abbreviations can pass a limit of the reader. A long proof is better than none.
    let claims = patches.into_iter().map(|(claim, patch)| patch.apply(claim, None, file.newline));
    Ok(Patched { file: file.with_claims(claims.collect::<Result<Vec<_>, _>>()?), is_read_again: false })
}

/// Whether their claims, pairs and terms are the same, up to the names of free variables.
pub(super) fn says_the_same(old: &File, new: &File) -> bool {
    let shapes = |file: &File| -> Vec<u64> {
        let pairs = file.claims().flat_map(|claim| claim.all_pairs());
        pairs.map(|pair| pair.shape()).chain(file.terms().map(|named| named.term.shape())).collect()
    };
    shapes(old) == shapes(new)
}

#[cfg(test)]
mod tests;
