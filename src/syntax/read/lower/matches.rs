//! Taking data apart: `match`, `if` and `let (x, y)`.

use super::patterns::NO_CONSTRUCTOR;
use super::{Lowering, ONLY_ML, Outcome, fail};
use crate::notation::{self, Operator, Passing, prelude};
use crate::syntax::counted;
use crate::syntax::read::libraries::Library;
use crate::syntax::tree::{Arm, ExprId, Ident, Pattern, Shape, Tokens, variables};
use crate::term::{Constructor, Host, Name, Term, Written};

/// A branch of so many nodes is as cheap to copy as to call.
const SMALL_BRANCH: u64 = 16;

/// Whether it is `_`, or one constructor with a variable for each field.
fn is_flat(pattern: &Pattern) -> bool {
    match &pattern.shape {
        Shape::Variable(variable) => variable.name == Name::hole(),
        Shape::Numeral(n) => *n == 0,
        Shape::List => pattern.parts.is_empty(),
        _ => pattern.parts.iter().all(|part| part.as_variable().is_some()),
    }
}

/// The branches of a `match` so far.
#[derive(Default)]
struct Branches {
    named: Vec<(Constructor, Term)>,
    otherwise: Option<Term>,
}

impl Lowering<'_> {
    fn branch(
        &mut self,
        constructor: Constructor,
        written: Written,
        fields: &[Pattern],
        body: ExprId,
    ) -> Outcome {
        let thunks = u32::from(notation::has_thunks(constructor.of()));
        let body = self.below(variables(fields), thunks, body)?;
        let fields: Vec<Name> = variables(fields).map(|variable| variable.name).collect();
        Ok(notation::branch(constructor, written, &fields, &body))
    }

    #[inline(never)]
    pub fn conditional(&mut self, condition: ExprId, [then, otherwise]: [ExprId; 2]) -> Outcome {
        let booleans = prelude::booleans();
        let condition = self.term(condition)?;
        let then = self.branch(booleans.constructor(0), Written::If, &[], then)?;
        let otherwise = self.branch(booleans.constructor(1), Written::If, &[], otherwise)?;
        Ok(notation::matching(booleans, condition, vec![then, otherwise]))
    }

    #[inline(never)]
    pub fn let_pattern(&mut self, pattern: &Pattern, value: ExprId, body: ExprId, head: &Tokens) -> Outcome {
        let value = self.term(value)?;
        if let Some(variable) = pattern.as_variable() {
            return Ok(notation::let_in(
                super::functions::hint(variable),
                0,
                value,
                self.below([variable], 0, body)?,
            ));
        }
        if !matches!(pattern.shape, Shape::Tuple) || !is_flat(pattern) {
            return self.nested(Host::Let, &value, &[(pattern, body)], head);
        }
        let tuple = self.tuple_of(pattern.parts.len(), head)?;
        let branch = self.branch(tuple, Written::Let, &pattern.parts, body)?;
        Ok(notation::matching(tuple.of(), value, vec![branch]))
    }

    #[inline(never)]
    pub fn matching(&mut self, subject: ExprId, arms: &[Arm], head: &Tokens) -> Outcome {
        let subject = self.term(subject)?;
        if !arms.iter().all(|arm| is_flat(&arm.pattern)) {
            let arms: Vec<_> = arms.iter().map(|arm| (&arm.pattern, arm.body)).collect();
            return self.nested(Host::Match, &subject, &arms, head);
        }
        let mut branches = Branches::default();
        for Arm { pattern, body } in arms {
            let constructor = self.constructor_of(pattern)?;
            if let Some(complaint) = branches.complaint(constructor) {
                return fail(complaint, &pattern.tokens);
            }
            match constructor {
                Some(constructor) => {
                    let written = Written::Arm(branches.named.len());
                    let branch = self.branch(constructor, written, &pattern.parts, *body)?;
                    branches.named.push((constructor, branch));
                }
                None => branches.otherwise = Some(self.term(*body)?),
            }
        }
        match branches.otherwise.take_if(|body| self.shares_branches && body.size() > SMALL_BRANCH) {
            Some(body) => self.sharing(&subject, branches, &body, head),
            None => self.complete(subject, &branches, head),
        }
    }

    /// `let rest = \u. body in match subject with { .. | _ -> rest I }`
    fn sharing(&mut self, subject: &Term, mut branches: Branches, body: &Term, head: &Tokens) -> Outcome {
        for (_, branch) in &mut branches.named {
            self.file.copy(branch, head)?;
            *branch = branch.lift(1);
        }
        self.file.copy(subject, head)?;
        self.file.copy(body, head)?;
        branches.otherwise = Some(notation::call_of_rest());
        let matching = self.complete(subject.lift(1), &branches, head)?;
        Ok(notation::let_in(Name::new("rest"), 1, Term::lam(Name::new("u"), body.lift(1)), matching))
    }

    #[inline(never)]
    pub fn connective(&mut self, operator: Operator, left: ExprId, right: ExprId, sign: &Tokens) -> Outcome {
        let left = self.term(left)?;
        self.require_prelude(&format!("`{}`", operator.sign()), sign)?;
        Ok(notation::connective(operator, left, &self.below([], 1, right)?))
    }

    /// The `match` with a branch for every constructor of its type.
    fn complete(&mut self, subject: Term, written: &Branches, head: &Tokens) -> Outcome {
        let Some((first, _)) = written.named.first() else {
            return fail(NO_CONSTRUCTOR, head);
        };
        let mut branches = Vec::new();
        let mut missing = Vec::new();
        for constructor in first.of().constructors() {
            match (written.branch(constructor), &written.otherwise) {
                (Some(branch), _) => branches.push(branch.clone()),
                (None, Some(body)) => {
                    self.has_copied_branch = true;
                    self.file.copy(body, head)?;
                    branches.push(notation::branch(constructor, Written::Otherwise, &[], body));
                }
                (None, None) => missing.push(format!("`{}`", spelt(constructor))),
            }
        }
        if !missing.is_empty() {
            return fail(
                format!("a branch is missing: this `match` has none for {}", missing.join(" or ")),
                head,
            );
        }
        Ok(notation::matching(first.of(), subject, branches))
    }

    /// `None` for `_`.
    pub fn constructor_of(&self, Pattern { shape, parts, tokens }: &Pattern) -> Outcome<Option<Constructor>> {
        let constructor = match shape {
            Shape::Variable(_) => return Ok(None),
            Shape::Integer(_) | Shape::Typed(_) => return fail(ONLY_ML, tokens),
            Shape::Named(name) => self.constructor_named(name)?,
            Shape::Numeral(_) => prelude::zero(),
            Shape::List => prelude::nil(),
            Shape::Cons => prelude::cons(),
            Shape::Tuple => self.tuple_of(parts.len(), tokens)?,
        };
        if !matches!(shape, Shape::Named(_)) {
            self.require_prelude("this pattern", tokens)?;
        }
        if parts.len() != constructor.fields() {
            let has = counted(constructor.fields(), "field");
            return fail(format!("`{}` has {has}, and not {}", constructor.name(), parts.len()), tokens);
        }
        Ok(Some(constructor))
    }

    fn constructor_named(&self, Ident { name, tokens }: &Ident) -> Outcome<Constructor> {
        let definition = self.definition(tokens.start)?.map(|id| &self.file.scope[id]);
        if let Some(constructor) = definition.and_then(|it| notation::maker(it.body(Passing::ByValue))) {
            return Ok(constructor);
        }
        match Library::giving(*name).filter(|_| definition.is_none()) {
            Some(library) => fail(library.is_missing(&format!("`{name}`")), tokens),
            None => {
                fail(format!("`{name}` is no constructor; declare it as in `data T = {name} x | ..`"), tokens)
            }
        }
    }
}

