//! Claims in `ml`, through the commands.

use serde_json::Value;
use std::process::Command;
use tempfile::TempDir;

const COUNTERS: &str =
    r"claim counters: let c = ref 0 in \(). c := !c + 1; !c ~ let c = ref 0 in \(). c := !c - 1; -(!c)";
const BANK: &str = r"claim bank:
     let funds = ref 10 in \send. (if 10 <= !funds then (send (); funds := !funds - 10)); !funds
  !~ let funds = ref 10 in \send. (if 10 <= !funds then (funds := !funds - 10; send ())); !funds";

/// A folder with the file `a.nfb`.
struct Work(TempDir);

impl Work {
    fn on(claims: &str) -> Work {
        let work = Work(TempDir::new().unwrap());
        std::fs::write(work.0.path().join("a.nfb"), format!("calculus ml\n{claims}\n")).unwrap();
        work
    }

    /// Both streams. The timeout is there for a hang alone.
    fn run(&self, arguments: &[&str]) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
        let ran =
            command.current_dir(self.0.path()).args(arguments).args(["--timeout", "300"]).output().unwrap();
        assert!(matches!(ran.status.code(), Some(0 | 1)), "{ran:?}");
        String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap()
    }

    fn claims(&self, arguments: &[&str]) -> Vec<Value> {
        let answer = self.run(&[arguments, &["--json"]].concat());
        let answer: Value = serde_json::from_str(answer.lines().next().unwrap()).unwrap();
        answer["claims"].as_array().unwrap().clone()
    }

    fn claim(&self, arguments: &[&str]) -> Value {
        self.claims(arguments).remove(0)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn a_found_proof_is_saved_and_replays() {
    let work = Work::on(&format!("{COUNTERS} -- mine\nclaim plain: \\x. x + x ~ \\x. 2 * x"));
    let unproved = work.claims(&["check", "a.nfb"]);
    assert_eq!([&unproved[0]["verdict"], &unproved[1]["verdict"]], ["open", "bisimilar"]);
    let proved = work.claim(&["prove", "a.nfb", "--output", "b.nfb"]);
    assert_eq!(proved["lines"], unproved[0]["mend_lines"]);
    assert!(work.read("b.nfb").contains("-- mine\n  "), "{}", work.read("b.nfb"));
    assert!(work.claims(&["check", "b.nfb", "--no-search"]).iter().all(|claim| claim["holds"] == true));
    work.run(&["prove", "b.nfb", "--output", "c.nfb"]);
    assert_eq!(work.read("c.nfb"), work.read("b.nfb"));
}

#[test]
fn a_broken_line_is_told_with_the_call_and_the_values() {
    let work = Work::on(&format!("{COUNTERS}\n  invariant !c == 0 && !c' == 0"));
    let claim = work.claim(&["check", "a.nfb", "--no-search"]);
    assert_eq!(claim["verdict"], "violation");
    assert_eq!(claim["problems"][0]["line"], "invariant !c == 0 && !c' == 0");
    let message = claim["problems"][0]["message"].as_str().unwrap();
    assert!(message.contains("()` when c = 0, c' = 0; both return `1`, leaving c = 1, c' = -1"), "{message}");
}

#[test]
fn a_line_that_is_too_weak_is_a_mismatch() {
    let work = Work::on(&format!("{COUNTERS}\n  invariant !c' <= !c\n  invariant !c' <= 0 && 0 <= !c"));
    let claim = work.claim(&["check", "a.nfb", "--no-search"]);
    assert_eq!(claim["verdict"], "mismatch");
    assert_eq!(work.claim(&["prove", "a.nfb"])["verdict"], "bisimilar");
}

#[test]
fn a_wrong_line_is_dropped_and_kept_as_a_comment() {
    let work = Work::on(&format!("{COUNTERS}\n  island c, c'\n  invariant !c < 5 -- a guess"));
    let told = work.run(&["prove", "a.nfb", "--output", "b.nfb"]);
    assert!(told.contains("proved without `invariant !c < 5`"), "{told}");
    assert!(work.read("b.nfb").contains("-- invariant !c < 5 -- a guess\n"), "{}", work.read("b.nfb"));
    assert_eq!(work.claim(&["check", "b.nfb", "--no-search"])["verdict"], "bisimilar");
}

#[test]
fn a_loop_is_told_what_it_needs() {
    let work = Work::on(r"claim c: \n. let rec down k = if 0 < k then down (k - 1) in down n ~ \n. ()");
    let told = work.run(&["check", "a.nfb", "--no-search"]);
    assert!(told.contains("open in goal") && told.contains("Add `calls down`"), "{told}");
}

#[test]
fn the_context_of_a_refutation_can_be_run() {
    for (header, left, right) in [
        (
            "",
            r"let c = ref 0 in \f. f (); c := !c + 1; !c",
            r"let c = ref 0 in \f. let n = !c in f (); c := n + 1; !c",
        ),
        (" (f : () -> ()) (n : Int) when 2 < n", "f (); n", "f (); 3"),
    ] {
        let work = Work::on(&format!("claim c{header}: {left} !~ {right}"));
        let found = work.claim(&["check", "a.nfb", "--no-search"])["counterexample"].clone();
        assert_ne!(found["outcomes"][0], found["outcomes"][1]);
        for (index, side) in [left, right].into_iter().enumerate() {
            let program = found["context"].as_str().unwrap().replacen("_ in", &format!("({side}) in"), 1);
            let ran = work.run(&["eval", "--calculus", "ml", "-e", &program, "--json"]);
            let ran: Value = serde_json::from_str(ran.lines().next().unwrap()).unwrap();
            assert_eq!(ran["outcome"], found["outcomes"][index], "{program}");
        }
    }
}

#[test]
fn a_refutation_is_a_story() {
    let told = Work::on(BANK).run(&["check", "a.nfb"]);
    assert!(told.starts_with("ok   bank") && told.contains("\n       call `"), "{told}");
    assert!(told.contains("not equivalent: the left "), "{told}");
}

#[test]
fn a_claim_that_says_the_opposite_does_not_hold() {
    let work = Work::on(&format!("{}\n{}", BANK.replace("!~", "~"), COUNTERS.replace('~', "!~")));
    let claims = work.claims(&["prove", "a.nfb"]);
    assert_eq!([&claims[0]["verdict"], &claims[1]["verdict"]], ["not-bisimilar", "bisimilar"]);
    assert!(claims.iter().all(|claim| claim["holds"] == false));
}

#[test]
fn each_link_of_a_chain_has_its_lines() {
    let work = Work::on(&format!(r"{COUNTERS} ~ let d = ref 5 in \(). d := !d + 1; !d - 5"));
    assert_eq!(work.claim(&["prove", "a.nfb", "--output", "b.nfb"])["verdict"], "bisimilar");
    assert_eq!(work.claim(&["check", "b.nfb", "--no-search"])["verdict"], "bisimilar");
    let false_link = Work::on("claim c: 1 ~ 1 + 0 ~ 2").claim(&["prove", "a.nfb"]);
    assert_eq!([&false_link["verdict"], &false_link["false_links"][0]], ["mismatch", "goal2"]);
}

#[test]
fn a_chain_through_a_narrower_type_proves_nothing() {
    let claim = Work::on(r"claim c: \x y. x ~ \(x : ()) (y : ()). () ~ \x y. y").claim(&["prove", "a.nfb"]);
    assert_eq!(claim["verdict"], "open");
}

#[test]
fn the_chart_has_the_states_and_the_transitions() {
    let work = Work::on(
        "claim c: let x = ref 0 in \\f. x := !x + 2; f (); !x % 2 ~ \\f. f (); 0\n  invariant !x % 2 == 0",
    );
    let chart = work.claim(&["export", "a.nfb", "--format", "json"])["chart"].clone();
    let all = |list: &str, key: &str| -> Vec<Value> {
        chart[list].as_array().unwrap().iter().map(|it| it[key].clone()).collect()
    };
    assert_eq!(all("states", "phase"), ["start", "returned", "entered", "waiting", "resumed", "returned"]);
    assert_eq!(all("transitions", "mode"), ["active", "passive", "active", "active", "active"]);
    let waiting = &chart["states"][3];
    let before = chart["states"][2]["stores"]["left"][0]["value"].as_str().unwrap();
    assert_eq!(waiting["stores"]["left"][0]["value"], format!("{before} + 2"));
    assert_eq!(waiting["waits_for"], "f ()");
    assert!(waiting["facts"].as_array().unwrap().contains(&format!("{before} % 2 == 0").into()), "{waiting}");
    assert_eq!(chart["states"][5]["back"], 1);
}

#[test]
fn a_chart_is_cut_and_keeps_its_problem() {
    let sum = |last: &str| {
        let tests: Vec<String> = "abcdefg".chars().map(|x| format!("(if {x} then 1 else 0)")).collect();
        format!("\\(a, b, c, d, e, f, g). {}{last}", tests.join(" + "))
    };
    let never = " + (if a || b || c || d || e || f || g then 0 else 1)";
    let work = Work::on(&format!("claim c: {} ~ {}", sum(""), sum(never)));
    let chart = work.claim(&["export", "a.nfb", "--format", "json"])["chart"].clone();
    let transitions = chart["transitions"].as_array().unwrap();
    assert!(chart["truncated"] == true && transitions.len() < 64);
    assert_eq!(transitions.iter().filter(|it| it["status"] != "closed").count(), 1);
}

#[test]
fn every_command_takes_a_claim_in_ml() {
    let work = Work::on(&format!("{COUNTERS}\n{BANK}"));
    let compared = work.claims(&["compare", "a.nfb", "--claim", "bank"]);
    assert!(compared.len() == 1 && compared[0]["calculus"] == "ml" && compared[0]["holds"] == true);
    assert_eq!(work.claim(&["prove", "-e", "let c = ref 1 in c := 2; !c ~ 2"])["calculus"], "ml");
    for format in ["dot", "latex", "tikz", "json"] {
        assert!(work.run(&["export", "a.nfb", "--prove", "--format", format]).contains("counters"));
    }
    let noted = work.run(&["export", "a.nfb", "--prove", "--format", "coq", "--output", "out"]);
    assert!(noted.contains("`counters` is not exported: its proof uses rules of `ml`"), "{noted}");
    assert!(!noted.contains("`bank` is not exported"), "{noted}");
}

#[test]
fn running_out_of_time_is_unknown() {
    let work = Work::on(COUNTERS);
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let ran = command.current_dir(work.0.path()).args(["prove", "a.nfb", "--json", "--timeout", "0.000001"]);
    let answer: Value = serde_json::from_slice(&ran.output().unwrap().stdout).unwrap();
    assert_eq!([&answer["claims"][0]["verdict"], &answer["claims"][0]["limit"]], ["unknown", "timeout"]);
}
