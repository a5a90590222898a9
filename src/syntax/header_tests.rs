//! Headers, typed fields and the derivations of typed goals, read and printed.

use super::{Claim, Printer, named, parse_derivation, parse_file, parse_goal};
use crate::calculus::{self, Goal, Header, LAMBDA};
use crate::kernel::By;
use crate::notation::{self, Passing, prelude};
use crate::term::{Name, Pair, Term, Type};
use crate::testing::file;

const HEAD: &str = "import \"prelude\"
data Tree a = Leaf | Node (Tree a) a (Tree a)
data Old = Tip | Fork l x r
";

fn claim(text: &str) -> Claim {
    let file = file(&format!("{HEAD}{text}"));
    file.claims().last().unwrap().as_ref().clone()
}

fn errors(text: &str) -> Vec<String> {
    let errors = parse_file(text).expect_err(text);
    errors.iter().map(|error| error.message.clone()).collect()
}

#[test]
fn a_claim_is_echoed_with_its_header_in_each_calculus() {
    for calculus in calculus::ALL {
        for stated in [
            "(xs ys : List a): append xs ys !~ append ys xs",
            "(m n : Nat) when n <= m: m - n + n ~ m",
            "(m n : Nat) when m < n && n > 2: m ~ I m ~ m + 0",
            "(f : total b -> List a -> (b, ())) (t : Tree (Option Nat)) (z : b): f z [] ~ t",
            "(e : Either Bool (a, Nat)): e ~ e",
            "(when total term cases : Bool) when when: (total, term) ~ (cases, when)",
            "(sum : Nat) (map : total) when sum == 0: (sum, map) ~ (0, map)",
        ] {
            let claim = claim(&format!("calculus {}\nclaim c {stated}", calculus.name()));
            assert_eq!(Printer::of(&claim).claim(&claim), stated, "{}", calculus.name());
        }
    }
}

#[test]
fn a_typed_variable_is_free_and_hides_a_definition() {
    let claim = claim("claim c (sum : Nat) when null sum: sum ~ \\sum. sum");
    let sum = Term::var(Name::new("sum"));
    assert_eq!(*claim.goal().sides(), Pair::new(sum, Term::identity()));
    let header = claim.goal().header().unwrap();
    assert_eq!(header.variables, [(Name::new("sum"), Type::Data(prelude::zero().of(), Vec::new()))]);
    assert_eq!(header.condition.as_ref().unwrap().variables(), [Name::new("sum")]);
}

#[test]
fn a_header_ends_with_its_statement() {
    let claim = claim("claim c (sum : Nat): sum ~ sum pair p: sum ~ sum pair q (n : Nat) when 1 <= n: n ~ n");
    let pairs: Vec<&Goal> = claim.pairs().map(|(_, pair)| pair).collect();
    assert!(!pairs[0].is_typed() && pairs[0].names().is_empty());
    assert_eq!(Printer::of(&claim).goal(pairs[1]), "(n : Nat) when 1 <= n: n ~ n");
}

#[test]
fn a_printed_goal_reads_back_whatever_its_variables_are_called() {
    for calculus in calculus::ALL {
        let claim = claim(&format!("calculus {}\nclaim c: x ~ x", calculus.name()));
        let sum = claim.scope.term_named(Name::new("sum"), Passing::of(calculus)).unwrap();
        let [n, other] = [(); 2].map(|()| Name::new("n").unique());
        let typed = [n, other, Name::new("n"), Name::new("sum"), Name::new("if"), Name::new("do")];
        let nat = Type::Data(prelude::zero().of(), Vec::new());
        let call = |names: &[Name]| names.iter().copied().map(Term::var).fold(sum.clone(), Term::app);
        let untyped = [Name::new("length"), Name::new("n").unique()];
        let header = Header {
            variables: typed.iter().map(|name| (*name, nat.clone())).collect(),
            condition: Some(call(&[other, untyped[1]])),
        };
        let sides = Pair::new(call(&typed), call(&untyped));
        let goal = Goal::typed(header, calculus.term_test(sides.clone(), &mut sides.names()));

        let text = format!("pair {}", named("p", &Printer::of(&claim).goal(&goal)));
        let read = self::claim(&format!("{}\n{text}", calculus_and(&claim)));
        let (_, pair) = read.pairs().next().unwrap();
        assert!(as_one(&goal).stands_for(&as_one(pair)), "{text}");
    }
}

fn calculus_and(claim: &Claim) -> String {
    format!("calculus {}\n{}", claim.calculus.name(), claim.text.body)
}

