//! A claim in `ml`: its proof as states and transitions, or the play that refutes it.

use super::label::{Label, quoted};
use super::legend::Style;
use super::{Detail, FAILED, Picture, RED, for_labels};
use crate::calculus::Mode;
use crate::export::chart::{Shown, in_reading_order, is_partial, new_conditions, phase_in_words};
use crate::export::shown_stages;
use crate::proof::{Chart, Narrator, Report, Transition, story};
use crate::search::attack::Attack;
use crate::syntax::{Printer, fit, wrap_words};
use crate::term::Side;

const MOST_STATES: usize = 80;
const MOST_MOVES: usize = 24;
/// Columns in a line on an arrow.
const CAPTION: usize = 34;

pub fn draw(picture: &mut Picture, number: usize, report: &Report, detail: Detail) {
    let printer = for_labels(Printer::of(&report.claim));
    let narrator = Narrator::new(report, printer);
    if let Some(attack) = report.attack().or(report.false_link().map(|(_, attack)| attack)) {
        return play(picture, number, attack, printer, &narrator);
    }
    let Some(chart) = report.chart() else { return };
    let shown = in_reading_order(chart, MOST_STATES);
    for Shown { state, .. } in &shown {
        let problems = chart.arriving(*state).map_or(&[][..], |transition| &transition.problems);
        let mut label = Label::default();
        label.aside(phase_in_words(chart.states[*state].phase));
        if detail == Detail::Terms {
            describe(&mut label, chart, *state, printer);
        }
        for problem in problems {
            label.words(&narrator.problem(problem));
        }
        picture.add(format!(
            "s{number}_{state} [label={label}{}];",
            if problems.is_empty() { "" } else { FAILED }
        ));
        if let Some(transition) = chart.arriving(*state) {
            arrow(picture, number, transition, printer);
        }
        if let Some(back) = chart.states[*state].back {
            picture.styles.insert(Style::Back);
            picture.add(format!("s{number}_{state} -> s{number}_{back} [style=dotted, constraint=false];"));
        }
    }
    if is_partial(chart, &shown) {
        picture.add(format!(
            "more{number} [label=\"further cases are left out\", shape=plaintext, style=\"\"];"
        ));
    }
}

fn describe(label: &mut Label, chart: &Chart, state: usize, printer: Printer) {
    let changed = chart.arriving(state).map_or(&[][..], |transition| &transition.changed);
    for side in Side::BOTH {
        let store = &chart.states[state].stores[side];
        if !store.is_empty() {
            label.term(&format!("{side}:"), &printer.store_marking(store, changed));
        }
    }
    for line in new_conditions(chart, state) {
        label.words(&printer.assertion(line));
    }
}

fn arrow(picture: &mut Picture, number: usize, transition: &Transition, printer: Printer) {
    let case = transition.case_in_words(printer).map(|case| format!("if {case}:"));
    let sentences = case.into_iter().chain([transition.words(printer).replace('`', "")]);
    let lines = sentences.flat_map(|it| wrap_words(&fit(&it, 6 * CAPTION, "…"), CAPTION));
    let caption = quoted(&lines.map(|line| format!(" {line} ")).collect::<Vec<_>>());
    let (kind, style) = match transition.mode() {
        Mode::Passive => (Style::Called, "dashed"),
        Mode::Active => (Style::Answer, "solid"),
    };
    picture.styles.insert(kind);
    let colour = if transition.problems.is_empty() { String::new() } else { format!(", color={RED}") };
    let Transition { from, to, .. } = transition;
    picture.add(format!("s{number}_{from} -> s{number}_{to} [label={caption}, style={style}{colour}];"));
}

/// A box for each move. One inside a callback has a bar for each call that waits.
fn play(picture: &mut Picture, number: usize, attack: &Attack, printer: Printer, narrator: &Narrator) {
    let moves = story(attack.game(), &printer);
    let mut previous: Option<usize> = None;
    let mut add = |index: usize, label: Label, look: &str| {
        picture.add(format!("m{number}_{index} [label={label}{look}];"));
        if let Some(from) = previous.replace(index) {
            let style = if index == from + 1 { "solid" } else { "dotted" };
            picture.add(format!("m{number}_{from} -> m{number}_{index} [style={style}];"));
        }
    };
    for index in shown_stages(moves.len(), MOST_MOVES) {
        let mut label = Label::default();
        label.words(&("│ ".repeat(moves[index].depth.min(8)) + &moves[index].text.replace('`', "")));
        add(index, label, "");
    }
    let mut conclusion = Label::default();
    conclusion.words(&narrator.distinction(attack));
    add(moves.len(), conclusion, FAILED);
}
