use crate::calculus::{Goal, LAMBDA, ML};
use crate::kernel::Theorem;
use crate::kernel::context::{Distinction, Rejection, distinguish, endless, plugged};
use crate::term::{Name, Side, Store, Term};
use crate::testing::{budget, file, term};

fn claim(text: &str) -> Goal {
    file(&format!("calculus ml\nclaim it{text}\n")).claims().next().unwrap().goal().clone()
}

fn tried(goal: &str, context: &str) -> Result<Distinction, Rejection> {
    distinguish(&claim(goal), &term("ml", context), None, &budget())
}

#[test]
fn one_side_ends_and_the_other_does_not() {
    let distinction = tried(": 1 ~ 2", r"\hole. if hole == 1 then Omega").unwrap();
    assert_eq!(distinction.ends(), Side::Right);
    assert!(distinction.is_about(ML, &claim(": 1 ~ 2")));
    assert!(!distinction.is_about(ML, &claim(": 1 ~ 1")));
    assert!(!distinction.is_about(LAMBDA, &claim(": 1 ~ 2")));
    assert!(tried(": 1 ~ 2", r"\hole. let rec f n = if n == 1 then 1 + f n else 0 in f hole").is_ok());
}

#[test]
fn different_results_are_not_enough() {
    assert!(matches!(tried(": 1 ~ 2", r"\hole. hole"), Err(Rejection::BothEnd)));
    assert!(matches!(tried(": 1 ~ 2", r"\hole. Omega"), Err(Rejection::NeitherEnds)));
}

#[test]
fn the_context_gives_the_variables_their_values() {
    assert!(tried(" (x y : Int): x ~ y", r"\hole. if hole 0 1 == 1 then Omega").is_ok());
    let guarded = tried(" (x y : Int) when x == y: x ~ y", r"\hole. if hole 0 1 == 1 then Omega");
    assert!(matches!(guarded, Err(Rejection::NeitherEnds)));
}

#[test]
fn the_context_must_keep_to_the_types() {
    for (goal, context) in [
        // Only the header says that there is one value.
        (" (x y : ()): x ~ y", r"\hole. if hole 0 1 == 1 then Omega"),
        // Only the right side says so.
        (r": \x y. x ~ \x y. x; y", r"\hole. if hole 0 1 == 1 then Omega"),
        (r": \x. x == x ~ \x. true", r"\hole. hole (\y. y)"),
        (": 1 ~ 2", r"\hole. if hole then Omega"),
    ] {
        assert!(matches!(tried(goal, context), Err(Rejection::IllTyped(_))), "{goal}");
    }
}

#[test]
fn the_context_is_closed_and_names_no_cell() {
    assert!(matches!(tried(": 1 ~ 2", r"\hole. if hole == 1 then Omega else x"), Err(Rejection::NoProgram)));
    let cell = Term::cell(Store::default().allocate(Name::new("c"), Term::unit()));
    let peeking = distinguish(&claim(": 1 ~ 2"), &Term::lam(Name::hole(), cell), None, &budget());
    assert!(matches!(peeking, Err(Rejection::NoProgram)));
}

#[test]
fn running_out_of_fuel_needs_the_theorem_of_that_very_program() {
    let goal = claim(": 1 ~ 2");
    let context = term("ml", r"\hole. let rec up n = up (n + 1) in if hole == 1 then up 0");
    let programs = plugged(&goal, &context).unwrap();
    let with = |never: Option<Goal>| {
        distinguish(&goal, &context, never.as_ref().map(Theorem::of_state).as_ref(), &budget())
    };
    assert!(matches!(with(None), Err(Rejection::Stopped(_))));
    assert!(matches!(with(Some(endless(&Term::never()))), Err(Rejection::Stopped(_))));
    assert_eq!(with(Some(endless(&programs.left))).unwrap().ends(), Side::Right);
}
