//! The second stage: what each name of a tree refers to, and the names that are errors.

use super::environment::Environment;
use super::grammar::At;
use crate::syntax::tree::{
    Def, Expr, ExprId, Exprs, Group, Header, Ident, Meaning, Pattern, Shape, Sides, Statement, variables,
};
use crate::syntax::words::is_run_of_letters;
use crate::syntax::{Scope, advice};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn statement(statement: &Statement, exprs: &mut Exprs, scope: &Scope, errors: &mut Vec<At<String>>) {
    match statement {
        Statement::Def(def) => with_resolver(exprs, scope, errors, |resolver| resolver.definition(def)),
        Statement::Term { body, .. } => term(*body, exprs, scope, errors),
        Statement::Claim { sides, .. } | Statement::Pair { sides, .. } => {
            self::sides(sides, exprs, scope, errors)
        }
        Statement::Assertion(line) => under_header(&line.header, &line.terms, exprs, scope, errors),
        Statement::Data { constructors, .. } => {
            errors.extend(named_twice("constructor", constructors.iter().map(|it| &it.name)))
        }
        _ => {}
    }
}

pub fn term(term: ExprId, exprs: &mut Exprs, scope: &Scope, errors: &mut Vec<At<String>>) {
    with_resolver(exprs, scope, errors, |resolver| resolver.expr(term));
}

pub fn sides(sides: &Sides, exprs: &mut Exprs, scope: &Scope, errors: &mut Vec<At<String>>) {
    under_header(&sides.header, &sides.terms, exprs, scope, errors);
}

pub fn under_header(
    header: &Header,
    terms: &[ExprId],
    exprs: &mut Exprs,
    scope: &Scope,
    errors: &mut Vec<At<String>>,
) {
    errors.extend(named_twice("variable", header.variables()));
    for Ident { name, tokens } in header.variables() {
        if *name == Name::hole() || name.as_str().starts_with(char::is_uppercase) {
            errors.push((
                format!("`{name}` cannot be a typed variable; write a name in lower case"),
                tokens.clone(),
            ));
        }
    }
    with_resolver(exprs, scope, errors, |resolver| {
        resolver.names.declare(header.variables());
        resolver.all(header.condition.as_slice());
        resolver.all(terms);
    });
}

fn with_resolver(
    exprs: &mut Exprs,
    scope: &Scope,
    errors: &mut Vec<At<String>>,
    work: impl FnOnce(&mut Resolver),
) {
    exprs.resolve(|exprs, meanings| {
        work(&mut Resolver {
            exprs,
            is_used: vec![false; meanings.len()],
            meanings,
            errors,
            names: Environment::new(scope),
            in_definition: false,
            last_free: FxHashMap::default(),
            last_error: None,
        })
    });
}

struct Resolver<'a> {
    exprs: &'a Exprs,
    meanings: &'a mut [Option<Meaning>],
    errors: &'a mut Vec<At<String>>,
    names: Environment<'a>,
    /// A definition may have no free variables.
    in_definition: bool,
    /// For the token of each binder.
    is_used: Vec<bool>,
    /// The last token at which each variable stood with no binder.
    last_free: FxHashMap<Name, usize>,
    /// The first token of the last part that could not be read.
    last_error: Option<usize>,
}

