//! Which subterms get a name: greedily those that are repeated, and then parts of any line that is too long.

use super::names::Origins;
use super::template::{copied, generalised};
use super::{Abbreviation, Glossary};
use crate::calculus::Goal;
use crate::syntax::print::Shown;
use crate::syntax::{Claim, Printer, Scope};
use crate::term::{Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::LazyCell;

/// Pairs of at most this many characters read well as they are.
const SHORT: usize = 80;
/// With its indentation, its keyword and the name of a pair, a line stays within 200 characters.
const LONGEST: usize = 180;
/// In words: a smaller subterm is not worth a name, however often it is repeated.
const LARGE: usize = 8;
/// In words: a part of this size fits on a line.
const LINE: usize = 36;
/// The nodes that are looked at in one term.
const MOST_NODES: u64 = 20_000;
/// Naming runs off the clock, so it ends after about so many of the printer's steps with the names that it has.
const MOST_WORK: u64 = 6_000_000;
/// The steps that it takes to copy one node.
const STEPS_OF_A_COPY: u64 = 16;
const MOST_NAMES: usize = 120;

/// A pair or an abbreviation, as it is printed so far.
struct Line {
    length: usize,
    parts: Vec<Shown>,
}

impl Line {
    fn of_pair(printer: Printer, pair: &Goal) -> Line {
        let parts = [&pair.sides().left, &pair.sides().right]
            .into_iter()
            .flat_map(|side| printer.shown(side))
            .collect();
        Line { length: printer.goal(pair).chars().count(), parts }
    }

    fn of_abbreviation(printer: Printer, abbreviation: &Abbreviation) -> Line {
        let mut parts = abbreviation.printer(printer).shown(&abbreviation.body);
        parts.retain(|part| part.term.size() < abbreviation.body.size());
        Line { length: abbreviation.equation(printer).chars().count(), parts }
    }
}

pub fn choose(claim: &Claim, pairs: &[Goal], is_taken: &dyn Fn(Name) -> bool) -> Glossary {
    let origins = LazyCell::new(|| Origins::new(claim));
    let mut glossary = Glossary::of(claim, Vec::new());
    // No subterm is tried twice, so this ends.
    let mut tried = FxHashSet::default();
    let mut work = 0;
    while work < MOST_WORK && glossary.abbreviations.len() < MOST_NAMES {
        let printer = glossary.printer().at_most(MOST_NODES);
        let mut lines = Vec::new();
        for pair in pairs {
            work += printer.work(&pair.sides().left) + printer.work(&pair.sides().right);
            if work >= MOST_WORK {
                return glossary;
            }
            lines.push(Line::of_pair(printer, pair));
        }
        let repeats =
            if lines.iter().any(|line| line.length > SHORT) { repeated(&lines) } else { Vec::new() };
        let bodies: Vec<Line> =
            glossary.abbreviations.iter().map(|it| Line::of_abbreviation(printer, it)).collect();
        work += glossary.abbreviations.iter().map(|it| it.printer(printer).work(&it.body)).sum::<u64>();
        // Bodies come first: their parts are more general, and often shorten the pairs too.
        let too_long = bodies.iter().chain(&lines).filter(|line| line.length > LONGEST);
        let candidates = repeats.into_iter().chain(too_long.flat_map(pieces));
        let untried = candidates.filter(|part| tried.insert(part.term.clone()));
        let mut affordable = untried.take_while(|part| {
            work += STEPS_OF_A_COPY * copied(&part.term);
            work < MOST_WORK
        });
        let Some((parameters, body)) = affordable.find_map(|part| worth_naming(part, &claim.scope)) else {
            break;
        };
        let is_defined =
            |name| claim.scope.is_defined_in_file(name) || glossary.scope.is_defined_in_file(name);
        let name = origins.name(&body, |name| is_defined(name) || is_taken(name));
        let mut abbreviations = glossary.abbreviations;
        abbreviations.push(Abbreviation::new(name, parameters, body));
        glossary = Glossary::of(claim, abbreviations);
    }
    without_unused(claim, pairs, glossary)
}

/// The large parts that occur more than once, the one that saves most first.
fn repeated<'l>(lines: impl IntoIterator<Item = &'l Line>) -> Vec<&'l Shown> {
    let mut counts = FxHashMap::<u64, usize>::default();
    let large = lines.into_iter().flat_map(|line| &line.parts).filter(|part| part.words >= LARGE);
    let mut parts: Vec<&Shown> = Vec::new();
    for part in large {
        let count = counts.entry(part.term.shape()).or_default();
        *count += 1;
        parts.extend((*count == 2).then_some(part));
    }
    parts.sort_by_cached_key(|part| {
        let saved = (counts[&part.term.shape()] - 1) * (part.words - 1);
        // A fixed point `t t` means something, and its half does not.
        let is_fixed_point = matches!(part.term.children(), [function, argument] if function == argument);
        std::cmp::Reverse(if is_fixed_point { 3 * saved } else { saved })
    });
    parts
}

/// What to take out of a line that is too long: a repeated part, or else the largest that fits on a line.
fn pieces(line: &Line) -> Vec<&Shown> {
    let mut parts: Vec<&Shown> = line.parts.iter().filter(|part| part.words > 4).collect();
    parts.sort_by_key(|part| (part.words > LINE, part.words.abs_diff(LINE)));
    [repeated([line]), parts].concat()
}

/// Its parameters and its body, if a call is shorter than the part.
fn worth_naming(part: &Shown, scope: &Scope) -> Option<(Vec<Name>, Term)> {
    // The binders around the hole of a context have to be seen.
    if part.term.names().may_contain(Name::hole()) && part.term.variables().contains(&Name::hole()) {
        return None;
    }
    let (parameters, body) = generalised(&part.term, scope)?;
    let is_folded = parameters.is_empty() || Scope::folds_as_template(&body);
    (is_folded && parameters.len() + 2 < part.words).then_some((parameters, body))
}

/// A later abbreviation can take every use of an earlier one.
fn without_unused(claim: &Claim, pairs: &[Goal], glossary: Glossary) -> Glossary {
    if glossary.abbreviations.is_empty() {
        return glossary;
    }
    let printer = glossary.printer().at_most(MOST_NODES);
    let sides = pairs.iter().flat_map(|pair| [&pair.sides().left, &pair.sides().right]);
    let mut used: FxHashSet<Name> = sides.flat_map(|side| printer.names_in(side)).collect();
    let mut kept = Vec::new();
    for abbreviation in glossary.abbreviations.iter().rev() {
        if used.contains(&abbreviation.name) {
            used.extend(abbreviation.printer(printer).names_in(&abbreviation.body));
            kept.push(abbreviation.clone());
        }
    }
    kept.reverse();
    if kept.len() == glossary.abbreviations.len() { glossary } else { Glossary::of(claim, kept) }
}
