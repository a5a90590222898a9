//! Folding a term back into a definition with parameters.

use crate::notation::Passing;
use crate::syntax::scope::{Definition, Scope};
use crate::term::{Kind, Name, Term};

/// A use of a definition.
pub struct Call {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Under one binder per parameter.
    pub body: Term,
    /// What the definition could see.
    pub before: Scope,
    pub arguments: Vec<Term>,
}

impl Scope {
    /// The definition that `term` was written as, or else one with parameters that unfolds to it.
    pub fn call_of(&self, term: &Term, passing: Passing) -> Option<Call> {
        let unfolding = |template| Some((template, arguments(template, passing, term)?));
        let (definition, arguments) = match self.source_of(term, passing) {
            Some(source) => (source, Vec::new()),
            None => self.templates().into_iter().find_map(unfolding)?,
        };
        let body = definition.body(passing).clone();
        let before = self.before(definition);
        Some(Call { name: definition.name, parameters: definition.hints(), body, before, arguments })
    }
}

/// The arguments with which `template` unfolds to `term`.
pub fn arguments(template: &Definition, passing: Passing, term: &Term) -> Option<Vec<Term>> {
    let body = template.body(passing);
    if term.size() < body.size() || !term.same_constructor(body) {
        return None;
    }
    let mut found = vec![None; template.parameters];
    let mut pending = vec![(body, term, 0)];
    while let Some((pattern, part, depth)) = pending.pop() {
        match pattern.kind() {
            _ if pattern.loose() <= depth => (pattern == part).then_some(())?,
            Kind::Bound(index) => {
                let argument = lower(part, depth)?;
                let known: &mut Option<Term> = &mut found[template.parameters - 1 - (index - depth) as usize];
                (*known.get_or_insert(argument.clone()) == argument).then_some(())?;
            }
            _ if pattern.same_constructor(part) => {
                let inside = depth + u32::from(pattern.is_lam());
                pending.extend(
                    pattern.children().iter().zip(part.children()).map(|(p, t)| (p, t, inside)).rev(),
                );
            }
            _ => return None,
        }
    }
    found.into_iter().collect()
}

/// The parameter of `template` that `path` leads into, and the part of `path` that lies above it.
pub fn parameter_on<'p>(
    template: &Definition,
    passing: Passing,
    path: &'p [usize],
) -> Option<(usize, &'p [usize])> {
    let mut pattern = template.body(passing);
    let mut binders = 0;
    for (above, child) in path.iter().enumerate() {
        binders += u32::from(pattern.is_lam());
        pattern = pattern.children().get(*child)?;
        if let Kind::Bound(index) = pattern.kind() {
            let from_last = index.checked_sub(binders)? as usize;
            return Some((template.parameters - 1 - from_last, &path[..=above]));
        }
    }
    None
}

/// `term` as it reads outside `binders` binders, if it uses none of them.
fn lower(term: &Term, binders: u32) -> Option<Term> {
    if term.names_its_context() || binders > 0 && term.loose() > 0 && term.size() > 1000 {
        return None;
    }
    term.lower(binders)
}
