//! A claim in `ml`: the lines of its proof with its states and transitions, or the play that refutes it.

use super::formula::Formula;
use super::layout::stacked;
use super::page::Page;
use super::text::{capitalised, sentence, text};
use super::tikz::picture;
use crate::calculus::{Assertion, Mode};
use crate::export::chart::{Shown, in_reading_order, is_partial, phase_in_words};
use crate::export::shown_stages;
use crate::proof::{Chart, Narrator, Piece, Report, Transition, context_of, story};
use crate::search::attack::Attack;
use crate::syntax::Printer;
use crate::term::Side;

const MOST_WRITTEN: usize = 120;
const MOST_DRAWN: usize = 24;
const MOST_MOVES: usize = 60;
/// In centimetres, for each fork above a box.
const INDENT: f32 = 0.7;

pub fn write(page: &mut Page, report: &Report, printer: Printer, is_drawn: bool) {
    if let Some((link, _)) = report.false_link() {
        page.say(&format!("The link {} is false.", text(&link.to_string())));
    }
    if let Some(attack) = report.attack().or(report.false_link().map(|(_, attack)| attack)) {
        return play(page, attack, printer, is_drawn);
    }
    if !report.lines().is_empty() {
        page.introduce("The proof rests on these conditions. A name of the right side has a prime.");
        report.lines().iter().for_each(|line| condition(page, line, printer));
        page.gap();
    }
    let Some(chart) = report.chart() else { return };
    let shown = in_reading_order(chart, if is_drawn { MOST_DRAWN } else { MOST_WRITTEN });
    let narrator = Narrator::new(report, printer);
    if is_drawn {
        draw(page, chart, &shown, printer);
        for problem in report.problems() {
            page.say(&format!("{}.", sentence(&capitalised(&narrator.problem(problem)))));
        }
    } else {
        tell(page, chart, &shown, printer, &narrator);
    }
    if is_partial(chart, &shown) {
        page.say("Further cases are left out here.");
    }
}

fn condition(page: &mut Page, line: &Assertion, printer: Printer) {
    let printed = printer.assertion(line);
    let words = 1 + usize::from(line.alone.is_some());
    let rest = printed.splitn(words + 1, ' ').nth(words).unwrap_or_default();
    let side = line.alone.map_or(String::new(), |side| format!(" {side}"));
    let indent = if line.word.is_heading() { "" } else { r"\quad" };
    let word = Formula::sign(&format!(r"{indent}\nfbkeyword{{{}{side}}}\ ", line.word.name()), 7.0);
    page.display(&word.then(Formula::plain(rest)).grouped());
}

/// "if c, both return v"
fn in_words(transition: &Transition, printer: Printer) -> String {
    let inline = |term| Formula::of(&printer.term(term)).inline();
    let case: Vec<String> = transition.case.iter().map(inline).collect();
    let mut words = if case.is_empty() { String::new() } else { format!("if {}, ", case.join(" and ")) };
    for piece in transition.pieces() {
        words += &match &piece {
            Piece::Words(plain) => sentence(plain),
            Piece::Term(term) => Formula::of(&printer.term(term)).inline(),
        };
    }
    words
}

/// Of both sides, with the left first.
fn stores(chart: &Chart, state: usize, printer: Printer) -> Vec<Formula> {
    let stores = Side::BOTH.map(|side| &chart.states[state].stores[side]);
    stores
        .into_iter()
        .filter(|store| !store.is_empty())
        .map(|store| Formula::of(&printer.store(store)))
        .collect()
}

fn tell(page: &mut Page, chart: &Chart, shown: &[Shown], printer: Printer, narrator: &Narrator) {
    for (number, Shown { state, level }) in shown.iter().enumerate() {
        let mut words = format!(r"\textbf{{{}.}} ", number + 1);
        match chart.arriving(*state) {
            Some(transition) => {
                let from = shown.iter().position(|it| it.state == transition.from).unwrap_or_default();
                let told = in_words(transition, printer);
                words += &if from + 1 == number {
                    capitalised(&told)
                } else {
                    format!("From {}, {told}", from + 1)
                };
            }
            None => words += "The context runs the two terms",
        }
        let stores: Vec<String> = stores(chart, *state, printer).iter().map(Formula::inline).collect();
        words += &if stores.is_empty() { ".".into() } else { format!(", with {}.", stores.join(" and ")) };
        for problem in chart.arriving(*state).iter().flat_map(|transition| &transition.problems) {
            words += &format!(r" \emph{{{}.}}", sentence(&capitalised(&narrator.problem(problem))));
        }
        indented(page, *level, &words);
    }
}

