//! The header, the status line and the key hints.

use crate::proof::{Report, Status, Verdict};
use crate::syntax::{Claim, counted};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{self, Paragraph, Pen, Row, Target, row, verdict_mark};
use crate::tui::state::{Desk, Origin, Workspace};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use std::sync::Arc;

pub fn header(pen: &mut Pen, mut area: Rect) {
    let desk = pen.desk;
    pen.clear(area, Ink::Bar);
    let (Some(workspace), Some(printer)) = (desk.shown(), desk.printer()) else {
        let about = match (desk.stepped(), desk.shown()) {
            (_, Some(workspace)) => workspace.title.clone(),
            (Some(stepped), _) => {
                let name = stepped.name().map_or(String::new(), |name| format!("{name}, "));
                format!("{name}a term of {}", stepped.run.calculus.name())
            }
            _ => "normal-form bisimulations, explored and checked".into(),
        };
        return pen.row(area, &row![Ink::Focus => " diacritic", Ink::Text => format!(" · {about}")]);
    };
    let Some(claim) = workspace.claim() else { return };
    let left = row![
        Ink::Focus => format!(" {}", claim.name),
        Ink::Text => format!(" · {} · {}", claim.calculus.name(), printer.at_most(60).claim(claim)),
    ];
    let mut right = match workspace.fresh_report() {
        Some(report) => {
            let (ink, sign) = verdict_mark(report);
            row![ink => format!(" {sign} {} ", report.verdict.name()), Ink::Text => format!(" {} ", tally(report))]
        }
        None => row![Ink::Dim => " checking… "],
    };
    if draw::width(&right) + draw::width(&left).min(40) > usize::from(area.width) {
        right.truncate(1);
    }
    pen.row(draw::take_right(&mut area, draw::width(&right)), &right);
    pen.row(area, &left);
}

/// `2 pairs · 1 violation`
fn tally(report: &Report) -> String {
    if let Some(path) = report.counterexample() {
        return format!("a path of {}", path.refutation.stages().len());
    }
    if let Some(attack) = report.attack() {
        return format!("a play of {}", counted(attack.game().turns().len(), "move"));
    }
    let mut parts = vec![match report.claim.calculus.has_state() {
        true => counted(report.lines().len(), "line"),
        false => counted(report.pairs().len(), "pair"),
    }];
    if !report.false_pairs().is_empty() {
        parts.push(format!("{} false", report.false_pairs().len()));
    }
    for status in [Status::Mismatch, Status::Violation, Status::Unknown, Status::Open] {
        match report.problems().filter(|problem| problem.status() == status).count() {
            0 => {}
            count @ 2.. if status == Status::Violation => parts.push(counted(count, "violation")),
            count => parts.push(format!("{count} {}", status.name())),
        }
    }
    parts.join(" · ")
}

/// On the last line of `area`, and as many above it as a long message needs.
pub fn status(pen: &mut Pen, message: Option<(Ink, String)>, mut area: Rect) {
    let desk = pen.desk;
    let message: Vec<_> = message.into_iter().map(|(ink, text)| Paragraph::new(ink, text)).collect();
    let mut rows = draw::wrapped(&message, area.width.saturating_sub(2));
    let shown = desk.shown().filter(|workspace| message.is_empty() || workspace.is_tutorial);
    rows.extend(shown.map(|workspace| file_status(desk, workspace)));
    rows.extend(term_status(desk).filter(|_| message.is_empty()));
    let area = draw::take_bottom(&mut area, rows.len().min(5));
    pen.clear(area, Ink::Text);
    pen.rows(draw::padded(area), &rows);
}

/// The name of the open file, and how it stands with the disk.
fn disk_status(desk: &Desk, workspace: &Workspace) -> Row {
    let mut row = row![Ink::Dim => workspace.title];
    if workspace.document.is_modified() {
        row.push((Ink::Warning, " · unsaved".into()));
    }
    if workspace.disk.as_ref().is_some_and(|disk| disk.errors.is_some()) {
        row.push((
            Ink::Bad,
            format!(" · the file on disk has errors: {} lists them", desk.key(Action::Recheck)),
        ));
    }
    if workspace.imports.errors().is_some() {
        row.push((Ink::Bad, format!(" · an import fails ({})", desk.key(Action::Recheck))));
    }
    row
}

