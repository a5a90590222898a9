//! Playing the context by hand, and replaying an attack.

use super::values::Question;
use crate::limits::Limits;
use crate::search::attack::{Move, Status};
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Prompt};
use crate::tui::state::{Choice, Desk, Play, Screen, Workspace};
use std::rc::Rc;
use std::sync::Arc;

/// Goes to the play as it was left, or starts one.
pub fn enter(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    if workspace.play().is_some() {
        return Some(Effect::Show(Screen::Play));
    }
    let claim = workspace.claim()?;
    let Some(play) = Play::new(claim, claim.goal()) else {
        return Some(Effect::complain("The claim has no type, so it cannot be played."));
    };
    let start = ask_for_value(desk, &play, Choice::Start)?;
    Some(set(play).and(Effect::Show(Screen::Play)).and(start))
}

pub fn replay(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let Some(attack) = workspace.attack().cloned() else {
        let [search, play] = [Action::Auto, Action::Play].map(|action| desk.key(action));
        return Some(Effect::say(format!(
            "There is no attack; {search} looks for one, {play} lets you try."
        )));
    };
    let claim = workspace.claim()?.clone();
    let work =
        move |limits: &Limits| Play::replaying(&claim, &attack, limits).filter(|_| !limits.is_stopped());
    Some(Effect::work("replaying", work, |_, play| match play {
        Some(play) => set(play).and(Effect::Show(Screen::Play)),
        None => Effect::warn("The attack could not be replayed within the limits."),
    }))
}

/// Answers an action on the screen of the play.
pub fn act(action: Action, desk: &Desk) -> Option<Effect> {
    let play = desk.play()?;
    let go_to = |moves: usize| {
        let mut play = play.clone();
        play.go_to(moves);
        set(play)
    };
    let made = play.moves_made();
    Some(match action {
        Action::Open => match play.choices().get(play.selected) {
            Some(choice) => ask_for_value(desk, play, *choice)?,
            None => {
                Effect::say(format!("There is no move to make; {} takes one back.", desk.key(Action::Undo)))
            }
        },
        Action::Undo | Action::StepBack if made == 0 => Effect::say("There is no move to take back."),
        Action::Undo | Action::StepBack => go_to(made - 1),
        Action::Redo | Action::Step | Action::Run if play.moves_ahead() == 0 => {
            Effect::say(format!("No move lies ahead; {} makes one.", desk.key(Action::Open)))
        }
        Action::Redo | Action::Step => go_to(made + 1),
        Action::Run => go_to(usize::MAX),
        Action::Rewind => go_to(0),
        Action::Side => follow_other_side(play),
        Action::Play => Effect::Show(Screen::Proof),
        Action::Left | Action::Right => Effect::Nothing,
        Action::Instance | Action::NextCapture | Action::GoToStep | Action::Reductions => Effect::say(
            format!("A play goes by whole moves; {} goes back to the stepper.", desk.key(Action::Back)),
        ),
        _ => return None,
    })
}

fn set(play: Play) -> Effect {
    Effect::workspace(|workspace, _| {
        workspace.play = Some(play);
        Effect::Nothing
    })
}

fn ask_for_value(desk: &Desk, play: &Play, choice: Choice) -> Option<Effect> {
    let question = Rc::new(Question::new(desk, play.game(), choice)?);
    if question.is_foregone()
        && let Ok(played) = question.read("")
    {
        return Some(make(play.clone(), played));
    }
    let (play, for_answer, for_check) = (play.clone(), question.clone(), question.clone());
    let answer = move |_: &Desk, text: &str| Ok(make(play.clone(), for_answer.read(text)?));
    let check =
        move |_: &Desk, text: &str| for_check.read(text).err().unwrap_or(Feedback::fine(for_check.remark()));
    Some(Effect::open(Prompt::new(&question.title, "", answer).like(&question.offer()).checked(check)))
}

fn make(play: Play, played: Move) -> Effect {
    go_on(play, move |play, limits| play.make(&played, limits).map_err(|why| format!("Not played: {why}.")))
}

fn follow_other_side(play: &Play) -> Effect {
    let (Status::Parted(side) | Status::Won(side)) = play.game().status() else {
        return Effect::say("Once the sides differ, this chooses the one to go on with.");
    };
    go_on(play.clone(), move |play, limits| match play.follow(side.other(), limits) {
        true => Ok(()),
        false => Err(format!("The {} has given no answer to go on from.", side.other())),
    })
}

/// Changes the play on another thread. A change that is stopped is dropped.
fn go_on(
    mut play: Play,
    change: impl FnOnce(&mut Play, &Limits) -> Result<(), String> + Send + 'static,
) -> Effect {
    let work = move |limits: &Limits| match change(&mut play, limits) {
        _ if limits.is_stopped() => Err("Stopped; the play is as it was.".into()),
        outcome => outcome.map(|()| play),
    };
    Effect::work("playing", work, |_, outcome| match outcome {
        Ok(play) => set(play).and(Effect::workspace(|workspace, _| take_win(workspace))),
        Err(words) => Effect::warn(words),
    })
}

/// A play that the user has won refutes the claim, as one that the search finds does.
fn take_win(workspace: &mut Workspace) -> Effect {
    let attack = workspace.play().and_then(Play::attack);
    let undecided = workspace.fresh_report().filter(|report| !report.is_refuted());
    if let Some(report) = attack.zip(undecided).and_then(|(attack, report)| report.refuted_by(attack)) {
        workspace.check(Some(Arc::new(report)));
    }
    Effect::Nothing
}
