//! Warnings of slips, through the commands.

use std::process::Command;

const FILES: [(&str, &str); 7] = [
    ("on.nfb", "data Light = On | Off\n"),
    ("off.nfb", "-- The other way round.\ndata Light = Off | On\n"),
    ("a.nfb", "import \"prelude\"\ndef sum l = 7\n"),
    ("b.nfb", "import \"prelude\"\n"),
    ("c.nfb", "def sum = I\n"),
    ("on_a.nfb", "import \"a.nfb\"\ndef sum l = 8\n"),
    ("on_too.nfb", "data Light = On | Off\n"),
];

/// The status, standard output and standard error, in a folder with `FILES` and `main.nfb`.
fn run(main: &str, arguments: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FILES.into_iter().chain([("main.nfb", main)]) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let output =
        Command::new(env!("CARGO_BIN_EXE_diacritic")).args(arguments).current_dir(&folder).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn warnings_of(imports: &[&str]) -> String {
    let lines: String = imports.iter().map(|name| format!("import \"{name}\"\n")).collect();
    let (status, _, said) = run(&(lines + "claim c: I ~ I\n"), &["check", "main.nfb"]);
    assert_eq!(status, 0, "{said}");
    said
}

#[test]
fn constructors_in_another_order_get_one_warning_with_both_places() {
    let said = warnings_of(&["on.nfb", "off.nfb"]);
    assert!(said.contains("main.nfb:2:8: warning: `Off | On` of off.nfb:2"), "{said}");
    assert!(said.contains("on.nfb:1:14: note"), "{said}");
    assert_eq!(said.matches("warning").count(), 1, "{said}");
    for main in ["data L = Off | On import \"on.nfb\"", "import \"on.nfb\" data L = Off | On"] {
        let said = run(&format!("{main} claim c: I ~ I"), &["check", "main.nfb"]).2;
        assert!(said.contains("another order") && said.contains("on.nfb:1"), "{said}");
    }
}

#[test]
fn an_import_that_undoes_a_definition_gets_a_warning_with_both_places() {
    for (later, place) in [("b.nfb", "\"prelude\""), ("prelude", "\"prelude\""), ("c.nfb", "c.nfb:1")] {
        let said = warnings_of(&["a.nfb", later]);
        assert!(said.contains("main.nfb:2:8: warning: this import replaces `sum` of a.nfb:2"), "{said}");
        assert!(said.contains(place) && said.contains("a.nfb:2:5: note"), "{said}");
    }
}

#[test]
fn an_import_that_builds_on_another_or_agrees_with_it_gets_none() {
    for imports in [["b.nfb", "a.nfb"], ["a.nfb", "on_a.nfb"], ["a.nfb", "a.nfb"], ["on.nfb", "on_too.nfb"]] {
        assert_eq!(warnings_of(&imports), "");
    }
}

#[test]
fn a_slip_in_an_expression_is_in_the_json_and_fails_a_strict_call() {
    for (command, text, wanted) in [
        ("prove", "handle (do fail; 1) with { fail _ _ -> 0 } ~ 1", "`do fail ()`"),
        (
            "eval",
            "let sum l = match l with { [] -> 100 | h :: t -> h + sum t } in sum [1, 2]",
            "`let rec sum`",
        ),
        ("eval", "true and false", "&&"),
        ("eval", "7 mod 2", "`mod a b`"),
        ("eval", "max 3 -1", "`(max 3) - 1`"),
        ("eval", "let rec f x = x + y and y = 2 in f 1", "`y` is no function"),
        ("eval", "handle do get () with { effect get k -> k 5 }", "a label named `effect`"),
        ("eval", "match [1, 2] with { h :: nil -> 0 | _ -> 1 }", "`[]`"),
    ] {
        let (status, out, _) = run("", &[command, "--json", "-e", text]);
        let answer: serde_json::Value = serde_json::from_str(&out).unwrap();
        assert!(answer["warnings"][0]["message"].as_str().is_some_and(|it| it.contains(wanted)), "{out}");
        assert_eq!(status, 0, "{text}");
        assert_eq!(run("", &[command, "--strict", "-e", text]).0, 2, "{text}");
    }
}
