//! The ways to account for a recursion, each with a cost that says how seldom it is the right one.

use super::contracts::Lack;
use crate::calculus::{Assertion, Word};
use crate::search::state::elaborate::{Pace, Site, Sites, side_of};
use crate::term::{Kind, Name, Op, Pair, Side, Term};
use rustc_hash::FxHashSet;

const MOST_PARTNERS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Way {
    /// Calls of both sides return alike or diverge alike.
    Together(Pair<(Name, Pace)>),
    /// The calls of one side return, and their results are known.
    Summary(Name),
    /// The calls of one side never return while the guard holds, or that side runs alone.
    Endless { function: Name, guard: Term },
    /// Functions that are handed over again and again.
    Handed(Pair<Option<Name>>),
}

impl Way {
    pub fn heading(&self) -> Assertion {
        let (word, alone, terms) = match self {
            Way::Together(both) => {
                (Word::Calls, None, [both.left, both.right].map(|(name, pace)| pace.written(name)).into())
            }
            Way::Summary(function) => (Word::Calls, None, vec![Term::var(*function)]),
            Way::Endless { function, .. } => {
                (Word::Calls, Some(side_of(*function)), vec![Term::var(*function)])
            }
            Way::Handed(names) => (
                Word::Functions,
                None,
                [names.left, names.right].into_iter().flatten().map(Term::var).collect(),
            ),
        };
        Assertion { word, alone, variables: Vec::new(), terms }
    }

    fn is_about(&self, name: Name) -> bool {
        match self {
            Way::Together(both) => both.either(|(function, _)| *function == name),
            Way::Summary(function) | Way::Endless { function, .. } => *function == name,
            Way::Handed(_) => false,
        }
    }
}

/// The ways that may be added to a plan.
pub fn for_lack(lack: &Lack, plan: &[Way], sites: &Sites) -> Vec<(u32, Way)> {
    let mut ways = match lack {
        Lack::Handed(names) => {
            Vec::from_iter(names.either(Option::is_some).then_some((0, Way::Handed(*names))))
        }
        Lack::Return { function, guard } => {
            vec![(0, Way::Endless { function: *function, guard: guard.clone() })]
        }
        Lack::Calls { functions, is_together } => {
            let choice = Choice { plan, sites: sites.all(), all: sites, is_together: *is_together };
            choice.ways(functions)
        }
    };
    ways.retain(|(_, way)| plan.iter().all(|known| known.heading() != way.heading()));
    ways
}

struct Choice<'a> {
    plan: &'a [Way],
    all: &'a Sites,
    sites: Vec<&'a Site>,
    is_together: bool,
}

