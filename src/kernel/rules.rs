//! The up-to techniques, one function for each, read from conclusion to premises.

use super::{Fault, Witness, diverges};
use crate::calculus::{CalculusRef, Certificate, Clash, Goal, Owed, Technique};
use crate::limits::{Budget, MAX_TERM_SIZE};
use crate::term::{Abstraction, Frame, Handler, Instance, Kind, Names, Pair, Position, Program, Side, Term};

type Premises = Result<Vec<Pair>, Fault>;

/// The premises from which `technique` concludes `goal`.
pub fn premises(
    calculus: CalculusRef,
    technique: Technique,
    witness: Option<&Witness>,
    goal: &Goal,
    budget: &Budget,
) -> Result<Vec<Goal>, Fault> {
    if goal.is_typed() {
        return Err(Fault::Unfit("the goal has types"));
    }
    let premises = premises_of_sides(calculus, technique, witness, goal.sides(), goal.names(), budget)?;
    Ok(premises.into_iter().map(|sides| goal.with_sides(sides)).collect())
}

/// Each rule holds whatever values the variables of `goal` stand for. New variables avoid `taken`.
pub(super) fn premises_of_sides(
    calculus: CalculusRef,
    technique: Technique,
    witness: Option<&Witness>,
    goal: &Pair,
    taken: Names,
    budget: &Budget,
) -> Premises {
    if Technique::TYPED.contains(&technique) {
        return Err(Fault::Unfit("this is a technique for goals with types; give the claim a header"));
    }
    if !calculus.has_technique(technique) {
        return Err(Fault::NotInCalculus(technique));
    }
    let mut rule = Conclusion { calculus, goal, taken };
    match (technique, witness) {
        (Technique::Refl, None) => rule.refl(),
        (Technique::Lam, None) => rule.lam(),
        (Technique::App, None) => rule.app(),
        (Technique::Reset, None) => rule.reset(),
        (Technique::Result, None) => rule.result(),
        (Technique::Abort, None) => rule.abort(),
        (Technique::Handle, None) => rule.handle(),
        (Technique::Unknowns, None) => rule.unknowns(budget),
        (Technique::Beta, Some(Witness::Redexes(at))) => rule.beta(at, budget),
        (Technique::Diverge, Some(Witness::Certificates(both))) => rule.diverge(both, budget),
        (Technique::Red, Some(Witness::Steps(steps))) => rule.red(steps, budget),
        (Technique::Subst, Some(Witness::Occurrences(at))) => rule.subst(at),
        (Technique::Substc, Some(Witness::Occurrences(at))) => rule.substc(at),
        (Technique::Ectx, Some(Witness::Holes(at))) => rule.ectx(at),
        (Technique::Pctx, Some(Witness::Holes(at))) => rule.pctx(at),
        (Technique::Pctxrst, Some(Witness::Holes(at))) => rule.pctxrst(at),
        (Technique::Ectxpure, Some(Witness::Holes(at))) => rule.ectxpure(at),
        (_, None) => Err(Fault::NoWitness),
        (_, Some(_)) => Err(Fault::Unfit("the witness belongs to another technique")),
    }
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Unfit(otherwise)) }
}

struct Conclusion<'a> {
    calculus: CalculusRef,
    goal: &'a Pair,
    /// The names of the conclusion and those introduced so far. Every new one avoids them.
    taken: Names,
}

