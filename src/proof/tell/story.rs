//! A play of the game of `ml`, told move by move.

use crate::search::attack::{Call, Game, Move, Reply, Status, first_run};
use crate::stack::deep;
use crate::syntax::Printer;
use crate::term::{Side, Term};

/// A line, and how many callbacks it is inside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoryLine {
    pub depth: usize,
    pub text: String,
}

/// What the context did and what the sides answered. Where no side is named, both did the same.
pub fn story(game: &Game, printer: &Printer) -> Vec<StoryLine> {
    let teller = Teller { game, printer };
    let mut lines = teller.calls(&game.nested(), 0);
    if let (Status::Won(side), Some(turn)) = (game.status(), game.parted_at())
        && turn + 1 < game.turns().len()
    {
        lines.push(StoryLine { depth: 0, text: format!("the {side} has finished every call") });
    }
    lines
}

struct Teller<'a> {
    game: &'a Game,
    printer: &'a Printer<'a>,
}

impl Teller<'_> {
    fn calls(&self, play: &[Call], depth: usize) -> Vec<StoryLine> {
        let is_one = |call: &Call, next: &Call| {
            call.made > 0 && call.visits.is_empty() && self.game.is_curried(call, next)
        };
        let paragraphs: Vec<_> =
            play.chunk_by(is_one).map(|chain| deep(|| self.chain(chain, depth))).collect();
        let mut rest = &paragraphs[..];
        let mut lines = Vec::new();
        while !rest.is_empty() {
            let (length, times) = first_run(rest, |a, b| a.len() == 1 && a == b);
            lines.extend(rest[..length].iter().flatten().cloned());
            if times > 1 {
                let what = if length == 1 { "that".into() } else { format!("these {length} calls") };
                lines.push(StoryLine { depth, text: format!("repeat {what} {} more times", times - 1) });
            }
            rest = &rest[length * times..];
        }
        lines
    }

    /// A call, with the calls of its result that give it further arguments.
    fn chain(&self, chain: &[Call], depth: usize) -> Vec<StoryLine> {
        let Some(call) = chain.last() else { return Vec::new() };
        let mut lines = vec![self.line(depth, self.opening(chain), call.made)];
        for visit in &call.visits {
            lines.extend(self.calls(&visit.inside, depth + 1));
            if let Some(turn) = visit.answered
                && let Move::Return(value) = &self.game.turns()[turn].played
                && let Some(Reply::Called(callback, _)) = self.game.reply(visit.made)
            {
                let value = if *value == Term::unit() { String::new() } else { self.show(value) + " " };
                let name = self.game.callbacks()[*callback].name;
                lines.push(self.line(depth, format!("return {value}from `{name}`"), turn));
            }
        }
        lines
    }

    fn opening(&self, chain: &[Call]) -> String {
        let mut text = String::new();
        for call in chain {
            text += &match &self.game.turns()[call.made].played {
                Move::Start(values) => self.start(values),
                Move::Call(_, value) if !text.is_empty() => format!(" and {}", self.show(value)),
                Move::Call(place, value) if chain.len() > 1 => {
                    format!("call `{}` with {}", self.game.held()[*place].name, self.show(value))
                }
                Move::Call(place, value) => {
                    format!("call `{}`{}", self.game.held()[*place].name, self.with(value))
                }
                Move::Return(_) => continue,
            };
        }
        text
    }

    fn start(&self, values: &[Term]) -> String {
        let given = self.game.variables().iter().zip(values);
        let given = given.filter(|((name, _), value)| value.as_variable() != Some(*name));
        let given: Vec<String> =
            given.map(|((name, _), value)| format!("{name} = {}", self.text(value))).collect();
        if given.is_empty() { "run both".into() } else { format!("run both with {}", given.join(", ")) }
    }

    fn line(&self, depth: usize, action: String, turn: usize) -> StoryLine {
        let replies = &self.game.turns()[turn].replies;
        let of =
            |side: Side| replies[side].as_ref().map(|reply| format!("the {side} {}", self.reply(reply, "s")));
        let answer = match (&replies.left, &replies.right) {
            (Some(left), Some(right)) if left == right => format!("both {}", self.reply(left, "")),
            (Some(left @ Reply::Returned(_)), Some(Reply::Returned(value))) => {
                format!("the left {}, the right {}", self.reply(left, "s"), self.show(value))
            }
            _ => Side::BOTH.into_iter().filter_map(of).collect::<Vec<_>>().join(", "),
        };
        StoryLine { depth, text: format!("{action}: {answer}") }
    }

    /// `s` is the ending of its verb.
    fn reply(&self, reply: &Reply, s: &str) -> String {
        match reply {
            Reply::Returned(value) if *value == Term::unit() => format!("return{s}"),
            Reply::Returned(value) => format!("return{s} {}", self.show(value)),
            Reply::Called(callback, value) => {
                format!("call{s} `{}`{}", self.game.callbacks()[*callback].name, self.with(value))
            }
            Reply::Diverges => format!("never answer{s}"),
            Reply::Stopped(_) => format!("run{s} on with no answer"),
        }
    }

    fn with(&self, argument: &Term) -> String {
        if *argument == Term::unit() { String::new() } else { format!(" with {}", self.show(argument)) }
    }

    fn show(&self, value: &Term) -> String {
        match value.as_variable() {
            Some(name) if name.as_str() == "_" => "a function".into(),
            Some(name) => format!("`{name}`"),
            None => self.text(value),
        }
    }

    fn text(&self, value: &Term) -> String {
        self.printer.term(value).text
    }
}
