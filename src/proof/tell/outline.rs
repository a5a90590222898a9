//! A derivation as it is told to a person: the steps that only walk an encoding are one.

use super::Meaning;
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Line, Witness};
use crate::term::{Kind, Note, Pair, Term};

/// One step of an outline. A conclusion comes before its premises.
#[derive(Clone, Debug)]
pub struct Told<'a> {
    /// The kernel's line; of folded steps, the one with their conclusion.
    pub line: &'a Line,
    /// In the outline, where folded steps count once.
    pub depth: usize,
    pub meaning: Option<Meaning>,
}

/// The premises of [`Meaning::Branches`] are the parts of the match that differ.
pub fn outline(calculus: CalculusRef, lines: &[Line]) -> impl Iterator<Item = Told<'_>> {
    // For each line on the way to this one: the depth of its premises, and whether they are inside a fold.
    let mut above: Vec<(usize, bool)> = Vec::new();
    lines.iter().enumerate().filter_map(move |(index, line)| {
        above.truncate(line.depth - lines[0].depth);
        let (depth, is_inside) = above.last().copied().unwrap_or_default();
        let walks = walks_a_match(calculus, line, is_inside);
        if is_inside && walks {
            above.push((depth, !enters_a_branch(line)));
            return None;
        }
        let has_premises = lines.get(index + 1).is_some_and(|next| next.depth > line.depth);
        if is_inside && !has_premises && line.fault.is_none() && line.by.technique() == Some(Technique::Refl)
        {
            return None;
        }
        above.push((depth + 1, walks));
        let meaning = match line.by {
            _ if walks => Some(Meaning::Branches),
            By::Name(name) if has_premises => {
                Meaning::of_line(calculus, line).or(Some(Meaning::Conditional(name)))
            }
            By::Technique(Technique::Refl, _) if has_premises => Some(Meaning::Congruence),
            _ => Meaning::of_line(calculus, line),
        };
        Some(Told { line, depth, meaning })
    })
}

fn walks_a_match(calculus: CalculusRef, line: &Line, is_inside: bool) -> bool {
    use Technique::*;
    let terms = line.goal.sides().map(bare);
    match line.by.technique().filter(|_| line.fault.is_none()) {
        Some(App | Ectx | Pctx | Ectxpure) => {
            let branch = terms.map(|term| last_branch(term));
            matches!((branch.left, branch.right), (Some(Note::Branch(a, _)), Some(Note::Branch(b, _))) if a == b)
        }
        Some(Subst) => matches!(
            Meaning::of_line(calculus, line),
            Some(Meaning::Values { values, .. }) if values.both(is_branch)
        ),
        // The value test of a branch, which only takes in the variable.
        Some(Red) => {
            is_inside
                && line.by == By::Technique(Red, Some(Witness::Steps(Pair::new(1, 1))))
                && terms.both(|term| applied_branch(term).is_some())
        }
        Some(Lam) => {
            is_inside && terms.both(|term| matches!(term.note(), Some(Note::Branch(..) | Note::Inner)))
        }
        _ => false,
    }
}

/// Whether the premise of this step is the body of a branch.
fn enters_a_branch(line: &Line) -> bool {
    let term = bare(&line.goal.sides().left);
    let function = applied_branch(term).unwrap_or(term);
    matches!(function.kind(), Kind::Lam(_, body) if body.note() != Some(Note::Inner))
}

fn is_branch(term: &Term) -> bool {
    matches!(term.note(), Some(Note::Branch(..)))
}

fn applied_branch(term: &Term) -> Option<&Term> {
    let Kind::App([function, _]) = term.kind() else { return None };
    is_branch(function).then_some(function)
}

/// The note of the branch that `term` ends in, before the `I` that runs it.
fn last_branch(term: &Term) -> Option<Note> {
    let Kind::App([function, last]) = term.kind() else { return None };
    let branch = match function.kind() {
        Kind::App([_, before]) if *last == Term::identity() && last.note().is_none() => before,
        _ => last,
    };
    branch.note()
}

/// Without the context variable that a term of `callcc` stands in.
fn bare(program: &Term) -> &Term {
    if let Kind::In(_, term) = program.kind() { term } else { program }
}
