//! JSON. Terms are in plain syntax, with definitions and numerals written out.

mod state;

use crate::calculus::{Blocker, Ending, Goal};
use crate::kernel::{Edge, Owner, Stage};
use crate::machine::Finished;
use crate::moves::{Cells, Deed, Move};
use crate::proof::{
    Brackets, Counterexample, Entry, Hint, Legible, Narrator, Problem, Repair, Report, Standing, Vertex,
};
use crate::run::Trace;
use crate::search::{Course, Stuck};
use crate::syntax::{Expectation, Marks, Printed, Printer, Role};
use crate::term::{Cell, Name, Pair, Program, Term};
use petgraph::visit::EdgeRef;
use serde_json::{Value, json};

/// Nodes in the pairs of a path, past which the rest of it is left out.
const MAX_PATH_SIZE: u64 = 400_000;

/// One line. Characters that a terminal would obey are escaped even where JSON allows them.
pub fn text(value: &Value) -> String {
    let mut text = String::new();
    for c in value.to_string().chars() {
        match c.is_control() {
            true => text += &format!("\\u{:04x}", u32::from(c)),
            false => text.push(c),
        }
    }
    text + "\n"
}

/// An object without its braces, for one that is written piece by piece.
pub fn keys(object: &Value) -> String {
    let text = text(object);
    text[1..text.len() - "}\n".len()].into()
}

pub fn claims(claims: impl Iterator<Item = Value>) -> Value {
    json!({ "claims": claims.collect::<Vec<_>>() })
}

fn printer(report: &Report) -> Printer<'_> {
    Printer::of(&report.claim).plain()
}

/// `object` with the keys `left` and `right`.
fn with_sides(mut object: Value, printer: Printer, pair: &Pair) -> Value {
    let sides = printer.sides(pair);
    if sides.either(|side| side.is_cut) {
        object["truncated"] = true.into();
    }
    (object["left"], object["right"]) = (sides.left.text.into(), sides.right.text.into());
    object
}

/// As [`with_sides`], and with the key `header` if `goal` has one. That is in the user's notation.
fn with_goal(mut object: Value, report: &Report, goal: &Goal) -> Value {
    if let Some(header) = goal.header() {
        object["header"] = Printer::of(&report.claim).header(header).into();
    }
    with_sides(object, printer(report), goal.sides())
}

pub fn claim(report: &Report) -> Value {
    let narrator = Narrator::new(report, Printer::of(&report.claim));
    let mut value = json!({
        "name": report.claim.name.as_str(),
        "verdict": report.verdict.name(),
        "holds": report.holds(),
        "pairs": report.pairs().len(),
        "problems": report.problems().map(|found| problem(&narrator, found)).collect::<Vec<_>>(),
        "counterexample": report.counterexample().map(|found| counterexample(report, found)),
        "false_pairs": report.false_pairs().iter().map(|pair| pair.name.as_str()).collect::<Vec<_>>(),
        "calculus": report.claim.calculus.name(),
        "claimed": if report.claim.expectation() == Expectation::Bisimilar { "~" } else { "!~" },
        "lemmas": report.lemmas().iter().map(|name| name.as_str()).collect::<Vec<_>>(),
    });
    if !report.dropped().is_empty() {
        value["dropped"] = report.dropped().iter().map(|name| name.as_str()).collect();
    }
    if !report.repairs().is_empty() {
        value["repaired"] = report.repairs().iter().map(repair).collect();
    }
    if report.claim.is_chain() {
        value["false_links"] = report.false_links().iter().map(|link| link.name.as_str()).collect();
    }
    if let Some(culprit) = report.culprit() {
        value["culprit"] = json!({
            "name": culprit.name.as_str(),
            "counterexample": counterexample(report, &culprit.counterexample),
        });
    }
    if let Some(limit) = report.limit() {
        value["limit"] = limit.name().into();
    }
    if let Some(gave_up) = &report.gave_up {
        value["reason"] = narrator.gave_up(gave_up).into();
    }
    if let Some(found) = &report.hint {
        value["growth"] = growth(report, &narrator, found);
    }
    if let Some(mend) = &report.mend {
        let pairs =
            mend.pairs.iter().map(|(name, pair)| with_goal(json!({ "name": name.as_str() }), report, pair));
        value["mend"] = pairs.collect();
    }
    add_types(&mut value, report);
    if report.claim.calculus.has_state() {
        state::add_to_claim(&mut value, report);
    }
    value
}

