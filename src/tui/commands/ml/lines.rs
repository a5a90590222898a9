//! Adding, changing and removing the lines of a proof, and letting the prover find them.

use crate::calculus::Word;
use crate::proof::edit::Edit;
use crate::proof::{Narrator, Report, Task, Verdict};
use crate::syntax::{Printer, Statement, counted};
use crate::tui::action::Action;
use crate::tui::commands::editing::ask;
use crate::tui::draw::Paragraph;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Page, Prompt};
use crate::tui::state::{Aim, Desk, Focus, Screen, Workspace};
use crate::tui::theme::Ink;
use std::rc::Rc;
use std::sync::Arc;

/// What a line with this word says, and an example.
fn meaning(word: Word) -> (&'static str, &'static str) {
    match word {
        Word::Island => ("cells that outlive a call; those of the right side have a prime", "c, d'"),
        Word::Holds => ("one way in which the island's cells may hold functions or data", "c := []"),
        Word::Invariant => ("what is true of the island whenever the context has the turn", "!c == -!d'"),
        Word::Guarantee => ("how the island at the end of a call relates to its start", "old !c <= !c"),
        Word::Always => ("how the island at any later turn relates to an earlier one", "old !c <= !c"),
        Word::Doomed => ("stores in which some call of that side waits for ever", "left !failed"),
        Word::Calls => ("a loop or a recursion, whose contract is in the lines below", "left loop"),
        Word::Functions => ("functions that are handed over again and again", "next, next'"),
        Word::Requires => ("what is true at the start of each such call", "0 <= i"),
        Word::Ensures => ("what is true at the end of each such call", "!sum == old !sum + i"),
        Word::Decreases => ("what gets smaller in each round, so that the calls end", "n - i"),
    }
}

/// The word of the selected line comes first.
pub fn explain(workspace: &Workspace) -> Effect {
    let selected = workspace.selection.assertion.and_then(|line| workspace.claim()?.assertions().nth(line));
    let mut words = Word::ALL;
    words.sort_by_key(|word| Some(*word) != selected.map(|line| line.word));
    let entry = |word: Word| {
        let (meaning, example) = meaning(word);
        [
            Paragraph::plain(meaning).labelled(format!("{:<11}", word.name())),
            Paragraph::new(Ink::Dim, format!("{} {example}", word.name())).labelled(" ".repeat(11)),
        ]
    };
    Effect::open(Page::new("The lines of a proof in ml", words.into_iter().flat_map(entry).collect()))
}

/// It comes after the selected line, or with the goal selected at the end.
pub fn add(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let (file, claim) = (workspace.document.file().clone(), workspace.claim()?.clone());
    let after = workspace.selection.assertion;
    let count = claim.assertions().count();
    let example = if count == 0 { "island c, d'" } else { "invariant !c == !d'" };
    let edit = move |text: &str| Edit::adding_line(&file, &claim, after, text);
    Some(ask(desk, prompt("A new line", "", after.map_or(count, |line| line + 1), edit).like(example)))
}

pub fn change(desk: &Desk, workspace: &Workspace, line: usize) -> Option<Effect> {
    let (file, claim) = (workspace.document.file().clone(), workspace.claim()?.clone());
    let mut lines = claim.parts.iter().filter(|part| matches!(part.statement, Statement::Assertion(_)));
    let written = lines.nth(line)?.text.flat();
    let edit = move |text: &str| Edit::changing_line(&file, &claim, line, text);
    Some(ask(desk, prompt("Change the line", &written, line, edit)))
}

/// For the line that is going to have the number `line`.
fn prompt(
    title: &str,
    text: &str,
    line: usize,
    edit: impl Fn(&str) -> Result<Edit, String> + 'static,
) -> Prompt {
    let edit = Rc::new(edit);
    let for_check = edit.clone();
    let check = move |_: &Desk, text: &str| {
        let word = Word::ALL.into_iter().find(|word| text.trim_start().starts_with(word.name()));
        for_check(text).map_or_else(Feedback::from, |_| Feedback::fine(word.map_or("", |it| meaning(it).0)))
    };
    let write = move |desk: &Desk, text: &str| {
        let edit = Effect::edit(edit(text)?, Aim::Assertion(line));
        let is_in_view = desk.screen == Screen::Proof;
        Ok(if is_in_view { edit.and(Effect::Focus(Focus::Relation)) } else { edit })
    };
    Prompt::new(title, text, write).checked(check)
}

pub fn remove(desk: &Desk, workspace: &Workspace, line: usize) -> Option<Effect> {
    let claim = workspace.claim()?;
    let word = claim.assertions().nth(line)?.word;
    let rest = if word.is_heading() { " and those under it" } else { "" };
    let words = format!("Removed the `{}` line{rest}; {} undoes it.", word.name(), desk.key(Action::Undo));
    Some(match Edit::removing_line(workspace.document.file(), claim, line) {
        Ok(edit) => Effect::edit(edit, Aim::Assertion(line)).and(Effect::say(words)),
        Err(why) => Effect::complain(format!("Not removed: {why}.")),
    })
}

pub fn prove(workspace: &Workspace) -> Option<Effect> {
    let verdict = &workspace.fresh_report()?.verdict;
    if !matches!(verdict, Verdict::Unproved(_)) {
        return Some(Effect::say(format!("The verdict is {} already.", verdict.name())));
    }
    let (session, claim) = (workspace.checking.session.clone(), workspace.claim_index());
    Some(Effect::work(
        "searching",
        move |limits| Arc::new(session.run(claim, Task::Prove, limits)),
        take_found,
    ))
}

fn take_found(desk: &Desk, report: Arc<Report>) -> Effect {
    let [undo, replay, add] = [Action::Undo, Action::Replay, Action::TypePair].map(|it| desk.key(it));
    let (ink, words) = match (&report.verdict, report.false_link()) {
        (Verdict::Bisimilar(_), _) if !report.holds() => {
            (Ink::Warning, "The terms are bisimilar, so the claim is false.".into())
        }
        (Verdict::Bisimilar(_), _) => {
            (Ink::Good, format!("Proved, with {}. {undo} undoes it.", counted(report.lines().len(), "line")))
        }
        (_, Some((link, _))) => {
            (Ink::Warning, format!("The link {link} is false. {replay} replays the attack."))
        }
        (Verdict::Unproved(_), _) => {
            let narrator = Narrator::new(&report, Printer::of(&report.claim));
            let why = report.gave_up.as_ref().map_or("nothing was found".into(), |it| narrator.gave_up(it));
            (Ink::Warning, format!("unknown: {why}. {add} adds a line, which may help the search."))
        }
        _ => (Ink::Warning, format!("Refuted. {replay} replays the attack, move by move.")),
    };
    let outcome = match Edit::completing(&report).filter(|_| matches!(report.verdict, Verdict::Bisimilar(_)))
    {
        Some(edit) => Effect::edit(edit, Aim::FirstProblem),
        None => Effect::workspace(|workspace, _| {
            workspace.check(Some(report));
            Effect::Nothing
        }),
    };
    outcome.and(Effect::Say(ink, words))
}
