//! Operations that are never raised, and the clauses of other languages' handlers.

use super::roles::{results, written_function};
use super::{MOST_SUSPECTS, Scene, Slip, stem};
use crate::notation::Operator;
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::{Case, Clause, Expr, ExprId, Meaning, Pattern};
use crate::term::Name;
use rustc_hash::FxHashSet;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    if !scene.calculus.has_handlers() && scene.usage.raised.is_empty() && scene.usage.handled.is_empty() {
        return Vec::new();
    }
    let mut slips: Vec<Slip> =
        unapplied(scene).into_iter().filter_map(|id| never_raised(scene, id)).collect();
    for (body, clauses) in handlers(scene).take(MOST_SUSPECTS) {
        slips.extend(without_do(scene, body, clauses));
        for clause in clauses.iter().take(MOST_SUSPECTS) {
            slips.extend(continuation_first(scene, clause).or_else(|| resumed_by_a_word(scene, clause)));
        }
    }
    slips
}

fn handlers<'a>(scene: &Scene<'a>) -> impl Iterator<Item = (ExprId, &'a [Clause])> {
    scene.exprs.nodes().iter().filter_map(|node| match &node.expr {
        Expr::Handle { body, clauses } => Some((*body, &clauses[..])),
        _ => None,
    })
}

/// The label of `do l`, or of a name that is defined as that.
fn label_of(scene: &Scene, id: ExprId) -> Option<Name> {
    let expr = match scene.definition_of(id).and_then(written_function) {
        Some((function, exprs)) if function.parameters.is_empty() => {
            &exprs[exprs.unbracketed(function.body)].expr
        }
        _ => scene.inside(id),
    };
    if let Expr::Do(label) = expr { Some(label.name) } else { None }
}

/// The operations that stand where nothing will apply them.
fn unapplied(scene: &Scene) -> Vec<ExprId> {
    let exprs = scene.exprs;
    let roles = scene.roles();
    let mut places = roles.as_data.clone();
    let beside_data = |branches: Vec<ExprId>| match branches.iter().any(|branch| scene.is_data(*branch)) {
        true => branches,
        false => Vec::new(),
    };
    for node in exprs.nodes() {
        match &node.expr {
            Expr::Sequence { first, second } => {
                places.extend(results(exprs, *first));
                places.push(*second);
            }
            Expr::If { then, otherwise, .. } => places.extend(beside_data(vec![*then, *otherwise])),
            Expr::Match { arms, .. } => places.extend(beside_data(arms.iter().map(|arm| arm.body).collect())),
            Expr::Infix { operator: Operator::Cons, right, .. } => places.push(*right),
            Expr::Lambda { parameters, body } if is_thunk(scene, parameters) => places.push(*body),
            // These take a computation, and an operation is one.
            Expr::Apply { function, arguments }
                if label_of(scene, *function)
                    .is_some_and(|it| !["fork", "spawn", "async"].contains(&it.as_str())) =>
            {
                places.push(arguments[0])
            }
            Expr::Handle { body, clauses } => {
                let cases: FxHashSet<Case> = clauses.iter().map(|clause| clause.case).collect();
                let is_handled = |label| cases.contains(&Case::Operation(label));
                let results = results(exprs, *body).into_iter();
                places.extend(results.filter(|id| label_of(scene, *id).is_some_and(is_handled)));
            }
            _ => {}
        }
    }
    let functions = scene.groups().flat_map(|group| &group.functions);
    places.extend(functions.filter(|it| is_thunk(scene, &it.parameters)).map(|function| function.body));
    places.extend(bound_as_results(scene));
    places.retain(|id| label_of(scene, *id).is_some());
    places.truncate(MOST_SUSPECTS);
    places
}

/// Whether the only parameter is `_` or `()`.
fn is_thunk(scene: &Scene, parameters: &[Pattern]) -> bool {
    matches!(parameters, [only] if ["_", "()"].contains(&scene.spaced(only.tokens.clone()).as_str()))
}

