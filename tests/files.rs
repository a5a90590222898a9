//! Writing files: nothing is lost, a file stays the file that it was, and its name tells the truth.
#![cfg(unix)]

mod common;

use common::{BINARY, Pty};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

const A: &str = "claim a: I x ~ x\n";
const B: &str = "claim b: y ~ y\n";
const NOBODY: u32 = 65534;

/// A folder with `a.nfb` and `b.nfb`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("a.nfb", A);
        folder.write("b.nfb", B);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into()
    }

    fn metadata(&self, name: &str) -> fs::Metadata {
        fs::metadata(self.path(name)).unwrap()
    }

    fn mode(&self, name: &str) -> u32 {
        self.metadata(name).mode() & 0o777
    }

    fn count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    fn is_roots(&self) -> bool {
        self.metadata("a.nfb").uid() == 0
    }

    /// A script in which `$D` is the program.
    fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-ec", script]).env("D", BINARY).current_dir(self.0.path());
        command
    }

    /// Each returns what was said on standard error.
    #[track_caller]
    fn run(&self, script: &str) -> String {
        ends_with(0, &mut self.shell(script))
    }

    #[track_caller]
    fn refuses(&self, script: &str) -> String {
        ends_with(2, &mut self.shell(script))
    }
}

#[track_caller]
fn ends_with(status: i32, command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(status), "{command:?}: {errors}");
    errors
}

