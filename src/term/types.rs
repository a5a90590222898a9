//! The types that a variable may range over. Terms themselves stay untyped.

use super::{Constructor, DataType, Name, builtin};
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
    /// `Int`. It and the two below are of `ml` alone.
    Int,
    /// `A -> B`
    Function(Box<Type>, Box<Type>),
    /// `Ref T`
    Ref(Box<Type>),
}

/// The type of a field, as a declaration gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FieldType {
    Parameter(usize),
    /// The type that is being declared.
    Own(Vec<FieldType>),
    Data(DataType, Vec<FieldType>),
    Int,
    Function(Box<FieldType>, Box<FieldType>),
    Ref(Box<FieldType>),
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

    pub fn function(argument: Type, result: Type) -> Type {
        Type::Function(Box::new(argument), Box::new(result))
    }

    pub fn truth() -> Type {
        Type::Data(builtin::booleans(), Vec::new())
    }

    pub fn unit() -> Type {
        Type::Data(builtin::unit().of(), Vec::new())
    }

    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Data(_, arguments) => arguments.iter().collect(),
            Type::Total(argument, result) | Type::Function(argument, result) => vec![argument, result],
            Type::Ref(content) => vec![content],
            Type::Any | Type::Variable(_) | Type::Unknown(_) | Type::Int => Vec::new(),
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
            Type::Function(argument, result) => {
                Type::function(argument.map_leaves(change), result.map_leaves(change))
            }
            Type::Ref(content) => Type::Ref(Box::new(content.map_leaves(change))),
            leaf => change(leaf),
        }
    }

    /// Whether it or some part of it passes `test`.
    pub fn has(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }

    /// Whether there is no function in it.
    pub fn is_first_order(&self) -> bool {
        !self.has(&|part| matches!(part, Type::Total(..) | Type::Function(..)))
    }

    /// As [`Type::has`], but it also looks into the declaration of each data type. There a parameter is skipped.
    pub fn reaches(&self, test: &impl Fn(&Type) -> bool) -> bool {
        let mut seen = Vec::new();
        let mut pending = vec![self.clone()];
        while let Some(next) = pending.pop() {
            if test(&next) {
                return true;
            }
            pending.extend(next.parts().into_iter().cloned());
            if let Type::Data(of, arguments) = &next
                && !seen.contains(of)
            {
                seen.push(*of);
                let skipped = vec![Type::unit(); arguments.len()];
                pending.extend(of.constructors().filter_map(|it| it.field_types(&skipped)).flatten());
            }
        }
        false
    }

    /// Whether `==` may compare its values, if it may those of each type variable.
    pub fn is_comparable(&self) -> bool {
        !self.reaches(&|part| matches!(part, Type::Function(..) | Type::Ref(_) | Type::Total(..) | Type::Any))
    }

    /// Whether a header may give it: first-order data, or a total function on such data.
    pub fn is_well_formed(&self) -> bool {
        let is_faulty = |part: &Type| match part {
            Type::Data(of, arguments) => of.signature().is_none_or(|it| it.parameters != arguments.len()),
            Type::Total(..) | Type::Unknown(_) | Type::Int | Type::Function(..) | Type::Ref(_) => true,
            Type::Any | Type::Variable(_) => false,
        };
        match self {
            Type::Total(argument, result) => {
                !argument.has(&is_faulty) && result.is_well_formed() && !self.has(&|part| *part == Type::Any)
            }
            data => !data.has(&is_faulty),
        }
    }

    /// The `T` of `T -> _`, which is what `\(x : T). t` says.
    pub fn parameter_alone(&self) -> Option<&Type> {
        match self {
            Type::Function(parameter, result) if **result == Type::Any => Some(parameter),
            _ => None,
        }
    }

    /// As `(t : T)` writes it, with `_` for a part that is left open.
    pub fn as_annotation(&self) -> String {
        let mut spelt =
            |leaf: &Type| if *leaf == Type::Any { Type::Variable(Name::hole()) } else { leaf.clone() };
        self.map_leaves(&mut spelt).to_string()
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
            Type::Int => f.write_str("Int")?,
            Type::Ref(content) => {
                f.write_str("Ref ")?;
                content.write(f, true)?;
            }
            Type::Function(argument, result) => {
                argument.write(f, matches!(**argument, Type::Function(..)))?;
                write!(f, " -> {result}")?;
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

impl DataType {
    /// Whether a field has the type itself in it, outside any function or cell.
    pub fn is_recursive(self) -> bool {
        self.signature().is_some_and(|signature| signature.fields.iter().flatten().any(FieldType::has_own))
    }
}

impl FieldType {
    fn has_own(&self) -> bool {
        match self {
            FieldType::Own(_) => true,
            FieldType::Data(_, parts) => parts.iter().any(FieldType::has_own),
            _ => false,
        }
    }

    fn at(&self, own: DataType, arguments: &[Type]) -> Option<Type> {
        let all =
            |parts: &[FieldType]| parts.iter().map(|part| part.at(own, arguments)).collect::<Option<_>>();
        match self {
            FieldType::Parameter(index) => arguments.get(*index).cloned(),
            FieldType::Own(parts) => Some(Type::Data(own, all(parts)?)),
            FieldType::Data(of, parts) => Some(Type::Data(*of, all(parts)?)),
            FieldType::Int => Some(Type::Int),
            FieldType::Function(argument, result) => {
                Some(Type::function(argument.at(own, arguments)?, result.at(own, arguments)?))
            }
            FieldType::Ref(content) => Some(Type::Ref(Box::new(content.at(own, arguments)?))),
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
