//! A typed derivation in a few lines: its inductions, its cases, and what closes each.

use super::assumed::conclusion;
use super::meaning::HYPOTHESIS;
use super::phrase::{Phrase, words};
use super::{Meaning, Subproof};
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::By;
use crate::kernel::typed::is_equation;
use crate::stack::deep;
use crate::syntax::Printer;

/// The lines, each indented by its depth among the cases. The first begins with `opening`.
pub fn sketch(calculus: CalculusRef, printer: Printer, proof: Subproof, opening: &str) -> Vec<String> {
    let mut sketch = Sketch { calculus, printer, lines: Vec::new() };
    sketch.part(proof, opening.into(), 0);
    sketch.lines
}

struct Sketch<'a> {
    calculus: CalculusRef,
    printer: Printer<'a>,
    lines: Vec<String>,
}

impl Sketch<'_> {
    fn say(&mut self, depth: usize, line: &str) {
        self.lines.push(format!("{}{line}", "  ".repeat(depth)));
    }

    /// Goes on with the `line` that is begun.
    fn part(&mut self, proof: Subproof, mut line: String, depth: usize) {
        if proof.is_argument() {
            return deep(|| self.argument(proof, line, depth));
        }
        let (reasons, mut arguments) = reasons(proof);
        let reasons = if reasons.is_empty() { vec!["definition"] } else { reasons };
        line += "by ";
        line += &Phrase::text(&Phrase::list(reasons.into_iter().map(words)), self.printer);
        match arguments.pop_if(|last| is_sequel(proof, *last)) {
            Some(sequel) if arguments.is_empty() => return self.part(sequel, line + ", then ", depth),
            sequel => arguments.extend(sequel),
        }
        self.say(depth, &line);
        for argument in arguments {
            let goal = conclusion(self.calculus, &argument.line().goal).bare(self.printer);
            self.part(argument, format!("for {goal}: "), depth + 1);
        }
    }

    fn argument(&mut self, proof: Subproof, mut line: String, depth: usize) {
        if proof.technique() == Some(Technique::Cases) {
            line += "by ";
        }
        line += &proof.meaning().map(|meaning| meaning.text(self.printer)).unwrap_or_default();
        let Some(cases) = proof.own_cases().unwrap_or(proof).cases() else {
            return match proof.premises().first() {
                Some(premise) => self.part(*premise, line + "; ", depth),
                None => self.say(depth, &line),
            };
        };
        self.say(depth, &line);
        for case in cases {
            let opening = format!("case {}: ", self.printer.term(&case.assumed.right).text);
            match case.proof {
                Some(proof) => self.part(proof, opening, depth + 1),
                None => self.say(depth + 1, &(opening + "the facts rule it out")),
            }
        }
    }
}

/// What `proof` uses, each once, up to the arguments that stand in it; and those.
fn reasons<'a>(proof: Subproof<'a>) -> (Vec<&'static str>, Vec<Subproof<'a>>) {
    let (mut reasons, mut arguments) = (Vec::new(), Vec::new());
    let mut pending = vec![proof];
    while let Some(step) = pending.pop() {
        if step.is_argument() {
            arguments.push(step);
            continue;
        }
        reasons.extend(reason(step).filter(|reason| !reasons.contains(reason)));
        pending.extend(step.premises().into_iter().rev());
    }
    (reasons, arguments)
}

fn reason(step: Subproof) -> Option<&'static str> {
    let line = step.line();
    match &line.by {
        By::Todo => Some("todo"),
        By::Technique(Technique::Refl, _) if !step.premises().is_empty() => Some("congruence"),
        By::Technique(Technique::Refl, _) if is_equation(&line.goal) || line.depth > 0 => None,
        By::Technique(Technique::Arith, _) => Some("arithmetic"),
        By::Technique(Technique::Red, _) => Some("reduction"),
        By::Technique(technique, _) if line.by.cites().is_none() => Some(technique.name()),
        by => match step.meaning() {
            Some(Meaning::Hypothesis | Meaning::Law { law: None, .. }) => Some(HYPOTHESIS),
            _ => by.cites().map(|name| name.as_str()),
        },
    }
}

/// Whether `later` is the goal of `proof` itself, as the steps between have left it.
fn is_sequel(mut proof: Subproof, later: Subproof) -> bool {
    while proof.line().index != later.line().index {
        let is_linear = proof.premises().len() == 1 && proof.technique() != Some(Technique::Refl)
            || matches!(proof.technique(), Some(Technique::Rewrite | Technique::Replace));
        match proof.sequel().0.filter(|_| is_linear && proof.technique().is_some()) {
            Some(next) => proof = next,
            None => return false,
        }
    }
    true
}
