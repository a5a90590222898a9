//! Unsaved work, copied after every edit so that it outlives a kill.
//!
//! Each explorer writes `<id>.json` and holds a lock on `<id>.lock`. A record whose lock is free was left behind.

use crate::storage;
use crate::syntax::File;
use crate::tui::folders::Folders;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    format: u32,
    pub title: String,
    pub path: Option<PathBuf>,
    /// What that file held, to tell whether it has changed since.
    pub base: Option<String>,
    pub text: String,
    /// The folder from which the text names the files that it imports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    folder: Option<PathBuf>,
    #[serde(skip)]
    record: PathBuf,
}

fn folder(folders: &Folders) -> Option<PathBuf> {
    Some(folders.state.as_ref()?.join("recovery"))
}

impl Unsaved {
    pub fn new(title: &str, path: Option<&Path>, base: Option<String>) -> Unsaved {
        // JSON cannot hold a name that is not Unicode; the work is then offered without its file.
        let path = path.filter(|path| path.to_str().is_some()).map(PathBuf::from);
        Unsaved {
            format: FORMAT,
            title: title.into(),
            path,
            base,
            text: String::new(),
            folder: None,
            record: PathBuf::new(),
        }
    }

    pub fn parse(&self) -> Result<File, String> {
        let mut importer = storage::importer(self.path.as_deref());
        if let Some(folder) = &self.folder {
            importer.folder.clone_from(folder);
        }
        storage::Source::new(&self.title, &self.text).parse_importing(&importer)
    }

    /// The latest first.
    pub fn left_behind(folders: &Folders) -> Vec<Unsaved> {
        let entries = folder(folders).into_iter().flat_map(std::fs::read_dir).flatten().flatten();
        let read = |record: PathBuf| {
            let is_held = std::fs::File::open(record.with_extension("lock"))
                .is_ok_and(|lock| matches!(lock.try_lock(), Err(std::fs::TryLockError::WouldBlock)));
            if is_held {
                return None;
            }
            let unsaved: Unsaved = serde_json::from_slice(&std::fs::read(&record).ok()?).ok()?;
            (unsaved.format == FORMAT).then_some(Unsaved { record, ..unsaved })
        };
        let records =
            entries.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "json"));
        let mut all: Vec<Unsaved> = records.filter_map(read).collect();
        all.sort_by(|a, b| b.record.cmp(&a.record));
        all
    }

    pub fn discard(&self) {
        remove(&self.record);
    }
}

fn remove(record: &Path) {
    let _ = std::fs::remove_file(record);
    let _ = std::fs::remove_file(record.with_extension("lock"));
}

/// The state to keep, or `None` once there is nothing unsaved.
type Entry = Option<(Unsaved, Arc<File>)>;

/// Writes the record of one document on another thread.
pub struct Journal {
    writer: Option<(Sender<Entry>, JoinHandle<()>)>,
    failure: Arc<Mutex<Option<String>>>,
}

impl Journal {
    /// The record that `restored` came from becomes this journal's own.
    pub fn new(folders: &Folders, restored: Option<&Unsaved>) -> Journal {
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let fresh = || Some(folder(folders)?.join(format!("{now:020}-{}.json", std::process::id())));
        let record = restored.map(|unsaved| unsaved.record.clone()).or_else(fresh);
        let (failure, (sender, entries)) = (Arc::<Mutex<_>>::default(), channel());
        let shared = failure.clone();
        let worker = std::thread::Builder::new().spawn(move || keep(record, &entries, &shared));
        Journal { writer: worker.ok().map(|worker| (sender, worker)), failure }
    }

    pub fn note(&self, entry: Entry) {
        if let Some((sender, _)) = &self.writer {
            let _ = sender.send(entry);
        }
    }

    /// Why the latest state could not be kept.
    pub fn failure(&self) -> Option<String> {
        self.failure.lock().ok()?.clone()
    }

    /// Waits until everything noted is on the disk.
    pub fn close(&mut self) {
        if let Some((sender, worker)) = self.writer.take() {
            drop(sender);
            let _ = worker.join();
        }
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.close();
    }
}

fn keep(record: Option<PathBuf>, entries: &Receiver<Entry>, failure: &Mutex<Option<String>>) {
    let mut lock = None;
    while let Ok(entry) = entries.recv() {
        let outcome = match (entries.try_iter().last().unwrap_or(entry), &record) {
            (Some((unsaved, file)), Some(record)) => {
                let folder = &file.importer.folder;
                let folder = (!file.imports.is_empty() && folder.to_str().is_some()).then(|| folder.clone());
                write(record, &Unsaved { text: file.text(), folder, ..unsaved }, &mut lock)
            }
            (Some(_), None) => Err("there is no home folder".into()),
            (None, _) => {
                lock = None;
                if let Some(record) = &record {
                    remove(record);
                }
                Ok(())
            }
        };
        if let Ok(mut failure) = failure.lock() {
            *failure = outcome.err();
        }
    }
}

fn write(record: &Path, unsaved: &Unsaved, lock: &mut Option<std::fs::File>) -> Result<(), String> {
    if lock.is_none() {
        let _ = record.parent().map(std::fs::create_dir_all);
        // Where files cannot be locked, a running explorer's work is offered too, which loses nothing.
        if let Ok(file) = std::fs::File::create(record.with_extension("lock")) {
            let _ = file.try_lock();
            *lock = Some(file);
        }
    }
    storage::write_private(record, &serde_json::to_vec(unsaved).map_err(|error| error.to_string())?)
}
