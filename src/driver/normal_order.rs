//! Normal-order reduction to the full normal form, for the calculi by name:
//! head reduction, then each argument in turn.

use super::Driver;
use crate::calculus::{Ending, Evaluator, NormalForm};
use crate::limits::Budget;
use crate::term::{Frame, Kind, Term};

impl Driver {
    /// Leaves a subterm that is in head normal form. After the last, the run ends with the whole term.
    pub(super) fn enter_next_argument(&mut self, budget: &Budget) -> Result<(), Ending> {
        budget.check().map_err(Ending::Stopped)?;
        self.earlier_steps = self.steps();
        let next = self.next_argument(self.program().term());
        let (Ok(term) | Err(term)) = &next;
        self.start = term.clone().into();
        self.subterm = Evaluator::new(self.calculus, term.clone());
        let Err(whole) = next else { return Ok(()) };
        self.subterm.step(0, budget)?;
        Err(Ending::Normal(NormalForm::Value(whole)))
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
