//! Second-order matching: proposing the instance of a law that gives a goal.
//! Nothing here is trusted, since the kernel applies each proposal and compares.

use super::walk::Sort;
use crate::calculus::{CalculusRef, Goal};
use crate::kernel::is_instance;
use crate::limits::Budget;
use crate::search::effort::MATCH_CHOICES;
use crate::stack::deep;
use crate::term::{Abstraction, Context, Frame, Instance, Kind, Name, Pair, Program, Term};
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell};

/// An instance that takes `law` to `goal`, either way round, and that the kernel will accept.
pub fn find_instance(calculus: CalculusRef, law: &Goal, goal: &Goal, budget: &Budget) -> Option<Instance> {
    let found = OnceCell::new();
    let accept = |instance: &Instance| {
        is_instance(calculus, law, instance, goal) && found.set(instance.clone()).is_ok()
    };
    if !offer(calculus, law.sides(), goal.sides(), budget, &accept) {
        offer(calculus, law.sides(), &goal.sides().mirror(), budget, &accept);
    }
    found.into_inner()
}

/// Offers instances that may take `law` to `goal`, until `accept` takes one.
fn offer(
    calculus: CalculusRef,
    law: &Pair,
    goal: &Pair,
    budget: &Budget,
    accept: &dyn Fn(&Instance) -> bool,
) -> bool {
    if !may_match(&law.left, &goal.left, 6) || !may_match(&law.right, &goal.right, 6) {
        return false;
    }
    if law == goal {
        return accept(&Instance::default());
    }
    // The law's names are set apart from the goal's, and told from them by these tables.
    let mut apart = Instance::default();
    let (mut variables, mut context_variables) = (FxHashMap::default(), FxHashMap::default());
    for x in law.joined().variables() {
        let new = x.unique();
        apart.variables.insert(x, Term::var(new));
        variables.insert(new, x);
    }
    for c in law.joined().context_variables() {
        let new = c.unique();
        apart.context_variables.insert(c, Context::default().push(Frame::In(new)));
        context_variables.insert(new, c);
    }
    let rigid =
        vec![(apart.apply(&law.right), goal.right.clone()), (apart.apply(&law.left), goal.left.clone())];
    let matcher = Matcher { calculus, variables, context_variables, budget, accept, choices: Cell::new(0) };
    matcher.solve(State { rigid, ..State::default() })
}

/// A quick look at the top of the two terms, which rules out most goals.
fn may_match(pattern: &Term, target: &Term, depth: u32) -> bool {
    match pattern.kind() {
        Kind::Var(_) | Kind::Unknown(..) | Kind::Plug(..) | Kind::In(..) => true,
        _ if pattern.names().is_empty() && !pattern.has_unknowns() => pattern.shape() == target.shape(),
        _ if !pattern.same_constructor(target) => false,
        _ => {
            depth == 0
                || pattern.children().iter().zip(target.children()).all(|(p, t)| may_match(p, t, depth - 1))
        }
    }
}

/// A part of the law, and what it has to become.
type Equation = (Term, Term);

/// Where one unknown stands in the law: its arguments there, and what it has to become.
struct Occurrences<'a> {
    name: Name,
    arguments: Vec<&'a [Term]>,
    targets: Vec<Term>,
}

/// What each of an unknown's targets has at one position.
type Column = Vec<Term>;

#[derive(Clone, Default)]
struct State {
    instance: Instance,
    rigid: Vec<Equation>,
    /// Those with an unknown or a context variable at the root, which wait for the rest.
    flexible: Vec<Equation>,
    /// The binders that have been opened. Nothing in the instance may mention them.
    locals: Vec<Name>,
}

struct Matcher<'a> {
    calculus: CalculusRef,
    variables: FxHashMap<Name, Name>,
    context_variables: FxHashMap<Name, Name>,
    budget: &'a Budget,
    accept: &'a dyn Fn(&Instance) -> bool,
    choices: Cell<u32>,
}

