//! The term of each expression, and the constructs of the calculi themselves.

use super::elaborator::within_size;
use super::{Lowering, ONLY_ML, Outcome, Stop, fail};
use crate::limits::MAX_NUMERAL;
use crate::notation;
use crate::syntax::counted;
use crate::syntax::tree::{Control, Expr, ExprId, Meaning, Tokens};
use crate::term::{Features, Kind, Name, Term};

impl Lowering<'_> {
    /// A whole term, which may be a program.
    pub fn whole(&mut self, id: ExprId) -> Option<Term> {
        self.attempt(|lowering| {
            let term = lowering.term_or_program(id)?;
            within_size(&term, &lowering.exprs[id].tokens)?;
            Ok(term)
        })
    }

    /// Where it names its context, if it is `c[t]` or `top[t]`.
    pub fn program_head(&self, id: ExprId) -> Option<Tokens> {
        let id = self.exprs.unbracketed(id);
        if let Expr::Program { body, .. } = self.exprs[id].expr { Some(self.head(id, body)) } else { None }
    }

    pub fn term_or_program(&mut self, id: ExprId) -> Outcome {
        let id = self.exprs.unbracketed(id);
        match self.exprs[id].expr {
            Expr::Program { context, body } => self.program(context, body, &self.head(id, body)),
            _ => self.term(id),
        }
    }

    pub fn terms(&mut self, ids: &[ExprId]) -> Outcome<Vec<Term>> {
        ids.iter().map(|id| self.term(*id)).collect()
    }

    pub fn term(&mut self, id: ExprId) -> Outcome {
        crate::stack::deep(|| self.by_kind(self.exprs.unbracketed(id)))
    }

    /// Each case is a function that is never inlined, so that a level of nesting takes little stack.
    fn by_kind(&mut self, id: ExprId) -> Outcome {
        let exprs = self.exprs;
        let tokens = &exprs[id].tokens;
        match &exprs[id].expr {
            Expr::Name(name) => self.name(*name, &[], tokens),
            Expr::Numeral(n) => self.numeral(*n, tokens),
            Expr::Bracketed(inner) => self.term(*inner),
            Expr::Apply { .. } => self.application(id),
            Expr::Call { template, arguments } => self.name(*template, arguments, tokens),
            Expr::Lambda { parameters, body } => self.abstraction(parameters, *body),
            Expr::Rec(function) => self.rec(function, &self.head(id, function.body)),
            Expr::Let { group, body } => self.let_in(group, *body, tokens),
            Expr::LetPattern { pattern, value, body } => {
                self.let_pattern(pattern, *value, *body, &self.head(id, *value))
            }
            Expr::Sequence { first, second } => self.sequence(*first, *second),
            Expr::If { condition, then, otherwise } => self.conditional(*condition, [*then, *otherwise]),
            Expr::Match { subject, arms } => self.matching(*subject, arms, &self.head(id, *subject)),
            Expr::Infix { operator, left, right } => self.infix(*operator, *left, *right),
            Expr::Section(operator) => self.operator(*operator, tokens.start + 1, tokens),
            Expr::List(items) => self.list(items, tokens),
            Expr::Tuple(items) => self.tuple(items, tokens),
            Expr::Control(control) => Ok(self.control(*control, tokens)),
            Expr::Capture { control, parameters, body } => {
                self.capture(*control, parameters, *body, &self.head(id, *body))
            }
            Expr::Reset(body) => self.reset(*body, &self.head(id, *body)),
            Expr::Abort(body) => self.abort(*body, &self.head(id, *body)),
            Expr::Program { body, .. } => self.misplaced_program(id, &self.head(id, *body)),
            Expr::Do(label) => self.operation(label.name, tokens),
            Expr::Handle { body, clauses } => self.handle(*body, clauses, &self.head(id, *body)),
            Expr::Unknown { name, parameters } => self.unknown(*name, parameters, tokens),
            Expr::Plug { name, body } => self.plug(*name, *body, tokens),
            Expr::Ml(_) => fail(ONLY_ML, tokens),
            Expr::Error => Err(Stop::AlreadyReported),
        }
    }

    /// Only the name of a template has `arguments`.
    #[inline(never)]
    fn name(&mut self, name: Name, arguments: &[ExprId], tokens: &Tokens) -> Outcome {
        if let Some(Meaning::Bound(binder)) = self.exprs.meaning(tokens.start) {
            return Ok(Term::bound(self.depth - 1 - self.levels[binder as usize]));
        }
        let Some(id) = self.definition(tokens.start)? else { return Ok(Term::var(name)) };
        let arguments = self.terms(arguments)?;
        let definition = &self.file.scope[id];
        if arguments.len() < 2 && definition.takes_tuple() && self.file.scope.has_prelude() {
            return Ok(arguments.into_iter().fold(self.on_tuple(id, tokens)?, Term::app));
        }
        if arguments.len() != definition.parameters {
            let name = definition.name;
            let takes = counted(definition.parameters, "argument");
            let holes = vec![".."; definition.parameters].join(", ");
            return fail(format!("`{name}` takes {takes}; write `{name}({holes})`"), tokens);
        }
        Ok(self.file.expand(id, &arguments, tokens)?)
    }

    #[inline(never)]
    fn numeral(&mut self, n: u64, tokens: &Tokens) -> Outcome {
        match usize::try_from(n) {
            Ok(n) if n <= MAX_NUMERAL => Ok(self.file.numeral(n)),
            _ => fail(format!("this numeral is past the limit of {MAX_NUMERAL}"), tokens),
        }
    }

    /// A constructor in front takes its fields. With too few, it is a function like any other.
    #[inline(never)]
    fn application(&mut self, mut id: ExprId) -> Outcome {
        let exprs = self.exprs;
        // A loop takes `f (g (h ..))`, the commonest way to be deep. These wait for their last arguments.
        let mut waiting = Vec::new();
        let innermost = loop {
            let Expr::Apply { function, arguments } = &exprs[exprs.unbracketed(id)].expr else {
                break self.term(id)?;
            };
            let mut term = self.term(*function)?;
            if matches!(exprs[*function].expr, Expr::Name(_))
                && let Some(constructor) = notation::maker(&term)
                && (1..=arguments.len()).contains(&constructor.fields())
            {
                break self.with_fields(constructor, *function, arguments)?;
            }
            let Some((last, others)) = arguments.split_last() else { break term };
            for argument in others {
                term = Term::app(term, self.term(*argument)?);
            }
            waiting.push(term);
            id = *last;
        };
        Ok(waiting.into_iter().rfold(innermost, |argument, function| Term::app(function, argument)))
    }

    #[inline(never)]
    fn sequence(&mut self, first: ExprId, second: ExprId) -> Outcome {
        let first = self.term(first)?;
        let second = self.below([], 1, second)?;
        Ok(notation::sequence(first, second))
    }

    #[inline(never)]
    pub fn control(&mut self, control: Control, tokens: &Tokens) -> Term {
        let term = Term::new(if control == Control::Shift { Kind::Shift } else { Kind::Callcc });
        self.file.require(term.features(), &format!("`{}`", control.name()), tokens);
        term
    }

    #[inline(never)]
    fn reset(&mut self, body: ExprId, head: &Tokens) -> Outcome {
        let body = self.term(body)?;
        self.file.require(Features::DELIMITED, "reset", head);
        Ok(Term::reset(body))
    }

    #[inline(never)]
    fn abort(&mut self, program: ExprId, head: &Tokens) -> Outcome {
        let program = self.term_or_program(program)?;
        self.file.require(Features::ABORTIVE, "`abort`", head);
        Ok(Term::abort(program))
    }

    fn program(&mut self, c: Name, body: ExprId, head: &Tokens) -> Outcome {
        let body = self.term(body)?;
        if c.as_str().starts_with(char::is_uppercase) {
            let message =
                format!("`{c}` is not defined; write `?{c}{{t}}` for any evaluation context around `t`");
            self.file.error(message, head);
        } else if self.template.is_some() && c.as_str() != "top" {
            self.file.error(format!("a definition may not use the context variable `{c}`"), head);
        } else {
            self.file.require(Features::ABORTIVE, "programs `c[t]`", head);
        }
        Ok(if c.as_str() == "top" { body } else { Term::within(c, body) })
    }

    #[inline(never)]
    fn misplaced_program(&mut self, id: ExprId, head: &Tokens) -> Outcome {
        let program = self.term_or_program(id)?;
        let message = "a program `c[t]` may stand only as a whole side of a pair, or directly in `abort(..)`";
        self.file.error(message, head);
        Ok(program)
    }

    #[inline(never)]
    fn operation(&mut self, label: Name, tokens: &Tokens) -> Outcome {
        self.file.require(Features::HANDLERS, "`do`", tokens);
        Ok(Term::new(Kind::Do(label)))
    }

    #[inline(never)]
    fn unknown(&mut self, name: Name, parameters: &[ExprId], tokens: &Tokens) -> Outcome {
        let term = Term::new(Kind::Unknown(name, self.terms(parameters)?.into()));
        self.file.use_unknown(&term, tokens);
        Ok(term)
    }

    #[inline(never)]
    fn plug(&mut self, name: Name, body: ExprId, tokens: &Tokens) -> Outcome {
        let term = Term::new(Kind::Plug(name, self.term(body)?));
        self.file.use_unknown(&term, tokens);
        Ok(term)
    }
}
