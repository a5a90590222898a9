//! The names of a claim in `ml`, which hide definitions in the lines of its proof.

use super::{Claim, Scope};
use crate::term::{Kind, Name, Op};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct OwnNames(FxHashSet<Name>);

impl OwnNames {
    /// Those of its variables, and of the binders in its terms and in the definitions that those use.
    pub fn of(claim: &Claim) -> OwnNames {
        let chain = claim.chain();
        let mut names: FxHashSet<Name> = chain.header.variables.iter().map(|(name, _)| *name).collect();
        // `def rec size` binds `size` too, and means the same by it.
        let mut recursions = FxHashSet::default();
        chain.joined().visit(|term| {
            match term.kind() {
                Kind::Op(Op::Rec, function) => recursions.extend(function.iter().map(|it| it.address())),
                Kind::Lam(hint, _) if !recursions.contains(&term.address()) => _ = names.insert(*hint),
                _ => {}
            }
            true
        });
        OwnNames(names)
    }

    pub fn has(&self, word: &str) -> bool {
        self.0.contains(&Name::new(word))
    }

    /// What is left of `scope` in a line of the proof.
    pub fn hiding(&self, scope: &Scope) -> Scope {
        match self.0.iter().any(|name| scope.is_defined_in_file(*name)) {
            true => scope.without(|name| self.0.contains(&name)),
            false => scope.clone(),
        }
    }
}
