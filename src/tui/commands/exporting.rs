//! Exporting what is in view.

use super::paths::{ask_where, file_name, typed_path};
use crate::export::{Exporter, Format};
use crate::limits::Limits;
use crate::moves::Pace;
use crate::proof::Report;
use crate::run::Run;
use crate::storage::{self, shown};
use crate::syntax::File;
use crate::term::Side;
use crate::tui::effect::Effect;
use crate::tui::overlays::Picker;
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
enum Subject {
    Claim(Arc<Report>),
    /// Its graph, without the terms.
    Names(Arc<Report>),
    Steps(Run, Pace),
}

impl Subject {
    /// Returns where the file of that name was put.
    fn write(
        self,
        format: Format,
        file: Option<&File>,
        path: &Path,
        limits: &Limits,
    ) -> Result<Option<PathBuf>, String> {
        format.check_ending(path)?;
        // It would draw over the screen, or wait for a reader where no key can stop it.
        if storage::is_stream(path) {
            return Err("that is a device or a pipe, not a file".into());
        }
        let exporter = Exporter::new(format);
        let bytes = match self {
            Subject::Claim(report) => Exporter { file, ..exporter }.reports(&[report], limits),
            Subject::Names(report) => exporter.names_only(&[report], limits),
            Subject::Steps(run, pace) => exporter.traces(&[(None, run.trace(pace, &limits.start()))], limits),
        };
        storage::write_keeping_work(path, &bytes?)
    }
}

pub fn export(desk: &Desk) -> Option<Effect> {
    if let Some(run) = desk.run() {
        return Some(Effect::open(formats(
            "Export the steps",
            "trace",
            &Subject::Steps(Run::clone(run), desk.pace),
        )));
    }
    let workspace = desk.shown()?;
    let Some(report) = workspace.fresh_report() else {
        return Some(Effect::say("There is no claim to export."));
    };
    let claim = &report.claim;
    let title = if report.is_refuted() { "Export the refutation" } else { "Export the proof" };
    let mut picker = formats(title, claim.name.as_str(), &Subject::Claim(report.clone()));
    picker.add(Some('c'), "Coq", "a folder, with every decided claim of the file", super::coq::ask_where);
    let names = Subject::Names(report.clone());
    let name = claim.name;
    let choose = move |_: &Desk| Effect::open(formats("Export the graph, names only", name.as_str(), &names));
    picker.add(Some('n'), "names only", "the graph without its terms", choose);
    let pair = workspace.subject()?;
    for side in Side::BOTH {
        let run = Run::new(claim.calculus, &claim.scope, pair[side].term());
        let name = format!("{}-{side}", claim.name);
        let choose = move |desk: &Desk| {
            Effect::open(formats("Export the steps", &name, &Subject::Steps(run.clone(), desk.pace)))
        };
        picker.add(None, &format!("{side} trace"), &format!("the steps of the {side} side in view"), choose);
    }
    Some(Effect::open(picker))
}

fn formats(title: &str, name: &str, subject: &Subject) -> Picker {
    let mut picker = Picker::new(title);
    let words = [
        (Format::Dot, 'd', "DOT", "a graph for Graphviz"),
        (Format::Latex, 'l', "LaTeX", "a document for pdflatex"),
        (Format::Tikz, 't', "TikZ", "the graph, for pdflatex"),
        (Format::Json, 'o', "JSON", "for other programs"),
        (Format::Svg, 's', "SVG", "a picture, or .pdf or .png; needs Graphviz"),
    ];
    for (format, key, label, detail) in words {
        if matches!(subject, Subject::Names(_)) && !matches!(format, Format::Dot | Format::Svg) {
            continue;
        }
        let subject = subject.clone();
        let suggestion = format!("{name}.{}", format.extension());
        picker.add(Some(key), label, detail, move |_| {
            let subject = subject.clone();
            let write = move |desk: &Desk, path: &Path| write(desk, subject.clone(), format, path);
            ask_where(&format!("Export {label} to"), Path::new(&suggestion), typed_path, write)
        });
    }
    picker
}

fn write(desk: &Desk, subject: Subject, format: Format, path: &Path) -> Effect {
    let open = desk.workspace.as_ref().and_then(|workspace| workspace.disk.as_ref());
    if open.is_some_and(|disk| storage::is_same_file(&disk.path, path)) {
        return Effect::complain("Not exported: that is the proof file itself.");
    }
    // The ending says how a graph is drawn.
    let picture =
        Format::of_path(path).filter(|named| matches!(named, Format::Svg | Format::Pdf | Format::Png));
    let format = picture.filter(|_| matches!(format, Format::Dot | Format::Svg)).unwrap_or(format);
    let file = desk.workspace.as_ref().map(|workspace| File::clone(workspace.document.file()));
    if let Some(Err(why)) = file.as_ref().map(|file| storage::check_not_imported(file, path)) {
        return Effect::complain(format!("Not exported: {why}."));
    }
    let name = shown(path);
    let path = path.to_owned();
    let report = move |_: &Desk, outcome: Result<Option<PathBuf>, String>| match outcome {
        Ok(None) => Effect::Say(Ink::Good, format!("Exported {name}.")),
        Ok(Some(copy)) => {
            Effect::warn(format!("Exported {name}. What it held is kept as {}.", file_name(&copy)))
        }
        Err(why) => Effect::complain(format!("Not exported: {why}.")),
    };
    Effect::work("exporting", move |limits| subject.write(format, file.as_ref(), &path, limits), report)
}
