//! A claim's relation, indexed so that finding a pair never scans it.

use crate::calculus::{CalculusRef, Goal, Technique};
use crate::kernel::typed::hypothesis_name;
use crate::kernel::{By, Cited, Facts, Fault, Kernel, Theorem};
use crate::limits::Budget;
use crate::search::effort::CROWD;
use crate::search::unify::find_instance;
use crate::search::unify::fingerprint;
use crate::term::{Instance, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// The claims before the one in hand.
pub trait Lemmas {
    /// May have to wait for that claim's verdict.
    fn theorem(&self, name: Name) -> Result<Theorem, Fault>;
    fn statement(&self, name: Name) -> Option<&Goal>;
    /// Whether a derivation that cites it can be written down: a claim may be named `refl`.
    fn is_citable(&self, name: Name) -> bool;
    /// The `~` claims of the same calculus that are most likely to give `goal`.
    fn candidates(&self, goal: &Goal) -> Vec<Name>;
    /// What a name is defined as where the claim stands, so that an invented lemma can use it.
    fn definition(&self, _name: Name) -> Option<Term> {
        None
    }
}

#[derive(Clone, Default)]
struct Index {
    by_shape: FxHashMap<u64, Vec<usize>>,
    by_fingerprint: FxHashMap<u64, Vec<usize>>,
    side_shapes: FxHashSet<u64>,
    /// For each side split at its redex, the sides that it is paired with, all by their shapes.
    partners: FxHashMap<u64, FxHashSet<u64>>,
}

#[derive(Clone)]
pub struct Relation<'a> {
    pub calculus: CalculusRef,
    pub budget: &'a Budget,
    lemmas: &'a dyn Lemmas,
    using: Option<&'a [Name]>,
    /// Techniques that `using` leaves in.
    allowed: Vec<Technique>,
    pairs: Vec<(Name, Goal)>,
    by_name: FxHashMap<Name, usize>,
    has_types: bool,
    /// Pairs that the search is trying to do without.
    hidden: FxHashSet<Name>,
    /// Built on first use, since a replay needs none.
    index: OnceCell<Index>,
}

impl<'a> Relation<'a> {
    pub fn new(
        calculus: CalculusRef,
        using: Option<&'a [Name]>,
        lemmas: &'a dyn Lemmas,
        budget: &'a Budget,
    ) -> Self {
        let named = |technique: &Technique| {
            using.is_none_or(|names| {
                names.iter().any(|name| Technique::named(name.as_str()) == Some(*technique))
            })
        };
        let allowed = calculus.techniques().iter().copied().chain(Technique::TYPED).filter(named).collect();
        Relation {
            calculus,
            budget,
            lemmas,
            using,
            allowed,
            pairs: Vec::new(),
            by_name: FxHashMap::default(),
            has_types: false,
            hidden: FxHashSet::default(),
            index: OnceCell::new(),
        }
    }

    pub fn add(&mut self, name: Name, pair: Goal) {
        self.by_name.insert(name, self.pairs.len());
        self.has_types |= pair.is_typed();
        self.pairs.push((name, pair));
        if let Some(index) = self.index.get_mut() {
            index.add(self.calculus, &self.pairs);
        }
    }

