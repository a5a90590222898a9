//! Reports as plain text. Terms are in ASCII, so that they can be pasted back.

mod glosses;
mod state;
mod typed;

use crate::calculus::{CalculusRef, Label};
use crate::export::shown_stages;
use crate::kernel::{Edge, Owner};
use crate::proof::{
    Brackets, Counterexample, Narrator, Report, Subproof, Task, Verdict, comparison, where_list,
};
use crate::syntax::{Claim, Glyphs, Printer, counted, named};
use crate::term::{Name, Program};
use std::sync::Arc;

/// Problems, pairs or stages listed for one claim.
const MOST_LISTED: usize = 24;

pub fn report(report: &Report, file: Option<&str>, task: Task) -> String {
    let claim = &report.claim;
    if claim.calculus.has_state() {
        return state::report(report, file, task);
    }
    let printer = report.glossary().printer().at_most(200);
    let narrator = Narrator::new(report, printer);
    let needs_no_pairs = claim.goal().is_typed() && report.pairs().is_empty();
    let pairs = if report.counterexample().is_none() && !needs_no_pairs {
        format!(", {}", counted(report.pairs().len(), "pair"))
    } else {
        String::new()
    };
    let lemmas = match report.invented().len() {
        0 => String::new(),
        count => format!(", {}", counted(count, "new lemma")),
    };
    let mark = if report.holds() { "ok  " } else { "FAIL" };
    let heading = format!(
        "{mark} {}  -- {}{pairs}{lemmas}",
        named(claim.name, &printer.at_most(60).claim(claim)),
        report.verdict.name()
    );

    let mut lines = Vec::new();
    lines.extend(file.filter(|_| !report.holds()).map(|file| format!("at {file}:{}", claim.line)));
    false_links(&mut lines, printer, &narrator, report);
    false_pairs(&mut lines, printer, &narrator, report);
    if !report.dropped().is_empty() {
        let dropped = listed(report.dropped().iter().copied());
        lines.push(format!("proved without {dropped}, with {}", counted(report.added(), "new pair")));
    }
    lines.extend(report.repairs().iter().take(MOST_LISTED).map(|repair| narrator.repair(repair)));
    lines.extend(more(report.repairs().len(), "repair"));
    // When the search gave up, every obligation that it left is open; its reason says more.
    let is_worth_listing = |problem: &&crate::proof::Problem| {
        let is_link = claim.is_chain() && problem.owner == Owner::Goal;
        report.gave_up.is_none() || is_link || problem.status() > crate::proof::Status::Open
    };
    let problems = || report.problems().filter(is_worth_listing);
    for problem in problems().take(MOST_LISTED) {
        let place = match (problem.owner, problem.label) {
            (Owner::Goal, label) => Owner::Goal.obligation(label.unwrap_or(Label::Goal)),
            (owner, None) => format!("pair {owner}"),
            (owner, Some(label)) => format!("pair {owner}, {label} ({})", label.mode().name()),
        };
        lines.push(format!("{} in {place}: {}", problem.status().name(), narrator.problem(problem)));
    }
    lines.extend(more(problems().count(), "problem"));
    lines.extend(report.gave_up.iter().map(|gave_up| format!("unknown: {}", narrator.gave_up(gave_up))));
    typed::stuck(&mut lines, &narrator, report);
    let defined = hint(&mut lines, printer, &narrator, report);
    if let Some(mend) = &report.mend {
        let is_enough = mend.pairs.is_empty() && report.suggested().is_empty();
        lines.push(
            if is_enough { "the search can mend this with no new pair" } else { "to mend it, add:" }.into(),
        );
        let above = |lemma: &Arc<Report>| format!("  {}  -- above the claim", lemma.claim.text.body);
        lines.extend(report.suggested().iter().map(above));
        lines.extend(mend.pairs.iter().map(|(name, pair)| {
            format!("  pair {}", named(name, &printer.in_full().at_most(2000).goal(pair)))
        }));
    }
    match &report.verdict {
        Verdict::NotBisimilar(found) => lines.extend(refutation(printer, &narrator, found, "goal")),
        Verdict::Bisimilar(_) if task == Task::Prove => {
            typed::lemmas(&mut lines, report.invented());
            relation(&mut lines, printer, report);
        }
        _ => {}
    }
    let mut listed = where_list(None, report, Glyphs::Ascii, &lines.join("\n"));
    listed.retain(|(name, _)| !defined.contains(name));
    lines.extend((!listed.is_empty()).then(|| "where".into()));
    lines.extend(listed.iter().map(|(_, equation)| format!("  def {equation}")));
    typed::header(&mut lines, &narrator, report);
    lines.iter().fold(heading + "\n", |text, line| text + "     " + line + "\n")
}

/// The pair comes after the abbreviations that it uses, to be pasted with them. Returns their names.
fn hint(lines: &mut Vec<String>, printer: Printer, narrator: &Narrator, report: &Report) -> Vec<Name> {
    let Some(hint) = &report.hint else { return Vec::new() };
    lines.push(format!("hint: {}:", narrator.growing(hint)));
    lines.extend(narrator.grown(hint, Brackets::DISTINCT).map(|line| format!("  {line}")));
    let worth = narrator.generalising(hint);
    if !hint.is_offered(report) {
        lines.extend(worth.map(String::from));
        return Vec::new();
    }
    lines.extend(worth.map(|worth| format!("{worth}:")));
    let line = hint.line(printer);
    let used: Vec<Name> =
        where_list(None, report, Glyphs::Ascii, &line).into_iter().map(|(name, _)| name).collect();
    let abbreviations = report.glossary().abbreviations().iter().filter(|it| used.contains(&it.name));
    lines.extend(abbreviations.map(|it| format!("  def {}", it.equation(printer.in_full()))));
    lines.push(format!("  {line}"));
    used
}

