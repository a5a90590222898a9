//! Call by value with operations and deep handlers. The rules are our own.

use super::{Calculus, Clash, Label, Next, NormalForm, Owed, Rule, Strategy, Technique, by_value};
use crate::term::{Context, Features, Frame, Handler, Kind, Name, Names, Pair, Program, Term};

pub struct Handlers;

impl Calculus for Handlers {
    fn name(&self) -> &'static str {
        "handlers"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn constructs(&self) -> Features {
        Features::HANDLERS
    }

    fn techniques(&self) -> &'static [Technique] {
        use Technique::*;
        &[Refl, Diverge, Red, Lam, Subst, Ectx, App, Handle]
    }

    fn contract(&self, program: &Program) -> Next {
        let context = &program.context;
        if let Some((label, v)) = operation(&program.focus) {
            return perform(context, label, v);
        }
        // F[handle v with H] -> F[t{v/y}]
        let Kind::Handle([v, handler]) = program.focus.kind() else { return by_value::contract(program) };
        match Handler(handler).on_return().body_at(std::slice::from_ref(v)) {
            Some(t) => Next::Step(Rule::Return, Program::new(context.clone(), t)),
            None => by_value::foreign(),
        }
    }

    fn captured_from(&self, program: &Program, _rule: Rule) -> Option<usize> {
        let (label, _) = operation(&program.focus)?;
        let (inside, _) = nearest_clause(&program.context, label)?;
        Some(program.context.depth() - inside - 1)
    }

    fn continuation(&self, program: &Program) -> Option<Term> {
        let (label, _) = operation(&program.focus)?;
        let (inside, _) = nearest_clause(&program.context, label)?;
        Some(resumption(&program.context, inside))
    }

    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
        match (forms.left, forms.right) {
            (NormalForm::Value(v), NormalForm::Value(w)) => Ok(by_value::values(self, v, w, taken)),
            (
                NormalForm::Unhandled { context: f, label: l, argument: v },
                NormalForm::Unhandled { context: g, label: m, argument: w },
            ) => {
                if l != m {
                    return Err(Clash::Operations(Pair::new(*l, *m)));
                }
                let arguments = self.value_test(Pair::new(v.clone(), w.clone()), &mut { taken });
                // An operation is only ever resumed with a value.
                let resumed = by_value::plugged(Label::Context, Pair::new(f, g), { taken }.variable());
                Ok(vec![Owed::of_terms(Label::Argument, arguments), resumed])
            }
            _ => by_value::open_stuck(self, forms, taken),
        }
    }

    fn value_test(&self, values: Pair, taken: &mut Names) -> Pair {
        by_value::applied(values, taken)
    }

    /// What is in the hole may return, or raise a label from within a context of its own, which `f` stands for.
    fn context_test(&self, contexts: Pair<&Context>, mut taken: Names) -> Result<Vec<Owed>, Clash> {
        let x = taken.variable();
        let f = taken.variable_like(Name::new("f"));
        let mut owed = vec![by_value::plugged(Label::Context, contexts, x)];
        for label in handled(contexts) {
            let raising = Term::app(Term::var(f), Term::raise(label, Term::var(x)));
            let pair = contexts.map(|context| Program::new((*context).clone(), raising.clone()));
            owed.push(Owed { label: Label::Do(label), pair });
        }
        Ok(owed)
    }
}

/// The `l` and `v` of the redex `do l v`.
fn operation(redex: &Term) -> Option<(Name, &Term)> {
    let Kind::App([function, v]) = redex.kind() else { return None };
    if let Kind::Do(label) = function.kind() { Some((*label, v)) } else { None }
}

/// `F[handle F'[do l v] with H] -> F[t{v/x, (\z. handle F'[z] with H)/k}]`
fn perform(context: &Context, label: Name, v: &Term) -> Next {
    let Some((inside, clause)) = nearest_clause(context, label) else {
        return Next::Normal(NormalForm::Unhandled { context: context.clone(), label, argument: v.clone() });
    };
    let k = resumption(context, inside);
    let outside = context.outer(context.depth() - inside - 1);
    match clause.body_at(&[v.clone(), k]) {
        Some(t) => Next::Step(Rule::Do, Program::new(outside.clone(), t)),
        None => by_value::foreign(),
    }
}

/// `\z. handle F'[z] with H`, where `F'` is the innermost `inside` frames.
fn resumption(context: &Context, inside: usize) -> Term {
    let captured = context.frames().take(inside + 1);
    Term::lam(Name::new("z"), captured.fold(Term::bound(0), |t, frame| frame.plug(t)))
}

/// The innermost clause for `label`, and how many frames lie inside its handler.
fn nearest_clause(context: &Context, label: Name) -> Option<(usize, &Term)> {
    context.frames().enumerate().find_map(|(inside, frame)| Some((inside, frame.handler()?.clause(label)?)))
}

/// The labels that either context handles around its hole, in alphabetical order.
fn handled(contexts: Pair<&Context>) -> Vec<Name> {
    let frames = contexts.left.frames().chain(contexts.right.frames());
    let mut labels: Vec<Name> = frames.filter_map(Frame::handler).flat_map(Handler::labels).collect();
    labels.sort_by_key(|label| label.as_str());
    labels.dedup();
    labels
}
