//! One term or two side by side, each with its next redex marked and its timeline below.

use super::column::{Column, Present};
use super::sides::Sides;
use super::stores::Stores;
use super::timeline::Timeline;
use crate::calculus::{Blocker, Ending, Outcome, Rule};
use crate::kernel::{Defect, Owner};
use crate::moves::Move;
use crate::syntax::{Abbreviations, Marks, Printer, Role, wrap};
use crate::term::{Name, Side, Term};
use crate::tui::action::Action;
use crate::tui::draw::{
    FRAMES, Pen, Row, assumptions, near_focus, padded, row, take_bottom, take_left, take_top,
};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Nodes printed at first. Scrolling down prints more.
const NODES: u64 = 1200;

/// Entries of the legend that the pane asks for rows for.
const LEGEND: usize = 4;

fn title(desk: &Desk, stepper: &Sides) -> String {
    let subject = desk.shown().map_or("Term".into(), |workspace| {
        match (workspace.path(), workspace.entry(), workspace.edge()) {
            (Some(path), ..) => path
                .refutation
                .stages()
                .get(workspace.selection.stage)
                .map_or("In the separating context: the claim's terms, run".into(), |stage| {
                    format!("{}. {}", workspace.selection.stage + 1, stage.label)
                }),
            (None, Some(entry), Some(edge)) if workspace.selection.is_on_edge => {
                let label = (entry.owner != Owner::Goal).then(|| format!(" · {}", edge.obligation.label));
                format!(
                    "{}{}{}",
                    entry.owner,
                    label.unwrap_or_default(),
                    if workspace.selection.premise > 0 { " · premise" } else { "" }
                )
            }
            (None, entry, _) => entry.map_or("goal".into(), |entry| entry.owner.to_string()),
        }
    });
    let instance = stepper.instance.iter().map(|instance| format!(" with {instance}"));
    let side = stepper
        .only
        .filter(|_| stepper.timelines.len() > 1)
        .map(|side| format!(" · stepping the {side} side"));
    [subject].into_iter().chain(instance).chain(side).collect()
}

/// The way to the first difference, if the pair in view is a mismatch and both sides have stopped.
fn difference(desk: &Desk, stepper: &Sides) -> Option<Vec<usize>> {
    let (workspace, [left, right]) = (desk.shown()?, &stepper.timelines[..]) else { return None };
    let is_mismatch = match workspace.path() {
        Some(path) => workspace.selection.stage + 1 == path.refutation.stages().len(),
        None => {
            !workspace.selection.is_on_edge
                && matches!(workspace.entry()?.checked.defect(), Some(Defect::Mismatch(_)))
        }
    };
    let terms = (is_mismatch && stepper.is_settled())
        .then(|| [left, right].map(|side| near_focus(side.program()).term()))?;
    terms[0].first_difference(&terms[1])
}

/// What to print of a side, with its marks, and how many levels around it are left out.
fn marked(timeline: &Timeline, difference: Option<&[usize]>) -> (Term, Marks, usize) {
    let (whole, shown) = (timeline.program(), near_focus(timeline.program()));
    let (depth, term) = (shown.context.depth(), shown.term());
    let hidden = whole.context.depth() - depth;
    if let Some((outer, inner)) = difference.map(|path| path.split_at(path.len().saturating_sub(FRAMES))) {
        let marks = Marks { path: inner.to_vec(), roles: vec![(inner.len(), Role::Difference)] };
        return (term.follow(outer).unwrap_or(&term).clone(), marks, hidden + outer.len());
    }
    let roles = match timeline.next() {
        Ok(rule) => timeline.course.roles(timeline.position(), whole, rule),
        Err(_) => vec![(0, Role::Context), (whole.context.depth(), Role::Plain)],
    };
    let roles = roles.into_iter().map(|(depth, role)| (depth.saturating_sub(hidden), role)).collect();
    (term, Marks { path: shown.path(), roles }, hidden)
}

