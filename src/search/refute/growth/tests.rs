use super::{Course, Growth, growth};
use crate::term::Side;
use crate::testing::{calculus, limits, pair};

const BY_NAME: &str = r"(\f. (\x. f (x x)) (\x. f (x x)))";
const BY_VALUE: &str = r"(\f. (\x. f (\y. x x y)) (\x. f (\y. x x y)))";

fn grown(name: &str, goal: &str) -> Option<Growth> {
    growth(calculus(name), &pair(name, goal), &|_| false, &limits(500))
}

#[test]
fn an_argument_that_grows_on_both_sides_becomes_one_variable() {
    let goal = format!(r"{BY_NAME} (\i x. g (i (f x))) a ~ {BY_NAME} (\i x. I g (i (f x))) a");
    let growth = grown("lazy", &goal).unwrap();
    assert_eq!((growth.course, growth.is_too_general), (Course::Path, false));
    assert!(growth.earlier.size() < growth.later.size());
    let known = growth.later.joined().variables();
    assert_eq!(growth.general.joined().variables().iter().filter(|x| !known.contains(x)).count(), 1);
}

#[test]
fn a_side_that_does_not_end_is_held_against_omega() {
    let growth = grown("lambda", &format!(r"Omega ~ {BY_VALUE} (\l n. l (\u. n)) I")).unwrap();
    assert_eq!((growth.course, growth.is_too_general), (Course::Run(Side::Right), false));
    assert_eq!(growth.general.left.variables().len(), 1);
}

#[test]
fn a_context_that_grows_becomes_an_unknown() {
    let goal = format!(r"{BY_VALUE} (\l x. g (l (f x))) ~ {BY_VALUE} (\l x. l (f x))");
    let growth = grown("lambda", &goal).unwrap();
    assert!(matches!(growth.general.unknowns()[..], [(_, None)]) && !growth.is_too_general);
}

#[test]
fn a_generalisation_with_a_mismatch_is_marked() {
    let goal = format!(r"{BY_NAME} (\i x. g x (i (I x))) a ~ {BY_NAME} (\i. g a i)");
    assert!(grown("lazy", &goal).unwrap().is_too_general);
}

#[test]
fn where_nothing_grows_there_is_no_hint() {
    assert!(grown("lambda", r"\x. f (I x) ~ f").is_none());
    assert!(grown("lazy", &format!(r"{BY_NAME} f ~ f ({BY_NAME} f)")).is_none());
}
