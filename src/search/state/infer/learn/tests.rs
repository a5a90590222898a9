use super::{Bounds, Domain, Era, Learner, Observation, Point, Quantity, Split, Vocabulary};
use crate::kernel::state::{Knowledge, Moments};
use crate::syntax::Printer;
use crate::term::{Integer, Name, Primitive, Term, Type};
use crate::testing::{budget, file};

/// Over integers `x` and `y`, and a truth `b`.
fn learner(bounds: Bounds, split: Split, degree: usize) -> Learner {
    let quantity = |name| Quantity { term: Term::var(Name::new(name)), is_truth: name == "b", era: Era::NOW };
    let vocabulary = Vocabulary {
        quantities: ["x", "y", "b"].map(quantity).into(),
        thresholds: vec![10.into()],
        moduli: vec![6.into()],
        ..Vocabulary::default()
    };
    Learner::new(vocabulary, Domain { bounds, split, degree, few_values: 2 })
}

fn point(values: [i64; 3]) -> Point {
    values.map(Integer::from).into()
}

fn printed(learner: &Learner) -> Vec<String> {
    let file = file("calculus ml\nclaim it: 0 ~ 0");
    let claim = file.claims().next().unwrap();
    let printer = Printer::new(claim.calculus, &claim.scope);
    learner.conditions().iter().map(|condition| printer.terms(&[condition]).remove(0).text).collect()
}

#[test]
fn it_finds_equalities_bounds_and_congruences() {
    let mut learner = learner(Bounds::Single, Split::None, 1);
    assert_eq!(printed(&learner), ["false"]);
    learner.add([0, 3, 6].map(|x| point([x, 7 - x, 1])));
    assert_eq!(printed(&learner), ["x == 7 - y", "0 <= x", "0 < y", "x % 3 == 0", "b"]);
}

#[test]
fn it_says_what_is_special_about_a_class() {
    let mut learner = learner(Bounds::None, Split::Each, 1);
    learner.add([[1, 1, 1], [5, 5, 1], [2, 0, 0], [3, 0, 0]].map(point));
    assert_eq!(printed(&learner), ["not b || x == y", "b || y == 0"]);
}

#[test]
fn it_believes_a_curve_only_once_more_points_fit_it() {
    let mut learner = learner(Bounds::None, Split::None, 2);
    learner.add((0..3).map(|x| point([x, x * x + 1, 0])));
    assert!(printed(&learner).iter().all(|condition| !condition.contains('*')));
    learner.add((3..9).map(|x| point([x, x * x + 1, 0])));
    assert_eq!(printed(&learner), ["y == x * x + 1", "not b"]);
}

#[test]
fn the_hypothesis_holds_at_every_point() {
    let mut random = fastrand::Rng::with_seed(22);
    for (split, degree) in [(Split::None, 3), (Split::Each, 2), (Split::Tree, 1)].repeat(8) {
        let mut learner = learner(Bounds::Octagons, split, degree);
        for _ in 0..10 {
            learner.add([point([3 * random.i64(-2..5), random.i64(0..3), random.i64(0..2)])]);
            assert!(
                learner.hypothesis.iter().all(|it| learner.points.iter().all(|point| it.holds_at(point)))
            );
        }
    }
}

#[test]
fn it_covers_all_the_values_of_a_state() {
    let mut knowledge = Knowledge::default();
    let [x, y, b] = ["x", "y", "b"].map(Name::new);
    let n = Term::var(knowledge.declare(Name::new("n"), &Type::Int));
    let double = Term::primitive(Primitive::Add, [n.clone(), n.clone()]);
    let mut learner = learner(Bounds::Single, Split::None, 1);
    let observation = Observation::new(learner.vocabulary(), &knowledge, |knowledge, term| {
        let term = term.subst(x, &double).subst(y, &n).subst(b, &Term::truth(true));
        knowledge.evaluate(&term, Moments::default()).ok()
    });
    assert!(learner.cover(&observation, &budget()));
    assert_eq!(printed(&learner), ["x == 2 * y", "x % 2 == 0", "b"]);
    assert!(!learner.cover(&observation, &budget()));
}
