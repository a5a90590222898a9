//! The words and signs of a printed term, as mathematics. A new construct needs only a place in these tables.

use super::text::{symbol, text};
use crate::syntax::fit;

const KEYWORDS: &[&str] = &[
    "let", "rec", "in", "match", "with", "if", "then", "else", "data", "top", "do", "handle", "return",
    "total", "ref",
];

const CONSTANTS: &[(&str, &str)] =
    &[("shift", r"\nfbshift"), ("callcc", r"\nfbcallcc"), ("abort", r"\nfbabort")];

/// Names that are set as the letter that they spell.
const GREEK: &[&str] = &[
    "alpha", "beta", "gamma", "delta", "eta", "theta", "kappa", "mu", "rho", "sigma", "tau", "phi", "psi",
    "omega", "Gamma", "Delta", "Theta", "Sigma", "Phi", "Psi", "Omega",
];

/// A sign comes before those that it begins with. Each has its width, and whether it stands between operands.
const SIGNS: &[(&str, &str, f32, bool)] = &[
    ("->", r"{\to}", 1.0, true),
    ("::", "{::}", 0.6, true),
    (":=", "{:=}", 1.1, true),
    (":", "{:}", 0.3, true),
    ("==", "{==}", 1.6, true),
    ("<=", r"{\leq}", 0.8, true),
    (">=", r"{\geq}", 0.8, true),
    ("!=", r"{\neq}", 0.8, true),
    ("&&", r"{\&\&}", 1.6, true),
    ("||", r"{|\mskip1mu|}", 0.7, true),
    ("<", "{<}", 0.8, true),
    (">", "{>}", 0.8, true),
    ("[]", r"[\,]", 0.75, false),
    ("=", "{=}", 0.8, true),
    ("+", "{+}", 0.8, true),
    ("-", "{-}", 0.8, true),
    ("*", r"{\times}", 0.8, true),
    ("/", "{/}", 0.5, true),
    ("%", r"{\%}", 0.85, true),
    ("!", "{!}", 0.3, false),
    ("|", r"{\mskip2mu|\mskip2mu}", 0.5, true),
    ("≈", r"{\nfbbisimilar}", 0.8, true),
    ("≉", r"{\nfbnotbisimilar}", 0.8, true),
    ("_", r"\nfbname{\_}", 0.5, false),
    ("?", "{?}", 0.5, false),
    (",", "{,}", 0.3, false),
    (";", "{;}", 0.3, false),
    (".", ".", 0.3, false),
    ("(", "(", 0.4, false),
    (")", ")", 0.4, false),
    ("[", "[", 0.3, false),
    ("]", "]", 0.3, false),
];

/// Columns of a name or a number.
const LONGEST: usize = 80;

#[derive(Clone, Debug)]
pub struct Token {
    /// As the printer wrote it.
    pub source: String,
    pub tex: String,
    /// An estimate, in ems.
    pub width: f32,
    /// Whether the spaces beside it are wide.
    pub stands_apart: bool,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\'' | '\u{300}'..='\u{36f}')
}

impl Token {
    /// The token with which `printed` begins.
    pub fn first_of(printed: &str) -> Option<Token> {
        let c = printed.chars().next()?;
        let word = &printed[..printed.find(|c| !is_in_name(c)).unwrap_or(printed.len())];
        let token = |source: &str, tex, width, stands_apart| {
            Some(Token { source: source.into(), tex, width, stands_apart })
        };
        if KEYWORDS.contains(&word) {
            return token(word, format!("\\nfbkeyword{{{word}}}"), 0.48 * word.len() as f32, true);
        }
        if let Some((_, command)) = CONSTANTS.iter().find(|(constant, _)| *constant == word) {
            return token(word, format!("{command} "), 0.8, false);
        }
        if !matches!(word, "" | "_") {
            return token(word, name(word), width_of_name(word), false);
        }
        if let Some((sign, tex, width, is_infix)) = SIGNS.iter().find(|(sign, ..)| printed.starts_with(sign))
        {
            return token(sign, (*tex).into(), *width, *is_infix);
        }
        let source = c.to_string();
        let tex = symbol(c).map_or_else(|| format!("\\text{{{}}}", text(&source)), |symbol| symbol + " ");
        token(&source, tex, 0.55, false)
    }
}

/// `x12'` as its stem, its number and its primes.
fn parts(name: &str) -> (&str, &str, &str) {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = if stem.is_empty() || stem.ends_with(['_', '-']) { unprimed } else { stem };
    (stem, &unprimed[stem.len()..], &name[unprimed.len()..])
}

/// A name in math mode, with its number as a subscript.
pub fn name(name: &str) -> String {
    let name = fit(name, LONGEST, "…");
    let (stem, number, primes) = parts(&name);
    let bare = stem.trim_end_matches('\'');
    let primes = format!("{}{primes}", &stem[bare.len()..]);
    let only_letter = bare.chars().next().filter(|c| c.len_utf8() == bare.len());
    let mut out = match only_letter {
        _ if GREEK.contains(&bare) => format!("{{\\{bare}}}"),
        _ if !bare.is_empty() && bare.bytes().all(|byte| byte.is_ascii_digit()) => bare.into(),
        Some(c) if c.is_ascii_alphabetic() => c.into(),
        _ => match only_letter.and_then(symbol) {
            Some(symbol) => format!("{{{symbol}}}"),
            None => format!("\\nfbname{{{}}}", text(bare)),
        },
    };
    // `x'1` and `x1'` are two names, so their primes stand in different places.
    let (before, after) = primes.split_at(stem.len() - bare.len());
    if !before.is_empty() {
        out = format!("{{{{{out}{before}}}{{}}}}");
    }
    out += after;
    if !number.is_empty() {
        out += &format!("_{{{number}}}");
    }
    out
}

pub fn width_of_name(name: &str) -> f32 {
    let (stem, number, primes) = parts(name);
    let letter = |c: char| match c {
        'i' | 'j' | 'l' | 't' => 0.35,
        'm' | 'w' | 'A'..='Z' => 0.8,
        _ => 0.53,
    };
    let stem: f32 = if GREEK.contains(&stem) { 0.7 } else { stem.chars().take(LONGEST).map(letter).sum() };
    stem + 0.42 * number.len().max(primes.len()).min(LONGEST) as f32
}
