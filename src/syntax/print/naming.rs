//! The second pass of printing: names that are the user's own wherever they read back the same.

use super::nodes::{Form, Node};
use crate::calculus::CalculusRef;
use crate::notation::Construct;
use crate::syntax::Scope;
use crate::syntax::words::{is_handler_word, is_run_of_letters};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each node, the name that it is printed with, if it has one.
pub fn choose(
    nodes: &[Node],
    calculus: CalculusRef,
    scope: &Scope,
    is_kept: &dyn Fn(Name) -> bool,
) -> Vec<Option<Name>> {
    let mut names = free_names(nodes, calculus, scope, is_kept);
    // Where each binder is used, and each name that is not bound, in reading order.
    let mut uses = FxHashMap::<usize, Vec<usize>>::default();
    let mut unbound = FxHashMap::<Name, Vec<usize>>::default();
    for (index, node) in nodes.iter().enumerate() {
        match (node.form, names[index]) {
            (Form::Bound(binder), _) => uses.entry(binder).or_default().push(index),
            (Form::Free(_) | Form::Defined(_) | Form::Maker(..), Some(name)) => {
                unbound.entry(name).or_default().push(index);
            }
            (Form::Ml(notation), _) => {
                for word in notation.words() {
                    unbound.entry(word).or_default().push(index);
                }
            }
            (Form::Do(_), _) => unbound.entry(Name::new("do")).or_default().push(index),
            (Form::Construct(construct), _) => {
                for word in words(construct) {
                    unbound.entry(word).or_default().push(index);
                }
            }
            _ => {}
        }
    }
    let mut taken = abbreviations(nodes);
    if nodes.iter().any(|node| node.form == Form::Construct(Construct::Match)) {
        taken.insert(Name::new("match"));
    }
    let mut open = FxHashMap::<Name, Vec<usize>>::default();
    let mut suffixes = 0;
    for (index, node) in nodes.iter().enumerate() {
        let hint = match node.form {
            // A wildcard that has come to be used.
            Form::Lam(hint) if calculus.has_state() && hint.as_str() == "_" && uses.contains_key(&index) => {
                Name::new("x")
            }
            Form::Lam(hint) => hint,
            Form::Bound(binder) => {
                names[index] = names[binder];
                continue;
            }
            _ => continue,
        };
        let in_body = |places: Option<&Vec<usize>>| {
            places.is_some_and(|places| {
                places.get(places.partition_point(|at| *at < index)).is_some_and(|at| *at < node.end)
            })
        };
        let mut is_safe = |name: &Name| {
            let outer = open.entry(*name).or_default();
            while outer.pop_if(|binder| nodes[*binder].end <= index).is_some() {}
            let is_free = |letter: char| in_body(unbound.get(&Name::new(letter.encode_utf8(&mut [0; 4]))));
            let reads_as_slip = is_run_of_letters(name.as_str())
                && !uses.contains_key(&index)
                && name.as_str().chars().any(is_free);
            let captures =
                in_body(unbound.get(name)) || outer.last().is_some_and(|binder| in_body(uses.get(binder)));
            !captures && !reads_as_slip && !taken.contains(name)
        };
        // After a few tries, a counter that never goes back keeps the search short.
        let counted = std::iter::repeat_with(|| {
            suffixes += 1;
            suffixes + 9
        });
        let name = variants(hint, (1..=9).chain(counted)).find(&mut is_safe).unwrap_or(hint);
        open.entry(name).or_default().push(index);
        names[index] = Some(name);
    }
    names
}

/// The names that a construct is written with, which no binder around it may take.
fn words(construct: Construct) -> Vec<Name> {
    match construct {
        Construct::If => ["if", "then", "else"].map(Name::new).into(),
        Construct::Data(constructor) => vec![constructor.name()],
        _ => Vec::new(),
    }
}

fn abbreviations(nodes: &[Node]) -> FxHashSet<Name> {
    let name = |node: &Node| if let Form::Abbreviated(name) = node.form { Some(name) } else { None };
    nodes.iter().filter_map(name).collect()
}

/// `x`, then `x1`, `x2`, ..
pub fn variants(name: Name, suffixes: impl Iterator<Item = usize>) -> impl Iterator<Item = Name> {
    let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
    let plain = if name.is_unique() { Name::new(name.as_str()) } else { name };
    std::iter::once(plain).chain(suffixes.map(move |suffix| Name::new(&format!("{stem}{suffix}"))))
}

/// Whether `name` would be read as a word of the notation, unless a binder takes it.
pub fn is_word(name: Name, calculus: CalculusRef, scope: &Scope) -> bool {
    scope.is_conditional_word(name)
        || is_handler_word(name, calculus)
        || calculus.has_state() && super::ml::is_word(name)
}

/// A free name is changed only if it cannot be written, or would be read as a definition and is not kept.
fn free_names(
    nodes: &[Node],
    calculus: CalculusRef,
    scope: &Scope,
    is_kept: &dyn Fn(Name) -> bool,
) -> Vec<Option<Name>> {
    let free = |node: &Node| match node.form {
        Form::Free(name) => {
            let is_defined = scope.get(name).is_some() && !is_kept(name);
            Some((name, name.is_unique() || is_defined || is_word(name, calculus, scope)))
        }
        Form::In(name) => Some((name, name.is_unique())),
        _ => None,
    };
    let mut taken: FxHashSet<Name> = nodes.iter().filter_map(free).map(|(name, _)| name).collect();
    taken.extend(abbreviations(nodes));
    let mut renamed = FxHashMap::default();
    let mut suffixes = 1..;
    let mut name = |node: &Node| match (node.form, free(node)) {
        (Form::Defined(name) | Form::Maker(name, _), _) | (_, Some((name, false))) => Some(name),
        (_, Some((name, true))) => Some(*renamed.entry(name).or_insert_with(|| {
            let is_new = |new: &Name| scope.get(*new).is_none() && taken.insert(*new);
            variants(name, &mut suffixes).find(is_new).unwrap_or(name)
        })),
        _ => None,
    };
    nodes.iter().map(&mut name).collect()
}