    pub fn kernel(&self) -> Kernel<'_> {
        Kernel { calculus: self.calculus, facts: self, budget: self.budget }
    }

    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = &(Name, Goal)> {
        self.pairs.iter().filter(|(name, _)| !self.hidden.contains(name))
    }

    /// Whether some pair has a header.
    pub fn has_types(&self) -> bool {
        self.has_types
    }

    /// The last `count` pairs, the latest first, each followed by its mirror image.
    pub fn latest(&self, count: usize) -> impl Iterator<Item = Goal> {
        self.pairs().rev().take(count).flat_map(|(_, pair)| [pair.clone(), pair.mirror()])
    }

    pub fn get(&self, name: Name) -> Option<&Goal> {
        self.by_name.get(&name).map(|index| &self.pairs[*index].1)
    }

    /// A hidden pair is not listed or found, but its name stays taken.
    pub fn set_hidden(&mut self, name: Name, hidden: bool) {
        match hidden {
            true => self.hidden.insert(name),
            false => self.hidden.remove(&name),
        };
    }

    /// The first of `p1`, `p2`, .. from number `from` on that names no pair and no lemma.
    pub fn unused_name(&self, from: &mut usize) -> Name {
        loop {
            let name = Name::new(&format!("p{from}"));
            *from += 1;
            if self.get(name).is_none() && self.lemmas.statement(name).is_none() {
                return name;
            }
        }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for count in 1..=self.pairs.len() {
                index.add(self.calculus, &self.pairs[..count]);
            }
            index
        })
    }

    /// Whether `goal` is closed by citing `name`, with no premise.
    fn closes(&self, name: Name, goal: &Goal) -> bool {
        self.kernel().premises(goal, &By::Name(name)).is_ok_and(|premises| premises.is_empty())
    }

    pub fn find_hypothesis(&self, goal: &Goal) -> Option<Name> {
        goal.sequent()?.hypothesis.as_ref()?;
        Some(hypothesis_name()).filter(|name| self.closes(*name, goal))
    }

    /// A pair that stands for `goal`, or that has types and gives it.
    pub fn find(&self, goal: &Goal) -> Option<Name> {
        self.find_renaming(goal).or_else(|| {
            (self.has_types || goal.is_typed()).then_some(())?;
            let with_types = self.pairs().filter(|(_, pair)| goal.is_typed() || pair.is_typed());
            with_types.map(|(name, _)| *name).find(|name| self.closes(*name, goal))
        })
    }

    fn find_renaming(&self, goal: &Goal) -> Option<Name> {
        let index = self.index();
        let first = index.by_shape.get(&goal.shape())?;
        let fitting = |indices: &[usize]| {
            let mut pairs = indices.iter().map(|index| &self.pairs[*index]);
            pairs
                .find(|(name, pair)| !self.hidden.contains(name) && pair.stands_for(goal))
                .map(|(name, _)| *name)
        };
        fitting(first).or_else(|| {
            fitting(index.by_fingerprint.get(&(first.len() == CROWD).then(|| fingerprint(goal.sides()))?)?)
        })
    }

    /// An earlier claim that is proved and has `goal` as an instance.
    pub fn find_lemma(&self, goal: &Goal) -> Option<Name> {
        let candidates = self.using.map_or_else(|| self.lemmas.candidates(goal), <[Name]>::to_vec);
        candidates.into_iter().find(|name| {
            let gives_goal = |law: &Goal| match (law.is_typed(), goal.is_typed()) {
                (false, false) => self.instance(law, goal).is_some(),
                (true, false) => {
                    self.instance(&Goal::new(law.sides().clone()), goal).is_some() && self.closes(*name, goal)
                }
                (_, true) => self.closes(*name, goal),
            };
            // The statement comes first, so as to wait only for a verdict that matters.
            self.lemmas.statement(*name).is_some_and(gives_goal)
                && self.lemmas.is_citable(*name)
                && matches!(self.cited(*name), Ok(Cited::Lemma(_)))
        })
    }

    /// The earlier claims that a derivation of `goal` might cite, the oldest first. They need not be proved.
    pub fn lemma_names(&self, goal: &Goal) -> Vec<Name> {
        let mut names = self.using.map_or_else(|| self.lemmas.candidates(goal), <[Name]>::to_vec);
        let mut seen = FxHashSet::default();
        let is_in_sight = |name: Name| self.get(name).is_none() && self.statement(name).is_some();
        names.retain(|name| seen.insert(*name) && is_in_sight(*name) && self.lemmas.is_citable(*name));
        names
    }

    /// What an earlier claim says. This waits for no verdict.
    pub fn statement(&self, name: Name) -> Option<&Goal> {
        self.lemmas.statement(name)
    }

    pub fn definition(&self, name: Name) -> Option<Term> {
        self.lemmas.definition(name)
    }

    pub fn has_side_of_shape(&self, shape: u64) -> bool {
        self.index().side_shapes.contains(&shape)
    }

    pub fn partners(&self, shape: u64) -> Option<&FxHashSet<u64>> {
        self.index().partners.get(&shape)
    }
}

impl Index {
    /// Takes in the last of `pairs`.
    fn add(&mut self, calculus: CalculusRef, pairs: &[(Name, Goal)]) {
        let Some(((_, pair), earlier)) = pairs.split_last() else { return };
        match self.by_shape.entry(pair.shape()).or_default() {
            few if few.len() < CROWD => few.push(earlier.len()),
            _ => self.by_fingerprint.entry(fingerprint(pair.sides())).or_default().push(earlier.len()),
        }
        self.side_shapes.extend([pair.sides().left.shape(), pair.sides().right.shape()]);
        let shapes = pair.sides().map(|side| calculus.split(side.clone()).shape());
        self.partners.entry(shapes.left).or_default().insert(shapes.right);
        self.partners.entry(shapes.right).or_default().insert(shapes.left);
    }
}

impl Facts for Relation<'_> {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
        if let Some(pair) = self.get(name) {
            return Ok(Cited::Pair(pair));
        }
        let theorem = self.budget.excusing(|| self.lemmas.theorem(name))?;
        match self.using.is_none_or(|names| names.contains(&name)) {
            true => Ok(Cited::Lemma(theorem)),
            false => Err(Fault::NotAllowed(name)),
        }
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance> {
        find_instance(self.calculus, law, goal, self.budget)
    }

    fn allows(&self, technique: Technique) -> bool {
        self.allowed.contains(&technique)
    }
}
