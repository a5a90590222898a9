//! The export as Coq sees it. Without Coq, a test that needs it says so and ends; `DIACRITIC_NEEDS_COQ=1` makes it fail.

mod agreement;
mod assumptions;
mod damage;
mod ml;
mod reserved;
mod statements;
mod types;

use super::{COMMAND, Development, Omission, library};
use crate::calculus;
use crate::limits::Limits;
use crate::proof::{Session, Task};
use crate::storage::{Source, write_folder};
use crate::testing::{file, limits};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

/// Coq, with the library built.
struct Coq {
    library: PathBuf,
}

impl Coq {
    fn find() -> Option<&'static Coq> {
        static COQ: LazyLock<Option<Coq>> = LazyLock::new(Coq::build);
        if COQ.is_none() {
            assert!(std::env::var_os("DIACRITIC_NEEDS_COQ").is_none(), "Coq is not installed");
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            // `eprintln!` would be shown only if the test failed.
            writeln!(std::io::stderr(), "skipped: {test} needs Coq").unwrap();
        }
        COQ.as_ref()
    }

    /// Checks an export of every calculus as a user would. The folder is kept under the target folder.
    /// An export touches only the files whose content has changed, so `make` builds only those again.
    fn build() -> Option<Coq> {
        let version = Command::new("coqc").arg("--print-version").output().ok()?.stdout;
        let version = String::from_utf8(version).unwrap().trim().replace(' ', "-");
        let library = Path::new(env!("OUT_DIR")).join(format!("coq-{version}"));
        let lock = fs::File::create(Path::new(env!("OUT_DIR")).join("coq.lock")).unwrap();
        lock.lock().unwrap();
        let claim = |(number, name)| {
            format!("calculus {name}\nclaim c{number}: I I ~ I\nclaim t{number} (b : Two): b !~ One\n")
        };
        let text: String = calculus::ALL.iter().map(|it| it.name()).enumerate().map(claim).collect();
        let text =
            format!("import \"prelude\"\ndata Two = One | Other\n{text}calculus ml\nclaim m: 0 !~ 1\n");
        write_folder(&library, &export(&text).files).unwrap();
        run(Command::new("sh").current_dir(&library).args(["-c", &format!("{COMMAND} -j2")]));
        for calculus in calculus::ALL.into_iter().chain([calculus::ML]) {
            // Each test has files of these names.
            for name in ["Claims", "Evidence"].map(|name| format!("{}{name}", library::folder_for(calculus)))
            {
                let _ = fs::remove_file(library.join(name).with_extension("vo"));
            }
        }
        Some(Coq { library })
    }

    /// Compiles the files in their order, and returns what Coq prints.
    fn compile<'a>(&self, files: impl IntoIterator<Item = &'a (String, String)>) -> String {
        let mut folder = tempfile::tempdir().unwrap();
        // After a failure they are there to be looked at.
        folder.disable_cleanup(true);
        let compile = |(name, text): &(String, String)| {
            let path = folder.path().join(name);
            fs::write(&path, text).unwrap();
            let mut coqc = Command::new("coqc");
            coqc.current_dir(folder.path()).arg("-Q").arg(&self.library).args([
                "Diacritic",
                "-Q",
                ".",
                "Diacritic",
            ]);
            run(coqc.arg(path))
        };
        let printed = files.into_iter().map(compile).collect();
        folder.disable_cleanup(false);
        printed
    }

    fn accepts(&self, development: &Development) {
        let own = development.files.iter().filter(|(path, _)| path.ends_with(".v") && !path.contains('/'));
        let printed = self.compile(own);
        assert_eq!(
            printed.matches("Closed under the global context").count(),
            development.theorems,
            "{printed}"
        );
    }
}

/// A warning is a failure too.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{command:?}\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// The timeout only turns a rare hard case into `unknown`.
fn on_random_claims(text: &str) -> Session {
    Session::new(&file(text), Task::Prove, Limits { timeout: Some(Duration::from_secs(1)), ..limits(300) })
}

fn export_all(session: &Session) -> Development {
    let all: Vec<usize> = (0..session.claims().len()).collect();
    Development::new(session, &all, &Limits::default())
}

