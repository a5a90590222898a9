//! Pages to read: the keys, the inference rules, a claim's notes, and its verdict in every calculus.

use crate::calculus::{CalculusRef, Technique};
use crate::proof::{Narrator, Report, comparison};
use crate::syntax::File;
use crate::tui::action::TABLE;
use crate::tui::draw::{Paragraph, rule};
use crate::tui::effect::Effect;
use crate::tui::overlays::Page;
use crate::tui::panes::{missing_header, missing_lemma, stuck};
use crate::tui::state::{Desk, Workspace};
use crate::tui::theme::Ink;
use std::sync::Arc;

fn heading(paragraphs: &mut Vec<Paragraph>, text: &str) {
    paragraphs.extend((!paragraphs.is_empty()).then(|| Paragraph::plain("")));
    paragraphs.push(Paragraph::new(Ink::Focus, text));
}

pub fn help(desk: &Desk) -> Effect {
    let mut paragraphs = Vec::new();
    let mut groups: Vec<_> = TABLE.chunk_by(|a, b| a.group == b.group).collect();
    // Everyone can guess how to move.
    groups.sort_by_key(|rows| {
        ["Proving", "Stepping"].iter().position(|first| *first == rows[0].group).unwrap_or(2)
    });
    for rows in groups {
        heading(&mut paragraphs, rows[0].group);
        paragraphs.extend(rows.iter().map(|row| {
            Paragraph::plain(row.help).labelled(format!("{:<16}", desk.settings.keymap.all_keys(row.action)))
        }));
    }
    Effect::open(Page::new("Help: the keys", paragraphs))
}

pub fn rules(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let claim = workspace.claim()?;
    let selected = workspace.line().and_then(|line| line.by.technique());
    let mut techniques = claim.calculus.techniques().to_vec();
    if workspace.entry().is_some_and(|entry| entry.checked.goal().is_typed()) {
        techniques.splice(0..0, Technique::TYPED);
    }
    techniques.sort_by_key(|technique| Some(*technique) != selected);
    let mut paragraphs = Vec::new();
    for technique in techniques {
        let strength = if technique.is_strong() {
            "strong, so allowed anywhere"
        } else {
            "not strong, so not allowed in a PASSIVE obligation"
        };
        heading(&mut paragraphs, &format!("{technique}: {strength}"));
        paragraphs.extend(rule(claim.calculus, technique, desk.settings.ascii));
    }
    Some(Effect::open(Page::new(&format!("The techniques of {}", claim.calculus.name()), paragraphs)))
}

fn warnings(paragraphs: &mut Vec<Paragraph>, workspace: &Workspace) {
    let file = workspace.document.file();
    warnings_of(paragraphs, file, "this file");
    for module in file.imports_with_warnings() {
        warnings_of(paragraphs, &module.file, &module.name);
    }
}

fn warnings_of(paragraphs: &mut Vec<Paragraph>, file: &File, name: &str) {
    let warnings = file.warnings();
    if warnings.count() == 0 {
        return;
    }
    heading(paragraphs, &format!("Warnings in {name}"));
    let text = file.text();
    for warning in warnings.iter().take(50) {
        let place = format!("line {}: ", warning.line(&text));
        paragraphs.push(Paragraph::new(Ink::Warning, warning.summary()).labelled(place));
        if let Some(note) = warning.second(name, &text) {
            let file = if note.file == name { String::new() } else { format!("{}, ", note.file) };
            let place = format!("  {file}line {}, column {}: ", note.excerpt.line(), note.excerpt.column());
            paragraphs.push(Paragraph::new(Ink::Warning, note.message).labelled(place));
        }
    }
}

