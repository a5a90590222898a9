//! The parts of a kernel's state, as the chart shows them.

use super::{Deed, Expressions};
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Condition, Island, Rule, State, Stop, Tree};
use crate::search::state::Sites;
use crate::stack::deep;
use crate::term::{Cell, Kind, Name, Op, Pair, Primitive, Side, Store, Term, Type};
use std::collections::BTreeMap;

/// What each side is about to do.
pub fn deeds(sites: &Sites, state: &State, mut show: impl FnMut(&Term) -> Term) -> Pair<Option<Deed>> {
    Pair::from_fn(|side| {
        let focus = &state.program(side)?.focus;
        Some(match state.stop(side) {
            Some(Stop::Returns) => Deed::Returns(show(focus)),
            Some(Stop::Calls(_)) => Deed::Calls(show(focus)),
            Some(Stop::Diverges) => Deed::Diverges,
            _ => Deed::Reaches(show(&by_name(sites, focus))),
        })
    })
}

/// What stands in `after` where the side's focus was `before`.
pub fn result(before: &State, after: &State, side: Side) -> Option<Term> {
    after.program(side)?.term().follow(&before.program(side)?.path()).cloned()
}

/// A call with its function's name in the place of the function's text, and with the earlier arguments of a curried one.
pub fn by_name(sites: &Sites, call: &Term) -> Term {
    let (Some(site), Kind::App([closure, argument])) = (sites.of_call(call), call.kind()) else {
        return call.clone();
    };
    let mut captured = BTreeMap::new();
    if closure.is_lam() {
        gather(&site.source, closure, 0, &mut captured);
    }
    let earlier = captured.range(..site.parameters.len() as u32).rev().map(|(_, value)| value.clone());
    let earlier = earlier.filter(|value| !matches!(value.as_op(), Some((Op::Rec, _))));
    earlier.chain([argument.clone()]).fold(Term::var(site.name), Term::app)
}

/// What `instance` has for each loose index of `source`.
fn gather(source: &Term, instance: &Term, binders: u32, found: &mut BTreeMap<u32, Term>) {
    if source.loose() <= binders {
        return;
    }
    if let Kind::Bound(index) = source.kind() {
        found.insert(index - binders, instance.clone());
    }
    for (part, other) in source.children().iter().zip(instance.children()) {
        deep(|| gather(part, other, binders + u32::from(source.is_lam()), found));
    }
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

/// What is assumed in one premise of a rule that makes cases.
pub fn case(before: &State, rule: &Rule, premise: usize, after: &State) -> Option<Term> {
    let mut knowledge = after.knowledge().clone();
    let formula = match rule {
        Rule::Decide(side) => match before.stop(*side)? {
            Stop::Asks(formula) => formula,
            _ => return None,
        },
        Rule::Split(condition) => knowledge.formula(condition, Default::default()).ok()?,
        Rule::Cases { variable, .. } => {
            let variable = Term::var(*variable);
            let value = knowledge.resolve(&variable);
            return Some(Term::primitive(Primitive::Equal, [variable, value]));
        }
        _ => return None,
    };
    Some(Expressions::new(&knowledge, None).formula(&if premise == 0 { formula } else { formula.negated() }))
}

pub fn changed<'s>(before: &'s Store, after: &'s Store) -> impl Iterator<Item = Cell> + 's {
    after.iter().filter(|(cell, content)| before.get(*cell) != Some(content)).map(|(cell, _)| cell)
}
