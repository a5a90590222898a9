//! A typed goal as the rules see it: what is assumed, and the values that are compared.

use super::{Simplifier, Substitution, Unifier, Value};
use crate::term::{Constructor, Name, Names, Pair, Term, Type};
use std::sync::Arc;

/// For all values of the `variables` that meet the `facts`, the sides are related.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// A variable that is not listed stands for any value.
    pub variables: Vec<(Name, Type)>,
    /// The two of each are the very same value.
    pub facts: Vec<Pair<Value>>,
    /// With no frame, each side has one, and the two are to be the very same value.
    pub values: Pair<Vec<Value>>,
    /// Two terms that are to be bisimilar. Each stands below a binder for each value of its side.
    pub frame: Option<Pair>,
    pub hypothesis: Option<Hypothesis>,
}

/// What an induction assumes: its `law`, at all that is smaller than its `bound`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hypothesis {
    pub law: Arc<Sequent>,
    /// The sizes of the variables of each list are added, and the sums are compared from the first on.
    pub order: Vec<Vec<Name>>,
    /// What those variables are in the case at hand.
    pub bound: Vec<Vec<Value>>,
}

/// Facts are simplified by one another for at most this many rounds.
const MOST_ROUNDS: usize = 200;

impl Sequent {
    pub fn equation(&self) -> Option<Pair<&Value>> {
        self.values.map(|values| values.first().filter(|_| self.frame.is_none())).transpose()
    }

    /// The values of the left, those of the right, and the facts.
    pub fn roots(&self) -> impl Iterator<Item = &Value> {
        let facts = self.facts.iter().flat_map(|fact| [&fact.left, &fact.right]);
        self.values.left.iter().chain(&self.values.right).chain(facts)
    }

    fn bound(&self) -> impl Iterator<Item = &Value> {
        self.hypothesis.iter().flat_map(|hypothesis| hypothesis.bound.iter().flatten())
    }

    /// What the numbers in a witness count: the parts of the roots in reading order, the variables, and the parts of the bound.
    pub fn subvalues(&self) -> impl Iterator<Item = Value> {
        let variables = self.variables.iter().map(|(name, _)| Value::variable(*name));
        let bound = self.bound().flat_map(Value::subvalues).cloned();
        self.roots().flat_map(Value::subvalues).cloned().chain(variables).chain(bound)
    }

    /// The same sequent with `change` applied to each of its [roots](Sequent::roots), in their order.
    pub fn map_roots(&self, mut change: impl FnMut(&Value) -> Value) -> Sequent {
        let values = self.values.map(|values| values.iter().map(&mut change).collect());
        let facts = self.facts.iter().map(|fact| fact.map(&mut change)).collect();
        Sequent { facts, values, ..self.clone() }
    }

    /// With `new` for the subvalues whose numbers are in `at`.
    pub fn replaced(&self, at: &[usize], new: &Value) -> Sequent {
        let mut next = 0;
        self.map_roots(|root| {
            next += root.size();
            root.replaced(next - root.size(), at, new)
        })
    }

    pub fn type_of_variable(&self, variable: Name) -> Type {
        self.variables.iter().find(|(name, _)| *name == variable).map_or(Type::Any, |(_, of)| of.clone())
    }

    /// Where it does not matter, as for the elements of `[]`, the type has `Any`.
    pub fn type_of(&self, value: &Value) -> Option<Type> {
        let mut unifier = Unifier::default();
        let found = unifier.infer(value, &|name| self.type_of_variable(name))?;
        let settled =
            &mut |leaf: &Type| if matches!(leaf, Type::Unknown(_)) { Type::Any } else { leaf.clone() };
        Some(unifier.resolved(&found)?.map_leaves(settled))
    }

    /// Every variable that is listed or used, some more than once.
    pub fn all_variables(&self) -> impl Iterator<Item = Name> {
        let listed = self.variables.iter().map(|(name, _)| *name);
        listed.chain(self.roots().chain(self.bound()).flat_map(Value::variables))
    }

    /// Every name that a fresh variable must avoid.
    pub fn names(&self) -> Names {
        let in_frame = self.frame.as_ref().map_or_else(Names::default, Pair::<Term>::names);
        self.all_variables().map(Names::of).fold(in_frame, |all, name| all | name)
    }

