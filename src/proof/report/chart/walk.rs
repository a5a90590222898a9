//! Makes the chart by walking a proof with the kernel's rules, breadth first and only so far.

use super::cursor::Cursor;
use super::expressions::Expressions;
use super::views::{self, by_name, case, changed, is_possible};
use super::{Chart, Deed, Moment, Phase, Step, Transition};
use crate::calculus::Label;
use crate::kernel::state::{Exit, Premise, Reason, Rule, State};
use crate::limits::{Budget, Limits};
use crate::proof::evidence::{Cause, Problem, Shortfall};
use crate::proof::report::LinkProof;
use crate::search::state::{Elaboration, Gap};
use crate::term::{Name, Pair, Side, Store, Term};
use std::collections::VecDeque;

/// Past these, only the ways to the problems are followed.
const MOST_STATES: usize = 300;
const MOST_TRANSITIONS_OF_A_STATE: usize = 32;

impl Chart {
    pub(in crate::proof) fn of(proofs: &[LinkProof], problems: &[Problem]) -> Chart {
        let mut chart = Chart::default();
        for LinkProof { link, elaboration } in proofs {
            let own = problems.iter().filter(|problem| problem.label == Some(*link));
            let gaps = own.filter_map(|problem| match &problem.cause {
                Cause::Gap(shortfall) => Some((problem, shortfall.gap())),
                _ => None,
            });
            let room = chart.states.len() + MOST_STATES / proofs.len();
            Walk::new(&mut chart, elaboration, *link, room, None).through(gaps.collect());
        }
        chart
    }

    /// The one play that leads to a problem, with the values at which it shows. Its last transition has the problem.
    pub(in crate::proof) fn leading_to(problem: &Problem, shortfall: &Shortfall) -> Chart {
        let mut chart = Chart::default();
        let gap = shortfall.gap();
        Walk::new(&mut chart, &shortfall.elaboration, problem.label.unwrap_or(Label::Goal), 0, Some(gap))
            .through(vec![(problem, gap)]);
        chart
    }
}

struct Walk<'a, 'c> {
    chart: &'c mut Chart,
    elaboration: &'a Elaboration,
    link: Label,
    room: usize,
    /// The only gap that is looked for, whose model gives the values.
    sought: Option<&'a Gap>,
    budget: Budget,
    queue: VecDeque<Cursor<'a>>,
    /// The context's calls, each until the state is known in which the context has the function.
    tests: Vec<Option<Cursor<'a>>>,
}

impl<'a, 'c> Walk<'a, 'c> {
    fn new(
        chart: &'c mut Chart,
        elaboration: &'a Elaboration,
        link: Label,
        room: usize,
        sought: Option<&'a Gap>,
    ) -> Self {
        let budget = Limits::default().start();
        Walk { chart, elaboration, link, room, sought, budget, queue: VecDeque::new(), tests: Vec::new() }
    }

    fn through(mut self, gaps: Vec<(&'a Problem, &'a Gap)>) {
        let Elaboration { goal, proof, .. } = self.elaboration;
        let starts = State::starts(goal, proof.covers_alone).unwrap_or_default();
        for (index, (start, tree)) in starts.into_iter().zip(&proof.trees).enumerate() {
            let ahead = gaps.iter().copied().filter(|(_, gap)| gap.path.first() == Some(&index)).collect();
            let mut cursor = Cursor {
                state: start.state,
                tree,
                depth: 1,
                ahead,
                broken: Vec::new(),
                from: None,
                case: Vec::new(),
                tests: Vec::new(),
                call: None,
                back: None,
            };
            if self.sought.is_none() || !cursor.ahead.is_empty() {
                cursor.from = Some(self.add_state(&cursor, Phase::Start));
                self.queue.push_back(cursor);
            }
        }
        let mut tried = 0;
        while !self.queue.is_empty() || tried < self.tests.len() {
            match self.queue.pop_front() {
                Some(cursor) => self.follow(cursor),
                // The play that hands the function over is not in the chart.
                None => {
                    self.enter(tried, None);
                    tried += 1;
                }
            }
        }
    }

    /// Follows each case up to the next state of the chart.
    fn follow(&mut self, cursor: Cursor<'a>) {
        let mut pending = vec![cursor];
        while let Some(cursor) = pending.pop() {
            if self.has_room_for(&cursor) {
                pending.extend(self.advance(cursor).into_iter().rev());
            }
        }
    }

    fn has_room_for(&mut self, cursor: &Cursor) -> bool {
        let Some(from) = cursor.from else { return true };
        let is_unshown = |problem: &&Problem| {
            let mut shown = self.chart.transitions.iter().flat_map(|it| &it.problems);
            !shown.any(|it| matches!((&it.cause, &problem.cause), (Cause::Gap(a), Cause::Gap(b)) if a.is(b)))
        };
        let has_room = !cursor.ahead.is_empty()
            || cursor.broken.iter().any(is_unshown)
            || self.chart.states.len() < self.room
                && self.chart.leaving(from).count() < MOST_TRANSITIONS_OF_A_STATE;
        self.chart.states[from].is_cut |= !has_room;
        has_room
    }

