//! For each rule, that it gives the premises of the theory, and that each side condition rejects.

mod context;
mod handlers;
mod hunt;
mod typed;

use super::*;
use crate::calculus::{Clash, Goal, Label};
use crate::proof::Task;
use crate::search::find_instance;
use crate::syntax::parse_derivation;
use crate::term::{Instance, Name, Pair, Side, Term};
use crate::testing::{budget, calculus, goal as stated, limits, pair, reports, show_pair, term, verdict};

fn apply(name: &str, by: &str, goal: &str) -> Result<Vec<Pair>, Fault> {
    let step = parse_derivation(&format!("{by}(todo)"), calculus(name)).unwrap();
    let By::Technique(technique, witness) = step.by() else { panic!("{by}") };
    let found = premises(calculus(name), *technique, witness.as_ref(), &stated(name, goal), &budget())?;
    Ok(found.iter().map(|premise| premise.sides().clone()).collect())
}

/// Whether `found` is `expected` but for the choice of fresh names: those that `goal` lacks.
fn agree(name: &str, goal: &str, found: &[Pair], expected: &[&str]) -> bool {
    let beside = |premise: &Pair| Term::app(pair(name, goal).joined(), premise.joined());
    let is_same =
        |(a, b): (&Pair, &&str)| crate::term::Renaming::default().extend(&beside(a), &beside(&pair(name, b)));
    found.len() == expected.len() && found.iter().zip(expected).all(is_same)
}

#[track_caller]
fn accepts(name: &str, by: &str, goal: &str, expected: &[&str]) {
    let found = apply(name, by, goal).unwrap();
    assert!(
        agree(name, goal, &found, expected),
        "{:?}",
        found.iter().map(|it| show_pair(calculus(name), it)).collect::<Vec<_>>()
    );
}

#[track_caller]
fn rejects(name: &str, by: &str, goal: &str, why: &str) {
    let fault = apply(name, by, goal).unwrap_err().to_string();
    assert!(fault.contains(why), "{fault}");
}

#[test]
fn refl() {
    accepts("lambda", "refl", r"\x. x y ~ \z. z y", &[]);
    rejects("lambda", "refl", "x ~ y", "not the same");
    rejects("lambda", "refl", r"\p q. p q ~ \z z. z z", "not the same");
    rejects("lambda", "refl", r"\z z. z z ~ \p q. p q", "not the same");
    rejects("callcc", "refl", "c[x] ~ d[x]", "not the same");
    rejects("lambda", "refl", "?t[x] ~ ?t[y]", "not the same");
}

#[test]
fn diverge() {
    accepts("lambda", "diverge[0 1, 0 1 0]", r"Omega ~ (\x. x x x) (\x. x x x)", &[]);
    accepts("lambda", "diverge[1 1, 0 1 1]", r"(\x. Omega) y ~ f Omega", &[]);
    rejects("lambda", "diverge[0 1, 0 1]", "Omega ~ I", "right side is not shown");
    rejects("lambda", "diverge[0 0, 0 1]", "I ~ Omega", "left side is not shown");
    rejects("lambda", "diverge[0 0 0, 0 1]", "I I ~ Omega", "left side is not shown");
    rejects("lambda", "diverge[0 1 5, 0 1]", "Omega ~ Omega", "left side is not shown");
    rejects("lambda", "diverge[0 1 0, 0 1]", "I I I ~ Omega", "left side is not shown");
    rejects("lambda", "diverge", "Omega ~ Omega", "witness");
}

#[test]
fn in_head_an_abstraction_may_grow_under_its_own_binder() {
    let a = r"(\y a. (\u z. a z a) y)";
    accepts("head", "diverge[0 3 0, 0 1]", &format!(r"\y. {a} y {a} ~ Omega"), &[]);
    accepts("head", "diverge[0 3 1, 0 1]", &format!(r"\w y. {a} y {a} ~ Omega"), &[]);
    accepts("head", "diverge[0 3 1, 0 1]", &format!(r"(\y. {a} y {a}) f ~ Omega"), &[]);
    let applied = r"(\a z. (\y. a a) f)";
    accepts("head", "diverge[0 1 0, 0 1]", &format!(r"\y. {applied} {applied} ~ Omega"), &[]);
    rejects("head", "diverge[0 2 0, 0 1]", &format!(r"\y. {a} y {a} ~ Omega"), "left side");
    rejects("lazy", "diverge[0 3 0, 0 1]", &format!(r"\y. {a} y {a} ~ Omega"), "left side");
    let b = r"(\x y b z. b y z b)";
    for grows in [format!(r"\y. {a} y {a}"), format!("{a} f {a}"), format!(r"\x y. {b} x y {b}")] {
        assert_eq!(verdict(&format!("calculus head claim c: {grows} ~ Omega"), Task::Prove), "bisimilar");
    }
}

