//! Refutations whose names can be printed as they are: distinct, writable, and no definition's.

use super::scenes::{Scene, scenes};
use crate::calculus::{Goal, Label};
use crate::kernel::{Fault, Refutation, Separation, refute};
use crate::limits::Budget;
use crate::notation::{Operator, Passing, has_data};
use crate::search::{
    Observers, Subject, Tested, Vocabulary, context_by_recipe, leads, separating_context, test_with_data,
};
use crate::syntax::{Claim, Printer};
use crate::term::{Context, Frame, Instance, Name, Supply, Term};

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub refutation: Refutation,
    pub separation: Option<Separation>,
    /// How the path is told.
    pub scenes: Vec<Scene>,
    /// A variable that is matched on, if no data in its place was found to refute the claim.
    pub untyped: Option<Subject>,
    /// Whether the context gives real data to all that is matched on.
    pub has_real_data: bool,
}

/// Has the kernel refute `pair`, which is the goal of `claim` or one of its pairs.
pub fn refutation(
    claim: &Claim,
    pair: &Goal,
    instance: Instance,
    path: &[Label],
    budget: &Budget,
) -> Result<Refutation, Fault> {
    let is_reserved = |name| claim.scope.is_defined_in_file(name);
    refute(claim.calculus, pair, writable(instance, pair, &is_reserved), path, &is_reserved, budget)
}

/// `instance`, with new names for those that it brings in, and for those of `law`, that cannot be written.
fn writable(mut instance: Instance, law: &Goal, is_reserved: &dyn Fn(Name) -> bool) -> Instance {
    let whole = instance.apply(&law.sides().joined());
    let own = law.sides().joined().variables();
    let mut supply = Supply::outside(&whole, is_reserved);
    let mut renaming = Instance::default();
    for x in whole.variables() {
        if x.is_unique() || is_reserved(x) && !own.contains(&x) {
            let function = ["f", "g", "h"].map(Name::new).into_iter().find(|name| supply.take(*name));
            renaming.variables.insert(x, Term::var(function.unwrap_or_else(|| supply.variable())));
        }
    }
    for c in whole.context_variables().into_iter().filter(|c| c.is_unique()) {
        renaming.context_variables.insert(c, Context::default().push(Frame::In(supply.context_variable())));
    }
    for abstraction in instance.terms.values_mut() {
        abstraction.body = renaming.apply(&abstraction.body);
    }
    for value in instance.variables.values_mut() {
        *value = renaming.apply(value);
    }
    for context in instance.contexts.values_mut() {
        let rename = |frame: &Frame| match frame {
            Frame::AppliedTo(t) => Frame::AppliedTo(renaming.apply(t)),
            Frame::ArgumentOf(v) => Frame::ArgumentOf(renaming.apply(v)),
            other => other.clone(),
        };
        let frames: Vec<Frame> = context.frames().map(rename).collect();
        *context = frames.into_iter().rev().collect();
    }
    instance.variables.extend(renaming.variables.into_iter().filter(|(x, _)| own.contains(x)));
    instance.context_variables.extend(renaming.context_variables);
    instance
}

impl Counterexample {
    /// With no context yet.
    pub fn new(claim: &Claim, refutation: Refutation, budget: &Budget) -> Counterexample {
        let scenes = scenes(claim.calculus, &refutation, budget);
        Counterexample { refutation, separation: None, scenes, untyped: None, has_real_data: false }
    }

    /// Searches for a context: in the notation if there is data, and then among all terms.
    pub fn separate(&mut self, claim: &Claim, budget: &Budget) {
        let calculus = claim.calculus;
        let refuted = self.refutation.refuted();
        if has_data(&refuted.joined()) {
            let named = |name| claim.scope.term_named(name, Passing::of(calculus));
            let vocabulary = named(Operator::Equal.name())
                .map(|equal| Vocabulary { equal, drop: named(Name::new("drop")) });
            match test_with_data(Observers { calculus, vocabulary: vocabulary.as_ref() }, refuted, budget) {
                Tested::Separated(separation) => {
                    self.separation = Some(separation);
                    self.has_real_data = true;
                    return;
                }
                Tested::Inconclusive => {}
                Tested::Alike => self.untyped = Subject::all_in(&self.refutation).next(),
            }
        }
        self.separation = separating_context(calculus, refuted, self.refutation.stages().len() - 1, budget);
        self.follow_recipe(claim, budget);
    }

    /// With control and no state, a context may need two elements to differ in order to tell their calls apart.
    pub fn or_another_with_context(self, claim: &Claim, budget: &Budget) -> Counterexample {
        if self.separation.is_some() || !claim.calculus.has_control() {
            return self;
        }
        let goal = self.refutation.goal();
        let is_new = |instance: &Instance| instance.variables != self.refutation.instance().variables;
        let separated = |(instance, path): (Instance, Vec<Label>)| {
            let mut other =
                Counterexample::new(claim, refutation(claim, goal, instance, &path, budget).ok()?, budget);
            other.separate(claim, budget);
            other.separation.is_some().then_some(other)
        };
        let other =
            leads(claim.calculus, goal, budget).filter(|(instance, _)| is_new(instance)).find_map(separated);
        other.unwrap_or(self)
    }

    /// Takes the context of the calculus's recipe, if there is one and no shorter context has been found.
    pub fn follow_recipe(&mut self, claim: &Claim, budget: &Budget) {
        let by_recipe = context_by_recipe(claim.calculus, &self.refutation, budget);
        let both = self.separation.take().into_iter().chain(by_recipe);
        self.separation = both.min_by_key(|separation| separation.context().size());
    }

    /// Whether the path matches on a variable, and no data is known that could take its place.
    pub fn needs_non_data(&self) -> bool {
        !self.has_real_data && Subject::all_in(&self.refutation).next().is_some()
    }

    /// The places that a walk along it stops at: each stage, and then the separating context.
    pub fn stops(&self) -> usize {
        self.refutation.stages().len() + usize::from(self.separation.is_some())
    }

    /// The scene that tells `stage`.
    pub fn scene_of(&self, stage: usize) -> usize {
        self.scenes.partition_point(|scene| scene.stage <= stage).saturating_sub(1)
    }

    /// `printer`, made to give each variable the same name in the instance, the path and the context.
    pub fn printer<'a>(&'a self, printer: Printer<'a>) -> Printer<'a> {
        printer.keeping(self.refutation.variables())
    }

    /// The free variables that the user wrote in what is refuted, in reading order. A typed one has a value.
    pub fn free_variables(&self) -> Vec<Name> {
        let is_free = |x: &Name| !x.is_unique() && !self.refutation.instance().variables.contains_key(x);
        self.refutation.goal().sides().joined().variables().into_iter().filter(is_free).collect()
    }
}
