//! Where a move acts: its redex, and the context that it captures.

use crate::calculus::{CalculusRef, Rule};
use crate::syntax::Role;
use crate::term::Program;

/// The depth in `program` at which each role begins, if `rule` reduces it.
/// `reach` frames around the redex are marked with it.
pub fn roles(calculus: CalculusRef, program: &Program, rule: Rule, reach: usize) -> Vec<(usize, Role)> {
    let mut roles = vec![(0, Role::Context)];
    roles.extend(calculus.captured_from(program, rule).map(|depth| (depth, Role::Captured)));
    roles.push((program.context.depth().saturating_sub(reach), Role::Redex));
    roles
}