#[test]
fn in_head_what_comes_back_elsewhere_or_with_other_variables_is_no_growth() {
    let ending = [
        // It comes back as an argument.
        r"\y. (\a z. z (\y. a a)) (\a z. z (\y. a a))",
        // The shape comes back, with a variable that ends the run.
        r"(\x y a. x y x a) (\x y a. x y x a) f (\x y a. x y x a)",
        r"\y. I (I (I y))",
        r"(\y. I (I y)) (\y. I (I y))",
    ];
    let certificates = (0..4).flat_map(|a| (1..10).flat_map(move |b| (0..5).map(move |c| (a, b, c))));
    for (start, period, depth) in certificates {
        for term in ending {
            let by = format!("diverge[{start} {period} {depth}, 0 1]");
            rejects("head", &by, &format!("{term} ~ Omega"), "left side");
        }
    }
}

#[test]
fn no_certificate_is_accepted_for_a_term_with_a_head_normal_form() {
    let head = calculus("head");
    for seed in crate::testing::cases(300) {
        let half = crate::testing::Random::new(head, seed).term(9);
        let term = Term::app(half.clone(), half).bind(&[Name::new("x")]);
        let ends = head.advance(term.clone(), 200, &budget()).unwrap().is_err();
        for (start, period, depth) in (0..48).map(|n| (n % 3, 1 + n / 3 % 4, n as usize / 12)) {
            let certificate = crate::calculus::Certificate::Growth { start, period, depth };
            let is_accepted = diverges(head, term.clone().into(), certificate, &budget()).unwrap();
            assert!(!(ends && is_accepted), "{term:?} {certificate:?}");
        }
    }
}

#[test]
fn an_instance_is_found_from_all_the_occurrences_of_an_unknown() {
    for (law, goal) in [
        ("?t[v] ?t[v] ?t[w]", "a a (a a) (b a)"),
        ("?t[v] ?t[v] ?t[v] ?t[w]", "a a (a a) (a a) (a b)"),
        ("?t[v, u] ?t[w, u] ?t[v, z]", "a a a (b a a) (a b a)"),
        (r"\x. ?t[x, v] ?t[x, w]", r"\y. y a a (y b a)"),
        (r"\x. ?t[\y. x v]", r"\x. f (\y. x a) a"),
    ] {
        for name in ["lambda", "lazy"] {
            let [law, goal] = [law, goal].map(|side| pair(name, &format!("{side} ~ I")));
            assert!(
                find_instance(calculus(name), &Goal::new(law), &Goal::new(goal.clone()), &budget()).is_some(),
                "{name}: {goal:?}"
            );
        }
    }
    let [law, goal] = ["?t[v] ?t[v] ?t[w] ~ I", "a a (a b) (b a) ~ I"].map(|text| pair("lambda", text));
    assert!(
        find_instance(calculus("lambda"), &Goal::new(law), &Goal::new(goal.clone()), &budget()).is_none()
    );
}

#[test]
fn a_growing_term_must_run_alone() {
    let w = r"(\w. shift k. k (\a b. a) (\u. (\z a b. b) (w w)) (\u. I) I)";
    let k = r"(\w. callcc k. (\x. x) (w w))";
    for (start, period, depth) in
        (0..4).flat_map(|a| (1..16).flat_map(move |b| (0..3).map(move |c| (a, b, c))))
    {
        rejects(
            "shift",
            &format!("diverge[{start} {period} {depth}, 0 1]"),
            &format!("<{w} {w}> ~ Omega"),
            "left side",
        );
        rejects(
            "callcc",
            &format!("diverge[{start} {period} {depth}, 0 1]"),
            &format!("{k} {k} ~ Omega"),
            "left side",
        );
    }
}