/// The header and the sides of a goal, for one renaming to match them all.
fn as_one(goal: &Goal) -> Pair {
    let header = goal.header().unwrap();
    let variables = header.variables.iter().map(|(name, _)| Term::var(*name));
    Pair::new(variables.fold(header.condition.clone().unwrap(), Term::app), goal.sides().joined())
}

#[test]
fn each_fault_of_a_type_has_one_error_that_says_what_to_write() {
    for (text, wanted) in [
        ("claim c (x : Foo): x ~ x", "there is no type `Foo`"),
        ("claim c (x : Int): x ~ x", "write `Nat`"),
        ("claim c (x : Lsit a): x ~ x", "did you mean `List`?"),
        ("claim c (x : Succ): x ~ x", "a constructor of `Nat`"),
        ("claim c (x : List): x ~ x", "takes 1 argument, and is given 0; write `List a`"),
        ("claim c (x : Nat a): x ~ x", "takes 0 arguments"),
        ("claim c (x : a list): x ~ x", "as in `List a`"),
        ("claim c (x : [a]): x ~ x", "written `List a`"),
        ("claim c (f : a -> List b): f ~ f", "write `(f : total a -> List b)`"),
        ("claim c (f : total (a -> b) -> b): f ~ f", "takes only data"),
        ("claim c (f : List (total a -> b)): f ~ f", "inside data"),
        ("claim c (f : total a -> (b, a -> b)): f ~ f", "inside data"),
        ("claim c (f : total Nat): f ~ f", "as in `total a -> b`"),
        ("claim c (x : Nat) (x : Bool): x ~ x", "`x` is named twice"),
        ("claim c (X : Nat): X ~ X", "lower case"),
        ("claim c (t : Old): t ~ t", "`data Old a = Tip | Fork (Old a) a (Old a)`"),
        ("data New = New (List Old)", "`data Old a = Tip | Fork (Old a) a (Old a)`"),
        ("claim c (x : Nat, y : Nat): x ~ y", "`(m n : Nat) (xs : List a)`"),
        ("claim c (x : Nat: x ~ x", "expected `)`"),
        ("claim c (x : Nat) x ~ x", "a header is written"),
        ("claim c when true: x ~ x", "follows typed variables"),
        ("data F = F (Nat -> Nat) claim c (f : F): f ~ f", "inside data"),
        ("data B = B (List x) claim c (b : B): b ~ b", "`data B x = ..`"),
        ("data P a = P (a, Foo)", "there is no type `Foo`"),
        ("data P a a = P (a, a)", "named twice"),
        ("data T = L | N(tree, int)", "`data T = L | N tree int`"),
        (
            "data List = Nil | Cons Nat List claim c (l : List): l ~ l",
            "`data List a = Nil | Cons a (List a)`",
        ),
        (&format!("claim c (x : {}a{}): x ~ x", "(".repeat(5000), ")".repeat(5000)), "past the limit"),
    ] {
        let errors = errors(&format!("{HEAD}{text}"));
        assert!(matches!(&errors[..], [only] if only.contains(wanted)), "{text}: {errors:?}");
    }
    for text in ["claim c (n : Nat): n ~ n", "claim c (p : (a, b)): p ~ p", "claim c (x : a) when x: x ~ x"] {
        assert!(errors(text)[0].contains("import \"prelude\""), "{text}");
    }
}