/// The `t` of each `let x = t` whose `x` is dropped, taken for data, or given back by a handled term.
fn bound_as_results(scene: &Scene) -> Vec<ExprId> {
    let roles = scene.roles();
    let unused = scene.usage.binders.iter().filter(|binder| !binder.is_used).map(|binder| binder.token);
    let given_back = handlers(scene).flat_map(|(body, _)| results(scene.exprs, body));
    let idle: FxHashSet<usize> = unused.chain(given_back.filter_map(|id| scene.binder_of(id))).collect();
    let is_result = |binder: usize| {
        !roles.applied_binders.contains(&binder)
            && (idle.contains(&binder) || roles.binders_of_data.contains(&binder))
    };
    let functions = scene.groups().flat_map(|group| &group.functions);
    functions
        .filter(|function| function.parameters.is_empty() && is_result(function.name.tokens.start))
        .map(|function| function.body)
        .collect()
}

fn never_raised(scene: &Scene, id: ExprId) -> Option<Slip> {
    let tokens = scene.exprs[scene.exprs.unbracketed(id)].tokens.clone();
    let label = label_of(scene, id)?;
    let written = scene.spaced(tokens.clone());
    let without_unit =
        if scene.scope.has_prelude() { String::new() } else { format!(", or `{written} I` with no prelude") };
    let message = format!(
        "`{written}` is a value, which raises `{label}` only when it is applied; write `{written} ()`{without_unit}"
    );
    Some(Slip { tokens, message })
}

/// `get ()` or `perform get ()`, under a clause for `get`.
fn without_do(scene: &Scene, body: ExprId, clauses: &[Clause]) -> Option<Slip> {
    let body = &scene.exprs[body].tokens;
    let (label, token) = clauses.iter().find_map(|clause| {
        let Case::Operation(label) = clause.case else { return None };
        let token = *scene.free.get(&label)?.iter().find(|token| body.contains(token))?;
        let is_raised = scene.usage.raised.iter().any(|(raised, _)| *raised == label);
        (super::is_long(label) && !is_raised).then_some((label, token))
    })?;
    let message =
        format!("`{label}` is a free variable, and raises nothing; write `do {label}` for the operation");
    let verb = (token.saturating_sub(2)..token)
        .find(|before| ["perform", "raise", "throw", "send"].contains(&scene.written(*before)));
    Some(Slip { tokens: verb.unwrap_or(token)..token + 1, message })
}

/// The label and the two names of `l x k ->`.
fn head(scene: &Scene, clause: &Clause) -> Option<[Name; 3]> {
    match (clause.case, &scene.tokens[clause.tokens.end..]) {
        (Case::Operation(label), [Token::Name(first), Token::Name(second), Token::Arrow, ..]) => {
            Some([label, *first, *second])
        }
        _ => None,
    }
}

/// `get k x -> k 1`
fn continuation_first(scene: &Scene, clause: &Clause) -> Option<Slip> {
    let [label, first, second] = head(scene, clause)?;
    let is_continuation = |name: Name| ["k", "kont", "cont", "resume"].contains(&stem(name.as_str()));
    let start = clause.tokens.end;
    let applied = &scene.roles().applied_binders;
    let is_swapped = is_continuation(first)
        && applied.contains(&start)
        && !is_continuation(second)
        && !applied.contains(&(start + 1));
    let message = format!(
        "`{first}` is the argument here, and `{second}` the continuation; write `{label} {second} {first} -> ..`"
    );
    is_swapped.then_some(Slip { tokens: start..start + 2, message })
}

/// OCaml's `continue k v` and Koka's `resume v`.
fn resumed_by_a_word(scene: &Scene, clause: &Clause) -> Option<Slip> {
    const MOST_SEARCHED: usize = 1000;
    let is_word = |token: &usize| {
        scene.exprs.meaning(*token) == Some(Meaning::Free)
            && ["continue", "resume"].contains(&scene.written(*token))
    };
    let Case::Operation(label) = clause.case else { return None };
    let token = scene.exprs[clause.body].tokens.clone().take(MOST_SEARCHED).find(is_word)?;
    let word = scene.written(token);
    let message =
        format!("`{word}` is a free variable; a continuation is a function, so write `{label} x k -> k v`");
    Some(Slip { tokens: token..token + 1, message })
}

/// Each `l x k` with the token of its label. Only the whole text can tell if one is `effect get k`.
pub fn heads(scene: &Scene) -> Vec<([Name; 3], usize)> {
    let placed = |clause: &Clause| Some((head(scene, clause)?, clause.tokens.start));
    handlers(scene).flat_map(|(_, clauses)| clauses).filter_map(placed).collect()
}