#[test]
fn red() {
    accepts("lambda", "red[2, 0]", "I (I x) ~ I y", &["x ~ I y"]);
    rejects("lambda", "red[2, 0]", "I x ~ x", "stops after step 1");
    rejects("lambda", "red[0, 1]", r"x ~ \y. I y", "cannot step");
    rejects("lambda", "red[1, 0]", "I ?t ~ ?t", "cannot step");
    rejects("lambda", "red[99999999, 0]", "Omega ~ x", "fuel");
}

#[test]
fn lam() {
    accepts("lambda", "lam", r"\x. x ~ \y. x", &["z ~ x"]);
    accepts("callcc", "lam", r"c[\x. abort(c[x])] ~ c[I]", &["d[abort(c[z])] ~ d[z]"]);
    rejects("lambda", "lam", r"\x. f x ~ f", "abstractions");
    rejects("callcc", "lam", "c[I] ~ d[I]", "same context variable");
    rejects("callcc", "lam", "top[I] ~ top[I]", "same context variable");
}

#[test]
fn subst() {
    accepts("lambda", "subst[3 5, 1]", "x I I ~ y z", &["x u u ~ u z", "I w ~ y w"]);
    accepts("lambda", "subst[2, ]", "x I ~ x x", &["x u ~ x x", "I w ~ I w"]);
    accepts("callcc", "subst[1, 1]", "c[f] ~ c[g]", &["c[u] ~ c[u]", "d[f w] ~ d[g w]"]);
    accepts("lambda-no-eta", "subst[2, 2]", "x f ~ x g", &["x u ~ x u", "f ~ g"]);
    accepts("lazy", "subst[2, 2]", "x (f a) ~ x g", &["x u ~ x u", "f a ~ g"]);
    rejects("lambda", "subst[2, 2]", "x (f a) ~ x g", "only a value");
    rejects("lambda", "subst[1, 1]", r"\x. x ~ \x. y", "bound variable");
    rejects("lambda", "subst[1, 1]", r"\x y. x ~ \x y. y", "bound variable");
    rejects("lambda", "subst[1 2, 1]", "f g ~ f g", "not all the same");
    rejects("lambda", "subst[9, 7]", "f g ~ f g", "no subterm");
}

#[test]
fn ectx() {
    accepts("lambda", "ectx[2, 1]", "x (f a) ~ g b y", &["f a ~ g b", "x z ~ z y"]);
    accepts("callcc", "ectx[3, 1]", "c[x (f a)] ~ e[g]", &["d[f a] ~ d[g]", "c[x z] ~ e[z]"]);
    accepts("shift", "ectx[5, 1]", "f <g x> ~ <y>", &["x ~ y", "<g z> ~ <z>", "f z ~ z"]);
    rejects("shift", "ectx[1, 0]", "<f x> ~ f x", "one context has a reset");
    rejects("lambda", "ectx[1, 1]", r"\x. a ~ \x. b", "evaluation context");
    rejects("lambda", "ectx[4, 4]", "f x a ~ f x b", "evaluation context");
    rejects("callcc", "ectx[0, 0]", "c[x] ~ c[x]", "evaluation context");
    rejects("lambda", "ectx[9, 0]", "x ~ x", "no subterm");
    rejects("lazy", "ectx[0, 0]", "x ~ x", "has no `ectx`");
}

#[test]
fn app() {
    accepts("lambda", "app", "f x ~ g y", &["f ~ g", "x ~ y"]);
    accepts("callcc", "app", "c[abort(c[f]) x] ~ c[f y]", &["d[abort(c[f])] ~ d[f]", "d[x] ~ d[y]"]);
    rejects("lambda", "app", "f x ~ f", "applications");
    rejects("callcc", "app", "c[f x] ~ d[f x]", "same context variable");
}

#[test]
fn pctx() {
    accepts("shift", "pctx[1, 2]", "x y ~ y x", &["x ~ x", "z y ~ y z"]);
    rejects("shift", "pctx[1, 1]", "<a> ~ <b>", "pure");
    rejects("lambda", "pctx[0, 0]", "a ~ b", "has no `pctx`");
}

#[test]
fn pctxrst() {
    accepts("shift", "pctxrst[3, 1]", "<f (g a)> ~ <b>", &["g a ~ b", "<f z> ~ <z>"]);
    rejects("shift", "pctxrst[2, 1]", "f a ~ <b>", "a reset around a pure context");
    rejects("shift", "pctxrst[2, 1]", "<<a>> ~ <b>", "a reset around a pure context");
    rejects("shift", "pctxrst[3, 1]", "f <a> ~ <b>", "a reset around a pure context");
}

