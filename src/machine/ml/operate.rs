//! The primitives. Each gives `None` where the stepper would not go on to a value.

use super::heap::{Heap, Shape, Value, words_of};
use crate::calculus::ml::MOST_BITS;
use crate::term::{Integer, Primitive};
use dashu_int::ops::BitTest;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// After so many pairs of parts, `==` remembers those that it has met, since data may share them.
const UNREMEMBERED: usize = 1 << 16;

/// A primitive that compares, in a form that takes no jump on small integers.
#[derive(Clone, Copy)]
pub struct Comparison {
    primitive: Primitive,
    /// A bit for each of less, equal and greater, from the lowest, if it then holds.
    orders: u8,
}

impl Comparison {
    pub fn of(primitive: Primitive) -> Option<Comparison> {
        let orders = match primitive {
            Primitive::Less => 0b001,
            Primitive::Equal => 0b010,
            Primitive::AtMost => 0b011,
            Primitive::Greater => 0b100,
            Primitive::Unequal => 0b101,
            Primitive::AtLeast => 0b110,
            _ => return None,
        };
        Some(Comparison { primitive, orders })
    }
}

impl Heap {
    #[inline(always)]
    pub fn holds(&mut self, comparison: Comparison, left: Value, right: Value) -> Option<bool> {
        if let (Some(m), Some(n)) = (left.as_small(), right.as_small()) {
            return Some(comparison.orders >> (m.cmp(&n) as i8 + 1) & 1 == 1);
        }
        self.operate_slowly(comparison.primitive, left, right).map(|truth| truth == Value::TRUE)
    }

    #[inline(always)]
    pub fn operate(&mut self, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
        if let (Some(m), Some(n)) = (left.as_small(), right.as_small())
            && let Some(result) = on_small(primitive, m, n)
        {
            return Some(result);
        }
        self.operate_slowly(primitive, left, right)
    }

    #[cold]
    #[inline(never)]
    fn operate_slowly(&mut self, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
        match primitive {
            Primitive::Not if left == Value::TRUE => Some(Value::FALSE),
            Primitive::Not => (left == Value::FALSE).then_some(Value::TRUE),
            Primitive::Equal => self.equal(left, right).map(Value::truth),
            Primitive::Unequal => self.equal(left, right).map(|equal| Value::truth(!equal)),
            _ => self.on_large(primitive, left, right),
        }
    }

    fn widened(&self, value: Value) -> Option<Cow<'_, Integer>> {
        match value.as_small() {
            Some(small) => Some(Cow::Owned(small.into())),
            None => self.as_large(value).map(Cow::Borrowed),
        }
    }

    fn on_large(&mut self, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
        self.charge(words_of(&*self.widened(left)?));
        let (m, n) = (self.widened(left)?, self.widened(right)?);
        let (m, n) = (&*m, &*n);
        let result = match primitive {
            Primitive::Divide | Primitive::Remainder if *n == Integer::ZERO => return None,
            Primitive::Add => m + n,
            Primitive::Subtract => m - n,
            Primitive::Multiply => m * n,
            Primitive::Divide => m / n,
            Primitive::Remainder => m % n,
            Primitive::Negate => -m,
            _ => return on_small(primitive, m.cmp(n) as i64, 0),
        };
        (result.bit_len() <= MOST_BITS).then(|| self.integer(result))
    }

    fn equal(&mut self, left: Value, right: Value) -> Option<bool> {
        if !left.is_data() || !right.is_data() {
            return None;
        }
        let mut pending = Vec::new();
        let mut met = FxHashSet::default();
        let mut work = 0;
        let mut next = Some((left, right));
        let mut is_equal = true;
        while let Some((left, right)) = next.filter(|_| is_equal) {
            work += 1;
            if left != right && (work < UNREMEMBERED || met.insert((left, right))) {
                let opened = |value| self.open(value, Shape::Construction);
                if let Some(((c, these), (d, those))) = opened(left).zip(opened(right)) {
                    is_equal = c == d;
                    pending.extend(these.iter().copied().zip(those.iter().copied()).rev());
                } else {
                    work += self.as_large(left).map_or(0, words_of);
                    is_equal = self.as_large(left).is_some_and(|m| Some(m) == self.as_large(right));
                }
            }
            next = pending.pop();
        }
        self.charge(work);
        Some(is_equal)
    }
}

/// Also `None` if the result is not small. Sums of two small integers fit in a word.
#[inline(always)]
fn on_small(primitive: Primitive, m: i64, n: i64) -> Option<Value> {
    match primitive {
        Primitive::Add => Value::small(m + n),
        Primitive::Subtract => Value::small(m - n),
        Primitive::Multiply => Value::small(m.checked_mul(n)?),
        Primitive::Divide => Value::small(m.checked_div(n)?),
        Primitive::Remainder => Value::small(m.checked_rem(n)?),
        Primitive::Negate => Value::small(-m),
        Primitive::Equal => Some(Value::truth(m == n)),
        Primitive::Unequal => Some(Value::truth(m != n)),
        Primitive::Less => Some(Value::truth(m < n)),
        Primitive::AtMost => Some(Value::truth(m <= n)),
        Primitive::Greater => Some(Value::truth(m > n)),
        Primitive::AtLeast => Some(Value::truth(m >= n)),
        Primitive::Not => None,
    }
}
