//! `config.toml`: the theme, the keys and the limits. It overrides only what it names.

use super::folders::Folders;
use super::keymap::Keymap;
use super::theme::{BUILT_IN, Colours, Theme};
use super::toml_text::from_toml;
use crate::limits::{self, Limits};
use crate::storage::{Source, shown};
use crate::syntax::Glyphs;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Config {
    theme: Option<String>,
    ascii: bool,
    mouse: Option<bool>,
    limits: LimitsConfig,
    keys: BTreeMap<String, Keys>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct LimitsConfig {
    fuel: Option<u64>,
    timeout: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a key in quotes, or a list of keys")]
enum Keys {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone)]
pub struct Settings {
    pub folders: Folders,
    pub limits: Limits,
    /// Whether the fuel is the user's own, and not the default.
    pub is_fuel_given: bool,
    pub ascii: bool,
    pub mouse: bool,
    pub colours: Colours,
    pub theme: Theme,
    pub keymap: Keymap,
    /// What is wrong with the config, if the defaults stand in for it or for some of its keys.
    pub complaint: Option<String>,
}

impl Settings {
    pub fn load(folders: Folders) -> Settings {
        Settings::load_for(folders, Colours::of_terminal())
    }

    pub fn load_for(folders: Folders, colours: Colours) -> Settings {
        let (name, text) = BUILT_IN[0];
        let defaults = Settings {
            limits: Limits::default(),
            is_fuel_given: false,
            ascii: false,
            mouse: true,
            colours,
            theme: Theme::parse(name, text, colours).unwrap_or_default(),
            keymap: Keymap::default(),
            complaint: None,
            folders,
        };
        let path = defaults.folders.config.as_ref().map(|folder| folder.join("config.toml"));
        let Some(path) = path.filter(|path| path.exists()) else { return defaults };
        let configured = |source: Source| {
            defaults.clone().configured(&source.text).map_err(|why| format!("{}: {why}", shown(&path)))
        };
        Source::read(&path).and_then(configured).unwrap_or_else(|why| Settings {
            complaint: Some(format!("config.toml is broken, so the defaults are used. {why}")),
            ..defaults
        })
    }

    fn configured(mut self, text: &str) -> Result<Settings, String> {
        let config: Config = from_toml(text)?;
        let listed = |keys| match keys {
            Keys::One(key) => vec![key],
            Keys::Many(keys) => keys,
        };
        let (keymap, refusals) =
            Keymap::with(&config.keys.into_iter().map(|(name, keys)| (name, listed(keys))).collect())?;
        self.keymap = keymap;
        self.complaint = (!refusals.is_empty()).then(|| format!("In config.toml, {}.", refusals.join("; ")));
        if config.limits.timeout.is_some_and(|seconds| seconds < 0.0 || seconds.is_nan()) {
            return Err("`timeout` is a number of seconds, or 0 for none".into());
        }
        self.is_fuel_given = config.limits.fuel.is_some();
        self.limits.fuel = config.limits.fuel.unwrap_or(self.limits.fuel);
        self.limits.timeout = config.limits.timeout.map_or(self.limits.timeout, limits::timeout);
        self.ascii = config.ascii;
        self.mouse = config.mouse.unwrap_or(true);
        config.theme.map_or(Ok(()), |name| self.choose_theme(&name))?;
        Ok(self)
    }

    pub fn theme_names(&self) -> Vec<String> {
        let mut names: Vec<String> = BUILT_IN.iter().map(|(name, _)| (*name).into()).collect();
        for (name, _) in self.folders.themes() {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// A user's theme comes before a built-in one of the same name.
    pub fn choose_theme(&mut self, name: &str) -> Result<(), String> {
        let own = self.folders.themes().into_iter().find(|(known, _)| known == name);
        let source = match (own, BUILT_IN.iter().find(|(known, _)| *known == name)) {
            (Some((_, path)), _) => Source::read(&path)?,
            (None, Some((_, text))) => Source::new(name, text),
            _ => {
                return Err(format!(
                    "there is no theme `{name}`; the themes are {}",
                    self.theme_names().join(", ")
                ));
            }
        };
        self.theme = Theme::parse(name, &source.text, self.colours)
            .map_err(|why| format!("{}: {why}", source.name))?;
        Ok(())
    }

    pub fn glyphs(&self) -> Glyphs {
        if self.ascii { Glyphs::Ascii } else { Glyphs::Unicode }
    }
}
