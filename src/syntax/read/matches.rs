//! Making data and taking it apart: constructors, `match`, `if` and `let (x, y)`.

use super::binders::Role;
use super::grammar::{At, Tokens};
use super::lexer::Token;
use super::patterns::spelt;
use super::reader::{Elaborated, Level, Nest, Operand, Outcome, Outline, Reader};
use crate::notation::{self, Pattern, prelude};
use crate::syntax::counted;
use crate::term::{Constructor, DataType, Name, Term, Written};

/// An application that starts with a constructor.
pub struct Making {
    constructor: Constructor,
    /// What its name stands for.
    function: Term,
    fields: Vec<Operand>,
    tokens: Tokens,
}

/// A `match` whose branches are being read.
pub struct Arms {
    subject: Term,
    current: Pattern,
    done: Vec<(Constructor, Term)>,
    otherwise: Option<Term>,
}

impl Reader<'_> {
    /// Appends what a definition stands for. A constructor in front waits for its fields.
    pub fn append_defined(&mut self, function: Term, tokens: &Tokens) -> Outcome {
        let constructor = notation::maker(&function).filter(|it| it.fields() > 0 && self.level.is_empty());
        let Some(constructor) = constructor else { return self.append(function) };
        let making = Making { constructor, function, fields: Vec::new(), tokens: tokens.clone() };
        self.level.making = Some(Box::new(making));
        Ok(())
    }

    pub fn add_field(&mut self, field: Operand) -> Outcome {
        let Some(making) = &mut self.level.making else { return Ok(()) };
        let constructor = making.constructor;
        let tokens = making.tokens.clone();
        if making.fields.len() == constructor.fields() {
            let has = counted(constructor.fields(), "field");
            return Err((
                format!("`{}` has {has}, and is given more; are brackets missing?", constructor.name()),
                tokens,
            ));
        }
        making.fields.push(field);
        if making.fields.len() == constructor.fields() {
            let fields = making.fields.clone();
            self.level.read =
                Some(Elaborated::new(self.construct(constructor, &fields, &tokens)?, Outline::Compound));
        }
        Ok(())
    }

    /// With too few fields, a constructor is a function like any other.
    pub fn stop_making(&mut self) {
        if let Some(making) = self.level.making.take()
            && self.level.read.is_none()
        {
            let term = making.fields.iter().map(|field| field.term.clone()).fold(making.function, Term::app);
            let outline = if making.fields.is_empty() { Outline::Atom } else { Outline::Compound };
            self.level.read = Some(Elaborated::new(term, outline));
        }
    }

    fn open_branch(&mut self, constructor: Constructor, variables: &[At<Name>], tokens: &Tokens) {
        self.binders.bind_all(variables);
        if notation::has_thunks(constructor.of()) {
            self.binders.bind_unnamed(tokens);
        }
    }

    fn close_branch(&mut self, constructor: Constructor, written: Written, body: &Term) -> Term {
        if notation::has_thunks(constructor.of()) {
            self.binders.unbind(self.file, Role::Other);
        }
        let mut fields: Vec<Name> =
            (0..constructor.fields()).map(|_| self.binders.unbind(self.file, Role::Pattern)).collect();
        fields.reverse();
        notation::branch(constructor, written, &fields, body)
    }

    pub fn then(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if !matches!(self.level.nest, Nest::Condition) {
            return Err(self.misplaced("this `then` has no `if`", tokens));
        }
        self.level = Level::new(Nest::Then(self.take_term()?), tokens.clone());
        self.open_branch(prelude::booleans().constructor(0), &[], tokens);
        Ok(())
    }

    pub fn otherwise(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        let Nest::Then(condition) = &self.level.nest else {
            return Err(self.misplaced("this `else` has no `if .. then`", tokens));
        };
        let condition = condition.clone();
        let body = self.take_term()?;
        let first = self.close_branch(prelude::booleans().constructor(0), Written::If, &body);
        self.level = Level::new(Nest::Else(condition, first), tokens.clone());
        self.open_branch(prelude::booleans().constructor(1), &[], tokens);
        Ok(())
    }

    pub fn close_if(&mut self, condition: Term, first: Term, body: Term) -> Term {
        let second = self.close_branch(prelude::booleans().constructor(1), Written::If, &body);
        notation::matching(prelude::booleans(), condition, vec![first, second])
    }

    pub fn tuple_body(&mut self, names: &[At<Name>], tokens: &Tokens) -> Outcome {
        let tuple = self.tuple(names.len(), &self.level.opened)?;
        for (name, tokens) in names {
            self.pattern_variable(&(Token::Name(*name), tokens.clone()))?;
        }
        self.file.require_distinct("variable", names);
        self.level = Level::new(Nest::TupleBody(self.take_term()?, tuple), tokens.clone());
        self.open_branch(tuple, names, tokens);
        Ok(())
    }

    pub fn close_tuple(&mut self, value: Term, tuple: Constructor, body: Term) -> Term {
        let branch = self.close_branch(tuple, Written::Let, &body);
        notation::matching(tuple.of(), value, vec![branch])
    }

    /// `with { p ->` if it `is_first`, and otherwise `| p ->`.
    pub fn arm(&mut self, is_first: bool, written: &[At<Token>], tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        let mut arms = match (&self.level.nest, is_first) {
            (Nest::Subject, true) => {
                let subject = self.take_term()?;
                Box::new(Arms { subject, current: Pattern::Otherwise, done: Vec::new(), otherwise: None })
            }
            (Nest::Handled, true) | (Nest::Clause(_), false) => return self.clause(written),
            (Nest::Arm(_), false) => self.end_arm()?,
            (_, true) => return Err(self.misplaced("this `with` has no `match` or `handle`", tokens)),
            (_, false) => return Err(self.misplaced("this branch has no `match t with {`", tokens)),
        };
        let place = written.first().zip(written.last()).map_or(tokens.clone(), |(a, b)| a.1.start..b.1.end);
        let (pattern, variables) = self.pattern(written, &place)?;
        if let Some(complaint) = arms.complaint(pattern) {
            return Err((complaint, place));
        }
        if let Pattern::Of(constructor) = pattern {
            self.open_branch(constructor, &variables, tokens);
        }
        arms.current = pattern;
        self.level.nest = Nest::Arm(arms);
        Ok(())
    }

    fn end_arm(&mut self) -> Outcome<Box<Arms>> {
        if self.level.is_empty() {
            let here = self.binders.here;
            return Err(("a term is missing before this".into(), here..here + 1));
        }
        let body = self.take_term()?;
        let Nest::Arm(mut arms) = std::mem::replace(&mut self.level.nest, Nest::Subject) else {
            return Err(self.level.unfinished());
        };
        match arms.current {
            Pattern::Of(constructor) => {
                let branch = self.close_branch(constructor, Written::Arm(arms.done.len()), &body);
                arms.done.push((constructor, branch));
            }
            Pattern::Otherwise => arms.otherwise = Some(body),
        }
        Ok(arms)
    }

    pub fn close_match(&mut self) -> Outcome {
        let arms = self.end_arm()?;
        let tokens = self.leave_empty()?.opened;
        let Some(of) = arms.data_type() else {
            return Err((
                "this `match` names no constructor, so it has nothing to tell apart".into(),
                tokens,
            ));
        };
        let mut branches = Vec::new();
        let mut missing = Vec::new();
        for constructor in of.constructors() {
            match (arms.branch(constructor), &arms.otherwise) {
                (Some(branch), _) => branches.push(branch.clone()),
                (None, Some(body)) => {
                    self.file.copy(body, &tokens)?;
                    branches.push(notation::branch(constructor, Written::Otherwise, &[], body));
                }
                (None, None) => missing.push(format!("`{}`", spelt(constructor))),
            }
        }
        if !missing.is_empty() {
            return Err((
                format!("a branch is missing: this `match` has none for {}", missing.join(" or ")),
                tokens,
            ));
        }
        self.append(notation::matching(of, arms.subject, branches))
    }
}

impl Arms {
    fn data_type(&self) -> Option<DataType> {
        self.done.first().map(|(constructor, _)| constructor.of())
    }

    fn branch(&self, constructor: Constructor) -> Option<&Term> {
        self.done.iter().find(|(own, _)| *own == constructor).map(|(_, branch)| branch)
    }

    /// Why `pattern` cannot come next.
    fn complaint(&self, pattern: Pattern) -> Option<String> {
        if self.otherwise.is_some() {
            return Some("this branch is never reached, since the `_` before it takes all the rest".into());
        }
        let Pattern::Of(constructor) = pattern else { return None };
        let of = self.data_type()?;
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
