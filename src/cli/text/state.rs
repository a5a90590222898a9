//! A report on a claim in `ml`, as plain text.

use super::MOST_LISTED;
use crate::calculus::{Assertion, Label};
use crate::proof::{Narrator, Problem, Report, Task, Verdict, summary};
use crate::syntax::{Claim, Printer, counted, named};

/// Problems that are told for one claim. Each is a paragraph.
const MOST_PROBLEMS: usize = 4;
/// Lines of the summary of a proof.
const MOST_PLAYS: usize = 12;

pub fn report(report: &Report, file: Option<&str>, task: Task) -> String {
    let claim = &report.claim;
    let printer = Printer::of(claim).at_most(200);
    let narrator = Narrator::new(report, printer);
    let count = match report.lines().len() {
        0 => String::new(),
        _ if report.is_refuted() => String::new(),
        count => format!(", {}", counted(count, "line")),
    };
    let mark = if report.holds() { "ok  " } else { "FAIL" };
    let statement = named(claim.name, &printer.at_most(60).claim(claim));
    let heading = format!("{mark} {statement}  -- {}{count}", report.verdict.name());

    let mut lines = Vec::new();
    lines.extend(file.filter(|_| !report.holds()).map(|file| format!("at {file}:{}", claim.line)));
    if let Some((link, attack)) = report.false_link() {
        lines.push(format!("link {link} is false: {}", printer.goal(attack.distinction().goal())));
        lines.extend(narrator.attack(attack).iter().map(|line| format!("  {line}")));
    }
    problems(&mut lines, &narrator, report);
    lines.extend(report.gave_up.iter().map(|gave_up| format!("unknown: {}", narrator.gave_up(gave_up))));
    if let Some(mending) = report.mending_lines() {
        let words = match (mending.is_empty(), report.lines().is_empty()) {
            (true, _) => "to mend it, remove its lines",
            (_, true) => "to mend it, add:",
            _ => "to mend it, put in the place of its lines:",
        };
        lines.push(words.into());
        lines.extend(written(claim, mending).map(|line| format!("  {line}")));
    }
    match &report.verdict {
        Verdict::Distinguished(attack) => lines.extend(narrator.attack(attack)),
        Verdict::Bisimilar(_) if task == Task::Prove => {
            let dropped = report.dropped_lines().take(MOST_LISTED);
            lines.extend(dropped.map(|line| format!("proved without `{}`", printer.assertion(line))));
            lines.extend(written(claim, report.lines()));
            let plays = report.chart().map(|chart| summary(chart, printer.at_most(40), MOST_PLAYS));
            lines.extend(plays.into_iter().flatten().map(|line| format!("-- {line}")));
        }
        _ => {}
    }
    lines.iter().fold(heading + "\n", |text, line| text + "     " + line + "\n")
}

fn written(claim: &Claim, lines: &[Assertion]) -> impl Iterator<Item = String> {
    lines.iter().map(|line| claim.assertion_text(line))
}

fn problems(lines: &mut Vec<String>, narrator: &Narrator, report: &Report) {
    // When the search gave up, the proof with no line says little, and a limit is told by the reason.
    let is_worth_telling = |problem: &&Problem| {
        report.gave_up.is_none() || !report.lines().is_empty() && problem.limit().is_none()
    };
    let mut told: Vec<String> = Vec::new();
    let mut problems = report.problems().filter(is_worth_telling);
    while told.len() < MOST_PROBLEMS
        && let Some(problem) = problems.next()
    {
        let link = problem.label.unwrap_or(Label::Goal);
        let line = format!("{} in {link}: {}", problem.status().name(), narrator.problem(problem));
        if !told.contains(&line) {
            told.push(line);
        }
    }
    lines.extend(told);
    lines.extend(problems.next().map(|_| "and more problems".into()));
}
