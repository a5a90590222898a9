//! The header, the status line and the key hints.

use super::pen::{self, Pen, Row, row, verdict_mark};
use crate::proof::{Report, Status, Verdict};
use crate::syntax::counted;
use crate::tui::action::Action;
use crate::tui::app::{App, Overlay, Pane, Paragraph, Screen, Target};
use crate::tui::state::Workspace;
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

pub fn header(pen: &mut Pen, mut area: Rect) {
    let app = pen.app;
    pen.clear(area, Ink::Bar);
    let (Some(workspace), Some(printer)) = (app.shown(), app.printer()) else {
        let about = match (&app.term, app.shown()) {
            (_, Some(workspace)) => workspace.title.clone(),
            (Some((run, _)), _) if app.screen == Screen::Term => format!("a term of {}", run.calculus.name()),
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
    if pen::width(&right) + pen::width(&left).min(40) > usize::from(area.width) {
        right.truncate(1);
    }
    pen.row(pen::take_right(&mut area, pen::width(&right)), &right);
    pen.row(area, &left);
}

/// `2 pairs · 1 violation`
fn tally(report: &Report) -> String {
    if let Some(path) = report.counterexample() {
        return format!("a path of {}", path.refutation.stages().len());
    }
    let mut parts = vec![counted(report.pairs().len(), "pair")];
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
pub fn status(pen: &mut Pen, mut area: Rect) {
    let app = pen.app;
    let message = app.progress().map(|progress| (Ink::Warning, progress)).or(app.notice.clone());
    let message: Vec<_> = message.into_iter().map(|(ink, text)| Paragraph::new(ink, text)).collect();
    let mut rows = pen::wrapped(&message, area.width.saturating_sub(2));
    let shown = app.shown().filter(|workspace| message.is_empty() || workspace.is_tutorial);
    rows.extend(shown.map(|workspace| file_status(app, workspace)));
    let area = pen::take_bottom(&mut area, rows.len().min(5));
    pen.clear(area, Ink::Text);
    pen.rows(pen::padded(area), &rows);
}

fn file_status(app: &App, workspace: &Workspace) -> Row {
    let mut row = row![Ink::Dim => workspace.title];
    if workspace.document.is_modified() {
        row.push((Ink::Warning, " · unsaved".into()));
    }
    if workspace.disk.as_ref().is_some_and(|disk| disk.errors.is_some()) {
        row.push((
            Ink::Bad,
            format!(" · the file on disk has errors: {} lists them", app.key(Action::Recheck)),
        ));
    }
    let (number, count) = (workspace.cursor.claim + 1, workspace.claims().len());
    let is_decided =
        workspace.fresh_report().is_some_and(|report| !matches!(report.verdict, Verdict::Unproved(_)));
    match (workspace.is_tutorial, is_decided) {
        (true, true) if number == count => row.push((
            Ink::Good,
            format!(" · the last lesson is done; {} lists the samples", app.key(Action::Home)),
        )),
        (true, true) => row.push((
            Ink::Good,
            format!(" · lesson {number} of {count} is done; {} goes on", app.key(Action::NextClaim)),
        )),
        (true, false) => row.push((Ink::Dim, format!(" · lesson {number} of {count}"))),
        (false, _) if count > 1 => row.push((Ink::Dim, format!(" · claim {number} of {count}"))),
        (false, _) => {}
    }
    row
}

/// The keys, what they do, and the action that a click stands for.
type Hint = (String, &'static str, Option<Action>);

fn wanted(app: &App) -> Vec<Hint> {
    use Action::*;
    let one = |action: Action| (app.key(action), action.row().hint, Some(action));
    let two = |a: Action, b: Action, hint| (format!("{}/{}", app.key(a), app.key(b)), hint, Some(a));
    let fixed = |keys: &str, hint: &'static str| (keys.to_owned(), hint, None);
    let (step, moving) = (two(Step, StepBack, "step"), two(Down, Up, "move"));
    let (mut hints, rest): (Vec<Hint>, &[Action]) = match (&app.overlay, app.screen, app.shown()) {
        (Some(Overlay::Prompt(prompt)), ..) => {
            let tab = prompt.on_tab.iter().map(|(hint, _)| fixed("Tab", hint));
            return [fixed("Enter", "accept")]
                .into_iter()
                .chain(tab)
                .chain([fixed("Ctrl-u", "clear"), fixed("Esc", "cancel")])
                .collect();
        }
        (Some(Overlay::Picker(_)), ..) => {
            return vec![fixed("↑/↓", "move"), fixed("Enter", "choose"), fixed("Esc", "cancel")];
        }
        (Some(Overlay::Page(_)), ..) => {
            return vec![two(Down, Up, "scroll"), two(PageDown, PageUp, "page"), fixed("Esc", "close")];
        }
        (Some(Overlay::Menu(_)), ..) => {
            return vec![
                two(Down, Up, "technique"),
                two(Left, Right, "way"),
                fixed("Enter", "apply"),
                fixed("Esc", "cancel"),
            ];
        }
        (_, Screen::Home, _) => (vec![moving], &[Open, New, Theme, Quit]),
        (_, Screen::Term, _) => {
            (vec![step], &[Run, Rewind, NextCapture, GoToStep, Export, Quit, Definitions])
        }
        (_, Screen::Graph, _) => (
            vec![two(Down, Up, "layer"), two(Left, Right, "pair")],
            &[Open, Back, NextProblem, Export, Technique],
        ),
        (_, Screen::Pair, _) => {
            (vec![step], &[Side, Run, NextCapture, GoToStep, Definitions, Back, Instance, Fold])
        }
        (.., Some(workspace)) if workspace.claim().is_none() => {
            (Vec::new(), &[New, Declarations, Editor, Undo, Save, Quit])
        }
        (.., Some(workspace)) if workspace.path().is_some() => {
            (vec![two(Step, StepBack, "walk"), moving], &[Run, Refutation, Export, Notes, Quit, Compare])
        }
        _ if app.focus == Pane::Pair => {
            (vec![step], &[Side, Run, NextCapture, GoToStep, Definitions, Open, Instance, Fold])
        }
        _ if app.focus == Pane::Claims => (vec![moving], &[Open, New, Change, Remove, Compare, Auto, Save]),
        _ => (
            vec![one(Technique), step],
            &[AddPair, Auto, Undo, Graph, Export, Save, NextPane, NextProblem, Palette, Quit],
        ),
    };
    hints.extend(rest.iter().copied().chain([Help]).map(one));
    hints
}

pub fn hints(pen: &mut Pen, mut area: Rect) {
    pen.clear(area, Ink::Bar);
    let (mut hints, room) = (wanted(pen.app), usize::from(area.width));
    let length = |hints: &[Hint], gap: usize| {
        hints.iter().map(|(keys, hint, _)| keys.chars().count() + hint.len() + 1 + gap).sum::<usize>()
    };
    // The last one, which leads to all the others, always stays.
    while hints.len() > 1 && length(&hints, 1) > room {
        hints.remove(hints.len() - 2);
    }
    let gap = if length(&hints, 2) > room + 1 { "" } else { " " };
    for (keys, hint, action) in hints {
        let row = row![Ink::Key => format!(" {keys}"), Ink::Text => format!(" {hint}{gap}")];
        let place = pen::take_left(&mut area, pen::width(&row));
        pen.row(place, &[row[0].clone(), (Ink::Text, row[1].1.trim_end().into())]);
        action.into_iter().for_each(|action| pen.target(place, Target::Hint(action)));
    }
}
