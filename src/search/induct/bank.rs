//! All small terms over some functions and variables, in classes that tests do not tell apart.

use super::bounds::{BANK_TESTS, LARGEST_TERM, SAMPLES};
use super::conjecture::placeholder;
use super::data::Datum;
use super::trial::{Tester, pick};
use crate::term::{Name, Pair, Type};
use crate::values::{Head, Value};
use rustc_hash::FxHashMap;

/// A head at one choice of types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub head: Head,
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Symbol {
    /// What it adds to the size of a term. Numerals and other constants would crowd out all else.
    fn weight(&self) -> usize {
        match (&self.head, self.parameters.len()) {
            (Head::Constructor(_), 0 | 1) => 2,
            // A function that is passed counts as part of the one that takes it.
            (_, 0) => usize::from(self.result.is_first_order()),
            _ => 1,
        }
    }
}

/// What a term gives in each test.
type Results = [Option<Datum>; BANK_TESTS];

/// A symbol, and a class for each of its parameters.
type Member = (usize, Vec<usize>);

struct Class {
    results: Results,
    /// The small ones first.
    members: Vec<Member>,
}

#[derive(Default)]
pub struct Bank {
    symbols: Vec<Symbol>,
    /// For each test, what each variable is.
    inputs: Vec<Vec<Datum>>,
    classes: Vec<Class>,
    by_results: FxHashMap<(Type, Results), usize>,
    /// Only constants such as `[]` give the same at two types.
    first_with: FxHashMap<Results, usize>,
    /// The classes of each type, by the size of their first member.
    by_size: FxHashMap<(Type, usize), Vec<usize>>,
    room: usize,
}

impl Bank {
    /// At most `room` terms, whose variables are the first placeholders and have these types.
    pub fn new(symbols: &[Symbol], variables: &[Type], room: usize, tester: &mut Tester) -> Bank {
        let samples: Vec<_> = variables.iter().map(|of| tester.samples(of)).collect();
        if samples.iter().any(|of_type| of_type.is_empty()) {
            return Bank::default();
        }
        let input =
            |test| samples.iter().zip(0..).map(|(all, it)| pick(all, SAMPLES / 2, test, it)).collect();
        let own =
            variables.iter().enumerate().flat_map(|(index, of)| variable_symbols(placeholder(index), of));
        let symbols = own.chain(symbols.iter().cloned()).collect();
        let mut bank =
            Bank { symbols, inputs: (0..BANK_TESTS).map(input).collect(), room, ..Bank::default() };
        for size in 0..=LARGEST_TERM + variables.len() {
            for index in 0..bank.symbols.len() {
                if let Some(left) = size.checked_sub(bank.symbols[index].weight()) {
                    bank.fill(index, &mut Vec::new(), left, size, tester);
                }
            }
        }
        bank
    }

    /// Adds each term of `size` that has this symbol, these first `arguments`, and `left` for the others.
    fn fill(
        &mut self,
        symbol: usize,
        arguments: &mut Vec<usize>,
        left: usize,
        size: usize,
        tester: &mut Tester,
    ) {
        let parameters = &self.symbols[symbol].parameters;
        let Some(of) = parameters.get(arguments.len()).cloned() else {
            if left == 0 {
                self.add((symbol, arguments.clone()), size, tester);
            }
            return;
        };
        let least = if arguments.len() + 1 == parameters.len() { left } else { 0 };
        for own in least..=left {
            for class in self.by_size.get(&(of.clone(), own)).cloned().unwrap_or_default() {
                if self.room == 0 {
                    return;
                }
                arguments.push(class);
                self.fill(symbol, arguments, left - own, size, tester);
                arguments.pop();
            }
        }
    }

    fn add(&mut self, member: Member, size: usize, tester: &mut Tester) {
        self.room = self.room.saturating_sub(1);
        let Symbol { head, result, .. } = &self.symbols[member.0];
        let variable = self.variables().iter().position(|name| *head == Head::Variable(*name));
        let known = tester.data.head(head);
        let mut parts = Vec::new();
        let results: Results = std::array::from_fn(|test| {
            parts.clear();
            parts.push(variable.map_or(known, |index| self.inputs[test][index]));
            for class in &member.1 {
                parts.push(self.classes[*class].results[test]?);
            }
            tester.data.apply(&parts)
        });
        if !is_telling(&results) {
            return;
        }
        let class = *self.by_results.entry((result.clone(), results)).or_insert(self.classes.len());
        if class == self.classes.len() {
            self.by_size.entry((result.clone(), size)).or_default().push(class);
            self.first_with.entry(results).or_insert(class);
            self.classes.push(Class { results, members: Vec::new() });
        }
        self.classes[class].members.push(member);
    }

    fn variables(&self) -> Vec<Name> {
        (0..self.inputs.first().map_or(0, Vec::len)).map(placeholder).collect()
    }

    /// The terms that give what `value` gives in every test, the small ones first.
    pub fn alike(&self, value: &Value, tester: &mut Tester) -> impl Iterator<Item = Value> + use<'_> {
        let code = tester.data.code(value, &self.variables());
        let results: Results =
            std::array::from_fn(|test| tester.data.evaluate(&code, self.inputs.get(test)?));
        let class = self.first_with.get(&results);
        class.into_iter().flat_map(|class| &self.classes[*class].members).map(|member| self.value(member))
    }

    /// Each term that is not the first of its class, with that one, if their sizes add up to at `most` so much.
    pub fn equations(&self, most: usize) -> Vec<Pair<Value>> {
        let mut equations = Vec::new();
        for class in self.classes.iter().filter(|class| class.members.len() > 1) {
            let first = self.value(&class.members[0]);
            let others = class.members[1..].iter().map(|member| self.value(member));
            let small = others.take_while(|other| other.size() + first.size() <= most);
            equations.extend(small.map(|other| Pair::new(other, first.clone())));
        }
        equations
    }

    fn value(&self, (symbol, arguments): &Member) -> Value {
        let arguments = arguments.iter().map(|class| self.value(&self.classes[*class].members[0]));
        Value::new(self.symbols[*symbol].head.clone(), arguments.collect())
    }
}

fn is_telling(results: &Results) -> bool {
    results.iter().flatten().count() * 3 >= BANK_TESTS * 2
}

/// The variable as it is, and with all its arguments if it is a function.
fn variable_symbols(name: Name, of: &Type) -> Vec<Symbol> {
    let bare = Symbol { head: Head::Variable(name), parameters: Vec::new(), result: of.clone() };
    let mut applied = bare.clone();
    while let Type::Total(parameter, result) = applied.result {
        applied.parameters.push(*parameter);
        applied.result = *result;
    }
    if applied == bare { vec![bare] } else { vec![bare, applied] }
}
