//! Definitions, and which of them a place in a file can see.

use super::declared::Declared;
use super::infer::Scheme;
use super::tree::{Statement, Tree};
use crate::calculus::CalculusRef;
use crate::notation::{Construct, Operator, Passing, mean_the_same};
use crate::term::{Constructor, Name, Names, Note, Term, Type};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, OnceLock};

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: usize,
    /// The `def` or the `data` that gives it. Its names refer to the scope of its own file.
    pub tree: Option<Arc<Tree>>,
    /// Its inferred type, which only warnings depend on.
    pub scheme: OnceLock<Scheme>,
    /// For a constructor, what the name of its `data` means as a type.
    pub declared: Option<Declared>,
    /// Whether it is of `ml`. That calculus and the untyped ones see none of each other's definitions.
    pub is_ml: bool,
    /// In `ml`, its principal type. That of a template takes its parameters first.
    pub ty: Option<Type>,
    /// In `ml`, the constructor that it is.
    pub constructor: Option<Constructor>,
    /// The built-in library that gives it.
    library: Option<&'static str>,
    by_value: Term,
    by_name: Term,
    pub is_imported: bool,
    /// Whether an import of it leaves an earlier definition of its name in force.
    gives_way: bool,
    /// Whether only its name could be read. No file that is accepted has such a one.
    pub is_broken: bool,
}

/// The place of a definition in its scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DefinitionId(u32);

impl Definition {
    pub fn new(name: Name, parameters: usize, by_value: Term, by_name: Term) -> Definition {
        Definition {
            name,
            parameters,
            tree: None,
            scheme: OnceLock::new(),
            declared: None,
            is_ml: false,
            ty: None,
            constructor: None,
            library: None,
            by_value,
            by_name,
            is_imported: false,
            gives_way: false,
            is_broken: false,
        }
    }

    pub fn broken(name: Name) -> Definition {
        Definition { is_broken: true, ..Definition::new(name, 0, Term::identity(), Term::identity()) }
    }

    /// Its root is a node of its own, so that after `def z = I` the printer can tell `z` from `I`.
    pub fn written_as(self, tree: &Arc<Tree>) -> Definition {
        let own = |body: &Term| body.map_children(|_, child| child.clone());
        let by_value = own(&self.by_value);
        let by_name = if self.depends_on_passing() { own(&self.by_name) } else { by_value.clone() };
        Definition { tree: Some(tree.clone()), by_value, by_name, ..self }
    }

    /// The name of its `data`, if it is a constructor.
    pub fn type_name(&self) -> Option<Name> {
        if let Statement::Data { head, .. } = &self.tree.as_ref()?.statement {
            Some(head.name.name)
        } else {
            None
        }
    }

    /// A name for each parameter.
    pub fn hints(&self) -> Vec<Name> {
        match self.tree.as_ref().map(|tree| &tree.statement) {
            Some(Statement::Def(def)) => def.template.iter().map(|parameter| parameter.name).collect(),
            _ => vec![Name::new("v"); self.parameters],
        }
    }

    /// Whether it is written `def f (a, b)`, with a space. Then it is also a function on tuples.
    pub fn takes_tuple(&self) -> bool {
        let Some(tree) = &self.tree else { return false };
        self.parameters > 1 && tree.span(&(1..2)).end < tree.span(&(2..3)).start
    }

    /// Under one binder per parameter.
    pub fn body(&self, passing: Passing) -> &Term {
        match passing {
            Passing::ByValue => &self.by_value,
            Passing::ByName => &self.by_name,
        }
    }

    pub fn depends_on_passing(&self) -> bool {
        self.by_value.address() != self.by_name.address()
    }
}

#[derive(Clone, Debug, Default)]
struct Definitions {
    all: Vec<Definition>,
    by_name: FxHashMap<Name, Vec<usize>>,
    by_shape: FxHashMap<u64, Vec<usize>>,
    /// Those with parameters that are worth folding.
    templates: Vec<usize>,
    /// The constructors of each type.
    by_type: FxHashMap<Name, Vec<usize>>,
    by_library: FxHashMap<(&'static str, bool), usize>,
}

/// The first so many definitions of a file.
#[derive(Clone, Debug)]
pub struct Scope {
    definitions: Arc<Definitions>,
    visible: usize,
    /// Whether those of `ml` are in force, or else the others.
    is_ml: bool,
}

/// `I` and `Omega` alone.
impl Default for Scope {
    fn default() -> Scope {
        static PREDEFINED: LazyLock<Scope> = LazyLock::new(|| {
            let mut scope = Scope::empty(false);
            for (name, body) in [("I", Term::identity()), ("Omega", Term::omega())] {
                scope.define(Definition::new(Name::new(name), 0, body.clone(), body));
            }
            scope
        });
        PREDEFINED.clone()
    }
}

impl std::ops::Index<DefinitionId> for Scope {
    type Output = Definition;

