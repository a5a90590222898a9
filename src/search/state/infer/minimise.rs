//! Cuts a proof down to the lines that it needs, and words them as a person would.

use super::Task;
use super::attempt::Found;
use super::draft::{Line, Slot, assertions};
use super::learn::{all_of, any_of, conjuncts, disjuncts, negation};
use super::quantities::equal;
use crate::calculus::{Assertion, Word};
use crate::search::state::elaborate::{Effort, Gap};
use crate::term::{Op, Pair, Term, builtin};

/// How many times it may elaborate, and how many rules that may come to.
const MOST_TRIALS: usize = 150;
const MOST_RULES: usize = 40_000;

pub struct Minimiser<'a> {
    task: &'a Task<'a>,
    alone: Pair<bool>,
    /// They make a whole proof.
    lines: Vec<Line>,
    trials_left: usize,
    /// A proof with fewer lines is not worth more than this.
    effort: Effort,
}

/// Some lines that make a whole proof, the best first.
pub fn minimise(task: &Task, found: Found, alone: Pair<bool>) -> Vec<Vec<Assertion>> {
    let rules = 2 * found.rules + 100;
    let trials_left = (MOST_RULES / rules).clamp(4, MOST_TRIALS);
    let effort = Effort { gaps: 4, rules, rounds: found.rounds.max(2), ..task.effort };
    let mut minimiser = Minimiser { task, alone, lines: found.lines, trials_left, effort };
    if found.wanted != minimiser.lines {
        minimiser.try_lines(found.wanted);
    }
    minimiser.drop_conditions();
    if minimiser.shorten_conditions() {
        minimiser.drop_conditions();
    }
    minimiser.drop_shapes();
    minimiser.lines.dedup();
    let plain = assertions(&minimiser.lines);
    vec![without_idle_headings(&joined(minimiser.lines.clone())), assertions(&joined(minimiser.lines)), plain]
}

impl Minimiser<'_> {
    /// Takes these lines if they make a proof, once the conditions that do not hold have been dropped.
    fn try_lines(&mut self, mut lines: Vec<Line>) -> bool {
        loop {
            let Some(gaps) = self.gaps(&lines) else { return false };
            if gaps.is_empty() {
                self.lines = lines;
                return true;
            }
            if !gaps.iter().all(|gap| lines.iter().any(|line| is_breached(line, gap))) {
                return false;
            }
            lines.retain(|line| !gaps.iter().any(|gap| is_breached(line, gap)));
        }
    }

    /// Takes these very lines if they make a proof.
    fn try_exactly(&mut self, lines: Vec<Line>) -> bool {
        let is_whole = self.gaps(&lines).is_some_and(|gaps| gaps.is_empty());
        if is_whole {
            self.lines = lines;
        }
        is_whole
    }

    fn gaps(&mut self, lines: &[Line]) -> Option<Vec<Gap>> {
        self.trials_left = self.trials_left.checked_sub(1)?;

        Some(self.task.elaborate_with(&assertions(lines), self.alone, self.effort)?.gaps)
    }

    /// The worst go first, by halves.
    fn drop_conditions(&mut self) {
        let mut learnt: Vec<Line> = self.lines.iter().filter(|line| line.place.is_some()).cloned().collect();
        learnt.sort_by_key(|line| std::cmp::Reverse(awkwardness(line)));
        let mut pending = Vec::from_iter(learnt.rchunks(learnt.len().div_ceil(2).max(1)));
        while let Some(group) = pending.pop() {
            let rest: Vec<Line> = self.lines.iter().filter(|line| !group.contains(line)).cloned().collect();
            if rest.len() < self.lines.len() && !self.try_lines(rest) && group.len() > 1 {
                pending.extend(group.rchunks(group.len().div_ceil(2)));
            }
        }
    }

    /// Drops the guards of conditions and the parts of dooms. The answer is whether it dropped any.
    fn shorten_conditions(&mut self) -> bool {
        let mut is_shorter = false;
        for index in
            (0..self.lines.len()).filter(|index| self.lines[*index].place.is_some()).collect::<Vec<_>>()
        {
            let is_doom = self.lines[index].assertion.word == Word::Doomed;
            let condition = &self.lines[index].assertion.terms[0];
            let mut parts = if is_doom { conjuncts(condition) } else { disjuncts(condition) };
            // The conclusion of a clause is its last part.
            for part in (0..parts.len() - usize::from(!is_doom)).rev() {
                let (mut fewer, mut lines) = (parts.clone(), self.lines.clone());
                fewer.remove(part);
                lines[index].assertion.terms =
                    vec![if is_doom { all_of(fewer.clone()) } else { any_of(fewer.clone()) }];
                if self.try_exactly(lines) {
                    (parts, is_shorter) = (fewer, true);
                }
            }
        }
        is_shorter
    }

    /// A later shape may stand for an earlier one.
    fn drop_shapes(&mut self) {
        for index in (0..self.lines.len()).rev() {
            let line = &self.lines[index];
            if line.assertion.word == Word::Holds && !line.is_written {
                let own = self.lines[index + 1..]
                    .iter()
                    .take_while(|it| it.assertion.word == Word::Invariant)
                    .count();
                self.try_exactly([&self.lines[..index], &self.lines[index + 1 + own..]].concat());
            }
        }
    }
}

