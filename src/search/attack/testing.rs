//! Seeded plays and contexts, to try against claims that have been proved.

use super::Game;
use super::random::Player;
use super::statements::*;
use super::values::{forms, instantiated};
use crate::calculus::{Ending, Goal, ML, NormalForm};
use crate::kernel::context::plugged;
use crate::kernel::typing::Typing;
use crate::limits::Budget;
use crate::term::{Name, Op, Pair, Primitive, Term, Type, builtin};
use fastrand::Rng;

/// A random play of up to `length` moves. If the claim is true, it is not won.
pub fn random_play(goal: &Goal, typing: &Typing, seed: u64, length: usize, budget: &Budget) -> Game {
    let start = Game::new(goal, typing);
    Player::new(&start, seed).play(&start, length, budget.fuel(), budget)
}

/// How a side ends in a [`random_context`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Digest {
    Of(Term),
    Diverges,
}

/// Runs both sides in the random context of this seed. If the claim is true, the two are equal.
/// `None` if one runs out of fuel.
pub fn digests(goal: &Goal, typing: &Typing, seed: u64, budget: &Budget) -> Option<Pair<Digest>> {
    let programs = plugged(goal, &random_context(typing, seed)).expect("a random context is well typed");
    let digest = |program: &Term| match ML.evaluate(program.clone(), budget.fuel(), budget).ending {
        Ending::Normal(NormalForm::Value(value)) => Some(Digest::Of(value)),
        Ending::Loops(_) => Some(Digest::Diverges),
        _ => None,
    };
    programs.map(digest).transpose()
}

/// A well-typed `\hole. ..` that keeps every function it is given, calls them at random, also from inside its
/// callbacks, and ends with a digest of all that it saw. It owes nothing to [`Game`].
pub fn random_context(typing: &Typing, seed: u64) -> Term {
    let [hole, dice, seen, calls, roll, note, act] =
        ["hole", "dice", "seen", "calls", "roll", "note", "act"].map(local);
    let mut maker = Maker { rng: Rng::with_seed(seed), roll, note, act, shelves: Vec::new() };
    let arguments: Vec<Term> =
        typing.variables.iter().map(|(_, of)| maker.value(&instantiated(of), 0)).collect();
    let start = maker.observe(
        arguments.into_iter().fold(Term::var(hole), Term::app),
        &instantiated(&typing.result),
        0,
    );
    let mut choices = Vec::new();
    while let Some((shelf, of)) = maker.shelves.get(choices.len()).cloned().filter(|_| choices.len() < 32) {
        choices.push(maker.call_from(shelf, &of));
    }
    let spend = write(calls, apply(Primitive::Subtract, read(calls), 1));
    let again =
        block(&[spend, Statement::Do(maker.one_of(choices).unwrap_or_else(Term::unit))], maker.acting());
    let again = Term::conditional(apply(Primitive::Greater, read(calls), 0), again, Term::unit());
    let acting = thunk(Term::conditional(apply(Primitive::Equal, maker.roll(3), 0), Term::unit(), again));

    let x = local("x");
    let stir = |cell: Name, more: Term| {
        let sum = Term::primitive(Primitive::Add, [apply(Primitive::Multiply, read(cell), 48_271), more]);
        write(cell, apply(Primitive::Remainder, sum, 2_147_483_647))
    };
    let rolled = Term::primitive(Primitive::Remainder, [read(dice), Term::var(x)]);
    let mut lines = vec![
        Statement::Let(dice, new_cell(Term::integer(maker.rng.u32(1..1 << 30)))),
        Statement::Let(seen, new_cell(Term::integer(1))),
        Statement::Let(calls, new_cell(Term::integer(maker.rng.u32(1..24)))),
        Statement::Define(roll, lambda(x, &block(&[stir(dice, Term::integer(0))], rolled))),
        Statement::Define(note, lambda(x, &block(&[stir(seen, Term::var(x))], Term::unit()))),
    ];
    let empty = new_cell(Term::construct(builtin::nil(), []));
    lines.extend(maker.shelves.iter().map(|(shelf, _)| Statement::Let(*shelf, empty.clone())));
    lines.extend([Statement::Define(act, recursive(act, acting)), Statement::Do(start)]);
    lines.extend(vec![Statement::Do(maker.acting()); 6]);
    lambda(hole, &block(&lines, read(seen)))
}

/// Values are made and observed to this depth.
const DEEPEST: usize = 5;

