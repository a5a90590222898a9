use super::*;
use crate::proof::Task;
use crate::testing::{limits, reports};

const AWKWARD: &str = "calculus shift
claim a_b: <\\n. \\l. n l> ~ x -- say \"hi\" \\N \\input{x} <b>&amp; 100% $ \x1b[2J
  pair p: \\n. \\l. n l ~ y -- \"]; evil [label=\"
    by value: app(p, refl)";

fn export(format: Format, text: &str) -> String {
    String::from_utf8(
        Exporter::new(format).reports(&reports(text, Task::Check, limits(100)), &limits(100)).unwrap(),
    )
    .unwrap()
}

#[test]
fn dot_dashes_passive_edges_and_marks_violations() {
    let dot = export(Format::Dot, AWKWARD);
    let violation = dot.lines().find(|line| line.contains("n0_1 -> n0_1")).unwrap();
    assert!(
        ["style=dashed", "color=red", "violation: app"].iter().all(|part| violation.contains(part)),
        "{violation}"
    );
    assert!(dot.contains("Legend"));
}

#[test]
fn a_users_text_stays_text() {
    let (dot, latex, json) =
        (export(Format::Dot, AWKWARD), export(Format::Latex, AWKWARD), export(Format::Json, AWKWARD));
    assert!(
        dot.contains(r"say &quot;hi&quot; \\N \\input{x} &lt;b&gt;&amp;amp;")
            && dot.contains("&quot;]; evil [label=&quot;"),
        "{dot}"
    );
    assert!(!latex.contains(r"\input") && latex.contains(r"100\% \$") && latex.contains(r"a\_b"), "{latex}");
    let value: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(value["claims"][0]["relation"][0]["left"], r"\n l. n l");
    assert!([dot, latex, json].iter().all(|text| !text.contains('\x1b')));
}

#[test]
fn a_refutation_is_exported_with_its_path_and_its_context() {
    for format in [Format::Dot, Format::Latex, Format::Json] {
        let text = export(format, r"claim c: I !~ \x. Omega").replace("<br/>", " ");
        assert!(text.contains("pply both to a fresh") && text.contains("diverges"), "{text}");
    }
}

#[test]
fn a_long_path_shows_its_two_ends() {
    assert_eq!(shown_stages(3, 6).collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(shown_stages(100, 6).collect::<Vec<_>>(), [0, 1, 2, 3, 98, 99]);
}

#[test]
fn no_format_makes_a_pair_look_finished_that_is_not() {
    let text = include_str!("../../tests/cases/false-pair.nfb");
    for format in [Format::Dot, Format::Latex] {
        let exported = export(format, text);
        let exported = exported.replace("$p_{", "p").replace("}$", "");
        assert!(exported.contains("p15 (false)") && exported.contains("p11 (rests on p13)"), "{exported}");
    }
    let dot = export(Format::Dot, text);
    assert!(
        dot.lines().any(|line| line.contains("n0_13 -> n0_15") && line.contains("does not fit")),
        "{dot}"
    );
    let json: serde_json::Value = serde_json::from_str(&export(Format::Json, text)).unwrap();
    let relation = &json["claims"][0]["relation"];
    assert_eq!(
        [&relation[10]["status"], &relation[10]["rests_on"], &relation[14]["standing"]],
        ["closed", "p13", "false"]
    );
}