fn presents(
    desk: &Desk,
    printer: Printer,
    stepper: &Sides,
    depth: Option<usize>,
    width: usize,
) -> Vec<Present> {
    let difference = difference(desk, stepper);
    let nodes = NODES + stepper.scroll.get().clamp(0, 2000).unsigned_abs() as u64 * width as u64;
    let ink = |role| match role {
        Role::Plain => Ink::Text,
        Role::Context => Ink::Context,
        Role::Captured => Ink::Captured,
        Role::Redex => Ink::Redex,
        Role::Difference => Ink::Difference,
    };
    let side = |(side, timeline): (usize, &Timeline)| {
        let names = stepper.captured(side);
        let (term, marks, hidden) = marked(timeline, difference.as_deref());
        let printer =
            printer.at_most(nodes).to_depth(depth.map_or(usize::MAX, |depth| depth + marks.path.len()));
        let printed =
            printer.abbreviating(&names).marked(&term, &marks, stepper.timelines.len() > 1 && hidden == 0);
        let mut rows: Vec<Row> = (hidden > 0)
            .then(|| row![Ink::Dim => format!("… inside {hidden} more levels")])
            .into_iter()
            .collect();
        rows.extend(
            wrap(&printed, width)
                .into_iter()
                .map(|row| row.into_iter().map(|(text, role)| (ink(role), text)).collect::<Row>()),
        );
        let redex = rows
            .iter()
            .position(|row| row.iter().any(|(ink, _)| matches!(ink, Ink::Redex | Ink::Difference)));
        Present { printed, rows, redex: redex.unwrap_or(0) }
    };
    stepper.timelines.iter().enumerate().map(side).collect()
}

fn column_width(pane: u16, columns: usize) -> usize {
    (usize::from(pane).saturating_sub(1) / columns.max(1)).saturating_sub(3)
}

/// The rows that the pane would like, its border included.
pub fn height(desk: &Desk, stepper: &Sides, depth: Option<usize>, width: u16) -> usize {
    if stepper.timelines.iter().any(|timeline| timeline.program().size() > NODES) {
        return usize::MAX;
    }
    let Some(printer) = desk.printer() else { return 0 };
    let assumed = assumed(printer, stepper, width).len();
    let width = column_width(width, stepper.timelines.len());
    let presents = presents(desk, printer, stepper, depth, width);
    let least = if stepper.typed.is_some() { 1 } else { 2 };
    let rows = |(side, present): (usize, &Present)| {
        let legend = Column { printer, sides: stepper, side, present, width }.legend_height(LEGEND);
        (present.rows.len() + legend + usize::from(fate(desk, side).is_some())).max(least)
            + 2
            + footer(stepper)
    };
    assumed
        + Stores::new(printer, stepper, width).height()
        + presents.iter().enumerate().map(rows).max().unwrap_or(0)
}

/// The rows below a term. Sides of a typed goal that take no step need no timeline.
fn footer(stepper: &Sides) -> usize {
    let is_still = stepper.timelines.iter().all(|timeline| timeline.course.known() == 0);
    if stepper.typed.is_some() && is_still { 1 } else { 2 }
}

/// What a typed goal assumes, above a line, in a pane of this `width`.
fn assumed(printer: Printer, stepper: &Sides, width: u16) -> Vec<Row> {
    let Some(goal) = &stepper.typed else { return Vec::new() };
    let width = width.saturating_sub(4);
    let mut rows = assumptions::rows(printer, goal, width);
    rows.extend((!rows.is_empty()).then(|| row![Ink::Border => "─".repeat(width.into())]));
    rows
}

