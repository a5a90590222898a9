//! Head reduction: bisimilarity is equality of Böhm trees up to infinite eta.

use super::{Calculus, Clash, Label, Next, NormalForm, Owed, Strategy, Technique, by_name, lazy};
use crate::term::{Kind, Names, Pair, Program, Side, Term};

pub struct Head;

impl Calculus for Head {
    fn name(&self) -> &'static str {
        "head"
    }

    fn strategy(&self) -> Strategy {
        Strategy::Head
    }

    fn techniques(&self) -> &'static [Technique] {
        lazy::Lazy.techniques()
    }

    fn contract(&self, program: &Program) -> Next {
        by_name::contract(program)
    }

    fn row(&self, forms: Pair<&NormalForm>, mut taken: Names) -> Result<Vec<Owed>, Clash> {
        for side in Side::BOTH {
            // `\x. h` against `n` owes `h ~ n x`.
            if let (NormalForm::Value(value), NormalForm::Neutral { head, spine }) =
                (forms[side], forms[side.other()])
                && let Kind::Lam(hint, h) = value.kind()
            {
                let x = Term::var(taken.variable_like(*hint));
                let pair = Pair::new(h.open(&x), Term::app(spine.plug(Term::var(*head)), x));
                let pair = if side == Side::Left { pair } else { pair.mirror() };
                return Ok(vec![Owed::of_terms(Label::Body, pair)]);
            }
        }
        by_name::row(forms, taken)
    }
}
