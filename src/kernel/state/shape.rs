//! Shapes: what some terms and cells look like, for some values of some variables.
//! A shape is *assumed* with new variables, and *met* by giving their values.

use super::flaw::require;
use super::{Flaw, State};
use crate::term::{Cell, Name, Pair, Side, Term, Type};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    /// One of type `Any` is a value of which nothing is known.
    pub variables: Vec<(Name, Type)>,
    /// Functions, calls or results. An island has none.
    pub terms: Pair<Option<Term>>,
    /// Of both sides.
    pub cells: Vec<(Cell, Term)>,
    pub conditions: Vec<Condition>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    /// The side of which it holds even when that runs alone. Otherwise it holds while both run together.
    pub alone: Option<Side>,
    pub term: Term,
}

/// Values for the variables of some shapes.
#[derive(Clone, Debug, Default)]
pub struct Binding {
    names: Vec<Name>,
    values: Vec<Term>,
}

impl Binding {
    pub fn values(&self) -> &[Term] {
        &self.values
    }

    pub fn apply(&self, template: &Term) -> Term {
        template.close(&self.names).instantiate(&self.values)
    }

    pub fn add(&mut self, name: Name, value: Term) {
        self.names.push(name);
        self.values.push(value);
    }
}

impl Condition {
    pub fn applies(&self, present: Pair<bool>) -> bool {
        self.alone.map_or(present.left && present.right, |side| present[side])
    }
}

impl Shape {
    pub fn footprint(&self) -> Vec<Cell> {
        self.cells.iter().map(|(cell, _)| *cell).collect()
    }

    pub(super) fn names(&self) -> Vec<Name> {
        self.variables.iter().map(|(name, _)| *name).collect()
    }
}

impl State {
    /// A term of a witness names nothing that does not exist yet. `own` are the variables that the witness binds.
    pub(super) fn require_scoped(&self, term: &Term, own: &[Name]) -> Result<(), Flaw> {
        require(term.loose() == 0 && term.is_of_ml(), "a term is malformed")?;
        let exists = |cell: &Cell| self.program(cell.side()).is_none_or(|it| cell.index() < it.store.made());
        require(term.cells().iter().all(exists), "a cell has not been made yet")?;
        self.knowledge.require_declared(term, own)
    }

    pub(super) fn require_conditions(&self, conditions: &[Condition], own: &[Name]) -> Result<(), Flaw> {
        for Condition { alone, term } in conditions {
            self.require_scoped(term, own)?;
            let is_own = |cell: &Cell| alone.is_none_or(|side| cell.side() == side);
            require(term.cells().iter().all(is_own), "a condition on one side names a cell of the other")?;
        }
        Ok(())
    }

    pub(super) fn require_shape(&self, shape: &Shape, outer: &[Name]) -> Result<(), Flaw> {
        let own = [outer, &shape.names()].concat();
        for term in [&shape.terms.left, &shape.terms.right].into_iter().flatten() {
            self.require_scoped(term, &own)?;
        }
        for (_, content) in &shape.cells {
            require(content.is_value(), "a cell holds a value")?;
            self.require_scoped(content, &own)?;
        }
        self.require_conditions(&shape.conditions, &own)
    }

    /// A part of a shape, as it stands in this state.
    pub fn instance(&self, template: &Term, binding: &Binding) -> Term {
        self.knowledge.resolve(&binding.apply(template))
    }

    /// Gives the shape new variables, and puts its contents into the cells. Its conditions are left to the caller.
    pub(super) fn assume_shape(&mut self, shape: &Shape, mut binding: Binding) -> Binding {
        for (name, of) in &shape.variables {
            binding.add(*name, self.knowledge.any_value(of, &mut std::iter::repeat(*name)));
        }
        for (cell, template) in &shape.cells {
            let content = self.instance(template, &binding);
            if let Some(program) = &mut self.sides[cell.side()] {
                program.store.set(*cell, content);
            }
        }
        binding
    }

    /// Checks that the cells hold what the shape says for these values. Its conditions are left to the caller.
    pub(super) fn meet_shape(
        &self,
        shape: &Shape,
        values: &[Term],
        mut binding: Binding,
    ) -> Result<Binding, Flaw> {
        require(values.len() == shape.variables.len(), "each variable needs one value")?;
        for ((name, of), value) in shape.variables.iter().zip(values) {
            self.require_scoped(value, &[])?;
            require(self.knowledge.has_type(value, of), "a value is not of its variable's type")?;
            binding.add(*name, value.clone());
        }
        for (cell, template) in &shape.cells {
            if let Some(program) = self.program(cell.side()) {
                let content = program.store.get(*cell).ok_or(Flaw::Hidden(*cell))?;
                require(*content == self.instance(template, &binding), "a cell holds something else")?;
            }
        }
        Ok(binding)
    }
}