pub fn draw(pen: &mut Pen, stepper: &Sides, depth: Option<usize>, area: Rect, is_focused: bool) {
    let desk = pen.desk;
    let mut inside = pen.frame(area, &title(desk, stepper), is_focused);
    let Some(printer) = desk.printer() else { return };
    let mut assumed = assumed(printer, stepper, area.width);
    let room = usize::from(inside.height).saturating_sub(footer(stepper) + 2);
    // The line below them is the first to go.
    assumed.truncate(assumed.len() - usize::from(assumed.len() > room));
    pen.rows(padded(take_top(&mut inside, assumed.len().min(room))), &assumed);
    let width = column_width(area.width, stepper.timelines.len());
    let height =
        usize::from(inside.height).saturating_sub(footer(stepper) + usize::from(fate(desk, 0).is_some()));
    let stores = Stores::new(printer, stepper, width);
    let for_stores = stores.height().min(height / 2);
    let height = height - for_stores;
    let presents = presents(desk, printer, stepper, depth, width);
    let column = |(side, present)| Column { printer, sides: stepper, side, present, width };
    let columns: Vec<Column> = presents.iter().enumerate().map(column).collect();
    let windows: Vec<Window> =
        columns.iter().map(|column| Window::new(column.present, column.room_for_term(height))).collect();
    let most_up = windows.iter().map(|window| window.home).max().unwrap_or(0);
    let most_down = windows.iter().map(|window| window.last - window.home).max().unwrap_or(0);
    stepper.scroll.set(stepper.scroll.get().clamp(-most_up, most_down));

    for (side, timeline) in stepper.timelines.iter().enumerate() {
        let mut place = if side + 1 == columns.len() { inside } else { take_left(&mut inside, width + 2) };
        // It comes before this side's scroll marks, which stand on it.
        if side + 1 < columns.len() {
            pen.divider(take_left(&mut inside, 1));
        }
        let footer = padded(take_bottom(&mut place, footer(stepper)));
        pen.rows(padded(take_bottom(&mut place, for_stores)), stores.rows(side, for_stores));
        if let Some(fate) = fate(desk, side) {
            pen.row(padded(take_top(&mut place, 1)), &fate);
        }
        let (window, rows) = (&windows[side], &presents[side].rows);
        let first = (window.home + stepper.scroll.get()).clamp(0, window.last).unsigned_abs();
        let end = rows.len().min(first + window.height);
        pen.rows(padded(place), &columns[side].rows(&rows[first..end], height));
        pen.more(place, first > 0, end < rows.len());
        let is_chosen = stepper.is_chosen(side);
        let called = called(stepper, side).filter(|_| desk.folds_definitions);
        pen.rows(footer, &[state(desk, timeline, called, is_chosen), ruler(timeline, width, is_chosen)]);
    }
}

/// Where the visible rows of a term may start.
struct Window {
    height: usize,
    /// With the redex in view.
    home: isize,
    last: isize,
}

impl Window {
    fn new(present: &Present, height: usize) -> Window {
        let last = present.rows.len().saturating_sub(height);
        Window {
            height,
            home: present.redex.saturating_sub(height / 3).min(last) as isize,
            last: last as isize,
        }
    }
}

/// How a side will end, if it is the separating context that is being run.
fn fate(desk: &Desk, side: usize) -> Option<Row> {
    let path = desk.path()?;
    let is_selected = desk.shown()?.selection.stage == path.refutation.stages().len();
    let outcomes = path.separation.as_ref().filter(|_| is_selected)?.outcomes();
    let (side, outcome) = if side == 0 { (Side::Left, outcomes.left) } else { (Side::Right, outcomes.right) };
    let end = match outcome {
        Outcome::Diverges => "never ends".into(),
        Outcome::Value => "ends in a value".into(),
        _ => format!("ends {}", outcome.name()),
    };
    Some(row![Ink::Name => format!("{side}: {end}")])
}

/// The continuation that the next step calls.
fn called(stepper: &Sides, side: usize) -> Option<Name> {
    let timeline = &stepper.timelines[side];
    let function = timeline.program().focus.children().first();
    stepper.captured(side).name_of(function.filter(|_| matches!(timeline.next(), Ok(Rule::Beta)))?)
}

