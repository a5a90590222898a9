//! Expressions and patterns.

use super::{ExprId, Ident, MlExpr, Pattern, Tokens};
use crate::notation::Operator;
use crate::term::Name;

#[derive(Debug)]
pub enum Expr {
    /// A variable, a definition or a constructor.
    Name(Name),
    Numeral(u64),
    /// `(t)`
    Bracketed(ExprId),
    /// `f a b`
    Apply {
        function: ExprId,
        arguments: Vec<ExprId>,
    },
    /// `twice(a, b)`. The name of the definition is the first token.
    Call {
        template: Name,
        arguments: Vec<ExprId>,
    },
    /// `\x y. t`
    Lambda {
        parameters: Vec<Pattern>,
        body: ExprId,
    },
    /// `rec f x. t`
    Rec(Box<Function>),
    /// `let f x = t in s`
    Let {
        group: Box<Group>,
        body: ExprId,
    },
    /// `let (x, y) = t in s`
    LetPattern {
        pattern: Box<Pattern>,
        value: ExprId,
        body: ExprId,
    },
    /// `t; s`
    Sequence {
        first: ExprId,
        second: ExprId,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Match {
        subject: ExprId,
        arms: Vec<Arm>,
    },
    /// `t + s`. The sign is the token after `left`. It means a definition, unless it is `&&` or `||`.
    Infix {
        operator: Operator,
        left: ExprId,
        right: ExprId,
    },
    /// `(+)`
    Section(Operator),
    /// `[a, b]`
    List(Vec<ExprId>),
    /// `(a, b)` or `()`
    Tuple(Vec<ExprId>),
    /// `shift` or `callcc`, alone.
    Control(Control),
    /// `shift k. t`
    Capture {
        control: Control,
        parameters: Vec<Ident>,
        body: ExprId,
    },
    /// `<t>`
    Reset(ExprId),
    /// `abort(p)`
    Abort(ExprId),
    /// `c[t]` or `top[t]`. The name of the context is the first token.
    Program {
        context: Name,
        body: ExprId,
    },
    /// `do l`
    Do(Ident),
    Handle {
        body: ExprId,
        clauses: Vec<Clause>,
    },
    /// `?t` or `?t[x, v]`. The name is the second token.
    Unknown {
        name: Name,
        parameters: Vec<ExprId>,
    },
    /// `?E{t}`. The name is the second token.
    Plug {
        name: Name,
        body: ExprId,
    },
    Ml(MlExpr),
    /// What could not be read, or is missing. An error has been reported for it.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Shift,
    Callcc,
}

/// `f x y = t`, where there may be no parameter.
#[derive(Debug)]
pub struct Function {
    pub name: Ident,
    pub parameters: Vec<Pattern>,
    pub body: ExprId,
}

/// What a `let` or a `def` binds: one function, or several that `and` joins.
#[derive(Debug)]
pub struct Group {
    pub is_recursive: bool,
    pub functions: Vec<Function>,
}

/// `p -> t`
#[derive(Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: ExprId,
}

/// `l x k -> t` or `return y -> t`
#[derive(Debug)]
pub struct Clause {
    pub case: Case,
    /// Of the label, or of `return`.
    pub tokens: Tokens,
    pub parameters: Vec<Pattern>,
    pub body: ExprId,
}

/// What a clause is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Operation(Name),
    Return,
}

impl Group {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.functions.iter().map(|function| &function.name)
    }
}

impl Control {
    pub fn name(self) -> &'static str {
        match self {
            Control::Shift => "shift",
            Control::Callcc => "callcc",
        }
    }
}
