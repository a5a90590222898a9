//! Integers that are machine words until they overflow.

use crate::term::Integer;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64),
    /// Never one that would fit in `Small`.
    Large(Box<Integer>),
}

impl Number {
    pub const ZERO: Number = Number::Small(0);
    pub const ONE: Number = Number::Small(1);

    pub fn of(integer: &Integer) -> Number {
        i64::try_from(integer).map_or_else(|_| Number::Large(Box::new(integer.clone())), Number::Small)
    }

    pub fn integer(&self) -> Integer {
        match self {
            Number::Small(value) => Integer::from(*value),
            Number::Large(value) => (**value).clone(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Small(0))
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Number::Small(1 | -1))
    }

    pub fn is_negative(&self) -> bool {
        *self < Number::ZERO
    }

    /// How many words it takes beyond the first.
    pub fn excess(&self) -> usize {
        match self {
            Number::Small(_) => 0,
            Number::Large(value) => value.as_sign_words().1.len(),
        }
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The quotient by a positive divisor, rounded down.
    pub fn floor(&self, divisor: &Number) -> Number {
        if divisor.is_unit() {
            return self.clone();
        }
        self.apply(divisor, i64::checked_div_euclid, |a, b| {
            if a < Integer::ZERO { (a + Integer::ONE) / b - Integer::ONE } else { a / b }
        })
    }

    /// The quotient by a positive divisor, rounded up.
    pub fn ceiling(&self, divisor: &Number) -> Number {
        -&(-self).floor(divisor)
    }

    /// The quotient by a divisor that is not zero, rounded to the nearest.
    pub fn nearest(&self, divisor: &Number) -> Number {
        let size = divisor.abs();
        let quotient = (self + &size.floor(&Number::Small(2))).floor(&size);
        if divisor.is_negative() { -&quotient } else { quotient }
    }

    pub fn gcd(&self, other: &Number) -> Number {
        if self.is_unit() || other.is_unit() {
            return Number::ONE;
        }
        let (mut larger, mut smaller) = (self.abs(), other.abs());
        while !smaller.is_zero() {
            let remainder = larger.apply(&smaller, i64::checked_rem, |a, b| a % b);
            larger = std::mem::replace(&mut smaller, remainder);
        }
        larger
    }

    #[inline]
    fn apply(
        &self,
        other: &Number,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        large: fn(Integer, Integer) -> Integer,
    ) -> Number {
        if let (Number::Small(a), Number::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Number::Small(result);
        }
        self.apply_large(other, large)
    }

    #[cold]
    fn apply_large(&self, other: &Number, large: fn(Integer, Integer) -> Integer) -> Number {
        Number::of(&large(self.integer(), other.integer()))
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Small(a), Number::Small(b)) => a.cmp(b),
            _ => self.integer().cmp(&other.integer()),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Number {
    type Output = Number;
    #[inline]
    fn add(self, other: &Number) -> Number {
        self.apply(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Number {
    type Output = Number;
    #[inline]
    fn sub(self, other: &Number) -> Number {
        self.apply(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Number {
    type Output = Number;
    #[inline]
    fn mul(self, other: &Number) -> Number {
        self.apply(other, i64::checked_mul, |a, b| a * b)
    }
}

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}
