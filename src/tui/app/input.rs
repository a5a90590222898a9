//! Keys, pastes and the mouse: who gets them.

use super::{App, Menu, Overlay, Page, Pane, Picker, Prompt, Request, Screen, Target};
use crate::syntax::sanitize;
use crate::tui::action::Action;
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

/// Rows that a page key moves by.
const PAGE: isize = 10;

/// How far an action moves in a list.
pub fn distance(action: Action) -> Option<isize> {
    Some(match action {
        Action::Down => 1,
        Action::Up => -1,
        Action::PageDown => PAGE,
        Action::PageUp => -PAGE,
        Action::Last => isize::MAX,
        Action::First => isize::MIN,
        _ => return None,
    })
}

/// `row` moved within a list of `length`.
pub fn moved(row: usize, by: isize, length: usize) -> usize {
    row.saturating_add_signed(by).min(length.saturating_sub(1))
}

fn plain(event: &Event) -> Option<KeyCode> {
    event.as_key_event().filter(|key| (key.modifiers - KeyModifiers::SHIFT).is_empty()).map(|key| key.code)
}

/// Returns whether the text has changed.
fn type_into(input: &mut Input, event: &Event) -> bool {
    let Event::Paste(pasted) = event else {
        return input.handle_event(event).is_some_and(|changed| changed.value);
    };
    // On one line, a comment would run on over the lines after it.
    let lines: Vec<&str> = pasted.trim_end_matches(['\n', '\r']).split(['\n', '\r']).collect();
    let uncommented = |line: &&str| {
        sanitize(if lines.len() > 1 { line.split("--").next().unwrap_or_default() } else { line })
    };
    let pasted = lines.iter().map(uncommented).collect::<Vec<_>>().join(" ");
    let (chars, cursor) = (input.value().chars(), input.cursor());
    let text = chars.clone().take(cursor).chain(pasted.chars()).chain(chars.skip(cursor)).collect();
    *input = Input::new(text).with_cursor(cursor + pasted.chars().count());
    true
}

impl App {
    pub fn receive(&mut self, event: Event) {
        match event {
            Event::Key(KeyEvent { kind: KeyEventKind::Release, .. })
            | Event::FocusGained
            | Event::FocusLost => {}
            Event::Mouse(MouseEvent {
                kind: MouseEventKind::Moved | MouseEventKind::Drag(_) | MouseEventKind::Up(_),
                ..
            }) => {}
            Event::Resize(..) => self.needs_drawing = true,
            Event::Key(KeyEvent { code: KeyCode::Char('c'), modifiers: KeyModifiers::CONTROL, .. }) => {
                // It asks nothing: unsaved work is in the recovery record.
                if self.stop_work() {
                    self.waiting.clear();
                } else if matches!(self.overlay, Some(Overlay::Prompt(_))) {
                    self.waiting.push_back(Event::Key(KeyCode::Esc.into()));
                } else {
                    self.request = Some(Request::Quit);
                }
            }
            // This is how Enter arrives if it was pressed before the explorer took the terminal.
            Event::Key(key @ KeyEvent { code: KeyCode::Char('j'), modifiers: KeyModifiers::CONTROL, .. })
                if self.settings.keymap.action(&key).is_none() =>
            {
                self.waiting.push_back(Event::Key(KeyCode::Enter.into()));
            }
            // Esc and a key right behind it reach a terminal as one key with Alt.
            Event::Key(key @ KeyEvent { modifiers, .. })
                if modifiers.contains(KeyModifiers::ALT) && self.is_unused(&key) =>
            {
                self.waiting.push_back(Event::Key(KeyCode::Esc.into()));
                self.waiting
                    .push_back(Event::Key(KeyEvent { modifiers: modifiers - KeyModifiers::ALT, ..key }));
            }
            _ => self.waiting.push_back(event),
        }
    }

    fn is_unused(&self, key: &KeyEvent) -> bool {
        let is_typing = matches!(self.overlay, Some(Overlay::Prompt(_)));
        !is_typing
            && self.settings.keymap.action(key).is_none()
            && !key.modifiers.contains(KeyModifiers::CONTROL)
    }

    pub(super) fn action_of(&self, event: &Event) -> Option<Action> {
        match event {
            Event::Key(key) => self.settings.keymap.action(key),
            Event::Mouse(mouse) => match (mouse.kind, self.target_at(mouse)) {
                (MouseEventKind::ScrollDown, _) => Some(Action::Down),
                (MouseEventKind::ScrollUp, _) => Some(Action::Up),
                (MouseEventKind::Down(MouseButton::Left), Some(Target::Hint(action))) => Some(action),
                _ => None,
            },
            _ => None,
        }
    }

    fn targets_at(&self, mouse: &MouseEvent) -> impl Iterator<Item = Target> {
        let here = (mouse.column, mouse.row).into();
        self.targets.iter().rev().filter(move |(area, _)| area.contains(here)).map(|(_, target)| *target)
    }

    fn target_at(&self, mouse: &MouseEvent) -> Option<Target> {
        self.targets_at(mouse).next()
    }

    fn clicked_item(&self, event: &Event) -> Option<usize> {
        let click =
            event.as_mouse_event().filter(|mouse| mouse.kind == MouseEventKind::Down(MouseButton::Left))?;
        if let Target::Item(row) = self.target_at(&click)? { Some(row) } else { None }
    }

