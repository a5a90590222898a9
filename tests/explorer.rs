//! The explorer as a user meets it: the real binary in a pseudo-terminal.
#![cfg(unix)]

mod common;

use common::{BINARY, Pty};
use std::fs;
use std::path::Path;
use std::process::Command;

const CLAIM: &str = "-- my comment\nclaim eta: \\x. f x ~ f -- beside\n";

fn home_with_claim() -> tempfile::TempDir {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("a.nfb"), CLAIM).unwrap();
    home
}

fn signal(name: &str, id: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {name} {id}")]).status().unwrap().success());
}

fn has_recovery_record(folder: &Path) -> bool {
    let mut paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.any(|path| path.extension().is_some_and(|it| it == "json") || has_recovery_record(&path))
}

#[test]
fn the_wadsworth_walk_through() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = Pty::explorer(home.path(), &[]);
    pty.expect("▸ wadsworth").send("\r").expect("PASSIVE").expect("○ open");
    pty.send("k\tn")
        .expect("step 1/1")
        .expect("step 1/5")
        .send("N")
        .expect("step 5/5")
        .send("p")
        .expect("step 4/5");
    pty.send("!kt").expect("not strong").send("a\r").expect("✗ violation  2 pairs").expect("not strong");
    pty.send("u").expect("○ open").send("+").expect("✓ bisimilar  3 pairs");
    pty.send("e").expect("DOT").send("\r").expect("wadsworth.dot").send("\r").expect("Exported");
    let dot = fs::read_to_string(home.path().join("wadsworth.dot")).unwrap();
    assert!(dot.contains("bisimilar") && dot.contains("style=dashed"));
    pty.send("q").expect("Unsaved work").send("w").expect("my-wadsworth.nfb").send("\r");
    assert_eq!(pty.exit_code(), 0);
    let replay = Command::new(BINARY)
        .args(["check", "--no-search"])
        .arg(home.path().join("my-wadsworth.nfb"))
        .output();
    assert!(replay.unwrap().status.success() && !has_recovery_record(home.path()));
}

#[test]
fn prove_undo_save_and_reopen() {
    let home = home_with_claim();
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("○ open")
        .send("a")
        .expect("✓ bisimilar")
        .send("u")
        .expect("○ open")
        .send("\x12")
        .expect("✓ bisimilar");
    assert_eq!(pty.send("wq").exit_code(), 0);
    assert!(fs::read_to_string(home.path().join("a.nfb")).unwrap().starts_with(CLAIM));
    Pty::explorer(home.path(), &[]).expect("▸ a.nfb").send("\r").expect("✓ bisimilar  1 pair");
}

#[test]
fn a_change_on_disk_is_checked_again_and_the_selection_stays() {
    let home = tempfile::tempdir().unwrap();
    let write = |text: &str| {
        fs::write(home.path().join("a.nfb"), format!("claim c: x ~ x\n{text}\npair b: y ~ y")).unwrap()
    };
    write("pair a: x ~ x");
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("✓ bisimilar").send("j").expect("Obligations of b");
    write("pair new: I ~ Omega pair a: x ~ x");
    pty.expect("✗ mismatch").expect("Obligations of b");
    write("pair a: (x ~ x");
    pty.expect("a.nfb:2:9").expect("✗ mismatch").send("R").expect("never closed");
}

#[test]
fn the_editor_gets_the_file_and_its_changes_come_back() {
    let home = home_with_claim();
    let editor = r#"sh -c 'echo "pair p: \x. f x ~ f" >> "$0"'"#;
    Pty::start(home.path(), (80, 24), &[("EDITOR", editor)], &[BINARY, "a.nfb"])
        .expect("○ open")
        .send("E")
        .expect("✓ bisimilar");
}

