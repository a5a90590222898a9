//! Terminals that stop, close, paste or report keys oddly, and systems that allow little memory.
#![cfg(unix)]

mod common;

use common::{BINARY, Pty};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const CLAIMS: &str = "claim eta: \\x. f x ~ f\nclaim other: \\x. g x ~ g\n";

fn home() -> TempDir {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("a.nfb"), CLAIMS).unwrap();
    home
}

fn script(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, format!("#!/bin/sh\n{text}\n")).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

fn is_given_back(pty: &mut Pty) -> bool {
    let screen = pty.parser.screen();
    !screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor()
}

#[test]
fn it_is_suspended_by_one_press_or_by_a_signal_and_comes_back() {
    let home = home();
    script(&home.path().join("wrapper"), r#""$D" a.nfb; echo done"#);
    script(&home.path().join("direct"), r#"echo $$ >id; exec "$D" a.nfb"#);
    for (start, is_signalled) in [("./wrapper\r", false), ("./direct\r", true)] {
        let mut pty = Pty::start(home.path(), (80, 24), &[("D", BINARY), ("PS1", "ready ")], &["sh", "-i"]);
        pty.expect("ready").send(start).expect("○ open");
        for round in 0..2 {
            if is_signalled {
                let stop =
                    Command::new("sh").args(["-c", "kill -s TSTP $(cat id)"]).current_dir(&home).status();
                assert!(stop.unwrap().success());
            } else {
                pty.send("\x1a");
            }
            pty.wait_until("the shell", |pty| pty.screen().matches("Stopped").count() > round);
            assert!(is_given_back(&mut pty));
            pty.send(&format!("echo $((700 + {round}))\r")).expect(&format!("70{round}"));
            pty.send("fg\r").expect("○ open");
        }
        pty.send("n").expect("Neither side").send("q").wait_until("the end", is_given_back);
    }
}

#[test]
fn with_no_shell_to_continue_it_ctrl_z_does_not_stop_it() {
    let home = home();
    Pty::explorer(home.path(), &["a.nfb"]).expect("○ open").send("\x1aa").expect("✓ bisimilar");
}

#[test]
fn when_the_terminal_is_gone_it_ends_and_the_work_is_offered_back() {
    for start in [r#"exec "$0" a.nfb"#, r#"trap '' HUP; "$0" a.nfb; true"#] {
        let home = home();
        let mut pty = Pty::start(home.path(), (80, 24), &[], &["sh", "-c", start, BINARY]);
        pty.expect("○ open").send("a").expect("✓ bisimilar").close().exit_code();
        Pty::explorer(home.path(), &["a.nfb"]).expect("Recover unsaved work");
    }
}

#[test]
fn a_paste_with_no_brackets_or_with_one_is_text() {
    let long = "a wq ".repeat(280) + "\rdef Last = I\r";
    for paste in [
        &long,
        &format!("\x0e{long}"),
        "claim away: wq ~ Last\r",
        "a word or two, with a q and then the Last",
        "\x1b[200~awq Last",
    ] {
        let home = home();
        let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
        pty.expect("○ open").send(paste).expect("Last").expect("Esc cancel");
        pty.send("\x03").wait_until("no prompt", |pty| !pty.screen().contains("Esc cancel"));
        assert_eq!(pty.send("q").exit_code(), 0);
        assert_eq!(fs::read_to_string(home.path().join("a.nfb")).unwrap(), CLAIMS);
    }
}

#[test]
fn ctrl_c_works_in_a_paste_that_never_ends_and_a_held_key_is_no_paste() {
    let home = home();
    assert_eq!(
        Pty::explorer(home.path(), &["a.nfb"]).expect("○ open").send("\x1b[200~aw\x03").exit_code(),
        0
    );
    Pty::explorer(home.path(), &["a.nfb"])
        .expect("○ open")
        .send(&("j".repeat(1400) + "a"))
        .expect("✓ bisimilar");
}

#[test]
fn the_editor_starts_on_the_terminal_however_its_path_is_written() {
    for (file, editor) in [
        ("ed", "~/ed"),
        ("ed", "$HOME/ed -w"),
        ("my tools/ed", "~/my tools/ed -w"),
        ("my tools/ed", r"./my\ tools/ed"),
        (r"a\b/it's", r"./a\b/it's"),
    ] {
        let home = home();
        script(
            &home.path().join(file),
            r#"echo editing; read -r line; for last; do :; done; printf "%s\n" "$line" >>"$last""#,
        );
        let piped = r#"printf %s '\x. f x ~ f' | "$0" -e -"#;
        let mut pty = Pty::start(home.path(), (80, 24), &[("EDITOR", editor)], &["sh", "-c", piped, BINARY]);
        pty.expect("○ open").send("E").expect("saved first").send("\x15b.nfb\r").expect("editing");
        pty.send("pair p: \\x. f x ~ f\r").expect("✓ bisimilar");
    }
}

#[test]
fn a_character_made_with_alt_gr_is_that_character() {
    let home = home();
    let with_ctrl_alt = |c: char| format!("\x1b[{};7u", u32::from(c));
    let mut pty = Pty::explorer(home.path(), &["a.nfb"]);
    pty.expect("○ open").send(&with_ctrl_alt(']')).expect("g x");
    pty.send(&format!("\x0e{}z. z {} I", with_ctrl_alt('\\'), with_ctrl_alt('~'))).expect("\\z. z ~ I");
}

#[test]
fn a_key_in_the_config_works_or_is_refused_with_the_reason() {
    let start = |keys: &str| {
        let home = home();
        fs::create_dir_all(home.path().join(".config/diacritic")).unwrap();
        fs::write(
            home.path().join(".config/diacritic/config.toml"),
            format!("[keys]\nquit = 'ctrl-q'\n{keys}"),
        )
        .unwrap();
        (Pty::start(home.path(), (160, 24), &[], &[BINARY, "a.nfb"]), home)
    };
    for (key, bytes) in [
        ("ctrl-i", "\t"),
        ("ctrl-m", "\r"),
        ("ctrl-]", "\x1d"),
        ("ctrl-/", "\x1f"),
        ("ctrl-@", "\0"),
        ("alt-N", "\x1bN"),
        ("alt-N", "\x1bn"),
    ] {
        start(&format!("step = '{key}'")).0.expect("○ open").send(bytes).expect("Neither side");
    }
    for (keys, why) in [
        ("step = 'cmd-n'", "does not pass Cmd on"),
        ("step = 'ctrl-shift-n'", "without the Shift"),
        ("step = 'ctrl-enter'", "without the Ctrl"),
        ("step = 'ctrl-1'", "no code for it"),
        ("step = 'ctrl-i'\nundo = 'tab'", "sends it as `tab`"),
    ] {
        let (mut pty, _home) = start(keys);
        assert_eq!(pty.expect(why).send("n").expect("Neither side").send("\x11").exit_code(), 0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_address_space_gives_a_result_or_a_plain_message() {
    let home = home();
    let deep = format!("claim c: {}x{} ~ x", "f (".repeat(400_000), ")".repeat(400_000));
    fs::write(home.path().join("deep.nfb"), deep).unwrap();
    let growing = r"eval --fuel 9999999999 -e '50 2 (\x. \y. x) I'";
    for (kilobytes, command, status, words) in [
        (200_000, "prove a.nfb", 0, "bisimilar"),
        (200_000, "compare -e 'I ~ I'", 0, "bisimilar"),
        (200_000, growing, 0, "memory limit"),
        (1_000_000, growing, 0, "memory limit"),
        (200_000, "check deep.nfb", 2, "memory"),
    ] {
        let line = format!(r#"ulimit -v {kilobytes}; exec "$0" {command} 2>&1"#);
        let output = Command::new("sh").args(["-c", &line, BINARY]).current_dir(&home).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(text.contains(words) && !text.contains("panicked"), "{line}: {text:.600}");
        assert_eq!(output.status.code(), Some(status), "{line}");
    }
    Pty::start(home.path(), (80, 24), &[], &["sh", "-c", r#"ulimit -v 200000; exec "$0" a.nfb"#, BINARY])
        .expect("○ open")
        .send("a")
        .expect("✓ bisimilar");
}
