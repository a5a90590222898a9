//! Breaking Coq's terms into lines. A word is never broken.

use unicode_width::UnicodeWidthStr;

/// Closing brackets may run past it.
pub const WIDTH: usize = 100;
const MOST_INDENT: usize = 48;

/// Where a group breaks if it does not fit on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Breaks {
    /// Before a part that does not fit.
    AsNeeded,
    /// Before every part but the first.
    Everywhere,
    /// Likewise, and the parts stay below one another.
    Aligned,
}

/// Parts with a space or a line end between them, and text that clings to both ends.
pub struct Doc {
    before: String,
    parts: Vec<Doc>,
    after: String,
    breaks: Breaks,
    /// On one line.
    width: usize,
}

impl Doc {
    pub fn word(text: impl Into<String>) -> Doc {
        Doc::group(Breaks::AsNeeded, []).between(&text.into(), "")
    }

    pub fn group(breaks: Breaks, parts: impl IntoIterator<Item = Doc>) -> Doc {
        let parts: Vec<Doc> = parts.into_iter().collect();
        let width = parts.iter().map(|part| part.width + 1).sum::<usize>().saturating_sub(1);
        Doc { before: String::new(), parts, after: String::new(), breaks, width }
    }

    pub fn filled(parts: impl IntoIterator<Item = Doc>) -> Doc {
        Doc::group(Breaks::AsNeeded, parts)
    }

    /// `[a; b]`
    pub fn list(breaks: Breaks, mut items: Vec<Doc>) -> Doc {
        let last = items.pop();
        Doc::group(breaks, items.into_iter().map(|item| item.between("", ";")).chain(last)).between("[", "]")
    }

    pub fn between(mut self, before: &str, after: &str) -> Doc {
        self.before.insert_str(0, before);
        self.after += after;
        self.width += before.width() + after.width();
        self
    }

    /// With a full stop and a line end.
    pub fn sentence(self) -> String {
        let mut page = Page { text: String::new(), column: 0 };
        page.write(&self, 0);
        page.text + ".\n"
    }
}

struct Page {
    text: String,
    column: usize,
}

impl Page {
    fn put(&mut self, text: &str) {
        self.text += text;
        self.column += text.width();
    }

    /// `margin` is that of the line on which `doc` starts. Returns whether it took one line.
    fn write(&mut self, doc: &Doc, margin: usize) -> bool {
        let fits = self.column + doc.width <= WIDTH;
        let indent = match doc.breaks {
            Breaks::Aligned => self.column + doc.before.width(),
            _ => margin + 2,
        };
        let indent = indent.min(MOST_INDENT);
        let mut margin = if doc.breaks == Breaks::Aligned { indent } else { margin };
        let mut has_room = true;
        self.put(&doc.before);
        for (index, part) in doc.parts.iter().enumerate() {
            let stays = doc.breaks == Breaks::AsNeeded && has_room && self.column + 1 + part.width <= WIDTH;
            match index {
                0 => {}
                _ if fits || stays => self.put(" "),
                _ => {
                    self.text += "\n";
                    self.column = 0;
                    self.put(&" ".repeat(indent));
                    margin = indent;
                }
            }
            has_room = self.write(part, margin);
        }
        self.put(&doc.after);
        fits
    }
}