impl Conclusion<'_> {
    /// `t ~ t`
    fn refl(&self) -> Premises {
        require(self.goal.left == self.goal.right, "the two sides are not the same term")?;
        Ok(Vec::new())
    }

    /// `t ~ s`, where both diverge.
    fn diverge(&self, certificates: &Pair<Certificate>, budget: &Budget) -> Premises {
        for side in Side::BOTH {
            if !diverges(self.calculus, self.goal[side].clone().into(), certificates[side], budget)? {
                return Err(Fault::NoDivergence(side));
            }
        }
        Ok(Vec::new())
    }

    /// `t ~ s` from `t' ~ s'`, where `t ->* t'` and `s ->* s'`.
    fn red(&self, steps: &Pair<u64>, budget: &Budget) -> Premises {
        let reduct = |side| match steps[side] {
            0 => Ok(self.goal[side].clone()),
            steps => match self.calculus.advance(self.goal[side].clone(), steps, budget)? {
                Ok(program) => Ok(program.term()),
                Err(taken) => Err(Fault::TooFewSteps { side, taken }),
            },
        };
        Ok(vec![Pair::from_fn(reduct).transpose()?])
    }

    /// `t ~ s` from `t' ~ s'`, which come from contracting redexes anywhere.
    fn beta(&self, redexes: &Pair<Vec<Position>>, budget: &Budget) -> Premises {
        let mut reducts = self.goal.clone();
        for side in Side::BOTH {
            for redex in &redexes[side] {
                budget.check()?;
                reducts[side] = contracted(&reducts[side], *redex)?;
            }
        }
        Ok(vec![reducts])
    }

    /// A law from the same with `f s1 .. sn` for each `?f[s1, .., sn]`. Where it may stand is for the caller to check.
    fn unknowns(&mut self, budget: &Budget) -> Premises {
        let mut general = self.goal.clone();
        for (name, parameters) in self.goal.unknowns() {
            let Some(parameters) = parameters else { continue };
            budget.check()?;
            let f = Term::var(self.taken.variable_like(name));
            let body = (0..parameters as u32).rev().map(Term::bound).fold(f, Term::app);
            let mut instance = Instance::default();
            instance.terms.insert(name, Abstraction { parameters, body });
            general = general.map(|side| instance.apply(side));
        }
        require(general != *self.goal, "there is no unknown term")?;
        Ok(vec![general])
    }

    /// `\x. t ~ \x. s` from `t ~ s`.
    fn lam(&mut self) -> Premises {
        let terms = self.terms()?;
        let (Kind::Lam(hint, t), Kind::Lam(_, s)) = (terms.left.kind(), terms.right.kind()) else {
            return Err(Fault::Unfit("both sides must be abstractions"));
        };
        let x = Term::var(self.taken.variable_like(*hint));
        Ok(vec![self.term_test(Pair::new(t.open(&x), s.open(&x)))])
    }

    /// `t s ~ t' s'` from `t ~ t'` and `s ~ s'`.
    fn app(&mut self) -> Premises {
        let terms = self.terms()?;
        require(terms.both(|t| matches!(t.kind(), Kind::App(_))), "both sides must be applications")?;
        Ok([0, 1].map(|part| self.term_test(terms.map(|t| t.children()[part].clone()))).into())
    }

    /// `<t> ~ <s>` from `t ~ s`.
    fn reset(&self) -> Premises {
        match (self.goal.left.kind(), self.goal.right.kind()) {
            (Kind::Reset(t), Kind::Reset(s)) => Ok(vec![Pair::new(t.clone(), s.clone())]),
            _ => Err(Fault::Unfit("both sides must be resets")),
        }
    }

    /// `v ~ w`, both bare.
    fn result(&self) -> Premises {
        require(self.goal.both(Term::is_value), "both sides must be bare values, top[v]")?;
        Ok(Vec::new())
    }

    /// `c[abort(p)] ~ c[abort(q)]` from `p ~ q`.
    fn abort(&self) -> Premises {
        let terms = self.terms()?;
        match (terms.left.kind(), terms.right.kind()) {
            (Kind::Abort(p), Kind::Abort(q)) => Ok(vec![Pair::new(p.clone(), q.clone())]),
            _ => Err(Fault::Unfit("both sides must be aborts")),
        }
    }

    /// `handle t with H ~ handle s with H'` from `t ~ s` and the clauses, label by label and then `return`.
    fn handle(&self) -> Premises {
        let (Kind::Handle([t, left]), Kind::Handle([s, right])) =
            (self.goal.left.kind(), self.goal.right.kind())
        else {
            return Err(Fault::Unfit("both sides must be handlers"));
        };
        let handlers = Pair::new(Handler(left), Handler(right));
        require(
            handlers.left.labels().eq(handlers.right.labels()),
            "both handlers must have the same labels",
        )?;
        let mut premises = vec![Pair::new(t.clone(), s.clone())];
        for ((_, left), (_, right)) in handlers.left.clauses().zip(handlers.right.clauses()) {
            premises.push(self.opened(Pair::new(left, right), 2)?);
        }
        premises.push(self.opened(handlers.map(|handler| handler.on_return()), 1)?);
        Ok(premises)
    }

    /// The bodies of two clauses, with distinct fresh variables for their binders.
    fn opened(&self, clauses: Pair<&Term>, binders: usize) -> Result<Pair, Fault> {
        let mut taken = self.taken;
        let mut variables = Vec::new();
        let mut clause = clauses.left;
        while let (Kind::Lam(hint, body), true) = (clause.kind(), variables.len() < binders) {
            variables.push(Term::var(taken.variable_like(*hint)));
            clause = body;
        }
        let bodies = clauses.map(|clause| clause.body_at(&variables)).transpose();
        bodies.filter(|_| variables.len() == binders).ok_or(Fault::Unfit("a clause lacks a binder"))
    }

    /// `t{v/x} ~ s{w/x}` from `t ~ s` and the value test of `v` and `w`.
    fn subst(&mut self, occurrences: &Pair<Vec<Position>>) -> Premises {
        let first = |side: Side| self.goal[side].at(*occurrences[side].first()?).cloned();
        let values = one_for_both(Pair::from_fn(first))?;
        require(values.both(|v| self.calculus.substitutes(v)), "only a value can be generalised")?;
        require(values.both(|v| v.loose() == 0), "what is generalised must not use a bound variable")?;

        let x = self.taken.variable();
        let general = self.generalise(occurrences, |_, _| Term::var(x));
        require(general.both(|t| self.calculus.admits(t)), "a clause of a handler is no value")?;
        let restored = Pair::from_fn(|side| general[side].subst(x, &values[side]));
        require(restored == *self.goal, "the occurrences on one side are not all the same term")?;
        Ok(vec![general, self.calculus.value_test(values, &mut self.taken)])
    }

    /// `p{F/c} ~ q{F'/c}` from `p ~ q` and `F[x] ~ F'[x]`.
    fn substc(&mut self, holes: &Pair<Vec<Position>>) -> Premises {
        let mut roots = Pair::<Vec<Position>>::default();
        let mut first = Pair::<Option<Program>>::default();
        for side in Side::BOTH {
            for hole in &holes[side] {
                let (root, split) = program_around(&self.goal[side], *hole)?;
                roots[side].push(root);
                first[side].get_or_insert(split);
            }
        }
        let splits = one_for_both(first)?;
        let closed = |split: &Program| split.context.frames().filter_map(Frame::term).all(|t| t.loose() == 0);
        require(splits.both(closed), "the context must not use a bound variable")?;

        let c = self.taken.context_variable();
        let paths = splits.map(Program::path);
        let general = self.generalise(&roots, |side, program| match program.follow(&paths[side]) {
            Some(t) if !t.names_its_context() => Term::within(c, t.clone()),
            _ => program,
        });
        let restored = Pair::from_fn(|side| general[side].substc(c, &splits[side].context));
        require(restored == *self.goal, "the occurrences on one side are not all the same context")?;
        Ok(vec![general, self.plugged(&splits)])
    }

    /// `F[t] ~ F'[s]` from `t ~ s` and the context test.
    fn ectx(&mut self, holes: &Pair<Position>) -> Premises {
        let splits = self.split(holes)?;
        let inside = self.term_test(splits.map(|split| split.focus.clone()));
        let test = self.calculus.context_test(splits.map(|split| &split.context), self.taken);
        let test = test.map_err(|_: Clash| Fault::Unfit("one context has a reset and the other has none"))?;
        Ok(std::iter::once(inside).chain(test.iter().map(Owed::plugged)).collect())
    }

    /// `E[t] ~ E'[s]` from `t ~ s` and `E[x] ~ E'[x]`.
    fn pctx(&mut self, holes: &Pair<Position>) -> Premises {
        let splits = self.split(holes)?;
        require(splits.both(|split| split.context.is_pure()), "both contexts must be pure")?;
        Ok(self.inside_and_plugged(&splits))
    }

    /// `<E[t]> ~ <E'[s]>` from `t ~ s` and `<E[x]> ~ <E'[x]>`.
    fn pctxrst(&mut self, holes: &Pair<Position>) -> Premises {
        let splits = self.split(holes)?;
        let delimited = |split: &Program| split.context.reset_depth() == Some(1);
        require(splits.both(delimited), "both contexts must be a reset around a pure context")?;
        Ok(self.inside_and_plugged(&splits))
    }

    /// `F[t] ~ F'[s]` from `t ~ s` and `F[x] ~ F'[x]`, where `t` and `s` are pure.
    fn ectxpure(&mut self, holes: &Pair<Position>) -> Premises {
        let splits = self.split(holes)?;
        let pure = |split: &Program| split.focus.is_value() || matches!(split.focus.kind(), Kind::Reset(_));
        require(splits.both(pure), "each hole must hold a value or a reset")?;
        Ok(self.inside_and_plugged(&splits))
    }

    /// The two terms of the conclusion. In `callcc` they stand under one context variable.
    fn terms(&self) -> Result<Pair, Fault> {
        match (self.goal.left.kind(), self.goal.right.kind()) {
            _ if !self.calculus.has_programs() => Ok(self.goal.clone()),
            (Kind::In(c, t), Kind::In(d, s)) if c == d => Ok(Pair::new(t.clone(), s.clone())),
            _ => Err(Fault::Unfit("both sides must stand in the same context variable")),
        }
    }

    fn term_test(&self, terms: Pair) -> Pair {
        self.calculus.term_test(terms, &mut { self.taken })
    }

    fn split(&self, holes: &Pair<Position>) -> Result<Pair<Program>, Fault> {
        let split = |side| {
            let program: &Term = &self.goal[side];
            evaluation_split(program, &program.path_to(holes[side]).ok_or(NO_POSITION)?)
        };
        Pair::from_fn(split).transpose()
    }

    /// `F[x] ~ F'[x]`
    fn plugged(&mut self, splits: &Pair<Program>) -> Pair {
        let x = self.taken.variable();
        splits.map(|split| split.context.plug(Term::var(x)))
    }

    fn inside_and_plugged(&mut self, splits: &Pair<Program>) -> Vec<Pair> {
        vec![splits.map(|split| split.focus.clone()), self.plugged(splits)]
    }

    fn generalise(&self, at: &Pair<Vec<Position>>, new: impl Fn(Side, Term) -> Term) -> Pair {
        Pair::from_fn(|side| {
            let mut positions = at[side].clone();
            positions.sort_unstable();
            self.goal[side].replace_at(&positions, &mut |old| new(side, old))
        })
    }
}

