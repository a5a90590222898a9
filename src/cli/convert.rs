//! `convert`.

use super::args::Common;
use super::failure::Failure;
use super::output::{emit, spare_hobbits};
use super::warnings::Warnings;
use crate::export::{check_fit_for_text, json};
use crate::storage::{Source, is_standard_output, shown};
use std::path::Path;

pub fn convert(file: &Path, output: Option<&Path>, common: &Common) -> Result<(), Failure> {
    if common.expression.is_some() || common.calculus.is_some() {
        return Err(Failure::call("convert takes a .bils file, and neither -e nor --calculus"));
    }
    if file.extension().is_some_and(|ending| ending == "nfb") {
        return Err(Failure::call(&format!(
            "convert takes a .bils file, and {} needs no converting",
            shown(file)
        )));
    }
    let output = output.filter(|output| !is_standard_output(output));
    output.map_or(Ok(()), check_fit_for_text).map_err(|why| Failure::call(&why))?;
    spare_hobbits(Some(file), output)?;
    let text = Source::read_verbatim(file)?.converted()?.text;
    if output.is_some() || !common.json {
        emit(output, text.as_bytes())?;
    }
    if common.json {
        let answer = Warnings::default().added_to(serde_json::json!({ "text": text }));
        emit(None, json::text(&answer).as_bytes())?;
    }
    Ok(())
}
