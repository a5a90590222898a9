//! Types that are being inferred, and their unification.

use crate::stack::deep;
use crate::term::{DataType, Name, Term, Type};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The steps that one check may take. Types can be exponentially larger than their term.
const MOST_STEPS: usize = 20_000_000;
/// A new type counts as so many steps, which bounds the memory too.
const STEPS_TO_MAKE: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(usize);

/// How many values of `let` lie around a place.
pub type Level = u32;

#[derive(Clone, Copy, PartialEq)]
pub enum Head {
    Int,
    Function,
    Ref,
    Data(DataType),
}

#[derive(Clone)]
pub enum Node {
    Open(Variable),
    /// `origin` is the subterm that asked for it.
    Built {
        head: Head,
        parts: Rc<[Id]>,
        origin: Term,
    },
}

#[derive(Clone)]
pub struct Variable {
    /// The outermost level that knows of it.
    level: Level,
    /// Its name in the header, and the variable that has it there. Nothing may fill it in.
    pub rigid: Option<(Name, Term)>,
    /// A `==` or `!=` on its values.
    pub comparison: Option<Term>,
}

/// A type whose variables of deeper levels are new at each use.
#[derive(Clone, Copy)]
pub struct Scheme {
    pub body: Id,
    pub level: Level,
}

pub enum Failure {
    /// With the origins of the parts that differ.
    Clash {
        found: Term,
        expected: Term,
    },
    Infinite,
    Incomparable {
        comparison: Term,
    },
    TooLarge,
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    /// What each has been found equal to. At first that is itself.
    links: Vec<Id>,
    steps: usize,
    pub rigid_names: Vec<Name>,
}

impl Types {
    pub fn step(&mut self) -> Result<(), Failure> {
        self.steps += 1;
        if self.steps > MOST_STEPS { Err(Failure::TooLarge) } else { Ok(()) }
    }

    fn add(&mut self, node: Node) -> Id {
        let id = Id(self.nodes.len());
        self.steps += STEPS_TO_MAKE;
        self.nodes.push(node);
        self.links.push(id);
        id
    }

    pub fn open(&mut self, level: Level) -> Id {
        self.add(Node::Open(Variable { level, rigid: None, comparison: None }))
    }

    pub fn compared(&mut self, level: Level, comparison: &Term) -> Id {
        self.add(Node::Open(Variable { level, rigid: None, comparison: Some(comparison.clone()) }))
    }

    pub fn rigid(&mut self, name: Name, origin: &Term) -> Id {
        self.rigid_names.push(name);
        self.add(Node::Open(Variable { level: 0, rigid: Some((name, origin.clone())), comparison: None }))
    }

    pub fn built(&mut self, head: Head, parts: &[Id], origin: &Term) -> Id {
        self.add(Node::Built { head, parts: parts.into(), origin: origin.clone() })
    }

    /// What `id` stands for.
    pub fn resolved(&self, mut id: Id) -> (Id, &Node) {
        while self.links[id.0] != id {
            id = self.links[id.0];
        }
        (id, &self.nodes[id.0])
    }

    /// As [`Types::resolved`], but it counts as a step, and shortens the way for the next time.
    fn visit(&mut self, mut id: Id) -> Result<(Id, Node), Failure> {
        self.step()?;
        let (end, _) = self.resolved(id);
        while id != end {
            id = std::mem::replace(&mut self.links[id.0], end);
        }
        Ok((end, self.nodes[end.0].clone()))
    }

    pub fn unify(&mut self, found: Id, expected: Id) -> Result<(), Failure> {
        let (found, found_node) = self.visit(found)?;
        let (expected, expected_node) = self.visit(expected)?;
        match (&found_node, &expected_node) {
            _ if found == expected => Ok(()),
            (Node::Open(variable), _) if variable.rigid.is_none() => self.fill(found, variable, expected),
            (_, Node::Open(variable)) if variable.rigid.is_none() => self.fill(expected, variable, found),
            (Node::Built { head, parts, .. }, Node::Built { head: other, parts: others, .. })
                if head == other =>
            {
                deep(|| parts.iter().zip(others.iter()).try_for_each(|(a, b)| self.unify(*a, *b)))
            }
            _ => match (found_node.origin(), expected_node.origin()) {
                (Some(found), Some(expected)) => Err(Failure::Clash { found, expected }),
                _ => unreachable!("only a variable that can be filled in has no origin"),
            },
        }
    }

    fn fill(&mut self, id: Id, variable: &Variable, with: Id) -> Result<(), Failure> {
        self.inherit(id, variable, with)?;
        self.links[id.0] = with;
        Ok(())
    }

    /// The occurs check. The variables of `part` also take on the level of `variable`, and its comparison.
    fn inherit(&mut self, id: Id, variable: &Variable, part: Id) -> Result<(), Failure> {
        match self.visit(part)? {
            (part, _) if part == id => Err(Failure::Infinite),
            (part, Node::Open(mut heir)) => {
                heir.level = heir.level.min(variable.level);
                heir.comparison = heir.comparison.or_else(|| variable.comparison.clone());
                self.nodes[part.0] = Node::Open(heir);
                Ok(())
            }
            (_, Node::Built { head, parts, .. }) => match &variable.comparison {
                Some(comparison) if !head.is_comparable(parts.len()) => {
                    Err(Failure::Incomparable { comparison: comparison.clone() })
                }
                _ => deep(|| parts.iter().try_for_each(|part| self.inherit(id, variable, *part))),
            },
        }
    }

    pub fn instantiate(&mut self, scheme: Scheme, level: Level) -> Result<Id, Failure> {
        self.copy(scheme, level, &mut FxHashMap::default())
    }

    fn copy(&mut self, scheme: Scheme, level: Level, copies: &mut FxHashMap<Id, Id>) -> Result<Id, Failure> {
        let (id, node) = self.visit(scheme.body)?;
        if let Some(copy) = copies.get(&id) {
            return Ok(*copy);
        }
        let copy = match node {
            Node::Open(variable) if variable.level > scheme.level => {
                self.add(Node::Open(Variable { level, ..variable }))
            }
            Node::Built { head, parts, origin } if !parts.is_empty() => {
                let copy = |body: &Id| deep(|| self.copy(Scheme { body: *body, ..scheme }, level, copies));
                let parts: Vec<Id> = parts.iter().map(copy).collect::<Result<_, _>>()?;
                self.built(head, &parts, &origin)
            }
            _ => id,
        };
        copies.insert(id, copy);
        Ok(copy)
    }
}

impl Node {
    fn origin(&self) -> Option<Term> {
        match self {
            Node::Open(variable) => variable.rigid.clone().map(|(_, origin)| origin),
            Node::Built { origin, .. } => Some(origin.clone()),
        }
    }
}

impl Head {
    /// Whether `==` may compare its values, if it may those of its parts.
    fn is_comparable(self, parts: usize) -> bool {
        match self {
            Head::Int => true,
            Head::Function | Head::Ref => false,
            Head::Data(of) => Type::Data(of, vec![Type::Int; parts]).is_comparable(),
        }
    }
}
