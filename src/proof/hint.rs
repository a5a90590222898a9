//! What kept growing when the search gave up, in words, and the pair that it suggests.

use super::{Narrator, Report};
use crate::calculus::Goal;
use crate::limits::Limits;
use crate::search::{Course, Difference, Growth, Place, growth};
use crate::syntax::{Claim, Expectation, Printer, counted};
use crate::term::{Name, Pair, Side, Term};
use std::time::Duration;

/// The search may have used up the user's time, so the hint has a little of its own.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub struct Hint {
    /// For the generalisation, as a pair of the claim.
    pub name: Name,
    pub growth: Growth,
}

impl Hint {
    /// `name` is one that no pair or lemma has.
    pub(super) fn seek(claim: &Claim, name: Name, limits: &Limits) -> Option<Hint> {
        let pairs = claim.pairs().map(|(_, pair)| pair).chain([claim.goal()]);
        let mut used: Vec<Name> = pairs.flat_map(Goal::unknowns).map(|(name, _)| name).collect();
        used.extend(claim.goal().sides().joined().variables());
        let is_taken = |name| used.contains(&name) || claim.scope.is_defined_in_file(name);
        let limits = Limits { timeout: limits.timeout.map(|_| PATIENCE), ..limits.clone() };
        growth(claim.calculus, claim.goal().sides(), &is_taken, &limits).map(|growth| Hint { name, growth })
    }

    /// `pair p1: t ~ s`, which reads back.
    pub fn line(&self, printer: Printer) -> String {
        format!("pair {}: {}", self.name, printer.in_full().pair(&self.growth.general))
    }

    /// Whether the claim has the generalisation among its pairs.
    pub fn is_taken_up(&self, report: &Report) -> bool {
        report.claim.pairs().any(|(_, pair)| pair.sides().stands_for(&self.growth.general))
    }
}

impl Narrator<'_> {
    /// What the two lines of [`Narrator::grown`] are.
    pub fn growing(&self, Hint { growth, .. }: &Hint) -> String {
        match growth.course {
            Course::Path => {
                format!(
                    "the pairs of a path keep growing at [[ ]]; these are {} apart",
                    counted(growth.distance, "obligation")
                )
            }
            Course::Run(side) => {
                format!(
                    "a run of the {side} side keeps growing at [[ ]]; these states are {} apart",
                    counted(growth.distance, "step")
                )
            }
        }
    }

    /// The earlier and the later, with `[[` and `]]` around each difference.
    pub fn grown(&self, Hint { growth, .. }: &Hint) -> [String; 2] {
        let earlier = self.with_brackets(growth, &growth.earlier, |difference| &difference.earlier);
        [earlier, self.with_brackets(growth, &growth.later, |difference| &difference.later)]
    }

    /// What the generalisation is worth.
    pub fn generalising(&self, hint: &Hint) -> &'static str {
        match hint.growth.is_too_general {
            true => {
                "their generalisation looks too wide, so narrow it, or relate the parts that grow in a lemma"
            }
            false => "their generalisation is not proved, but may be worth a try",
        }
    }

    /// Each difference is printed alone, so that no definition or notation can fold over its brackets.
    fn with_brackets(&self, growth: &Growth, pair: &Pair, place: fn(&Difference) -> &Place) -> String {
        let mut blanked = pair.clone();
        let mut parts = Vec::new();
        for side in Side::BOTH {
            for Place { position, term, .. } in
                growth.differences[side].iter().rev().filter(|it| !it.is_renaming()).map(place)
            {
                let blank = Name::new(&format!("grown_{}_part", parts.len()));
                blanked[side] = blanked[side].replace_at(&[*position], &mut |_| Term::var(blank));
                parts.push((blank, self.printer.term(term).text));
            }
        }
        let sides = self.printer.sides(&blanked).map(|side| side.text.clone());
        let text = match growth.course {
            Course::Path => format!(
                "{} {} {}",
                sides.left,
                self.printer.glyphs().sign(Expectation::Bisimilar),
                sides.right
            ),
            Course::Run(_) => sides.left,
        };
        parts.iter().fold(text, |text, (blank, part)| text.replace(blank.as_str(), &format!("[[{part}]]")))
    }
}
