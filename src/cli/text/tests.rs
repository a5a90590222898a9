//! The evidence checks itself: what is printed is read back, and given to the kernel.

use crate::calculus::{Goal, Label};
use crate::export::{Exporter, Format, json};
use crate::kernel::{Surroundings, refute, separate};
use crate::proof::{Report, Task};
use crate::syntax::{Scope, parse_instance, parse_pair, parse_term};
use crate::term::{Name, Pair, Renaming, Term};
use crate::testing::{Random, budget, file, limits, reports, show};
use serde_json::Value;
use std::sync::Arc;

/// Every name in the stocks of fresh ones, and the first few past them.
const CROWD: &str = "f g h x y z u w a b c d e o p q r x1 y1 z1 x2 y2 z2 x3 y3 z3 x4 y4 z4 x5 y5 z5 \
                     x6 y6 z6 x7 y7 z7 x8 z8 c1";

/// A refutation as a reader gets it.
struct Shown {
    instance: String,
    path: Vec<Step>,
    context: Option<String>,
}

struct Step {
    label: String,
    pair: String,
    explanation: String,
}

fn string(value: &Value) -> String {
    value.as_str().unwrap().into()
}

fn from_json(found: &Value) -> Shown {
    let bindings = found["instance"].as_object().into_iter().flatten();
    let step = |step: &Value| Step {
        label: string(&step["obligation"]),
        pair: format!("{} ~ {}", string(&step["left"]), string(&step["right"])),
        explanation: string(&step["explanation"]),
    };
    Shown {
        instance: bindings.map(|(unknown, term)| format!("{unknown} := {};", string(term))).collect(),
        path: found["path"].as_array().unwrap().iter().map(step).collect(),
        context: found["context"].as_str().map(String::from),
    }
}

fn from_text(text: &str) -> Shown {
    let mut shown = Shown { instance: String::new(), path: Vec::new(), context: None };
    let mut lines = text.lines().map(str::trim);
    while let Some(line) = lines.next() {
        if let Some(bindings) = line.strip_prefix("with ") {
            shown.instance = bindings.replace(" and ", "; ");
        } else if let Some(rest) = line.strip_prefix("not equivalent: in the context ") {
            shown.context = Some(rest.split_once(" the left ").unwrap().0.into());
        } else if line.starts_with(char::is_numeric) {
            let (label, pair) = line.split_once(". ").unwrap().1.split_once(": ").unwrap();
            let explanation = lines.next().unwrap().into();
            shown.path.push(Step { label: label.into(), pair: pair.into(), explanation });
        }
    }
    shown
}

/// Has the kernel check the instance and the path, and each pair that is printed in full.
fn check_path(report: &Report, shown: &Shown, scope: &Scope) {
    let calculus = report.claim.calculus;
    let goal = report.claim.goal();
    let instance = parse_instance(&shown.instance, calculus, scope, goal.sides()).unwrap();
    let labels: Vec<Label> = shown.path.iter().map(|step| Label::parse(&step.label).unwrap()).collect();
    let replayed = refute(calculus, goal, instance, &labels[1..], &|_| false, &budget()).unwrap();
    // One renaming serves the whole path, and leaves the variables of the instance alone.
    let mut renaming = Renaming::default();
    let mut known = replayed.refuted().joined().variables();
    assert!(known.iter().all(|x| renaming.extend(&Term::var(*x), &Term::var(*x))));
    for (index, (step, stage)) in shown.path.iter().zip(replayed.stages()).enumerate() {
        let after_fresh = step.explanation.split_once("a fresh ").map(|(_, rest)| rest);
        let fresh = after_fresh.and_then(|rest| rest.split([' ', ';']).next());
        let fresh = fresh.filter(|word| *word != "variable").map(Name::new);
        assert!(fresh.is_none_or(|x| !known.contains(&x)), "{}", step.explanation);
        known.extend(fresh);
        if let Label::Do(_) = stage.label {
            // The sentence leaves it to the pair to show the `f` and `x` of `f (do l x)`.
            let own = &report.counterexample().unwrap().refutation.stages()[index];
            let brought_in = [own.around.unwrap(), own.fresh.unwrap()];
            assert!(brought_in.iter().all(|x| !known.contains(x)), "{}", step.pair);
            known.extend(brought_in);
        }
        if step.pair.contains("...") {
            continue;
        }
        let pair = parse_pair(&step.pair, calculus, scope, None).expect(&step.pair).0;
        assert!(pair.joined().variables().iter().all(|x| known.contains(x)), "{}", step.pair);
        assert!(
            renaming.extend(&stage.pair.map(|side| side.term()).joined(), &pair.joined()),
            "{}",
            step.pair
        );
        refute(calculus, &Goal::new(pair), Default::default(), &labels[index + 1..], &|_| false, &budget())
            .unwrap();
    }
}