#[test]
fn after_a_kill_the_unsaved_work_is_offered_back() {
    let home = home_with_claim();
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.send("a").expect("✓ bisimilar").wait_until("the record", |_| has_recovery_record(home.path()));
    // While its explorer runs, the work is not on offer.
    assert!(!Pty::explorer(home.path(), &["a.nfb"]).expect("○ open").screen().contains("Recover"));
    signal("KILL", &pty.child.process_id().unwrap().to_string());
    pty.exit_code();
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("Recover unsaved work")
        .send("r")
        .expect("✓ bisimilar")
        .send("w")
        .expect("Saved")
        .send("q")
        .exit_code();
    assert!(
        fs::read_to_string(home.path().join("a.nfb")).unwrap().contains("pair p1")
            && !has_recovery_record(home.path())
    );
}

#[test]
fn a_search_is_stopped_by_escape_and_by_ctrl_c() {
    let (home, endless) = (
        tempfile::tempdir().unwrap(),
        ["--timeout", "0", "--fuel", "999999999999", "-e", "50 2 I I ~ Omega"],
    );
    let mut pty = Pty::explorer(home.path(), &endless);
    pty.expect("checking:").send("n").expect("step 1").send("\x1b").expect("? unknown");
    pty.send("a").expect("searching:").send("\x1b").expect("interrupted");
    let mut pty = Pty::explorer(home.path(), &[&["prove"], &endless[..]].concat());
    assert_eq!(pty.expect("searching").send("\x03").expect("interrupted").exit_code(), 1);
}

