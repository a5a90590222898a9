//! The rules of `kernel/state` that a proof uses. No exported theorem may rest on one.

use crate::kernel::state::{Proof, Rule, Tree};
use std::fmt;

const NAMES: [&str; 17] = [
    "run", "decide", "split", "cases", "replace", "absurd", "apart", "diverge", "share", "settle", "relate",
    "give", "call", "return", "promise", "use", "fulfil",
];

/// Whether each of [`NAMES`] is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules([bool; NAMES.len()]);

impl Rules {
    pub fn of<'a>(proofs: impl IntoIterator<Item = &'a Proof>) -> Rules {
        let mut pending: Vec<&Tree> = proofs.into_iter().flat_map(|proof| &proof.trees).collect();
        let mut used = [false; NAMES.len()];
        while let Some(tree) = pending.pop() {
            let own = tree.rule.as_ref().map(name);
            for (is_used, name) in used.iter_mut().zip(NAMES) {
                *is_used |= own == Some(name);
            }
            pending.extend(&tree.premises);
        }
        Rules(used)
    }
}

fn name(rule: &Rule) -> &'static str {
    match rule {
        Rule::Run { .. } => "run",
        Rule::Decide(_) => "decide",
        Rule::Split(_) => "split",
        Rule::Cases { .. } => "cases",
        Rule::Replace { .. } => "replace",
        Rule::Absurd(_) => "absurd",
        Rule::Apart => "apart",
        Rule::Diverge => "diverge",
        Rule::Share { .. } => "share",
        Rule::Settle { .. } => "settle",
        Rule::Relate { .. } => "relate",
        Rule::Give { .. } => "give",
        Rule::Call { .. } => "call",
        Rule::Return => "return",
        Rule::Promise(_) => "promise",
        Rule::Use { .. } => "use",
        Rule::Fulfil(_) => "fulfil",
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let used = NAMES.iter().zip(self.0).filter(|(_, is_used)| *is_used);
        let names: Vec<String> = used.map(|(name, _)| format!("`{name}`")).collect();
        write!(f, "rules of `ml` for which the export has no proof in Coq: {}", names.join(", "))
    }
}
