//! A refutation: the path to the mismatch, and each stage of it in words.

use super::Pane;
use super::glossary::explain;
use super::hints;
use super::typed::missing_header;
use crate::calculus::Mode;
use crate::proof::{Counterexample, Narrator};
use crate::syntax::{Printer, counted};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, Row, Target, near_focus, padded, row, sentence, take_top, wrapped};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// The stages, a row for each.
#[derive(Default)]
pub struct Path;

/// The selected stage in words.
#[derive(Default)]
pub struct Explanation;

/// The path as a graph, on the whole screen.
#[derive(Default)]
pub struct Chain;

fn walk(action: Action, desk: &Desk) -> Option<Effect> {
    if action == Action::Open {
        return Some(Effect::Show(Screen::Pair));
    }
    let path = desk.path()?;
    let row = action.moves(row_of(path, desk.shown()?.selection.stage), rows(path))?;
    Some(Effect::Select(spot(path, row)))
}

/// There is a row for each scene, and then one for the separating context.
fn rows(path: &Counterexample) -> usize {
    path.scenes.len() + usize::from(path.separation.is_some())
}

fn row_of(path: &Counterexample, stage: usize) -> usize {
    if stage < path.refutation.stages().len() { path.scene_of(stage) } else { path.scenes.len() }
}

fn spot(path: &Counterexample, row: usize) -> Spot {
    Spot::Stage(path.scenes.get(row).map_or(path.refutation.stages().len(), |scene| scene.stage))
}

fn stage_row(printer: Printer, path: &Counterexample, index: usize) -> Row {
    let Some(scene) = path.scenes.get(index) else {
        let context =
            path.separation.as_ref().map(|separation| printer.at_most(80).term(separation.context()).text);
        return row![Ink::Name => "separated by ", Ink::Text => context.unwrap_or_default()];
    };
    let number = if index + 1 == path.scenes.len() {
        (Ink::Bad, "✗".into())
    } else {
        (Ink::Dim, (scene.stage + 1).to_string())
    };
    let pair = printer.at_most(80).pair(&scene.pair.map(|program| near_focus(program).term()));
    [vec![number], row![Ink::Name => format!(" {} ", scene.label(&path.refutation)), Ink::Text => pair]]
        .concat()
}

/// The keys that run the separating context, or that lead to it.
fn how_to_run(desk: &Desk, path: &Counterexample, stage: usize) -> Row {
    let (first, words) = match stage == path.refutation.stages().len() {
        true => (Action::Step, " steps, "),
        false => (Action::Last, " selects, "),
    };
    row![Ink::Key => desk.key(first), Ink::Dim => words, Ink::Key => desk.key(Action::Run), Ink::Dim => " runs"]
}

/// The same in a sentence.
fn invitation(desk: &Desk, is_selected: bool) -> String {
    let [step, run, last] = [Action::Step, Action::Run, Action::Last].map(|action| desk.key(action));
    match is_selected {
        true => {
            format!("Above, each term of the claim is in that context: {step} steps both, {run} runs them.")
        }
        false => format!("To run that context, select it with {last}, or walk on into it with {step}."),
    }
}

impl Pane for Path {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        walk(action, desk)
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let Some(path) = workspace.path() else { return };
        let title =
            workspace.refuted_pair().map_or("Path".into(), |pair| format!("Why {} is false", pair.name));
        let (inside, is_focused) = pen.pane(area, Focus::Relation, &title);
        let Some(printer) = pen.desk.printer() else { return };
        let here = workspace.selection.stage;
        let keys = how_to_run(pen.desk, path, here);
        let count = rows(path) + usize::from(path.separation.is_some());
        pen.list(inside, count, Some(row_of(path, here)), is_focused, |index| {
            if index == rows(path) {
                return (keys.clone(), Some(Target::Spot(spot(path, index - 1))));
            }
            (stage_row(printer, path, index), Some(Target::Spot(spot(path, index))))
        });
    }
}

