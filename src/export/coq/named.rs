//! Terms in the named notation of a `Statement.v`, with the user's definitions folded back.

use super::glossary::Glossary;
use super::layout::{Breaks, Doc};
use super::subject::Open;
use super::words::{comment, spelled, string, unused};
use crate::notation::maker;
use crate::stack::deep;
use crate::syntax::{Call, Scope};
use crate::term::{Handler, Kind, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// What is nested deeper gets a definition of its own, since Coq recurses on what it reads.
const MOST_NESTING: usize = 120;

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Binder,
    Application,
    Atom,
}

pub struct Expr(pub Doc, pub Level);

impl Expr {
    pub fn name(name: impl Into<String>) -> Expr {
        Expr(Doc::word(name), Level::Atom)
    }

    pub fn call(self, arguments: impl IntoIterator<Item = Doc>) -> Expr {
        let mut arguments = arguments.into_iter().peekable();
        if arguments.peek().is_none() {
            return self;
        }
        Expr(Doc::filled([self.at(Level::Atom)].into_iter().chain(arguments)), Level::Application)
    }

    /// In brackets, if it is looser than `level`.
    pub fn at(self, level: Level) -> Doc {
        if self.1 < level { self.0.between("(", ")") } else { self.0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Term,
    Context,
    ContextVariable,
    Variable,
}

/// The identifiers for what is [`Open`], in its order.
#[derive(Default)]
pub struct Quantified {
    pub terms: Vec<String>,
    /// The unknown contexts, and then the context variables.
    pub contexts: Vec<String>,
    pub variables: Vec<String>,
}

impl Quantified {
    /// `(t s : term) (E : list frame)`
    pub fn unknowns(&self) -> impl Iterator<Item = Doc> {
        typed(&self.terms, "term").into_iter().chain(typed(&self.contexts, "list frame"))
    }
}

pub fn typed(names: &[String], sort: &str) -> Option<Doc> {
    (!names.is_empty()).then(|| Doc::filled(names.iter().map(Doc::word)).between("(", &format!(" : {sort})")))
}

/// Writes one statement or one definition.
pub struct Writer<'a> {
    pub glossary: &'a mut Glossary,
    pub scope: Scope,
    /// The definition that is being written. Its body cannot mention it, so a binder may have its name.
    defining: Option<String>,
    open: FxHashMap<(Sort, Name), String>,
    binders: Vec<String>,
    in_sight: FxHashSet<String>,
    nesting: usize,
}

impl<'a> Writer<'a> {
    pub fn new(glossary: &'a mut Glossary, scope: Scope) -> Writer<'a> {
        Writer {
            glossary,
            scope,
            defining: None,
            open: FxHashMap::default(),
            binders: Vec::new(),
            in_sight: FxHashSet::default(),
            nesting: 0,
        }
    }

    /// An identifier that hides nothing.
    pub fn local(&mut self, hint: Name) -> String {
        let is_global = |name: &str| {
            self.defining.as_deref() != Some(name)
                && (self.glossary.is_defined(name) || self.scope.is_defined_in_file(Name::new(name)))
        };
        let name = unused(&spelled(hint), |name| self.in_sight.contains(name) || is_global(name));
        self.glossary.note_bound(&name);
        self.in_sight.insert(name.clone());
        name
    }

    pub fn quantify(&mut self, open: &Open) -> Quantified {
        for (sort, name) in sorted(open) {
            let local = self.local(name);
            self.open.insert((sort, name), local);
        }
        let of = |wanted: &[Sort]| {
            let names = sorted(open).filter(|(sort, _)| wanted.contains(sort));
            names.map(|(sort, name)| self.opened(sort, name)).collect()
        };
        Quantified {
            terms: of(&[Sort::Term]),
            contexts: of(&[Sort::Context, Sort::ContextVariable]),
            variables: of(&[Sort::Variable]),
        }
    }

    fn opened(&self, sort: Sort, name: Name) -> String {
        self.open.get(&(sort, name)).cloned().unwrap_or_default()
    }

    pub fn atom(&mut self, term: &Term) -> Doc {
        self.expr(term).at(Level::Atom)
    }

    pub fn expr(&mut self, term: &Term) -> Expr {
        if self.is_too_deep(term) {
            return self.part(term);
        }
        self.nesting += 1;
        let expr = deep(|| self.folded(term).unwrap_or_else(|| self.plain(term)));
        self.nesting -= 1;
        expr
    }

    fn is_too_deep(&self, term: &Term) -> bool {
        self.nesting >= MOST_NESTING && term.size() > 16
    }

    fn folded(&mut self, term: &Term) -> Option<Expr> {
        if self.glossary.is_of_ml {
            return self.defined(term).or_else(|| self.of_ml(term));
        }
        self.natural(term).or_else(|| self.defined(term)).or_else(|| self.construct(term))
    }

    fn plain(&mut self, term: &Term) -> Expr {
        match term.kind() {
            Kind::Bound(index) => {
                Expr::name(self.binders.iter().rev().nth(*index as usize).map_or("_", |it| it))
            }
            Kind::Var(x) => Expr::name(self.opened(Sort::Variable, *x)),
            Kind::Lam(..) => self.abstraction(term),
            Kind::App(_) => self.application(term),
            Kind::Shift => Expr::name("shift"),
            Kind::Reset(t) => self.prefixed("reset", t),
            Kind::Callcc => Expr::name("callcc"),
            Kind::Abort(p) => self.prefixed("abort", p),
            Kind::In(c, t) => self.around(Sort::ContextVariable, *c, t),
            Kind::Plug(e, t) => self.around(Sort::Context, *e, t),
            Kind::Do(label) => Expr::name("do").call([Doc::word(string(label.as_str()))]),
            Kind::Handle([t, handler]) => self.handle(t, Handler(handler)),
            // No untyped calculus admits these.
            Kind::Clause(..) | Kind::Int(_) | Kind::Op(..) => Expr::name("_"),
            Kind::Unknown(name, parameters) => {
                let parameters = parameters.iter().map(|s| self.expr(s).0).collect();
                let name = Doc::word(self.opened(Sort::Term, *name));
                Expr::name("unknown").call([name, Doc::list(Breaks::AsNeeded, parameters)])
            }
        }
    }

    fn around(&mut self, sort: Sort, context: Name, t: &Term) -> Expr {
        self.prefixed(&format!("around {}", self.opened(sort, context)), t)
    }

    /// `t` starts on the line of `words`, however long it is.
    pub fn prefixed(&mut self, words: &str, t: &Term) -> Expr {
        Expr(self.atom(t).between(&format!("{words} "), ""), Level::Application)
    }

    /// The names of the first `count` binders of `function`, and what is below them.
    pub fn below(&mut self, mut function: &Term, count: usize) -> (Vec<String>, Expr) {
        let outer = self.binders.len();
        while let Kind::Lam(hint, body) = function.kind()
            && self.binders.len() < outer + count
        {
            let is_blank = *hint == Name::hole() && body.lower(1).is_some();
            let name = if is_blank { "_".into() } else { self.local(*hint) };
            self.binders.push(name);
            function = body;
        }
        self.nesting += count;
        let body = self.expr(function);
        self.nesting -= count;
        let names = self.binders.split_off(outer);
        for name in &names {
            self.in_sight.remove(name);
        }
        (names, body)
    }

    fn binding(&mut self, function: &Term, count: usize, [opening, closing]: [&str; 2]) -> Expr {
        let (names, body) = self.below(function, count);
        if names.is_empty() {
            return body;
        }
        let heading = Doc::filled(names.into_iter().map(Doc::word)).between(opening, closing);
        Expr(Doc::filled([heading, body.0]), Level::Binder)
    }

    /// Coq's own function, for a branch.
    pub fn function(&mut self, function: &Term, count: usize) -> Expr {
        self.binding(function, count, ["fun ", " =>"])
    }

    fn abstraction(&mut self, term: &Term) -> Expr {
        let bodies = std::iter::successors(term.children().first(), |body| body.children().first());
        let more = bodies.take(MOST_NESTING).take_while(|body| body.is_lam() && !self.has_own_form(body));
        self.binding(term, 1 + more.count(), ["λ ", ","])
    }

    fn application(&mut self, term: &Term) -> Expr {
        let mut function = term;
        let mut arguments = Vec::new();
        while let Kind::App([inner, argument]) = function.kind()
            && (arguments.is_empty() || arguments.len() < MOST_NESTING && !self.has_own_form(function))
        {
            arguments.push(argument);
            function = inner;
        }
        self.nesting += arguments.len() - 1;
        let function = self.expr(function);
        let written: Vec<Doc> = arguments.iter().rev().map(|argument| self.atom(argument)).collect();
        self.nesting -= arguments.len() - 1;
        function.call(written)
    }

    fn handle(&mut self, t: &Term, handler: Handler) -> Expr {
        let handled = Expr::name("handle").call([self.atom(t)]).0;
        let clause = |(label, clause): (Name, &Term)| {
            // Inside a list, Coq does not know the types of the binders.
            let clause = self.binding(clause, 2, ["fun ", " : expr =>"]);
            clause.0.between(&format!("({}, ", string(label.as_str())), ")")
        };
        let clauses = Doc::list(Breaks::Aligned, handler.clauses().map(clause).collect());
        let returned = self.function(handler.on_return(), 1).at(Level::Atom);
        Expr(Doc::group(Breaks::Everywhere, [handled, clauses, returned]), Level::Application)
    }

    fn has_own_form(&self, term: &Term) -> bool {
        self.call(term).is_some() || self.is_construct(term)
    }

    /// A constructor is written as what it makes.
    fn call(&self, term: &Term) -> Option<Call> {
        let call = self.scope.call_of(term, self.glossary.passing)?;
        maker(&call.body).is_none_or(|constructor| constructor.name() != call.name).then_some(call)
    }

    fn defined(&mut self, term: &Term) -> Option<Expr> {
        let call = self.call(term)?;
        let key = (call.name, call.parameters.len(), call.body.clone());
        let name = self.glossary.definitions.get(&key).cloned().unwrap_or_else(|| {
            let name = self.glossary.global(&spelled(call.name));
            let note = (name != call.name.as_str()).then(|| format!("In the file, this is `{}`.", call.name));
            self.define(&name, &call, note.as_deref());
            self.glossary.definitions.insert(key, name.clone());
            name
        });
        Some(self.called(name, &call))
    }

    /// A definition for `term`, with a parameter for each binder above it that it uses.
    fn part(&mut self, term: &Term) -> Expr {
        let mut used = BTreeSet::new();
        term.map_loose(|index, depth| {
            used.insert(index);
            Term::bound(index + depth)
        });
        let used: Vec<u32> = used.into_iter().collect();
        let body =
            term.map_loose(|index, depth| Term::bound(used.partition_point(|it| *it < index) as u32 + depth));
        let hint =
            |index: &u32| Name::new(self.binders.iter().rev().nth(*index as usize).map_or("x", |it| it));
        let parameters = used.iter().rev().map(hint).collect();
        let arguments = used.into_iter().rev().map(Term::bound).collect();
        self.glossary.parts += 1;
        let name = self.glossary.global(&format!("part{}", self.glossary.parts));
        let call = Call { name: Name::new(&name), parameters, body, before: self.scope.clone(), arguments };
        self.define(&name, &call, Some("A part of a deep term."));
        self.called(name, &call)
    }

    /// What the body leaves open comes before its own parameters.
    fn define(&mut self, name: &str, call: &Call, note: Option<&str>) {
        let mut writer =
            Writer { defining: Some(name.into()), ..Writer::new(self.glossary, call.before.clone()) };
        let open = writer.quantify(&Open::of(&call.body));
        writer.binders = call.parameters.iter().map(|hint| writer.local(*hint)).collect();
        let parameters = typed(&[&open.variables[..], &writer.binders].concat(), "expr");
        let heading =
            [Doc::word(format!("Definition {name}"))].into_iter().chain(open.unknowns()).chain(parameters);
        let heading = Doc::filled(heading).between("", " :=");
        let body = writer.expr(&call.body).0;
        self.glossary.definitions_text += &note.map(comment).unwrap_or_default();
        self.glossary.definitions_text += &Doc::filled([heading, body]).sentence();
    }

    fn called(&mut self, name: String, call: &Call) -> Expr {
        let open = Open::of(&call.body);
        let mut arguments: Vec<Doc> =
            sorted(&open).map(|(sort, name)| Doc::word(self.opened(sort, name))).collect();
        arguments.extend(call.arguments.iter().map(|argument| self.atom(argument)));
        Expr::name(name).call(arguments)
    }
}

fn sorted(open: &Open) -> impl Iterator<Item = (Sort, Name)> {
    let terms = open.terms.iter().map(|(name, _)| (Sort::Term, *name));
    let others = [
        (Sort::Context, &open.contexts),
        (Sort::ContextVariable, &open.context_variables),
        (Sort::Variable, &open.variables),
    ];
    terms.chain(others.into_iter().flat_map(|(sort, names)| names.iter().map(move |name| (sort, *name))))
}
