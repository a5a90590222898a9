//! The notation of programs: what it means, how it prints, and its errors.

use super::*;
use crate::calculus::{CalculusRef, Evaluator};
use crate::term::Term;
use crate::testing::{Random, budget, calculus, file};

const DECLARATIONS: &str = r#"import "prelude"
data Tree = Leaf | Node l x r
data Box = Box x
def KI = \a b. b
def rec even n = match n with { 0 -> True | Succ m -> odd m }
and odd n = match n with { 0 -> False | Succ m -> even m }"#;

fn read(calculus: CalculusRef, scope: &Scope, text: &str) -> Term {
    parse_term(text, calculus, scope).unwrap_or_else(|errors| panic!("{}", errors.render("term", text)))
}

fn result(name: &str, text: &str) -> String {
    let scope = file(DECLARATIONS).scope;
    let last = calculus(name).evaluate(read(calculus(name), &scope, text), 20_000, &budget()).last;
    Printer::new(calculus(name), &scope).term(&last.term()).text
}

#[test]
fn what_is_written_is_printed_so() {
    let scope = file(DECLARATIONS).scope;
    for text in [
        "let f x y = x y in f a",
        "let rec f x = f x in f",
        "rec f x. \\y. f y x",
        "let (x, _, z) = p in z",
        "match t with { Node l _ r -> [l, r] | Leaf -> [] }",
        "match n with { Succ m -> m | _ -> (0, True, ()) }",
        "if a then b else c; d",
        "if a then b else (c; d)",
        "(\\x. x a); \\y. a; y",
        "1 + 2 * 3 - (4 - 5) :: f x :: t",
        "(a :: b) :: c == (d <= e)",
        "f a + \\x. x x",
        "Node (f a) 1 (Node Leaf b Leaf)",
        "foldr (+) 0 (map Succ [f a, b])",
        "(Box a) b",
        "\\if. if a",
        "even 3",
    ] {
        for calculus in crate::calculus::ALL {
            assert_eq!(Printer::new(calculus, &scope).term(&read(calculus, &scope, text)).text, text);
        }
    }
    let scope = file(r"def KI = \a b. b").scope;
    let lambda = calculus("lambda");
    assert_eq!(Printer::new(lambda, &scope).term(&read(lambda, &scope, "f 0 KI")).text, "f 0 KI");
}

#[test]
fn programs_run_as_they_read() {
    for (text, wanted) in [
        ("2 + 3 * 4 - 5", "9"),
        ("(3 - 5, 2 <= 2, 3 <= 2, 4 == 2 * 2, div 7 2, mod 7 2)", "(0, True, False, True, 3, 1)"),
        ("(even 7, odd 7, null [], not false)", "(False, True, True, True)"),
        ("let rec a n = if n == 0 then 1 else b (n - 1) and b n = 2 * c n and c n = a n in a 3", "8"),
        ("reverse (filter even (range 1 6))", "[6, 4, 2]"),
        ("zip (take 2 [a, b, c]) (drop 1 (concat [[1], [2, 3]]))", "[(a, 2), (b, 3)]"),
        ("<(shift k. 1 :: k ()); (shift k. 2 :: k ()); []>", "[1, 2]"),
        ("<(shift k. a, shift k. b)>", "a"),
        ("<(shift k. k) + 1>", "\\x. <(x) + 1>"),
        ("<2 * shift k. k>", "\\x. <2 * x>"),
    ] {
        assert_eq!(result("shift", text), wanted);
    }
    assert_eq!(result("lazy", "2 * 3"), "6");
    assert_eq!(result("lazy", "head (tail (rec ones. 1 :: ones))"), "1");
    assert_eq!(result("head", "match Node Omega a Omega with { Node _ x _ -> x | _ -> Omega }"), "a");
}

#[test]
fn a_recursive_call_is_again_the_very_same_term() {
    for name in ["lambda", "lazy"] {
        let scope = file(DECLARATIONS).scope;
        let calculus = calculus(name);
        let last = calculus.evaluate(read(calculus, &scope, "odd n"), 100, &budget()).last;
        assert_eq!(last.term(), read(calculus, &scope, "match n with { 0 -> False | Succ m -> even m }"));
    }
    let paper = file(r"def theta = \z x. x (\y. z z x y) def fix(v) = \x. theta theta v x").scope;
    let lambda = calculus("lambda");
    assert_eq!(read(lambda, &paper, "rec f x. f a"), read(lambda, &paper, r"fix(\f x. f a)"));
}

