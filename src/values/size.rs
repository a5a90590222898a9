//! The one well-founded order: the size of a value as a lambda term.

use super::Value;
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
