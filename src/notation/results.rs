//! Data and matches as a run meets them.

use super::{constructed, data, strictly};
use crate::calculus::{CalculusRef, NormalForm};
use crate::limits::Budget;
use crate::stack::deep;
use crate::term::{Constructor, DataType, Note, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Steps for the fields of one value, which may be endless.
const FORCING: u64 = 200_000;
/// What a field costs beside its steps.
const FIELD: u64 = 10;

/// The constructor and the fields of `value`, which has no loose index.
pub fn as_data(value: &Term) -> Option<(Constructor, Vec<&Term>)> {
    data::taken_apart(value).filter(|(_, fields)| fields.iter().all(|field| field.loose() == 0))
}

/// `term` as it is written by value, where calls have been put for variables in the fields of its data.
pub fn with_fields_pending(term: &Term) -> Term {
    pending(term, &mut FxHashMap::default())
}

fn pending(term: &Term, done: &mut FxHashMap<usize, Term>) -> Term {
    if term.names().is_empty() {
        return term.clone();
    }
    if let Some(known) = done.get(&term.address()) {
        return known.clone();
    }
    let inner = deep(|| term.map_children(|_, child| pending(child, done)));
    let result = match as_data(&inner).filter(|_| matches!(inner.note(), Some(Note::Made(_)))) {
        Some((constructor, fields)) if !fields.iter().all(|field| field.is_value()) => {
            let fields: Vec<Term> = fields.into_iter().cloned().collect();
            let ready = fields.iter().take_while(|field| field.is_value()).count();
            strictly(&fields, ready, |fields| constructed(constructor, fields))
        }
        _ => inner.clone(),
    };
    done.insert(term.address(), result.clone());
    result
}

/// The type of the `match` whose first branch is `branch`.
pub fn type_matched_by(branch: &Term) -> Option<DataType> {
    let Note::Branch(constructor, _) = branch.note()? else { return None };
    (constructor.index() == 0).then(|| constructor.of())
}

/// Whether `term` makes data, or matches on it.
pub fn has_data(term: &Term) -> bool {
    let mut seen = FxHashSet::default();
    let mut found = false;
    term.visit(|term| {
        found |= matches!(term.note(), Some(Note::Made(_) | Note::Branch(..)));
        !found && (term.size() <= 64 || seen.insert(term.address()))
    });
    found
}

/// `value`, with the fields that soon give data run. By value they already are.
pub fn forced(calculus: CalculusRef, value: &Term, budget: &Budget) -> Term {
    if calculus.is_by_value() { value.clone() } else { force(calculus, value, &mut { FORCING }, budget) }
}

fn force(calculus: CalculusRef, term: &Term, fuel: &mut u64, budget: &Budget) -> Term {
    if *fuel == 0 {
        return term.clone();
    }
    let run = calculus.evaluate(term.clone(), *fuel / 2, budget);
    *fuel = fuel.saturating_sub(run.steps + FIELD);
    let value = match run.ending.normal_form() {
        Some(NormalForm::Value(value)) => value,
        Some(NormalForm::Neutral { head, spine }) if spine.depth() == 0 => return Term::var(*head),
        _ => return term.clone(),
    };
    let Some((constructor, fields)) = as_data(value) else { return term.clone() };
    let force_field = |field| crate::stack::deep(|| force(calculus, field, fuel, budget));
    constructed(constructor, &fields.into_iter().map(force_field).collect::<Vec<_>>())
}