impl Resolver<'_> {
    fn definition(&mut self, Def { template, group }: &Def) {
        self.in_definition = true;
        if let Some(first) = group.functions.first() {
            self.names.enter_definition(first.name.name, !first.parameters.is_empty(), group.is_recursive);
        }
        self.errors.extend(named_twice("parameter", template));
        self.names.bind(template);
        self.group(group);
    }

    fn all(&mut self, ids: &[ExprId]) {
        for id in ids {
            self.expr(*id);
        }
    }

    fn expr(&mut self, mut id: ExprId) {
        // A loop takes `f (g (h ..))`, the commonest way to be deep.
        let exprs = self.exprs;
        while let Expr::Apply { function, arguments } = &exprs[exprs.unbracketed(id)].expr
            && let Some((last, others)) = arguments.split_last()
        {
            crate::stack::deep(|| {
                self.expr(*function);
                self.all(others);
            });
            id = *last;
        }
        // Past all the brackets at once, or each pair of them would look through the rest again.
        crate::stack::deep(|| self.parts(exprs.unbracketed(id)));
    }

    fn parts(&mut self, id: ExprId) {
        let exprs = self.exprs;
        let start = exprs[id].tokens.start;
        match &exprs[id].expr {
            Expr::Name(name) => self.name(*name, start),
            Expr::Numeral(_) | Expr::Control(_) | Expr::Do(_) => {}
            Expr::Ml(expr) => self.all(expr.parts()),
            Expr::Error => self.last_error = Some(start),
            Expr::Bracketed(body) | Expr::Reset(body) | Expr::Abort(body) => self.expr(*body),
            Expr::Program { body, .. } | Expr::Plug { body, .. } => self.expr(*body),
            Expr::List(items) | Expr::Tuple(items) | Expr::Unknown { parameters: items, .. } => {
                self.all(items)
            }
            Expr::Apply { function, arguments } => {
                self.expr(*function);
                self.all(arguments);
            }
            Expr::Call { template, arguments } => {
                self.name(*template, start);
                self.all(arguments);
            }
            Expr::Lambda { parameters, body } => {
                self.parameters(parameters, *body);
                self.require_letters_apart(parameters.iter().filter_map(Pattern::as_variable));
            }
            Expr::Capture { parameters, body, .. } => {
                self.below(parameters, *body);
                self.require_letters_apart(parameters);
            }
            Expr::Rec(function) => {
                let depth = self.names.depth();
                self.names.bind([&function.name]);
                self.parameters(&function.parameters, function.body);
                self.names.unbind_to(depth);
            }
            Expr::Let { group, body } => {
                self.group(group);
                self.below(group.names(), *body);
            }
            Expr::LetPattern { pattern, value, body } => {
                self.expr(*value);
                self.branch(pattern, *body);
            }
            Expr::Sequence { first, second } => self.all(&[*first, *second]),
            Expr::If { condition, then, otherwise } => self.all(&[*condition, *then, *otherwise]),
            Expr::Match { subject, arms } => {
                self.expr(*subject);
                for arm in arms {
                    self.branch(&arm.pattern, arm.body);
                }
            }
            Expr::Infix { operator, left, right } => {
                self.defined(operator.name(), exprs[*left].tokens.end);
                self.all(&[*left, *right]);
            }
            Expr::Section(operator) => self.defined(operator.name(), start + 1),
            Expr::Handle { body, clauses } => {
                self.expr(*body);
                for clause in clauses {
                    self.errors.extend(named_twice("variable", variables(&clause.parameters)));
                    self.parameters(&clause.parameters, clause.body);
                }
            }
        }
    }

    fn below<'i>(&mut self, binders: impl IntoIterator<Item = &'i Ident>, body: ExprId) {
        let depth = self.names.depth();
        self.names.bind(binders);
        self.expr(body);
        self.names.unbind_to(depth);
    }

    #[inline(never)]
    fn group(&mut self, group: &Group) {
        let depth = self.names.depth();
        self.errors.extend(named_twice("function", group.names()));
        if group.is_recursive {
            self.names.bind(group.names());
        }
        for function in &group.functions {
            self.errors.extend(named_twice("parameter", variables(&function.parameters)));
            self.parameters(&function.parameters, function.body);
        }
        self.names.unbind_to(depth);
    }

    #[inline(never)]
    fn branch(&mut self, pattern: &Pattern, body: ExprId) {
        self.parameters(std::slice::from_ref(pattern), body);
    }

    #[inline(never)]
    fn parameters(&mut self, parameters: &[Pattern], body: ExprId) {
        for pattern in parameters.iter().filter(|it| it.as_variable().is_none()) {
            self.pattern(pattern);
        }
        self.below(variables(parameters), body);
    }

    #[inline(never)]
    fn pattern(&mut self, pattern: &Pattern) {
        for part in pattern.all() {
            if let Shape::Named(constructor) = &part.shape {
                self.defined(constructor.name, constructor.tokens.start);
            }
        }
        self.errors.extend(named_twice("variable", pattern.variables()));
    }

    /// An operator, or the constructor of a pattern, which no binder can hide.
    fn defined(&mut self, name: Name, token: usize) {
        self.meanings[token] = self.names.scope.find(name).map(Meaning::Defined);
    }

    #[inline(never)]
    fn name(&mut self, name: Name, token: usize) {
        let meaning = match self.names.meaning(name) {
            Meaning::Bound(_) if name == Name::hole() => Meaning::Free,
            meaning => meaning,
        };
        self.meanings[token] = Some(meaning);
        match meaning {
            Meaning::Bound(binder) => self.is_used[binder as usize] = true,
            Meaning::Defined(_) | Meaning::Typed(_) | Meaning::Builtin => {}
            Meaning::Free if let Some(message) = advice::of_another_calculus(name, self.names.scope) => {
                self.errors.push((message, token..token + 1));
            }
            Meaning::Free => {
                self.last_free.insert(name, token);
                if self.in_definition || name == Name::hole() || name.as_str().starts_with(char::is_uppercase)
                {
                    let message = advice::undefined(name, &self.names, self.in_definition, self.errors.len());
                    self.errors.push((message, token..token + 1));
                }
            }
        }
    }

    /// `\xy. x` for `\x y. x` would change what is proved.
    #[inline(never)]
    fn require_letters_apart<'i>(&mut self, parameters: impl IntoIterator<Item = &'i Ident>) {
        for Ident { name, tokens } in parameters {
            let may_be_used = self.is_used[tokens.start] || self.last_error > Some(tokens.start);
            if may_be_used || !is_run_of_letters(name.as_str()) {
                continue;
            }
            let letters: Vec<String> = name.as_str().chars().map(String::from).collect();
            if letters.iter().any(|letter| self.last_free.get(&Name::new(letter)) > Some(&tokens.start)) {
                let apart = letters.join(" ");
                let message =
                    format!("`{name}` is one binder, and it is never used; for several, write `\\{apart}.`");
                self.errors.push((message, tokens.clone()));
            }
        }
    }
}

pub(super) fn named_twice<'i>(what: &str, names: impl IntoIterator<Item = &'i Ident>) -> Option<At<String>> {
    let mut seen = FxHashSet::default();
    let twice = names.into_iter().find(|it| it.name != Name::hole() && !seen.insert(it.name))?;
    Some((format!("the {what} `{}` is named twice", twice.name), twice.tokens.clone()))
}
