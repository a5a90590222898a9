//! Separating contexts: the only ground for saying "not equivalent".

use super::diverges;
use crate::calculus::{CalculusRef, Ending, Outcome};
use crate::limits::Budget;
use crate::term::{Abstraction, Instance, Kind, Name, Pair, Term};

/// A term with one hole, under binders for `variables`.
#[derive(Clone, Debug)]
pub struct Surroundings {
    variables: Vec<Name>,
    /// The hole is the unknown `?_[variables]`, so that filling it captures them.
    pub term: Term,
}

impl Surroundings {
    /// `(\x1 .. xn. _) x1 .. xn`
    pub fn binding(variables: Vec<Name>) -> Surroundings {
        let arguments = || variables.iter().map(|x| Term::var(*x));
        let hole = Term::new(Kind::Unknown(Name::hole(), arguments().collect()));
        Surroundings { term: arguments().fold(hole.bind(&variables), Term::app), variables }
    }

    fn fill(&self, term: &Term) -> Term {
        let mut instance = Instance::default();
        let filling = Abstraction { parameters: self.variables.len(), body: term.close(&self.variables) };
        instance.terms.insert(Name::hole(), filling);
        instance.apply(&self.term)
    }
}

/// A context in which two terms were run and ended differently. Only [`separate`] makes one.
#[derive(Clone, Debug)]
pub struct Separation {
    calculus: CalculusRef,
    terms: Pair,
    around: Surroundings,
    context: Term,
    programs: Pair,
    outcomes: Pair<Outcome>,
}

impl Separation {
    /// In a calculus of programs, two terms stand for the pair `c[t] ~ c[s]`, with `c` fresh.
    pub fn is_about(&self, calculus: CalculusRef, pair: &Pair) -> bool {
        self.calculus == calculus && calculus.terms_of(pair).as_ref() == Some(&self.terms)
    }

    /// With [`Name::hole`] for the hole.
    pub fn context(&self) -> &Term {
        &self.context
    }

    /// Another term in the context, whose binders capture its variables.
    pub fn fill(&self, term: &Term) -> Term {
        self.around.fill(term)
    }

    /// The two terms in the context.
    pub fn programs(&self) -> &Pair {
        &self.programs
    }

    pub fn outcomes(&self) -> Pair<Outcome> {
        self.outcomes
    }
}

pub fn separate(
    calculus: CalculusRef,
    terms: &Pair,
    around: &Surroundings,
    budget: &Budget,
) -> Option<Separation> {
    let programs = terms.map(|term| around.fill(term));
    let outcome = |program: &Term| {
        if !program.names().is_empty() || program.has_unknowns() || !calculus.admits(program) {
            return None;
        }
        let ending = calculus.evaluate(program.clone(), budget.fuel(), budget).ending;
        let certain = match ending {
            Ending::Normal(_) => true,
            Ending::Loops(certificate) => {
                diverges(calculus, program.clone().into(), certificate, budget) == Ok(true)
            }
            Ending::Blocked(_) | Ending::Stopped(_) => false,
        };
        certain.then(|| ending.outcome())
    };
    let outcomes = programs.map(outcome).transpose().filter(|outcomes| outcomes.left != outcomes.right)?;
    let context = around.fill(&Term::var(Name::hole()));
    Some(Separation { calculus, terms: terms.clone(), around: around.clone(), context, programs, outcomes })
}
