//! What the tests share: short ways to read and check, and seeded random terms.

use crate::calculus::{self, CalculusRef, Goal};
use crate::limits::{Budget, Limits};
use crate::proof::{Report, Session, Task};
use crate::syntax::{File, Printer, Scope, parse_file, parse_pair, parse_term};
use crate::term::{Abstraction, Context, Frame, Handler, Instance, Kind, Name, Pair, Position, Term};
use std::sync::Arc;

pub fn calculus(name: &str) -> CalculusRef {
    calculus::named(name).unwrap()
}

pub fn term(name: &str, text: &str) -> Term {
    parse_term(text, calculus(name), &Scope::default())
        .unwrap_or_else(|errors| panic!("{}", errors.render("term", text)))
}

pub fn pair(name: &str, text: &str) -> Pair {
    parse_pair(text, calculus(name), &Scope::default(), None)
        .unwrap_or_else(|errors| panic!("{}", errors.render("pair", text)))
        .0
}

pub fn goal(name: &str, text: &str) -> Goal {
    Goal::new(pair(name, text))
}

pub fn file(text: &str) -> File {
    parse_file(text).unwrap_or_else(|errors| panic!("{}", errors.render("file", text)))
}

pub fn show(calculus: CalculusRef, term: &Term) -> String {
    Printer::new(calculus, &Scope::default()).term(term).text
}

pub fn show_pair(calculus: CalculusRef, pair: &Pair) -> String {
    Printer::new(calculus, &Scope::default()).pair(pair)
}

/// No timeout, so that a slow machine gets the same results.
pub fn limits(fuel: u64) -> Limits {
    Limits { fuel, timeout: None, ..Limits::default() }
}

pub fn budget() -> Budget {
    limits(20_000).start()
}

pub fn reports(text: &str, task: Task, limits: Limits) -> Vec<Arc<Report>> {
    let session = Session::new(&file(text), task, limits);
    (0..session.claims().len()).map(|index| session.report(index).clone()).collect()
}

/// The verdict of the last claim.
pub fn verdict(text: &str, task: Task) -> &'static str {
    reports(text, task, limits(20_000)).last().unwrap().verdict.name()
}

/// How many cases a property test tries. `DIACRITIC_CASES=100` makes every one a hundred times longer.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("DIACRITIC_CASES").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

/// The operations of random terms, handlers and contexts.
pub const LABELS: [&str; 2] = ["l", "m"];

pub struct Random {
    pub rng: fastrand::Rng,
    pub calculus: CalculusRef,
    /// The free variables that terms may have.
    pub free: &'static [&'static str],
}

impl Random {
    pub fn new(calculus: CalculusRef, seed: u64) -> Random {
        Random { rng: fastrand::Rng::with_seed(seed), calculus, free: &["f", "g", "x"] }
    }

    /// One for each calculus and each of `count` seeds.
    pub fn each(count: u64) -> impl Iterator<Item = Random> {
        cases(count).flat_map(|seed| calculus::ALL.map(|calculus| Random::new(calculus, seed)))
    }

    pub fn term(&mut self, size: usize) -> Term {
        self.under(size, 0)
    }

    /// A term of about `size` nodes, under so many `binders`.
    pub fn under(&mut self, size: usize, binders: u32) -> Term {
        let delimited = self.calculus.has_resets();
        let abortive = self.calculus.has_programs();
        let operator = Term::new(if delimited { Kind::Shift } else { Kind::Callcc });
        match (size, self.rng.u8(..20)) {
            (..=1, 0) if delimited || abortive => operator,
            (..=1, 0) if self.has_handlers() => Term::new(Kind::Do(self.label())),
            (..=1, ..14) if binders > 0 => Term::bound(self.rng.u32(..binders)),
            (..=1, _) => {
                self.rng.choice(self.free).map_or_else(Term::identity, |name| Term::var(Name::new(name)))
            }
            (_, 0..2) if delimited || abortive => Term::app(operator, self.function(size - 1, binders)),
            (_, 2..4) if delimited => Term::reset(self.under(size - 1, binders)),
            (_, 2) if abortive => Term::abort(self.under(size - 1, binders)),
            (_, 0..4) if self.has_handlers() => Term::raise(self.label(), self.under(size - 1, binders)),
            (4.., 4..8) if self.has_handlers() => {
                let body = self.rng.usize(2..size - 1);
                Term::handle(self.under(body, binders), self.handler(size - body, binders))
            }
            (_, 10..12) if self.has_handlers() => self.function(size, binders),
            (_, ..10) => self.function(size, binders),
            (_, choice) => {
                let left = self.rng.usize(1..size);
                let function =
                    if choice < 13 { self.function(left, binders) } else { self.under(left, binders) };
                Term::app(function, self.under(size - left, binders))
            }
        }
    }

    /// The few names make binders shadow and clash.
    fn function(&mut self, size: usize, binders: u32) -> Term {
        let hint = Name::new(["x", "y", "x1", "f", "xy"][self.rng.usize(..5)]);
        Term::lam(hint, self.under(size.saturating_sub(1), binders + 1))
    }

    pub fn has_handlers(&self) -> bool {
        self.calculus.has_handlers()
    }

    pub fn label(&mut self) -> Name {
        Name::new(LABELS[self.rng.usize(..LABELS.len())])
    }

