//! Replaying a certificate of divergence.

use crate::calculus::{CalculusRef, Certificate, Next};
use crate::limits::{Budget, Limit};
use crate::term::{Frame, Kind, Program, Term};

/// Whether `certificate` shows that `u` diverges.
pub fn diverges(
    calculus: CalculusRef,
    u: Program,
    certificate: Certificate,
    budget: &Budget,
) -> Result<bool, Limit> {
    let (Certificate::Cycle { start, period } | Certificate::Growth { start, period, .. }) = certificate;
    if period == 0 {
        return Ok(false);
    }
    let Ok(reached) = calculus.advance(u, start, budget)? else { return Ok(false) };
    match certificate {
        Certificate::Cycle { .. } => cycle(calculus, reached, period, budget),
        Certificate::Growth { depth, .. } => growth(calculus, &reached, depth, period, budget),
    }
}

/// `u' ->+ u'`
fn cycle(calculus: CalculusRef, u: Program, period: u64, budget: &Budget) -> Result<bool, Limit> {
    Ok(calculus.advance(u.clone(), period, budget)?.is_ok_and(|again| again == u))
}

/// `u` is `G[t]`, and `t` alone reaches `F[t]` without `callcc` or `abort`, and with the store as it was.
fn growth(
    calculus: CalculusRef,
    u: &Program,
    depth: usize,
    period: u64,
    budget: &Budget,
) -> Result<bool, Limit> {
    let Some(t) = inside(calculus, u, depth) else { return Ok(false) };
    let mut alone = t.clone();
    for taken in 0..period {
        if taken >= budget.fuel() {
            return Err(Limit::Fuel(budget.fuel()));
        }
        budget.check()?;
        match calculus.step(&alone) {
            Next::Step(rule, next) if !rule.is_abortive() => alone = next,
            _ => return Ok(false),
        }
    }
    if calculus.reduces_under_binders() {
        // Each run names the binders that it goes under anew, so whole terms are compared.
        return Ok(is_at_head(&t.term(), &alone.term()));
    }
    // Both are split at their next redex, so `t` is at the hole of `F` if their inner parts agree.
    let same = |(a, b): (&Frame, &Frame)| a == b;
    Ok(alone.focus == t.focus
        && alone.store == t.store
        && alone.context.depth() >= t.context.depth()
        && t.context.frames().zip(alone.context.frames()).all(same))
}

/// The `t` of `u = G[t]`, where `G` is `depth` frames deep.
fn inside(calculus: CalculusRef, u: &Program, depth: usize) -> Option<Program> {
    if depth <= u.context.depth() {
        return Some(calculus.split(Program { context: u.context.inner(depth), ..u.clone() }));
    }
    // In `head` an abstraction runs, so `t` may be the function of the redex.
    let is_function = calculus.reduces_under_binders() && depth == u.context.depth() + 1;
    match u.focus.kind() {
        Kind::App([function, _]) if is_function => Some(calculus.split(function.clone())),
        _ => None,
    }
}

/// Whether `whole` is `\x1 .. xn. E[t]`. As `t` is locally closed, it mentions none of these binders.
/// Such a term takes at least as many head steps as `t`, so a `t` that reaches it never ends.
fn is_at_head(t: &Term, mut whole: &Term) -> bool {
    let mut is_applied = false;
    while whole != t {
        match whole.kind() {
            Kind::Lam(_, body) if !is_applied => whole = body,
            Kind::App([inner, _]) | Kind::Plug(_, inner) => (whole, is_applied) = (inner, true),
            _ => return false,
        }
    }
    true
}
