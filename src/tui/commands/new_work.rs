//! The prompt for new work, and where what is typed at it goes.

use super::opening::open_scratch;
use super::terms::step_through;
use crate::calculus::{self, CalculusRef};
use crate::proof::edit::Edit;
use crate::run::Run;
use crate::storage::scratch_importer;
use crate::syntax::{self, File, Gist, Importer, Setting, Typed, parse_importing};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::{Effect, Then};
use crate::tui::overlays::{Feedback, Prompt};
use crate::tui::state::{Aim, Desk, Origin, Screen, Spot, Stepped};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// The file that a typed text goes into.
pub struct Destination {
    file: Arc<File>,
    /// Whether it is to take the place of the open file's text, and is not a new one.
    is_open: bool,
    in_view: Option<Name>,
}

fn parsed(text: &str, importer: &Importer) -> Result<Arc<File>, Feedback> {
    parse_importing(text, importer).map(Arc::new).map_err(|errors| Feedback::of(&errors, 0, 0).unplaced())
}

impl Destination {
    /// A claim or a term starts a new file, unless one of the user's is in view. Additions join any open file.
    pub fn of(desk: &Desk, gist: Gist) -> Result<Destination, Feedback> {
        let open = desk.workspace.as_ref().filter(|workspace| match desk.stepped() {
            Some(stepped) => stepped.sees_open_file(),
            None => gist == Gist::Additions || desk.shown().is_some() && !workspace.is_tutorial,
        });
        let Some(workspace) = open else {
            return Ok(Destination { file: parsed("", &scratch_importer())?, is_open: false, in_view: None });
        };
        let in_view = desk.stepped().map_or(workspace.claim().map(|claim| claim.name), Stepped::name);
        Ok(Destination { file: workspace.document.file().clone(), is_open: true, in_view })
    }

    /// With the term in view put into it, if that is in no file yet.
    fn with_loose_term(self, desk: &Desk) -> Result<Destination, Feedback> {
        let Some(Stepped { run, origin: Origin::Loose { text, .. }, .. }) = desk.stepped() else {
            return Ok(self);
        };
        let typed = self.typed(run.calculus, text)?;
        Ok(Destination { file: parsed(&typed.text, &self.file.importer)?, in_view: typed.last, ..self })
    }

    pub fn typed(&self, calculus: CalculusRef, text: &str) -> Result<Typed, Feedback> {
        self.file.text_with_typed(calculus, text, self.in_view).map_err(|errors| Feedback::of(&errors, 0, 0))
    }

    /// Makes `typed` the open file, shows what it has added, and goes on with `then`.
    pub fn take(&self, desk: &Desk, typed: Typed, then: Then) -> Result<Effect, Feedback> {
        let shown = typed.last.or(self.in_view);
        let then: Then = Rc::new(move |desk| show(desk, shown).and(Effect::Later(then.clone())));
        if !self.is_open {
            return Ok(open_scratch(desk, typed.text, then));
        }
        let edit = Edit::rewriting(&self.file, &typed.text, format!("adding {}", typed.summary))?;
        Ok(Effect::edit(edit, Aim::Here).and(Effect::Later(then)))
    }

    /// Reads a term in the chosen calculus, or else in the first that has its constructs.
    fn run(&self, chosen: CalculusRef, text: &str) -> Result<Run, Feedback> {
        let calculi: Vec<CalculusRef> = [chosen].into_iter().chain(calculus::ALL).collect();
        let read = |setting: &Setting| syntax::parse_term(text, setting.calculus, &setting.scope);
        let (Setting { calculus, scope, .. }, term) = Setting::infer(text, &calculi, &self.file.scope, read)
            .map_err(|errors| Feedback::of(&errors, 0, 0))?;
        Ok(Run::new(calculus, &scope, term))
    }
}

/// Brings a claim or a term of the open file into view.
fn show(desk: &Desk, name: Option<Name>) -> Effect {
    let claim =
        desk.workspace.as_ref().zip(name).and_then(|(open, name)| open.checking.session.position(name));
    match (claim, name) {
        (Some(index), _) => Effect::Select(Spot::Claim(index)).and(Effect::Show(Screen::Proof)),
        (None, Some(name)) => step_through(name),
        (None, None) => Effect::Show(Screen::Proof),
    }
}

pub fn mark_unsaved() -> Effect {
    Effect::workspace(|workspace, _| {
        if workspace.disk.is_none() && !workspace.document.is_modified() {
            workspace.document.mark_unsaved();
            workspace.keep_unsaved();
        }
        Effect::Nothing
    })
}

fn accept(desk: &Desk, chosen: CalculusRef, text: &str) -> Result<Effect, Feedback> {
    let gist = Gist::of(text);
    let mut destination = Destination::of(desk, gist)?;
    if gist == Gist::BareTerm {
        let run = destination.run(chosen, text)?;
        return Ok(Effect::StepThrough(Stepped::loose(run, text, destination.is_open)));
    }
    if gist == Gist::Additions {
        destination = destination.with_loose_term(desk)?;
    }
    let typed = destination.typed(chosen, text)?;
    if gist == Gist::OneClaim {
        return destination.take(desk, typed, Rc::new(|_| Effect::Nothing));
    }
    let news = format!("Added {}; {} saves.", typed.summary, desk.key(Action::Save));
    if destination.is_open {
        // It is said first, so that a warning about the edit takes its place.
        return Ok(Effect::say(news).and(destination.take(desk, typed, Rc::new(|_| Effect::Nothing))?));
    }
    destination.take(desk, typed, Rc::new(move |_| mark_unsaved().and(Effect::say(&news))))
}

/// What Enter would add.
fn foresee(desk: &Desk, chosen: CalculusRef, text: &str) -> Result<Feedback, Feedback> {
    let Destination { file, in_view, .. } = Destination::of(desk, Gist::of(text))?;
    let (summary, warnings) =
        file.read_typed(chosen, text, in_view).map_err(|errors| Feedback::of(&errors, 0, 0))?;
    Ok(Feedback::warning_or(&warnings, summary))
}

/// `subject` starts its title. Tab chooses the calculus.
pub fn prompt(desk: &Desk, subject: &'static str, text: &str) -> Prompt {
    let in_view = desk.claim().map(|claim| claim.calculus).or(desk.run().map(|run| run.calculus));
    let of_file = desk.shown().map(|workspace| workspace.document.file().calculus);
    let chosen = Rc::new(Cell::new(in_view.or(of_file).unwrap_or(calculus::LAMBDA)));
    let title = move |calculus: CalculusRef| format!("{subject}, in {}", calculus.name());
    let for_check = chosen.clone();
    let for_tab = chosen.clone();
    let next_calculus = move |prompt: &mut Prompt| {
        let calculi = calculus::ALL.into_iter().chain([calculus::ML]);
        let mut after = calculi.skip_while(|calculus| *calculus != for_tab.get());
        for_tab.set(after.nth(1).unwrap_or(calculus::LAMBDA));
        prompt.title = title(for_tab.get());
        prompt.feedback = Feedback::default();
    };
    Prompt::new(&title(chosen.get()), text, move |desk, text| accept(desk, chosen.get(), text))
        .checked(move |desk, text| foresee(desk, for_check.get(), text).unwrap_or_else(|error| error))
        .with_tab("calculus", next_calculus)
}

pub fn ask(desk: &Desk) -> Effect {
    let prompt = prompt(desk, "A claim, a term or definitions", &desk.history.draft)
        .like(r"\x. y x ~ y, or I !~ Omega, or <shift shift>, or twice = \f x. f (f x)");
    Effect::open(prompt.with_history(desk.history.clone()))
}
