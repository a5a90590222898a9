//! `trace` and `eval`.

use super::output::{Failure, note};
use crate::export::{MAX_TRACE_SIZE, Run, json};
use crate::limits::{Limits, MAX_TERM_SIZE};
use crate::machine::Finished;
use std::io::{self, BufWriter, Write};

fn note_cut(finished: &Finished) {
    if finished.is_cut || finished.evaluation.last.size() > MAX_TERM_SIZE {
        note(&format!(
            "note: the result is past the size limit for printing ({MAX_TERM_SIZE} nodes), so it is cut short"
        ));
    }
}

pub fn eval(run: &Run, as_json: bool, limits: &Limits) -> Result<(), Failure> {
    let finished = run.evaluate(&limits.start());
    let text = match as_json {
        true => json::text(&json::evaluation(run.printer(), &finished)),
        false => format!(
            "{}\n-- {}\n",
            run.printer().term(&finished.evaluation.last.term()).text,
            finished.summary()
        ),
    };
    super::output::emit(None, text.as_bytes())?;
    note_cut(&finished);
    Ok(())
}

/// Steps are written as they are taken, so a long run shows at once and holds no memory.
pub fn trace(run: &Run, as_json: bool, limits: &Limits) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let printer = run.printer();
    match as_json {
        true => write!(out, "{{\"trace\":[")?,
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
    if as_json {
        let mut rest = json::evaluation(printer, &finished);
        if is_cut {
            rest["truncated"] = true.into();
        }
        write!(out, "],{}", &json::text(&rest)[1..])?;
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
