//! Islands: cells that the context can reach through functions, and what stays true of them.
//!
//! An island is *settled* whenever the context has the turn. Between two such moments its cells may hold anything.

use super::flaw::require;
use super::{Binding, Condition, Duty, Fit, Flaw, Moment, Moments, Premise, Reason, Shape, State};
use crate::arithmetic::{Formula, Polynomial};
use crate::term::{Cell, Name, Op, Pair, Primitive, Side, Term, Type};
use std::sync::Arc;

/// How many cases the shapes of the islands may make together.
const MOST_CASES: usize = 4096;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Island {
    /// The invariant: whenever it is settled, it meets one of these. All have the same cells.
    pub shapes: Vec<Shape>,
    /// From the start of a call to its return.
    pub guarantee: Vec<Condition>,
    /// From any moment at which it is settled to any later one.
    pub always: Vec<Condition>,
    /// Once this holds, some call of that side waits for ever.
    pub doomed: Pair<Option<Term>>,
}

/// An island, as one call sees it.
#[derive(Clone)]
pub struct Held {
    pub island: Arc<Island>,
    /// When it was last settled.
    pub last: Moment,
    /// When the context made this call, if the island is older than that.
    pub entry: Option<Moment>,
    /// How many calls wait, without this one.
    pub below: Polynomial,
}

/// How the time has passed in which others had the islands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passage {
    /// Anything has happened, and now the context makes a call.
    ToEntry,
    /// Anything has happened, and now some call is under way.
    ToWaiting,
    /// Every call that has begun has returned.
    Completed,
    /// This call has gone on.
    Continued,
}

impl Island {
    pub fn cells(&self) -> Vec<Cell> {
        self.shapes.first().map(Shape::footprint).unwrap_or_default()
    }

    /// A condition for each side that has a doom.
    fn of_doom(&self, say: impl Fn(&Term) -> Term) -> Vec<Condition> {
        let of_side = |side| Some(Condition { alone: Some(side), term: say(self.doomed[side].as_ref()?) });
        Side::BOTH.into_iter().filter_map(of_side).collect()
    }

    /// At the end of a play no call waits, so no island is doomed there.
    fn doom_waits(&self) -> Vec<Condition> {
        let waits = Term::primitive(Primitive::Less, [Term::integer(0), Term::op(Op::Depth, [])]);
        self.of_doom(|doomed| Term::conditional(doomed.clone(), waits.clone(), Term::truth(true)))
    }

    fn doom_lasts(&self) -> Vec<Condition> {
        self.of_doom(|doomed| {
            Term::conditional(Term::op(Op::Old, [doomed.clone()]), doomed.clone(), Term::truth(true))
        })
    }
}

impl Held {
    fn depth(&self, waits: bool) -> Polynomial {
        self.below.plus(u8::from(waits))
    }
}

impl State {
    /// `share`: some of this call's own cells become an island, which is settled at once.
    pub(super) fn share(&self, island: &Arc<Island>, fit: &Fit, waits: bool) -> Result<Vec<Premise>, Flaw> {
        self.require_interaction()?;
        let cells = island.cells();
        for shape in &island.shapes {
            require(shape.footprint() == cells, "the shapes have different cells")?;
            self.require_shape(shape, &[])?;
        }
        for conditions in [&island.guarantee, &island.always, &island.of_doom(Term::clone)] {
            self.require_conditions(conditions, &[])?;
        }
        require(cells.iter().all(|cell| self.is_own(*cell)), "a cell is not this call's own")?;
        let mut state = self.clone();
        let index = state.islands.len();
        state.islands.push(Held {
            island: island.clone(),
            last: Moment::default(),
            entry: None,
            below: Polynomial::default(),
        });
        let mut premises = state.meet_invariant(index, fit, waits)?;
        for mode in state.in_each_mode() {
            premises.extend(mode.owe_preorder(index, true)?);
            premises.extend(mode.owe_preorder(index, false)?);
        }
        premises.push(state.because(Reason::Next));
        Ok(premises)
    }

    /// `settle`: an island meets its invariant again. It `waits` if this call will not have returned.
    pub(super) fn settle(&self, index: usize, fit: &Fit, waits: bool) -> Result<Vec<Premise>, Flaw> {
        let Held { island, last, .. } =
            self.islands.get(index).ok_or(Flaw::Misfit("there is no such island"))?;
        let mut state = self.clone();
        let mut premises = state.meet_invariant(index, fit, waits)?;
        let moments = Moments::between(last, &state.islands[index].last);
        premises.extend(self.owe(
            Duty::Always(index),
            &island.always,
            self.present(),
            &Binding::default(),
            moments,
        )?);
        premises.extend(self.owe(
            Duty::Doom(index),
            &island.doom_lasts(),
            self.present(),
            &Binding::default(),
            moments,
        )?);
        premises.push(state.because(Reason::Next));
        Ok(premises)
    }

    fn meet_invariant(&mut self, index: usize, fit: &Fit, waits: bool) -> Result<Vec<Premise>, Flaw> {
        let held = &self.islands[index];
        let shape = held.island.shapes.get(fit.shape).ok_or(Flaw::Misfit("there is no such shape"))?;
        let binding = self.meet_shape(shape, &fit.values, Binding::default())?;
        let now = Moment { depth: Some(held.depth(waits)), ..self.moment(&shape.footprint()) };
        let mut premises =
            self.owe(Duty::Invariant(index), &shape.conditions, self.present(), &binding, Moments::at(&now))?;
        let doom_waits = held.island.doom_waits();
        premises.extend(self.owe(
            Duty::Doom(index),
            &doom_waits,
            self.present(),
            &Binding::default(),
            Moments::at(&now),
        )?);
        self.islands[index].last = now;
        Ok(premises)
    }