fn add_types(value: &mut Value, report: &Report) {
    let printer = Printer::of(&report.claim);
    if let Some(header) = printer.header_of(&report.claim) {
        value["header"] = header.into();
    }
    if let Some(typed) = report.typed() {
        value["typed"] = json!({ "header": printer.header(&typed.header), "verdict": typed.verdict });
    }
    for (key, lemmas) in [("invented", report.invented()), ("suggested", report.suggested())] {
        if !lemmas.is_empty() {
            value[key] = lemmas.iter().map(|lemma| stated(claim(lemma), lemma)).collect();
        }
    }
    if let Some(found) = report.stuck() {
        value["stuck"] = stuck(report, found);
    }
}

/// `object` with the `claim` line of a lemma.
fn stated(mut object: Value, lemma: &Report) -> Value {
    object["statement"] = lemma.claim.text.body.as_str().into();
    object
}

fn stuck(report: &Report, stuck: &Stuck) -> Value {
    let printer = Printer::of(&report.claim);
    let assumed = printer.assumptions(&stuck.goal);
    json!({
        "goal": printer.goal(&Legible::of(report.claim.calculus, &stuck.goal).goal),
        "variables": assumed.variables,
        "facts": assumed.facts,
        "hypothesis": assumed.hypothesis,
        "lemma": report.wanted().map(|lemma| lemma.text.body.as_str()),
    })
}

fn growth(report: &Report, narrator: &Narrator, hint: &Hint) -> Value {
    let growth = &hint.growth;
    let side = if let Course::Run(side) = growth.course { Some(side.to_string()) } else { None };
    let [marked, shown] = [Brackets::SQUARE, Brackets::DISTINCT].map(|it| narrator.grown(hint, it));
    let member = |pair: &Pair, index: usize| {
        let mut texts = json!({ "marked": marked[index], "shown": shown[index] });
        if growth.course == Course::Path {
            return with_sides(texts, printer(report), pair);
        }
        texts["term"] = printer(report).term(&pair.left).text.into();
        texts
    };
    let general = json!({
        "name": hint.name.as_str(),
        "line": hint.line(Printer::of(&report.claim)),
        "too_general": growth.is_too_general,
    });
    json!({
        "kind": if side.is_some() { "run" } else { "path" },
        "side": side,
        "distance": growth.distance,
        "earlier": member(&growth.earlier, 0),
        "later": member(&growth.later, 1),
        "generalisation": with_sides(general, printer(report), &growth.general),
    })
}

fn owner(owner: Owner) -> Value {
    if let Owner::Pair(name) = owner { name.as_str().into() } else { Value::Null }
}

fn repair(repair: &Repair) -> Value {
    json!({
        "pair": owner(repair.owner),
        "obligation": repair.label.to_string(),
        "stale": repair.stale.to_string(),
        "derivation": repair.new.as_ref().map(|new| new.to_string()),
    })
}

fn problem(narrator: &Narrator, problem: &Problem) -> Value {
    json!({
        "kind": problem.status().name(),
        "pair": owner(problem.owner),
        "obligation": problem.label.map(|label| label.to_string()),
        "technique": problem.technique().map(|technique| technique.name()),
        "message": narrator.problem(problem),
    })
}

fn counterexample(report: &Report, counterexample: &Counterexample) -> Value {
    let printer = counterexample.printer(printer(report));
    let stages = counterexample.refutation.stages();
    let narrator = Narrator::new(report, printer);
    let stage = |index: usize| {
        let Stage { label, pair, evaluations, .. } = &stages[index];
        let mut value =
            with_sides(json!({ "obligation": label.to_string() }), printer, &pair.map(Program::term));
        value["outcomes"] =
            json!([evaluations.left.ending.outcome().name(), evaluations.right.ending.outcome().name()]);
        value["explanation"] = narrator.stage(counterexample, index).into();
        value
    };
    let mut size = 0_u64;
    let fits = |stage: &&Stage| {
        size = size.saturating_add(stage.pair.left.size()).saturating_add(stage.pair.right.size());
        size <= MAX_PATH_SIZE
    };
    let shown = stages.iter().take_while(fits).count().max(1);
    let separation = counterexample.separation.as_ref();
    let mut value = json!({
        "path": (0..shown).map(stage).collect::<Vec<_>>(),
        "context": separation.map(|separation| printer.term(separation.context()).text),
        "outcomes": separation.map(|separation| [separation.outcomes().left.name(), separation.outcomes().right.name()]),
        "free_variables": counterexample.free_variables().iter().map(|x| x.as_str()).collect::<Vec<_>>(),
        "untyped": narrator.untyped(counterexample),
        "length": stages.len(),
        "truncated": shown < stages.len(),
    });
    if shown < stages.len() {
        value["mismatch"] = stage(stages.len() - 1);
    }
    // Data is no use to anyone in its encoding.
    let values = Narrator::new(report, Printer::of(&report.claim)).values(counterexample);
    let mut instance = narrator.instance(counterexample);
    instance.extend(values.into_iter().map(|(variable, value)| (variable.to_string(), value)));
    if !instance.is_empty() {
        value["instance"] = instance.into_iter().collect();
    }
    value
}

