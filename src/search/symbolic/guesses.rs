//! Lemmas that bring a side into the shape in which the hypothesis or the other side has it.

use super::generalise::fresh_name;
use super::matching::resemblance;
use super::place::Place;
use super::prover::{Found, Miss, Prover, Scene, guessed, or_else};
use super::spine::{Hole, holes, spine, whole_call};
use super::view::{End, View, stated};
use crate::calculus::{Goal, Label, Technique};
use crate::kernel::typed::{Skeleton, opened, shown};
use crate::kernel::{By, Owner, Usage, Witness};
use crate::notation::{self, Passing, prelude};
use crate::search::prove::Extension;
use crate::term::{Name, Pair, Side, Term, Type};
use crate::values::{Head, Sequent, Value};

fn filled(term: &Term, hole: &Hole, new: &Term) -> Term {
    term.replace_at(&[hole.position], &mut |_| new.clone())
}

impl Prover<'_, '_> {
    /// The claim that `terms` are bisimilar.
    pub fn claim_about(&self, variables: &[(Name, Type)], terms: Pair) -> Goal {
        stated(variables, None, self.calculus.term_test(terms.clone(), &mut terms.names()))
    }

    /// A loop runs over `append xs ys` or `m + n`. It may be one loop and then the other, which gets its result.
    pub fn by_two_loops(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let mut found = Err(Miss::Open);
        for side in Side::BOTH {
            let End::Waits(waited) = &scene.runs[side].end else { continue };
            for lemma in
                self.two_loops(scene.view, &scene.runs[side].states[calls[side]], waited).unwrap_or_default()
            {
                found = or_else(found, || self.by_lemma(scene, lemma));
            }
        }
        found
    }

    fn two_loops(&self, view: &View, state: &Term, waited: &Value) -> Option<Vec<Goal>> {
        let of = view.sequent.type_of(waited)?;
        let is_operand = |it: &Value| matches!((view.sequent.type_of(it), &of), (Some(Type::Data(a, _)), Type::Data(b, _)) if a == *b);
        let is_binary = waited.arguments().len() == 2 && waited.arguments().iter().all(is_operand);
        (is_binary && matches!(waited.head(), Head::Function(_))).then_some(())?;
        let call = whole_call(self.calculus, state)?;
        let (function, arguments) = spine(&call.term);
        let looped = arguments.iter().position(|argument| view.value(argument).as_ref() == Some(waited))?;

        let mut taken: Vec<Name> = view.sequent.all_variables().collect();
        let parts = [(); 2].map(|()| fresh_name(&of, &mut taken));
        let variables =
            [view.sequent.variables.clone(), parts.map(|name| (name, of.clone())).into()].concat();
        let result = fresh_name(&Type::Any, &mut taken);
        let whole = Value::new(waited.head().clone(), parts.map(Value::variable).into());
        let whole = shown(&whole, Passing::of(self.calculus));
        let over = |data: Term, threaded: Option<usize>| {
            let argument = |(index, argument): (usize, &&Term)| match index {
                _ if index == looped => data.clone(),
                _ if Some(index) == threaded => Term::var(result),
                _ => view.written(argument),
            };
            arguments.iter().enumerate().map(argument).fold(view.written(function), Term::app)
        };
        let guess = |threaded: Option<usize>| {
            let [first, second] = parts.map(|part| over(Term::var(part), threaded));
            let both = match threaded {
                Some(_) => notation::let_in(result, 0, first, second.close(&[result])),
                None => notation::sequence(first, second),
            };
            self.claim_about(&variables, Pair::new(over(whole.clone(), threaded), both))
        };
        let others = (1..arguments.len()).rev().filter(|index| *index != looped);
        Some(others.map(Some).chain([None]).map(guess).collect())
    }

    /// The hypothesis is about `G[t]`, and a side is `F[t]`, where `F[x]` runs to some `K[G[x]]`.
    pub fn by_reshaping(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let lemma = self.reshaping(scene, calls).ok_or(Miss::Open)?;
        self.by_lemma(scene, lemma)
    }

    fn reshaping(&mut self, scene: &Scene, calls: Pair<usize>) -> Option<Goal> {
        let view = scene.view;
        let side = if scene.place.is_backwards { Side::Right } else { Side::Left };
        let law = &view.sequent.hypothesis.as_ref().filter(|_| self.calculus.is_by_value())?.law;
        let pattern = Skeleton::of(self.calculus, law).sides;
        let terms = |sides: &Pair| self.calculus.terms_of(sides).map(|terms| terms[side].clone());
        let (pattern, state) = (terms(&pattern)?, terms(&scene.at(calls))?);
        let (own, call) = (whole_call(self.calculus, &pattern)?, whole_call(self.calculus, &state)?);
        (!own.is_root && resemblance(self.calculus, &own.term, &call.term).is_some()).then_some(())?;

        let x = Term::var(view.goal.names().variable());
        let wanted = filled(&pattern, &own, &x);
        let is_known = |name: &Name| {
            !name.is_unique() && law.type_of_variable(*name) == view.sequent.type_of_variable(*name)
        };
        wanted.variables().iter().all(is_known).then_some(())?;
        let contexts = Pair::new(view.written(&filled(&state, &call, &x)), wanted.clone());
        let goal = opened(self.calculus, &self.claim_about(&view.sequent.variables, contexts)).ok()?;
        let mut both = View::of(self.calculus, &goal);
        let runs = self.runs(&mut both, &scene.place).ok()?;
        let ends = runs.map(|run| run.states.last().map(|end| both.written(end))).transpose()?;
        let ends = self.calculus.terms_of(&ends)?;
        let inside = holes(self.calculus, &ends.left).into_iter().find(|hole| hole.term == ends.right)?;
        let reshaped = filled(&ends.left, &inside, &filled(&pattern, &own, &view.written(&call.term)));
        let terms = Pair::new(view.written(&state), reshaped);
        (terms.left != terms.right).then(|| self.claim_about(&view.sequent.variables, terms))
    }

