use super::*;
use crate::run::Run;
use crate::syntax::Scope;
use crate::term::Name;
use crate::testing::{Random, budget, calculus, term};

/// Checks the rules of a run, its outcome and its last term.
fn check(name: &str, start: &str, rules: &str, outcome: &str, last: &str) {
    let trace =
        Run { calculus: calculus(name), scope: Scope::default(), term: term(name, start), normalize: false }
            .trace(crate::moves::Pace::Reductions, &budget());
    let taken: Vec<&str> = trace.steps.iter().map(|(taken, _)| taken.rule.name()).collect();
    let end = trace.finished.evaluation;
    assert_eq!(
        (taken.join(" ").as_str(), end.ending.outcome().name(), end.last.term()),
        (rules, outcome, term(name, last)),
        "{start}"
    );
}

#[test]
fn the_papers_reductions_rule_for_rule() {
    check(
        "shift",
        r"<(shift k. I (k I)) (shift k. \x. x x) Omega>",
        "shift beta beta shift beta reset beta reset",
        "value",
        r"\x. x x",
    );
    check("shift", "<shift shift>", "shift shift beta reset reset", "value", r"\x. <x>");
    check("callcc", "callcc callcc", "callcc callcc beta abort", "value", r"\x. abort(x)");
}

#[test]
fn beta_renames_what_it_must() {
    check("lambda", r"(\x y y1. x y y1) y", "beta", "value", r"\a b. y a b");
    check("lambda", r"(\f a. f a a) a", "beta", "value", r"\b. a b b");
    check("lambda", r"(\a b. a) b", "beta", "value", r"\c. b");
}

#[test]
fn control_operators_are_the_papers_and_not_their_cousins() {
    check("shift", r"<(\y. a) <shift k. b>>", "shift beta reset beta reset", "value", "a");
    check(
        "shift",
        r"<(\x. shift j. a) (shift k. (\y. b) (k c))>",
        "shift beta beta beta shift beta reset beta reset",
        "value",
        "b",
    );
    check(
        "shift",
        r"<(\x. a) <shift k. shift j. b>>",
        "shift beta shift beta reset beta reset",
        "value",
        "a",
    );
    check("callcc", r"callcc k. (\x. a) (k b)", "callcc beta beta abort", "value", "b");
}

#[test]
fn each_kind_of_normal_form() {
    check("lambda", "I (f (I x)) Omega", "beta", "open-stuck", "I (f x) Omega");
    check("shift", "f (shift k. k)", "", "control-stuck", "f (shift I)");
    check("callcc", "c[I x]", "beta", "context-stuck", "c[x]");
    check("callcc", "c[f abort(d[x])]", "abort", "context-stuck", "d[x]");
    check("lazy", r"(\x. \y. I y) Omega", "beta", "value", r"\y. I y");
    check("head", r"(\x. \y. I y Omega) Omega", "beta beta", "value", r"\y. y Omega");
    check("lazy", "x Omega", "", "open-stuck", "x Omega");
}

#[test]
fn reduction_goes_on_inside_an_unknown_context_until_it_is_blocked() {
    check("lambda", "?E{I x}", "beta", "blocked", "?E{x}");
    check("lambda", r"(\x. f ?t[x]) v", "beta", "blocked", "f ?t[v]");
    check("lambda", "?E{f x}", "", "open-stuck", "?E{f x}");
    check("lazy", "?E{f x}", "", "blocked", "?E{f x}");
    check("shift", "<?E{shift f}>", "shift", "open-stuck", r"<f (\x. <?E{x}>)>");
}

#[test]
fn loops_are_seen_and_long_runs_are_not_loops() {
    let outcome =
        |name, text| calculus(name).evaluate(term(name, text), 1000, &budget()).ending.outcome().name();
    for name in ALL.map(|calculus| calculus.name()) {
        assert_eq!([outcome(name, "Omega"), outcome(name, r"(\x. x x x) (\x. x x x)")], ["diverges"; 2]);
        assert_eq!(outcome(name, "20 2 I I"), "out-of-fuel");
    }
    assert_eq!(outcome("head", r"(\x y. x x) (\x y. x x)"), "diverges");
}

#[test]
fn a_run_that_is_seen_to_loop_never_ends() {
    let mut loops = 0;
    for mut random in Random::each(300) {
        random.free = &[];
        let (calculus, half) = (random.calculus, Term::lam(Name::new("w"), random.under(9, 1)));
        let start = Term::app(half.clone(), half);
        if let Ending::Loops(certificate) = calculus.evaluate(start.clone(), 100, &budget()).ending {
            assert_eq!(
                crate::kernel::diverges(calculus, start.clone().into(), certificate, &budget()),
                Ok(true),
                "{start:?}"
            );
            assert!(matches!(calculus.advance(start, 300, &budget()), Ok(Ok(_))));
            loops += 1;
        }
    }
    assert!(loops > 20, "{loops}");
}

#[test]
fn normalizing_goes_in_normal_order_to_the_full_normal_form() {
    let normalize = |text| {
        let run = Run { calculus: HEAD, scope: Scope::default(), term: term("head", text), normalize: true };
        let end = run.evaluate(&budget()).evaluation;
        (end.ending.outcome().name(), end.last.term(), end.steps)
    };
    assert_eq!(normalize(r"(\m n f. m (n f)) 2 3").1, term("head", "6"));
    assert_eq!(normalize(r"f ((\x. a) Omega) (\y. I y)"), ("open-stuck", term("head", "f a I"), 2));
    assert_eq!(normalize("f Omega").0, "diverges");
}
