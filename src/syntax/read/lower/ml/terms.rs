//! The term of each expression.

use super::Lowering;
use crate::limits::MAX_ML_FIELDS;
use crate::notation::Operator;
use crate::syntax::advice::NO_CONTROL;
use crate::syntax::read::lower::{Outcome, Stop, fail};
use crate::syntax::tree::{Expr, ExprId, Meaning, MlExpr, MlOperator, Tokens};
use crate::term::{Constructor, Integer, Name, Note, Op, Primitive, Term, builtin};

impl Lowering<'_> {
    pub fn terms(&mut self, ids: &[ExprId]) -> Outcome<Vec<Term>> {
        ids.iter().map(|id| self.term(*id)).collect()
    }

    pub fn term(&mut self, id: ExprId) -> Outcome {
        let id = self.exprs.unbracketed(id);
        let tokens = &self.exprs[id].tokens;
        self.spend(tokens)?;
        let term = crate::stack::deep(|| self.by_kind(id))?;
        Ok(self.placed(term, tokens))
    }

    fn by_kind(&mut self, id: ExprId) -> Outcome {
        let exprs = self.exprs;
        let tokens = &exprs[id].tokens;
        let first = tokens.start..tokens.start + 1;
        match &exprs[id].expr {
            Expr::Name(name) => self.name(*name, &[], tokens),
            Expr::Call { template, arguments } => self.name(*template, arguments, tokens),
            Expr::Numeral(n) => Ok(Term::integer(*n)),
            Expr::Bracketed(inner) => self.term(*inner),
            Expr::Apply { function, arguments } => self.application(*function, arguments),
            Expr::Lambda { parameters, body } => self.abstraction(parameters, *body),
            Expr::Rec(function) => self.rec(function),
            Expr::Let { group, body } => self.let_in(group, *body),
            Expr::LetPattern { pattern, value, body } => self.let_pattern(pattern, *value, *body),
            Expr::Match { subject, arms } => self.matching(*subject, arms, &first),
            Expr::Sequence { first, second } => self.op(Op::Match(builtin::unit().of()), &[*first, *second]),
            Expr::If { condition, then, otherwise } => {
                self.op(Op::Match(builtin::booleans()), &[*condition, *then, *otherwise])
            }
            Expr::Infix { operator, left, right } => self.infix(*operator, *left, *right),
            Expr::Section(operator) => self.section(*operator, tokens),
            Expr::List(items) => self.list(items, tokens),
            Expr::Tuple(items) => self.op(Op::Construct(tuple(items.len(), tokens)?), items),
            Expr::Ml(expr) => self.own(expr, tokens),
            Expr::Unknown { .. } | Expr::Plug { .. } => {
                fail("`ml` has no unknowns; write a free variable, and `f ()` for any computation", tokens)
            }
            Expr::Do(_) | Expr::Handle { .. } => {
                fail(format!("{NO_CONTROL}; for `do` and `handle`, write `calculus handlers` first"), &first)
            }
            Expr::Control(_)
            | Expr::Capture { .. }
            | Expr::Reset(_)
            | Expr::Abort(_)
            | Expr::Program { .. } => fail(NO_CONTROL, &first),
            Expr::Error => Err(Stop::AlreadyReported),
        }
    }

    #[inline(never)]
    pub fn op(&mut self, op: Op, children: &[ExprId]) -> Outcome {
        Ok(Term::op(op, self.terms(children)?))
    }

    #[inline(never)]
    fn own(&mut self, expr: &MlExpr, tokens: &Tokens) -> Outcome {
        match expr {
            MlExpr::Integer(value) => Ok(Term::integer(value.clone())),
            MlExpr::Read(_) => self.op(Op::Read, expr.parts()),
            MlExpr::Negate(operand) => match &self.exprs[*operand].expr {
                Expr::Numeral(n) => Ok(Term::integer(-Integer::from(*n))),
                Expr::Ml(MlExpr::Integer(value)) => Ok(Term::integer(-value)),
                _ => self.op(Op::Primitive(Primitive::Negate), expr.parts()),
            },
            MlExpr::Infix(operator, operands) => self.op(op_of(*operator), operands),
            MlExpr::Section(operator) => Ok(binary(|a, b| Term::op(op_of(*operator), [a, b]))),
            MlExpr::When([condition, then]) => {
                let otherwise = self.placed(Term::unit(), &(tokens.start..tokens.start + 1));
                Ok(Term::conditional(self.term(*condition)?, self.term(*then)?, otherwise))
            }
            MlExpr::Typed(inner, ty) => {
                let term = self.term(*inner)?;
                self.annotated(term, ty, tokens)
            }
        }
    }

    #[inline(never)]
    fn infix(&mut self, operator: Operator, left: ExprId, right: ExprId) -> Outcome {
        let sign = self.exprs[left].tokens.end;
        let (left, right) = (self.term(left)?, self.term(right)?);
        let Some(Meaning::Defined(_)) = self.exprs.meaning(sign) else {
            return Ok(operation(operator, left, right));
        };
        let function = self.name(operator.name(), &[], &(sign..sign + 1))?;
        Ok(Term::app(Term::app(function, left), right))
    }

    #[inline(never)]
    fn section(&mut self, operator: Operator, tokens: &Tokens) -> Outcome {
        let sign = tokens.start + 1;
        match self.exprs.meaning(sign) {
            Some(Meaning::Defined(_)) => self.name(operator.name(), &[], &(sign..sign + 1)),
            _ => Ok(binary(|a, b| operation(operator, a, b))),
        }
    }

    #[inline(never)]
    fn list(&mut self, items: &[ExprId], tokens: &Tokens) -> Outcome {
        let mut list = Term::construct(builtin::nil(), []);
        for (item, id) in self.terms(items)?.into_iter().zip(items).rev() {
            let rest = self.exprs[*id].tokens.start..tokens.end - 1;
            list = self.placed(Term::construct(builtin::cons(), [item, list]), &rest);
        }
        Ok(list)
    }
}