struct Maker {
    rng: Rng,
    roll: Name,
    note: Name,
    act: Name,
    /// For each type of function, a cell with the list of those that the context holds.
    shelves: Vec<(Name, Type)>,
}

fn apply(primitive: Primitive, left: Term, right: i64) -> Term {
    Term::primitive(primitive, [left, Term::integer(right)])
}

impl Maker {
    fn roll(&self, sides: usize) -> Term {
        Term::app(Term::var(self.roll), Term::integer(sides))
    }

    fn note(&self, number: Term) -> Term {
        Term::app(Term::var(self.note), number)
    }

    fn acting(&self) -> Term {
        Term::app(Term::var(self.act), Term::unit())
    }

    fn one_of(&self, choices: Vec<Term>) -> Option<Term> {
        let mut choices = choices.into_iter();
        let first = choices.next()?;
        Some(choices.zip(2..).fold(first, |others, (choice, count)| {
            Term::conditional(apply(Primitive::Equal, self.roll(count), 0), choice, others)
        }))
    }

    /// An expression that makes a random value.
    fn value(&mut self, of: &Type, depth: usize) -> Term {
        match of {
            _ if depth > 2 * DEEPEST => Term::never(),
            Type::Function(argument, result) => {
                let (x, own) = (local("x"), Term::integer(self.rng.u16(..)));
                let lines = [self.note(own), self.observe(Term::var(x), argument, depth + 1), self.acting()];
                lambda(x, &block(&lines.map(Statement::Do), self.value(result, depth + 1)))
            }
            Type::Data(data, _) => {
                let mut forms = forms(of);
                if depth >= DEEPEST && data.is_recursive() {
                    forms.sort_by_key(|(_, fields)| fields.len());
                    forms.truncate(1);
                }
                let choices = forms.into_iter().map(|(constructor, fields)| {
                    Term::construct(constructor, fields.iter().map(|field| self.value(field, depth + 1)))
                });
                let choices = choices.collect();
                self.one_of(choices).unwrap_or_else(Term::never)
            }
            _ => {
                let sides = [3, 6, 12, 120][self.rng.usize(..4)];
                apply(Primitive::Subtract, self.roll(sides), sides as i64 / 3)
            }
        }
    }

    /// Notes the data in the value of `subject`, and shelves its functions.
    fn observe(&mut self, subject: Term, of: &Type, depth: usize) -> Term {
        let x = local("x");
        let action = match of {
            _ if depth > DEEPEST => Term::unit(),
            Type::Function(..) => {
                let known = self.shelves.iter().find(|(_, it)| it == of).map(|(shelf, _)| *shelf);
                let shelf = known.unwrap_or_else(|| local("shelf"));
                self.shelves.extend(known.is_none().then(|| (shelf, of.clone())));
                block(
                    &[write(shelf, Term::construct(builtin::cons(), [Term::var(x), read(shelf)]))],
                    Term::unit(),
                )
            }
            Type::Data(data, _) => {
                let branches = forms(of).into_iter().map(|(constructor, fields)| {
                    let names: Vec<Name> = fields.iter().map(|_| local("y")).collect();
                    let inside =
                        names.iter().zip(&fields).map(|(y, of)| self.observe(Term::var(*y), of, depth + 1));
                    let lines: Vec<Statement> = inside.map(Statement::Do).collect();
                    block(&lines, self.note(Term::integer(constructor.index()))).bind(&names)
                });
                Term::op(Op::Match(*data), std::iter::once(Term::var(x)).chain(branches))
            }
            _ => self.note(Term::var(x)),
        };
        block(&[Statement::Let(x, subject)], action)
    }

    /// Calls one of the functions on a shelf, the newer ones more often.
    fn call_from(&mut self, shelf: Name, of: &Type) -> Term {
        let Type::Function(argument, result) = of else { return Term::unit() };
        let [choose, list, f, older] = ["choose", "list", "f", "older"].map(local);
        let call = Term::app(Term::var(f), self.value(argument, 0));
        let choices = vec![self.observe(call, result, 0), Term::app(Term::var(choose), Term::var(older))];
        let choice = self.one_of(choices).unwrap_or_else(Term::unit).bind(&[f, older]);
        let body = Term::op(Op::Match(builtin::nil().of()), [Term::var(list), Term::unit(), choice]);
        Term::app(recursive(choose, lambda(list, &body)), read(shelf))
    }
}