#[test]
fn a_slip_in_a_header_is_warned_of() {
    let warnings = |text: &str| {
        let warnings = file(&format!("{HEAD}{text}")).warnings();
        warnings.iter().map(|warning| warning.message.clone()).collect::<Vec<_>>()
    };
    for (text, wanted) in [
        ("claim c (xs ys : List a): append xs [] ~ xs", "`ys` has a type, and is never used"),
        ("claim c (xs : List a): append xs [] ~ sx", "did you mean `xs`?"),
        ("claim c (xs : List a): append x [] ~ x", "did you mean `xs`?"),
        ("claim c (n : Nat) when m <= n: n ~ n", "`m` is in the condition"),
        ("claim c (n : nat): f n ~ f n", "write `Nat`"),
        ("data S = More Nat S claim c (s : S): s ~ s", "no finite value"),
    ] {
        let said = warnings(text);
        assert!(matches!(&said[..], [only] if only.contains(wanted)), "{text}: {said:?}");
    }
    for text in [
        "claim c (xs : List a): append xs ys ~ append xs (x :: ys)",
        "claim c (m n : Nat) when n <= m: m ~ m pair p (m n : Nat): m ~ m",
    ] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn the_types_of_fields_change_no_encoding() {
    let value =
        |declaration: &str| claim(&format!("{declaration} claim c: A x y ~ B")).goal().sides().clone();
    let untyped = value("data T = A p q | B");
    for typed in ["data T = A Nat T | B", "data T a = A (List (a, T a)) () | B", "data T = A List Later | B"]
    {
        assert_eq!(value(typed), untyped, "{typed}");
    }
}

#[test]
fn a_data_is_a_type_if_each_field_is_one() {
    let is_typed = |declaration: &str| {
        let scope = file(&format!("{HEAD}{declaration}")).scope;
        let function = scope.term_named(Name::new("A"), Passing::ByValue).unwrap();
        notation::maker(&function).unwrap().of().signature().is_some()
    };
    for typed in ["data T = A", "data T = A Nat T | B", "data T a = A a (Tree (T a)) (Bool, ())"] {
        assert!(is_typed(typed), "{typed}");
    }
    for untyped in ["data T = A x", "data T = A List", "data T a = A T", "data T = A Old", "data T a a = A a"]
    {
        assert!(!is_typed(untyped), "{untyped}");
    }
}

#[test]
fn a_list_that_is_declared_again_is_still_the_preludes() {
    for declaration in [
        "data List = Nil | Cons x xs",
        "data List a = Nil | Cons a (List a)",
        "data List = Nil | Cons Nat List",
    ] {
        let claim =
            claim(&format!("{declaration} claim c: match l with {{ [] -> l | Cons h t -> t }} ~ Nil"));
        assert!(Printer::of(&claim).claim(&claim).ends_with("~ []"), "{declaration}");
    }
}

#[test]
fn a_derivation_about_values_reads_back() {
    for text in [
        "rewrite[back name 3 7, 2](refl, p(refl))",
        "rewrite[back 1, ](refl)",
        "replace[back back 0, 1 2](ih)",
        "rewrite[shift 0, ](refl)",
        "induction[0 1, 2](cases[1, ](refl, arith(refl)))",
        "cases[1, 2]",
    ] {
        assert_eq!(parse_derivation(text, LAMBDA).unwrap().to_string(), text);
    }
    for word in ["cases", "induction", "rewrite", "arith", "back", "ih"] {
        assert_eq!(*parse_derivation(word, LAMBDA).unwrap().by(), By::Name(Name::new(word)));
    }
    for text in ["cases[xs 1, ]", "rewrite[1, ](refl)", "rewrite[a b 1, ](refl)", "red[a 1, 1](refl)"] {
        assert!(parse_derivation(text, LAMBDA).is_err(), "{text}");
    }
}

#[test]
fn what_a_goal_assumes_is_told_before_and_after_it_is_opened() {
    let claim = claim("claim c: x ~ x");
    let text = "(m n : Nat) (xs : List a) when n <= m: take n xs ~ take m xs";
    let (goal, _) = parse_goal(text, LAMBDA, &claim.scope, None).unwrap();
    for goal in [crate::kernel::typed::opened(LAMBDA, &goal).unwrap(), goal] {
        let assumptions = Printer::of(&claim).assumptions(&goal);
        assert_eq!(assumptions.variables, ["m n : Nat", "xs : List a"]);
        assert_eq!(assumptions.facts, ["n <= m"]);
        assert_eq!(assumptions.hypothesis, None);
    }
}

#[test]
fn the_hypothesis_is_told_with_what_must_be_smaller() {
    let claim = claim("claim c (xs : List a) (n : Nat) when 1 <= n: append xs [] ~ take n xs");
    let mut sequent = crate::kernel::typed::sequent_of(LAMBDA, claim.goal()).unwrap();
    let xs = Name::new("xs");
    let bound = crate::values::Value::variable(Name::new("ys"));
    sequent.hypothesis = Some(crate::values::Hypothesis {
        law: sequent.clone().into(),
        order: vec![vec![xs], Vec::new()],
        bound: vec![vec![bound], Vec::new()],
    });
    let sides = claim.goal().sides();
    let assumptions = Printer::of(&claim).assumptions(&Goal::symbolic(sequent, sides.clone(), sides.clone()));
    let hypothesis = assumptions.hypothesis.unwrap();
    assert_eq!(hypothesis, "(xs : List a) (n : Nat) when 1 <= n: append xs [] ~ take n xs");
    assert_eq!(assumptions.smaller.unwrap(), "|xs| < |ys|");
}
