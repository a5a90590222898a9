//! Derivations as written: trees of techniques whose leaves are axioms or names.

use crate::calculus::{Certificate, Technique};
use crate::stack::deep;
use crate::term::{Name, Pair, Position};
use std::fmt;
use std::sync::Arc;

/// What a technique needs to know besides its conclusion. It never names a variable,
/// so a saved proof does not depend on how fresh ones are chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// `red`: how far each side reduces.
    Steps(Pair<u64>),
    /// `beta`: the redexes that are contracted, each in the side as it then stands.
    Redexes(Pair<Vec<Position>>),
    /// `ectx` and its kin: where the hole is on each side.
    Holes(Pair<Position>),
    /// `subst`: the occurrences of the value. `substc`: the holes of those of the context.
    Occurrences(Pair<Vec<Position>>),
    /// `diverge`
    Certificates(Pair<Certificate>),
    /// `cases`: the subvalue, and how far to follow what it is stuck on. `induction`: the variables of its order.
    Subvalues(Pair<Vec<usize>>),
    /// `rewrite` and `replace`
    Law(Usage),
}

/// How a law is used: `[back name 3 7, 2]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usage {
    /// An earlier claim, or `ih`.
    pub law: Name,
    pub is_backwards: bool,
    /// The subvalues that `rewrite` swaps, or the position of the subterm that `replace` swaps.
    pub at: Vec<usize>,
    /// Subvalues for the variables of the law that matching leaves open, in the order of its header.
    pub open: Vec<usize>,
}

impl Witness {
    /// Every witness is written as two lists of numbers, one for each side.
    /// That of a law has `words` before its numbers.
    pub fn read(
        technique: Technique,
        words: &[Name],
        numbers: &Pair<Vec<u64>>,
    ) -> Result<Witness, &'static str> {
        use Technique::*;
        let subvalues =
            || numbers.map(|side| side.iter().map(|n| usize::try_from(*n).unwrap_or(usize::MAX)).collect());
        let usage = |law: Name, is_backwards| {
            let Pair { left: at, right: open } = subvalues();
            Ok(Witness::Law(Usage { law, is_backwards, at, open }))
        };
        let single = numbers.map(|side| if let [n] = side[..] { Some(n) } else { None }).transpose();
        let certificate = |side: &Vec<u64>| match side[..] {
            [start, period] => Some(Certificate::Cycle { start, period }),
            [start, period, depth] => {
                Some(Certificate::Growth { start, period, depth: depth.try_into().ok()? })
            }
            _ => None,
        };
        let positions = || numbers.map(|side| side.iter().map(|n| Position(*n)).collect());
        match technique {
            Rewrite | Replace => match words {
                [law] => usage(*law, false),
                [back, law] if back.as_str() == "back" => usage(*law, true),
                _ => Err("takes a law and where to use it, as in `[append_nil 3, ]` or `[back ih 0, ]`"),
            },
            _ if !words.is_empty() => Err("takes only numbers in its witness"),
            Cases | Induction => Ok(Witness::Subvalues(subvalues())),
            Red => single.map(Witness::Steps).ok_or("takes two numbers of steps, as in `red[2, 5]`"),
            Ectx | Pctx | Pctxrst | Ectxpure => (single.map(|at| Witness::Holes(at.map(|n| Position(*n)))))
                .ok_or("takes the position of the hole on each side, as in `[2, 0]`"),
            Beta => Ok(Witness::Redexes(positions())),
            Subst | Substc => Ok(Witness::Occurrences(positions())),
            Diverge => (numbers.map(certificate).transpose().map(Witness::Certificates))
                .ok_or("takes `start period` or `start period depth` for each side, as in `[0 1, 0 1]`"),
            Refl | Lam | App | Reset | Result | Abort | Handle | Unknowns | Arith => Err("takes no witness"),
        }
    }

    pub fn numbers(&self) -> Pair<Vec<u64>> {
        let written = |side: &Vec<usize>| side.iter().map(|n| *n as u64).collect();
        match self {
            Witness::Subvalues(numbers) => numbers.map(written),
            Witness::Law(usage) => Pair::new(written(&usage.at), written(&usage.open)),
            Witness::Steps(steps) => steps.map(|n| vec![*n]),
            Witness::Holes(holes) => holes.map(|at| vec![at.0]),
            Witness::Redexes(all) | Witness::Occurrences(all) => {
                all.map(|side| side.iter().map(|at| at.0).collect())
            }
            Witness::Certificates(both) => both.map(|certificate| match *certificate {
                Certificate::Cycle { start, period } => vec![start, period],
                Certificate::Growth { start, period, depth } => vec![start, period, depth as u64],
            }),
        }
    }
}

