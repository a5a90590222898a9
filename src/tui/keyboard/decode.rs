//! Bytes into events. This keeps what has begun until it ends, or until it is plain that it will not.

use super::sequence::{self, CTRL_C, ESC, Step};
use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use std::mem::take;

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub struct Decoder {
    /// The start of a sequence or of a character, or the text of a paste.
    pending: Vec<u8>,
    is_in_paste: bool,
    events: Vec<Event>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) {
        for byte in bytes {
            if self.is_in_paste { self.feed_paste(*byte) } else { self.feed_key(*byte) }
        }
    }

    fn feed_paste(&mut self, byte: u8) {
        self.pending.push(byte);
        if self.pending.ends_with(PASTE_END) {
            self.pending.truncate(self.pending.len() - PASTE_END.len());
            self.end_paste();
        }
    }

    fn end_paste(&mut self) {
        self.is_in_paste = false;
        let text = take(&mut self.pending);
        self.events.push(Event::Paste(String::from_utf8_lossy(&text).into()));
    }

    fn feed_key(&mut self, byte: u8) {
        let step = sequence::step(&self.pending, byte);
        if step == Step::Breaks {
            self.break_off();
            return self.feed(&[byte]);
        }
        self.pending.push(byte);
        if step == Step::Ends {
            let whole = take(&mut self.pending);
            self.is_in_paste = whole == PASTE_START;
            self.events.extend(sequence::event(&whole));
        }
    }

    /// Whether what is pending is keys, if no more of it comes.
    fn was_typed(&self) -> bool {
        self.pending == [ESC] || sequence::is_string(&self.pending) && !sequence::is_answer(&self.pending)
    }

    /// Drops a sequence that has no end, but for the keys in it. These may begin another.
    fn break_off(&mut self) {
        let was_typed = self.was_typed();
        let begun = take(&mut self.pending);
        if was_typed {
            let (key, later) = begun.split_at(begun.len().min(2));
            self.events.extend(sequence::event(key));
            self.feed(later);
        } else if begun.ends_with(&[ESC]) {
            self.feed(&[ESC]);
        }
    }

    /// Ends what was begun. A paste is text however it ends, but for a Ctrl-C pressed to get out of it.
    pub fn give_up(&mut self) {
        if self.is_in_paste {
            let is_interrupted = self.pending.contains(&CTRL_C);
            self.pending.retain(|byte| *byte != CTRL_C);
            self.end_paste();
            if is_interrupted {
                self.events.push(Event::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL)));
            }
        }
        while !self.pending.is_empty() {
            self.break_off();
        }
    }

    pub fn has_whole_paste(&self) -> bool {
        matches!(self.events.last(), Some(Event::Paste(_)))
    }

    /// The events so far, at a pause in the input.
    pub fn take(&mut self) -> Vec<Event> {
        if self.is_in_paste && self.pending.last() == Some(&CTRL_C) {
            self.give_up();
        }
        while !self.is_in_paste && self.was_typed() {
            self.break_off();
        }
        take(&mut self.events)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(pieces: &[&[u8]]) -> Vec<Event> {
        let mut decoder = Decoder::default();
        let mut events = Vec::new();
        for piece in pieces {
            decoder.feed(piece);
            events.extend(decoder.take());
        }
        events
    }

    #[test]
    fn what_comes_in_pieces_is_put_together() {
        assert_eq!(decoded(&[b"\xce", b"\xbb"]), [Event::Key(KeyCode::Char('λ').into())]);
        assert_eq!(decoded(&[b"\x1b[", b"A"]), [Event::Key(KeyCode::Up.into())]);
        assert_eq!(decoded(&[b"\x1b[200~a\x03b\x1b", b"[201~"]), [Event::Paste("a\x03b".into())]);
        assert_eq!(decoded(&[b"\x1b\x1b"]), vec![Event::Key(KeyCode::Esc.into()); 2]);
    }

    fn key(code: KeyCode, modifiers: KeyModifiers) -> Event {
        Event::Key(KeyEvent::new(code, modifiers))
    }

    fn letter(letter: char) -> Event {
        key(KeyCode::Char(letter), KeyModifiers::NONE)
    }

    #[test]
    fn a_report_is_taken_whole_wherever_it_is_split() {
        let long = format!("\x1b[?{}c", "64;".repeat(50));
        let reports: [&[u8]; 18] = [
            b"\x1b[M#\x7fA",
            b"\x1b[M#\xff\0",
            b"\x1b[<0;0;0M",
            b"\x1b]11;rgb:0/0/0\x1b\\",
            b"\x1b]11;rgb:0/0/0\x07",
            b"\x1bP>|XTerm(379)\x1b\\",
            b"\x1bP1$r0m\x1b\\",
            b"\x1b_Gi=1;OK\x1b\\",
            b"\x1b[>41;379;0c",
            b"\x1b[=1c",
            b"\x1b[?2004;1$y",
            b"\x1b[4;2$y",
            b"\x1b[?997;1n",
            b"\x1b[12;40R",
            b"\x1b[8;24;80t",
            b"\x1b[2 q",
            b"\x1bO5j",
            long.as_bytes(),
        ];
        for report in reports {
            for split in 3..=report.len() {
                let mut events =
                    decoded(&[&[b"a", &report[..split]].concat(), &[&report[split..], b"b"].concat()]);
                events.retain(|event| !matches!(event, Event::Mouse(_)));
                assert_eq!(events, [letter('a'), letter('b')], "{} at {split}", report.escape_ascii());
            }
        }
        assert_eq!(decoded(&[b"\x1b^a\x1b\\\x1bXb\x1b\\\x1b]ltitle\x1b\\c"]), [letter('c')]);
    }

    #[test]
    fn no_key_is_lost_to_what_only_starts_like_a_sequence() {
        let alt = key(KeyCode::Char(']'), KeyModifiers::ALT);
        let enter = key(KeyCode::Enter, KeyModifiers::NONE);
        assert_eq!(decoded(&[b"\x1b]", b"1"]), [alt.clone(), letter('1')]);
        assert_eq!(decoded(&[b"\x1b]a\r\x1b]"]), [alt.clone(), letter('a'), enter, alt]);
        assert_eq!(decoded(&[b"\xcea"]), [letter('a')]);
        assert_eq!(decoded(&[b"\x1b]11;\x1b[A"]), [key(KeyCode::Up, KeyModifiers::NONE)]);
    }

    #[test]
    fn keys_are_as_terminfo_has_them() {
        let numbers = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
        for (f, number) in (1..).zip(numbers) {
            for (end, modifiers) in
                [("~", KeyModifiers::NONE), (";3~", KeyModifiers::ALT), ("^", KeyModifiers::CONTROL)]
            {
                assert_eq!(
                    decoded(&[format!("\x1b[{number}{end}").as_bytes()]),
                    [key(KeyCode::F(f), modifiers)]
                );
            }
        }
        for (sent, code) in [
            ("O2P", KeyCode::F(1)),
            ("O1;2Q", KeyCode::F(2)),
            ("[1;2R", KeyCode::F(3)),
            ("[7$", KeyCode::Home),
        ] {
            assert_eq!(
                decoded(&[format!("\x1b{sent}b").as_bytes()]),
                [key(code, KeyModifiers::SHIFT), letter('b')]
            );
        }
        assert_eq!(decoded(&[b"\x1b[[A\x1bOP"]), vec![key(KeyCode::F(1), KeyModifiers::NONE); 2]);
    }

    #[test]
    fn nothing_swallows_ctrl_c() {
        let ctrl_c = Event::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL));
        for begun in [
            &b"\x1b"[..],
            b"\x1b[",
            b"\x1b[1;",
            b"\x1bO",
            b"\x1b[M",
            b"\x1b]11;",
            b"\x1bPa",
            b"\x1bP1\x1b",
            b"\xe2\x89",
            b"\x1b[200~q",
        ] {
            assert_eq!(decoded(&[&[begun, b"\x03"].concat()]).last(), Some(&ctrl_c), "{begun:?}");
        }
    }
}
