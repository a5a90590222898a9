//! Contexts in the notation that look at data: `match _ with { [] -> () | _ -> Omega }` and the like.

use crate::calculus::CalculusRef;
use crate::notation::{self, Passing, as_data, natural_number, prelude};
use crate::term::{Constructor, Name, Term, Written};

/// From this many elements on, `drop` is shorter than a `match` for each.
const FAR: usize = 2;

/// The functions of the prelude that a context may call.
pub struct Vocabulary {
    pub equal: Term,
    pub drop: Option<Term>,
}

#[derive(Clone, Copy)]
pub struct Observers<'a> {
    pub calculus: CalculusRef,
    /// `None` without the prelude.
    pub vocabulary: Option<&'a Vocabulary>,
}

pub fn natural(number: usize) -> Term {
    let zero = notation::constructed(prelude::zero(), &[]);
    (0..number).fold(zero, |less, _| notation::constructed(prelude::succ(), &[less]))
}

impl Observers<'_> {
    /// What a context returns when it has seen enough.
    pub fn done(&self) -> Term {
        match self.vocabulary {
            Some(_) => notation::constructed(prelude::tuple(0), &[]),
            None => Term::identity(),
        }
    }

    /// Terms around `subject` that tell the two `values` apart, or come nearer to where they differ.
    pub fn of_data(&self, subject: &Term, left: &Term, right: &Term) -> Vec<Term> {
        let (Some((first, these)), Some((second, those))) = (as_data(left), as_data(right)) else {
            return Vec::new();
        };
        if let (Ok(m), Ok(n)) = (natural_number(left), natural_number(right))
            && let Some(test) = self.is_number(subject, m.min(n))
        {
            return vec![test];
        }
        if first.of() != second.of() {
            return Vec::new();
        }
        if first != second {
            let simpler = if first.fields() <= second.fields() { first } else { second };
            return vec![select(subject, simpler, None, self.done(), Term::omega())];
        }
        if let Some(rest) = self.past_common_elements(subject, left, right) {
            return vec![rest];
        }
        let differing = (0..these.len()).filter(|index| these[*index] != those[*index]);
        differing.map(|index| select(subject, first, Some(index), self.done(), self.done())).collect()
    }

    /// `if number == subject then () else Omega`. The hole is last, where `==` is the same term whatever fills it.
    pub fn is_number(&self, subject: &Term, number: usize) -> Option<Term> {
        let equal = &self.vocabulary?.equal;
        let operands = [natural(number), subject.clone()];
        let compare = |operands: &[Term]| notation::operation(equal.clone(), operands);
        let test = match Passing::of(self.calculus) {
            Passing::ByValue => notation::strictly(&operands, 1, compare),
            Passing::ByName => compare(&operands),
        };
        let branches = prelude::booleans().constructors().zip([self.done(), Term::omega()]);
        let branches = branches.map(|(answer, body)| notation::branch(answer, Written::If, &[], &body));
        Some(notation::matching(prelude::booleans(), test, branches.collect()))
    }

    fn past_common_elements(&self, subject: &Term, mut left: &Term, mut right: &Term) -> Option<Term> {
        let mut common = 0;
        while let (Some((first, these)), Some((second, those))) = (as_data(left), as_data(right))
            && [first, second] == [prelude::cons(); 2]
            && these[0] == those[0]
        {
            (left, right) = (these[1], those[1]);
            common += 1;
        }
        let drop = self.vocabulary?.drop.clone().filter(|_| common >= FAR)?;
        Some(notation::operation(drop, &[natural(common), subject.clone()]))
    }
}

/// A `match` whose branch for `chosen` returns its `field`, or else `result`.
fn select(subject: &Term, chosen: Constructor, field: Option<usize>, result: Term, otherwise: Term) -> Term {
    let of = chosen.of();
    let thunk = usize::from(notation::has_thunks(of));
    let body = field.map_or(result, |index| Term::bound((chosen.fields() - 1 - index + thunk) as u32));
    let name = |index| Name::new(if Some(index) == field { "v" } else { "u" });
    let names: Vec<Name> = (0..chosen.fields()).map(name).collect();
    let (own, others) = match () {
        _ if prelude::is_tuple(chosen) => (Written::Let, Written::Otherwise),
        _ if of == prelude::booleans() => (Written::If, Written::If),
        _ => (Written::Arm(0), Written::Otherwise),
    };
    let branch = |constructor| match constructor == chosen {
        true => notation::branch(constructor, own, &names, &body),
        false => notation::branch(constructor, others, &[], &otherwise),
    };
    notation::matching(of, subject.clone(), of.constructors().map(branch).collect())
}