#[test]
fn ectxpure() {
    accepts("shift", "ectxpure[1, 0]", "<<f x>> ~ g", &["<f x> ~ g", "<z> ~ z"]);
    rejects("shift", "ectxpure[0, 1]", "x y ~ <x y>", "a value or a reset");
    rejects("shift", "ectxpure[0, 1]", "?t ~ <?t>", "a value or a reset");
}

#[test]
fn reset() {
    accepts("shift", "reset", "<a> ~ <f b>", &["a ~ f b"]);
    rejects("shift", "reset", "<a> ~ a", "resets");
}

#[test]
fn result() {
    accepts("callcc", "result", r"top[I] ~ top[\x. Omega]", &[]);
    rejects("callcc", "result", r"c[I] ~ c[\x. Omega]", "bare values");
    rejects("callcc", "result", "top[I] ~ top[Omega]", "bare values");
    rejects("lambda", "result", r"I ~ \x. Omega", "has no `result`");
}

#[test]
fn abort() {
    accepts("callcc", "abort", "c[abort(d[a])] ~ c[abort(b)]", &["d[a] ~ top[b]"]);
    rejects("callcc", "abort", "c[abort(a)] ~ c[a]", "aborts");
    rejects("callcc", "abort", "c[abort(a)] ~ d[abort(a)]", "same context variable");
}

#[test]
fn substc() {
    accepts("callcc", "substc[3, 1]", "c[f ?t] ~ c[?t]", &["d[?t] ~ d[?t]", "c[f z] ~ c[z]"]);
    accepts(
        "callcc",
        "substc[3 7, 1]",
        "c[f abort(c[f a])] ~ c[b]",
        &["d[abort(d[a])] ~ d[b]", "c[f z] ~ c[z]"],
    );
    rejects("callcc", "substc[3 7, 1]", "c[f abort(c[g a])] ~ c[b]", "not all the same context");
    rejects("callcc", "substc[6, 1]", r"c[\x. abort(c[x a])] ~ c[b]", "bound variable");
    rejects("callcc", "substc[2, 1]", r"c[\x. a] ~ c[b]", "evaluation context");
}

#[track_caller]
fn owes(name: &str, goal: &str, expected: &[(&str, &str)]) {
    let Debts { obligations, defect } = debts(calculus(name), &stated(name, goal), &budget());
    let (labels, pairs): (Vec<String>, Vec<Pair>) =
        obligations.into_iter().map(|it| (it.label.to_string(), it.goal.sides().clone())).unzip();
    let (expected_labels, expected_pairs): (Vec<&str>, Vec<&str>) = expected.iter().copied().unzip();
    assert_eq!((defect, labels.join(" ")), (None, expected_labels.join(" ")));
    assert!(
        agree(name, goal, &pairs, &expected_pairs),
        "{:?}",
        pairs.iter().map(|it| show_pair(calculus(name), it)).collect::<Vec<_>>()
    );
}

#[test]
fn each_row_of_the_table_of_obligations() {
    owes("lambda", "I x ~ I (I y)", &[("step", "x ~ I y")]);
    owes("lambda", "x ~ I y", &[("step", "x ~ y"), ("value", "x z ~ y z")]);
    owes("lambda", "f (y v) ~ y w x", &[("argument", "v z ~ w z"), ("context", "f z ~ z x")]);
    owes(
        "shift",
        "f <g (y v)> ~ <y w>",
        &[("argument", "v z ~ w z"), ("context", "<g z> ~ <z>"), ("outer", "f z ~ z")],
    );
    owes("shift", "f (shift v) ~ shift w", &[("argument", "<v z> ~ <w z>"), ("context", "f z ~ z")]);
    owes("callcc", "top[v] ~ top[w]", &[]);
    owes("callcc", "c[v] ~ c[w]", &[("value", "d[v z] ~ d[w z]")]);
    owes(
        "callcc",
        "c[y v] ~ top[f (y w)]",
        &[("argument", "d[v z] ~ d[w z]"), ("context", "c[z] ~ top[f z]")],
    );
    owes("lambda-no-eta", "y ~ y", &[]);
    owes("lambda-no-eta", r"\x. x ~ \y. x", &[("body", "z ~ x")]);
    owes("lambda-no-eta", "y v ~ y w", &[("argument", "v ~ w"), ("context", "z ~ z")]);
    owes("lazy", "y a Omega ~ y b c", &[("argument1", "a ~ b"), ("argument2", "Omega ~ c")]);
    owes("head", r"y a ~ \x. y x", &[("body", "y a z ~ y z")]);
}