    pub(super) fn handle(&mut self, event: &Event) {
        (self.notice, self.needs_drawing) = (None, true);
        // Enter and Esc work in every overlay, whatever the config gives them to.
        let action = match (plain(event), &self.overlay) {
            (Some(KeyCode::Enter), Some(_)) => Some(Action::Open),
            (Some(KeyCode::Esc), Some(_)) => Some(Action::Back),
            _ => self.action_of(event),
        };
        match (self.overlay.take(), event) {
            (Some(Overlay::Picker(picker)), _) => self.in_picker(picker, event, action),
            (Some(Overlay::Prompt(prompt)), _) => self.in_prompt(prompt, event),
            (Some(Overlay::Page(page)), _) => self.in_page(page, action),
            (Some(Overlay::Menu(menu)), _) => self.in_menu(menu, event, action),
            (None, Event::Paste(_)) => {
                self.new_claim();
                if self.overlay.is_some() {
                    self.handle(event);
                }
            }
            (None, Event::Mouse(mouse)) => {
                self.point_at(mouse, action.is_none());
                action.into_iter().for_each(|action| self.perform(action));
            }
            (None, _) => action.into_iter().for_each(|action| self.perform(action)),
        }
    }

    fn point_at(&mut self, mouse: &MouseEvent, selects: bool) {
        let targets: Vec<Target> = self.targets_at(mouse).collect();
        for target in targets.into_iter().rev().filter(|target| selects || matches!(target, Target::Pane(_)))
        {
            let opens = target == Target::Item(self.home_row) && self.job.is_none();
            match (target, self.shown_mut()) {
                (Target::Pane(pane), _) => self.set_focus(pane),
                (Target::Claim(claim), Some(workspace)) => workspace.select_claim(claim),
                (Target::Entry(entry), Some(workspace)) => workspace.select_entry(entry),
                (Target::Stage(stage), Some(workspace)) => workspace.cursor.stage = stage,
                (Target::Line { edge, line }, Some(workspace)) => {
                    (workspace.cursor.edge, workspace.cursor.line) = (edge, line)
                }
                (_, None) if opens => self.perform(Action::Open),
                (Target::Item(row), None) => self.home_row = row,
                _ => {}
            }
        }
        if self.screen == Screen::Graph {
            self.set_focus(Pane::Graph);
        }
    }

    fn in_picker(&mut self, mut picker: Picker, event: &Event, action: Option<Action>) {
        let typed = if let Some(KeyCode::Char(c)) = plain(event) { Some(c) } else { None };
        let is_letter = event.as_key_event().is_some_and(|key| matches!(key.code, KeyCode::Char(_)));
        let action = action.filter(|_| !is_letter || picker.query.is_none());
        let choices = picker.choices();
        let by_key = choices.iter().position(|choice| typed.is_some() && choice.key == typed);
        let chosen =
            by_key.or(self.clicked_item(event)).or((action == Some(Action::Open)).then_some(picker.selected));
        if let Some(choice) = chosen.and_then(|index| choices.get(index)) {
            return (choice.then)(self);
        }
        match (action, action.and_then(distance)) {
            (Some(Action::Back | Action::Quit), _) => return,
            (_, Some(by)) => picker.selected = moved(picker.selected, by, choices.len()),
            _ if picker.query.as_mut().is_some_and(|query| type_into(query, event)) => picker.selected = 0,
            _ => {}
        }
        self.overlay = Some(Overlay::Picker(picker));
    }

    fn in_prompt(&mut self, mut prompt: Prompt, event: &Event) {
        match (plain(event), prompt.on_tab.clone()) {
            (Some(KeyCode::Esc), _) => return prompt.on_cancel.into_iter().for_each(|cancel| cancel(self)),
            (Some(KeyCode::Enter), _) => match (prompt.on_enter)(self, prompt.input.value()) {
                Ok(()) => return,
                Err(feedback) => prompt.feedback = feedback,
            },
            (Some(KeyCode::Tab), Some((_, on_tab))) => {
                on_tab(&mut prompt);
                if prompt.feedback.text.is_empty() {
                    self.check_typed(&mut prompt);
                }
            }
            _ if type_into(&mut prompt.input, event) => self.check_typed(&mut prompt),
            _ => {}
        }
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    fn in_page(&mut self, page: Page, action: Option<Action>) {
        if !matches!(
            action,
            Some(Action::Back | Action::Open | Action::Quit | Action::Help | Action::Rule | Action::Notes)
        ) {
            page.scroll.set(page.scroll.get().saturating_add_signed(action.and_then(distance).unwrap_or(0)));
            self.overlay = Some(Overlay::Page(page));
        }
    }

    fn in_menu(&mut self, mut menu: Menu, event: &Event, action: Option<Action>) {
        let ways = menu.offers[menu.selected].ways.as_ref().map_or(1, Vec::len);
        let clicked = self.clicked_item(event).filter(|row| *row < menu.offers.len());
        let action = if clicked == Some(menu.selected) { Some(Action::Open) } else { action };
        match (action, action.and_then(distance), clicked) {
            (Some(Action::Back | Action::Quit | Action::Technique), ..) => return,
            (Some(Action::Open), ..) if self.apply_offer(&menu) => return,
            (Some(Action::Right | Action::NextPane), ..) => menu.way = (menu.way + 1) % ways,
            (Some(Action::Left | Action::PreviousPane), ..) => menu.way = (menu.way + ways - 1) % ways,
            (_, Some(by), _) => (menu.selected, menu.way) = (moved(menu.selected, by, menu.offers.len()), 0),
            (.., Some(row)) => (menu.selected, menu.way) = (row, 0),
            // Any other letter goes to the next technique that starts with it.
            _ => {
                let starts = |row: &usize| {
                    menu.offers[*row].by.to_string().chars().next().map(KeyCode::Char) == plain(event)
                };
                let mut rows = (menu.selected + 1..menu.offers.len()).chain(0..menu.selected);
                (menu.selected, menu.way) =
                    rows.find(starts).map_or((menu.selected, menu.way), |row| (row, 0));
            }
        }
        self.overlay = Some(Overlay::Menu(menu));
    }
}
