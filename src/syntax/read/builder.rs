//! Statements to a file: which claim each belongs to, and what may be written only once.

use super::grammar::At;
use super::importing::Importing;
use super::lexer::Keyword;
use super::lower::{Elaborator, is_pair_name};
use crate::calculus::{self, CalculusRef, Label, Technique};
use crate::kernel::Owner;
use crate::syntax::own_names::OwnNames;
use crate::syntax::tree::{self, Ident, Tree};
use crate::syntax::{Claim, File, Item, NamedTerm, Part, Scope, Statement, Text};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;

/// The claim that `using`, `pair` and `by` lines go to.
struct OpenClaim {
    /// `None` if its own line had an error, or is not in the text that is read.
    claim: Option<Claim>,
    visible: usize,
    last_pair: Option<Name>,
    has_using: bool,
    pairs: FxHashSet<Name>,
    justified: FxHashSet<(Owner, Label)>,
    /// Empty outside `ml`.
    names: OwnNames,
}

const NO_RELATION: &str = "a proof in `ml` has no `pair` or `by` lines; write what stays true, as in `island c` and `invariant 0 <= !c`";

enum Built {
    Declaration(Text),
    /// With the number of definitions that it sees.
    Claim(Claim, usize),
    Term(NamedTerm, usize),
}

/// The file around a text that is to go into it.
pub struct Surroundings<'f> {
    pub file: &'f File,
    pub before: &'f [Item],
    pub after: &'f [Item],
    pub scope: Scope,
    /// The claim that the text goes on with.
    pub joins: Option<&'f Claim>,
}

impl OpenClaim {
    /// As it was after the last line of `claim`.
    fn reopened(claim: &Claim) -> OpenClaim {
        let last_pair = claim.pairs().last().map(|(name, _)| name);
        let is_in_reach =
            |(owner, _): &(Owner, Label)| *owner == Owner::Goal || Some(*owner) == last_pair.map(Owner::Pair);
        OpenClaim {
            claim: None,
            visible: claim.scope.count(),
            last_pair,
            has_using: claim.using().is_some(),
            pairs: claim.pairs().map(|(name, _)| name).collect(),
            justified: claim.derivations().map(|(owed, _)| owed).filter(is_in_reach).collect(),
            names: own_names(Some(claim)),
        }
    }
}

fn own_names(claim: Option<&Claim>) -> OwnNames {
    claim.filter(|claim| claim.calculus.has_state()).map(OwnNames::of).unwrap_or_default()
}

pub struct Builder {
    pub elaborator: Elaborator,
    pub importing: Importing,
    built: Vec<Built>,
    open: Option<OpenClaim>,
    /// Definitions since the open claim's last line, which are its own if it goes on.
    pending: Vec<Text>,
    claims: FxHashSet<Name>,
    terms: FxHashSet<Name>,
    /// The claims that come after the text, which take their names but cannot be cited.
    later_claims: FxHashSet<Name>,
}

impl Builder {
    pub fn new(calculus: CalculusRef, scope: Scope) -> Builder {
        let elaborator = Elaborator::new(calculus, scope);
        Builder {
            elaborator,
            importing: Importing::default(),
            built: Vec::new(),
            open: None,
            pending: Vec::new(),
            claims: FxHashSet::default(),
            terms: FxHashSet::default(),
            later_claims: FxHashSet::default(),
        }
    }

    pub fn within(calculus: CalculusRef, around: &Surroundings) -> Builder {
        let mut builder = Builder::new(calculus, around.scope.clone());
        builder.importing.importer = around.file.importer.clone();
        for import in around.file.imports.iter().filter(|import| import.item < around.before.len()) {
            builder.importing.add(&import.module, 0);
        }
        for (index, item) in around.before.iter().chain(around.after).enumerate() {
            let names = match item {
                Item::Declaration(_) => continue,
                Item::Claim(_) if index < around.before.len() => &mut builder.claims,
                Item::Claim(_) => &mut builder.later_claims,
                Item::Term(_) => &mut builder.terms,
            };
            names.extend(item.name());
        }
        if let Some(claim) = around.joins {
            builder.elaborator.use_unknowns_of(claim);
            builder.open = Some(OpenClaim::reopened(claim));
        }
        builder
    }

    pub fn has_open_claim(&self) -> bool {
        self.open.is_some()
    }

    /// The definitions that a line of the open claim's proof sees.
    pub fn scope_of_lines(&self) -> Scope {
        let scope = &self.elaborator.scope;
        self.open.as_ref().map_or_else(|| scope.clone(), |open| open.names.hiding(scope))
    }

