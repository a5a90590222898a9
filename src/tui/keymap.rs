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
            KeyCode::Char(c)
                if modifiers.contains(KeyModifiers::CONTROL)
                    && let Some(key) = Key::twin(c) =>
            {
                Key(key.0, key.1 | (others - KeyModifiers::CONTROL))
            }
            KeyCode::Char(c) => Key(KeyCode::Char(if shifted { c.to_ascii_uppercase() } else { c }), others),
            KeyCode::BackTab => Key(code, others),
            KeyCode::Tab if shifted => Key(KeyCode::BackTab, others),
            _ => Key(code, modifiers),
        }
    }

    /// The key for which a terminal sends the same byte as for Ctrl with `c`.
    fn twin(c: char) -> Option<Key> {
        let plain = |code| Some(Key(code, KeyModifiers::NONE));
        let with_ctrl = |c| Some(Key(KeyCode::Char(c), KeyModifiers::CONTROL));
        match c {
            'i' => plain(KeyCode::Tab),
            'm' => plain(KeyCode::Enter),
            '[' | '3' => plain(KeyCode::Esc),
            '?' | '8' => plain(KeyCode::Backspace),
            '@' | '2' => with_ctrl(' '),
            '4' => with_ctrl('\\'),
            '5' => with_ctrl(']'),
            '6' => with_ctrl('^'),
            '7' | '/' | '-' => with_ctrl('_'),
            _ => None,
        }
    }

    /// For xterm and its kin, terminfo has F13 as Shift-F1, and so on.
    fn as_high_function_key(self) -> Option<Key> {
        match self {
            Key(KeyCode::F(number @ 1..=12), KeyModifiers::SHIFT) => {
                Some(Key(KeyCode::F(number + 12), KeyModifiers::NONE))
            }
            _ => None,
        }
    }

    pub fn parse(text: &str) -> Option<Key> {
        let (code, modifiers) = written(text)?;
        Some(Key::new(code, modifiers))
    }

    /// crokey reads every letter as a small one, but a terminal tells `alt-N` from `alt-n`.
    fn with_case_of(self, text: &str) -> Key {
        match self {
            Key(KeyCode::Char(c), KeyModifiers::ALT)
                if text.ends_with(&format!("-{}", c.to_ascii_uppercase())) =>
            {
                Key(KeyCode::Char(c.to_ascii_uppercase()), KeyModifiers::ALT)
            }
            _ => self,
        }
    }
}

fn written(text: &str) -> Option<(KeyCode, KeyModifiers)> {
    // crokey would read "G" as "g".
    if let [c] = text.chars().collect::<Vec<_>>()[..] {
        return Some((KeyCode::Char(c), KeyModifiers::NONE));
    }
    let combination = crokey::parse(text).ok().filter(|combination| combination.is_ansi_compatible())?;
    Some((*combination.codes.first(), combination.modifiers))
}

/// Why `key`, which was written as `text`, would never reach the explorer.
fn obstacle(key: Key, text: &str) -> Option<&'static str> {
    let (_, modifiers) = written(text)?;
    let [ctrl, alt, shift, cmd] =
        [KeyModifiers::CONTROL, KeyModifiers::ALT, KeyModifiers::SHIFT, KeyModifiers::SUPER]
            .map(|modifier| modifiers.contains(modifier));
    let has_own_ctrl = key.1.contains(KeyModifiers::CONTROL);
    Some(match key.0 {
        _ if cmd => "a terminal does not pass Cmd on",
        KeyCode::F(21..) => "a terminal has no code for it",
        // The Windows console reports keys, and not bytes.
        _ if cfg!(windows) => return None,
        KeyCode::Char(c) if c.is_control() => "a control character is written by its name, like `tab`",
        KeyCode::Char(_) if ctrl && shift => "a terminal sends it without the Shift",
        KeyCode::Char(c) if shift && !c.is_alphabetic() => {
            "a terminal sends only the character that Shift makes"
        }
        KeyCode::Char(c) if ctrl && !c.is_ascii_alphabetic() && !" \\]^_".contains(c) => {
            "a terminal has no code for it"
        }
        KeyCode::Char('[' | 'O') if alt && !ctrl => "a terminal starts the codes of other keys with it",
        KeyCode::Char('c') if alt && ctrl => "a terminal sends it as Esc and Ctrl-C",
        KeyCode::Esc | KeyCode::BackTab if alt => "a terminal sends it as two keys",
        KeyCode::Enter | KeyCode::Tab | KeyCode::BackTab | KeyCode::Backspace | KeyCode::Esc
            if has_own_ctrl =>
        {
            "a terminal sends it without the Ctrl"
        }
        KeyCode::Enter | KeyCode::Backspace | KeyCode::Esc if shift => {
            "a terminal sends it without the Shift"
        }
        _ => return None,
    })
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

