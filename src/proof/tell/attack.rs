//! A refutation in `ml`: the story, the context, and what it did on each side.

use super::{Narrator, story};
use crate::kernel::typing;
use crate::search::attack::Attack;
use crate::syntax::counted;
use crate::term::{Kind, Name, Note, Term};

/// The context as a program with a hole `_`, which is inside a binder for each variable of the goal.
pub fn context_of(attack: &Attack) -> Term {
    let distinction = attack.distinction();
    let variables = typing::of_goal(distinction.goal()).map(|typing| typing.variables).unwrap_or_default();
    let names: Vec<Name> = variables.into_iter().map(|(name, _)| name).collect();
    let function = match distinction.context().kind() {
        Kind::Lam(hint, body) => Term::lam(hint.noted(Note::Let(0)), body.clone()),
        _ => distinction.context().clone(),
    };
    Term::app(function, Term::var(Name::hole()).bind(&names))
}

impl Narrator<'_> {
    /// A call inside a callback is indented.
    pub fn attack(&self, attack: &Attack) -> Vec<String> {
        let story = story(attack.game(), &self.printer);
        let told = story.into_iter().map(|line| "  ".repeat(line.depth.min(DEEPEST)) + &line.text);
        told.chain([self.distinction(attack)]).collect()
    }

    pub fn distinction(&self, attack: &Attack) -> String {
        let distinction = attack.distinction();
        let ends = distinction.ends();
        format!(
            "not equivalent: in the context {} the {ends} terminates after {} and the {} diverges",
            self.printer.in_full().term(&context_of(attack)).text,
            counted(distinction.steps()[ends], "step"),
            ends.other(),
        )
    }
}

/// Lines that are further inside are not indented further.
const DEEPEST: usize = 16;
