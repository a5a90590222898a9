//! Edits to statements that have headers.

use super::rename::with_uses_renamed;
use super::{missing_heading, split_name};
use crate::calculus::{self, LAMBDA};
use crate::syntax::{File, parse_goal};
use crate::term::Name;
use crate::testing::file;

const PRELUDE: &str = "import \"prelude\"\n";

fn typed_into(text: &str, typed: &str) -> String {
    file(text).text_with_typed(LAMBDA, typed, None).unwrap().text
}

#[test]
fn a_typed_claim_gets_its_keyword_its_name_and_the_prelude() {
    for (typed, written) in [
        ("(n : Nat): n + 0 ~ n", "claim main (n : Nat): n + 0 ~ n"),
        ("zero (n : Nat): n + 0 ~ n", "claim zero (n : Nat): n + 0 ~ n"),
        ("(term b : Bool) when\n  b: term ~ b", "claim main (term b : Bool) when\n  b: term ~ b"),
        (
            "one\n  (b : Bool): b ~ b\n(n : Nat): n ~ n",
            "claim one\n  (b : Bool): b ~ b\nclaim main (n : Nat): n ~ n",
        ),
        ("data T = A (List T)\n(t : T): t ~ t", "data T = A (List T)\nclaim main (t : T): t ~ t"),
    ] {
        assert_eq!(typed_into("", typed), format!("{PRELUDE}{written}\n"));
    }
}

#[test]
fn a_header_is_typed_and_changed_with_the_terms() {
    let file = file(&format!("{PRELUDE}claim c (n : Nat) when 1 <= n: n ~ n"));
    let text = &file.claims().next().unwrap().text;
    assert_eq!(text.after_heading(), "(n : Nat) when 1 <= n: n ~ n");
    for heading in [text.heading(), "claim c:"] {
        assert_eq!(missing_heading("(b : Bool): b ~ b", heading), "claim c ");
        assert_eq!(missing_heading("(f b) ~ b", heading), "claim c: ");
        assert_eq!(missing_heading("d (b : Bool): b ~ b", heading), "claim ");
    }
}

#[test]
fn the_name_of_a_typed_pair_ends_before_its_header() {
    assert_eq!(split_name("(n : Nat): n ~ n"), (None, "(n : Nat): n ~ n"));
    assert_eq!(split_name("p (n : Nat): n ~ n"), (Some("p"), "(n : Nat): n ~ n"));
    assert_eq!(split_name("p: (x :: l) ~ l"), (Some("p"), " (x :: l) ~ l"));
    assert_eq!(split_name("(x :: l) ~ l"), (None, "(x :: l) ~ l"));
}

#[test]
fn a_renaming_follows_into_conditions_and_witnesses_and_passes_over_other_words() {
    let renamed = |keyword: &str, old: &str, rest: &str| {
        with_uses_renamed(&format!("{keyword} {old}"), &format!("{keyword} new"), rest)
    };
    assert_eq!(
        renamed("def", "total", " claim c (f : total a -> b) when total f: total ~ f"),
        " claim c (f : total a -> b) when new f: new ~ f"
    );
    assert_eq!(
        renamed("def", "when", " claim c (x : a) when when x: x ~ x"),
        " claim c (x : a) when new x: x ~ x"
    );
    assert_eq!(
        renamed("def", "n", " claim c (n : Nat): n ~ n term t: n"),
        " claim c (n : Nat): n ~ n term t: new"
    );
    for (old, before, after) in [
        ("law", "rewrite[back law 1, ](law(refl))", "rewrite[back new 1, ](new(refl))"),
        (
            "back",
            "rewrite[back back 1, ](rewrite[back 0, ](back))",
            "rewrite[back new 1, ](rewrite[new 0, ](new))",
        ),
        ("cases", "cases[1, ](cases(cases))", "cases[1, ](cases(new))"),
    ] {
        let line = |derivation| format!(" claim d: x ~ x by goal: {derivation}");
        assert_eq!(renamed("claim", old, &line(before)), line(after));
    }
}

fn assert_reads_back(edited: &File) {
    let read = file(&edited.text());
    assert!(read.claims().map(|it| it.chain()).eq(edited.claims().map(|it| it.chain())), "{}", edited.text());
}

#[test]
fn a_header_is_added_replaced_and_taken_away_with_every_comment_kept() {
    let text =
        format!("{PRELUDE}-- above\nclaim c :  m + n -- inside\n  ~ n + m -- beside\n  by goal: todo\n");
    let old = file(&text);
    let claim = old.claims().next().unwrap();
    let typed = old.with_claims([claim.with_header(claim.inferred_header().unwrap())]);
    assert_eq!(typed.text(), text.replace("claim c :", "claim c (m n : Nat):"));
    assert_reads_back(&typed);

    let old = file(&format!("{PRELUDE}claim c (m : Nat) -- why\n  when m < 2: m ~ m"));
    let bare = old.with_claims([old.claims().next().unwrap().with_header(Default::default())]);
    assert_eq!(bare.text(), format!("{PRELUDE}-- why\nclaim c: m ~ m"));
    assert_reads_back(&bare);
}

#[test]
fn lemmas_go_above_a_claim_and_its_comment_and_read_back() {
    for calculus in calculus::ALL {
        let head = format!("{PRELUDE}calculus {}", calculus.name());
        let old = file(&format!("{head}\n-- A law.\nclaim c: x ~ x\n  def own = I pair p: own ~ own\n"));
        let claim = old.claims().next().unwrap();
        let stated = "(m n : Nat) when n <= m: m - n + n ~ m";
        let (goal, _) = parse_goal(stated, calculus, &claim.scope, None).unwrap();
        let lemmas = ["c_1", "c_2"].map(|name| claim.lemma(Name::new(name), goal.clone()));
        let new = old.with_claims_before(claim.name, lemmas);
        let wanted = format!("{head}\n\nclaim c_1 {stated}\n\nclaim c_2 {stated}\n\n-- A law.\nclaim c:");
        assert!(new.text().starts_with(&wanted), "{}", new.text());
        assert_reads_back(&new);
    }
    let old = file("claim c: x ~ x");
    let claim = old.claims().next().unwrap();
    let new = old.with_claims_before(claim.name, [claim.lemma(Name::new("l"), claim.goal().clone())]);
    assert_eq!(new.text(), "claim l: x ~ x\n\nclaim c: x ~ x");
}

#[test]
fn a_condition_is_read_again_for_another_way_of_passing() {
    let text = "claim c (m n : Nat) when m + 1 <= n: m ~ n";
    let in_calculus = |name: &str| file(&format!("{PRELUDE}calculus {name}\n{text}"));
    let (by_value, by_name) = (in_calculus("lambda"), in_calculus("lazy"));
    let wanted = by_name.claims().next().unwrap();
    let read = by_value.claims().next().unwrap().terms_as_read_in(wanted.calculus);
    assert_eq!(read, Some(wanted.chain()));
}
