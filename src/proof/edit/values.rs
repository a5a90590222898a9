//! The ways to work on the values of a typed goal: by cases, and by induction.

use super::offers::{Offering, Premise, Way};
use crate::calculus::{Goal, Technique};
use crate::driver::awaited;
use crate::kernel::typed::{Skeleton, rules, shown_sides};
use crate::kernel::{By, Derivation, Witness};
use crate::proof::tell::{Phrase, cases};
use crate::term::{Name, Pair, Side, Type};
use crate::values::{Sequent, Value};

/// What a call waits for is followed this far.
const DEEPEST: usize = 8;

impl Offering<'_> {
    /// One for each value that can be split. What the sides wait for comes first, and then the variables.
    pub(super) fn splits(&self, sequent: &Sequent) -> Vec<Way> {
        let awaited = self.awaited(sequent);
        let mut subjects: Vec<(Value, Pair<Vec<usize>>)> = Vec::new();
        for depth in 0..DEEPEST {
            for number in 0..sequent.subvalues().count().min(super::offers::MOST_PLACES) {
                let witness = Pair::new(vec![number], (depth > 0).then_some(depth).into_iter().collect());
                let Ok(value) = rules::subject(sequent, &witness) else { continue };
                if value.constructor().is_none() && subjects.iter().all(|(known, _)| *known != value) {
                    subjects.push((value, witness));
                }
            }
        }
        subjects.sort_by_key(|(value, _)| (!awaited.contains(value), value.as_variable().is_none()));
        let way = |(value, witness): (Value, Pair<Vec<usize>>)| {
            let mut way = self.split(self.goal, witness)?;
            way.words = self.naming(sequent, &value, &awaited);
            way.marked = self.marking(sequent, &occurrences(sequent, &value));
            Some(way)
        };
        subjects.into_iter().filter_map(way).collect()
    }

    /// One for each variable that has parts. It takes the hypothesis, and then splits that variable.
    pub(super) fn inductions(&self, sequent: &Sequent) -> Vec<Way> {
        let awaited = self.awaited(sequent);
        let way = |variable: &Value| {
            let places = occurrences(sequent, variable);
            let witness = Pair::new(vec![*places.first()?], Vec::new());
            let by = By::Technique(Technique::Induction, Some(Witness::Subvalues(witness.clone())));
            let assuming = self.premises(self.goal, &by).ok()?.pop()?;
            let mut way = self.split(&assuming, witness)?;
            way.derivation = Derivation::new(by, vec![way.derivation]);
            way.words = self.naming(sequent, variable, &awaited);
            way.marked = self.marking(sequent, &places);
            Some(way)
        };
        let with_parts = sequent.variables.iter().filter(|(_, of)| has_data_in_it(of));
        let mut variables: Vec<Value> = with_parts.map(|(name, _)| Value::variable(*name)).collect();
        variables.sort_by_key(|variable| !awaited.contains(variable));
        variables.iter().filter_map(way).collect()
    }

    fn split(&self, goal: &Goal, witness: Pair<Vec<usize>>) -> Option<Way> {
        let by = By::Technique(Technique::Cases, Some(Witness::Subvalues(witness)));
        let cases = cases(self.calculus(), goal, &by);
        let mut way = self.way(by.clone(), self.premises(goal, &by).ok()?);
        for (Premise { case, .. }, fact) in way.premises.iter_mut().zip(cases) {
            *case = Some(fact);
        }
        Some(way)
    }

    fn awaited(&self, sequent: &Sequent) -> Vec<Value> {
        let skeleton = Skeleton::of(self.calculus(), sequent);
        Side::BOTH.into_iter().filter_map(|side| awaited(self.calculus(), sequent, &skeleton, side)).collect()
    }

    /// `xs, which the goal waits for`
    fn naming(&self, sequent: &Sequent, value: &Value, awaited: &[Value]) -> Vec<Phrase> {
        let of = sequent.type_of(value).map_or(String::new(), |of| format!(" : {of}"));
        let remark = if awaited.contains(value) { ", which the goal waits for" } else { "" };
        vec![Phrase::Words("on ".into()), self.phrase(value), Phrase::Words(format!("{of}{remark}"))]
    }

    /// For each of the subvalues `at`, the goal with a hole in its place.
    pub(super) fn marking(&self, sequent: &Sequent, at: &[usize]) -> Vec<Goal> {
        let hole = Value::variable(Name::hole());
        let with_hole = |number: &usize| self.as_it_stands(sequent.replaced(&[*number], &hole));
        at.iter().take(super::offers::MOST_WAYS).map(with_hole).collect()
    }

    /// With nothing unfolded.
    pub(super) fn as_it_stands(&self, sequent: Sequent) -> Goal {
        let sides = shown_sides(self.calculus(), &sequent);
        Goal::symbolic(sequent, sides.clone(), sides)
    }
}

/// The numbers that `value` has in the sides and the facts.
pub(super) fn occurrences(sequent: &Sequent, value: &Value) -> Vec<usize> {
    let parts = sequent.roots().flat_map(Value::subvalues).enumerate();
    parts.filter(|(_, part)| *part == value).map(|(number, _)| number).collect()
}

fn has_data_in_it(of: &Type) -> bool {
    let Type::Data(of, arguments) = of else { return false };
    let mut fields = of.constructors().filter_map(|it| it.field_types(arguments)).flatten();
    fields.any(|field| matches!(field, Type::Data(..)))
}
