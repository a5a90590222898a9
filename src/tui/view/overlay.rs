//! The boxes that open over a screen.

use super::pen::{Pen, Row, padded, row, sentence, take_bottom, take_left, take_top, wrapped};
use crate::calculus::Mode;
use crate::kernel::{By, Witness};
use crate::proof::violation;
use crate::syntax::{Printer, counted, sanitize};
use crate::tui::action::Action;
use crate::tui::app::{App, Menu, Overlay, Page, Paragraph, Picker, Prompt, Target, rule};
use crate::tui::state::Offer;
use crate::tui::theme::Ink;
use ratatui::layout::{Position, Rect};
use std::ops::Range;
use tui_input::Input;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Returns where the text cursor goes, if something is being typed.
pub fn draw(pen: &mut Pen, overlay: &Overlay, area: Rect) -> Option<Position> {
    pen.forget_targets();
    match overlay {
        Overlay::Prompt(it) => return prompt(pen, it, area),
        Overlay::Picker(it) => return picker(pen, it, area),
        Overlay::Page(it) => page(pen, it, area),
        Overlay::Menu(it) => menu(pen, it, area),
    }
    None
}

/// Draws a box with an inside of this size in the middle of `area`, and returns that inside.
fn open(pen: &mut Pen, mut area: Rect, title: &str, width: usize, height: usize) -> Rect {
    let spare = (
        usize::from(area.width).saturating_sub(width + 2),
        usize::from(area.height).saturating_sub(height + 2),
    );
    take_left(&mut area, spare.0 / 2);
    take_top(&mut area, spare.1 / 3);
    let area = take_top(&mut take_left(&mut area, width + 2), height + 2);
    pen.clear(area, Ink::Text);
    pen.frame(area, title, true)
}

fn page(pen: &mut Pen, page: &Page, area: Rect) {
    let widest = page
        .paragraphs
        .iter()
        .map(|it| it.label.width() + it.text.width())
        .chain([page.title.width()])
        .max()
        .unwrap_or(0);
    let width = widest.min(96).min(area.width.saturating_sub(4).into());
    let rows = wrapped(&page.paragraphs, width as u16);
    let inside = open(pen, area, &page.title, width + 2, rows.len());
    let last = rows.len().saturating_sub(inside.height.into());
    page.scroll.set(page.scroll.get().min(last));
    pen.rows(padded(inside), &rows[page.scroll.get()..]);
    pen.more(inside, page.scroll.get() > 0, page.scroll.get() < last);
}

fn picker(pen: &mut Pen, picker: &Picker, area: Rect) -> Option<Position> {
    let (choices, has_query) = (picker.choices(), picker.query.is_some());
    let column = choices
        .iter()
        .filter(|choice| !choice.detail.is_empty())
        .map(|choice| choice.label.width())
        .max()
        .unwrap_or(0);
    let widest = choices
        .iter()
        .map(|choice| column.max(choice.label.width()) + choice.detail.width() + 8)
        .max()
        .unwrap_or(0);
    let width = if has_query { 96 } else { widest.max(if picker.text.is_empty() { 30 } else { 56 }) }
        .min(area.width.saturating_sub(2).into());
    let mut text = wrapped(&picker.text, width.saturating_sub(2) as u16);
    text.extend((!text.is_empty()).then(Row::new));
    let mut inside =
        open(pen, area, &picker.title, width, if has_query { 18 } else { text.len() + choices.len() });
    pen.rows(padded(take_top(&mut inside, text.len())), &text);
    let cursor = picker.query.as_ref().and_then(|query| {
        typed(pen, padded(take_top(&mut inside, 1)), query, 0..0, "type to narrow the list")
    });
    if choices.is_empty() {
        pen.row(padded(inside), &row![Ink::Dim => "nothing matches"]);
    }
    pen.list(inside, choices.len(), Some(picker.selected), true, |index| {
        let choice = choices[index];
        let key = choice.key.map_or(String::new(), |key| format!("{key}  "));
        (row![Ink::Key => key, Ink::Text => format!("{:<column$}  ", choice.label), Ink::Dim => choice.detail], Some(Target::Item(index)))
    });
    cursor
}

/// A typed line in rows of `width`, with the row and the column of the cursor.
fn broken(input: &Input, error: Range<usize>, width: usize) -> (Vec<Row>, (usize, usize)) {
    let (mut rows, mut column, mut cursor) = (vec![Row::new()], 0, (0, 0));
    let end = (input.value().len(), ' ');
    for (number, (at, c)) in input.value().char_indices().chain([end]).enumerate() {
        let (ink, columns) =
            (if error.contains(&at) { Ink::Difference } else { Ink::Text }, c.width().unwrap_or(1));
        if column + columns > width {
            rows.push(Row::new());
            column = 0;
        }
        cursor = if number == input.cursor() { (rows.len() - 1, column) } else { cursor };
        column += columns;
        let row = rows.len() - 1;
        match rows[row].last_mut() {
            Some((last, text)) if *last == ink => text.push(c),
            _ => rows[row].push((ink, sanitize(&c.to_string()))),
        }
    }
    (rows, cursor)
}

fn typed(pen: &mut Pen, area: Rect, input: &Input, error: Range<usize>, example: &str) -> Option<Position> {
    let (rows, (row, column)) = broken(input, error, area.width.into());
    let first = (row + 1).saturating_sub(area.height.into());
    match input.value() {
        "" => pen.row(area, &row![Ink::Dim => example]),
        _ => pen.rows(area, &rows[first.min(row)..]),
    }
    (!area.is_empty()).then(|| Position::new(area.x + column as u16, area.y + (row - first) as u16))
}

