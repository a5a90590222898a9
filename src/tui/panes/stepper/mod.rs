//! The stepper: the selected pair or a term, run both ways. Its keys work from every pane.

mod column;
mod continuations;
mod course;
mod excerpt;
mod history;
mod legend;
mod prompts;
mod runs;
mod sides;
mod stores;
mod terms;
mod timeline;
mod walk;

use super::Pane;
use super::hints;
use crate::kernel::Owner;
use crate::moves::Pace;
use crate::term::{Instance, Pair, Program, Side};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::Pen;
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot, Workspace};
use prompts::{Answer, Inbox, Subject};
use ratatui::layout::Rect;
use runs::Runs;
use sides::Sides;
use timeline::Destination;

/// The depths that folding goes through.
const DEPTHS: [usize; 8] = [1, 2, 3, 4, 6, 9, 14, 22];

#[derive(Default)]
pub struct Stepper {
    runs: Runs,
    /// What is nested deeper is hidden.
    depth: Option<usize>,
    inbox: Inbox,
}

impl Stepper {
    /// Follows the selection, and takes in what a prompt has answered.
    pub fn follow(&mut self, desk: &Desk) {
        self.runs.follow(desk);
        match (self.inbox.take(), self.runs.in_view_mut(desk)) {
            (Some(Answer::GoTo(destination)), Some(sides)) => sides.go(destination),
            (Some(Answer::Instance(instance, text)), Some(sides)) => plug_in(sides, &instance, text, desk),
            _ => {}
        }
        if let Some(sides) = self.runs.in_view_mut(desk) {
            sides.set_pace(desk.pace);
        }
    }

    pub fn is_moving(&self, desk: &Desk) -> bool {
        self.runs.in_view(desk).is_some_and(Sides::is_moving)
    }

    /// Goes on with a run that is on its way.
    pub fn advance(&mut self, desk: &Desk) {
        if let Some(sides) = self.runs.in_view_mut(desk) {
            sides.advance();
        }
    }

    pub fn halt(&mut self, desk: &Desk) {
        if let Some(sides) = self.runs.in_view_mut(desk) {
            sides.halt();
        }
    }

    /// How far each side of the pair in view has been stepped.
    pub fn steps(&self, desk: &Desk) -> Pair<u64> {
        self.runs.in_view(desk).and_then(Sides::steps).unwrap_or_default()
    }

    /// The rows that it would like, its border included.
    pub fn height(&self, desk: &Desk, width: u16) -> usize {
        self.runs.in_view(desk).map_or(0, |sides| terms::height(desk, sides, self.depth, width))
    }

    fn fold(&mut self, further: bool) -> Effect {
        self.depth = match (further, self.depth) {
            (true, None) => Some(6),
            (true, Some(depth)) => Some(DEPTHS.into_iter().rfind(|it| *it < depth).unwrap_or(depth)),
            (false, depth) => depth.and_then(|depth| DEPTHS.into_iter().find(|it| *it > depth)),
        };
        match self.depth {
            Some(depth) => Effect::say(format!("Terms are shown to depth {depth}.")),
            None => Effect::say("Terms are shown to any depth."),
        }
    }
}

fn switch_pace(desk: &Desk) -> Effect {
    let (pace, words) = match desk.pace {
        Pace::Moves => (Pace::Reductions, "A step is one reduction."),
        Pace::Reductions => (Pace::Moves, "A step is a whole call, match or sum."),
    };
    Effect::Pace(pace).and(Effect::say(words))
}

