//! Theory exploration on demand: what tests say that the top of a value is equal to.

use super::bank::{Bank, Symbol};
use super::bounds::{CLASS_MEMBERS, CUT_VARIABLES, CUTS, GROWTH, INSTANTIATIONS, LARGEST_CUT};
use super::conjecture::{Equation, distinct, placeholder, types_within};
use super::trial::Tester;
use crate::term::{Constructor, Pair, Type};
use crate::values::{Function, Head, Sequent, Simplifier, Substitution, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// That the `left` of the rule may give way to its `right`, if the conjecture is proved.
pub struct Guess {
    pub rule: Pair<Value>,
    pub conjecture: Sequent,
}

/// The functions and types in sight, and how many terms a bank has.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    /// Each with the number of arguments that it was seen with.
    functions: Vec<(Head, usize)>,
    /// Those that were seen, of types that have many.
    constructors: Vec<Constructor>,
    types: Vec<Type>,
    room: usize,
}

/// What has been found out about one signature.
pub struct Theory {
    symbols: Vec<Symbol>,
    room: usize,
    /// By the types of their variables.
    banks: FxHashMap<Vec<Type>, Bank>,
    guesses: FxHashMap<(Value, Vec<Type>), Vec<Rc<Guess>>>,
}

impl Signature {
    /// The types of `goal`, the functions of that and of `others`, and the `staples`.
    pub fn new<'s>(goal: &'s Sequent, others: &'s [Sequent], staples: &[Function], room: usize) -> Signature {
        let sides = |sequent: &'s Sequent| sequent.values.left.iter().chain(&sequent.values.right);
        let parts = || others.iter().chain([goal]).flat_map(sides).flat_map(Value::subvalues);
        let calls = parts().filter(|part| matches!(part.head(), Head::Function(_)));
        let calls = calls.map(|call| (call.head().clone(), call.arguments().len()));
        let staples = staples.iter().map(|it| (Head::Function(it.clone()), it.parameters()));
        let functions = distinct(calls.chain(staples));
        let constructors = distinct(parts().filter_map(Value::constructor).filter(|it| !is_staple(*it)));
        let mut types = distinct(sides(goal).filter_map(|side| types_within(side, goal)).flatten());
        types = distinct(types.iter().flat_map(|of| [of].into_iter().chain(of.parts())).cloned());
        types.retain(Type::is_first_order);
        types.sort_by_cached_key(Type::to_string);
        Signature { functions, constructors, types, room }
    }

    pub fn types(&self) -> &[Type] {
        &self.types
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for of in &self.types {
            let Type::Data(data, arguments) = of else { continue };
            symbols.extend(
                data.constructors().filter(|it| is_staple(*it) || self.constructors.contains(it)).filter_map(
                    |it| {
                        Some(Symbol {
                            head: Head::Constructor(it),
                            parameters: it.field_types(arguments)?,
                            result: of.clone(),
                        })
                    },
                ),
            );
        }
        for (head, count) in &self.functions {
            let Head::Function(function) = head else { continue };
            let instances = self.instances(&function.definition().scheme);
            symbols.extend(
                instances.filter_map(|of| symbol(head, *count, of)).filter(|it| self.has(&it.result)),
            );
        }
        symbols
    }

    /// `scheme` with types in sight for its unknowns, in each way.
    fn instances(&self, scheme: &Type) -> impl Iterator<Item = Type> {
        let unknowns = (0..).take_while(|number| scheme.has(&|part| *part == Type::Unknown(*number))).count();
        let ways = self.types.len().saturating_pow(unknowns as u32).min(INSTANTIATIONS);
        (0..ways).map(move |way| {
            scheme.map_leaves(&mut |leaf| match leaf {
                Type::Unknown(number) => self.types
                    [way / self.types.len().saturating_pow(*number as u32) % self.types.len()]
                .clone(),
                _ => Type::Any,
            })
        })
    }

    fn has(&self, of: &Type) -> bool {
        match of {
            Type::Total(parameter, result) => self.has(parameter) && self.has(result),
            _ => self.types.contains(of),
        }
    }
}

fn is_staple(constructor: Constructor) -> bool {
    constructor.of().constructors().len() <= 2
}

fn symbol(head: &Head, count: usize, mut result: Type) -> Option<Symbol> {
    let mut parameters = Vec::new();
    for _ in 0..count {
        let Type::Total(parameter, rest) = result else { return None };
        parameters.push(*parameter);
        result = *rest;
    }
    Some(Symbol { head: head.clone(), parameters, result })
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
