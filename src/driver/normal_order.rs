//! Normal-order reduction to the full normal form, for the calculi by name:
//! head reduction, then each argument in turn.

use crate::calculus::{Ending, Evaluator, HEAD, NormalForm, Rule};
use crate::limits::{Budget, Limit};
use crate::term::{Context, Frame, Kind, Program, Term};

pub struct Normalizer {
    /// Around the subterm being reduced. All that lies to the left of its hole is normal.
    around: Context,
    /// That subterm, as it was before its first step.
    subterm: Term,
    run: Evaluator,
    /// The steps that went to subterms now finished.
    earlier_steps: u64,
}

impl Normalizer {
    pub fn new(term: Term) -> Normalizer {
        Normalizer {
            around: Context::default(),
            run: Evaluator::new(HEAD, term.clone()),
            subterm: term,
            earlier_steps: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.earlier_steps + self.run.steps()
    }

    /// What a certificate of divergence is about.
    pub fn subterm(&self) -> &Term {
        &self.subterm
    }

    /// The subterm being reduced, as it is now.
    pub fn program(&self) -> &Program {
        self.run.program()
    }

    /// The context of that subterm in the whole.
    pub fn around(&self) -> &Context {
        &self.around
    }

    pub fn size(&self) -> u64 {
        let around = Program::new(self.around.clone(), self.run.program().focus.clone());
        around.size().max(self.run.program().size())
    }

    pub fn term(&self) -> Term {
        self.around.plug(self.run.program().term())
    }

    /// Contracts the leftmost outermost redex, and says in which program it stood.
    pub fn step(&mut self, fuel: u64, budget: &Budget) -> Result<(Rule, Program), Ending> {
        loop {
            let before = self.run.program().clone();
            match self.run.step(fuel.saturating_sub(self.earlier_steps), budget) {
                Err(Ending::Normal(_)) => budget.check().map_err(Ending::Stopped)?,
                Err(Ending::Stopped(Limit::Fuel(_))) => return Err(Ending::Stopped(Limit::Fuel(fuel))),
                other => return other.map(|rule| (rule, before)),
            }
            self.earlier_steps = self.steps();
            let next = self.next_argument(self.run.program().term());
            let (Ok(term) | Err(term)) = &next;
            self.run = Evaluator::new(HEAD, term.clone());
            self.subterm = term.clone();
            if let Err(whole) = next {
                return Err(match self.run.step(0, budget) {
                    Err(ending) => ending,
                    Ok(_) => Ending::Normal(NormalForm::Value(whole)),
                });
            }
        }
    }

    /// Moves from a head normal form to the next argument, or gives the whole finished term.
    fn next_argument(&mut self, mut term: Term) -> Result<Term, Term> {
        let mut around = std::mem::take(&mut self.around);
        let mut variables = Vec::new();
        while let Kind::Lam(hint, body) = term.kind().clone() {
            let x = hint.unique();
            variables.push(Term::var(x));
            around = around.push(Frame::Under(x));
            term = body;
        }
        term = term.instantiate(&variables);
        while let Kind::App([function, argument]) = term.kind().clone() {
            around = around.push(Frame::AppliedTo(argument));
            term = function;
        }
        loop {
            let binders = around.frames().take_while(|frame| matches!(frame, Frame::Under(_))).count();
            let depth = around.depth() - binders;
            term = around.inner(depth).plug(term);
            around = around.outer(depth).clone();
            match around.pop() {
                None => return Err(term),
                Some((Frame::AppliedTo(argument), outer)) => {
                    self.around = outer.clone().push(Frame::ArgumentOf(term));
                    return Ok(argument.clone());
                }
                Some((frame, outer)) => {
                    term = frame.plug(term);
                    around = outer.clone();
                }
            }
        }
    }
}
