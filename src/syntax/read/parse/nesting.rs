//! The state of parsing a term: a stack of the constructs that are still open, so depth costs no recursion.

use super::functions::{Head, OpenGroup};
use crate::calculus::CalculusRef;
use crate::limits::MAX_NESTING;
use crate::notation::Operator;
use crate::syntax::Scope;
use crate::syntax::diagnostic::{Span, too_deep};
use crate::syntax::read::environment::Environment;
use crate::syntax::read::grammar::{At, Bracket};
use crate::syntax::tree::{
    Arm, Clause, Control, Expr, ExprId, Exprs, Function, Group, Ident, MlExpr, MlOperator, Pattern, Tokens,
};

pub type Outcome<T = ()> = Result<T, At<String>>;

/// A construct with all its parts before the one that is being read.
pub enum Nest {
    Whole,
    /// With what stands before its commas.
    Bracket(Bracket, Vec<ExprId>),
    Lambda(Vec<Pattern>),
    Capture(Control, Vec<Ident>),
    Rec(Box<Head>),
    /// What stands after the `=` of a `def` or a `let`.
    Value(Box<OpenGroup>),
    LetBody(Box<Group>),
    PatternValue(Box<Pattern>),
    PatternBody(Box<Pattern>, ExprId),
    Infix(Operator, ExprId),
    MlInfix(MlOperator, ExprId),
    /// `!`, which ends with its first atom.
    Read,
    Negate,
    Sequence(ExprId),
    Condition,
    Then(ExprId),
    Else(ExprId, ExprId),
    Subject,
    /// The last arm has yet to get its body.
    Arms(ExprId, Vec<Arm>),
    /// What stands between `handle` and `with`.
    Handled,
    /// The last clause has yet to get its body.
    Clauses(ExprId, Vec<Clause>),
}

pub struct Level {
    pub nest: Nest,
    /// The first token of the construct.
    start: usize,
    /// The word or the sign that an error points at.
    pub opened: Tokens,
    /// The number of binders outside it.
    pub depth: usize,
    /// Where its own start among the parser's `atoms`.
    first_atom: usize,
}

pub struct Parser<'a> {
    pub(super) exprs: Exprs,
    pub(super) errors: &'a mut Vec<At<String>>,
    pub(super) calculus: CalculusRef,
    pub(super) spans: &'a [Span],
    pub(super) names: Environment<'a>,
    pub(super) level: Level,
    pub(super) outer: Vec<Level>,
    /// The function and the arguments that each level has read so far.
    atoms: Vec<ExprId>,
}

impl Nest {
    /// If it is an operator that waits for its last operand: the higher, the tighter it binds.
    pub fn precedence(&self) -> Option<u8> {
        match self {
            Nest::Infix(operator, _) => Some(operator.precedence()),
            Nest::MlInfix(operator, _) => Some(super::ml::precedence(*operator)),
            Nest::Negate => Some(super::ml::NEGATION),
            _ => None,
        }
    }

    /// Whether it runs as far right as it can.
    pub fn is_open_ended(&self) -> bool {
        let binds = matches!(
            self,
            Nest::Lambda(_) | Nest::Capture(..) | Nest::Rec(_) | Nest::LetBody(_) | Nest::PatternBody(..)
        );
        binds || self.precedence().is_some() || matches!(self, Nest::Sequence(_) | Nest::Else(..))
    }
}

impl Level {
    pub fn closer(&self) -> Option<char> {
        match self.nest {
            Nest::Bracket(Bracket::Round | Bracket::Reset | Bracket::Abort | Bracket::Call(_), _) => {
                Some(')')
            }
            Nest::Bracket(Bracket::Angle, _) => Some('>'),
            Nest::Bracket(Bracket::Program(_) | Bracket::Parameters(_) | Bracket::List, _) => Some(']'),
            Nest::Bracket(Bracket::Plug(_), _) | Nest::Arms(..) | Nest::Clauses(..) => Some('}'),
            _ => None,
        }
    }

