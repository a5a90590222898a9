use super::*;
use crate::testing::{Random, calculus, cases, file, pair, show, term};
use unicode_width::UnicodeWidthStr;

fn errors(text: &str) -> String {
    parse_file(text).expect_err(text).render("f.nfb", text)
}

#[test]
fn other_spellings_are_the_same_term() {
    for (name, spellings) in [
        ("lambda", &[r"\x. x", "λx.x", "λ x.x", r"\x.x", r"\x -> x", "𝜆𝑥. 𝑥", "I", "\\x.\u{a0}x"][..]),
        ("lambda", &[r"f a \x. x b", r"(f a) (\x. x b)"]),
        ("lambda", &["let x = a in f x", r"(\x. f x) a"]),
        ("lambda", &["2", r"\f x. f (f x)"]),
        ("lambda", &["Ω", "Omega", r"(\x. x x) \x. x x"]),
        ("lambda", &["caf\u{e9}", "cafe\u{301}"]),
        (
            "shift",
            &[
                "<shift k. k>",
                "⟨𝒮 I⟩",
                "reset(shift I)",
                "\u{2329}shift I\u{232a}",
                "\u{3008}shift I\u{3009}",
            ],
        ),
        ("callcc", &["callcc k. abort(k)", r"call/cc \k. 𝒜(top[k])", r"𝒦 (\k. abort(k))"]),
    ] {
        for text in spellings {
            assert_eq!(term(name, text), term(name, spellings[0]), "{text}");
        }
    }
}

#[test]
fn printing_keeps_names_and_needed_brackets() {
    for text in [
        r"f (\u. u u) (\y. y f)",
        r"\α β. α β x₁'",
        "f (g x) y",
        r"?E{?t[x, \y. z]} ?s",
        "f 3 Omega",
        r"f (\x y. y) (\x. I)",
    ] {
        assert_eq!(show(calculus("lambda"), &term("lambda", text)), text);
    }
}

#[test]
fn printing_folds_definitions_as_the_claim_sees_them() {
    let file = file(
        "def K = \\x y. x\ndef twice(g) = \\x. g (g x)\nclaim c: (\\a b. a) (\\z. f (f z)) ~ K\ndef K = I",
    );
    let claim = file.claims().next().unwrap();
    assert_eq!(Printer::of(claim).goal(&claim.goal), "K twice(f) ~ K");
    assert_eq!(Printer::of(claim).claim(claim), r"(\a b. a) (\z. f (f z)) ~ K");
    assert_eq!(Printer::of(claim).folding(false).claim(claim), r"(\a b. a) (\z. f (f z)) ~ \x y. x");
}

#[test]
fn what_is_printed_reads_back_even_after_reduction() {
    let scope = file(r"def f = \x y. x  def wrap(v) = \x. v x x").scope;
    for mut random in Random::each(60) {
        // Here `f` is a definition, so a variable of that name can only be bound.
        random.free = &["g", "x", "y"];
        let calculus = random.calculus;
        let start = random.term(25);
        for steps in [0, 1, 4] {
            let term = calculus.evaluate(start.clone(), steps, &crate::testing::budget()).last.term();
            for (glyphs, folds) in [(Glyphs::Ascii, true), (Glyphs::Unicode, false)] {
                let text = Printer::new(calculus, &scope).with(glyphs).folding(folds).term(&term).text;
                assert_eq!(parse_term(&text, calculus, &scope).ok(), Some(term.clone()), "{text}");
            }
        }
    }
}

#[test]
fn each_slip_is_an_error_that_says_what_to_write() {
    for (text, expected) in [
        ("claim c: S k ~ k", "write `shift`"),
        ("claim c: M ~ x", "write `?M`"),
        ("def Twice = I claim c: Twcie ~ x", "did you mean `Twice`"),
        (r"claim c: \xy. x ~ x", r"write `\x y.`"),
        ("claim c: <x> ~ x", "write `calculus shift`"),
        ("calculus shift def R = <I> calculus lambda claim c: R ~ I", "which `R` uses"),
        ("calculus callcc claim c: c[x] ~ x", "both must"),
        ("calculus callcc claim c: f c[x] ~ x", "only as a whole side"),
        ("def K = \\x. y", "`y` is free"),
        ("claim c: ?t[x] ~ ?t", "with 0 parameters here, but with 1 parameter before"),
        ("claim c: ?t[f x] ~ x", "is not a value"),
        ("claim c: x = x", "a pair is written `t ~ s`"),
        ("claim c: (x ~ x", "`)` is missing"),
        ("claim c: x ~ x claim c: y ~ y", "already a claim"),
        ("claim c: x ~ x using trans", "neither a technique"),
        ("claim c: x ~ x by goal: red[1 2, 0](refl)", "two numbers of steps"),
        ("pair p: x ~ x", "belongs to a claim"),
        ("calculus cps", "there is no calculus"),
        ("claim c: 1000001 ~ x", "past the limit of 1000000"),
    ] {
        assert!(errors(text).contains(expected), "{text}: {}", errors(text));
    }
    assert!(parse_file("calculus LAZY claim c: ?t[f x] ~ x").is_ok());
}

