use super::{Problem, TypeError, Typing, of_goal, of_term};
use crate::calculus::{Goal, Header};
use crate::term::{Kind, Name, Note, Op, Pair, Primitive, Store, Term, Type, builtin};
use crate::testing::file;
use std::sync::Arc;

/// A header and terms. The reader checks no types in a line of a proof.
fn read(text: &str) -> (Header, Vec<Term>) {
    let data =
        "data Thunk = Thunk (() -> Int)\ndata Hidden = Hidden (Ref Int)\ndata Outer = Outer (List Thunk)";
    let file = file(&format!("calculus ml\n{data}\nclaim c: 0 ~ 0\n  invariant {text}"));
    let line = file.claims().next().unwrap().assertions().next().unwrap();
    (Header { variables: line.variables.clone(), condition: None }, line.terms.clone())
}

fn term(text: &str) -> Term {
    read(text).1.remove(0)
}

fn type_of(text: &str) -> String {
    of_term(&term(text)).unwrap_or_else(|error| panic!("{text}: {error}")).result.to_string()
}

fn problem(term: &Term) -> Problem {
    *of_term(term).unwrap_err().problem
}

/// `header: left, right`, and a condition as a third term.
fn goal(text: &str) -> Result<Typing, TypeError> {
    let (header, terms) = read(text);
    let header = Header { condition: terms.get(2).cloned(), ..header };
    of_goal(&Goal::typed(header, Pair::new(terms[0].clone(), terms[1].clone())))
}

fn pair_of(part: &Term) -> Term {
    Term::construct(builtin::tuple(2), [part.clone(), part.clone()])
}

#[test]
fn principal_types() {
    for (text, expected) in [
        (r"\f g x. f (g x)", "(a -> b) -> (c -> a) -> c -> b"),
        (r"let x = ref 0 in \f. x := 1; f (); !x", "(() -> ()) -> Int"),
        (
            r"rec map f l. match l with { [] -> [] | h :: t -> f h :: map f t }",
            "(a -> b) -> List a -> List b",
        ),
        (r"\(a, b). if a < 0 && not b then Omega", "(Int, Bool) -> ()"),
        (r"\x. ref [x]", "a -> Ref (List a)"),
        ("Omega", "a"),
        (r"\(x : a) (y : a). (x : Int)", "Int -> Int -> Int"),
        (r"let id x = x in (id 1, id true)", "(Int, Bool)"),
        (r"let p = ([], (\x. x : _ -> _)) in (p, p)", "((List a, b -> b), (List c, d -> d))"),
        (r"\y. let f x = (x, y) in (f 1, f true)", "a -> ((Int, a), (Bool, a))"),
    ] {
        assert_eq!(type_of(text), expected, "{text}");
    }
}

#[test]
fn only_what_a_value_of_let_has_to_itself_is_general() {
    for text in [
        r"let r = ref [] in r := [1]; r := [true]",
        r"let r = (ref [], 0) in let (a, _) = r in let (b, _) = r in a := [1]; b := [true]",
        r"let r = ref [] in let get () = r in get () := [1]; get () := [true]",
        r"let f = (\x. x) (\x. x) in (f 1, f true)",
        r"(\f. (f 1, f true)) (\x. x)",
        r"\g. let f x = g x in (f 1, f true)",
        r"let f x = g x in (f 1, f true)",
        r"let f (x : a) = x in (f 1, f true)",
        r"rec f x. (f 1; f true)",
        "1; 2",
        "if true then 1",
    ] {
        assert!(matches!(problem(&term(text)), Problem::Mismatch { .. }), "{text}");
    }
    for text in [r"\x. x x", r"rec f x. f", r"\l. l :: l"] {
        assert!(matches!(problem(&term(text)), Problem::Infinite { .. }), "{text}");
    }
}

#[test]
fn no_function_or_cell_is_compared() {
    for text in [
        r"not == not",
        r"\x. x == x && x ()",
        r"[(1, ref 0)] != []",
        r"let same x y = x == y in same 1 1 && same not not",
        r"let same x = [x] == [] in let again y = same (y, 1) in again (ref 0)",
        r"\(x : Thunk). x == x",
        r"\(x : Outer). x == x",
        r"\(x : Hidden). x == x",
    ] {
        assert!(matches!(problem(&term(text)), Problem::Incomparable { .. }), "{text}");
    }
    let typing = of_term(&term(r"\x y z. (x, [z] == [])")).unwrap();
    assert_eq!(typing.comparable, [Name::new("c")]);
    assert_eq!(goal("(x : t): x == x, true").unwrap().comparable, [Name::new("t")]);
}

