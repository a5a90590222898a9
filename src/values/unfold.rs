//! Unfolding calls, as far as constructors and facts decide their matches.

use super::{Body, Function, Head, Value, arithmetic};
use crate::stack::deep;
use crate::term::{DataType, Pair};

/// The calls that one simplifier unfolds. Later ones stay as they are, which is never wrong.
const MOST_CALLS: usize = 20_000;
/// A call that is larger, or whose result would be, stays folded too.
const LARGEST_RESULT: usize = 5_000;

/// Why a call stays as it is: the value that a match needs to know, or `None` for a limit.
type Stuck = Option<Value>;

pub struct Simplifier<'a> {
    facts: &'a [Pair<Value>],
    calls: usize,
}

impl<'a> Simplifier<'a> {
    /// The left of each fact gives way to its right.
    pub fn new(facts: &'a [Pair<Value>]) -> Simplifier<'a> {
        Simplifier { facts, calls: 0 }
    }

    pub fn simplified(&mut self, value: &Value) -> Value {
        let inner = value.map_arguments(|argument| self.simplified(argument));
        self.at_root(inner)
    }

    /// The value whose constructor a simplified `call` waits for. It may be a call that waits itself.
    pub fn stuck_on(&mut self, call: &Value) -> Option<Value> {
        self.unfolded(call).err()?
    }

    /// Simplifies a value whose arguments are simplified.
    fn at_root(&mut self, value: Value) -> Value {
        if value.constructor().is_some() {
            return value;
        }
        let value = self.unfolded(&value).unwrap_or(value);
        self.facts.iter().find(|fact| fact.left == value).map_or(value, |fact| fact.right.clone())
    }

    fn unfolded(&mut self, call: &Value) -> Result<Value, Stuck> {
        let Head::Function(function) = call.head() else { return Err(None) };
        let (own, more) = call.arguments().split_at_checked(function.parameters()).ok_or(None)?;
        self.calls += 1;
        if self.calls > MOST_CALLS || call.size() > LARGEST_RESULT {
            return Err(None);
        }
        let result = match arithmetic::shortcut(function, own) {
            Some(result) => deep(|| self.simplified(&result)),
            None if arithmetic::stays_folded(function, own) => {
                return Err(own.iter().find(|argument| argument.constructor().is_none()).cloned());
            }
            None => deep(|| self.run(function, &function.definition().body, &mut own.to_vec()))?,
        };
        let result = self.apply(result, more.to_vec());
        if result.size() <= LARGEST_RESULT { Ok(result) } else { Err(None) }
    }

    fn apply(&mut self, function: Value, arguments: Vec<Value>) -> Value {
        if arguments.is_empty() { function } else { self.at_root(function.applied(arguments)) }
    }

    fn run(&mut self, owner: &Function, body: &Body, locals: &mut Vec<Value>) -> Result<Value, Stuck> {
        match body {
            Body::Local(index) => Ok(locals[*index].clone()),
            Body::Made(constructor, fields) => {
                Ok(Value::made(*constructor, self.all(owner, fields, locals)?))
            }
            Body::Call(callee, arguments) => {
                let arguments = self.all(owner, arguments, locals)?;
                Ok(self.at_root(Value::new(Head::Function(owner.resolve(callee)), arguments)))
            }
            Body::Apply(function, arguments) => {
                let function = deep(|| self.run(owner, function, locals))?;
                let arguments = self.all(owner, arguments, locals)?;
                Ok(self.apply(function, arguments))
            }
            Body::Let(named, body) => {
                let named = deep(|| self.run(owner, named, locals))?;
                self.with(&[named], owner, body, locals)
            }
            Body::Match(of, subject, branches) => {
                let subject = deep(|| self.run(owner, subject, locals))?;
                let branch = chosen(*of, &subject).ok_or_else(|| Some(subject.clone()))?;
                self.with(subject.arguments(), owner, &branches[branch], locals)
            }
        }
    }

    fn all(
        &mut self,
        owner: &Function,
        bodies: &[Body],
        locals: &mut Vec<Value>,
    ) -> Result<Vec<Value>, Stuck> {
        deep(|| bodies.iter().map(|body| self.run(owner, body, locals)).collect())
    }

    fn with(
        &mut self,
        more: &[Value],
        owner: &Function,
        body: &Body,
        locals: &mut Vec<Value>,
    ) -> Result<Value, Stuck> {
        locals.extend_from_slice(more);
        let result = deep(|| self.run(owner, body, locals));
        locals.truncate(locals.len() - more.len());
        result
    }
}

fn chosen(of: DataType, subject: &Value) -> Option<usize> {
    Some(subject.constructor().filter(|constructor| constructor.of() == of)?.index())
}