#[test]
fn mismatches_and_what_is_only_unknown() {
    let defect = |name, goal| debts(calculus(name), &stated(name, goal), &budget()).defect.unwrap();
    for (name, goal, clash) in [
        ("lambda", "Omega ~ I", Clash::Diverges(Side::Left)),
        ("lambda", "f x ~ I", Clash::Kinds),
        ("lambda", "f x ~ g x", Clash::Heads),
        ("shift", "f x ~ <f x>", Clash::Resets { pure: Side::Left }),
        ("callcc", "c[x] ~ top[x]", Clash::Kinds),
        ("lambda-no-eta", r"y ~ \x. y x", Clash::Kinds),
        ("lazy", r"y ~ \x. y x", Clash::Kinds),
        ("head", "y a ~ y", Clash::Arities),
    ] {
        assert_eq!(defect(name, goal), Defect::Mismatch(clash), "{goal}");
    }
    assert!(matches!(defect("lambda", "Omega ~ ?t"), Defect::Blocked(Side::Right, _)));
    assert!(matches!(defect("lambda", r"I ~ (\x. ?t) I"), Defect::Blocked(Side::Right, _)));
    assert!(matches!(defect("lambda", "f x ~ 20 2 I I"), Defect::Stopped(Side::Right, _)));
}

#[test]
fn a_passive_obligation_takes_strong_techniques_only_at_every_depth() {
    let with = |by: &str| {
        verdict(
            &format!(
                r"claim c: \x. f (I x) ~ \x. f x  by goal: p  pair p: \x. f (I x) ~ \x. f x  by value: {by}"
            ),
            Task::Replay,
        )
    };
    assert_eq!(with("red[2, 1](refl)"), "bisimilar");
    assert_eq!(with("app(p, refl)"), "violation");
    assert_eq!(with("red[1, 1](app(refl, red[1, 0](refl)))"), "violation");
    assert_eq!(with("red[1, 1](ectx[2, 2](red[1, 0](refl), refl))"), "violation");
}

#[test]
fn a_derivation_must_be_whole_and_allowed() {
    for by in ["lam(todo)", "lam(refl, refl)", "lam(nowhere)", "refl(refl)", "lam(red(refl))"] {
        assert_eq!(verdict(&format!(r"claim c: \x. I x ~ I  by goal: {by}"), Task::Replay), "open", "{by}");
    }
    let proof = "by goal: lam(red[1, 0](refl))";
    assert_eq!(verdict(&format!(r"claim c: \x. I x ~ I  {proof}"), Task::Replay), "bisimilar");
    assert_eq!(verdict(&format!(r"claim c: \x. I x ~ I  using refl, red  {proof}"), Task::Replay), "open");
}

#[test]
fn no_theorem_rests_on_a_pair_that_was_not_checked() {
    let report =
        &reports(r"claim c: \x. I x ~ I  pair p: \x. I x ~ I  by goal: p", Task::Check, limits(100))[0];
    let [goal, cited] = [0, 1].map(|index| &report.entries[index].checked);
    assert!(conclude(goal, [cited].into_iter()).is_some());
    assert!(conclude(goal, [].into_iter()).is_none());
}

#[test]
fn instances_of_a_law() {
    let gives = |name, law, goal| {
        find_instance(calculus(name), &stated(name, law), &stated(name, goal), &budget()).is_some()
    };
    assert!(gives("lambda", r"(\x. ?t[x]) v ~ ?t[v]", r"f I I ~ (\y. f y y) I"));
    assert!(gives("lambda", r"?t[\x. v x] ~ ?t[v]", r"f (\x. g x) ~ f g"));
    assert!(gives("lambda", r"?t[\x. I x] ~ ?t[I]", r"f (\x. I x) (\x. I x) I ~ f I (\x. I x) I"));
    assert!(gives("lazy", "?t[I ?s] ~ ?t[?s]", "f (I a) ~ f a"));
    assert!(gives("lazy", r"(\x. ?t) v ~ ?t", r"(\x. I) Omega ~ I"));
    assert!(gives("callcc", "c[I x] ~ c[x]", "d[f (I y)] ~ d[f y]"));
    assert!(gives("shift", r"(\x. ?E{x}) ?t ~ ?E{?t}", r"(\x. f x a) (g b) ~ f (g b) a"));
    assert!(!gives("lambda", r"(\x. ?t) v ~ ?t", r"(\x. I) Omega ~ I"), "a term for a value");
    assert!(!gives("lambda", r"(\x. ?t) v ~ ?t", r"(\x. x) v ~ x"), "a captured variable");
    assert!(!gives("lambda", r"(\x. ?E{x}) ?t ~ ?E{?t}", r"(\x. x x) I ~ x I"), "a context that captures");
    assert!(
        !gives("lambda", r"(\x. ?E{x}) ?t ~ ?E{?t}", r"(\x. f a x) Omega ~ f a Omega"),
        "no evaluation context"
    );
    assert!(
        !gives("shift", r"(\x. ?E{x}) ?t ~ ?E{?t}", r"(\x. <x>) (f a) ~ <f a>"),
        "a context that is not pure"
    );
    assert!(!gives("callcc", "top[x] ~ top[y]", "c[x] ~ c[y]"), "top is no variable");
}