    fn index(&self, id: DefinitionId) -> &Definition {
        &self.definitions.all[id.0 as usize]
    }
}

/// Every node that is printed is held against this many templates at most.
const MOST_TEMPLATES: usize = 192;

impl Scope {
    fn empty(is_ml: bool) -> Scope {
        Scope { definitions: Arc::default(), visible: 0, is_ml }
    }

    /// The same definitions, of which those that `calculus` can use are in force.
    pub fn of(&self, calculus: CalculusRef) -> Scope {
        Scope { is_ml: calculus.has_state(), ..self.clone() }
    }

    pub(super) fn is_ml(&self) -> bool {
        self.is_ml
    }

    pub(super) fn define(&mut self, definition: Definition) {
        if self.visible < self.definitions.all.len() {
            self.forget_later_definitions();
        }
        let is_mere_notation = self.is_mere_notation(&definition);
        let definitions = Arc::make_mut(&mut self.definitions);
        let index = definitions.all.len();
        definitions.by_name.entry(definition.name).or_default().push(index);
        if definition.parameters == 0 {
            definitions.by_shape.entry(definition.by_value.shape()).or_default().push(index);
            if definition.by_name.shape() != definition.by_value.shape() {
                definitions.by_shape.entry(definition.by_name.shape()).or_default().push(index);
            }
        } else if !is_mere_notation
            && [&definition.by_value, &definition.by_name].into_iter().any(Scope::folds_as_template)
        {
            definitions.templates.push(index);
        }
        if let Some(of) = definition.type_name() {
            definitions.by_type.entry(of).or_default().push(index);
        }
        if let Some(library) = definition.library {
            definitions.by_library.entry((library, definition.is_ml)).or_insert(index);
        }
        definitions.all.push(definition);
        self.visible = index + 1;
    }

    /// As templates, `def swap (a, b) = (b, a)` would fold every pair, and `def add (a, b) = a + b` every sum.
    fn is_mere_notation(&self, definition: &Definition) -> bool {
        let operator = |function: &Term| self.operator_of(function, Passing::ByName);
        let construct = || crate::notation::recognise(&definition.by_name, Passing::ByName, &operator);
        !definition.is_ml
            && definition.takes_tuple()
            && matches!(construct(), Some((Construct::Data(_) | Construct::Operation(_), _)))
    }

    /// Adds what another file ends with. A name that this file has defined stays its own.
    pub(super) fn import(&mut self, other: &Scope) {
        let own = &other.definitions.all[Scope::default().visible..other.visible];
        for definition in own.iter().filter(|it| other.is_latest(it, it.is_ml)) {
            let known = self.find_for(definition.name, definition.is_ml).map(|id| &self[id]);
            if definition.gives_way && known.is_some() {
                continue;
            }
            // What the file has defined stays its own.
            if known.is_none_or(|known| known.is_imported || Scope::is_predefined(known)) {
                self.define(Definition { is_imported: true, ..definition.clone() });
            }
        }
    }

    /// Where these are imported, they hide no other definition.
    pub(super) fn let_give_way(&mut self, names: &[&str]) {
        for definition in &mut Arc::make_mut(&mut self.definitions).all {
            definition.gives_way |= names.contains(&definition.name.as_str());
        }
    }

    /// Marks those that are no other library's.
    pub(super) fn belong_to(&mut self, library: &'static str) {
        for definition in &mut Arc::make_mut(&mut self.definitions).all[Scope::default().visible..] {
            definition.library.get_or_insert(library);
        }
    }

    /// Whether `library` has been imported, but only for the calculi that are not in force.
    pub(super) fn lacks_own(&self, library: &'static str) -> bool {
        let has =
            |is_ml| self.definitions.by_library.get(&(library, is_ml)).is_some_and(|it| *it < self.visible);
        has(!self.is_ml) && !has(self.is_ml)
    }

