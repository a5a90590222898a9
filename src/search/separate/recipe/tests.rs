use super::context_by_recipe;
use crate::calculus::{Goal, HANDLERS, Label};
use crate::kernel::{Refutation, refute};
use crate::limits::Limits;
use crate::proof::Task;
use crate::search::effort::VISIT;
use crate::search::refute::{Progress, Refuter};
use crate::term::{Handler, Instance, Name, Pair, Term};
use crate::testing::{Random, budget, cases, limits, pair, reports, show_pair};
use std::time::Duration;

fn refuted(goal: &Pair, pairs: u64) -> Option<Refutation> {
    let Progress::Found(path) =
        Refuter::new(HANDLERS, &Goal::new(goal.clone())).explore(pairs * VISIT, 300, &budget())
    else {
        return None;
    };
    Some(
        refute(HANDLERS, &Goal::new(goal.clone()), Instance::default(), &path, &|_| false, &budget())
            .unwrap(),
    )
}

/// Two handlers that differ a little, around one term. Only a `do l` obligation may reach the difference.
fn near_handlers(random: &mut Random, size: usize) -> Pair {
    let body = random.term(size / 2);
    let [x, k] = ["x", "g"].map(Name::new);
    let handler =
        |clause: &Term| Handler::build(vec![(Name::new("l"), clause.bind(&[x, k]))], Term::identity());
    random.near_pair(size / 2).map(|clause| Term::handle(body.clone(), handler(clause)))
}

#[test]
fn the_recipe_separates_every_refutation_among_random_pairs() {
    let (mut count, mut raising) = (0, 0);
    for seed in cases(1_000) {
        let mut random = Random::new(HANDLERS, seed);
        let size = 6 + seed as usize % 20;
        let goal = if seed % 3 == 0 { near_handlers(&mut random, size) } else { random.near_pair(size) };
        let Some(refutation) = refuted(&goal, 200) else { continue };
        let found = context_by_recipe(HANDLERS, &refutation, &budget());
        assert!(found.is_some_and(|it| it.is_about(HANDLERS, &goal)), "{}", show_pair(HANDLERS, &goal));
        count += 1;
        raising += usize::from(refutation.stages().iter().any(|stage| matches!(stage.label, Label::Do(_))));
    }
    assert!(count > 400 && raising > 20, "{count} refutations, {raising} through `do`");
}

#[test]
fn the_recipe_needs_no_time_or_fuel_left_and_avoids_the_labels_of_the_claim() {
    let goal = pair("handlers", "handle f (g x) with { call x k -> x | last x k -> x } ~ f (g x)");
    let spent = Limits { fuel: 1, timeout: Some(Duration::ZERO), ..Limits::default() }.start();
    while spent.check().is_ok() {}
    assert!(context_by_recipe(HANDLERS, &refuted(&goal, 200).unwrap(), &spent).is_some());
}

#[test]
fn the_recipe_follows_a_long_path() {
    let call = Term::app(Term::var(Name::new("f")), Term::identity());
    let call_first = |rest, _| Term::app(Term::lam(Name::new("u"), rest), call.clone());
    let calls = |count| (0..count).fold(Term::identity(), call_first);
    let goal = Pair::new(calls(2_100), calls(2_101));
    let path = [Label::Context; 2_100];
    let refutation =
        refute(HANDLERS, &Goal::new(goal.clone()), Instance::default(), &path, &|_| false, &budget())
            .unwrap();
    assert!(context_by_recipe(HANDLERS, &refutation, &budget()).is_some());
}

#[test]
fn false_claims_laws_and_programs_get_a_context() {
    let text = r#"calculus handlers
import "prelude"
def try(t, h) = handle t with { raise e k -> h e }
def state(t) = handle t with { get u k -> \s. k s s | put s k -> \u. k I s | return x -> \s. (x, s) }
claim labels: do l v !~ do m v
claim rethrown: try(f v, do raise) !~ f v
claim twice: let a = f x in f x !~ f x
claim order: try(state(?t) s, h) !~ state(try(?t, h)) s
claim frame: try(?E{v}, h) !~ ?E{v}
claim yields: do yield 1; do yield 2 !~ do yield 1; do yield 3
claim counts: state(do put (do get I + 1); f I) 0 !~ state(f I) 0
"#;
    for report in reports(text, Task::Prove, limits(20_000)) {
        let found = report.counterexample().is_some_and(|found| found.separation.is_some());
        assert!(found, "{}", report.claim.name);
    }
}

#[test]
fn every_false_pair_of_a_relation_gets_a_context() {
    let pairs: String = (0..8).map(|i| format!("  pair p{i}: do l{i} v ~ do m v\n")).collect();
    let report =
        &reports(&format!("calculus handlers\nclaim c: I ~ I\n{pairs}"), Task::Check, limits(500))[0];
    assert_eq!(report.false_pairs().len(), 8);
    assert!(report.false_pairs().iter().all(|pair| pair.counterexample.separation.is_some()));
}
