//! A refutation as it is told: the obligations that only walk through an encoding are folded away.

use crate::calculus::{CalculusRef, Label, Next, NormalForm};
use crate::kernel::{Refutation, Stage};
use crate::limits::Budget;
use crate::notation::{as_data, constructed, forced, has_thunks, prelude};
use crate::search::{Subject, returned};
use crate::term::{Constructor, Name, Pair, Program, Term};

/// One stage of the path, which stands for those up to the next scene too.
#[derive(Clone, Debug)]
pub struct Scene {
    pub stage: usize,
    /// The pair of the stage, past the thunk of a branch.
    pub pair: Pair<Program>,
    pub arrival: Arrival,
    pub difference: Option<Difference>,
}

/// How the path comes to a scene.
#[derive(Clone, Debug)]
pub enum Arrival {
    /// By the obligation of its stage.
    Obligation,
    /// By a branch of a `match` on a variable, with its pattern.
    Branch(Subject, Term),
    /// By what such a `match` returns.
    AfterMatch(Subject),
    /// At the fields in which the scene before differs.
    Field,
}

/// Two results or arguments that the path takes apart.
#[derive(Clone, Debug)]
pub struct Difference {
    pub values: Pair,
    pub are_arguments: bool,
    /// The fields that lead to `parts`, outermost first.
    pub place: Vec<(Constructor, usize)>,
    pub parts: Pair,
}

impl Scene {
    pub fn label(&self, refutation: &Refutation) -> String {
        match self.arrival {
            Arrival::Obligation | Arrival::AfterMatch(_) => refutation.stages()[self.stage].label.to_string(),
            Arrival::Branch(..) => "branch".into(),
            Arrival::Field => "field".into(),
        }
    }
}

/// Never empty. Without notation, there is a scene for each stage.
pub fn scenes(calculus: CalculusRef, refutation: &Refutation, budget: &Budget) -> Vec<Scene> {
    let stages = refutation.stages();
    let applies = calculus.is_by_value() && calculus.tests_by_applying();
    let path = Path { calculus, stages, applies, budget };
    let mut scenes = Vec::new();
    let mut stage = 0;
    let mut arrival = Arrival::Obligation;
    while stage < stages.len() {
        let pair = match arrival {
            Arrival::Branch(..) if applies => stages[stage].pair.map(|side| path.entered(side)),
            _ => stages[stage].pair.clone(),
        };
        let (difference, (next, how)) = match path.difference(stage) {
            Some((difference, next)) => (Some(difference), (next, Arrival::Field)),
            None => (None, path.branch(stage).unwrap_or((stage + 1, Arrival::Obligation))),
        };
        scenes.push(Scene { stage, pair, arrival, difference });
        (stage, arrival) = (next, how);
    }
    scenes
}

struct Path<'a> {
    calculus: CalculusRef,
    stages: &'a [Stage],
    /// Whether the obligation for an argument applies it at once.
    applies: bool,
    budget: &'a Budget,
}

/// Data against data or a variable: nothing has to be run to see a difference at the root.
fn is_inert(values: &Pair) -> bool {
    values.both(|value| value.is_var() || as_data(value).is_some())
}

impl Path<'_> {
    fn label(&self, stage: usize) -> Option<Label> {
        self.stages.get(stage).map(|stage| stage.label)
    }

    fn results(&self, stage: usize) -> Option<Pair> {
        self.stages.get(stage)?.evaluations.map(|run| returned(&run.ending)).transpose()
    }

    fn entered(&self, call: &Program) -> Program {
        match self.calculus.step(&self.calculus.split(call.clone())) {
            Next::Step(_, body) => body,
            _ => call.clone(),
        }
    }

    /// Which argument of the variable that is called at `stage` the path takes, and the stage for it.
    fn argument(&self, stage: usize) -> Option<(usize, usize)> {
        if let Label::NthArgument(n) = self.label(stage + 1)? {
            return Some((n.checked_sub(1)?, stage + 1));
        }
        let passed = self.stages[stage + 1..].iter().take_while(|next| next.label == Label::Context).count();
        (self.label(stage + 1 + passed)? == Label::Argument).then_some((passed, stage + 1 + passed))
    }

    /// The data that the path takes apart from `stage` on, and the stage at which it has to run something again.
    fn difference(&self, stage: usize) -> Option<(Difference, usize)> {
        let are_arguments = self.label(stage + 1)? == Label::Argument && self.applies;
        let argument = |form: Option<&NormalForm>| match form? {
            NormalForm::OpenStuck { argument, .. } | NormalForm::Unhandled { argument, .. } => {
                Some(argument.clone())
            }
            _ => None,
        };
        let values = match are_arguments {
            true => {
                self.stages[stage].evaluations.map(|run| argument(run.ending.normal_form())).transpose()?
            }
            false => self.results(stage)?,
        };
        if !is_inert(&values) || values.both(Term::is_var) {
            return None;
        }
        let mut place = Vec::new();
        let mut parts = values.clone();
        // A number is not told as so many `Succ`.
        let mut told = (0, parts.clone());
        let mut first_test = stage + 1;
        let next = loop {
            let Some((constructor, index, at)) = self.field(&parts, first_test) else {
                break self.stages.len();
            };
            let fields =
                parts.map(|value| as_data(value).map(|(_, fields)| fields[index].clone())).transpose()?;
            parts = if self.applies { fields } else { self.results(at).filter(is_inert).unwrap_or(fields) };
            place.push((constructor, index));
            if constructor != prelude::succ() || !is_inert(&parts) {
                told = (place.len(), parts.clone());
            }
            if !is_inert(&parts) {
                break at;
            }
            first_test = if self.applies { at } else { at + 1 };
        };
        place.truncate(told.0);
        let force = |values: &Pair| values.map(|value| forced(self.calculus, value, self.budget));
        Some((Difference { values: force(&values), are_arguments, place, parts: force(&told.1) }, next))
    }

    /// If one constructor has made both `values`, the field that the path takes, and the stage for it.
    fn field(&self, values: &Pair, first_test: usize) -> Option<(Constructor, usize, usize)> {
        let made = values.map(|value| as_data(value).map(|(constructor, _)| constructor)).transpose()?;
        let constructor = Some(made.left).filter(|left| *left == made.right)?;
        let (index, at) = self.argument(first_test + constructor.of().constructors().len() - 1)?;
        (index < constructor.fields()).then_some((constructor, index, at))
    }

    /// If both sides of `stage` match on one variable, the stage at which the path is in a branch, or past them.
    fn branch(&self, stage: usize) -> Option<(usize, Arrival)> {
        let subjects = self.stages[stage].evaluations.map(|run| Subject::of(&run.ending)).transpose()?;
        let subject = Some(subjects.left).filter(|left| *left == subjects.right)?;
        let thunk = usize::from(has_thunks(subject.of));
        let end = stage + subject.of.constructors().len() + thunk;
        if (stage + 1..=end).all(|next| self.label(next) == Some(Label::Context)) {
            return Some((end, Arrival::AfterMatch(subject)));
        }
        let (index, at) = self.argument(stage)?;
        let constructor = subject.of.constructors().nth(index.checked_sub(subject.arguments)?)?;
        let first = if self.applies { at } else { at + 1 };
        let tests = self.stages.get(first..first + constructor.fields() + thunk)?;
        let field = |test: &Stage| Term::var(test.fresh.unwrap_or(Name::hole()));
        let fields: Vec<Term> = tests[..constructor.fields()].iter().map(field).collect();
        Some((first + tests.len() - 1, Arrival::Branch(subject, constructed(constructor, &fields))))
    }
}