    fn cut(&mut self, cursor: &Cursor) {
        if let Some(from) = cursor.from {
            self.chart.states[from].is_cut = true;
        }
    }

    /// Applies one rule. Returns the cases in which the same transition goes on.
    fn advance(&mut self, mut cursor: Cursor<'a>) -> Vec<Cursor<'a>> {
        let Some(rule) = &cursor.tree.rule else {
            cursor.broken.extend(cursor.ahead.iter().map(|(problem, _)| *problem));
            // With no gap here, the proof was given up for a gap elsewhere.
            match cursor.broken.is_empty() {
                true => self.cut(&cursor),
                false => self.reply(&mut cursor, Phase::Stuck),
            }
            return Vec::new();
        };
        if matches!(rule, Rule::Apart | Rule::Diverge) && views::only_diverges(cursor.tree) {
            let deeds = cursor.state.present().map(|is_present| is_present.then_some(Deed::Diverges));
            self.arrive(&mut cursor, Step::Reply(deeds), Phase::Endless);
            return Vec::new();
        }
        let Ok(premises) = cursor.state.apply(rule, &self.budget) else {
            self.cut(&cursor);
            return Vec::new();
        };
        let mut plays = Vec::new();
        for (index, (premise, tree)) in premises.into_iter().zip(&cursor.tree.premises).enumerate() {
            if let Reason::Owes(..) = premise.reason {
                cursor.broken.extend(cursor.gaps_in(index).map(|(problem, _)| problem));
            } else if is_possible(tree) {
                plays.push((index, premise));
            }
        }
        match rule {
            Rule::Return | Rule::Fulfil(_) => self.reply(&mut cursor, Phase::Returned),
            _ if self.sought.is_some() && !cursor.broken.is_empty() => self.reply(&mut cursor, Phase::Stuck),
            Rule::Call { .. } => {
                self.reply(&mut cursor, Phase::Waiting);
                self.resume(&cursor, plays, |walk, next| {
                    let value = Side::BOTH.into_iter().find_map(|side| walk.result(&cursor, next, side));
                    Step::Resume(value.unwrap_or_else(Term::unit))
                });
            }
            Rule::Use { .. } => self.use_contract(cursor, plays),
            Rule::Apart => self.resume(&cursor, plays, |_, next| {
                Step::Alone(if next.state.present().left { Side::Left } else { Side::Right })
            }),
            _ => return self.go_on(cursor, rule, plays),
        }
        Vec::new()
    }

    /// After a rule that is no transition itself, though a call may begin beside it.
    fn go_on(
        &mut self,
        mut cursor: Cursor<'a>,
        rule: &Rule,
        plays: Vec<(usize, Premise)>,
    ) -> Vec<Cursor<'a>> {
        let (plays, calls): (Vec<_>, Vec<_>) =
            plays.into_iter().partition(|(_, premise)| matches!(premise.reason, Reason::Next));
        for (index, Premise { reason, state }) in calls {
            let call = Cursor { broken: Vec::new(), tests: Vec::new(), ..cursor.child(index, state) };
            match reason {
                Reason::Test => {
                    cursor.tests.push(self.tests.len());
                    self.tests.push(Some(call.named_in(&cursor)));
                }
                _ => self.promise(call),
            }
        }
        let has_cases = plays.len() > 1 && self.sought.is_none();
        let next = |(index, premise): (usize, Premise)| {
            let mut next = cursor.child(index, premise.state);
            next.case.extend(has_cases.then(|| case(&cursor.state, rule, index, &next.state)).flatten());
            next
        };
        plays.into_iter().map(next).collect()
    }

    /// The context makes a call from a state in which it has the function.
    fn enter(&mut self, test: usize, from: Option<usize>) {
        let Some(mut cursor) = self.tests[test].take() else { return };
        cursor.from = from.or(cursor.from);
        cursor.back = cursor.from;
        if let Some(call) = cursor.call.as_ref().map(|call| self.shown(&cursor.state).term(call)) {
            self.begin(cursor, Step::Enter(call), Phase::Entered);
        }
    }

    fn promise(&mut self, mut cursor: Cursor<'a>) {
        let Some(Exit::Contract { contract, binding, .. }) = cursor.state.exit() else { return };
        let calls = contract.before.terms.map(|call| Some(cursor.state.instance(call.as_ref()?, binding)));
        let (functions, calls) = self.called(&cursor.state, calls);
        cursor.call = calls.left.clone().or(calls.right.clone());
        cursor.back = None;
        self.begin(cursor, Step::Promise { functions, calls }, Phase::Entered);
    }

