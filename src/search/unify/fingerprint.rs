//! A hash by which the search tells pairs of one shape apart.

use crate::term::{Kind, Name, Pair, Term, mix};
use rustc_hash::FxHashMap;

/// As [`Pair::shape`], but it also tells which occurrences are of the same variable.
pub fn fingerprint(pair: &Pair) -> u64 {
    let Pair { left, right } = pair;
    mix(pair.shape(), Pair::new(occurrences([left, right]), occurrences([right, left])).unordered())
}

fn occurrences(sides: [&Term; 2]) -> u64 {
    let mut order = FxHashMap::<(Name, bool), u64>::default();
    let mut pending = sides.to_vec();
    let mut hash = 0;
    // Sharing must not change the hash, so this walks the tree, and only so far.
    for _ in 0..4096 {
        let Some(term) = pending.pop() else { break };
        if let Kind::Var(name) | Kind::In(name, _) = term.kind() {
            let next = order.len() as u64;
            hash = mix(hash, *order.entry((*name, term.is_var())).or_insert(next));
        }
        pending.extend(term.children().iter().filter(|child| !child.names().is_empty()));
    }
    hash
}
