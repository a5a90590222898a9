//! Witnesses that no line of a proof can write, and that the rules must refuse all the same.

use super::{Flaw, Functions, Knowledge, Moments, Place, Rule, Shape, State};
use crate::calculus::Goal;
use crate::limits::Limits;
use crate::term::{DataType, Name, Op, Pair, Primitive, Side, Term, Type, builtin};
use std::sync::Arc;

#[test]
fn functions_are_not_given_at_the_head_of_their_own_test() {
    let budget = Limits::default().start();
    let sides = Pair::new(1, 2).map(|result| Term::lam(Name::new("x"), Term::integer(*result)));
    let start = State::starts(&Goal::new(sides.clone()), Pair::default()).unwrap().remove(0).state;
    let shape = Shape { terms: sides.map(|side| Some(side.clone())), ..Shape::default() };
    let functions = Arc::new(Functions { shape, argument: Type::Int, result: Type::Int });
    let premises = start.apply(&Rule::Relate { functions, names: Vec::new() }, &budget).unwrap();
    let [test, next] = &premises[..] else { panic!("there is one test, and then the play goes on") };
    let give_at = |path: &[usize]| Rule::Give {
        functions: 0,
        values: Vec::new(),
        name: Name::new("g"),
        places: Side::BOTH.map(|side| Place { side, cell: None, path: path.to_vec() }).into(),
    };
    assert!(next.state.apply(&give_at(&[]), &budget).is_ok());
    assert_eq!(
        test.state.apply(&give_at(&[0]), &budget).err(),
        Some(Flaw::Misfit("the function does not stand there"))
    );
}

#[test]
fn only_a_true_tuple_is_taken_apart_unasked() {
    let is_taken_apart = |of: Type| !Knowledge::default().any_value(&of, &mut std::iter::empty()).is_var();
    let constructors = ["(", "Other"].map(|name| (Name::new(name), Vec::new()));
    let lookalike = DataType::typed(Name::new("Lookalike"), 0, constructors.into());
    assert!(is_taken_apart(Type::Data(builtin::tuple(2).of(), vec![Type::Int; 2])));
    assert!(!is_taken_apart(Type::Data(builtin::tuple(2).of(), vec![Type::Int; 3])));
    assert!(!is_taken_apart(Type::Data(lookalike, Vec::new())));
}

#[test]
fn a_measure_does_not_reach_itself_through_an_unknown_truth() {
    let [w, g, x] = ["w", "g", "x"].map(Name::new);
    let quotient = Term::primitive(Primitive::Divide, [1, 0].map(Term::integer));
    let unknown = Term::primitive(Primitive::Greater, [quotient, Term::integer(0)]);
    let again = Term::app(Term::app(Term::var(w), Term::var(w)), unknown);
    let more = Term::primitive(Primitive::Add, [Term::integer(1), again]);
    let body = Term::conditional(Term::var(x), more.clone(), more);
    let half = Term::op(Op::Rec, [body.bind(&[g, x])]).bind(&[w]);
    let call = Term::app(Term::app(half.clone(), half), Term::truth(true));
    assert_eq!(Knowledge::default().evaluate(&call, Moments::default()).err(), Some(Flaw::TooLarge));
}
