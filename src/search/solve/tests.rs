use super::*;
use crate::arithmetic::{Formula, Polynomial};
use crate::limits::Limits;
use fastrand::Rng;

pub fn budget() -> Budget {
    Limits { timeout: None, ..Limits::default() }.start()
}

/// Reads sums of terms such as `2xy`. Each letter is an atom, and `a` is the first.
pub fn polynomial(text: &str) -> Polynomial {
    let text = text.replace(' ', "").replace('-', "+-");
    let term = |term: &str| {
        let (digits, letters) = term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
        let factor: Integer = digits.parse().unwrap_or_else(|_| format!("{digits}1").parse().unwrap());
        let atoms = letters.bytes().map(|letter| Polynomial::atom(Atom(u32::from(letter - b'a'))));
        atoms.fold(Polynomial::constant(factor), |product, atom| &product * &atom)
    };
    text.split('+')
        .filter(|term| !term.is_empty())
        .fold(Polynomial::default(), |sum, text| &sum + &term(text))
}

/// Reads comparisons joined by `|`, and `q = a / d`.
fn formula(text: &str) -> Formula {
    if text.contains('|') {
        return Formula::any(text.split('|').map(formula));
    }
    let sign = ["!=", "<=", ">=", "=", "<", ">"].into_iter().find(|sign| text.contains(sign)).unwrap();
    let (left, right) = text.split_once(sign).unwrap();
    if let Some((dividend, divisor)) = right.split_once('/') {
        return quotient(&polynomial(left), &polynomial(dividend), &polynomial(divisor));
    }
    let (left, right) = (polynomial(left), polynomial(right));
    match sign {
        "!=" => Formula::equal(&left, &right).negated(),
        "<=" => Formula::at_most(&left, &right),
        ">=" => Formula::at_most(&right, &left),
        "<" => Formula::less(&left, &right),
        ">" => Formula::less(&right, &left),
        _ => Formula::equal(&left, &right),
    }
}

fn quotient(quotient: &Polynomial, dividend: &Polynomial, divisor: &Polynomial) -> Formula {
    let remainder = dividend - &(divisor * quotient);
    let small = |size: &Polynomial| {
        let below = Formula::any([Formula::less(size, divisor), Formula::less(size, &-divisor)]);
        Formula::all([Formula::natural(size.clone()), below])
    };
    Formula::natural(dividend.clone()).choose(small(&remainder), small(&-&remainder))
}

pub fn facts(text: &str) -> Facts {
    gathered(text.split(',').map(formula))
}

pub fn gathered(formulas: impl IntoIterator<Item = Formula>) -> Facts {
    Facts::default().with(Formula::All(formulas.into_iter().collect()))
}

/// Whether the facts can hold, once the evidence is checked.
pub fn checked(facts: &Facts) -> Option<bool> {
    match solve(facts, &budget()) {
        Answer::Impossible(certificate) => {
            assert!(certificate.refutes(facts), "{facts:?}\n{certificate:?}");
            Some(false)
        }
        Answer::Possible(model) => {
            assert!(
                facts.iter().all(|fact| fact.holds_at(&|atom| model.value(atom))),
                "{facts:?}\n{model:?}"
            );
            Some(true)
        }
        Answer::Unknown => None,
    }
}

