//! Taking two sides apart where their runs meet or end.

use super::limits::FUEL;
use super::place::Place;
use super::prover::{Found, Miss, Prover, Scene, Telling, guessed, or_else};
use super::spine::{Hole, holes, spine};
use super::view::{End, View};
use crate::calculus::{Ending, Goal, NormalForm, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::search::unify::{differing_values, subst_at};
use crate::term::{Frame, Pair, Position, Term};
use crate::values::{Sequent, Value};
use rustc_hash::FxHashMap;

fn plain(technique: Technique) -> By {
    By::Technique(technique, None)
}

/// The values in which two terms differ, if they differ in nothing else.
fn differences(view: &View, terms: Pair<&Term>) -> Option<Vec<Pair<Value>>> {
    let mut found = Vec::new();
    let mut pending = vec![terms];
    while let Some(terms) = pending.pop() {
        if terms.left == terms.right {
            continue;
        }
        match terms.map(|term| view.value(term)).transpose() {
            Some(_) => found.push(view.skeleton.as_values(&terms.map(|term| (*term).clone()))?),
            None if !terms.left.same_constructor(terms.right) => return None,
            None => pending.extend(
                terms.left.children().iter().zip(terms.right.children()).map(|(a, b)| Pair::new(a, b)),
            ),
        }
    }
    Some(found)
}

impl Prover<'_, '_> {
    /// The two runs pass through the same term.
    pub fn by_meeting(&mut self, scene: &Scene) -> Found {
        let right: FxHashMap<&Term, usize> = scene.runs.right.states.iter().zip(0..).collect();
        let mut left = scene.runs.left.states.iter().enumerate();
        let steps =
            left.find_map(|(own, state)| Some(Pair::new(own, *right.get(state)?))).ok_or(Miss::Open)?;
        self.reduced(scene, steps, |prover, goal| prover.step(goal, plain(Technique::Refl), &scene.place))
    }

    /// The sides, or the ends of their runs, are one frame with values that seem to be the same.
    pub fn by_equal_values(&mut self, scene: &Scene) -> Found {
        let mut points = [Pair::default(), scene.ends()].into_iter().filter(|_| scene.view.goal.is_typed());
        let steps = points.find(|steps| self.seem_equal(scene.view, scene.at(*steps).map(|side| side)));
        let refl = |prover: &mut Self, goal: &Goal| match View::of(prover.calculus, goal).is_equation() {
            true => prover.solve(goal, &scene.place),
            false => prover.step(goal, plain(Technique::Refl), &scene.place),
        };
        guessed(self.reduced(scene, steps.ok_or(Miss::Open)?, refl))
    }

    fn seem_equal(&mut self, view: &View, terms: Pair<&Term>) -> bool {
        differences(view, terms).is_some_and(|all| {
            all.iter().all(|values| {
                let values = values.map(|value| vec![value.clone()]);
                self.inductor.looks_true(&Sequent { values, frame: None, ..view.sequent.clone() })
            })
        })
    }

    /// Both sides are about to do the same thing, which cannot be run: a match on a value, or an unknown.
    pub fn by_shared_computation(&mut self, scene: &Scene) -> Found {
        if scene.runs.either(|run| matches!(run.end, End::Normal(_))) {
            return Err(Miss::Open);
        }
        let ends = scene.at(scene.ends());
        let all = ends.map(|end| holes(self.calculus, end));
        let whole = all.map(|holes| holes.iter().filter(|hole| hole.is_whole_computation()));
        let mut both =
            whole.left.flat_map(|left| whole.right.clone().map(move |right| Pair::new(left, right)));
        let chosen = both.find(|both| self.seem_equal(scene.view, both.map(|hole| &hole.term)));
        let chosen = chosen.filter(|both| !both.both(|hole| hole.is_root)).ok_or(Miss::Open)?;
        guessed(self.reduced(scene, scene.ends(), |prover, goal| prover.factor(goal, chosen, &scene.place)))
    }

    /// The techniques that take out what is in two `holes`, those that ask least first.
    pub fn factorings(&self, holes: Pair<&Hole>) -> Vec<By> {
        let at = holes.map(|hole| hole.position);
        if !self.calculus.is_by_value() {
            return vec![subst_at(at.map(|position| vec![*position]))];
        }
        let techniques = [Technique::Ectxpure, Technique::Ectx, Technique::Pctx, Technique::Pctxrst];
        techniques.map(|technique| By::Technique(technique, Some(Witness::Holes(at)))).into()
    }

    pub fn factor(&mut self, goal: &Goal, holes: Pair<&Hole>, place: &Place) -> Found {
        let by = self.factorings(holes).into_iter().find(|by| self.premises(goal, by, place).is_ok());
        self.step(goal, by.ok_or(Miss::Open)?, place)
    }

    /// Neither side waits for a value.
    pub fn by_endings(&mut self, scene: &Scene) -> Found {
        match (&scene.runs.left.end, &scene.runs.right.end) {
            (End::Loops, End::Normal(_)) | (End::Normal(_), End::Loops) => return Err(Miss::False),
            (End::Stopped | End::Loops, End::Stopped) | (End::Stopped, End::Loops)
                if let Ok(found) = self.by_divergence(scene.view, &scene.place) =>
            {
                return Ok(found);
            }
            (End::Stopped, _) | (_, End::Stopped) if self.allows(Technique::Red, &scene.place) => {
                self.give_up_at(Telling::DeadEnd, scene.view.goal);
                return Err(Miss::Open);
            }
            _ => {}
        }
        let found = self.reduced(scene, scene.ends(), |prover, goal| {
            let view = View::of(prover.calculus, goal);
            if view.is_equation() {
                prover.solve(goal, &scene.place)
            } else {
                prover.take_apart(&view, scene)
            }
        });
        if matches!(found, Err(Miss::Open)) {
            self.give_up_at(Telling::DeadEnd, scene.view.goal);
        }
        found
    }

    fn take_apart(&mut self, view: &View, scene: &Scene) -> Found {
        let (goal, place) = (view.goal, &scene.place);
        let forms = match (&scene.runs.left.end, &scene.runs.right.end) {
            (End::Normal(left), End::Normal(right)) => Pair::new(left, right),
            (End::Loops, End::Loops) => return self.by_divergence(view, place),
            _ => return guessed(self.by_congruence(view, place)),
        };
        let owed = self.calculus.row(forms, goal.names()).map_err(|_| Miss::False)?;
        match forms.left {
            NormalForm::Value(_) if owed.is_empty() => self.step(goal, plain(Technique::Result), place),
            NormalForm::Value(_) | NormalForm::ContextStuck { .. } => self.by_values(view, place),
            NormalForm::Neutral { .. } if matches!(forms.right, NormalForm::Value(_)) => Err(Miss::Open),
            NormalForm::Neutral { .. } => {
                or_else(self.by_methods(goal, place), || self.by_subst(view, place))
            }
            _ => self.by_calls(view, place),
        }
    }

    fn by_divergence(&mut self, view: &View, place: &Place) -> Found {
        let certificates = view
            .sides
            .map(|side| {
                let run = self.calculus.evaluate(side.clone(), self.effort.scale(FUEL), self.relation.budget);
                if let Ending::Loops(certificate) = run.ending { Some(certificate) } else { None }
            })
            .transpose()
            .ok_or(Miss::Open)?;
        let by = By::Technique(Technique::Diverge, Some(Witness::Certificates(certificates)));
        self.step(view.goal, by, place)
    }

    fn by_values(&mut self, view: &View, place: &Place) -> Found {
        let lam = plain(Technique::Lam);
        if self.premises(view.goal, &lam, place).is_ok() {
            return self.step(view.goal, lam, place);
        }
        let is_variable = |term: &Term| spine(term).0.is_var();
        if view.sides.both(is_variable) {
            return Err(Miss::False);
        }
        // `subst` at the root leaves the value test.
        let at = view.sides.map(|side| vec![Position(u64::from(side.names_its_context()))]);
        match self.calculus.tests_by_applying() {
            true => self.step(view.goal, subst_at(at), place),
            false => Err(Miss::Open),
        }
    }

    /// Both sides call one variable, or one operator that nothing answers.
    fn by_calls(&mut self, view: &View, place: &Place) -> Found {
        if !self.allows(Technique::App, place) && !self.allows(Technique::Ectx, place) {
            return self.by_subst(view, place);
        }
        let all = view.sides.map(|side| holes(self.calculus, side));
        let calls = all.map(|holes| holes.last()).transpose().ok_or(Miss::Open)?;
        let arguments = view.sides.map(|side| spine(side).1);
        let is_flat = arguments.left.len() == arguments.right.len()
            && all.both(|holes| holes.len() == arguments.left.len())
            && arguments.both(|all| all.iter().all(|argument| argument.is_value()));
        let app = plain(Technique::App);
        if is_flat && self.premises(view.goal, &app, place).is_ok() {
            return self.by_methods(view.goal, place);
        }
        if calls.both(|call| call.is_root) {
            return self.by_subst(view, place);
        }
        // Under one handler, the context test would only ask again what the congruence gives.
        let shared = self.under_one_handler(view.goal, &all, place);
        or_else(guessed(shared), || self.factor(view.goal, calls, place))
    }

    /// `app`. Inside a loop, the argument is looked at even if the function is open: it shows more of the object's states.
    fn by_methods(&mut self, goal: &Goal, place: &Place) -> Found {
        let app = plain(Technique::App);
        let mut found = Vec::new();
        for premise in self.premises(goal, &app, place)? {
            match self.solve(&premise, &place.above()) {
                Err(miss) if miss == Miss::False || place.loops.is_empty() => return Err(miss),
                own => found.push(own),
            }
        }
        Ok(Derivation::new(app, found.into_iter().collect::<Result<_, _>>()?))
    }

    /// By name, a case of an induction may have one function called on two arguments that have yet to be run.
    pub fn by_arguments(&mut self, scene: &Scene) -> Found {
        let sides = &scene.view.sides;
        let Pair { left: (f, left), right: (g, right) } = sides.map(spine);
        if self.calculus.is_by_value()
            || scene.view.sequent.hypothesis.is_none()
            || f != g
            || left.len() != right.len()
        {
            return Err(Miss::Open);
        }
        let differing: Vec<usize> = (0..left.len()).filter(|index| left[*index] != right[*index]).collect();
        let [index] = differing[..] else { return Err(Miss::Open) };
        let path = [vec![0; left.len() - 1 - index], vec![1]].concat();
        let by = subst_at(sides.map(|side| vec![side.position_of(&path)]));
        guessed(self.sparing(|prover| prover.step(scene.view.goal, by, &scene.place)))
    }

    fn under_one_handler(&mut self, goal: &Goal, all: &Pair<Vec<Hole>>, place: &Place) -> Found {
        let both = all.left.iter().zip(&all.right).take_while(|(left, right)| left.frame == right.frame);
        let handled = both.filter(|(left, _)| matches!(left.frame, Some(Frame::Handle(_)))).last();
        let (left, right) = handled.ok_or(Miss::Open)?;
        self.factor(goal, Pair::new(left, right), place)
    }

    fn by_congruence(&mut self, view: &View, place: &Place) -> Found {
        use Technique::{App, Handle, Lam, Reset};
        let mut found = Err(Miss::Open);
        for technique in [Lam, Reset, Handle, App] {
            found = or_else(found, || guessed(self.step(view.goal, plain(technique), place)));
        }
        or_else(found, || self.by_subst(view, place))
    }

    /// Takes out the outermost two values that differ.
    fn by_subst(&mut self, view: &View, place: &Place) -> Found {
        let candidates = differing_values(self.calculus, &view.sides).into_iter();
        let outermost = candidates.min_by_key(|at| at.left.first().copied()).ok_or(Miss::Open)?;
        guessed(self.step(view.goal, subst_at(outermost), place))
    }

    /// `by`, with `first` for its first premise.
    pub fn step_with(
        &mut self,
        goal: &Goal,
        by: By,
        place: &Place,
        first: impl FnOnce(&mut Self, &Goal) -> Found,
    ) -> Found {
        let premises = self.premises(goal, &by, place)?;
        let (own, others) = premises.split_first().ok_or(Miss::Open)?;
        let mut derivations = vec![first(self, own)?];
        derivations.extend(self.solve_all(others, &place.above())?);
        Ok(Derivation::new(by, derivations))
    }
}
