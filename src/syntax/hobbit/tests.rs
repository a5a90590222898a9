use super::from_hobbit;

/// From `claim goal` on, in one line.
fn claim(source: &str) -> String {
    let text = from_hobbit(source).unwrap_or_else(|errors| panic!("{}", errors.render("test", source)));
    let (_, claim) = text.split_once("claim goal").unwrap();
    claim.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(").replace(" )", ")")
}

fn left_side(source: &str) -> String {
    let claim = claim(&format!("{source} ||| _bot_"));
    let start = claim.find("): ").filter(|_| !claim.starts_with(':')).map_or(2, |at| at + 3);
    claim[start..].strip_suffix(" ~ Omega").unwrap().into()
}

fn error(source: &str) -> String {
    let errors = from_hobbit(source).unwrap_err();
    let first = errors.first().unwrap();
    format!("{}:{}: {}", first.line(source), first.column(source), first.summary())
}

#[test]
fn precedence_is_hobbits() {
    for (source, expected) in [
        ("1 - 2 - 3 * 4", "1 - 2 - 3 * 4"),
        ("1 - (2 - 3)", "1 - (2 - 3)"),
        ("- - 1 * 2", "(-(-1)) * 2"),
        ("not a = b", "(not a) == b"),
        ("1 < 2 = b", "(1 < 2) == b"),
        ("a => b => c = d", "(not a || not b || c) == d"),
        ("a || b && c :: []", "(a || b && c) :: []"),
        ("1 :: 2 :: []", "1 :: 2 :: []"),
        ("fst f 1", "first (f 1)"),
        ("ref l = 1, 2 in l := 3, 4; !l[1/2]", "let l = ref (1, 2) in l := (3, 4); second !l"),
        ("if a then f (); g ();", "if a then f (); g ()"),
        ("if a then if b then () else f ()", "if a then (if b then () else f ())"),
        ("if a then () else let x = 1 in f x; g x", "if a then () else (let x = 1 in f x; g x)"),
        ("match l with [] -> () | _ :: t -> f t; 1", "match l with { | [] -> () | _ :: t -> f t }; 1"),
        ("1 + let x = 2 in x * 3", "1 + (let x = 2 in x * 3)"),
        ("begin fun f n -> f (n + 1) end 0", "((rec f n. f (n + 1)) 0 : Int)"),
    ] {
        assert_eq!(left_side(source), expected, "{source}");
    }
}

#[test]
fn both_sides_of_a_connective_run() {
    assert_eq!(left_side("a && n / 2 > 0"), "a && quotient n 2 > 0");
    assert_eq!(left_side("a && 2 / n > 0"), "both a (quotient_any 2 n > 0)");
    assert_eq!(left_side("a || f ()"), "either a (f ())");
    assert_eq!(left_side("a ==> _bot_"), "implies a Omega");
}

#[test]
fn a_type_is_written_only_where_ml_would_leave_it_open() {
    for (source, expected) in [
        ("fun x -> x + 1 |||_int -> int fun x -> x", r": \x. x + 1 ~ \x. x"),
        ("fun x -> x ||| fun y -> y", r": \(x : Int). x ~ \y. y"),
        (
            "fun x -> x |||_(bool * unit list -> bool * unit list) _bot_",
            r": \(x : (Bool, List ())). x ~ Omega",
        ),
        ("fun () -> _bot_ ||| _bot_", r": \(). (Omega : Int) ~ Omega"),
        ("fun _ -> 1 ||| _bot_", r": ((\_. 1) : Int -> Int) ~ Omega"),
        ("fun f -> f (); 1 ||| _bot_", r": \f. f (); 1 ~ Omega"),
        (
            "let i x = x in (i true, i) ||| _bot_",
            ": let i x = x in ((i true, i) : (Bool, Bool -> Bool)) ~ Omega",
        ),
        ("f true ||| y", "(f : Bool -> Int) (y : Int): f true ~ y"),
    ] {
        assert_eq!(claim(source), expected, "{source}");
    }
}

#[test]
fn names_stay_apart() {
    assert_eq!(
        left_side("let (X, x, x', If) = 1, 2, 3, 4 in X"),
        "let (x_, x, x__, if_) = (1, 2, 3, 4) in x_"
    );
    assert_eq!(
        left_side("ref x = 1 in let x = 2 in !x + x"),
        "let x_cell = ref 1 in let x = 2 in !x_cell + x"
    );
    assert_eq!(
        left_side("let island = 1 in let pair = 2 in pair"),
        "let island_ = 1 in let pair_ = 2 in pair_"
    );
    assert_eq!(left_side("let modulo = 3 in modulo mod 2"), "let modulo = 3 in modulo_ modulo 2");
}

#[test]
fn annotations_go_and_comments_stay() {
    assert_eq!(left_side("fun () {w | l as w | w > 0} -> _sync_ {} (); 1"), r"\(). (); 1");
    assert_eq!(left_side("_print_ 1; 2; 3"), "(let _ = 1 in ()); let _ = 2 in 3");
    let text = from_hobbit("(* one (* two\r three *) let x = 1 in # four\n x ||| 1 # five").unwrap();
    let comments: Vec<_> = text.lines().filter_map(|line| line.trim().strip_prefix("-- ")).collect();
    assert_eq!(comments, ["one (* two", "three", "four", "five"]);
}

#[test]
fn errors_point_into_the_source() {
    for (source, expected) in [
        ("1 |||\n  2 + true", "2:7: this has the type `bool`, but it needs the type `int`"),
        ("let i x = x in\ni 1, i () ||| _bot_", "2:8: this has the type `unit`, but it needs the type `int`"),
        ("fun x -> x x ||| _bot_", "1:12: the type of this would have to contain itself"),
        ("(fun x -> x) = f ||| true", "1:2: functions cannot be compared"),
        ("ref l = 1 in l ||| 1", "1:14: `l` is a cell, and no value; `!l` reads it"),
        ("!l ||| 1", "1:1: there is no cell `l`; `ref l = .. in` makes one"),
        ("p[2/2] ||| 1", "1:3: the fields are numbered from 0 to 1"),
        ("(1 + 2 ||| 3", "1:8: expected `)`, found `|||`"),
        ("let x = 1 ||| 3", "1:11: expected `in`, found `|||`"),
        ("1 + ||| 3", "1:5: expected an expression, found `|||`"),
        ("1", "1:2: expected `|||`, found the end of the file"),
        ("1 |||_nat 1", "1:7: expected a type, found `nat`"),
        ("1 |<| 1", "1:3: only an equivalence can be claimed; write `|||`"),
        ("1 ||| (* 1", "1:7: this comment has no `*)`"),
        ("fun x { -> 1 ||| 1", "1:7: this annotation has no `}`"),
    ] {
        assert_eq!(error(source), expected, "{source}");
    }
}

#[test]
fn a_deep_fault_is_found_and_a_deep_file_refused() {
    for opening in ["if a then if a then () else (", "let x = 1 in x + (", "fun x -> (); - ", "fun x -> 1, ("]
    {
        assert!(error(&opening.repeat(60)).contains("found the end of the file"), "{opening}");
    }
    assert!(error(&format!("{}1 ||| 1", "1 + ".repeat(20_000))).contains("limit of 5000 levels"));
}