#[test]
fn several_errors_come_at_once_each_with_its_place() {
    let report = errors("claim a: λx. M ~ x\r\nclaim b: x ~ y )\r\n");
    assert!(report.starts_with("f.nfb:1:14: error:"), "{report}");
    assert!(report.contains(" 1 | claim a: λx. M ~ x\n   |              ^\n"), "{report}");
    assert!(report.contains("f.nfb:2:16: error:"), "{report}");
}

#[test]
fn an_error_shows_an_excerpt_and_no_control_character() {
    let report = errors(&format!("claim c: {} \x1b[2J {} ~ x", "x ".repeat(5000), "y ".repeat(5000)));
    assert!(report.len() < 1000 && !report.contains('\x1b'), "{report}");
}

#[test]
fn doubling_definitions_meet_the_size_limit() {
    let text: String = (1..=60).map(|n| format!("def D{n} = D{} D{}\n", n - 1, n - 1)).collect();
    assert!(errors(&format!("def D0 = I\n{text}claim c: D60 ~ I")).contains("size limit"));
}

#[test]
fn deep_terms_of_each_shape_are_read_and_printed() {
    for (open, close) in [("f (", ")"), ("", " x"), (r"\x. ", ""), ("<", ">")] {
        let text = format!("{}f x{}", open.repeat(100_000), close.repeat(100_000));
        let read = term("shift", &text);
        assert!(read.size() > 100_000 && term("shift", &show(calculus("shift"), &read)) == read);
    }
}

#[test]
fn every_encoding_is_read_and_written_back() {
    let text = "-- café\r\nclaim c: x ~ x";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let latin1 = text.chars().map(|c| c as u8).collect();
    let marked = format!("\u{feff}{text}").into_bytes();
    for bytes in [
        text.into(),
        marked,
        latin1,
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ] {
        let (read, encoding) = decode(&bytes).unwrap();
        assert_eq!((read.as_str(), encoding.encode(&read)), (text, Ok(bytes)));
    }
    assert!(decode(b"\x7fELF\x02\x01\x01\0\0\x03\x10\x99\x80").unwrap_err().contains("binary"));
    assert!(decode(b"\xce\xbb caf\xe9").unwrap_err().contains("partly UTF-8"));
}

#[test]
fn wrapping_never_cuts_a_character_or_overflows() {
    for text in ["λα. λβ. α β", "f (g 長い名前) (λx. x 長い名前)"] {
        let scope = Scope::default();
        let printed = Printer::new(calculus("lambda"), &scope).with(Glyphs::Unicode).marked(
            &term("lambda", text),
            &Marks::default(),
            false,
        );
        for width in 0..=12 {
            let rows: Vec<String> = wrap(&printed, width)
                .into_iter()
                .map(|row| row.into_iter().map(|(run, _)| run).collect())
                .collect();
            assert!(rows.iter().all(|row| row.width() <= width.max(2)), "{rows:?}");
            assert_eq!(rows.concat().replace(' ', ""), printed.text.replace(' ', ""));
            assert!(fit(text, width, "…").width() <= width);
        }
    }
}

#[test]
fn splicing_keeps_every_comment() {
    let file = file("-- top\ndef A = I -- a\nclaim c: A -- inside\n  ~ I -- beside\n  pair p: x ~ x -- p\n");
    assert_eq!(
        file.text_with_head(1, "claim d: I ~ I".into()),
        "-- top\ndef A = I -- a\n-- inside\nclaim d: I ~ I -- beside\n  pair p: x ~ x -- p\n"
    );
    assert!(
        file.text_with_declaration(1, "def B = A".into())
            .starts_with("-- top\ndef A = I -- a\ndef B = A\nclaim c")
    );
    assert!(file.text_with_declaration(0, "def B = I".into()).starts_with("def B = I\n-- top\n"));
    let without = file.text_without(1);
    assert_eq!((without.matches("--").count(), parse_file(&without).unwrap().claims().count()), (5, 0));
}