fn more(count: usize, what: &str) -> Option<String> {
    (count > MOST_LISTED).then(|| format!("and {} more", counted(count - MOST_LISTED, what)))
}

/// Refutes the first in full. The others are listed among the problems.
fn false_links(lines: &mut Vec<String>, printer: Printer, narrator: &Narrator, report: &Report) {
    let Some(link) = report.false_links().first() else { return };
    let pair = link.counterexample.printer(printer).goal(link.counterexample.refutation.goal());
    lines.push(format!("link {} is false: {pair}", link.name));
    lines.extend(
        refutation(printer, narrator, &link.counterexample, "link").iter().map(|line| format!("  {line}")),
    );
}

/// Names them all, and refutes the likeliest culprit in full unless the claim itself is refuted.
fn false_pairs(lines: &mut Vec<String>, printer: Printer, narrator: &Narrator, report: &Report) {
    let Some((culprit, others)) = report.false_pairs().split_first() else { return };
    let pair = report.claim.pairs().find(|(name, _)| *name == culprit.name).map(|(_, pair)| pair);
    let pair = pair.unwrap_or(culprit.counterexample.refutation.goal());
    lines.push(format!(
        "pair {} is false: {}",
        culprit.name,
        culprit.counterexample.printer(printer).goal(pair)
    ));
    if report.counterexample().is_none() {
        lines.extend(
            refutation(printer, narrator, &culprit.counterexample, "pair")
                .iter()
                .map(|line| format!("  {line}")),
        );
    }
    if !others.is_empty() {
        lines.push(format!("also false: {}", listed(others.iter().map(|pair| pair.name))));
    }
}

fn listed(names: impl ExactSizeIterator<Item = Name>) -> String {
    let rest = more(names.len(), "pair");
    let names: Vec<String> = names.take(MOST_LISTED).map(|name| name.to_string()).chain(rest).collect();
    names.join(", ")
}

fn relation(lines: &mut Vec<String>, printer: Printer, report: &Report) {
    for entry in report.entries.iter().take(MOST_LISTED + 1) {
        let indent = if entry.owner == Owner::Goal { "" } else { "  " };
        if let Owner::Pair(name) = entry.owner {
            lines.push(format!("pair {}", named(name, &printer.goal(entry.checked.goal()))));
        }
        for edge in entry.checked.edges().iter().take(MOST_LISTED) {
            let told = derivation(report.claim.calculus, printer, edge);
            lines.extend(told.iter().map(|line| format!("{indent}{line}")));
        }
    }
    lines.extend(more(report.pairs().len(), "pair"));
}

/// With types it is an outline of the cases, and without them the `by` line.
fn derivation(calculus: CalculusRef, printer: Printer, edge: &Edge) -> Vec<String> {
    match Subproof::typed(calculus, &edge.lines) {
        Some(proof) => typed::outline(calculus, printer, edge.obligation.label, proof),
        None => glosses::glossed(calculus, printer, edge),
    }
}

/// `start` is the word for what is refuted.
fn refutation(
    printer: Printer,
    narrator: &Narrator,
    counterexample: &Counterexample,
    start: &str,
) -> Vec<String> {
    let mut lines = Vec::new();
    let printer = counterexample.printer(printer);
    // Data and a context are all that a programmer needs, so they come before the path.
    let has_data = counterexample.refutation.goal().is_typed();
    if has_data {
        lines.extend(narrator.with_instance(counterexample));
        lines.push(narrator.equivalence(counterexample));
    }
    lines.extend(narrator.free_variables(counterexample));
    lines.extend(narrator.with_instance(counterexample).filter(|_| !has_data));
    let scenes = &counterexample.scenes;
    let mut next = 0;
    for index in shown_stages(scenes.len(), 9) {
        let scene = &scenes[index];
        if index > next {
            lines.push(format!(".. {} left out ..", counted(scene.stage - scenes[next].stage, "obligation")));
        }
        let label = if index == 0 { start.into() } else { scene.label(&counterexample.refutation) };
        lines.push(format!(
            "{}. {}: {}",
            index + 1,
            label,
            printer.at_most(60).pair(&scene.pair.map(Program::term))
        ));
        lines.push(format!("   {}", narrator.scene(counterexample, index)));
        next = index + 1;
    }
    lines.extend(narrator.untyped(counterexample));
    lines.extend((!has_data).then(|| narrator.equivalence(counterexample)));
    lines
}

pub fn comparison(claim: &Claim, rows: &[(CalculusRef, Option<Arc<Report>>)]) -> String {
    let mut text = format!(
        "{}\n\n{:<15}{:<15}evidence\n",
        Printer::of(claim).at_most(200).claim(claim),
        "calculus",
        "verdict"
    );
    for (calculus, report) in rows {
        let Some(report) = report else { continue };
        let (verdict, evidence) = comparison::cell(Some(report));
        text += &format!("{:<15}{verdict:<15}{evidence}\n", calculus.name());
        if let Some(context) = comparison::context(report, Glyphs::Ascii) {
            text += &format!("  {context}\n");
        }
    }
    text
}

#[cfg(test)]
mod answers;
#[cfg(test)]
mod tests;
