//! Choosing the redexes that `beta` contracts: to tidy a term, to fit a pair, or to meet the other side.

use super::relation::Relation;
use crate::kernel::{Witness, contracted};
use crate::search::effort::{BETA_DEPTH, BETA_PATTERNS, BETA_SIZE, BETA_WORK, HEAD_STEPS, SINGLE_REDEXES};
use crate::search::unify::{has_part, subterms};
use crate::term::{Kind, Name, Pair, Position, Term};

/// A term, and the redexes that were contracted to reach it.
#[derive(Clone)]
pub struct Reduct {
    pub term: Term,
    pub redexes: Vec<Position>,
}

impl Reduct {
    pub fn of(term: &Term) -> Reduct {
        Reduct { term: term.clone(), redexes: Vec::new() }
    }

    /// Goes on with a reduct of this one's term.
    pub fn then(mut self, next: Reduct) -> Reduct {
        self.redexes.extend(next.redexes);
        Reduct { term: next.term, redexes: self.redexes }
    }

    /// `term` with its children reduced, from left to right.
    fn around(term: &Term, children: &[Reduct]) -> Reduct {
        if children.iter().all(|child| child.redexes.is_empty()) {
            return Reduct::of(term);
        }
        let term = term.map_children(|index, _| children[index].term.clone());
        let mut redexes = Vec::new();
        for (index, child) in children.iter().enumerate() {
            let Position(start) = Position(0).child(&term, index);
            redexes.extend(child.redexes.iter().map(|at| Position(start.saturating_add(at.0))));
        }
        Reduct { term, redexes }
    }
}

pub fn witness(reducts: &Pair<Reduct>) -> Witness {
    Witness::Redexes(reducts.map(|reduct| reduct.redexes.clone()))
}

/// In `(\x. t) s t1 .. tn` the redex is at position n.
pub fn head_redex(mut term: &Term) -> Option<(Position, &Term)> {
    let mut position = 0;
    while let Kind::App([function, _]) = term.kind() {
        if function.is_lam() {
            return Some((Position(position), term));
        }
        term = function;
        position += 1;
    }
    None
}

/// The number of arguments, if this is a recursive call: `w w t1 .. tn`, as a fixed-point combinator makes it.
fn call_arity(term: &Term) -> Option<u64> {
    let (Position(arity), redex) = head_redex(term)?;
    (redex.children()[0] == redex.children()[1]).then_some(arity)
}

/// The states of one head reduction.
struct Trace {
    states: Vec<Term>,
    redexes: Vec<Position>,
}

impl Trace {
    fn after(&self, steps: usize) -> Reduct {
        Reduct { term: self.states[steps].clone(), redexes: self.redexes[..steps].to_vec() }
    }
}

/// What the variables of a pattern stand for.
type Bindings = Vec<(Name, Term)>;

/// Reduces for as long as its work lasts.
pub struct Reducer {
    pub work: u64,
}

impl Reducer {
    pub fn spend(&mut self, work: u64) -> Option<()> {
        self.work = self.work.saturating_sub(work);
        (self.work > 0).then_some(())
    }

    fn contract(&mut self, term: &Term, at: Position) -> Option<Reduct> {
        self.spend(1 + at.0.min(BETA_SIZE) / 16).filter(|()| term.size() <= BETA_SIZE)?;
        Some(Reduct { term: contracted(term, at).ok()?, redexes: vec![at] })
    }

    fn head_step(&mut self, term: &Term) -> Option<Reduct> {
        self.contract(term, head_redex(term)?.0)
    }

    fn trace(&mut self, term: &Term) -> Trace {
        let mut trace = Trace { states: vec![term.clone()], redexes: Vec::new() };
        while trace.redexes.len() < HEAD_STEPS
            && let Some(next) = self.head_step(&trace.states[trace.redexes.len()])
        {
            trace.states.push(next.term);
            trace.redexes.extend(next.redexes);
        }
        trace
    }

    /// The term in a form that can come back: `Y F` as the call that it unfolds to,
    /// `Snd (Map g s)` as `Map g (Snd s)`, and the same in the arguments.
    pub fn settle(&mut self, term: &Term) -> Reduct {
        self.settle_within(term, BETA_DEPTH)
    }

