//! The types that a header gives, and the header that an untyped claim would need.

use super::fault::{Demand, Fault};
use super::inference::{Inference, Outcome};
use super::types::{BOOL, Form, Former, Type};
use super::written::written;
use crate::calculus::Header;
use crate::notation::prelude;
use crate::syntax::declared::{arity, type_variables};
use crate::syntax::tree::{self, Statement, TypeForm};
use crate::syntax::{Claim, Scope};
use crate::term::{self, Name};
use rustc_hash::FxHashMap;

impl Inference<'_> {
    pub fn claim(&mut self, sides: &tree::Sides) -> Outcome<()> {
        let mut variables = FxHashMap::default();
        let mut places = Vec::new();
        for annotation in &sides.header.annotations {
            for part in annotation.ty.all() {
                if let TypeForm::Named(name) = &part.form
                    && self.scope.declared(name.name).is_none()
                {
                    variables.entry(name.name).or_insert_with(|| {
                        let ty = self.types.fresh_at(0);
                        places.push((name.clone(), ty));
                        ty
                    });
                }
            }
            let ty = written(&annotation.ty, &variables, self.scope, &mut self.types);
            for variable in &annotation.variables {
                self.bind(variable, ty);
            }
        }
        if let Some(condition) = sides.header.condition {
            let when = self.exprs[condition].tokens.start - 1;
            let boolean = self.types.formed(*BOOL, &[], &(when..when + 1));
            self.check(condition, boolean, Demand::Assumption)?;
        }
        self.sides(&sides.terms)?;
        match places.into_iter().find(|(_, ty)| self.types.is_data(*ty)) {
            Some((variable, ty)) => {
                self.types.leaves(ty)?;
                Err(Fault::Narrowed { variable, ty }.into())
            }
            None => Ok(()),
        }
    }
}

impl Claim {
    /// The header that gives its variables the types at which they are used: data, and `total` for a function on data.
    /// There is none if it has one already, has no type, has no such variable, or needs a `data` with untyped fields.
    pub fn inferred_header(&self) -> Option<Header> {
        let tree = self.text.tree.as_ref().filter(|_| !self.goal().is_typed())?;
        let Statement::Claim { sides, .. } = &tree.statement else { return None };
        let scope = self.scope_of_goal();
        let (inference, outcome) = super::infer(&tree.exprs, &scope, |inference| inference.claim(sides));
        outcome.ok()?;
        let mut export = Export { inference: &inference, scope: &scope, variables: Vec::new() };
        let mut variables = Vec::new();
        for name in self.chain().joined().variables() {
            let Some(&ty) = inference.free.get(&name) else { continue };
            inference.types.leaves(ty).ok()?;
            variables.push((name, export.of_variable(ty)?));
        }
        let variables = lettered(constrained(variables), &scope);
        (!variables.is_empty()).then_some(Header { variables, condition: None })
    }
}

/// Turns inferred types into those of a header, with a number for each type variable.
struct Export<'a> {
    inference: &'a Inference<'a>,
    scope: &'a Scope,
    /// `None` for a part of which nothing is known.
    variables: Vec<Option<Type>>,
}

impl Export<'_> {
    fn of_variable(&mut self, ty: Type) -> Option<term::Type> {
        let (parameters, result) = self.inference.types.signature(ty);
        if !parameters.is_empty() && parameters.iter().chain([&result]).any(|it| self.has_function(*it)) {
            return Some(term::Type::Any);
        }
        let parameters: Vec<term::Type> =
            parameters.iter().map(|it| self.data(*it)).collect::<Option<_>>()?;
        let result = self.data(result)?;
        Some(parameters.into_iter().rfold(result, |result, parameter| term::Type::total(parameter, result)))
    }

    fn has_function(&self, ty: Type) -> bool {
        match self.inference.types.form(ty) {
            Form::Formed { former: Former::Function, .. } => true,
            Form::Formed { parts, .. } => parts.iter().any(|part| self.has_function(*part)),
            _ => false,
        }
    }

    /// A function inside data is any value.
    fn data(&mut self, ty: Type) -> Option<term::Type> {
        let types = &self.inference.types;
        let (of, parts) = match types.form(ty) {
            Form::Formed { former: Former::Tuple(items), parts, .. } => (prelude::tuple(*items).of(), parts),
            Form::Formed { former: Former::Data(data), parts, .. } => {
                (self.scope.type_named(data.name)?, parts)
            }
            Form::Variable { .. } => return Some(self.variable(Some(types.root(ty)))),
            _ => return Some(self.variable(None)),
        };
        let argument = |index| match parts.get(index) {
            Some(part) => self.data(*part),
            None => Some(self.variable(None)),
        };
        Some(term::Type::Data(of, (0..arity(of)).map(argument).collect::<Option<_>>()?))
    }

    fn variable(&mut self, root: Option<Type>) -> term::Type {
        let known = self.variables.iter().position(|it| root.is_some() && *it == root);
        term::Type::Unknown(known.unwrap_or_else(|| {
            self.variables.push(root);
            self.variables.len() - 1
        }))
    }
}

/// A variable of a mere type variable is any value, unless a total function takes or gives such values.
fn constrained(variables: Vec<(Name, term::Type)>) -> Vec<(Name, term::Type)> {
    let functions: Vec<term::Type> =
        variables.iter().map(|(_, ty)| ty).filter(|ty| !ty.is_first_order()).cloned().collect();
    let says_something = |(_, ty): &(Name, term::Type)| match ty {
        term::Type::Any => false,
        term::Type::Unknown(_) => functions.iter().any(|function| function.has(&|part| part == ty)),
        _ => true,
    };
    variables.into_iter().filter(says_something).collect()
}

/// With `a`, `b`, .. for the numbers, in reading order.
fn lettered(variables: Vec<(Name, term::Type)>, scope: &Scope) -> Vec<(Name, term::Type)> {
    let mut letters = type_variables().filter(|name| scope.declared(*name).is_none());
    let mut given = FxHashMap::default();
    let mut letter = |leaf: &term::Type| {
        let name = *given.entry(leaf.clone()).or_insert_with(|| letters.next());
        name.map_or(term::Type::Any, term::Type::Variable)
    };
    variables.into_iter().map(|(name, ty)| (name, ty.map_leaves(&mut letter))).collect()
}
