//! What a written type means in `ml`: in a header, in `(t : T)` and as a field.

use super::Lowering;
use super::terms::tuple;
use crate::syntax::advice;
use crate::syntax::declared::{Declared, arity};
use crate::syntax::read::lower::{Elaborator, Outcome, Stop, fail};
use crate::syntax::tree::{Head, Ident, Tokens, TypeExpr, TypeForm};
use crate::term::{DataType, FieldType, Name, Op, Term, Type, builtin};
use std::sync::{Arc, LazyLock};

/// Those with a name and constructors that need no declaration.
pub fn builtin_types() -> impl Iterator<Item = DataType> {
    static ALL: LazyLock<[DataType; 4]> = LazyLock::new(|| {
        let with = |name, parameter| (Name::new(name), vec![FieldType::Parameter(parameter)]);
        let option =
            DataType::typed(Name::new("Option"), 1, vec![(Name::new("None"), Vec::new()), with("Some", 0)]);
        let either = DataType::typed(Name::new("Either"), 2, vec![with("Left", 0), with("Right", 1)]);
        [builtin::booleans(), builtin::nil().of(), option, either]
    });
    ALL.into_iter()
}

/// Where a type is written.
#[derive(Clone, Copy)]
pub enum Site<'a> {
    Header,
    /// Here `_` leaves a part open.
    Annotation,
    /// In this `data`, for which a type stands in until its fields are read.
    Field(&'a Head, DataType),
}

impl Lowering<'_> {
    pub fn annotation(&self, ty: &TypeExpr) -> Outcome<Type> {
        self.file.ml_type(ty, Site::Annotation)
    }

    /// `(term : ty)`, which is written at `tokens`.
    pub fn annotated(&mut self, term: Term, ty: &TypeExpr, tokens: &Tokens) -> Outcome {
        Ok(match self.annotation(ty)? {
            Type::Any => term,
            ty => self.placed(Term::op(Op::Typed(Arc::new(ty)), [term]), tokens),
        })
    }
}

impl Elaborator {
    pub(super) fn ml_type(&self, ty: &TypeExpr, site: Site) -> Outcome<Type> {
        let parts = || {
            ty.parts
                .iter()
                .map(|it| crate::stack::deep(|| self.ml_type(it, site)))
                .collect::<Outcome<Vec<_>>>()
        };
        match &ty.form {
            TypeForm::Error => Err(Stop::AlreadyReported),
            TypeForm::Function { is_total: true } => {
                fail("`ml` has no `total` functions; write `a -> b`", &ty.tokens)
            }
            TypeForm::Function { .. } => {
                let mut parts = parts()?;
                Ok(Type::function(parts.remove(0), parts.remove(0)))
            }
            TypeForm::Tuple => Ok(Type::Data(tuple(ty.parts.len(), &ty.tokens)?.of(), parts()?)),
            TypeForm::Named(name) => {
                if let Some(last) = ty.parts.last().and_then(TypeExpr::as_word)
                    && let Some(ours @ ("Ref" | "List" | "Option")) = respelt(last)
                {
                    return fail(
                        format!("the arguments of a type follow it, as in `{ours} Int`"),
                        &ty.tokens,
                    );
                }
                let (takes, of) = self.former(name, site)?;
                if ty.parts.len() != takes {
                    return fail(advice::wrong_arguments(name.name, takes, ty.parts.len()), &ty.tokens);
                }
                Ok(match of {
                    Type::Data(of, _) => Type::Data(of, parts()?),
                    Type::Ref(_) => Type::Ref(Box::new(parts()?.remove(0))),
                    leaf => leaf,
                })
            }
        }
    }

    /// How many arguments the type `name` takes, and the type without them.
    fn former(&self, Ident { name, tokens }: &Ident, site: Site) -> Outcome<(usize, Type)> {
        let data = |of| Ok((arity(of), Type::Data(of, Vec::new())));
        match site {
            Site::Field(head, _) if head.parameters.iter().any(|it| it.name == *name) => {
                return Ok((0, Type::Variable(*name)));
            }
            Site::Field(head, own) if head.name.name == *name => {
                return Ok((head.parameters.len(), Type::Data(own, Vec::new())));
            }
            _ => {}
        }
        match (self.scope.declared(*name), name.as_str()) {
            (Some(Declared::Typed(of)), _) => data(of),
            (Some(_), _) => Err(Stop::AlreadyReported),
            (_, "Int") => Ok((0, Type::Int)),
            (_, "Ref") => Ok((1, Type::Ref(Box::new(Type::Any)))),
            _ if let Some(of) = builtin_types().find(|of| of.name() == *name) => data(of),
            _ if let Some(ours) = respelt(*name) => {
                fail(format!("`ml` has no type `{name}`; write `{ours}`"), tokens)
            }
            (_, text) if text.starts_with(char::is_uppercase) => match self.has_broken_data {
                true => Err(Stop::AlreadyReported),
                false => fail(
                    format!("there is no type `{name}`; declare it with `data`, below `calculus ml`"),
                    tokens,
                ),
            },
            (_, text) => match site {
                Site::Field(head, _) => fail(
                    format!(
                        "in `ml`, a field is a type; write one such as `Int`, or make it a parameter, as in `data {} {name}`",
                        head.name.name
                    ),
                    tokens,
                ),
                Site::Annotation if text == "_" => Ok((0, Type::Any)),
                Site::Header if text == "_" => Ok((0, Type::Variable(Name::new("a").unique()))),
                _ => Ok((0, Type::Variable(*name))),
            },
        }
    }
}

/// How `ml` writes a type of another language.
fn respelt(name: Name) -> Option<&'static str> {
    match name.as_str() {
        "int" | "Nat" | "Integer" => Some("Int"),
        "bool" | "Boolean" => Some("Bool"),
        "unit" | "Unit" => Some("()"),
        "ref" => Some("Ref"),
        "list" => Some("List"),
        "option" | "Maybe" => Some("Option"),
        _ => None,
    }
}

/// A type that was read at `Site::Field(head, own)`.
pub fn as_field(ty: &Type, head: &Head, own: DataType) -> FieldType {
    let inner = |part| Box::new(as_field(part, head, own));
    match ty {
        Type::Variable(name) => {
            FieldType::Parameter(head.parameters.iter().take_while(|it| it.name != *name).count())
        }
        Type::Data(of, arguments) => {
            let arguments = arguments.iter().map(|it| as_field(it, head, own)).collect();
            if *of == own { FieldType::Own(arguments) } else { FieldType::Data(*of, arguments) }
        }
        Type::Function(argument, result) | Type::Total(argument, result) => {
            FieldType::Function(inner(argument), inner(result))
        }
        Type::Ref(content) => FieldType::Ref(inner(content)),
        Type::Int | Type::Any | Type::Unknown(_) => FieldType::Int,
    }
}
