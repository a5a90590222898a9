//! A goal in the user's notation. One reduction may end inside the encoding of a call or a `match`,
//! which the notation cannot write, so such a side is shown where it comes out again.

use crate::calculus::{CalculusRef, Goal, Next};
use crate::search::is_inside_encoding;
use crate::syntax::Printer;
use crate::term::{Pair, Term};

/// More than it takes to pass every branch and every field of a `match`.
const MOST_STEPS: u64 = 1_000;

pub struct Legible {
    pub goal: Goal,
    /// From the goal that is owed to this one.
    pub steps: Pair<u64>,
}

impl Legible {
    pub fn of(calculus: CalculusRef, owed: &Goal) -> Legible {
        let sides = owed.sides().map(|side| past_encoding(calculus, side));
        Legible { goal: owed.with_sides(sides.map(|(term, _)| term.clone())), steps: sides.map(|it| it.1) }
    }

    /// The pair, with its remark.
    pub fn text(&self, printer: Printer) -> String {
        let remark = self.remark().map_or(String::new(), |remark| format!(" (shown {remark})"));
        printer.goal(&self.goal) + &remark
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
