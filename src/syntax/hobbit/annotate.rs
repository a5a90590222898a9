//! Where `ml` must be told a type, or it would give the claim a more general one than Hobbit does.

use super::infer::{self, Typing};
use super::tree::{Binder, Expr, Form, Head, Pattern, Problem, Site, Type};
use super::types::{TypeId, Types};
use crate::syntax::diagnostic::Diagnostics;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Annotations<'a> {
    /// The free variables.
    pub header: Vec<(&'a str, Type)>,
    /// By the function.
    pub parameters: FxHashMap<Site, Type>,
    pub expressions: FxHashMap<Site, Type>,
}

/// One place of the claim's type, in both typings.
#[derive(Clone, Copy)]
struct Both {
    ml: TypeId,
    hobbit: TypeId,
}

/// Goes down the left side to its result, and annotates each parameter on the way whose type is still open.
pub fn annotations<'a>(problem: &Problem<'a>, hobbit: &Typing) -> Result<Annotations<'a>, Diagnostics> {
    let Typing { mut types, result, free, .. } = infer::as_ml(problem, hobbit)?;
    let mut annotations = Annotations::default();
    let tell = |types: &mut Types, place: Both| {
        let fault =
            || Diagnostics::one(problem.sign.clone(), "the type of the two sides is too large to write");
        let written = hobbit.types.written(place.hobbit).ok_or_else(fault)?;
        let told = types.of_written(&written);
        types.unify(place.ml, told).map(|()| written).map_err(|_| fault())
    };
    for ((name, ml), hobbit) in free.into_iter().zip(hobbit.free.values()) {
        annotations.header.push((name, tell(&mut types, Both { ml, hobbit: *hobbit })?));
    }
    let mut expr = result_of(&problem.sides[0]);
    let mut place = Both { ml: result, hobbit: hobbit.result };
    while types.contains(place.ml, Head::Open) {
        if let Form::Function { name: None, parameter, body } = &*expr.form
            && let (&[from, to], &[wanted_from, wanted_to]) =
                (types.parts(place.ml), hobbit.types.parts(place.hobbit))
            && let is_open = types.contains(from, Head::Open)
            && (!is_open || matches!(parameter, Pattern::One(Binder::Name(_))))
        {
            if is_open {
                let written = tell(&mut types, Both { ml: from, hobbit: wanted_from })?;
                annotations.parameters.insert(expr.site(), written);
            }
            (expr, place) = (result_of(body), Both { ml: to, hobbit: wanted_to });
        } else {
            annotations.expressions.insert(expr.site(), tell(&mut types, place)?);
        }
    }
    Ok(annotations)
}

/// What comes after the last `in` or `;`.
fn result_of<'e, 'a>(mut expr: &'e Expr<'a>) -> &'e Expr<'a> {
    while let Form::Let { body, .. } | Form::Ref { body, .. } | Form::Sequence(_, body) = &*expr.form {
        expr = body;
    }
    expr
}
