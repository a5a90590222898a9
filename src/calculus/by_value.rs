//! What the calculi by value share: finding the redex, `beta`, and the rows for `lambda`.

use super::{Blocker, Calculus, Clash, Label, Next, NormalForm, Owed, Rule};
use crate::term::{Context, Frame, Kind, Name, Names, Pair, Program, Term};

/// Left to right, never under a binder. The focus ends as `v w`, `<v>`, `abort(p)`,
/// `?t`, `?E{v}`, or a value with at most `c[_]` around it.
pub fn split(Program { mut context, mut focus, store }: Program) -> Program {
    loop {
        if focus.is_value() {
            match context.pop() {
                None | Some((Frame::In(_), _)) => break,
                Some((frame, outer)) => {
                    focus = frame.plug(focus);
                    context = outer.clone();
                    // With its last field, a constructor of `ml` is a value too.
                    continue;
                }
            }
        }
        let unevaluated = |child: &Term| !child.is_value() || focus.names_its_context();
        let Some(child) = focus.children().iter().position(unevaluated) else { break };
        let Some(frame) = Frame::around(&focus, child) else { break };
        context = context.push(frame);
        focus = focus.children()[child].clone();
    }
    Program { context, focus, store }
}

/// `E[(\x. t) v] -> E[t{v/x}]`, and the forms at which every calculus by value stops.
pub fn contract(Program { context, focus, .. }: &Program) -> Next {
    match focus.kind() {
        Kind::App([function, v]) => match function.kind() {
            Kind::Lam(_, t) => Next::Step(Rule::Beta, Program::new(context.clone(), t.open(v))),
            Kind::Var(x) => Next::Normal(NormalForm::OpenStuck {
                context: context.clone(),
                head: *x,
                argument: v.clone(),
            }),
            _ => foreign(),
        },
        Kind::Unknown(name, _) => Next::Blocked(Blocker::Term(*name)),
        Kind::Plug(name, _) => Next::Blocked(Blocker::Context(*name)),
        _ if focus.is_value() => Next::Normal(NormalForm::Value(focus.clone())),
        _ => foreign(),
    }
}

/// A construct of another calculus. The parser lets none through; blocked, it could prove nothing.
pub fn foreign() -> Next {
    Next::Blocked(Blocker::Term(Name::new("foreign")))
}

/// `v x ~ w x`
pub fn applied(values: Pair, taken: &mut Names) -> Pair {
    // The values' own binders are avoided too, so that the test reads well.
    let mut avoided = *taken;
    for value in [&values.left, &values.right] {
        if let (Kind::Lam(hint, _), false) = (value.kind(), value.names().is_empty()) {
            avoided = avoided | Names::of(*hint);
        }
    }
    let x = avoided.variable();
    *taken = *taken | Names::of(x);
    values.map(|v| Term::app(v.clone(), Term::var(x)))
}

/// `F[x] ~ F'[x]`
pub fn plugged(label: Label, contexts: Pair<&Context>, x: Name) -> Owed {
    Owed { label, pair: contexts.map(|context| Program::new((*context).clone(), Term::var(x))) }
}

/// The row for two values: their value test, which is passive.
pub fn values(calculus: &dyn Calculus, v: &Term, w: &Term, mut taken: Names) -> Vec<Owed> {
    let test = calculus.value_test(Pair::new(v.clone(), w.clone()), &mut taken);
    vec![Owed::of_terms(Label::Value, test)]
}

/// The row for `F[y v]` and `F'[y w]`; any other two normal forms clash.
pub fn open_stuck(
    calculus: &dyn Calculus,
    forms: Pair<&NormalForm>,
    taken: Names,
) -> Result<Vec<Owed>, Clash> {
    let (
        NormalForm::OpenStuck { context: f, head: y, argument: v },
        NormalForm::OpenStuck { context: g, head: z, argument: w },
    ) = (forms.left, forms.right)
    else {
        return Err(Clash::Kinds);
    };
    if y != z {
        return Err(Clash::Heads);
    }
    let arguments = calculus.value_test(Pair::new(v.clone(), w.clone()), &mut { taken });
    let mut owed = vec![Owed::of_terms(Label::Argument, arguments)];
    owed.extend(calculus.context_test(Pair::new(f, g), taken)?);
    Ok(owed)
}
