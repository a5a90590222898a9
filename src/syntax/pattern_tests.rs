//! Nested patterns, comparisons and connectives: what they mean, how they print, and their errors.

use super::*;
use crate::term::Term;
use crate::testing::{budget, calculus, file};

const DECLARATIONS: &str = "import \"prelude\"\ndef swap (a, b) = (b, a)\ndef add (a, b) c = a + b + c";

fn read(name: &str, scope: &Scope, text: &str) -> Term {
    parse_term(text, calculus(name), scope).unwrap_or_else(|errors| panic!("{}", errors.render("term", text)))
}

fn result_in(name: &str, scope: &Scope, text: &str) -> String {
    let last = calculus(name).evaluate(read(name, scope, text), 20_000, &budget()).last.term();
    let printed = Printer::new(calculus(name), scope).term(&last).text;
    assert!(read(name, scope, &printed) == last, "{printed}");
    printed
}

fn result(name: &str, text: &str) -> String {
    result_in(name, &file(DECLARATIONS).scope, text)
}

#[test]
fn what_is_written_is_printed_so() {
    let scope = file(DECLARATIONS).scope;
    for (name, text) in [
        ("lambda", "match l with { x :: y :: _ -> f y x | [z] -> z | [] -> a }"),
        ("lazy", "match o with { Some (a, 0) -> a | Some (Left (x :: _), n) -> f n x | _ -> b }"),
        ("lambda", "match n with { 0 -> a | 3 -> b | m -> f m }"),
        ("lambda", "\\(a, b) c (). f a b c"),
        ("lambda", "let f () (a, (b, _)) = g a b in let ((x, y), z) = p in f x y z"),
        ("lambda", "let rec f (a, b) = f (b, a) in f"),
        ("handlers", "handle f a with { get () k -> k a | put (x, y) k -> k y | return (a, b) -> a }"),
        ("lambda", "a < b && c > d || a >= b && c != d"),
        ("lambda", "(a || b) && c"),
        ("lambda", "if a < b then c > d else (a < b, f (<) (>))"),
        ("shift", "f <a && b> c"),
        ("shift", "<a > b && c < d> < <e>"),
        ("shift", "a < b; (c > d)"),
    ] {
        assert_eq!(Printer::new(calculus(name), &scope).term(&read(name, &scope, text)).text, text);
    }
}

#[test]
fn it_means_what_it_does_elsewhere() {
    for (text, expected) in [
        ("match [1, 2] with { [x] -> 0 | x :: y :: _ -> y | _ -> 5 }", "2"),
        ("match 7 with { 0 -> 0 | 6 -> 1 | n -> n }", "7"),
        ("let f () = 1 in f ()", "1"),
        ("fst (swap (1, 2))", "2"),
        ("fst (head (map swap [(1, 2)]))", "2"),
        ("if add (1, 2) 3 == 6 then 1 else 0", "1"),
        ("1 < 2 && 3 > 2 && 2 >= 2 && 1 != 2", "True"),
        ("2<2 || 2>2 || 1 >= 2 || 2 != 2", "False"),
        ("false && Omega", "False"),
        ("true || Omega", "True"),
        ("foldr (&&) true [true, false]", "False"),
        ("(\\y. match l with { [x] -> y | _ -> 0 }) 4", "match l with { [x] -> 4 | _ -> 0 }"),
    ] {
        assert_eq!(result("lambda", text), expected, "{text}");
        assert_eq!(result("lazy", text), expected, "{text}");
    }
}

#[test]
fn what_pairs_up_as_a_reset_is_one() {
    let scope = file(DECLARATIONS).scope;
    for (text, meant) in [
        ("a < b > c", "a (reset(b)) c"),
        ("a < b; c > d", "a (reset(b; c)) d"),
        ("<1>==<2>", "reset(1) == reset(2)"),
        ("\\if then. if < then > x", "\\if then. if (reset(then)) x"),
    ] {
        assert!(read("shift", &scope, text) == read("shift", &scope, meant), "{text}");
    }
}

