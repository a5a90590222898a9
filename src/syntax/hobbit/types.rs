//! Types with unknowns in them, and their unification.

use super::tree::{Head, Type};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// Types share their parts, so one can be far too large to write out.
const MOST_WRITTEN: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Clone)]
enum Node {
    /// It belongs to the values of so many enclosing `let`s.
    Unknown {
        lets: usize,
    },
    /// Each use of a polymorphic name takes a new unknown for it.
    Generic,
    Same(TypeId),
    Built(Head, Vec<TypeId>),
}

pub enum Mismatch {
    Clash,
    Cycle,
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    /// How many values of `let`s, that may become polymorphic, are being inferred.
    lets: usize,
}

impl Types {
    fn add(&mut self, node: Node) -> TypeId {
        self.nodes.push(node);
        TypeId(self.nodes.len() - 1)
    }

    pub fn unknown(&mut self) -> TypeId {
        self.add(Node::Unknown { lets: self.lets })
    }

    /// One that no `let` makes polymorphic.
    pub fn global_unknown(&mut self) -> TypeId {
        self.add(Node::Unknown { lets: 0 })
    }

    pub fn build(&mut self, head: Head, parts: &[TypeId]) -> TypeId {
        self.add(Node::Built(head, parts.to_vec()))
    }

    pub fn of_written(&mut self, written: &Type) -> TypeId {
        let parts: Vec<_> = written.parts.iter().map(|part| deep(|| self.of_written(part))).collect();
        self.build(written.head, &parts)
    }

    fn root(&self, mut id: TypeId) -> TypeId {
        while let Node::Same(next) = self.nodes[id.0] {
            id = next;
        }
        id
    }

    pub fn head(&self, id: TypeId) -> Head {
        match self.nodes[self.root(id).0] {
            Node::Built(head, _) => head,
            _ => Head::Open,
        }
    }

    pub fn parts(&self, id: TypeId) -> &[TypeId] {
        match &self.nodes[self.root(id).0] {
            Node::Built(_, parts) => parts,
            _ => &[],
        }
    }

    /// The type and all that is in it, each once.
    fn within(&self, id: TypeId) -> FxHashSet<TypeId> {
        let mut seen = FxHashSet::default();
        let mut waiting = vec![id];
        while let Some(next) = waiting.pop() {
            if seen.insert(self.root(next)) {
                waiting.extend(self.parts(next));
            }
        }
        seen
    }

    pub fn contains(&self, id: TypeId, head: Head) -> bool {
        self.within(id).into_iter().any(|part| self.head(part) == head)
    }

    pub fn unify(&mut self, a: TypeId, b: TypeId) -> Result<(), Mismatch> {
        let (a, b) = (self.root(a), self.root(b));
        match (self.nodes[a.0].clone(), self.nodes[b.0].clone()) {
            _ if a == b => Ok(()),
            (Node::Unknown { lets }, _) => self.solve(a, lets, b),
            (_, Node::Unknown { lets }) => self.solve(b, lets, a),
            (Node::Built(head, parts), Node::Built(other, others))
                if head == other && parts.len() == others.len() =>
            {
                parts
                    .into_iter()
                    .zip(others)
                    .try_for_each(|(part, other)| deep(|| self.unify(part, other)))?;
                // So that shared parts are compared once.
                self.nodes[a.0] = Node::Same(b);
                Ok(())
            }
            _ => Err(Mismatch::Clash),
        }
    }

    fn solve(&mut self, unknown: TypeId, outer_lets: usize, solution: TypeId) -> Result<(), Mismatch> {
        let parts = self.within(solution);
        if parts.contains(&unknown) {
            return Err(Mismatch::Cycle);
        }
        for part in parts {
            if let Node::Unknown { lets } = &mut self.nodes[part.0] {
                *lets = outer_lets.min(*lets);
            }
        }
        self.nodes[unknown.0] = Node::Same(solution);
        Ok(())
    }

    /// Makes each type that is left open `int`.
    pub fn close(&mut self) {
        for node in &mut self.nodes {
            if let Node::Unknown { .. } = node {
                *node = Node::Built(Head::Int, Vec::new());
            }
        }
    }

    pub fn enter_let(&mut self) {
        self.lets += 1;
    }

    /// Makes the type of the value polymorphic in the unknowns that are its own.
    pub fn leave_let(&mut self, value: TypeId) {
        self.lets -= 1;
        for part in self.within(value) {
            if matches!(self.nodes[part.0], Node::Unknown { lets } if lets > self.lets) {
                self.nodes[part.0] = Node::Generic;
            }
        }
    }

    /// Instances can double with each `let`. Past a limit one is left unknown, at the cost of a needless annotation.
    pub fn instance(&mut self, id: TypeId) -> TypeId {
        const MOST_NODES: usize = 100_000;
        if self.nodes.len() > MOST_NODES { self.unknown() } else { self.copy(id, &mut FxHashMap::default()) }
    }

    fn copy(&mut self, id: TypeId, copies: &mut FxHashMap<TypeId, TypeId>) -> TypeId {
        let id = self.root(id);
        if let Some(copy) = copies.get(&id) {
            return *copy;
        }
        let copy = match self.nodes[id.0].clone() {
            Node::Generic => self.unknown(),
            Node::Built(head, parts) if !parts.is_empty() => {
                let parts: Vec<_> = parts.into_iter().map(|part| deep(|| self.copy(part, copies))).collect();
                self.build(head, &parts)
            }
            _ => id,
        };
        copies.insert(id, copy);
        copy
    }

    /// `None` if it is too large.
    pub fn written(&self, id: TypeId) -> Option<Type> {
        let mut room = MOST_WRITTEN;
        self.written_in(id, &mut room)
    }

    fn written_in(&self, id: TypeId, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        let parts = self.parts(id).iter().map(|part| deep(|| self.written_in(*part, room)));
        Some(Type { head: self.head(id), parts: parts.collect::<Option<_>>()? })
    }
}

/// In Hobbit's notation.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let part = |part: &Type, loose: &[Head]| {
            deep(|| if loose.contains(&part.head) { format!("({part})") } else { part.to_string() })
        };
        let tight = |it| part(it, &[Head::Function, Head::Tuple]);
        match (self.head, &self.parts[..]) {
            (Head::Unit, _) => f.write_str("unit"),
            (Head::Bool, _) => f.write_str("bool"),
            (Head::Int, _) => f.write_str("int"),
            (Head::List, [item]) => write!(f, "{} list", tight(item)),
            (Head::Tuple, fields) => f.write_str(&fields.iter().map(tight).collect::<Vec<_>>().join(" * ")),
            (Head::Function, [from, to]) => {
                write!(f, "{} -> {}", part(from, &[Head::Function]), part(to, &[]))
            }
            _ => f.write_str("_"),
        }
    }
}
