//! Replaying a certificate of divergence.

use crate::calculus::{CalculusRef, Certificate, Next};
use crate::limits::{Budget, Limit};
use crate::term::{Frame, Program};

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

/// `u` is `G[t]`, and `t` alone reaches `F[t]` without `callcc` or `abort`.
fn growth(
    calculus: CalculusRef,
    u: &Program,
    depth: usize,
    period: u64,
    budget: &Budget,
) -> Result<bool, Limit> {
    if depth > u.context.depth() {
        return Ok(false);
    }
    let t = calculus.split(Program::new(u.context.inner(depth), u.focus.clone()));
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
    // Both are split at their next redex, so `t` is at the hole of `F` if their inner parts agree.
    let same = |(a, b): (&Frame, &Frame)| a == b;
    Ok(alone.focus == t.focus
        && alone.context.depth() >= t.context.depth()
        && t.context.frames().zip(alone.context.frames()).all(same))
}
