//! What is wrong with the selection and what to press, for the panes that say so.

use super::typed::{missing_header, missing_lemma, typed_keys};
use crate::calculus::{Blocker, Technique};
use crate::kernel::{Defect, Fault, Owner};
use crate::proof::{Brackets, Cause, Meaning, Narrator, Report, Standing, Status, Verdict, outline};
use crate::syntax::{Expectation, Printer, fit};
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, caption, sentence};
use crate::tui::state::{Desk, Workspace};
use crate::tui::theme::Ink;

pub fn advice(desk: &Desk, workspace: &Workspace) -> Vec<Paragraph> {
    let (Some(report), Some(entry), Some(printer)) = (&workspace.report, workspace.entry(), desk.printer())
    else {
        return Vec::new();
    };
    let (narrator, key) = (Narrator::new(report, printer), |action| desk.key(action));
    let is_false = |name| report.false_pairs().iter().any(|pair| Some(pair.name) == name);
    let label = workspace.edge().map(|edge| edge.obligation.label);
    let is_in_view = |problem: &&crate::proof::Problem| {
        problem.label.is_none() || problem.label == label || matches!(problem.cause, Cause::NotOwed)
    };
    let mut paragraphs: Vec<Paragraph> = report
        .gave_up
        .iter()
        .map(|gave_up| Paragraph::new(Ink::Warning, format!("unknown: {}.", narrator.gave_up(gave_up))))
        .collect();
    paragraphs.splice(0..0, missing_lemma(desk, report, printer));
    paragraphs.extend(missing_header(desk, report, printer));
    paragraphs.extend(hint(desk, report, printer));

    if let Some(pair) = workspace.false_pair() {
        let [why, change, search] = [Action::Refutation, Action::Change, Action::AutoClaim].map(key);
        let words = format!(
            "{} is false, so no proof can have it. {why} shows why, {change} changes it, {search} searches without it.",
            pair.name
        );
        paragraphs.push(Paragraph::new(Ink::Bad, words));
    }
    if let Some(problem) = entry
        .problems
        .iter()
        .filter(is_in_view)
        .take(100)
        .reduce(|a, b| if b.status() > a.status() { b } else { a })
    {
        let step = if let Cause::Step(line) = &problem.cause { Some(line) } else { None };
        let is_typed = step.is_some_and(|line| line.goal.is_typed());
        let fault = step.and_then(|line| line.fault.as_ref());
        let cause = match &problem.cause {
            // The pane above has the goal, with all that it assumes.
            _ if is_typed && fault == Some(&Fault::Todo) => "Open.".into(),
            Cause::NotOwed => format!(
                "`by {}`: {}.",
                problem.label.map_or(String::new(), |label| label.to_string()),
                narrator.problem(problem)
            ),
            _ => sentence(&narrator.problem(problem)),
        };
        let remedy = match &problem.cause {
            Cause::FalseLink => {
                format!("{} shows why; {} changes the chain.", key(Action::Refutation), key(Action::Change))
            }
            _ if report.is_false(problem.owner) => String::new(),
            _ if is_false(problem.unfit_citation()) => {
                format!("That pair is false; {} goes there.", key(Action::NextProblem))
            }
            _ if fault == Some(&Fault::NotSmaller) => {
                format!("{} undoes it; {} picks another way.", key(Action::Undo), key(Action::Law))
            }
            Cause::Defect(Defect::Blocked(_, Blocker::Value)) => format!(
                "A pair must step or be a value in every case: {} splits the obligation that cites it.",
                key(Action::Cases)
            ),
            Cause::Violation { .. } | Cause::OnlyWeak(_) => {
                format!("Press {} to do that.", key(Action::AddPair))
            }
            Cause::Defect(Defect::Mismatch(_)) => format!(
                "{} runs both; {} removes the pair; {} looks for a refutation.",
                key(Action::Run),
                key(Action::Remove),
                key(Action::AutoClaim)
            ),
            Cause::Defect(Defect::Blocked(..)) => format!(
                "Use it on the obligation that cites this pair. {} plugs in an instance.",
                key(Action::Instance)
            ),
            Cause::Defect(_) | Cause::NotOwed | Cause::Gap(_) | Cause::Rejected(_) | Cause::NarrowChain => {
                String::new()
            }
            _ if report.claim.expectation() == Expectation::NotBisimilar => {
                format!("{} searches.", key(Action::Auto))
            }
            _ if is_typed => typed_keys(desk),
            _ => format!(
                "{} picks a technique, {} adds it as a pair, {} searches.",
                key(Action::Technique),
                key(Action::AddPair),
                key(Action::Auto)
            ),
        };
        paragraphs.push(Paragraph::new(
            if problem.status() > Status::Unknown { Ink::Bad } else { Ink::Text },
            format!("{cause} {remedy}"),
        ));
    } else if workspace.false_pair().is_some() {
        // Nothing else about it matters.
    } else if let Standing::RestsOn(other) = report.standing(workspace.entry_index()) {
        let state =
            if matches!(other, Owner::Pair(name) if is_false(Some(name))) { "false" } else { "not closed" };
        let go = key(Action::NextProblem);
        paragraphs.push(Paragraph::plain(format!(
            "This is closed, but rests on {other}, which is {state}; {go} goes on."
        )));
    } else if entry.checked.edges().is_empty() {
        paragraphs.push(Paragraph::plain("This pair owes nothing."));
    } else if let Some(other) = report.problems().next() {
        paragraphs.push(Paragraph::plain(format!(
            "This is closed, but {} has a problem; {} goes there.",
            other.owner,
            key(Action::NextProblem)
        )));
    } else if matches!(report.verdict, Verdict::Bisimilar(_)) && !report.holds() {
        paragraphs.push(Paragraph::new(
            Ink::Bad,
            "The terms are bisimilar, so the claim that they are not is false.",
        ));
    }
    if let Some(mend) = report.mend.as_ref().filter(|_| !workspace.is_tutorial) {
        let pairs: Vec<String> =
            mend.pairs.iter().take(3).map(|(_, pair)| printer.at_most(40).goal(pair)).collect();
        let more =
            if mend.pairs.len() > 3 { format!(" and {} more", mend.pairs.len() - 3) } else { String::new() };
        let how = if pairs.is_empty() {
            "with no new pair".into()
        } else {
            format!("by adding {}{more}", pairs.join(" and "))
        };
        paragraphs.push(Paragraph::plain(format!(" mends the proof {how}.")).labelled(key(Action::Mend)));
    }
    paragraphs.extend(meaning(workspace, report, printer));
    let comment = report
        .claim
        .pair_text(entry.owner)
        .map(|text| text.commentary())
        .filter(|comment| !comment.is_empty());
    paragraphs.extend(comment.map(|comment| Paragraph::new(Ink::Dim, fit(&comment, 1000, "…"))));
    paragraphs
}

