//! Headers, and the goals and claims that have them.

use super::Printer;
use super::abbreviations::Written;
use crate::calculus::{Goal, Header};
use crate::syntax::declared::{arity, type_variables};
use crate::syntax::{Chain, Claim};
use crate::term::{DataType, Name, Pair, Term, Type};
use rustc_hash::FxHashSet;

impl Printer<'_> {
    /// `(xs ys : List a) when c`, or nothing for an empty one.
    pub fn header(&self, header: &Header) -> String {
        let mut parts: Vec<String> =
            annotations(&header.variables).iter().map(|it| format!("({it})")).collect();
        if let Some(condition) = &header.condition {
            let kept = self.kept_with(&header.variables);
            parts.push(format!("when {}", self.keeping(&kept).term(condition).text));
        }
        parts.join(" ")
    }

    /// `t ~ s`, or `(xs : List a): t ~ s`. Of a premise with a sequent it gives only the sides.
    pub fn goal(&self, goal: &Goal) -> String {
        if let Some(sequent) = goal.sequent() {
            return self.keeping(&self.kept_with(&sequent.variables)).pair(goal.sides());
        }
        if goal.header().is_none() {
            return self.pair(goal.sides());
        }
        let chain = self.writable(Chain::stating(goal));
        let kept = self.kept_with(&chain.header.variables);
        format!("{}: {}", self.header(&chain.header), self.keeping(&kept).pair(&chain.ends))
    }

    /// A claim as it is usually written: in `callcc`, without a context variable that is fresh anyway.
    pub fn claim(&self, claim: &Claim) -> String {
        let texts: Vec<String> = self.stated(claim).into_iter().map(|term| term.text).collect();
        let terms = texts.join(&format!(" {} ", self.glyphs.sign(claim.expectation)));
        match self.header_of(claim) {
            Some(header) => format!("{header}: {terms}"),
            None => terms,
        }
    }

    /// The header that goes with the terms of [`Printer::stated`], if the claim has one.
    pub fn header_of(&self, claim: &Claim) -> Option<String> {
        claim.goal().header()?;
        let scope = claim.scope_of_goal();
        let written = Written::new(&claim.text.flat());
        let printer = self.in_scope(&scope).abbreviating(&written);
        Some(printer.header(&printer.writable(claim.chain()).header))
    }

    /// A typed variable hides a definition of its name.
    pub(super) fn kept_with(&self, variables: &[(Name, Type)]) -> FxHashSet<Name> {
        let kept = self.kept.into_iter().flatten().copied();
        kept.chain(variables.iter().map(|(name, _)| *name)).collect()
    }

    /// With names that each part can be printed with alone, and that read back.
    pub(super) fn writable(&self, chain: Chain) -> Chain {
        if chain.header.variables.is_empty() {
            return chain;
        }
        let kept = self.kept_with(&chain.header.variables);
        let mut all: Vec<Name> = chain.header.variables.iter().map(|(name, _)| *name).collect();
        let typed: FxHashSet<Name> = all.iter().copied().collect();
        all.extend(chain.joined().variables().into_iter().filter(|name| !typed.contains(name)));
        let is_word = |name| super::naming::is_word(name, self.calculus, self.scope);
        let is_hidden = |name| self.scope.get(name).is_some() && !kept.contains(&name);
        let mut taken: FxHashSet<Name> = all.iter().copied().collect();
        all.retain(|name| name.is_unique() || is_word(*name) || is_hidden(*name));
        let mut is_new =
            |name: &Name| self.scope.get(*name).is_none() && !is_word(*name) && taken.insert(*name);
        let new: Vec<Name> = all
            .iter()
            .map(|name| super::naming::variants(*name, 1..).find(&mut is_new).unwrap_or(*name))
            .collect();
        renamed(chain, &all, &new)
    }
}

/// `m n : Nat` for each run of variables with one type.
pub(super) fn annotations(variables: &[(Name, Type)]) -> Vec<String> {
    let annotation = |run: &[(Name, Type)]| {
        let names: Vec<&str> = run.iter().map(|(name, _)| name.as_str()).collect();
        format!("{} : {}", names.join(" "), run[0].1)
    };
    variables.chunk_by(|one, other| one.1 == other.1).map(annotation).collect()
}

/// `data Tree a` and `Leaf | Node (Tree a) a (Tree a)`, if its fields have types.
pub(super) fn typed_declaration(of: DataType) -> Option<(String, String)> {
    let parameters: Vec<Type> = type_variables().take(arity(of)).map(Type::Variable).collect();
    let mut variants = Vec::new();
    for constructor in of.constructors() {
        let mut words = vec![constructor.name().to_string()];
        for field in constructor.field_types(&parameters)? {
            let text = field.to_string();
            let is_closed =
                field.parts().is_empty() || text.starts_with('(') && !matches!(field, Type::Function(..));
            words.push(if is_closed { text } else { format!("({text})") });
        }
        variants.push(words.join(" "));
    }
    Some((format!("data {}", Type::Data(of, parameters)), variants.join(" | ")))
}

fn renamed(chain: Chain, old: &[Name], new: &[Name]) -> Chain {
    if old.is_empty() {
        return chain;
    }
    let values: Vec<Term> = new.iter().copied().map(Term::var).collect();
    let term = |term: &Term| term.close(old).instantiate(&values);
    let name = |name: Name| old.iter().position(|it| *it == name).map_or(name, |index| new[index]);
    let variables = chain.header.variables.into_iter().map(|(variable, ty)| (name(variable), ty));
    Chain {
        header: Header {
            variables: variables.collect(),
            condition: chain.header.condition.as_ref().map(term),
        },
        ends: Pair::new(term(&chain.ends.left), term(&chain.ends.right)),
        via: chain.via.iter().map(term).collect(),
    }
}
