//! A head with its arguments: `xs`, `h :: t`, `append xs ys`, `f x`.

use super::Function;
use crate::stack::deep;
use crate::term::{Constructor, Name, mix};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// With arguments, it is a total function.
    Variable(Name),
    Constructor(Constructor),
    /// With too few arguments, the value is a function that waits for the rest.
    Function(Function),
}

/// The value that a pure term reaches. Cloning is cheap, and parts are shared.
#[derive(Clone)]
pub struct Value(Arc<Node>);

struct Node {
    head: Head,
    arguments: Vec<Value>,
    hash: u64,
    size: usize,
}

/// What is not mentioned stays as it is.
pub type Substitution = FxHashMap<Name, Value>;

impl Value {
    pub fn new(head: Head, arguments: Vec<Value>) -> Value {
        let hash = arguments.iter().fold(FxBuildHasher.hash_one(&head), |hash, it| mix(hash, it.0.hash));
        let size = arguments.iter().map(Value::size).fold(1, usize::saturating_add);
        Value(Arc::new(Node { head, arguments, hash, size }))
    }

    pub fn variable(name: Name) -> Value {
        Value::new(Head::Variable(name), Vec::new())
    }

    pub fn made(constructor: Constructor, fields: Vec<Value>) -> Value {
        Value::new(Head::Constructor(constructor), fields)
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn arguments(&self) -> &[Value] {
        &self.0.arguments
    }

    /// The number of its [subvalues](Value::subvalues).
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn as_variable(&self) -> Option<Name> {
        match self.head() {
            Head::Variable(name) if self.arguments().is_empty() => Some(*name),
            _ => None,
        }
    }

    pub fn constructor(&self) -> Option<Constructor> {
        if let Head::Constructor(constructor) = self.head() { Some(*constructor) } else { None }
    }

    /// This function, given more arguments.
    pub fn applied(&self, more: Vec<Value>) -> Value {
        if more.is_empty() {
            return self.clone();
        }
        Value::new(self.head().clone(), [self.arguments(), &more].concat())
    }

    pub fn map_arguments(&self, change: impl FnMut(&Value) -> Value) -> Value {
        let arguments: Vec<Value> = deep(|| self.arguments().iter().map(change).collect());
        let is_same = arguments.iter().zip(self.arguments()).all(|(new, old)| Arc::ptr_eq(&new.0, &old.0));
        if is_same { self.clone() } else { Value::new(self.head().clone(), arguments) }
    }

    /// In reading order, a value before its arguments.
    pub fn subvalues(&self) -> impl Iterator<Item = &Value> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.arguments().iter().rev());
            Some(next)
        })
    }

    /// Each occurrence, applied or not.
    pub fn variables(&self) -> impl Iterator<Item = Name> {
        self.subvalues()
            .filter_map(|it| if let Head::Variable(name) = it.head() { Some(*name) } else { None })
    }

    pub fn mentions(&self, variable: Name) -> bool {
        self.variables().any(|name| name == variable)
    }

    pub fn substituted(&self, substitution: &Substitution) -> Value {
        let inner = self.map_arguments(|argument| argument.substituted(substitution));
        match self.head() {
            Head::Variable(name) => match substitution.get(name) {
                Some(new) => new.applied(inner.arguments().to_vec()),
                None => inner,
            },
            _ => inner,
        }
    }

    /// The value with `new` for each subvalue whose number is in `at`. Its own number is `first`.
    pub fn replaced(&self, first: usize, at: &[usize], new: &Value) -> Value {
        if at.contains(&first) {
            return new.clone();
        }
        if !at.iter().any(|number| (first..first + self.size()).contains(number)) {
            return self.clone();
        }
        let mut next = first + 1;
        self.map_arguments(|argument| {
            next += argument.size();
            argument.replaced(next - argument.size(), at, new)
        })
    }

    /// Extends `found` so that it takes this pattern to `target`. After a failure it is spoilt.
    pub fn fit(&self, target: &Value, found: &mut Substitution) -> bool {
        let Some(kept) = target.arguments().len().checked_sub(self.arguments().len()) else { return false };
        let heads_agree = match self.head() {
            Head::Variable(name) => {
                let start = match self.arguments() {
                    [] => target.clone(),
                    _ => Value::new(target.head().clone(), target.arguments()[..kept].to_vec()),
                };
                *found.entry(*name).or_insert_with(|| start.clone()) == start
            }
            head => kept == 0 && head == target.head(),
        };
        let mut pairs = self.arguments().iter().zip(&target.arguments()[kept..]);
        heads_agree && deep(|| pairs.all(|(pattern, target)| pattern.fit(target, found)))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash
                && self.head() == other.head()
                && deep(|| self.arguments() == other.arguments())
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.arguments().is_empty() { "" } else { "(" })?;
        match self.head() {
            Head::Variable(name) => write!(f, "{name}")?,
            Head::Constructor(constructor) => write!(f, "{}", constructor.name())?,
            Head::Function(function) => write!(f, "{function:?}")?,
        }
        for argument in self.arguments() {
            deep(|| write!(f, " {argument:?}"))?;
        }
        f.write_str(if self.arguments().is_empty() { "" } else { ")" })
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size > 256 {
            deep(|| self.arguments.clear());
        }
    }
}