#[test]
fn however_it_ends_the_terminal_is_as_it_was() {
    for (file, ending) in
        [("missing/a.nfb", ""), ("a.nfb", "q"), ("a.nfb", "\x03"), ("a.nfb", "TERM"), ("a.nfb", "INT")]
    {
        let home = home_with_claim();
        let script =
            format!(r#"stty -g >before; sh -c 'echo $$ >id; exec "$0" {file}' "$0"; stty -g >after"#);
        let mut pty = Pty::start(home.path(), (80, 24), &[], &["sh", "-c", &script, BINARY]);
        let read = |name| fs::read_to_string(home.path().join(name)).unwrap();
        pty.expect(if ending.is_empty() { "cannot read" } else { "○ open" });
        if ending.len() > 1 {
            signal(ending, read("id").trim());
        } else if !ending.is_empty() {
            pty.send(ending);
        }
        assert_restored(&mut pty, home.path());
    }
}

fn assert_restored(pty: &mut Pty, home: &Path) {
    pty.exit_code();
    let screen = pty.parser.screen();
    assert_eq!(fs::read(home.join("before")).unwrap(), fs::read(home.join("after")).unwrap());
    assert!(!screen.hide_cursor() && !screen.alternate_screen() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

/// The product has no known way to panic, so this test runs itself again, with the explorer and a thread that does.
#[test]
fn after_a_panic_the_terminal_is_as_it_was() {
    if std::env::var_os("IS_INNER").is_some() {
        std::thread::spawn(|| {
            while !Path::new("now").exists() {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            panic!("on purpose");
        });
        diacritic::run(["diacritic".into()]);
        return;
    }
    let (home, this) = (tempfile::tempdir().unwrap(), std::env::current_exe().unwrap());
    let script = r#"stty -g >before; "$0" --nocapture after_a_panic; stty -g >after"#;
    let mut pty = Pty::start(
        home.path(),
        (80, 24),
        &[("IS_INNER", "1")],
        &["sh", "-c", script, this.to_str().unwrap()],
    );
    pty.expect("? help");
    fs::write(home.path().join("now"), "").unwrap();
    assert_restored(pty.expect("on purpose"), home.path());
}

#[test]
fn no_color_and_sixteen_colours_are_respected() {
    let home = home_with_claim();
    let output = |variable| {
        let mut pty = Pty::start(home.path(), (80, 24), &[variable], &[BINARY, "a.nfb"]);
        String::from_utf8_lossy(&pty.expect("? help").bytes).into_owned()
    };
    assert!(output(("COLORTERM", "truecolor")).contains("38;2;"));
    assert!(output(("TERM", "xterm")).contains(";40m"));
    for variable in [("NO_COLOR", "1"), ("TERM", "xterm")] {
        assert!(["38;5;", "38;2;", "48;5;"].iter().all(|code| !output(variable).contains(code)));
    }
}

#[test]
fn a_term_100_000_deep_is_explored() {
    let home = tempfile::tempdir().unwrap();
    let deep = |leaf| format!("{}{leaf}{}", "f (".repeat(100_000), ")".repeat(100_000));
    fs::write(home.path().join("a.nfb"), format!("claim c: {} ~ {}", deep("I x"), deep("x"))).unwrap();
    let mut pty = Pty::explorer(home.path(), &["--timeout", "0", "a.nfb"]);
    pty.expect("✓ bisimilar")
        .send("n")
        .expect("step 1/1")
        .send("g")
        .expect("PASSIVE")
        .send("gt")
        .expect("strong");
}

/// `.ci/run` also runs this on an installed binary.
#[test]
fn samples_and_themes_open_from_any_folder() {
    let (home, binary) =
        (tempfile::tempdir().unwrap(), std::env::var("DIACRITIC_INSTALLED").unwrap_or(BINARY.into()));
    let mut pty =
        Pty::start(home.path(), (80, 24), &[("COLORTERM", "truecolor")], &[&binary, "--theme", "light"]);
    pty.expect("church").send("G\r").expect("✓ bisimilar");
    assert_eq!(pty.parser.screen().cell(5, 5).unwrap().bgcolor(), vt100::Color::Rgb(0xfc, 0xfc, 0xfa));
}

#[test]
fn a_proof_from_nothing_by_way_of_the_graph() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = Pty::explorer(home.path(), &["new.nfb"]);
    pty.expect("no claim");
    pty.send("\x0edef Eta = \\g y. g y\r\x0edef Id = \\z. z\r\x0eeta: f ~ Eta (Id f)\r").expect("○ open");
    pty.send("op: f ~ Eta (Id f)\r").expect("Obligations of p");
    pty.send("g\t\tt").expect("Technique for value of p · PASSIVE");
    pty.send("a\r").expect("✗ violation");
    pty.send("trr\r").expect("○ open");
    pty.send("!+").expect("✓ bisimilar  2 pairs");
    pty.send("w").expect("Saved new.nfb");
    pty.send("e\r").expect("eta.dot").send("\r").expect("Exported");
    assert_eq!(pty.send("q").exit_code(), 0);
    let dot = fs::read_to_string(home.path().join("eta.dot")).unwrap();
    assert!(dot.contains("bisimilar") && dot.contains("value: red"), "{dot}");
    let replay =
        Command::new(BINARY).args(["check", "--no-search"]).arg(home.path().join("new.nfb")).output();
    assert!(replay.unwrap().status.success());
}

#[test]
fn an_export_follows_the_steppers_pace_and_can_leave_out_terms() {
    let home = tempfile::tempdir().unwrap();
    let read = |name| fs::read_to_string(home.path().join(name)).unwrap();
    let mut pty = Pty::explorer(home.path(), &["-e", "1 + 1"]);
    pty.expect("1 + 1").send("M").expect("one reduction").send("ed").expect("trace.dot");
    pty.send("\r").expect("Exported");
    assert!(read("trace.dot").contains(" beta") && !read("trace.dot").contains("reductions"));
    fs::write(home.path().join("a.nfb"), "claim c: I y ~ y").unwrap();
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("bisimilar").send("end").expect("c.dot").send("\r").expect("Exported");
    assert!(read("c.dot").contains("<b>goal</b></td></tr></table>"));
}

#[test]
fn a_law_about_all_lists_is_proved_by_hand_and_replays() {
    let home = tempfile::tempdir().unwrap();
    let law = "import \"prelude\"\nclaim nil (xs : List a): append xs [] ~ xs\n  by goal: todo\n";
    fs::write(home.path().join("a.nfb"), law).unwrap();
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("waits for xs").send("I").expect("case x :: xs'").send("\r").expect("induction on xs");
    pty.send("L").expect("ih: `append xs' []` to `xs'`").send("\r").expect("✓ bisimilar");
    assert_eq!(pty.send("wq").exit_code(), 0);
    let replay = Command::new(BINARY).args(["check", "--no-search"]).arg(home.path().join("a.nfb")).output();
    assert!(replay.unwrap().status.success());
}
