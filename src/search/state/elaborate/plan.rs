//! The lines of a proof, grouped under their headings.

use super::pace::Pace;
use crate::calculus::{Assertion, Word};
use crate::term::{Name, Pair, Side, Term};

pub struct Plan<'a> {
    pub blocks: Vec<Block<'a>>,
    /// The lines above the first heading. Each goes to any island that has its cells.
    pub loose: Vec<Line<'a>>,
}

/// A line, and its place among all.
pub type Line<'a> = (usize, &'a Assertion);

#[derive(Clone)]
pub struct Block<'a> {
    pub heading: &'a Assertion,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Plan<'a> {
    pub fn of(assertions: &'a [Assertion]) -> Plan<'a> {
        let mut plan = Plan { blocks: Vec::new(), loose: Vec::new() };
        for line in assertions.iter().enumerate() {
            match plan.blocks.last_mut() {
                _ if line.1.word.is_heading() => {
                    plan.blocks.push(Block { heading: line.1, lines: Vec::new() })
                }
                Some(block) => block.lines.push(line),
                None => plan.loose.push(line),
            }
        }
        plan
    }

    pub fn headed(&self, word: Word) -> impl Iterator<Item = &Block<'a>> {
        self.blocks.iter().filter(move |block| block.heading.word == word)
    }

    /// The sides of which some island says what holds when they run alone.
    pub fn covers_alone(&self) -> Pair<bool> {
        let lines = || self.headed(Word::Island).flat_map(|block| &block.lines).chain(&self.loose);
        Pair::from_fn(|side| lines().any(|(_, line)| line.alone == Some(side)))
    }
}

impl Block<'_> {
    /// The names in the heading.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.heading.terms.iter().filter_map(|term| Pace::read(term).1.as_variable())
    }

    pub fn pace(&self, side: Side) -> Pace {
        let mut paced = self.heading.terms.iter().map(Pace::read);
        let own = paced.find(|(_, function)| function.as_variable().is_some_and(|it| side_of(it) == side));
        own.map_or(Pace::EVEN, |(pace, _)| pace)
    }

    pub fn function(&self, side: Side) -> Option<Name> {
        self.names().find(|name| side_of(*name) == side)
    }

    pub fn has(&self, word: Word) -> bool {
        self.lines.iter().any(|(_, line)| line.word == word)
    }

    /// Whether it says `ensures false`.
    pub fn never_returns(&self) -> bool {
        self.lines.iter().any(|(_, line)| line.word == Word::Ensures && line.terms == [Term::truth(false)])
    }
}

/// A name of the right side ends in a prime.
pub fn side_of(name: Name) -> Side {
    if name.as_str().ends_with('\'') { Side::Right } else { Side::Left }
}

pub fn on_side(name: &str, side: Side) -> Name {
    let prime = if side == Side::Right { "'" } else { "" };
    Name::new(&format!("{}{prime}", name.trim_end_matches('\'')))
}
