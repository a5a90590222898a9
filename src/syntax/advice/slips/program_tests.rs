//! The slips of those who are used to another programming language.

use crate::syntax::parse_file;

const HEAD: &str = "import \"prelude\"\ncalculus handlers\ndata Tree = Leaf | Node l x r\n";

/// A text that starts with no keyword is a term.
fn in_file(text: &str) -> String {
    let is_statement =
        ["def ", "data ", "calculus ", "type ", "datatype "].iter().any(|it| text.starts_with(it));
    format!("{HEAD}{}{text}", if is_statement { "" } else { "term t: " })
}

/// Whether the text is accepted, and its warnings or its errors.
fn read(text: &str) -> (bool, String) {
    let text = in_file(text);
    match parse_file(&text) {
        Ok(file) => (true, file.warnings().render("f", &text)),
        Err(errors) => (false, errors.render("f", &text)),
    }
}

#[track_caller]
fn all_say(is_accepted: bool, cases: &[(&str, &str)]) {
    let fault = |(text, wanted): &(&str, &str)| {
        let (accepted, said) = read(text);
        let is_right = if wanted.is_empty() { said.is_empty() } else { said.contains(wanted) };
        (accepted != is_accepted || !is_right).then(|| format!("{text}\nwanted: {wanted}\n{said}\n"))
    };
    let faults: String = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[track_caller]
fn warned(cases: &[(&str, &str)]) {
    all_say(true, cases);
}

#[track_caller]
fn refused(cases: &[(&str, &str)]) {
    all_say(false, cases);
}

#[track_caller]
fn quiet(texts: &[&str]) {
    all_say(true, &texts.iter().map(|text| (*text, "")).collect::<Vec<_>>());
}

#[test]
fn an_operation_that_is_never_raised() {
    warned(&[
        ("handle (do fail; 1) with { fail _ _ -> 0 }", "`do fail` is a value"),
        ("(if b then do fail else f ()); 1", "write `do fail ()`"),
        ("handle do fail with { fail _ _ -> 0 }", "write `do fail ()`"),
        ("def safe n = if n == 0 then do fail else 1", "write `do fail ()`"),
        ("def first l = match l with { [] -> do fail | _ :: _ -> 1 }", "write `do fail ()`"),
        ("do get + 1", "write `do get ()`"),
        ("if do flip then a else b", "write `do flip ()`"),
        ("let x = do get in do put (x + 1)", "write `do get ()`"),
        ("let _ = do tick in 1", "write `do tick ()`"),
        ("handle let x = do get in x with { get _ k -> k 1 }", "write `do get ()`"),
        ("do put (do get)", "write `do get ()`"),
        (r"run (\_. do fail)", "write `do fail ()`"),
        ("do put 1; do get", "write `do get ()`"),
        ("def fail = do fail term t: fail; 1", "write `fail ()`"),
        ("handle get () with { get _ k -> k 1 }", "write `do get`"),
        ("handle perform (get ()) with { get _ k -> k 1 }", "write `do get`"),
    ]);
    quiet(&[
        "do fail (); 1",
        "iter (do yield) [1, 2]; 3",
        "let get = do get in get () + get ()",
        "let emit = do yield in iter emit l",
        "(if b then do left else do right) 1",
        "def fail = do fail",
    ]);
}

#[test]
fn a_forgotten_rec() {
    warned(&[
        ("let sum l = match l with { [] -> 100 | h :: t -> h + sum t } in sum [1, 2]", "`let rec sum`"),
        (r"let length = \l. if null l then 0 else 1 + length (tail l) in length", "`let rec length`"),
        ("let f n = n in let f n = if n == 0 then 1 else f (n - 1) in f", "the outer function"),
        (r"let go = \n. if n == 0 then 1 else go (n - 1) in go", "`let rec go`"),
        ("let go n = go n in go", "`let rec go`"),
        (r"def f = I term u: f def f = \n. if n == 0 then 1 else f (n - 1)", "`def rec f`"),
    ]);
    refused(&[("def sum l = match l with { [] -> 100 | h :: t -> h + sum t }", "`def rec sum`")]);
    quiet(&[
        "let sum l = sum l + 1 in sum",
        "let div a b = if b == 0 then 0 else div a b in div",
        r"\k. let k v = if v then k 1 else k 2 in k",
        r"\n. let n = if n == 0 then 1 else n in n",
    ]);
}

#[test]
fn rec_over_what_is_no_function() {
    warned(&[
        ("let rec f x = x + y and y = 2 in f 1", "`let y = ..` and no `rec`"),
        ("def rec f x = x :: y and y = [1]", "`def y = ..` and no `rec`"),
        ("let rec n = length [1] in n", "`n` is no function"),
        ("let rec x = x + 1 in x", "give it a parameter"),
        ("let rec f x = if x == 0 then 1 else y and y = f 0 in y", "`y` is no function"),
        ("rec x. 2", "`x` is no function"),
    ]);
    quiet(&[
        "let rec ones = 1 :: ones in take 2 ones",
        r"let rec f = \x. f x in f",
        "let rec f x = g x and g = f in g 1",
        "calculus lazy term t: let rec f x = x + y and y = 2 in f 1",
    ]);
}

#[test]
fn a_word_as_an_operator() {
    warned(&[
        ("true and false", "`a && b`"),
        ("not a or b", "`a || b`"),
        ("x == 1 andalso p y", "`a && b`"),
        ("f x orelse g y", "`a || b`"),
        ("7 mod 2", "`mod a b`"),
        (r"def even n = n mod 2 == 0", "`mod a b`"),
        ("length l div 2", "`div a b`"),
        ("(a + b) div 2", "`div a b`"),
        ("3 max 4", "`max a b`"),
        ("def and a b = if a then b else False term t: p and q", "`a && b`"),
    ]);
    refused(&[
        ("x == 1 or y == 2", "`a || b`"),
        ("def both a b = a and b", "`a && b`"),
        ("7 `mod` 2", "`mod a b`"),
        ("[1] ++ [2]", "`append a b`"),
    ]);
    quiet(&["foldr div 1 l", "foldl max 0 l", "f mod 2", "let on g a b = g a b in on mod 7 2", "mod 7 2"]);
}

#[test]
fn a_negative_number() {
    warned(&[
        ("max 3 -1", "this is `(max 3) - 1`"),
        ("f -1", "this is `f - 1`"),
        ("Succ -1", "no negative numbers"),
        ("2 * min 3 -n", "no negative numbers"),
        ("do put -1", "no negative numbers"),
    ]);
    refused(&[
        ("max 3 (-1)", "no negative numbers"),
        ("1 + -2", "no negative numbers"),
        ("[1, -2]", "no negative numbers"),
        ("-1", "no negative"),
    ]);
    quiet(&["n -1", "3 -1", "length l -1", "f (n-1)", "max 3 4 - 1"]);
}

#[test]
fn another_languages_clause() {
    warned(&[
        ("handle do get () with { effect get k -> k 5 }", "this handles a label named `effect`"),
        ("handle f () with { ctl ask k -> k 5 }", "`ask x k -> ..`"),
        ("handle do get () with { case get k -> k 5 }", "`get x k -> ..`"),
        ("handle do get () with { get k _ -> k 5 }", "`get _ k -> ..`"),
        ("handle do get () with { get _ k -> continue k 5 }", "`continue` is a free variable"),
        ("handle do get () with { get _ _ -> resume 5 }", "`resume` is a free variable"),
    ]);
    refused(&[
        ("handle 1 with { x -> x + 1 }", "`return x -> ..`"),
        ("handle 1 with { get _ k -> match k 1 with { 0 -> 1 | _ -> 2 } | val y -> y }", "`return y -> ..`"),
        ("handle do get () with { effect get () k -> k 5 }", "`get x k -> ..`"),
        ("handle do get () with { effect (Get u) k -> k 5 }", "`get x k -> ..`"),
        ("handle do get () with { get -> 5 }", "`get x k -> ..`"),
        ("handle f () with | get u k -> k 5", "handle t with {"),
    ]);
    quiet(&[
        "handle do effect 1 with { effect x k -> k x }",
        "handle f () with { get _ resume -> resume 1 }",
    ]);
}

#[test]
fn a_constructor_in_lower_case() {
    warned(&[
        ("match [1, 2] with { h :: nil -> 0 | _ -> 1 }", "write `[]`"),
        ("match l with { h :: nil -> nil | _ -> l }", "write `[]`"),
        ("match n with { Succ zero -> 0 | _ -> 1 }", "write `0`"),
        ("match t with { Node leaf x _ -> x | _ -> 1 }", "write `Leaf`"),
    ]);
    refused(&[
        ("def empty = leaf", "write `Leaf`"),
        ("match t with { Leaf -> 0 | node l x r -> 1 }", "write `Node`"),
        ("match l with { nil -> 0 | h :: t -> 1 }", "write `[]`"),
    ]);
    quiet(&[
        "match t with { Node leaf _ _ -> leaf | Leaf -> t }",
        "match l with { cons :: _ -> 1 | [] -> 0 }",
    ]);
}

#[test]
fn another_languages_declaration() {
    warned(&[
        ("data O = No | Yes of int", "`of` is a field here; write `data O = No | Yes int`"),
        ("data C = Red | Green deriving Show", "write `data C = Red | Green`"),
        ("data C = Red or Green", "write `data C = Red | Green`"),
    ]);
    refused(&[
        ("data T = L | N of t * int * t", "`data T = L | N t int t`"),
        ("data C = Red | Green deriving (Eq, Show)", "`data C = Red | Green`"),
        ("type shape = Dot | Box of int * int", "`data Shape = Dot | Box int int`"),
        ("datatype color = Red | Green", "`data Color = Red | Green`"),
    ]);
    quiet(&["data Share = Share part of", "data P = P first second"]);
}

#[test]
fn another_languages_comment_or_operator() {
    refused(&[
        ("1 (* one *)", "`-- one`"),
        ("1 (* it is\n one! *)", "`-- it is one!`"),
        ("1 /* one */", "`-- one`"),
        ("1 {- one -}", "`-- one`"),
        ("shift0 k. k", "there is no operator `shift0`"),
        ("control k. k", "there is no operator `control`"),
        ("let/cc k (k 1)", "there is no operator `let/cc`"),
        ("map (+ 1) l", r"`\x. x + b`"),
    ]);
    warned(&[(r"control (\k. k)", "`shift k. t`")]);
    quiet(&["foldr (*) 1 l"]);
}

#[test]
fn constructors_declared_again() {
    warned(&[
        (
            "data L = On | Off\ndata L = Off | On",
            "`Off | On` of line 5 has another order than `On | Off` of line 4",
        ),
        ("data Bool = False | True", "the library \"prelude\""),
    ]);
    quiet(&["data Bool = True | False", "data Option = Some x | None", "data Rose = Leaf x | Fork l r"]);
}
