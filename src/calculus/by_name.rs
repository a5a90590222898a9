//! What the calculi by name share: finding the head redex, `beta`, and their rows.

use super::{Blocker, Clash, Label, Next, NormalForm, Owed, Rule, by_value};
use crate::term::{Frame, Kind, Names, Pair, Program, Term};

/// The focus ends as `(\x. t) s`, a variable, `?t`, or an abstraction that is not applied.
pub fn split(Program { mut context, mut focus, .. }: Program) -> Program {
    loop {
        let (frame, inner) = match (focus.kind(), context.pop()) {
            (Kind::App([t, s]), _) if !t.is_lam() => (Frame::AppliedTo(s.clone()), t.clone()),
            (Kind::Plug(e, t), _) => (Frame::Unknown(*e), t.clone()),
            (Kind::Lam(..), Some((frame @ Frame::AppliedTo(_), outer))) => {
                return Program::new(outer.clone(), frame.plug(focus));
            }
            _ => return Program::new(context, focus),
        };
        context = context.push(frame);
        focus = inner;
    }
}

/// As [`split`], and on under the outer binders while there is a head redex.
pub fn split_under_binders(program: Program) -> Program {
    let mut program = split(program);
    if program.context.has_unknown_frame() {
        return program;
    }
    if program.focus.is_lam() && !program.focus.is_head_normal() {
        let mut context = program.context;
        let mut body = &program.focus;
        let mut variables = Vec::new();
        while let Kind::Lam(hint, inner) = body.kind() {
            let x = hint.unique();
            context = context.push(Frame::Under(x));
            body = inner;
            variables.push(Term::var(x));
        }
        program = split(Program::new(context, body.instantiate(&variables)));
    }
    // A head normal form under binders is one value.
    let stopped = program.focus.is_head_normal() && !program.context.has_unknown_frame();
    if stopped && program.context.frames().any(|frame| matches!(frame, Frame::Under(_))) {
        return program.term().into();
    }
    program
}

/// `E[(\x. t) s] -> E[t{s/x}]`
pub fn contract(Program { context, focus, .. }: &Program) -> Next {
    let unknown_context = || {
        context.frames().find_map(|frame| match frame {
            Frame::Unknown(e) => Some(Next::Blocked(Blocker::Context(*e))),
            _ => None,
        })
    };
    match focus.kind() {
        Kind::App([function, s]) => match function.kind() {
            Kind::Lam(_, t) => Next::Step(Rule::Beta, Program::new(context.clone(), t.open(s))),
            _ => by_value::foreign(),
        },
        Kind::Unknown(name, _) => Next::Blocked(Blocker::Term(*name)),
        Kind::Var(x) => unknown_context()
            .unwrap_or(Next::Normal(NormalForm::Neutral { head: *x, spine: context.clone() })),
        Kind::Lam(..) => unknown_context().unwrap_or(Next::Normal(NormalForm::Value(focus.clone()))),
        _ => by_value::foreign(),
    }
}

/// The row for `\x. t` and `\x. s`.
pub fn bodies(v: &Term, w: &Term, mut taken: Names) -> Result<Vec<Owed>, Clash> {
    let (Kind::Lam(hint, t), Kind::Lam(_, s)) = (v.kind(), w.kind()) else {
        return Err(Clash::Kinds);
    };
    let x = Term::var(taken.variable_like(*hint));
    Ok(vec![Owed::of_terms(Label::Body, Pair::new(t.open(&x), s.open(&x)))])
}

/// The rows for two abstractions and for `y t1 .. tn` and `y s1 .. sn`.
pub fn row(forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash> {
    match (forms.left, forms.right) {
        (NormalForm::Value(v), NormalForm::Value(w)) => bodies(v, w, taken),
        (NormalForm::Neutral { head: y, spine: ts }, NormalForm::Neutral { head: z, spine: ss }) => {
            if y != z {
                return Err(Clash::Heads);
            }
            if ts.depth() != ss.depth() {
                return Err(Clash::Arities);
            }
            let arguments = ts.frames().filter_map(Frame::term).zip(ss.frames().filter_map(Frame::term));
            let owed = |((t, s), n): ((&Term, &Term), usize)| {
                Owed::of_terms(Label::NthArgument(n), Pair::new(t.clone(), s.clone()))
            };
            Ok(arguments.zip(1..).map(owed).collect())
        }
        _ => Err(Clash::Kinds),
    }
}
