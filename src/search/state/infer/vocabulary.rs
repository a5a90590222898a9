//! The vocabulary of each of an island's unknowns.

use super::draft::Slot;
use super::learn::{Era, Quantity, Statement, Vocabulary};
use super::quantities::{Leaf, equal, old, transfer};
use super::shapes::has_code;
use super::strategy::{Strategy, Words};
use super::survey::{Notes, Survey, sides_of};
use crate::arithmetic::{Atom, Polynomial};
use crate::calculus::{Assertion, Word};
use crate::term::{Integer, Op, Term, Type};

/// `holds` is the line that an invariant is under.
pub fn of_island(
    survey: &Survey,
    notes: &Notes,
    slot: Slot,
    holds: Option<&Assertion>,
    strategy: &Strategy,
) -> Vocabulary {
    let may_say = |term: &Term| {
        let is_own = slot.alone.is_none_or(|side| !sides_of(term)[side.other()]);
        is_own
            && term
                .variables()
                .iter()
                .all(|it| !survey.unnameable.contains(it) || notes.subject.cell(*it).is_some())
    };
    let is_said_by_shape = |it: &Quantity| {
        let has_its_code =
            |leaf: &Leaf| leaf.era.now && has_code(&leaf.of) && it.term.children().contains(&leaf.term);
        strategy.closures.is_some() && it.is_truth && notes.leaves.iter().any(has_its_code)
    };
    let mut moment = Vocabulary::default();
    let is_kept = |atom: Atom, it: &Quantity| {
        may_say(&it.term)
            && !is_said_by_shape(it)
            && (strategy.words > Words::Plain || (atom.0 as usize) < notes.plain)
    };
    transfer(&notes.vocabulary, &mut moment, |atom, it| is_kept(atom, it).then(|| it.clone()));
    if let Some(holds) = holds {
        let variables = holds.variables.iter().filter(|(name, _)| {
            let has_it = |term: &&Term| term.variables().contains(name);
            let is_own = |term: &Term| may_say(&Term::op(Op::Read, term.children().first().cloned()));
            holds.terms.iter().filter(has_it).any(is_own)
        });
        let variables = variables.flat_map(|(name, of)| Leaf::all(&Term::var(*name), of, Era::NOW));
        let leaves = notes
            .leaves
            .iter()
            .filter(|leaf| leaf.is_opaque() && leaf.of.is_first_order() && may_say(&leaf.term));
        survey.stock.describe(&leaves.cloned().chain(variables).collect::<Vec<_>>(), &mut moment);
    }
    if strategy.words == Words::Plain {
        moment.tests.clear();
    }
    if strategy.has_depth && slot.word != Word::Guarantee {
        let depth = moment.add(Quantity { term: Term::op(Op::Depth, []), is_truth: false, era: Era::NOW });
        moment.add_test(Statement::natural(&Polynomial::atom(depth).plus(-1)));
    }
    let mut vocabulary = match slot.word {
        Word::Guarantee | Word::Always => of_change(
            &moment,
            notes.leaves.iter().filter(|leaf| may_say(&leaf.term)),
            strategy.words > Words::Plain,
        ),
        _ => moment,
    };
    vocabulary.thresholds = notes.compared();
    if strategy.words == Words::All {
        vocabulary.thresholds.extend(survey.stock.constants.iter().cloned());
    }
    vocabulary.moduli = survey.stock.constants.iter().cloned().chain([Integer::from(2)]).collect();
    vocabulary
}

/// The quantities at two moments, and whether each leaf is as it was.
fn of_change<'a>(moment: &Vocabulary, leaves: impl Iterator<Item = &'a Leaf>, has_tests: bool) -> Vocabulary {
    let mut change = Vocabulary { wanted: Era::BOTH, ..Vocabulary::default() };
    let earlier = |it: &Quantity| Quantity { term: old(&it.term), era: Era::OLD, ..*it };
    transfer(moment, &mut change, |_, it| Some(if it.era.now { earlier(it) } else { it.clone() }));
    transfer(moment, &mut change, |_, it| Some(it.clone()));
    for leaf in leaves.filter(|leaf| leaf.era.now) {
        if leaf.is_opaque() {
            change.add(Quantity {
                term: equal(&leaf.term, &old(&leaf.term)),
                is_truth: true,
                era: Era::BOTH,
            });
        } else if has_tests && leaf.of == Type::Int {
            let now = Quantity { term: leaf.term.clone(), is_truth: false, era: Era::NOW };
            let [old, now] = [earlier(&now), now].map(|it| Polynomial::atom(change.add(it)));
            change.add_test(Statement::zero(&(&now - &old)));
        }
    }
    change
}
