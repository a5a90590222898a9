//! Why the lines of a proof in `ml` are not enough: which call breaks which line, with the values.

use super::Narrator;
use super::summary::stores;
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Duty, Flaw, Owed, Stop};
use crate::proof::evidence::{Problem, Shortfall};
use crate::proof::report::{Chart, Expressions, Phase, Step, Transition};
use crate::search::state::Problem as Trouble;
use crate::term::{Name, Pair, Side, Store, Term};

/// Of a longer play, the first transition and the last ones are told.
const MOST_TOLD: usize = 8;

impl Narrator<'_> {
    /// What is wrong, the play that shows it, and what to write.
    pub(super) fn shortfall(&self, problem: &Problem, shortfall: &Shortfall) -> String {
        let gap = shortfall.gap();
        let line = shortfall.line.as_ref().map(|line| format!("`{}`", self.printer.assertion(line)));
        let chart = Chart::leading_to(problem, shortfall);
        let has_cells = chart.states.iter().any(|state| !state.islands.is_empty());
        let play = self.play(&chart);
        let told = |what: String, advice: &str| {
            let play = play.as_ref().map(|play| format!(": {play}")).unwrap_or_default();
            if advice.is_empty() { what + &play } else { format!("{what}{play}. {advice}") }
        };
        match &gap.problem {
            Trouble::Breach { duty: duty @ Duty::Preorder { .. }, owed, .. } => {
                self.no_preorder(&self.owed(*duty, line, owed.as_deref()), shortfall, owed.as_deref())
            }
            Trouble::Breach { duty, owed, .. } if gap.model.is_none() => told(
                format!(
                    "the arithmetic could not decide whether {} holds",
                    self.owed(*duty, line, owed.as_deref())
                ),
                "",
            ),
            Trouble::Breach { duty: Duty::SameValues | Duty::Excuse, .. } | Trouble::Mismatch => told(
                "the sides differ".into(),
                if has_cells {
                    "If those stores cannot arise, rule them out with an `invariant` or a `guarantee`"
                } else {
                    ""
                },
            ),
            Trouble::Breach { duty, owed, .. } => {
                let (verb, advice) = match duty {
                    Duty::Decreases(_) => ("does not fall", "An integer may fall only from 0 or more"),
                    Duty::Doom(_) => {
                        ("is broken", "Once it holds it must go on holding, and a call must wait")
                    }
                    _ => ("is broken", ""),
                };
                told(format!("{} {verb}", self.owed(*duty, line, owed.as_deref())), advice)
            }
            Trouble::Unbounded { functions, is_handed_over } => self.unbounded(functions, *is_handed_over),
            Trouble::NoShape { .. } => {
                told("a cell holds what no `holds` line allows".into(), "Add a `holds` line to its island")
            }
            Trouble::Stuck(side, stop) => told(stuck(*side, stop), ""),
            Trouble::Flaw(flaw) => match line {
                Some(line) => format!("{line} cannot be used: {}", self.flaw(flaw)),
                None => format!("the proof gets no further: {}", self.flaw(flaw)),
            },
            Trouble::Limit(limit) => format!("the proof was not finished before {limit}"),
        }
    }

    fn unbounded(&self, functions: &Pair<Option<Name>>, is_handed_over: bool) -> String {
        let names: Vec<Name> = functions.left.into_iter().chain(functions.right).collect();
        let word = if is_handed_over { Word::Functions } else { Word::Calls };
        let terms = names.into_iter().map(Term::var).collect();
        let heading = Assertion { word, alone: None, variables: Vec::new(), terms };
        let text = self.printer.assertion(&heading);
        match is_handed_over {
            true => format!(
                "new functions are handed over without end. Add `{text}`, and under it a `requires` line \
                 about their variables"
            ),
            false if self.report.lines().contains(&heading) => format!(
                "`{text}` is about one side, so it needs a `decreases` line, or `ensures false` if no call returns"
            ),
            false => format!(
                "a loop goes on for a number of steps that is not known. Add `{text}`, and under it what a call \
                 `requires` and `ensures`; if it is on one side, also what `decreases`"
            ),
        }
    }

    /// The line as it is written, or else in words.
    fn owed(&self, duty: Duty, line: Option<String>, owed: Option<&Owed>) -> String {
        let word = match duty {
            Duty::SameValues => return "the equation between the two sides".into(),
            Duty::Excuse => return "a `doomed` line".into(),
            Duty::Invariant(_) => Word::Invariant,
            Duty::Guarantee(_) | Duty::Preorder { of_guarantee: true, .. } => Word::Guarantee,
            Duty::Always(_) | Duty::Preorder { .. } => Word::Always,
            Duty::Doom(_) => Word::Doomed,
            Duty::Functions(_) | Duty::Requires(_) => Word::Requires,
            Duty::Ensures => Word::Ensures,
            Duty::Decreases(_) => Word::Decreases,
        };
        let condition =
            |owed: &Owed| format!("`{} {}`", word.name(), self.printer.term(&owed.condition.term).text);
        line.or(owed.map(condition)).unwrap_or_else(|| format!("the `{}` line", word.name()))
    }

    fn no_preorder(&self, line: &str, shortfall: &Shortfall, owed: Option<&Owed>) -> String {
        let gap = shortfall.gap();
        let mut values = Expressions::new(gap.state.knowledge(), gap.model.as_ref());
        let mut told = |store: &Store| self.printer.store(&store.map(|content| values.term(content))).text;
        let moments = owed.and_then(|owed| owed.old.as_ref().zip(owed.now.as_ref()));
        let example = match moments.map(|(old, now)| (told(&old.store), told(&now.store))) {
            Some((old, now)) if gap.model.is_some() && old == now => {
                format!(". It fails for no call, where {old} stays as it is")
            }
            Some((old, now)) if gap.model.is_some() => {
                format!(". It fails for two calls, which it lets go from {old} to {now}")
            }
            _ => ", and that could not be shown".into(),
        };
        format!("{line} must hold across any number of calls{example}")
    }

    /// The call in which the problem shows, from its beginning, with the stores whenever they change.
    fn play(&self, chart: &Chart) -> Option<String> {
        let mut path: Vec<&Transition> = Vec::new();
        let mut next = chart.transitions.iter().rfind(|transition| !transition.problems.is_empty());
        while let Some(transition) = next {
            path.push(transition);
            next = chart
                .arriving(transition.from)
                .filter(|_| chart.states[transition.to].phase != Phase::Entered);
        }
        path.reverse();
        let left_out = path.len().saturating_sub(MOST_TOLD);
        let mut told: Vec<String> =
            path.iter().map(|transition| self.with_stores(chart, transition)).collect();
        if left_out > 1 {
            told.splice(1..=left_out, ["..".to_owned()]);
        }
        (!told.is_empty()).then(|| told.join("; "))
    }

    fn with_stores(&self, chart: &Chart, transition: &Transition) -> String {
        let words = transition.words(self.printer);
        let state = &chart.states[transition.to];
        let is_news = state.phase == Phase::Entered || !transition.changed.is_empty();
        let Some(stores) = stores(state, self.printer).filter(|_| is_news) else { return words };
        match &transition.step {
            Step::Enter(_) | Step::Promise { .. } => format!("{words} when {stores}"),
            Step::Resume(_) | Step::Use { .. } | Step::Alone(_) => format!("{words} with {stores}"),
            Step::Reply(_) => format!("{words}, leaving {stores}"),
        }
    }

    pub(super) fn flaw(&self, flaw: &Flaw) -> String {
        let term = |term: &Term| self.printer.term(term).text;
        match flaw {
            Flaw::Misfit(why) => (*why).into(),
            Flaw::Undeclared(name) => {
                format!(
                    "`{name}` is no cell or variable there. A name of the right side has a prime, as in `c'`"
                )
            }
            Flaw::Hidden(cell) => {
                format!("it cannot read the cell `{cell}`, which is not in its island or its calls")
            }
            Flaw::Waits(name) => format!("it matches on `{name}`, whose constructor is not known"),
            Flaw::NoCondition(part) => {
                format!("`{}` has an effect, or is not of the type that it needs", term(part))
            }
            Flaw::NoMeasure(function) => {
                format!(
                    "`{}` is no closed function to integers that recurses on the parts of its argument",
                    term(function)
                )
            }
            Flaw::TooLarge => "it makes too many cases, or too large an expression".into(),
            Flaw::Todo => "a case has no proof".into(),
            Flaw::Limit(limit) => limit.to_string(),
        }
    }
}

fn stuck(side: Side, stop: &Stop) -> String {
    match stop {
        Stop::Hidden(cell) => format!("the {side} uses the cell `{cell}`, which no `island` line has"),
        Stop::TooLarge => format!("the {side} makes too large a number or expression"),
        _ => format!("the {side} uses a value of which nothing is known, so its cell needs a `holds` line"),
    }
}
