//! Terms, contexts, binding and renaming. Nothing here knows a calculus.
//!
//! Bound variables are indices and free variables are names. Outside this module, the
//! parser and the printer, terms are *locally closed*: every index has its binder.

pub mod builtin;
mod cases;
mod context;
mod handler;
mod instance;
mod name;
mod note;
mod op;
mod pair;
mod position;
mod renaming;
mod store;
mod substitution;
mod supply;
mod types;

pub use cases::{Cases, Fit, Host};
pub use context::{Context, Frame, Program};
pub use handler::Handler;
pub use instance::{Abstraction, Instance};
pub use name::{Name, Names};
pub use note::{Constructor, DataType, Note, Written};
pub use op::{Integer, Op, Primitive};
pub use pair::{Pair, Side};
pub use position::Position;
pub use renaming::Renaming;
pub use store::{Cell, Store};
pub use supply::Supply;
pub use types::{FieldType, Signature, Type};

use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A term, or in `callcc` a program. Cloning is cheap and subterms are shared.
/// `==` is equality up to the names of bound variables.
#[derive(Clone)]
pub struct Term(Arc<Node>);

#[derive(Clone, Debug)]
pub enum Kind {
    /// A bound variable: 0 is the innermost binder.
    Bound(u32),
    Var(Name),
    /// The name is only a hint for printing.
    Lam(Name, Term),
    App([Term; 2]),
    Shift,
    Reset(Term),
    Callcc,
    Abort(Term),
    /// The program `c[t]`. A bare program is just its term.
    In(Name, Term),
    /// `do l`
    Do(Name),
    /// `handle t with H`. See [`Handler`] for the form of `H`.
    Handle([Term; 2]),
    /// A part of a handler and no term: the clause `\x k. t` for a label, and the other clauses.
    Clause(Name, [Term; 2]),
    /// `?t[v, w]`
    Unknown(Name, Box<[Term]>),
    /// `?E{t}`
    Plug(Name, Term),
    /// An integer of `ml`.
    Int(Integer),
    /// Any other construct of `ml`.
    Op(Op, Box<[Term]>),
}

struct Node {
    kind: Kind,
    shape: u64,
    size: u64,
    names: Names,
    loose: u32,
    /// A hash of the free names, which tells most terms of one shape apart. It fits in what was padding.
    spelling: u16,
    features: Features,
    /// For an [`Op`]: whether it is a value.
    head_normal: bool,
}

/// The constructs beyond variables, abstraction and application that a term uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u8);

impl Features {
    pub const NONE: Features = Features(0);
    /// `shift` and `<t>`
    pub const DELIMITED: Features = Features(1);
    /// `callcc`, `abort(p)` and `c[t]`
    pub const ABORTIVE: Features = Features(2);
    /// `?t` and `?E{t}`
    pub const UNKNOWNS: Features = Features(4);
    /// `do l` and `handle t with H`
    pub const HANDLERS: Features = Features(8);
    /// A handler or an [`Op`] with a part replaced or out of place. No calculus has it.
    const MALFORMED: Features = Features(16);
    /// Integers and each [`Op`].
    pub const ML: Features = Features(32);
    /// `(t : T)`
    pub const ANNOTATED: Features = Features(64);
    /// What only a run or a condition has: a cell, `old` or `depth`.
    pub const CELLS: Features = Features(128);

    pub fn has(self, other: Features) -> bool {
        self.0 & other.0 == other.0
    }
}

impl std::ops::BitOr for Features {
    type Output = Features;
    fn bitor(self, other: Features) -> Features {
        Features(self.0 | other.0)
    }
}

