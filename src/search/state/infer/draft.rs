//! The lines of a proof while they are being found: those that the user wrote, and a learner for each unknown.

use super::learn::{Learner, all_of};
use super::shapes::Shapes;
use crate::calculus::{Assertion, Word};
use crate::kernel::state::Duty;
use crate::search::state::elaborate::{Gap, Problem};
use crate::term::{Side, Term};

pub struct Draft {
    /// The written lines above the first heading.
    loose: Vec<Assertion>,
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub heading: Assertion,
    /// The user's lines, if the heading is theirs.
    written: Option<Vec<Assertion>>,
    /// The `holds` lines that have been found, where the user wrote none.
    pub shapes: Option<Shapes>,
    /// Lines that are guessed whole: a guard, which comes first, and a measure.
    pub guessed: Vec<Assertion>,
    pub unknowns: Vec<Unknown>,
    /// Whether it has been given its unknowns.
    pub is_open: bool,
}

/// Conditions that are to be learnt.
pub struct Unknown {
    pub slot: Slot,
    /// Until the first breach there is none, and the condition is `false`.
    pub learner: Option<Learner>,
}

/// Where in a block a condition stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub word: Word,
    pub alone: Option<Side>,
    /// For an invariant: which of the block's `holds` lines it is under.
    pub holds: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub assertion: Assertion,
    pub is_written: bool,
    /// For a condition that has been learnt: the heading of its block, and its place there.
    pub place: Option<(Assertion, Slot)>,
}

impl Slot {
    /// The heading and the slot of the condition that a gap breaches.
    pub fn of(gap: &Gap) -> Option<(&Assertion, Slot)> {
        let Problem::Breach { duty, owed: Some(owed), subject: Some(subject) } = &gap.problem else {
            return None;
        };
        let word = match duty {
            Duty::Invariant(_) => Word::Invariant,
            Duty::Guarantee(_) | Duty::Preorder { of_guarantee: true, .. } => Word::Guarantee,
            Duty::Always(_) | Duty::Preorder { .. } => Word::Always,
            // No weaker doom mends one that holds while no call waits.
            Duty::Doom(_) => owed.old.as_ref().map(|_| Word::Doomed)?,
            Duty::Functions(_) | Duty::Requires(_) => Word::Requires,
            Duty::Ensures => Word::Ensures,
            Duty::Decreases(_) | Duty::SameValues | Duty::Excuse => return None,
        };
        let alone = owed.condition.alone.filter(|_| subject.heading.word == Word::Island);
        Some((&subject.heading, Slot { word, alone, holds: gap.holds_line() }))
    }
}

impl Draft {
    pub fn new(written: &[Assertion]) -> Draft {
        let mut draft = Draft { loose: Vec::new(), blocks: Vec::new() };
        for line in written.iter().cloned() {
            match draft.blocks.last_mut() {
                _ if line.word.is_heading() => {
                    draft.blocks.push(Block { written: Some(Vec::new()), ..Block::new(line) })
                }
                Some(block) => block.written.get_or_insert_default().push(line),
                None => draft.loose.push(line),
            }
        }
        draft
    }

    /// The block with this heading, which is added if there is none.
    pub fn block(&mut self, heading: &Assertion) -> &mut Block {
        let known = self.blocks.iter().position(|block| block.heading == *heading);
        let place = known.unwrap_or(self.blocks.len());
        if known.is_none() {
            self.blocks.push(Block::new(heading.clone()));
        }
        &mut self.blocks[place]
    }

    pub fn unknown(&mut self, heading: &Assertion, slot: Slot) -> Option<&mut Unknown> {
        let block = self.blocks.iter_mut().find(|block| block.heading == *heading)?;
        block.unknowns.iter_mut().find(|unknown| unknown.slot == slot)
    }

    /// Whether the user has written a `holds` line that may go to any island.
    pub fn has_loose_shapes(&self) -> bool {
        self.loose.iter().any(|line| line.word == Word::Holds)
    }

