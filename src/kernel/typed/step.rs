//! One step of a derivation in which the goal or what it cites has types.

use super::header::law_of;
use super::laws::{Fitting, Matcher, owed};
use super::{Law, Skeleton, hypothesis_name, is_equation, rules};
use crate::calculus::{Goal, Technique};
use crate::kernel::rules::premises_of_sides;
use crate::kernel::{By, Cited, Fault, Kernel, Usage, Witness};
use crate::term::{Context, Frame, Kind, Name, Pair, Position, Side, Term};
use crate::values::Sequent;

/// Induction and coinduction are kept apart: a pair's obligation has no transitivity, and no hypothesis beside a pair.
pub fn place_rule(goal: &Goal, by: &By, is_of_claim: bool) -> Result<(), Fault> {
    match by.technique() {
        _ if is_of_claim => Ok(()),
        Some(Technique::Replace) => {
            Err(Fault::Unfit("`replace` is transitivity, so a pair's obligation cannot use it"))
        }
        Some(Technique::Induction) if !is_equation(goal) => {
            Err(Fault::Unfit("in a pair's obligation, `induction` can only prove an equation"))
        }
        _ => Ok(()),
    }
}

/// Its premises are not yet settled.
pub struct Step<'a> {
    pub kernel: &'a Kernel<'a>,
    pub goal: &'a Sequent,
}

type Premises = Result<Vec<Sequent>, Fault>;