impl Choice<'_> {
    fn ways(&self, blamed: &Pair<Option<Name>>) -> Vec<(u32, Way)> {
        let mut names: Vec<Name> = [blamed.left, blamed.right].into_iter().flatten().collect();
        names.sort_by_key(|name| self.is_planned(*name));
        let Some(site) = names.first().and_then(|name| self.sites.iter().find(|it| it.name == *name)) else {
            return Vec::new();
        };
        // An inner loop speaks of the variables of the loops around it, so those come first.
        let mut nest = self.around(site);
        nest.retain(|outer| !self.is_planned(outer.name));
        nest.sort_by_key(|outer| self.around(outer).len());
        nest.push(site);
        // A function that matches on one argument before it takes the next does its work in the inner functions.
        let inner = self
            .sites
            .iter()
            .filter(|it| !is_rec(it) && self.around(it).iter().any(|it| it.name == nest[0].name));
        let mut ways: Vec<_> =
            inner.filter(|it| !it.parameters.is_empty()).map(|it| (1, Way::Summary(it.name))).collect();
        for (rank, site) in (0..).zip(nest) {
            let put_off = 2 * rank + u32::from(self.is_planned(site.name) && self.is_together);
            ways.extend(self.ways_for(site, blamed).into_iter().map(|(cost, way)| (cost + put_off, way)));
        }
        ways
    }

    fn ways_for(&self, site: &Site, blamed: &Pair<Option<Name>>) -> Vec<(u32, Way)> {
        let endless = Way::Endless { function: site.name, guard: Term::truth(true) };
        if !self.is_together {
            return vec![(0, endless), (0, Way::Summary(site.name))];
        }
        let mut ways = Vec::new();
        for (rank, partner) in (0..).zip(self.partners(site, blamed[site.side.other()])) {
            for (cost, paces) in paces() {
                let name = |side| if side == site.side { site.name } else { partner.name };
                let both = Pair::from_fn(|side| (name(side), paces[side]));
                ways.push((rank + cost + u32::from(self.is_planned(partner.name)), Way::Together(both)));
            }
        }
        ways.extend([(0, Way::Summary(site.name)), (1, endless)]);
        ways
    }

    /// The recursive functions of the other side, the likeliest first.
    fn partners(&self, site: &Site, blamed: Option<Name>) -> Vec<&Site> {
        let mut partners: Vec<&Site> = self.sites.iter().copied().filter(|it| it.side != site.side).collect();
        partners.retain(|it| is_rec(it) || Some(it.name) == blamed || calls_a_cell(&it.source));
        let stem = |it: &Site| it.name.as_str().trim_end_matches('\'').to_owned();
        let depth = self.around(site).len();
        partners.sort_by_cached_key(|it| {
            (
                self.is_planned(it.name),
                self.around(it).len() != depth,
                stem(it) != stem(site),
                Some(it.name) != blamed,
            )
        });
        partners.truncate(MOST_PARTNERS);
        partners
    }

    /// The recursive functions in whose text it stands, and whose variables or cells it may use.
    fn around(&self, inner: &Site) -> Vec<&Site> {
        let has_it = |outer: &Site| {
            let mut is_found = false;
            let mut seen = FxHashSet::default();
            outer.source.visit(|part| {
                is_found |= self.all.of_closure(part).is_some_and(|it| it.name == inner.name);
                !is_found && seen.insert(part.address())
            });
            is_found
        };
        let outers = self.sites.iter().copied().filter(|it| it.side == inner.side && it.name != inner.name);
        outers.filter(|outer| inner.source.loose() > 0 && is_rec(outer) && has_it(outer)).collect()
    }

    fn is_planned(&self, function: Name) -> bool {
        self.plan.iter().any(|way| way.is_about(function))
    }
}

/// Both sides in step, one some rounds ahead, or one that takes several rounds for each of the other's.
fn paces() -> Vec<(u32, Pair<Pace>)> {
    let mut paces = vec![(0, Pair::from_fn(|_| Pace::EVEN))];
    for (cost, stride, lead) in [(2, 1, 1), (3, 2, 0), (4, 1, 2), (5, 3, 0), (6, 4, 0), (6, 2, 1)] {
        for paced in Side::BOTH {
            paces.push((
                cost,
                Pair::from_fn(|side| if side == paced { Pace { stride, lead } } else { Pace::EVEN }),
            ));
        }
    }
    paces.push((4, Pair::from_fn(|_| Pace { stride: 1, lead: 1 })));
    paces
}

pub fn may_recur(sites: &Sites) -> bool {
    sites.all().iter().any(|site| site.is_recursive || calls_a_cell(&site.source))
}

/// Whether it is a `rec`, or the last part of a curried one.
fn is_rec(site: &Site) -> bool {
    site.is_recursive && (!site.source.is_lam() || !site.name.as_str().starts_with("fun"))
}

/// Such a function may call itself with no `rec`.
fn calls_a_cell(function: &Term) -> bool {
    let mut is_found = false;
    function.visit(|part| {
        is_found |=
            matches!(part.kind(), Kind::App([head, _]) if matches!(head.as_op(), Some((Op::Read, _))));
        !is_found && part.loose() > 0
    });
    is_found
}
