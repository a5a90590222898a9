//! Bytes into events. terminput knows the sequences; this finds where each one ends.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use std::mem::take;

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const LONGEST_SEQUENCE: usize = 64;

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
        // No sequence has a control character in it, so a broken one cannot swallow Ctrl-C.
        let is_with_alt = self.pending == [ESC] && !matches!(byte, ESC | CTRL_C);
        if byte.is_ascii_control() && !is_with_alt || self.pending.len() > LONGEST_SEQUENCE {
            self.give_up();
        }
        self.pending.push(byte);
        if self.pending == [ESC] {
            return;
        }
        if self.pending == PASTE_START {
            self.is_in_paste = true;
            return self.pending.clear();
        }
        match terminput::Event::parse_from(&self.pending) {
            Ok(None) => return,
            Ok(Some(event)) => self.events.extend(terminput_crossterm::to_crossterm(event)),
            Err(_) => {}
        }
        self.pending.clear();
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
        } else if take(&mut self.pending) == [ESC] {
            self.events.push(Event::Key(KeyCode::Esc.into()));
        }
    }

    pub fn has_whole_paste(&self) -> bool {
        matches!(self.events.last(), Some(Event::Paste(_)))
    }

    /// The events so far, at a pause in the input.
    pub fn take(&mut self) -> Vec<Event> {
        let last_key = if self.is_in_paste { CTRL_C } else { ESC };
        if self.pending.last() == Some(&last_key) {
            self.give_up();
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

    #[test]
    fn nothing_swallows_ctrl_c() {
        let ctrl_c = Event::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL));
        for begun in [&b"\x1b"[..], b"\x1b[", b"\x1b[1;", b"\x1bO", b"\x1b[M", b"\xe2\x89", b"\x1b[200~q"] {
            assert_eq!(decoded(&[&[begun, b"\x03"].concat()]).last(), Some(&ctrl_c), "{begun:?}");
        }
    }
}
