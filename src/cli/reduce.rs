//! `trace` and `eval`.

use super::input::Terms;
use super::output::{Failure, emit, note};
use super::warnings::Warnings;
use crate::export::{MAX_TRACE_SIZE, Run, json};
use crate::limits::{Limits, MAX_TERM_SIZE};
use crate::machine::Finished;
use crate::term::Name;
use std::io::{self, BufWriter, Write};

fn note_cut(finished: &Finished) {
    if finished.is_cut || finished.evaluation.last.size() > MAX_TERM_SIZE {
        note(&format!(
            "note: the result is past the size limit for printing ({MAX_TERM_SIZE} nodes), so it is cut short"
        ));
    }
}

#[derive(Clone, Copy)]
pub enum Style {
    Text,
    /// The keys of an object, without its braces, among them the term's name if there is one.
    Json(Option<Name>),
}

/// `eval` or `trace`.
type Show = fn(&Run, Style, &Limits) -> Result<(), Failure>;

fn say(text: &str) -> Result<(), Failure> {
    emit(None, text.as_bytes())
}

/// Shows each term as soon as it has run. Each has the whole of the limits.
pub fn each(
    show: Show,
    terms: &Terms,
    as_json: bool,
    limits: &Limits,
    warnings: &Warnings,
) -> Result<(), Failure> {
    let style = |name| if as_json { Style::Json(name) } else { Style::Text };
    if as_json {
        say("{")?;
    }
    match terms {
        Terms::Expression(run) => show(run, style(None), limits)?,
        Terms::Named(runs) => match &runs[..] {
            [(name, run)] => show(run, style(Some(*name)), limits)?,
            _ if as_json => list_in_json(show, runs, limits)?,
            _ => list_in_text(show, runs, limits)?,
        },
    }
    if as_json {
        say(&warnings.as_last_key())?;
    }
    Ok(())
}

fn list_in_text(show: Show, runs: &[(Name, Run)], limits: &Limits) -> Result<(), Failure> {
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say("\n")?;
        }
        say(&format!("term {name}:\n"))?;
        show(run, Style::Text, limits)?;
    }
    Ok(())
}

fn list_in_json(show: Show, runs: &[(Name, Run)], limits: &Limits) -> Result<(), Failure> {
    say("\"terms\":[")?;
    for (number, (name, run)) in runs.iter().enumerate() {
        if number > 0 {
            say(",")?;
        }
        say("{")?;
        show(run, Style::Json(Some(*name)), limits)?;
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
    Ok(())
}

/// Steps are written as they are taken, so a long run shows at once and holds no memory.
pub fn trace(run: &Run, style: Style, limits: &Limits) -> Result<(), Failure> {
    let as_json = matches!(style, Style::Json(_));
    let mut out = BufWriter::new(io::stdout().lock());
    let printer = run.printer();
    match as_json {
        true => write!(out, "\"trace\":[")?,
        false => writeln!(out, "{:>6} {:<6} {}", 0, "", printer.term(&run.term).text)?,
    }
    let mut steps = 0_u64;
    let mut is_cut = false;
    let finished = run.each_step(MAX_TRACE_SIZE, &limits.start(), |rule, term| {
        steps += 1;
        is_cut = term.is_none();
        if as_json {
            return write!(
                out,
                "{}{}",
                if steps > 1 { "," } else { "" },
                json::step(printer, rule, term.as_ref())
            );
        }
        writeln!(
            out,
            "{steps:>6} {:<6} {}",
            rule.name(),
            term.map_or("...".into(), |term| printer.term(&term).text)
        )?;
        if steps < 1000 { out.flush() } else { Ok(()) }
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
    Ok(())
}
