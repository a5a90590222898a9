//! Names for the functions of a play: those of the program's own binders, where there are some.

use crate::stack::deep;
use crate::term::{Kind, Name, Op, Pair, Term, builtin};
use rpds::HashTrieMapSync;
use std::sync::Arc;

#[derive(Clone)]
pub struct Namer {
    /// The `f` and the `t` of each `let f = t`, where `t` is a function.
    definitions: Arc<[(Name, Term)]>,
    /// Each name that is taken, and the last number that was put after it.
    taken: HashTrieMapSync<Name, usize>,
}

impl Namer {
    pub fn new(sides: &Pair) -> Namer {
        let mut definitions = Vec::new();
        for side in [&sides.left, &sides.right] {
            side.visit(|term| {
                if let Kind::App([binder, function]) = term.kind()
                    && function.is_closure()
                {
                    definitions.extend(hint(binder).map(|name| (name, function.clone())));
                }
                true
            });
        }
        Namer { definitions: definitions.into(), taken: HashTrieMapSync::new_sync() }
    }

    /// `stem`, and then `stem2` and so on.
    pub fn fresh(&mut self, stem: Name) -> Name {
        let mut number = self.taken.get(&stem).copied().unwrap_or(1);
        let mut name = stem;
        while self.taken.contains_key(&name) {
            number += 1;
            let joint = if stem.as_str().ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            name = Name::new(&format!("{}{joint}{number}", stem.as_str()));
        }
        self.taken.insert_mut(name, 1);
        self.taken.insert_mut(stem, number);
        name
    }

    /// The name under which a closure was defined.
    pub fn defined_as(&self, closure: &Term) -> Option<Name> {
        if let Some((Op::Rec, [function])) = closure.as_op() {
            return hint(function);
        }
        let is_origin = |text: &Term| hint(text) == hint(closure) && is_instance(closure, text, 0);
        self.definitions.iter().find(|(_, text)| is_origin(text)).map(|(name, _)| *name)
    }
}

/// What a closure calls the part of its argument at `path`.
pub fn parameter(closure: &Term, path: &[usize]) -> Option<Name> {
    let binder = match closure.as_op() {
        Some((Op::Rec, [function])) => function.under_binders(1)?,
        _ => closure,
    };
    let [field] = path else { return hint(binder).filter(|_| path.is_empty()) };
    match binder.under_binders(1)?.as_op()? {
        (Op::Match(of), [subject, branch]) if builtin::is_tuple(of.constructor(0)) => {
            hint(branch.under_binders(*field)?).filter(|_| *subject == Term::bound(0))
        }
        _ => None,
    }
}

/// For a function that has no name, by its place in a value. `whole` is for the value itself.
pub fn by_position(path: &[usize], whole: Name) -> Name {
    const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    match path {
        [] => whole,
        [field] if *field < ORDINALS.len() => Name::new(ORDINALS[*field]),
        _ => Name::new("part"),
    }
}

fn hint(binder: &Term) -> Option<Name> {
    let Kind::Lam(hint, _) = binder.kind() else { return None };
    hint.as_str().starts_with(char::is_alphabetic).then(|| Name::new(hint.as_str()))
}

/// Whether `term` is `text` with values for its variables, other than those of `depth` binders.
fn is_instance(term: &Term, text: &Term, depth: u32) -> bool {
    match text.kind() {
        _ if term.address() == text.address() => true,
        Kind::Var(_) => true,
        Kind::Bound(index) if *index >= depth => true,
        _ if text.loose() <= depth && text.names().is_empty() => term == text,
        _ => {
            let depth = depth + u32::from(text.is_lam());
            let mut children = term.children().iter().zip(text.children());
            term.same_constructor(text)
                && deep(|| children.all(|(term, text)| is_instance(term, text, depth)))
        }
    }
}
