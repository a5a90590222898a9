//! The name of an abbreviation: that of the definition which it came from, with a prime.

use crate::notation::Passing;
use crate::syntax::{Claim, Printer, Scope};
use crate::term::{Kind, Name, Note, Op, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The definitions that a claim is stated with, which is where the subterms of its pairs come from.
#[derive(Default)]
pub struct Origins {
    /// By its shape, the first definition that has each subterm inside it.
    parts: FxHashMap<u64, Name>,
    wholes: FxHashMap<u64, Name>,
}

impl Origins {
    pub fn new(claim: &Claim) -> Origins {
        let stated: FxHashSet<Name> =
            Printer::of(claim).names_in(&claim.chain().joined()).into_iter().collect();
        let is_origin =
            |name: &Name| stated.contains(name) && is_word(*name) && Scope::default().get(*name).is_none();
        let mut origins = Origins::default();
        for definition in claim.scope.names().filter(is_origin).filter_map(|name| claim.scope.get(name)) {
            let body = definition.body(Passing::of(claim.calculus));
            origins.wholes.insert(body.shape(), definition.name);
            body.visit(|part| {
                let is_new = part.size() > 2 && !origins.parts.contains_key(&part.shape());
                if is_new {
                    origins.parts.insert(part.shape(), definition.name);
                }
                is_new
            });
        }
        origins
    }

    /// Of the largest part that is known. A definition that `term` merely uses comes last.
    fn of(&self, term: &Term) -> Option<Name> {
        let (mut size, mut origin, mut used) = (0, None, None);
        term.visit(|part| {
            if let Some(name) = self.wholes.get(&part.shape()) {
                used.get_or_insert(*name);
                return false;
            }
            let recursive = match part.kind() {
                Kind::Lam(hint, _) if hint.note() == Some(Note::Rec) && is_word(*hint) => Some(*hint),
                Kind::Op(Op::Rec, function) => match function.first().map(Term::kind) {
                    Some(Kind::Lam(hint, _)) if is_word(*hint) => Some(*hint),
                    _ => None,
                },
                _ => None,
            };
            let known = self.parts.get(&part.shape()).copied().or(recursive);
            if known.is_some() && part.size() > size {
                (size, origin) = (part.size(), known);
            }
            part.size() > size
        });
        origin.or(used)
    }

    /// It starts with a capital, as no free variable does, so it captures none in a file that imports this one.
    pub fn name(&self, term: &Term, is_taken: impl Fn(Name) -> bool) -> Name {
        const LONGEST: usize = 16;
        let origin = self.of(term).map_or("M", Name::as_str);
        let mut letters =
            origin.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit()).chars().take(LONGEST);
        let stem: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let suffixes =
            ["'".into(), "''".into()].into_iter().chain((3..).map(|number: u64| number.to_string()));
        let mut names = suffixes.map(|suffix| Name::new(&format!("{stem}{suffix}")));
        names.find(|name| !is_taken(*name)).unwrap_or_else(Name::hole)
    }
}

fn is_word(name: Name) -> bool {
    name.as_str().starts_with(|c: char| c.is_lowercase() || c.is_uppercase())
}
