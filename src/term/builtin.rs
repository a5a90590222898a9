//! The types that have a notation of their own. `libraries/prelude.nfb` declares the first three again, to name them.

use super::FieldType::{Own, Parameter};
use super::{Constructor, DataType, FieldType, Name};
use std::sync::LazyLock;

fn declared(name: &str, parameters: usize, constructors: &[(&str, &[FieldType])]) -> DataType {
    let constructors = constructors.iter().map(|(name, fields)| (Name::new(name), fields.to_vec()));
    DataType::typed(Name::new(name), parameters, constructors.collect())
}

static BOOL: LazyLock<DataType> = LazyLock::new(|| declared("Bool", 0, &[("True", &[]), ("False", &[])]));
static NAT: LazyLock<DataType> =
    LazyLock::new(|| declared("Nat", 0, &[("Zero", &[]), ("Succ", &[Own(Vec::new())])]));
static LIST: LazyLock<DataType> = LazyLock::new(|| {
    declared("List", 1, &[("Nil", &[]), ("Cons", &[Parameter(0), Own(vec![Parameter(0)])])])
});

/// The one of these three that a declaration repeats, with the number of fields of each constructor.
pub fn repeated_by(name: Name, constructors: &[(Name, usize)]) -> Option<DataType> {
    let shapes = |of: DataType| of.constructors().map(|it| (it.name(), it.fields()));
    [*BOOL, *NAT, *LIST]
        .into_iter()
        .find(|of| of.name() == name && shapes(*of).eq(constructors.iter().copied()))
}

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
    let types: Vec<FieldType> = (0..fields).map(Parameter).collect();
    declared(&name, fields, &[(&name, &types)]).constructor(0)
}

/// `()`
pub fn unit() -> Constructor {
    static UNIT: LazyLock<Constructor> = LazyLock::new(|| tuple(0));
    *UNIT
}

pub fn is_tuple(constructor: Constructor) -> bool {
    constructor.name().as_str().starts_with('(')
}

/// Whether it is written with signs, and not by its name.
pub fn has_signs(constructor: Constructor) -> bool {
    is_tuple(constructor) || [zero(), nil(), cons()].contains(&constructor)
}
