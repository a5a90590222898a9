//! Reading an expression as a statement about the stores. It may read cells, and has no other effect.

use super::{Flaw, Knowledge, Meaning, Origin};
use crate::arithmetic::{Formula, Polynomial};
use crate::calculus::ml;
use crate::stack::deep;
use crate::term::{Kind, Op, Store, Term};

/// How many parts of a condition may be evaluated.
const FUEL: u32 = 100_000;

/// Some cells of both sides, at one time.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    pub store: Store,
    /// For an island, how many calls that can reach it wait.
    pub depth: Option<Polynomial>,
}

/// What a condition can see.
#[derive(Clone, Copy, Default)]
pub struct Moments<'a> {
    pub now: Option<&'a Moment>,
    pub old: Option<&'a Moment>,
}

impl<'a> Moments<'a> {
    pub fn at(now: &'a Moment) -> Self {
        Moments { now: Some(now), old: None }
    }

    pub fn between(old: &'a Moment, now: &'a Moment) -> Self {
        Moments { now: Some(now), old: Some(old) }
    }
}

impl Knowledge {
    pub fn formula(&mut self, condition: &Term, moments: Moments) -> Result<Formula, Flaw> {
        let value = self.evaluate(condition, moments)?;
        self.truth(&value).ok_or_else(|| Flaw::NoCondition(condition.clone()))
    }

    pub fn evaluate(&mut self, expression: &Term, moments: Moments) -> Result<Term, Flaw> {
        let expression = self.resolve(expression);
        Reading { knowledge: self, fuel: FUEL }.value(&expression, moments)
    }
}

struct Reading<'a> {
    knowledge: &'a mut Knowledge,
    fuel: u32,
}

impl Reading<'_> {
    fn value(&mut self, term: &Term, moments: Moments) -> Result<Term, Flaw> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Flaw::TooLarge)?;
        if term.is_value() {
            return Ok(term.clone());
        }
        deep(|| self.compound(term, moments))?.ok_or_else(|| Flaw::NoCondition(term.clone()))
    }

    fn values(&mut self, terms: &[Term], moments: Moments) -> Result<Vec<Term>, Flaw> {
        terms.iter().map(|term| self.value(term, moments)).collect()
    }

    fn compound(&mut self, term: &Term, moments: Moments) -> Result<Option<Term>, Flaw> {
        if let Kind::App([function, argument]) = term.kind() {
            let function = self.value(function, moments)?;
            let argument = self.value(argument, moments)?;
            return self.application(&function, &argument, moments);
        }
        let Some((op, children)) = term.as_op() else { return Ok(None) };
        Ok(match (op, children) {
            (Op::Construct(constructor), fields) => {
                Some(Term::construct(*constructor, self.values(fields, moments)?))
            }
            (Op::Primitive(primitive), operands) => {
                let operands = self.values(operands, moments)?;
                Some(self.knowledge.operate(*primitive, &operands)?)
            }
            (Op::Match(_), [subject, ..]) => {
                let subject = self.value(subject, moments)?;
                self.matching(term, &subject, moments)?
            }
            (Op::Read, [cell]) => {
                let Some(cell) = self.value(cell, moments)?.as_cell() else { return Ok(None) };
                let content = moments.now.and_then(|now| now.store.get(cell)).ok_or(Flaw::Hidden(cell))?;
                Some(self.knowledge.resolve(content))
            }
            (Op::Old, [inner]) if moments.old.is_some() => {
                Some(self.value(inner, Moments { now: moments.old, old: None })?)
            }
            (Op::Depth, []) => {
                let depth = moments.now.and_then(|now| now.depth.clone());
                depth.map(|depth| self.knowledge.name(Meaning::Number(depth)))
            }
            _ => None,
        })
    }

    fn application(
        &mut self,
        function: &Term,
        argument: &Term,
        moments: Moments,
    ) -> Result<Option<Term>, Flaw> {
        if let Some((Op::Rec, _)) = function.as_op() {
            let is_natural = super::measures::check(function)?;
            // An unknown truth is no smaller than a known one, so on a truth the measure is unfolded.
            if let Some(variable) = argument.as_variable().filter(|it| self.knowledge.meaning(*it).is_none())
            {
                let origin = Origin::Measure(function.clone(), variable);
                let defined = |it: &Polynomial| {
                    if is_natural { Formula::natural(it.clone()) } else { Formula::truth(true) }
                };
                let atom = self.knowledge.atom(origin, defined);
                return Ok(Some(self.knowledge.name(Meaning::Number(atom))));
            }
            let Some(body) = ml::applied(function, argument) else { return Ok(None) };
            return Ok(
                Some(self.value(&body, Moments::default())?).filter(|it| self.knowledge.number(it).is_some())
            );
        }
        ml::applied(function, argument).map(|body| self.value(&body, moments)).transpose()
    }

    /// On a truth that is not known, both branches are read.
    fn matching(&mut self, matching: &Term, subject: &Term, moments: Moments) -> Result<Option<Term>, Flaw> {
        let branch = |reading: &mut Self, subject: &Term| {
            ml::branch(&matching.with_child(0, subject))
                .map(|taken| reading.value(&taken, moments))
                .transpose()
        };
        let Some(variable) = subject.as_variable() else { return branch(self, subject) };
        let condition = self.knowledge.truth(subject).ok_or(Flaw::Waits(variable))?;
        match (branch(self, &Term::truth(true))?, branch(self, &Term::truth(false))?) {
            (Some(yes), Some(no)) => self.choice(&condition, &yes, &no),
            _ => Ok(None),
        }
    }

    fn choice(&mut self, condition: &Formula, yes: &Term, no: &Term) -> Result<Option<Term>, Flaw> {
        let knowledge = &mut *self.knowledge;
        if yes == no {
            return Ok(Some(yes.clone()));
        }
        if let (Some(yes), Some(no)) = (knowledge.truth(yes), knowledge.truth(no)) {
            return knowledge.name_if_small(Meaning::Truth(condition.choose(yes, no))).map(Some);
        }
        let Some((yes, no)) = knowledge.number(yes).zip(knowledge.number(no)) else { return Ok(None) };
        let origin = Origin::Choice(condition.clone(), yes.clone(), no.clone());
        let atom =
            knowledge.atom(origin, |it| condition.choose(Formula::equal(it, &yes), Formula::equal(it, &no)));
        Ok(Some(knowledge.name(Meaning::Number(atom))))
    }
}
