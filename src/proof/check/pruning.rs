//! What a proof has to do without when some pairs of its relation are false.

use crate::kernel::{Derivation, Owner};
use crate::proof::report::{Report, Standing};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// The false pairs of `report`, and the unfinished ones that only they need, in the order of the file.
pub(super) fn dispensable(report: &Report) -> Vec<Name> {
    let mut cites = FxHashMap::<Owner, Vec<Owner>>::default();
    for ((owner, _), derivation) in report.claim.derivations() {
        cites.entry(owner).or_default().extend(derivation.names().map(Owner::Pair));
    }
    let refuted: FxHashSet<Owner> = report.false_pairs().iter().map(|pair| Owner::Pair(pair.name)).collect();
    let under_false = reachable(&cites, refuted.iter().copied().collect(), &FxHashSet::default());
    let owners = report.entries.iter().map(|entry| entry.owner);
    let needed = reachable(&cites, owners.filter(|owner| !under_false.contains(owner)).collect(), &refuted);

    let mut dropped = Vec::new();
    for (index, entry) in report.entries.iter().enumerate() {
        if let Owner::Pair(name) = entry.owner
            && !needed.contains(&entry.owner)
            && report.standing(index) != Standing::Finished
        {
            dropped.push(name);
        }
    }
    dropped
}

fn reachable(
    cites: &FxHashMap<Owner, Vec<Owner>>,
    mut pending: Vec<Owner>,
    barred: &FxHashSet<Owner>,
) -> FxHashSet<Owner> {
    let mut reached = FxHashSet::default();
    while let Some(owner) = pending.pop() {
        if !barred.contains(&owner) && reached.insert(owner) {
            pending.extend(cites.get(&owner).into_iter().flatten());
        }
    }
    reached
}

/// Whether a `by` line belongs to one of the `dropped` pairs, or cites one.
pub fn involves(dropped: &FxHashSet<Name>, owner: Owner, derivation: &Derivation) -> bool {
    !dropped.is_empty()
        && (matches!(owner, Owner::Pair(name) if dropped.contains(&name))
            || derivation.names().any(|name| dropped.contains(&name)))
}
