//! `trace` and `eval`.

use super::failure::Failure;
use super::input::Terms;
use super::marking::{Marked, Marking};
use super::output::{emit, note};
use super::warnings::Warnings;
use crate::export::json;
use crate::limits::{Limits, MAX_TERM_SIZE};
use crate::machine::Finished;
use crate::moves::{Cells, Move, Pace, Record};
use crate::run::{MAX_TRACE_SIZE, Run};
use crate::syntax::{Marks, Printer};
use crate::term::{Kind, Name, Note, Term};
use std::io::{self, BufWriter, Write};

fn note_cut(finished: &Finished) {
    if finished.is_cut || finished.evaluation.last.size() > MAX_TERM_SIZE {
        note(&format!(
            "note: the result is past the size limit for printing ({MAX_TERM_SIZE} nodes), so it is cut short"
        ));
    }
}

/// By name, a constructor does not run its fields.
fn note_unevaluated(run: &Run, finished: &Finished) {
    if run.calculus.is_by_value() || run.normalize || finished.evaluation.ending.normal_form().is_none() {
        return;
    }
    let result = finished.evaluation.last.term();
    if matches!(result.note(), Some(Note::Made(_))) && has_redex(&result) {
        note("note: by name, the fields of a result are not evaluated; --normalize goes on");
    }
}

/// Among the nodes that could be printed.
fn has_redex(term: &Term) -> bool {
    let mut pending = vec![term];
    for _ in 0..MAX_TERM_SIZE {
        let Some(term) = pending.pop() else { break };
        if matches!(term.kind(), Kind::App([function, _]) if function.is_lam()) {
            return true;
        }
        pending.extend(term.children().iter().rev());
    }
    false
}

#[derive(Clone, Copy)]
pub enum Style {
    Text,
    /// The keys of an object, without its braces, among them the term's name if there is one.
    Json(Option<Name>),
}

/// `eval` or `trace`.
type Show<'a> = &'a dyn Fn(&Run, Style) -> Result<(), Failure>;

fn say(text: &str) -> Result<(), Failure> {
    emit(None, text.as_bytes())
}

/// Shows each term as soon as it has run. Each has the whole of the limits.
pub fn each(show: Show, terms: &Terms, as_json: bool, warnings: &Warnings) -> Result<(), Failure> {
    if !as_json {
        return list_in_text(show, terms);
    }
    say("{")?;
    match &terms[..] {
        [(name, run)] => show(run, Style::Json(*name))?,
        _ => list_in_json(show, terms)?,
    }
    say(&warnings.as_last_key())
}

fn list_in_text(show: Show, runs: &Terms) -> Result<(), Failure> {
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say("\n")?;
        }
        if let Some(name) = name.filter(|_| runs.len() > 1) {
            say(&format!("term {name}:\n"))?;
        }
        show(run, Style::Text)?;
    }
    Ok(())
}

fn list_in_json(show: Show, runs: &Terms) -> Result<(), Failure> {
    say("\"terms\":[")?;
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say(",")?;
        }
        say("{")?;
        show(run, Style::Json(*name))?;
        say("}")?;
    }
    say("]")
}

/// The store, if it has a cell, and the outcome.
fn closing_lines(printer: Printer, finished: &Finished) -> String {
    let store = finished.cells().line(printer, Cells::AT_THE_END).map(|line| format!("-- store: {line}\n"));
    format!("{}-- {}\n", store.unwrap_or_default(), finished.summary())
}

pub fn eval(run: &Run, style: Style, limits: &Limits) -> Result<(), Failure> {
    let finished = run.evaluate(&limits.start());
    match style {
        Style::Json(name) => {
            say(&json::keys(&json::named(name, json::evaluation(run.printer(), &finished))))?
        }
        Style::Text => {
            let result = run.printer().term(&finished.evaluation.last.term()).text;
            say(&format!("{result}\n{}", closing_lines(run.printer(), &finished)))?;
        }
    }
    note_cut(&finished);
    note_unevaluated(run, &finished);
    Ok(())
}

