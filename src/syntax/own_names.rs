//! The names of a claim in `ml`, which hide definitions in the lines of its proof.

use super::advice::binders_of;
use super::{Claim, Scope};
use crate::term::{Kind, Name, Op};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct OwnNames(FxHashSet<Name>);

impl OwnNames {
    /// What the claim binds, and the cells that its definitions make.
    pub fn of(claim: &Claim) -> OwnNames {
        let chain = claim.chain();
        let mut names: FxHashSet<Name> = chain.header.variables.iter().map(|(name, _)| *name).collect();
        names.extend(claim.text.tree.iter().flat_map(|tree| binders_of(&tree.exprs)));
        chain.joined().visit(|term| {
            if let Kind::App([function, value]) = term.kind()
                && let (Kind::Lam(hint, _), Some((Op::Ref, _))) = (function.kind(), value.as_op())
            {
                names.insert(*hint);
            }
            true
        });
        OwnNames(names)
    }

    /// If so, the number of waiting calls is written `depth ()`.
    pub fn has_depth(&self) -> bool {
        self.0.contains(&Name::new("depth"))
    }

    /// What is left of `scope` in a line of the proof.
    pub fn hiding(&self, scope: &Scope) -> Scope {
        match self.0.iter().any(|name| scope.is_defined_in_file(*name)) {
            true => scope.without(|name| self.0.contains(&name)),
            false => scope.clone(),
        }
    }
}
