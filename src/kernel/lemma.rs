//! Instances of laws: the use of an earlier claim, and the start of a refutation.

use crate::calculus::{CalculusRef, Goal};
use crate::term::{Context, Frame, Instance, Pair, Term};

/// Whether `instance` takes `law` to `goal`, either way round.
pub fn is_instance(calculus: CalculusRef, law: &Goal, instance: &Instance, goal: &Goal) -> bool {
    let sides = goal.sides();
    !law.is_typed()
        && instantiate(calculus, law, instance)
            .is_some_and(|result| result == *sides || result == sides.mirror())
}

/// The instance of `law`, if everything that `instance` puts in is of the right sort.
pub(super) fn instantiate(calculus: CalculusRef, law: &Goal, instance: &Instance) -> Option<Pair> {
    let term =
        |t: &Term, binders| t.loose() as usize <= binders && !t.names_its_context() && calculus.admits(t);
    let frame = |frame: &Frame| calculus.is_pure_frame(frame) && frame.term().is_none_or(|t| term(t, 0));
    let program_context = |context: &Context| {
        let named = matches!(context.outer(1).innermost(), Some(Frame::In(_)));
        context.frames().take(context.depth() - usize::from(named)).all(frame)
    };
    let sorted = instance.variables.values().all(|v| term(v, 0) && calculus.substitutes(v))
        && instance.terms.values().all(|t| term(&t.body, t.parameters))
        && instance.contexts.values().all(|context| context.frames().all(frame))
        && instance.context_variables.values().all(program_context);
    sorted.then(|| law.sides().map(|side| instance.apply(side)))
}