#[test]
fn a_header_is_taken_at_its_word() {
    let typing = goal("(x : a): (x, g y), (x, 1)").unwrap();
    let variables: Vec<String> = typing.variables.iter().map(|(name, of)| format!("{name} : {of}")).collect();
    assert_eq!(variables, ["x : a", "g : b -> Int", "y : b"]);
    for text in ["(x : a): x, 1", "(x : a) (y : b): x, y", "(x : a): (1 : a), Omega", "1, true", "1, 1, 2"] {
        assert!(matches!(*goal(text).unwrap_err().problem, Problem::Mismatch { .. }), "{text}");
    }
    assert!(goal("x, 1, x == 1").is_ok());
    for text in ["1, 1, f 1", "(x : Thunk): 1, 1, let y = x in true", "f (), 1, let y = f in true"] {
        assert!(matches!(*goal(text).unwrap_err().problem, Problem::FunctionInCondition(_)), "{text}");
    }
}

#[test]
fn a_claim_shares_no_cell() {
    for text in ["ref 0, ref 0", "!c, 1", "f (ref 0), 1", "Hidden (ref 0), Omega", "(x : List Hidden): 1, 1"]
    {
        assert!(matches!(*goal(text).unwrap_err().problem, Problem::SharedCell(_)), "{text}");
    }
}

#[test]
fn what_no_program_has_is_refused() {
    let total = Type::total(Type::Int, Type::Int);
    for foreign in [
        Term::cell(Store::default().allocate(Name::new("c"), Term::unit())),
        term("old 1"),
        term("depth"),
        Term::bound(1),
        Term::new(Kind::Shift),
        Term::reset(Term::unit()),
        Term::primitive(Primitive::Add, [Term::integer(1)]),
        Term::op(Op::Rec, [Term::identity()]),
        Term::op(Op::Typed(Arc::new(total)), [Term::never()]),
        Term::op(Op::Typed(Arc::new(Type::Data(builtin::nil().of(), Vec::new()))), [Term::never()]),
    ] {
        let error = of_term(&Term::lam(Name::new("x"), foreign.clone())).unwrap_err();
        assert!(matches!(*error.problem, Problem::Foreign) && error.term == foreign, "{foreign:?}");
    }
}

#[test]
fn an_error_has_both_places() {
    for (text, place, other, message) in [
        ("if b then 1 else true", "true", "1", "this has type `Bool`, but `Int` is expected"),
        ("(x + 1, not x)", "x", "x + 1", "this has type `Int`, but `Bool` is expected"),
    ] {
        let error = of_term(&term(text)).unwrap_err();
        assert_eq!((&error.term, error.other_place().unwrap().0), (&term(place), &term(other)));
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn a_shared_subterm_is_inferred_once_and_used_at_any_type() {
    let twice = |f: Term| Term::lam(Name::new("x"), Term::app(f.clone(), Term::app(f, Term::bound(0))));
    let own = |definition| Term::op(Op::Typed(Arc::new(Type::Any)), [definition]);
    let tower = (0..200).fold(own(term(r"\(x : a). x")), |f, _| own(twice(f)));
    let used = [Term::app(tower.clone(), Term::integer(1)), Term::app(tower, Term::unit())];
    assert_eq!(of_term(&Term::construct(builtin::tuple(2), used)).unwrap().result.to_string(), "(Int, ())");

    // Its free variables have one type all the same.
    let tower = (0..200).fold(term("f"), |f, _| twice(f));
    let used = [Term::app(tower.clone(), Term::integer(1)), Term::app(tower, Term::unit())];
    assert!(matches!(problem(&Term::construct(builtin::tuple(2), used)), Problem::Mismatch { .. }));
}

#[test]
fn the_work_is_bounded_and_depth_is_no_limit() {
    let chain = |links, value: Term, first| {
        let link = |body, value| Term::app(Term::lam(Name::new("x").noted(Note::Let(0)), body), value);
        link((0..links).fold(Term::bound(0), |body, _| link(body, value.clone())), first)
    };
    assert!(matches!(problem(&chain(60, pair_of(&Term::bound(0)), Term::unit())), Problem::TooLarge));
    let next = Term::primitive(Primitive::Negate, [Term::bound(0)]);
    assert_eq!(of_term(&chain(50_000, next, Term::integer(0))).unwrap().result, Type::Int);
    let deep = (0..50_000).fold(Term::unit(), |body, _| Term::lam(Name::new("x"), body));
    assert!(matches!(problem(&deep), Problem::TooLarge));
}

#[test]
fn a_let_and_a_redex_make_different_goals() {
    let redex =
        crate::testing::goal("ml", r"\x y. (\id. id (); id x) (\z. z) ~ \x y. (\id. id (); id y) (\z. z)");
    let with_let = crate::testing::goal(
        "ml",
        r"\x y. let id = \z. z in id (); id x ~ \x y. let id = \z. z in id (); id y",
    );
    assert_eq!(redex, with_let);
    assert!(!super::is_same_goal(&redex, &with_let));
    assert!(super::is_same_goal(&redex, &redex.clone()));
}
