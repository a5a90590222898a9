//! Trying an equation on small data, before any work goes into its proof.

use super::bounds::{ATOMS, DEEPEST_SAMPLE, FIELD_SIZES, LARGEST_SAMPLE, SAMPLES, TESTS_PASSED, TESTS_TRIED};
use super::data::{Code, Data, Datum};
use crate::term::{Name, Pair, Type, mix};
use crate::values::{Head, Sequent, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trial {
    Refuted,
    /// No input met the facts.
    Vacuous,
    Passed,
}

#[derive(Default)]
pub struct Tester {
    pub data: Data,
    /// For each type, the small ones first.
    samples: FxHashMap<Type, Rc<[Datum]>>,
    chance: u64,
}

impl Tester {
    pub fn trial(&mut self, sequent: &Sequent) -> Trial {
        let Some(sides) = sequent.equation() else { return Trial::Passed };
        let mut names: Vec<Name> = sequent.roots().flat_map(Value::variables).collect();
        names.sort();
        names.dedup();
        let samples: Vec<_> =
            names.iter().map(|name| self.samples(&sequent.type_of_variable(*name))).collect();
        if samples.iter().any(|of_type| of_type.is_empty()) {
            return Trial::Passed;
        }
        let sides = sides.map(|side| self.data.code(side, &names));
        let code = |fact: &Pair<Value>| fact.map(|side| self.data.code(side, &names));
        let facts: Vec<Pair<Code>> = sequent.facts.iter().map(code).collect();
        let mut passed = 0;
        let mut input = Vec::new();
        for test in 0..TESTS_TRIED {
            // Small inputs meet facts most often, and large ones find what is rarely false.
            let share = SAMPLES >> (test % 3);
            input.clear();
            input
                .extend(samples.iter().enumerate().map(|(index, of_type)| pick(of_type, share, test, index)));
            match self.holds(&facts, &sides, &mut input) {
                Some(false) => return Trial::Refuted,
                Some(true) => passed += 1,
                None => {}
            }
            if passed == TESTS_PASSED {
                break;
            }
        }
        if passed == 0 && !facts.is_empty() { Trial::Vacuous } else { Trial::Passed }
    }

    /// `None` if the input does not meet the facts, or gives too large a result.
    fn holds(&mut self, facts: &[Pair<Code>], sides: &Pair<Code>, input: &mut [Datum]) -> Option<bool> {
        // Chance would seldom meet a fact such as `insert x xs = h :: t`, so it says what `h` and `t` are.
        for fact in facts.iter().filter(|fact| matches!(fact.right, Code::Apply(_))) {
            let result = self.data.evaluate(&fact.left, input)?;
            self.data.bind(&fact.right, result, input);
        }
        let mut agree = |pair: &Pair<Code>| {
            Some(self.data.evaluate(&pair.left, input)? == self.data.evaluate(&pair.right, input)?)
        };
        for fact in facts {
            agree(fact)?.then_some(())?;
        }
        agree(sides)
    }

    /// Values of a type, the small ones first. There are none if the type has no small value.
    pub fn samples(&mut self, of: &Type) -> Rc<[Datum]> {
        if let Some(known) = self.samples.get(of) {
            return known.clone();
        }
        let samples: Rc<[Datum]> = match of {
            Type::Data(..) => {
                let size = |number: usize| number * (LARGEST_SAMPLE + 1) / SAMPLES + number % 2;
                (0..SAMPLES).filter_map(|number| self.sample(of, size(number), 0)).collect()
            }
            Type::Total(..) => self.functions(of),
            _ if *of == Type::Any => (0..ATOMS).map(|_| self.data.atom()).collect(),
            _ => self.samples(&Type::Any),
        };
        self.samples.insert(of.clone(), samples.clone());
        samples
    }

    fn functions(&mut self, of: &Type) -> Rc<[Datum]> {
        let (mut parameters, mut result) = (0, of);
        while let Type::Total(_, rest) = result {
            parameters += 1;
            result = rest;
        }
        let results: Rc<[Datum]> = self.samples(result).iter().take(SAMPLES / 2).copied().collect();
        (0..SAMPLES).map(|_| self.data.arbitrary(parameters, results.clone())).collect()
    }

    /// A value with about `size` constructors that recur, which stands inside `depth` other types.
    fn sample(&mut self, of: &Type, size: usize, depth: usize) -> Option<Datum> {
        let Type::Data(data, arguments) = of else {
            let atoms = self.samples(of);
            return atoms.get(self.below(atoms.len())).copied();
        };
        (depth < DEEPEST_SAMPLE).then_some(())?;
        let recurs = |field: &Type| field.has(&|part| part == of);
        let with_fields = data.constructors().filter_map(|it| Some((it, it.field_types(arguments)?)));
        let mut choices: Vec<_> = with_fields.collect();
        let suits = |fields: &[Type]| fields.iter().any(recurs) == (size > 0);
        if choices.iter().any(|(_, fields)| suits(fields)) {
            choices.retain(|(_, fields)| suits(fields));
        }
        let (constructor, fields) = choices.get(self.below(choices.len()))?;
        let mut parts = vec![self.data.head(&Head::Constructor(*constructor))];
        let mut left = size.saturating_sub(1);
        for (index, field) in fields.iter().enumerate() {
            let own_size = match recurs(field) {
                true if fields[index + 1..].iter().any(recurs) => self.below(left + 1),
                true => left,
                false => self.below(FIELD_SIZES.saturating_sub(depth)),
            };
            left -= if recurs(field) { own_size } else { 0 };
            parts.push(self.sample(field, own_size, depth + usize::from(field != of || size == 0))?);
        }
        self.data.apply(&parts)
    }

    fn below(&mut self, limit: usize) -> usize {
        self.chance = mix(self.chance, 1);
        self.chance as usize % limit.max(1)
    }
}

/// What variable number `index` is in a test: one of the first `share` of its `samples`.
pub fn pick(samples: &[Datum], share: usize, test: usize, index: usize) -> Datum {
    samples[mix(mix(7, test as u64), index as u64) as usize % share.min(samples.len())]
}