fn indented(page: &mut Page, level: usize, words: &str) {
    match level.min(8).checked_sub(1) {
        Some(rest) => page.nested(|page| indented(page, rest, words)),
        None => page.say(words),
    }
}

/// An outline: each state is a box below the last, with the transition that leads to it just above.
fn draw(page: &mut Page, chart: &Chart, shown: &[Shown], printer: Printer) {
    let mut commands = vec![r"\coordinate (below) at (0,0);".to_owned()];
    for Shown { state, level } in shown {
        let left = INDENT * (*level).min(8) as f32;
        let transition = chart.arriving(*state);
        let fault = if transition.is_some_and(|it| !it.problems.is_empty()) { ", nfb faulty" } else { "" };
        let mut above = format!("{left:.1},0 |- below");
        if let Some(transition) = transition {
            commands.push(format!(
                r"\path ({above}) ++(.6,-.15) node[below right, font=\footnotesize, text width=10cm, align=flush left] (t{state}) {{{}}};",
                in_words(transition, printer)
            ));
            above = format!("{left:.1},0 |- t{state}.south");
        }
        let mut rows = vec![format!(r"\scriptsize\textsf{{{}}}", phase_in_words(chart.states[*state].phase))];
        rows.extend(
            stores(chart, *state, printer).iter().map(|it| format!("${}$", stacked(&it.rows(28.0)).tex)),
        );
        commands.push(format!(
            r"\path ({above}) ++(0,-.05) node[nfb pair{fault}, align=left, below right] (s{state}) {{{}}};",
            rows.join(r"\\")
        ));
        commands.push(format!(r"\coordinate (below) at (s{state}.south);"));
        commands.extend(transition.map(|it| arrow(it, shown, fault)));
    }
    picture(page, &commands);
    page.say(
        "A dashed arrow is a call that the context may make, at any later time and any number of times.",
    );
}

/// Straight down where the play does not fork, and else round a corner.
fn arrow(transition: &Transition, shown: &[Shown], fault: &str) -> String {
    let Transition { from, to, .. } = transition;
    let level = |state: &usize| shown.iter().find(|it| it.state == *state).map(|it| it.level.min(8));
    let style = if transition.mode() == Mode::Passive { "nfb passive" } else { "nfb active" };
    let way = match level(from) == level(to) {
        true => format!("-- ([xshift=3mm]s{to}.north west)"),
        false => format!("|- (s{to}.west)"),
    };
    format!(r"\draw[{style}{fault}] ([xshift=3mm]s{from}.south west) {way};")
}

fn play(page: &mut Page, attack: &Attack, printer: Printer, is_drawn: bool) {
    let moves = story(attack.game(), &printer);
    let shown = shown_stages(moves.len(), if is_drawn { MOST_DRAWN } else { MOST_MOVES });
    let mut commands = vec![r"\coordinate (below) at (0,0);".to_owned()];
    let mut expected = 0;
    page.introduce("The context plays as follows.");
    for index in shown {
        let gap = if index > expected { r"\dots\ " } else { "" };
        let words = format!("{gap}{}", sentence(&moves[index].text));
        let depth = moves[index].depth.min(8);
        expected = index + 1;
        if !is_drawn {
            indented(page, depth + 1, &words);
            continue;
        }
        commands.push(format!(
            r"\path ({:.1},0 |- below) ++(0,-.2) node[nfb pair, align=flush left, text width=10cm, below right] (m) {{{words}}};",
            INDENT * depth as f32
        ));
        commands.push(r"\coordinate (below) at (m.south);".into());
    }
    if is_drawn {
        picture(page, &commands);
    }
    page.gap();
    let ends = attack.distinction().ends();
    page.introduce(&format!("In this context the {ends} terminates, and the {} does not:", ends.other()));
    page.display(&Formula::of(&printer.term(&context_of(attack))));
}
