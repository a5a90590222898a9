//! What exploration builds its terms from.

use super::bank::Symbol;
use super::bounds::{HELPER_PARTS, INSTANTIATIONS};
use super::conditional::result_of;
use super::conjecture::{distinct, types_within};
use crate::notation::prelude;
use crate::term::{Constructor, Type};
use crate::values::{Body, Callee, Function, Head, Sequent, Value};

/// The functions and types in sight, and how many terms a bank has.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    /// Each with the number of arguments that it was seen with.
    functions: Vec<(Head, usize)>,
    /// Those that were seen, of types that have many.
    constructors: Vec<Constructor>,
    types: Vec<Type>,
    pub room: usize,
}

impl Signature {
    /// The types of `goal`, the functions of that and of `others`, and the `staples`.
    pub fn new<'s>(goal: &'s Sequent, others: &'s [Sequent], staples: &[Function], room: usize) -> Signature {
        let sides = |sequent: &'s Sequent| sequent.values.left.iter().chain(&sequent.values.right);
        let parts = || others.iter().chain([goal]).flat_map(sides).flat_map(Value::subvalues);
        let calls = parts().filter(|part| matches!(part.head(), Head::Function(_)));
        let calls = calls.map(|call| (call.head().clone(), call.arguments().len()));
        let staples = staples.iter().map(|it| (Head::Function(it.clone()), it.parameters()));
        let mut functions = distinct(calls.chain(staples));
        let helpers: Vec<_> = functions.iter().flat_map(|(head, _)| helpers(head)).collect();
        functions = distinct(functions.into_iter().chain(helpers));
        // Goals with the same functions share their banks.
        functions.sort_by_key(
            |(head, _)| if let Head::Function(it) = head { it.definition().term.shape() } else { 0 },
        );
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

/// The functions that show once a call of `head` unfolds, but for tests and the insides of arithmetic.
fn helpers(head: &Head) -> Vec<(Head, usize)> {
    let Head::Function(function) = head else { return Vec::new() };
    let booleans = Type::Data(prelude::booleans(), Vec::new());
    let mut found = Vec::new();
    let mut pending = vec![&function.definition().body];
    for _ in 0..HELPER_PARTS {
        let Some(body) = pending.pop().filter(|_| function.polynomial().is_none()) else { break };
        match body {
            Body::Local(_) => {}
            Body::Made(_, parts) | Body::Apply(_, parts) | Body::Call(Callee::Sibling(_), parts) => {
                pending.extend(parts)
            }
            Body::Let(named, rest) => pending.extend([&**named, rest]),
            Body::Match(_, _, branches) => pending.extend(branches),
            Body::Call(Callee::Known(called), parts) => {
                pending.extend(parts);
                let inside = &called.definition().body;
                let is_product = called.polynomial().is_some();
                if parts.len() >= called.parameters() && !matches!(inside, Body::Match(..)) && !is_product {
                    pending.push(inside);
                } else if *result_of(called) != booleans {
                    found.push((Head::Function(called.clone()), parts.len()));
                }
            }
        }
    }
    found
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
