//! Using a law: at values of its types that meet its conditions, and for the hypothesis at smaller ones.

use super::skeleton::Skeleton;
use crate::calculus::{CalculusRef, Goal};
use crate::kernel::{Facts, Fault, is_instance};
use crate::stack::deep;
use crate::term::{Instance, Kind, Name, Pair, Term, Type};
use crate::values::{Descent, Hypothesis, Sequent, Substitution, Unifier, Value, descent};
use rustc_hash::FxHashMap;

/// A sequent that holds, or the hypothesis of the goal at hand.
#[derive(Clone, Copy)]
pub enum Law<'a> {
    Proved(&'a Sequent),
    Assumed(&'a Hypothesis),
}

impl<'a> Law<'a> {
    pub fn sequent(self) -> &'a Sequent {
        match self {
            Law::Proved(sequent) => sequent,
            Law::Assumed(hypothesis) => &hypothesis.law,
        }
    }

    /// The variables that a use must give values to, in the order of a witness.
    /// One that the law does not mention needs none, unless its type may be empty.
    pub fn variables(self) -> Vec<Name> {
        let law = self.sequent();
        let is_needed = |name: &Name| {
            law.roots().any(|root| root.mentions(*name))
                || match self {
                    Law::Proved(_) => !is_inhabited(&law.type_of_variable(*name), &mut Vec::new()),
                    Law::Assumed(hypothesis) => hypothesis.order.iter().flatten().any(|it| it == name),
                }
        };
        let ordered =
            if let Law::Assumed(hypothesis) = self { hypothesis.order.concat() } else { Vec::new() };
        let mut variables = Vec::new();
        for name in law.all_variables().chain(ordered) {
            if !variables.contains(&name) && is_needed(&name) {
                variables.push(name);
            }
        }
        variables
    }

    /// Completes `found` with the subvalues numbered `open`, and then with each variable for itself.
    /// Gives the conditions that `goal` still owes for that use.
    pub fn conditions(
        self,
        goal: &Sequent,
        found: &mut Substitution,
        open: &[usize],
    ) -> Result<Vec<Sequent>, Fault> {
        let law = self.sequent();
        let variables = self.variables();
        let mut open = open.iter();
        for name in &variables {
            if !found.contains_key(name) {
                let given = open.next().map(|number| super::rules::subvalue(goal, *number)).transpose()?;
                found.insert(*name, given.unwrap_or_else(|| Value::variable(*name)));
            }
        }
        if open.next().is_some() {
            return Err(Fault::Unfit("the witness gives more values than the law leaves open"));
        }
        self.check_types(goal, &variables, found)
            .ok_or(Fault::Unfit("a value is not of the type that the law needs"))?;
        if let Law::Assumed(hypothesis) = self
            && !is_smaller(hypothesis, found)
        {
            return Err(Fault::NotSmaller);
        }
        Ok(law.facts.iter().filter_map(|fact| owed(goal, fact.map(|side| side.substituted(found)))).collect())
    }

    fn check_types(self, goal: &Sequent, variables: &[Name], found: &Substitution) -> Option<()> {
        let mut unifier = Unifier::default();
        let declared: Vec<Type> =
            variables.iter().map(|name| self.sequent().type_of_variable(*name)).collect();
        let mut both = Vec::new();
        for (name, declared) in variables.iter().zip(&declared) {
            both.push((unifier.infer(&found[name], &|name| goal.type_of_variable(name))?, declared));
        }
        // An induction runs for one choice of the type variables.
        unifier.conform(&both, matches!(self, Law::Proved(_)))
    }
}

fn is_smaller(hypothesis: &Hypothesis, found: &Substitution) -> bool {
    let descents = hypothesis.order.iter().zip(&hypothesis.bound).map(|(variables, bound)| {
        descent(&variables.iter().map(|name| found[name].clone()).collect::<Vec<_>>(), bound)
    });
    descents.into_iter().find(|descent| *descent != Descent::NoLarger) == Some(Descent::Smaller)
}