/// Pastes the printed `sides` into the printed `context`, and has the kernel run both.
fn check_context(report: &Report, context: &str, found: &Value, scope: &Scope) {
    let calculus = report.claim.calculus;
    let programs = Pair::new("left", "right").map(|side| {
        let side = string(&found["path"][0][side]);
        let term =
            if calculus.has_programs() { &side[side.find('[').unwrap() + 1..side.len() - 1] } else { &side };
        let program = context.replace('_', &format!("({term})"));
        parse_term(&program, calculus, scope).expect(&program)
    });
    let separation =
        separate(calculus, &programs, &Surroundings::binding(Vec::new()), &budget()).expect(context);
    assert_eq!(found["outcomes"][0], separation.outcomes().left.name());
    assert_eq!(found["outcomes"][1], separation.outcomes().right.name());
}

/// The text and the JSON of the last claim's refutation, both checked. `None` if it is not refuted.
fn checked(source: &str) -> Option<(Arc<Report>, String, Value)> {
    let report = reports(source, Task::Check, limits(300)).pop().unwrap();
    let stages = report.counterexample()?.refutation.stages().len();
    let text = super::report(&report, None, Task::Check);
    println!("{source}\n{text}");
    let found = json::claim(&report)["counterexample"].clone();
    let free: Vec<String> = found["free_variables"].as_array().unwrap().iter().map(string).collect();
    assert_eq!(
        free.iter().map(|x| Name::new(x)).collect::<Vec<_>>(),
        report.claim.goal().sides().joined().variables()
    );
    assert_eq!(text.contains("free variable"), !free.is_empty());
    // The reader has every definition, but for those that take the name of a free variable.
    let is_usable =
        |line: &&str| line.starts_with("def ") && !free.iter().any(|x| line.split(' ').nth(1) == Some(x));
    let where_list = text.lines().map(str::trim).filter(|line| line.starts_with("def "));
    let definitions: Vec<&str> = source.lines().filter(is_usable).chain(where_list).collect();
    let scope = file(&format!("calculus {}\n{}", report.claim.calculus.name(), definitions.join("\n"))).scope;
    for shown in [from_json(&found), from_text(&text)] {
        // The text leaves out the middle of a long path.
        if shown.path.len() == stages || stages <= 9 {
            check_path(&report, &shown, &scope);
        }
        assert_eq!(shown.context.is_some(), report.counterexample()?.separation.is_some());
        shown.context.inspect(|context| check_context(&report, context, &found, &scope));
    }
    Some((report, text, found))
}

/// A claim that may be a law and may have every name, with definitions before, inside and after it.
fn random_file(random: &mut Random) -> String {
    random.free = &["f", "x", "y", "z", "x1"];
    let size = random.rng.usize(3..12);
    let terms = random.near_pair(size).map(|term| show(random.calculus, term));
    let shapes =
        ["@", "@", r"\v. v (@) (\t. t v)", "?t (@)", r"\x y. ?t[x, y] (?s[y]) (@)", "?E{@}", "?E{?t} (@)"];
    let shape = random.rng.choice(shapes).unwrap();
    let mut terms = terms.map(|term| shape.replace('@', term));
    if random.rng.bool() {
        terms.left = format!(r"(\v. {}) (\v. {CROWD})", terms.left);
    }
    let mut names: Vec<&str> = CROWD.split(' ').take(20).collect();
    random.rng.shuffle(&mut names);
    let [before, inside, after] = [0, 1, 2].map(|part| {
        let count = random.rng.usize(..=6 >> usize::from(part == 0));
        let define =
            |name| format!("def {name} = {}\n", random.rng.choice(["I", r"\a b. a", r"\a. Omega"]).unwrap());
        names[part * 6..][..count].iter().map(define).collect::<String>()
    });
    let Pair { left, right } = terms;
    format!(
        "calculus {}\n{before}claim it: {left} !~ {right}\n{inside}using refl\n{after}",
        random.calculus.name()
    )
}

