//! A file with patches applied. The pairs that they add are abbreviated.

use super::Patch;
use crate::syntax::{Claim, File, Glossary, parse_importing};
use std::cell::LazyCell;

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