    fn settle_within(&mut self, term: &Term, depth: usize) -> Reduct {
        let trace = self.trace(term);
        let root = trace.after(resting_place(&trace.states));
        let inside = self.settle_arguments(&root.term, depth);
        root.then(inside)
    }

    fn settle_arguments(&mut self, term: &Term, depth: usize) -> Reduct {
        match term.kind() {
            Kind::App([function, argument]) if depth > 0 && self.spend(1).is_some() => {
                let function = self.settle_arguments(function, depth - 1);
                Reduct::around(term, &[function, self.settle_within(argument, depth - 1)])
            }
            _ => Reduct::of(term),
        }
    }

    /// Reducts of `goal` that are, side by side, instances of `pair`.
    pub fn fit(&mut self, pair: &Pair, goal: &Pair) -> Option<Pair<Reduct>> {
        let left = self.fit_side(&pair.left, &goal.left)?;
        Some(Pair::new(left, self.fit_side(&pair.right, &goal.right)?))
    }

    fn fit_side(&mut self, pattern: &Term, term: &Term) -> Option<Reduct> {
        self.reduce_to(pattern, term, &mut Some(Bindings::new()), BETA_DEPTH)
    }

    /// Head steps until the root fits. With no `bindings`, the pattern's variables stand for themselves.
    fn reduce_to(
        &mut self,
        pattern: &Term,
        term: &Term,
        bindings: &mut Option<Bindings>,
        depth: usize,
    ) -> Option<Reduct> {
        let mut reduct = Reduct::of(term);
        for _ in 0..HEAD_STEPS {
            let before = bindings.as_ref().map_or(0, Vec::len);
            if let Some(inside) = self.fit_root(pattern, &reduct.term, bindings, depth, true) {
                return Some(reduct.then(inside));
            }
            bindings.iter_mut().for_each(|bindings| bindings.truncate(before));
            let next = self.head_step(&reduct.term)?;
            reduct = reduct.then(next);
        }
        None
    }

    /// Only arguments are reduced, and none under a binder, where the definition of a function stands.
    fn fit_root(
        &mut self,
        pattern: &Term,
        term: &Term,
        bindings: &mut Option<Bindings>,
        depth: usize,
        reduces: bool,
    ) -> Option<Reduct> {
        let depth = depth.checked_sub(1)?;
        self.spend(1)?;
        if let (Kind::Var(x), Some(known)) = (pattern.kind(), bindings.as_mut()) {
            let Some((_, value)) = known.iter().find(|(name, _)| name == x) else {
                known.push((*x, term.clone()));
                return (term.loose() == 0).then(|| Reduct::of(term));
            };
            return self.fit_root(value, term, &mut None, depth, reduces);
        }
        let is_rigid = bindings.is_none() || pattern.names().is_empty();
        if is_rigid && pattern == term {
            return Some(Reduct::of(term));
        }
        let reduces = reduces && !pattern.is_lam();
        if !pattern.same_constructor(term) || is_rigid && !reduces {
            return None;
        }
        let is_application = matches!(term.kind(), Kind::App(_));
        let mut children = Vec::new();
        for (pattern, child) in pattern.children().iter().zip(term.children()) {
            let is_function = is_application && children.is_empty();
            children.push(match reduces && !is_function {
                true => self.reduce_to(pattern, child, bindings, depth)?,
                false => self.fit_root(pattern, child, bindings, depth, reduces)?,
            });
        }
        Some(Reduct::around(term, &children))
    }

    /// Reducts that are the same but for places that hold instances of `pairs`.
    fn align(&mut self, goal: &Pair, pairs: &[Pair], depth: usize) -> Option<Pair<Reduct>> {
        if goal.left == goal.right {
            return Some(goal.map(Reduct::of));
        }
        let depth = depth.checked_sub(1)?;
        self.spend(1)?;
        if let Some(fitted) = pairs.iter().find_map(|pair| self.fit(pair, goal)) {
            return Some(fitted);
        }
        let traces = goal.map(|side| self.trace(side));
        let met = |(m, state)| Some((m, traces.right.states.iter().position(|other| other == state)?));
        if let Some((m, n)) = traces.left.states.iter().enumerate().find_map(met) {
            return Some(Pair::new(traces.left.after(m), traces.right.after(n)));
        }
        let here = self.align_children(goal.map(Reduct::of), pairs, depth);
        here.or_else(|| {
            let ends = traces.map(|trace| trace.after(trace.redexes.len()));
            ends.either(|end| !end.redexes.is_empty()).then(|| self.align_children(ends, pairs, depth))?
        })
    }

