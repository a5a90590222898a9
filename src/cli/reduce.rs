//! `trace` and `eval`.

use super::input::Terms;
use super::output::{Failure, emit, note};
use super::warnings::Warnings;
use crate::export::{MAX_TRACE_SIZE, Run, json};
use crate::limits::{Limits, MAX_TERM_SIZE};
use crate::machine::Finished;
use crate::moves::Pace;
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
    let style = |name| if as_json { Style::Json(name) } else { Style::Text };
    if as_json {
        say("{")?;
    }
    match terms {
        Terms::Expression(run) => show(run, style(None))?,
        Terms::Named(runs) => match &runs[..] {
            [(name, run)] => show(run, style(Some(*name)))?,
            _ if as_json => list_in_json(show, runs)?,
            _ => list_in_text(show, runs)?,
        },
    }
    if as_json {
        say(&warnings.as_last_key())?;
    }
    Ok(())
}

fn list_in_text(show: Show, runs: &[(Name, Run)]) -> Result<(), Failure> {
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say("\n")?;
        }
        say(&format!("term {name}:\n"))?;
        show(run, Style::Text)?;
    }
    Ok(())
}

fn list_in_json(show: Show, runs: &[(Name, Run)]) -> Result<(), Failure> {
    say("\"terms\":[")?;
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say(",")?;
        }
        say("{")?;
        show(run, Style::Json(Some(*name)))?;
        say("}")?;
    }
    say("]")
}

pub fn eval(run: &Run, style: Style, limits: &Limits) -> Result<(), Failure> {
    let finished = run.evaluate(&limits.start());
    match style {
        Style::Json(name) => {
            say(&json::keys(&json::named(name, json::evaluation(run.printer(), &finished))))?
        }
        Style::Text => {
            let result = run.printer().term(&finished.evaluation.last.term()).text;
            say(&format!("{result}\n-- {}\n", finished.summary()))?;
        }
    }
    note_cut(&finished);
    note_unevaluated(run, &finished);
    Ok(())
}

/// Steps are written as they are taken, so a long run shows at once and holds no memory.
pub fn trace(run: &Run, pace: Pace, style: Style, limits: &Limits) -> Result<(), Failure> {
    let as_json = matches!(style, Style::Json(_));
    let mut out = BufWriter::new(io::stdout().lock());
    let printer = run.printer();
    match as_json {
        true => write!(out, "\"trace\":[")?,
        false => writeln!(out, "{:>6} {:<6} {}", 0, "", printer.term(&run.term).text)?,
    }
    let mut steps = 0_u64;
    let mut is_cut = false;
    let mut lines = 0_u64;
    let finished = run.each_move(pace, MAX_TRACE_SIZE, &limits.start(), |taken, _, term| {
        steps += taken.reductions;
        lines += 1;
        is_cut = term.is_none();
        if as_json {
            let comma = if lines > 1 { "," } else { "" };
            return write!(out, "{comma}{}", json::step(printer, taken, term.as_ref()));
        }
        let shown = term.map_or("...".into(), |term| printer.term(&term).text);
        let length = taken.length().map(|length| format!("  -- {length}")).unwrap_or_default();
        writeln!(out, "{steps:>6} {:<6} {shown}{length}", taken.word())?;
        if lines < 1000 { out.flush() } else { Ok(()) }
    })?;
    if let Style::Json(name) = style {
        let mut rest = json::named(name, json::evaluation(printer, &finished));
        if is_cut {
            rest["truncated"] = true.into();
        }
        write!(out, "],{}", json::keys(&rest))?;
    } else {
        if is_cut {
            writeln!(out, "{:>6} {:<6} {}", "", "", printer.term(&finished.evaluation.last.term()).text)?;
        }
        writeln!(out, "-- {}", finished.summary())?;
    }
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