    pub fn simplifier(&self) -> Simplifier<'_> {
        Simplifier::new(&self.facts)
    }

    /// The case in which `value` was made by `constructor`, before it is [settled](Sequent::settled).
    pub fn assuming(&self, value: &Value, constructor: Constructor, field_types: Vec<Type>) -> Sequent {
        let mut case = self.clone();
        let mut fields = Vec::new();
        let is_own = |of: &Type| matches!(of, Type::Data(of, _) if *of == constructor.of());
        let is_linear = field_types.iter().filter(|of| is_own(of)).count() == 1;
        for of in field_types {
            let like = value.as_variable().filter(|_| is_own(&of));
            let name = case.fresh_name(like, is_linear, &of);
            case.variables.push((name, of));
            fields.push(Value::variable(name));
        }
        case.facts.push(Pair::new(value.clone(), Value::made(constructor, fields)));
        case
    }

    /// `xs'` for the tail of `xs`, `t1` and `t2` for the parts of `t`, and otherwise a name that suits the type.
    fn fresh_name(&self, like: Option<Name>, is_linear: bool, of: &Type) -> Name {
        let stems: &[&str] = match of {
            Type::Data(of, _) if of.name().as_str().ends_with("Nat") => &["n", "m", "k", "i", "j"],
            Type::Data(of, _) if of.name().as_str().ends_with("List") => &["xs", "ys", "zs"],
            _ => &["x", "y", "z", "u", "w"],
        };
        let primed = like.filter(|_| is_linear).map(|name| format!("{name}'"));
        let plain = stems.iter().filter(|_| like.is_none()).map(|stem| (*stem).to_owned());
        let stem =
            like.map_or(stems[0], Name::as_str).trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit());
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let taken: Vec<&str> = self.all_variables().map(Name::as_str).collect();
        let mut candidates = primed.into_iter().chain(plain).chain(numbered);
        Name::new(&candidates.find(|text| !taken.contains(&text.as_str())).unwrap_or_default())
    }

    /// The same sequent, [solved](Sequent::solved) and simplified.
    pub fn settled(self) -> Option<Sequent> {
        let solved = self.solved()?;
        let mut simplifier = solved.simplifier();
        let values = solved.values.map(|values| values.iter().map(|it| simplifier.simplified(it)).collect());
        Some(Sequent { values, ..solved })
    }

    /// The same sequent with its facts solved for variables where they can be. `None` if they clash, so that nothing is owed.
    pub fn solved(mut self) -> Option<Sequent> {
        let mut pending: Vec<Pair<Value>> = std::mem::take(&mut self.facts).into_iter().rev().collect();
        let mut rounds = 0;
        while let Some(fact) = pending.pop() {
            rounds += 1;
            if rounds > MOST_ROUNDS {
                // To forget a fact is to claim more.
                break;
            }
            let mut simplifier = self.simplifier();
            let Pair { left, right } = fact.map(|side| simplifier.simplified(side));
            match (left.constructor(), right.constructor()) {
                _ if left == right => {}
                (Some(a), Some(b)) if a == b => {
                    let fields = left.arguments().iter().zip(right.arguments());
                    pending.extend(fields.rev().map(|(a, b)| Pair::new(a.clone(), b.clone())));
                }
                (Some(a), Some(b)) if a.of() == b.of() => return None,
                // Constructors of two types may be one term.
                (Some(_), Some(_)) => {}
                (Some(_), None) => self.learn(right, left, &mut pending),
                (None, _) => self.learn(left, right, &mut pending),
            }
        }
        Some(self)
    }

    /// Takes in `left = right`. The facts that this may simplify go back among the `pending`.
    fn learn(&mut self, left: Value, right: Value, pending: &mut Vec<Pair<Value>>) {
        let solves = |variable: &Value, value: &Value| {
            let name = variable.as_variable().filter(|name| !value.mentions(*name))?;
            // No type may be lost, or later instances would include some that have no meaning.
            let mut unifier = Unifier::default();
            let actual = unifier.infer(value, &|name| self.type_of_variable(name))?;
            unifier.conform(&[(actual, &self.type_of_variable(name))], false)?;
            Some((name, value.clone()))
        };
        let Some((name, value)) = solves(&right, &left).or_else(|| solves(&left, &right)) else {
            let is_new = |old: &Pair<Value>| old.either(|side| side.subvalues().any(|part| *part == left));
            let is_unfolded = |old: &Pair<Value>| {
                let known = [Pair::new(left.clone(), right.clone())];
                Simplifier::new(&known).simplified(&old.left) != old.left
            };
            pending.extend(self.facts.extract_if(.., |old| is_new(old) || is_unfolded(old)));
            self.facts.push(Pair::new(left, right));
            return;
        };
        let solution = Substitution::from_iter([(name, value)]);
        pending.extend(self.facts.drain(..).rev());
        let bound = self.hypothesis.iter_mut().flat_map(|hypothesis| hypothesis.bound.iter_mut().flatten());
        let facts = pending.iter_mut().flat_map(|fact| [&mut fact.left, &mut fact.right]);
        for old in self.values.left.iter_mut().chain(&mut self.values.right).chain(bound).chain(facts) {
            *old = old.substituted(&solution);
        }
        self.variables.retain(|(variable, _)| *variable != name);
    }
}
