//! Running total functions on real data, fast: each datum exists once, and each call is made once.

use super::bounds::{LARGEST_DATUM, TEST_CALLS};
use crate::stack::deep;
use crate::term::{Constructor, Name, mix};
use crate::values::{Body, Function, Head, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A closed value. Two are the same value if they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Datum(u32);

enum Node {
    /// A member of a type of which nothing is known.
    Atom,
    Constructor(Constructor),
    /// Its code is made at its first call.
    Function(Function, Option<Rc<Code>>),
    /// A function of so many parameters that picks among these results as if by chance.
    Arbitrary(usize, Rc<[Datum]>),
    /// A constructor and its fields, or a function and too few arguments.
    Applied(Rc<[Datum]>),
}

/// A [`Body`] or a [`Value`], with its constructors and functions looked up.
pub enum Code {
    Local(usize),
    Known(Datum),
    /// The first, applied to the rest.
    Apply(Vec<Code>),
    Let(Box<Code>, Box<Code>),
    Match(Box<Code>, Vec<Code>),
}

#[derive(Default)]
pub struct Data {
    /// Each with its size as a tree.
    nodes: Vec<(Node, usize)>,
    heads: FxHashMap<Head, Datum>,
    /// `None` where something grew too large.
    results: FxHashMap<Rc<[Datum]>, Option<Datum>>,
    locals: Vec<Datum>,
    operands: Vec<Datum>,
    calls_left: usize,
    /// How many calls have been made or looked up.
    pub calls: u64,
}

impl Data {
    pub fn remembered(&self) -> usize {
        self.results.len()
    }

    fn add(&mut self, node: Node, size: usize) -> Datum {
        self.nodes.push((node, size));
        Datum(self.nodes.len() as u32 - 1)
    }

    fn node(&self, datum: Datum) -> &Node {
        &self.nodes[datum.0 as usize].0
    }

    pub fn atom(&mut self) -> Datum {
        self.add(Node::Atom, 1)
    }

    pub fn arbitrary(&mut self, parameters: usize, results: Rc<[Datum]>) -> Datum {
        self.add(Node::Arbitrary(parameters, results), 1)
    }

    /// A variable is an atom.
    pub fn head(&mut self, head: &Head) -> Datum {
        if let Some(known) = self.heads.get(head) {
            return *known;
        }
        let node = match head {
            Head::Variable(_) => Node::Atom,
            Head::Constructor(constructor) => Node::Constructor(*constructor),
            Head::Function(function) => Node::Function(function.clone(), None),
        };
        let datum = self.add(node, 1);
        self.heads.insert(head.clone(), datum);
        datum
    }

    /// The code of a value whose `variables` are the locals.
    pub fn code(&mut self, value: &Value, variables: &[Name]) -> Code {
        let local = variables.iter().position(|name| *value.head() == Head::Variable(*name));
        let head = local.map_or_else(|| Code::Known(self.head(value.head())), Code::Local);
        if value.arguments().is_empty() && !matches!(value.head(), Head::Function(_)) {
            return head;
        }
        let arguments = value.arguments().iter().map(|argument| deep(|| self.code(argument, variables)));
        Code::Apply([head].into_iter().chain(arguments).collect())
    }

    fn compiled(&mut self, owner: &Function, body: &Body) -> Code {
        let mut part = |body: &Body| deep(|| self.compiled(owner, body));
        let (head, arguments) = match body {
            Body::Local(index) => return Code::Local(*index),
            Body::Let(named, body) => return Code::Let(part(named).into(), part(body).into()),
            Body::Match(_, subject, branches) => {
                return Code::Match(part(subject).into(), branches.iter().map(part).collect());
            }
            Body::Apply(function, arguments) => (part(function), arguments),
            Body::Made(constructor, fields) => {
                (Code::Known(self.head(&Head::Constructor(*constructor))), fields)
            }
            Body::Call(callee, arguments) => {
                (Code::Known(self.head(&Head::Function(owner.resolve(callee)))), arguments)
            }
        };
        let arguments = arguments.iter().map(|argument| deep(|| self.compiled(owner, argument)));
        Code::Apply([head].into_iter().chain(arguments).collect())
    }

    /// `None`, here and below, if it is too large or takes too long.
    pub fn evaluate(&mut self, code: &Code, locals: &[Datum]) -> Option<Datum> {
        self.start(locals, &[]);
        self.run(code, 0)
    }

    /// The first of `parts`, applied to the rest.
    pub fn apply(&mut self, parts: &[Datum]) -> Option<Datum> {
        self.start(&[], parts);
        self.call(0)
    }

    fn start(&mut self, locals: &[Datum], operands: &[Datum]) {
        self.calls_left = TEST_CALLS;
        self.locals.clear();
        self.locals.extend_from_slice(locals);
        self.operands.clear();
        self.operands.extend_from_slice(operands);
    }

    /// Sets the locals that `pattern` has below its constructors to the parts of `datum` in those places.
    pub fn bind(&self, pattern: &Code, datum: Datum, locals: &mut [Datum]) {
        match (pattern, self.node(datum)) {
            (Code::Local(index), _) => locals[*index] = datum,
            (Code::Apply(patterns), Node::Applied(parts)) if matches!(patterns[0], Code::Known(head) if head == parts[0]) => {
                for (pattern, part) in patterns.iter().zip(parts.iter()) {
                    deep(|| self.bind(pattern, *part, locals));
                }
            }
            _ => {}
        }
    }

    /// The locals of `code` start at `base`.
    fn run(&mut self, code: &Code, base: usize) -> Option<Datum> {
        let outer = self.locals.len();
        let body = match code {
            Code::Local(index) => return self.locals.get(base + index).copied(),
            Code::Known(datum) => return Some(*datum),
            Code::Apply(parts) => {
                let first = self.operands.len();
                for part in parts {
                    let datum = self.run_part(part, base)?;
                    self.operands.push(datum);
                }
                return self.call(first);
            }
            Code::Let(named, body) => {
                let named = self.run_part(named, base)?;
                self.locals.push(named);
                body
            }
            Code::Match(subject, branches) => {
                let mut maker = self.run_part(subject, base)?;
                if let Node::Applied(parts) = &self.nodes[maker.0 as usize].0 {
                    self.locals.extend_from_slice(&parts[1..]);
                    maker = parts[0];
                }
                let Node::Constructor(constructor) = self.node(maker) else { return None };
                branches.get(constructor.index())?
            }
        };
        let result = self.run_part(body, base);
        self.locals.truncate(outer);
        result
    }

    fn run_part(&mut self, code: &Code, base: usize) -> Option<Datum> {
        match code {
            Code::Local(_) | Code::Known(_) => self.run(code, base),
            _ => deep(|| self.run(code, base)),
        }
    }

    /// Takes the operands from `first` on, and applies the first to the rest.
    fn call(&mut self, first: usize) -> Option<Datum> {
        self.calls += 1;
        if let Some(known) = self.results.get(&self.operands[first..]) {
            self.operands.truncate(first);
            return *known;
        }
        self.calls_left = self.calls_left.checked_sub(1)?;
        let parts: Rc<[Datum]> = self.operands.drain(first..).collect();
        let result = self.result_of(&parts);
        if self.calls_left > 0 {
            self.results.insert(parts, result);
        }
        result
    }

    fn result_of(&mut self, parts: &Rc<[Datum]>) -> Option<Datum> {
        let (&head, arguments) = parts.split_first()?;
        match self.node(head) {
            Node::Function(function, _) if arguments.len() >= function.parameters() => {
                let (own, more) = arguments.split_at(function.parameters());
                let code = self.code_of(head)?;
                let base = self.locals.len();
                self.locals.extend_from_slice(own);
                let result = self.run_part(&code, base);
                self.locals.truncate(base);
                self.call_with(&[result?], more)
            }
            _ if arguments.is_empty() => Some(head),
            Node::Atom => None,
            Node::Applied(earlier) => self.call_with(&earlier.clone(), arguments),
            Node::Arbitrary(parameters, results) if arguments.len() >= *parameters => {
                let chance = parts.iter().fold(0, |chance, part| mix(chance, part.0.into()));
                results.get(chance as usize % results.len().max(1)).copied()
            }
            _ => {
                let size = parts.iter().map(|part| self.nodes[part.0 as usize].1).sum();
                (size <= LARGEST_DATUM).then(|| self.add(Node::Applied(parts.clone()), size))
            }
        }
    }

    fn call_with(&mut self, start: &[Datum], more: &[Datum]) -> Option<Datum> {
        if more.is_empty() {
            return start.first().copied();
        }
        let first = self.operands.len();
        self.operands.extend(start.iter().chain(more));
        self.call(first)
    }

    fn code_of(&mut self, datum: Datum) -> Option<Rc<Code>> {
        let Node::Function(function, code) = self.node(datum) else { return None };
        if code.is_some() {
            return code.clone();
        }
        let function = function.clone();
        let code = Rc::new(self.compiled(&function, &function.definition().body));
        self.nodes[datum.0 as usize].0 = Node::Function(function, Some(code.clone()));
        Some(code)
    }
}
