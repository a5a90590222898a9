//! The keys that a claim in `ml` gains, and the values that it gives to the others.

use super::{printer, with_sides};
use crate::calculus::{Assertion, Label, Outcome};
use crate::proof::{Cause, Chart, Moment, Narrator, Report, Transition, context_of, story};
use crate::search::attack::Attack;
use crate::syntax::{Claim, Printer};
use crate::term::{Pair, Store, Term};
use serde_json::{Value, json};

/// Nodes that are shown of each term in a chart.
const MOST_NODES: u64 = 400;

pub fn add_to_claim(value: &mut Value, report: &Report) {
    value["lines"] = lines(&report.claim, report.lines());
    if report.dropped_lines().next().is_some() {
        value["dropped_lines"] = lines(&report.claim, report.dropped_lines());
    }
    if let Some(mending) = report.mending_lines() {
        value["mend_lines"] = lines(&report.claim, mending);
    }
    for (index, problem) in report.problems().enumerate() {
        let line = if let Cause::Gap(shortfall) = &problem.cause { shortfall.line.as_ref() } else { None };
        value["problems"][index]["line"] = line.map(|line| report.claim.assertion_text(line)).into();
    }
    if let Some(attack) = report.attack() {
        value["counterexample"] = counterexample(report, Label::Goal, attack);
    }
    if let Some((link, attack)) = report.false_link() {
        value["false_links"] = json!([link.to_string()]);
        value["culprit"] =
            json!({ "name": link.to_string(), "counterexample": counterexample(report, link, attack) });
    }
}

fn lines<'a>(claim: &Claim, lines: impl IntoIterator<Item = &'a Assertion>) -> Value {
    lines.into_iter().map(|line| claim.assertion_text(line)).collect()
}

/// Its path is the goal alone, with the story for an explanation.
fn counterexample(report: &Report, link: Label, attack: &Attack) -> Value {
    let printer = printer(report);
    let distinction = attack.distinction();
    let outcomes =
        Pair::from_fn(|side| if side == distinction.ends() { Outcome::Value } else { Outcome::Diverges });
    let outcomes = [outcomes.left.name(), outcomes.right.name()];
    let story = story(attack.game(), &Printer::of(&report.claim).at_most(MOST_NODES));
    let sentences: Vec<&str> = story.iter().map(|line| line.text.as_str()).collect();
    let stage =
        json!({ "obligation": link.to_string(), "outcomes": outcomes, "explanation": sentences.join("; ") });
    json!({
        "path": [with_sides(stage, printer, distinction.goal().sides())],
        "length": 1,
        "truncated": false,
        "context": printer.term(&context_of(attack)).text,
        "outcomes": outcomes,
        "free_variables": attack.game().variables().iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(),
        "untyped": null,
        "story": story.iter().map(|line| json!({ "depth": line.depth, "text": line.text })).collect::<Vec<_>>(),
        "programs": with_sides(json!({}), printer, distinction.programs()),
        "steps": [distinction.steps().left, distinction.steps().right],
    })
}

/// The claim with its `goal` has no derivation and no pair, and its graph is that one node.
pub fn with_chart(mut value: Value, report: &Report) -> Value {
    for obligation in value["goal"]["obligations"].as_array_mut().into_iter().flatten() {
        obligation["derivation"] = "".into();
    }
    value["relation"] = json!([]);
    value["graph"] = json!({ "nodes": [{ "kind": "goal", "name": "goal" }], "edges": [] });
    value["chart"] = report.chart().map(|found| chart(report, found)).into();
    value
}

fn chart(report: &Report, chart: &Chart) -> Value {
    let printer = Printer::of(&report.claim).at_most(MOST_NODES);
    let narrator = Narrator::new(report, printer);
    let text = |term: &Term| printer.term(term).text;
    let store = |store: &Store| -> Vec<Value> {
        store
            .iter()
            .map(|(cell, content)| json!({ "cell": cell.to_string(), "value": text(content) }))
            .collect()
    };
    let state = |state: &Moment| {
        json!({
            "phase": state.phase.name(),
            "obligation": state.link.to_string(),
            "left": state.programs.left.as_ref().map(text),
            "right": state.programs.right.as_ref().map(text),
            "stores": { "left": store(&state.stores.left), "right": store(&state.stores.right) },
            "islands": state.islands.iter().map(|island| lines(&report.claim, island)).collect::<Vec<_>>(),
            "call": state.call.as_ref().map(text),
            "waits_for": state.waits_for.as_ref().map(text),
            "facts": state.facts.iter().map(text).collect::<Vec<_>>(),
            "back": state.back,
            "truncated": state.is_cut,
        })
    };
    let transition = |transition: &Transition| {
        json!({
            "from": transition.from,
            "to": transition.to,
            "text": transition.words(printer),
            "case": transition.case.iter().map(text).collect::<Vec<_>>(),
            "changed": transition.changed.iter().map(|cell| cell.to_string()).collect::<Vec<_>>(),
            "mode": transition.mode().name(),
            "status": transition.status().name(),
            "problems": transition.problems.iter().map(|it| narrator.problem(it)).collect::<Vec<_>>(),
        })
    };
    json!({
        "states": chart.states.iter().map(state).collect::<Vec<_>>(),
        "transitions": chart.transitions.iter().map(transition).collect::<Vec<_>>(),
        "truncated": chart.is_cut(),
    })
}
