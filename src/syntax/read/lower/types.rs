//! What a written type means, in a header and as a field.

use super::{Outcome, Stop, fail};
use crate::notation::prelude;
use crate::syntax::declared::{Declared, arity};
use crate::syntax::read::libraries::PRELUDE;
use crate::syntax::tree::{Head, Ident, TypeExpr, TypeForm};
use crate::syntax::{Scope, advice};
use crate::term::{DataType, FieldType, Name, Type};

/// Reads the types of one statement.
pub struct Types<'a> {
    pub scope: &'a Scope,
    /// The `data` whose fields are read, and what stands for it until they are.
    pub own: Option<(&'a Head, DataType)>,
    /// Whether an unknown name gets no error: it need be no type, or may be that of a `data` that could not be read.
    pub is_quiet: bool,
}

const IN_DATA: &str =
    "a function cannot stand inside data; write a type variable for it, which stands for any value";
const AS_ARGUMENT: &str = "a `total` function takes only data; for a function that takes functions, leave its variable out of the header";

impl Types<'_> {
    /// The type of the `variable` of a header.
    pub(super) fn of_variable(&self, ty: &TypeExpr, variable: Name) -> Outcome<Type> {
        let meant = self.data_or_function(ty)?;
        if matches!(ty.form, TypeForm::Function { is_total: false }) {
            let message = format!(
                "a function may loop or have effects, unless it is `total`; write `({variable} : {meant})` for one \
                 that does not, or leave `{variable}` out of the header for any function"
            );
            return fail(message, &ty.tokens);
        }
        Ok(meant)
    }

    /// A function is total at each of its arguments.
    fn data_or_function(&self, ty: &TypeExpr) -> Outcome<Type> {
        match (&ty.form, &ty.parts[..]) {
            (TypeForm::Function { .. }, [argument, result]) => {
                Ok(Type::total(self.data(argument, AS_ARGUMENT)?, self.data_or_function(result)?))
            }
            _ => self.data(ty, IN_DATA),
        }
    }

    pub(super) fn field(&self, ty: &TypeExpr) -> Outcome<FieldType> {
        self.as_field(&self.data(ty, IN_DATA)?).ok_or(Stop::AlreadyReported)
    }

    fn as_field(&self, ty: &Type) -> Option<FieldType> {
        let (head, own) = self.own?;
        match ty {
            Type::Variable(name) => {
                head.parameters.iter().position(|it| it.name == *name).map(FieldType::Parameter)
            }
            Type::Data(of, arguments) => {
                let arguments = arguments.iter().map(|it| self.as_field(it)).collect::<Option<_>>()?;
                Some(if *of == own { FieldType::Own(arguments) } else { FieldType::Data(*of, arguments) })
            }
            _ => None,
        }
    }

    /// `if_function` is the error for a function.
    fn data(&self, ty: &TypeExpr, if_function: &str) -> Outcome<Type> {
        let of = match &ty.form {
            TypeForm::Error => return Err(Stop::AlreadyReported),
            TypeForm::Function { .. } => return fail(if_function, &ty.tokens),
            TypeForm::Tuple if !self.scope.has_prelude() => {
                return fail(PRELUDE.is_missing("a tuple"), &ty.tokens);
            }
            TypeForm::Tuple => prelude::tuple(ty.parts.len()).of(),
            TypeForm::Named(name) if self.is_variable(name.name) && ty.parts.is_empty() => {
                return Ok(Type::Variable(name.name));
            }
            TypeForm::Named(name) => self.declared(name, ty)?,
        };
        let arguments = ty.parts.iter().map(|part| crate::stack::deep(|| self.data(part, IN_DATA)));
        Ok(Type::Data(of, arguments.collect::<Outcome<_>>()?))
    }

    fn is_variable(&self, name: Name) -> bool {
        match self.own {
            Some((head, _)) => head.parameters.iter().any(|parameter| parameter.name == name),
            None => !name.as_str().starts_with(char::is_uppercase) && self.scope.declared(name).is_none(),
        }
    }

    /// The type `name`, if `whole` gives it the right number of arguments.
    fn declared(&self, Ident { name, tokens }: &Ident, whole: &TypeExpr) -> Outcome<DataType> {
        let (of, takes) = match (self.own, self.scope.declared(*name)) {
            _ if self.is_variable(*name) => {
                return fail(advice::applied_variable(*name, whole, self.scope), &whole.tokens);
            }
            (Some((head, own)), _) if head.name.name == *name => (own, head.parameters.len()),
            (_, Some(Declared::Typed(of))) => (of, arity(of)),
            (_, Some(Declared::Broken)) => return Err(Stop::AlreadyReported),
            (_, None) if self.is_quiet => return Err(Stop::AlreadyReported),
            (_, Some(Declared::Untyped(why))) => return fail(format!("`{name}` {why}"), tokens),
            (own, None) => {
                return fail(advice::unknown_type(*name, own.map(|(head, _)| head), self.scope), tokens);
            }
        };
        match whole.parts.len() {
            given if given == takes => Ok(of),
            given => fail(advice::wrong_arguments(*name, takes, given), &whole.tokens),
        }
    }
}