#[test]
fn only_an_earlier_proved_claim_of_the_same_calculus_is_a_lemma() {
    let cites =
        |lemma: &str| verdict(&format!("{lemma} calculus lambda claim c: I y ~ y  by goal: l"), Task::Check);
    assert_eq!(cites("claim l: I x ~ x"), "bisimilar");
    assert_eq!(cites("claim l: I x ~ x  by goal: todo"), "open");
    assert_eq!(cites("calculus lazy claim l: I x ~ x"), "open");
    assert_eq!(verdict("claim l: I x ~ x  by goal: l", Task::Check), "open");
}

#[test]
fn a_refutation_is_a_path_of_owed_obligations_to_a_mismatch() {
    let follow = |goal, path: &[Label]| {
        refute(calculus("lambda"), &stated("lambda", goal), Instance::default(), path, &|_| false, &budget())
            .map(|it| it.clash())
    };
    assert_eq!(follow(r"I ~ \x. Omega", &[Label::Value]), Ok(Clash::Diverges(Side::Right)));
    assert!(follow(r"I ~ \x. Omega", &[]).is_err());
    assert!(follow(r"I ~ \x. Omega", &[Label::Argument]).is_err());
    assert!(follow(r"I ~ \x. Omega", &[Label::Value, Label::Value]).is_err());
    assert!(follow("f x ~ 20 2 I I", &[]).is_err());
    assert!(follow("Omega ~ Omega Omega", &[]).is_err());
    assert!(follow("?E{f x} ~ I", &[]).is_err());
}

#[test]
fn a_context_separates_only_if_both_closed_programs_end_differently() {
    let run = |goal| {
        separate(calculus("lambda"), &pair("lambda", goal), &Surroundings::binding(Vec::new()), &budget())
    };
    assert_eq!(run("I ~ Omega").unwrap().context(), &Term::var(crate::term::Name::hole()));
    assert_eq!(run("I ~ Omega").unwrap().programs().right, term("lambda", "Omega"));
    for goal in [r"I ~ \x. Omega", "f x ~ Omega", "I ~ 20 2 I I"] {
        assert!(run(goal).is_none(), "{goal}");
    }
}

#[test]
fn an_instance_that_is_handed_in_is_checked() {
    let gives = |value, goal| {
        let mut instance = Instance::default();
        instance.variables.insert(Name::new("x"), term("lambda", value));
        is_instance(calculus("lambda"), &stated("lambda", "I x ~ x"), &instance, &stated("lambda", goal))
    };
    assert!(gives("f", "I f ~ f"));
    assert!(gives("f", "f ~ I f"));
    assert!(!gives("g", "I f ~ f"));
    assert!(!gives("f a", "I (f a) ~ f a"), "a variable stands for a value");
}

#[test]
fn beta() {
    accepts("lazy", "beta[2, ]", "f (I x) ~ y", &["f x ~ y"]);
    accepts("head", "beta[, 2 2]", "y ~ f (I (I x))", &["y ~ f x"]);
    accepts("lazy", "beta[2, ]", r"\a b. (\x y. x y a) b ~ z", &[r"\a b y. b y a ~ z"]);
    accepts("lazy", "beta[1, 1]", "?t[I x] ~ ?E{I x}", &["?t[x] ~ ?E{x}"]);
    rejects("lazy", "beta[0, ]", "f (I x) ~ y", "no redex");
    rejects("lazy", "beta[0, ]", "?E{I} x ~ y", "no redex");
    rejects("lazy", "beta[2 2, ]", "f (I x) ~ y", "no redex");
    rejects("lazy", "beta[9, ]", "f (I x) ~ y", "no subterm");
    for by_value in ["lambda", "lambda-no-eta", "shift", "callcc"] {
        rejects(by_value, "beta[0, ]", "I x ~ x", "has no `beta`");
    }
}