fn is_breached(line: &Line, gap: &Gap) -> bool {
    let is_there = line.place.as_ref().is_some_and(|(heading, slot)| Slot::of(gap) == Some((heading, *slot)));
    is_there && gap.breaches(&line.assertion.terms[0])
}

fn awkwardness(line: &Line) -> u64 {
    let Assertion { word, alone, terms, .. } = &line.assertion;
    let of_word = match word {
        Word::Doomed => return 0,
        Word::Always => 8,
        Word::Guarantee => 4,
        _ => 0,
    };
    2 * terms[0].size() + of_word + u64::from(alone.is_none())
}

/// Two clauses about the two cases of one guard become one condition.
fn joined(mut lines: Vec<Line>) -> Vec<Line> {
    let mut index = 0;
    while index < lines.len() {
        let with = |other: usize| {
            let is_beside = lines[index].place.is_some() && lines[index].place == lines[other].place;
            let both = is_beside
                .then(|| either_way(&lines[index].assertion.terms[0], &lines[other].assertion.terms[0]))?;
            Some((other, both?))
        };
        if let Some((other, both)) = (index + 1..lines.len()).find_map(with) {
            lines[index].assertion.terms = vec![both];
            lines.remove(other);
        }
        index += 1;
    }
    lines
}

/// `not g || a` and `g || b` make `if g then a else b`.
fn either_way(first: &Term, second: &Term) -> Option<Term> {
    let (first, second) = (disjuncts(first), disjuncts(second));
    let ([unless, yes @ ..], [guard, no @ ..]) = (&first[..], &second[..]) else { return None };
    if yes.is_empty() || no.is_empty() || negation(guard) != *unless && negation(unless) != *guard {
        return None;
    }
    let (yes, no) = (any_of(yes.to_vec()), any_of(no.to_vec()));
    let is_test = |it: &Term| !matches!(it.as_op(), Some((Op::Match(of), _)) if *of == builtin::booleans());
    Some(if is_test(&yes) && negation(&yes) == no {
        equal(guard, &yes)
    } else {
        Term::conditional(guard.clone(), yes, no)
    })
}

/// An island is made whether or not a heading names it.
fn without_idle_headings(lines: &[Line]) -> Vec<Assertion> {
    let is_idle = |index: usize| {
        let is_bare = lines.get(index + 1).is_none_or(|next| next.assertion.word.is_heading());
        is_bare && lines[index].assertion.word == Word::Island && !lines[index].is_written
    };
    (0..lines.len()).filter(|index| !is_idle(*index)).map(|index| lines[index].assertion.clone()).collect()
}