    fn align_children(&mut self, roots: Pair<Reduct>, pairs: &[Pair], depth: usize) -> Option<Pair<Reduct>> {
        roots.left.term.same_constructor(&roots.right.term).then_some(())?;
        let mut children = Pair::<Vec<Reduct>>::default();
        for index in 0..roots.left.term.children().len() {
            let aligned = self.align(&roots.map(|root| root.term.children()[index].clone()), pairs, depth)?;
            children.left.push(aligned.left);
            children.right.push(aligned.right);
        }
        let inside = Pair::from_fn(|side| Reduct::around(&roots[side].term, &children[side]));
        Some(Pair::new(roots.left.then(inside.left), roots.right.then(inside.right)))
    }

    /// The normal form, if it is near.
    pub fn normalise(&mut self, term: &Term) -> Option<Reduct> {
        let mut reduct = Reduct::of(term);
        for _ in 0..HEAD_STEPS {
            self.spend(reduct.term.size() / 16).filter(|()| reduct.term.size() <= BETA_SIZE)?;
            let Some(at) = redexes(&reduct.term).next() else { return Some(reduct) };
            let next = self.contract(&reduct.term, at)?;
            reduct = reduct.then(next);
        }
        None
    }
}

/// Where a head reduction is best stopped: at the recursive call with the fewest arguments, unless it
/// ends in something smaller. With no call, at the last part of the term that a projection picks out.
fn resting_place(states: &[Term]) -> usize {
    let end = states.len() - 1;
    let calls = states.iter().enumerate().rev().filter_map(|(step, state)| Some((call_arity(state)?, step)));
    let is_part = |state: &Term| has_part(&states[0], state.size(), |part| part == state);
    match calls.min_by_key(|(arity, _)| *arity) {
        Some((_, call)) if states[end].size() < states[call].size() => end,
        Some((_, call)) if end < HEAD_STEPS => call,
        Some(_) => 0,
        None => states.iter().rposition(is_part).unwrap_or(0),
    }
}

/// In reading order.
fn redexes(term: &Term) -> impl Iterator<Item = Position> {
    let is_redex = |term: &Term| matches!(term.kind(), Kind::App([function, _]) if function.is_lam());
    let first = subterms(term, |_| true).take(BETA_SIZE as usize);
    first.filter(move |it| is_redex(it.term)).map(|it| it.position)
}

/// The witnesses that are worth trying for `beta`, best first.
pub fn choose(goal: &Pair, relation: &Relation) -> Vec<Witness> {
    let reducer = || Reducer { work: if relation.budget.check().is_ok() { BETA_WORK } else { 0 } };
    let pairs: Vec<Pair> = relation.latest(BETA_PATTERNS).map(|pair| pair.sides().clone()).collect();
    let settled = goal.map(|side| reducer().settle(side));
    let mut all = Vec::new();
    for start in [goal.map(Reduct::of), settled.clone()] {
        let terms = start.map(|reduct| reduct.term.clone());
        let fitted = pairs.iter().map(|pair| reducer().fit(pair, &terms));
        let aligned = [&[], &pairs[..]].map(|pairs| reducer().align(&terms, pairs, BETA_DEPTH / 2));
        let found = aligned.into_iter().chain(fitted).flatten();
        all.extend(found.map(|next| Pair::from_fn(|side| start[side].clone().then(next[side].clone()))));
    }
    all.push(settled);
    all.push(goal.map(|side| reducer().normalise(side).unwrap_or_else(|| Reduct::of(side))));
    let mut witnesses: Vec<Witness> = all.iter().map(witness).collect();
    let singles = goal.map(|side| {
        let each = redexes(side).take(SINGLE_REDEXES).map(|at| vec![at]);
        std::iter::once(Vec::new()).chain(each).collect::<Vec<_>>()
    });
    for right in &singles.right {
        witnesses
            .extend(singles.left.iter().map(|left| Witness::Redexes(Pair::new(left.clone(), right.clone()))));
    }
    // Contracting nothing is the last resort.
    witnesses.sort_by_key(|witness| witness.numbers().both(Vec::is_empty));
    witnesses.dedup();
    witnesses
}
