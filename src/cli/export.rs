//! `export`.

use super::args::{Common, Export, Reduction};
use super::input;
use super::output::{Failure, emit, note};
use super::warnings::Warnings;
use crate::export::{Extent, Format, Latex, Run};
use crate::limits::Limits;
use crate::proof::Task;
use std::io::IsTerminal;

pub fn export(
    arguments: &Export,
    common: &Common,
    limits: Limits,
    warnings: &mut Warnings,
) -> Result<(), Failure> {
    if let Some(file) = &arguments.file
        && let Some(output) = &arguments.output
        && crate::storage::is_same_file(file, output)
    {
        return Err(Failure::call("--output names the proof file itself, which the export would replace"));
    }
    let format = export_format(arguments, common).map_err(|why| Failure::call(&why))?;
    let extent = if arguments.fragment { Extent::Fragment } else { Extent::Document };
    let latex = Latex { extent, ..Latex::new(format) };
    let bytes = if arguments.trace {
        let reduction =
            Reduction { file: arguments.file.clone(), claim: arguments.claim.clone(), normalize: false };
        let trace = |run: Run| {
            let fuel = common.fuel.unwrap_or(run.default_fuel(limits.fuel));
            run.trace(arguments.pace.chosen(), &Limits { fuel, ..limits.clone() }.start())
        };
        let (terms, file) = input::terms_and_file(&reduction, common, warnings)?;
        let latex = Latex { file: Some(&file), ..latex };
        match terms {
            input::Terms::Expression(run) if format.is_tex() => {
                Ok(latex.traces([(None, &trace(run))]).into())
            }
            input::Terms::Expression(run) => format.trace(&trace(run), &limits),
            input::Terms::Named(runs) => {
                let traces: Vec<_> = runs.into_iter().map(|(name, run)| (name, trace(run))).collect();
                if format.is_tex() {
                    Ok(latex.named_traces(&traces).into())
                } else {
                    format.traces(&traces, &limits)
                }
            }
        }
    } else {
        let input = input::claims(arguments.file.as_deref(), common, warnings)?;
        let task = if arguments.prove || common.expression.is_some() { Task::Prove } else { Task::Check };
        let wanted = input::select(std::slice::from_ref(&input), arguments.claim.as_deref())?.concat();
        let mut reports = Vec::new();
        crate::proof::Session::new(&input.file, task, limits.clone())
            .each(&wanted, |report| reports.push(report.clone()));
        for report in &reports {
            report.seek_false_pairs(&limits);
        }
        if arguments.names_only {
            format.names_only(&reports, &limits)
        } else if format.is_tex() {
            Ok(Latex { file: Some(&input.file), ..latex }.reports(&reports, &limits).into())
        } else {
            format.reports(&reports, &limits)
        }
    };
    let mut bytes = bytes.map_err(|why| Failure::call(&why))?;
    if format == Format::Json {
        bytes.truncate(bytes.len() - "}\n".len());
        bytes.extend(warnings.as_last_key().bytes());
    }
    emit(arguments.output.as_deref(), &bytes)
}

fn export_format(arguments: &Export, common: &Common) -> Result<Format, String> {
    let path = arguments.output.as_deref().unwrap_or("-".as_ref());
    let implied = Format::of_path(path);
    let usual = if arguments.fragment { Format::Latex } else { Format::Dot };
    let format = arguments.format.or(implied).unwrap_or(if common.json { Format::Json } else { usual });
    if arguments.fragment && !format.is_tex() {
        return Err("--fragment is for `--format latex` and `--format tikz`".into());
    }
    format.check_ending(path)?;
    if implied.is_some_and(|implied| implied != format && !(implied.is_tex() && format.is_tex())) {
        let name = crate::storage::shown(path);
        note(&format!("note: --format makes {name} a .{} file, whatever its name says", format.extension()));
    }
    if format.is_binary() && crate::storage::is_standard_output(path) && std::io::stdout().is_terminal() {
        return Err(format!("a terminal cannot show this; add `--output FILE.{}`", format.extension()));
    }
    Ok(format)
}
