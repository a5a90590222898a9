//! Call by value with `callcc` and `abort`, on whole programs: section 5 of the paper.

use super::{Calculus, Clash, Next, NormalForm, Owed, Rule, Strategy, Technique, by_value};
use crate::term::{Features, Frame, Kind, Name, Names, Pair, Program, Term};

pub struct Callcc;

impl Calculus for Callcc {
    fn name(&self) -> &'static str {
        "callcc"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn constructs(&self) -> Features {
        Features::ABORTIVE
    }

    fn techniques(&self) -> &'static [Technique] {
        use Technique::*;
        &[Refl, Diverge, Result, Red, Lam, Subst, Abort, Substc, Ectx, App]
    }

    fn contract(&self, program: &Program) -> Next {
        let Program { context, focus, .. } = program;
        match (focus.kind(), context.innermost()) {
            // F[abort(p)] -> p
            (Kind::Abort(p), _) => Next::Step(Rule::Abort, p.clone().into()),
            // F[callcc v] -> F[v (\x. abort(F[x]))]
            (Kind::App([function, v]), _) if matches!(function.kind(), Kind::Callcc) => {
                let continuation = Term::lam(Name::new("x"), Term::abort(context.plug(Term::bound(0))));
                let call = Term::app(v.clone(), continuation);
                Next::Step(Rule::Callcc, Program::new(context.clone(), call))
            }
            (_, Some(Frame::In(c))) if focus.is_value() => {
                Next::Normal(NormalForm::ContextStuck { context: *c, value: focus.clone() })
            }
            _ => by_value::contract(program),
        }
    }

    fn captured_from(&self, _program: &Program, rule: Rule) -> Option<usize> {
        rule.is_abortive().then_some(0)
    }

    fn continuation(&self, program: &Program) -> Option<Term> {
        let Next::Step(Rule::Callcc, call) = self.contract(program) else { return None };
        call.focus.children().last().cloned()
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        match (forms.left, forms.right) {
            (NormalForm::Value(_), NormalForm::Value(_)) => Ok(Vec::new()),
            (
                NormalForm::ContextStuck { context: c, value: v },
                NormalForm::ContextStuck { context: d, value: w },
            ) => match c == d {
                true => Ok(by_value::values(self, v, w, taken)),
                false => Err(Clash::ContextVariables(Pair::new(*c, *d))),
            },
            _ => by_value::open_stuck(self, forms, taken),
        }
    }

    fn term_test(&self, terms: Pair, taken: &mut Names) -> Pair {
        let d = taken.context_variable();
        terms.map(|t| Term::within(d, t.clone()))
    }

    fn value_test(&self, values: Pair, taken: &mut Names) -> Pair {
        self.term_test(by_value::applied(values, taken), taken)
    }
}