    /// After such a line, all of `scope` is in force again.
    pub fn resume(&mut self, scope: Scope) {
        if let Some(open) = &mut self.open {
            open.visible = scope.count();
        }
        self.elaborator.scope = scope;
    }

    fn error(&mut self, tokens: &Range<usize>, message: impl Into<String>) {
        self.elaborator.errors.push((message.into(), tokens.clone()));
    }

    /// Claims and terms share their names, so that `--claim NAME` means one thing.
    fn require_free(&mut self, name: Name, tokens: &Range<usize>) {
        if self.claims.contains(&name) || self.later_claims.contains(&name) {
            self.error(tokens, format!("there is already a claim named `{name}`"));
        } else if self.terms.contains(&name) {
            self.error(tokens, format!("there is already a term named `{name}`"));
        }
    }

    fn close_claim(&mut self) {
        if let Some(OpenClaim { claim: Some(claim), visible, .. }) = self.open.take() {
            self.built.push(Built::Claim(claim, visible));
        }
        self.built.extend(self.pending.drain(..).map(Built::Declaration));
    }

    fn open_claim(&mut self, claim: Option<Claim>) {
        self.open = Some(OpenClaim {
            names: own_names(claim.as_ref()),
            claim,
            visible: self.elaborator.scope.count(),
            last_pair: None,
            has_using: false,
            pairs: FxHashSet::default(),
            justified: FxHashSet::default(),
        });
    }

    /// Keeps a statement that did not parse from causing errors in later ones.
    fn skip(&mut self, keyword: Option<Keyword>, names: &[Ident]) {
        match (keyword, &mut self.open) {
            (Some(Keyword::Def), _) => self.elaborator.define_broken(names),
            (Some(Keyword::Data), _) => {
                self.elaborator.define_broken(names);
                self.elaborator.has_broken_data = true;
            }
            (Some(Keyword::Calculus), _) => self.elaborator.is_calculus_unknown = true,
            (Some(Keyword::Pair), Some(open)) => open.last_pair = Some(Name::new("p").unique()),
            (Some(Keyword::Claim), _) => {
                self.claims.extend(names.iter().map(|ident| ident.name));
                self.open_claim(None);
            }
            (Some(Keyword::Term), _) => self.close_claim(),
            _ => {}
        }
    }

    /// `keyword` is the one that the statement starts with.
    pub fn add(&mut self, tree: &Arc<Tree>, keyword: Option<Keyword>, text: Text, line: usize) {
        match &tree.statement {
            tree::Statement::Error(names) => self.skip(keyword, names),
            tree::Statement::Calculus(Ident { name, tokens }) => {
                self.close_claim();
                let named = calculus::named(name.as_str());
                self.elaborator.is_calculus_unknown = named.is_err();
                match named {
                    Ok(calculus) => {
                        self.elaborator.calculus = calculus;
                        self.elaborator.scope = self.elaborator.scope.entering(calculus);
                    }
                    Err(message) => self.error(tokens, message),
                }
                self.pending.push(text);
            }
            tree::Statement::Def(def) => {
                self.elaborator.define(def, tree);
                self.pending.push(text);
            }
            tree::Statement::Data { head, constructors } => {
                self.elaborator.declare(head, constructors, tree);
                self.pending.push(text);
            }
            tree::Statement::Import(name) => {
                self.close_claim();
                self.importing.read(&mut self.elaborator, name, self.built.len());
                self.pending.push(text);
            }
            &tree::Statement::Claim { name: Ident { name, ref tokens }, ref sides } => {
                self.close_claim();
                self.require_free(name, tokens);
                self.claims.insert(name);
                self.elaborator.unknowns.clear();
                let claim = self.elaborator.chain(sides, &tree.exprs).map(|(chain, expectation)| Claim {
                    name,
                    calculus: self.elaborator.calculus,
                    scope: Scope::default(),
                    definitions_before: self.elaborator.scope.count(),
                    goal: chain.goal(),
                    via: chain.via,
                    expectation,
                    line,
                    text,
                    parts: Vec::new(),
                });
                self.open_claim(claim);
            }
            &tree::Statement::Term { name: Ident { name, ref tokens }, body } => {
                self.close_claim();
                self.require_free(name, tokens);
                self.terms.insert(name);
                self.elaborator.unknowns.clear();
                if let Some(term) = self.elaborator.term(body, &tree.exprs) {
                    let calculus = self.elaborator.calculus;
                    let named = NamedTerm { name, calculus, scope: Scope::default(), term, line, text };
                    self.built.push(Built::Term(named, self.elaborator.scope.count()));
                }
            }
            _ => match self.open.take() {
                Some(mut open) => {
                    let statement = self.part(&mut open, tree).unwrap_or_else(|(message, tokens)| {
                        self.error(&tokens, message);
                        Statement::Other
                    });
                    let definitions = std::mem::take(&mut self.pending)
                        .into_iter()
                        .map(|text| Part { statement: Statement::Other, text });
                    let parts = definitions.chain([Part { statement, text }]).map(Arc::new);
                    if let Some(claim) = &mut open.claim {
                        claim.parts.extend(parts);
                    }
                    open.visible = self.elaborator.scope.count();
                    self.open = Some(open);
                }
                None => self.error(&(0..1), "this belongs to a claim; write `claim name: t ~ s` first"),
            },
        }
    }