/// [`claim`], with the relation, every derivation and the graph.
pub fn proof(report: &Report) -> Value {
    let printer = printer(report);
    let obligation = |entry: &Entry, edge: &Edge| {
        let label = edge.obligation.label;
        let object = json!({
            "label": label.to_string(),
            "mode": edge.mode().name(),
            "status": entry.status_of(label).name(),
            "derivation": edge.derivation.to_string(),
        });
        with_sides(object, printer, edge.obligation.goal.sides())
    };
    let entry = |index: usize| {
        let entry = &report.entries[index];
        let standing = report.standing(index);
        let object = json!({ "name": owner(entry.owner), "status": entry.status().name(), "standing": standing.name() });
        let mut value = with_goal(object, report, entry.checked.goal());
        if let Standing::RestsOn(cause) = standing {
            value["rests_on"] = owner(cause);
        }
        value["obligations"] = entry.checked.edges().iter().map(|edge| obligation(entry, edge)).collect();
        value
    };
    let graph = &report.graph().0;
    let node = |vertex: &Vertex| {
        let kind = match vertex {
            Vertex::Entry(entry) if entry.owner == Owner::Goal => "goal",
            Vertex::Entry(_) => "pair",
            Vertex::Axiom(_) => "axiom",
            Vertex::Lemma(_) => "lemma",
            Vertex::Hypothesis => "hypothesis",
            Vertex::Open(_) => "open",
        };
        json!({ "kind": kind, "name": if let Vertex::Lemma(name) = vertex { name.to_string() } else { vertex.name() } })
    };
    let edges = graph.edge_references().map(|edge| {
        let link = edge.weight();
        let mut value = json!({
            "from": edge.source().index(),
            "to": edge.target().index(),
            "obligation": link.label.to_string(),
            "mode": link.mode.name(),
            "status": link.status.name(),
            "broken": link.is_broken,
            "techniques": link.techniques().iter().map(|technique| technique.name()).collect::<Vec<_>>(),
        });
        if let Some(case) = &link.case {
            value["case"] = case.as_str().into();
        }
        value
    });
    let mut value = claim(report);
    if !report.invented().is_empty() {
        value["invented"] = report.invented().iter().map(|lemma| stated(proof(lemma), lemma)).collect();
    }
    value["goal"] = entry(0);
    if report.claim.calculus.has_state() {
        return state::with_chart(value, report);
    }
    value["relation"] = (1..report.entries.len()).map(entry).collect();
    value["graph"] = json!({ "nodes": graph.node_weights().map(node).collect::<Vec<_>>(), "edges": edges.collect::<Vec<_>>() });
    value
}

pub fn evaluation(printer: Printer, finished: &Finished) -> Value {
    let last = finished.evaluation.last.term();
    let result = printer.plain().term(&last);
    let mut value = json!({
        "outcome": finished.evaluation.ending.outcome().name(),
        "steps": finished.evaluation.steps,
        "result": result.text,
        "shown": printer.term(&last).text,
    });
    if result.is_cut || finished.is_cut {
        value["truncated"] = true.into();
    }
    match finished.evaluation.ending {
        Ending::Stopped(limit) => value["limit"] = limit.name().into(),
        Ending::Blocked(Blocker::TooLarge) => value["limit"] = "integer".into(),
        _ => {}
    }
    add_store(&mut value, printer, &finished.cells(), usize::MAX);
    value
}

