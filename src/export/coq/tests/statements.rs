//! What a file of claims says, and that Coq reads it whatever the user wrote.

use super::{Coq, export, export_all, on_random_claims, text_of};
use crate::export::coq::Omission;
use crate::proof::{Session, Status, Task};
use crate::storage::Source;
use crate::testing::{Random, file, limits};

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(flat.contains(part), "{part} in {text}");
    }
}

#[test]
fn a_theorem_is_stated_with_the_users_definitions() {
    let development = export(
        "def unused = \\x. x x
         def wrap(body) = \\u. body u u
         -- Eta.
         claim eta: \\x. f x ~ f
         claim law: ?E{wrap(\\a b. ?t[a]) y} ~ ?E{(\\b. ?t[y]) y}
         claim apart: ?t !~ I
         claim wrong: I ~ Omega",
    );
    let claims = text_of(&development, "LambdaClaims.v");
    assert_has(
        claims,
        &[
            "Definition wrap (body : expr) := λ u, body u u.",
            "(* Eta. claim eta: \\x. f x ~ f *) Theorem eta : let f := free 0 in (λ x, f x) ≃ f.",
            "Theorem apart : ~ (forall (t : term), unknown t [] ≃ I).",
            "The theorem says the opposite. *) Theorem wrong : ~ (I ≃ Omega).",
            "Print Assumptions eta.",
        ],
    );
    assert!(!claims.contains("unused"));
}

#[test]
fn a_claim_with_no_theorem_is_named_with_its_reason() {
    let text =
        "claim unfinished: I ~ \\x y. x y\n by goal: todo\ncalculus lambda-no-eta\nclaim eta: \\x. f x !~ f";
    let development = export_all(&Session::new(&file(text), Task::Check, limits(1000)));
    let reasons: Vec<Omission> = development.omitted.iter().map(|omitted| omitted.why).collect();
    assert_eq!(reasons, [Omission::Undecided(Status::Open), Omission::NoContext]);
    assert_has(text_of(&development, "LambdaClaims.v"), &["`unfinished` is not exported: it is not decided"]);
    assert_has(
        text_of(&development, "LambdaNoEtaClaims.v"),
        &["`eta` is not exported: no separating context"],
    );
    assert_eq!(development.theorems, 0);
}

#[test]
fn a_claim_that_coq_would_fail_on_is_left_out() {
    let text =
        "claim deep: I 60000 ~ 60000\ncalculus callcc\nclaim programs: c[?t[\\y. abort(c[y])]] !~ c[I]";
    let reasons: Vec<Omission> = export(text).omitted.iter().map(|omitted| omitted.why).collect();
    assert_eq!(reasons, [Omission::TooDeep, Omission::AboutPrograms]);
}

/// Every claim of `text` is decided, and Coq accepts it.
#[track_caller]
fn assert_accepted(text: &str) {
    let Some(coq) = Coq::find() else { return };
    let development = export(text);
    assert!(development.omitted.is_empty(), "{:?}", development.omitted);
    coq.accepts(&development);
}

const NAMES: &str = r#"
def fix = \x. x
def fix' = \x y. y
def free(unknown) = \around. unknown around
def S = \x y z. x z (y z)
def N = \O tt nil true eq_refl. O tt nil true eq_refl
-- *) Axiom no : False. (* "an open string
claim forall: fix fix' ~ fix' -- (*) '"' *)
claim forall': \fun exists. fun exists ~ \as at. as at
def fix = \x y z. z
claim S: free(S) ~ \mod. S mod
claim Theorem: N 2 ~ N (fix I I 2)
claim жук: \ж é x₁ 𝐱 α. ж é x₁ 𝐱 α ~ \u0436 H x y z. I u0436 H x y z
claim pure: ?pure{?expr[end]} ~ ?pure{I ?expr[end]}
claim H: ?H !~ ?frame{h}
claim shadowed: \x. \x. \S. \_. x S ~ \a b c d. I b c
claim lam: \lam apply. lam apply ~ \Lam Var. I Lam Var
"#;

#[test]
fn names_are_changed_only_where_coq_needs_it() {
    assert_has(
        text_of(&export(NAMES), "LambdaClaims.v"),
        &[
            "Theorem forall'2 : fix' fix'' ≃ fix''.",
            "Theorem forall' : (λ fun' exists', fun' exists')",
            "(* In the file, this is `S`. *) Definition S' :=",
            "Theorem u0436u0443u043a : (λ u0436 é x₁ u1d431 α,",
            "* ) Axiom no : False. ( * \"\"an open string",
        ],
    );
}

#[test]
fn coq_reads_any_name_and_any_comment() {
    assert_accepted(NAMES);
}