/// Whether the type surely has a value. `above` has the types whose values are being sought.
fn is_inhabited(of: &Type, above: &mut Vec<Type>) -> bool {
    match of {
        Type::Any => true,
        Type::Total(_, result) => is_inhabited(result, above),
        Type::Data(declared, arguments) if above.len() < 4 && !above.contains(of) => {
            above.push(of.clone());
            let mut fields =
                declared.constructors().filter_map(|constructor| constructor.field_types(arguments));
            let has_value = fields.any(|fields| fields.iter().all(|field| is_inhabited(field, above)));
            above.pop();
            has_value
        }
        _ => false,
    }
}

/// The equation between `values` under the assumptions of `goal`, unless it holds by definition.
pub(super) fn owed(goal: &Sequent, values: Pair<Value>) -> Option<Sequent> {
    let mut simplifier = goal.simplifier();
    let simplified = values.map(|value| simplifier.simplified(value));
    let values = values.map(|value| vec![value.clone()]);
    (simplified.left != simplified.right).then(|| Sequent { values, frame: None, ..goal.clone() })
}

/// A law with a frame, held against terms of a goal's skeleton.
pub(super) struct Fitting {
    /// Takes the law's skeleton to terms of the goal's.
    pub instance: Instance,
    pub found: Substitution,
    pub premises: Vec<Sequent>,
}

pub(super) struct Matcher<'a> {
    pub calculus: CalculusRef,
    pub facts: &'a dyn Facts,
    pub law: Law<'a>,
    pub pattern: &'a Skeleton<'a>,
    pub goal: &'a Sequent,
    pub target: &'a Skeleton<'a>,
}

impl Matcher<'_> {
    /// Fits `from`, a part of the law's skeleton, to `to`. Where its data meets another value, the two are owed as an equation.
    pub fn fit(&self, from: &Pair, to: &Pair, open: &[usize]) -> Option<Result<Fitting, Fault>> {
        let mut occurrences = FxHashMap::default();
        let from = Goal::new(from.map(|side| self.apart(side, &mut occurrences)));
        let to = Goal::new(to.clone());
        let mut instance =
            self.facts.instance(&from, &to).filter(|it| is_instance(self.calculus, &from, it, &to))?;
        let names = from.sides().joined().variables();
        let term_for =
            |name: &Name| (*name, instance.variables.get(name).cloned().unwrap_or_else(|| Term::var(*name)));
        instance.variables = names.iter().map(term_for).collect();

        let meeting = |name: &Name| {
            let pattern = occurrences.get(name).cloned().unwrap_or_else(|| self.pattern.value_named(*name));
            Pair::new(pattern.clone(), self.value_for(&pattern, &instance.variables[name]))
        };
        let mut met: Vec<Pair<Value>> = names.iter().map(meeting).collect();
        met.sort_by_key(|met| met.left.as_variable().is_none());
        let mut found = Substitution::default();
        for met in &met {
            let mut more = found.clone();
            if met.left.fit(&met.right, &mut more) {
                found = more;
            }
        }
        Some(self.law.conditions(self.goal, &mut found, open).map(|conditions| {
            let equation = |met: &Pair<Value>| {
                owed(self.goal, Pair::new(met.right.clone(), met.left.substituted(&found)))
            };
            let mut premises = Vec::new();
            for premise in met.iter().filter_map(equation).chain(conditions) {
                if !premises.contains(&premise) {
                    premises.push(premise);
                }
            }
            Fitting { instance, found, premises }
        }))
    }

    /// `term` with a name of its own for each occurrence of data, so that each may meet another term.
    fn apart(&self, term: &Term, occurrences: &mut FxHashMap<Name, Value>) -> Term {
        match term.kind() {
            _ if term.names().is_empty() => term.clone(),
            Kind::Var(name) => {
                let value = self.pattern.value_named(*name);
                if !matches!(self.law.sequent().type_of(&value), Some(Type::Data(..))) {
                    return term.clone();
                }
                let own = name.unique();
                occurrences.insert(own, value);
                Term::var(own)
            }
            _ => deep(|| term.map_children(|_, child| self.apart(child, occurrences))),
        }
    }

    /// A term that is no data, where no total function is wanted, counts as a new variable of no type.
    fn value_for(&self, pattern: &Value, term: &Term) -> Value {
        let wants_function = self.law.sequent().type_of(pattern).is_some_and(|of| !of.is_first_order());
        let read = self.target.read(term).filter(|(_, of)| wants_function || of.is_first_order());
        read.map_or_else(|| Value::variable(Name::new("v").unique()), |(value, _)| value)
    }
}
