//! The hints that the panes of a claim share.

use crate::tui::action::Action::*;
use crate::tui::action::Hint;
use crate::tui::state::Desk;

pub fn of_claim(desk: &Desk) -> Vec<Hint> {
    if let Some(workspace) = desk.shown().filter(|workspace| workspace.has_state()) {
        if workspace.attack().is_some() {
            let first = [Hint::One(Replay), Hint::One(Play), Hint::Two(Down, Up, "scroll"), Hint::STEP];
            return Hint::list(&first, &[NextPane, Export, Notes, Quit]);
        }
        let first = [Hint::Named(TypePair, "add line"), Hint::One(Change), Hint::One(Remove)];
        return Hint::list(&first, &[Auto, Play, Undo, Graph, NextPane, Save, NextProblem, Export, Quit]);
    }
    if desk.path().is_some() {
        let walk = Hint::Two(Step, StepBack, "walk");
        let report = desk.shown().and_then(|workspace| workspace.report.as_ref());
        let header = report.and_then(|report| report.typed()).map(|_| Hint::Named(Mend, "add header"));
        let first: Vec<Hint> = header.into_iter().chain([walk, Hint::MOVE]).collect();
        return Hint::list(&first, &[Run, Refutation, Export, Notes, Quit, Compare]);
    }
    if desk.shown().and_then(|workspace| workspace.line()).is_some_and(|line| line.goal.is_typed()) {
        let first = [Induction, Cases, Law, Technique, Auto, Undo].map(Hint::One);
        return Hint::list(&[&first[..], &[Hint::STEP]].concat(), &[Graph, Save, NextPane, Export, Quit]);
    }
    let rest = [AddPair, Auto, Undo, Graph, Export, Save, NextPane, NextProblem, Palette, Quit];
    Hint::list(&[Hint::One(Technique), Hint::STEP], &rest)
}

pub fn of_outline() -> Vec<Hint> {
    let first = [Hint::Two(NextEdge, PreviousEdge, "edge"), Hint::One(Technique), Hint::STEP];
    Hint::list(&first, &[AddPair, Auto, Undo, Graph, Export, Save, NextPane, NextProblem, Palette, Quit])
}

pub fn of_graph(desk: &Desk, is_overview: bool) -> Vec<Hint> {
    let edge = Hint::Named(NextPane, "edge");
    let zoom = Hint::Named(Overview, if is_overview { "boxes" } else { "overview" });
    if desk.shown().is_some_and(|workspace| workspace.selection.is_on_edge) {
        let first = [edge, Hint::One(Technique), Hint::One(AddPair), Hint::One(Auto), Hint::STEP, zoom];
        return Hint::list(&first, &[Back, Undo, Open, NextProblem, Export]);
    }
    let down = Hint::Two(Down, Up, if is_overview { "row" } else { "layer" });
    let first = [down, Hint::Two(Left, Right, "pair"), edge, zoom];
    Hint::list(&first, &[Open, Back, NextProblem, Export, Technique])
}

pub fn of_chain() -> Vec<Hint> {
    Hint::list(&[Hint::Two(Down, Up, "row")], &[Open, Back, Export])
}
