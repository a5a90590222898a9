//! What each action does.

use super::{App, Picker, Place, Request, Screen};
use crate::tui::action::{Action, TABLE};
use crate::tui::state::Destination;

impl App {
    pub(super) fn perform(&mut self, action: Action) {
        use Action::*;
        match action {
            Down | Up | PageDown | PageUp | First | Last => {
                self.move_by(super::input::distance(action).unwrap_or(0))
            }
            Left | Right => self.move_sideways(action == Right),
            NextPane | PreviousPane => self.cycle_panes(action == NextPane),
            Open => self.enter(),
            Back => self.back(),
            New => self.new_claim(),
            OpenFile => self.ask_for_file(),
            Home => self.go_home(),
            Tutorial => self.go_to(Place::Tutorial),
            Palette => self.palette(),
            Theme => self.themes(),
            Ascii => self.settings.ascii = !self.settings.ascii,
            Help => self.help(),
            Suspend => self.request = Some(Request::Suspend),
            Quit => self.leave(|app| app.request = Some(Request::Quit)),
            Technique if self.screen == Screen::Home => self.go_to(Place::Tutorial),
            _ if self.screen == Screen::Home => {
                self.say(format!("Open something first: choose a row and press {}.", self.key(Open)))
            }

            Step => self.step(),
            StepBack => self.step_back(),
            Run => self.send(Destination::End),
            Rewind => self.send(Destination::Step(0)),
            NextCapture => self.send(Destination::Capture),
            GoToStep => self.ask_for_step(),
            Side => self.cycle_sides(),
            Instance => self.ask_for_instance(),
            Definitions => self.folds_definitions = !self.folds_definitions,
            Fold | Unfold => self.fold(action == Fold),
            ScrollDown | ScrollUp => self.scroll_terms(if action == ScrollDown { 1 } else { -1 }),
            Export => self.export(),
            _ if self.screen == Screen::Term => {
                self.say(format!("That needs a claim; {} types one.", self.key(New)))
            }

            NextClaim | PreviousClaim => self.turn_claim(action == NextClaim),
            NextProblem => self.next_problem(),
            Filter => self.filter(),
            Graph => self.toggle_graph(),
            Refutation => self.toggle_refutation(),
            Technique => self.technique_menu(),
            AddPair => self.add_obligation(),
            Auto | AutoClaim => self.prove(action == AutoClaim),
            Mend => self.mend(),
            Derivation => self.type_derivation(),
            Using => self.using(),
            Rule => self.rules(),
            Notes => self.notes(),
            Compare => self.compare(),
            TypePair => self.type_pair(None),
            Change => self.change(),
            Remove => self.remove(),
            Declarations => self.definitions(),
            Editor => self.open_editor(),
            Undo | Redo => self.travel(action == Undo),
            Save => self.save(std::rc::Rc::new(|_| {})),
            SaveAs => self.save_as(std::rc::Rc::new(|_| {})),
            Recheck => self.recheck(),
        }
    }

    fn palette(&mut self) {
        let mut picker = Picker::new("Commands");
        picker.query = Some(Default::default());
        for row in TABLE
            .iter()
            .filter(|row| super::input::distance(row.action).is_none() && row.action != Action::Palette)
        {
            let detail = format!(
                "{:<7} {}",
                self.settings.keymap.keys(row.action).next().map_or(String::new(), |key| key.to_string()),
                row.help
            );
            picker.add(None, row.name, &detail, |app| app.perform(row.action));
        }
        self.pick(picker);
    }

    fn themes(&mut self) {
        let (mut picker, names) = (Picker::new("Theme"), self.settings.theme_names());
        picker.selected = names.iter().position(|name| *name == self.settings.theme.name).unwrap_or(0);
        for name in names {
            picker.add(None, &name.clone(), "", move |app| match app.settings.choose_theme(&name) {
                Ok(()) => app.say(format!("To keep this theme, write theme = \"{name}\" in config.toml.")),
                Err(why) => app.complain(why),
            });
        }
        self.pick(picker);
    }
}