/// What kept growing when the search gave up, and the pair that it suggests.
pub fn hint(desk: &Desk, report: &Report, printer: Printer) -> Vec<Paragraph> {
    let Some(hint) = &report.hint else { return Vec::new() };
    let narrator = Narrator::new(report, printer);
    let mut paragraphs = vec![Paragraph::plain(sentence(&narrator.growing(hint)))];
    paragraphs.extend(
        narrator.grown(hint, Brackets::DISTINCT).map(|line| Paragraph::plain(line).labelled("  ".into())),
    );
    paragraphs.extend(narrator.generalising(hint).map(|worth| Paragraph::plain(sentence(worth))));
    if hint.is_offered(report) {
        let words = format!(" adds {}", hint.line(printer));
        paragraphs.push(Paragraph::plain(words).labelled(desk.key(Action::Mend)));
    }
    paragraphs
}

/// What the selected step does, if its numbers do not say.
fn meaning(workspace: &Workspace, report: &Report, printer: Printer) -> Option<Paragraph> {
    let line = workspace.line()?;
    let calculus = report.claim.calculus;
    let mut words = Meaning::of_line(calculus, line).map(|meaning| meaning.text(printer.at_most(24)));
    if line.by.technique().is_some_and(|technique| Technique::TYPED.contains(&technique)) {
        // The tree has the gist of it already.
        return Some(Paragraph::new(Ink::Dim, sentence(&words?)));
    }
    let alone = outline(calculus, std::slice::from_ref(line)).next()?.meaning;
    if let Some(fold @ Meaning::Branches) = alone {
        let whole = fold.text(printer);
        words = Some(words.map_or(whole.clone(), |words| format!("{whole}; this step {words}")));
    }
    Some(Paragraph::new(
        Ink::Dim,
        format!("{}: {}.", caption(calculus, printer, &line.goal, &line.by), words?),
    ))
}