impl Branches {
    fn branch(&self, constructor: Constructor) -> Option<&Term> {
        self.named.iter().find(|(own, _)| *own == constructor).map(|(_, branch)| branch)
    }

    /// Why a branch for `constructor`, or for all the rest, cannot come next.
    fn complaint(&self, constructor: Option<Constructor>) -> Option<String> {
        if self.otherwise.is_some() {
            return Some("this branch is never reached, since the `_` before it takes all the rest".into());
        }
        let constructor = constructor?;
        let of = self.named.first()?.0.of();
        let written = spelt(constructor);
        if of != constructor.of() {
            let (own, other) = (constructor.of().name(), of.name());
            return Some(format!(
                "`{written}` is a constructor of the type `{own}`, but this `match` is on `{other}`"
            ));
        }
        self.branch(constructor)
            .map(|_| format!("this branch is repeated: there is already one for `{written}`"))
    }
}

/// A constructor with a `_` for each field, as a pattern has it.
fn spelt(constructor: Constructor) -> String {
    match constructor {
        _ if constructor == prelude::zero() => "0".into(),
        _ if constructor == prelude::nil() => "[]".into(),
        _ if constructor == prelude::cons() => "_ :: _".into(),
        _ if prelude::is_tuple(constructor) => constructor.name().to_string(),
        _ => format!("{}{}", constructor.name(), " _".repeat(constructor.fields())),
    }
}
