//! How one statement uses its names, which is what slips are told by.

use crate::syntax::Scope;
use crate::syntax::tree::{Case, Expr, ExprId, Exprs, Group, Ident, Meaning, Tokens, variables};
use crate::term::Name;

#[derive(Default)]
pub struct Usage {
    /// Each occurrence of a free variable, with its token, in reading order.
    pub free: Vec<(Name, usize)>,
    /// Inner ones first.
    pub binders: Vec<Binding>,
    pub definitions: Vec<Name>,
    /// The label of each `do`, with its token.
    pub raised: Vec<(Name, usize)>,
    /// The label of each clause.
    pub handled: Vec<Name>,
}

pub struct Binding {
    pub name: Name,
    pub token: usize,
    /// From the binder to the end of its body.
    pub reach: Tokens,
    pub is_used: bool,
    /// Whether it follows a `\`, a `shift` or a `callcc`, and not a `let`.
    pub is_parameter: bool,
}

impl Usage {
    /// `defined` is what the statement binds if it is a `def`.
    pub fn of(exprs: &Exprs, defined: Option<&Group>, scope: &Scope) -> Usage {
        let mut usage = Usage::default();
        for node in exprs.nodes() {
            usage.note(&node.expr, node.tokens.start, exprs);
        }
        if let Some(group) = defined {
            usage.bind_parameters(group, exprs);
            if let Some(last) = group.functions.last().filter(|_| group.is_recursive) {
                usage.bind(group.names(), last.body, false, exprs);
            }
        }
        let mut is_used = vec![false; exprs.meanings().len()];
        for meaning in exprs.meanings().iter().flatten() {
            match meaning {
                Meaning::Bound(binder) => is_used[*binder as usize] = true,
                Meaning::Defined(id) => usage.definitions.push(scope[*id].name),
                Meaning::Free | Meaning::Builtin | Meaning::Typed(_) => {}
            }
        }
        for binder in &mut usage.binders {
            binder.is_used = is_used[binder.token];
        }
        usage
    }

    fn note(&mut self, expr: &Expr, start: usize, exprs: &Exprs) {
        match expr {
            Expr::Name(name) if exprs.meaning(start) == Some(Meaning::Free) => self.free.push((*name, start)),
            Expr::Do(label) => self.raised.push((label.name, label.tokens.start)),
            Expr::Lambda { parameters, body } => self.bind(variables(parameters), *body, true, exprs),
            Expr::Capture { parameters, body, .. } => self.bind(parameters, *body, true, exprs),
            Expr::Rec(function) => self.bind(
                [&function.name].into_iter().chain(variables(&function.parameters)),
                function.body,
                false,
                exprs,
            ),
            Expr::Let { group, body } => {
                self.bind_parameters(group, exprs);
                self.bind(group.names(), *body, false, exprs);
            }
            Expr::LetPattern { pattern, body, .. } => self.bind(pattern.variables(), *body, false, exprs),
            Expr::Match { arms, .. } => {
                for arm in arms {
                    self.bind(arm.pattern.variables(), arm.body, false, exprs);
                }
            }
            Expr::Handle { clauses, .. } => {
                for clause in clauses {
                    self.bind(variables(&clause.parameters), clause.body, false, exprs);
                    if let Case::Operation(label) = clause.case {
                        self.handled.push(label);
                    }
                }
            }
            _ => {}
        }
    }

    fn bind<'i>(
        &mut self,
        names: impl IntoIterator<Item = &'i Ident>,
        body: ExprId,
        is_parameter: bool,
        exprs: &Exprs,
    ) {
        let first = self.binders.len();
        for Ident { name, tokens } in names {
            let reach = tokens.start..exprs[body].tokens.end;
            self.binders.push(Binding {
                name: *name,
                token: tokens.start,
                reach,
                is_used: false,
                is_parameter,
            });
        }
        self.binders[first..].reverse();
    }

    fn bind_parameters(&mut self, group: &Group, exprs: &Exprs) {
        for function in &group.functions {
            self.bind(variables(&function.parameters), function.body, false, exprs);
        }
    }

    /// The token of the `if`, where `if`, `then` and `else` are all free.
    pub fn conditional(&self) -> Option<usize> {
        let token_of =
            |word| self.free.iter().find(|(name, _)| name.as_str() == word).map(|(_, token)| *token);
        token_of("if").filter(|_| token_of("then").is_some() && token_of("else").is_some())
    }
}