    /// Any number of calls may come and go between two moments, so one step must say as much as many.
    fn owe_preorder(&self, index: usize, of_guarantee: bool) -> Result<Vec<Premise>, Flaw> {
        let island = &self.islands[index].island;
        let (conditions, passage) = match of_guarantee {
            true => (&island.guarantee, Passage::Completed),
            false => (&island.always, Passage::ToEntry),
        };
        let mut premises = Vec::new();
        if !conditions.iter().any(|it| it.applies(self.present())) {
            return Ok(premises);
        }
        let duty = Duty::Preorder { island: index, of_guarantee };
        for first in self.any_moment(index, None)? {
            let start = &first.islands[index].last;
            let owed_at = |state: &State| {
                let moments = Moments::between(start, &state.islands[index].last);
                state.owe(duty, conditions, self.present(), &Binding::default(), moments)
            };
            premises.extend(owed_at(&first)?);
            for second in first.pass(index, passage)? {
                for third in second.pass(index, passage)? {
                    premises.extend(owed_at(&third)?);
                }
            }
        }
        Ok(premises)
    }

    /// The island in any state that meets its invariant, at this depth or else at any.
    fn any_moment(&self, index: usize, depth: Option<&Polynomial>) -> Result<Vec<State>, Flaw> {
        let island = &self.islands[index].island;
        let with_shape = |shape: &Shape| {
            let mut state = self.clone();
            let depth = depth.cloned().unwrap_or_else(|| state.any_depth());
            let binding = state.assume_shape(shape, Binding::default());
            let now = Moment { depth: Some(depth), ..state.moment(&shape.footprint()) };
            state.assume(&shape.conditions, self.present(), &binding, Moments::at(&now))?;
            state.assume(&island.doom_waits(), self.present(), &Binding::default(), Moments::at(&now))?;
            state.islands[index].last = now;
            Ok(state)
        };
        island.shapes.iter().map(with_shape).collect()
    }

    fn any_depth(&mut self) -> Polynomial {
        let variable = Term::var(self.knowledge.declare(Name::new("depth"), &Type::Int));
        let depth = self.knowledge.number(&variable).unwrap_or_default();
        self.knowledge.assume(Formula::natural(depth.clone()));
        depth
    }

    /// What one island may have become since it was last settled.
    fn pass(&self, index: usize, passage: Passage) -> Result<Vec<State>, Flaw> {
        let Held { island, last, .. } = &self.islands[index];
        let mut before = self.clone();
        let depth = match passage {
            Passage::Completed | Passage::Continued => last.depth.clone().unwrap_or_default(),
            Passage::ToEntry | Passage::ToWaiting => {
                before.islands[index].below = before.any_depth();
                before.islands[index].depth(passage == Passage::ToWaiting)
            }
        };
        let mut states = before.any_moment(index, Some(&depth))?;
        for state in &mut states {
            let now = state.islands[index].last.clone();
            let mut known = [&island.always[..], &island.doom_lasts()].concat();
            match passage {
                Passage::Completed => known.extend(island.guarantee.iter().cloned()),
                Passage::ToEntry => state.islands[index].entry = Some(now.clone()),
                Passage::ToWaiting => state.islands[index].entry = None,
                Passage::Continued => {}
            }
            state.assume(&known, self.present(), &Binding::default(), Moments::between(last, &now))?;
        }
        Ok(states)
    }

    /// What all the islands may have become, each by its own passage.
    pub(super) fn pass_all(&self, passage: impl Fn(usize) -> Passage) -> Result<Vec<State>, Flaw> {
        let mut states = vec![self.clone()];
        for index in 0..self.islands.len() {
            let passed: Result<Vec<_>, _> =
                states.iter().map(|state| state.pass(index, passage(index))).collect();
            states = passed?.concat();
            if states.len() > MOST_CASES {
                return Err(Flaw::TooLarge);
            }
        }
        Ok(states)
    }

    /// Whether the island is as it was last settled, and that was with this call waiting, or not.
    pub fn is_settled(&self, index: usize, waits: bool) -> bool {
        let Some(held) = self.islands.get(index) else { return false };
        let is_unchanged = |cell: &Cell| {
            self.program(cell.side()).is_none()
                || held.last.store.get(*cell).map(|it| self.knowledge.resolve(it)).as_ref()
                    == self.content(*cell)
        };
        held.last.depth == Some(held.depth(waits)) && held.island.cells().iter().all(is_unchanged)
    }

    pub(super) fn require_settled(&self, waits: impl Fn(usize) -> bool) -> Result<(), Flaw> {
        require(
            (0..self.islands.len()).all(|index| self.is_settled(index, waits(index))),
            "an island is not settled",
        )
    }

    pub fn shared_cells(&self) -> Vec<Cell> {
        self.islands.iter().flat_map(|held| held.island.cells()).collect()
    }

    /// Whether this call holds the cell, and no island does. Nothing else can touch such a cell.
    pub fn is_own(&self, cell: Cell) -> bool {
        self.content(cell).is_some() && !self.shared_cells().contains(&cell)
    }

    /// A side that fell out of step in this call may return only if one of its islands is doomed.
    pub(super) fn owe_excuse(&self) -> Result<Option<Premise>, Flaw> {
        if !self.needs_excuse {
            return Ok(None);
        }
        self.owe_that(Reason::Owes(Duty::Excuse, None), |knowledge| {
            let mut dooms = Vec::new();
            for held in &self.islands {
                for doomed in self.programs().filter_map(|(side, _)| held.island.doomed[side].as_ref()) {
                    dooms.push(knowledge.formula(doomed, Moments::at(&held.last))?);
                }
            }
            Ok(Formula::any(dooms))
        })
    }
}