    pub fn unfinished(&self) -> At<String> {
        let message = match (&self.nest, self.closer()) {
            (Nest::Bracket(Bracket::Angle, _), _) => {
                "this is never closed; a `>` is missing, since `<` opens a reset".into()
            }
            (_, Some(closer)) => format!("this is never closed; a `{closer}` is missing"),
            (Nest::Read, _) => "a cell is missing after this `!`".into(),
            (Nest::Condition, _) => "this `if` has no `then`".into(),
            (Nest::Then(_), _) => "this `then` has no `else`".into(),
            (Nest::Subject, _) => "this `match` has no `with { .. }`".into(),
            (Nest::Handled, _) => "this `handle` has no `with { .. }`".into(),
            _ => "this `let` has no `in`".into(),
        };
        (message, self.opened.clone())
    }
}

impl<'a> Parser<'a> {
    /// `spans` are those of the statement's tokens.
    pub fn new(
        calculus: CalculusRef,
        scope: &'a Scope,
        spans: &'a [Span],
        errors: &'a mut Vec<At<String>>,
    ) -> Parser<'a> {
        Parser {
            exprs: Exprs::new(spans.len()),
            spans,
            errors,
            calculus,
            names: Environment::new(scope),
            level: Level { nest: Nest::Whole, start: 0, opened: 0..0, depth: 0, first_atom: 0 },
            outer: Vec::new(),
            atoms: Vec::new(),
        }
    }

    pub(super) fn is_ml(&self) -> bool {
        self.calculus.has_state()
    }

    pub fn finish(self) -> Exprs {
        self.exprs
    }

    pub(super) fn open(&mut self, nest: Nest, tokens: &Tokens) -> Outcome {
        self.open_from(tokens.start, nest, tokens)
    }

    /// For a construct that began at `start`, before its sign.
    pub(super) fn open_from(&mut self, start: usize, nest: Nest, sign: &Tokens) -> Outcome {
        let depth = self.names.depth();
        if self.outer.len().max(depth) >= MAX_NESTING {
            return Err((too_deep(), sign.clone()));
        }
        let level = Level { nest, start, opened: sign.clone(), depth, first_atom: self.atoms.len() };
        self.outer.push(std::mem::replace(&mut self.level, level));
        Ok(())
    }

    /// Goes on to the next part of the open construct, which `word` starts.
    pub(super) fn go_on(&mut self, nest: Nest, word: &Tokens) {
        self.level.nest = nest;
        self.level.opened = word.clone();
    }

    pub(super) fn take_nest(&mut self) -> Nest {
        std::mem::replace(&mut self.level.nest, Nest::Whole)
    }

    /// The error for a word or a sign that goes on with a construct other than the open one.
    pub(super) fn misplaced(&self, message: &str, tokens: &Tokens) -> At<String> {
        let is_outermost = self.outer.is_empty();
        if is_outermost { (message.into(), tokens.clone()) } else { self.level.unfinished() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.atoms.len() == self.level.first_atom
    }

    pub(super) fn append(&mut self, expr: Expr, tokens: Tokens) {
        let mut id = self.exprs.add(expr, tokens);
        while matches!(self.level.nest, Nest::Read)
            && let Some(outer) = self.outer.pop()
        {
            let tokens = self.level.start..self.exprs[id].tokens.end;
            id = self.exprs.add(Expr::Ml(MlExpr::Read(id)), tokens);
            self.level = outer;
        }
        self.atoms.push(id);
    }

    pub(super) fn require_term(&self) -> Outcome {
        if self.is_empty() {
            Err(("a term is missing after this".into(), self.level.opened.clone()))
        } else {
            Ok(())
        }
    }

    pub(super) fn take(&mut self) -> Outcome<ExprId> {
        self.require_term()?;
        Ok(self.take_application())
    }

    /// What the level has read, which is not nothing.
    pub(super) fn take_application(&mut self) -> ExprId {
        let function = self.atoms[self.level.first_atom];
        let arguments = self.atoms[self.level.first_atom + 1..].to_vec();
        self.atoms.truncate(self.level.first_atom);
        let Some(last) = arguments.last() else { return function };
        let tokens = self.exprs[function].tokens.start..self.exprs[*last].tokens.end;
        self.exprs.add(Expr::Apply { function, arguments }, tokens)
    }

    /// Ends each construct that runs as far right as it can, which is to here.
    pub(super) fn close_open_ended(&mut self) -> Outcome {
        let is_ml = self.is_ml();
        self.close_while(|nest| nest.is_open_ended() || is_ml && matches!(nest, Nest::Then(_)))
    }

    pub(super) fn close_while(&mut self, ends_here: impl Fn(&Nest) -> bool) -> Outcome {
        while ends_here(&self.level.nest) {
            let last = self.take()?;
            self.close(last, self.exprs[last].tokens.end);
        }
        Ok(())
    }

    /// After an error: what is `unread` is an error node, and every open construct ends with it.
    pub(super) fn abandon(&mut self, unread: Tokens) {
        self.append(Expr::Error, unread.clone());
        while !self.outer.is_empty() {
            let last = self.take_application();
            self.close(last, unread.end);
        }
    }

    /// Ends the open construct, of which `last` is the last part that was read.
    pub(super) fn close(&mut self, last: ExprId, end: usize) {
        let expr = match self.take_nest() {
            Nest::Whole => Expr::Bracketed(last),
            Nest::Bracket(bracket, items) => bracketed(bracket, items, last),
            Nest::Lambda(parameters) => Expr::Lambda { parameters, body: last },
            Nest::Capture(control, parameters) => Expr::Capture { control, parameters, body: last },
            Nest::Rec(head) => {
                Expr::Rec(Box::new(Function { name: head.name, parameters: head.parameters, body: last }))
            }
            Nest::LetBody(group) => Expr::Let { group, body: last },
            Nest::PatternBody(pattern, value) => Expr::LetPattern { pattern, value, body: last },
            Nest::Infix(operator, left) => Expr::Infix { operator, left, right: last },
            Nest::MlInfix(operator, left) => Expr::Ml(MlExpr::Infix(operator, [left, last])),
            Nest::Read => Expr::Ml(MlExpr::Read(last)),
            Nest::Negate => Expr::Ml(MlExpr::Negate(last)),
            Nest::Then(condition) if self.is_ml() => Expr::Ml(MlExpr::When([condition, last])),
            Nest::Sequence(first) => Expr::Sequence { first, second: last },
            Nest::Else(condition, then) => Expr::If { condition, then, otherwise: last },
            Nest::Arms(subject, mut arms) => {
                if let Some(arm) = arms.last_mut() {
                    arm.body = last;
                }
                Expr::Match { subject, arms }
            }
            Nest::Clauses(body, mut clauses) => {
                if let Some(clause) = clauses.last_mut() {
                    clause.body = last;
                }
                Expr::Handle { body, clauses }
            }
            // Only an error ends these.
            Nest::Value(group) => {
                Expr::Let { group: Box::new(self.end_group(*group, last)), body: self.missing(end) }
            }
            Nest::PatternValue(pattern) => Expr::LetPattern { pattern, value: last, body: self.missing(end) },
            Nest::Condition => {
                Expr::If { condition: last, then: self.missing(end), otherwise: self.missing(end) }
            }
            Nest::Then(condition) => Expr::If { condition, then: last, otherwise: self.missing(end) },
            Nest::Subject => Expr::Match { subject: last, arms: Vec::new() },
            Nest::Handled => Expr::Handle { body: last, clauses: Vec::new() },
        };
        self.close_as(expr, end);
    }

    pub(super) fn close_as(&mut self, expr: Expr, end: usize) {
        let start = self.level.start;
        self.names.unbind_to(self.level.depth);
        if let Some(outer) = self.outer.pop() {
            self.level = outer;
        }
        self.append(expr, start..end);
    }

    /// Stands for a part that should have come before `end`.
    pub(super) fn missing(&mut self, end: usize) -> ExprId {
        self.exprs.add(Expr::Error, end - 1..end)
    }
}

fn bracketed(bracket: Bracket, mut items: Vec<ExprId>, last: ExprId) -> Expr {
    let is_alone = items.is_empty();
    let all = || {
        items.push(last);
        items
    };
    match bracket {
        Bracket::Round if is_alone => Expr::Bracketed(last),
        Bracket::Round => Expr::Tuple(all()),
        Bracket::List => Expr::List(all()),
        Bracket::Call(template) => Expr::Call { template, arguments: all() },
        Bracket::Parameters(name) => Expr::Unknown { name, parameters: all() },
        Bracket::Angle | Bracket::Reset => Expr::Reset(last),
        Bracket::Abort => Expr::Abort(last),
        Bracket::Program(context) => Expr::Program { context, body: last },
        Bracket::Plug(name) => Expr::Plug { name, body: last },
    }
}