/// The next rule, or the kind of normal form.
fn state(desk: &Desk, timeline: &Timeline, called: Option<Name>, is_chosen: bool) -> Row {
    let ink = |ink| if is_chosen { ink } else { Ink::Dim };
    if let Some((value, printer)) = timeline.next().err().and_then(|_| timeline.awaited()).zip(desk.printer())
    {
        return row![ink(Ink::Warning) => "waits for ", ink(Ink::Name) => printer.at_most(24).term(&value).text];
    }
    match (timeline.next(), timeline.stopped) {
        _ if timeline.is_moving() => {
            row![Ink::Warning => format!("running; {} stops", desk.key(Action::Back))]
        }
        (Ok(rule), _) if timeline.is_looping() => {
            row![ink(Ink::Warning) => "diverges", Ink::Dim => format!("; next: {}", rule.name())]
        }
        (Ok(_), Some(_)) => {
            row![ink(Ink::Warning) => "out-of-fuel", Ink::Dim => format!("; {} goes on", desk.key(Action::Run))]
        }
        (Ok(rule), None) if !rule.takes_context() => {
            let call = called.map(|name| format!(", calls {name}")).unwrap_or_default();
            let word = timeline.course.begun_at(timeline.position()).map_or(rule.name(), Move::word);
            row![Ink::Dim => "next: ", ink(Ink::Key) => word, ink(Ink::Name) => call]
        }
        (Ok(Rule::Do), None) => {
            row![ink(Ink::Key) => "do", Ink::Captured => " reaches the italic handler"]
        }
        (Ok(rule), None) => row![ink(Ink::Key) => rule.name(), Ink::Captured => " takes the italics"],
        (Err(Ending::Blocked(blocker @ (Blocker::Value | Blocker::TooLarge))), _) => {
            row![ink(Ink::Warning) => blocker]
        }
        (Err(Ending::Blocked(blocker)), _) => {
            row![ink(Ink::Warning) => format!("blocked: waits for ?{}", blocker.name())]
        }
        (Err(Ending::Stopped(limit)), _) => row![ink(Ink::Warning) => limit],
        (Err(ending), _) => row![ink(Ink::Good) => ending.outcome().name()],
    }
}

/// `step 9/20 (+5) ··S●··R·`: the reductions so far and those of the last move,
/// then a letter for each move that is not `beta`, with the present between them.
fn ruler(timeline: &Timeline, width: usize, is_chosen: bool) -> Row {
    let (here, known) = (timeline.position(), timeline.course.known());
    if known == 0 && timeline.next().is_err() {
        return Row::new();
    }
    let mut count =
        if timeline.is_complete { format!("step {here}/{known} ") } else { format!("step {here} ") };
    if let Some(last) = timeline.last_move().filter(|last| last.reductions > 1) {
        count += &format!("(+{}) ", last.reductions);
    }
    let room = width.saturating_sub(count.len() + 1);
    let letter = |(_, taken): (u64, Move)| match taken.rule {
        Rule::Beta => '·',
        Rule::Shift => 'S',
        Rule::Reset => 'R',
        Rule::Callcc => 'K',
        Rule::Abort => 'A',
        Rule::Do => 'D',
        Rule::Return => 'R',
        Rule::Match | Rule::Operate | Rule::Omega => '·',
        Rule::Ref => '+',
        Rule::Read => '!',
        Rule::Write => '=',
    };
    // The next reduction is always noted, but is shown only as part of a course that goes further.
    let end = if timeline.is_complete || known > here + 1 { known } else { here };
    let behind: Vec<char> = timeline.course.starts(0..here).rev().take(room).map(letter).collect();
    let ahead: Vec<char> = timeline.course.starts(here..end).take(room).map(letter).collect();
    let shown = behind.len().min((room / 2).max(room - ahead.len()));
    let past: String = behind[..shown].iter().rev().collect();
    let future: String = ahead.iter().take(room - shown).collect();
    row![Ink::Dim => count, Ink::Text => past, if is_chosen { Ink::Focus } else { Ink::Dim } => "●", Ink::Dim => future]
}
