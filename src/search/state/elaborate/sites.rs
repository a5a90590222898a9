//! A name for each function and each cell of a claim, by which the lines of a proof speak of it.
//!
//! It is the name of its binder, or `fun`. A second of that name on one side is `name2`, and the right side's have a prime.
//! A curried function counts as called when it has its last argument.

use super::plan::on_side;
use crate::calculus::Goal;
use crate::stack::deep;
use crate::term::{Kind, Name, Op, Pair, Side, Term};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Sites {
    goal: Goal,
    /// By the hint of the last binder, which is made unlike any other and outlives substitution.
    sites: FxHashMap<Name, Site>,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub name: Name,
    pub side: Side,
    /// The function as it is written, with loose indices for what it captures.
    pub source: Term,
    /// The binders around it that change from call to call, the innermost first.
    pub parameters: Vec<Name>,
    /// Whether it stands inside a `rec`.
    pub is_recursive: bool,
}

impl Sites {
    pub fn of(goal: &Goal) -> Sites {
        let mut sites = FxHashMap::default();
        let sides = Pair::from_fn(|side| {
            let mut naming = Naming {
                side,
                sites: &mut sites,
                functions: FxHashSet::default(),
                cells: FxHashSet::default(),
                done: FxHashMap::default(),
            };
            naming.term(&goal.sides()[side], &Around::default())
        });
        Sites { goal: goal.with_sides(sides), sites }
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// By name.
    pub fn all(&self) -> Vec<&Site> {
        let mut all: Vec<&Site> = self.sites.values().collect();
        all.sort_by_key(|site| site.name.as_str());
        all
    }

    pub fn of_closure(&self, closure: &Term) -> Option<&Site> {
        let Kind::Lam(hint, _) = last_binder(closure)?.kind() else { return None };
        hint.is_unique().then(|| self.sites.get(hint))?
    }

    pub fn of_call(&self, call: &Term) -> Option<&Site> {
        if let Kind::App([function, _]) = call.kind() { self.of_closure(function) } else { None }
    }
}

/// The abstraction that takes a closure's argument.
pub fn last_binder(closure: &Term) -> Option<&Term> {
    match closure.kind() {
        Kind::Lam(..) => Some(closure),
        Kind::Op(Op::Rec, child) => child.first()?.under_binders(1),
        _ => None,
    }
}

struct Naming<'a> {
    side: Side,
    sites: &'a mut FxHashMap<Name, Site>,
    functions: FxHashSet<Name>,
    cells: FxHashSet<Name>,
    /// A definition is named once, however often it is used.
    done: FxHashMap<usize, Term>,
}

#[derive(Clone, Default)]
struct Around {
    /// What a function that stands here is called.
    name: Option<Name>,
    /// The binders since the `rec` or the curried function began, the outermost first.
    parameters: Vec<Name>,
    is_recursive: bool,
}

impl Around {
    /// Inside a function that is not recursive, nothing that it binds changes from round to round.
    fn unnamed(&self) -> Around {
        if self.is_recursive { Around { name: None, ..self.clone() } } else { Around::default() }
    }

    fn under(&self, binder: Name) -> Around {
        let mut around = self.clone();
        if self.is_recursive || self.name.is_some() {
            around.parameters.push(binder);
        }
        around
    }
}

