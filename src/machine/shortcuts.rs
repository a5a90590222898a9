//! Finding a variable under many binders in logarithmic time, by skew-binary jumps.

use super::heap::{Cell, Env};

#[derive(Clone, Copy, Default)]
struct Shortcut {
    /// Of the environment that starts at this cell.
    length: u32,
    /// An environment further along it.
    to: Env,
}

/// One for each cell. They are made on demand, so a program with few binders pays nothing.
#[derive(Default)]
pub struct Shortcuts(Vec<Shortcut>);

impl Shortcuts {
    /// For when cells move.
    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// `env` without its first `count` cells.
    pub fn skip(&mut self, cells: &[Cell], mut env: Env, count: u32) -> Env {
        for cell in cells.iter().take(env as usize + 1).skip(self.0.len()) {
            let shortcut = if self.0.is_empty() { Shortcut::default() } else { self.in_front_of(cell.next) };
            self.0.push(shortcut);
        }
        let length = self.at(env).length - count;
        while self.at(env).length > length {
            let far = self.at(env).to;
            env = if self.at(far).length >= length { far } else { cells[env as usize].next };
        }
        env
    }

    /// Two jumps of one length, and the cell before them, make a longer jump.
    fn in_front_of(&self, next: Env) -> Shortcut {
        let first = self.at(next);
        let second = self.at(first.to);
        let third = self.at(second.to);
        let are_alike = first.length - second.length == second.length - third.length;
        Shortcut { length: first.length + 1, to: if are_alike { second.to } else { next } }
    }

    fn at(&self, env: Env) -> Shortcut {
        self.0[env as usize]
    }
}