    fn use_contract(&mut self, mut cursor: Cursor<'a>, plays: Vec<(usize, Premise)>) {
        let Some(Rule::Use { contract, .. }) = &cursor.tree.rule else { return };
        let Some(present) = cursor.state.contracts().get(*contract).map(|it| it.contract.present()) else {
            return;
        };
        let call = |side| cursor.state.program(side).filter(|_| present[side]).map(|it| it.focus.clone());
        let (functions, calls) = self.called(&cursor.state, Pair::from_fn(call));
        let step = |results| Step::Use { functions: functions.clone(), calls: calls.clone(), results };
        if plays.is_empty() {
            return self.arrive(&mut cursor, step(Pair::default()), Phase::Endless);
        }
        self.resume(&cursor, plays, |walk, next| {
            step(Pair::from_fn(|side| walk.result(&cursor, next, side).filter(|_| present[side])))
        });
    }

    fn called(&self, state: &State, calls: Pair<Option<Term>>) -> (Vec<Name>, Pair<Option<Term>>) {
        let callee = |call| Some(self.elaboration.sites.of_call(call)?.name);
        let functions = calls.left.iter().chain(&calls.right).filter_map(callee).collect();
        (
            functions,
            calls.map(|call| Some(self.shown(state).term(&by_name(&self.elaboration.sites, call.as_ref()?)))),
        )
    }

    fn result(&self, before: &Cursor, after: &Cursor, side: Side) -> Option<Term> {
        Some(self.shown(&after.state).term(&views::result(&before.state, &after.state, side)?))
    }

    fn resume(
        &mut self,
        cursor: &Cursor<'a>,
        plays: Vec<(usize, Premise)>,
        step: impl Fn(&Self, &Cursor) -> Step,
    ) {
        for (index, premise) in plays {
            let next = cursor.child(index, premise.state);
            let step = step(self, &next);
            self.begin(next, step, Phase::Resumed);
        }
    }

    fn begin(&mut self, mut cursor: Cursor<'a>, step: Step, phase: Phase) {
        if self.has_room_for(&cursor) {
            self.arrive(&mut cursor, step, phase);
            self.queue.push_back(cursor);
        }
    }

    fn reply(&mut self, cursor: &mut Cursor<'a>, phase: Phase) {
        let mut shown = self.shown(&cursor.state);
        let deeds = views::deeds(&self.elaboration.sites, &cursor.state, |term| shown.term(term));
        self.arrive(cursor, Step::Reply(deeds), phase);
        // The context has the turn, and with it the functions.
        for test in std::mem::take(&mut cursor.tests) {
            self.enter(test, cursor.from);
        }
    }

    /// Ends a transition in a new state, from which the cursor goes on.
    fn arrive(&mut self, cursor: &mut Cursor<'a>, step: Step, phase: Phase) {
        let to = self.add_state(cursor, phase);
        let Some(from) = cursor.from.replace(to) else { return };
        let (before, after) = (&self.chart.states[from], &self.chart.states[to]);
        let earlier =
            before.stores.map(|store| store.map(|content| cursor.state.knowledge().resolve(content)));
        let changed = Side::BOTH.into_iter().flat_map(|side| changed(&earlier[side], &after.stores[side]));
        let is_newly_alone =
            |side: &Side| after.programs[side.other()].is_none() && before.programs[side.other()].is_some();
        let is_the_contexts = matches!(step, Step::Enter(_) | Step::Resume(_) | Step::Use { .. });
        let transition = Transition {
            from,
            to,
            step,
            alone: Side::BOTH.into_iter().find(is_newly_alone).filter(|_| is_the_contexts),
            case: std::mem::take(&mut cursor.case),
            changed: changed.collect(),
            problems: cursor.broken.drain(..).cloned().collect(),
        };
        self.chart.transitions.push(transition);
    }

    fn add_state(&mut self, cursor: &Cursor, phase: Phase) -> usize {
        let state = &cursor.state;
        let mut shown = self.shown(state);
        let waiting = state.programs().next().filter(|_| phase == Phase::Waiting);
        let facts = state.knowledge().assumed().filter(|_| self.sought.is_none());
        let moment = Moment {
            phase,
            link: self.link,
            programs: Pair::from_fn(|side| Some(shown.term(&state.program(side)?.term()))),
            stores: Pair::from_fn(|side| {
                state.program(side).map_or(Store::default(), |it| it.store.map(|content| shown.term(content)))
            }),
            islands: state.islands().iter().map(|held| views::lines_of(&held.island)).collect(),
            call: cursor.call.as_ref().map(|call| shown.term(call)),
            waits_for: waiting.map(|(_, program)| shown.term(&program.focus)),
            facts: facts.map(|fact| shown.formula(fact)).collect(),
            back: cursor.back.filter(|_| phase == Phase::Returned),
            is_cut: false,
        };
        self.chart.states.push(moment);
        self.chart.states.len() - 1
    }

    fn shown<'s>(&self, state: &'s State) -> Expressions<'s>
    where
        'a: 's,
    {
        match self.sought {
            Some(gap) => Expressions::new(gap.state.knowledge(), gap.model.as_ref()),
            None => Expressions::new(state.knowledge(), None),
        }
    }
}
