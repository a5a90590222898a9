//! A position of the game, with the context's values unknown.

use super::outline::{Outline, Outliner, Symbol};
use super::unknowns::{Arrow, Choices, Meaning, Unknowns};
use crate::search::attack::Move;
use crate::term::{Context, Pair, Side, Store, Term, Type};
use rpds::List;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Position {
    /// A side that is out of the play has none.
    pub stores: Pair<Option<Store>>,
    /// Those that may still be worth a call.
    pub held: Vec<Rc<Held>>,
    /// How many functions the context has been given.
    pub received: usize,
    /// The latest first, as are the moves.
    pub waiting: List<Waiting>,
    pub moves: List<Move>,
    pub choices: Choices,
}

pub struct Held {
    /// Among all that the context has been given.
    pub place: usize,
    pub arrow: Arrow,
    pub closures: Pair<Option<Term>>,
    pub outlines: Pair<Outline>,
}

pub struct Waiting {
    pub expects: Type,
    /// The type of the result of the call that made this one.
    pub owes: Rc<Type>,
    pub rests: Pair<Option<Context>>,
    pub outlines: Pair<Outline>,
}

type Cells = FxHashSet<Symbol>;

impl Position {
    pub fn sides(&self) -> impl Iterator<Item = Side> {
        Side::BOTH.into_iter().filter(|side| self.stores[*side].is_some())
    }

    /// The side that goes on, once the two have differed.
    pub fn survivor(&self) -> Option<Side> {
        self.sides().find(|side| self.stores[side.other()].is_none())
    }

    /// No play from here has fewer moves.
    pub fn least_length(&self) -> usize {
        self.moves.len() + self.waiting.len()
    }

    pub fn hold(&mut self, arrow: Arrow, closures: Pair<Option<Term>>, outliner: &mut Outliner) {
        let place = self.received;
        self.received += 1;
        let is_same =
            |it: &Rc<Held>| it.arrow == arrow && self.sides().all(|side| it.closures[side] == closures[side]);
        // What is the same on both sides and has no cell, the context could do for itself.
        let is_idle =
            closures.left == closures.right && closures.left.as_ref().is_none_or(|it| it.cells().is_empty());
        if is_idle || self.held.iter().any(is_same) {
            return;
        }
        let outlines = Pair::from_fn(|side| {
            let mut outline = Outline::default();
            outline.add(&arrow);
            closures[side].iter().for_each(|closure| outliner.add(&mut outline, closure, side));
            outline
        });
        self.held.push(Rc::new(Held { place, arrow, closures, outlines }));
    }

    pub fn wait(
        &mut self,
        expects: Type,
        owes: Rc<Type>,
        rests: Pair<Option<Context>>,
        outliner: &mut Outliner,
    ) {
        let outlines = Pair::from_fn(|side| {
            let mut outline = Outline::default();
            outline.add((&expects, &owes));
            for frame in rests[side].iter().flat_map(Context::frames) {
                outline.add((std::mem::discriminant(frame), frame.hole()));
                frame.term().iter().for_each(|term| outliner.add(&mut outline, term, side));
            }
            outline
        });
        self.waiting.push_front_mut(Waiting { expects, owes, rests, outlines });
    }

    /// Each function to call, with those that are worth keeping then.
    ///
    /// Parts that share no cell cannot affect each other, so a shortest play calls only into the part that
    /// differs, and those that the waiting calls depend on. In particular a function with no cell is called once.
    pub fn calls(&self, outliner: &mut Outliner) -> Vec<(Rc<Held>, Vec<Rc<Held>>)> {
        if self.held.is_empty() {
            return Vec::new();
        }
        let reached: Vec<Cells> = self.held.iter().map(|it| self.reach([&it.outlines], outliner)).collect();
        let needed = self.reach(self.waiting.iter().map(|it| &it.outlines), outliner);
        let linked_to = |mut cells: Cells| {
            let mut is_linked = vec![false; reached.len()];
            while let Some(next) =
                (0..reached.len()).find(|it| !is_linked[*it] && !reached[*it].is_disjoint(&cells))
            {
                is_linked[next] = true;
                cells.extend(&reached[next]);
            }
            self.held.iter().zip(is_linked).filter(|it| it.1).map(|it| it.0.clone()).collect::<Vec<_>>()
        };
        if self.survivor().is_some() {
            let kept = linked_to(needed);
            return kept.iter().map(|held| (held.clone(), kept.clone())).collect();
        }
        self.held
            .iter()
            .zip(&reached)
            .map(|(held, cells)| (held.clone(), linked_to(cells | &needed)))
            .collect()
    }

    fn reach<'a>(
        &self,
        roots: impl IntoIterator<Item = &'a Pair<Outline>>,
        outliner: &mut Outliner,
    ) -> Cells {
        let mut cells = Cells::default();
        let mut pending = Vec::new();
        for root in roots {
            pending.extend(self.sides().flat_map(|side| &root[side].symbols));
        }
        while let Some(symbol) = pending.pop() {
            if let Some((side, content)) = self.content(symbol)
                && cells.insert(symbol)
            {
                let mut inside = Outline::default();
                outliner.add(&mut inside, content, side);
                pending.extend(inside.symbols);
            }
        }
        cells
    }

    fn content(&self, symbol: Symbol) -> Option<(Side, &Term)> {
        let (side, cell) = symbol.cell()?;
        Some((side, self.stores[side].as_ref()?.get(cell)?))
    }

    /// The same for positions that differ only in their past, in names, and in what nothing reaches.
    pub fn key(&self, unknowns: &Unknowns, outliner: &mut Outliner) -> u64 {
        let mut whole = Outline::default();
        whole.add((self.survivor() == Some(Side::Left), self.sides().count(), self.waiting.len()));
        let mut held: Vec<&Pair<Outline>> = self.held.iter().map(|it| &it.outlines).collect();
        held.sort_by_key(|it| (it.left.hash, it.right.hash));
        for root in self.waiting.iter().map(|it| &it.outlines).chain(held) {
            self.sides().for_each(|side| whole.include(&root[side]));
        }
        let mut atoms = Vec::new();
        let mut next = 0;
        while let Some(symbol) = whole.symbols.get(next).copied() {
            next += 1;
            if let Some((side, content)) = self.content(symbol) {
                outliner.add(&mut whole, content, side);
            }
            let Symbol::Variable(name) = symbol else { continue };
            match (unknowns.meaning(name), self.choices.forms.get(&name)) {
                (_, Some(form)) => outliner.add(&mut whole, form, Side::Left),
                (Some(Meaning::Data(of)), _) => whole.add(of),
                (Some(Meaning::Callback(arrow)), _) => whole.add(arrow),
                (Some(Meaning::Number(number)), _) => {
                    for (monomial, coefficient) in self.choices.conditions.simplified(number).terms() {
                        whole.add((coefficient, monomial.atoms().len()));
                        for atom in monomial.atoms() {
                            let place = atoms.iter().position(|it| it == atom);
                            whole.add(place);
                            atoms.extend(place.is_none().then_some(*atom));
                        }
                    }
                }
                (None, None) => {}
            }
        }
        whole.add(self.choices.conditions.bearing_on(&mut atoms));
        outliner.nodes += (whole.symbols.len() + self.waiting.len() * 4) as u64;
        whole.hash
    }
}
