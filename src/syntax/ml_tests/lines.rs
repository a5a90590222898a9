use crate::calculus::{Assertion, ML, Word};
use crate::syntax::{Claim, File};
use crate::term::{Name, Op, Side, Term, Type};
use crate::testing::file;

const CLAIM: &str = "calculus ml\nclaim c: let x = ref 0 in \\(). !x ~ \\(). 0";

fn claim(file: &File) -> &Claim {
    file.claims().next().unwrap()
}

fn lines(text: &str) -> Vec<Assertion> {
    claim(&file(text)).assertions().cloned().collect()
}

fn var(name: &str) -> Term {
    Term::var(Name::new(name))
}

#[test]
fn a_line_has_a_side_variables_and_terms() {
    let found = lines(&format!(
        "{CLAIM}\n island x, x'\n doomed\n calls left loop\n holds (n m : Int) (f : () -> ()): x := (n, m), y := f\n \
         guarantee old !x\n   <= depth\n requires left < right"
    ));
    let words: Vec<Word> = found.iter().map(|line| line.word).collect();
    assert_eq!(
        words,
        [Word::Island, Word::Doomed, Word::Calls, Word::Holds, Word::Guarantee, Word::Requires]
    );
    assert_eq!(found[0].terms, [var("x"), var("x'")]);
    assert!(found[1].terms.is_empty());
    assert_eq!((found[2].alone, found[5].alone), (Some(Side::Left), None));
    assert_eq!((&found[3].variables[1], found[3].terms.len()), (&(Name::new("m"), Type::Int), 2));
    let old = Term::op(Op::Old, [Term::op(Op::Read, [var("x")])]);
    assert_eq!(found[4].terms[0].children(), [old, Term::op(Op::Depth, [])]);
}

#[test]
fn a_word_that_is_bound_or_awaited_is_a_name() {
    for text in [
        "claim c: f 1 ~ let always = 1 in f\n  always",
        "claim c: \\x. f x ~ \\(calls, y). g\n  calls",
        "claim c (island : Int): 1 ~ f\n  island",
        "claim c: (island : Int): 1 ~ f\n  island",
        "def holds = 1 claim c: 1 ~ f\n  holds",
        "claim c: f\n  doomed ~\n  doomed",
        "claim c: 1 ~ f island",
    ] {
        assert_eq!(lines(&format!("calculus ml\n{text}")), [], "{text}");
    }
    for text in [
        "claim c: let calls = 1 in calls ~ 1",
        "claim c: 1 ~ (let calls = 1 in calls)",
        "claim c: 1 ~ let f calls = 1 in f 1",
        "claim calls (n : Int): 1 ~ 1",
        "claim c: 1 ~ 1\n  def k = 1",
    ] {
        assert_eq!(lines(&format!("calculus ml\n{text}\n  calls f")).len(), 1, "{text}");
    }
}

#[test]
fn the_claims_names_hide_definitions_and_words() {
    let file = file(
        "calculus ml import \"prelude\"
         claim c: 0 ~ let sum = ref 0 in let depth = ref 0 in let calls = 0 in let old = 0 in length []",
    );
    let texts = ["invariant !sum == length [old] + old !depth + depth ()", "by calls length"];
    let new = texts.map(|text| claim(&file).parse_assertion(text).unwrap());
    let mut names: Vec<_> = new[0].terms[0].variables().iter().map(|it| it.as_str()).collect();
    names.sort();
    assert_eq!(names, ["depth", "old", "sum"]);
    assert_eq!(new[1].terms, [var("length")]);
    assert_eq!(lines(&file.with_claims([claim(&file).with_assertions(&new, "\n")]).text()), new);
}

#[test]
fn new_lines_keep_comments_and_the_text_of_those_that_stay() {
    let old = "\n  island  x -- one\n  -- two\n  invariant !x == 1 -- three\n  always false -- four\n  doomed\nterm t: 1";
    let file = file(&format!("{CLAIM}{old}"));
    let with = |texts: &[&str]| {
        let new: Vec<_> = texts.iter().map(|text| claim(&file).parse_assertion(text).unwrap()).collect();
        let text = file.with_claims([claim(&file).with_assertions(&new, "\n")]).text();
        assert_eq!(lines(&text), new);
        text[CLAIM.len()..].to_owned()
    };
    assert_eq!(with(&["island x", "invariant !x == 1", "always false", "doomed"]), old);
    assert_eq!(
        with(&["island x", "holds", "invariant !x == 0", "calls f"]),
        "\n  island  x -- one\n  holds\n  -- two\n  invariant !x == 0 -- three\n  -- four\n  calls f\nterm t: 1"
    );
    assert_eq!(with(&[]), "\n  -- one\n  -- two\n  -- three\n  -- four\nterm t: 1");
}

#[test]
fn typed_lines_join_the_claim_in_view() {
    let typed = file(CLAIM).text_with_typed(ML, "island x\ninvariant !x == 0", Some(Name::new("c"))).unwrap();
    assert_eq!(typed.summary, "2 proof lines for c");
    assert_eq!(lines(&typed.text).len(), 2);
}

#[test]
fn a_renamed_definition_is_followed_into_lines() {
    let text = |name| {
        format!(
            "calculus ml\ndef {name} = 1\nclaim a: 1 ~ 1\nclaim c: ({name} : Int) ~ 1\n  using a\n  always {name} > 0\n  by doomed {name} < 0"
        )
    };
    assert_eq!(file(&text("k")).text_with_head(1, "def one = 1".into()), text("one"));
}
