//! Putting text and boxes on the screen. All text passes through here, and so is made safe and cut to fit.

use crate::proof::{Report, Status, Verdict};
use crate::syntax::{fit, sanitize, wrap_words};
use crate::tui::app::{App, Paragraph, Target};
use crate::tui::theme::Ink;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Block, BorderType, Widget};
use unicode_width::UnicodeWidthStr;

/// One line on the screen, as runs of text.
pub type Row = Vec<(Ink, String)>;

macro_rules! row {
    ($($ink:expr => $text:expr),* $(,)?) => { Vec::from([$(($ink, $text.to_string())),*]) };
}
pub(super) use row;

/// Each character that the explorer draws with, and what ASCII mode puts for it.
const ASCII: [(&str, &str); 15] = [
    ("─━", "-"),
    ("│┃├", "|"),
    ("┌┐└┘┤┬┴┼╭╮╯┏┓┗┛", "+"),
    ("╰", "`"),
    ("✓", "*"),
    ("╌·…", "."),
    ("╎", ":"),
    ("╍╏", "#"),
    ("▸▶→", ">"),
    ("◀←", "<"),
    ("▼↓", "v"),
    ("↑", "^"),
    ("✗", "x"),
    ("○", "o"),
    ("●↺", "@"),
];

pub struct Pen<'a> {
    pub app: &'a App,
    buffer: &'a mut Buffer,
    targets: Vec<(Rect, Target)>,
}

impl<'a> Pen<'a> {
    pub fn new(app: &'a App, buffer: &'a mut Buffer) -> Pen<'a> {
        Pen { app, buffer, targets: Vec::new() }
    }

    pub fn finish(self) -> Vec<(Rect, Target)> {
        for cell in
            self.buffer.content.iter_mut().filter(|cell| self.app.settings.ascii && !cell.symbol().is_ascii())
        {
            if let Some((_, plain)) = ASCII.iter().find(|(fancy, _)| fancy.contains(cell.symbol())) {
                cell.set_symbol(plain);
            }
        }
        self.targets
    }

    pub fn target(&mut self, area: Rect, target: Target) {
        self.targets.push((area, target));
    }

    pub fn forget_targets(&mut self) {
        self.targets.clear();
    }

    pub fn tint(&mut self, area: Rect, ink: Ink) {
        self.buffer.set_style(area, self.app.settings.theme.style(ink));
    }

    pub fn clear(&mut self, area: Rect, ink: Ink) {
        ratatui::widgets::Clear.render(area.intersection(self.buffer.area), self.buffer);
        self.tint(area, Ink::Text);
        self.tint(area, ink);
    }

    /// Writes on the first line of `area`.
    pub fn row(&mut self, area: Rect, row: &[(Ink, String)]) {
        let area = area.intersection(self.buffer.area);
        let mut x = area.x;
        for (ink, text) in row.iter().filter(|_| !area.is_empty()) {
            let room = usize::from(area.right() - x);
            // The ground is left as it is: that of a bar, or of the selection.
            let style =
                if *ink == Ink::Text { Default::default() } else { self.app.settings.theme.style(*ink) };
            (x, _) = self.buffer.set_stringn(x, area.y, fit(&sanitize(text), room, "…"), room, style);
        }
    }

    pub fn row_at_right(&mut self, area: Rect, row: &[(Ink, String)]) {
        let mut area = area;
        self.row(take_right(&mut area, width(row)), row);
    }

    pub fn rows(&mut self, area: Rect, rows: &[Row]) {
        area.rows().zip(rows).for_each(|(line, row)| self.row(line, row));
    }

    /// Draws a box, and returns its inside.
    pub fn frame(&mut self, area: Rect, title: &str, is_focused: bool) -> Rect {
        let (theme, ink) = (&self.app.settings.theme, if is_focused { Ink::Focus } else { Ink::Border });
        let kind = if is_focused { BorderType::Thick } else { BorderType::Plain };
        let block = Block::bordered().border_type(kind).border_style(theme.style(ink));
        let inside = block.inner(area);
        block.render(area, self.buffer);
        // ASCII has no thick lines to show the focus with.
        let title =
            if is_focused && self.app.settings.ascii { format!("[{title}]") } else { format!(" {title} ") };
        self.row(
            Rect { y: area.y, height: area.height.min(1), ..inside },
            &row![if is_focused { ink } else { Ink::Dim } => title],
        );
        inside
    }

    /// Draws the rows of a list that fit around the selected one. `row` gives each with what it stands for.
    pub fn list(
        &mut self,
        area: Rect,
        count: usize,
        selected: Option<usize>,
        is_focused: bool,
        row: impl Fn(usize) -> (Row, Option<Target>),
    ) {
        let height = usize::from(area.height);
        let first = selected.unwrap_or(0).saturating_sub(height / 2).min(count.saturating_sub(height));
        for (line, index) in area.rows().zip(first..count) {
            let ((mut row, target), is_selected) = (row(index), Some(index) == selected);
            row.insert(0, (Ink::Focus, if is_selected { "▸" } else { " " }.into()));
            self.row(line, &row);
            if is_selected && is_focused {
                self.tint(line, Ink::Selection);
            }
            self.targets.extend(target.map(|target| (line, target)));
        }
        self.more(area, first > 0, first + height < count);
    }

    /// Marks on the right border of a pane that there is more above or below.
    pub fn more(&mut self, inside: Rect, above: bool, below: bool) {
        for (is_more, y, arrow) in [(above, inside.y, "↑"), (below, inside.bottom().saturating_sub(1), "↓")]
        {
            if is_more && !inside.is_empty() {
                self.row(Rect::new(inside.right(), y, 1, 1), &row![Ink::Key => arrow]);
            }
        }
    }
}

