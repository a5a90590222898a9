//! Problems, refutations and limits in words that a student can follow.

use super::{Brackets, Legible, Misfit};
use crate::calculus::{Clash, Ending, Goal, Label, NormalForm, Outcome, Technique};
use crate::kernel::{Defect, Fault, Line, Owner, Stage};
use crate::proof::evidence::{Cause, Counterexample, Entry, Problem};
use crate::proof::report::{Repair, Report};
use crate::search::GaveUp;
use crate::syntax::{Expectation, Marks, Printer, Role, counted, fit, wrap};
use crate::term::{Kind, Name, Pair, Supply, Term};

/// Terms inside a sentence are cut to this many nodes.
const BRIEF: u64 = 120;
/// Free variables that are listed by name.
const MOST_VARIABLES: usize = 12;
/// Derivations inside a sentence are cut to this many columns.
const BRIEF_DERIVATION: usize = 200;

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub(super) report: &'a Report,
    pub(super) printer: Printer<'a>,
}

impl<'a> Narrator<'a> {
    pub fn new(report: &'a Report, printer: Printer<'a>) -> Narrator<'a> {
        Narrator { report, printer: printer.at_most(BRIEF) }
    }

    pub fn problem(&self, problem: &Problem) -> String {
        if let Some(misfit) = self.misfit(problem) {
            return self.difference(&misfit);
        }
        if let Some(words) = self.typed_problem(problem) {
            return words;
        }
        let goal = |line: &Line| Legible::of(self.report.claim.calculus, &line.goal).text(self.printer);
        match &problem.cause {
            Cause::Defect(Defect::Foreign(side)) => format!("the {side} side is no term of this calculus"),
            Cause::Defect(Defect::Mismatch(clash)) => {
                format!("the two sides do not fit: {}", clash_in_brief(*clash))
            }
            Cause::Defect(Defect::Blocked(side, blocker)) => {
                format!(
                    "the {side} side is blocked: it {blocker}; a technique such as `ectx` or `subst` may get round it"
                )
            }
            Cause::Defect(Defect::Stopped(side, limit)) => {
                format!("the {side} side has no normal form yet: {limit}")
            }
            Cause::Violation { technique: Technique::Induction, .. } => violation(Technique::Induction, None),
            Cause::Violation { technique, searched } => {
                let found = if *searched { "only a technique that is not strong closes this. " } else { "" };
                format!("{found}{}; {}", violation(*technique, problem.label), self.remedy(problem.owner))
            }
            Cause::OnlyWeak(technique) => format!(
                "nothing justifies this yet. Only a weak technique, `{technique}`, would close it, and a passive \
                 obligation needs strong ones; {}",
                self.remedy(problem.owner)
            ),
            Cause::Step(line) => match &line.fault {
                Some(Fault::Todo) | None => {
                    format!("nothing justifies {}{}", goal(line), self.assuming(&line.goal))
                }
                Some(Fault::NoWitness) => format!("`{}` has no witness, and none was searched for", line.by),
                Some(Fault::Stopped(limit)) => format!("`{}` could not be checked: {limit}", line.by),
                Some(fault) => format!(
                    "`{}` does not give {}: {fault}{}",
                    line.by,
                    goal(line),
                    self.assuming(&line.goal)
                ),
            },
            Cause::SearchStopped(limit) => format!("no derivation was found before {limit}"),
            Cause::NoWitnessFits(line) if line.by.technique() == Some(Technique::Diverge) => {
                format!("`diverge` does not give {}: the two sides do not both diverge", goal(line))
            }
            Cause::NoWitnessFits(line) => format!(
                "no witness makes `{}` give {}, with as many premises as are written",
                line.by,
                goal(line)
            ),
            Cause::FalseLink => {
                "this link is false, which does not settle whether the two ends are bisimilar".into()
            }
            Cause::Gap(shortfall) => self.shortfall(problem, shortfall),
            Cause::Rejected(flaw) => format!("the kernel has not accepted the proof: {}", self.flaw(flaw)),
            Cause::NarrowChain => {
                "a term inside the chain has a narrower type than its ends, or a variable that \
                they lack, so the links say less than the claim; give the ends that type"
                    .into()
            }
            Cause::NotOwed => {
                let entry = self.report.entries.iter().find(|entry| entry.owner == problem.owner);
                format!(
                    "the {} does not owe this; it owes {}",
                    if problem.owner == Owner::Goal { "claim" } else { "pair" },
                    entry.map_or(String::new(), |entry| owed(entry))
                )
            }
        }
    }

    /// What to do about a passive obligation of `owner` that no strong technique closes.
    pub fn remedy(&self, owner: Owner) -> String {
        match self.report.is_false(owner) {
            true => format!("{owner} is false, so no further pair would help"),
            false => "add the obligation as a pair instead".into(),
        }
    }

    pub fn repair(&self, Repair { owner, label, stale, new }: &Repair) -> String {
        let quoted = |text: String| format!("`{}`", fit(&text, BRIEF_DERIVATION, "..."));
        let stale = quoted(stale.to_string());
        match new {
            Some(new) => {
                let place = owner.obligation(*label);
                format!("repaired {place}: {stale} does not fit, and {} does", quoted(new.to_string()))
            }
            None => format!("repaired {owner}: it does not owe `{label}`, so {stale} is left out"),
        }
    }

    /// The two pairs and their first difference, if `problem` is a cited pair that does not fit.
    pub fn misfit(&self, problem: &Problem) -> Option<Misfit> {
        let Cause::Step(line) = &problem.cause else { return None };
        let name = problem.unfit_citation()?;
        // The difference would lie in an encoding.
        if Legible::of(self.report.claim.calculus, &line.goal).remark().is_some() {
            return None;
        }
        let cited = self.report.pairs().iter().find(|entry| entry.owner == Owner::Pair(name))?;
        // With types a citation is an instance, which may differ from the pair anywhere.
        if line.goal.is_typed() || cited.checked.goal().is_typed() {
            return None;
        }
        Misfit::new(name, &line.goal, cited.checked.goal())
    }

    fn difference(&self, misfit: &Misfit) -> String {
        format!(
            "`{}` does not give {}: this is not a renaming of the pair, which{} is {}; they first differ at {}",
            misfit.name,
            self.bracketed(&misfit.owed, misfit),
            if misfit.is_mirrored { ", mirrored," } else { "" },
            self.bracketed(&misfit.cited, misfit),
            Brackets::DISTINCT.around(" ")
        )
    }

    /// `pair` with marks around the difference.
    fn bracketed(&self, goal: &Goal, Misfit { side, path, .. }: &Misfit) -> String {
        const ONE_LINE: usize = usize::MAX / 4;
        let pair = goal.sides();
        let mut sides = self.printer.sides(pair).map(|printed| printed.text.clone());
        // The way to a mark is printed in full, however deep it lies.
        if path.len() as u64 <= BRIEF {
            let marks = Marks { path: path.clone(), roles: vec![(path.len(), Role::Difference)] };
            let runs = wrap(&self.printer.marked(&pair[*side], &marks, true), ONE_LINE).concat();
            let mut text = String::new();
            for alike in runs.chunk_by(|a, b| a.1 == b.1) {
                let part: String = alike.iter().map(|(text, _)| text.as_str()).collect();
                text += &if alike[0].1 == Role::Difference { Brackets::DISTINCT.around(&part) } else { part };
            }
            sides[*side] = text;
        }
        format!("{} {} {}", sides.left, self.printer.glyphs().sign(Expectation::Bisimilar), sides.right)
    }

    pub fn gave_up(&self, gave_up: &GaveUp) -> String {
        let GaveUp { limit, pairs, depth, exhausted, blocked, .. } = gave_up;
        let place = format!(
            "the search had met {}, up to {} from the goal",
            counted(pairs, "pair"),
            counted(depth, "obligation")
        );
        if self.report.claim.calculus.has_state() {
            let why = match self.report.claim.expectation() {
                Expectation::Bisimilar => "no proof was found, and no context that tells the sides apart",
                Expectation::NotBisimilar => "no context was found that tells the sides apart",
            };
            return limit.map_or(why.into(), |limit| format!("{limit}; {why}"));
        }
        // A typed goal is sampled and split, so there are no paths to measure.
        if self.report.claim.goal().is_typed() {
            let why = "no proof was found, and none of the values that were tried is a counterexample";
            return limit.map_or(why.into(), |limit| format!("{limit}; {why}"));
        }
        let why = match (limit, blocked) {
            (Some(limit), _) => limit.to_string(),
            (None, Some(pair)) => format!(
                "{} is blocked, and no technique was found that gets round it",
                self.printer.goal(pair)
            ),
            (None, None) if *exhausted && self.report.claim.expectation() == Expectation::NotBisimilar => {
                "no obligation leads to a mismatch; `prove` may show that the terms are bisimilar".into()
            }
            (None, None) if self.report.claim.goal().has_unknowns() => {
                "none of the instances that were tried is refuted".into()
            }
            (None, None) => "the search has nothing left to try".into(),
        };
        format!("{why}; {place}")
    }

    /// `free variables: f, x`, or nothing if what is refuted is closed.
    pub fn free_variables(&self, counterexample: &Counterexample) -> Option<String> {
        let variables = counterexample.free_variables();
        let names: Vec<&str> = variables.iter().take(MOST_VARIABLES).map(|x| x.as_str()).collect();
        let names = names.join(", ");
        match variables.len() {
            0 => None,
            1 => Some(format!("free variable: {names}")),
            2..=MOST_VARIABLES => Some(format!("free variables: {names}")),
            count => Some(format!("free variables: {names} and {} more", count - MOST_VARIABLES)),
        }
    }

    /// `?t[x] := f x`, one for each unknown.
    pub fn instance(&self, counterexample: &Counterexample) -> Vec<(String, String)> {
        let printer = counterexample.printer(self.printer).in_full();
        let instance = counterexample.refutation.instance();
        let is_reserved = |name| self.report.claim.scope.is_defined_in_file(name);
        let terms = instance.terms.iter().map(|(name, abstraction)| {
            let mut supply = Supply::outside(&abstraction.body, &is_reserved);
            let parameters: Vec<Name> = (0..abstraction.parameters).map(|_| supply.variable()).collect();
            let arguments: Vec<Term> = parameters.iter().map(|x| Term::var(*x)).collect();
            let head = Term::new(Kind::Unknown(*name, arguments.clone().into()));
            (printer.term(&head).text, printer.term(&abstraction.body.instantiate(&arguments)).text)
        });
        let contexts = instance
            .contexts
            .iter()
            .map(|(name, context)| (format!("?{name}"), printer.context(context).text));
        terms.chain(contexts).collect()
    }

    /// `with xs = [0] and ?t := Omega`, or nothing if the claim has no types and no unknowns.
    pub fn with_instance(&self, counterexample: &Counterexample) -> Option<String> {
        let unknowns =
            self.instance(counterexample).into_iter().map(|(unknown, term)| format!("{unknown} := {term}"));
        let values: Vec<String> =
            self.values(counterexample).iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let parts: Vec<String> =
            (!values.is_empty()).then(|| values.join(", ")).into_iter().chain(unknowns).collect();
        (!parts.is_empty()).then(|| format!("with {}", parts.join(" and ")))
    }

    /// What is done to reach stage `index` of a refutation, and what the two sides then do.
    pub fn stage(&self, counterexample: &Counterexample, index: usize) -> String {
        let stages = counterexample.refutation.stages();
        let stage = &stages[index];
        let action = self.action(index.checked_sub(1).map(|before| &stages[before]), stage);
        format!("{action}; {}", self.outcome(counterexample, index, &|ending| self.ending(ending)))
    }

    /// What the two sides of stage `index` do, each as `told`.
    pub(super) fn outcome(
        &self,
        counterexample: &Counterexample,
        index: usize,
        told: &dyn Fn(&Ending) -> String,
    ) -> String {
        let stages = counterexample.refutation.stages();
        let Pair { left, right } = deeds(&stages[index], told);
        match (index + 1 == stages.len()).then(|| counterexample.refutation.clash()) {
            None if left == right => format!("each {left}"),
            Some(Clash::Resets { pure }) => {
                format!("each {left}, but only the {} does so under a reset", pure.other())
            }
            _ => format!("the left {left}, the right {right}"),
        }
    }

    pub(super) fn action(&self, before: Option<&Stage>, stage: &Stage) -> String {
        let Some(before) = before else { return "run both".into() };
        let fresh = stage.fresh.map_or("a fresh variable".into(), |x| format!("a fresh {x}"));
        let captures = before.evaluations.left.ending.outcome() == Outcome::ControlStuck;
        let has_eta = self.report.claim.calculus.tests_by_applying();
        let raised = match before.evaluations.left.ending.normal_form() {
            Some(NormalForm::Unhandled { label, .. }) => Some(*label),
            _ => None,
        };
        match (stage.label, raised) {
            (Label::Argument, Some(label)) => {
                return format!("apply the two arguments of `{label}` to {fresh}");
            }
            (Label::Context, Some(label)) => return format!("resume `{label}` with {fresh}"),
            _ => {}
        }
        match stage.label {
            Label::Argument if resumes(before, &before.evaluations.left.ending) => {
                format!("apply the two answers to {fresh}")
            }
            Label::Argument if captures => format!("give each `shift` {fresh} as its continuation"),
            Label::Argument if has_eta => format!("apply the two arguments to {fresh}"),
            Label::Argument => "compare the two arguments".into(),
            Label::NthArgument(n) => format!("compare argument {n} of each"),
            Label::Context if captures => format!("resume each captured context with {fresh}"),
            Label::Context => format!("let the call return {fresh}"),
            Label::Do(label) => format!("let the call raise `{label}`"),
            Label::Outer => format!("let the innermost reset return {fresh}"),
            Label::Goal | Label::Link(_) | Label::Step | Label::Value | Label::Body => {
                format!("apply both to {fresh}")
            }
        }
    }

    /// What a side does, as a verb phrase.
    pub fn ending(&self, ending: &Ending) -> String {
        let has_programs = self.report.claim.calculus.has_programs();
        match ending {
            Ending::Normal(NormalForm::Value(_)) if has_programs => {
                "ends the whole program with a value".into()
            }
            Ending::Normal(NormalForm::Value(v)) => match v.kind() {
                Kind::Var(x) => format!("returns the variable {x}"),
                _ => "returns a value".into(),
            },
            Ending::Normal(NormalForm::OpenStuck { head, .. }) => format!("calls {head}"),
            Ending::Normal(NormalForm::Neutral { head, spine }) => match spine.depth() {
                0 => format!("is the variable {head}"),
                1 => format!("calls {head} with 1 argument"),
                n => format!("calls {head} with {n} arguments"),
            },
            Ending::Normal(NormalForm::ControlStuck { .. }) => "runs `shift` with no reset around it".into(),
            Ending::Normal(NormalForm::Unhandled { label, .. }) => format!("raises `{label}`"),
            Ending::Normal(NormalForm::ContextStuck { context, .. }) => {
                format!("returns a value to the context {context}")
            }
            Ending::Loops(_) => "never ends".into(),
            Ending::Blocked(blocker) => blocker.to_string(),
            Ending::Stopped(limit) => format!("is still running when {limit}"),
        }
    }

    /// What the refutation says about contextual equivalence.
    pub fn equivalence(&self, counterexample: &Counterexample) -> String {
        let Some(separation) = &counterexample.separation else {
            return "no separating context was found: the terms are not bisimilar, and may still be equivalent".into();
        };
        let ends = separation.outcomes().map(|outcome| match outcome {
            Outcome::Diverges => "diverges",
            Outcome::ControlStuck => "is control-stuck",
            _ => "terminates",
        });
        let context = counterexample.printer(self.printer).in_full().term(separation.context()).text;
        format!(
            "not equivalent: in the context {context} the left {} and the right {}",
            ends.left, ends.right
        )
    }
}