#[test]
fn a_typed_instance_must_be_of_the_right_sorts() {
    let law = pair("shift", r"?E{(\x. ?t[x]) v} ~ v");
    let read = |text| {
        parse_instance(text, calculus("shift"), &Scope::default(), &law)
            .map(|instance| instance.apply(&law.left))
    };
    assert_eq!(read("?t[y] := y y; ?E := f (_ a); v := I"), Ok(term("shift", r"f ((\x. x x) I a)")));
    for wrong in ["?E := <_>", r"?E := \x. _", "?E := _ _", "?E := f", "?t := I", "v := f x", "?u := I", "I"]
    {
        assert!(read(wrong).is_err(), "{wrong}");
    }
}

/// Damaged samples must parse or give errors, and what parses must keep its text and replay without a panic.
#[test]
fn fuzzed_files_never_panic_or_lose_text() {
    let pieces = [
        "(",
        ")",
        "<",
        ">",
        "[",
        "]",
        "{",
        "}",
        "\\",
        ".",
        ",",
        "?",
        "~",
        ":",
        "\r",
        "--",
        " in ",
        " by ",
        "λ",
        "\u{301}",
        "0",
        "7",
        "99999999999999999999",
        " todo ",
        " app",
        " subst",
        " top[",
        " do ",
        " handle ",
        " with ",
        " return ",
        " match ",
        " rec ",
        "|",
        "->",
        ";",
        "\"",
    ];
    let mut parsed = 0;
    for seed in cases(400) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text: Vec<String> = crate::samples::ALL[rng.usize(..crate::samples::ALL.len())]
            .text
            .chars()
            .map(String::from)
            .collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            let other = rng.usize(..text.len());
            match rng.u8(..4) {
                0 => text[at].clear(),
                1 => text.swap(at, other),
                2 => {
                    if let Some(digit) = text[at..].iter_mut().find(|c| c.parse::<u8>().is_ok()) {
                        *digit = rng.u8(..12).to_string();
                    }
                }
                _ => text[at] += pieces[rng.usize(..pieces.len())],
            }
        }
        let text = text.concat();
        match parse_file(&text) {
            Err(errors) => assert!(errors.render("f", &text).contains(": error: ")),
            Ok(file) => {
                assert_eq!(file.text(), text);
                let session = crate::proof::Session::new(
                    &file,
                    crate::proof::Task::Replay,
                    crate::testing::limits(200),
                );
                let proofs = (0..session.claims().len())
                    .filter(|index| session.claims()[*index].expectation == Expectation::Bisimilar);
                for index in proofs {
                    assert_eq!(
                        crate::export::json::proof(session.report(index))["name"],
                        session.claims()[index].name.as_str()
                    );
                    parsed += 1;
                }
            }
        }
    }
    assert!(parsed > 100);
}

#[test]
fn the_uses_of_a_renamed_definition_or_claim_follow_it() {
    let text = "def a = I claim a: a ?a ~ a claim b: x ~ x using a by goal: a claim c: x ~ x by goal: a pair a: a ~ x def a = a claim d: a ~ x";
    assert_eq!(
        file(text).text_with_head(0, "def Z = I".into()),
        "def Z = I claim a: Z ?a ~ Z claim b: x ~ x using a by goal: a claim c: x ~ x by goal: a pair a: Z ~ x def a = Z claim d: a ~ x"
    );
    assert_eq!(
        file(text).text_with_head(1, "claim z: a ~ a".into()),
        "def a = I claim z: a ~ a claim b: x ~ x using z by goal: z claim c: x ~ x by goal: a pair a: a ~ x def a = a claim d: a ~ x"
    );
}

#[test]
fn a_term_has_the_calculus_and_the_definitions_of_its_place() {
    let text =
        "def A = I\nclaim c: x ~ x\nterm one: A y -- beside\ncalculus shift\ndef A = 2\nterm reset: <A>\n";
    let file = file(text);
    let described =
        |named: &NamedTerm| (named.name.as_str(), named.calculus.name(), named.line, named.term.clone());
    let terms: Vec<_> = file.terms().map(|named| described(named)).collect();
    assert_eq!(
        terms,
        [("one", "lambda", 3, term("lambda", "I y")), ("reset", "shift", 6, term("shift", "<2>"))]
    );
    assert_eq!(file.text(), text);
}

