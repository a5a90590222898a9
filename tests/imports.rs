//! `import "file"`, through the commands.
#![cfg(unix)]

mod common;

use common::BINARY;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const LIBRARY: &str = "def twice = \\f x. f (f x)\nclaim law: twice I y ~ y\nclaim wrong: x ~ y\n";
const CITING: &str = "import \"lib/a.nfb\"\nclaim c: twice I z ~ z\n  using law\n  by goal: law\n";

struct Project(tempfile::TempDir);

impl Project {
    fn of(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a shell line in which `d` is the program, and returns all that it printed.
    #[track_caller]
    fn run(&self, line: &str, status: i32) -> String {
        let script = format!("d() {{ \"$0\" \"$@\" 2>&1; }}; {line}");
        let output =
            Command::new("sh").args(["-c", &script, BINARY]).current_dir(self.0.path()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout).into_owned();
        assert_eq!(output.status.code(), Some(status), "{line}\n{said}");
        said
    }

    #[track_caller]
    fn says(&self, line: &str, status: i32, parts: &[&str]) {
        let said = self.run(line, status);
        for part in parts {
            assert!(said.contains(part), "no `{part}` in\n{said}");
        }
    }

    fn claims(&self, line: &str, status: i32) -> Vec<serde_json::Value> {
        let answer: serde_json::Value = serde_json::from_str(&self.run(line, status)).unwrap();
        answer["claims"].as_array().unwrap().clone()
    }
}

#[test]
fn a_file_is_named_from_its_importer_and_standard_input_from_the_working_folder() {
    let project =
        Project::of(&[("p/main.nfb", CITING), ("p/lib/a.nfb", "import \"../b.nfb\""), ("p/b.nfb", LIBRARY)]);
    let claims = project.claims("d check --json --no-search p/main.nfb", 0);
    assert_eq!(claims.len(), 1);
    assert_eq!(claims[0]["lemmas"][0], "law");
    project.run("cd p; d check - < main.nfb", 0);
    project.run("d check - < p/main.nfb", 2);
    project.run("ln -s p/main.nfb link.nfb; d check link.nfb", 0);
    project.run("d check p/main.nfb -e 'twice I u ~ u'", 0);
    project.says("d eval p/main.nfb -e 'twice I done'", 0, &["done"]);
}

#[test]
fn only_a_claim_that_the_kernel_accepts_in_this_calculus_is_a_lemma() {
    let library = "claim bare: x ~ y\nclaim forged: x ~ y by goal: refl\nclaim apart: x !~ y\n\
                   claim leaning: x ~ y by goal: bare\ncalculus lazy\nclaim lazily: (\\u. x) Omega ~ x";
    let project = Project::of(&[("a.nfb", library)]);
    for lemma in ["bare", "forged", "apart", "leaning"] {
        project.write("main.nfb", format!("import \"a.nfb\"\nclaim c: x ~ y by goal: {lemma}"));
        project.says("d check --no-search main.nfb", 1, &["not a proved"]);
        project.run("d prove main.nfb", 1);
    }
    let citing = "import \"a.nfb\"\nclaim c: (\\u. x) Omega ~ x by goal: lazily";
    project.write("main.nfb", citing);
    assert_eq!(project.claims("d check --json main.nfb", 1)[0]["calculus"], "lambda");
    project.write("main.nfb", format!("calculus lazy\n{citing}"));
    project.run("d check main.nfb", 0);
}

#[test]
fn own_names_shadow_and_an_import_counts_from_its_line_on() {
    let project = Project::of(&[("a.nfb", LIBRARY)]);
    for (text, status) in [
        ("import \"a.nfb\" def twice = I claim c: twice ~ I", 0),
        ("def twice = I import \"a.nfb\" claim c: twice ~ I", 0),
        ("import \"a.nfb\" claim wrong: I x ~ x claim c: I y ~ y by goal: wrong", 0),
        ("import \"a.nfb\" claim law: x ~ x claim c: twice I y ~ y by goal: law", 1),
        ("claim c: (\\f x. f (f x)) I y ~ y by goal: law import \"a.nfb\"", 1),
        ("claim c: x ~ x using law import \"a.nfb\"", 2),
    ] {
        project.write("main.nfb", text);
        project.run("d check main.nfb", status);
    }
}

#[test]
fn the_search_uses_an_imported_lemma_and_what_it_writes_replays_from_any_folder() {
    let text = "import \"prelude\"\nimport \"lib/a.nfb\" -- laws\nclaim c: twice I z ~ z\n  using law\n";
    let project = Project::of(&[("main.nfb", text), ("lib/a.nfb", LIBRARY), ("out/lib/a.nfb", "")]);
    for (output, import) in [("out/p.nfb", "../lib/a.nfb"), ("lib/p.nfb", "a.nfb"), ("main.nfb", "lib/a.nfb")]
    {
        let said = project.run(&format!("d prove main.nfb --output {output}"), 0);
        assert_eq!(said.contains("rewritten"), output != "main.nfb");
        let written = project.read(output);
        assert!(
            written.starts_with(&format!("import \"prelude\"\nimport \"{import}\" -- laws\n")),
            "{written}"
        );
        assert!(written.contains("by goal: law"), "{written}");
        project.run(&format!("d check --no-search {output}"), 0);
    }
    assert!(!project.path("main.old.nfb").exists());
    project.says("d prove main.nfb --output lib/a.nfb", 2, &["which the file imports"]);
    assert_eq!(project.read("lib/a.nfb"), LIBRARY);
}

#[test]
fn an_import_that_fails_is_told_with_its_place_and_cause() {
    let project = Project::of(&[
        ("lib/broken.nfb", "def a = I\ndef b = (I\n"),
        ("lib/round.nfb", "import \"../main.nfb\""),
        ("trees.nfb", ""),
    ]);
    project.write("binary.nfb", b"\0\x01\x02\xff\0\0\0");
    project.run("mkfifo pipe.nfb", 0);
    for (name, parts) in [
        ("lib/gone.nfb", &["there is no file `lib/gone.nfb`"][..]),
        ("trees", &["write `trees.nfb`"]),
        ("prelud", &["`prelude`"]),
        ("lib", &["is a folder"]),
        ("pipe.nfb", &["a device or a pipe"]),
        ("/dev/null", &["a device or a pipe"]),
        ("binary.nfb", &["binary.nfb:"]),
        ("lib/broken.nfb", &["lib/broken.nfb:2:", "def b = (I"]),
        ("lib/round.nfb", &["main.nfb -> lib/round.nfb -> main.nfb", "lib/round.nfb:1:8"]),
        ("./main.nfb", &["main.nfb -> main.nfb"]),
    ] {
        project.write("main.nfb", format!("\nimport \"{name}\"\nclaim c: Unknown ~ x"));
        project.says("d check main.nfb", 2, &[parts, &["main.nfb:2:8: error"]].concat());
        assert!(!project.run("d check main.nfb", 2).contains("Unknown"));
    }
}

#[test]
fn a_diamond_is_read_once_and_its_warning_has_its_own_name() {
    let project = Project::of(&[("f0.nfb", "\nclaim slip: λsz.s(sz) ~ λsz.s(sz)\ndef base = I")]);
    for level in 1..=60 {
        let below = level - 1;
        project.write(&format!("f{level}.nfb"), format!("import \"f{below}.nfb\" import \"./f{below}.nfb\""));
    }
    let said = project.run("d check f60.nfb -e 'base ~ I'", 0);
    assert_eq!(said.matches("warning").count(), 1, "{said}");
    assert!(said.starts_with("f0.nfb:2:"), "{said}");
    project.run("d check --strict f60.nfb -e 'base ~ I'", 2);
}

#[test]
fn imports_count_towards_the_limits() {
    let project = Project::of(&[
        ("main.nfb", "import \"small.nfb\"\nimport \"large.nfb\""),
        ("small.nfb", "def a = I"),
    ]);
    fs::File::create(project.path("large.nfb")).unwrap().set_len(32 << 20).unwrap();
    project.says("d check main.nfb", 2, &["main.nfb:2:8", "size limit"]);
    for level in 0..110 {
        project.write(&format!("f{level}.nfb"), format!("import \"f{}.nfb\"", level + 1));
    }
    project.says("d check f0.nfb", 2, &["limit of 100 levels"]);
}
