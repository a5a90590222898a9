//! What binds parameters: abstractions, `rec`, the functions of a `let` or a `def`, and a handler's clauses.

use super::elaborator::within_size;
use super::patterns::named;
use super::{Lowering, Outcome, fail};
use crate::notation;
use crate::syntax::scope::DefinitionId;
use crate::syntax::tree::{Case, Clause, Control, ExprId, Function, Group, Ident, Pattern, Tokens};
use crate::term::{Cases, Features, Fit, Handler, Host, Name, Note, Term};
use rustc_hash::FxHashSet;

/// The name that a binder is printed with.
pub fn hint(binder: &Ident) -> Name {
    if binder.name == Name::hole() { Name::new("u") } else { binder.name }
}

fn parameter_hint(parameter: &Pattern) -> Name {
    parameter.as_variable().map_or(Name::new("p"), hint)
}

fn lambdas(parameters: &[Ident], body: Term) -> Term {
    parameters.iter().rfold(body, |body, parameter| Term::lam(hint(parameter), body))
}

impl Lowering<'_> {
    #[inline(never)]
    pub fn abstraction(&mut self, parameters: &[Pattern], body: ExprId) -> Outcome {
        let body = self.below_parameters(parameters, body)?;
        Ok(parameters.iter().rfold(body, |body, parameter| Term::lam(parameter_hint(parameter), body)))
    }

    /// `body` below one binder for each parameter. Once all are taken, those with a pattern are taken apart in turn.
    fn below_parameters(&mut self, parameters: &[Pattern], body: ExprId) -> Outcome {
        let outside = self.depth;
        let mut patterns = Vec::new();
        for parameter in parameters {
            match parameter.as_variable() {
                Some(variable) => self.bind([variable]),
                None => {
                    patterns.push((parameter, self.depth));
                    self.depth += 1;
                }
            }
        }
        let mut matches = Vec::new();
        for (pattern, level) in patterns {
            let cases = self.cases(Host::Parameter, &[pattern], &pattern.tokens)?;
            matches.push((cases, Term::bound(self.depth - 1 - level), &pattern.tokens));
            self.bind(named(pattern));
        }
        let mut term = self.term(body)?;
        for (cases, subject, tokens) in matches.into_iter().rev() {
            term = self.decided(cases, &subject, &[term], tokens)?;
        }
        self.depth = outside;
        Ok(term)
    }

    /// `\(a, b). f(a, b)`, for `def f (a, b)` where its arguments are not spelt out.
    #[inline(never)]
    pub fn on_tuple(&mut self, id: DefinitionId, tokens: &Tokens) -> Outcome {
        let names = self.file.scope[id].hints();
        let variables: Vec<Term> = (0..names.len() as u32).rev().map(Term::bound).collect();
        let tuple = self.tuple_of(names.len(), tokens)?;
        let fit = |(index, name): (usize, Name)| {
            Fit::Variable(if name == Name::hole() { Name::new(&format!("_{index}")) } else { name })
        };
        let cases = Cases::new(
            Host::Parameter,
            vec![Fit::Made(tuple, names.into_iter().enumerate().map(fit).collect())],
        );
        let body = self.file.expand(id, &variables, tokens)?;
        Ok(Term::lam(Name::new("p"), self.decided(cases, &Term::bound(0), &[body], tokens)?))
    }

    /// The first of the `parameters` is the continuation.
    #[inline(never)]
    pub fn capture(
        &mut self,
        control: Control,
        parameters: &[Ident],
        body: ExprId,
        head: &Tokens,
    ) -> Outcome {
        let body = lambdas(&parameters[1..], self.below(parameters, 0, body)?);
        Ok(notation::capture(self.control(control, head), hint(&parameters[0]), body))
    }

    /// A call of a recursive function has begun before its first parameter is reached.
    fn function(&mut self, function: &Function, is_recursive: bool) -> Outcome {
        let mut term = self.below_parameters(&function.parameters, function.body)?;
        for (index, parameter) in function.parameters.iter().enumerate().rev() {
            let name = parameter_hint(parameter);
            term =
                Term::lam(if is_recursive || index > 0 { name.noted(Note::Parameter) } else { name }, term);
        }
        Ok(term)
    }

    #[inline(never)]
    pub fn rec(&mut self, function: &Function, head: &Tokens) -> Outcome {
        self.bind([&function.name]);
        let body = self.function(function, true)?;
        self.depth -= 1;
        self.recursive(&function.name, body, head)
    }

    fn recursive(&mut self, name: &Ident, body: Term, tokens: &Tokens) -> Outcome {
        self.file.copy(&body, tokens)?;
        Ok(notation::recursive(hint(name), body, self.file.passing()))
    }

    /// Each function stands below one binder for each that comes before it.
    pub fn group(&mut self, group: &Group, tokens: &Tokens) -> Outcome<Vec<Term>> {
        let outside = self.depth;
        if group.is_recursive {
            self.bind(group.names());
        }
        let mut bodies = Vec::new();
        for function in &group.functions {
            bodies.push(self.function(function, group.is_recursive)?);
        }
        self.depth = outside;
        if !group.is_recursive {
            return Ok(bodies);
        }
        // Bekić's method: tie the last function's knot, and put it into the others.
        let mut functions = Vec::new();
        while let Some(body) = bodies.pop() {
            let function = self.recursive(&group.functions[bodies.len()].name, body, tokens)?;
            for earlier in &mut bodies {
                self.file.copy_into(earlier, std::slice::from_ref(&function), tokens)?;
                *earlier = earlier.open(&function);
                within_size(earlier, tokens)?;
            }
            functions.push(function);
        }
        functions.reverse();
        Ok(functions)
    }

    #[inline(never)]
    pub fn let_in(&mut self, group: &Group, body: ExprId, tokens: &Tokens) -> Outcome {
        let values = self.group(group, tokens)?;
        let mut term = self.below(group.names(), 0, body)?;
        for (function, value) in group.functions.iter().zip(values).rev() {
            term = notation::let_in(hint(&function.name), function.parameters.len(), value, term);
        }
        Ok(term)
    }

    #[inline(never)]
    pub fn handle(&mut self, body: ExprId, clauses: &[Clause], head: &Tokens) -> Outcome {
        self.file.require(Features::HANDLERS, "`handle`", head);
        let body = self.term(body)?;
        let mut on_return = Term::lam(Name::new("y"), Term::bound(0));
        let mut operations = Vec::new();
        let mut seen = FxHashSet::default();
        for clause in clauses {
            if !seen.insert(clause.case) {
                return fail(repeated(clause.case), &clause.tokens);
            }
            let function = self.abstraction(&clause.parameters, clause.body)?;
            match clause.case {
                Case::Operation(label) => operations.push((label, function)),
                Case::Return => on_return = function,
            }
        }
        Ok(Term::handle(body, Handler::build(operations, on_return)))
    }
}

fn repeated(case: Case) -> String {
    match case {
        Case::Return => "this handler already has a `return` clause; keep one of the two".into(),
        Case::Operation(label) => {
            format!("this handler already has a clause for `{label}`; keep one, or nest two handlers")
        }
    }
}