/// A key as the config gives it to an action.
#[derive(Clone, Copy)]
struct Binding<'a> {
    text: &'a str,
    key: Key,
    action: Action,
}

impl Binding<'_> {
    fn all(overrides: &BTreeMap<String, Vec<String>>) -> Result<Vec<Binding<'_>>, String> {
        let mut bindings = Vec::new();
        for (name, keys) in overrides {
            let row =
                TABLE.iter().find(|row| row.name == name).ok_or(format!("there is no action `{name}`"))?;
            for text in keys {
                let key = Key::parse(text)
                    .ok_or(format!("`{text}` is not a key; write it like `x`, `ctrl-x` or `f2`"))?;
                if key == Key(KeyCode::Char('c'), KeyModifiers::CONTROL) {
                    return Err("`ctrl-c` always stops or quits, so it cannot be given to an action".into());
                }
                bindings.push(Binding { text, key: key.with_case_of(text), action: row.action });
            }
        }
        Ok(bindings)
    }

    /// Whether it arrives as a key of another name.
    fn is_twin(&self) -> bool {
        matches!(
            written(self.text),
            Some((KeyCode::Char(c), modifiers)) if modifiers.contains(KeyModifiers::CONTROL) && Key::twin(c).is_some()
        )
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
    ///
    /// A key that cannot arrive is left out, and the reasons come with the keymap.
    pub fn with(overrides: &BTreeMap<String, Vec<String>>) -> Result<(Keymap, Vec<String>), String> {
        let mut bindings = Binding::all(overrides)?;
        let mut refusals = Vec::new();
        let mut own = Vec::<Binding>::new();
        // Of two names for one key, the one that arrives as itself has it.
        bindings.sort_by_key(Binding::is_twin);
        for binding in bindings {
            let Binding { key, text, action } = binding;
            let name = action.row().name;
            let rival = own.iter().find(|other| other.key == key && other.action != action);
            match (obstacle(key, text), rival) {
                (Some(why), _) => refusals.push(format!("`{text}` cannot be a key for `{name}`: {why}")),
                (None, Some(rival)) if binding.is_twin() => refusals.push(format!(
                    "`{text}` cannot be a key for `{name}`: a terminal sends it as `{}`, the key for `{}`",
                    rival.text,
                    rival.action.row().name
                )),
                (None, Some(rival)) => {
                    return Err(format!(
                        "`{text}` is given to both `{}` and `{name}`",
                        rival.action.row().name
                    ));
                }
                (None, None) => own.push(binding),
            }
        }
        let mut keymap = Keymap(own.iter().map(|binding| (binding.key, binding.action)).collect());
        // `alt-N` stands for `alt-n` too, unless that has a use of its own.
        for binding in &own {
            keymap.offer(Key::parse(binding.text).unwrap_or(binding.key), binding.action);
        }
        // An action whose keys were all refused keeps its defaults.
        for (key, action) in Keymap::default().0 {
            let is_unbound = overrides.get(action.row().name).is_some_and(Vec::is_empty);
            if !is_unbound && own.iter().all(|binding| binding.action != action) {
                keymap.offer(key, action);
            }
        }
        Ok((keymap, refusals))
    }

    fn offer(&mut self, key: Key, action: Action) {
        if self.0.iter().all(|(taken, _)| *taken != key) {
            self.0.push((key, action));
        }
    }

    pub fn action(&self, event: &KeyEvent) -> Option<Action> {
        let pressed = Key::new(event.code, event.modifiers);
        let bound_to = |wanted: Key| self.0.iter().find(|(key, _)| *key == wanted).map(|(_, action)| *action);
        bound_to(pressed).or_else(|| bound_to(pressed.as_high_function_key()?))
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
