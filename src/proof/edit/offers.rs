//! What the technique menu offers for one obligation or premise.

use super::Site;
use crate::calculus::{CalculusRef, Goal, Technique};
use crate::kernel::typed::{self, hypothesis_name};
use crate::kernel::{self, By, Derivation, Facts, Fault, Owner, Witness};
use crate::notation::Passing;
use crate::proof::tell::Phrase;
use crate::search::{Breadth, Search};
use crate::term::{Name, Pair};
use crate::values::{Sequent, Value};
use std::time::{Duration, Instant};

pub(super) const MOST_WAYS: usize = 60;
/// A law is tried at this many places of a goal.
pub(super) const MOST_PLACES: usize = 400;
/// A technique that applies is not tried in further ways for longer than this.
const PATIENCE: Duration = Duration::from_millis(200);

pub struct Offer {
    pub by: By,
    /// Whether the `using` line leaves it out.
    pub is_off: bool,
    /// Never an empty list; the error says why it does not apply.
    pub ways: Result<Vec<Way>, String>,
}

/// A step, with `todo` for each premise that no pair, lemma or axiom closes at once.
pub struct Way {
    pub derivation: Derivation,
    pub premises: Vec<Premise>,
    /// What tells it from the other ways of a technique for typed goals.
    pub words: Vec<Phrase>,
    /// For each part of the goal that it acts on, the goal with a hole there.
    pub marked: Vec<Goal>,
    /// Whether it uses the hypothesis at something that is not smaller. It then has no premises.
    pub is_circular: bool,
}

pub struct Premise {
    pub goal: Goal,
    /// The value that was split, and what it is here.
    pub case: Option<Pair>,
    pub closed_by: Option<Derivation>,
}

impl Way {
    pub fn is_closed(&self) -> bool {
        !self.is_circular && !self.derivation.has_todo()
    }
}

impl Offer {
    /// Whether it has a way that the kernel accepts as the claim stands.
    pub fn is_sound(&self) -> bool {
        !self.is_off && self.ways.iter().flatten().any(|way| !way.is_circular)
    }
}

/// Works out the offers at one site.
pub struct Offering<'a> {
    pub(super) search: Search<'a>,
    site: &'a Site,
    pub(super) goal: &'a Goal,
    /// How far the user has stepped the two sides, which `red` offers first.
    stepped: Pair<u64>,
}

