//! What the terms of a file are read against: its calculus, its definitions and its unknowns.

use crate::calculus::{self, CalculusRef, Goal};
use crate::limits::{MAX_COPIED, MAX_TERM_SIZE};
use crate::notation::{self, Passing, prelude};
use crate::syntax::Claim;
use crate::syntax::read::grammar::At;
use crate::syntax::scope::{DefinitionId, Scope};
use crate::syntax::tree::Tokens;
use crate::term::{Features, Kind, Name, Note, Term};
use rustc_hash::FxHashMap;

/// What lasts from one term of a file to the next.
pub struct Elaborator {
    pub calculus: CalculusRef,
    pub scope: Scope,
    pub errors: Vec<At<String>>,
    /// For the error at some tokens, the other place that it is about.
    pub second_place: Option<(Tokens, At<String>)>,
    pub warnings: Vec<At<String>>,
    /// How each unknown of the current claim was first used: its parameters, or `None` for a context.
    pub unknowns: FxHashMap<Name, Option<usize>>,
    /// Whether the last `calculus` line had an error, so that any construct may have been meant.
    pub is_calculus_unknown: bool,
    /// Likewise for a `data`, so that any type may have been.
    pub has_broken_data: bool,
    /// `numerals[n]` is the body `f (.. (f x))` of `n`, so that all numerals share one chain.
    numerals: Vec<Term>,
    /// Likewise those of the prelude.
    naturals: Vec<Term>,
    /// While a definition is read, this takes the place of the calculus's.
    pub assumed_passing: Option<Passing>,
    pub has_used_passing: bool,
    pub copied: u64,
    /// For terms that were then lowered again, with their branches shared.
    pub copied_in_vain: u64,
}

impl Elaborator {
    pub fn new(calculus: CalculusRef, scope: Scope) -> Elaborator {
        Elaborator {
            calculus,
            scope: scope.entering(calculus),
            errors: Vec::new(),
            second_place: None,
            warnings: Vec::new(),
            unknowns: FxHashMap::default(),
            is_calculus_unknown: false,
            has_broken_data: false,
            numerals: Vec::new(),
            naturals: Vec::new(),
            assumed_passing: None,
            has_used_passing: false,
            copied: 0,
            copied_in_vain: 0,
        }
    }

    pub fn passing(&mut self) -> Passing {
        self.has_used_passing = true;
        self.assumed_passing.unwrap_or(Passing::of(self.calculus))
    }

    pub fn error(&mut self, message: impl Into<String>, tokens: &Tokens) {
        self.errors.push((message.into(), tokens.clone()));
    }

    pub fn numeral(&mut self, n: usize) -> Term {
        if self.scope.has_prelude() { self.natural(n) } else { self.church_numeral(n) }
    }

    fn natural(&mut self, n: usize) -> Term {
        while self.naturals.len() <= n {
            self.naturals.push(match self.naturals.last() {
                Some(last) => notation::constructed(prelude::succ(), std::slice::from_ref(last)),
                None => notation::constructed(prelude::zero(), &[]),
            });
        }
        self.naturals[n].clone()
    }

    fn church_numeral(&mut self, n: usize) -> Term {
        let f = Term::bound(1);
        while self.numerals.len() <= n {
            let next =
                self.numerals.last().map_or_else(|| Term::bound(0), |x| Term::app(f.clone(), x.clone()));
            self.numerals.push(next);
        }
        Term::lam(Name::new("f").noted(Note::Numeral), Term::lam(Name::new("x"), self.numerals[n].clone()))
    }

    pub fn require(&mut self, features: Features, what: &str, tokens: &Tokens) {
        if !(self.calculus.constructs() | Features::UNKNOWNS).has(features) && !self.is_calculus_unknown {
            let home = calculus::ALL.into_iter().find(|it| it.constructs().has(features));
            let home = home.unwrap_or(self.calculus).name();
            let calculus = self.calculus.name();
            let message = format!(
                "the calculus `{calculus}` has no {what}; write `calculus {home}` first, or pass `--calculus {home}`"
            );
            self.error(message, tokens);
        }
    }

