//! A folder in which Coq checks the claims: the library, and for each calculus its claims and their evidence.
//!
//! None of this is trusted. Wrong evidence makes Coq fail, and a statement is there to be read.

mod assumptions;
mod claims;
mod evidence;
mod glossary;
mod header;
mod layout;
mod library;
mod ml;
mod named;
mod programs;
mod proof;
mod separation;
mod subject;
mod terms;
mod unproved;
mod words;

use crate::calculus;
use crate::limits::{DEFAULT_FUEL, Limit, Limits, MAX_COQ_DEPTH};
use crate::proof::{Session, Status};
use crate::term::Name;
use claims::Claims;
use evidence::Evidence;
use std::fmt;
use unproved::Unproved;

/// What checks the folder.
pub const COMMAND: &str = "coq_makefile -f _CoqProject -o Makefile && make";

/// The export repeats runs that have ended before, but a separating context may have had more fuel than the user's.
const FUEL_FACTOR: u64 = 16;

/// Why a claim has no theorem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Omission {
    Undecided(Status),
    Typed(Unproved),
    /// In `ml`, the claim is proved.
    ProvedByRules(ml::Rules),
    /// In `ml`, a side is proved never to end in the context, and no run shows that.
    LoopsByRules(ml::Rules),
    NoContext,
    AboutPrograms,
    TooDeep,
    NoLibrary,
    Lemma(Name),
    Stopped(Limit),
}

#[derive(Clone, Copy, Debug)]
pub struct Omitted {
    pub claim: Name,
    pub why: Omission,
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{}` is not exported: ", self.claim)?;
        match self.why {
            Omission::Undecided(status) => write!(f, "it is not decided; its verdict is `{}`", status.name()),
            Omission::Typed(unproved) => write!(f, "{unproved}"),
            Omission::ProvedByRules(rules) => write!(f, "its proof uses {rules}"),
            Omission::LoopsByRules(rules) => {
                write!(f, "its refutation rests on a proof that one side never ends, which uses {rules}")
            }
            Omission::NoContext => f.write_str(
                "no separating context was found, and terms that are not bisimilar may still be equivalent",
            ),
            Omission::AboutPrograms => {
                f.write_str("it names a context variable, and Coq replays a context only around two terms")
            }
            Omission::TooDeep => write!(
                f,
                "unfolded, it is nested more than {MAX_COQ_DEPTH} deep, which is too much for Coq's stack"
            ),
            Omission::NoLibrary => f.write_str("the Coq library does not have its calculus"),
            Omission::Lemma(name) => write!(f, "its lemma `{name}` is not proved"),
            Omission::Stopped(limit) => write!(f, "{limit}"),
        }
    }
}

#[derive(Default)]
pub struct Development {
    /// Each path in the folder, with its text.
    pub files: Vec<(String, String)>,
    pub theorems: usize,
    pub omitted: Vec<Omitted>,
}

impl Development {
    /// For the claims `wanted`. Their lemmas are in the evidence, wherever they come from.
    pub fn new(session: &Session, wanted: &[usize], limits: &Limits) -> Development {
        let fuel = limits.fuel.max(DEFAULT_FUEL).saturating_mul(FUEL_FACTOR);
        let mut development = Development::default();
        let mut used = Vec::new();
        for calculus in calculus::ALL {
            let own = || wanted.iter().copied().filter(|index| session.claims()[*index].calculus == calculus);
            if own().next().is_none() {
                continue;
            }
            let budget = limits.start().untimed(fuel);
            let mut evidence = Evidence::new(calculus, &budget);
            let mut claims = Claims::new(calculus, own().map(|index| &*session.claims()[index]));
            for index in own() {
                let claim = &session.claims()[index];
                match evidence.add(session, index) {
                    Ok(tactic) => claims.add(session.report(index), &tactic),
                    Err(why) => {
                        claims.omit(claim, why);
                        development.omitted.push(Omitted { claim: claim.name, why });
                    }
                }
            }
            let folder = library::folder_for(calculus);
            if claims.count() > 0 {
                used.push(calculus);
                development.theorems += claims.count();
                development.files.push((format!("{folder}Evidence.v"), evidence.finish()));
            }
            development.files.push((format!("{folder}Claims.v"), claims.finish()));
        }
        if ml::add(&mut development, session, wanted, &limits.start().untimed(fuel)) {
            used.push(calculus::ML);
        }
        development.omitted.sort_by_key(|omitted| session.position(omitted.claim));
        let required = library::required_by(development.files.iter().map(|(_, text)| text.as_str()));
        development.files.splice(0..0, required.into_iter().map(|(path, text)| (path.into(), text.into())));
        let paths: String = development.files.iter().map(|(path, _)| format!("{path}\n")).collect();
        let project = format!("# To check the claims: {COMMAND}\n-Q . Diacritic\n\n{paths}");
        development.files.push(("_CoqProject".into(), project));
        let folders: Vec<String> = used.into_iter().map(library::folder_for).collect();
        development.files.push((assumptions::MAKEFILE.into(), assumptions::makefile(&folders)));
        development
    }
}

#[cfg(test)]
mod tests;