/// One step of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum By {
    Todo,
    /// A pair of the relation, or else an earlier claim.
    Name(Name),
    Technique(Technique, Option<Witness>),
}

impl By {
    pub fn technique(&self) -> Option<Technique> {
        if let By::Technique(technique, _) = self { Some(*technique) } else { None }
    }

    /// The pair, the earlier claim or the hypothesis that it uses.
    pub fn cites(&self) -> Option<Name> {
        match self {
            By::Name(name) | By::Technique(_, Some(Witness::Law(Usage { law: name, .. }))) => Some(*name),
            _ => None,
        }
    }

    pub fn lacks_witness(&self) -> bool {
        matches!(self, By::Technique(technique, None) if technique.takes_witness())
    }
}

impl fmt::Display for By {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            By::Todo => f.write_str("todo"),
            By::Name(name) => write!(f, "{name}"),
            By::Technique(technique, None) => write!(f, "{technique}"),
            By::Technique(technique, Some(witness)) => {
                let spaced = |side: &Vec<u64>| side.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
                let sides = witness.numbers().map(spaced);
                write!(f, "{technique}[")?;
                if let Witness::Law(Usage { law, is_backwards, .. }) = witness {
                    write!(f, "{}{law} ", if *is_backwards { "back " } else { "" })?;
                }
                write!(f, "{}, {}]", sides.left, sides.right)
            }
        }
    }
}

#[derive(Clone)]
pub struct Derivation(Arc<Node>);

struct Node {
    by: By,
    premises: Vec<Derivation>,
    size: usize,
}

impl Derivation {
    pub fn new(by: By, premises: Vec<Derivation>) -> Derivation {
        let size = premises.iter().map(Derivation::size).fold(1, usize::saturating_add);
        Derivation(Arc::new(Node { by, premises, size }))
    }

    pub fn todo() -> Derivation {
        Derivation::new(By::Todo, Vec::new())
    }

    pub fn cite(name: Name) -> Derivation {
        Derivation::new(By::Name(name), Vec::new())
    }

    pub fn axiom(technique: Technique) -> Derivation {
        Derivation::new(By::Technique(technique, None), Vec::new())
    }

    /// `red[m, n](premise)`, or just the premise if neither side steps.
    pub fn red(steps: Pair<u64>, premise: Derivation) -> Derivation {
        if steps.both(|n| *n == 0) {
            return premise;
        }
        Derivation::new(By::Technique(Technique::Red, Some(Witness::Steps(steps))), vec![premise])
    }

    pub fn by(&self) -> &By {
        &self.0.by
    }

    pub fn premises(&self) -> &[Derivation] {
        &self.0.premises
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Every step, a conclusion before its premises.
    pub fn steps(&self) -> impl Iterator<Item = &By> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.premises().iter().rev());
            Some(next.by())
        })
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.steps().filter_map(By::cites)
    }

    pub fn has_todo(&self) -> bool {
        self.steps().any(|by| *by == By::Todo)
    }

    /// The same tree with `new` in place of step number `index` of [`Derivation::steps`].
    pub fn replace(&self, index: usize, new: &Derivation) -> Derivation {
        let Some(mut rest) = index.checked_sub(1) else { return new.clone() };
        let mut premises = self.premises().to_vec();
        for premise in &mut premises {
            if rest < premise.size() {
                *premise = deep(|| premise.replace(rest, new));
                break;
            }
            rest -= premise.size();
        }
        Derivation::new(self.by().clone(), premises)
    }

    /// The same tree with `rename` applied to the names that it cites.
    pub fn map_names(&self, rename: &impl Fn(Name) -> By) -> Derivation {
        let by = match (self.by(), self.by().cites().map(rename)) {
            (By::Technique(technique, Some(Witness::Law(usage))), Some(By::Name(law))) => {
                By::Technique(*technique, Some(Witness::Law(Usage { law, ..usage.clone() })))
            }
            (_, Some(By::Todo)) => return Derivation::todo(),
            (by, renamed) => renamed.unwrap_or_else(|| by.clone()),
        };
        Derivation::new(by, deep(|| self.premises().iter().map(|p| p.map_names(rename)).collect()))
    }
}

impl PartialEq for Derivation {
    fn eq(&self, other: &Derivation) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.by() == other.by() && deep(|| self.premises() == other.premises())
    }
}

/// As it is written in a file.
impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.by())?;
        for (index, premise) in self.premises().iter().enumerate() {
            f.write_str(if index == 0 { "(" } else { ", " })?;
            deep(|| premise.fmt(f))?;
        }
        if self.premises().is_empty() { Ok(()) } else { f.write_str(")") }
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size > 64 {
            deep(|| self.premises.clear());
        }
    }
}
