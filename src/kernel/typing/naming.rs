//! Writes inferred types out, and names their variables.

use super::unify::{Head, Id, Node, Types};
use crate::term::{Name, Type};
use rustc_hash::FxHashMap;

/// Whatever walks a [`Type`] may recurse on it freely.
const MOST_PARTS: usize = 20_000;
const DEEPEST: usize = 200;

pub struct Naming<'a> {
    types: &'a Types,
    names: FxHashMap<Id, Name>,
    /// How many of `a`, `b`, .. have been passed.
    letters: usize,
    parts: usize,
    pub comparable: Vec<Name>,
}

impl<'a> Naming<'a> {
    pub fn new(types: &'a Types) -> Naming<'a> {
        Naming { types, names: FxHashMap::default(), letters: 0, parts: 0, comparable: Vec::new() }
    }

    /// `None` if it is too large.
    pub fn written(&mut self, id: Id) -> Option<Type> {
        self.part(id, 0)
    }

    fn part(&mut self, id: Id, depth: usize) -> Option<Type> {
        self.parts += 1;
        if self.parts > MOST_PARTS || depth > DEEPEST {
            return None;
        }
        match self.types.resolved(id) {
            (id, Node::Open(variable)) => {
                if !self.names.contains_key(&id) {
                    let name = variable.rigid.as_ref().map_or_else(|| self.next_name(), |(name, _)| *name);
                    self.names.insert(id, name);
                    self.comparable.extend(variable.comparison.is_some().then_some(name));
                }
                Some(Type::Variable(self.names[&id]))
            }
            (_, Node::Built { head, parts, .. }) => {
                let mut parts = parts.iter().map(|part| self.part(*part, depth + 1));
                Some(match head {
                    Head::Int => Type::Int,
                    Head::Function => Type::function(parts.next()??, parts.next()??),
                    Head::Ref => Type::Ref(Box::new(parts.next()??)),
                    Head::Data(of) => Type::Data(*of, parts.collect::<Option<_>>()?),
                })
            }
        }
    }

    /// `a` to `z`, then `a1` to `z1`, and so on, but none that the header has.
    fn next_name(&mut self) -> Name {
        loop {
            let letter = char::from(b'a' + (self.letters % 26) as u8);
            let name = match self.letters / 26 {
                0 => Name::new(&letter.to_string()),
                round => Name::new(&format!("{letter}{round}")),
            };
            self.letters += 1;
            if !self.types.rigid_names.contains(&name) {
                return name;
            }
        }
    }
}
