//! The hints that the panes of a claim share.

use crate::tui::action::Action::*;
use crate::tui::action::Hint;
use crate::tui::state::Desk;

pub fn of_claim(desk: &Desk) -> Vec<Hint> {
    if desk.path().is_some() {
        let walk = Hint::Two(Step, StepBack, "walk");
        return Hint::list(&[walk, Hint::MOVE], &[Run, Refutation, Export, Notes, Quit, Compare]);
    }
    let rest = [AddPair, Auto, Undo, Graph, Export, Save, NextPane, NextProblem, Palette, Quit];
    Hint::list(&[Hint::One(Technique), Hint::STEP], &rest)
}

pub fn of_graph() -> Vec<Hint> {
    let moves = [Hint::Two(Down, Up, "layer"), Hint::Two(Left, Right, "pair")];
    Hint::list(&moves, &[Open, Back, NextProblem, Export, Technique])
}
