//! Definitions, and which of them a place in a file can see.

use crate::term::{Name, Names, Term};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: usize,
    /// Under one binder per parameter.
    pub body: Term,
}

#[derive(Clone, Debug, Default)]
struct Definitions {
    all: Vec<Definition>,
    by_name: FxHashMap<Name, Vec<usize>>,
    by_shape: FxHashMap<u64, Vec<usize>>,
    /// Those with parameters that are worth folding.
    templates: Vec<usize>,
}

/// The first so many definitions of a file.
#[derive(Clone, Debug)]
pub struct Scope {
    definitions: Arc<Definitions>,
    visible: usize,
}

/// `I` and `Omega` alone.
impl Default for Scope {
    fn default() -> Scope {
        static PREDEFINED: LazyLock<Scope> = LazyLock::new(|| {
            let mut scope = Scope { definitions: Arc::default(), visible: 0 };
            for (name, body) in [("I", Term::identity()), ("Omega", Term::omega())] {
                scope.define(Definition { name: Name::new(name), parameters: 0, body });
            }
            scope
        });
        PREDEFINED.clone()
    }
}

/// Every node that is printed is held against this many templates at most.
const MOST_TEMPLATES: usize = 48;

impl Scope {
    pub(super) fn define(&mut self, definition: Definition) {
        if self.visible < self.definitions.all.len() {
            self.forget_later_definitions();
        }
        let definitions = Arc::make_mut(&mut self.definitions);
        let index = definitions.all.len();
        definitions.by_name.entry(definition.name).or_default().push(index);
        if definition.parameters == 0 {
            definitions.by_shape.entry(definition.body.shape()).or_default().push(index);
        } else if is_distinctive(&definition.body) {
            definitions.templates.push(index);
        }
        definitions.all.push(definition);
        self.visible = index + 1;
    }

    fn forget_later_definitions(&mut self) {
        let whole = std::mem::replace(self, Scope { definitions: Arc::default(), visible: 0 });
        for definition in &whole.definitions.all[..whole.visible] {
            self.define(definition.clone());
        }
    }

    pub(super) fn count(&self) -> usize {
        self.visible
    }

    pub(super) fn first(&self, visible: usize) -> Scope {
        Scope { definitions: self.definitions.clone(), visible }
    }

    fn seen<'a>(&'a self, indices: &'a [usize]) -> impl Iterator<Item = &'a Definition> {
        let indices = &indices[..indices.partition_point(|index| *index < self.visible)];
        indices.iter().rev().map(|index| &self.definitions.all[*index])
    }

    pub(super) fn get(&self, name: Name) -> Option<&Definition> {
        self.seen(self.definitions.by_name.get(&name)?).next()
    }

    /// Whether a definition has this name, here or further down.
    pub fn is_defined_in_file(&self, name: Name) -> bool {
        self.definitions.by_name.contains_key(&name)
    }

    fn is_current(&self, definition: &Definition) -> bool {
        self.get(definition.name).is_some_and(|current| std::ptr::eq(current, definition))
    }

    /// The definition that `term` is: the one it came from if that is known, or else the latest.
    pub(super) fn name_of(
        &self,
        term: &Term,
        must_be_source: bool,
        is_hidden: impl Fn(Name) -> bool,
    ) -> Option<Name> {
        let indices = self.definitions.by_shape.get(&term.shape())?;
        let current =
            || self.seen(indices).take(MOST_TEMPLATES).filter(|d| self.is_current(d) && !is_hidden(d.name));
        let source = current().find(|definition| definition.body.address() == term.address());
        source
            .or_else(|| current().find(|definition| !must_be_source && definition.body == *term))
            .map(|d| d.name)
    }

    pub(super) fn templates(&self) -> Vec<&Definition> {
        self.seen(&self.definitions.templates).take(MOST_TEMPLATES).filter(|d| self.is_current(d)).collect()
    }

    /// What a definition of the user's could see, how it is called, and what that call stands for.
    pub(super) fn spelled_out(&self, name: Name) -> Option<(Scope, String, Term)> {
        let indices = self.definitions.by_name.get(&name)?;
        let index =
            *indices.iter().rfind(|index| (Scope::default().visible..self.visible).contains(index))?;
        let Definition { parameters, body, .. } = &self.definitions.all[index];
        let mut taken = Names::default();
        let variables: Vec<Name> = (0..*parameters).map(|_| taken.variable_like(Name::new("v"))).collect();
        let list: Vec<&str> = variables.iter().map(|variable| variable.as_str()).collect();
        let call = if list.is_empty() { name.to_string() } else { format!("{name}({})", list.join(", ")) };
        Some((
            self.first(index),
            call,
            body.instantiate(&variables.into_iter().map(Term::var).collect::<Vec<_>>()),
        ))
    }

    /// Whether both have the same definitions in the same order.
    pub fn agrees_with(&self, other: &Scope) -> bool {
        let both = self.definitions.all.iter().zip(&other.definitions.all).take(self.visible);
        self.visible == other.visible
            && both
                .into_iter()
                .all(|(a, b)| (a.name, a.parameters, &a.body) == (b.name, b.parameters, &b.body))
    }

    /// The names defined here, oldest first.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.definitions.all[..self.visible].iter().filter(|d| self.is_current(d)).map(|d| d.name)
    }
}

/// A template such as `f x` would fold terms that have nothing to do with it.
fn is_distinctive(body: &Term) -> bool {
    (5..=10_000).contains(&body.size()) && {
        let mut has_binder = false;
        body.visit(|term| {
            has_binder |= term.is_lam();
            !has_binder
        });
        has_binder
    }
}
