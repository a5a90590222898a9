//! The parts of a kernel's state, as the chart shows them.

use super::Deed;
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Condition, Island, Rule, State, Stop, Tree};
use crate::term::{Kind, Name, Op, Pair, Side, Term, Type};

/// What each side is about to do.
pub fn deeds(state: &State, mut show: impl FnMut(&Term) -> Term) -> Pair<Option<Deed>> {
    Pair::from_fn(|side| {
        let focus = &state.program(side)?.focus;
        Some(match state.stop(side) {
            Some(Stop::Returns) => Deed::Returns(show(focus)),
            Some(Stop::Calls(_)) => Deed::Calls(show(focus)),
            Some(Stop::Diverges) => Deed::Diverges,
            _ => Deed::Reaches(show(&by_name(focus))),
        })
    })
}

/// What stands in `after` where the side's focus was `before`.
pub fn result(before: &State, after: &State, side: Side) -> Option<Term> {
    after.program(side)?.term().follow(&before.program(side)?.path()).cloned()
}

/// The name of the recursive function that a call is of.
pub fn callee(call: &Term) -> Option<Name> {
    let mut head = call;
    while let Kind::App([function, _]) = head.kind() {
        head = function;
    }
    let (Op::Rec, [function]) = head.as_op()? else { return None };
    if let Kind::Lam(hint, _) = function.kind() { Some(Name::new(hint.as_str())) } else { None }
}

/// A call with the name of its recursive function in the place of the function's text.
pub fn by_name(call: &Term) -> Term {
    let mut arguments = Vec::new();
    let mut head = call;
    while let Kind::App([function, argument]) = head.kind() {
        arguments.push(argument.clone());
        head = function;
    }
    callee(head).map_or(call.clone(), |name| arguments.into_iter().rev().fold(Term::var(name), Term::app))
}

/// The name under which the functions that `state` relates next are handed over, somewhere in `rest`.
pub fn handed_name(state: &State, rest: &Tree) -> Name {
    let given = |rule: Option<&Rule>| match rule {
        Some(Rule::Give { functions, name, .. }) if *functions == state.functions().len() => Some(*name),
        _ => None,
    };
    let hint = rules(rest).find_map(given).unwrap_or(Name::new("f"));
    state.knowledge().clone().declare(hint, &Type::Any)
}

/// The rule of each node, the last premise first: that is where a play goes on.
pub fn rules(tree: &Tree) -> impl Iterator<Item = Option<&Rule>> {
    let mut pending = vec![tree];
    std::iter::from_fn(move || {
        let tree = pending.pop()?;
        pending.extend(&tree.premises);
        Some(tree.rule.as_ref())
    })
}

/// Whether some play gets anywhere, and the facts do not just rule them all out.
pub fn is_possible(tree: &Tree) -> bool {
    use Rule::*;
    rules(tree)
        .any(|rule| matches!(rule, None | Some(Call { .. } | Return | Fulfil(_) | Use { .. } | Diverge)))
}

/// Whether each side runs into `Omega`, and does nothing on the way that the chart would show.
pub fn only_diverges(tree: &Tree) -> bool {
    use Rule::*;
    rules(tree).all(|rule| {
        matches!(rule, Some(Apart | Run { .. } | Decide(_) | Split(_) | Cases { .. } | Absurd(_) | Diverge))
    })
}

/// An island as the lines that would state it.
pub fn lines_of(island: &Island) -> Vec<Assertion> {
    let line = |word, alone, terms| Assertion { word, alone, variables: Vec::new(), terms };
    let stating = |word, conditions: &[Condition]| -> Vec<Assertion> {
        conditions.iter().map(|it| line(word, it.alone, vec![it.term.clone()])).collect()
    };
    let mut lines = vec![line(Word::Island, None, island.cells().into_iter().map(Term::cell).collect())];
    for shape in &island.shapes {
        let is_mentioned = |name: Name| shape.conditions.iter().any(|it| it.term.variables().contains(&name));
        let told = shape.cells.iter().filter(|(_, content)| content.as_variable().is_none_or(is_mentioned));
        let writes: Vec<Term> =
            told.map(|(cell, content)| Term::op(Op::Write, [Term::cell(*cell), content.clone()])).collect();
        if !writes.is_empty() || island.shapes.len() > 1 {
            lines.push(line(Word::Holds, None, writes));
        }
        lines.extend(stating(Word::Invariant, &shape.conditions));
    }
    lines.extend(stating(Word::Guarantee, &island.guarantee));
    lines.extend(stating(Word::Always, &island.always));
    let doom = |side| Some(line(Word::Doomed, Some(side), vec![island.doomed[side].clone()?]));
    lines.extend(Side::BOTH.into_iter().filter_map(doom));
    lines
}
