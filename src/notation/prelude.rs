//! The types that have a notation of their own. `libraries/prelude.nfb` declares the first three again, to name them.

use crate::term::{Constructor, DataType, Name};
use std::sync::LazyLock;

fn declared(name: &str, constructors: &[(&str, usize)]) -> DataType {
    DataType::new(
        Name::new(name),
        constructors.iter().map(|(name, fields)| (Name::new(name), *fields)).collect(),
    )
}

static BOOL: LazyLock<DataType> = LazyLock::new(|| declared("Bool", &[("True", 0), ("False", 0)]));
static NAT: LazyLock<DataType> = LazyLock::new(|| declared("Nat", &[("Zero", 0), ("Succ", 1)]));
static LIST: LazyLock<DataType> = LazyLock::new(|| declared("List", &[("Nil", 0), ("Cons", 2)]));

pub fn booleans() -> DataType {
    *BOOL
}

pub fn zero() -> Constructor {
    NAT.constructor(0)
}

pub fn succ() -> Constructor {
    NAT.constructor(1)
}

pub fn nil() -> Constructor {
    LIST.constructor(0)
}

pub fn cons() -> Constructor {
    LIST.constructor(1)
}

/// `()`, `(a, b)` and so on. No user's type can have its name.
pub fn tuple(fields: usize) -> Constructor {
    let name = format!("({})", vec!["_"; fields].join(", "));
    declared(&name, &[(&name, fields)]).constructor(0)
}

pub fn is_tuple(constructor: Constructor) -> bool {
    constructor.name().as_str().starts_with('(')
}

/// Whether it is written with signs, and not by its name.
pub fn has_signs(constructor: Constructor) -> bool {
    is_tuple(constructor) || [zero(), nil(), cons()].contains(&constructor)
}