fn term_status(desk: &Desk) -> Option<Row> {
    let origin = &desk.stepped()?.origin;
    let [change, define, save] = [Action::Change, Action::Declarations, Action::Save].map(|it| desk.key(it));
    let keys = format!("{change} changes the term, {define} gives it definitions, {save} saves it");
    let Origin::Filed { index, .. } = origin else { return Some(row![Ink::Dim => keys]) };
    let workspace = desk.workspace.as_ref()?;
    let [previous, next] = [Action::PreviousClaim, Action::NextClaim].map(|action| desk.key(action));
    let words = match workspace.document.file().terms().count() {
        1 => keys,
        count => format!("term {} of {count} ({previous} and {next}) · {change} changes it", index + 1),
    };
    let mut row = disk_status(desk, workspace);
    row.push((Ink::Dim, format!(" · {words}")));
    Some(row)
}

fn file_status(desk: &Desk, workspace: &Workspace) -> Row {
    let mut row = disk_status(desk, workspace);
    if let Some(pair) = workspace.report.as_ref().and_then(|report| report.culprit()) {
        row.push((Ink::Bad, format!(" · {} is false", pair.name)));
    }
    let warnings = workspace.document.file().count_warnings();
    if warnings > 0 {
        row.push((
            Ink::Warning,
            format!(" · {} ({})", counted(warnings, "warning"), desk.key(Action::Notes)),
        ));
    }
    let (number, count) = (workspace.claim_index() + 1, workspace.claims().len());
    let is_decided =
        workspace.fresh_report().is_some_and(|report| !matches!(report.verdict, Verdict::Unproved(_)));
    // The search may put lemmas among the lessons, and those have no text.
    let lessons = |claims: &[Arc<Claim>]| claims.iter().filter(|it| !it.text.commentary().is_empty()).count();
    let is_lemma = workspace.claim().is_some_and(|claim| claim.text.commentary().is_empty());
    let (number, count) = match workspace.is_tutorial {
        true => (lessons(&workspace.claims()[..number.min(count)]), lessons(workspace.claims())),
        false => (number, count),
    };
    match (workspace.is_tutorial, is_decided) {
        (true, _) if is_lemma => row.push((Ink::Dim, format!(" · a lemma for lesson {}", number + 1))),
        (true, true) if number == count => row.push((
            Ink::Good,
            format!(" · the last lesson is done; {} lists the samples", desk.key(Action::Home)),
        )),
        (true, true) => row.push((
            Ink::Good,
            format!(" · lesson {number} of {count} is done; {} goes on", desk.key(Action::NextClaim)),
        )),
        (true, false) => row.push((Ink::Dim, format!(" · lesson {number} of {count}"))),
        (false, _) if count > 1 => row.push((Ink::Dim, format!(" · claim {number} of {count}"))),
        (false, _) => {}
    }
    let terms = workspace.document.file().terms().count();
    if terms > 0 && count > 0 {
        let next = desk.key(Action::NextClaim);
        row.push((Ink::Dim, format!(" · {} after the claims, with {next}", counted(terms, "term"))));
    }
    row
}

/// The keys, what they do, and the action that a click stands for.
type Spelt = (String, &'static str, Option<Action>);

fn spelt(desk: &Desk, hint: Hint) -> Spelt {
    match hint {
        Hint::One(action) => (desk.key(action), action.row().hint, Some(action)),
        Hint::Named(action, word) => (desk.key(action), word, Some(action)),
        Hint::Two(a, b, word) => (format!("{}/{}", desk.key(a), desk.key(b)), word, Some(a)),
        Hint::Fixed(keys, word) => (keys.into(), word, None),
    }
}

pub fn hints(pen: &mut Pen, hints: &[Hint], mut area: Rect) {
    pen.clear(area, Ink::Bar);
    let mut hints: Vec<Spelt> = hints.iter().map(|hint| spelt(pen.desk, *hint)).collect();
    let room = usize::from(area.width);
    let length = |hints: &[Spelt], gap: usize| {
        hints.iter().map(|(keys, hint, _)| keys.chars().count() + hint.len() + 1 + gap).sum::<usize>()
    };
    // The last one, which leads to all the others, always stays.
    while hints.len() > 1 && length(&hints, 1) > room {
        hints.remove(hints.len() - 2);
    }
    let gap = if length(&hints, 2) > room + 1 { "" } else { " " };
    for (keys, hint, action) in hints {
        let row = row![Ink::Key => format!(" {keys}"), Ink::Text => format!(" {hint}{gap}")];
        let place = draw::take_left(&mut area, draw::width(&row));
        pen.row(place, &[row[0].clone(), (Ink::Text, row[1].1.trim_end().into())]);
        if let Some(action) = action {
            pen.target(place, Target::Hint(action));
        }
    }
}