#[test]
fn each_error_names_its_cause() {
    for (text, said) in [
        ("term t: match a with { Leaf -> a }", "none for `Node _ _ _`"),
        ("term t: match a with { [] -> a | [] -> b }", "already one for `[]`"),
        ("term t: match a with { Leaf -> a | 0 -> b }", "of the type `Nat`, but this `match` is on `Tree`"),
        ("term t: match a with { Node l r -> a | _ -> b }", "`Node` has 3 fields, and not 2"),
        ("term t: match a with { _ -> a | Leaf -> b }", "never reached"),
        ("term t: match a with { Succ 0 -> a | 0 -> b }", "none for `2`"),
        ("term t: match a with { n -> b | 0 -> a }", "`n` before it is no constructor"),
        ("term t: match a with | 0 -> a | _ -> b", "this branch has no `match t with {`"),
        ("term t: let (x, x) = a in x", "named twice"),
        ("term t: Succ f x", "`Succ` has 1 field"),
        ("term t: if a then b", "no `else`"),
        ("term t: a == b == c", "do not chain"),
        ("term t: [a; b]", "separated by commas"),
        ("term t: case a of Leaf -> b", "`match t with {"),
        ("term t: a < b < c", "do not chain"),
        ("term t: f[1, 2]", "put a space"),
        ("def loop x = loop x", "write `def rec loop`"),
        ("def map f l = map f l", "write `def rec map`"),
        ("def f x = x and g y = y", "write `rec`"),
        ("data T = a | B", "starts with a capital"),
        ("data T = A | A", "named twice"),
    ] {
        let text = format!("{DECLARATIONS}\n{text}");
        let errors = parse_file(&text).expect_err(&text).render("f", &text);
        assert!(errors.contains(said) && errors.starts_with("f:7:"), "{errors}");
    }
    for text in ["1 + 2", "[a]", "f [a, b]", "(a, b)", "()", "True", "let (a, b) = p in a"] {
        let errors = parse_file(&format!("term t: {text}")).expect_err(text);
        assert!(errors.first().unwrap().summary().contains("`import \"prelude\"`"), "{text}");
    }
}

/// A program that uses every construct, with few names, so that they clash.
fn program(random: &mut Random, size: usize) -> String {
    const LEAVES: [&str; 14] =
        ["x", "x", "y", "f", "0", "2", "True", "[]", "()", "Leaf", "Succ", "I", "(+)", "even"];
    const FORMS: [&str; 24] = [
        "# #",
        "# #",
        "(\\x. #) #",
        "\\y. #",
        "let x = # in #",
        "let f x y = # in #",
        "let rec f x = # in #",
        "let rec f x = # and y x = # in #",
        "(rec f y. #) #",
        "#; #",
        "if # then # else #",
        "# + #",
        "# - #",
        "# == #",
        "# :: #",
        "[#, #]",
        "(#, #)",
        "Node # # #",
        "(\\f. f # # #) Node",
        "let (x, y) = # in #",
        "match # with { y :: x -> # | [] -> # }",
        "match # with { Succ x -> # | _ -> # }",
        "match # with { Leaf -> # | _ -> # }",
        "match Box # with { Box x -> # }",
    ];
    if size <= 1 {
        return LEAVES[random.rng.usize(..LEAVES.len())].into();
    }
    let form = match random.rng.u8(..8) {
        0 if random.calculus.has_resets() => "shift f. #",
        1 if random.calculus.has_resets() => "<#>",
        0 if random.calculus.has_programs() => "callcc f. #",
        _ => FORMS[random.rng.usize(..FORMS.len())],
    };
    let mut text = "(".to_owned();
    for c in form.chars() {
        match c {
            '#' => {
                let size = random.rng.usize(1..=size * 2 / 3);
                text += &program(random, size);
            }
            _ => text.push(c),
        }
    }
    text + ")"
}

#[test]
fn every_state_of_a_run_reads_back() {
    let scope = file(DECLARATIONS).scope;
    for mut random in Random::each(40) {
        let calculus = random.calculus;
        let mut run = Evaluator::new(calculus, read(calculus, &scope, &program(&mut random, 12)));
        loop {
            let term = run.program().term();
            let text = Printer::new(calculus, &scope).folding(random.rng.u8(..4) > 0).term(&term).text;
            assert!(read(calculus, &scope, &text) == term, "in {calculus:?}: {text}");
            if run.step(15, &budget()).is_err() {
                break;
            }
        }
    }
}
