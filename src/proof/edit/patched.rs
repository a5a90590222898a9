//! A file with patches applied. The pairs that they add are abbreviated.

use super::Patch;
use crate::syntax::{Claim, File, Glossary, parse_importing};
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

pub(super) struct Patched {
    pub file: File,
    /// Whether it shares no claim with the old one, because new definitions change what the later ones see.
    pub is_read_again: bool,
}

/// `file` with `patches`, which are in the order of their claims, so that each can use the earlier abbreviations.
pub(super) fn patched(file: &File, patches: Vec<(&Claim, Patch)>) -> Result<Patched, String> {
    let mut widened: Option<File> = None;
    let mut all = Vec::new();
    for (claim, patch) in &patches {
        if let Some((lemma, _)) = patch.lemmas.iter().find(|(lemma, _)| file.item_of(lemma.name).is_some()) {
            return Err(format!("the name `{}` has been taken in the meantime", lemma.name));
        }
        if !patch.lemmas.is_empty() {
            let lemmas = patch.lemmas.iter().map(|(lemma, _)| Claim::clone(lemma));
            widened = Some(widened.as_ref().unwrap_or(file).with_claims_before(claim.name, lemmas));
        }
    }
    let Some(widened) = widened else { return with_each_patch(file, patches) };
    // Making room above a claim changes the text that leads to it, so each is taken from the new file.
    let claims: FxHashMap<Name, &Claim> = widened.claims().map(|claim| (claim.name, &**claim)).collect();
    for (claim, mut patch) in patches {
        let lemmas = std::mem::take(&mut patch.lemmas).into_iter().map(|(lemma, patch)| (lemma.name, patch));
        let named = lemmas.chain([(claim.name, patch)]);
        all.extend(named.filter_map(|(name, patch)| Some((*claims.get(&name)?, patch))));
    }
    with_each_patch(&widened, all)
}

fn with_each_patch(file: &File, patches: Vec<(&Claim, Patch)>) -> Result<Patched, String> {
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
