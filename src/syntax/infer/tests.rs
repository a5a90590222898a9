use crate::syntax::warnings_in;
use crate::testing::{calculus, file};

/// The warnings of a file that imports the prelude.
fn warnings(text: &str) -> String {
    let text = format!("import \"prelude\"\n{text}");
    file(&text).warnings().render("f", &text)
}

fn warns(cases: &[(&str, &str)]) {
    let is_wrong = |(text, wanted): &(&str, &str)| {
        let said = warnings(text);
        let is_right =
            said.contains(wanted) && said.matches("warning:").count() == 1 && said.contains("note:");
        (!is_right).then(|| format!("{text}\nwanted: {wanted}\n{said}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn is_quiet(texts: &[&str]) {
    let said: String = texts.iter().map(|text| warnings(text)).collect();
    assert!(said.is_empty(), "{said}");
}

#[test]
fn operators_are_for_numbers() {
    for sign in ["==", "<=", "+", "-", "*"] {
        for operand in ["false", "[1]", "(1, 2)", "()", "length"] {
            let wanted = format!("`{sign}` works on `Nat`");
            warns(&[(&format!("term t: {operand} {sign} {operand}"), &wanted)]);
        }
    }
    warns(&[
        ("term t: false == false", "`if a then b else not b`"),
        ("def same a b = a == b term t: same [] []", "`same` needs `Nat`"),
        ("term t: [1] + [2]", "`append a b`"),
    ]);
    is_quiet(&["def (+) = append term t: [1] + [2]"]);
}

#[test]
fn arguments_are_grouped_as_the_function_takes_them() {
    warns(&[
        ("data Tree = Leaf | Node l x r term t: Node (Leaf, 1, Leaf)", "write `Node Leaf 1 Leaf`"),
        ("term t: max (1 + 1, 2)", "write `max (1 + 1) 2`"),
        ("term t: foldr (f, 0, xs)", "write `foldr f 0 xs`"),
        ("def f p = fst p + snd p term t: f 1 2", "write `f (1, 2)`"),
        ("def f p = fst p + snd p term t: f x y", "write `f (x, y)`"),
    ]);
    is_quiet(&["data P = P a b term t: map (P (1, 2)) [3]", "term t: replicate 2 (1, 2)"]);
}

#[test]
fn types_that_are_encoded_alike_differ() {
    warns(&[
        ("claim c: True ~ 0", "the sides have different types, `Bool` and `Nat`"),
        ("claim c: null [] ~ length []", "the sides have different types"),
        ("claim c: x ~ [] ~ 0", "the sides have different types"),
        ("claim c: [True] ~ [0]", "`List Bool` and `List Nat`"),
        ("data Light = On | Off term t: not On", "`not` needs `Bool`"),
    ]);
}

#[test]
fn ordinary_slips_are_caught() {
    warns(&[
        ("term t: 1 + max 2", "give it 1 more argument"),
        ("claim c: map f ~ []", "give `map f` 1 more argument"),
        ("def rec len l = match l with { [] -> 0 | _ :: t -> 1 + len }", "1 more argument"),
        ("def rec go a l = match l with { [] -> a + 0 | h :: t -> go (a + h) }", "1 more argument"),
        ("term t: length [1] [2]", "takes 1 argument, and is given 2"),
        ("term t: pred length [1]", "write `(length [1])`"),
        ("term t: [1 2]", "no function"),
        ("term t: if 1 then a else b", "`1 != 0`"),
        ("def f b = if b then 1 else []", "the branches have different types"),
        ("term t: [1] :: 2", "write `2 :: [1]`"),
        ("def f l = match l with { [] -> [] | h :: t -> t :: h }", "write `h :: t`"),
        ("def rec rev l = match l with { [] -> [] | h :: t -> rev t :: h }", "`append (rev t) [h]`"),
        ("term t: 1 :: 2", "write `[2]`"),
        ("term t: match 1 with { [] -> a | _ :: _ -> b }", "the patterns are for `List a`"),
        ("term t: let (a, b) = (1, 2, 3) in a", "the patterns are for `(a, b)`"),
        ("term t: map [1] Succ", "check their order"),
        ("term t: foldr 0 (+) [1]", "`foldr` needs"),
        ("term t: map not [1]", "`List Bool`"),
        ("data E = Lit Nat | Add E E term t: Add 1 (Lit 2)", "`Add` needs `E`"),
        ("data Box a = Box a def open b = match b with { Box x -> x } term t: not (open (Box 1))", "`Bool`"),
        ("calculus shift term t: <shift k. 1 + true>", "`+` works on `Nat`"),
        ("def wrong x = x + true term t: not (wrong 1)", "`+` works on `Nat`"),
    ]);
}

#[test]
fn both_places_are_shown() {
    let said = warnings("def f x =\n  x + length x");
    assert!(
        said.contains("f:3:14: warning: `length` needs `List a` here, but `x` has the type `Nat`"),
        "{said}"
    );
    assert!(said.contains("f:3:5: note: `Nat` comes from here"), "{said}");
}

#[test]
fn a_text_that_stands_alone_is_inferred() {
    let scope = file("import \"prelude\"").scope;
    for (text, count) in [("True ~ 0", 1), ("not 1", 1), ("not True ~ False", 0)] {
        assert_eq!(warnings_in(text, calculus("lambda"), &scope).count(), count, "{text}");
    }
}

#[test]
fn what_is_untyped_on_purpose_is_quiet() {
    is_quiet(&[
        r"def rec from n = (n, \_. from (n + 1)) term t: fst (snd (from 0) ()) + 1",
        r"def rec down n = if n == 0 then () else (n, down (n - 1)) term t: fst (down 2)",
        r"term t: (\x. x x) (\x. x) 1 + 1",
        r"def fix f = (\x. f (\v. x x v)) (\x. f (\v. x x v)) term t: fix (\f n. if n == 0 then 1 else n * f (n - 1)) 3",
        r"def both f = (f 1, f True) term t: both I",
        r"claim c: f x; f y; (x + 1, not y) ~ (map f [1]; map f [True]; z)",
        r"def two f x = f (f x) term t: (two two Succ 0, two (\x. [x]) 1)",
        r#"import "combinators" def two f x = f (f x) term t: sub (mul two two) two Succ 0"#,
        r"claim c: True ~ \t f. t claim d: \z s. s 0 ~ 1 claim e: I ~ ()",
        r"term t: (True 1 2, (1, 2) (\a b. a), 3 0 I)",
        r"def choose b x y = b x y term t: choose True 1 2",
        r"calculus shift term t: not <1 + shift k. True>",
        r"calculus callcc claim c: 1 + abort(top[True]) ~ True",
        r"calculus handlers term t: length (handle 1 + do fail () with { fail _ _ -> [] | return x -> [x] })",
        r"data Box = Box tag x def f b = match b with { Box t x -> if t then x + 1 else length x }
          term t: map f [Box True 1, Box False []]",
        r"def rec depth l = match l with { [] -> 0 | h :: t -> max (1 + depth h) (depth t) }",
        r"def rec from n = (n, from (n + 1)) def start b = if b then () else (0, from 1)",
        r"def when c t = if c then t () else () claim c: when true (\u. 3) ~ 3",
        r"def both a b s = s a b def swap p = both (p (\a b. b)) (p (\a b. a)) term t: swap (both 1 True)",
        r"term t: let id x = x in (id 1 + 1, not (id True))",
    ]);
}

#[test]
fn a_type_that_explodes_gets_no_warning() {
    let doubling: String = (1..=60).map(|n| format!("let f{n} x = f{0} (f{0} x) in ", n - 1)).collect();
    let sharing: String = (1..=60).map(|n| format!(r"(\x{n}. ")).collect();
    let shared: String = (1..=60).rev().map(|n| format!(") (x{0}, x{0})", n - 1)).collect();
    is_quiet(&[
        &format!("term t: let f0 x = (x, x) in {doubling} f60 1 + 1"),
        &format!("term t: {sharing} x60 {shared} + 1"),
    ]);
}

#[test]
fn a_header_and_typed_fields_give_their_types() {
    let tree = "data Tree a = Leaf | Node (Tree a) a (Tree a)";
    warns(&[
        ("claim c (n : Nat): length n ~ n", "`length` needs `List a`"),
        ("claim c (n : Nat) when n + 1: n ~ n", "`when` needs `Bool`"),
        ("claim c (xs : List a): sum xs ~ 0", "`a` stands for any values, but they are used as `Nat`"),
        ("claim c (p : total Nat -> Bool): p 1 + 1 ~ 0", "`+` works on `Nat`"),
        ("claim c (p : (Nat, Bool)): snd p + 1 ~ 0", "`+` works on `Nat`"),
        (&format!("{tree} term t: Node (Node Leaf 1 Leaf) True Leaf"), "`Node` needs `Nat`"),
        ("data Row = Row (List (Nat, Bool)) term t: Row [(1, 2)]", "`Row` needs `List (Nat, Bool)`"),
    ]);
    is_quiet(&[
        "claim c (xs : List a): iter f xs ~ iter (\\x. f x) xs",
        "claim c (xs : List a) (ys : List b): length (append xs ys) ~ length xs + length ys",
        "claim c (f : total b -> a -> b) (z : b) (xs : List a): foldl f z xs ~ foldl f z (append xs [])",
        "claim c (sum : Nat) (not : Bool) when not: sum + 0 ~ sum",
        "claim c (b : Bool): b x y ~ if b then x else y",
    ]);
}

fn inferred(text: &str) -> Option<String> {
    let file = file(&format!("import \"prelude\"\n{text}"));
    let claim = file.claims().last().unwrap();
    let header = claim.inferred_header()?;
    assert!(header.variables.iter().all(|(_, of)| of.is_well_formed()), "{text}");
    Some(crate::syntax::Printer::of(claim).header(&header))
}

#[test]
fn an_untyped_claim_has_the_header_that_its_uses_ask_for() {
    for (text, header) in [
        ("claim c: append (append xs ys) zs ~ append xs (append ys zs)", "(xs ys zs : List a)"),
        ("claim c: if b then x else x ~ x", "(b : Bool)"),
        ("claim c: length (x :: xs) ~ n + 1", "(xs : List a) (n : Nat)"),
        ("claim c: (fst p, snd p) ~ p", "(p : (a, b))"),
        ("claim c: filter p xs ~ xs", "(p : total a -> Bool) (xs : List a)"),
        ("claim c: foldl f z xs ~ z", "(f : total a -> b -> a) (z : a) (xs : List b)"),
        ("claim c: h (\\x. x + 1) n ~ n + 0", "(n : Nat)"),
        ("claim c: map (\\f. f 1) fs ~ []", "(fs : List a)"),
        ("data T a = L | N (T a) a claim c: match t with { L -> L | N u x -> N u x } ~ t", "(t : T a)"),
        ("calculus callcc claim c: callcc k. m + n ~ n + m", "(m n : Nat)"),
    ] {
        assert_eq!(inferred(text).as_deref(), Some(header), "{text}");
    }
    for text in [
        "claim c: I x ~ x",
        "claim c (n : Nat): n + m ~ m + n",
        "claim c: length x + x ~ 0",
        "data T = L | N l x claim c: match t with { L -> L | N u x -> N u x } ~ t",
    ] {
        assert_eq!(inferred(text), None, "{text}");
    }
}
