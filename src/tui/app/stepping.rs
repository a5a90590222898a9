//! The stepper's actions.

use super::{App, Feedback, Pane, Prompt, Screen};
use crate::calculus::CalculusRef;
use crate::syntax::{Scope, parse_instance};
use crate::term::{Instance, Kind, Name, Pair, Program, Side, Term};
use crate::tui::state::{Destination, Stepper};

/// The depths that folding goes through.
const DEPTHS: [usize; 8] = [1, 2, 3, 4, 6, 9, 14, 22];

impl App {
    pub(super) fn step(&mut self) {
        self.send_each(|position| Destination::Step(position + 1));
    }

    /// The side that has gone further comes back first, which undoes stepping both.
    pub(super) fn step_back(&mut self) {
        let furthest = self.stepper().map_or(0, Stepper::furthest);
        match (furthest.checked_sub(1), self.shown_mut()) {
            (Some(before), _) => self
                .stepper_mut()
                .into_iter()
                .for_each(|stepper| stepper.go(|position| Destination::Step(position.min(before)))),
            (None, Some(workspace)) if workspace.path().is_some() && workspace.cursor.stage > 0 => {
                workspace.cursor.stage -= 1
            }
            _ => self.say("This is the start."),
        }
    }

    pub(super) fn send(&mut self, destination: Destination) {
        match destination {
            Destination::Step(_) => {
                self.stepper_mut().into_iter().for_each(|stepper| stepper.go(|_| destination))
            }
            _ => self.send_each(|_| destination),
        }
    }

    /// Where there is no step to take, this goes on to what the normal forms owe.
    fn send_each(&mut self, destination: impl Fn(u64) -> Destination) {
        if let Some(stepper) = self.stepper_mut().filter(|stepper| stepper.can_step()) {
            return stepper.go(destination);
        }
        let is_whole_pair =
            self.stepper().is_some_and(|stepper| stepper.only.is_none() && stepper.instance.is_none());
        let is_at_start = self.stepper().is_some_and(|stepper| stepper.furthest() == 0);
        let Some(workspace) = self.shown_mut().filter(|_| is_whole_pair) else {
            return self.say("There is no step to take.");
        };
        match (workspace.path(), workspace.edge()) {
            (Some(path), _) if workspace.cursor.stage + 1 < path.stops() => {
                workspace.cursor.stage += 1;
            }
            (None, Some(edge)) if !workspace.steps_line && is_at_start => {
                let label = edge.obligation.label;
                self.set_focus(Pane::Obligations);
                self.say(format!("Neither side of the pair steps, so this is its `{label}` obligation."));
            }
            _ => self.say("There is no step to take."),
        }
    }

    pub(super) fn cycle_sides(&mut self) {
        if let Some(stepper) = self.stepper_mut() {
            stepper.only = match stepper.only {
                None => Some(Side::Left),
                Some(Side::Left) => Some(Side::Right),
                Some(Side::Right) => None,
            };
        }
    }

    pub(super) fn scroll_terms(&mut self, by: isize) {
        if let Some(stepper) = self.stepper_mut() {
            stepper.scroll.set(stepper.scroll.get().saturating_add(by));
        }
    }

    pub(super) fn fold(&mut self, further: bool) {
        self.depth = match (further, self.depth) {
            (true, None) => Some(6),
            (true, Some(depth)) => Some(DEPTHS.into_iter().rfind(|it| *it < depth).unwrap_or(depth)),
            (false, depth) => depth.and_then(|depth| DEPTHS.into_iter().find(|it| *it > depth)),
        };
        self.say(self.depth.map_or("Terms are shown to any depth.".into(), |depth| {
            format!("Terms are shown to depth {depth}.")
        }));
    }

    pub(super) fn ask_for_step(&mut self) {
        let jump = |app: &mut App, text: &str| {
            let step = text
                .trim()
                .replace([',', '_'], "")
                .parse()
                .map_err(|_| "write the number of a step".to_owned())?;
            app.send(Destination::Step(step));
            Ok(())
        };
        self.ask(Prompt::new("Go to step", "", jump).like("a number; 0 is the start"));
    }

    /// What the stepper was made for.
    fn law(&self) -> Option<(CalculusRef, &Scope, Vec<Program>)> {
        if let (Some((run, _)), Screen::Term) = (&self.term, self.screen) {
            return Some((run.calculus, &run.scope, vec![run.term.clone().into()]));
        }
        let (claim, subject) = (self.shown()?.claim()?, self.shown()?.subject()?);
        Some((claim.calculus, &claim.scope, vec![subject.left, subject.right]))
    }

    pub(super) fn ask_for_instance(&mut self) {
        let (Some((calculus, scope, programs)), Some(printer)) = (self.law(), self.printer()) else { return };
        let (law, scope) =
            (Pair::new(programs[0].term(), programs[programs.len() - 1].term()), scope.clone());
        let blank = |(name, parameters): (Name, Option<usize>)| {
            let mut taken = law.names();
            let variables = (0..parameters.unwrap_or(0)).map(|_| Term::var(taken.variable())).collect();
            format!("{} := ", printer.term(&Term::new(Kind::Unknown(name, variables))).text)
        };
        let blanks: Vec<String> = law.unknowns().into_iter().take(12).map(blank).collect();
        let typed = self.stepper().and_then(|stepper| stepper.instance.clone());
        let read = move |text: &str| parse_instance(text, calculus, &scope, &law).map_err(Feedback::from);
        let check = read.clone();
        let plug =
            move |app: &mut App, text: &str| read(text).map(|instance| app.plug_in(Some((instance, text))));
        let mut prompt = Prompt::new("Instance", typed.as_ref().unwrap_or(&blanks.join("; ")), plug)
            .like("?t[x] := f x; ?E := g _; v := I");
        if let (None, Some(first)) = (typed, blanks.first()) {
            prompt.input = prompt.input.with_cursor(first.chars().count());
        }
        self.ask(prompt.checked(move |_, text| {
            check(text)
                .err()
                .unwrap_or(Feedback::fine("a context has one hole `_`; what is left blank stays unknown"))
        }));
    }

    /// Steps an instance from its start, or with `None` the pair itself again.
    pub(super) fn plug_in(&mut self, instance: Option<(Instance, &str)>) {
        let Some((calculus, _, mut programs)) = self.law() else { return };
        let instance = instance.filter(|(instance, _)| !instance.is_empty());
        if let Some((instance, _)) = &instance {
            programs.iter_mut().for_each(|program| *program = instance.apply(&program.term()).into());
        }
        let mut new = Stepper::new(calculus, programs, self.settings.limits.fuel);
        new.instance = instance.map(|(_, text)| text.trim().into());
        if let Some(stepper) = self.stepper_mut() {
            *stepper = new;
        }
    }
}