fn assert_all(expected: bool, texts: &[&str]) {
    let missed: Vec<_> = texts.iter().filter(|text| checked(&facts(text)) != Some(expected)).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn refutes_linear_facts_over_the_integers() {
    assert_all(
        false,
        &[
            "1 < 0",
            "a < b, b < c, c <= a",
            "a <= b, b <= c, c <= a, a != c",
            "2a = 2b + 1",
            "6a + 10b + 15c = 1, c = 2d",
            "27 <= 11a + 13b, 11a + 13b <= 45, -10 <= 7a - 9b, 7a - 9b <= 4",
            "1 <= 3a - 3b + c, 3a - 3b + c <= 2, c = 0",
            "a > 100000000000000000000000b, b > 0, a < 99999999999999999999999",
            "9223372036854775807a + 9223372036854775806b = 1, a >= 0, b >= 0",
        ],
    );
}

#[test]
fn refutes_facts_about_remainders() {
    assert_all(
        false,
        &[
            "q = a / 2, r = a + 1 / 2, a = 2q, a + 1 = 2r",
            "q = a / 2, r = a - 2q + 2 / 2, s = a / 4, a - 2q + 2 - 2r = 1, a = 4s",
            "a >= 0, q = a / 12, r = a + 1 / 12, s = a - 12q + 1 / 12, a - 12r != a - 12q - 12s",
            "q = a / 2, r = q / 3, s = a / 6, r != s",
            "q = a / 3, r = a / 5, s = a / 15, a = 3q, a = 5r, a != 15s",
            "a >= 0, b >= 0, q = a / 1000000007, r = a + b / 1000000007, \
             s = a - 1000000007q + b / 1000000007, r != q + s",
            "q = a / 1000, r = q / 1000, s = a / 1000000, r != s",
        ],
    );
}

#[test]
fn refutes_nonlinear_facts() {
    assert_all(
        false,
        &[
            "aa < 0",
            "aa < a",
            "aa = 2",
            "aa + bb < 2ab",
            "aa + bb + cc < ab + bc + ac",
            "4aa + 9bb < 12ab",
            "ab = 0, a != 0, b != 0",
            "a > 0, b > 0, c > 0, abc <= 0",
            "a > 1, aaa <= a",
            "0 <= a, a < b, aa >= bb",
            "a < b, c > 0, ac >= bc",
            "a != 0, q = a / a, q != 1",
            "d != 0, q = ad / d, q != a",
            "d != 0, q = a / d, r = a / d, q != r",
            "d > 0, a >= 0, q = a / d, r = a + d / d, r != q + 1",
            "d > 0, a >= 0, q = a / d, q > a",
            "i = n + 1, 2s = ii - i, 2s != nn + n",
            "i <= n + 1, i > n, 2s = ii - i, 2s != nn + n",
            "i <= j, j <= n, n <= i, s = iii, s != jnn",
            "p = ab, q = bc, pc != qa",
            "q = nn + n / 2, r = nn + 3n + 2 / 2, r != q + n + 1",
            "q = b / 2, b = 2q, r + ab = c, r + 2aq != c",
            "ab = 7, a > 1, b > 1",
            "0 <= i, i < n, n <= m, nm < 1",
            "a <= -9, ab <= 9, a + 3ab >= -2, 2a + ab + b >= 3",
        ],
    );
}

#[test]
fn finds_models() {
    assert_all(
        true,
        &[
            "0 < 1",
            "a != b, b != c, a != c, a != 0",
            "6a + 10b + 15c = 1",
            "q = a / 7, r = a / 11, s = a / 13, a - 7q = 3, a - 11r = 5, a - 13s = 12",
            "a > 100000000000000000000000b, b > 0",
            "aa = 49, a < 0",
            "aa = 1369",
            "ab = 91, a > 1, b > a",
            "q = a / d, q = 5, d > 3, a != dq",
            "2s = ii - i, i <= n, s > 100",
            "abc > 100, a < 0",
        ],
    );
}

#[test]
fn values_are_small() {
    let Answer::Possible(model) = solve(&facts("a > 4, b < 1000, c <= -3, b > -1000"), &budget()) else {
        panic!()
    };
    assert_eq!([0, 1, 2, 3].map(|atom| model.value(Atom(atom))), [5, 0, -3, 0].map(Integer::from));
}

#[test]
fn a_certificate_leaves_out_the_splits_that_it_does_not_need() {
    let facts = facts("a < b, b < c, c < a | c < b, d != a, d != b, e != d, e != 0, f != e, f != a");
    let Answer::Impossible(Certificate::Cases { fact: 2, branches }) = solve(&facts, &budget()) else {
        panic!()
    };
    assert!(branches.iter().all(|branch| matches!(branch, Certificate::Sum(_))));
}

/// The shape of random facts.
#[derive(Clone, Copy)]
pub struct Family {
    pub atoms: u32,
    pub coefficient: i64,
    pub degree: usize,
    pub facts: usize,
}

impl Family {
    fn polynomial(self, random: &mut Rng) -> Polynomial {
        let mut sum = Polynomial::constant(random.i64(-9..=9));
        for _ in 0..random.usize(1..=3) {
            let mut term = Polynomial::constant(random.i64(-self.coefficient..=self.coefficient));
            for _ in 0..random.usize(1..=self.degree) {
                term = &term * &Polynomial::atom(Atom(random.u32(..self.atoms)));
            }
            sum = &sum + &term;
        }
        sum
    }

    fn formula(self, random: &mut Rng, depth: usize) -> Formula {
        match random.u32(..if depth == 0 { 7 } else { 10 }) {
            0 => Formula::zero(self.polynomial(random)),
            1 => Formula::zero(self.polynomial(random)).negated(),
            2..7 => Formula::natural(self.polynomial(random)),
            7 => Formula::all([(); 2].map(|()| self.formula(random, depth - 1))),
            _ => Formula::any([(); 2].map(|()| self.formula(random, depth - 1))),
        }
    }

    pub fn facts(self, random: &mut Rng) -> Facts {
        gathered((0..random.usize(1..=self.facts)).map(|_| self.formula(random, 2)))
    }
}

#[test]
fn decides_random_linear_facts() {
    let mut random = Rng::with_seed(1);
    for (atoms, coefficient, facts) in [(3, 9, 8), (5, 4, 14), (8, 1, 30), (2, 1 << 62, 4)] {
        for _ in 0..150 {
            let facts = Family { atoms, coefficient, degree: 1, facts }.facts(&mut random);
            assert!(checked(&facts).is_some(), "{facts:?}");
        }
    }
}

#[test]
fn agrees_with_brute_force_within_a_box() {
    let mut random = Rng::with_seed(2);
    let sides = facts("-2 <= a, a <= 2, -2 <= b, b <= 2, -2 <= c, c <= 2");
    for degree in [1, 2, 3] {
        for _ in 0..100 {
            let facts = Family { atoms: 3, coefficient: 4, degree, facts: 6 }.facts(&mut random);
            let holds_at = |point: i32| {
                facts
                    .iter()
                    .all(|fact| fact.holds_at(&|atom| Integer::from(point / 5_i32.pow(atom.0) % 5 - 2)))
            };
            let boxed = gathered(facts.iter().chain(sides.iter()).cloned());
            assert_eq!(checked(&boxed), Some((0..125).any(holds_at)), "{facts:?}");
        }
    }
}

#[test]
fn an_invariant_of_many_clauses_holds_of_equal_atoms() {
    let mut random = Rng::with_seed(3);
    let mut literal =
        || (random.u8(..6), ["=", "!=", "<="][random.usize(..3)], random.u8(..6), random.u8(..3));
    let clauses: Vec<_> = (0..50).map(|_| [literal(), literal(), literal()]).collect();
    let invariant = |first: u8| {
        let text = |(a, sign, b, offset)| {
            format!("{} {sign} {} + {offset}", char::from(first + a), char::from(first + b))
        };
        Formula::all(clauses.iter().map(|clause| formula(&clause.map(text).join("|"))))
    };
    let before = facts("a = g, b = h, c = i, d = j, e = k, f = l").with(invariant(b'a'));
    assert_eq!(checked(&before), Some(true));
    assert_eq!(checked(&before.with(invariant(b'g').negated())), Some(false));
}

#[test]
fn gives_up_on_what_it_cannot_decide() {
    assert_eq!(checked(&facts("aaa + bbb = ccc, a > 0, b > 0")), None);
}
