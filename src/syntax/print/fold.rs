//! The first pass of printing: which nodes are shown, with definitions and numerals folded back.

use super::Abbreviations;
use crate::stack::deep;
use crate::syntax::scope::{Definition, Scope};
use crate::term::{Kind, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a part of a printed term is to the reader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    Context,
    /// The part of the context that the next step captures or throws away.
    Captured,
    Redex,
    Difference,
}

/// Roles along one path into a term. Each holds from its depth inwards, until the next.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub path: Vec<usize>,
    pub roles: Vec<(usize, Role)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// By the index of its binder's node.
    Bound(usize),
    Free(Name),
    Lam(Name),
    App,
    Constant(&'static str),
    Numeral(usize),
    /// A definition, with a child for each parameter.
    Defined(Name),
    Abbreviated(Name),
    Reset,
    Abort,
    In(Name),
    Unknown(Name),
    Plug(Name),
    /// What there was no room for.
    Cut,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub form: Form,
    pub role: Role,
    /// The index after its last descendant.
    pub end: usize,
}

/// Lists nodes in reading order.
pub struct Folder<'a> {
    scope: &'a Scope,
    folds: bool,
    /// What is nested deeper is cut.
    depth: usize,
    templates: Vec<&'a Definition>,
    /// Variables whose names no definition is printed with.
    kept: Option<&'a FxHashSet<Name>>,
    pub abbreviations: Option<&'a dyn Abbreviations>,
    /// Whether a whole term is written out even if it has a name.
    pub spells_out: bool,
    /// The abbreviations used, in reading order.
    pub abbreviated: Vec<(Name, Term)>,
    /// The place of each in that list.
    places: FxHashMap<Name, usize>,
    pub nodes: Vec<Node>,
    binders: Vec<usize>,
    room: u64,
    /// What is left for the marked part, however much came before it.
    reserve: u64,
    /// The length of each chain `f (.. (f x))` met so far, which is kept so that its address stays its own.
    chains: FxHashMap<usize, (Term, Option<usize>)>,
}

