//! Exporting the open file to Coq.

use super::paths::{completing_paths, file_name, typed_path};
use crate::export::coq::{COMMAND, Development};
use crate::limits::{Limit, Limits};
use crate::proof::Session;
use crate::storage::{self, shown};
use crate::syntax::{File, counted};
use crate::tui::draw::Paragraph;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Page, Prompt};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use std::path::{Path, PathBuf};

/// It does not ask again about a folder that exists, since nothing in it is lost.
pub fn ask_where(desk: &Desk) -> Effect {
    let disk = desk.workspace.as_ref().and_then(|workspace| workspace.disk.as_ref());
    let stem =
        disk.and_then(|disk| disk.path.file_stem()).map_or("claims".into(), |stem| stem.to_string_lossy());
    let confirm = |desk: &Desk, text: &str| {
        let folder = typed_path(text).map_err(|_| "write the name of a folder".to_owned())?;
        storage::check_folder(&folder)?;
        Ok(export(desk, folder))
    };
    Effect::open(completing_paths(Prompt::new("Export Coq to the folder", &format!("{stem}-coq"), confirm)))
}

fn export(desk: &Desk, folder: PathBuf) -> Effect {
    let Some(workspace) = &desk.workspace else { return Effect::Nothing };
    let session = workspace.checking.session.clone();
    let file = File::clone(workspace.document.file());
    let origin = workspace.disk.as_ref().map(|disk| disk.path.clone());
    let tell = |_: &Desk, outcome| match outcome {
        Ok(paragraphs) => Effect::open(Page::new("Exported to Coq", paragraphs)),
        Err(why) => Effect::complain(format!("Not exported: {why}.")),
    };
    Effect::work("exporting", move |limits| write(&session, &file, origin.as_deref(), &folder, limits), tell)
}

/// Returns what there is to say.
fn write(
    session: &Session,
    file: &File,
    origin: Option<&Path>,
    folder: &Path,
    limits: &Limits,
) -> Result<Vec<Paragraph>, String> {
    let go_on = || if limits.is_stopped() { Err(Limit::Interrupted.to_string()) } else { Ok(()) };
    let all: Vec<usize> = (0..session.claims().len()).collect();
    for index in &all {
        session.report(*index);
        go_on()?;
    }
    let development = Development::new(session, &all, limits);
    go_on()?;
    storage::check_folder_spares(folder, &development.files, file, origin)?;
    let copies = storage::write_folder(folder, &development.files)?;

    let theorems = counted(development.theorems, "theorem");
    let mut paragraphs = vec![
        Paragraph::new(Ink::Good, format!("Wrote {theorems} to {}. Check there with:", shown(folder))),
        Paragraph::new(Ink::Text, COMMAND),
    ];
    let kept = copies
        .iter()
        .map(|(path, copy)| format!("What {} held is kept as {}.", file_name(path), file_name(copy)));
    let omitted = development.omitted.iter().map(|omitted| format!("{omitted}."));
    paragraphs.extend(kept.chain(omitted).map(|remark| Paragraph::new(Ink::Text, remark)));
    Ok(paragraphs)
}