#[test]
fn a_missing_or_unreachable_branch_is_named() {
    let scope = file(DECLARATIONS).scope;
    for (text, expected) in [
        ("match l with { [] -> 0 | [x] -> 1 }", "none for `_ :: _ :: _`"),
        ("match n with { 0 -> 0 | 1 -> 1 | 2 -> 2 }", "none for `3`"),
        ("match p with { (true, _) -> 0 | (_, true) -> 1 }", "none for `(False, False)`"),
        ("match l with { _ :: _ -> 0 | [x] -> 1 | [] -> 2 }", "`_ :: _` before it takes `[x]`"),
        ("match l with { [0] -> 0 | [[]] -> 1 | _ -> 2 }", "is on `Nat`"),
        ("\\(Some x). x", "does not fit `None`"),
        ("\\(a, (b, a)). a", "named twice"),
    ] {
        let errors = parse_term(text, calculus("lambda"), &scope).unwrap_err().render("term", text);
        assert!(errors.contains(expected), "{errors}");
    }
}

/// Each pattern is a row of `True`, `False` and `_`, so the branch that fits is plain to see.
#[test]
fn the_first_branch_that_fits_is_taken() {
    let scope = file(DECLARATIONS).scope;
    let mut random = fastrand::Rng::with_seed(20);
    let mut accepted = 0;
    for _ in 0..200 {
        let mut row = |words: &[&'static str]| [(); 4].map(|()| words[random.usize(..words.len())]);
        let rows = [(); 3].map(|()| row(&["True", "False", "_"]));
        let value = row(&["True", "False"]);
        let arms: Vec<String> = (0..3).map(|it| format!("({}) -> {it}", rows[it].join(", "))).collect();
        let text = format!("match ({}) with {{ {} | _ -> 3 }}", value.join(", "), arms.join(" | "));
        if parse_term(&text, calculus("lambda"), &scope).is_ok() {
            let fits = |row: &[&str; 4]| row.iter().zip(value).all(|(own, it)| ["_", it].contains(own));
            assert_eq!(
                result_in("lambda", &scope, &text),
                rows.iter().position(fits).unwrap_or(3).to_string()
            );
            accepted += 1;
        }
    }
    assert!(accepted > 100);
}

#[test]
fn no_branch_is_copied_without_bound() {
    let constructors: Vec<String> = (0..20).map(|it| format!("C{it}")).collect();
    let scope = file(&format!("import \"prelude\" data T = {}", constructors.join(" | "))).scope;
    let nested =
        |arm: &str| (0..6).fold("7".into(), |rest: String, _| format!("match {arm} -> 0 | _ -> {rest} }}"));
    assert_eq!(result_in("lambda", &scope, &nested("C5 with { C0")), "7");
    assert_eq!(result_in("lambda", &scope, &nested("(C5, C1) with { (C0, C1)")), "7");

    // Its decision tree has a million leaves.
    let row = |pair, other| {
        (0..40).map(|it| if it / 2 == pair { "True" } else { other }).collect::<Vec<_>>().join(", ")
    };
    let arms: Vec<String> = (0..20).map(|pair| format!("({}) -> {pair}", row(pair, "_"))).collect();
    let wide = format!("match ({}) with {{ {} | all -> 99 }}", row(17, "False"), arms.join(" | "));
    assert_eq!(result_in("lambda", &scope, &wide), "17");
}

#[test]
fn a_word_that_is_broken_keeps_its_indentation() {
    let scope = Scope::default();
    let term = read("lambda", &scope, "f (g x a_rather_long_name_of_a_variable_that_goes_on_and_on)");
    let rows = wrap(&Printer::new(calculus("lambda"), &scope).structured().term(&term), 24);
    assert!(rows.len() > 2 && rows[1..].iter().all(|row| row[0].0.starts_with(' ')));
}
