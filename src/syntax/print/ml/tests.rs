use super::random::Random;
use crate::calculus::{Assertion, ML, Next, Word};
use crate::syntax::print::{Marks, Role, wrap};
use crate::syntax::{Claim, Glyphs, Printer, parse_file, parse_term};
use crate::term::{Context, Frame, Integer, Name, Op, Primitive, Side, Store, Term, builtin};
use crate::testing::{cases, file};
use std::sync::Arc;

const DECLARED: &str = "calculus ml\ndata Shape = Dot | Line Int | Box Int Shape\n";

fn claim(text: &str) -> Arc<Claim> {
    file(&format!("{DECLARED}{text}")).claims().last().unwrap().clone()
}

/// The lines of a proof have no types, so any term can stand there.
fn read(text: &str) -> Term {
    claim(&format!("claim c: 0 ~ 0\n  invariant ({text})")).assertions().next().unwrap().terms[0].clone()
}

fn shown(term: &Term) -> String {
    Printer::of(&claim("claim c: 0 ~ 0")).term(term).text
}

#[test]
fn what_a_programmer_writes_is_printed_as_it_was() {
    for text in [
        r"let x = ref 0 in \f. x := 0; f (); x := !x + 1; !x",
        r"\() u. 1",
        r"\(a, b) () c. a",
        r"\((a, b), (_, d)). a + b * d",
        r"let rec f x (y, z) = f y (z, x) in f",
        r"let f x () = \y. x in let g = \x. x in f",
        r"rec f (x : Int) y. f x y",
        r"let rec f (x : List a) (y : Int -> _) = y in f",
        r"\(x : Ref (Int, Bool)) (() : ()). (x : _ -> (Int -> Int) -> ())",
        "if a && b || not c then x := 1; y",
        "if a then (if b then c) else if d then e else (f; g)",
        "if b then true else false",
        "(a || b) && c == d",
        "[1, -2, (a; b)] :: (h :: t) :: rest",
        "a - (b - c) - -1 * -x / 2 % -(3)",
        "-(-x) + -f x + f (-1) !c !!r + -!c",
        "!h () + !(h ())",
        "a < b && c > d",
        "match l with { [] -> Omega | (k, v) :: _ -> k; v }",
        "match s with { Dot -> 0 | Line n -> n | Box _ t -> f (Box 1 t) }",
        "let (a, b) = p in (b, (a, ()))",
        "f (+) (::) (:=) not ref Line (Box 1) ((Line) 1) ((not) b)",
        "2 * old !s == old (f x) + depth",
        "123456789012345678901234567890123456789012345678901234567890",
    ] {
        assert_eq!(shown(&read(text)), text);
    }
}

#[test]
fn random_lines_read_back() {
    let stated = "claim c: 0 ~ 0";
    let plain = claim(stated);
    let declared = read("Dot").as_construction().unwrap().0.of();
    let mut misread = Vec::new();
    for seed in cases(500) {
        let mut random = Random { rng: fastrand::Rng::with_seed(seed), declared };
        let size = 2 + seed as usize % 40;
        let variable = |name| (Name::new(name), random.stated(2));
        let assertion = Assertion {
            variables: ["m", "n"].into_iter().take(seed as usize % 3).map(variable).collect(),
            word: random.rng.choice(Word::ALL).unwrap(),
            alone: random.rng.choice([None, None, Some(Side::Left), Some(Side::Right)]).unwrap(),
            terms: (0..random.rng.usize(..3)).map(|_| random.term(size, 0)).collect(),
        };
        // In a heading, a bare name is that of a cell or a function.
        if assertion.word.is_heading() && assertion.terms.iter().any(|it| it.as_construction().is_some()) {
            continue;
        }
        let glyphs = if seed % 2 == 0 { Glyphs::Ascii } else { Glyphs::Unicode };
        let text = Printer::of(&plain).with(glyphs).assertion(&assertion);
        let again = parse_file(&format!("{DECLARED}{stated}\n  {text}"));
        if !again.is_ok_and(|file| file.claims().flat_map(|claim| claim.assertions()).eq([&assertion])) {
            misread.push(text);
        }
    }
    misread.sort_by_key(String::len);
    assert!(
        misread.is_empty(),
        "{} are misread:\n{}",
        misread.len(),
        misread[..misread.len().min(40)].join("\n")
    );
}

