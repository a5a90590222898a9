//! LaTeX in the manner of a paper. A user's text only ever appears through [`text::text`] or a [`Formula`].

mod chain;
mod definitions;
mod formula;
mod header;
mod labels;
mod layout;
mod page;
mod phrases;
mod placement;
mod proof;
mod reductions;
mod refutation;
mod state;
mod text;
mod textbook;
mod tikz;
mod tokens;
mod trace;
mod tree;

pub use page::Extent;

use super::{Exporter, Format, shown_stages, with_lemmas};
use crate::kernel::Line;
use crate::kernel::typed::is_equation;
use crate::limits::Limits;
use crate::proof::{Legible, Narrator, Report, Verdict, assumed, outline};
use crate::run::Trace;
use crate::syntax::{Expectation, Printer, Used};
use crate::term::{Name, Pair, Program, Term};
use definitions::Definitions;
use formula::Formula;
use page::{Page, for_pages, pair_name};
use std::sync::Arc;
use text::{capitalised, sentence};

const NOTATION: &str = r"We write $\nfbrelated$ for the relation up to techniques, of which a passive obligation may use
  only the strong ones; \nfbtechnique{red}$^{m,n}$ takes $m$ steps on the left and $n$ on the right.";

pub fn reports(
    Exporter { format, extent, file }: Exporter,
    reports: &[Arc<Report>],
    limits: &Limits,
) -> String {
    let mut page = Page::new(extent);
    let mut definitions = Definitions::new(file);
    let mut is_explained = false;
    for (report, is_lemma) in with_lemmas(reports) {
        let claim = &report.claim;
        let glossary = report.glossary().with_calls(claim);
        let variables = claim.chain().joined().variables().into_iter().collect();
        let printer = for_pages(glossary.printer()).keeping(&variables);
        let is_ours = |used: &Used| glossary.abbreviations().iter().any(|it| it.name == used.name);
        let (abbreviations, users) = printer.used_by(claim, terms_of(report)).into_iter().partition(is_ours);
        match is_lemma {
            true => page.push(format!("\n\\nfblemma{{{}}}", text::text(claim.name.as_str()))),
            false => page.heading(claim.name),
        }
        page.comment(&claim.text.commentary());
        page.gap();
        definitions.write(&mut page, Some(claim.name), "Let", users);
        statement(&mut page, report, printer);
        if report.counterexample().is_none() && !report.pairs().is_empty() {
            proof::relation(&mut page, report, printer);
            definitions.write(&mut page, None, "where", abbreviations);
        } else {
            definitions.write(&mut page, None, "Below, we write", abbreviations);
        }
        if claim.calculus.has_state() {
            state::write(&mut page, report, printer, format == Format::Tikz);
        } else if format == Format::Tikz {
            drawn(&mut page, report, printer);
        } else {
            if has_trees(report) && !std::mem::replace(&mut is_explained, true) {
                page.say(NOTATION);
            }
            written(&mut page, report, printer, limits);
        }
    }
    if reports.is_empty() {
        page.say("There are no claims.");
    }
    page.finish()
}

pub fn traces(Exporter { format, extent, file }: Exporter, traces: &[(Option<Name>, Trace)]) -> String {
    let mut page = Page::new(extent);
    let mut definitions = Definitions::new(file);
    for &(name, ref trace) in traces {
        if let Some(name) = name {
            page.heading(name);
            let named = file.and_then(|file| file.terms().find(|term| term.name == name));
            page.comment(&named.map(|term| term.text.commentary()).unwrap_or_default());
        }
        let terms = std::iter::once(&trace.run.term).chain(trace.steps.iter().map(|step| &step.1));
        definitions.write(&mut page, name, "Let", for_pages(trace.run.printer()).used_in(terms.cloned()));
        if format == Format::Tikz {
            page.introduce(&trace::legend(trace));
            tikz::chain(&mut page, trace::states(trace).into_iter().map(|state| (state.label, state.term)));
            page.say(&trace::outcome(trace));
        } else {
            trace::write(&mut page, trace);
        }
    }
    page.finish()
}

/// A proof that is all equations has none.
fn has_trees(report: &Report) -> bool {
    let mut lines =
        report.entries.iter().flat_map(|entry| entry.checked.edges()).flat_map(|edge| &edge.lines);
    report.counterexample().is_none()
        && (!report.pairs().is_empty() || lines.any(|line| !is_equation(&line.goal)))
}

/// Those whose definitions a reader needs.
fn terms_of(report: &Report) -> Vec<Term> {
    let mut terms = vec![report.claim.chain().joined()];
    let culprit = report.culprit().map(|pair| &*pair.counterexample);
    for found in report.counterexample().into_iter().chain(culprit) {
        let shown = shown_stages(found.scenes.len(), refutation::MOST_STAGES);
        terms.extend(shown.map(|index| found.scenes[index].pair.map(Program::term).joined()));
        let stages = found.refutation.stages();
        let ends =
            shown_stages(stages.len(), refutation::MOST_STAGES).map(|index| &stages[index].evaluations);
        terms.extend(ends.map(|runs| runs.map(|run| run.last.term()).joined()));
        terms.extend(found.separation.as_ref().map(|separation| separation.context().clone()));
    }
    if report.counterexample().is_none() {
        let edges = report.entries.iter().flat_map(|entry| entry.checked.edges());
        let steps = edges.flat_map(|edge| outline(report.claim.calculus, &edge.lines));
        terms.extend(report.pairs().iter().map(|entry| entry.checked.goal().sides().joined()));
        terms.extend(steps.flat_map(|told| shown_of(report, told.line)));
    }
    terms
}

