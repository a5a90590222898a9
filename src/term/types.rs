//! The types that a variable may range over. Terms themselves stay untyped.

use super::{Constructor, DataType, Name};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Any value: what a variable with no type stands for.
    Any,
    /// Any one set of values.
    Variable(Name),
    Data(DataType, Vec<Type>),
    /// `total A -> B`
    Total(Box<Type>, Box<Type>),
    /// What inference has yet to find. No header has one.
    Unknown(usize),
}

/// The type of a field, as a declaration gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FieldType {
    Parameter(usize),
    /// The type that is being declared.
    Own(Vec<FieldType>),
    Data(DataType, Vec<FieldType>),
}

/// What a typed declaration says beyond its constructors.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: usize,
    /// For each constructor.
    pub fields: Vec<Vec<FieldType>>,
}

impl Type {
    pub fn total(argument: Type, result: Type) -> Type {
        Type::Total(Box::new(argument), Box::new(result))
    }

    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Data(_, arguments) => arguments.iter().collect(),
            Type::Total(argument, result) => vec![argument, result],
            Type::Any | Type::Variable(_) | Type::Unknown(_) => Vec::new(),
        }
    }

    /// The same type with `change` applied to each part that has no parts.
    pub fn map_leaves(&self, change: &mut impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Data(of, arguments) => {
                Type::Data(*of, arguments.iter().map(|it| it.map_leaves(change)).collect())
            }
            Type::Total(argument, result) => {
                Type::total(argument.map_leaves(change), result.map_leaves(change))
            }
            leaf => change(leaf),
        }
    }

    /// Whether it or some part of it passes `test`.
    pub fn has(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }

    /// Whether there is no function in it.
    pub fn is_first_order(&self) -> bool {
        !self.has(&|part| matches!(part, Type::Total(..)))
    }

    /// Whether a header may give it: first-order data, or a total function on such data.
    pub fn is_well_formed(&self) -> bool {
        let is_faulty = |part: &Type| match part {
            Type::Data(of, arguments) => of.signature().is_none_or(|it| it.parameters != arguments.len()),
            Type::Total(..) | Type::Unknown(_) => true,
            Type::Any | Type::Variable(_) => false,
        };
        match self {
            Type::Total(argument, result) => {
                !argument.has(&is_faulty) && result.is_well_formed() && !self.has(&|part| *part == Type::Any)
            }
            data => !data.has(&is_faulty),
        }
    }

    fn write(&self, f: &mut fmt::Formatter, is_argument: bool) -> fmt::Result {
        let is_tuple = matches!(self, Type::Data(of, _) if of.name().as_str().starts_with('('));
        let is_bracketed = is_tuple || is_argument && !self.parts().is_empty();
        f.write_str(if is_bracketed { "(" } else { "" })?;
        match self {
            Type::Any | Type::Unknown(_) => f.write_str("a")?,
            Type::Variable(name) => write!(f, "{name}")?,
            Type::Data(_, fields) if is_tuple => {
                f.write_str(&fields.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))?;
            }
            Type::Data(of, arguments) => {
                write!(f, "{}", of.name())?;
                for argument in arguments {
                    f.write_str(" ")?;
                    argument.write(f, true)?;
                }
            }
            Type::Total(..) => {
                f.write_str("total ")?;
                let mut rest = self;
                while let Type::Total(argument, result) = rest {
                    argument.write(f, !argument.is_first_order())?;
                    f.write_str(" -> ")?;
                    rest = result;
                }
                rest.write(f, false)?;
            }
        }
        f.write_str(if is_bracketed { ")" } else { "" })
    }
}

/// As a header writes it. `Any` is `a`, which means the same unless a total function has `a` in its type.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, false)
    }
}

impl FieldType {
    fn at(&self, own: DataType, arguments: &[Type]) -> Option<Type> {
        let all =
            |parts: &[FieldType]| parts.iter().map(|part| part.at(own, arguments)).collect::<Option<_>>();
        match self {
            FieldType::Parameter(index) => arguments.get(*index).cloned(),
            FieldType::Own(parts) => Some(Type::Data(own, all(parts)?)),
            FieldType::Data(of, parts) => Some(Type::Data(*of, all(parts)?)),
        }
    }
}

impl Constructor {
    /// The types of its fields where its type has these `arguments`. `None` if the declaration gives none.
    pub fn field_types(self, arguments: &[Type]) -> Option<Vec<Type>> {
        let fields = &self.of().signature()?.fields[self.index()];
        fields.iter().map(|field| field.at(self.of(), arguments)).collect()
    }
}
