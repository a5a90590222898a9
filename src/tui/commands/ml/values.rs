//! Reading the value that the context gives in a move.

use crate::calculus::{Ending, ML, NormalForm};
use crate::limits::Limits;
use crate::search::attack::{Game, Move, simplest};
use crate::syntax::{Scope, parse_term};
use crate::term::{Term, Type};
use crate::tui::overlays::Feedback;
use crate::tui::state::{Choice, Desk};

/// Steps for working out what is typed, such as `2 * 3`.
const FUEL: u64 = 2_000;

pub struct Question {
    pub title: String,
    game: Game,
    choice: Choice,
    /// One for each value. Only the start has more than one, or none.
    types: Vec<Type>,
    /// What an empty answer means, and its text. Some types have no value.
    default: Option<(Vec<Term>, String)>,
    scope: Scope,
    limits: Limits,
}

impl Question {
    pub fn new(desk: &Desk, game: &Game, choice: Choice) -> Option<Question> {
        let (title, types) = match choice {
            Choice::Start => {
                let variables: Vec<_> =
                    game.variables().iter().map(|(name, of)| format!("{name} : {of}")).collect();
                let types = game.variables().iter().map(|(_, of)| of.clone()).collect();
                (format!("Start with {}", variables.join(", ")), types)
            }
            Choice::Call(place) => {
                let held = game.held().get(place)?;
                (
                    format!("Call {} with a value of type {}", held.name, held.argument),
                    vec![held.argument.clone()],
                )
            }
            Choice::Return => {
                let waiting = game.waiting().last()?;
                let name = game.callbacks()[waiting.callback].name;
                (
                    format!("Return a value of type {} from {name}", waiting.expects),
                    vec![waiting.expects.clone()],
                )
            }
        };
        let printer = desk.printer()?.at_most(60);
        let default = types.iter().map(simplest).collect::<Option<Vec<Term>>>().map(|values| {
            let texts: Vec<String> = values.iter().map(|value| printer.term(value).text).collect();
            (values, texts.join(", "))
        });
        let (scope, limits) = (desk.claim()?.scope_of_goal(), desk.settings.limits.detached());
        Some(Question { title, game: game.clone(), choice, types, default, scope, limits })
    }

    /// Whether there is nothing to choose: `()` is the only value of its type, and a variable names its callback.
    pub fn is_foregone(&self) -> bool {
        let is_named = |of: &Type| self.choice == Choice::Start && matches!(of, Type::Function(..));
        self.types.iter().all(|of| *of == Type::unit() || is_named(of))
    }

    pub fn offer(&self) -> String {
        let Some((_, text)) = &self.default else { return "this type has no value".into() };
        let callbacks = if self.has_functions() { "; _ is a new callback" } else { "" };
        format!("{text}   (Enter takes this{callbacks})")
    }

    pub fn remark(&self) -> &'static str {
        if self.has_functions() { "each function in it is a new callback, which you then play" } else { "" }
    }

    fn has_functions(&self) -> bool {
        self.types.iter().any(|of| of.reaches(&|part| matches!(part, Type::Function(..))))
    }

    pub fn read(&self, text: &str) -> Result<Move, Feedback> {
        let values = match &self.default {
            Some((values, _)) if text.trim().is_empty() => values.clone(),
            _ => self.values(text)?,
        };
        let played = match (self.choice, &values[..]) {
            (Choice::Call(place), [value]) => Move::Call(place, value.clone()),
            (Choice::Return, [value]) => Move::Return(value.clone()),
            _ => Move::Start(values),
        };
        // With no fuel, it is only checked.
        self.game
            .clone()
            .play(&played, 0, &self.limits.start())
            .map_err(|why| Feedback::from(why.to_string()))?;
        Ok(played)
    }

    fn values(&self, text: &str) -> Result<Vec<Term>, Feedback> {
        let term = parse_term(&format!("({})", with_holes_named(text)), ML, &self.scope)
            .map_err(|errors| Feedback::of(&errors, 1, 0))?;
        let ending = ML.evaluate(term.erased(), FUEL, &self.limits.start()).ending;
        let Ending::Normal(NormalForm::Value(value)) = ending else {
            return Err(Feedback::from("write a value, such as 3, true or (1, [2])".to_owned()));
        };
        if self.types.len() == 1 {
            return Ok(vec![value]);
        }
        match value.as_construction().filter(|(_, fields)| fields.len() == self.types.len()) {
            Some((_, fields)) => Ok(fields.to_vec()),
            None => Err(format!("write {} values, with commas between", self.types.len()).into()),
        }
    }
}

/// The reader takes no `_` for a term, so a name of the same length stands in for each.
fn with_holes_named(text: &str) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let name = |(at, c): (usize, char)| {
        let is_hole =
            c == '_' && !text[..at].ends_with(is_in_name) && !text[at + 1..].starts_with(is_in_name);
        if is_hole { 'k' } else { c }
    };
    text.char_indices().map(name).collect()
}
