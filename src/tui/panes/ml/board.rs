//! The screen on which the user plays the context.

use super::invariants::is_true;
use super::text::{self, Scroll};
use crate::search::attack::{Game, Reply, Status};
use crate::syntax::{Printer, counted};
use crate::term::{Side, Term, Type};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, Row, Target, padded, row, take_bottom, take_left, take_top, wrapped};
use crate::tui::effect::Effect;
use crate::tui::panes::Pane;
use crate::tui::state::{Choice, Desk, Play, Spot};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use std::cell::Cell;

#[derive(Default)]
pub struct Board {
    /// Of the story, from its end, and of the context, after so many moves.
    story: Scroll,
    context: Scroll,
    scrolled: Cell<usize>,
}

impl Pane for Board {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let play = desk.play()?;
        match action {
            Action::ScrollDown => self.story.by(-1),
            Action::ScrollUp => self.story.by(1),
            _ if play.attack().is_some() => self.context.by(action.distance()?),
            _ => {
                return Some(Effect::Select(Spot::Choice(
                    action.moves(play.selected, play.choices().len())?,
                )));
            }
        }
        Some(Effect::Nothing)
    }

    fn draw(&self, pen: &mut Pen, mut area: Rect) {
        let desk = pen.desk;
        let (Some(play), Some(printer)) = (desk.play(), desk.printer()) else { return };
        if self.scrolled.replace(play.moves_made()) != play.moves_made() {
            self.story.reset();
            self.context.reset();
        }
        let news = wrapped(&[situation(desk, play)], area.width.saturating_sub(2));
        pen.rows(padded(take_top(&mut area, news.len().max(2))), &news);
        draw_sides(pen, printer, play, &mut area);
        let half = usize::from(area.width / 2);
        let mut left = take_left(&mut area, half);
        let inside = pen.frame(area, "The story so far", false);
        self.story.draw_end(pen, inside, &text::told(printer, play.game(), inside.width.saturating_sub(2)));
        if let Some(attack) = play.attack() {
            let inside = pen.frame(left, "The context", true);
            return self.context.draw(
                pen,
                inside,
                &text::context(printer, attack, inside.width.saturating_sub(2)),
            );
        }
        let most = usize::from(left.height / 3).max(3);
        draw_below(pen, &mut left, most, "The proof says", &lines(desk, printer, play.game()));
        draw_below(pen, &mut left, most, "Calls that wait, the latest first", &waiting(printer, play.game()));
        let inside = pen.frame(left, "Your move", true);
        let choices = play.choices();
        pen.list(inside, choices.len(), Some(play.selected), true, |index| {
            (choice_row(play.game(), choices[index]), Some(Target::Spot(Spot::Choice(index))))
        });
    }

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        use Action::*;
        let Some(play) = desk.play() else { return Vec::new() };
        let mut hints = Vec::new();
        hints.extend((play.moves_ahead() > 0).then_some(Hint::Two(Step, StepBack, "replay")));
        match play.attack() {
            Some(_) => hints.push(Hint::Two(Down, Up, "scroll")),
            None => hints.extend([Hint::Named(Open, "play"), Hint::Two(Down, Up, "pick")]),
        }
        hints.push(Hint::One(Undo));
        hints.extend(play.game().parted_at().map(|_| Hint::Named(Side, "other side")));
        hints.extend([
            Hint::One(Back),
            Hint::Named(Rewind, "restart"),
            Hint::Two(ScrollDown, ScrollUp, "story"),
        ]);
        Hint::list(&hints, &[Quit])
    }
}

/// How the play stands, and what to do about it.
fn situation(desk: &Desk, play: &Play) -> Paragraph {
    let [enter, undo, step] = [Action::Open, Action::Undo, Action::Step].map(|action| desk.key(action));
    if let Some(attack) = play.attack() {
        return Paragraph::new(Ink::Good, format!("The sides are told apart. {}", text::outcome(attack)));
    }
    let (ink, words) = match play.game().status() {
        Status::Unstarted => (Ink::Text, format!("You are the context. {enter} runs both sides.")),
        Status::Alike if play.choices().is_empty() => {
            (Ink::Text, "The sides have answered alike, and have given you nothing to call.".into())
        }
        Status::Alike => (Ink::Text, "You are the context. So far, the sides have answered alike.".into()),
        Status::Parted(side) => {
            let calls = counted(play.game().waiting().len(), "waiting call");
            (Ink::Warning, format!("The sides differ. To win, go on with the {side} and finish its {calls}."))
        }
        Status::Won(side) => (
            Ink::Warning,
            format!(
                "The {side} has finished, but the kernel cannot show that the {} never does.",
                side.other()
            ),
        ),
        Status::Over => {
            (Ink::Warning, format!("No side can go on, so this play shows nothing; {undo} goes back."))
        }
    };
    let ahead = match play.moves_ahead() {
        0 => String::new(),
        moves => format!(" {step} makes the next of {}.", counted(moves, "move")),
    };
    Paragraph::new(ink, words + &ahead)
}