impl<'a> Offering<'a> {
    pub fn new(search: Search<'a>, site: &'a Site, stepped: Pair<u64>) -> Offering<'a> {
        Offering { search, site, goal: &site.line.goal, stepped }
    }

    pub fn all(&self) -> Vec<Offer> {
        use Technique::*;
        let own = self.calculus().techniques();
        let techniques = match self.goal.sequent().map(Sequent::equation) {
            None => own.to_vec(),
            Some(Some(_)) => vec![Refl, Rewrite, Arith, Induction, Cases],
            Some(None) => [own, &[Replace, Rewrite, Arith, Induction, Cases]].concat(),
        };
        let open = Offer { by: By::Todo, is_off: false, ways: Ok(vec![self.way(By::Todo, Vec::new())]) };
        self.citations().into_iter().chain(self.of(&techniques)).chain([open]).collect()
    }

    pub fn of(&self, techniques: &[Technique]) -> Vec<Offer> {
        let offer = |&technique: &Technique| Offer {
            by: By::Technique(technique, None),
            is_off: !self.search.relation.allows(technique),
            ways: self.ways(technique),
        };
        techniques.iter().map(offer).collect()
    }

    pub(super) fn calculus(&self) -> CalculusRef {
        self.search.relation.calculus
    }

    pub(super) fn phrase(&self, value: &Value) -> Phrase {
        Phrase::Term(typed::shown(value, Passing::of(self.calculus())))
    }

    fn is_of_claim(&self) -> bool {
        self.site.owner == Owner::Goal
    }

    /// The hypothesis, the pairs and the earlier claims that give the whole goal.
    fn citations(&self) -> Vec<Offer> {
        let relation = self.search.relation;
        let mut names: Vec<Name> = relation.find(self.goal).into_iter().collect();
        names.extend(relation.find_lemma(self.goal));
        if self.goal.is_typed() {
            let may_cite_pairs = self.is_of_claim() || !typed::is_equation(self.goal);
            let pairs = relation.pairs().map(|(name, _)| *name).filter(|_| may_cite_pairs);
            let others = pairs.take(MOST_WAYS).chain(relation.lemma_names(self.goal).into_iter().rev());
            names =
                [hypothesis_name()].into_iter().chain(others.filter(|it| *it != hypothesis_name())).collect();
        }
        let offer = |name| {
            let way = self.attempt(By::Name(name)).ok()?;
            Some(Offer { by: By::Name(name), is_off: false, ways: Ok(vec![way]) })
        };
        names.into_iter().filter_map(offer).collect()
    }

    /// The step `by`, which leaves `premises`.
    pub(super) fn way(&self, by: By, premises: Vec<Goal>) -> Way {
        let premise = |goal: Goal| Premise { closed_by: self.search.leaf(&goal), case: None, goal };
        let premises: Vec<Premise> = premises.into_iter().map(premise).collect();
        let closed = premises.iter().map(|it| it.closed_by.clone().unwrap_or_else(Derivation::todo));
        let derivation = Derivation::new(by, closed.collect());
        Way { derivation, premises, words: Vec::new(), marked: Vec::new(), is_circular: false }
    }

    /// The step `by`, if the kernel takes it or has only the order of an induction against it.
    pub(super) fn attempt(&self, by: By) -> Result<Way, Fault> {
        match self.premises(self.goal, &by) {
            Ok(premises) => Ok(self.way(by, premises)),
            Err(Fault::NotSmaller) => {
                let rest = by.technique().map(|_| Derivation::todo()).into_iter().collect();
                let derivation = Derivation::new(by.clone(), rest);
                Ok(Way { derivation, is_circular: true, ..self.way(by, Vec::new()) })
            }
            Err(fault) => Err(fault),
        }
    }

    /// As if the `using` line had every technique.
    pub(super) fn premises(&self, goal: &Goal, by: &By) -> Result<Vec<Goal>, Fault> {
        let kernel = self.search.kernel();
        kernel::Kernel { facts: &Permissive(kernel.facts), ..kernel }.premises(goal, by)
    }

    fn ways(&self, technique: Technique) -> Result<Vec<Way>, String> {
        use Technique::*;
        let bare = By::Technique(technique, None);
        kernel::place_rule(&bare, self.site.is_root_of_goal())
            .and_then(|()| typed::place_rule(self.goal, &bare, self.is_of_claim()))
            .map_err(|fault| fault.to_string())?;
        let mut ways = match (technique, self.goal.sequent()) {
            (Cases, Some(goal)) => self.splits(goal),
            (Induction, Some(goal)) => self.inductions(goal),
            (Rewrite, Some(goal)) => self.rewrites(goal),
            (Replace, Some(goal)) if goal.equation().is_none() => self.replacements(goal),
            (Arith, Some(_)) => vec![self.attempt(bare).map_err(|fault| fault.to_string())?],
            _ => self.searched(technique).map_err(|fault| fault.to_string())?,
        };
        ways.truncate(MOST_WAYS);
        let lack = match technique {
            Red => "neither side can take a step",
            Beta => "neither side has a redex",
            Diverge => "the two sides are not both seen to loop",
            Subst => "there is no value to generalise",
            Cases => "no value here is of a data type",
            Induction => "no variable here is of a data type with smaller parts",
            Rewrite | Replace => "no hypothesis and no proved claim above fits a part of this goal",
            _ => "there is no context to split off",
        };
        if ways.is_empty() { Err(lack.into()) } else { Ok(ways) }
    }

    /// The ways that the search proposes. With none that applies, the first fault.
    fn searched(&self, technique: Technique) -> Result<Vec<Way>, Fault> {
        let with = |witness| By::Technique(technique, Some(witness));
        let idle = [Witness::Steps(Pair::default()), Witness::Redexes(Pair::default())].map(with);
        let as_stepped = (technique == Technique::Red).then(|| with(Witness::Steps(self.stepped)));
        let proposed = as_stepped.into_iter().chain(self.search.ways(technique, self.goal, Breadth::Every));
        let (mut ways, mut fault, started) = (Vec::<Way>::new(), None, Instant::now());
        for by in proposed.filter(|by| !idle.contains(by)) {
            if ways.len() >= MOST_WAYS || !ways.is_empty() && started.elapsed() > PATIENCE {
                break;
            }
            match self.premises(self.goal, &by) {
                Ok(goals) if ways.iter().any(|way| way.premises.iter().map(|it| &it.goal).eq(&goals)) => {}
                Ok(goals) => ways.push(self.way(by, goals)),
                Err(found) => fault = fault.or(Some(found)),
            }
        }
        fault.filter(|_| ways.is_empty()).map_or(Ok(ways), Err)
    }
}

struct Permissive<'a>(&'a dyn Facts);

impl Facts for Permissive<'_> {
    fn cited(&self, name: Name) -> Result<kernel::Cited<'_>, Fault> {
        self.0.cited(name)
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<crate::term::Instance> {
        self.0.instance(law, goal)
    }

    fn allows(&self, _: Technique) -> bool {
        true
    }
}
