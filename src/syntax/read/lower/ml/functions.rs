//! What binds parameters: abstractions, `rec`, and the functions of a `let` or a `def`.

use super::matches::{Branch, Subject};
use super::{Binder, Lowering};
use crate::notation::let_in;
use crate::syntax::read::lower::{Outcome, fail};
use crate::syntax::tree::{ExprId, Function, Group, Pattern, Shape};
use crate::term::{Name, Op, Term, Type};
use std::sync::Arc;

impl<'a> Lowering<'a> {
    #[inline(never)]
    pub fn abstraction(&mut self, parameters: &'a [Pattern], body: ExprId) -> Outcome {
        let Some((first, rest)) = parameters.split_first() else { return self.term(body) };
        let function =
            crate::stack::deep(|| self.taking(first, &|lowering| lowering.abstraction(rest, body)))?;
        Ok(self.placed(function, &(first.tokens.start..self.exprs[body].tokens.end)))
    }

    fn taking(&mut self, parameter: &'a Pattern, body: &dyn Fn(&mut Self) -> Outcome) -> Outcome {
        let level = self.depth;
        let function = match &parameter.shape {
            Shape::Typed(ty) => {
                let ty = Type::function(self.annotation(ty)?, Type::Any);
                let function = self.taking(&parameter.parts[0], body)?;
                Term::op(Op::Typed(Arc::new(ty)), [self.placed(function, &parameter.tokens)])
            }
            Shape::Variable(variable) => {
                self.bind(variable);
                Term::lam(variable.name, body(self)?)
            }
            _ => {
                self.depth += 1;
                let branch = Branch { pattern: parameter, body };
                Term::lam(Name::new("p"), self.decide(Subject::At(level), &[branch], &parameter.tokens)?)
            }
        };
        self.depth = level;
        Ok(function)
    }

    #[inline(never)]
    pub fn rec(&mut self, function: &'a Function) -> Outcome {
        let Function { name, parameters, body } = function;
        let outside = self.binders[name.tokens.start];
        self.bind(name);
        let mut inside = self.abstraction(parameters, *body)?;
        self.depth -= 1;
        self.binders[name.tokens.start] = outside;
        // `rec` binds its first parameter itself, so a type for that goes around it.
        let mut types = Vec::new();
        while let Some((op @ Op::Typed(ty), [inner])) = inside.as_op()
            && **ty != Type::Any
        {
            types.push(op.clone());
            inside = inner.clone();
        }
        if !inside.is_lam() {
            let message =
                format!("in `ml`, only a function can be recursive; write `{} ()` or `{0} x`", name.name);
            return fail(message, &name.tokens);
        }
        let rec = self.placed(Term::op(Op::Rec, [Term::lam(name.name, inside)]), &name.tokens);
        Ok(types.into_iter().rfold(rec, |term, op| Term::op(op, [term])))
    }

    /// From here on, a function of `group` that is used where nothing binds it is put in place.
    pub fn enter(&mut self, group: &'a Group) {
        for function in &group.functions {
            self.binders[function.name.tokens.start] = Binder::InPlace(function);
        }
    }

    pub fn function(&mut self, function: &'a Function, group: &Group) -> Outcome {
        if group.is_recursive {
            self.rec(function)
        } else {
            self.abstraction(&function.parameters, function.body)
        }
    }

    #[inline(never)]
    pub fn let_in(&mut self, group: &'a Group, body: ExprId) -> Outcome {
        let outside = self.depth;
        self.enter(group);
        let mut values = Vec::new();
        for function in &group.functions {
            values.push(self.function(function, group)?);
            self.bind(&function.name);
        }
        let mut term = self.term(body)?;
        self.depth = outside;
        for (function, value) in group.functions.iter().zip(values).rev() {
            term = let_in(function.name.name, function.parameters.len(), value, term);
        }
        Ok(term)
    }

    #[inline(never)]
    pub fn let_pattern(&mut self, mut pattern: &'a Pattern, value: ExprId, body: ExprId) -> Outcome {
        let mut value = self.term(value)?;
        while let Shape::Typed(ty) = &pattern.shape {
            value = self.annotated(value, ty, &pattern.tokens)?;
            pattern = &pattern.parts[0];
        }
        let branch = Branch { pattern, body: &|lowering| lowering.term(body) };
        self.decide(Subject::Term(value), &[branch], &pattern.tokens)
    }
}