#[test]
fn beta_is_bounded_in_size() {
    let doubling = format!(r"{}y{} ~ y", r"(\x. x x) (".repeat(30), ")".repeat(30));
    let inside_out: Vec<String> = (0..30).rev().map(|n| (5 * n).to_string()).collect();
    rejects("lazy", &format!("beta[{}, ]", inside_out.join(" ")), &doubling, "size limit");
    let copying = format!(r"\y. (\x z. {}) ({}) ~ y", "x ".repeat(2000), "y ".repeat(2000));
    rejects("lazy", "beta[1, ]", &copying, "size limit");
}

#[test]
fn unknowns() {
    accepts("lazy", "unknowns", r"\x. ?f[x, ?g[x]] ~ ?f[?t, y]", &[r"\x. f x (g x) ~ f t y"]);
    accepts("head", "unknowns", "?f[f] ~ ?E{?g}", &["a f ~ ?E{b}"]);
    rejects("lazy", "unknowns", "?E{x} ~ x", "no unknown term");
    for by_value in ["lambda", "lambda-no-eta", "shift", "callcc"] {
        rejects(by_value, "unknowns", "?t ~ ?t", "has no `unknowns`");
    }
}

#[test]
fn unknowns_is_only_the_first_step_of_a_goal() {
    let holds = |proof| {
        verdict(&format!("calculus lazy claim c: I ?t ~ I (I ?t) {proof}"), Task::Replay) == "bisimilar"
    };
    assert!(holds("by goal: unknowns(red[1, 2](refl))"));
    assert!(!holds("by goal: red[1, 2](unknowns(refl))"));
    assert!(holds("by goal: p pair p: I ?t ~ I (I ?t) by step: red[0, 1](refl)"));
    assert!(!holds("by goal: p pair p: I ?t ~ I (I ?t) by step: unknowns(red[0, 1](refl))"));
}

#[test]
fn beta_and_unknowns_still_name_pairs_and_claims() {
    let text = "calculus lazy claim beta: I x ~ x by goal: unknowns pair unknowns: I x ~ x by step: refl \
                claim c: f (I y) ~ f y using app, refl, beta by goal: app(refl, beta)";
    assert!(reports(text, Task::Replay, limits(100)).iter().all(|report| report.holds()));
}

#[test]
fn a_goal_that_is_no_term_of_the_calculus_gets_no_verdict() {
    struct Nothing;
    impl Facts for Nothing {
        fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
            Err(Fault::NoSuchName(name))
        }
        fn instance(&self, _: &Goal, _: &Goal) -> Option<Instance> {
            None
        }
        fn allows(&self, _: crate::calculus::Technique) -> bool {
            true
        }
    }
    let kernel = Kernel { calculus: calculus("lambda"), facts: &Nothing, budget: &budget() };
    let refl = |_: &_| Derivation::axiom(crate::calculus::Technique::Refl);
    let loose = Goal::new(Pair::new(Term::bound(0), Term::bound(0)));
    for foreign in [stated("shift", "<x> ~ <x>"), loose] {
        let goal = kernel.check_goal(&foreign, &[], refl);
        assert_eq!(goal.defect(), Some(Defect::Foreign(Side::Left)));
        assert!(conclude(&goal, [].into_iter()).is_none());
        assert!(!kernel.check_pair(Name::new("p"), &foreign, refl).is_closed());
    }
    let own = stated("lambda", "x ~ x");
    assert!(conclude(&kernel.check_goal(&own, &[], refl), [].into_iter()).is_some());
    assert!(!kernel.check_goal(&own, &[term("shift", "<x>")], refl).is_closed());

    let clash = stated("shift", r"\x. <x> ~ Omega");
    assert!(refute(kernel.calculus, &clash, Instance::default(), &[], &|_| false, &budget()).is_err());
    assert!(refute(calculus("shift"), &clash, Instance::default(), &[], &|_| false, &budget()).is_ok());
}
