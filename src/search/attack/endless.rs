//! Proves that a closed program never ends, where its loop never repeats a state.

use crate::calculus::{Assertion, Goal, Word};
use crate::kernel::Theorem;
use crate::kernel::context::endless;
use crate::kernel::state::{Proof, conclude};
use crate::limits::Budget;
use crate::search::state::{self, Effort, Sites, elaborate};
use crate::term::{Primitive, Term, Type};

const MOST_GUESSES: usize = 150;

/// `program ~ Omega`. It guesses a bound that keeps one recursion going, and then asks the prover.
pub fn prove_endless(program: &Term, level: u32, budget: &Budget) -> Option<(Theorem, Proof)> {
    let goal = endless(program);
    let sites = Sites::of(&goal);
    let mut loops = sites.all().into_iter().filter(|site| site.is_recursive);
    let guessed = loops.find_map(|site| by_bound(&goal, Term::var(site.name), level, budget));
    guessed.or_else(|| {
        let lines = state::prove(&goal, &[], level.min(state::LEVELS - 1), budget)?;
        theorem(&goal, &lines, Effort::REPLAY, budget)
    })
}

/// `calls function`, `requires` a guess, `ensures false`.
fn by_bound(goal: &Goal, function: Term, level: u32, budget: &Budget) -> Option<(Theorem, Proof)> {
    let line = |word, term| Assertion { word, alone: None, variables: Vec::new(), terms: vec![term] };
    let lines = |required| {
        [
            line(Word::Calls, function.clone()),
            line(Word::Requires, required),
            line(Word::Ensures, Term::truth(false)),
        ]
    };
    let effort = Effort { steps: 2_000 << level, rounds: 8, rules: 500 << level, gaps: 1 };
    let subjects = elaborate(goal, &lines(Term::truth(true)), effort, budget).subjects;
    let subject = subjects.iter().find(|subject| subject.heading.word == Word::Calls)?;
    let numbers: Vec<&Term> =
        subject.quantities.iter().filter(|it| it.of == Type::Int).map(|it| &it.term).collect();
    let mut guesses =
        guesses(&numbers, &goal.sides().left).into_iter().take_while(|_| budget.check().is_ok());
    guesses.find_map(|guess| theorem(goal, &lines(guess), effort, budget))
}

/// That a number is beyond another or a constant, or is odd or even.
fn guesses(numbers: &[&Term], program: &Term) -> Vec<Term> {
    let mut bounds: Vec<Term> = numbers.iter().copied().cloned().chain([Term::integer(0)]).collect();
    program.visit(|term| {
        if term.as_integer().is_some() && !bounds.contains(term) {
            bounds.push(term.clone());
        }
        bounds.len() < MOST_GUESSES
    });
    let compared = |how, left: &Term, right: &Term| Term::primitive(how, [left.clone(), right.clone()]);
    let mut guesses = vec![Term::truth(true)];
    for number in numbers {
        let parity = compared(Primitive::Remainder, number, &Term::integer(2));
        guesses.extend(
            [Primitive::Equal, Primitive::Unequal].map(|how| compared(how, &parity, &Term::integer(0))),
        );
    }
    for bound in &bounds {
        for number in numbers.iter().filter(|number| **number != bound) {
            let ways = [Primitive::Less, Primitive::Greater, Primitive::AtMost, Primitive::AtLeast];
            guesses.extend(ways.map(|how| compared(how, number, bound)));
        }
    }
    guesses.truncate(MOST_GUESSES);
    guesses
}

fn theorem(goal: &Goal, lines: &[Assertion], effort: Effort, budget: &Budget) -> Option<(Theorem, Proof)> {
    let elaboration = elaborate(goal, lines, effort, budget);
    if !elaboration.gaps.is_empty() {
        return None;
    }
    let theorem = conclude(&elaboration.goal, &elaboration.proof, budget).ok()?;
    Some((theorem, elaboration.proof))
}
