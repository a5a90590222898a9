//! `check`, `prove` and `compare`.

use super::Call;
use super::args::{Claims, Common};
use super::failure::Failure;
use super::input::{self, Input};
use super::output::{emit, note, spare_hobbits, spare_imports, tell, watched};
use super::text;
use super::warnings::Warnings;
use crate::export::{check_fit_for_text, json};
use crate::proof::{Report, Session, Task};
use crate::storage::{Faults, is_standard_output, is_standard_stream, relocated, shown};
use serde_json::Value;
use std::path::Path;
use std::sync::Arc;

/// Every file is read before any is checked, so that all their errors come at once.
fn read_all(claims: &Claims, common: &Common, warnings: &mut Warnings) -> Result<Vec<Input>, Failure> {
    if claims.files.len() <= 1 {
        return Ok(vec![input::claims(claims.files.first().map(|path| path.as_path()), common, warnings)?]);
    }
    if common.expression.is_some() {
        return Err(Failure::call("-e goes with at most one FILE"));
    }
    let (mut inputs, mut errors) = (Vec::new(), Vec::new());
    for path in &claims.files {
        match input::claims(Some(path), common, warnings) {
            Ok(input) => inputs.push(input),
            Err(Failure::Faults(faults)) => errors.push(faults),
            Err(other) => return Err(other),
        }
    }
    errors.dedup_by(|later, earlier| later.text == earlier.text);
    if errors.is_empty() { Ok(inputs) } else { Err(Faults::joined(errors).into()) }
}

pub fn decide(claims: &Claims, task: Task, output: Option<&Path>, call: Call) -> Result<bool, Failure> {
    let Call { common, limits, warnings } = call;
    let file_takes_stdout = output.is_some_and(is_standard_output);
    if output.is_some() && claims.files.len() > 1 {
        return Err(Failure::call("--output goes with one FILE"));
    }
    spare_hobbits(claims.files.first().map(|path| path.as_path()), output)?;
    output.map_or(Ok(()), check_fit_for_text).map_err(|why| Failure::call(&why))?;
    if output.is_some_and(is_standard_stream) && common.json {
        return Err(Failure::call("--json and `--output -` cannot share standard output"));
    }
    let say = |text: &str| match (common.json, file_takes_stdout) {
        (true, _) => Ok(()),
        (_, true) => {
            note(text.trim_end());
            Ok(())
        }
        _ => tell(text),
    };
    let inputs = read_all(claims, common, warnings)?;
    for input in &inputs {
        spare_imports(&input.file, output)?;
    }
    let wanted = input::select(&inputs, claims.claim.as_deref())?;
    let mut objects = Vec::new();
    let mut total = 0;
    let mut holding = 0;
    let mut said = Ok(());
    let mut completed = None;
    watched(&limits, |bar| {
        for (input, wanted) in inputs.iter().zip(&wanted) {
            let session = Session::new(&input.file, task, limits.clone());
            if session.claims().is_empty() {
                note(&input.why_no_claims());
            }
            session.each(wanted, |report| {
                report.seek_false_pairs(&limits);
                total += 1;
                holding += usize::from(report.holds());
                if common.json {
                    let mut object = json::claim(report);
                    object["file"] = input.source.name.clone().into();
                    object["line"] = report.claim.line.into();
                    objects.push(object);
                } else if said.is_ok() {
                    let place = (!input.ends_in_expression).then_some(input.source.name.as_str());
                    said = bar.suspend(|| say(&text::report(report, place, task)));
                }
            });
            // Lemmas that were proved on the way are written too, or the file would not replay.
            completed = output.map(|output| complete(input, output, session.all_ready()));
        }
    });
    said?;
    let write = || match output.zip(completed) {
        Some((output, bytes)) => emit(Some(output), &bytes.map_err(|why| Failure::writing(output, &why))?),
        None => Ok(()),
    };
    let written = if common.json {
        let answer = json::claims(objects.into_iter());
        answer_and_write(warnings.added_to(answer), write, file_takes_stdout)
    } else {
        if total > 1 {
            say(&format!("\n{holding} of {total} claims hold\n"))?;
        }
        write()
    };
    match written {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(holding == total),
        Err(failure) => Err(failure),
    }
}

/// The file comes first, so that a failure to write it is in the one object. In one stream, it comes last.
fn answer_and_write(
    answer: Value,
    write: impl FnOnce() -> Result<(), Failure>,
    share_a_stream: bool,
) -> Result<(), Failure> {
    if share_a_stream {
        tell(&json::text(&answer))?;
        return write();
    }
    match write() {
        Err(Failure::Faults(faults)) => Err(Failure::After(answer, faults)),
        _ => tell(&json::text(&answer)),
    }
}

fn complete<'a>(
    input: &Input,
    output: &Path,
    reports: impl Iterator<Item = &'a Arc<Report>>,
) -> Result<Vec<u8>, String> {
    let file = crate::proof::completed(&input.file, reports)?;
    let text = relocated(&file, output)?.text();
    if text != file.text() {
        note(&format!(
            "note: the imports in {} are rewritten to name the same files from there",
            shown(output)
        ));
    }
    input.source.encoding.encode(&text)
}

/// The claim holds if it does in every calculus where it can be stated.
pub fn compare(path: Option<&Path>, name: Option<&str>, call: Call) -> Result<bool, Failure> {
    let Call { common, limits, warnings } = call;
    let input = input::claims_in_any_calculus(path, common, warnings)?;
    let wanted = input.select(name)?;
    let Some(claim) =
        wanted.first().filter(|_| wanted.len() == 1).and_then(|index| input.file.claims().nth(*index))
    else {
        return Err(Failure::call("compare takes one claim: give -e 't ~ s' or --claim NAME"));
    };
    let rows = watched(&limits, |_| crate::proof::compare(&input.file, claim, &limits));
    let reports = || rows.iter().filter_map(|(_, report)| report.as_ref());
    match common.json {
        true => {
            tell(&json::text(&warnings.added_to(json::claims(reports().map(|report| json::claim(report))))))?
        }
        false => tell(&text::comparison(claim, &rows))?,
    }
    Ok(reports().all(|report| report.holds()))
}
