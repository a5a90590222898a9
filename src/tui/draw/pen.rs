//! Putting text and boxes on the screen. All text passes through here, and so is made safe and cut to fit.

use super::{Row, row, take_bottom, take_left, take_right, width};
use crate::syntax::{fit, sanitize};
use crate::tui::action::Action;
use crate::tui::state::{Desk, Focus, Spot};
use crate::tui::theme::Ink;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Block, BorderType, Widget};

/// What is at a place on the screen, for the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pane(Focus),
    Spot(Spot),
    /// A row of the start screen, or of the list that is open.
    Item(usize),
    Hint(Action),
}

/// Each character that the explorer draws with, and what ASCII mode puts for it.
const ASCII: [(&str, &str); 18] = [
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
    ("▲↑", "^"),
    ("╱", "/"),
    ("✗", "x"),
    ("○", "o"),
    ("◌", "-"),
    ("⊥", "F"),
    ("●↺", "@"),
];

pub struct Pen<'a> {
    pub desk: &'a Desk,
    buffer: &'a mut Buffer,
    targets: Vec<(Rect, Target)>,
}

impl<'a> Pen<'a> {
    pub fn new(desk: &'a Desk, buffer: &'a mut Buffer) -> Pen<'a> {
        Pen { desk, buffer, targets: Vec::new() }
    }

    pub fn finish(self) -> Vec<(Rect, Target)> {
        if !self.desk.settings.ascii {
            return self.targets;
        }
        for cell in self.buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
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
        self.buffer.set_style(area, self.desk.settings.theme.style(ink));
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
                if *ink == Ink::Text { Default::default() } else { self.desk.settings.theme.style(*ink) };
            (x, _) = self.buffer.set_stringn(x, area.y, fit(&sanitize(text), room, "…"), room, style);
        }
    }

    pub fn row_at_right(&mut self, area: Rect, row: &[(Ink, String)]) {
        let mut area = area;
        self.row(take_right(&mut area, width(row)), row);
    }

    /// If some do not fit, the last that does ends in a sign of that.
    pub fn rows(&mut self, area: Rect, rows: &[Row]) {
        self.first_rows(area, rows);
        let (shown, hidden) = rows.split_at(rows.len().min(area.height.into()));
        if let Some(last) = shown.last().filter(|_| hidden.iter().any(|row| width(row) > 0)) {
            let mut line = take_bottom(&mut { area }, 1);
            take_left(&mut line, (width(last) + 1).min(usize::from(area.width).saturating_sub(1)));
            self.row(line, &row![Ink::Dim => "…"]);
        }
    }

    /// As many as fit, for a caller that says itself where the rest is.
    pub fn first_rows(&mut self, area: Rect, rows: &[Row]) {
        area.rows().zip(rows).for_each(|(line, row)| self.row(line, row));
    }

    /// Draws a box, and returns its inside.
    pub fn frame(&mut self, area: Rect, title: &str, is_focused: bool) -> Rect {
        let (theme, ink) = (&self.desk.settings.theme, if is_focused { Ink::Focus } else { Ink::Border });
        let kind = if is_focused { BorderType::Thick } else { BorderType::Plain };
        let block = Block::bordered().border_type(kind).border_style(theme.style(ink));
        let inside = block.inner(area);
        block.render(area, self.buffer);
        // ASCII has no thick lines to show the focus with.
        let title =
            if is_focused && self.desk.settings.ascii { format!("[{title}]") } else { format!(" {title} ") };
        self.row(
            Rect { y: area.y, height: area.height.min(1), ..inside },
            &row![if is_focused { ink } else { Ink::Dim } => title],
        );
        inside
    }

    /// Draws the box of a pane, and returns its inside and whether it has the focus.
    pub fn pane(&mut self, area: Rect, pane: Focus, title: &str) -> (Rect, bool) {
        let is_focused = self.desk.focus == pane;
        self.target(area, Target::Pane(pane));
        (self.frame(area, title, is_focused), is_focused)
    }

    /// Says at the end of a text that is cut where the rest of it is.
    pub fn reads_on(&mut self, mut area: Rect) {
        let more = row![Ink::Dim => "… ", Ink::Key => self.desk.key(Action::Notes), Ink::Dim => " reads on"];
        self.row_at_right(take_bottom(&mut area, 1), &more);
    }

    /// A line across the first row of `area`.
    pub fn rule(&mut self, area: Rect) {
        self.row(area, &row![Ink::Border => "─".repeat(area.width.into())]);
    }

    /// A line down the first column of `area`.
    pub fn divider(&mut self, area: Rect) {
        self.rows(area, &vec![row![Ink::Border => "│"]; area.height.into()]);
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
