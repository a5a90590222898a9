//! A loop whose context or state grows is summed up by a pure function, which is read off its own cases.
//!
//! For a walk that yields, it is `handle ?E{walk t} with H ~ let z = handle ?E{()} with H in go t z`. Such a lemma
//! holds by construction, and once it is used, what is left of the claim is an equation about `go`.

mod call;
mod outcome;

use super::generalise::fresh_name;
use super::limits::{SUMMARY_CASES, SUMMARY_ROUNDS};
use super::place::Place;
use super::prover::{Found, Miss, Prover, Scene, or_else};
use super::splits::{has_recursive_type, stuck_chain};
use super::view::{End, View, stated};
use crate::calculus::{Goal, Header, NormalForm, Technique};
use crate::kernel::typed::{as_goal, opened, rules};
use crate::notation::{self, Passing};
use crate::term::{Frame, Kind, Name, Names, Note, Pair, Side, Term, Type};
use crate::values::Value;
use call::{Call, Occurrence};
use outcome::{Outcome, Slot, let_in, matching, term};

/// One reading of the cases of a call. It widens the `outcome` where a case does not fit.
struct Reading<'c> {
    call: &'c Call,
    outcome: Outcome,
    function: Name,
    /// The function for results and states, once it is that for the frames which is being read.
    results: Option<Term>,
    /// The last parameter of the function for the frames.
    inner: Name,
    /// In `callcc`, that of the whole call.
    context: Name,
    cases: usize,
    place: &'c Place,
}

fn plugged(frames: &[Frame], inner: Term) -> Term {
    frames.iter().fold(inner, |term, frame| frame.plug(term))
}

impl Reading<'_> {
    fn taken(&self, view: &View) -> Vec<Name> {
        view.sequent
            .all_variables()
            .chain(self.call.parameters())
            .chain([self.function, self.inner])
            .collect()
    }

    fn note_wrapping(&mut self, occurrence: &Occurrence) {
        self.outcome.wraps |= !occurrence.outside.is_empty();
    }

    /// `rec go x y. body`
    fn defined(&self, body: &Term) -> Term {
        let parameters = self.call.parameters().into_iter().chain(self.results.as_ref().map(|_| self.inner));
        let hints =
            parameters.enumerate().map(|(at, it)| if at == 0 { it } else { it.noted(Note::Parameter) });
        let body = body.bind(&hints.collect::<Vec<_>>()).close(&[self.function]);
        notation::recursive(Name::new("go"), body, Passing::ByValue)
    }
}

impl Prover<'_, '_> {
    /// `calls` are the steps to the last recursive call of each side.
    pub fn by_summary(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let mut found = Err(Miss::Open);
        if !self.calculus.is_by_value() || !self.allows(Technique::Replace, &scene.place) {
            return found;
        }
        for side in Side::BOTH {
            found = or_else(found, || {
                let call = Call::of(scene.view, &scene.runs[side].states[calls[side]]).ok_or(Miss::Open)?;
                let (lemma, purity) = self.summary(&call, scene).ok_or(Miss::Open)?;
                let known = self.lemmas.len();
                let purity = purity.and_then(|goal| self.lemma(goal, scene.place.nesting + 1));
                self.lemmas.extend(purity);
                let found = self.by_lemma(scene, lemma);
                self.lemmas.truncate(known);
                found
            });
        }
        found
    }

    /// The lemma, and where its proof may need it, another: that a reset makes no difference to the function.
    fn summary(&mut self, call: &Call, scene: &Scene) -> Option<(Goal, Option<Goal>)> {
        let mut taken: Vec<Name> = scene.view.sequent.all_variables().chain(call.parameters()).collect();
        let states = call.states().into_iter().map(|name| Slot::Fixed(Value::variable(name)));
        let slots = std::iter::once(Slot::Unseen).chain(states).collect();
        let mut names: Names = scene.view.goal.names() | call.term().names();
        let mut reading = Reading {
            call,
            outcome: Outcome { slots, exit: Slot::Unseen, target: None, wraps: false },
            function: Name::new("go").unique(),
            results: None,
            inner: fresh_name(&Type::Any, &mut taken),
            context: names.context_variable(),
            cases: 0,
            place: &scene.place,
        };
        let known = scene.view.goal.unknowns();
        let unknown =
            ["E", "F", "G"].map(Name::new).into_iter().find(|name| known.iter().all(|it| it.0 != *name))?;
        let start = call.at_start(Frame::Unknown(unknown).plug(call.term()));
        let body = (0..SUMMARY_ROUNDS).find_map(|_| {
            let before = reading.outcome.clone();
            reading.cases = 0;
            let body = self.read_term(&mut reading, &call.variables, start.clone(), true);
            (reading.outcome == before).then_some(body)
        })??;

        let results = reading.defined(&body);
        let parameters: Vec<Term> = call.parameters().into_iter().map(Term::var).collect();
        let mut frames = None;
        if reading.outcome.wraps {
            (reading.results, reading.cases) = (Some(results.clone()), 0);
            let body = self.read_term(&mut reading, &call.variables, start, true)?;
            let function = notation::operation(reading.defined(&body), &parameters);
            frames = Some(Term::app(function, Term::var(reading.inner)));
        }

        let Reading { outcome, inner, context, .. } = reading;
        let within =
            |inner: Term| if call.is_delimited() { Frame::Unknown(unknown).plug(inner) } else { inner };
        let resumption = outcome.resumption(&mut taken)?;
        let rest = call.around(within(resumption.result.clone()), &resumption.states);
        let exit = |answer: &Value| {
            Some(
                outcome.target.map_or(term(answer), |target| Term::abort(Term::within(target, term(answer)))),
            )
        };
        let purity = frames.as_ref().filter(|_| self.calculus.has_resets()).map(|frames| {
            let result = fresh_name(&Type::Any, &mut taken);
            let delimited = |inner: Term| Term::reset(within(inner));
            let apart = let_in(result, frames.clone(), delimited(Term::var(result)));
            stated(&call.variables, None, Pair::new(delimited(frames.clone()), apart))
        });
        let rest = frames.map_or(rest.clone(), |frames| let_in(inner, rest, frames));
        let right = outcome.consume(
            notation::operation(results, &parameters),
            &resumption,
            rest,
            &mut taken,
            exit,
        )?;
        let terms = Pair::new(call.at_start(within(call.term())), right);
        let sides = terms.map(|term| self.as_program(context, term.clone()));
        Some((stated(&call.variables, None, sides), purity))
    }