fn export(text: &str) -> Development {
    export_all(&Session::new(&file(text), Task::Prove, limits(100_000)))
}

fn text_of<'a>(development: &'a Development, path: &str) -> &'a str {
    &development.files.iter().find(|(own, _)| own == path).unwrap_or_else(|| panic!("no {path}")).1
}

fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn sessions_in(folder: &str, task: Task) -> Vec<Session> {
    let session = |path: &PathBuf| {
        // The search gives up on most of these, and only the clock makes it.
        let timeout = path.ends_with("hard.nfb").then_some(Duration::from_secs(1));
        Session::new(
            &Source::read(path).unwrap().parse().unwrap(),
            task,
            Limits { timeout, ..Limits::default() },
        )
    };
    paths_in(&in_repository(folder)).iter().map(session).collect()
}

/// The searches are done once for all the tests.
static SAMPLES: LazyLock<Vec<Session>> = LazyLock::new(|| sessions_in("samples", Task::Prove));
static CASES: LazyLock<Vec<Session>> = LazyLock::new(|| sessions_in("tests/cases", Task::Prove));

/// Returns the number of theorems.
fn accepts_every_decided_claim(coq: &Coq, sessions: &[Session]) -> usize {
    let check = |session| {
        let development = export_all(session);
        for omitted in &development.omitted {
            let is_unproved = matches!(
                omitted.why,
                Omission::Typed(_) | Omission::ProvedByRules(_) | Omission::LoopsByRules(_)
            );
            assert!(
                is_unproved || matches!(omitted.why, Omission::Undecided(_) | Omission::NoContext),
                "{omitted}"
            );
        }
        coq.accepts(&development);
        development.theorems
    };
    sessions.iter().map(check).sum()
}

#[test]
fn coq_accepts_the_samples() {
    let Some(coq) = Coq::find() else { return };
    assert!(accepts_every_decided_claim(coq, &SAMPLES) >= 100);
}

#[test]
fn coq_accepts_the_cases() {
    let Some(coq) = Coq::find() else { return };
    assert!(accepts_every_decided_claim(coq, &CASES) >= 200);
}

#[test]
fn the_binary_has_every_file_of_the_library() {
    let coq = in_repository("coq");
    let files = paths_in(&coq).into_iter().filter(|path| path.is_dir()).flat_map(|folder| paths_in(&folder));
    let sources: Vec<PathBuf> = files.filter(|path| path.extension().is_some_and(|it| it == "v")).collect();
    let mut built_in: Vec<PathBuf> = library::FILES.iter().map(|(path, _)| coq.join(path)).collect();
    built_in.sort();
    assert_eq!(built_in, sources);
}

#[test]
fn an_export_has_only_the_folders_that_it_needs() {
    let folders = |text| {
        let files = export(text).files;
        let mut folders: Vec<String> =
            files.iter().filter_map(|(path, _)| Some(path.split_once('/')?.0.into())).collect();
        folders.dedup();
        folders.join(" ")
    };
    assert_eq!(folders("claim c: x ~ x"), "Theory Kernel Lambda");
    assert_eq!(folders("calculus lambda-no-eta\nclaim c: x ~ x"), "Theory Kernel Lambda LambdaNoEta");
    assert_eq!(folders("calculus lambda-no-eta\nclaim c: \\x. f x !~ f"), "");
}

#[test]
fn the_export_of_each_calculus_has_all_that_it_requires() {
    let Some(_) = Coq::find() else { return };
    let both = ["claim c: x ~ x", "import \"prelude\"\nclaim c (b : Bool): b !~ True"];
    for (calculus, claims) in calculus::ALL.into_iter().flat_map(|it| both.map(|claims| (it, claims))) {
        let folder = tempfile::tempdir().unwrap();
        let development = export(&format!("calculus {}\n{claims}", calculus.name()));
        write_folder(folder.path(), &development.files).unwrap();
        // It warns of a library that it cannot find.
        let rules = run(Command::new("coqdep").current_dir(folder.path()).args(["-f", "_CoqProject"]));
        assert!(rules.contains("Verdicts.vo"), "{rules}");
    }
}