impl<'a> Folder<'a> {
    pub fn new(scope: &'a Scope, folds: bool, depth: usize) -> Folder<'a> {
        let templates = if folds { scope.templates() } else { Vec::new() };
        Folder {
            scope,
            folds,
            depth,
            templates,
            kept: None,
            abbreviations: None,
            spells_out: false,
            abbreviated: Vec::new(),
            places: FxHashMap::default(),
            nodes: Vec::new(),
            binders: Vec::new(),
            room: 0,
            reserve: 0,
            chains: FxHashMap::default(),
        }
    }

    pub fn keep(&mut self, variables: &'a FxHashSet<Name>) {
        self.templates.retain(|template| !variables.contains(&template.name));
        self.kept = Some(variables);
    }

    pub fn is_kept(&self, name: Name) -> bool {
        self.kept.is_some_and(|kept| kept.contains(&name))
    }

    /// Adds a whole term, of which at most `room` nodes are shown, and returns its root.
    pub fn add_root(&mut self, term: &Term, marks: &Marks, room: u64) -> usize {
        let root = self.nodes.len();
        self.room = room;
        self.reserve = room / 4;
        self.add(term, 0, Role::Plain, Some(marks));
        root
    }

    /// `marks` is `Some` while `term` lies on their path.
    fn add(&mut self, term: &Term, depth: usize, mut role: Role, marks: Option<&Marks>) {
        let starts = marks.and_then(|marks| marks.roles.iter().rfind(|(at, _)| *at == depth));
        role = starts.map_or(role, |(_, role)| *role);
        let towards_mark = marks.and_then(|marks| marks.path.get(depth).copied());
        let index = self.nodes.len();
        if starts.is_some() && towards_mark.is_none() {
            self.room = self.room.max(self.reserve);
        }

        let no_room = marks.is_none() && (self.room == 0 || depth > self.depth);
        let folded = if no_room {
            Some((Form::Cut, Vec::new()))
        } else if self.folds && towards_mark.is_none() && !(self.spells_out && depth == 0) {
            self.abbreviate(term).or_else(|| self.fold(term))
        } else {
            None
        };
        self.room = self.room.saturating_sub(1);
        let (form, children) = folded
            .as_ref()
            .map_or_else(|| (self.form(term), term.children()), |(form, arguments)| (*form, arguments));
        self.nodes.push(Node { form, role, end: 0 });

        let binds = matches!(form, Form::Lam(_));
        if binds {
            self.binders.push(index);
        }
        for (number, child) in children.iter().enumerate() {
            let marks = marks.filter(|_| towards_mark == Some(number));
            deep(|| self.add(child, depth + 1, role, marks));
        }
        if binds {
            self.binders.pop();
        }
        self.nodes[index].end = self.nodes.len();
    }

    fn form(&self, term: &Term) -> Form {
        match term.kind() {
            Kind::Bound(index) => {
                self.binders.iter().rev().nth(*index as usize).map_or(Form::Cut, |b| Form::Bound(*b))
            }
            Kind::Var(name) => Form::Free(*name),
            Kind::Lam(hint, _) => Form::Lam(*hint),
            Kind::App(_) => Form::App,
            Kind::Shift => Form::Constant("shift"),
            Kind::Callcc => Form::Constant("callcc"),
            Kind::Reset(_) => Form::Reset,
            Kind::Abort(_) => Form::Abort,
            Kind::In(name, _) => Form::In(*name),
            Kind::Unknown(name, _) => Form::Unknown(*name),
            Kind::Plug(name, _) => Form::Plug(*name),
        }
    }

    fn abbreviate(&mut self, term: &Term) -> Option<(Form, Vec<Term>)> {
        let name = self.abbreviations.filter(|_| term.loose() == 0)?.name_of(term)?;
        let place = *self.places.entry(name).or_insert(self.abbreviated.len());
        if place == self.abbreviated.len() {
            self.abbreviated.push((name, term.clone()));
        }
        // One name never stands for two terms.
        (self.abbreviated[place].1 == *term).then(|| (Form::Abbreviated(name), Vec::new()))
    }

    fn fold(&mut self, term: &Term) -> Option<(Form, Vec<Term>)> {
        if term.children().is_empty() {
            return None;
        }
        if term.loose() == 0 && term.names().is_empty() {
            // `\x y. y` reads better than `\x. I`, unless the user wrote that.
            let ends_binders =
                term.size() == 2 && self.binders.last().is_some_and(|last| last + 1 == self.nodes.len());
            let name = self.scope.name_of(term, ends_binders, |name| self.is_kept(name));
            if let Some(form) = name.map(Form::Defined).or_else(|| self.numeral(term).map(Form::Numeral)) {
                return Some((form, Vec::new()));
            }
        }
        // A template could hide the binders around a context's hole, whose names matter.
        if self.templates.is_empty() || term.names().may_contain(Name::hole()) {
            return None;
        }
        self.templates
            .iter()
            .find_map(|template| Some((Form::Defined(template.name), arguments(template, term)?)))
    }

    fn numeral(&mut self, term: &Term) -> Option<usize> {
        let Kind::Lam(f, inner) = term.kind() else { return None };
        let Kind::Lam(x, chain) = inner.kind() else { return None };
        let measure = || {
            let mut rest = chain;
            let mut length = 0;
            while let Kind::App([function, argument]) = rest.kind()
                && matches!(function.kind(), Kind::Bound(1))
            {
                rest = argument;
                length += 1;
            }
            (chain.clone(), matches!(rest.kind(), Kind::Bound(0)).then_some(length))
        };
        let n = self.chains.entry(chain.address()).or_insert_with(measure).1?;
        // `\a b. b` is more often a projection than zero.
        let meant = n >= 2 || (f.as_str(), x.as_str()) == ("f", "x");
        (meant && n <= crate::limits::MAX_NUMERAL).then_some(n)
    }
}

/// The arguments with which `template` unfolds to `term`.
fn arguments(template: &Definition, term: &Term) -> Option<Vec<Term>> {
    if term.size() < template.body.size() || !term.same_constructor(&template.body) {
        return None;
    }
    let mut found = vec![None; template.parameters];
    let mut pending = vec![(&template.body, term, 0)];
    while let Some((pattern, part, depth)) = pending.pop() {
        match pattern.kind() {
            _ if pattern.loose() <= depth => (pattern == part).then_some(())?,
            Kind::Bound(index) => {
                let argument = lower(part, depth)?;
                let known: &mut Option<Term> = &mut found[template.parameters - 1 - (index - depth) as usize];
                (*known.get_or_insert(argument.clone()) == argument).then_some(())?;
            }
            _ if pattern.same_constructor(part) => {
                let inside = depth + u32::from(pattern.is_lam());
                pending.extend(
                    pattern.children().iter().zip(part.children()).map(|(p, t)| (p, t, inside)).rev(),
                );
            }
            _ => return None,
        }
    }
    found.into_iter().collect()
}

/// `term` as it reads outside `binders` binders, if it uses none of them.
fn lower(term: &Term, binders: u32) -> Option<Term> {
    if term.names_its_context() || binders > 0 && term.loose() > 0 && term.size() > 1000 {
        return None;
    }
    if binders == 0 {
        return Some(term.clone());
    }
    let mut uses_one = false;
    let lowered = term.map_loose(|index, depth| {
        uses_one |= index < binders;
        Term::bound(index.saturating_sub(binders) + depth)
    });
    (!uses_one).then_some(lowered)
}
