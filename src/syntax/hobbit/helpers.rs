//! The functions that stand for what `ml` lacks. A file defines those that it uses.

use super::layout::{Text, tuple};
use super::tree::Field;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Both,
    Either,
    Implies,
    Modulo(Divisor),
    Quotient(Divisor),
    Project(Field),
    Update(Field),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Divisor {
    /// It needs no branch, which spares a proof its cases.
    Positive,
    Any,
}

impl Helper {
    pub fn name(self) -> String {
        match self {
            Helper::Both => "both".into(),
            Helper::Either => "either".into(),
            Helper::Implies => "implies".into(),
            Helper::Modulo(Divisor::Positive) => "modulo".into(),
            Helper::Modulo(Divisor::Any) => "modulo_any".into(),
            Helper::Quotient(Divisor::Positive) => "quotient".into(),
            Helper::Quotient(Divisor::Any) => "quotient_any".into(),
            Helper::Project(Field { index: 0, count: 2 }) => "first".into(),
            Helper::Project(Field { index: 1, count: 2 }) => "second".into(),
            Helper::Project(Field { index, count }) => format!("get_{index}_of_{count}"),
            Helper::Update(Field { index, count }) => format!("set_{index}_of_{count}"),
        }
    }

    /// What follows `def NAME =`. The name must take no bracketed parameters, or calls would not run their arguments.
    pub fn body(self) -> Text {
        const BY_POSITIVE: &str = "(a % k + k) % k";
        const BY_ANY: &str = "(a % k + (if k < 0 then -k else k)) % k";
        let remainder = |divisor| if divisor == Divisor::Positive { BY_POSITIVE } else { BY_ANY };
        match self {
            Helper::Both => r"\a b. a && b".into(),
            Helper::Either => r"\a b. a || b".into(),
            Helper::Implies => r"\a b. not a || b".into(),
            Helper::Modulo(divisor) => format!(r"\a k. {}", remainder(divisor)).into(),
            Helper::Quotient(divisor) => format!(r"\a k. (a - {}) / k", remainder(divisor)).into(),
            Helper::Project(field) => Text::from("\\") + fields(field, "x", |_| "_".into()) + ". x",
            Helper::Update(field) => {
                let kept = |index| format!("a{index}");
                (Text::from("\\") + fields(field, "_", kept) + " x.").hang(fields(field, "x", kept))
            }
        }
    }
}

fn fields(field: Field, chosen: &str, other: impl Fn(usize) -> String) -> Text {
    let name = |index| if index == field.index { chosen.into() } else { other(index).into() };
    tuple((0..field.count).map(name).collect())
}
