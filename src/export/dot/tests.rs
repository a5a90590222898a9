use super::*;
use crate::export::{Exporter, Format};
use crate::moves::Pace;
use crate::proof::Task;
use crate::run::Run;
use crate::testing::{self, budget, limits};

const LARGE: &str = include_str!("../../../tests/cases/false-pair.nfb");

fn graph(text: &str, task: Task, detail: Detail) -> String {
    reports(&testing::reports(text, task, limits(1000)), detail)
}

fn steps(text: &str) -> String {
    let file = testing::file(text);
    traces(&[(None, Run::of(file.terms().next().unwrap()).trace(Pace::Moves, &budget()))])
}

fn statement<'a>(graph: &'a str, start: &str) -> &'a str {
    graph.lines().find(|line| line.trim_start().starts_with(start)).expect(graph)
}

#[test]
fn an_axiom_is_closed_at_its_pair() {
    let graph = graph(LARGE, Task::Check, Detail::Terms);
    let arrows = graph.lines().filter_map(|line| line.trim_start().split(" [").next()?.split_once(" -> "));
    let to_leaves: Vec<_> = arrows.filter(|(_, to)| to.matches('_').count() == 2).collect();
    assert!(to_leaves.len() > 10);
    assert!(to_leaves.iter().all(|(from, to)| to.starts_with(&format!("{from}_"))), "{graph}");
}

#[test]
fn each_side_starts_a_line_and_no_binder_is_broken() {
    let variables = "first second third fourth fifth";
    let text = format!("claim c: a_function_with_a_name_that_is_rather_long (\\{variables}. first) ~ y");
    let graph = graph(&text, Task::Check, Detail::Terms);
    assert!(graph.contains(&format!("λ{variables}.")), "{graph}");
    assert!(statement(&graph, "n0_0 [").contains(">y</td></tr>"), "{graph}");
}

#[test]
fn the_legend_has_only_the_styles_in_use() {
    let plain = graph("claim c: I x ~ x", Task::Prove, Detail::Terms);
    assert!(plain.contains("active:") && !plain.contains("passive:") && !plain.contains("violation"));
    let faulty = graph(LARGE, Task::Check, Detail::Terms);
    let legend = statement(&faulty, "legend");
    assert!(legend.contains("passive:") && legend.contains("does not fit") && !legend.contains("violation"));
    assert!(!steps("term t: x").contains("Legend"));
    assert!(!steps("term t: I x").contains("captures"));
}

#[test]
fn with_names_only_the_terms_are_in_the_tooltips() {
    let graph = graph(LARGE, Task::Check, Detail::Names);
    let (label, tooltip) = statement(&graph, "n0_15 [").split_once("tooltip").unwrap();
    assert!(label.contains("p15 (false)") && !label.contains('λ') && tooltip.contains('λ'));
}

#[test]
fn an_arrow_says_in_its_tooltip_what_its_witnesses_mean() {
    let graph = graph("claim c: I (I x) ~ x", Task::Prove, Detail::Terms);
    let (label, tooltip) = statement(&graph, "n0_0 ->").split_once("tooltip").unwrap();
    assert!(label.contains("goal: red ") && tooltip.contains("2 steps on the left"), "{graph}");
}

#[test]
fn a_trace_marks_the_redex_and_the_capture() {
    let graph = steps("calculus shift\nterm t: f <g (shift h)>");
    let first = statement(&graph, "t0 [");
    assert!(first.contains("<i>g\u{a0}</i>") && first.contains("<u>(shift h)</u>"), "{graph}");
}

#[test]
fn a_deep_term_is_shown_around_its_redex() {
    let graph = steps(&format!("term t: {}I x{}", "function (".repeat(400), ")".repeat(400)));
    let first = statement(&graph, "t0 [");
    assert!(first.contains("<u>") && first.matches("<br/>").count() < 20, "{first}");
}

#[test]
fn graphviz_draws_a_users_text_as_it_was_written() {
    if std::process::Command::new("dot").arg("-V").output().is_err() {
        return;
    }
    let text = "claim c: x ~ x -- \\N \\G </td> &lt; \"\n  pair p: x ~ x --  \n  pair q: y ~ y -- <b>\\n]>";
    let svg = Exporter::new(Format::Svg)
        .reports(&testing::reports(text, Task::Check, limits(100)), &Default::default());
    let svg = String::from_utf8(svg.unwrap()).unwrap();
    assert!(svg.contains(r"\N \G &lt;/td&gt; &amp;lt; &quot;") && svg.contains(r"&lt;b&gt;\n]&gt;"), "{svg}");
}

#[test]
fn the_loops_of_a_pair_are_one_arrow_with_a_line_each() {
    let text = "claim c: x ~ x  pair p: f a ~ f a  by argument: p  by context: p";
    let graph = graph(text, Task::Check, Detail::Terms);
    assert_eq!(graph.matches("n0_1 -> n0_1 ").count(), 1, "{graph}");
    let (label, _) = statement(&graph, "n0_1 -> n0_1 ").split_once("tooltip").unwrap();
    assert!(label.contains(" argument") && label.contains(" context"), "{graph}");
}
