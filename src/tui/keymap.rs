//! Which key does what.

use super::action::{Action, TABLE};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(KeyCode, KeyModifiers);

impl Key {
    /// Terminals differ in whether they report the shift that made a character.
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Key {
        let (shifted, others) = (modifiers.contains(KeyModifiers::SHIFT), modifiers - KeyModifiers::SHIFT);
        match code {
            KeyCode::Char(c) => Key(KeyCode::Char(if shifted { c.to_ascii_uppercase() } else { c }), others),
            KeyCode::BackTab => Key(code, others),
            KeyCode::Tab if shifted => Key(KeyCode::BackTab, others),
            _ => Key(code, modifiers),
        }
    }

    pub fn parse(text: &str) -> Option<Key> {
        // crokey would read "G" as "g".
        if let [c] = text.chars().collect::<Vec<_>>()[..] {
            return Some(Key::new(KeyCode::Char(c), KeyModifiers::NONE));
        }
        let combination = crokey::parse(text).ok().filter(|combination| combination.is_ansi_compatible())?;
        Some(Key::new(*combination.codes.first(), combination.modifiers))
    }
}

#[cfg(test)]
impl From<Key> for KeyEvent {
    fn from(Key(code, modifiers): Key) -> KeyEvent {
        KeyEvent::new(code, modifiers)
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        for (modifier, prefix) in
            [(KeyModifiers::CONTROL, "Ctrl-"), (KeyModifiers::ALT, "Alt-"), (KeyModifiers::SHIFT, "Shift-")]
        {
            f.write_str(if self.1.contains(modifier) { prefix } else { "" })?;
        }
        match self.0 {
            KeyCode::Char(' ') => f.write_str("Space"),
            KeyCode::Char(c) => write!(f, "{c}"),
            KeyCode::BackTab => f.write_str("Shift-Tab"),
            KeyCode::F(n) => write!(f, "F{n}"),
            other => write!(f, "{other:?}"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Keymap(Vec<(Key, Action)>);

impl Default for Keymap {
    fn default() -> Keymap {
        let bindings = TABLE
            .iter()
            .flat_map(|row| row.keys.iter().filter_map(|key| Some((Key::parse(key)?, row.action))));
        Keymap(bindings.collect())
    }
}

impl Keymap {
    /// The defaults, with other keys for the actions named. A key that is given away leaves its old action.
    pub fn with(overrides: &BTreeMap<String, Vec<String>>) -> Result<Keymap, String> {
        let (mut defaults, mut own) = (Keymap::default().0, Vec::<(Key, Action)>::new());
        for (name, keys) in overrides {
            let row =
                TABLE.iter().find(|row| row.name == name).ok_or(format!("there is no action `{name}`"))?;
            defaults.retain(|(_, action)| *action != row.action);
            for text in keys {
                let key = Key::parse(text)
                    .ok_or(format!("`{text}` is not a key; write it like `x`, `ctrl-x` or `f2`"))?;
                if key == Key(KeyCode::Char('c'), KeyModifiers::CONTROL) {
                    return Err("`ctrl-c` always stops or quits, so it cannot be given to an action".into());
                }
                if let Some((_, other)) =
                    own.iter().find(|(taken, action)| *taken == key && *action != row.action)
                {
                    return Err(format!("`{text}` is given to both `{}` and `{name}`", other.row().name));
                }
                defaults.retain(|(taken, _)| *taken != key);
                own.push((key, row.action));
            }
        }
        own.extend(defaults);
        Ok(Keymap(own))
    }

    pub fn action(&self, event: &KeyEvent) -> Option<Action> {
        let pressed = Key::new(event.code, event.modifiers);
        self.0.iter().find(|(key, _)| *key == pressed).map(|(_, action)| *action)
    }

    pub fn keys(&self, action: Action) -> impl Iterator<Item = Key> {
        self.0.iter().filter(move |(_, bound)| *bound == action).map(|(key, _)| *key)
    }

    /// What to tell the user to press. An action with no key is still in the palette.
    pub fn key(&self, action: Action) -> String {
        self.keys(action).next().map_or_else(|| format!(":{}", action.row().name), |key| key.to_string())
    }

    pub fn all_keys(&self, action: Action) -> String {
        self.keys(action).map(|key| key.to_string()).collect::<Vec<_>>().join(" ")
    }
}
