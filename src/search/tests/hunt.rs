//! A hunt for a relation that the rules of `handlers` close, though it holds a false pair.

use super::is_refutable;
use crate::calculus::{Goal, HANDLERS, Label, Mode, Obligation};
use crate::kernel::{By, Fault, Theorem, debts};
use crate::search::{Effort, Lemmas, Memory, Relation, Search};
use crate::term::{Kind, Name, Pair, Side, Term};
use crate::testing::{LABELS, Random, cases, limits, pair, show_pair, term};

const MOST_PAIRS: usize = 10;

struct NoLemmas;

impl Lemmas for NoLemmas {
    fn theorem(&self, name: Name) -> Result<Theorem, Fault> {
        Err(Fault::NotAllowed(name))
    }

    fn statement(&self, _: Name) -> Option<&Goal> {
        None
    }

    fn is_citable(&self, _: Name) -> bool {
        false
    }

    fn candidates(&self, _: &Goal) -> Vec<Name> {
        Vec::new()
    }
}

/// The first pairs that `claim` leads to, evaluated or not.
/// A `do l` obligation comes also with a variable for the operation, from which `subst` gives it back.
fn candidates(claim: &Pair) -> Vec<Pair> {
    let budget = limits(200).start();
    let mut pairs = vec![claim.clone()];
    for next in 0..MOST_PAIRS {
        let Some(pair) = pairs.get(next) else { break };
        let runs = pair.map(|side| HANDLERS.evaluate(side.clone(), 200, &budget));
        let Some(forms) = runs.map(|run| run.ending.normal_form()).transpose() else { continue };
        let mut found = vec![runs.map(|run| run.last.term())];
        for owed in HANDLERS.row(forms, pair.names()).unwrap_or_default() {
            let plugged = owed.plugged();
            if let Label::Do(_) = owed.label {
                let y = Term::var(plugged.names().variable());
                found.push(owed.pair.map(|side| side.context.plug(calling(&side.focus, &y))));
            }
            found.push(plugged);
        }
        for new in found {
            if new.left != new.right && !pairs.iter().any(|known| known.stands_for(&new)) {
                pairs.push(new);
            }
        }
    }
    pairs.truncate(MOST_PAIRS);
    pairs
}

/// `f (y x)` for `f (do l x)`.
fn calling(raising: &Term, y: &Term) -> Term {
    raising.map_children(|_, part| match part.kind() {
        Kind::App([_, x]) => Term::app(y.clone(), x.clone()),
        _ => part.clone(),
    })
}

/// The false pairs of the greatest relation among the candidates that the search closes.
/// A pair that is not refuted is granted, which only helps the false ones.
fn false_pairs_that_close(claim: &Pair, mode_of: fn(Label) -> Mode) -> Vec<String> {
    let budget = limits(200).start();
    let memory = Memory::default();
    let mut relation = Relation::new(HANDLERS, None, &NoLemmas, &budget);
    let mut suspects = Vec::new();
    for pair in candidates(claim) {
        let name = Name::new("p").unique();
        let pair = Goal::new(pair);
        let owed = debts(HANDLERS, &pair, &budget);
        if owed.defect.is_none() {
            suspects.extend(is_refutable(HANDLERS, pair.sides()).then_some((name, owed.obligations)));
            relation.add(name, pair);
        }
    }
    loop {
        let search = Search::new(&relation, &memory);
        let closes = |Obligation { label, goal: pair }: &Obligation| {
            let mode = mode_of(*label);
            let is_permitted =
                |by: &By| mode == Mode::Active || by.technique().is_none_or(|it| it.is_strong());
            search.justify(pair, mode, Effort(0)).is_some_and(|found| found.steps().all(is_permitted))
        };
        let Some(open) = suspects.iter().rposition(|(_, owed)| !owed.iter().rev().all(closes)) else { break };
        relation.set_hidden(suspects.remove(open).0, true);
    }
    suspects.iter().map(|(name, _)| show_pair(HANDLERS, relation.get(*name).unwrap().sides())).collect()
}

/// Two terms that differ in one place, or one call in two contexts.
fn claim(seed: u64) -> Pair {
    let mut random = Random::new(HANDLERS, seed);
    if seed.is_multiple_of(3) {
        return random.near_pair(10);
    }
    let raising = format!("f (do {} x)", LABELS[0]);
    let call = term("handlers", random.rng.choice(["f x", "f (g x)", &raising]).unwrap());
    let shared = random.handling_context(0);
    Pair::from_fn(|side| match side == Side::Left || random.rng.bool() {
        true => shared.plug(Term::handle(call.clone(), random.handler(2, 0))),
        false => shared.plug(call.clone()),
    })
}

/// With `--nocapture` this prints how many claims it has tried.
#[test]
fn no_relation_with_a_false_pair_closes() {
    let mut tried = 0;
    for claim in cases(24).map(claim).filter(|claim| is_refutable(HANDLERS, claim)) {
        assert_eq!(false_pairs_that_close(&claim, Label::mode), Vec::<String>::new());
        tried += 1;
    }
    println!("{tried} false claims");
    assert!(tried > 10);
}

#[test]
fn the_hunt_finds_the_hole_that_an_active_raise_would_leave() {
    let claim = pair("handlers", "handle f x with { l x k -> Omega } ~ f x");
    let lax = |label: Label| if let Label::Do(_) = label { Mode::Active } else { label.mode() };
    assert!(!false_pairs_that_close(&claim, lax).is_empty());
    assert!(false_pairs_that_close(&claim, Label::mode).is_empty());
}
