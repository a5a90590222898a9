//! Keys, pastes and the mouse: who gets them.

use super::App;
use crate::tui::action::Action;
use crate::tui::draw::Target;
use crate::tui::effect::{Effect, Input, Reply, Request, is_line_break};
use crate::tui::state::{Focus, Screen};
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

impl App {
    pub fn receive(&mut self, event: Event) {
        let event = match event {
            Event::Key(key) if self.action_of(&event).is_none() => Event::Key(without_alt_gr(key)),
            _ => event,
        };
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
                } else if self.is_typing() {
                    self.waiting.push_back(Event::Key(KeyCode::Esc.into()));
                } else {
                    self.request = Some(Request::Quit);
                }
            }
            // What it means depends on what is open when its turn comes.
            _ if is_line_break(&event) => self.waiting.push_back(event),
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

    /// For what was typed before the explorer took the terminal, where Enter arrives as Ctrl-j.
    pub fn receive_early(&mut self, mut burst: Vec<Event>) {
        let ctrl_j = Event::Key(KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL));
        for event in burst.iter_mut().filter(|event| **event == ctrl_j) {
            *event = Event::Key(KeyCode::Enter.into());
        }
        self.receive_burst(burst);
    }

    /// Where the next key cannot start a line, Ctrl-j is Enter, and Alt-Enter is Esc with Enter right behind it.
    pub(super) fn resolve_line_break(&mut self) {
        let Some(event @ &Event::Key(key)) = self.waiting.front() else { return };
        if !is_line_break(event) || self.overlays.last().is_some_and(|overlay| overlay.takes_lines()) {
            return;
        }
        if key.code != KeyCode::Enter && self.action_of(event).is_none() {
            self.waiting[0] = Event::Key(KeyCode::Enter.into());
        } else if self.is_unused(&key) {
            self.waiting[0] = Event::Key(KeyCode::Enter.into());
            self.waiting.push_front(Event::Key(KeyCode::Esc.into()));
        }
    }

    pub(super) fn is_typing(&self) -> bool {
        self.overlays.last().is_some_and(|overlay| overlay.is_typing())
    }

    fn is_unused(&self, key: &KeyEvent) -> bool {
        !self.is_typing()
            && self.desk.settings.keymap.action(key).is_none()
            && !key.modifiers.contains(KeyModifiers::CONTROL)
    }

    pub(super) fn action_of(&self, event: &Event) -> Option<Action> {
        match event {
            Event::Key(key) => self.desk.settings.keymap.action(key),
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
        self.notice = None;
        if self.overlays.is_empty() && matches!(event, Event::Paste(_)) {
            let afresh = Effect::Remember(self.desk.history.with_draft_shelved());
            self.apply(afresh.and(Effect::Perform(Action::New)));
        }
        let mut input = Input { event, action: self.action_of(event), clicked: self.clicked_item(event) };
        let Some(overlay) = self.overlays.last_mut() else {
            if let Event::Mouse(mouse) = event {
                self.point_at(mouse, input.action.is_none());
            }
            return self.apply(input.action.map_or(Effect::Nothing, Effect::Perform));
        };
        let has_ctrl = event.as_key_event().is_some_and(|key| key.modifiers == KeyModifiers::CONTROL);
        if has_ctrl && input.action == Some(Action::Suspend) {
            return self.apply(Effect::Perform(Action::Suspend));
        }
        // Enter and Esc work in every overlay, whatever the config gives them to.
        match input.plain_key() {
            Some(KeyCode::Enter) => input.action = Some(Action::Open),
            Some(KeyCode::Esc) => input.action = Some(Action::Back),
            _ => {}
        }
        match overlay.handle(&input, &self.desk) {
            Reply::Stay(effect) => self.apply(effect),
            Reply::Close(effect) => {
                self.overlays.pop();
                self.apply(effect);
            }
        }
    }

    /// The wheel gives a pane the focus; a click `selects` in it too.
    fn point_at(&mut self, mouse: &MouseEvent, selects: bool) {
        let targets: Vec<Target> = self.targets_at(mouse).collect();
        for target in targets.into_iter().rev() {
            let effect = match target {
                Target::Pane(pane) => Effect::Focus(pane),
                Target::Spot(spot) if selects => Effect::Select(spot),
                Target::Item(row) if selects && self.job.is_none() => {
                    self.panes.in_charge_mut(&self.desk).click(row)
                }
                _ => continue,
            };
            self.apply(effect);
        }
        if self.desk.screen == Screen::Graph {
            self.apply(Effect::Focus(Focus::Graph));
        }
    }
}

/// Windows reports AltGr as Ctrl and Alt, along with the character that it made. That is never a plain letter or digit.
pub(super) fn without_alt_gr(key: KeyEvent) -> KeyEvent {
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    match key.code {
        KeyCode::Char(c) if key.modifiers.contains(alt_gr) && !c.is_ascii_alphanumeric() && c != ' ' => {
            KeyEvent { modifiers: key.modifiers - alt_gr, ..key }
        }
        _ => key,
    }
}
