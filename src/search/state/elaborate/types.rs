//! The types of a state's cells, and of the variables of a template.
//! A value such as `[]` does not show its type, so the whole state is typed as one term.

use crate::kernel::state::{Exit, State};
use crate::kernel::typing;
use crate::term::{Cell, DataType, Name, Op, Term, Type, builtin};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Types(FxHashMap<Name, Type>);

impl Types {
    /// The two terms of each of `alike` have one type. They may have variables that the state does not.
    pub fn of(state: &State, alike: &[(Term, Term)]) -> Types {
        let mut parts: Vec<Term> =
            alike.iter().map(|(a, b)| Term::conditional(Term::truth(true), a.clone(), b.clone())).collect();
        for (_, program) in state.programs() {
            parts.extend(
                program
                    .store
                    .iter()
                    .map(|(cell, content)| Term::op(Op::Write, [Term::cell(cell), content.clone()])),
            );
            parts.push(match state.exit() {
                Some(Exit::Context(of)) => annotated(program.term(), of),
                _ => program.term(),
            });
        }
        let whole =
            parts.into_iter().fold(Term::unit(), |all, part| Term::construct(builtin::tuple(2), [part, all]));
        let known = |name: Name| Some((name, state.knowledge().type_of(name)?));
        let (names, typed): (Vec<Name>, Vec<Term>) = whole
            .variables()
            .into_iter()
            .filter_map(known)
            .map(|(name, of)| (name, annotated(Term::never(), of)))
            .unzip();
        let whole = whole.close(&names).instantiate(&typed).map_cells(|cell| Term::var(name_of(cell)));
        let discarded = Term::app(Term::lam(Name::hole(), Term::unit()), whole);
        let variables = typing::of_term(&discarded).map(|typing| typing.variables).unwrap_or_default();
        Types(variables.iter().map(|(name, of)| (*name, thawed(of))).collect())
    }

    pub fn variable(&self, name: Name) -> Type {
        self.0.get(&name).cloned().unwrap_or(Type::Any)
    }

    pub fn content(&self, cell: Cell) -> Type {
        if let Type::Ref(content) = self.variable(name_of(cell)) { *content } else { Type::Any }
    }
}

fn name_of(cell: Cell) -> Name {
    Name::new(&format!("@{}{}", cell.side(), cell.index()))
}

/// A type variable of the claim must keep its name, so it goes in as a data type.
fn annotated(term: Term, of: &Type) -> Term {
    let frozen = of.map_leaves(&mut |leaf| match leaf {
        Type::Variable(name) => {
            Type::Data(DataType::typed(Name::new(&format!("'{name}")), 0, Vec::new()), Vec::new())
        }
        other => other.clone(),
    });
    if frozen == Type::Any { term } else { Term::op(Op::Typed(Arc::new(frozen)), [term]) }
}

/// No value has a type that is still open, so any will do for it.
fn thawed(of: &Type) -> Type {
    match of {
        Type::Variable(_) => Type::unit(),
        Type::Data(data, parts) => match data.name().as_str().strip_prefix('\'') {
            Some(name) => Type::Variable(Name::new(name)),
            None => Type::Data(*data, parts.iter().map(thawed).collect()),
        },
        Type::Function(argument, result) => Type::function(thawed(argument), thawed(result)),
        Type::Ref(content) => Type::Ref(Box::new(thawed(content))),
        other => other.clone(),
    }
}
