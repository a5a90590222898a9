//! Exporting what is in view.

use super::{App, Picker, Screen};
use crate::export::{Format, Run};
use crate::limits::Limits;
use crate::proof::Report;
use crate::storage::{self, shown};
use crate::term::Side;
use crate::tui::theme::Ink;
use std::path::Path;
use std::sync::Arc;

#[derive(Clone)]
enum Subject {
    Claim(Arc<Report>),
    Steps(Run),
}

impl Subject {
    fn write(self, format: Format, path: &Path, limits: &Limits) -> Result<(), String> {
        let bytes = match self {
            Subject::Claim(report) => format.reports(&[report]),
            Subject::Steps(run) => format.trace(&run.trace(&limits.start())),
        };
        storage::write(path, &bytes?)
    }
}

impl App {
    pub(super) fn export(&mut self) {
        if let (Some((run, _)), Screen::Term) = (&self.term, self.screen) {
            let picker = formats("Export the steps", "trace", &Subject::Steps(run.clone()));
            return self.pick(picker);
        }
        let Some(workspace) = self.shown() else { return };
        let Some(report) = workspace.fresh_report() else { return self.say("There is no claim to export.") };
        let (claim, what) =
            (&report.claim, if report.counterexample().is_some() { "refutation" } else { "proof" });
        let mut picker =
            formats(&format!("Export the {what}"), claim.name.as_str(), &Subject::Claim(report.clone()));
        for (side, pair) in Side::BOTH.into_iter().filter_map(|side| Some((side, workspace.subject()?))) {
            let (calculus, scope, name) =
                (claim.calculus, claim.scope.clone(), format!("{}-{side}", claim.name));
            picker.add(
                None,
                &format!("{side} trace"),
                &format!("the steps of the {side} side in view"),
                move |app| {
                    let run =
                        Run { calculus, scope: scope.clone(), term: pair[side].term(), normalize: false };
                    app.pick(formats("Export the steps", &name, &Subject::Steps(run)));
                },
            );
        }
        self.pick(picker);
    }
}

fn formats(title: &str, name: &str, subject: &Subject) -> Picker {
    let mut picker = Picker::new(title);
    let words = [
        ('d', "DOT", "a graph for Graphviz"),
        ('l', "LaTeX", "a document for pdflatex"),
        ('o', "JSON", "for other programs"),
        ('s', "SVG", "a picture; needs Graphviz"),
    ];
    for (format, (key, label, detail)) in Format::ALL.into_iter().zip(words) {
        let (subject, suggestion) = (subject.clone(), format!("{name}.{}", format.extension()));
        picker.add(Some(key), label, detail, move |app| {
            let subject = subject.clone();
            app.ask_where(&format!("Export {label} to"), Path::new(&suggestion), move |app, path| {
                let open = app.workspace.as_ref().and_then(|workspace| workspace.disk.as_ref());
                if open.is_some_and(|disk| storage::is_same_file(&disk.path, path)) {
                    return app.complain("Not exported: that is the proof file itself.");
                }
                let (subject, path, name) = (subject.clone(), path.to_owned(), shown(path));
                app.spawn(
                    "exporting",
                    move |limits| subject.write(format, &path, limits),
                    move |app, outcome| match outcome {
                        Ok(()) => app.tell(Ink::Good, format!("Exported {name}.")),
                        Err(why) => app.complain(format!("Not exported: {why}.")),
                    },
                );
            });
        });
    }
    picker
}
