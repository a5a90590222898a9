//! What kept growing when the search gave up, in words.

use super::{Brackets, Narrator};
use crate::proof::report::Hint;
use crate::search::{Course, Difference, DifferingPart, Growth};
use crate::syntax::{Expectation, counted};
use crate::term::{Name, Pair, Side, Term};

impl Narrator<'_> {
    /// What the two lines of [`Narrator::grown`] are.
    pub fn growing(&self, Hint { growth, .. }: &Hint) -> String {
        let marks = Brackets::DISTINCT.around(" ");
        match growth.course {
            Course::Path => {
                format!(
                    "the pairs of a path keep growing at {marks}; these are {} apart",
                    counted(growth.distance, "obligation")
                )
            }
            Course::Run(side) => {
                format!(
                    "a run of the {side} side keeps growing at {marks}; these states are {} apart",
                    counted(growth.distance, "step")
                )
            }
        }
    }

    /// The earlier and the later, with `brackets` around each difference.
    pub fn grown(&self, Hint { growth, .. }: &Hint, brackets: Brackets) -> [String; 2] {
        let earlier = self.with_brackets(growth, brackets, &growth.earlier, |difference| &difference.earlier);
        [earlier, self.with_brackets(growth, brackets, &growth.later, |difference| &difference.later)]
    }

    /// What the generalisation is worth, unless the claim has it already.
    pub fn generalising(&self, hint: &Hint) -> Option<&'static str> {
        if hint.growth.is_too_general {
            return Some(
                "a short search refutes their generalisation; a lemma has to relate the parts that grow",
            );
        }
        hint.is_offered(self.report).then_some("their generalisation is not proved, but may be worth a try")
    }

    /// Each difference is printed alone, so that no definition or notation can fold over its brackets.
    fn with_brackets(
        &self,
        growth: &Growth,
        brackets: Brackets,
        pair: &Pair,
        place: fn(&Difference) -> &DifferingPart,
    ) -> String {
        let mut blanked = pair.clone();
        let mut parts = Vec::new();
        for side in Side::BOTH {
            for DifferingPart { position, term, .. } in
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
        parts.iter().fold(text, |text, (blank, part)| text.replace(blank.as_str(), &brackets.around(part)))
    }
}
