//! The characters of names, and which spellings are the same name.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

pub fn is_lambda(c: char) -> bool {
    matches!(c, '\\' | 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

/// A mark that strikes out the character beside it.
pub fn is_stroke(c: char) -> bool {
    matches!(c, '\u{335}'..='\u{338}' | '\u{20d2}' | '\u{20d3}' | '\u{20e5}' | '\u{20eb}')
}

fn is_script(c: char) -> bool {
    matches!(c, '\u{2070}'..='\u{2079}' | '\u{207f}'..='\u{2089}' | '\u{2090}'..='\u{209c}' | '¹' | '²' | '³')
}

/// A letter or digit in a mathematical or full-width font.
fn is_in_a_font(c: char) -> bool {
    matches!(c, '\u{1d400}'..='\u{1d7ff}' | '\u{ff10}'..='\u{ff5a}')
}

/// `½`, `①`: it stands for a number, and is no digit.
fn is_number_sign(c: char) -> bool {
    c.is_numeric() && !c.is_alphabetic() && !is_script(c) && !is_in_a_font(c) && c.nfkc().ne([c])
}

pub fn is_name_part(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    }
    if is_lambda(c) || is_stroke(c) || is_number_sign(c) || matches!(c, '𝒮' | '𝒦' | '𝒜') {
        return false;
    }
    c.is_alphanumeric() || is_script(c) || is_combining_mark(c) || matches!(c, '′' | '’')
}

/// Italics and ligatures are how a PDF spells plain letters. But `ϕ` is not `φ`, nor `𝐱` or `x₁` what they look like.
pub fn spelling(word: &str) -> String {
    let mut plain = String::new();
    for c in word.chars() {
        match c {
            '′' | '’' => plain.push('\''),
            // Normalisation would take these on to their other forms.
            '𝛳' => plain.push('ϴ'),
            '𝜖' => plain.push('ϵ'),
            '𝜗' => plain.push('ϑ'),
            '𝜘' => plain.push('ϰ'),
            '𝜙' => plain.push('ϕ'),
            '𝜚' => plain.push('ϱ'),
            '𝜛' => plain.push('ϖ'),
            '𝐴'..='𝑧' | 'ℎ' | '𝛢'..='𝜔' | 'ﬀ'..='ﬆ' => plain.extend(c.nfkc()),
            _ if is_in_a_font(c) && c.is_numeric() => plain.extend(c.nfkc()),
            _ => plain.push(c),
        }
    }
    plain.nfc().collect()
}

/// A keyword or a definition is itself in any font.
pub fn without_fonts(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars() {
        match is_in_a_font(c) {
            true => plain.extend(c.nfkc()),
            false => plain.push(c),
        }
    }
    if plain == "Ω" { "Omega".into() } else { plain }
}

/// The same for names that a reader could take for one another.
pub fn look(name: &str) -> String {
    const FOREIGN: &str = "асеорхуіјѕοινАВСЕНКМОРТХΑΒΕΗΙΚΜΝΟΡΤΧΥΖ";
    const LATIN: &str = "aceopxyijsoivABCEHKMOPTXABEHIKMNOPTXYZ";
    let latin = |c: char| FOREIGN.chars().zip(LATIN.chars()).find(|(foreign, _)| *foreign == c);
    name.nfkc().map(|c| latin(c).map_or(c, |(_, latin)| latin)).collect()
}