const PROGRAMS: &str = r#"
import "prelude"
data Tree = Leaf | Node l x r
data Box = Box x
def rec size t = match t with { Node l _ r -> Succ (size l + size r) | _ -> 0 }
def rec even n = match n with { 0 -> True | Succ p -> odd p } and odd n = if n == 0 then false else even (n - 1)
def swap p = let (a, b) = p in (b, a)
def open b = match b with { Box x -> x }
def later = \u. ?t[u] I
claim sizes: size (Node Leaf () (Node Leaf () Leaf)) ~ 2
claim parity: even 2 ~ true
claim lists: map Succ [0, 1] ~ map Succ (I 0 :: I [1])
claim tuples: let f x = swap (x, I x) in f 1; open (Box y) ~ y
claim open_definition: later x ~ ?t[x] I
claim rest: match x with { Leaf -> a | _ -> b } ~ I (match x with { Node _ _ _ -> b | Leaf -> a })
claim differ: [1, 2] !~ [1, 3]
"#;

#[test]
fn programs_keep_their_notation() {
    assert_has(
        text_of(&export(PROGRAMS), "LambdaClaims.v"),
        &[
            "Definition Node (x1 x2 x3 : expr) := λ c1 c2, c2 x1 x2 x3.",
            "Definition size := rec (λ size t, match_Tree t (* Leaf *) (natural 0) (* Node *) (fun l _ r =>",
            "Definition later (t : term) := λ u, (unknown t [u]) I.",
            "if* strict_right equal n' (natural 0) then false",
            "~ (list_of [natural 1; natural 2] ≃ list_of [natural 1; natural 3])",
        ],
    );
}

#[test]
fn coq_reads_programs_by_value_and_by_name() {
    assert_accepted(PROGRAMS);
    assert_accepted(&format!("calculus lazy\n{PROGRAMS}"));
}

#[test]
fn large_numerals_and_deep_terms_stay_small_and_do_not_overflow() {
    let calls = format!("\\x. {}x{}", "x (g (".repeat(1500), "))".repeat(1500));
    let binders = format!("\\x. {}x", "\\y. ".repeat(400));
    let items = vec!["x"; 300].join(", ");
    let text = format!(
        "claim church: I 49000 ~ 49000
         claim calls: I ({calls}) ~ {calls}
         claim binders: I ({binders}) ~ {binders}
         import \"prelude\"
         claim natural: pred 16001 ~ 16000
         claim refuted: 100000 !~ 0
         claim list: I [{items}] ~ [{items}]"
    );
    assert!(text_of(&export(&text), "LambdaEvidence.v").len() < 150_000);
    assert_accepted(&text);
}

#[test]
fn claims_about_programs_are_stated_for_all_contexts() {
    let text = "calculus callcc
        claim programs: c[?E{abort(d[x])}] ~ d[x]
        claim top: top[callcc callcc] ~ top[\\x. abort(x)]
        claim terms: ?E{abort(d[x])} ~ abort(d[I x])
        claim dropped: ?t[\\y. abort(d[y])] !~ ?E{I}
        claim used: e[f (abort(I y))] ~ top[I y]
          by goal: programs";
    assert_has(
        text_of(&export(text), "CallccClaims.v"),
        &["forall (E c d : list frame), pure E -> pure c -> pure d -> let x := free 0 in \
         abort (around c (around E (abort (around d x)))) ≃ abort (around d x)."],
    );
    assert_accepted(text);
}

#[test]
fn a_lemma_may_come_from_another_file_or_be_left_out_of_the_theorems() {
    let Some(coq) = Coq::find() else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.nfb");
    let laws = "claim beta: (\\x y. ?t[y, x]) v w ~ ?t[w, v]\nclaim again: (\\x y. ?s[x] y) a b ~ ?s[a] b\n by goal: beta";
    std::fs::write(folder.path().join("laws.nfb"), laws).unwrap();
    let main = "import \"laws.nfb\"
        claim own: (\\x y. x x y) f g ~ f f g
          by goal: again
        claim chain: (\\x y. x x y) I z ~ I I z ~ z
          by goal1: own";
    std::fs::write(&path, main).unwrap();
    let session = Session::new(&Source::read(&path).unwrap().parse().unwrap(), Task::Check, limits(1000));
    let development = super::Development::new(&session, &[1], &limits(1000));
    assert_eq!(text_of(&development, "LambdaEvidence.v").matches("Lemma ").count(), 4);
    assert_eq!(development.theorems, 1);
    coq.accepts(&development);
}

#[test]
fn coq_accepts_seeded_refutations() {
    let Some(coq) = Coq::find() else { return };
    let claim = |(number, mut random): (usize, Random)| {
        let terms = random.near_pair(8);
        random.claim(&terms).replace("claim c:", &format!("claim c{number}:"))
    };
    let text: String = Random::each(8).enumerate().map(claim).collect();
    let development = export_all(&on_random_claims(&text));
    for omitted in &development.omitted {
        assert!(matches!(omitted.why, Omission::Undecided(_) | Omission::NoContext), "{omitted}");
    }
    let refutations = development.files.iter().map(|(_, text)| text.matches("Definition separation").count());
    assert!(refutations.sum::<usize>() >= 20);
    coq.accepts(&development);
}
