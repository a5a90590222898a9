//! The types of values, by unification.

use super::{Head, Value};
use crate::stack::deep;
use crate::term::{Constructor, DataType, Name, Type};
use rustc_hash::FxHashMap;

/// A type can double at each step, so inference gives up on one with more parts.
const LARGEST_TYPE: usize = 500;

/// What has been found for each `Type::Unknown`. Its answers are `None` where types clash.
#[derive(Default)]
pub struct Unifier {
    found: Vec<Option<Type>>,
}

impl Unifier {
    pub fn fresh(&mut self) -> Type {
        self.found.push(None);
        Type::Unknown(self.found.len() - 1)
    }

    /// `of`, with all that has been found put in.
    pub fn resolved(&self, of: &Type) -> Option<Type> {
        self.resolved_within(of, &mut { LARGEST_TYPE })
    }

    fn resolved_within(&self, of: &Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        let mut part = |part| deep(|| self.resolved_within(part, room));
        match self.root(of) {
            Type::Data(of, arguments) => {
                Some(Type::Data(*of, arguments.iter().map(part).collect::<Option<_>>()?))
            }
            Type::Total(argument, result) => Some(Type::total(part(argument)?, part(result)?)),
            leaf => Some(leaf.clone()),
        }
    }

    fn root<'t>(&'t self, mut of: &'t Type) -> &'t Type {
        while let Type::Unknown(number) = of
            && let Some(Some(found)) = self.found.get(*number)
        {
            of = found;
        }
        of
    }

    pub fn unify(&mut self, a: &Type, b: &Type) -> Option<()> {
        match (self.resolved(a)?, self.resolved(b)?) {
            (a, b) if a == b => Some(()),
            (Type::Unknown(number), other) | (other, Type::Unknown(number)) => {
                let is_finite = !other.has(&|part| *part == Type::Unknown(number));
                *self.found.get_mut(number)? = Some(is_finite.then_some(other)?);
                Some(())
            }
            (Type::Data(a, left), Type::Data(b, right)) if a == b && left.len() == right.len() => {
                left.iter().zip(&right).try_for_each(|(left, right)| self.unify(left, right))
            }
            (Type::Total(a, b), Type::Total(c, d)) => self.unify(&a, &c).and_then(|()| self.unify(&b, &d)),
            _ => None,
        }
    }

    /// `of` as a scheme: its unknowns are numbered from 0, in reading order.
    pub fn generalised(&self, of: &Type) -> Option<Type> {
        let mut numbers = FxHashMap::default();
        Some(self.resolved(of)?.map_leaves(&mut |leaf| match leaf {
            Type::Unknown(old) => {
                let next = numbers.len();
                Type::Unknown(*numbers.entry(*old).or_insert(next))
            }
            other => other.clone(),
        }))
    }

    pub fn instance(&mut self, scheme: &Type) -> Type {
        let mut chosen = FxHashMap::default();
        scheme.map_leaves(&mut |leaf| match leaf {
            Type::Unknown(number) => chosen.entry(*number).or_insert_with(|| self.fresh()).clone(),
            other => other.clone(),
        })
    }

    /// A new unknown for each parameter of `of`.
    pub fn arguments_for(&mut self, of: DataType) -> Option<Vec<Type>> {
        Some((0..of.signature()?.parameters).map(|_| self.fresh()).collect())
    }

    /// The type of what `constructor` makes of fields of these types.
    pub fn made(&mut self, constructor: Constructor, fields: &[Type]) -> Option<Type> {
        let arguments = self.arguments_for(constructor.of())?;
        let declared =
            constructor.field_types(&arguments).filter(|declared| declared.len() == fields.len())?;
        declared.iter().zip(fields).try_for_each(|(declared, field)| self.unify(declared, field))?;
        Some(Type::Data(constructor.of(), arguments))
    }

    /// The type of a call.
    pub fn applied(&mut self, function: Type, arguments: &[Type]) -> Option<Type> {
        arguments.iter().try_fold(function, |function, argument| {
            let result = self.fresh();
            self.unify(&function, &Type::total(argument.clone(), result.clone()))?;
            Some(result)
        })
    }

    /// The type of `value`, given those of its variables.
    pub fn infer(&mut self, value: &Value, variables: &impl Fn(Name) -> Type) -> Option<Type> {
        let each = |argument| deep(|| self.infer(argument, variables));
        let arguments: Vec<Type> = value.arguments().iter().map(each).collect::<Option<_>>()?;
        let function = match value.head() {
            Head::Constructor(constructor) => return self.made(*constructor, &arguments),
            Head::Variable(name) => variables(*name),
            Head::Function(function) => self.instance(&function.definition().scheme),
        };
        self.applied(function, &arguments)
    }

    /// Whether values of the `actual` types are of the `declared` ones, for one choice of the type variables.
    /// Unless they `may_choose`, those stand for themselves. Only first-order types may be chosen, or pass for `Any`.
    pub fn conform(&mut self, actual_and_declared: &[(Type, &Type)], may_choose: bool) -> Option<()> {
        let mut variables = FxHashMap::default();
        let mut chosen = Vec::new();
        for (actual, declared) in actual_and_declared {
            let wanted = declared.map_leaves(&mut |leaf| {
                chosen.push(match leaf {
                    Type::Variable(name) if may_choose => {
                        variables.entry(*name).or_insert_with(|| self.fresh()).clone()
                    }
                    Type::Any => self.fresh(),
                    other => other.clone(),
                });
                chosen[chosen.len() - 1].clone()
            });
            self.unify(actual, &wanted)?;
        }
        chosen.iter().try_for_each(|choice| self.resolved(choice)?.is_first_order().then_some(()))
    }
}