const NO_POSITION: Fault = Fault::Unfit("the witness points at no subterm");

/// `term` with `t{s/x}` for the `(\x. t) s` at `position`.
pub fn contracted(term: &Term, position: Position) -> Result<Term, Fault> {
    const NO_REDEX: Fault = Fault::Unfit("the witness points at no redex");
    const TOO_LARGE: &str = "the term is past the size limit for `beta`";
    require(term.size() <= MAX_TERM_SIZE, TOO_LARGE)?;
    let Kind::App([function, s]) = term.at(position).ok_or(NO_POSITION)?.kind() else { return Err(NO_REDEX) };
    let Kind::Lam(_, t) = function.kind() else { return Err(NO_REDEX) };
    // An argument that uses a bound variable is copied at each place where it lands.
    require(s.loose() == 0 || t.size() * s.size() <= MAX_TERM_SIZE, TOO_LARGE)?;
    Ok(term.replace_at(&[position], &mut |_| t.open(s)))
}

/// A side with no occurrence may take anything, and takes what the other side has.
fn one_for_both<T: Clone>(found: Pair<Option<T>>) -> Result<Pair<T>, Fault> {
    let either = |side: Side| found[side].clone().or_else(|| found[side.other()].clone());
    Pair::from_fn(either).transpose().ok_or(NO_POSITION)
}

fn evaluation_split(program: &Term, path: &[usize]) -> Result<Program, Fault> {
    let split = program.split(path).filter(|split| !split.focus.names_its_context());
    split.ok_or(Fault::Unfit("the hole is not that of an evaluation context"))
}

/// The nearest program around `hole`, the side itself or the body of an `abort`:
/// its position, and its split at the hole.
fn program_around(side: &Term, hole: Position) -> Result<(Position, Program), Fault> {
    let path = side.path_to(hole).ok_or(NO_POSITION)?;
    let mut term = side;
    let mut position = Position(0);
    let mut nearest = (term, position, &path[..]);
    for (index, &child) in path.iter().enumerate() {
        let aborts = matches!(term.kind(), Kind::Abort(_));
        position = position.child(term, child);
        term = &term.children()[child];
        if aborts {
            nearest = (term, position, &path[index + 1..]);
        }
    }
    Ok((nearest.1, evaluation_split(nearest.0, nearest.2)?))
}
