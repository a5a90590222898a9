//! Which factor to give a value, and which value, so that false products become linear.

use super::Model;
use super::ideal::Known;
use super::products::Neighbourhood;
use crate::arithmetic::Atom;
use crate::term::Integer;
use std::collections::BTreeMap;

/// How far a root is looked for, as a power of two.
const MOST_DOUBLINGS: usize = 40;

/// The factor that occurs most in the products of what is false at `model`, and a value for it.
pub fn guess(near: &Neighbourhood, model: &Model, prefers_latest: bool) -> Option<(Atom, Integer)> {
    let broken: Vec<&Known> =
        near.known.iter().filter(|known| !known.holds_at(&|atom| model.value(atom))).collect();
    let monomials = broken.iter().flat_map(|known| known.polynomial.terms()).map(|term| term.0.atoms());
    let mut counts = BTreeMap::new();
    for atom in monomials.filter(|atoms| atoms.len() > 1).flatten() {
        *counts.entry(*atom).or_insert(0) += 1;
    }
    let rank = |atom: Atom| if prefers_latest { i64::from(atom.0) } else { -i64::from(atom.0) };
    let (atom, _) = counts.into_iter().max_by_key(|(atom, count)| (*count, rank(*atom)))?;
    let is_allowed = |value: &Integer| {
        let mut bounds =
            near.known.iter().filter(|known| known.polynomial.atoms().all(|other| other == atom));
        bounds.all(|known| known.holds_at(&|_| value.clone()))
    };
    let powers = broken.iter().filter(|known| has_only_powers_of(known, atom));
    let mut roots = powers.flat_map(|known| [1, -1].map(|direction| crossing(known, atom, direction, model)));
    let root = roots.find_map(|root| root.filter(is_allowed));
    Some((atom, root.unwrap_or_else(|| model.value(atom))))
}

fn has_only_powers_of(known: &Known, atom: Atom) -> bool {
    let monomials = known.polynomial.terms().iter().map(|term| term.0.atoms());
    monomials.filter(|atoms| atoms.len() > 1).flatten().all(|other| *other == atom)
}

/// A value of `atom` at which the polynomial has just reached or passed 0, with the other atoms held.
fn crossing(known: &Known, atom: Atom, direction: i32, model: &Model) -> Option<Integer> {
    let moved = |distance: i64| model.value(atom) + distance * i64::from(direction);
    let sign = |distance: i64| {
        let value = |other| if other == atom { moved(distance) } else { model.value(other) };
        known.polynomial.at(&value).cmp(&Integer::ZERO)
    };
    let start = sign(0);
    let mut far = (0..MOST_DOUBLINGS).map(|power| 1 << power).find(|distance| sign(*distance) != start)?;
    let mut near = far / 2;
    while far - near > 1 {
        let middle = near.midpoint(far);
        if sign(middle) == start {
            near = middle;
        } else {
            far = middle;
        }
    }
    Some(moved(far))
}