impl Matcher<'_> {
    fn solve(&self, mut state: State) -> bool {
        if !self.may_choose() {
            return false;
        }
        while let Some((pattern, target)) = state.rigid.pop() {
            if self.budget.check().is_err() || !self.decompose(&mut state, pattern, target) {
                return false;
            }
        }
        let easiest =
            (0..state.flexible.len()).min_by_key(|i| self.difficulty(&state, &state.flexible[*i].0));
        let Some(easiest) = easiest else { return (self.accept)(&state.instance) };
        let (pattern, target) = state.flexible.remove(easiest);
        deep(|| match pattern.kind() {
            Kind::Unknown(name, arguments) => self.unknown_term(state, *name, arguments, target),
            _ => self.unknown_context(&state, &pattern, &target),
        })
    }

    fn decompose(&self, state: &mut State, pattern: Term, target: Term) -> bool {
        if pattern.names().is_empty() && !pattern.has_unknowns() {
            return pattern == target;
        }
        match (pattern.kind(), target.kind()) {
            (Kind::Var(x), _) if self.variables.contains_key(x) => {
                let fits = self.calculus.substitutes(&target) && !state.mentions_local(&target);
                fits && *state.instance.variables.entry(self.variables[x]).or_insert(target.clone()) == target
            }
            (Kind::Unknown(..) | Kind::Plug(..) | Kind::In(..), _) => {
                state.flexible.push((pattern, target));
                true
            }
            (Kind::Lam(hint, p), Kind::Lam(_, t)) => {
                let local = hint.unique();
                state.locals.push(local);
                state.rigid.push((p.open(&Term::var(local)), t.open(&Term::var(local))));
                true
            }
            _ => {
                let children = pattern.children().iter().cloned().zip(target.children().iter().cloned());
                state.rigid.extend(children.rev());
                pattern.same_constructor(&target)
            }
        }
    }

    /// What has one solution goes first, and what needs a guess last.
    fn difficulty(&self, state: &State, pattern: &Term) -> u8 {
        match pattern.kind() {
            Kind::Unknown(name, _) if state.instance.terms.contains_key(name) => 1,
            Kind::Unknown(_, arguments) if arguments.iter().all(|v| state.is_local(v)) => 0,
            Kind::Unknown(..) => 3,
            _ => 2,
        }
    }

    /// `?t[arguments]` against `target`.
    fn unknown_term(&self, state: State, name: Name, arguments: &[Term], target: Term) -> bool {
        if let Some(known) = state.instance.terms.get(&name).cloned() {
            return self.fill(state, &known, arguments, &target);
        }
        // Each argument that is settled may be abstracted wherever it occurs, or nowhere.
        let settled: Vec<Term> = arguments.iter().map(|argument| self.settle(&state, argument)).collect();
        let by_settled = |kept: u32| {
            let abstracted = |(i, _): &(usize, &Term)| *i >= 6 || kept & (1 << i) == 0;
            let chosen: Vec<(usize, &Term)> = settled.iter().enumerate().filter(abstracted).collect();
            let body = abstract_over(&target, &chosen, arguments.len(), 0, Sort::Term);
            if state.mentions_local(&body) {
                return false;
            }
            let mut state = state.clone();
            state.instance.terms.insert(name, Abstraction { parameters: arguments.len(), body });
            self.solve(state)
        };
        if (0..1_u32 << arguments.len().min(6)).any(by_settled) {
            return true;
        }
        // Otherwise the parameters stand where the occurrences differ, or mention a binder of the law.
        let mut occurrences = Occurrences { name, arguments: vec![arguments], targets: vec![target] };
        for (pattern, target) in &state.flexible {
            if matches!(pattern.kind(), Kind::Unknown(other, same) if *other == name && same.len() == arguments.len())
            {
                occurrences.arguments.push(pattern.children());
                occurrences.targets.push(target.clone());
            }
        }
        let targets = &occurrences.targets;
        let size = targets.iter().map(Term::size).fold(0, u64::saturating_add);
        size <= crate::limits::MAX_TERM_SIZE
            && (targets.len() > 1 || state.mentions_local(&targets[0]))
            && self.by_differences(&state, &occurrences, &mut vec![None; arguments.len()])
    }

    /// `fillings` has what each parameter stands for in the targets, as far as that is chosen.
    fn by_differences(
        &self,
        state: &State,
        occurrences: &Occurrences,
        fillings: &mut [Option<Column>],
    ) -> bool {
        if !self.may_choose() || self.budget.check().is_err() {
            return false;
        }
        let around = match state.common_body(&occurrences.targets, fillings, 0, Sort::Term) {
            Ok(body) => {
                let mut state = state.clone();
                state
                    .instance
                    .terms
                    .insert(occurrences.name, Abstraction { parameters: fillings.len(), body });
                let chosen = occurrences.arguments[0]
                    .iter()
                    .zip(&*fillings)
                    .filter_map(|(argument, filling)| Some((argument.clone(), filling.as_ref()?[0].clone())));
                state.rigid.extend(chosen);
                return self.solve(state);
            }
            Err(around) => around,
        };
        for parameter in 0..fillings.len() {
            let fits = |column: &&Column| {
                let arguments = occurrences.arguments.iter().map(|arguments| &arguments[parameter]);
                arguments.zip(*column).all(|(argument, part)| match state.is_local(argument) {
                    true => argument == part,
                    false => part.loose() == 0 && may_match(argument, part, 4),
                })
            };
            if fillings[parameter].is_some() {
                continue;
            }
            for column in around.iter().filter(fits).take(64) {
                fillings[parameter] = Some(column.clone());
                if self.by_differences(state, occurrences, fillings) {
                    return true;
                }
                fillings[parameter] = None;
            }
        }
        false
    }

    fn may_choose(&self) -> bool {
        self.choices.replace(self.choices.get() + 1) < MATCH_CHOICES
    }

    /// A part of the law with what is known so far put in.
    fn settle(&self, state: &State, pattern: &Term) -> Term {
        let mut known = state.instance.clone();
        let rekey = |(new, old): (&Name, &Name)| Some((*new, state.instance.variables.get(old)?.clone()));
        known.variables = self.variables.iter().filter_map(rekey).collect();
        let rekey =
            |(new, old): (&Name, &Name)| Some((*new, state.instance.context_variables.get(old)?.clone()));
        known.context_variables = self.context_variables.iter().filter_map(rekey).collect();
        known.apply(pattern)
    }

    /// An unknown that is already solved: its parameters must meet the `arguments`.
    fn fill(&self, mut state: State, known: &Abstraction, arguments: &[Term], target: &Term) -> bool {
        let markers: Vec<Name> = arguments.iter().map(|_| Name::new("x").unique()).collect();
        let body = known.body.instantiate(&markers.iter().map(|x| Term::var(*x)).collect::<Vec<_>>());
        let mut pending = vec![(&body, target)];
        while let Some((part, target)) = pending.pop() {
            let marker = markers.iter().position(|x| matches!(part.kind(), Kind::Var(y) if x == y));
            match marker {
                Some(index) if target.loose() == 0 => {
                    state.rigid.push((arguments[index].clone(), target.clone()))
                }
                _ if part == target => {}
                _ if part.same_constructor(target) && self.budget.check().is_ok() => {
                    pending.extend(part.children().iter().zip(target.children()));
                }
                _ => return false,
            }
        }
        self.solve(state)
    }

    /// `?E{t}` or `c[t]` against `target`: tries each way to split the target.
    fn unknown_context(&self, state: &State, pattern: &Term, target: &Term) -> bool {
        let mut splits = vec![Program::from(target.clone())];
        while let Some(Program { context, focus, .. }) = splits.pop() {
            for child in (0..focus.children().len()).rev() {
                let usable = |frame: &Frame| match frame {
                    _ if frame.is_delimiter() => false,
                    Frame::ArgumentOf(_) if !self.calculus.is_by_value() => false,
                    _ => !frame.term().is_some_and(|term| state.mentions_local(term)),
                };
                if let Some(frame) = Frame::around(&focus, child).filter(usable) {
                    splits.push(Program::new(context.clone().push(frame), focus.children()[child].clone()));
                }
            }
            if focus.names_its_context() || !may_match(&pattern.children()[0], &focus, 4) {
                continue;
            }
            let mut state = state.clone();
            let entry = match pattern.kind() {
                Kind::Plug(e, _) => state.instance.contexts.entry(*e),
                Kind::In(c, _) => {
                    state.instance.context_variables.entry(*self.context_variables.get(c).unwrap_or(c))
                }
                _ => return false,
            };
            if *entry.or_insert(context.clone()) == context {
                state.rigid.push((pattern.children()[0].clone(), focus));
                if self.solve(state) {
                    return true;
                }
            }
        }
        false
    }
}

