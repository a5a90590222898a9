//! Theory exploration on demand: what tests say that the top of a value is equal to.

use super::bank::{Bank, Symbol};
use super::bounds::{CLASS_MEMBERS, CUT_VARIABLES, CUTS, GROWTH, LARGEST_CUT};
use super::conjecture::{Equation, distinct, placeholder, types_within};
use super::signature::Signature;
use super::trial::Tester;
use crate::term::{Pair, Type};
use crate::values::{Head, Sequent, Simplifier, Substitution, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// That the `left` of the rule may give way to its `right`, if the conjecture is proved.
pub struct Guess {
    pub rule: Pair<Value>,
    pub conjecture: Sequent,
}

/// What has been found out about one signature.
pub struct Theory {
    symbols: Vec<Symbol>,
    room: usize,
    /// By the types of their variables.
    banks: FxHashMap<Vec<Type>, Bank>,
    guesses: FxHashMap<(Value, Vec<Type>), Vec<Rc<Guess>>>,
}

impl Theory {
    pub fn new(signature: &Signature) -> Theory {
        let (banks, guesses) = Default::default();
        Theory { symbols: signature.symbols(), room: signature.room, banks, guesses }
    }

    /// The guesses that apply at the top of `value`, a subvalue of `goal`, the general ones first.
    pub fn guesses(&mut self, value: &Value, goal: &Sequent, tester: &mut Tester) -> Vec<Rc<Guess>> {
        let Some(types) = types_within(value, goal).filter(|types| types[0].is_first_order()) else {
            return Vec::new();
        };
        let mut cuts = cuts(value, 0, &types);
        cuts.sort_by_key(|cut| cut.size);
        let mut found = Vec::new();
        for cut in cuts.iter().filter(|cut| cut.size > 1).take(CUTS) {
            let Some(key) = pattern(value, &cut.at, &types, goal) else { continue };
            if !self.guesses.contains_key(&key) {
                let guesses = self.guess(&key.0, &key.1, tester);
                self.guesses.insert(key.clone(), guesses);
            }
            found.extend(self.guesses[&key].iter().cloned());
        }
        found
    }

    fn guess(&mut self, pattern: &Value, variables: &[Type], tester: &mut Tester) -> Vec<Rc<Guess>> {
        let bank = self.banks.entry(variables.to_vec());
        let bank = bank.or_insert_with(|| Bank::new(&self.symbols, variables, self.room, tester));
        // Where a part can be made smaller, that is the lemma to have.
        let is_reducible = |part: &Value, tester: &mut Tester| {
            bank.alike(part, tester).next().is_some_and(|it| it.size() < part.size())
        };
        if pattern.subvalues().skip(1).any(|part| part.size() > 1 && is_reducible(part, tester)) {
            return Vec::new();
        }
        let small = bank.alike(pattern, tester).take_while(|other| other.size() <= pattern.size() + GROWTH);
        let mut guesses = Vec::new();
        for other in small.filter(|other| other.subvalues().all(|part| part != pattern) && is_at_rest(other))
        {
            // What is as plain as can be needs no other form.
            let is_plain = other.subvalues().all(|part| !matches!(part.head(), Head::Function(_)));
            let equation = Equation { facts: Vec::new(), sides: Pair::new(pattern.clone(), other) };
            let guess = equation.conjecture().map(|conjecture| Guess { rule: equation.sides, conjecture });
            guesses.extend(guess.map(Rc::new));
            if is_plain || guesses.len() == CLASS_MEMBERS {
                break;
            }
        }
        guesses
    }
}

/// Whether no call in it unfolds, or has taken a constructor apart only to be stuck on a condition.
pub fn is_at_rest(value: &Value) -> bool {
    let mut simplifier = Simplifier::new(&[]);
    let mut is_half_way = |call: &Value| {
        call.arguments().iter().any(|argument| argument.constructor().is_some())
            && simplifier.stuck_on(call).is_some_and(|awaited| call.subvalues().all(|part| *part != awaited))
    };
    !value.subvalues().any(&mut is_half_way) && simplifier.simplified(value) == *value
}

/// The top of a value: the numbers of the subvalues that are cut off, and the size of what is left.
#[derive(Clone)]
struct Cut {
    at: Vec<usize>,
    size: usize,
}

/// The small tops of `value`, whose own number is `first`.
fn cuts(value: &Value, first: usize, types: &[Type]) -> Vec<Cut> {
    let is_data = types[first].is_first_order();
    let whole = Cut { at: vec![first], size: usize::from(is_data) };
    if value.as_variable().is_some() {
        return vec![whole];
    }
    let mut found = vec![Cut { at: Vec::new(), size: usize::from(is_data) }];
    let mut next = first + 1;
    for argument in value.arguments() {
        let below = cuts(argument, next, types);
        let joined = |(a, b): (&Cut, &Cut)| Cut { at: [&a.at[..], &b.at].concat(), size: a.size + b.size };
        let pairs = found.iter().flat_map(|left| below.iter().map(move |right| (left, right)));
        found = pairs.filter(|(a, b)| a.size + b.size <= LARGEST_CUT).map(joined).take(CUTS * 2).collect();
        next += argument.size();
    }
    if is_data {
        found.insert(0, whole);
    }
    found
}

/// `value` with a placeholder for each thing that is cut off, and their types. Like types stand together.
fn pattern(value: &Value, at: &[usize], types: &[Type], goal: &Sequent) -> Option<(Value, Vec<Type>)> {
    let parts: Vec<&Value> = value.subvalues().collect();
    let is_kept = |number: usize| !at.iter().any(|cut| (*cut..cut + parts[*cut].size()).contains(&number));
    let kept = parts.iter().enumerate().filter(|(number, _)| is_kept(*number));
    let applied = kept.filter_map(|(_, part)| match part.head() {
        Head::Variable(name) => {
            Some((Value::variable(*name), goal.type_of_variable(*name).map_leaves(&mut |_| Type::Any)))
        }
        _ => None,
    });
    let mut variables = distinct(at.iter().map(|it| (parts[*it].clone(), types[*it].clone())).chain(applied));
    (variables.len() <= CUT_VARIABLES).then_some(())?;
    variables.sort_by_cached_key(|(_, of)| of.to_string());
    let new =
        |old: &Value| Some(Value::variable(placeholder(variables.iter().position(|(it, _)| it == old)?)));
    let cut =
        at.iter().rev().try_fold(value.clone(), |it, at| Some(it.replaced(0, &[*at], &new(parts[*at])?)))?;
    let functions = variables.iter().filter_map(|(old, _)| old.as_variable().zip(new(old)));
    let pattern = cut.substituted(&functions.collect::<Substitution>());
    Some((pattern, variables.into_iter().map(|(_, of)| of).collect()))
}
