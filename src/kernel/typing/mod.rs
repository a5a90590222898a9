//! The type checker of `ml`: inference with the value restriction. A goal that it rejects gets no verdict.

mod error;
mod infer;
mod naming;
mod unify;

pub use error::{Problem, TypeError};

use crate::calculus::Goal;
use crate::term::{Name, Term, Type};
use infer::Inference;
use naming::Naming;
use unify::Id;

/// A principal typing. Each type that is left open is a [`Type::Variable`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typing {
    /// Those of the header, and then the other free variables.
    pub variables: Vec<(Name, Type)>,
    pub result: Type,
    /// The type variables whose values are compared. They stand only for types with no function or cell.
    pub comparable: Vec<Name>,
}

/// Both sides have the one type, and neither it nor that of a free variable has a cell in it.
pub fn of_goal(goal: &Goal) -> Result<Typing, TypeError> {
    let sides = goal.sides();
    if goal.sequent().is_some() {
        return Err(TypeError::new(Problem::Foreign, &sides.left));
    }
    let mut inference = Inference::default();
    let header = goal.header();
    for (name, stated) in header.iter().flat_map(|header| &header.variables) {
        inference.assume(*name, stated)?;
    }
    let condition = header.and_then(|header| header.condition.as_ref());
    if let Some(condition) = condition {
        inference.condition(condition)?;
    }
    let result = inference.common_type(&[&sides.left, &sides.right])?;
    let typing = written(&inference, result, &sides.left)?;

    refuse_cells(&typing.result, &sides.left)?;
    let tested = condition.map(Term::variables).unwrap_or_default();
    for (name, found) in &typing.variables {
        let variable = inference.first_use(*name);
        refuse_cells(found, &variable)?;
        if tested.contains(name) && found.reaches(&|part| matches!(part, Type::Function(..))) {
            return Err(TypeError::new(Problem::FunctionInCondition(found.clone()), &variable));
        }
    }
    Ok(typing)
}

/// `let x = v in t` and `(\x. t) v` are equal as terms. Only the first is polymorphic, so the claims may differ in truth.
pub fn is_same_goal(one: &Goal, other: &Goal) -> bool {
    one == other && (one.is_copy_of(other) || of_goal(one).ok() == of_goal(other).ok())
}

/// The typing of a definition, or of a term to run. Its types may have cells in them.
pub fn of_term(term: &Term) -> Result<Typing, TypeError> {
    let mut inference = Inference::default();
    let result = inference.common_type(&[term])?;
    written(&inference, result, term)
}

fn written(inference: &Inference, result: Id, term: &Term) -> Result<Typing, TypeError> {
    let too_large = || TypeError::new(Problem::TooLarge, term);
    let mut naming = Naming::new(&inference.types);
    let mut variables = Vec::new();
    for (name, free) in inference.free_variables() {
        variables.push((name, naming.written(free).ok_or_else(too_large)?));
    }
    let result = naming.written(result).ok_or_else(too_large)?;
    Ok(Typing { variables, result, comparable: naming.comparable })
}

fn refuse_cells(found: &Type, term: &Term) -> Result<(), TypeError> {
    if found.reaches(&|part| matches!(part, Type::Ref(_))) {
        return Err(TypeError::new(Problem::SharedCell(found.clone()), term));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