/// At the bottom, so that what it is about stays in sight.
fn prompt(pen: &mut Pen, prompt: &Prompt, mut area: Rect) -> Option<Position> {
    let (feedback, width) = (&prompt.feedback, area.width.saturating_sub(4));
    let mut said = wrapped(
        &[Paragraph::new(if feedback.is_error { Ink::Bad } else { Ink::Dim }, &feedback.text)],
        width,
    );
    said.truncate(3);
    let lines = (prompt.input.value().width() / usize::from(width.max(1)) + 1).min(6);
    let area = take_bottom(&mut area, lines + said.len() + 2);
    pen.clear(area, Ink::Text);
    let mut inside = padded(pen.frame(area, &prompt.title, true));
    let line = take_top(&mut inside, lines);
    pen.rows(inside, &said);
    typed(pen, line, &prompt.input, feedback.span.clone(), &prompt.example)
}

fn menu(pen: &mut Pen, menu: &Menu, area: Rect) {
    let app = pen.app;
    let (mode, printer) = (
        menu.site.label.mode(),
        Printer::of(&menu.site.claim).with(app.settings.glyphs()).folding(app.folds_definitions),
    );
    let title = format!("Technique for {} · {}", menu.site.name(), super::obligations::mode(mode).1);
    // At the bottom, so that the text of a lesson stays in sight.
    let height = (menu.offers.len() + 3).max(15).max(usize::from(area.height) * 3 / 5);
    let mut inside = open(pen, take_bottom(&mut { area }, height + 2), &title, area.width.into(), height);
    let goal = wrapped(
        &[Paragraph::plain(printer.at_most(80).pair(&menu.site.line.pair))],
        inside.width.saturating_sub(2),
    );
    pen.rows(padded(take_top(&mut inside, goal.len().min(2))), &goal);
    let rule = take_top(&mut inside, 1);
    pen.row(rule, &row![Ink::Border => "─".repeat(rule.width.into())]);

    pen.list(take_left(&mut inside, 27), menu.offers.len(), Some(menu.selected), true, |index| {
        let Offer { by, ways, is_off } = &menu.offers[index];
        let (ink, kind) = match (by, by.technique().map(|technique| technique.is_strong())) {
            (By::Todo, _) => (Ink::Dim, "leave open"),
            (_, None) => (Ink::Good, "cite"),
            (_, Some(true)) => (Ink::Good, "strong"),
            (_, Some(false)) => (if mode == Mode::Passive { Ink::Bad } else { Ink::Dim }, "not strong"),
        };
        let (sign, name_ink) = if ways.is_ok() { ("●", Ink::Text) } else { (" ", Ink::Dim) };
        let row = row![name_ink => format!("{sign} {:<9}", by.to_string()), if ways.is_ok() { ink } else { Ink::Dim } => kind, Ink::Dim => if *is_off { " off" } else { "" }];
        (row, Some(Target::Item(index)))
    });
    let divider = take_left(&mut inside, 1);
    pen.rows(divider, &vec![row![Ink::Border => "│"]; divider.height.into()]);
    pen.rows(padded(inside), &wrapped(&preview(app, menu, printer), inside.width.saturating_sub(2)));
}

fn preview(app: &App, menu: &Menu, printer: Printer) -> Vec<Paragraph> {
    let Offer { by, ways, is_off } = &menu.offers[menu.selected];
    let mut paragraphs = Vec::new();
    match (ways, by) {
        (Err(why), _) => paragraphs.push(Paragraph::new(Ink::Warning, format!("Does not apply: {why}."))),
        (_, By::Todo) => {
            paragraphs.push(Paragraph::plain("Leaves this open, and drops what justifies it now."))
        }
        (_, By::Name(name)) => paragraphs
            .push(Paragraph::plain(format!("This is `{name}` with other names, or an instance of it."))),
        (Ok(ways), _) => {
            let way = &ways[menu.way];
            let how = match way.derivation.by() {
                By::Technique(_, Some(Witness::Steps(steps))) => {
                    format!("{} on the left, {} on the right", counted(steps.left, "step"), steps.right)
                }
                by => by.to_string(),
            };
            paragraphs.push(Paragraph::new(Ink::Name, how));
            if ways.len() > 1 {
                let keys = format!("{}/{} ", app.key(Action::Left), app.key(Action::Right));
                paragraphs.push(
                    Paragraph::new(Ink::Dim, format!("way {} of {}", menu.way + 1, ways.len()))
                        .labelled(keys),
                );
            }
            paragraphs.extend(
                way.premises.is_empty().then(|| Paragraph::new(Ink::Good, "Closes this, with no premise.")),
            );
            for (premise, closed) in way.premises.iter().zip(way.derivation.premises()) {
                let (sign, by) = if closed.has_todo() {
                    ("○ ", String::new())
                } else {
                    ("✓ ", format!("  by {closed}"))
                };
                paragraphs.push(
                    Paragraph::plain(format!("{}{by}", printer.at_most(50).pair(premise)))
                        .labelled(sign.into()),
                );
            }
        }
    }
    if let Some(technique) = by.technique() {
        if ways.is_ok() && !technique.is_strong() && menu.site.label.mode() == Mode::Passive {
            paragraphs.push(Paragraph::new(Ink::Bad, sentence(&violation(technique))));
        }
        paragraphs.extend(
            (*is_off && ways.is_ok())
                .then(|| Paragraph::new(Ink::Dim, "Choosing it adds it to the `using` line.")),
        );
        paragraphs.push(Paragraph::plain(""));
        paragraphs.extend(rule(menu.site.claim.calculus, technique, app.settings.ascii));
    }
    paragraphs
}
