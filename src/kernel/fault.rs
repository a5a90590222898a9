//! Why a step of a derivation is not accepted.

use crate::calculus::Technique;
use crate::limits::Limit;
use crate::term::{Name, Side};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Todo,
    /// Nothing is known to be wrong, but checking did not finish.
    Stopped(Limit),
    NotInCalculus(Technique),
    /// A technique or an earlier claim that the `using` line leaves out.
    NotAllowed(Name),
    NoWitness,
    PremiseCount {
        needed: usize,
        given: usize,
    },
    /// The conclusion or the witness does not fit the rule; the text says how.
    Unfit(&'static str),
    TooFewSteps {
        side: Side,
        taken: u64,
    },
    NoDivergence(Side),
    NoSuchName(Name),
    NotARenaming(Name),
    NotProved(Name),
    OtherCalculus(Name),
    NotAnInstance(Name),
    /// The law was not proved of the very same values.
    NotAnEquation(Name),
    /// The hypothesis is used at something that is not smaller: a violation.
    NotSmaller,
}

impl Fault {
    /// The pair or the lemma that is cited, and exists, but does not give the goal.
    pub fn unfit_citation(&self) -> Option<Name> {
        match self {
            Fault::NotARenaming(name) | Fault::NotAnInstance(name) => Some(*name),
            _ => None,
        }
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        Fault::Stopped(limit)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::Todo => f.write_str("nothing justifies this yet"),
            Fault::Stopped(limit) => limit.fmt(f),
            Fault::NotInCalculus(technique) => write!(f, "this calculus has no `{technique}`"),
            Fault::NotAllowed(name) => write!(f, "`{name}` is not on the claim's `using` line"),
            Fault::NoWitness => f.write_str("the witness in square brackets is missing"),
            Fault::PremiseCount { needed, given } => {
                write!(f, "the number of premises is {needed} here, not {given}")
            }
            Fault::Unfit(why) => f.write_str(why),
            Fault::TooFewSteps { side, taken: 0 } => write!(f, "the {side} side cannot step"),
            Fault::TooFewSteps { side, taken } => write!(f, "the {side} side stops after step {taken}"),
            Fault::NoDivergence(side) => write!(f, "the {side} side is not shown to diverge"),
            Fault::NoSuchName(name) => match Technique::named(name.as_str()) {
                Some(_) => write!(f, "`{name}` needs its premises, as in `{name}(todo)`"),
                None => write!(f, "`{name}` is not a technique, a pair or an earlier claim"),
            },
            Fault::NotARenaming(name) => write!(f, "this is not a renaming of the pair `{name}`"),
            Fault::NotProved(name) => write!(f, "the claim `{name}` is not a proved `~` claim"),
            Fault::OtherCalculus(name) => write!(f, "the claim `{name}` is of another calculus"),
            Fault::NotAnEquation(name) => {
                write!(f, "`{name}` does not say that two values are the very same")
            }
            Fault::NotSmaller => f.write_str("the hypothesis is used at something that is not smaller"),
            Fault::NotAnInstance(name) => write!(f, "this is not an instance of the claim `{name}`"),
        }
    }
}