/// The constructor of a tuple with so many parts.
pub fn tuple(count: usize, tokens: &Tokens) -> Outcome<Constructor> {
    match count {
        0 => Ok(builtin::unit()),
        1..=MAX_ML_FIELDS => Ok(builtin::tuple(count)),
        _ => fail(format!("this tuple is past the limit of {MAX_ML_FIELDS} parts"), tokens),
    }
}

fn binary(body: impl FnOnce(Term, Term) -> Term) -> Term {
    Term::lam(
        Name::new("a").noted(Note::Operand(2)),
        Term::lam(Name::new("b"), body(Term::bound(1), Term::bound(0))),
    )
}

fn op_of(operator: MlOperator) -> Op {
    match operator {
        MlOperator::Divide => Op::Primitive(Primitive::Divide),
        MlOperator::Remainder => Op::Primitive(Primitive::Remainder),
        MlOperator::Write => Op::Write,
    }
}

fn operation(operator: Operator, left: Term, right: Term) -> Term {
    let primitive = match operator {
        Operator::And => return Term::conditional(left, right, Term::truth(false)),
        Operator::Or => return Term::conditional(left, Term::truth(true), right),
        Operator::Cons => return Term::construct(builtin::cons(), [left, right]),
        Operator::Times => Primitive::Multiply,
        Operator::Plus => Primitive::Add,
        Operator::Minus => Primitive::Subtract,
        Operator::Equal => Primitive::Equal,
        Operator::Unequal => Primitive::Unequal,
        Operator::Less => Primitive::Less,
        Operator::AtMost => Primitive::AtMost,
        Operator::Greater => Primitive::Greater,
        Operator::AtLeast => Primitive::AtLeast,
    };
    Term::primitive(primitive, [left, right])
}
