//! Bytes to text and back, so that a file is saved the way it was found.

use super::words::line_breaks;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    /// As Windows extends it.
    Latin1,
}

/// The error starts with `line:column: ` where there is a place to name.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    let (charset, skipped) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(" the file is in UTF-32; save it as UTF-8".into());
        }
        [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, 3),
        [0xff, 0xfe, ..] => (Charset::Utf16Le, 2),
        [0xfe, 0xff, ..] => (Charset::Utf16Be, 2),
        _ => (guess(bytes), 0),
    };
    let bytes = &bytes[skipped..];
    let strictly = |decoder: &'static encoding_rs::Encoding| {
        let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
        text.map(String::from).ok_or(" the file looks like UTF-16 but is damaged or is not text")
    };
    let binary = " this is a binary file, not a text of definitions and claims";
    let text = match charset {
        Charset::Utf16Le => strictly(UTF_16LE)?,
        Charset::Utf16Be => strictly(UTF_16BE)?,
        _ if bytes.contains(&0) => return Err(stray_zero(bytes).unwrap_or(binary.into())),
        Charset::Latin1 => strictly(WINDOWS_1252)?,
        Charset::Utf8 => String::from_utf8(bytes.to_vec()).map_err(|_| mixed(bytes))?,
    };
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || charset != Charset::Utf8 && controls > 4 + text.len() / 20 {
        return Err(binary.into());
    }
    Ok((text, Encoding { charset, byte_order_mark: skipped > 0 }))
}

fn guess(bytes: &[u8]) -> Charset {
    // Most characters of a proof are ASCII, so in UTF-16 every other byte is zero.
    let zeros = |start| bytes.iter().skip(start).step_by(2).filter(|byte| **byte == 0).count();
    let even = zeros(0);
    let odd = zeros(1);
    if even.max(odd) * 4 > bytes.len() && even.min(odd) * 16 < bytes.len() {
        return if odd > even { Charset::Utf16Le } else { Charset::Utf16Be };
    }
    if str::from_utf8(bytes).is_ok() || has_real_utf8(bytes) { Charset::Utf8 } else { Charset::Latin1 }
}

/// In Windows-1252, an accented letter and the punctuation after it can be valid UTF-8 by chance, as `ß“` is.
fn has_real_utf8(bytes: &[u8]) -> bool {
    let mut is_in_quotes = false;
    for chunk in bytes.utf8_chunks() {
        let mut previous: Option<char> = None;
        for c in chunk.valid().chars() {
            if c == '\n' || c == '\r' {
                is_in_quotes = false;
            }
            let ends_quoted_capitals = is_in_quotes && previous.is_none_or(|it| it.is_ascii_uppercase());
            let follows_another = previous.is_some_and(|it| !it.is_ascii());
            if !c.is_ascii() && (follows_another || !may_be_chance(c, ends_quoted_capitals)) {
                return true;
            }
            previous = Some(c);
        }
        is_in_quotes |= in_windows_1252(chunk.invalid()).ends_with(|c| QUOTES.contains(c));
    }
    false
}

const QUOTES: &str = "„“”‚‘’«»‹›";
/// What else can follow a letter in Windows-1252, and continue a character in UTF-8.
const AFTER_A_LETTER: &str = "…–—†‡•·´™®©°¹²³\u{a0}\u{ad}šžœŠŽŒŸ";

fn may_be_chance(c: char, ends_quoted_capitals: bool) -> bool {
    let reading = in_windows_1252(c.encode_utf8(&mut [0; 4]).as_bytes());
    let mut rest = reading.chars().skip(1);
    match c {
        // Signs, Greek and mathematics are what proofs are made of.
        '\u{80}'..='\u{bf}' | '\u{380}'..='\u{3ff}' | '\u{2000}'..='\u{2bff}' | '\u{10000}'..='\u{1ffff}' => {
            false
        }
        // Latin and Cyrillic letters, and accents, are likelier than a capital before a sign.
        '\u{c0}'..='\u{17f}' | '\u{218}'..='\u{21b}' | '\u{300}'..='\u{33f}' | '\u{400}'..='\u{45f}' => {
            ends_quoted_capitals && rest.all(|c| QUOTES.contains(c) || c == '\u{a0}')
        }
        _ => rest.all(|c| QUOTES.contains(c) || AFTER_A_LETTER.contains(c)),
    }
}

fn in_windows_1252(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

fn mixed(bytes: &[u8]) -> String {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let byte = bytes.get(valid.len()).copied().unwrap_or_default();
    let place = place_after(valid);
    format!("{place}: the file is partly UTF-8, but the byte {byte:#04x} here is not; save it as UTF-8")
}

/// The error for a file that would be text without its zero bytes, as a crash can leave it.
fn stray_zero(bytes: &[u8]) -> Option<String> {
    let text = str::from_utf8(bytes).ok()?;
    let (before, _) = text.split_once('\0')?;
    let is_text =
        before.contains(' ') && text.chars().all(|c| c == '\0' || c.is_whitespace() || !c.is_control());
    is_text.then(|| {
        format!("{}: there is a zero byte here, as in a binary file; remove it", place_after(before))
    })
}

fn place_after(text: &str) -> String {
    let column = text.rsplit(['\n', '\r']).next().unwrap_or_default().chars().count() + 1;
    format!("{}:{column}", line_breaks(text) + 1)
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let marked = if self.byte_order_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        Ok(match self.charset {
            Charset::Utf8 => marked.into_bytes(),
            Charset::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Latin1 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => {
                    return Err(
                        "the file is in Latin-1, which lacks a character that the text now has".into()
                    );
                }
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_that_is_partly_valid_utf8_is_read_and_written_back() {
        let comments = [
            "„groß“",
            "«É»",
            "«\u{a0}été\u{a0}»",
            "“CAFÉ”",
            "«PÅ»",
            "“IRMÃ”",
            "Gruß… schön",
            "é…” à",
            "Úžasné",
        ];
        for comment in comments {
            let text = format!("-- {comment}\nclaim c: I ~ I\n");
            let bytes = WINDOWS_1252.encode(&text).0;
            let (read, encoding) = decode(&bytes).unwrap();
            assert_eq!(read, text);
            assert_eq!(encoding.encode(&read).unwrap(), *bytes);
        }
    }

    #[test]
    fn a_zero_byte_in_a_text_is_pointed_at() {
        assert!(decode(b"-- a note\nclaim c:\0 I ~ I").unwrap_err().starts_with("2:9: there is a zero byte"));
        assert!(decode(b"\x7fELF \x02\x01\0 and so on").unwrap_err().contains("this is a binary file"));
    }

    #[test]
    fn damaged_utf8_is_still_an_error() {
        for whole in ["λx. x", "café", "a ≈ b", "⟨x⟩", "Łoś", "в", "שלום", "证明", "𝑥", "“x”", "și"]
        {
            for damage in [&b"\xe9"[..], b"\xce", b"\xe2\x89", b"\xab", b"\xff"] {
                for bytes in [[whole.as_bytes(), b" ", damage], [damage, b" ", whole.as_bytes()]] {
                    assert!(decode(&bytes.concat()).unwrap_err().contains("partly UTF-8"), "{bytes:?}");
                }
            }
        }
    }
}
