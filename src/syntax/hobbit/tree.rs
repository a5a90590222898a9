//! A `.bils` file as it was written, but for its annotations.

use crate::stack::deep;
use crate::syntax::diagnostic::Span;

/// `e1 ||| e2`, or `e1 |||_type e2`.
pub struct Problem<'a> {
    pub sides: [Expr<'a>; 2],
    pub stated: Option<Type>,
    pub sign: Span,
}

pub struct Expr<'a> {
    pub form: Box<Form<'a>>,
    pub span: Span,
}

pub enum Form<'a> {
    Never,
    Unit,
    Nil,
    Truth(bool),
    Number(&'a str),
    Variable(&'a str),
    Read(&'a str),
    Write(&'a str, Expr<'a>),
    /// `ref cell = content in body`
    Ref {
        cell: &'a str,
        content: Expr<'a>,
        body: Expr<'a>,
    },
    /// It is recursive if it has a name.
    Function {
        name: Option<&'a str>,
        parameter: Pattern<'a>,
        body: Expr<'a>,
    },
    Apply(Expr<'a>, Expr<'a>),
    Let {
        pattern: Pattern<'a>,
        value: Expr<'a>,
        body: Expr<'a>,
    },
    Sequence(Expr<'a>, Expr<'a>),
    If {
        condition: Expr<'a>,
        then: Expr<'a>,
        otherwise: Option<Expr<'a>>,
    },
    Match {
        list: Expr<'a>,
        if_empty: Expr<'a>,
        head: Binder<'a>,
        tail: Binder<'a>,
        otherwise: Expr<'a>,
    },
    Tuple(Vec<Expr<'a>>),
    /// `tuple[i/n]`, and so `fst` and `snd`.
    Project(Expr<'a>, Field),
    /// `tuple[i/n := value]`
    Update(Expr<'a>, Field, Expr<'a>),
    Negate(Expr<'a>),
    Not(Expr<'a>),
    Binary(Expr<'a>, Operator, Expr<'a>),
}

/// Field `index` of `count`, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Field {
    pub count: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Cons,
    Or,
    And,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Implies,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

#[derive(Clone, Copy)]
pub enum Binder<'a> {
    Name(&'a str),
    Ignored,
    Unit,
}

pub enum Pattern<'a> {
    One(Binder<'a>),
    Tuple(Vec<Binder<'a>>),
}

pub struct Type {
    pub head: Head,
    pub parts: Vec<Type>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Unit,
    Bool,
    Int,
    List,
    Tuple,
    Function,
    /// Not known yet. Only an error shows one.
    Open,
}

/// Tells one occurrence of an expression from all others.
pub type Site = usize;

impl<'a> Expr<'a> {
    pub fn new(form: Form<'a>, span: Span) -> Expr<'a> {
        Expr { form: Box::new(form), span }
    }

    pub fn site(&self) -> Site {
        std::ptr::from_ref(&*self.form).addr()
    }

    pub fn parts(&self) -> Vec<&Expr<'a>> {
        use Form::*;
        match &*self.form {
            Never | Unit | Nil | Truth(_) | Number(_) | Variable(_) | Read(_) => Vec::new(),
            Write(_, part) | Function { body: part, .. } | Project(part, _) | Negate(part) | Not(part) => {
                vec![part]
            }
            Ref { content: first, body: second, .. }
            | Let { value: first, body: second, .. }
            | Apply(first, second)
            | Sequence(first, second)
            | Update(first, _, second)
            | Binary(first, _, second) => vec![first, second],
            If { condition, then, otherwise } => [condition, then].into_iter().chain(otherwise).collect(),
            Match { list, if_empty, otherwise, .. } => vec![list, if_empty, otherwise],
            Tuple(fields) => fields.iter().collect(),
        }
    }

    pub fn is_positive_number(&self) -> bool {
        matches!(*self.form, Form::Number(digits) if digits.contains(|digit| digit != '0'))
    }

    /// Whether it plainly ends and changes nothing, so that nobody can tell if it has run.
    pub fn is_harmless(&self) -> bool {
        match &*self.form {
            Form::Function { .. } => true,
            Form::Never | Form::Write(..) | Form::Apply(..) => false,
            Form::Binary(_, Operator::Divide | Operator::Modulo, by) if !by.is_positive_number() => false,
            _ => deep(|| self.parts().into_iter().all(Expr::is_harmless)),
        }
    }
}

impl<'a> Pattern<'a> {
    pub fn binders(&self) -> &[Binder<'a>] {
        match self {
            Pattern::One(binder) => std::slice::from_ref(binder),
            Pattern::Tuple(binders) => binders,
        }
    }
}

impl Drop for Expr<'_> {
    fn drop(&mut self) {
        deep(|| *self.form = Form::Never);
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}
