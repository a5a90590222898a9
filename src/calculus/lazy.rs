//! Call by name to weak head normal form: bisimilarity is equality of Lévy-Longo trees.

use super::{Calculus, Clash, Next, NormalForm, Owed, Strategy, Technique, by_name};
use crate::term::{Names, Pair, Program};

pub struct Lazy;

impl Calculus for Lazy {
    fn name(&self) -> &'static str {
        "lazy"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByName
    }

    fn techniques(&self) -> &'static [Technique] {
        use Technique::*;
        &[Refl, Diverge, Red, Beta, Lam, Subst, App, Unknowns]
    }

    fn contract(&self, program: &Program) -> Next {
        by_name::contract(program)
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        by_name::row(forms, taken)
    }
}
