//! What the attempts so far have shown of each island: what it holds, and what the programs do with that.

use super::learn::{Era, Statement, Vocabulary};
use super::mining::Miner;
use super::quantities::{Leaf, Stock, describe_constructions};
use crate::arithmetic::{Atom, Formula, Polynomial};
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Flaw, Knowledge, Moment, Moments, Rule, State, Stop};
use crate::search::state::elaborate::{Elaboration, Problem, Role, Sighting, Subject, side_of};
use crate::term::{Cell, Integer, Name, Op, Pair, Side, Term};
use std::sync::Arc;

pub struct Survey {
    pub stock: Stock,
    pub islands: Vec<Notes>,
    /// The headings of the islands that are made when the user's lines are all there is.
    pub first: Vec<Assertion>,
    /// The sides that have been seen out of step, where they might never finish the play.
    pub strays: Pair<bool>,
    /// Variables that an island's lines cannot name, since it is also made where they do not exist.
    pub unnameable: Vec<Name>,
}

pub struct Notes {
    pub subject: Arc<Subject>,
    /// The state in which it was first shared.
    pub birth: State,
    pub leaves: Vec<Leaf>,
    /// Of one moment. The first `plain` quantities come from the types alone.
    pub vocabulary: Vocabulary,
    pub plain: usize,
    /// Whether a call of the context has been seen while it is settled.
    pub is_waited_on: bool,
    /// Whether functions have been handed over after it may have changed.
    pub is_seen_later: bool,
}

impl Survey {
    pub fn new(stock: Stock) -> Survey {
        Survey {
            stock,
            islands: Vec::new(),
            first: Vec::new(),
            strays: Pair::default(),
            unnameable: Vec::new(),
        }
    }

    pub fn notes(&self, heading: &Assertion) -> Option<&Notes> {
        self.islands.iter().find(|notes| notes.subject.heading == *heading)
    }

    /// Headings that join each of the first islands to those whose cells were at hand when it was shared.
    pub fn merged(&self) -> Vec<Assertion> {
        let mut merged: Vec<Assertion> = Vec::new();
        let first = || self.first.iter().filter_map(|heading| self.notes(heading));
        for notes in first() {
            let mut heading = notes.subject.heading.clone();
            let own = notes.birth.programs().flat_map(|(_, program)| program.store.iter());
            let own: Vec<Cell> = own.map(|(cell, _)| cell).filter(|cell| notes.birth.is_own(*cell)).collect();
            let is_at_hand = |cell: &Cell| own.iter().any(|it| it == cell && it.hint() == cell.hint());
            for other in first().filter(|other| other.subject.cells.iter().all(|(_, cell)| is_at_hand(cell)))
            {
                let new = other.subject.heading.terms.iter().filter(|it| !heading.terms.contains(it));
                heading.terms.extend(new.cloned().collect::<Vec<_>>());
            }
            let is_covered =
                merged.iter().any(|wider| heading.terms.iter().all(|it| wider.terms.contains(it)));
            if heading != notes.subject.heading && !is_covered {
                merged.push(heading);
            }
        }
        merged
    }

    /// It grows whenever the survey learns something.
    pub fn extent(&self) -> usize {
        let of_island = |it: &Notes| {
            let flags = usize::from(it.is_waited_on) + usize::from(it.is_seen_later);
            it.vocabulary.quantities.len() + it.vocabulary.tests.len() + flags
        };
        self.islands.iter().map(of_island).sum::<usize>() + self.unnameable.len()
    }

    /// Notes the islands that are new, and how each is used.
    pub fn meet(&mut self, elaboration: &Elaboration) {
        for Sighting { state, rule, islands } in &elaboration.sightings {
            if let (Rule::Share { .. }, Some(subject)) = (rule, islands.last()) {
                self.add(subject, state);
            }
            for (subject, held) in islands.iter().zip(state.islands()) {
                let Some(notes) = self.islands.iter_mut().find(|it| it.subject.heading == subject.heading)
                else {
                    continue;
                };
                let has_passed = held.entry.is_some() || held.last.store.iter().any(|(_, it)| it.is_var());
                notes.is_waited_on |= matches!(rule, Rule::Call { .. });
                notes.is_seen_later |= matches!(rule, Rule::Relate { .. }) && has_passed;
            }
        }
        for gap in &elaboration.gaps {
            match &gap.problem {
                Problem::NoShape { subject } if subject.heading.word == Word::Island => {
                    self.add(subject, &gap.state)
                }
                Problem::Flaw(Flaw::Undeclared(name)) if !self.unnameable.contains(name) => {
                    self.unnameable.push(*name)
                }
                Problem::Mismatch => {
                    let diverges = |side: Side| gap.state.stop(side) == Some(Stop::Diverges);
                    self.strays = Pair::from_fn(|side| self.strays[side] || diverges(side.other()));
                }
                _ => {}
            }
        }
        self.strays = Pair::from_fn(|side| {
            self.stock.may_diverge && (self.strays[side] || elaboration.wants_alone[side])
        });
    }