impl Pane for Stepper {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        match (action, desk.screen) {
            (Action::Open, Screen::Proof) => Some(Effect::Show(Screen::Pair)),
            (Action::Open, Screen::Pair) => Some(Effect::Show(Screen::Proof)),
            (Action::Open, _) => Some(Effect::Nothing),
            _ => {
                self.runs.in_view(desk)?.scroll_by(action.distance()?);
                Some(Effect::Nothing)
            }
        }
    }

    fn overhear(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        match action {
            Action::Definitions => return Some(Effect::FoldDefinitions(!desk.folds_definitions)),
            Action::Fold | Action::Unfold => return Some(self.fold(action == Action::Fold)),
            Action::Reductions => return Some(switch_pace(desk)),
            Action::GoToStep => return Some(Effect::open(prompts::for_step(self.inbox.clone()))),
            _ => {}
        }
        let sides = self.runs.in_view_mut(desk)?;
        match action {
            Action::Step => return Some(forwards(sides, desk, Destination::Moves(1))),
            Action::Run => return Some(forwards(sides, desk, Destination::End)),
            Action::NextCapture => return Some(forwards(sides, desk, Destination::Capture)),
            Action::StepBack => return Some(backwards(sides, desk)),
            Action::Instance => {
                return prompts::for_instance(desk, sides.instance.as_deref(), self.inbox.clone())
                    .map(Effect::open);
            }
            Action::Back if sides.instance.is_some() => {
                plug_in(sides, &Instance::default(), String::new(), desk)
            }
            Action::Rewind => sides.go(Destination::Step(0)),
            Action::Side => sides.cycle(),
            Action::Left => sides.lean(Side::Left),
            Action::Right => sides.lean(Side::Right),
            Action::ScrollDown => sides.scroll_by(1),
            Action::ScrollUp => sides.scroll_by(-1),
            _ => return None,
        }
        Some(Effect::Nothing)
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let is_focused = match pen.desk.screen {
            Screen::Proof => pen.desk.focus == Focus::Pair,
            screen => screen != Screen::Graph,
        };
        match self.runs.in_view(pen.desk) {
            Some(sides) => terms::draw(pen, sides, self.depth, area, is_focused),
            None => _ = pen.frame(area, "Pair", is_focused),
        }
    }

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        use Action::*;
        let rest: &[Action] = match desk.screen {
            Screen::Term => &[Run, Rewind, NextCapture, GoToStep, Export, Quit, Definitions, Reductions],
            Screen::Pair => &[Side, Run, NextCapture, GoToStep, Definitions, Back, Instance, Fold],
            _ if desk.path().is_some() => return hints::of_claim(desk),
            _ => &[Side, Run, NextCapture, GoToStep, Definitions, Open, Instance, Fold],
        };
        Hint::list(&[Hint::STEP], rest)
    }
}

/// Where there is no step to take, this goes on to what the normal forms owe.
fn forwards(sides: &mut Sides, desk: &Desk, destination: Destination) -> Effect {
    let is_whole_pair = sides.only.is_none() && sides.instance.is_none();
    let has_next_stage = desk.shown().is_some_and(|workspace| {
        workspace.path().is_some_and(|path| workspace.selection.stage + 1 < path.stops())
    });
    // A side that diverges would hold up the walk for ever.
    if sides.can_step() && !(is_whole_pair && has_next_stage && sides.is_settled()) {
        sides.go(destination);
        return Effect::Nothing;
    }
    if desk.shown().is_some_and(Workspace::has_state) {
        return Effect::say(format!(
            "There is no step to take; {} plays the context.",
            desk.key(Action::Play)
        ));
    }
    let awaited = sides.timelines.iter().find_map(|timeline| timeline.awaited()).zip(desk.printer());
    let nowhere = awaited.map_or(Effect::say("There is no step to take."), |(value, printer)| {
        let [cases, induction] = [Action::Cases, Action::Induction].map(|action| desk.key(action));
        let value = printer.at_most(40).term(&value).text;
        Effect::say(format!(
            "No step until `{value}` is known: {cases} splits it, {induction} does induction."
        ))
    });
    let Some(workspace) = desk.shown().filter(|_| is_whole_pair) else { return nowhere };
    let selection = workspace.selection;
    match (workspace.path(), selection.edge) {
        _ if has_next_stage => Effect::Select(Spot::Stage(selection.stage + 1)),
        _ if sides.typed.is_some() && selection.pair == Owner::Goal => nowhere,
        (None, Some(label)) if !selection.is_on_edge && sides.furthest() == 0 => {
            let words = format!("Neither side of the pair steps, so this is its `{label}` obligation.");
            Effect::Focus(Focus::Obligations).and(Effect::say(words))
        }
        _ => nowhere,
    }
}

/// The side that has gone further comes back first, which undoes stepping both.
fn backwards(sides: &mut Sides, desk: &Desk) -> Effect {
    if sides.furthest() > 0 {
        sides.go_back();
        return Effect::Nothing;
    }
    let stage = desk
        .shown()
        .filter(|workspace| workspace.path().is_some())
        .map(|workspace| workspace.selection.stage);
    match stage {
        Some(stage @ 1..) => Effect::Select(Spot::Stage(stage - 1)),
        _ => Effect::say("This is the start."),
    }
}

/// Steps an instance from its start, or with an empty one the pair itself again.
fn plug_in(sides: &mut Sides, instance: &Instance, text: String, desk: &Desk) {
    let Some(Subject { calculus, scope, mut programs }) = Subject::of(desk) else { return };
    if !instance.is_empty() {
        for program in &mut programs {
            let store = program.store.map(|content| instance.apply(content));
            *program = Program { store, ..instance.apply(&program.term()).into() };
        }
    }
    let typed = desk.shown().filter(|_| instance.is_empty()).and_then(Workspace::typed_subject);
    *sides = Sides::new(calculus, scope, programs, typed, runs::fuel(desk));
    sides.instance = (!instance.is_empty()).then_some(text);
}
