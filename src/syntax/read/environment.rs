//! The names in force at a place in a term. The parser needs them too, since no word is reserved.

use super::letters::without_fonts;
use super::lower::is_builtin;
use crate::syntax::Scope;
use crate::syntax::tree::{Ident, Meaning};
use crate::term::Name;
use rustc_hash::FxHashMap;

pub struct Environment<'s> {
    pub scope: &'s Scope,
    /// A definition that may not use its own name.
    pub defining: Option<Name>,
    /// The token of each name's innermost binder.
    bound: FxHashMap<Name, u32>,
    /// The token of each variable of the header.
    typed: FxHashMap<Name, u32>,
    /// Outermost first, each with the binder that it hides.
    open: Vec<(Name, Option<u32>)>,
}

impl<'s> Environment<'s> {
    pub fn new(scope: &'s Scope) -> Environment<'s> {
        Environment {
            scope,
            defining: None,
            bound: FxHashMap::default(),
            typed: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    /// For the body of a `def` whose first function is `name`.
    pub fn enter_definition(&mut self, name: Name, has_parameters: bool, is_recursive: bool) {
        // A released file may build on its own earlier definition of the name.
        let is_own = self.scope.get(name).is_some_and(|earlier| !earlier.is_imported);
        let builds_on_earlier = is_own && !has_parameters;
        self.defining = (!is_recursive && !builds_on_earlier).then_some(name);
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn bind<'i>(&mut self, binders: impl IntoIterator<Item = &'i Ident>) {
        for Ident { name, tokens } in binders {
            let hidden = self.bound.insert(*name, tokens.start as u32);
            self.open.push((*name, hidden));
        }
    }

    /// The variables of a header hide definitions, and binders hide them.
    pub fn declare<'i>(&mut self, variables: impl IntoIterator<Item = &'i Ident>) {
        self.typed.extend(variables.into_iter().map(|it| (it.name, it.tokens.start as u32)));
    }

    /// Closes all but the outermost `depth` binders.
    pub fn unbind_to(&mut self, depth: usize) {
        for (name, hidden) in self.open.drain(depth..).rev() {
            match hidden {
                Some(token) => self.bound.insert(name, token),
                None => self.bound.remove(&name),
            };
        }
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.bound.contains_key(&name) || self.typed.contains_key(&name)
    }

    pub fn meaning(&self, name: Name) -> Meaning {
        if let Some(token) = self.bound.get(&name) {
            return Meaning::Bound(*token);
        }
        if let Some(token) = self.typed.get(&name) {
            return Meaning::Typed(*token);
        }
        if self.defining == Some(name) {
            return Meaning::Free;
        }
        let in_another_font = || match name.as_str().is_ascii() {
            true => None,
            false => self.scope.find(Name::new(&without_fonts(name.as_str()))),
        };
        match self.scope.find(name).or_else(in_another_font) {
            Some(id) => Meaning::Defined(id),
            None if self.scope.is_ml() && is_builtin(name) => Meaning::Builtin,
            None => Meaning::Free,
        }
    }
}
