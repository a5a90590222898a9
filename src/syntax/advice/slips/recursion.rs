//! A `rec` that is missing, and one too many.

use super::roles::{arity, below_abstractions, results};
use super::{MOST_SUSPECTS, Scene, Slip};
use crate::notation::Operator;
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::{Expr, ExprId, Function, Meaning, Tokens};

/// Tokens of one body.
const MOST_SEARCHED: usize = 2000;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    let mut slips = Vec::new();
    for group in scene.groups() {
        let is_def = scene.defined.is_some_and(|defined| std::ptr::eq(defined, group));
        let keyword = if is_def { "def" } else { "let" };
        for function in &group.functions {
            slips.extend(match group.is_recursive {
                true => needless(scene, function, &group.functions, keyword),
                false => forgotten(scene, function, keyword),
            });
        }
    }
    for node in scene.exprs.nodes() {
        if let Expr::Rec(function) = &node.expr {
            slips.extend(needless(scene, function, std::slice::from_ref(function), "let"));
        }
    }
    slips.truncate(MOST_SUSPECTS);
    slips
}

fn forgotten(scene: &Scene, function: &Function, keyword: &str) -> Option<Slip> {
    if arity(function, scene.exprs) == 0 {
        return None;
    }
    let name = function.name.name;
    let body = &scene.exprs[below_abstractions(scene.exprs, function.body).1].tokens;
    let uses = body.clone().take(MOST_SEARCHED).filter(|token| scene.tokens[*token] == Token::Name(name));
    uses.take(MOST_SUSPECTS).find_map(|token| {
        let could_recur = || could_end(scene, body.start..token) && !repeats_head(scene, function, token);
        let what = match scene.exprs.meaning(token)? {
            // In a `def` it is an error, which says the same.
            Meaning::Free if keyword == "def" => return None,
            Meaning::Free if !function.parameters.is_empty() || could_recur() => "free here",
            Meaning::Defined(id) if could_recur() => match scene.scope[id].is_imported {
                true => "the imported one here",
                false => "the earlier definition here",
            },
            Meaning::Bound(binder)
                if is_outer_function(scene, binder as usize, function) && could_recur() =>
            {
                "the outer function here"
            }
            _ => return None,
        };
        let message =
            format!("`{name}` is {what}; write `{keyword} rec {name}` for a function that calls itself");
        Some(Slip { tokens: token..token + 1, message })
    })
}

/// To wrap a parameter, such as a continuation, under its own name is common.
fn is_outer_function(scene: &Scene, binder: usize, function: &Function) -> bool {
    binder < function.name.tokens.start && scene.roles().arities.contains_key(&binder)
}

/// Whether a branch or a delay stands `before` a call. With neither, the function just wraps its namesake.
fn could_end(scene: &Scene, before: Tokens) -> bool {
    before
        .into_iter()
        .any(|token| matches!(scene.written(token), "->" | "→" | "then" | "\\" | "λ" | "::" | "&&" | "||"))
}

/// Whether the call at `token` has the very parameters as its arguments, as a guard around the namesake does.
fn repeats_head(scene: &Scene, function: &Function, token: usize) -> bool {
    let head = &scene.tokens[function.name.tokens.start..scene.exprs[function.body].tokens.start - 1];
    head.len() > 1 && scene.tokens[token..].starts_with(head)
}

/// By value, `rec` makes a function of whatever it binds. `group` is all that it binds.
fn needless(scene: &Scene, function: &Function, group: &[Function], keyword: &str) -> Option<Slip> {
    if !scene.calculus.is_by_value() || arity(function, scene.exprs) > 0 {
        return None;
    }
    let binder = function.name.tokens.start;
    let body = scene.exprs[function.body].tokens.clone().take(MOST_SEARCHED);
    let mut used = body.filter_map(|token| match scene.exprs.meaning(token)? {
        Meaning::Bound(binder) => Some(binder as usize),
        _ => None,
    });
    let uses_itself = used.clone().any(|other| other == binder);
    let is_recursive =
        used.any(|other| group.binary_search_by_key(&other, |it| it.name.tokens.start).is_ok());
    let results = results(scene.exprs, function.body);
    let is_computed =
        |id| matches!(scene.inside(id), Expr::Infix { operator, .. } if *operator != Operator::Cons);
    let is_data = results.iter().any(|id| scene.is_data(*id));
    // An endless list is unfolded as it is matched, which is what its author wants.
    let is_endless = is_recursive && is_data && !results.iter().any(|id| is_computed(*id));
    let is_inspected = scene.roles().binders_of_data.contains(&binder);
    let is_plain_call = !uses_itself
        && is_whole_call(scene, function.body)
        && !scene.roles().applied_binders.contains(&binder);
    if is_endless || !(is_data || is_inspected || is_plain_call) {
        return None;
    }
    let name = function.name.name;
    let remedy = match is_recursive {
        true => format!("give it a parameter, as in `{name} _ = ..`, and call it as `{name} ()`"),
        false => format!("bind it apart, with `{keyword} {name} = ..` and no `rec`"),
    };
    let message =
        format!("`{name}` is no function, and `rec` makes one of it, so it is not evaluated; {remedy}");
    Some(Slip { tokens: function.name.tokens.clone(), message })
}

/// Whether a known function gets all its arguments.
fn is_whole_call(scene: &Scene, id: ExprId) -> bool {
    matches!(scene.inside(id), Expr::Apply { function, arguments } if scene.arity_of(*function) == Some(arguments.len()))
}