    fn as_program(&self, context: Name, term: Term) -> Term {
        if self.calculus.has_programs() { Term::within(context, term) } else { term }
    }

    fn read_term(
        &mut self,
        reading: &mut Reading,
        variables: &[(Name, Type)],
        term: Term,
        is_start: bool,
    ) -> Option<Term> {
        let header = Header { variables: variables.to_vec(), condition: None };
        let goal = Goal::typed(header, Pair::new(self.as_program(reading.context, term), Term::omega()));
        self.read_goal(reading, &opened(self.calculus, &goal).ok()?, is_start)
    }

    /// The body of the function, from the left side of `goal` on.
    fn read_goal(&mut self, reading: &mut Reading, goal: &Goal, is_start: bool) -> Option<Term> {
        reading.cases = Some(reading.cases + 1).filter(|cases| *cases <= SUMMARY_CASES)?;
        let mut view = View::of(self.calculus, goal);
        let run = self.runs(&mut view, reading.place).ok()?.left;
        let mut states = run.states.iter().skip(usize::from(is_start));
        if let Some(occurrence) = states.find_map(|state| reading.call.again(&view, state)) {
            return self.read_call(reading, &view, &occurrence);
        }
        let last = run.states.last()?;
        match &run.end {
            End::Waits(value) => self.read_cases(reading, &view, last, value),
            End::Blocked => {
                let program = self.calculus.split(last.clone());
                let Kind::Plug(_, result) = program.focus.kind() else { return None };
                let occurrence = reading.call.returned(&view, &program).filter(|it| it.inside.is_empty())?;
                reading.note_wrapping(&occurrence);
                let values = [vec![view.value(result)?], occurrence.states].concat();
                reading.outcome.slots.truncate(values.len());
                let mut slots = reading.outcome.slots.iter_mut().zip(&values);
                slots.try_for_each(|(slot, value)| slot.take_in(value, view.sequent))?;
                Some(match reading.results {
                    Some(_) => plugged(&occurrence.outside, Term::var(reading.inner)),
                    None => reading.outcome.returning(&values),
                })
            }
            End::Normal(
                form @ (NormalForm::Value(answer) | NormalForm::ContextStuck { value: answer, .. }),
            ) => {
                if let NormalForm::ContextStuck { context, .. } = form {
                    reading.outcome.target = Some(*context);
                }
                let answer = view.value(answer)?;
                reading.outcome.exit.take_in(&answer, view.sequent)?;
                reading.outcome.exiting(&answer)
            }
            _ => None,
        }
    }

    fn read_call(&mut self, reading: &mut Reading, view: &View, occurrence: &Occurrence) -> Option<Term> {
        reading.note_wrapping(occurrence);
        let mut taken = reading.taken(view);
        let arguments: Vec<Term> = occurrence.arguments.iter().chain(&occurrence.states).map(term).collect();
        let call = notation::operation(Term::var(reading.function), &arguments);
        // Until a case has returned, nothing is known to follow. The reading is repeated then.
        let Some(mut resumption) = reading.outcome.resumption(&mut taken) else { return Some(call) };
        let slots = reading.outcome.slots[1..].iter().zip(&occurrence.states);
        for (state, (slot, given)) in resumption.states.iter_mut().zip(slots) {
            if let Slot::Fixed(_) = slot {
                *state = term(given);
            }
        }
        let resumed =
            reading.call.around(plugged(&occurrence.inside, resumption.result.clone()), &resumption.states);
        let variables = [view.sequent.variables.as_slice(), &resumption.variables].concat();
        let rest = self.read_term(reading, &variables, resumed, false)?;
        let outcome = &reading.outcome;
        let Some(results) = &reading.results else {
            return outcome.consume(call, &resumption, rest, &mut taken, |answer| outcome.exiting(answer));
        };
        let rest = plugged(&occurrence.outside, Term::app(call, rest));
        outcome.consume(
            notation::operation(results.clone(), &arguments),
            &resumption,
            rest,
            &mut taken,
            |_| None,
        )
    }

    fn read_cases(
        &mut self,
        reading: &mut Reading,
        view: &View,
        state: &Term,
        waited: &Value,
    ) -> Option<Term> {
        let chain = stuck_chain(view.sequent, waited);
        let subject = chain.iter().find(|value| !has_recursive_type(view.sequent, value)).unwrap_or(waited);
        let Type::Data(of, _) = view.sequent.type_of(subject)? else { return None };
        let sequent = view.skeleton.clone().sequent(&Pair::new(state.clone(), Term::omega()));
        let mut branches = Vec::new();
        for case in rules::cases(&sequent, subject).ok()? {
            let fields = case.variables[sequent.variables.len()..].iter().map(|(name, _)| *name).collect();
            branches.push((fields, self.read_goal(reading, &as_goal(self.calculus, case)?, false)?));
        }
        Some(matching(of, term(subject), branches))
    }
}
