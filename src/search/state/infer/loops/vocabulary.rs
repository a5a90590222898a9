//! What a contract's conditions may be made of.

use super::body::Body;
use super::rungs::Rung;
use crate::arithmetic::{Atom, Polynomial};
use crate::search::state::elaborate::{Role, Subject};
use crate::search::state::infer::learn::{Era, Quantity, Statement, Vocabulary};
use crate::search::state::infer::mining::Miner;
use crate::search::state::infer::quantities::{Leaf, equal, old, transfer};
use crate::search::state::infer::survey::Survey;
use crate::term::{Integer, Op, Primitive, Term, Type};

/// The largest step of a counter for which a summary tells the remainders apart.
const LARGEST_STRIDE: u8 = 16;

/// For `requires`.
pub fn at_entry(subject: &Subject, body: Option<&Body>, survey: &Survey, rung: Rung) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    let leaves = leaves(subject, survey, |role| !matches!(role, Role::Result(_)));
    survey.stock.describe(&leaves, &mut vocabulary);
    add_constructions(&leaves, &mut vocabulary);
    if let Some(body) = body {
        mine(body, &mut vocabulary, rung);
    }
    vocabulary.thresholds =
        vocabulary.tests.iter().filter_map(compared).map(|it| it.at(&|_| Integer::ZERO)).collect();
    vocabulary.moduli = survey.stock.constants.iter().cloned().chain([Integer::from(2)]).collect();
    vocabulary.moduli.retain(|it| *it <= Integer::from(LARGEST_STRIDE));
    vocabulary
}

/// For `ensures`. Its first quantities are those of `entry`, as they were.
pub fn at_exit(subject: &Subject, entry: &Vocabulary, survey: &Survey) -> Vocabulary {
    let (thresholds, moduli) = (entry.thresholds.clone(), entry.moduli.clone());
    let mut exit = Vocabulary { wanted: Era::NOW, thresholds, moduli, ..Vocabulary::default() };
    transfer(entry, &mut exit, |_, it| Some(Quantity { term: earlier(&it.term), era: Era::OLD, ..*it }));
    let before = leaves(subject, survey, |role| !matches!(role, Role::Result(_)));
    let mut all: Vec<Leaf> =
        before.into_iter().map(|it| Leaf { term: earlier(&it.term), era: Era::OLD, ..it }).collect();
    all.extend(leaves(subject, survey, |role| matches!(role, Role::Content(_) | Role::Result(_))));
    survey.stock.describe(&all, &mut exit);
    // A loop ends where its test fails.
    let parameters = leaves(subject, survey, |role| matches!(role, Role::Parameter(_)));
    let stays = |term: &Term| parameters.iter().all(|it| it.term != *term);
    let known = exit.quantities.clone();
    transfer(entry, &mut exit, |_, it| {
        known.iter().find(|own| own.term == it.term && stays(&it.term)).cloned()
    });
    exit
}

/// The variables that are captured come first, so that an equality gives the others in terms of them.
pub fn leaves(subject: &Subject, survey: &Survey, is_kept: impl Fn(Role) -> bool) -> Vec<Leaf> {
    let mut quantities: Vec<_> = subject.quantities.iter().filter(|it| is_kept(it.role)).collect();
    let is_unnameable = |term: &Term| term.as_variable().is_some_and(|it| survey.unnameable.contains(&it));
    quantities.retain(|it| it.role != Role::Outer || !is_unnameable(&it.term));
    quantities.retain(|it| !matches!(it.of, Type::Function(..)));
    quantities.sort_by_key(|it| it.role != Role::Outer);
    quantities.iter().flat_map(|it| Leaf::all(&it.term, &it.of, Era::NOW)).collect()
}

/// A closure that is made in a branch captures the fields of some data in a row, and may compare the whole with another.
fn add_constructions(leaves: &[Leaf], vocabulary: &mut Vocabulary) {
    for whole in leaves.iter().filter(|leaf| leaf.is_opaque()) {
        let Type::Data(data, arguments) = &whole.of else { continue };
        for constructor in data.constructors().filter(|it| it.fields() > 1) {
            let types = constructor.field_types(arguments).unwrap_or_default();
            let fits = |row: &&[Leaf]| row.iter().map(|it| &it.of).eq(&types) && !row.contains(whole);
            for row in leaves.windows(constructor.fields()).filter(fits) {
                let built = Term::construct(constructor, row.iter().map(|it| it.term.clone()));
                vocabulary.add(Quantity { term: equal(&whole.term, &built), is_truth: true, era: Era::NOW });
            }
        }
    }
}

/// The polynomial that a test compares with zero.
pub fn compared(test: &Statement) -> Option<&Polynomial> {
    if let Statement::Zero(it) | Statement::Natural(it) = test { Some(it) } else { None }
}

/// The term with each cell read at the start of the call.
fn earlier(term: &Term) -> Term {
    match term.as_op() {
        Some((Op::Read, _)) => old(term),
        Some((Op::Rec, _)) => term.clone(),
        _ => term.map_children(|_, part| crate::stack::deep(|| earlier(part))),
    }
}

fn mine(body: &Body, vocabulary: &mut Vocabulary, rung: Rung) {
    let mut knowledge = body.knowledge.clone();
    let mut numbers: Vec<(Atom, Polynomial)> = Vec::new();
    for atom in vocabulary.atoms() {
        let value = body.read(&mut knowledge, &vocabulary.quantity(atom).term);
        numbers.extend(value.and_then(|value| knowledge.number(&value)).map(|number| (atom, number)));
    }
    let paths = body.paths(&knowledge);
    for path in &paths {
        let mut miner = Miner::new(vocabulary, &path.knowledge, &numbers);
        path.asked.iter().for_each(|formula| miner.formula(formula));
    }
    if !rung.has_derived {
        return;
    }
    let mut strides = Vec::new();
    for path in &paths {
        let mut miner = Miner::new(vocabulary, &path.knowledge, &numbers);
        let contents = path.program.store.iter().flat_map(|(_, content)| content.variables());
        for variable in
            contents.chain(path.calls.iter().chain([&path.program.focus]).flat_map(Term::variables))
        {
            let Some(number) = path.knowledge.number(&Term::var(variable)) else { continue };
            let steps = numbers.iter().filter_map(|(_, start)| (&number - start).as_constant());
            strides.extend(steps.map(|it| &it * it.signum()));
            miner.number(&number);
        }
    }
    strides.retain(|it| *it > Integer::ONE && *it <= Integer::from(LARGEST_STRIDE));
    strides.sort();
    strides.dedup();
    if let [_] = body.calls[..] {
        add_remainders(vocabulary, &strides);
    }
}

/// How far a counter that takes longer steps passes its bound depends on a remainder.
fn add_remainders(vocabulary: &mut Vocabulary, strides: &[Integer]) {
    let Some(distance) = vocabulary.tests.iter().find_map(compared) else { return };
    let distance = vocabulary.sum(distance);
    for stride in strides.iter().take(2) {
        let term = Term::primitive(Primitive::Remainder, [distance.clone(), Term::integer(stride.clone())]);
        vocabulary.add(Quantity { term, is_truth: false, era: Era::NOW });
    }
}
