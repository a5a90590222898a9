//! What is abbreviated on screen: all that a report has found.

use super::Report;
use crate::calculus::Goal;
use crate::syntax::Glossary;
use crate::term::{Name, Pair, Program, Term};

/// Of a longer refutation, this many scenes from each end are looked at.
const MOST_SCENES: usize = 12;

pub(super) fn of_report(report: &Report) -> Glossary {
    let found = report.pairs().iter().rev().take(report.added()).rev();
    let mut pairs: Vec<Goal> = found.map(|entry| entry.checked.goal().clone()).collect();
    pairs.extend(report.mend.iter().flat_map(|mend| &mend.pairs).map(|(_, pair)| pair.clone()));
    let culprit = report.culprit().map(|pair| &*pair.counterexample);
    let growth = report.hint.iter().map(|hint| &hint.growth);
    pairs.extend(
        growth.flat_map(|growth| [&growth.general, &growth.earlier, &growth.later]).cloned().map(Goal::new),
    );
    if let Some(counterexample) = report.counterexample().or(culprit) {
        let scenes = &counterexample.scenes;
        let is_near_an_end = |index: &usize| *index < MOST_SCENES || index + MOST_SCENES >= scenes.len();
        // The first is what the user wrote.
        let later = (1..scenes.len()).filter(is_near_an_end);
        pairs.extend(later.map(|index| Goal::new(scenes[index].pair.map(Program::term))));
        let context = counterexample.separation.as_ref().map(|separation| separation.context().clone());
        pairs.extend(context.map(|context| Goal::new(Pair::new(context, Term::var(Name::hole())))));
    }
    Glossary::new(&report.claim, &pairs, &|_| false)
}
