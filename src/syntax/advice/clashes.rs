//! An `import` or a `data` that changes, without a word, what a name meant before it.

use crate::notation::Passing;
use crate::syntax::diagnostic::{Diagnostics, Place, Span};
use crate::syntax::read::libraries;
use crate::syntax::scope::Definition;
use crate::syntax::tree::{Statement, Tree};
use crate::syntax::words::{fit, line_breaks};
use crate::syntax::{Import, Module, Scope};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Of one text. To find the place of each takes a pass over the imported files.
const MOST_PLACED: usize = 1000;
/// Of one `import`.
const MOST_SAID: usize = 5;

/// What a statement brings in, and what was there before.
pub struct Arrival<'a> {
    pub tree: &'a Arc<Tree>,
    pub line: usize,
    pub before: &'a Scope,
    /// All that an `import` gives, even what the file's own names hide.
    pub imported: Option<&'a Scope>,
    pub imports: &'a [Import],
}

#[derive(Default)]
pub struct Clashes {
    /// The line of each `data` of this text, and the byte at which it starts.
    declared: FxHashMap<*const Tree, (usize, usize)>,
    placed: usize,
}

struct Clash {
    message: String,
    /// The statement that gave the `name` before.
    earlier: Arc<Tree>,
    name: Name,
}

impl Clashes {
    /// The statement starts at the byte `start` of `text`.
    pub fn review(&mut self, arrival: &Arrival, text: &str, start: usize, warnings: &mut Diagnostics) {
        let tree = arrival.tree;
        let (clashes, subject) = match (&tree.statement, arrival.imported) {
            (Statement::Import(name), Some(imported)) => (self.of_import(imported, arrival), name),
            (Statement::Data { head, .. }, _) => {
                self.declared.insert(Arc::as_ptr(tree), (arrival.line, start));
                (self.reordered(tree, arrival).into_iter().collect(), &head.name)
            }
            _ => return,
        };
        for Clash { message, earlier, name } in clashes {
            warnings.warn(shifted(tree.span(&subject.tokens), start), message);
            let within = span_of(name, &earlier);
            let place = match self.declared.get(&Arc::as_ptr(&earlier)) {
                Some((_, start)) => Some(Place::far(None, text, &shifted(within, *start))),
                None => origin(&earlier, arrival.imports).map(|(module, start)| {
                    Place::far(Some(&module.name), &module.file.text(), &shifted(within, start))
                }),
            };
            if let Some(place) = place {
                warnings.note(place, format!("the earlier `{name}` is here"));
            }
        }
    }

    fn of_import(&mut self, imported: &Scope, arrival: &Arrival) -> Vec<Clash> {
        let mut clashes = Vec::new();
        let mut types = FxHashMap::default();
        for new in imported.names().filter_map(|name| imported.get(name)) {
            let Some(tree) = &new.tree else { continue };
            let mut is_said = false;
            if matches!(tree.statement, Statement::Data { .. }) {
                is_said = *types.entry(Arc::as_ptr(tree)).or_insert_with(|| {
                    let count = clashes.len();
                    clashes.extend(self.reordered(tree, arrival));
                    clashes.len() > count
                });
            }
            if !is_said {
                clashes.extend(self.undone(new, arrival));
            }
            if clashes.len() >= MOST_SAID {
                break;
            }
        }
        clashes
    }

    /// A constructor is encoded by its place in its declaration, so the same names in another order are other values.
    fn reordered(&mut self, new: &Arc<Tree>, arrival: &Arrival) -> Option<Clash> {
        let names = constructors(new);
        let mut seen = FxHashSet::default();
        let earlier = names.iter().filter_map(|name| arrival.before.get(*name)?.tree.as_ref());
        let old = earlier.filter(|old| seen.insert(Arc::as_ptr(old))).find(|old| {
            let old = constructors(old);
            let places = names.iter().filter_map(|name| old.iter().position(|other| other == name));
            !places.is_sorted()
        })?;
        if is_optional(old) || is_optional(new) {
            return None;
        }
        self.may_place()?;
        let [old_place, new_place] = [old, new].map(|tree| self.place(tree, arrival.imports));
        let name = constructors(old).into_iter().find(|name| names.contains(name))?;
        let earlier = old.clone();
        let [old, new] = [old, new].map(|tree| {
            let names: Vec<&str> = constructors(tree).into_iter().map(Name::as_str).collect();
            fit(&names.join(" | "), 60, "..")
        });
        let message = format!(
            "`{new}` of {new_place} has another order than `{old}` of {old_place}, so what is written for one \
             misreads the other; declare them once, or in one order"
        );
        Some(Clash { message, earlier, name })
    }

