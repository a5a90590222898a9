//! A word between its operands, and a minus that was meant as a sign.

use super::{MOST_SUSPECTS, Scene, Slip};
use crate::notation::Operator;
use crate::syntax::advice::spellings::infix_word;
use crate::syntax::tree::{Expr, ExprId, Meaning, Node};

pub fn slips(scene: &Scene) -> Vec<Slip> {
    let slip = |node: &Node| match &node.expr {
        Expr::Apply { function, arguments } => {
            (0..arguments.len() - 1).find_map(|index| word(scene, *function, arguments, index))
        }
        Expr::Infix { operator: Operator::Minus, left, right } => negative(scene, *left, *right),
        _ => None,
    };
    scene.exprs.nodes().iter().filter_map(slip).take(MOST_SUSPECTS).collect()
}

/// `a and b`, where the word is the argument at `index`.
fn word(scene: &Scene, function: ExprId, arguments: &[ExprId], index: usize) -> Option<Slip> {
    let Node { expr: Expr::Name(name), tokens } = &scene.exprs[arguments[index]] else { return None };
    let word = infix_word(name.as_str())?;
    let meaning = scene.exprs.meaning(tokens.start)?;
    let is_free = meaning == Meaning::Free;
    let is_function = scene.arity_of(arguments[index]).is_some_and(|count| count >= 2);
    let is_constant =
        matches!(scene.inside(function), Expr::Name(it) if ["true", "false"].contains(&it.as_str()));
    let follows_data = index == 0 && scene.is_data(function);
    let follows_operand = match scene.arity_of(function) {
        _ if follows_data || is_constant && index == 0 => true,
        Some(count) => count <= index,
        None if index > 0 => scene.definition_of(function).is_none(),
        None => scene.definition_of(function).is_none() && !scene.is_named_as_function(function),
    };
    let is_slip = (is_free || is_function) && if word.is_only_infix { follows_operand } else { follows_data };
    if !is_slip {
        return None;
    }
    let ours = match is_free || word.ours.contains(['&', '|']) && scene.scope.has_prelude() {
        true => word.ours.into(),
        false => format!("{name} a b"),
    };
    let left = scene.spaced(scene.exprs[function].tokens.start..tokens.start);
    let message = format!("`{name}` is no operator, so here it is an argument of `{left}`; write `{ours}`");
    Some(Slip { tokens: tokens.clone(), message })
}

/// `max 3 -1`
fn negative(scene: &Scene, mut left: ExprId, right: ExprId) -> Option<Slip> {
    let sign = scene.exprs[left].tokens.end;
    if scene.gap_before(sign).is_empty() || !scene.gap_before(sign + 1).is_empty() {
        return None;
    }
    let whole = scene.exprs[left].tokens.clone();
    while let Expr::Infix { right, .. } = scene.exprs[left].expr {
        left = right;
    }
    // `n -1` and `length l -1` can only be meant as they are read.
    let waits_for_more = match &scene.exprs[left].expr {
        Expr::Apply { function, arguments } => {
            scene.arity_of(*function).is_none_or(|all| all > arguments.len())
        }
        Expr::Name(name) if scene.arity_of(left).is_none() => {
            let is_free_word = scene.meaning_of(left) == Some(Meaning::Free) && name.as_str().len() > 2;
            is_free_word || scene.is_named_as_function(left) || name.as_str() == "I"
        }
        _ => scene.arity_of(left).is_some_and(|count| count > 0),
    };
    if !waits_for_more {
        return None;
    }
    let left = if whole.len() > 1 { format!("({})", scene.unbracketed(whole)) } else { scene.spaced(whole) };
    let right = scene.spaced(scene.exprs[right].tokens.clone());
    let message = format!(
        "this is `{left} - {right}`, since there are no negative numbers; to subtract, put a space after the `-`"
    );
    Some(Slip { tokens: sign..sign + 2, message })
}
