//! The name of an abbreviation: that of the definition which it came from, with a prime.

use crate::notation::Passing;
use crate::syntax::{Claim, Scope};
use crate::term::{Kind, Name, Note, Term};
use rustc_hash::FxHashMap;

/// A smaller subterm could have come from anywhere.
const TELLING: u64 = 5;

/// By its shape, the first definition that has each subterm.
pub struct Origins(FxHashMap<u64, Name>);

impl Origins {
    pub fn new(claim: &Claim) -> Origins {
        let mut origins = FxHashMap::default();
        let names = claim.scope.names().filter(|name| Scope::default().get(*name).is_none());
        for definition in names.filter_map(|name| claim.scope.get(name)) {
            definition.body(Passing::of(claim.calculus)).visit(|part| {
                let is_new = part.size() >= TELLING && !origins.contains_key(&part.shape());
                if is_new {
                    origins.insert(part.shape(), definition.name);
                }
                is_new
            });
        }
        Origins(origins)
    }

    /// Of the largest part that is known, or else the name of a recursive function in it.
    fn of(&self, term: &Term) -> Option<Name> {
        let mut largest = (0, None);
        term.visit(|part| {
            let defined = self.0.get(&part.shape()).copied().filter(|name| is_word(*name));
            let recursive = match part.kind() {
                Kind::Lam(hint, _) if hint.note() == Some(Note::Rec) => Some(*hint),
                _ => None,
            };
            if let Some(name) = defined.or(recursive).filter(|_| part.size() > largest.0) {
                largest = (part.size(), Some(name));
            }
            part.size() > largest.0
        });
        largest.1.filter(|name| is_word(*name))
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
