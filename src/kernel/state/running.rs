//! The rules that need no context: steps, cases, and plays that go nowhere.

use super::flaw::require;
use super::{Duty, Flaw, Moments, Premise, Reason, Regime, State, Stop};
use crate::arithmetic::{Certificate, Formula};
use crate::calculus::ML;
use crate::limits::Budget;
use crate::term::{Name, Program, Side, Term, Type};

impl State {
    /// One step of a side, in place. If there is none, nothing changes.
    pub fn step(&mut self, side: Side) -> Result<(), Stop> {
        let program = self.sides[side].as_ref().ok_or(Stop::Stuck)?;
        self.sides[side] = Some(self.knowledge.step(program)?);
        Ok(())
    }

    /// Why a side takes no step, if it takes none.
    pub fn stop(&self, side: Side) -> Option<Stop> {
        self.knowledge.clone().step(self.program(side)?).err()
    }

    /// `run`: a side takes some steps.
    pub(super) fn run(&self, side: Side, steps: u64, budget: &Budget) -> Result<Vec<Premise>, Flaw> {
        let mut state = self.clone();
        for _ in 0..steps {
            budget.check()?;
            state.step(side).map_err(|_| Flaw::Misfit("the side stops earlier"))?;
        }
        Ok(vec![state.because(Reason::Next)])
    }

    /// `decide`: what a side's next step asks is true, or it is false.
    pub(super) fn decide(&self, side: Side) -> Result<Vec<Premise>, Flaw> {
        let Some(Stop::Asks(formula)) = self.stop(side) else {
            return Err(Flaw::Misfit("the side asks nothing"));
        };
        Ok(self.either_way(formula))
    }

    /// `split`: a condition on the variables is true, or it is false.
    pub(super) fn split(&self, condition: &Term) -> Result<Vec<Premise>, Flaw> {
        self.require_scoped(condition, &[])?;
        let mut state = self.clone();
        let formula = state.knowledge.formula(condition, Moments::default())?;
        Ok(state.either_way(formula))
    }

    fn either_way(&self, formula: Formula) -> Vec<Premise> {
        let assuming = |formula| {
            let mut state = self.clone();
            state.knowledge.assume(formula);
            state.because(Reason::Next)
        };
        vec![assuming(formula.clone()), assuming(formula.negated())]
    }

    /// `cases`: a variable is made by one of the constructors of its type. A truth is split instead.
    pub(super) fn cases(&self, variable: Name, names: &[Name]) -> Result<Vec<Premise>, Flaw> {
        let Some(Type::Data(of, arguments)) = self.knowledge.type_of(variable) else {
            return Err(Flaw::Misfit("the variable is not data"));
        };
        require(self.knowledge.meaning(variable).is_none(), "the variable is a truth")?;
        let mut names = names.iter().copied();
        let mut premises = Vec::new();
        for constructor in of.constructors() {
            let types = constructor.field_types(arguments).ok_or(Flaw::Misfit("the fields have no types"))?;
            let mut state = self.clone();
            let fields: Vec<Term> =
                types.iter().map(|of| state.knowledge.any_value(of, &mut names)).collect();
            state.substitute(variable, &Term::construct(constructor, fields));
            premises.push(state.because(Reason::Next));
        }
        Ok(premises)
    }

    /// `replace`: a variable gives way to a value that the facts show it to be.
    pub(super) fn replace(&self, variable: Name, value: &Term) -> Result<Vec<Premise>, Flaw> {
        self.require_scoped(value, &[])?;
        let of = self.knowledge.type_of(variable).ok_or(Flaw::Undeclared(variable))?;
        require(
            *of != Type::Any && self.knowledge.has_type(value, of),
            "the value is not of the variable's type",
        )?;
        let is_same = self
            .owe_that(Reason::Owes(Duty::SameValues, None), |it| Ok(it.same(&Term::var(variable), value)))?;
        let mut state = self.clone();
        state.substitute(variable, value);
        Ok(is_same.into_iter().chain([state.because(Reason::Next)]).collect())
    }

    fn substitute(&mut self, variable: Name, value: &Term) {
        self.knowledge.solve(variable, value);
        let substituted = |program: &Program| {
            let store = program.store.map(|content| content.subst(variable, value));
            ML.split(Program { store, ..Program::from(program.term().subst(variable, value)) })
        };
        self.sides = self.sides.map(|side| side.as_ref().map(substituted));
    }

    /// `absurd`: no values meet the facts.
    pub(super) fn absurd(&self, certificate: &Certificate) -> Result<Vec<Premise>, Flaw> {
        require(certificate.refutes(self.knowledge.facts()), "the certificate does not refute the facts")?;
        Ok(Vec::new())
    }

    /// `apart`: the sides need not agree, since neither can finish the play.
    pub(super) fn apart(&self) -> Result<Vec<Premise>, Flaw> {
        require(self.is_together(), "the sides are not together")?;
        let excused = |side| State { needs_excuse: true, ..self.alone(side) }.because(Reason::Next);
        Ok(Side::BOTH.map(excused).into())
    }

    /// `diverge`: a side that is alone has reached `Omega`.
    pub(super) fn diverge(&self) -> Result<Vec<Premise>, Flaw> {
        require(!self.is_together() && self.regime != Regime::Total, "the side may not diverge")?;
        require(
            self.programs().any(|(side, _)| self.stop(side) == Some(Stop::Diverges)),
            "the side has not diverged",
        )?;
        Ok(Vec::new())
    }
}
