//! A refutation in `ml`: the story, the context, and what it did on each side.

use super::{Narrator, story};
use crate::kernel::typing;
use crate::search::attack::Attack;
use crate::syntax::{counted, wrap_in_blocks};
use crate::term::{Kind, Name, Note, Pair, Term};

/// Lines of a story that are further inside are not indented further.
const DEEPEST: usize = 16;
/// Of a line of the context.
const WIDTH: usize = 90;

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
        let context = self.printer.in_full().structured().term(&context_of(attack));
        let rows = wrap_in_blocks(&context, WIDTH).into_iter();
        let rows = rows.map(|row| row.into_iter().fold("  ".to_owned(), |line, (run, _)| line + &run));
        told.chain([format!("not equivalent: {} in the context", endings(attack))]).chain(rows).collect()
    }

    /// The context and what it does, as one sentence.
    pub fn distinction(&self, attack: &Attack) -> String {
        let context = self.printer.in_full().term(&context_of(attack)).text;
        format!("not equivalent: in the context {context} {}", endings(attack))
    }
}

fn endings(attack: &Attack) -> String {
    let distinction = attack.distinction();
    let ending = Pair::from_fn(|side| match side == distinction.ends() {
        true => format!("terminates after {}", counted(distinction.steps()[side], "step")),
        false => "diverges".into(),
    });
    format!("the left {} and the right {}", ending.left, ending.right)
}