pub fn notes(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let printer = desk.printer()?;
    let report = workspace.report.as_ref()?;
    let claim = &report.claim;
    let narrator = Narrator::new(report, printer);
    let mut paragraphs = Vec::new();
    heading(&mut paragraphs, &printer.at_most(400).claim(claim));
    paragraphs.extend(Some(claim.text.commentary()).filter(|text| !text.is_empty()).map(Paragraph::plain));
    warnings(&mut paragraphs, workspace);
    let definitions =
        printer.at_most(400).definitions_in(report.entries.iter().take(50).map(|entry| entry.checked.goal()));
    if !definitions.is_empty() {
        heading(&mut paragraphs, "Definitions");
        paragraphs.extend(
            definitions.into_iter().map(|(call, body)| Paragraph::plain(body).labelled(format!("{call} = "))),
        );
    }
    heading(&mut paragraphs, &format!("Verdict: {}", report.verdict.name()));
    paragraphs.extend(report.gave_up.iter().map(|gave_up| Paragraph::plain(narrator.gave_up(gave_up))));
    if report.stuck().is_some() {
        heading(&mut paragraphs, "The search is stuck on");
        paragraphs.extend(stuck(report, printer));
    }
    paragraphs.extend(missing_lemma(desk, report, printer));
    paragraphs.extend(missing_header(desk, report, printer));
    let hint = crate::tui::panes::hint(desk, report, printer);
    let text: String = hint.iter().map(|paragraph| format!("{}\n", paragraph.text)).collect();
    let listed = crate::proof::where_list(None, report, desk.settings.glyphs(), &text);
    paragraphs.extend(hint);
    paragraphs
        .extend(listed.into_iter().map(|(_, equation)| Paragraph::plain(equation).labelled("where ".into())));
    paragraphs.extend(
        report.problems().take(50).map(|problem| {
            Paragraph::plain(narrator.problem(problem)).labelled(format!("{}: ", problem.owner))
        }),
    );
    paragraphs
        .extend(workspace.attack().into_iter().flat_map(|it| narrator.attack(it)).map(Paragraph::plain));
    if let Some(path) = report.counterexample() {
        paragraphs.extend(narrator.with_instance(path).map(Paragraph::plain));
        let stages = crate::export::shown_stages(path.scenes.len(), 30);
        paragraphs.extend(stages.map(|index| {
            Paragraph::plain(narrator.scene(path, index))
                .labelled(format!("{}. ", path.scenes[index].stage + 1))
        }));
        paragraphs.extend(narrator.untyped(path).map(Paragraph::plain));
        paragraphs.push(Paragraph::plain(narrator.equivalence(path)));
    }
    let introduction =
        workspace.document.file().items.first().map(|item| item.head().lead.clone()).unwrap_or_default();
    if introduction.contains("--") {
        heading(&mut paragraphs, &workspace.title);
        paragraphs.extend(
            introduction
                .lines()
                .take(60)
                .map(|line| Paragraph::plain(line.trim().trim_start_matches("--").trim())),
        );
    }
    Some(Effect::open(Page::new(&format!("Notes on {}", claim.name), paragraphs)))
}

pub fn compare(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let claim = workspace.claim()?.clone();
    let file = workspace.document.file().clone();
    let title = desk.printer()?.at_most(100).claim(&claim);
    let show = |desk: &Desk, rows: Vec<(CalculusRef, Option<Arc<Report>>)>| {
        let mut paragraphs = vec![Paragraph::new(Ink::Focus, title), Paragraph::plain("")];
        for (calculus, report) in rows {
            let (verdict, evidence) = comparison::cell(report.as_deref());
            paragraphs.push(
                Paragraph::plain(format!("{verdict:<15}{evidence}"))
                    .labelled(format!("{:<15}", calculus.name())),
            );
            if let Some(context) =
                report.and_then(|report| comparison::context(&report, desk.settings.glyphs()))
            {
                paragraphs.push(Paragraph::new(Ink::Dim, context).labelled(" ".repeat(15)));
            }
        }
        Effect::open(Page::new("In every calculus", paragraphs))
    };
    Some(Effect::work("comparing", move |limits| crate::proof::compare(&file, &claim, limits), show))
}