impl Pane for Explanation {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        walk(action, desk)
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let Some(path) = workspace.path() else { return };
        let mut inside = pen.pane(area, Focus::Obligations, "Refutation").0;
        let (Some(report), Some(printer)) = (&workspace.report, pen.desk.printer()) else { return };
        let (narrator, here, count) =
            (Narrator::new(report, printer), row_of(path, workspace.selection.stage), path.scenes.len());
        let mut shown: Vec<String> =
            stage_row(printer, path, here).into_iter().map(|(_, text)| text).collect();
        shown.extend([narrator.scene(path, here.min(count - 1)), narrator.equivalence(path)]);
        let room = usize::from(inside.height) / 3;
        explain(pen, &mut inside, room, &shown.join("\n"));
        let mut inside = padded(inside);
        let instance = narrator.with_instance(path).map(|instance| format!("The law fails {instance}"));
        let header = missing_header(pen.desk, report, printer).filter(|_| workspace.refuted_pair().is_none());
        if let Some(header) = header {
            let rows = wrapped(&[header], inside.width);
            pen.rows(take_top(&mut inside, rows.len()), &rows);
        }
        let variables = narrator.free_variables(path).map(|variables| sentence(&variables));
        let mut paragraphs: Vec<Paragraph> =
            instance.into_iter().chain(variables).map(|text| Paragraph::new(Ink::Name, text)).collect();
        let heading = paragraphs.len();
        // What led here is shown as far as there is room.
        let earlier = usize::from(inside.height).saturating_sub(6) / 2;
        for index in here.min(count - 1).saturating_sub(earlier)..count.min(here + 1) {
            let ink = if index == here { Ink::Text } else { Ink::Dim };
            paragraphs.push(
                Paragraph::new(ink, sentence(&narrator.scene(path, index)))
                    .labelled(format!("{}. ", path.scenes[index].stage + 1)),
            );
        }
        paragraphs.push(match count.saturating_sub(here + 1) {
            0 => Paragraph::new(Ink::Bad, "That is a mismatch."),
            _ => {
                let more = path.scenes[count - 1].stage - path.scenes[here].stage;
                Paragraph::new(
                    Ink::Dim,
                    format!("The mismatch is {} further on.", counted(more, "obligation")),
                )
            }
        });
        let untyped = narrator.untyped(path).map(|note| Paragraph::new(Ink::Name, sentence(&note)));
        let notes = usize::from(untyped.is_some() && here < count);
        paragraphs.extend(untyped);
        paragraphs.push(Paragraph::new(
            if here + 1 < count { Ink::Dim } else { Ink::Text },
            sentence(&narrator.equivalence(path)),
        ));
        let runs = path.separation.is_some();
        if runs {
            paragraphs.push(Paragraph::new(Ink::Name, invitation(pen.desk, here == count)));
        }
        // Earlier stages give way to the selected one, and at the context everything gives way to it.
        let kept = if here < count { 3 } else { 1 } + usize::from(runs) + notes;
        while paragraphs.len() > kept && wrapped(&paragraphs, inside.width).len() > inside.height.into() {
            let spare = paragraphs.len() - kept;
            paragraphs.remove(heading.min(spare - 1));
        }
        let rows = wrapped(&paragraphs, inside.width);
        pen.first_rows(inside, &rows);
        if rows.len() > inside.height.into() {
            pen.reads_on(inside);
        }
    }
}

impl Pane for Chain {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        match action {
            Action::Open => Some(Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))),
            Action::Left | Action::Right => Some(Effect::Nothing),
            _ => walk(action, desk),
        }
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let Some(path) = workspace.path() else { return };
        let inside = pen.frame(area, "The path to the mismatch", true);
        let (Some(report), Some(printer)) = (&workspace.report, pen.desk.printer()) else { return };
        let (narrator, stages) = (Narrator::new(report, printer), path.refutation.stages());
        let invitation = format!("{} goes to the pane that runs it", pen.desk.key(Action::Open));
        let here = row_of(path, workspace.selection.stage);
        pen.list(inside, rows(path) * 3 - 1, Some(here * 3), true, |row| {
            let index = row / 3;
            let next = path.scenes.get(index + 1).map(|scene| &stages[scene.stage]);
            let line = next.map_or(" ", |next| if next.label.mode() == Mode::Passive { "╎" } else { "│" });
            let row = match row % 3 {
                0 => stage_row(printer, path, index),
                1 if index < path.scenes.len() => {
                    row![Ink::Border => line, Ink::Dim => format!("   {}", narrator.scene(path, index))]
                }
                1 => row![Ink::Dim => format!("    {invitation}")],
                _ => row![Ink::Border => next.map_or("", |_| "▼")],
            };
            (row, Some(Target::Spot(spot(path, index))))
        });
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        hints::of_chain()
    }
}