impl State {
    fn is_local(&self, term: &Term) -> bool {
        matches!(term.kind(), Kind::Var(x) if self.locals.contains(x))
    }

    fn may_mention_local(&self, term: &Term) -> bool {
        self.locals.first().is_some_and(|local| term.names().may_contain(*local))
    }

    fn mentions_local(&self, term: &Term) -> bool {
        self.may_mention_local(term)
            && term.variables().iter().any(|x| x.is_unique() && self.locals.contains(x))
    }

    /// The term that all the targets are, with a parameter wherever they hold its filling.
    /// The error is a difference or a local that no filling explains, and then the columns around it.
    fn common_body(
        &self,
        targets: &[Term],
        fillings: &[Option<Column>],
        depth: u32,
        sort: Sort,
    ) -> Result<Term, Vec<Column>> {
        let is_term = sort == Sort::Term;
        if let Some(index) =
            fillings.iter().position(|filling| is_term && filling.as_deref() == Some(targets))
        {
            return Ok(Term::bound(depth + (fillings.len() - 1 - index) as u32));
        }
        let first = &targets[0];
        if !self.may_mention_local(first) && targets.iter().all(|target| target == first) {
            return Ok(first.clone());
        }
        if self.is_local(first) || !targets.iter().all(|target| target.same_constructor(first)) {
            return Err(Vec::from_iter(is_term.then(|| targets.to_vec())));
        }
        let inside = depth + u32::from(first.is_lam());
        let mut children = Vec::new();
        for index in 0..first.children().len() {
            let column: Column = targets.iter().map(|target| target.children()[index].clone()).collect();
            match deep(|| self.common_body(&column, fillings, inside, sort.child(first, index))) {
                Ok(child) => children.push(child),
                Err(mut around) => {
                    around.extend(is_term.then(|| targets.to_vec()));
                    return Err(around);
                }
            }
        }
        Ok(first.map_children(|index, _| children[index].clone()))
    }
}

/// `term` under `parameters` new binders, with each chosen argument replaced by its binder.
fn abstract_over(term: &Term, chosen: &[(usize, &Term)], parameters: usize, depth: u32, sort: Sort) -> Term {
    if let Some((index, _)) = chosen.iter().find(|(_, argument)| sort == Sort::Term && *argument == term) {
        return Term::bound(depth + (parameters - 1 - index) as u32);
    }
    let may_hold = |(_, argument): &(usize, &Term)| {
        argument.size() < term.size() && term.names() | argument.names() == term.names()
    };
    if term.size() > crate::limits::MAX_TERM_SIZE || !chosen.iter().any(may_hold) {
        return term.clone();
    }
    let inside = depth + u32::from(term.is_lam());
    deep(|| {
        term.map_children(|i, child| abstract_over(child, chosen, parameters, inside, sort.child(term, i)))
    })
}