    fn is_predefined(definition: &Definition) -> bool {
        let predefined = Scope::default();
        predefined
            .get(definition.name)
            .is_some_and(|it| it.by_value.address() == definition.by_value.address())
    }

    /// Whether numerals, `if`, lists and tuples have the prelude's meaning.
    pub fn has_prelude(&self) -> bool {
        static CONS: LazyLock<Name> = LazyLock::new(|| Operator::Cons.name());
        self.get(*CONS).is_some()
    }

    /// Whether `if`, lists and tuples can be written.
    pub(super) fn has_notation(&self) -> bool {
        self.is_ml || self.has_prelude()
    }

    /// The type of the definition `name` of `ml`.
    #[cfg(test)]
    pub fn type_of(&self, name: Name) -> Option<&Type> {
        self.get(name)?.ty.as_ref()
    }

    /// Whether `name` is `if`, `then` or `else`, and is that word here unless a binder takes it.
    pub(super) fn is_conditional_word(&self, name: Name) -> bool {
        matches!(name.as_str(), "if" | "then" | "else") && self.has_notation() && self.get(name).is_none()
    }

    /// What `name` stands for here, if it has no parameters.
    pub fn term_named(&self, name: Name, passing: Passing) -> Option<Term> {
        self.get(name).filter(|definition| definition.parameters == 0).map(|it| it.body(passing).clone())
    }

    /// The operator whose function `term` is.
    pub fn operator_of(&self, term: &Term, passing: Passing) -> Option<Operator> {
        let indices = self.definitions.by_shape.get(&term.shape())?;
        let is_it = |it: &&Definition| self.is_current(it) && it.body(passing) == term;
        let operators = self.seen(indices).take(MOST_TEMPLATES).filter(is_it);
        operators.filter_map(|it| Operator::named(it.name)).find(|operator| *operator != Operator::Cons)
    }

    fn forget_later_definitions(&mut self) {
        let whole = std::mem::replace(self, Scope::empty(self.is_ml));
        for definition in &whole.definitions.all[..whole.visible] {
            self.define(definition.clone());
        }
    }

    /// The same but for the definitions whose names are hidden.
    pub(super) fn without(&self, is_hidden: impl Fn(Name) -> bool) -> Scope {
        let mut scope = Scope::empty(self.is_ml);
        for definition in self.definitions.all[..self.visible].iter().filter(|it| !is_hidden(it.name)) {
            scope.define(definition.clone());
        }
        scope
    }

    pub(super) fn count(&self) -> usize {
        self.visible
    }

    pub(super) fn first(&self, visible: usize) -> Scope {
        Scope { visible, ..self.clone() }
    }

    fn seen<'a>(&'a self, indices: &'a [usize]) -> impl Iterator<Item = &'a Definition> {
        let indices = &indices[..indices.partition_point(|index| *index < self.visible)];
        indices.iter().rev().map(|index| &self.definitions.all[*index])
    }

    pub(super) fn get(&self, name: Name) -> Option<&Definition> {
        self.find(name).map(|id| &self[id])
    }

    pub(super) fn find(&self, name: Name) -> Option<DefinitionId> {
        self.find_for(name, self.is_ml)
    }

    fn find_for(&self, name: Name, is_ml: bool) -> Option<DefinitionId> {
        let indices = self.definitions.by_name.get(&name)?;
        let seen = &indices[..indices.partition_point(|index| *index < self.visible)];
        let fits = |it: &Definition| it.is_ml == is_ml || name.as_str() == "I" && Scope::is_predefined(it);
        seen.iter()
            .rfind(|index| fits(&self.definitions.all[**index]))
            .map(|index| DefinitionId(*index as u32))
    }

    /// Whether a file, and no library, defines `name` for the calculi that are not in force.
    pub(super) fn is_foreign(&self, name: Name) -> bool {
        self.find_for(name, !self.is_ml).is_some_and(|id| self[id].library.is_none())
    }

    /// A constructor of the type `name`: the file's own latest, or else the latest that it imports.
    pub(super) fn constructor_of(&self, name: Name) -> Option<&Definition> {
        let all = self.definitions.by_type.get(&name)?;
        let own = || self.seen(all).filter(|it| it.is_ml == self.is_ml);
        own().take(MOST_TEMPLATES).find(|it| !it.is_imported).or_else(|| own().next())
    }

