//! The one well-founded order: the size of a value as a lambda term.

use super::{Body, Callee, Function, Head, Substitution, Value};
use crate::stack::deep;
use crate::term::Name;
use rustc_hash::FxHashMap;

/// How one size compares with another, in every instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Descent {
    Unknown,
    NoLarger,
    Smaller,
}

/// How the sum of the sizes of `new` compares with that of `old`.
pub fn descent(new: &[Value], old: &[Value]) -> Descent {
    let largest: Vec<Value> = new.iter().map(at_most).collect();
    compared(new, old).max(compared(&largest, old))
}

/// A value that is no smaller: `t` for `filter p t`.
fn at_most(value: &Value) -> Value {
    match value.head() {
        Head::Constructor(_) => value.map_arguments(at_most),
        Head::Function(function) if function.parameters() == value.arguments().len() => function
            .limit()
            .map_or_else(|| value.clone(), |index| deep(|| at_most(&value.arguments()[index]))),
        _ => value.clone(),
    }
}

fn compared(new: &[Value], old: &[Value]) -> Descent {
    // The difference is `nodes`, and so many times the size of each other value, which is at least 1.
    let mut nodes = 0_i64;
    let mut others = FxHashMap::<&Value, i64>::default();
    let mut pending: Vec<(&Value, i64)> =
        new.iter().map(|it| (it, -1)).chain(old.iter().map(|it| (it, 1))).collect();
    while let Some((value, sign)) = pending.pop() {
        match value.constructor() {
            Some(constructor) => {
                // `\c1 .. cn. ci v w`: the binders, `ci`, and an application for each field.
                nodes += sign * (constructor.of().constructors().len() + 1 + constructor.fields()) as i64;
                pending.extend(value.arguments().iter().map(|field| (field, sign)));
            }
            None => *others.entry(value).or_default() += sign,
        }
    }
    if others.values().any(|times| *times < 0) {
        return Descent::Unknown;
    }
    match nodes + others.values().sum::<i64>() {
        1.. => Descent::Smaller,
        0 => Descent::NoLarger,
        _ => Descent::Unknown,
    }
}

impl Function {
    /// A parameter that the result is never larger than, such as the list of `filter` or `drop`.
    fn limit(&self) -> Option<usize> {
        let is_limit = |index: &usize| {
            let parameters: Vec<Value> = (0..self.parameters()).map(|_| unknown()).collect();
            Limit { function: self, index: *index }.holds(&self.definition().body, &parameters)
        };
        *self.definition().limit.get_or_init(|| (0..self.parameters()).find(is_limit))
    }
}

fn unknown() -> Value {
    Value::variable(Name::hole().unique())
}

/// The claim that a parameter limits a function's result. The function ends, so its own calls may assume it.
struct Limit<'a> {
    function: &'a Function,
    index: usize,
}

impl Limit<'_> {
    /// Each of the `locals` is known exactly.
    fn holds(&self, body: &Body, locals: &[Value]) -> bool {
        match body {
            Body::Match(of, subject, branches) => {
                of.constructors().zip(branches).all(|(constructor, branch)| {
                    let fields: Vec<Value> = (0..constructor.fields()).map(|_| unknown()).collect();
                    let matched =
                        if let Body::Local(index) = **subject { locals[index].as_variable() } else { None };
                    let found: Substitution = matched
                        .map(|name| (name, Value::made(constructor, fields.clone())))
                        .into_iter()
                        .collect();
                    let inner: Vec<Value> =
                        locals.iter().map(|local| local.substituted(&found)).chain(fields).collect();
                    deep(|| self.holds(branch, &inner))
                })
            }
            _ => {
                compared(&[self.at_most(body, locals)], &locals[self.index..=self.index]) != Descent::Unknown
            }
        }
    }

    /// A value that is no smaller than the result of `body`.
    fn at_most(&self, body: &Body, locals: &[Value]) -> Value {
        deep(|| match body {
            Body::Local(index) => locals[*index].clone(),
            Body::Made(constructor, fields) => {
                Value::made(*constructor, fields.iter().map(|field| self.at_most(field, locals)).collect())
            }
            Body::Let(named, body) => {
                let inner = [locals, &[self.at_most(named, locals)]].concat();
                self.at_most(body, &inner)
            }
            Body::Call(callee, arguments) => {
                let called = self.function.resolve(callee);
                let limit = match callee {
                    Callee::Known(known) => known.limit(),
                    Callee::Sibling(_) => (called == *self.function).then_some(self.index),
                };
                let limit = limit.filter(|_| arguments.len() == called.parameters());
                limit.map_or_else(unknown, |index| self.at_most(&arguments[index], locals))
            }
            Body::Apply(..) | Body::Match(..) => unknown(),
        })
    }
}
