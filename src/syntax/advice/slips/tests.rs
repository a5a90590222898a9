use crate::syntax::parse_file;
use crate::testing::file;

fn warnings(text: &str) -> String {
    file(text).warnings().render("f", text)
}

#[test]
fn each_slip_gets_a_warning_that_says_what_to_write() {
    for (text, said) in [
        ("claim c: (λx.xx)(λx.xx) ~ Omega", "f:1:14: warning: `xx` is free; did you mean `x x`?"),
        ("claim c: λf.λx.f(fx) !~ 2", "`f x`"),
        ("claim c: λx.x(xx) ~ I", "`x x`"),
        ("claim c: λx.xy ~ λz.zy", "`z y`"),
        ("claim c: λx.xI ~ I", "`x I`"),
        ("claim c: λm.λn.mn ~ I", "`m n`"),
        ("claim c: fx ~ f x", "`f x`"),
        ("claim c: λsz.s(sz) ~ 2", "`λs z. s (s z)`"),
        ("claim c: λxyz.xz(yz) ~ I", "`λx y z. x z (y z)`"),
        ("term t: λxy.yx", "`λx y. y x`"),
        ("term t: λxy.xy", "`λx y. x y`"),
        (r"claim c: \lambda x. x ~ I", r"`\x. x`"),
        (r"def K = \lambda x. \lambda y. x", r"`\x. \y. x`"),
        ("claim c: (lambda (x) x) ~ I", r"`\x. x`"),
        ("claim c: (lambda (f x) (f x)) ~ I", r"`\f x. f x`"),
        ("calculus shift claim c: (reset (shift k (k a))) ~ a", "`shift k. k a`"),
        ("calculus shift claim c: <f (shift k a)> ~ a", "`shift k. a`"),
        ("calculus callcc claim c: (callcc c (c a)) ~ a", "`callcc c. c a`"),
        ("claim c: id ~ I\ndef id = I", "f:1:10: warning: `id` is free here"),
        (
            "def yes = \\a b. a\ndef yes = \\a b. b",
            "f:2:5: warning: this replaces `def yes = \\a b. a` of line 1",
        ),
        ("claim c: I ~ I\n  usng refl", "did you mean `using`?"),
        ("claim c: I ~ I use refl", "did you mean `using`?"),
        ("claim c: I ~ I\ncalculs lazy", "did you mean `calculus`?"),
        ("claim c: zero? n ~ I", "this is `zero ?n`"),
        ("claim c: Omega 6≈ Omega", "`!~`"),
        ("def twice = 2\nclaim c: twcie ~ 2", "did you mean `twice`?"),
        ("claim c: omega ~ Omega", "did you mean `Omega`?"),
        ("claim c: \\x. х ~ I", "only looks like `x`"),
    ] {
        assert!(warnings(text).contains(said), "{text}\n{}", warnings(text));
    }
    assert_eq!(file("claim c: λsz.s(sz) ~ λsz.s(sz)").warnings().count(), 1);
}

#[test]
fn ordinary_names_get_none() {
    for text in [
        r"claim c: \x. xs ~ \u. unit",
        r"claim c: \x. cons x xs ~ \a d. add a d",
        r"claim c: \xs. x xs ~ \acc. f a acc",
        r"claim c: \a. acc ~ \k. ok",
        r"claim c: \f n. fn f n ~ \fn. f fn",
        r"claim c: \kv. f k kv ~ f k",
        r"claim c: \xy. fst xy ~ \x. x1 x",
        r"claim c: fn (g x) y ~ \lambda x. lambda x",
        r"claim c: f ?t ~ f?t",
        "claim c: f a\n  usage b c ~ sing a",
        "calculus shift claim c: <shift v x> ~ <k (shift k) a>",
        "def a = I\ndef a = a a\nclaim c: a ~ I\ndef a = I\ndef I = a",
        "def each = I def foldr = I\nclaim c: each2 foldl ~ each' reach",
        "claim c: \\φ ϕ. φ ~ ℓ l",
        "claim c: I ~ I\n  pair p: x ~ x\ndef x = I",
    ] {
        assert_eq!(warnings(text), "");
    }
}

#[test]
fn no_sample_or_case_gets_one() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in ["samples", "tests/cases", "tests/formats/1"] {
        for entry in std::fs::read_dir(root.join(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|ending| ending == "nfb") && !path.ends_with("released-names.nfb")
            {
                assert_eq!(warnings(&std::fs::read_to_string(&path).unwrap()), "", "{path:?}");
            }
        }
    }
}

#[test]
fn an_error_in_a_foreign_line_shows_it_in_our_syntax() {
    for (text, ours) in [
        (r"yes = \a b. a", r"`def yes = \a b. a`"),
        (r"let yes = \a b. a;", r"`def yes = \a b. a`"),
        (r"yes := \a b. a", r"`def yes = \a b. a`"),
        ("def no = I\nyes a b = a", "`def yes a b = a`"),
        ("K ≡ λx y. x", "`def K = λx y. x`"),
        ("(define id (lambda (x) x))", r"`def id = \x. ..`"),
        ("# booleans\ndef a = I", "`-- booleans`"),
        ("(* booleans *)", "`-- booleans`"),
        ("clam c: I ~ I", "`claim c: I ~ I`"),
        ("claim c: I ~ I\n usng refl, red", "did you mean `using`?"),
        ("term t: fun x => x", r"`\x. ..`"),
        ("term t: fun x y -> x", r"`\x y. ..`"),
        ("term t: lambda x. x", r"`\x. ..`"),
        ("term t: lambda x, y: x", r"`\x y. ..`"),
        ("term t: (λ (x) x)", r"`\x. ..`"),
        (r"term t: \x\y.x", r"`\x y. ..`"),
        (r"term t: (\f -> f) (x => x)", r"`\x. ..`"),
        ("def w = λx.xx", "did you mean `x x`?"),
        ("def K = I\nterm t: KII", "did you mean `K I I`?"),
    ] {
        let said = parse_file(text).expect_err(text).render("f", text);
        assert!(said.contains(ours), "{said}");
    }
}