    /// The `data` that declares the type `name`.
    pub(super) fn declaration_of(&self, name: Name) -> Option<&Statement> {
        self.constructor_of(name)?.tree.as_ref().map(|tree| &tree.statement)
    }

    pub(super) fn type_names(&self) -> impl Iterator<Item = Name> {
        self.definitions.by_type.keys().copied().filter(|name| self.constructor_of(*name).is_some())
    }

    /// Records the type of what has just been defined as `name`.
    pub(super) fn give_scheme(&self, name: Name, scheme: Scheme) {
        if let Some(definition) = self.get(name) {
            definition.scheme.get_or_init(|| scheme);
        }
    }

    /// Whether a definition has this name, here or further down.
    pub fn is_defined_in_file(&self, name: Name) -> bool {
        self.definitions.by_name.contains_key(&name)
    }

    fn is_current(&self, definition: &Definition) -> bool {
        self.is_latest(definition, self.is_ml)
    }

    fn is_latest(&self, definition: &Definition, is_ml: bool) -> bool {
        self.find_for(definition.name, is_ml).is_some_and(|id| std::ptr::eq(&self[id], definition))
    }

    /// The definition that `term` is: the one it came from if that is known, or else the latest.
    pub(super) fn definition_of(
        &self,
        term: &Term,
        passing: Passing,
        must_be_source: bool,
        is_hidden: impl Fn(Name) -> bool,
    ) -> Option<&Definition> {
        let indices = self.definitions.by_shape.get(&term.shape())?;
        let current =
            || self.seen(indices).take(MOST_TEMPLATES).filter(|d| self.is_current(d) && !is_hidden(d.name));
        let source = current().find(|definition| definition.body(passing).address() == term.address());
        let is_literal = matches!(term.note(), Some(Note::Made(_) | Note::Numeral));
        let is_alike = |body: &Term| !is_literal && body == term && mean_the_same(body, term);
        source.or_else(|| current().find(|definition| !must_be_source && is_alike(definition.body(passing))))
    }

    /// The first definition that `term` came from, even if a later one hides it.
    pub(super) fn source_of(&self, term: &Term, passing: Passing) -> Option<&Definition> {
        let alike = self.seen(self.definitions.by_shape.get(&term.shape())?).take(MOST_TEMPLATES);
        alike.filter(|definition| definition.body(passing).address() == term.address()).last()
    }

    /// What one of its definitions could see.
    pub(super) fn before(&self, definition: &Definition) -> Scope {
        let indices = self.definitions.by_name.get(&definition.name).into_iter().flatten();
        let index = indices.copied().find(|index| std::ptr::eq(&self.definitions.all[*index], definition));
        self.first(index.unwrap_or(0))
    }

    pub(super) fn templates(&self) -> Vec<&Definition> {
        self.seen(&self.definitions.templates).take(MOST_TEMPLATES).filter(|d| self.is_current(d)).collect()
    }

    /// What a definition of the user's could see, how it is called, and what that call stands for.
    pub(super) fn spelled_out(&self, name: Name, passing: Passing) -> Option<(Scope, String, Term)> {
        let indices = self.definitions.by_name.get(&name)?;
        let index =
            *indices.iter().rfind(|index| (Scope::default().visible..self.visible).contains(index))?;
        let Definition { parameters, .. } = &self.definitions.all[index];
        let body = self.definitions.all[index].body(passing);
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
        let is_same = |(a, b): (&Definition, &Definition)| {
            (a.name, a.parameters, &a.by_value, &a.by_name) == (b.name, b.parameters, &b.by_value, &b.by_name)
                && a.scheme == b.scheme
                && a.ty == b.ty
        };
        self.visible == other.visible && both.into_iter().all(is_same)
    }

    /// The names defined here, oldest first.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.definitions.all[..self.visible].iter().filter(|d| self.is_current(d)).map(|d| d.name)
    }

    /// A template such as `f x` would fold terms that have nothing to do with it.
    pub(super) fn folds_as_template(body: &Term) -> bool {
        const DISTINCTIVE: u64 = 20;
        (5..=200_000).contains(&body.size()) && {
            let mut is_distinctive = body.size() >= DISTINCTIVE;
            body.visit(|term| {
                is_distinctive |= term.is_lam();
                !is_distinctive
            });
            is_distinctive
        }
    }
}
