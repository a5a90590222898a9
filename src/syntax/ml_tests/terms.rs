use super::{read, result, warnings};
use crate::calculus::ML;
use crate::term::{Op, Primitive, Term};
use crate::testing::show;

#[test]
fn signs_bind_as_in_ocaml() {
    for (text, bracketed) in [
        ("!f x", "(!f) x"),
        ("f !x y", "(f (!x)) y"),
        ("!!r + 1", "(!(!r)) + 1"),
        ("-f x * y", "(-(f x)) * y"),
        ("a - -b", "a - (-b)"),
        ("n -1", "n - 1"),
        ("a / b * c % d", "((a / b) * c) % d"),
        ("a + b / c :: l", "(a + (b / c)) :: l"),
        ("r := a || b && c", "r := (a || (b && c))"),
        ("r := s := 1", "r := (s := 1)"),
        ("x<y && y>z", "(x < y) && (y > z)"),
        ("r:=!r+1", "r := ((!r) + 1)"),
        ("if a then r := 1; 2", "(if a then (r := 1) else ()); 2"),
        ("if a then r := 1 else r := 2; 3", "(if a then (r := 1) else (r := 2)); 3"),
        ("if a then if b then f () else g ()", "if a then (if b then f () else g ()) else ()"),
        ("if a then let x = 1 in f x; g x", "if a then (let x = 1 in (f x; g x)) else ()"),
        ("(if a then f (), 1)", "((if a then f () else ()), 1)"),
        ("f[1]", "f (1 :: [])"),
        ("(True, false)", "(true, False)"),
        (r"(\x. x : Int -> _)", r"((\x. x) : Int -> _)"),
        (r"\(f : Int -> Int) -> f", r"\(f : (Int -> Int)). f"),
        ("((/), (:=), ref, Some)", r"(\a b. a / b, \a b. a := b, \x. ref x, \x. Some x)"),
        ("(x : _)", "x"),
    ] {
        assert_eq!(read(text), read(bracketed), "{text}");
        assert_eq!(read(&show(ML, &read(text))), read(text), "{text}");
    }
}

#[test]
fn a_minus_before_digits_is_a_part_of_the_integer() {
    assert_eq!(read("-3"), Term::integer(-3));
    assert_eq!(read("-(3)"), Term::primitive(Primitive::Negate, [Term::integer(3)]));
    assert_eq!(read("18446744073709551615"), Term::integer(u64::MAX));
    assert_eq!(read("-36893488147419103232"), Term::integer(-(1_i128 << 65)));
}

#[test]
fn a_parameter_is_taken_apart_at_once() {
    let function = read(r"\(a, b). b");
    let (op, children) = function.children()[0].as_op().unwrap();
    assert!(matches!(op, Op::Match(_)));
    assert_eq!(children, [Term::bound(0), read(r"\a b. b")]);
}

#[test]
fn programs_give_their_results() {
    let wide: Vec<String> = (0..100).map(|n| n.to_string()).collect();
    let wide = format!("term t: let (x{}) = ({}) in x99 - x1", wide.join(", x"), wide.join(", "));
    let classify =
        "def f p = match p with { (0, _) -> 1 | (_, [x]) -> x | (-1, _ :: y :: _) -> y | (n, _) -> n }";
    let parity = "even n = n == 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)";
    for (text, expected) in [
        (&*wide, "98"),
        (
            &format!(
                "{classify} term t: [f (0, [5]), f (2, [5]), f (-1, [5, 6]), f (7, [5, 6]), f (-1, [])]"
            ),
            "[1, 5, 6, 7, -1]",
        ),
        (&format!("def rec {parity} term t: (even 4, odd 4)"), "(true, false)"),
        (&format!("term t: let k = 3 in let rec {parity} in (even k, odd k)"), "(false, true)"),
        (
            "term t: let k = 9 in let rec a n = if n < 1 then k else b n and b n = 1 + c n and c n = a (n - 1) in c 3",
            "11",
        ),
        (
            "term t: let c = ref 0 in match (c := !c + 1; !c) with { 5 -> 0 | 6 -> 0 | n -> 10 * n + !c }",
            "11",
        ),
        (
            "term t: match Some (Left 2) with { None -> 0 | Some (Right x) -> x | Some (Left (x : Int)) -> -x }",
            "-2",
        ),
        ("term t: match 1 with { 0 -> 0 }", "Omega"),
        (
            "term t: let rec f (n : Int) (m : Int) = if n == 0 then m else f (n - 1) (m * 2) in f 70 1",
            "1180591620717411303424",
        ),
        ("data B = B (Ref Int) (Int -> Int) term t: let (B c f) = B (ref 1) (\\x. x + 1) in f !c", "2"),
        ("def twice(t) = t; t term t: let c = ref 0 in twice(c := !c + 1); !c", "2"),
        (
            "def pick(t) = match t with { 0 -> 0 | n -> n } term t: let c = ref 0 in pick(c := !c + 1; !c)",
            "1",
        ),
        ("def dup (a, b) = a + a term t: let c = ref 0 in dup ((c := !c + 1; !c), 0)", "2"),
        ("def id (x : a) = x term t: (id 1, id true)", "(1, true)"),
        ("def (+) a b = a * b term t: 2 + 3", "6"),
        ("term t: let ref = 1 in let not = 2 in let reset () = 3 in ref + not + reset ()", "6"),
        (
            "import \"lists\" term t: (sort [2, -1, 0], sum (range (-2) 3), maximum [-3, -2], take (-1) [1])",
            "([-1, 0, 2], 3, -2, [])",
        ),
    ] {
        assert_eq!(result(text), expected, "{text}");
    }
}

#[test]
fn warnings_name_what_is_missing_or_unreached() {
    for (text, expected) in [
        (r"term t: \l. match l with { [] -> 0 | [Some x] -> x }", "has none for `None :: _`"),
        (r"term t: \p. match p with { (0, true) -> 0 | (_, false) -> 1 }", "has none for `(1, true)`"),
        (r"term t: \n. match n with { m -> m | 0 -> 1 }", "never reached"),
        (r"term t: \(Some x). x", "does not fit `None`"),
        ("def x = ref 0", "each use of `x` makes a new cell"),
        (r"term t: \l. length l + 1", "import \"prelude\""),
    ] {
        let found = warnings(&format!("calculus ml\n{text}"));
        assert!(found.contains(expected), "{found}");
    }
    let counter = r"calculus ml def counter = let c = ref 0 in \(). c := !c + 1; !c  def cell () = ref 0";
    assert_eq!(warnings(counter), "");
}

#[test]
fn depth_overflows_no_stack() {
    let nested = format!("{}1{}", "-(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(read(&nested).size(), 20_001);
}
