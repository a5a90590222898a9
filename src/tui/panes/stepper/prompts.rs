//! What the stepper asks for: the number of a step, and an instance of a law.

use super::timeline::Destination;
use crate::calculus::CalculusRef;
use crate::syntax::{Scope, parse_instance};
use crate::term::{Instance, Kind, Name, Pair, Program, Term};
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Prompt};
use crate::tui::state::Desk;
use std::cell::RefCell;
use std::rc::Rc;

/// Unknowns that the prompt for an instance has a blank for.
const MOST_BLANKS: usize = 12;

pub enum Answer {
    GoTo(Destination),
    /// With its text.
    Instance(Instance, String),
}

/// Where a prompt leaves its answer for the stepper.
pub type Inbox = Rc<RefCell<Option<Answer>>>;

/// What is being stepped, before any instance is plugged in.
pub struct Subject<'a> {
    pub calculus: CalculusRef,
    pub scope: &'a Scope,
    pub programs: Vec<Program>,
}

impl Subject<'_> {
    pub fn of(desk: &Desk) -> Option<Subject<'_>> {
        if let Some(run) = desk.run() {
            return Some(Subject {
                calculus: run.calculus,
                scope: &run.scope,
                programs: vec![run.term.clone().into()],
            });
        }
        let (claim, pair) = (desk.claim()?, desk.shown()?.subject()?);
        Some(Subject { calculus: claim.calculus, scope: &claim.scope, programs: vec![pair.left, pair.right] })
    }
}

pub fn for_step(inbox: Inbox) -> Prompt {
    let jump = move |_: &Desk, text: &str| {
        let digits = text.trim().replace([',', '_'], "");
        let step = digits.parse().map_err(|_| "write the number of a step".to_owned())?;
        inbox.replace(Some(Answer::GoTo(Destination::Step(step))));
        Ok(Effect::Nothing)
    };
    Prompt::new("Go to step", "", jump).like("a number; 0 is the start")
}

/// `typed` is the instance that is plugged in now.
pub fn for_instance(desk: &Desk, typed: Option<&str>, inbox: Inbox) -> Option<Prompt> {
    let Subject { calculus, scope, programs } = Subject::of(desk)?;
    let printer = desk.printer()?;
    let law = Pair::new(programs.first()?.term(), programs.last()?.term());
    let blank = |(name, parameters): (Name, Option<usize>)| {
        let mut taken = law.names();
        let variables = (0..parameters.unwrap_or(0)).map(|_| Term::var(taken.variable())).collect();
        format!("{} := ", printer.term(&Term::new(Kind::Unknown(name, variables))).text)
    };
    let is_typed = desk.shown().is_some_and(|workspace| workspace.typed_subject().is_some());
    let variables = if is_typed { law.joined().variables() } else { Vec::new() };
    let variables = variables.into_iter().map(|name| format!("{name} := "));
    let blanks: Vec<String> =
        variables.chain(law.unknowns().into_iter().map(blank)).take(MOST_BLANKS).collect();
    let scope = scope.clone();
    let read = move |text: &str| parse_instance(text, calculus, &scope, &law).map_err(Feedback::from);
    let check = read.clone();
    let plug = move |_: &Desk, text: &str| {
        inbox.replace(Some(Answer::Instance(read(text)?, text.trim().into())));
        Ok(Effect::Nothing)
    };
    let mut prompt = Prompt::new("Instance", typed.unwrap_or(&blanks.join("; ")), plug)
        .like("?t[x] := f x; ?E := g _; v := I");
    if let (None, Some(first)) = (typed, blanks.first()) {
        prompt.input = prompt.input.with_cursor(first.chars().count());
    }
    let fine = Feedback::fine("a context has one hole `_`; what is left blank stays unknown");
    Some(prompt.checked(move |_, text| check(text).err().unwrap_or(fine.clone())))
}