#[test]
fn every_printed_instance_path_and_context_is_accepted_by_the_kernel() {
    for calculus in crate::calculus::ALL {
        let files = crate::testing::cases(40).map(|seed| random_file(&mut Random::new(calculus, seed)));
        let found: Vec<Value> = files.filter_map(|source| Some(checked(&source)?.2)).collect();
        let is_crowded_law =
            |found: &&Value| found["instance"].is_object() && found["free_variables"][30].is_string();
        assert!(
            found.iter().filter(is_crowded_law).any(|found| found["context"].is_string()),
            "{calculus:?}"
        );
    }
}

#[test]
fn fresh_names_past_the_stock_print_apart() {
    let (_, _, found) = checked(&format!(r"claim it: (\v. ?t) (\v. {CROWD}) !~ ?s")).unwrap();
    assert_ne!(found["instance"]["?t"], found["instance"]["?s"]);
    let parameters = (1..=70).map(|n| format!("v{n}")).collect::<Vec<_>>();
    let (binders, parameters) = (parameters.join(" "), parameters.join(", "));
    checked(&format!(r"claim it: (\{binders}. ?t[{parameters}]) !~ \{binders}. I")).unwrap();
}

#[test]
fn no_step_calls_a_variable_of_the_goal_fresh() {
    let (_, text, _) = checked(r"claim it: z (\t. x (\e. t e) y) !~ z (\t. x y t)").unwrap();
    assert!(text.contains("free variables: z, x, y\n") && !text.contains("fresh z"), "{text}");
}

#[test]
fn a_variable_keeps_its_name_when_a_later_definition_takes_it() {
    let (report, text, _) = checked("claim a: k I !~ k1 I\ndef k = I\nusing refl").unwrap();
    assert!(text.contains("a: k I !~ k1 I") && text.contains("goal: k I ~ k1 I"), "{text}");
    assert!(text.contains(r"(\k k1. _)"), "{text}");
    let reports = [report];
    for format in [Format::Dot, Format::Latex] {
        let export =
            String::from_utf8(Exporter::new(format).reports(&reports, &limits(300)).unwrap()).unwrap();
        assert!(!export.contains("k2") && !export.contains("k_{2}"), "{export}");
    }
}

#[test]
fn no_definition_hides_the_binders_of_a_context() {
    checked("def both(t, v, w) = (\\x y. t) v w\nclaim it: f I !~ g I").unwrap();
}

#[test]
fn a_refutation_says_what_becomes_of_an_operation() {
    let told = [
        (
            "handle f v with { get u k -> k s } !~ f v",
            "let the call raise `get`; the left resumes it, the right passes it on",
        ),
        (
            "f v !~ handle f v with { get u k -> s }",
            "the left passes it on, the right catches it and returns the variable s",
        ),
        (
            "handle f v with { get u k -> k a } !~ handle f v with { get u k -> k b }",
            "apply the two answers to a fresh",
        ),
        ("do put a !~ do put b", "apply the two arguments of `put` to a fresh"),
        ("f (do get a) !~ do get a", "resume `get` with a fresh"),
        ("do call a !~ do last a", "run both; the left raises `call`, the right raises `last`"),
    ];
    for (claim, sentence) in told {
        let (_, text, found) = checked(&format!("calculus handlers\nclaim it: {claim}\n")).unwrap();
        assert!(text.contains(sentence) && !text.contains("shift"), "{text}");
        assert!(found["context"].is_string(), "{text}");
    }
}

#[test]
fn a_violation_in_a_do_obligation_has_its_own_sentence() {
    let source = "calculus handlers\nclaim it: I ~ I\n  pair p: handle f (y x) with { l x k -> Omega } ~ f (y x)\n    by do l: ectx[0, 0](todo, todo)\n";
    let text = super::report(&reports(source, Task::Check, limits(300))[0], None, Task::Check);
    assert!(text.contains("without ever running the clause for `l`"), "{text}");
}