impl Naming<'_> {
    fn term(&mut self, term: &Term, around: &Around) -> Term {
        if term.loose() > 0 {
            return deep(|| self.node(term, around));
        }
        if let Some(done) = self.done.get(&term.address()) {
            return done.clone();
        }
        let named = deep(|| self.node(term, around));
        self.done.insert(term.address(), named.clone());
        named
    }

    fn node(&mut self, term: &Term, around: &Around) -> Term {
        match term.kind() {
            Kind::Lam(..) => self.function(term, around, |function| function),
            Kind::Op(Op::Rec, child) => {
                let Kind::Lam(name, function) = child[0].kind() else { return term.clone() };
                let inside = Around { name: Some(*name), parameters: Vec::new(), is_recursive: true };
                self.function(function, &inside, |function| Term::op(Op::Rec, [Term::lam(*name, function)]))
            }
            Kind::App([function, bound]) if function.is_lam() => {
                self.binding(function, bound, &around.unnamed())
            }
            Kind::Op(Op::Typed(_), _) => term.map_children(|_, inner| self.term(inner, around)),
            Kind::Op(Op::Match(of), _) => {
                let inside = if of.constructors().len() == 1 && is_curried(term) {
                    around.clone()
                } else {
                    around.unnamed()
                };
                term.map_children(|index, child| match index.checked_sub(1) {
                    Some(branch) => self.branch(child, of.constructor(branch).fields(), &inside),
                    None => self.term(child, &around.unnamed()),
                })
            }
            _ => term.map_children(|_, child| self.term(child, &around.unnamed())),
        }
    }

    fn function(&mut self, function: &Term, around: &Around, whole: impl Fn(Term) -> Term) -> Term {
        let Kind::Lam(hint, body) = function.kind() else { return whole(function.clone()) };
        let name = around.name.unwrap_or(Name::new("fun"));
        if is_curried(body) {
            let inside = Around { name: Some(name), ..around.clone() }.under(*hint);
            return whole(Term::lam(*hint, self.term(body, &inside)));
        }
        let name = on_side(distinct(name, &mut self.functions).as_str(), self.side);
        let mark = hint.unique();
        let named = whole(Term::lam(mark, self.term(body, &around.unnamed().under(*hint))));
        let parameters = around.parameters.iter().rev().copied().collect();
        let site = Site {
            name,
            side: self.side,
            source: named.erased(),
            parameters,
            is_recursive: around.is_recursive,
        };
        self.sites.insert(mark, site);
        named
    }

    /// `let x = bound in body`
    fn binding(&mut self, function: &Term, bound: &Term, around: &Around) -> Term {
        let Kind::Lam(hint, body) = function.kind() else { return function.clone() };
        let mut hint = *hint;
        if matches!(unannotated(bound).as_op(), Some((Op::Ref, _))) {
            let name = distinct(hint, &mut self.cells);
            hint = hint.note().map_or(name, |note| name.noted(note));
        }
        let bound = self.term(bound, &Around { name: Some(hint), ..around.clone() });
        Term::app(Term::lam(hint, self.term(body, &around.under(hint))), bound)
    }

    fn branch(&mut self, branch: &Term, fields: usize, around: &Around) -> Term {
        match branch.kind() {
            Kind::Lam(hint, rest) if fields > 0 => {
                Term::lam(*hint, self.branch(rest, fields - 1, &around.under(*hint)))
            }
            _ => self.term(branch, around),
        }
    }
}

fn unannotated(mut term: &Term) -> &Term {
    while let Some((Op::Typed(_), [inner])) = term.as_op() {
        term = inner;
    }
    term
}

/// Whether the body is a function, once it has taken some variables apart.
fn is_curried(mut body: &Term) -> bool {
    loop {
        body = unannotated(body);
        let Some((Op::Match(of), [subject, branch])) = body.as_op() else { return body.is_lam() };
        match branch.under_binders(of.constructor(0).fields()) {
            Some(inner) if subject.is_value() => body = inner,
            _ => return false,
        }
    }
}

fn distinct(hint: Name, taken: &mut FxHashSet<Name>) -> Name {
    let is_word = hint.as_str().starts_with(char::is_alphabetic);
    let stem = if is_word { hint.as_str().trim_end_matches('\'') } else { "it" };
    let numbered = (2..).map(|number| Name::new(&format!("{stem}{number}")));
    std::iter::once(Name::new(stem)).chain(numbered).find(|name| taken.insert(*name)).unwrap_or(hint)
}

/// The names that a function gives to the parts of its argument, in order.
pub fn parameter_names(function: &Term) -> Vec<Name> {
    let Some(Kind::Lam(hint, body)) = last_binder(function).map(Term::kind) else { return Vec::new() };
    match body.as_op() {
        Some((Op::Match(_), [subject, _])) if matches!(subject.kind(), Kind::Bound(0)) => {
            field_names(body, 0)
        }
        _ => vec![plain(*hint)],
    }
}

/// The names that a branch of a `match` gives to its fields.
pub fn field_names(matching: &Term, branch: usize) -> Vec<Name> {
    let Some((Op::Match(of), [_, branches @ ..])) = matching.as_op() else { return Vec::new() };
    let Some(first) = branches.get(branch) else { return Vec::new() };
    let binders = (0..of.constructor(branch).fields()).filter_map(|depth| first.under_binders(depth));
    binders
        .filter_map(|binder| if let Kind::Lam(hint, _) = binder.kind() { Some(plain(*hint)) } else { None })
        .collect()
}

/// A name that a line can write.
pub fn plain(hint: Name) -> Name {
    let is_word = hint.as_str().starts_with(char::is_alphabetic);
    Name::new(if is_word { hint.as_str().trim_end_matches('\'') } else { "v" })
}