    /// A side waits for a test that always goes one way.
    pub fn by_known_test(&mut self, scene: &Scene) -> Found {
        let sequent = scene.view.sequent;
        let waited = scene.waited();
        let is_test = |value: &Value| {
            value.as_variable().is_none()
                && sequent.type_of(value) == Some(Type::Data(prelude::booleans(), Vec::new()))
        };
        for test in [waited.left, waited.right].into_iter().flatten().filter(is_test) {
            for answer in prelude::booleans().constructors() {
                let values = Pair::new(test.clone(), Value::made(answer, Vec::new()));
                let equation =
                    Sequent { values: values.map(|it| vec![it.clone()]), frame: None, ..sequent.clone() };
                if self.inductor.looks_true(&equation)
                    && let Some(name) = self.equation_lemma(scene.view, &sequent.variables, &values)
                {
                    let rewrite =
                        |prover: &mut Self, goal: &Goal| prover.rewrite_in(goal, name, &test, &scene.place);
                    return guessed(self.reduced(scene, scene.ends(), rewrite));
                }
            }
        }
        Err(Miss::Open)
    }

    /// An equation gives the identity to a function that takes a continuation. It may hold of any total one.
    pub fn by_total_continuation(&mut self, view: &View) -> Found {
        let values = view.sequent.equation().ok_or(Miss::Open)?;
        let is_identity = |value: &Value| shown(value, Passing::of(self.calculus)) == Term::identity();
        let is_given = |side: &Side| {
            values[*side].constructor().is_none() && values[*side].arguments().last().is_some_and(is_identity)
        };
        let side = Side::BOTH.into_iter().find(is_given).ok_or(Miss::Open)?;
        let (call, result) = (values[side], values[side.other()]);
        let of = view.sequent.type_of(result).ok_or(Miss::Open)?;

        // A type variable that a total function mentions stands for one set of values.
        let rigid = |of: &Type| {
            of.map_leaves(&mut |leaf| {
                if *leaf == Type::Any { Type::Variable(Name::new("e")) } else { leaf.clone() }
            })
        };
        let mut variables: Vec<(Name, Type)> =
            view.sequent.variables.iter().map(|(name, of)| (*name, rigid(of))).collect();
        let k = fresh_name(&Type::Any, &mut view.sequent.all_variables().collect());
        variables.push((k, rigid(&Type::total(of.clone(), of))));
        let mut arguments = call.arguments().to_vec();
        arguments.splice(arguments.len() - 1.., [Value::variable(k)]);
        let general = Pair::new(
            Value::new(call.head().clone(), arguments),
            Value::variable(k).applied(vec![result.clone()]),
        );
        let name = self.equation_lemma(view, &variables, &general).ok_or(Miss::Open)?;
        guessed(self.rewrite_in(view.goal, name, call, &Place::of_claim(0)))
    }

    fn equation_lemma(
        &mut self,
        view: &View,
        variables: &[(Name, Type)],
        values: &Pair<Value>,
    ) -> Option<Name> {
        let terms = values.map(|value| shown(value, Passing::of(self.calculus)));
        let sides = self.calculus.term_test(terms.clone(), &mut (view.goal.names() | terms.names()));
        let goal = stated(variables, view.condition(), sides);
        let derivation = self.inductor.prove(&opened(self.calculus, &goal).ok()?, self.effort)?;
        let derivations = [((Owner::Goal, Label::Goal), derivation)].into_iter().collect();
        self.inductor.adopt(goal, Extension { pairs: Vec::new(), derivations })
    }

    fn rewrite_in(&mut self, goal: &Goal, law: Name, old: &Value, place: &Place) -> Found {
        let parts =
            goal.sequent().ok_or(Miss::Open)?.values.map(|values| values.iter().flat_map(Value::subvalues));
        let occurrences = parts.left.chain(parts.right).enumerate().filter(|(_, it)| *it == old);
        let usage =
            Usage { law, is_backwards: false, at: occurrences.map(|(at, _)| at).collect(), open: Vec::new() };
        self.step(goal, By::Technique(Technique::Rewrite, Some(Witness::Law(usage))), place)
    }
}