/// In `ml`: at `most` so many cells, and what the step did to them.
fn add_store(object: &mut Value, printer: Printer, cells: &Cells, most: usize) {
    if !printer.calculus().has_state() {
        return;
    }
    let contents = cells.contents(printer.plain(), most);
    if contents.len() < cells.store.len() || contents.iter().any(|(_, content)| content.is_cut) {
        object["truncated"] = true.into();
    }
    let entry =
        |(cell, content): &(Cell, Printed)| json!({ "cell": cell.to_string(), "value": content.text });
    object["store"] = contents.iter().map(entry).collect();
    if let Some(change) = &cells.change
        && let Some(changed) = contents.iter().find(|(cell, _)| *cell == change.cell)
    {
        object["changed"] = entry(changed);
        object["changed"]["was"] = change.was.as_ref().map(|was| printer.plain().term(was).text).into();
    }
}

/// A key that would only repeat `rule` or `term` is left out.
pub fn step(
    printer: Printer,
    before: Option<(&Term, &Marks)>,
    taken: Move,
    term: Option<&Term>,
    cells: &Cells,
) -> Value {
    let plain = term.map(|term| printer.plain().term(term));
    let text = plain.as_ref().map_or("...", |plain| &plain.text);
    let mut value = json!({ "rule": taken.rule.name(), "term": text });
    if taken.deed != Deed::Plain || taken.reductions > 1 {
        value["move"] = taken.word().into();
        value["reductions"] = taken.reductions.into();
    }
    if let Some(shown) = term.map(|term| printer.term(term).text).filter(|shown| shown != text) {
        value["shown"] = shown.into();
    }
    if plain.is_none_or(|plain| plain.is_cut) {
        value["truncated"] = true.into();
    }
    if let Some((term, marks)) = before {
        add_places(&mut value, printer, term, marks);
    }
    if term.is_some() {
        add_store(&mut value, printer, cells, Cells::IN_A_STEP);
    }
    value
}

/// The redex and the captured context are cut from the print of `term`, where their variables have names.
fn add_places(step: &mut Value, printer: Printer, term: &Term, marks: &Marks) {
    let Some(depth) = marks.depth_of(Role::Redex) else { return };
    let printed = printer.marked(term, marks, false);
    let mut redex = String::new();
    let mut captured = String::new();
    for (run, role) in printed.runs() {
        match role {
            Role::Redex => {
                captured += if redex.is_empty() { "_" } else { "" };
                redex += run;
            }
            Role::Captured => captured += run,
            _ => {}
        }
    }
    step["redex"] = without_brackets(&redex).into();
    step["position"] = term.position_of(&marks.path[..depth]).0.into();
    if marks.depth_of(Role::Captured).is_some() {
        step["captured"] = without_brackets(&captured).into();
    }
    if printed.is_cut {
        step["truncated"] = true.into();
    }
}

/// Without a pair of brackets around the whole of it.
fn without_brackets(text: &str) -> &str {
    let stays_open = |inside: &&str| {
        let depth = inside.chars().try_fold(0_usize, |depth, c| match c {
            '(' => Some(depth + 1),
            ')' => depth.checked_sub(1),
            _ => Some(depth),
        });
        depth.is_some()
    };
    text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(stays_open).unwrap_or(text)
}

fn trace(trace: &Trace) -> Value {
    let Trace { run, steps, finished, .. } = trace;
    let mut value = evaluation(run.printer(), finished);
    let steps = trace.marked_terms().zip(steps).zip(trace.cells().skip(1));
    value["trace"] = steps
        .map(|(((before, marks), (taken, after)), cells)| {
            step(run.printer(), Some((before, &marks)), *taken, Some(after), &cells)
        })
        .collect();
    if trace.left_out() > 0 {
        value["truncated"] = true.into();
    }
    value
}

/// `object` with the key `name`, if it is about a term that has one.
pub fn named(name: Option<Name>, mut object: Value) -> Value {
    if let Some(name) = name {
        object["name"] = name.as_str().into();
    }
    object
}

pub fn traces(traces: &[(Option<Name>, Trace)]) -> Value {
    let object = |(name, steps): &(Option<Name>, Trace)| named(*name, trace(steps));
    match traces {
        [only] => object(only),
        _ => json!({ "terms": traces.iter().map(object).collect::<Vec<_>>() }),
    }
}