    /// The `H` of `handle t with H`. Most have one clause, and half of the clauses start by resuming.
    pub fn handler(&mut self, size: usize, binders: u32) -> Term {
        let labels = match self.rng.u8(..8) {
            0 => Vec::new(),
            1 | 2 => LABELS.map(Name::new).into(),
            _ => vec![self.label()],
        };
        let size = size / labels.len().max(1);
        let clauses = labels.into_iter().map(|label| {
            let body = self.under(size, binders + 2);
            let body = if self.rng.bool() { Term::app(Term::bound(0), body) } else { body };
            (label, Term::lam(Name::new("x"), Term::lam(Name::new("k"), body)))
        });
        let clauses = clauses.collect();
        let on_return = if self.rng.u8(..3) == 0 { self.function(size, binders) } else { Term::identity() };
        Handler::build(clauses, on_return)
    }

    /// What a variable may stand for.
    pub fn value(&mut self, size: usize) -> Term {
        if self.calculus.is_by_value() { self.function(size, 0) } else { self.term(size) }
    }

    /// A pure evaluation context.
    pub fn context(&mut self, frames: usize) -> Context {
        let frame = |random: &mut Random| match random.calculus.is_by_value() && random.rng.bool() {
            true => Frame::ArgumentOf(random.value(4)),
            false => Frame::AppliedTo(random.term(4)),
        };
        (0..self.rng.usize(..=frames)).map(|_| frame(self)).collect()
    }

    /// An evaluation context, with handlers around its hole if the calculus has them.
    pub fn handling_context(&mut self, frames: usize) -> Context {
        let mut context = self.context(frames);
        for _ in 0..if self.has_handlers() { self.rng.u8(..3) } else { 0 } {
            context = context.push(Frame::Handle(self.handler(4, 0)));
            context = self.context(1).frames().cloned().fold(context, Context::push);
        }
        context
    }

    /// A value for a free variable of a term under test. With handlers, many raise an operation when called.
    pub fn closing_value(&mut self, size: usize) -> Term {
        if !self.has_handlers() || self.rng.bool() {
            return self.value(size);
        }
        let raising = Term::raise(self.label(), self.under(2, 1));
        Term::lam(Name::new("x"), self.context(1).plug(raising))
    }

    /// The position of a subterm, and not that of a clause or of its binders.
    fn position(&mut self, term: &Term) -> Position {
        loop {
            let position = Position(self.rng.u64(..term.size()));
            let replaced = term.replace_at(&[position], &mut |_| Term::var(Name::hole()));
            if self.calculus.admits(&replaced) {
                return position;
            }
        }
    }

    /// `term` with `change` applied to one subterm, of which it is told how many binders are above it.
    fn somewhere(&mut self, term: &Term, change: impl Fn(&mut Random, Term, u32) -> Term) -> Term {
        let position = self.position(term);
        let path = term.path_to(position).unwrap();
        let binders = (0..path.len()).filter(|depth| term.follow(&path[..*depth]).unwrap().is_lam()).count();
        term.replace_at(&[position], &mut |old| change(self, old, binders as u32))
    }

    /// A term and another that differs from it in one small subterm.
    pub fn near_pair(&mut self, size: usize) -> Pair {
        let term = self.term(size);
        let change = |random: &mut Random, old: Term, binders| match random.rng.u8(..3) {
            _ if old.size() <= 4 => random.under(old.size() as usize + 1, binders),
            0 => Term::app(old, random.under(1, binders)),
            _ => Term::app(random.under(2, binders), old),
        };
        Pair::new(self.somewhere(&term, change), term)
    }

    /// A term and another that is bisimilar to it, by up to three expansions anywhere inside.
    pub fn equal_pair(&mut self, size: usize) -> Pair {
        let expand = |random: &mut Random, old: Term, _| {
            let calculus = random.calculus;
            let x = Name::new("x");
            let has_eta = !matches!(calculus.name(), "lazy" | "lambda-no-eta");
            match random.rng.u8(..5) {
                0 if has_eta && (old.is_value() || !calculus.is_by_value()) => {
                    Term::lam(x, Term::app(old.lift(1), Term::bound(0)))
                }
                1 if calculus.has_programs() => {
                    Term::app(Term::new(Kind::Callcc), Term::lam(x, Term::app(Term::bound(0), old.lift(1))))
                }
                1 if calculus.has_resets() && old.is_value() => Term::reset(old),
                1 if random.has_handlers() => {
                    let label = random.label();
                    let forward = Term::app(Term::bound(0), Term::raise(label, Term::bound(1)));
                    let clause = Term::lam(x, Term::lam(Name::new("k"), forward));
                    Term::handle(old, Handler::build(vec![(label, clause)], Term::identity()))
                }
                2 => Term::app(Term::lam(x, old.lift(1)), random.value(3)),
                _ => Term::app(Term::identity(), old),
            }
        };
        let term = self.term(size);
        Pair::new((0..self.rng.u8(1..=3)).fold(term.clone(), |term, _| self.somewhere(&term, expand)), term)
    }

    pub fn instance(&mut self, law: &Pair) -> Instance {
        let mut instance = Instance::default();
        for (name, parameters) in law.unknowns() {
            let size = self.rng.usize(1..8);
            match parameters {
                Some(parameters) => instance
                    .terms
                    .extend([(name, Abstraction { parameters, body: self.under(size, parameters as u32) })]),
                None => instance.contexts.extend([(name, self.context(2))]),
            }
        }
        instance
    }

    /// A file of one claim about two terms.
    pub fn claim(&self, terms: &Pair) -> String {
        format!(
            "calculus {}\nclaim c: {} ~ {}\n",
            self.calculus.name(),
            show(self.calculus, &terms.left),
            show(self.calculus, &terms.right)
        )
    }
}