    /// The written lines keep their order, and `conditions` says what each learner adds.
    pub fn lines(&self, conditions: fn(&Learner) -> Vec<Term>) -> Vec<Line> {
        let mut lines: Vec<Line> = self.loose.iter().map(|line| Line::fixed(line, true)).collect();
        lines.extend(self.blocks.iter().flat_map(|block| block.lines(conditions)));
        lines
    }
}

impl Block {
    fn new(heading: Assertion) -> Block {
        Block {
            heading,
            written: None,
            shapes: None,
            guessed: Vec::new(),
            unknowns: Vec::new(),
            is_open: false,
        }
    }

    pub fn written(&self) -> &[Assertion] {
        self.written.as_deref().unwrap_or_default()
    }

    pub fn holds_lines(&self) -> Vec<Assertion> {
        let written = self.written().iter().filter(|line| line.word == Word::Holds).cloned();
        written.chain(self.shapes.iter().flat_map(Shapes::lines)).collect()
    }

    /// Adds an unknown, unless it is there.
    pub fn ask(&mut self, slot: Slot) {
        if self.unknowns.iter().all(|unknown| unknown.slot != slot) {
            self.unknowns.push(Unknown { slot, learner: None });
        }
    }

    fn lines(&self, conditions: fn(&Learner) -> Vec<Term>) -> Vec<Line> {
        let learnt = |is_here: &dyn Fn(Slot) -> bool| -> Vec<Line> {
            let unknowns = self.unknowns.iter().filter(|unknown| is_here(unknown.slot));
            unknowns.flat_map(|unknown| unknown.lines(&self.heading, conditions)).collect()
        };
        let found = self.shapes.iter().flat_map(Shapes::lines).map(|line| Line::fixed(&line, false));
        let mut lines = vec![Line::fixed(&self.heading, self.written.is_some())];
        let mut holds = None;
        for line in self.written().iter().map(|line| Line::fixed(line, true)).chain(found) {
            if line.assertion.word == Word::Holds {
                lines.extend(learnt(&|slot| slot.word == Word::Invariant && slot.holds == holds));
                holds = Some(holds.map_or(0, |earlier| earlier + 1));
            }
            lines.push(line);
        }
        lines.extend(learnt(&|slot| slot.word == Word::Invariant && slot.holds == holds));
        let (measure, guard): (Vec<_>, Vec<_>) =
            self.guessed.iter().partition(|it| it.word == Word::Decreases);
        let place = (self.heading.clone(), Slot { word: Word::Requires, alone: None, holds: None });
        lines.extend(
            guard.into_iter().map(|it| Line { place: Some(place.clone()), ..Line::fixed(it, false) }),
        );
        lines.extend(learnt(&|slot| slot.word != Word::Invariant));
        lines.extend(measure.into_iter().map(|line| Line::fixed(line, false)));
        lines
    }
}

impl Unknown {
    fn lines(&self, heading: &Assertion, conditions: fn(&Learner) -> Vec<Term>) -> Vec<Line> {
        let mut terms = self.learner.as_ref().map_or(vec![Term::truth(false)], conditions);
        if self.slot.word == Word::Doomed {
            // Two `doomed` lines would be two ways to be doomed.
            terms = vec![all_of(terms)];
        }
        let line = |term| Line {
            assertion: Assertion {
                word: self.slot.word,
                alone: self.slot.alone,
                variables: Vec::new(),
                terms: vec![term],
            },
            is_written: false,
            place: Some((heading.clone(), self.slot)),
        };
        terms.into_iter().map(line).collect()
    }
}

impl Line {
    pub fn fixed(assertion: &Assertion, is_written: bool) -> Line {
        Line { assertion: assertion.clone(), is_written, place: None }
    }
}

pub fn assertions(lines: &[Line]) -> Vec<Assertion> {
    lines.iter().map(|line| line.assertion.clone()).collect()
}
