//! Names and their applications: variables, definitions, constructors, and the words that are built in.

use super::types::builtin_types;
use super::{Binder, Lowering};
use crate::notation::Passing;
use crate::syntax::counted;
use crate::syntax::read::lower::{Outcome, Stop, fail};
use crate::syntax::scope::DefinitionId;
use crate::syntax::tree::{Expr, ExprId, Meaning, Tokens};
use crate::term::{Constructor, Name, Note, Op, Primitive, Term, builtin};

/// Whether `name` has a meaning in `ml` where nothing binds or defines it.
pub fn is_builtin(name: Name) -> bool {
    builtin_op(name).is_some()
}

pub fn builtin_op(name: Name) -> Option<Op> {
    match name.as_str() {
        "ref" => Some(Op::Ref),
        "not" => Some(Op::Primitive(Primitive::Not)),
        "Omega" => Some(Op::Omega),
        "true" => Some(Op::Construct(builtin::booleans().constructor(0))),
        "false" => Some(Op::Construct(builtin::booleans().constructor(1))),
        _ => builtin_types().flat_map(|of| of.constructors()).find(|it| it.name() == name).map(Op::Construct),
    }
}

/// `\x1 .. xn. op x1 .. xn`
pub fn function_of(op: Op) -> Term {
    let count = op.operands() as u32;
    let body = Term::op(op, (0..count).rev().map(Term::bound));
    (1..=count as usize).fold(body, |body, rest| Term::lam(Name::new("x").noted(Note::Operand(rest)), body))
}

impl Lowering<'_> {
    /// Only the name of a template has `arguments`.
    #[inline(never)]
    pub fn name(&mut self, name: Name, arguments: &[ExprId], tokens: &Tokens) -> Outcome {
        if let Some(op) = self.op_named(name, tokens.start) {
            return Ok(function_of(op));
        }
        match self.exprs.meaning(tokens.start) {
            Some(Meaning::Bound(binder)) => match self.binders[binder as usize] {
                Binder::At(level) => Ok(self.variable(level)),
                Binder::InPlace(function) => self.rec(function),
            },
            Some(Meaning::Defined(_)) if self.is_heading => Ok(Term::var(name)),
            Some(Meaning::Defined(id)) => self.definition(id, arguments, tokens),
            Some(Meaning::Free) if self.assertion == Some(false) && name.as_str() == "depth" => {
                Ok(Term::op(Op::Depth, []))
            }
            _ => Ok(Term::var(name)),
        }
    }

    /// The construct that the `name` at a token makes of its arguments.
    pub fn op_named(&self, name: Name, token: usize) -> Option<Op> {
        match self.exprs.meaning(token)? {
            Meaning::Builtin => builtin_op(name),
            Meaning::Defined(id) => self.file.scope[id].constructor.map(Op::Construct),
            _ => None,
        }
    }

    #[inline(never)]
    pub fn application(&mut self, function: ExprId, arguments: &[ExprId]) -> Outcome {
        let start = self.exprs[function].tokens.start;
        let (mut term, taken) = match self.construct_at(function, arguments)? {
            Some((op, operands, taken)) => (self.op(op, &arguments[..operands])?, taken),
            None => (self.term(function)?, 0),
        };
        for (index, argument) in arguments.iter().enumerate().skip(taken) {
            if let Some(before) = index.checked_sub(1) {
                term = self.placed(term, &(start..self.exprs[arguments[before]].tokens.end));
            }
            term = Term::app(term, self.term(*argument)?);
        }
        Ok(term)
    }

    /// The construct that an application starts with, the number of its operands, and that of the arguments that it takes.
    fn construct_at(&self, function: ExprId, arguments: &[ExprId]) -> Outcome<Option<(Op, usize, usize)>> {
        let tokens = &self.exprs[function].tokens;
        let Expr::Name(name) = self.exprs[function].expr else { return Ok(None) };
        if self.assertion.is_some() && self.exprs.meaning(tokens.start) == Some(Meaning::Free) {
            let takes_unit = matches!(&self.exprs[arguments[0]].expr, Expr::Tuple(items) if items.is_empty());
            return Ok(match name.as_str() {
                "old" => Some((Op::Old, 1, 1)),
                "depth" if takes_unit => Some((Op::Depth, 0, 1)),
                _ => None,
            });
        }
        match self.op_named(name, tokens.start) {
            Some(Op::Construct(constructor)) if arguments.len() > constructor.fields() => {
                fail(too_many_fields(name, constructor), tokens)
            }
            Some(op) if (1..=arguments.len()).contains(&op.operands()) => {
                let operands = op.operands();
                Ok(Some((op, operands, operands)))
            }
            _ => Ok(None),
        }
    }

    fn definition(&mut self, id: DefinitionId, arguments: &[ExprId], tokens: &Tokens) -> Outcome {
        let definition = &self.file.scope[id];
        let (name, parameters) = (definition.name, definition.parameters);
        if definition.is_broken {
            return Err(Stop::AlreadyReported);
        }
        let arguments = self.terms(arguments)?;
        if arguments.len() != parameters {
            let holes = vec![".."; parameters].join(", ");
            return fail(
                format!("`{name}` takes {}; write `{name}({holes})`", counted(parameters, "argument")),
                tokens,
            );
        }
        let body = self.file.scope[id].body(Passing::ByValue).clone();
        self.file.copy_into(&body, &arguments, tokens)?;
        let term = body.instantiate(&arguments);
        super::within_size(&term, tokens)?;
        Ok(term)
    }
}

fn too_many_fields(name: Name, constructor: Constructor) -> String {
    format!(
        "`{name}` has {}, and is given more; are brackets missing?",
        counted(constructor.fields(), "field")
    )
}