#[test]
fn a_claim_keeps_its_header_and_its_definitions() {
    let definitions = "import \"prelude\"\ndef id (x : a) = x\ndef twice(f, x) = \\(). f (f x)\n";
    for text in [
        r"(f : () -> ()) (m n : Int) when m < n: f (); id m ~ n",
        r"(g : (Int -> a) -> List (a, Shape)): (id g, id 1) ~ (g, length (map Line [1]))",
        r"twice(g, 1) !~ \(). (\x. x) (I 1)",
    ] {
        let claim = claim(&format!("{definitions}claim c: {text}"));
        assert_eq!(Printer::of(&claim).claim(&claim), text);
        let side = &claim.goal().sides().left.clone();
        let unfolded = Printer::of(&claim).plain().term(side).text;
        assert_eq!(parse_term(&unfolded, ML, &claim.scope).ok().map(|it| it.erased()), Some(side.erased()));
    }
}

#[test]
fn a_declaration_has_brackets_around_a_function() {
    let claim = claim("data Stream a = More a (() -> Stream a)\nclaim c: \\f. More 1 f ~ More 1");
    let used = Printer::of(&claim).used_in([claim.goal().sides().left.clone()]);
    assert_eq!(used[0].body.text, "More a (() -> Stream a)");
}

/// Each state of the run of `text`, with its redex between bars, and its store.
fn run(text: &str) -> Vec<String> {
    let claim = claim("claim c: 0 ~ 0");
    let printer = Printer::of(&claim);
    let mut states = Vec::new();
    let mut program = ML.split(read(text));
    loop {
        let path = program.path();
        let marks = Marks { roles: vec![(0, Role::Context), (path.len(), Role::Redex)], path };
        let printed = printer.marked(&program.term(), &marks, false);
        let barred =
            |(text, role)| if role == Role::Redex { format!("|{text}|") } else { String::from(text) };
        let term: String = printed.runs().into_iter().map(barred).collect();
        states.push(format!("{term} / {}", printer.store(&program.store).text));
        let Next::Step(_, next) = ML.contract(&program) else { return states };
        program = ML.split(next);
    }
}

#[test]
fn a_run_shows_its_redexes_and_its_store() {
    let states = [
        "let c = |ref 1| in c := !c + 1; [0, !c] / ",
        "|let c = c in c := !c + 1; [0, !c]| / c = 1",
        "c := |!c| + 1; [0, !c] / c = 1",
        "c := |1 + 1|; [0, !c] / c = 1",
        "|c := 2|; [0, !c] / c = 1",
        "|(); [0, !c]| / c = 2",
        "[0, |!c|] / c = 2",
        "|[0, 2]| / c = 2",
    ];
    assert_eq!(run("let c = ref 1 in c := !c + 1; [0, !c]"), states);
}

#[test]
fn a_binder_gives_way_to_a_cell_and_a_context_has_its_hole() {
    let cell = Term::cell(Store::default().allocate(Name::new("c"), Term::unit()));
    let write = Term::op(Op::Write, [cell, Term::bound(0)]);
    assert_eq!(shown(&Term::lam(Name::new("c"), write)), r"\c1. c := c1");
    let frames = [Frame::around(&read("a; b"), 0), Frame::around(&read("1 + x"), 1)];
    let context = frames.into_iter().flatten().fold(Context::default(), |context, frame| context.push(frame));
    assert_eq!(Printer::of(&claim("claim c: 0 ~ 0")).context(&context).text, "1 + _; b");
}

#[test]
fn a_block_breaks_between_its_statements() {
    let claim = claim("claim c: 0 ~ 0");
    let term =
        read(r"let free = ref true in \f. if !free then (free := false; f (); free := true) else f ()");
    let rows = wrap(&Printer::of(&claim).structured().term(&term), 30);
    let rows: Vec<String> =
        rows.into_iter().map(|row| row.into_iter().map(|(run, _)| run).collect()).collect();
    let block = ["    then (free := false; f ();", "        free := true)"];
    assert_eq!(rows, [r"let free = ref true in \f.", "  if !free", block[0], block[1], "    else f ()"]);
}

#[test]
fn what_is_large_is_cut_and_what_is_deep_is_not() {
    let claim = claim("claim c: 0 ~ 0");
    let brief = Printer::of(&claim).at_most(50);
    let is_cut_short = |printed: crate::syntax::Printed| printed.is_cut && printed.text.len() < 3000;
    assert!(is_cut_short(brief.term(&Term::integer(Integer::from(7).pow(20_000)))));
    let tower = (0..80).fold(Term::integer(1), |it, _| Term::primitive(Primitive::Add, [it.clone(), it]));
    assert!(is_cut_short(Printer::of(&claim).term(&tower)));
    let mut store = Store::default();
    for _ in 0..5000 {
        store.allocate(Name::new("c"), Term::unit());
    }
    assert!(is_cut_short(brief.store(&store)));
    let nil = Term::construct(builtin::nil(), []);
    let long = (0..30_000).fold(nil, |rest, _| Term::construct(builtin::cons(), [Term::integer(1), rest]));
    assert_eq!(shown(&long).len(), 3 * 30_000);
}