/// Steps are written as they are taken, so a long run shows at once and holds no memory.
pub fn trace(run: &Run, pace: Pace, marking: Marking, style: Style, limits: &Limits) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let (finished, is_cut) = match style {
        Style::Text => trace_in_text(&mut out, run, pace, marking, limits)?,
        Style::Json(name) => trace_in_json(&mut out, run, pace, name, limits)?,
    };
    out.flush()?;
    if is_cut {
        note(&format!(
            "note: the trace is past its size limit ({MAX_TRACE_SIZE} nodes), so later steps show only their rules"
        ));
    }
    note_cut(&finished);
    note_unevaluated(run, &finished);
    Ok(())
}

/// A line of a trace. It waits for the next move, which says what to mark in it.
struct Line {
    reductions: u64,
    taken: Option<Move>,
    term: Option<Term>,
    cells: Cells,
}

/// Also says whether terms were left out.
fn trace_in_text(
    out: &mut impl Write,
    run: &Run,
    pace: Pace,
    marking: Marking,
    limits: &Limits,
) -> io::Result<(Finished, bool)> {
    let printer = run.printer();
    let mut lines = 0_u64;
    let mut write = |line: &Line, marks: &Marks| {
        let Marked { text, markers } = match &line.term {
            Some(term) => marking.mark(printer, term, marks),
            None => Marked { text: "...".into(), markers: None },
        };
        let word = line.taken.map_or("", Move::word);
        let margin = format!("{:>6} {word:<6} ", line.reductions);
        let length = line.taken.and_then(Move::length).map(|length| format!("  -- {length}"));
        writeln!(out, "{margin}{text}{}", length.unwrap_or_default())?;
        if let Some(markers) = markers {
            writeln!(out, "{}{markers}", " ".repeat(margin.len()))?;
        }
        if line.cells.change.is_some()
            && let Some(store) = line.cells.line(printer, Cells::IN_A_STEP)
        {
            writeln!(out, "{}-- store: {store}", " ".repeat(margin.len()))?;
        }
        lines += 1;
        if lines < 1000 { out.flush() } else { Ok(()) }
    };
    let mut waiting =
        Line { reductions: 0, taken: None, term: Some(run.term.clone()), cells: Cells::default() };
    let finished =
        run.each_move(pace, MAX_TRACE_SIZE, &limits.start(), |Record { taken, marks, term, cells }| {
            let next =
                Line { reductions: waiting.reductions + taken.reductions, taken: Some(taken), term, cells };
            write(&std::mem::replace(&mut waiting, next), &marks)
        })?;
    write(&waiting, &Marks::default())?;
    let is_cut = waiting.term.is_none();
    if is_cut {
        writeln!(out, "{:>6} {:<6} {}", "", "", printer.term(&finished.evaluation.last.term()).text)?;
    }
    write!(out, "{}", closing_lines(printer, &finished))?;
    Ok((finished, is_cut))
}

fn trace_in_json(
    out: &mut impl Write,
    run: &Run,
    pace: Pace,
    name: Option<Name>,
    limits: &Limits,
) -> io::Result<(Finished, bool)> {
    let printer = run.printer();
    write!(out, "\"trace\":[")?;
    let mut before = Some(run.term.clone());
    let mut comma = "";
    let finished =
        run.each_move(pace, MAX_TRACE_SIZE, &limits.start(), |Record { taken, marks, term, cells }| {
            let step = json::step(
                printer,
                before.as_ref().map(|before| (before, &marks)),
                taken,
                term.as_ref(),
                &cells,
            );
            before = term;
            write!(out, "{}{step}", std::mem::replace(&mut comma, ","))
        })?;
    let is_cut = before.is_none();
    let mut rest = json::named(name, json::evaluation(printer, &finished));
    if is_cut {
        rest["truncated"] = true.into();
    }
    write!(out, "],{}", json::keys(&rest))?;
    Ok((finished, is_cut))
}
