//! The type of each kind of expression.

use super::fault::{Demand, Fault, Kin};
use super::inference::{Fit, Inference, Mode, Outcome};
use super::types::{BOOL, DYNAMIC, Former, LIST, NAT, Type};
use crate::notation::Operator;
use crate::syntax::tree::{Arm, Expr, ExprId, Meaning};
use crate::term::Name;

impl Inference<'_> {
    pub fn expr(&mut self, id: ExprId) -> Outcome {
        crate::stack::deep(|| self.by_kind(id))
    }

    pub fn each(&mut self, ids: &[ExprId]) -> Outcome<Vec<Type>> {
        ids.iter().map(|id| self.expr(*id)).collect()
    }

    fn by_kind(&mut self, id: ExprId) -> Outcome {
        let exprs = self.exprs;
        let tokens = &exprs[id].tokens;
        match &exprs[id].expr {
            Expr::Name(name) => self.value(*name, tokens.start),
            Expr::Numeral(_) if self.has_prelude => Ok(self.types.formed(*NAT, &[], tokens)),
            Expr::Numeral(_) | Expr::Ml(_) | Expr::Error => Ok(DYNAMIC),
            Expr::Bracketed(inner) => self.expr(*inner),
            Expr::Apply { function, arguments } => self.application(id, *function, arguments),
            Expr::Call { template, arguments } => {
                let function = self.name(*template, tokens.start)?;
                self.template_call(tokens.start..tokens.start + 1, function, arguments)
            }
            Expr::Lambda { parameters, body } => {
                let parameters = self.parameters(parameters)?;
                let result = self.expr(*body)?;
                Ok(self.types.function(&parameters, result, tokens))
            }
            Expr::Rec(function) => Ok(self.functions(std::slice::from_ref(&**function), true)?[0]),
            Expr::Let { group, body } => {
                self.group(group)?;
                self.expr(*body)
            }
            Expr::LetPattern { pattern, value, body } => {
                self.take_apart(*value, [&**pattern])?;
                self.expr(*body)
            }
            Expr::Sequence { first, second } => {
                self.expr(*first)?;
                self.expr(*second)
            }
            Expr::If { condition, then, otherwise } => {
                let boolean = self.types.formed(*BOOL, &[], &(tokens.start..tokens.start + 1));
                self.check(*condition, boolean, Demand::Condition)?;
                self.branches(&[*then, *otherwise])
            }
            Expr::Match { subject, arms } => self.cases(*subject, arms),
            Expr::Infix { operator: Operator::Cons, left, right } => self.cons(*left, *right),
            Expr::Infix { operator, left, right } => self.infix(*operator, *left, *right),
            Expr::Section(operator) => self.operator(*operator, tokens.start + 1),
            Expr::List(items) => {
                let types = self.each(items)?;
                let element = self.alike(Kin::Element, items, &types)?;
                Ok(self.types.formed(*LIST, &[element], tokens))
            }
            Expr::Tuple(items) => {
                let parts = self.each(items)?;
                Ok(self.types.formed(Former::Tuple(parts.len()), &parts, tokens))
            }
            Expr::Control(_) | Expr::Do(_) => self.jump(&[]),
            Expr::Capture { body, .. } | Expr::Abort(body) => self.jump(&[*body]),
            // An answer type may change, and an unknown context may give anything.
            Expr::Reset(body) | Expr::Program { body, .. } | Expr::Plug { body, .. } => self.opaque(&[*body]),
            Expr::Unknown { parameters, .. } => self.opaque(parameters),
            Expr::Handle { body, clauses } => {
                self.expr(*body)?;
                for clause in clauses {
                    for parameter in &clause.parameters {
                        self.pattern(parameter, DYNAMIC)?;
                    }
                    self.expr(clause.body)?;
                }
                Ok(DYNAMIC)
            }
        }
    }

    /// Without its arguments in brackets, a template `def f (a, b)` is a function on tuples.
    fn value(&mut self, name: Name, token: usize) -> Outcome {
        let ty = self.name(name, token)?;
        let count = match self.exprs.meaning(token) {
            Some(Meaning::Defined(id)) if self.scope[id].parameters > 1 => self.scope[id].parameters,
            _ => return Ok(ty),
        };
        let (mut parameters, result) = self.types.signature(ty);
        let Some(items) = parameters.get(..count) else { return Ok(DYNAMIC) };
        let origin = &(token..token + 1);
        let tuple = self.types.formed(Former::Tuple(count), items, origin);
        parameters.splice(..count, [tuple]);
        Ok(self.types.function(&parameters, result, origin))
    }

    /// Something whose parts have types that say nothing of its own.
    pub fn opaque(&mut self, parts: &[ExprId]) -> Outcome {
        self.each(parts)?;
        Ok(DYNAMIC)
    }

    fn jump(&mut self, parts: &[ExprId]) -> Outcome {
        self.has_control = true;
        self.opaque(parts)
    }

    fn cases(&mut self, subject: ExprId, arms: &[Arm]) -> Outcome {
        self.take_apart(subject, arms.iter().map(|arm| &arm.pattern))?;
        self.branches(&arms.iter().map(|arm| arm.body).collect::<Vec<_>>())
    }

    fn branches(&mut self, bodies: &[ExprId]) -> Outcome {
        let types = self.each(bodies)?;
        // In `if c then f () else ()`, the `()` says that no result is wanted, whatever `f` gives.
        let is_unknown = |ty: &Type| self.types.is_variable(*ty) && self.recursive_result != Some(*ty);
        if types.iter().any(|ty| self.types.is(*ty, Former::Tuple(0))) && types.iter().any(is_unknown) {
            return Ok(DYNAMIC);
        }
        self.alike(Kin::Branch, bodies, &types)
    }

    /// The function of the operator at the token `sign`. A file may have defined its own.
    fn operator(&mut self, operator: Operator, sign: usize) -> Outcome {
        if !matches!(operator, Operator::And | Operator::Or) {
            return self.name(operator.name(), sign);
        }
        let origin = &(sign..sign + 1);
        let boolean = self.types.formed(*BOOL, &[], origin);
        Ok(self.types.function(&[boolean, boolean], boolean, origin))
    }

    fn infix(&mut self, operator: Operator, left: ExprId, right: ExprId) -> Outcome {
        let mut function = self.operator(operator, self.exprs[left].tokens.end)?;
        for operand in [left, right] {
            let (parameter, result) = self.types.arrow(function).unwrap_or((DYNAMIC, DYNAMIC));
            function = match self.check(operand, parameter, Demand::Operand(operator))? {
                Fit::Met => result,
                Fit::Excused => DYNAMIC,
            };
        }
        Ok(function)
    }

    fn cons(&mut self, left: ExprId, right: ExprId) -> Outcome {
        let exprs = self.exprs;
        let head = self.expr(left)?;
        let tail = self.expr(right)?;
        if self.mode == Mode::Lenient && self.is_swapped(head, right, tail) {
            return Err(Fault::Swapped { left, right }.into());
        }
        let sign = exprs[left].tokens.end;
        let list = self.types.formed(*LIST, &[head], &(sign..sign + 1));
        match self.require(&exprs[right].tokens, tail, list, Demand::Operand(Operator::Cons))? {
            Fit::Met => Ok(list),
            Fit::Excused => Ok(DYNAMIC),
        }
    }

    /// Whether a list stands before `::` and an element after it.
    fn is_swapped(&self, head: Type, right: ExprId, tail: Type) -> bool {
        let may_be_list = self.types.is(head, *LIST) || self.recursive_result == Some(head);
        let is_other_data = self.types.is_data(tail) && !self.types.is(tail, *LIST);
        // With `h` from the pattern `h :: t`, the mismatch in `t :: h` is only a cycle, which would be excused.
        let is_head_of_pattern =
            match (&self.exprs[right].expr, self.exprs.meaning(self.exprs[right].tokens.start)) {
                (Expr::Name(_), Some(Meaning::Bound(binder))) => self.heads.contains(&(binder as usize)),
                _ => false,
            };
        may_be_list && (is_other_data || is_head_of_pattern && self.types.is_variable(tail))
    }
}
