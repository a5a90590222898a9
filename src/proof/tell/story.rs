//! A play of the game of `ml`, told move by move.

use crate::search::attack::{Call, Game, Move, Reply, Status, first_run};
use crate::stack::deep;
use crate::syntax::Printer;
use crate::term::{Side, Term};

/// A line. Its depth is greater inside a callback.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoryLine {
    pub depth: usize,
    pub text: String,
}

/// What the context did and what the sides answered. Where no side is named, both did the same.
pub fn story(game: &Game, printer: &Printer) -> Vec<StoryLine> {
    let teller = Teller { game, printer };
    let mut lines = abridged(&teller.calls(&game.nested(), 0));
    if let (Status::Won(side), Some(turn)) = (game.status(), game.parted_at())
        && turn + 1 < game.turns().len()
    {
        lines.push(StoryLine { depth: 0, text: format!("the {side} has finished every call") });
    }
    lines
}

/// A line, and its gist: the same without the numbers in names and replies.
struct Told {
    line: StoryLine,
    gist: String,
}

/// Of many rounds of moves with the same gist, it keeps the first and the last.
fn abridged(told: &[Told]) -> Vec<StoryLine> {
    let depths_before = std::iter::once(0).chain(told.iter().map(|it| it.line.depth));
    let steps =
        told.iter().zip(depths_before).map(|(it, before)| (it, it.line.depth as isize - before as isize));
    let steps: Vec<_> = steps.collect();
    let mut rest = &steps[..];
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let (length, times) = first_run(rest, |a, b| a.0.gist == b.0.gist && a.1 == b.1);
        let round = |number: usize| rest[number * length..][..length].iter().map(|(it, _)| it.line.clone());
        lines.extend(round(0));
        if times < 4 {
            rest = &rest[length..];
            continue;
        }
        let what = if length == 1 { "the same".into() } else { format!("the same {length} moves") };
        let depth = rest[0].0.line.depth.min(rest[length].0.line.depth);
        if (1..times).all(|number| round(number).eq(round(0))) {
            lines.push(StoryLine { depth, text: format!("{what}, {} more times", times - 1) });
        } else {
            let depth = depth.min(rest[(times - 1) * length].0.line.depth);
            lines.push(StoryLine { depth, text: format!("{what}, {} more times, and then", times - 2) });
            lines.extend(round(times - 1));
        }
        rest = &rest[length * times..];
    }
    // Depths at which no line is left take no room.
    let mut depths: Vec<usize> = lines.iter().map(|line| line.depth).collect();
    depths.sort();
    depths.dedup();
    lines.iter_mut().for_each(|line| line.depth = depths.partition_point(|it| *it < line.depth));
    lines
}

struct Teller<'a> {
    game: &'a Game,
    printer: &'a Printer<'a>,
}

impl Teller<'_> {
    fn calls(&self, play: &[Call], depth: usize) -> Vec<Told> {
        let is_one = |call: &Call, next: &Call| {
            call.made > 0 && call.visits.is_empty() && self.game.is_curried(call, next)
        };
        play.chunk_by(is_one).flat_map(|chain| deep(|| self.chain(chain, depth))).collect()
    }

    /// A call, with the calls of its result that give it further arguments.
    fn chain(&self, chain: &[Call], depth: usize) -> Vec<Told> {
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

    fn line(&self, depth: usize, action: String, turn: usize) -> Told {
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
        let text = format!("{action}: {answer}");
        let is_number = |it: char| it.is_ascii_digit() || it == '_';
        // Every second piece is a name. What the context gives is never left out.
        let pieces = action.split('`').enumerate();
        let action =
            pieces.map(|(place, it)| if place % 2 == 1 { it.trim_end_matches(is_number) } else { it });
        let gist = action.collect::<String>() + &answer.replace(is_number, "");
        Told { line: StoryLine { depth, text }, gist }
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

#[cfg(test)]
mod tests {
    use super::story;
    use crate::kernel::typing::of_goal;
    use crate::search::attack::Attacker;
    use crate::syntax::Printer;
    use crate::testing::{budget, file};

    fn told(sides: &str) -> Vec<String> {
        let file = file(&format!("calculus ml\nclaim it: {sides}\n"));
        let claim = file.claims().next().unwrap();
        let attack = Attacker::new(claim.goal(), &of_goal(claim.goal()).unwrap()).find(&budget()).unwrap();
        let lines = story(attack.game(), &Printer::of(claim));
        lines.iter().map(|line| "  ".repeat(line.depth) + &line.text).collect()
    }

    #[test]
    fn a_call_inside_a_callback_is_nested() {
        let sides = r"let x = ref 0 in let add send = send (); x := !x + 1 in (add, \(). !x)
            ~ let x = ref 0 in let add send = let n = !x in send (); x := n + 1 in (add, \(). !x)";
        let expected = [
            "run both: both return (add, second)",
            "call `add` with `send`: both call `send`",
            "  call `add` with `send2`: both call `send2`",
            "  return from `send2`: both return",
            "return from `send`: both return",
            "call `second`: the left returns 2, the right 1",
        ];
        assert_eq!(told(sides), expected);
    }

    #[test]
    fn repeated_moves_are_counted() {
        let expected = [
            "run both: both return `tick`",
            "call `tick`: both return true",
            "the same, 28 more times",
            "call `tick`: the left returns false, the right true",
        ];
        assert_eq!(
            told(r"let c = ref 0 in let tick () = c := !c + 1; !c < 30 in tick ~ \(). true"),
            expected
        );
    }
}
