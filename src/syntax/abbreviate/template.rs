//! A subterm as the body of a definition: whatever a definition may not mention becomes a parameter.

use crate::stack::deep;
use crate::syntax::Scope;
use crate::term::{Kind, Name, Term};

/// A larger subterm that is open is not walked.
const LARGEST: u64 = 200_000;

/// The parameters, and the body in which they are free.
pub fn generalised(term: &Term, scope: &Scope) -> Option<(Vec<Name>, Term)> {
    let is_closed = term.loose() == 0 && term.names().is_empty();
    if !is_closed && term.size() > LARGEST {
        return None;
    }
    let mut template = Template { scope, parameters: Vec::new() };
    let body = template.children(term, 0)?;
    Some((template.parameters.into_iter().map(|(name, _)| name).collect(), body))
}

struct Template<'a> {
    scope: &'a Scope,
    /// Each with its argument.
    parameters: Vec<(Name, Term)>,
}

impl Template<'_> {
    /// `None` if it names a context, and only something around it can be an argument.
    fn part(&mut self, term: &Term, binders: u32) -> Option<Term> {
        if term.loose() <= binders && term.names().is_empty() {
            return Some(term.clone());
        }
        let known = self.parameters.len();
        let is_variable = matches!(term.kind(), Kind::Var(_) | Kind::Bound(_));
        if !is_variable && let Some(part) = deep(|| self.children(term, binders)) {
            return Some(part);
        }
        self.parameters.truncate(known);
        let argument = term.lower(binders).filter(|argument| !argument.names_its_context())?;
        Some(Term::var(self.parameter(argument)))
    }

    fn children(&mut self, term: &Term, binders: u32) -> Option<Term> {
        if term.names_its_context() {
            return None;
        }
        if term.loose() <= binders && term.names().is_empty() {
            return Some(term.clone());
        }
        let inside = binders + u32::from(term.is_lam());
        let children =
            term.children().iter().map(|child| self.part(child, inside)).collect::<Option<Vec<_>>>()?;
        Some(term.map_children(|index, _| children[index].clone()))
    }

    fn parameter(&mut self, argument: Term) -> Name {
        if let Some((name, _)) = self.parameters.iter().find(|(_, known)| *known == argument) {
            return *name;
        }
        let own = match argument.kind() {
            Kind::Var(name) => Name::new(name.as_str()),
            Kind::Bound(_) => Name::new("a"),
            _ => Name::new("k"),
        };
        let letters = ["a", "b", "u", "v", "w"].map(Name::new);
        let numbered = (1..).map(|number| Name::new(&format!("a{number}")));
        let is_free = |name: &Name| {
            let is_word = self.scope.get(*name).is_some() || self.scope.is_conditional_word(*name);
            !is_word && self.parameters.iter().all(|(known, _)| known != name)
        };
        let name = [own].into_iter().chain(letters).chain(numbered).find(is_free).unwrap_or(own);
        self.parameters.push((name, argument));
        name
    }
}
