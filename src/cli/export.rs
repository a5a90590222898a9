//! `export`.

use super::Call;
use super::args::{Common, Export, Reduction};
use super::failure::Failure;
use super::input;
use super::output::{emit, end_on_interrupt, note, spare_hobbits, spare_imports};
use crate::export::coq::{self, Development};
use crate::export::{Exporter, Extent, Format};
use crate::limits::Limits;
use crate::proof::{Session, Task};
use crate::run::Run;
use crate::storage::{self, shown};
use crate::syntax::{counted, sanitize};
use std::io::IsTerminal;

pub fn export(arguments: &Export, call: Call) -> Result<(), Failure> {
    spare_hobbits(arguments.file.as_deref(), arguments.output.as_deref())?;
    if let Some(file) = &arguments.file
        && let Some(output) = &arguments.output
        && storage::is_same_file(file, output)
    {
        return Err(Failure::call("--output names the proof file itself, which the export would replace"));
    }
    if arguments.format == Some(Format::Coq) {
        return export_to_coq(arguments, call);
    }
    let Call { common, limits, warnings } = call;
    let format = export_format(arguments, common).map_err(|why| Failure::call(&why))?;
    if matches!(format, Format::Svg | Format::Pdf | Format::Png) {
        end_on_interrupt();
    }
    let extent = if arguments.fragment { Extent::Fragment } else { Extent::Document };
    let bytes = if arguments.trace {
        let reduction =
            Reduction { file: arguments.file.clone(), claim: arguments.claim.clone(), normalize: false };
        let trace = |run: Run| {
            let fuel = common.fuel.unwrap_or(run.default_fuel(limits.fuel));
            run.trace(arguments.pace.chosen(), &Limits { fuel, ..limits.clone() }.start())
        };
        let (terms, file) = input::terms(&reduction, common, warnings)?;
        spare_imports(&file, arguments.output.as_deref())?;
        let traces: Vec<_> = terms.into_iter().map(|(name, run)| (name, trace(run))).collect();
        Exporter { format, extent, file: Some(&file) }.traces(&traces, &limits)
    } else {
        let input = input::claims(arguments.file.as_deref(), common, warnings)?;
        spare_imports(&input.file, arguments.output.as_deref())?;
        let wanted = input.select(arguments.claim.as_deref())?;
        let mut reports = Vec::new();
        Session::new(&input.file, task(arguments, common), limits.clone())
            .each(&wanted, |report| reports.push(report.clone()));
        for report in &reports {
            report.seek_false_pairs(&limits);
        }
        let exporter = Exporter { format, extent, file: Some(&input.file) };
        if arguments.names_only {
            exporter.names_only(&reports, &limits)
        } else {
            exporter.reports(&reports, &limits)
        }
    };
    let mut bytes = bytes.map_err(|why| Failure::call(&why))?;
    if format == Format::Json {
        bytes.truncate(bytes.len() - "}\n".len());
        bytes.extend(warnings.as_last_key().bytes());
    }
    emit(arguments.output.as_deref(), &bytes)
}

fn task(arguments: &Export, common: &Common) -> Task {
    if arguments.prove || common.expression.is_some() { Task::Prove } else { Task::Check }
}

fn export_to_coq(arguments: &Export, call: Call) -> Result<(), Failure> {
    let Call { common, limits, warnings } = call;
    let options = [
        (arguments.trace, "--trace"),
        (arguments.fragment, "--fragment"),
        (arguments.names_only, "--names-only"),
    ];
    if let Some((_, option)) = options.iter().find(|(is_given, _)| *is_given) {
        return Err(Failure::call(&format!("{option} is not for `--format coq`, which exports theorems")));
    }
    let Some(folder) = &arguments.output else {
        return Err(Failure::call("`--format coq` writes a folder; add `--output FOLDER`"));
    };
    storage::check_folder(folder).map_err(|why| Failure::writing(folder, &why))?;
    let input = input::claims(arguments.file.as_deref(), common, warnings)?;
    let wanted = input.select(arguments.claim.as_deref())?;
    if wanted.is_empty() {
        return Err(Failure::call(&input.why_no_claims()));
    }
    let task = task(arguments, common);
    let session = Session::new(&input.file, task, limits.clone());
    session.each(&wanted, |_| {});
    let development = Development::new(&session, &wanted, &limits);
    storage::check_folder_spares(folder, &development.files, &input.file, input.source.path.as_deref())
        .map_err(|why| Failure::call(&why))?;
    let written = storage::write_folder(folder, &development.files);
    for (path, copy) in written.map_err(|why| Failure::writing(folder, &why))? {
        note(&format!("note: what {} held is kept as {}", shown(&path), shown(&copy)));
    }
    for omitted in &development.omitted {
        note(&sanitize(&format!("note: {omitted}")));
    }
    let is_undecided = |omitted: &coq::Omitted| matches!(omitted.why, coq::Omission::Undecided(_));
    if task != Task::Prove && development.omitted.iter().any(is_undecided) {
        note("note: with --prove, proofs are searched for first");
    }
    let theorems = counted(development.theorems, "theorem");
    note(&format!("Wrote {theorems} to {}. Check there with: {}", shown(folder), coq::COMMAND));
    Ok(())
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
        let name = shown(path);
        note(&format!("note: --format makes {name} a .{} file, whatever its name says", format.extension()));
    }
    if format.is_binary() && storage::is_standard_output(path) && std::io::stdout().is_terminal() {
        return Err(format!("a terminal cannot show this; add `--output FILE.{}`", format.extension()));
    }
    Ok(format)
}