/// What the two sides of `stage` do, each as `told`. For `do l` it starts with what becomes of the operation.
pub(super) fn deeds(stage: &Stage, told: &dyn Fn(&Ending) -> String) -> Pair<String> {
    stage.evaluations.map(|run| match stage.label {
        Label::Do(_) if run.steps == 0 => "passes it on".into(),
        Label::Do(_) if resumes(stage, &run.ending) => "resumes it".into(),
        Label::Do(_) => format!("catches it and {}", told(&run.ending)),
        _ => told(&run.ending),
    })
}

/// Whether `ending` calls the `f` of the stage's `f (do l x)`, which only the continuation can.
fn resumes(stage: &Stage, ending: &Ending) -> bool {
    matches!(ending.normal_form(), Some(NormalForm::OpenStuck { head, .. }) if Some(*head) == stage.around)
}

/// Why the passive rule forbids `technique` in the obligation `label`, or what is wrong with an `induction`.
pub fn violation(technique: Technique, label: Option<Label>) -> String {
    if technique == Technique::Induction {
        return format!("{}, so the proof is circular", Fault::NotSmaller);
    }
    if let (Technique::Subst, Some(Label::Do(l))) = (technique, label) {
        return format!(
            "`subst` is not strong where it takes `do {l}` out of the obligation `do {l}`: a pair that calls a \
             variable would stand in for the operation, and no clause would run"
        );
    }
    let harm = match label {
        Some(Label::Do(l)) => format!(
            "in the passive obligation `do {l}` it would let a pair justify itself without ever running the \
             clause for `{l}`"
        ),
        _ => "in a passive obligation it would prove any two values equal".into(),
    };
    format!("`{technique}` is not strong, and {harm}")
}

fn owed(entry: &Entry) -> String {
    let labels: Vec<String> =
        entry.checked.edges().iter().map(|edge| format!("`{}`", edge.obligation.label)).collect();
    if labels.is_empty() { "nothing".into() } else { labels.join(", ") }
}

fn clash_in_brief(clash: Clash) -> String {
    match clash {
        Clash::Kinds => "their normal forms are of different kinds".into(),
        Clash::Heads => "their normal forms have different variables at the head".into(),
        Clash::Operations(Pair { left, right }) => {
            format!("the left raises `{left}` and the right `{right}`")
        }
        Clash::ContextVariables(Pair { left, right }) => {
            format!("the left returns to {left} and the right to {right}")
        }
        Clash::Resets { pure } => format!("only the {} side is stuck under a reset", pure.other()),
        Clash::Arities => "the variable at the head has different numbers of arguments".into(),
        Clash::Diverges(side) => {
            format!("the {side} side diverges and the {} has a normal form", side.other())
        }
    }
}
