//! Where a cited pair differs from the pair that is owed, up to renaming and mirroring.

use crate::calculus::Goal;
use crate::term::{Kind, Name, Renaming, Side, Term};

/// Nodes that are compared, past which two pairs are too large to show anyway.
const MOST_NODES: usize = 100_000;

/// A citation that does not fit.
#[derive(Clone, Debug)]
pub struct Misfit {
    pub name: Name,
    pub owed: Goal,
    /// The way round in which it is closest to `owed`.
    pub cited: Goal,
    pub is_mirrored: bool,
    /// The side of the first difference, in both pairs.
    pub side: Side,
    /// The children to follow to it, in both pairs, since they agree up to there.
    pub path: Vec<usize>,
}

impl Misfit {
    pub(super) fn new(name: Name, owed: &Goal, cited: &Goal) -> Option<Misfit> {
        let mirror = cited.mirror();
        let straight = Comparison::of(owed, cited);
        let mirrored = Comparison::of(owed, &mirror);
        let is_mirrored = mirrored.agreeing > straight.agreeing;
        let closest = if is_mirrored { mirrored } else { straight };
        let (side, path) = closest.first_difference?;
        let cited = if is_mirrored { mirror } else { cited.clone() };
        Some(Misfit { name, owed: owed.clone(), cited, is_mirrored, side, path })
    }
}

#[derive(Default)]
struct Comparison {
    renaming: Renaming,
    visited: usize,
    agreeing: u64,
    first_difference: Option<(Side, Vec<usize>)>,
}

impl Comparison {
    fn of(owed: &Goal, cited: &Goal) -> Comparison {
        let mut comparison = Comparison::default();
        for side in Side::BOTH {
            comparison.walk(&owed.sides()[side], &cited.sides()[side], side, &mut Vec::new());
        }
        comparison
    }

    fn walk(&mut self, owed: &Term, cited: &Term, side: Side, path: &mut Vec<usize>) {
        self.visited += 1;
        if self.visited > MOST_NODES {
            return;
        }
        if owed.names().is_empty() && owed == cited {
            self.agreeing = self.agreeing.saturating_add(owed.size());
            return;
        }
        if !self.roots_agree(owed, cited) {
            self.first_difference.get_or_insert_with(|| (side, path.clone()));
            return;
        }
        self.agreeing = self.agreeing.saturating_add(1);
        for (index, child) in owed.children().iter().enumerate() {
            path.push(index);
            crate::stack::deep(|| self.walk(child, &cited.children()[index], side, path));
            path.pop();
        }
    }

    fn roots_agree(&mut self, owed: &Term, cited: &Term) -> bool {
        match (owed.kind(), cited.kind()) {
            (Kind::Var(_), Kind::Var(_)) => self.renaming.extend(cited, owed),
            (Kind::In(c, _), Kind::In(d, _)) => {
                let emptied = |context| Term::within(context, Term::identity());
                self.renaming.extend(&emptied(*d), &emptied(*c))
            }
            _ => owed.same_constructor(cited),
        }
    }
}
