//! Themes: a style for each thing on the screen, within the colours that the terminal has.

use super::toml_text::from_toml;
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use std::collections::BTreeMap;

pub const BUILT_IN: [(&str, &str); 4] = [
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("high-contrast", include_str!("../../themes/high-contrast.toml")),
    ("colour-blind", include_str!("../../themes/colour-blind.toml")),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ink {
    Text,
    Dim,
    Border,
    Focus,
    Selection,
    Bar,
    Key,
    Name,
    Good,
    Warning,
    Bad,
    Passive,
    Context,
    Captured,
    Redex,
    Difference,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    /// The built-in theme that gives whatever this one does not name.
    base: Option<String>,
    #[serde(default)]
    styles: BTreeMap<Ink, Look>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Look {
    fg: Option<String>,
    bg: Option<String>,
    bold: bool,
    dim: bool,
    italic: bool,
    underlined: bool,
    reversed: bool,
}

impl Look {
    fn style(&self) -> Result<Style, String> {
        let colour = |text: &Option<String>| {
            let parse = |text: &String| {
                text.parse()
                    .map_err(|_| format!("`{text}` is not a colour; write `red`, `#c03030` or 0 to 255"))
            };
            text.as_ref().map(parse).transpose()
        };
        let flags = [
            (self.bold, Modifier::BOLD),
            (self.dim, Modifier::DIM),
            (self.italic, Modifier::ITALIC),
            (self.underlined, Modifier::UNDERLINED),
            (self.reversed, Modifier::REVERSED),
        ];
        let add_modifier = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).collect();
        Ok(Style { fg: colour(&self.fg)?, bg: colour(&self.bg)?, add_modifier, ..Style::new() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Sixteen,
    Indexed,
    True,
}

impl Colours {
    pub fn of_terminal() -> Colours {
        let variable = |name| std::env::var(name).unwrap_or_default();
        match (variable("COLORTERM").as_str(), variable("TERM")) {
            _ if !variable("NO_COLOR").is_empty() => Colours::None,
            (_, term) if term == "dumb" || term.starts_with("vt") => Colours::None,
            ("truecolor" | "24bit", _) => Colours::True,
            (_, term) if term.contains("256") || term.contains("direct") || cfg!(windows) => Colours::Indexed,
            _ => Colours::Sixteen,
        }
    }

    fn nearest(self, colour: Color) -> Option<Color> {
        Some(match (self, colour) {
            (Colours::None, _) => return None,
            (Colours::Indexed, Color::Rgb(r, g, b)) => {
                let distance = |index: &u8| {
                    rgb(*index)
                        .into_iter()
                        .zip([r, g, b])
                        .map(|(x, y)| u32::from(x.abs_diff(y)).pow(2))
                        .sum::<u32>()
                };
                Color::Indexed((16..=255).min_by_key(distance)?)
            }
            (Colours::Sixteen, Color::Rgb(r, g, b)) => by_hue([r, g, b]),
            (Colours::Sixteen, Color::Indexed(index @ 16..)) => by_hue(rgb(index)),
            _ => colour,
        })
    }
}

/// One of the 240 colours after the first sixteen.
fn rgb(index: u8) -> [u8; 3] {
    let level = |n: u8| if n == 0 { 0 } else { 55 + 40 * n };
    match index.saturating_sub(16) {
        grey @ 216.. => [8 + 10 * (grey - 216); 3],
        cube => [cube / 36, cube / 6 % 6, cube % 6].map(level),
    }
}

/// The nearest of sixteen by distance would turn every soft colour grey.
fn by_hue(channels: [u8; 3]) -> Color {
    let (low, high) = channels.iter().fold((255, 0), |(low, high), c| (low.min(*c), high.max(*c)));
    if high - low < 48 {
        return Color::Indexed([0, 8, 7, 15][usize::from(high / 64)]);
    }
    let hue: u8 =
        channels.iter().zip([1, 2, 4]).filter(|(c, _)| **c > low.midpoint(high)).map(|(_, bit)| bit).sum();
    Color::Indexed(hue + if high > 210 { 8 } else { 0 })
}

#[derive(Clone, Debug, Default)]
pub struct Theme {
    pub name: String,
    styles: BTreeMap<Ink, Style>,
}

impl Theme {
    pub fn parse(name: &str, text: &str, colours: Colours) -> Result<Theme, String> {
        let own: ThemeFile = from_toml(text)?;
        let built_in = |name: &str| BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, text)| *text);
        let base = match &own.base {
            Some(base) => {
                built_in(base).ok_or(format!("`base` must be a built-in theme, and `{base}` is not"))?
            }
            None => built_in(name).unwrap_or(BUILT_IN[0].1),
        };
        let mut styles = BTreeMap::new();
        for (ink, look) in from_toml::<ThemeFile>(base)?.styles.iter().chain(&own.styles) {
            styles.insert(*ink, within(colours, *ink, look.style()?));
        }
        Ok(Theme { name: name.into(), styles })
    }

    pub fn style(&self, ink: Ink) -> Style {
        self.styles.get(&ink).copied().unwrap_or_default()
    }
}

/// What a shade told apart, an attribute must where there are few colours or none.
fn within(colours: Colours, ink: Ink, style: Style) -> Style {
    let nearest = |colour: Option<Color>| colours.nearest(colour?);
    let style = Style { fg: nearest(style.fg), bg: nearest(style.bg), ..style };
    match (colours, ink) {
        (Colours::None | Colours::Sixteen, Ink::Selection | Ink::Difference) => {
            Style { bg: None, ..style }.add_modifier(Modifier::REVERSED)
        }
        (Colours::None, Ink::Dim | Ink::Context) => style.add_modifier(Modifier::DIM),
        _ => style,
    }
}