/// What each side has answered, and its store.
fn draw_sides(pen: &mut Pen, printer: Printer, play: &Play, area: &mut Rect) {
    let (game, half) = (play.game(), area.width / 2);
    let width = half.saturating_sub(4);
    let columns = Side::BOTH.map(|side| {
        let mut rows = wrapped(&[answer(printer.at_most(40), game, side)], width);
        rows.extend(text::store(printer, &game.stores()[side], &play.changed(side), width.into()));
        rows
    });
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) + 2;
    let mut top = take_top(area, height.min(usize::from(area.height / 3).max(4)));
    let left = take_left(&mut top, half.into());
    for ((place, title), rows) in [(left, "Left"), (top, "Right")].into_iter().zip(&columns) {
        let inside = pen.frame(place, title, false);
        pen.rows(padded(inside), rows);
    }
}

fn answer(printer: Printer, game: &Game, side: Side) -> Paragraph {
    let Some(turn) = game.turns().last() else { return Paragraph::new(Ink::Dim, "has not run") };
    let words = match &turn.replies[side] {
        None => return Paragraph::new(Ink::Dim, "is out of the play"),
        Some(Reply::Returned(value)) => format!("returns {}", printer.term(value).text),
        Some(Reply::Called(callback, value)) => format!("calls {}", call(printer, game, *callback, value)),
        Some(Reply::Diverges) => "never answers".into(),
        Some(Reply::Stopped(limit)) => format!("has no answer within the limit ({})", limit.name()),
    };
    let differs = game.parted_at() == Some(game.turns().len() - 1);
    Paragraph::new(if differs { Ink::Bad } else { Ink::Name }, words)
}

fn call(printer: Printer, game: &Game, callback: usize, argument: &Term) -> String {
    printer.term(&Term::app(Term::var(game.callbacks()[callback].name), argument.clone())).text
}

fn waiting(printer: Printer, game: &Game) -> Vec<Paragraph> {
    let calls = game.waiting().iter().rev().take(40);
    calls.map(|it| Paragraph::plain(call(printer.at_most(30), game, it.callback, &it.argument))).collect()
}

/// The lines about islands. An invariant is marked with whether it is true of the stores above.
fn lines(desk: &Desk, printer: Printer, game: &Game) -> Vec<Paragraph> {
    use crate::calculus::Word::*;
    let lines = desk.claim().into_iter().flat_map(|claim| claim.assertions());
    let paragraph = |line| {
        let truth = is_true(line, game.stores(), &desk.settings.limits);
        let (ink, remark) = match truth.filter(|_| game.status() == Status::Alike) {
            Some(true) => (Ink::Good, "✓ "),
            Some(false) => (Ink::Bad, "✗ "),
            None => (Ink::Text, ""),
        };
        Paragraph::new(ink, format!("{remark}{}", printer.at_most(200).assertion(line)))
    };
    lines
        .filter(|line| matches!(line.word, Holds | Invariant | Guarantee | Always | Doomed))
        .map(paragraph)
        .collect()
}

/// A box of at `most` so many rows, unless there is nothing to put in it.
fn draw_below(pen: &mut Pen, area: &mut Rect, most: usize, title: &str, paragraphs: &[Paragraph]) {
    let rows = wrapped(paragraphs, area.width.saturating_sub(4));
    if !rows.is_empty() {
        let inside = pen.frame(take_bottom(area, (rows.len() + 2).min(most)), title, false);
        pen.rows(padded(inside), &rows);
    }
}

fn choice_row(game: &Game, choice: Choice) -> Row {
    match (choice, game.waiting().last()) {
        (Choice::Call(place), _) => {
            let held = &game.held()[place];
            let of = Type::function(held.argument.clone(), held.result.clone());
            row![Ink::Text => "call ", Ink::Name => held.name, Ink::Dim => format!(" : {of}")]
        }
        (Choice::Return, Some(waiting)) => {
            let name = game.callbacks()[waiting.callback].name;
            row![Ink::Text => "return from ", Ink::Name => name, Ink::Dim => format!(" : {}", waiting.expects)]
        }
        _ => row![Ink::Text => "run both sides"],
    }
}
