//! The call-by-value lambda calculus with eta: section 3 of the paper.

use super::{Calculus, Clash, Next, NormalForm, Owed, Strategy, Technique, by_value};
use crate::term::{Names, Pair, Program};

pub struct Lambda;

impl Calculus for Lambda {
    fn name(&self) -> &'static str {
        "lambda"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn techniques(&self) -> &'static [Technique] {
        use Technique::*;
        &[Refl, Diverge, Red, Lam, Subst, Ectx, App]
    }

    fn contract(&self, program: &Program) -> Next {
        by_value::contract(program)
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        match (forms.left, forms.right) {
            (NormalForm::Value(v), NormalForm::Value(w)) => Ok(by_value::values(self, v, w, taken)),
            _ => by_value::open_stuck(self, forms, taken),
        }
    }

    fn value_test(&self, values: Pair, taken: &mut Names) -> Pair {
        by_value::applied(values, taken)
    }
}
