//! One term, or the two sides of a pair, being stepped through.

use super::continuations::{Captured, Continuations};
use super::timeline::{Destination, Timeline};
use super::walk::Walk;
use crate::calculus::{CalculusRef, Goal};
use crate::moves::Pace;
use crate::syntax::Scope;
use crate::term::{Pair, Program, Side};
use std::cell::Cell;
use std::time::{Duration, Instant};

/// The longest that stepping keeps the screen waiting.
const SLICE: Duration = Duration::from_millis(6);

pub struct Sides {
    /// One for a term, two for a pair.
    pub timelines: Vec<Timeline>,
    /// The goal that the two are the sides of, if it has types.
    pub typed: Option<Goal>,
    pub continuations: Continuations,
    /// The side that steps alone, if one does.
    pub only: Option<Side>,
    /// Rows below the one that shows the redex. Drawing holds it within the terms.
    pub scroll: Cell<isize>,
    /// The instance that the user has plugged in, as it was typed.
    pub instance: Option<String>,
}

impl Sides {
    pub fn new(
        calculus: CalculusRef,
        scope: &Scope,
        programs: Vec<Program>,
        typed: Option<Goal>,
        fuel: u64,
    ) -> Sides {
        let continuations = Continuations::new(scope, programs.clone());
        let walks = Walk::all(calculus, programs, typed.as_ref());
        let timelines = walks.into_iter().map(|walk| Timeline::new(calculus, scope, walk, fuel)).collect();
        Sides { typed, timelines, continuations, only: None, scroll: Cell::new(0), instance: None }
    }

    /// Both sides, then the left alone, then the right.
    pub fn cycle(&mut self) {
        self.only = match self.only {
            None => Some(Side::Left),
            Some(Side::Left) => Some(Side::Right),
            Some(Side::Right) => None,
        };
    }

    /// From one side to the other, it passes through both.
    pub fn lean(&mut self, side: Side) {
        if self.timelines.len() > 1 {
            self.only = (self.only != Some(side.other())).then_some(side);
        }
    }

    pub fn scroll_by(&self, rows: isize) {
        self.scroll.set(self.scroll.get().saturating_add(rows));
    }

    pub fn is_chosen(&self, index: usize) -> bool {
        self.only.is_none_or(|side| side as usize == index) || self.timelines.len() == 1
    }

    fn chosen(&self) -> impl Iterator<Item = &Timeline> {
        self.timelines
            .iter()
            .enumerate()
            .filter(|(index, _)| self.is_chosen(*index))
            .map(|(_, timeline)| timeline)
    }

    /// How far each side of a pair has been stepped, unless it is an instance that was.
    pub fn steps(&self) -> Option<Pair<u64>> {
        let [left, right] = &self.timelines[..] else { return None };
        self.instance.is_none().then(|| Pair::new(left.position(), right.position()))
    }

    pub fn can_step(&self) -> bool {
        self.chosen().any(|timeline| timeline.next().is_ok())
    }

    /// Whether each side has ended, or is known never to.
    pub fn is_settled(&self) -> bool {
        self.timelines.iter().all(|timeline| timeline.next().is_err() || timeline.is_looping())
    }

    /// The continuations that a side has captured so far.
    pub fn captured(&self, side: usize) -> Captured<'_> {
        self.continuations.at(side, self.timelines[side].position())
    }

    pub fn furthest(&self) -> u64 {
        self.chosen().map(Timeline::position).max().unwrap_or(0)
    }

    pub fn is_moving(&self) -> bool {
        self.timelines.iter().any(Timeline::is_busy)
    }

    pub fn set_pace(&mut self, pace: Pace) {
        self.timelines.iter_mut().for_each(|timeline| timeline.set_pace(pace));
    }

    /// Takes back a move of the side that has taken more, or of both.
    pub fn go_back(&mut self) {
        let most = self.chosen().map(Timeline::moves_taken).max();
        self.send(|timeline| {
            let last = timeline.course.before(timeline.position()).next();
            let start = last.filter(|_| Some(timeline.moves_taken()) == most).map(|(step, _)| step);
            Destination::Step(start.unwrap_or(timeline.position()))
        });
    }

    pub fn go(&mut self, destination: Destination) {
        self.send(|_| destination);
    }

    /// Sends each chosen side to where `destination` says.
    fn send(&mut self, destination: impl Fn(&Timeline) -> Destination) {
        for index in 0..self.timelines.len() {
            if self.is_chosen(index) {
                let timeline = &mut self.timelines[index];
                timeline.go(destination(timeline));
            }
        }
        self.scroll.set(0);
        self.advance();
    }

    pub fn advance(&mut self) {
        let slice = SLICE / self.timelines.len().max(1) as u32;
        for (side, timeline) in self.timelines.iter_mut().enumerate() {
            timeline.advance(Instant::now() + slice, |step, term| self.continuations.note(side, step, term));
        }
    }

    pub fn halt(&mut self) {
        self.timelines.iter_mut().for_each(Timeline::halt);
    }
}