    /// Holds what is read next to the way in which `claim` uses its unknowns.
    pub fn use_unknowns_of(&mut self, claim: &Claim) {
        self.unknowns.extend(claim.all_pairs().filter(Goal::has_unknowns).flat_map(|pair| pair.unknowns()));
    }

    /// Checks the root of `term`, if it is an unknown, against the unknown's other uses.
    pub fn use_unknown(&mut self, term: &Term, tokens: &Tokens) {
        let (name, sort) = match term.kind() {
            Kind::Unknown(name, parameters) => (*name, Some(parameters.len())),
            Kind::Plug(name, _) => (*name, None),
            _ => return,
        };
        let describe = |sort| match sort {
            None => "as a context".to_owned(),
            Some(1) => "with 1 parameter".to_owned(),
            Some(count) => format!("with {count} parameters"),
        };
        let first = *self.unknowns.entry(name).or_insert(sort);
        if first != sort {
            let here = describe(sort);
            let before = describe(first);
            let message = format!("the unknown `?{name}` is used {here} here, but {before} before");
            self.error(message, tokens);
        }
        if sort.is_some() && !term.children().iter().all(|v| self.calculus.substitutes(v)) {
            let message = format!("a parameter of `?{name}` is not a value; by value, each must be one");
            self.error(message, tokens);
        }
    }

    /// Counts the nodes that putting `arguments` into `body` copies.
    pub fn copy_into(&mut self, body: &Term, arguments: &[Term], tokens: &Tokens) -> Result<(), At<String>> {
        // An argument that uses a bound variable is copied at each place where it lands.
        let open: u64 = arguments.iter().map(open_size).fold(0, u64::saturating_add);
        let mut cost = 0_u64;
        body.visit(|term| {
            let lands = matches!(term.kind(), Kind::Bound(1..));
            cost = cost.saturating_add(if lands { open.max(1) } else { 1 });
            !arguments.is_empty() && term.loose() > 0 || term.has_unknowns()
        });
        self.charge(cost - 1, tokens)
    }

    /// Counts the nodes that moving `term` below a binder copies.
    pub fn copy(&mut self, term: &Term, tokens: &Tokens) -> Result<(), At<String>> {
        self.charge(open_size(term), tokens)
    }

    pub fn charge(&mut self, nodes: u64, tokens: &Tokens) -> Result<(), At<String>> {
        self.copied = self.copied.saturating_add(nodes);
        if self.copied <= MAX_COPIED {
            return Ok(());
        }
        let message =
            format!("unfolding definitions has copied more than {MAX_COPIED} nodes, the limit for a file");
        Err((message, tokens.clone()))
    }

    pub fn expand(
        &mut self,
        id: DefinitionId,
        arguments: &[Term],
        tokens: &Tokens,
    ) -> Result<Term, At<String>> {
        let name = self.scope[id].name;
        let passing = if self.scope[id].depends_on_passing() { self.passing() } else { Passing::ByValue };
        let body = self.scope[id].body(passing).clone();
        let features = body.features();
        for (construct, what) in [
            (Features::DELIMITED, "shift or reset"),
            (Features::ABORTIVE, "callcc or abort"),
            (Features::HANDLERS, "do or handle"),
        ] {
            if features.has(construct) {
                self.require(construct, &format!("{what}, which `{name}` uses"), tokens);
            }
        }
        self.copy_into(&body, arguments, tokens)?;
        let term = body.instantiate(arguments);
        within_size(&term, tokens)?;
        if features.has(Features::UNKNOWNS) {
            term.visit(|part| {
                self.use_unknown(part, tokens);
                part.has_unknowns()
            });
        }
        Ok(term)
    }
}

/// At least the nodes that depend on a binder outside `term`.
fn open_size(term: &Term) -> u64 {
    let mut size = 0;
    term.visit(|part| {
        size += u64::from(part.loose() > 0);
        part.loose() > 0
    });
    size
}

pub fn within_size(term: &Term, tokens: &Tokens) -> Result<(), At<String>> {
    if term.size() <= MAX_TERM_SIZE {
        return Ok(());
    }
    let message =
        format!("with its definitions unfolded this is past the size limit of {MAX_TERM_SIZE} nodes");
    Err((message, tokens.clone()))
}
