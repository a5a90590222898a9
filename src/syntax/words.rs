//! Plain text, as both reading and printing handle it.

use crate::calculus::CalculusRef;
use crate::term::Name;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// `1 pair`, `2 pairs`
pub fn counted<N: std::fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// All that Unicode has, since an editor may show any of them as the end of a comment.
pub const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Counts CRLF once.
pub fn line_breaks(text: &str) -> usize {
    text.matches(LINE_ENDS).count() - text.matches("\r\n").count()
}

/// The line in which the byte at `offset` stands.
pub fn line_at(text: &str, offset: usize) -> &str {
    let before = text[..offset].rsplit(LINE_ENDS).next().unwrap_or_default();
    let end = text[offset..].find(LINE_ENDS).map_or(text.len(), |end| offset + end);
    &text[offset - before.len()..end]
}

/// One line of a user's text with nothing in it that a terminal would obey.
pub fn sanitize(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let safe = |c: char| match c {
        _ if c == '\t' || LINE_ENDS.contains(&c) => ' ',
        _ if c.is_control() || reorders(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(safe).collect()
}

/// `text` in at most `width` columns, ending in `ellipsis` if it had to be cut.
pub fn fit(text: &str, width: usize, ellipsis: &str) -> String {
    if text.width() <= width {
        return text.into();
    }
    let ellipsis = if ellipsis.width() <= width { ellipsis } else { "" };
    let mut columns = ellipsis.width();
    let fits = |c: &char| {
        columns += c.width().unwrap_or(0);
        columns <= width
    };
    text.chars().take_while(fits).chain(ellipsis.chars()).collect()
}

/// Whether a binder could be several one-letter binders run together.
pub fn is_run_of_letters(binder: &str) -> bool {
    binder.chars().nth(1).is_some() && binder.chars().all(char::is_alphabetic)
}

/// The runs of characters in `text` that could be names.
pub fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let is_between = |c: char| c == 'λ' || !(c.is_alphanumeric() || c == '_' || c == '\'');
    text.split(is_between).filter(|word| !word.is_empty())
}

/// Whether `name` is a keyword of `calculus` unless something binds or defines it.
pub fn is_handler_word(name: Name, calculus: CalculusRef) -> bool {
    calculus.has_handlers() && matches!(name.as_str(), "do" | "handle")
}

/// Whether a pattern could start with `name` and go on with variables.
pub fn may_be_constructor(name: Name) -> bool {
    name.as_str().starts_with(char::is_uppercase) || matches!(name.as_str(), "true" | "false" | "_")
}