    fn undone(&mut self, new: &Definition, arrival: &Arrival) -> Option<Clash> {
        let old = arrival.before.get(new.name).filter(|old| old.is_imported)?;
        let [old_tree, new_tree] = [old.tree.as_ref()?, new.tree.as_ref()?];
        let is_alike = || old.body(Passing::ByValue) == new.body(Passing::ByValue);
        // A library is there to be built on, and so is a file for those that import it.
        if Arc::ptr_eq(old_tree, new_tree) || library_of(old_tree).is_some() || is_alike() {
            return None;
        }
        self.may_place()?;
        let (loser, _) = origin(old_tree, arrival.imports)?;
        let builds_on_it = |(winner, _): (&Module, usize)| {
            winner.file.imports.iter().any(|import| std::ptr::eq(&*import.module, loser))
        };
        if origin(new_tree, arrival.imports).is_some_and(builds_on_it) {
            return None;
        }
        let [old_place, new_place] = [old_tree, new_tree].map(|tree| self.place(tree, arrival.imports));
        let name = new.name;
        let message = format!(
            "this import replaces `{name}` of {old_place} by that of {new_place}; \
             to keep the first, import {} after this, or rename one",
            loser.name
        );
        Some(Clash { message, earlier: old_tree.clone(), name })
    }

    fn may_place(&mut self) -> Option<()> {
        self.placed += 1;
        (self.placed <= MOST_PLACED).then_some(())
    }

    fn place(&self, tree: &Arc<Tree>, imports: &[Import]) -> String {
        if let Some((line, _)) = self.declared.get(&Arc::as_ptr(tree)) {
            return format!("line {line}");
        }
        match (origin(tree, imports), library_of(tree)) {
            (Some((module, start)), _) => {
                format!("{}:{}", module.name, line_breaks(&module.file.text()[..start]) + 1)
            }
            (None, Some(library)) => format!("the library \"{library}\""),
            (None, None) => "this file".into(),
        }
    }
}

fn shifted(span: Span, start: usize) -> Span {
    start + span.start..start + span.end
}

/// Where a statement gives `name`.
fn span_of(name: Name, tree: &Tree) -> Span {
    let ident = match &tree.statement {
        Statement::Def(def) => def.group.names().find(|ident| ident.name == name),
        Statement::Data { constructors, .. } => {
            constructors.iter().map(|variant| &variant.name).find(|it| it.name == name)
        }
        _ => None,
    };
    tree.span(&ident.map_or(0..1, |ident| ident.tokens.clone()))
}

fn constructors(tree: &Tree) -> Vec<Name> {
    match &tree.statement {
        Statement::Data { constructors, .. } => constructors.iter().map(|it| it.name.name).collect(),
        _ => Vec::new(),
    }
}

/// `Option` and `Either` come with the prelude only unless a file declares them.
fn is_optional(tree: &Arc<Tree>) -> bool {
    let is_named = constructors(tree).iter().any(|name| ["Some", "Left"].contains(&name.as_str()));
    is_named && library_of(tree).is_some()
}

/// The file that has a statement, and the byte at which that starts.
fn origin<'i>(tree: &Arc<Tree>, imports: &'i [Import]) -> Option<(&'i Module, usize)> {
    imports.iter().find_map(|import| Some((&*import.module, import.module.start_of(tree)?)))
}

fn library_of(tree: &Arc<Tree>) -> Option<&'static str> {
    let name = match &tree.statement {
        Statement::Def(def) => def.group.names().next()?.name,
        _ => *constructors(tree).first()?,
    };
    let gives_it = |library: &&libraries::Library| {
        library.scope().get(name).and_then(|it| it.tree.as_ref()).is_some_and(|own| Arc::ptr_eq(own, tree))
    };
    libraries::ALL.into_iter().find(gives_it).map(|library| library.name)
}