    fn add(&mut self, subject: &Arc<Subject>, birth: &State) {
        if self.notes(&subject.heading).is_some() {
            return;
        }
        let mut quantities: Vec<_> = subject.quantities.iter().collect();
        quantities.sort_by_key(|quantity| quantity.role != Role::Outer);
        let era = |role| if role == Role::Outer { Era::FIXED } else { Era::NOW };
        let leaves: Vec<Leaf> =
            quantities.iter().flat_map(|it| Leaf::all(&it.term, &it.of, era(it.role))).collect();
        let mut vocabulary = Vocabulary::default();
        self.stock.describe(&leaves, &mut vocabulary);
        let plain = vocabulary.quantities.len();
        describe_constructions(&leaves, &mut vocabulary);
        self.islands.push(Notes {
            subject: subject.clone(),
            birth: birth.clone(),
            leaves,
            plain,
            vocabulary,
            is_waited_on: false,
            is_seen_later: false,
        });
    }

    /// Takes quantities and tests from what the programs were seen to compute.
    pub fn mine(&mut self, elaboration: &Elaboration) {
        let mut asked: Vec<Formula> = Vec::new();
        for Sighting { state, rule, islands } in &elaboration.sightings {
            let question = if let Rule::Decide(side) = rule { state.stop(*side) } else { None };
            let mut formulas =
                Vec::from_iter(question.and_then(|it| if let Stop::Asks(it) = it { Some(it) } else { None }));
            asked.extend(formulas.first().filter(|it| !asked.contains(it)).cloned());
            if matches!(rule, Rule::Share { .. } | Rule::Settle { .. }) {
                formulas
                    .extend(asked.iter().filter(|it| state.knowledge().known_truth(it).is_some()).cloned());
            }
            for (index, subject) in islands.iter().enumerate() {
                let Some(notes) = self.islands.iter_mut().find(|it| it.subject.heading == subject.heading)
                else {
                    continue;
                };
                let cells: Vec<Cell> = subject.cells.iter().map(|(_, cell)| *cell).collect();
                let now = state.moment(&cells);
                let mut values: Vec<Term> = now.store.iter().map(|(_, content)| content.clone()).collect();
                if !matches!(rule, Rule::Decide(_) | Rule::Share { .. }) {
                    values.extend(state.programs().map(|(_, program)| program.focus.clone()));
                }
                let last =
                    state.islands().get(index).map(|held| &held.last).filter(|it| it.store != now.store);
                let view = |moment| View { subject, state, moment };
                notes.mine(&view(&now), &formulas, &values);
                if let (Some(last), Rule::Decide(_)) = (last, rule) {
                    notes.mine(&view(last), &formulas, &[]);
                }
            }
        }
    }
}

/// An island at one moment of some state.
pub struct View<'a> {
    pub subject: &'a Subject,
    pub state: &'a State,
    pub moment: &'a Moment,
}

impl View<'_> {
    pub fn read(&self, knowledge: &mut Knowledge, term: &Term) -> Option<Term> {
        knowledge.evaluate(&self.subject.resolve(term, knowledge), Moments::at(self.moment)).ok()
    }
}

impl Notes {
    fn mine(&mut self, view: &View, formulas: &[Formula], values: &[Term]) {
        let mut knowledge = view.state.knowledge().clone();
        let mut numbers: Vec<(Atom, Polynomial)> = Vec::new();
        for atom in self.vocabulary.atoms().take(self.plain) {
            let quantity = self.vocabulary.quantity(atom);
            let value = if quantity.is_truth { None } else { view.read(&mut knowledge, &quantity.term) };
            numbers.extend(value.and_then(|value| knowledge.number(&value)).map(|number| (atom, number)));
        }
        let scalars: Vec<Term> = values.iter().flat_map(scalars_in).collect();
        for side in Side::BOTH {
            let mut numbers = numbers.clone();
            numbers.sort_by_key(|(atom, _)| !sides_of(&self.vocabulary.quantity(*atom).term)[side]);
            let mut miner = Miner::new(&mut self.vocabulary, &knowledge, &numbers);
            formulas.iter().for_each(|formula| miner.formula(formula));
            for scalar in &scalars {
                knowledge.truth(scalar).into_iter().for_each(|formula| miner.formula(&formula));
                knowledge.number(scalar).and_then(|number| miner.number(&number));
            }
        }
    }

    /// The constants that the programs compare its quantities with.
    pub fn compared(&self) -> Vec<Integer> {
        let constant = |test: &Statement| match test {
            Statement::Zero(it) | Statement::Natural(it) => Some(it.at(&|_| 0.into())),
            _ => None,
        };
        self.vocabulary.tests.iter().filter_map(constant).collect()
    }
}

/// The variables in some data, or in the argument of a call.
fn scalars_in(value: &Term) -> Vec<Term> {
    let mut scalars = Vec::new();
    value.visit(|part| {
        scalars.extend(part.is_var().then(|| part.clone()));
        !part.is_closure() && scalars.len() < 32
    });
    scalars
}

/// The sides whose cells a term of a line reads.
pub fn sides_of(term: &Term) -> Pair<bool> {
    let mut sides = Pair::default();
    term.visit(|part| {
        if let Some((Op::Read, [cell])) = part.as_op() {
            cell.as_variable().into_iter().for_each(|name| sides[side_of(name)] = true);
        }
        true
    });
    sides
}
