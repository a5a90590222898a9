//! Theory exploration from below: the smallest equations among the functions in sight, whether or not a goal asks for them.

use super::Inductor;
use super::bank::{Bank, Symbol};
use super::bounds::{LARGEST_SURVEYED, SURVEY_EQUATIONS, SURVEY_TERMS, SURVEY_VARIABLES};
use super::conjecture::{Equation, distinct, is_instance};
use super::explore::is_at_rest;
use super::signature::Signature;
use super::staples::operations;
use crate::term::{Pair, Type};
use crate::values::{Sequent, Value};
use std::cmp::Reverse;

impl Inductor<'_> {
    /// Proves those that need no lemma but one another, the small ones first.
    pub(super) fn survey(&mut self) {
        let mut open = self.small_conjectures();
        loop {
            let laws = self.library.len();
            self.failed.clear();
            open.retain(|conjecture| {
                self.has_work() && self.join(conjecture).is_none() && !self.lemma(conjecture, 0)
            });
            if self.library.len() == laws {
                return;
            }
        }
    }

    fn small_conjectures(&mut self) -> Vec<Sequent> {
        let Some(goal) = self.above.first() else { return Vec::new() };
        let room = self.bank_room() * SURVEY_TERMS;
        let signature = Signature::new(goal, &self.explored, &operations(&self.library.relation, goal), room);
        let symbols = signature.symbols();
        let data = signature.types().iter().flat_map(|of| vec![of.clone(); variables_of(of, &symbols)]);
        let functions = goal.variables.iter().filter(|(_, of)| !of.is_first_order());
        let variables: Vec<Type> =
            data.chain(functions.map(|(_, of)| of.map_leaves(&mut |_| Type::Any))).collect();
        let mut equations =
            Bank::new(&symbols, &variables, room, &mut self.tester).equations(LARGEST_SURVEYED);
        self.spend(equations.len() * LARGEST_SURVEYED);
        equations.sort_by_cached_key(simplicity);

        let mut kept: Vec<Sequent> = Vec::new();
        for sides in equations.into_iter().filter(|sides| sides.both(is_at_rest)) {
            if kept.len() as u64 == self.effort.scale(SURVEY_EQUATIONS) || !self.has_work() {
                break;
            }
            self.spend(LARGEST_SURVEYED + kept.len());
            let Some(conjecture) = Equation { facts: Vec::new(), sides }.conjecture() else { continue };
            let is_new = !kept.iter().any(|other| is_instance(&conjecture, other));
            if is_new && self.looks_true(&conjecture) && self.join(&conjecture).is_none() {
                kept.push(conjecture);
            }
        }
        kept
    }
}

/// The smaller first, and of those the more general.
fn simplicity(sides: &Pair<Value>) -> (usize, Reverse<usize>) {
    let variables = distinct(sides.left.variables().chain(sides.right.variables())).len();
    (sides.left.size() + sides.right.size() - variables, Reverse(variables))
}

/// Enough to say that an operation on the type is associative.
fn variables_of(of: &Type, symbols: &[Symbol]) -> usize {
    let takes = |symbol: &Symbol| symbol.parameters.iter().filter(|parameter| *parameter == of).count();
    match symbols.iter().any(|symbol| symbol.result == *of && takes(symbol) > 1) {
        true => SURVEY_VARIABLES,
        false if matches!(of, Type::Data(..)) => SURVEY_VARIABLES - 1,
        false => 1,
    }
}
