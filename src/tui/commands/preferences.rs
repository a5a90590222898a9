//! The palette of commands, and how the explorer looks.

use crate::tui::action::{Action, TABLE};
use crate::tui::effect::Effect;
use crate::tui::overlays::Picker;
use crate::tui::state::Desk;

pub fn palette(desk: &Desk) -> Effect {
    let mut picker = Picker::new("Commands").searchable();
    for row in TABLE {
        if row.action.distance().is_none() && row.action != Action::Palette {
            let key =
                desk.settings.keymap.keys(row.action).next().map_or(String::new(), |key| key.to_string());
            picker.add(None, row.name, &format!("{key:<7} {}", row.help), |_| Effect::Perform(row.action));
        }
    }
    Effect::open(picker)
}

pub fn themes(desk: &Desk) -> Effect {
    let names = desk.settings.theme_names();
    let mut picker = Picker::new("Theme");
    picker.selected = names.iter().position(|name| *name == desk.settings.theme.name).unwrap_or(0);
    for name in names {
        picker.add(None, &name.clone(), "", move |desk| choose_theme(desk, &name));
    }
    Effect::open(picker)
}

fn choose_theme(desk: &Desk, name: &str) -> Effect {
    let mut settings = desk.settings.clone();
    if let Err(why) = settings.choose_theme(name) {
        return Effect::complain(why);
    }
    let advice = format!("To keep this theme, write theme = \"{name}\" in config.toml.");
    Effect::Configure(Box::new(settings)).and(Effect::say(advice))
}

pub fn toggle_ascii(desk: &Desk) -> Effect {
    let mut settings = desk.settings.clone();
    settings.ascii = !settings.ascii;
    Effect::Configure(Box::new(settings))
}
