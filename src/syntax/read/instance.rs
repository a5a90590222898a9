//! An instance as a user types it: `?t[x] := f x; ?E := g _; v := I`.

use super::alone::parse_term;
use crate::calculus::CalculusRef;
use crate::syntax::Scope;
use crate::term::{Abstraction, Context, Frame, Instance, Kind, Name, Pair, Program, Term};

/// Stands for `_` while a context is read as a term.
const HOLE: &str = "_hole";

pub fn parse_instance(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    law: &Pair,
) -> Result<Instance, String> {
    let read = |text: &str| {
        let term = parse_term(text, calculus, scope)
            .map_err(|errors| errors.first().map(|first| first.summary()).unwrap_or_default())?;
        if term.names_its_context() { Err("write a term here, not a program".to_owned()) } else { Ok(term) }
    };
    let mut instance = Instance::default();
    let unknowns = law.unknowns();
    for binding in bindings(text) {
        if binding.trim().is_empty() || binding.trim().ends_with(":=") {
            continue;
        }
        let (head, body) =
            binding.split_once(":=").ok_or("write `?t := term`, `?E := context` or `x := value`")?;
        match read(head)?.kind() {
            Kind::Var(x) => {
                let value = Some(read(body)?).filter(|value| calculus.substitutes(value));
                instance.variables.insert(*x, value.ok_or(format!("`{x}` stands for a value"))?);
            }
            Kind::Unknown(name, _) if unknowns.contains(&(*name, None)) => {
                let context = context(calculus, read(&with_named_hole(body))?);
                instance
                    .contexts
                    .insert(*name, context.ok_or("write a pure evaluation context with one hole `_`")?);
            }
            Kind::Unknown(name, parameters) if unknowns.contains(&(*name, Some(parameters.len()))) => {
                let variable =
                    |parameter: &Term| if let Kind::Var(x) = parameter.kind() { Some(*x) } else { None };
                let names: Vec<Name> = parameters
                    .iter()
                    .map(variable)
                    .collect::<Option<_>>()
                    .ok_or("name the parameters, as in `?t[x] := f x`")?;
                instance
                    .terms
                    .insert(*name, Abstraction { parameters: names.len(), body: read(body)?.close(&names) });
            }
            _ => {
                return Err(format!(
                    "the pair has no `{}`; write an unknown with all its parameters",
                    head.trim()
                ));
            }
        }
    }
    Ok(instance)
}

/// A `;` ends a binding only if another starts after it. Any other is a term's own.
fn bindings(text: &str) -> Vec<&str> {
    let mut bindings = Vec::new();
    let mut start = 0;
    for (at, _) in text.match_indices(';') {
        let next = text[at + 1..].split(';').next().unwrap_or_default();
        if next.contains(":=") || next.trim().is_empty() {
            bindings.push(&text[start..at]);
            start = at + 1;
        }
    }
    bindings.push(&text[start..]);
    bindings
}

fn with_named_hole(text: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '□');
    let named = |piece: &str| match piece.trim_end_matches(|c| !is_word(c)) {
        hole @ ("_" | "□") => piece.replacen(hole, HOLE, 1),
        _ => piece.to_owned(),
    };
    text.split_inclusive(|c| !is_word(c)).map(named).collect()
}

fn context(calculus: CalculusRef, term: Term) -> Option<Context> {
    let has_hole = |term: &Term| term.variables().contains(&Name::new(HOLE));
    let mut split = Program::from(Some(term).filter(has_hole)?);
    while !split.focus.is_var() {
        let child = split.focus.children().iter().position(has_hole)?;
        let frame = Frame::around(&split.focus, child)?;
        let is_allowed = match frame {
            _ if frame.is_delimiter() => false,
            Frame::ArgumentOf(_) => calculus.is_by_value(),
            _ => !frame.term().is_some_and(has_hole),
        };
        split = Program::new(
            split.context.push(is_allowed.then_some(frame)?),
            split.focus.children()[child].clone(),
        );
    }
    Some(split.context)
}