    fn part(&mut self, open: &mut OpenClaim, tree: &Tree) -> Result<Statement, At<String>> {
        match &tree.statement {
            tree::Statement::Assertion(line) => {
                let read = self.elaborator.assertion(line, &tree.exprs, open.names.has("depth"));
                Ok(read.map_or(Statement::Other, Statement::Assertion))
            }
            tree::Statement::Pair { .. } | tree::Statement::By { .. }
                if self.elaborator.calculus.has_state() =>
            {
                Err((NO_RELATION.into(), 0..1))
            }
            tree::Statement::Using(names) => {
                if std::mem::replace(&mut open.has_using, true) {
                    return Err(("this claim already has a `using` line".into(), 0..1));
                }
                for Ident { name, tokens } in names {
                    let is_claim = self.claims.contains(name) || self.importing.has_claim(*name);
                    if Technique::named(name.as_str()).is_none() && !is_claim {
                        self.error(tokens, format!("`{name}` is neither a technique nor an earlier claim"));
                    }
                }
                Ok(Statement::Using(names.iter().map(|ident| ident.name).collect()))
            }
            tree::Statement::Pair { name, sides } => {
                let Ident { name, tokens } = name.clone();
                let is_new = open.pairs.insert(name);
                open.last_pair = Some(if is_new { name } else { name.unique() });
                let read = self.elaborator.pair(sides, &tree.exprs);
                if !is_new {
                    return Err((format!("this claim already has a pair named `{name}`"), tokens));
                }
                if !is_pair_name(name.as_str(), self.elaborator.calculus) {
                    return Err((
                        format!("`{name}` means something else in a derivation; rename the pair"),
                        tokens,
                    ));
                }
                if let Some(sign) = sides.negation() {
                    return Err(("a pair of a relation is written with `~`".into(), sign));
                }
                Ok(read.map_or(Statement::Other, |(pair, _)| Statement::Pair(name, pair)))
            }
            tree::Statement::By { label, derivation } => {
                let Ident { name, tokens } = label.clone();
                let derivation = self.elaborator.derivation(derivation);
                let labels =
                    "goal, goal1, .., step, value, body, argument, argument1, .., context, outer or `do l`";
                let unknown =
                    || (format!("no obligation is labelled `{name}`; write {labels}"), tokens.clone());
                let label = Label::parse(name.as_str()).ok_or_else(unknown)?;
                let owner = match (label, open.last_pair) {
                    (Label::Goal | Label::Link(_), _) => Owner::Goal,
                    (_, Some(pair)) => Owner::Pair(pair),
                    (_, None) => {
                        return Err((
                            format!(
                                "`by {label}` must follow a pair; a claim owes only `goal`, or `goal1`, `goal2`, .."
                            ),
                            tokens,
                        ));
                    }
                };
                if !open.justified.insert((owner, label)) {
                    return Err((format!("there is already a `by {label}` line for this"), tokens));
                }
                Ok(derivation.map_or(Statement::Other, |derivation| Statement::By(owner, label, derivation)))
            }
            _ => Ok(Statement::Other),
        }
    }

    pub fn finish(mut self, trailer: String, newline: &'static str) -> File {
        self.close_claim();
        let size = self.importing.size(self.elaborator.copied);
        let Importing { imports, importer, .. } = self.importing;
        let Elaborator { calculus, scope, .. } = self.elaborator;
        let item = |built| match built {
            Built::Declaration(text) => Item::Declaration(Arc::new(text)),
            Built::Claim(claim, visible) => {
                Item::Claim(Arc::new(Claim { scope: scope.first(visible).of(claim.calculus), ..claim }))
            }
            Built::Term(term, visible) => {
                Item::Term(Arc::new(NamedTerm { scope: scope.first(visible).of(term.calculus), ..term }))
            }
        };
        let items = self.built.into_iter().map(item).collect();
        File { items, trailer, calculus, scope, newline, imports, importer, size }
    }
}