pub fn width(row: &[(Ink, String)]) -> usize {
    row.iter().map(|(_, text)| text.width()).sum()
}

pub fn wrapped(paragraphs: &[Paragraph], width: u16) -> Vec<Row> {
    let mut rows = Vec::new();
    for Paragraph { label, ink, text } in paragraphs {
        let lines = wrap_words(&sanitize(text), usize::from(width).saturating_sub(label.width()).max(8));
        let labels = std::iter::once(label.clone()).chain(std::iter::repeat(" ".repeat(label.width())));
        rows.extend(labels.zip(lines).map(|(label, line)| vec![(Ink::Key, label), (*ink, line)]));
    }
    rows
}

/// Our own messages start in lower case, to fit inside others.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    let is_word = text
        .split(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && word.chars().all(|c| c.is_ascii_lowercase()));
    let first = letters.next().map(|c| if is_word { c.to_ascii_uppercase() } else { c });
    first.into_iter().chain(letters).chain(['.']).collect()
}

pub fn mark(status: Status) -> (Ink, &'static str) {
    match status {
        Status::Closed => (Ink::Good, "✓"),
        Status::Open => (Ink::Warning, "○"),
        Status::Unknown => (Ink::Warning, "?"),
        Status::Violation | Status::Mismatch => (Ink::Bad, "✗"),
    }
}

pub fn verdict_mark(report: &Report) -> (Ink, &'static str) {
    match report.verdict {
        Verdict::Unproved(status) => mark(status),
        _ => mark(if report.holds() { Status::Closed } else { Status::Mismatch }),
    }
}

fn at_most(wanted: usize, room: u16) -> u16 {
    u16::try_from(wanted).unwrap_or(u16::MAX).min(room)
}

pub fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let top = Rect { height: at_most(rows, area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = at_most(rows, area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, columns: usize) -> Rect {
    let left = Rect { width: at_most(columns, area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}

pub fn take_right(area: &mut Rect, columns: usize) -> Rect {
    let width = at_most(columns, area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

/// With a column of space on each side.
pub fn padded(mut area: Rect) -> Rect {
    take_left(&mut area, 1);
    take_right(&mut area, 1);
    area
}
