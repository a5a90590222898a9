//! Call by value with `shift` and `reset`: section 4 of the paper.

use super::{Calculus, Clash, Label, Next, NormalForm, Owed, Rule, Strategy, Technique, by_value};
use crate::term::{Context, Features, Kind, Name, Names, Pair, Program, Side, Term};

pub struct Shift;

impl Calculus for Shift {
    fn name(&self) -> &'static str {
        "shift"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn constructs(&self) -> Features {
        Features::DELIMITED
    }

    fn techniques(&self) -> &'static [Technique] {
        use Technique::*;
        &[Refl, Diverge, Red, Lam, Subst, Reset, Ectx, App, Pctx, Pctxrst, Ectxpure]
    }

    fn contract(&self, program: &Program) -> Next {
        let context = &program.context;
        match program.focus.kind() {
            // F[<v>] -> F[v]
            Kind::Reset(v) => Next::Step(Rule::Reset, Program::new(context.clone(), v.clone())),
            Kind::App([function, v]) if matches!(function.kind(), Kind::Shift) => {
                let Some(depth) = context.reset_depth() else {
                    let context = context.clone();
                    let argument = v.clone();
                    return Next::Normal(NormalForm::ControlStuck { context, argument });
                };
                // F[<E[shift v]>] -> F[<v (\x. <E[x]>)>]
                let delimited = context.frames().take(context.depth() - depth + 1);
                let body = delimited.fold(Term::bound(0), |t, frame| frame.plug(t));
                let call = Term::app(v.clone(), Term::lam(Name::new("x"), body));
                Next::Step(Rule::Shift, Program::new(context.outer(depth).clone(), call))
            }
            _ => by_value::contract(program),
        }
    }

    fn captured_from(&self, program: &Program, rule: Rule) -> Option<usize> {
        program.context.reset_depth().filter(|_| rule == Rule::Shift)
    }

    fn continuation(&self, program: &Program) -> Option<Term> {
        let Next::Step(Rule::Shift, call) = self.contract(program) else { return None };
        call.focus.children().last().cloned()
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        match (forms.left, forms.right) {
            (NormalForm::Value(v), NormalForm::Value(w)) => Ok(by_value::values(self, v, w, taken)),
            (
                NormalForm::ControlStuck { context: e, argument: v },
                NormalForm::ControlStuck { context: f, argument: w },
            ) => {
                let calls = by_value::applied(Pair::new(v.clone(), w.clone()), &mut { taken });
                let arguments = calls.map(|call| Term::reset(call.clone()));
                let mut owed = vec![Owed::of_terms(Label::Argument, arguments)];
                owed.extend(self.context_test(Pair::new(e, f), taken)?);
                Ok(owed)
            }
            _ => by_value::open_stuck(self, forms, taken),
        }
    }

    fn value_test(&self, values: Pair, taken: &mut Names) -> Pair {
        by_value::applied(values, taken)
    }

    fn context_test(&self, contexts: Pair<&Context>, mut taken: Names) -> Result<Vec<Owed>, Clash> {
        let x = taken.variable();
        let (f, g) = (contexts.left, contexts.right);
        match (f.reset_depth(), g.reset_depth()) {
            (None, None) => Ok(vec![by_value::plugged(Label::Context, contexts, x)]),
            // F[<E>] against F'[<E'>]
            (Some(m), Some(n)) => Ok(vec![
                by_value::plugged(Label::Context, Pair::new(&f.inner(m - 1), &g.inner(n - 1)), x),
                by_value::plugged(Label::Outer, Pair::new(f.outer(m - 1), g.outer(n - 1)), x),
            ]),
            (None, Some(_)) => Err(Clash::Resets { pure: Side::Left }),
            (Some(_), None) => Err(Clash::Resets { pure: Side::Right }),
        }
    }
}
