use crate::calculus::{self, Goal, Label};
use crate::kernel::links;
use crate::proof::{Task, completed};
use crate::search::{Look, Sight};
use crate::syntax::{Printer, parse_file};
use crate::term::Pair;
use crate::testing::{Random, budget, file, limits, reports, show, verdict};

fn last_verdict(text: &str, task: Task) -> &'static str {
    reports(text, task, limits(1000)).last().unwrap().verdict.name()
}

#[test]
fn a_chain_is_proved_with_one_relation_replays_and_is_a_lemma() {
    let text = r"claim c: \x. f (I x) ~ f ~ \y. I f y
        claim uses: \x. g (I x) ~ \y. I g y  using c";
    let proved = reports(text, Task::Prove, limits(1000));
    assert_eq!(proved[1].lemmas()[0].as_str(), "c");
    let written = completed(&file(text), proved.iter()).unwrap().text();
    assert!(written.contains("by goal1:") && written.contains("by goal2:"), "{written}");
    assert!(reports(&written, Task::Replay, limits(1000)).iter().all(|report| report.holds()));
}

#[test]
fn a_false_link_is_named_and_leaves_the_ends_undecided() {
    for task in [Task::Replay, Task::Check, Task::Prove] {
        for (chain, expected) in [("I ~ Omega ~ I", &["goal1", "goal2"][..]), ("I x ~ x ~ y", &["goal2"])] {
            let report = &reports(&format!("claim c: {chain}"), task, limits(1000))[0];
            assert_eq!(report.verdict.name(), "mismatch");
            let names: Vec<_> = report.false_links().iter().map(|link| link.name.as_str()).collect();
            assert_eq!(names, expected);
            assert!(report.false_links()[0].counterexample.separation.is_some());
        }
    }
}

#[test]
fn a_derivation_serves_only_its_own_link() {
    for by in
        ["by goal: refl", "by goal1: refl", "by goal1: refl by goal2: c", "by goal1: refl by goal3: refl"]
    {
        assert_eq!(verdict(&format!("claim c: x ~ x ~ y {by}"), Task::Replay), "mismatch");
    }
}

#[test]
fn links_join_up_and_none_that_is_false_is_accepted() {
    for (number, mut random) in Random::each(6).enumerate() {
        let calculus = random.calculus;
        let Pair { left, right } = if number % 2 == 0 { random.near_pair(7) } else { random.equal_pair(7) };
        let owed = links(&Goal::new(Pair::new(left.clone(), left.clone())), &[right.clone(), right.clone()]);
        assert!(owed.windows(2).all(|two| two[0].goal.sides().right == two[1].goal.sides().left));
        assert!(
            owed[0].goal.sides().left == left
                && owed[2].goal.sides().right == left
                && owed[2].label == Label::Link(3)
        );

        let [t, u] = [left, right].map(|term| show(calculus, &term));
        let head = format!("calculus {}\nclaim c:", calculus.name());
        let decide =
            |claim: String| reports(&format!("{head} {claim}"), Task::Check, limits(200))[0].verdict.name();
        let chain = decide(format!("{t} ~ {u} ~ {t}"));
        match decide(format!("{t} ~ {u}")) {
            "bisimilar" => assert_eq!(chain, "bisimilar", "{t} ~ {u}"),
            _ => assert!(!["bisimilar", "not-bisimilar"].contains(&chain), "{t} ~ {u}"),
        }
        if matches!(
            Look { work: 2_500, fuel: 200 }.at(calculus, &owed[0].goal, &budget()).0,
            Sight::Mismatch(..)
        ) && !calculus.has_programs()
        {
            assert_eq!(chain, "mismatch", "{t} ~ {u}");
        }
    }
}

#[test]
fn a_link_uses_a_lemma_in_any_context() {
    for calculus in calculus::ALL {
        let mut contexts =
            vec![r"\a. g (\b. b (A) (\c. h (h (h (\d. d (B) (A) Omega)))))", "Omega (A) (I (B))"];
        contexts.extend(calculus.is_by_value().then_some(r"\a. ?E{g (\b. ?E{A})}"));
        match calculus.name() {
            "shift" => contexts.push(r"<g (shift (\k. <k (A)>)) (B)>"),
            "callcc" => contexts.push(r"callcc (\k. g (\b. abort(k (A))) (B))"),
            _ => {}
        }
        for context in contexts {
            let [long, short] = ["I (I (z z))", "z z"];
            let [t, u] = [(long, short), (short, long)].map(|(a, b)| context.replace('A', a).replace('B', b));
            let text = format!(
                "calculus {}\nclaim l: I (I (y y)) ~ y y\nclaim c: {t} ~ {u} ~ {t}\n using l, refl, lam, app, ectx, pctx, reset, abort",
                calculus.name()
            );
            assert_eq!(last_verdict(&text, Task::Prove), "bisimilar", "{text}");
        }
    }
}

#[test]
fn chains_are_read_and_printed() {
    for chain in ["x ~ I x ~ y ~ x", "c[x] ~ top[x] ~ c[x]", "c[x] ~ c[abort(c[x])] ~ c[x]"] {
        let file = file(&format!("calculus callcc claim c: {chain}"));
        let claim = file.claims().next().unwrap();
        assert_eq!(Printer::of(claim).claim(claim), chain);
    }
    for (text, error) in [
        ("claim c: x ~ y !~ z", "every sign of a chain"),
        ("calculus callcc claim c: x ~ c[x] ~ x", "all must"),
        ("claim c: x ~ x pair p: x ~ x ~ x", "only a claim can be a chain"),
        ("claim c: ?t ~ ?t[x] ~ ?t", "is used with 1 parameter"),
    ] {
        let errors = parse_file(text).unwrap_err();
        assert!(errors.first().unwrap().summary().contains(error), "{text}");
    }
}

#[test]
fn unknowns_become_variables_at_the_root_of_a_link() {
    let chain = "calculus lazy claim c: I ?t ~ ?t ~ I ?t  by goal1: red[1, 0](refl)  by goal2:";
    assert_eq!(verdict(&format!("{chain} unknowns(red[0, 1](refl))"), Task::Replay), "bisimilar");
    assert_eq!(verdict(&format!("{chain} red[0, 1](unknowns(refl))"), Task::Replay), "open");
}

#[test]
fn no_hard_claim_is_refuted() {
    for claim in file(include_str!("../../../../tests/cases/hard.nfb")).claims() {
        let (sight, _) = Look { work: 20_000, fuel: 2_000 }.at(claim.calculus, claim.goal(), &budget());
        assert!(!matches!(sight, Sight::Mismatch(..)), "{}", claim.name);
    }
}

#[test]
fn lemmas_and_a_chain_prove_laws_of_the_thue_morse_sequence() {
    for report in reports(include_str!("../../../../tests/cases/chains.nfb"), Task::Prove, limits(10_000)) {
        assert!(report.holds(), "{}", report.claim.name);
    }
}
