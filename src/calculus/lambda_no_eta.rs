//! Call by value without eta: a variable matches only itself, and no clause is passive.

use super::{Calculus, Clash, Next, NormalForm, Owed, Strategy, Technique};
use super::{by_name, by_value};
use crate::term::{Kind, Names, Pair, Program};

pub struct LambdaNoEta;

impl Calculus for LambdaNoEta {
    fn name(&self) -> &'static str {
        "lambda-no-eta"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn techniques(&self) -> &'static [Technique] {
        super::LAMBDA.techniques()
    }

    fn contract(&self, program: &Program) -> Next {
        by_value::contract(program)
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        let (NormalForm::Value(v), NormalForm::Value(w)) = (forms.left, forms.right) else {
            return by_value::open_stuck(self, forms, taken);
        };
        match (v.kind(), w.kind()) {
            (Kind::Var(y), Kind::Var(z)) if y == z => Ok(Vec::new()),
            (Kind::Var(_), Kind::Var(_)) => Err(Clash::Heads),
            _ => by_name::bodies(v, w, taken),
        }
    }
}
