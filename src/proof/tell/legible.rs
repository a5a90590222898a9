//! A goal in the user's notation. One reduction may end inside the encoding of a call or a `match`,
//! which the notation cannot write, so such a side is shown where it comes out again.

use super::Phrase;
use super::assumed::conclusion;
use crate::calculus::{CalculusRef, Goal, Next};
use crate::kernel::typed::{Skeleton, as_goal};
use crate::search::is_inside_encoding;
use crate::syntax::Printer;
use crate::term::{Pair, Term};

/// More than it takes to pass every branch and every field of a `match`.
const MOST_STEPS: u64 = 1_000;

pub struct Legible {
    pub goal: Goal,
    /// From the goal that is owed to this one.
    pub steps: Pair<u64>,
    calculus: CalculusRef,
}

impl Legible {
    pub fn of(calculus: CalculusRef, owed: &Goal) -> Legible {
        let as_it_is = || Legible { goal: owed.clone(), steps: Pair::new(0, 0), calculus };
        if owed.is_typed() {
            return Legible::of_frame(calculus, owed).unwrap_or_else(as_it_is);
        }
        let sides = owed.sides().map(|side| past_encoding(calculus, side));
        let goal = owed.with_sides(sides.map(|(term, _)| term.clone()));
        Legible { goal, steps: sides.map(|it| it.1), calculus }
    }

    /// The steps of a typed goal are those of its skeleton. `None` if it needs none.
    fn of_frame(calculus: CalculusRef, owed: &Goal) -> Option<Legible> {
        let mut skeleton = Skeleton::of(calculus, owed.sequent().filter(|sequent| sequent.frame.is_some())?);
        let mut sides = skeleton.sides.clone();
        let steps = Pair::from_fn(|side| {
            let mut steps = 0;
            while steps < MOST_STEPS && is_inside_encoding(&calculus.split(sides[side].clone()), steps > 0) {
                let Ok(next) = skeleton.step(&sides[side]) else { break };
                sides[side] = next;
                steps += 1;
            }
            steps
        });
        let goal =
            steps.either(|steps| *steps > 0).then(|| as_goal(calculus, skeleton.sequent(&sides)))??;
        Some(Legible { goal, steps, calculus })
    }

    /// The goal without what it assumes. That two values are the very same is written with `=`.
    pub fn sides(&self, printer: Printer) -> String {
        match conclusion(self.calculus, &self.goal) {
            equation @ Phrase::Equation(_) => equation.bare(printer),
            _ => printer.goal(&self.goal),
        }
    }

    /// The pair, with its remark.
    pub fn text(&self, printer: Printer) -> String {
        let remark = self.remark().map_or(String::new(), |remark| format!(" (shown {remark})"));
        self.sides(printer) + &remark
    }

    /// `after red[4, 4]`, unless it is the very goal that is owed.
    pub fn remark(&self) -> Option<String> {
        let Pair { left, right } = self.steps;
        (left + right > 0).then(|| format!("after red[{left}, {right}]"))
    }
}

fn past_encoding(calculus: CalculusRef, side: &Term) -> (Term, u64) {
    let mut program = calculus.split(side.clone());
    let mut steps = 0;
    while steps < MOST_STEPS && is_inside_encoding(&program, steps > 0) {
        let Next::Step(_, next) = calculus.step(&program) else { break };
        program = next;
        steps += 1;
    }
    (if steps == 0 { side.clone() } else { program.term() }, steps)
}