impl Step<'_> {
    pub fn technique(&self, technique: Technique, witness: Option<&Witness>) -> Premises {
        let goal = self.goal;
        match (technique, witness, goal.equation()) {
            (Technique::Cases, Some(Witness::Subvalues(at)), _) => {
                rules::cases(goal, &rules::subject(goal, at)?)
            }
            (Technique::Induction, Some(Witness::Subvalues(at)), _) => Ok(vec![rules::induction(goal, at)?]),
            (Technique::Arith, None, _) => Ok(vec![rules::arith(goal)?]),
            (Technique::Rewrite, Some(Witness::Law(usage)), _) => {
                self.with_law(usage.law, true, |law| rules::rewrite(goal, law, usage))
            }
            (Technique::Replace, Some(Witness::Law(usage)), None) => {
                self.with_law(usage.law, false, |law| self.replace(law, usage))
            }
            (Technique::Cases | Technique::Induction | Technique::Rewrite | Technique::Replace, None, _) => {
                Err(Fault::NoWitness)
            }
            (Technique::Refl, None, Some(values)) if values.left == values.right => Ok(Vec::new()),
            (Technique::Refl, None, Some(_)) => Err(Fault::Unfit("the two sides are not the same value")),
            (_, _, Some(_)) => {
                Err(Fault::Unfit("both sides are values, so only the rules for equations apply"))
            }
            (Technique::Refl, None, None) => self.refl(),
            (Technique::Red, Some(Witness::Steps(steps)), None) => self.red(steps),
            _ => {
                let Kernel { calculus, budget, .. } = *self.kernel;
                let mut skeleton = self.skeleton();
                let taken = skeleton.sides.names() | goal.names();
                let premises =
                    premises_of_sides(calculus, technique, witness, &skeleton.sides, taken, budget)?;
                Ok(premises.iter().map(|sides| skeleton.sequent(sides)).collect())
            }
        }
    }

    /// The hypothesis, or an earlier claim.
    pub fn lemma(&self, name: Name) -> Premises {
        let is_equation = self.goal.equation().is_some();
        self.with_law(name, is_equation, |law| match is_equation {
            true => rules::instance(self.goal, law, name),
            false => Ok(self.fit_whole(law).ok_or(Fault::NotAnInstance(name))??.premises),
        })
    }

    /// A pair of the relation, [opened](super::opened). An equation is proved with no pair, and so only a claim may cite one.
    pub fn pair(&self, name: Name, pair: &Goal, is_of_claim: bool) -> Premises {
        let unfit = Fault::NotAnInstance(name);
        let Some(law) = pair.sequent() else {
            let fits = self.goal.equation().is_none() && pair.sides().stands_for(&self.skeleton().sides);
            return fits.then(Vec::new).ok_or(Fault::NotARenaming(name));
        };
        match (law.equation(), self.goal.equation()) {
            (Some(_), Some(_)) if is_of_claim => rules::instance(self.goal, Law::Proved(law), name),
            (_, Some(_)) => {
                Err(Fault::Unfit("both sides are values, and no pair can show them to be the same"))
            }
            (Some(_), None) => Err(unfit),
            (None, None) => {
                let fitting = self.fit_whole(Law::Proved(law)).ok_or(unfit.clone())??;
                // In a longer context, `c[v]` is no normal form, and the pair has not answered for what follows.
                let is_variable = |context: &Context| {
                    context.depth() == 1 && matches!(context.innermost(), Some(Frame::In(_)))
                };
                let is_renaming = fitting.instance.context_variables.values().all(is_variable);
                is_renaming.then_some(fitting.premises).ok_or(unfit)
            }
        }
    }

    fn skeleton(&self) -> Skeleton<'_> {
        Skeleton::of(self.kernel.calculus, self.goal)
    }

    /// A claim `is_exact` only if it was proved as an equation: bisimilar values need not be the same.
    fn with_law(&self, name: Name, is_exact: bool, apply: impl FnOnce(Law) -> Premises) -> Premises {
        if let Some(hypothesis) = self.goal.hypothesis.as_ref().filter(|_| name == hypothesis_name()) {
            return apply(Law::Assumed(hypothesis));
        }
        match self.kernel.facts.cited(name)? {
            Cited::Pair(_) => Err(Fault::Unfit("a pair is no lemma: it can only close a goal as a whole")),
            Cited::Lemma(lemma) if lemma.calculus() != self.kernel.calculus => {
                Err(Fault::OtherCalculus(name))
            }
            Cited::Lemma(lemma) if is_exact && !lemma.is_equation() => Err(Fault::NotAnEquation(name)),
            Cited::Lemma(lemma) => apply(Law::Proved(&law_of(self.kernel.calculus, lemma.goal())?)),
        }
    }

    fn fit_whole(&self, law: Law) -> Option<Result<Fitting, Fault>> {
        let Kernel { calculus, facts, .. } = *self.kernel;
        let (pattern, target) = (&Skeleton::of(calculus, law.sequent()), &self.skeleton());
        Matcher { calculus, facts, law, pattern, goal: self.goal, target }.fit(
            &pattern.sides,
            &target.sides,
            &[],
        )
    }

    /// `C[v] ~ C[w]` from `v = w`, for each place where the sides differ in data.
    fn refl(&self) -> Premises {
        let skeleton = self.skeleton();
        let mut premises = Vec::new();
        let mut pending = vec![skeleton.sides.map(|side| side)];
        while let Some(terms) = pending.pop() {
            self.kernel.budget.check()?;
            if terms.left == terms.right {
                continue;
            }
            if let Some(values) = skeleton.as_values(&terms.map(|term| (*term).clone())) {
                let premise = owed(self.goal, values).filter(|premise| !premises.contains(premise));
                premises.extend(premise);
            } else if terms.left.same_constructor(terms.right) {
                let children = terms.left.children().iter().zip(terms.right.children());
                pending.extend(children.rev().map(|(left, right)| Pair::new(left, right)));
            } else {
                return Err(Fault::Unfit("the two sides are not the same term"));
            }
        }
        Ok(premises)
    }

    /// `t ~ s` from `t' ~ s'`, where `t ->* t'` and `s ->* s'`, and a total call takes no step.
    fn red(&self, steps: &Pair<u64>) -> Premises {
        let budget = self.kernel.budget;
        let mut skeleton = self.skeleton();
        let mut sides = skeleton.sides.clone();
        for side in Side::BOTH {
            for taken in 0..steps[side] {
                budget.check()?;
                if taken >= budget.fuel() {
                    return Err(crate::limits::Limit::Fuel(budget.fuel()).into());
                }
                sides[side] = skeleton.step(&sides[side]).map_err(|_| Fault::TooFewSteps { side, taken })?;
            }
        }
        Ok(vec![skeleton.sequent(&sides)])
    }

    /// `C[u] ~ s` from `C[u'] ~ s`, where a law gives `u ~ u'`.
    fn replace(&self, law: Law, usage: &Usage) -> Premises {
        let Kernel { calculus, facts, .. } = *self.kernel;
        let mut target = self.skeleton();
        let (side, position, old) = subterm(&target.sides, &usage.at)
            .ok_or(Fault::Unfit("the witness points at no term that can be replaced"))?;
        let pattern = Skeleton::of(calculus, law.sequent());
        let terms =
            calculus.terms_of(&pattern.sides).ok_or(Fault::Unfit("that law is about whole programs"))?;
        let Pair { left: from, right: to } = if usage.is_backwards { terms.mirror() } else { terms };

        let twice = |term: &Term| Pair::new(term.clone(), term.clone());
        let matcher = Matcher { calculus, facts, law, pattern: &pattern, goal: self.goal, target: &target };
        let fitting =
            matcher.fit(&twice(&from), &twice(&old), &usage.open).ok_or(Fault::NotAnInstance(usage.law))?;
        let Fitting { mut instance, found, premises } = fitting?;
        for name in to.variables() {
            instance
                .variables
                .entry(name)
                .or_insert_with(|| target.embed(&pattern.value_named(name).substituted(&found)));
        }
        let mut sides = target.sides.clone();
        sides[side] = sides[side].replace_at(&[position], &mut |_| instance.apply(&to));
        if !calculus.admits(&sides[side]) {
            return Err(Fault::Unfit("a clause of a handler is no term"));
        }
        Ok(std::iter::once(target.sequent(&sides)).chain(premises).collect())
    }
}

/// The term at a position, which counts through the left side and on through the right.
/// It uses no bound variable, and is no part of a handler's frame or of an unknown's parameters.
fn subterm(sides: &Pair, at: &[usize]) -> Option<(Side, Position, Term)> {
    let [number] = at else { return None };
    let (side, position) = match (*number as u64).checked_sub(sides.left.size()) {
        None => (Side::Left, Position(*number as u64)),
        Some(rest) => (Side::Right, Position(rest)),
    };
    let mut term = &sides[side];
    for child in term.path_to(position)? {
        if let Kind::Unknown(..) = term.kind() {
            return None;
        }
        term = &term.children()[child];
    }
    let is_term = term.loose() == 0 && !term.names_its_context() && !term.is_clause();
    let is_binder_of_clause = || {
        let path = sides[side].path_to(position).unwrap_or_default();
        let parent = |up: usize| {
            path.len()
                .checked_sub(up)
                .and_then(|end| Some((sides[side].follow(&path[..end])?.kind(), path[end])))
        };
        matches!(parent(1), Some((Kind::Clause(..), _) | (Kind::Handle(_), 1)))
            || matches!(parent(2), Some((Kind::Clause(..), 0)))
    };
    (is_term && !is_binder_of_clause()).then(|| (side, position, term.clone()))
}
