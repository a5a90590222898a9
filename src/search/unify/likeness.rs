//! What two pairs have in common: the later one, with a variable or an unknown wherever the earlier differs.

use super::walk::{Sort, Subterm, Walk, has_part, roots};
use crate::calculus::CalculusRef;
use crate::search::effort::GAINED_FRAMES;
use crate::term::{Kind, Name, Pair, Position, Side, Supply, Term};

/// What can take the place of a difference.
#[derive(Clone, Debug)]
enum Filler {
    Variable,
    UnknownTerm,
    /// The earlier term is still there, as this one, in a deeper evaluation context.
    UnknownContext(Term),
}

/// Two locally closed subterms that stand in the same place.
#[derive(Clone, Debug)]
pub struct Difference {
    pub earlier: DifferingPart,
    pub later: DifferingPart,
    filler: Filler,
    /// Whether the later has the earlier in it, up to names.
    pub is_nested: bool,
}

/// One of the two subterms of a difference.
#[derive(Clone, Debug)]
pub struct DifferingPart {
    pub position: Position,
    pub term: Term,
}

impl Difference {
    pub fn is_renaming(&self) -> bool {
        self.earlier.term.is_var() && self.later.term.is_var()
    }

    /// The nodes of the earlier pair that the generalisation forgets.
    pub fn loss(&self) -> u64 {
        if matches!(self.filler, Filler::UnknownContext(_)) { 0 } else { self.earlier.term.size() - 1 }
    }

    fn is_like(&self, other: &Difference) -> bool {
        self.earlier.term == other.earlier.term && self.later.term == other.later.term
    }
}

/// Those of each side in reading order, or `None` if a side has nothing in common with its earlier self.
pub fn differences(calculus: CalculusRef, earlier: &Pair, later: &Pair) -> Option<Pair<Vec<Difference>>> {
    Pair::from_fn(|side| Between(calculus).compare(roots(&earlier[side], &later[side]))).transpose()
}

struct Between(CalculusRef);

impl<'t> Walk<'t> for Between {
    type Found = Vec<Difference>;

    fn compare(&mut self, here: Pair<Subterm<'t>>) -> Option<Vec<Difference>> {
        let Between(calculus) = *self;
        let (old, new) = (here.left.term, here.right.term);
        if old == new {
            return Some(Vec::new());
        }
        let is_replaceable = here.right.sort == Sort::Term
            && [old, new].iter().all(|it| it.loose() == 0 && !it.names_its_context());
        let is_nested = is_replaceable
            && new.size() > old.size()
            && has_part(new, old.size(), |it| it.shape() == old.shape());
        let part = |it: Subterm| DifferingPart { position: it.position, term: it.term.clone() };
        let whole = |filler| {
            Some(vec![Difference { earlier: part(here.left), later: part(here.right), filler, is_nested }])
        };
        if let Some(inner) = is_nested.then(|| in_deeper_context(calculus, old, new)).flatten() {
            return whole(Filler::UnknownContext(inner));
        }
        let parts = self.inside(here).map(|parts| parts.concat());
        if !is_replaceable || here.right.position == Position(0) {
            return parts;
        }
        // Where a term is wrapped in more, its parts line up with those of the wrapping only by chance.
        let is_telling = |parts: &Vec<Difference>| match is_nested {
            true => parts.iter().all(|part| part.is_nested || part.is_renaming()),
            false => {
                2 * parts.iter().filter(|part| !part.is_nested).map(Difference::loss).sum::<u64>()
                    < old.size()
            }
        };
        let is_value = calculus.substitutes(old) && calculus.substitutes(new);
        parts
            .filter(is_telling)
            .or_else(|| whole(if is_value { Filler::Variable } else { Filler::UnknownTerm }))
    }
}

/// `t`, if `new` is `E[t]` and `t` is `old` up to names.
fn in_deeper_context(calculus: CalculusRef, old: &Term, new: &Term) -> Option<Term> {
    let inward = |term: &&Term| -> Option<usize> {
        let Kind::App([function, _]) = term.kind() else { return None };
        Some(usize::from(calculus.is_by_value() && function.is_value()))
    };
    let spine = std::iter::successors(Some(new), |term| term.children().get(inward(term)?));
    spine.take(GAINED_FRAMES + 1).find(|term| !old.is_value() && term.shape() == old.shape()).cloned()
}

/// `later` with its `differences` taken out. Those that are alike, on either side, get one name.
/// No new name is `is_taken`.
pub fn generalisation(
    later: &Pair,
    differences: &Pair<Vec<Difference>>,
    is_taken: &dyn Fn(Name) -> bool,
) -> Pair {
    let mut supply = Supply::outside(&later.joined(), is_taken);
    let mut named: Vec<(&Difference, Name)> = Vec::new();
    let mut general = later.clone();
    for side in Side::BOTH {
        // From the end, so that the positions still to come stay as they are.
        for difference in differences[side].iter().rev() {
            let known = named.iter().find(|(other, _)| other.is_like(difference)).map(|(_, name)| *name);
            let name = known.unwrap_or_else(|| fresh(&mut supply, difference));
            named.push((difference, name));
            let filling = match &difference.filler {
                Filler::Variable => Term::var(name),
                Filler::UnknownTerm => Term::new(Kind::Unknown(name, Box::new([]))),
                Filler::UnknownContext(inner) => Term::new(Kind::Plug(name, inner.clone())),
            };
            general[side] = general[side].replace_at(&[difference.later.position], &mut |_| filling.clone());
        }
    }
    general
}

fn fresh(supply: &mut Supply, difference: &Difference) -> Name {
    let letter = match (&difference.filler, difference.later.term.kind()) {
        (_, Kind::Var(x)) if difference.is_renaming() => return *x,
        (Filler::Variable, _) => return supply.variable(),
        (Filler::UnknownTerm, _) => "t",
        (Filler::UnknownContext(_), _) => "E",
    };
    (1..).map(|n| Name::new(&format!("{letter}{n}"))).find(|name| supply.take(*name)).unwrap_or(Name::hole())
}
