//! Making data: constructors, operators, lists and tuples.

use super::{Lowering, Outcome, fail};
use crate::limits::MAX_FIELDS;
use crate::notation::{self, Operator, Passing, prelude};
use crate::syntax::counted;
use crate::syntax::read::libraries::PRELUDE;
use crate::syntax::tree::{Expr, ExprId, Tokens};
use crate::term::{Constructor, Kind, Name, Term};

struct Operand {
    term: Term,
    /// Whether it is run even if it is a value.
    is_pending: bool,
}

/// Whether brackets around it are needless.
fn is_atom(expr: &Expr) -> bool {
    !matches!(
        expr,
        Expr::Apply { .. }
            | Expr::Lambda { .. }
            | Expr::Capture { .. }
            | Expr::Rec(_)
            | Expr::Let { .. }
            | Expr::LetPattern { .. }
            | Expr::Sequence { .. }
            | Expr::If { .. }
            | Expr::Infix { .. }
            | Expr::Handle { .. }
    )
}

impl Lowering<'_> {
    pub fn require_prelude(&self, what: &str, tokens: &Tokens) -> Outcome<()> {
        if self.file.scope.has_prelude() { Ok(()) } else { fail(PRELUDE.is_missing(what), tokens) }
    }

    fn operand(&mut self, id: ExprId) -> Outcome<Operand> {
        let is_pending =
            matches!(self.exprs[id].expr, Expr::Bracketed(inner) if is_atom(&self.exprs[inner].expr));
        Ok(Operand { term: self.term(id)?, is_pending })
    }

    fn operands(&mut self, ids: &[ExprId]) -> Outcome<Vec<Operand>> {
        ids.iter().map(|id| self.operand(*id)).collect()
    }

    /// The function of the operator whose sign is the token `sign`.
    #[inline(never)]
    pub fn operator(&mut self, operator: Operator, sign: usize, tokens: &Tokens) -> Outcome {
        if operator.is_connective() {
            self.require_prelude(&format!("`{}`", operator.sign()), tokens)?;
            let body = notation::connective(operator, Term::bound(1), &Term::bound(1));
            return Ok(Term::lam(Name::new("a"), Term::lam(Name::new("b"), body)));
        }
        match self.definition(sign)? {
            Some(id) => Ok(self.file.expand(id, &[], tokens)?),
            None => fail(PRELUDE.is_missing(&format!("`{}`", operator.sign())), tokens),
        }
    }

    #[inline(never)]
    pub fn infix(&mut self, operator: Operator, left: ExprId, right: ExprId) -> Outcome {
        let sign = self.exprs[left].tokens.end;
        let tokens = &(sign..sign + 1);
        if operator.is_connective() {
            return self.connective(operator, left, right, tokens);
        }
        let left = self.operand(left)?;
        let mut right = self.operand(right)?;
        let function = self.operator(operator, sign, tokens)?;
        if operator == Operator::Cons {
            return self.construct(prelude::cons(), &[left, right], tokens);
        }
        // So `2 * x` is what the context `2 * _` gives for `x`.
        right.is_pending = true;
        self.strictly(&[left, right], tokens, |operands| notation::operation(function, operands))
    }

    /// The parameter of a template stands for any term.
    fn is_surely_a_value(&self, term: &Term) -> bool {
        match term.kind() {
            Kind::Bound(index) => index + self.template.unwrap_or(0) < self.depth,
            _ => term.is_value(),
        }
    }

    #[inline(never)]
    fn strictly(
        &mut self,
        operands: &[Operand],
        tokens: &Tokens,
        act: impl FnOnce(&[Term]) -> Term,
    ) -> Outcome {
        let is_ready = |operand: &&Operand| !operand.is_pending && self.is_surely_a_value(&operand.term);
        let mut ready = operands.iter().take_while(is_ready).count();
        if ready < operands.len() && self.file.passing() == Passing::ByName {
            ready = operands.len();
        }
        let terms: Vec<Term> = operands.iter().map(|operand| operand.term.clone()).collect();
        for term in &terms[..ready] {
            self.file.copy(term, tokens)?;
        }
        Ok(notation::strictly(&terms, ready, act))
    }

    fn construct(&mut self, constructor: Constructor, fields: &[Operand], tokens: &Tokens) -> Outcome {
        self.strictly(fields, tokens, |fields| notation::constructed(constructor, fields))
    }

    /// `name` is the constructor as it is written.
    #[inline(never)]
    pub fn with_fields(&mut self, constructor: Constructor, name: ExprId, fields: &[ExprId]) -> Outcome {
        let tokens = &self.exprs[name].tokens;
        let fields = self.operands(fields)?;
        if fields.len() > constructor.fields() {
            let name = constructor.name();
            let has = counted(constructor.fields(), "field");
            return fail(format!("`{name}` has {has}, and is given more; are brackets missing?"), tokens);
        }
        self.construct(constructor, &fields, tokens)
    }

    #[inline(never)]
    pub fn list(&mut self, items: &[ExprId], tokens: &Tokens) -> Outcome {
        let items = self.operands(items)?;
        self.require_prelude("a list", tokens)?;
        let mut list = notation::constructed(prelude::nil(), &[]);
        for item in items.into_iter().rev() {
            let rest = Operand { term: list, is_pending: false };
            list = self.construct(prelude::cons(), &[item, rest], tokens)?;
        }
        Ok(list)
    }

    #[inline(never)]
    pub fn tuple(&mut self, items: &[ExprId], tokens: &Tokens) -> Outcome {
        if let Some(first) = items.first().filter(|_| !self.file.scope.has_prelude()) {
            self.term(*first)?;
            let comma = self.exprs[*first].tokens.end;
            let message =
                "application is written `f x y`; for a tuple, add the line `import \"prelude\"` first";
            return fail(message, &(comma..comma + 1));
        }
        let items = self.operands(items)?;
        self.construct(self.tuple_of(items.len(), tokens)?, &items, tokens)
    }

    /// The constructor of a tuple with so many parts.
    pub fn tuple_of(&self, count: usize, tokens: &Tokens) -> Outcome<Constructor> {
        self.require_prelude("a tuple", tokens)?;
        if count > MAX_FIELDS {
            return fail(format!("this tuple is past the limit of {MAX_FIELDS} parts"), tokens);
        }
        Ok(prelude::tuple(count))
    }
}
