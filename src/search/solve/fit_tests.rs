use super::fit::{congruences, equalities, samples};
use super::tests::{budget, facts, polynomial};
use crate::arithmetic::{Atom, Polynomial};
use crate::term::Integer;

fn points<const N: usize>(point: impl Fn(i64, i64) -> [i64; N]) -> Vec<Vec<Integer>> {
    let pairs = (-12..13).flat_map(|x| (0..7).map(move |y| (x, y)));
    pairs.map(|(x, y)| point(x, y).map(Integer::from).into()).collect()
}

fn polynomials(text: &str) -> Vec<Polynomial> {
    text.split_terminator(',').map(polynomial).collect()
}

/// Checks that each sample is a model.
fn sampled(text: &str, width: u32, count: usize) -> Vec<Vec<Integer>> {
    let (facts, atoms) = (facts(text), Vec::from_iter((0..width).map(Atom)));
    let models = samples(&facts, &atoms, count, &budget());
    assert!(models.iter().all(|model| facts.iter().all(|fact| fact.holds_at(&|atom| model.value(atom)))));
    models.iter().map(|model| atoms.iter().map(|atom| model.value(*atom)).collect()).collect()
}

#[test]
fn later_atoms_are_given_by_earlier_ones() {
    assert_eq!(equalities(&points(|x, y| [x, y]), 3), []);
    assert_eq!(equalities(&points(|x, y| [x, y, x - 2 * y, 7]), 3), polynomials("c - a + 2b, d - 7"));
    assert_eq!(equalities(&points(|x, y| [x, y, y + x * (x + 1) / 2]), 3), polynomials("2c - 2b - aa - a"));
    assert_eq!(equalities(&points(|x, _| [x, x * x, x * x * x]), 3), polynomials("b - aa, c - ab"));
    assert_eq!(equalities(&points(|x, _| [x, x * x, x * x * x * x]), 2), polynomials("b - aa, c - bb"));
    assert_eq!(equalities(&points(|x, _| [x, x << 50]), 2), polynomials("b - 1125899906842624a"));
    assert_eq!(equalities(&[], 1), polynomials("1"));
}

#[test]
fn congruences_do_not_repeat_each_other() {
    let found = |points: Vec<Vec<Integer>>, expected: &[(&str, i32)]| {
        let expected = expected.iter().map(|(text, modulus)| (polynomial(text), Integer::from(*modulus)));
        assert_eq!(congruences(&points), Vec::from_iter(expected));
    };
    found(points(|x, y| [6 * x - 1, y, 4]), &[("a - 5", 6)]);
    found(points(|x, y| [x, x + 2 * y + 1]), &[("b - a - 1", 2)]);
    found(points(|x, y| [x, 12 * y - x]), &[("b - a", 2), ("b + a", 12)]);
    found(Vec::new(), &[]);
}

#[test]
fn samples_satisfy_only_what_the_facts_imply() {
    for (text, degree, implied) in [
        ("100 <= a, a <= b, b <= 200, c = a + b", 3, "c - a - b"),
        ("a = 0 | a = 1000, b = 12q, c < -500", 1, ""),
        ("a >= 0, b >= a, 2c = aa - a + 2b", 3, "2c - aa + a - 2b"),
        ("q = a / 12, b = a - 12q", 3, ""),
        ("a = 12q, b = 7r, c = ab", 3, "c - ab"),
    ] {
        let points = sampled(text, 3, 60);
        assert_eq!((points.len(), equalities(&points, degree)), (60, polynomials(implied)), "{text}");
    }
}

#[test]
fn samples_end_when_the_solutions_do() {
    assert_eq!(sampled("0 <= a, a <= 2", 1, 50).len(), 3);
    assert_eq!(sampled("a < a", 1, 50).len(), 0);
}
