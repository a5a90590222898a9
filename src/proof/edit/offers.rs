//! What the technique menu offers for one obligation or premise.

use crate::calculus::{Goal, Technique};
use crate::kernel::{self, By, Derivation, Facts, Witness};
use crate::search::{Breadth, Search};
use crate::term::Pair;
use std::time::{Duration, Instant};

const MOST_WAYS: usize = 60;
/// A technique that applies is not tried in further ways for longer than this.
const PATIENCE: Duration = Duration::from_millis(200);

pub struct Offer {
    pub by: By,
    /// Whether the `using` line leaves it out.
    pub is_off: bool,
    /// Never an empty list; the error says why it does not apply.
    pub ways: Result<Vec<Way>, String>,
}

/// One step, with `todo` for each premise that no pair, lemma or axiom closes at once.
pub struct Way {
    pub derivation: Derivation,
    pub premises: Vec<Goal>,
}

/// `stepped` is how far the user has stepped the two sides, which `red` offers first.
pub fn offers(search: Search, goal: &Goal, stepped: Pair<u64>, is_root_of_goal: bool) -> Vec<Offer> {
    let leaf = |by: By| {
        let way = Way { derivation: Derivation::new(by.clone(), Vec::new()), premises: Vec::new() };
        Offer { by, is_off: false, ways: Ok(vec![way]) }
    };
    let names = [search.relation.find(goal), search.relation.find_lemma(goal)].into_iter().flatten();
    let techniques = search.relation.calculus.techniques().iter().map(|&technique| Offer {
        by: By::Technique(technique, None),
        is_off: !search.relation.allows(technique),
        ways: kernel::place_rule(&By::Technique(technique, None), is_root_of_goal)
            .map_err(|fault| fault.to_string())
            .and_then(|()| ways(search, technique, goal, stepped)),
    });
    names.map(|name| leaf(By::Name(name))).chain(techniques).chain([leaf(By::Todo)]).collect()
}

fn ways(search: Search, technique: Technique, goal: &Goal, stepped: Pair<u64>) -> Result<Vec<Way>, String> {
    let as_stepped =
        (technique == Technique::Red).then_some(By::Technique(technique, Some(Witness::Steps(stepped))));
    let candidates = as_stepped.into_iter().chain(search.ways(technique, goal, Breadth::Every));
    let (mut ways, mut fault, started) = (Vec::<Way>::new(), None, Instant::now());
    for by in candidates {
        let By::Technique(_, witness) = &by else { continue };
        if ways.len() >= MOST_WAYS || !ways.is_empty() && started.elapsed() > PATIENCE {
            break;
        }
        let is_idle =
            [Witness::Steps(Pair::default()), Witness::Redexes(Pair::default())].map(Some).contains(witness);
        match kernel::premises(
            search.relation.calculus,
            technique,
            witness.as_ref(),
            goal,
            search.relation.budget,
        ) {
            Ok(premises) if is_idle || ways.iter().any(|way| way.premises == premises) => {}
            Ok(premises) => {
                let closed =
                    premises.iter().map(|premise| search.leaf(premise).unwrap_or_else(Derivation::todo));
                ways.push(Way { derivation: Derivation::new(by, closed.collect()), premises });
            }
            Err(found) => fault = fault.or(Some(found)),
        }
    }
    let lack = match technique {
        Technique::Red => "neither side can take a step",
        Technique::Beta => "neither side has a redex",
        Technique::Diverge => "the two sides are not both seen to loop",
        Technique::Subst => "there is no value to generalise",
        _ => "there is no context to split off",
    };
    if ways.is_empty() { Err(fault.map_or(lack.into(), |fault| fault.to_string())) } else { Ok(ways) }
}
