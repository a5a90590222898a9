//! A quick look at whether a term may be an instance of one side of a law. The kernel has the last word.

use crate::calculus::CalculusRef;
use crate::stack::deep;
use crate::term::{Frame, Kind, Name, Term};

/// What each occurrence of a variable of the pattern has met.
pub type Met = Vec<(Name, Term)>;

pub fn resemblance(calculus: CalculusRef, pattern: &Term, target: &Term) -> Option<Met> {
    let mut met = Met::new();
    resembles(calculus, pattern, target, &mut met).then_some(met)
}

fn resembles(calculus: CalculusRef, pattern: &Term, target: &Term, met: &mut Met) -> bool {
    match pattern.kind() {
        _ if pattern.names().is_empty() && !pattern.has_unknowns() => pattern == target,
        Kind::Var(name) => {
            met.push((*name, target.clone()));
            target.loose() == 0 && calculus.substitutes(target)
        }
        Kind::Unknown(..) => true,
        Kind::Plug(_, inner) | Kind::In(_, inner) => in_some_context(calculus, inner, target, met),
        _ => {
            let mut children = pattern.children().iter().zip(target.children());
            pattern.same_constructor(target)
                && deep(|| children.all(|(pattern, target)| resembles(calculus, pattern, target, met)))
        }
    }
}

fn in_some_context(calculus: CalculusRef, pattern: &Term, target: &Term, met: &mut Met) -> bool {
    let known = met.len();
    if resembles(calculus, pattern, target, met) {
        return true;
    }
    met.truncate(known);
    target.children().iter().enumerate().any(|(index, child)| {
        Frame::around(target, index).is_some_and(|frame| !frame.is_delimiter())
            && deep(|| in_some_context(calculus, pattern, child, met))
    })
}
