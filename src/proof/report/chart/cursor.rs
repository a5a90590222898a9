//! A place in the walk of a proof.

use super::views;
use crate::kernel::state::{State, Tree};
use crate::proof::evidence::Problem;
use crate::search::state::Gap;
use crate::term::Term;

/// A place in the proof, with what has been gathered since the last state of the chart.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub state: State,
    pub tree: &'a Tree,
    pub depth: usize,
    /// The gaps that are in `tree`.
    pub ahead: Vec<(&'a Problem, &'a Gap)>,
    /// The gaps in what was owed on the way.
    pub broken: Vec<&'a Problem>,
    pub from: Option<usize>,
    pub case: Vec<Term>,
    /// The places in `Walk::tests` of the functions that are about to be handed over.
    pub tests: Vec<usize>,
    pub call: Option<Term>,
    pub back: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub fn gaps_in(&self, premise: usize) -> impl Iterator<Item = (&'a Problem, &'a Gap)> + use<'a> {
        let is_there = |(_, gap): &(&Problem, &Gap)| gap.path.get(self.depth) == Some(&premise);
        self.ahead.iter().copied().filter(is_there).collect::<Vec<_>>().into_iter()
    }

    pub fn child(&self, premise: usize, state: State) -> Cursor<'a> {
        Cursor {
            state,
            tree: &self.tree.premises[premise],
            depth: self.depth + 1,
            ahead: self.gaps_in(premise).collect(),
            broken: self.broken.clone(),
            case: self.case.clone(),
            tests: self.tests.clone(),
            call: self.call.clone(),
            ..*self
        }
    }

    /// A test of the functions that are related at `relating`, as a call of the name that the context knows.
    pub fn named_in(self, relating: &Cursor) -> Cursor<'a> {
        let rest = relating.tree.premises.last().unwrap_or(relating.tree);
        let function = Term::var(views::handed_name(&relating.state, rest));
        let argument = self.state.programs().find_map(|(_, it)| it.term().children().get(1).cloned());
        Cursor { call: argument.map(|argument| Term::app(function, argument)), case: Vec::new(), ..self }
    }
}