/// One round of the hash that terms and contexts cache.
pub fn mix(hash: u64, more: u64) -> u64 {
    let product =
        u128::from(hash.rotate_left(23) ^ more ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15_u128;
    (product >> 64) as u64 ^ product as u64
}

/// Below this size, walking a shared subterm again is cheaper than remembering it.
const WORTH_REMEMBERING: u64 = 64;

impl Kind {
    fn children(&self) -> &[Term] {
        match self {
            Kind::Bound(_) | Kind::Var(_) | Kind::Shift | Kind::Callcc | Kind::Do(_) | Kind::Int(_) => &[],
            Kind::App(both) | Kind::Handle(both) | Kind::Clause(_, both) => both,
            Kind::Unknown(_, parameters) | Kind::Op(_, parameters) => parameters,
            Kind::Lam(_, t) | Kind::Reset(t) | Kind::Abort(t) | Kind::In(_, t) | Kind::Plug(_, t) => {
                std::slice::from_ref(t)
            }
        }
    }
}

impl Term {
    pub fn new(kind: Kind) -> Term {
        let none = Names::default();
        let (mut shape, mut names, mut features) = match &kind {
            Kind::Bound(index) => (mix(1, (*index).into()), none, Features::NONE),
            Kind::Var(name) => (2, Names::of(*name), Features::NONE),
            Kind::Lam(..) => (3, none, Features::NONE),
            Kind::App(_) => (4, none, Features::NONE),
            Kind::Shift => (5, none, Features::DELIMITED),
            Kind::Reset(_) => (6, none, Features::DELIMITED),
            Kind::Callcc => (7, none, Features::ABORTIVE),
            Kind::Abort(_) => (8, none, Features::ABORTIVE),
            Kind::In(name, _) => (9, Names::of(*name), Features::ABORTIVE),
            Kind::Unknown(name, _) => (mix(10, name.text_hash()), none, Features::UNKNOWNS),
            Kind::Plug(name, _) => (mix(11, name.text_hash()), none, Features::UNKNOWNS),
            Kind::Do(label) => (mix(12, label.text_hash()), none, Features::HANDLERS),
            Kind::Handle(_) => (13, none, Features::HANDLERS),
            Kind::Clause(label, _) => (mix(14, label.text_hash()), none, Features::HANDLERS),
            Kind::Int(value) => (mix(15, FxBuildHasher.hash_one(value)), none, Features::ML),
            Kind::Op(op, children) => (mix(16, op.shape()), none, op.features(children)),
        };
        let mut size = 1_u64;
        let mut loose = 0;
        let mut spelling = if let Kind::Var(name) | Kind::In(name, _) = &kind { name.text_hash() } else { 0 };
        for Term(child) in kind.children() {
            shape = mix(shape, child.shape);
            spelling = mix(spelling, child.spelling.into());
            size = size.saturating_add(child.size);
            names = names | child.names;
            features = features | child.features;
            loose = loose.max(child.loose);
        }
        if features.has(Features::HANDLERS) && !handler::is_well_formed(&kind) {
            features = features | Features::MALFORMED;
        }
        let mut head_normal = false;
        match &kind {
            Kind::Bound(index) => (loose, head_normal) = (index + 1, true),
            Kind::Var(_) => head_normal = true,
            Kind::Lam(_, body) => (loose, head_normal) = (loose.saturating_sub(1), body.0.head_normal),
            Kind::App([f, _]) => head_normal = f.0.head_normal && !f.is_lam(),
            Kind::Op(op, children) => head_normal = op.makes_value(children),
            _ => {}
        }
        Term(Arc::new(Node {
            kind,
            shape,
            size,
            names,
            loose,
            spelling: spelling as u16,
            features,
            head_normal,
        }))
    }

    pub fn var(name: Name) -> Term {
        Term::new(Kind::Var(name))
    }

    pub fn bound(index: u32) -> Term {
        Term::new(Kind::Bound(index))
    }

    /// An abstraction whose body refers to it by index 0.
    pub fn lam(hint: Name, body: Term) -> Term {
        Term::new(Kind::Lam(hint, body))
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Kind::App([function, argument]))
    }

    pub fn reset(body: Term) -> Term {
        Term::new(Kind::Reset(body))
    }

    pub fn abort(program: Term) -> Term {
        Term::new(Kind::Abort(program))
    }

    pub fn within(context: Name, body: Term) -> Term {
        Term::new(Kind::In(context, body))
    }

    pub fn identity() -> Term {
        Term::lam(Name::new("x"), Term::bound(0))
    }

    pub fn omega() -> Term {
        let half = Term::lam(Name::new("x"), Term::app(Term::bound(0), Term::bound(0)));
        Term::app(half.clone(), half)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn children(&self) -> &[Term] {
        self.0.kind.children()
    }

    /// The same constructor over other children.
    pub fn map_children(&self, mut f: impl FnMut(usize, &Term) -> Term) -> Term {
        Term::new(match self.kind() {
            Kind::Bound(_) | Kind::Var(_) | Kind::Shift | Kind::Callcc | Kind::Do(_) | Kind::Int(_) => {
                return self.clone();
            }
            Kind::Lam(hint, body) => Kind::Lam(*hint, f(0, body)),
            Kind::App([t, s]) => Kind::App([f(0, t), f(1, s)]),
            Kind::Reset(t) => Kind::Reset(f(0, t)),
            Kind::Abort(p) => Kind::Abort(f(0, p)),
            Kind::Handle([t, handler]) => Kind::Handle([f(0, t), f(1, handler)]),
            Kind::Clause(label, [clause, others]) => Kind::Clause(*label, [f(0, clause), f(1, others)]),
            Kind::In(c, t) => Kind::In(*c, f(0, t)),
            Kind::Plug(e, t) => Kind::Plug(*e, f(0, t)),
            Kind::Op(op, children) => {
                Kind::Op(op.clone(), children.iter().enumerate().map(|(i, t)| f(i, t)).collect())
            }
            Kind::Unknown(name, parameters) => {
                Kind::Unknown(*name, parameters.iter().enumerate().map(|(i, v)| f(i, v)).collect())
            }
        })
    }

    pub fn with_child(&self, index: usize, new: &Term) -> Term {
        self.map_children(|at, child| if at == index { new.clone() } else { child.clone() })
    }

    /// Whether the two agree at the root, whatever their children are.
    pub fn same_constructor(&self, other: &Term) -> bool {
        match (self.kind(), other.kind()) {
            (Kind::Bound(i), Kind::Bound(j)) => i == j,
            (Kind::Var(a), Kind::Var(b))
            | (Kind::In(a, _), Kind::In(b, _))
            | (Kind::Do(a), Kind::Do(b))
            | (Kind::Clause(a, _), Kind::Clause(b, _))
            | (Kind::Plug(a, _), Kind::Plug(b, _)) => a == b,
            (Kind::Unknown(a, vs), Kind::Unknown(b, ws)) => a == b && vs.len() == ws.len(),
            (Kind::Int(m), Kind::Int(n)) => m == n,
            (Kind::Op(a, ts), Kind::Op(b, ss)) => a == b && ts.len() == ss.len(),
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        }
    }

    /// A hash that ignores all names of variables, so renamings share it.
    pub fn shape(&self) -> u64 {
        self.0.shape
    }

    /// The number of nodes when written out in full; `u64::MAX` stands for anything more.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// At least the free variables and context variables.
    pub fn names(&self) -> Names {
        self.0.names
    }

    /// How many binders the term needs around it to be locally closed.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    pub fn features(&self) -> Features {
        self.0.features
    }

    pub fn has_unknowns(&self) -> bool {
        self.features().has(Features::UNKNOWNS)
    }

    pub fn is_value(&self) -> bool {
        match self.kind() {
            Kind::Bound(_) | Kind::Var(_) | Kind::Lam(..) => true,
            Kind::Shift | Kind::Callcc | Kind::Do(_) | Kind::Int(_) => true,
            Kind::Op(..) => self.0.head_normal,
            _ => false,
        }
    }

    pub fn is_lam(&self) -> bool {
        matches!(self.kind(), Kind::Lam(..))
    }

    /// What an abstraction was written as.
    pub fn note(&self) -> Option<Note> {
        if let Kind::Lam(hint, _) = self.kind() { hint.note() } else { None }
    }

    pub fn is_var(&self) -> bool {
        matches!(self.kind(), Kind::Var(_))
    }

    /// Whether this is `c[t]`, a program that is not a term.
    pub fn names_its_context(&self) -> bool {
        matches!(self.kind(), Kind::In(..))
    }

    /// Whether the term has the form `\x1 .. xn. y t1 .. tm`.
    pub fn is_head_normal(&self) -> bool {
        self.0.head_normal
    }

    /// Tells nodes apart for as long as they live.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether a walk may come here twice and should remember that it has been.
    pub(crate) fn is_shared(&self) -> bool {
        self.size() > WORTH_REMEMBERING && Arc::strong_count(&self.0) > 1
    }

    /// Calls `enter` on subterms in reading order, and goes inside where it returns true.
    /// A large shared subterm is met once.
    pub fn visit<'t>(&'t self, mut enter: impl FnMut(&'t Term) -> bool) {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if (!term.is_shared() || seen.insert(term.address())) && enter(term) {
                pending.extend(term.children().iter().rev());
            }
        }
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(mix(self.shape(), self.0.spelling.into()));
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.size() > 1000 { write!(f, "({} nodes)", self.size()) } else { self.kind().fmt(f) }
    }
}

impl Drop for Node {
    /// The derived drop recurses, which only a small term can afford.
    fn drop(&mut self) {
        if self.size <= 256 {
            return;
        }
        let mut orphans = Vec::new();
        let mut kind = std::mem::replace(&mut self.kind, Kind::Shift);
        loop {
            let only_ours = |child: &&Term| Arc::strong_count(&child.0) <= 2 && child.size() > 256;
            // A count of two covers `t t`; with more owners, nothing below is freed here.
            match &kind {
                Kind::Unknown(_, parameters) | Kind::Op(_, parameters) => {
                    orphans.extend(parameters.iter().cloned())
                }
                _ => orphans.extend(kind.children().iter().filter(only_ours).cloned()),
            }
            drop(kind);
            kind = loop {
                let Some(Term(orphan)) = orphans.pop() else { return };
                if let Some(mut node) = Arc::into_inner(orphan) {
                    node.size = 0;
                    break std::mem::replace(&mut node.kind, Kind::Shift);
                }
            };
        }
    }
}

#[cfg(test)]
mod tests;
