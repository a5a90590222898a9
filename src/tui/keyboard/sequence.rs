//! The shape of what a terminal sends, as ECMA-48 has it: where each sequence ends, and what it stands for.

use crossterm::event::{Event, KeyCode};

pub const ESC: u8 = 0x1b;
pub const CTRL_C: u8 = 0x03;
const BELL: u8 = 0x07;
const DELETE: u8 = 0x7f;

/// What one more byte does to a sequence or a character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Continues,
    Ends,
    /// It is no part of what was begun. Ctrl-C never is.
    Breaks,
}

pub fn step(begun: &[u8], byte: u8) -> Step {
    match (begun, byte) {
        ([], ESC) => Step::Continues,
        ([], _) => in_character(begun, byte),
        (_, CTRL_C) | ([ESC], ESC) => Step::Breaks,
        ([ESC], b'[' | b'O') => Step::Continues,
        ([ESC], _) if opens_string(byte) => Step::Continues,
        // An old mouse report has three raw bytes. A place that is too far out for one is sent as 0.
        ([ESC, b'[', b'M', ..], 0x01..0x20) => Step::Breaks,
        ([ESC, b'[', b'M', _, _], _) => Step::Ends,
        ([ESC, b'[', b'M', ..], _) | ([ESC, b'['], b'M' | b'[') => Step::Continues,
        // rxvt ends a key with Shift in a `$`, which elsewhere comes before the end.
        ([ESC, b'[', number @ ..], b'$') if is_number(number) => Step::Ends,
        ([ESC, b'[', ..], 0x20..0x40) | ([ESC, b'O', ..], b'0'..=b'9' | b';') => Step::Continues,
        ([ESC, b'[' | b'O', ..], 0x20..DELETE) => Step::Ends,
        ([ESC, b'[' | b'O', ..], _) => Step::Breaks,
        _ if is_string(begun) => in_string(begun, byte),
        ([ESC, character @ ..], _) | (character, _) => in_character(character, byte),
    }
}

fn is_number(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit)
}

fn in_character(begun: &[u8], byte: u8) -> Step {
    let is_continuation = (0x80..0xc0).contains(&byte);
    if !begun.is_empty() && !is_continuation {
        return Step::Breaks;
    }
    match str::from_utf8(&[begun, &[byte]].concat()) {
        Err(error) if error.error_len().is_none() => Step::Continues,
        _ => Step::Ends,
    }
}

fn opens_string(byte: u8) -> bool {
    b"]P_^X".contains(&byte)
}

/// A string, such as a terminal's answer about a colour, starts with the same bytes as a key with Alt.
pub fn is_string(begun: &[u8]) -> bool {
    matches!(begun, [ESC, opener, ..] if opens_string(*opener))
}

/// Whether a string that has no end yet starts as terminals' answers do.
pub fn is_answer(begun: &[u8]) -> bool {
    matches!(
        begun,
        [ESC, b']', b'0'..=b'9', ..]
            | [ESC, b'P', b'0'..=b'9' | b'>' | b'=' | b'!' | b'+' | b'$', ..]
            | [ESC, b'_', b'G', ..]
    )
}

fn in_string(begun: &[u8], byte: u8) -> Step {
    match (begun, byte) {
        ([.., ESC], b'\\') => Step::Ends,
        ([.., ESC], _) => Step::Breaks,
        (_, BELL) => Step::Ends,
        (_, ESC | 0x20..) => Step::Continues,
        _ => Step::Breaks,
    }
}

/// What a whole sequence stands for. A terminal's answers and reports stand for nothing.
pub fn event(sequence: &[u8]) -> Option<Event> {
    let usual = match sequence {
        [ESC, b'[', b'M', _, ..=b' ', _] | [ESC, b'[', b'M', _, _, ..=b' '] => return None,
        [ESC, b'[', b'M', ..] => sequence.to_vec(),
        [ESC, opener @ (b'[' | b'O'), rest @ ..] => {
            as_xterm_has_it(*opener, str::from_utf8(rest).ok()?)?.into()
        }
        [ESC, _, _, ..] if is_string(sequence) => return None,
        _ => sequence.to_vec(),
    };
    let event = terminput::Event::parse_from(&usual).ok()??;
    let mut event = terminput_crossterm::to_crossterm(event).ok()?;
    if let Event::Key(key) = &mut event
        && let Some(number) = high_function_key(&usual)
    {
        key.code = KeyCode::F(number);
    }
    Some(event)
}

/// terminput knows each key in this form only, and takes some reports for keys.
fn as_xterm_has_it(opener: u8, rest: &str) -> Option<String> {
    let (parameters, end) = rest.split_at_checked(rest.len().checked_sub(1)?)?;
    let is_zero = |number: &str| number.parse() == Ok(0_u16);
    let is_of_a_key = |parameters: &str| parameters.is_empty() || parameters.starts_with("1;");
    Some(match (opener, end) {
        (b'O', _) if parameters.is_empty() => format!("\x1bO{end}"),
        (b'O', _) if "ABCDFHPQRS".contains(end) => {
            format!("\x1b[1;{}{end}", parameters.rsplit(';').next()?)
        }
        (b'O', _) => return None,
        (_, "$") => format!("\x1b[{parameters};2~"),
        (_, "^") => format!("\x1b[{parameters};5~"),
        (_, "@") => format!("\x1b[{parameters};6~"),
        // The place of the cursor.
        (_, "R") if !is_of_a_key(parameters) => return None,
        // The mouse, outside the screen.
        (_, "M" | "m") if parameters.split(';').skip(1).any(is_zero) => return None,
        _ => format!("\x1b[{rest}"),
    })
}

/// terminput counts these wrongly. The numbers are those of terminfo's `kf15` to `kf20`.
fn high_function_key(sequence: &[u8]) -> Option<u8> {
    let parameters = sequence.strip_prefix(b"\x1b[")?.strip_suffix(b"~")?;
    match parameters.split(|byte| *byte == b';').next()? {
        b"28" => Some(15),
        b"29" => Some(16),
        b"31" => Some(17),
        b"32" => Some(18),
        b"33" => Some(19),
        b"34" => Some(20),
        _ => None,
    }
}