#[test]
fn term_is_a_keyword_only_before_a_name_and_a_colon() {
    let file = file(
        r"def F = \term. term claim term: term x ~ f term pair term: term ~ term by step: term
          claim c: x ~ term term t: term term term u: term",
    );
    assert_eq!(file.claims().nth(1).unwrap().goal.sides(), &pair("lambda", "x ~ term"));
    let terms: Vec<_> = file.terms().map(|named| named.term.clone()).collect();
    assert_eq!(terms, [term("lambda", "term term"), term("lambda", "term")]);
}

#[test]
fn a_term_ends_a_claim_and_shares_its_names() {
    for (text, expected) in [
        ("claim c: x ~ x term t: x pair p: x ~ x", "belongs to a claim"),
        ("claim c: x ~ x term c: x", "already a claim named `c`"),
        ("term c: x claim c: x ~ x", "already a term named `c`"),
        ("term t: x claim c: x ~ x using t", "neither a technique nor an earlier claim"),
        ("term t: <x>", "write `calculus shift`"),
    ] {
        assert!(errors(text).contains(expected), "{text}: {}", errors(text));
    }
}

#[test]
fn a_term_is_edited_as_a_claim_is() {
    let file = file("def A = I\nterm main : A\n  x -- beside\ndef B = A\n");
    assert_eq!(file.item_of(crate::term::Name::new("main")), Some(1));
    let text = file.items[1].head();
    assert_eq!((text.heading(), text.after_heading().as_str()), ("term main :", "A x"));
    assert_eq!(file.items[0].head().after_heading(), "def A = I");
    assert_eq!(file.declarations_before(3), "def A = I\ndef B = A\n");
    assert_eq!(
        file.text_with_head(0, "def Z = I".into()),
        "def Z = I\nterm main : Z\n  x -- beside\ndef B = Z\n"
    );
    assert_eq!(file.text_with_head(1, "term t: y".into()), "def A = I\nterm t: y -- beside\ndef B = A\n");
    assert_eq!(file.text_without(1), "def A = I\n-- beside\ndef B = A\n");
    assert!(file.text_with_claim(&[], file.calculus, None, "x ~ x").ends_with("claim main2: x ~ x\n"));
}

#[test]
fn a_struck_out_sign_is_never_read_as_the_plain_one() {
    for sign in ["\u{338}≈", " \u{338} ≈", "∼\u{338}", "~\u{338}", "≈ \u{338}", "\u{337}∼", "!≈", "≉"]
    {
        let file = crate::testing::file(&format!("claim c: Omega{sign} Omega"));
        assert_eq!(file.claims().next().unwrap().expectation, Expectation::NotBisimilar, "{sign}");
    }
    assert!(parse_file("claim c: a\u{338} b ~ a").is_err());
}

#[test]
fn only_italics_are_the_plain_letters() {
    let read = |text| parse_term(text, crate::calculus::LAMBDA, &Scope::default()).ok();
    for (a, b) in
        [("φ", "ϕ"), ("𝜑", "𝜙"), ("ℓ", "l"), ("𝐱", "x"), ("𝕩", "x"), ("xⁱ", "xi"), ("µ", "μ"), ("ϵ", "ε")]
    {
        assert_ne!(read(a).unwrap(), read(b).unwrap(), "{a}");
    }
    for (a, b) in [("𝑥 ℎ", "x h"), ("𝜙", "ϕ"), ("ﬁx", "fix"), ("𝗅𝖾𝗍 x = 𝐈 𝗂𝗇 𝛀", "let x = I in Omega")]
    {
        assert_eq!(read(a).unwrap(), read(b).unwrap(), "{a}");
    }
    assert_eq!([read("½"), read("x½"), read("①")], [None, None, None]);
}

#[test]
fn every_line_end_ends_a_comment() {
    for end in LINE_ENDS {
        let text = format!("claim a: I ~ I -- fine{end}-- about b{end}claim b: I ~ Omega");
        let file = crate::testing::file(&text);
        let last = file.claims().last().unwrap();
        assert_eq!((last.name.as_str(), last.line, last.text.commentary()), ("b", 3, "about b".into()));
        assert_eq!(file.text(), text);
    }
}