#[test]
fn output_to_a_descriptor_goes_where_the_shell_has_got_to() {
    let folder = Folder::new();
    folder.run("$D export a.nfb > graph; ln -s /dev/stdout link; ln -s /dev/fd fds");
    let graph = folder.read("graph");
    let mut names = vec![("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3), ("link", 1), ("fds/4", 4)];
    if cfg!(target_os = "linux") {
        names.extend([("/proc/self/fd/1", 1), ("/proc/thread-self/fd/5", 5)]);
    }
    for (name, number) in names {
        folder.write("log", B);
        folder.run(&format!("$D export a.nfb -o {name} {number}>> log"));
        assert_eq!(folder.read("log"), format!("{B}{graph}"), "{name}");
        folder
            .run(&format!("(echo a >&{number}; $D export a.nfb -o {name}; echo z >&{number}) {number}> log"));
        assert_eq!(folder.read("log"), format!("a\n{graph}z\n"), "{name}");
    }
    folder.run("mkfifo pipe; cat pipe > log & $D export a.nfb -o pipe; wait; test -p pipe");
    assert_eq!(folder.read("log"), graph);
    folder.run("$D prove a.nfb -o /dev/stdout > done.nfb; $D check --no-search done.nfb");
    folder.refuses("$D export a.nfb -o /dev/stdin < b.nfb");
    assert_eq!(folder.read("b.nfb"), B);
}

#[test]
fn a_proof_that_is_written_over_is_kept_and_so_are_earlier_copies() {
    let folder = Folder::new();
    assert!(folder.run("chmod 600 b.nfb; $D export a.nfb -o b.nfb").contains("b.old.nfb"));
    assert!(folder.read("b.nfb").starts_with("digraph"));
    let proofs = [
        "term t: I I",
        "def id = I",
        "claim slip: (x ~",
        "claim a: I x ~ y",
        "calculus lazy\nclaim a: I x ~ x",
        "claim a: I x ~ x\n  pair p: y ~ y",
    ];
    for (number, proof) in (2..).zip(proofs) {
        folder.write("b.nfb", proof);
        let copy = format!("b.old{number}.nfb");
        assert!(folder.run("$D prove a.nfb -o b.nfb").contains(&copy), "{proof}");
        assert_eq!(folder.read(&copy), proof);
    }
    assert_eq!((folder.read("b.old.nfb").as_str(), folder.mode("b.old.nfb")), (B, 0o600));
    folder.write("b.nfb", B);
    assert!(folder.run("$D prove -e 'I ~ I' -o b.nfb").contains("b.old.nfb"), "the same copy serves again");
}

#[test]
fn no_copy_is_made_when_nothing_would_be_lost() {
    let folder = Folder::new();
    folder.write("false.nfb", include_str!("cases/false-pair.nfb"));
    let script = "$D prove a.nfb -o out.nfb; $D prove a.nfb -o a.nfb; $D prove -e 'I ~ I' -o e.nfb
        $D prove false.nfb -o false.nfb; echo 'claim more: z ~ z' >> b.nfb; $D prove b.nfb -o grown.nfb
        for ending in dot tex json; do $D export a.nfb -o x.$ending; $D export b.nfb -o x.$ending; done";
    assert_eq!(folder.run(script), "");
    let count = folder.count();
    assert_eq!(folder.run(&script.replace("more", "most")), "");
    assert_eq!(folder.count(), count);
}

#[test]
fn an_ending_tells_the_truth() {
    let folder = Folder::new();
    for call in [
        "export -o a.jpg",
        "export -o a.EPS",
        "export -f dot -o a.pdf",
        "export -f png -o a.svg",
        "prove -o a.pdf",
    ] {
        folder.refuses(&format!("$D {call} a.nfb"));
    }
    assert_eq!(folder.count(), 2);
    assert!(folder.run("$D export a.nfb -f json -o a.dot").contains("a .json file"));
    assert!(folder.read("a.dot").starts_with('{'));
    if Command::new("dot").arg("-V").output().is_ok() {
        folder.run("$D export a.nfb -o a.pdf; $D export --trace -e 'I I' -o a.PNG");
        assert!(folder.read("a.pdf").starts_with("%PDF"));
        assert!(folder.read("a.PNG").starts_with("\u{fffd}PNG"));
    }
}

#[test]
fn a_dangling_link_is_followed() {
    let folder = Folder::new();
    folder.run("umask 027; mkdir in; ln -s new.dot in/d.dot; ln -s in/d.dot e.dot; $D export a.nfb -o e.dot");
    assert!(folder.path("e.dot").is_symlink() && folder.path("in/d.dot").is_symlink());
    assert_eq!(folder.mode("in/new.dot"), 0o640);
    assert!(folder.refuses("ln -s loop loop; $D export a.nfb -o loop").contains("circle"));
}

#[test]
fn a_file_keeps_its_owners_its_attributes_and_its_other_names() {
    let folder = Folder::new();
    if folder.is_roots() {
        chown(folder.path("a.nfb"), Some(NOBODY), Some(NOBODY)).unwrap();
    }
    // Not every file system has attributes.
    let _ = xattr::set(folder.path("a.nfb"), "user.tag", b"draft");
    let identity = || {
        let metadata = folder.metadata("a.nfb");
        (metadata.uid(), metadata.gid(), metadata.mode(), xattr::get(folder.path("a.nfb"), "user.tag").ok())
    };
    folder.run("chmod 660 a.nfb");
    let before = identity();
    folder.run("$D prove a.nfb -o a.nfb");
    assert_eq!(identity(), before);
    folder.run("ln a.nfb twin.nfb");
    for text in [A.to_owned(), format!("{A}-- {}\n", "long ".repeat(50)), A.to_owned()] {
        folder.write("b.nfb", &text);
        folder.run("$D prove b.nfb -o a.nfb; $D prove b.nfb -o - | cmp - twin.nfb");
        assert_eq!(identity(), before);
    }
    folder.refuses("$D export a.nfb -o twin.nfb");
}

#[test]
fn a_write_that_fails_leaves_what_the_file_held() {
    for preparation in [":", "ln a.nfb twin.nfb"] {
        let folder = Folder::new();
        folder.write("b.nfb", &format!("-- {}\n{A}", "long ".repeat(1000)));
        folder.refuses(&format!("{preparation}; ulimit -f 1; $D prove b.nfb -o a.nfb"));
        assert_eq!(folder.read("a.nfb"), A);
    }
}

#[test]
fn the_right_to_write_is_that_of_the_file_and_not_of_its_folder() {
    let folder = Folder::new();
    let is_root = folder.is_roots();
    // Root may write anything, so another user runs a copy of the program.
    let as_user = |status, script: &str| {
        let mut shell = folder.shell(script);
        if is_root {
            shell.uid(NOBODY).gid(NOBODY).env("D", "./program");
        }
        ends_with(status, &mut shell)
    };
    folder.run("chmod 777 .; chmod 644 a.nfb b.nfb");
    if is_root {
        folder.run("cp $D program; chmod 755 program");
        assert!(as_user(2, "$D export a.nfb -o b.nfb").contains("permission denied"));
        assert_eq!((folder.read("b.nfb").as_str(), folder.count()), (B, 3));
    }
    as_user(0, "mkdir in; cp a.nfb b.nfb in; chmod 555 in; $D prove in/a.nfb -o in/a.nfb");
    assert!(folder.read("in/a.nfb").contains("by goal"));
    assert!(as_user(2, "$D export a.nfb -o in/b.nfb").contains("no copy could be kept"));
    assert_eq!(folder.read("in/b.nfb"), B);
    folder.run("chmod 755 in");
}

#[test]
fn a_name_of_250_bytes_is_written_and_copied() {
    let folder = Folder::new();
    let name = format!("{}.nfb", "λ".repeat(123));
    let said = folder.run(&format!("$D prove b.nfb -o {name}; $D prove a.nfb -o {name}"));
    assert!(folder.read(&name).contains("claim a"));
    assert!(folder.read(said.split_whitespace().last().unwrap()).contains("claim b"));
}

/// Puts a `dot` in the folder that never ends, and returns the `PATH` that finds it.
/// It and its child hold the pipe `alive` open, so reading that to its end waits for both to go.
fn with_endless_dot(folder: &Folder) -> String {
    folder
        .run("mkfifo alive; printf '#!/bin/sh\\nexec 3> alive\\nsleep 600 &\\nwait\\n' > dot; chmod +x dot");
    format!("{}:{}", folder.0.path().display(), std::env::var("PATH").unwrap())
}

#[test]
fn a_slow_dot_ends_with_the_timeout_or_the_program() {
    let folder = Folder::new();
    let path = with_endless_dot(&folder);
    let said = ends_with(2, folder.shell("$D export a.nfb -o a.svg --timeout 0.2").env("PATH", &path));
    assert!(said.contains("--timeout"), "{said}");
    for (start, signal) in [(":", "INT"), ("trap '' INT", "INT"), (":", "TERM"), (":", "KILL")] {
        let script = format!("{start}; exec $D export a.nfb -o a.svg --timeout 60");
        let mut export = folder.shell(&script).env("PATH", &path).spawn().unwrap();
        let alive = fs::File::open(folder.path("alive")).unwrap();
        folder.run(&format!("kill -s {signal} {}", export.id()));
        assert_eq!(export.wait().unwrap().code(), None, "it ends by {signal}, and not by the timeout");
        std::io::read_to_string(alive).unwrap();
    }
    assert!(!folder.path("a.svg").exists());
}

#[test]
fn escape_ends_a_slow_dot() {
    let folder = Folder::new();
    let path = with_endless_dot(&folder);
    let mut pty =
        Pty::start(folder.0.path(), (100, 24), &[("PATH", &path)], &[BINARY, "a.nfb", "--timeout", "0"]);
    pty.expect("bisimilar").send("e").expect("SVG").send("s").expect("a.svg").send("\r").expect("exporting:");
    let alive = fs::File::open(folder.path("alive")).unwrap();
    pty.send("\x1b").expect("Not exported");
    std::io::read_to_string(alive).unwrap();
    assert!(!folder.path("a.svg").exists());
}

#[test]
fn the_text_of_a_private_file_stays_private() {
    let folder = Folder::new();
    fs::set_permissions(folder.path("a.nfb"), fs::Permissions::from_mode(0o600)).unwrap();
    let mut pty = Pty::explorer(folder.0.path(), &["a.nfb"]);
    pty.expect("bisimilar").send("o").send("\x15mine: y ~ y\r").expect("unsaved");
    let record = || {
        let entries = fs::read_dir(folder.path(".local/state/diacritic/recovery")).ok()?;
        entries
            .flatten()
            .map(|entry| entry.path())
            .find(|path| path.extension().is_some_and(|it| it == "json"))
    };
    pty.wait_until("the record", |_| record().is_some());
    assert_eq!(record().unwrap().metadata().unwrap().mode() & 0o777, 0o600);
    folder.write("a.nfb", B);
    pty.expect("changed on disk").send("m").send("w").expect("Saved");
    pty.send("o").send("\x15more: z ~ z\r").expect("unsaved");
    folder.write("a.nfb", A);
    pty.expect("changed on disk").send("r").expect("reloaded");
    pty.send("W").expect("a.copy.nfb").send("\r").expect("Saved a.copy.nfb");
    for name in ["a.nfb", "a.disk.nfb", "a.mine.nfb", "a.copy.nfb"] {
        assert_eq!(folder.mode(name), 0o600, "{name}");
    }
}

#[test]
fn a_replacement_of_the_same_size_and_time_is_noticed() {
    let folder = Folder::new();
    folder.write("a.nfb", "claim first: x ~ x");
    let mut pty = Pty::explorer(folder.0.path(), &["a.nfb"]);
    pty.expect("first");
    for (name, replace) in [("other", "mv"), ("third", "mv"), ("again", "cp -p")] {
        folder.write("b.nfb", &format!("claim {name}: x ~ x"));
        folder.run(&format!("touch -r a.nfb b.nfb; {replace} b.nfb a.nfb"));
        pty.expect(name);
    }
}

#[test]
fn whatever_a_user_wrote_is_kept_when_it_is_written_over() {
    let files: [(&str, &[u8], &str); 12] = [
        ("types.nfb", b"data Tree = Leaf | Node l x r\n", "types.old.nfb"),
        ("kinds.dot", b"  data T = A", "kinds.old.nfb"),
        ("all.nfb", b"import \"b.nfb\"", "all.old.nfb"),
        ("plan.nfb", b"-- to do: the eta law\n", "plan.old.nfb"),
        ("start.nfb", b"calculus shift", "start.old.nfb"),
        ("noted.nfb", b"claim a: I x ~ x -- by beta\n", "noted.old.nfb"),
        ("slip.nfb", b"clam a: x ~ x", "slip.old.nfb"),
        ("wide.nfb", b"\xff\xfed\0a\0t\0a\0 \0T\0=\0A\0", "wide.old.nfb"),
        ("damaged.nfb", b"\0\x01\x02\xff\0\0\0", "damaged.old.nfb"),
        ("paper.tex", b"\\documentclass{article}\nMine.", "paper.old.tex"),
        ("mine.json", b"{\"name\":\"mine\"}", "mine.old.json"),
        ("notes", b"Buy milk.", "notes.old"),
    ];
    for command in ["prove", "export"] {
        let folder = Folder::new();
        for (name, bytes, copy) in files {
            fs::write(folder.path(name), bytes).unwrap();
            let said = folder.run(&format!("$D {command} a.nfb -o {name}"));
            assert!(said.contains(copy), "{command} {name}: {said}");
            assert_eq!(fs::read(folder.path(copy)).unwrap(), bytes);
        }
    }
}

#[test]
fn an_export_of_any_kind_is_replaced_with_no_copy() {
    let folder = Folder::new();
    folder.write("one.nfb", "term t: I I");
    folder.write("two.nfb", "term t: I I\nterm u: I");
    let mut formats = vec!["dot", "latex", "tikz", "latex --fragment", "tikz --fragment", "json"];
    if Command::new("dot").arg("-V").output().is_ok() {
        formats.extend(["svg", "pdf", "png"]);
    }
    for format in formats {
        folder.write("out", "");
        for subject in ["a.nfb", "--trace one.nfb", "--trace two.nfb", "--trace -e I", "b.nfb"] {
            assert_eq!(folder.run(&format!("$D export {subject} -f {format} -o out")), "", "{format}");
        }
    }
}

#[test]
fn no_command_writes_over_an_import() {
    let folder = Folder::new();
    folder.write("between.nfb", "import \"a.nfb\"");
    folder.write("u.nfb", "import \"between.nfb\"\nclaim c: x ~ x\nterm t: I I");
    folder.run("ln -s a.nfb soft; ln a.nfb hard; mkdir coq own; ln -s ../a.nfb coq/_CoqProject; ln u.nfb own/_CoqProject");
    for call in
        ["prove", "prove -e 'I ~ I'", "export", "export -e 'I ~ I'", "export --trace", "export --trace -e I"]
    {
        for output in ["between.nfb", "a.nfb", "soft", "hard", "coq/../a.nfb"] {
            let said = folder.refuses(&format!("$D {call} u.nfb -o {output}"));
            assert!(said.contains("which the file imports"), "{said}");
        }
    }
    assert!(folder.refuses("$D export - -o a.nfb < u.nfb").contains("which the file imports"));
    assert!(folder.refuses("$D export u.nfb -f coq -o coq").contains("which the file imports"));
    assert!(folder.refuses("$D export u.nfb -f coq -o own").contains("the proof file itself"));
    assert_eq!((folder.read("a.nfb").as_str(), folder.count()), (A, 8));
}

#[test]
fn the_explorer_does_not_write_over_an_import() {
    let folder = Folder::new();
    folder.write("u.nfb", "import \"a.nfb\"\nclaim c: x ~ x");
    folder.run("ln -s a.nfb soft.nfb; mkdir coq; ln -s ../a.nfb coq/_CoqProject");
    for keys in
        [&["e", "d", "\x15soft.nfb\r", "y"][..], &["W", "\x15soft.nfb\r", "y"], &["e", "c", "\x15coq\r"]]
    {
        let mut pty = Pty::start(folder.0.path(), (200, 24), &[], &[BINARY, "u.nfb"]);
        pty.expect("bisimilar");
        for key in keys {
            let before = pty.screen();
            pty.send(key).wait_until("an answer", |pty| pty.screen() != before);
        }
        pty.expect("which the file imports");
        assert_eq!(folder.read("a.nfb"), A);
    }
}