fn shown_of(report: &Report, line: &Line) -> Vec<Term> {
    if line.fault.is_some() {
        return vec![Legible::of(report.claim.calculus, &line.goal).goal.sides().joined()];
    }
    let unsimplified = line.goal.is_typed().then(|| line.goal.unsimplified());
    unsimplified.into_iter().chain([line.goal.sides()]).map(Pair::joined).collect()
}

/// The claim as it is written, and the verdict on it.
fn statement(page: &mut Page, report: &Report, printer: Printer) {
    let claim = &report.claim;
    let (sign, is_borne_out) = match claim.expectation() {
        Expectation::Bisimilar => (r"\nfbbisimilar", matches!(report.verdict, Verdict::Bisimilar(_))),
        Expectation::NotBisimilar => (r"\nfbnotbisimilar", report.is_refuted()),
    };
    let calculus = format!("In the calculus \\textsf{{{}}}", claim.calculus.name());
    let verdict = format!("\\textbf{{{}}}", report.verdict.name());
    let quantifier = if claim.expectation() == Expectation::Bisimilar { "all" } else { "some" };
    let header = header::quantified(printer, claim.goal());
    let header = header.map_or(String::new(), |header| format!(" for {quantifier} {header}"));
    page.introduce(&match is_borne_out {
        true => format!("{calculus}, these terms are {}{header}:", verdict.replace('-', " ")),
        false => {
            format!("{calculus}, this claim is \\emph{{not}} established{header}; the verdict is {verdict}:")
        }
    });
    let terms = for_pages(Printer::of(claim)).stated(claim);
    page.gap();
    match &terms[..] {
        [left, right] => page.display(
            &Formula::of(left).related(Formula::sign(&format!("\\,{sign}\\,"), 1.2), Formula::of(right)),
        ),
        _ => proof::equations(page, &terms),
    }
    page.gap();
}

fn written(page: &mut Page, report: &Report, printer: Printer, limits: &Limits) {
    let narrator = Narrator::new(report, printer);
    match report.counterexample() {
        Some(counterexample) => refutation::write(page, printer, &narrator, counterexample),
        None => proof::Proof::new(report, printer, limits).write(page),
    }
    if let Some(link) = report.false_links().first() {
        page.push(format!("\\nfbpair{{The link {} is false}}{{}}", pair_name(link.name)));
        refutation::write(page, printer, &narrator, &link.counterexample);
    } else if let Some(culprit) = report.false_pairs().first() {
        let fate = if report.dropped().is_empty() { "" } else { ", and is left out" };
        page.push(format!("\\nfbpair{{The pair {} is false{fate}}}{{}}", pair_name(culprit.name)));
        refutation::write(page, printer, &narrator, &culprit.counterexample);
    }
    if let Some(gave_up) = &report.gave_up {
        page.gap();
        page.say(&format!("{}.", sentence(&capitalised(&narrator.gave_up(gave_up)))));
    }
    stuck(page, report, printer);
    if let Some(typed) = narrator.typed() {
        page.say(&format!("{}.", sentence(&capitalised(&typed))));
    }
}

/// Where the search got no further, and the lemma that would help.
fn stuck(page: &mut Page, report: &Report, printer: Printer) {
    let Some(stuck) = report.stuck() else { return };
    let calculus = report.claim.calculus;
    let goal = Legible::of(calculus, &stuck.goal).goal;
    page.introduce("The search is stuck on");
    page.display(&phrases::formula(printer, &assumed::conclusion(calculus, &goal)));
    for clause in assumed::clauses(calculus, &goal) {
        page.say(&format!("{}.", capitalised(&phrases::inline(printer, &clause))));
    }
    if let Some(lemma) = report.wanted() {
        let header = header::quantified(printer, lemma.goal());
        let header = header.map_or(String::new(), |header| format!(", for all {header}"));
        page.introduce(&format!("This lemma would help{header}:"));
        page.display(&phrases::formula(printer, &assumed::conclusion(calculus, lemma.goal())));
    }
}

fn drawn(page: &mut Page, report: &Report, printer: Printer) {
    let Some(found) = report.counterexample() else {
        return tikz::graph(page, report);
    };
    let narrator = Narrator::new(report, printer);
    refutation::instance(page, &narrator, found);
    let printer = found.printer(printer);
    let stage = |index: usize| {
        let scene = &found.scenes[index];
        let label = format!("{}. {}", index + 1, scene.label(&found.refutation));
        (label, proof::tuple(printer, &scene.pair.map(Program::term)))
    };
    tikz::chain(page, shown_stages(found.scenes.len(), refutation::MOST_STAGES).map(stage));
    page.say(&format!(
        "{}.",
        refutation::scene_in_words(&narrator, found, found.scenes.len().saturating_sub(1))
    ));
    refutation::conclusion(page, printer, &narrator, found);
}

#[cfg(test)]
mod tests;
