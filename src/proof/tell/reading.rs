//! What the numbers in the witness of a typed goal point at, as the user would write it.

use crate::calculus::{CalculusRef, Goal, Technique};
use crate::kernel::typed::{Law, Skeleton, hypothesis_name, rules, shown};
use crate::kernel::{By, Usage, Witness};
use crate::limits::Limits;
use crate::notation::{Passing, with_fields_pending};
use crate::search::find_instance;
use crate::term::{Instance, Name, Pair, Position, Term};
use crate::values::{Sequent, Substitution, Value};

#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    calculus: CalculusRef,
    sequent: &'a Sequent,
}

impl<'a> Reading<'a> {
    pub fn of(calculus: CalculusRef, sequent: &'a Sequent) -> Reading<'a> {
        Reading { calculus, sequent }
    }

    pub fn shown(self, value: &Value) -> Term {
        shown(value, Passing::of(self.calculus))
    }

    pub fn skeleton(self) -> Skeleton<'a> {
        Skeleton::of(self.calculus, self.sequent)
    }

    /// A part of `skeleton`, with the calls back in the place of their variables.
    pub fn fleshed(self, skeleton: &Skeleton, part: &Term) -> Term {
        let call = |name| (name, self.shown(&skeleton.value_named(name)));
        let calls =
            Instance { variables: part.variables().into_iter().map(call).collect(), ..Instance::default() };
        if self.calculus.is_by_value() { with_fields_pending(&calls.apply(part)) } else { calls.apply(part) }
    }

    pub fn is_hypothesis(self, name: Name) -> bool {
        self.sequent.hypothesis.is_some() && name == hypothesis_name()
    }

    /// What `cases` splits.
    pub fn subject(self, witness: &Pair<Vec<usize>>) -> Option<Term> {
        Some(self.shown(&rules::subject(self.sequent, witness).ok()?))
    }

    /// For each constructor, the subject of `cases` with its pattern, and whether the facts allow that case.
    pub fn cases(self, witness: &Pair<Vec<usize>>) -> Option<Vec<(Pair, bool)>> {
        let cases = rules::cases(self.sequent, &rules::subject(self.sequent, witness).ok()?).ok()?;
        let case = |case: Sequent| {
            let assumed = case.facts.last()?.map(|value| self.shown(value));
            Some((assumed, case.solved().is_some()))
        };
        cases.into_iter().map(case).collect()
    }

    /// What `induction` measures.
    pub fn order(self, witness: &Pair<Vec<usize>>) -> Option<Vec<Vec<Name>>> {
        Some(rules::induction(self.sequent, witness).ok()?.hypothesis?.order)
    }

    /// What `rewrite` or `replace` takes out.
    pub fn rewritten(self, technique: Technique, usage: &Usage) -> Option<Term> {
        let number = *usage.at.first()?;
        if technique == Technique::Rewrite {
            return Some(self.shown(&self.sequent.subvalues().nth(number)?));
        }
        let skeleton = self.skeleton();
        Some(self.fleshed(&skeleton, subterm(&skeleton.sides, number)?))
    }

    /// What `by` puts for the variables in the order of the hypothesis.
    pub fn measured(self, by: &By) -> Option<Vec<Vec<Term>>> {
        let hypothesis = self.sequent.hypothesis.as_ref()?;
        let law = Law::Assumed(hypothesis);
        let usage = if let By::Technique(_, Some(Witness::Law(usage))) = by { Some(usage) } else { None };
        let open = usage.map_or(&[][..], |usage| &usage.open);
        let mut found = match open.len() == law.variables().len() {
            true => Substitution::default(),
            false => self.matched(&hypothesis.law, by.technique().zip(usage))?,
        };
        // It completes `found` whether or not the use is allowed.
        law.conditions(self.sequent, &mut found, open).ok();
        let value = |name: &Name| Some(self.shown(found.get(name)?));
        hypothesis.order.iter().map(|sum| sum.iter().map(value).collect()).collect()
    }

    /// The values for the variables of `law`, if it is used at a place or else for the whole goal.
    fn matched(self, law: &Sequent, used: Option<(Technique, &Usage)>) -> Option<Substitution> {
        let is_backwards = used.is_some_and(|(_, usage)| usage.is_backwards);
        match (used, self.sequent.equation()) {
            (Some((Technique::Rewrite, usage)), _) => {
                let sides = law.equation()?;
                let old = self.sequent.subvalues().nth(*usage.at.first()?)?;
                fitted([(if is_backwards { sides.right } else { sides.left }, &old)])
            }
            (None, Some(values)) => {
                let sides = law.equation()?;
                let fit = |to: Pair<&Value>| fitted([(sides.left, to.left), (sides.right, to.right)]);
                fit(values).or_else(|| fit(values.mirror()))
            }
            _ => {
                let (pattern, target) = (Skeleton::of(self.calculus, law), self.skeleton());
                let Some((_, usage)) = used else {
                    return self.matched_terms(&pattern, &pattern.sides, &target, &target.sides);
                };
                let terms = self.calculus.terms_of(&pattern.sides)?;
                let from = if is_backwards { &terms.right } else { &terms.left };
                let to = subterm(&target.sides, *usage.at.first()?)?;
                let twice = |term: &Term| Pair::new(term.clone(), term.clone());
                self.matched_terms(&pattern, &twice(from), &target, &twice(to))
            }
        }
    }

    fn matched_terms(
        self,
        pattern: &Skeleton,
        from: &Pair,
        target: &Skeleton,
        to: &Pair,
    ) -> Option<Substitution> {
        let budget = Limits::default().start();
        let instance =
            find_instance(self.calculus, &Goal::new(from.clone()), &Goal::new(to.clone()), &budget)?;
        let mut names = from.joined().variables();
        // As in the kernel, a variable has its say before a call that mentions it.
        names.sort_by_key(|name| pattern.value_named(*name).as_variable().is_none());
        let mut found = Substitution::default();
        for name in names {
            let Some((value, _)) = target.read(&instance.apply(&Term::var(name))) else { continue };
            let mut more = found.clone();
            if pattern.value_named(name).fit(&value, &mut more) {
                found = more;
            }
        }
        Some(found)
    }
}

/// For each premise of a `cases` step: the value that is split, and what it is there.
pub fn cases(calculus: CalculusRef, goal: &Goal, by: &By) -> Vec<Pair> {
    let By::Technique(Technique::Cases, Some(Witness::Subvalues(at))) = by else { return Vec::new() };
    let all = goal.sequent().and_then(|sequent| Reading::of(calculus, sequent).cases(at));
    all.into_iter().flatten().filter_map(|(case, is_possible)| is_possible.then_some(case)).collect()
}

fn fitted<const N: usize>(pairs: [(&Value, &Value); N]) -> Option<Substitution> {
    let mut found = Substitution::default();
    pairs.iter().all(|(pattern, value)| pattern.fit(value, &mut found)).then_some(found)
}

/// Positions count through the left side and on through the right.
fn subterm(sides: &Pair, number: usize) -> Option<&Term> {
    match (number as u64).checked_sub(sides.left.size()) {
        None => sides.left.at(Position(number as u64)),
        Some(rest) => sides.right.at(Position(rest)),
    }
}
