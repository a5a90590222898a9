//! A step of a program whose values may be variables.

use super::{Flaw, Knowledge, Meaning, Origin};
use crate::arithmetic::{Formula, Polynomial};
use crate::calculus::{Blocker, ML, Next, NormalForm, Rule, ml};
use crate::stack::deep;
use crate::term::{Cell, Integer, Kind, Name, Op, Primitive, Program, Term};
use dashu_int::ops::BitTest;

const MOST_MONOMIALS: usize = 10_000;
const HIGHEST_DEGREE: usize = 64;
const LARGEST_FORMULA: usize = 5_000;

/// Why a program takes no step.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// Its focus is its result.
    Returns,
    /// Its focus is a call of this function of the context.
    Calls(Name),
    Diverges,
    /// The step depends on whether this holds.
    Asks(Formula),
    /// The step depends on the constructor of this variable.
    Matches(Name),
    /// It uses a cell that this part of the proof does not hold.
    Hidden(Cell),
    /// It uses a value of which nothing is known.
    Stuck,
    TooLarge,
}

impl Knowledge {
    /// The step that a split program takes for all values of the variables.
    pub fn step(&mut self, program: &Program) -> Result<Program, Stop> {
        match ML.step(program) {
            Next::Step(Rule::Omega, _) => Err(Stop::Diverges),
            Next::Step(_, next) => Ok(next),
            Next::Normal(NormalForm::Value(_)) => Err(Stop::Returns),
            Next::Normal(NormalForm::OpenStuck { head, .. }) => Err(Stop::Calls(head)),
            Next::Blocked(Blocker::TooLarge) => Err(Stop::TooLarge),
            Next::Normal(_) | Next::Blocked(_) => {
                Ok(ML.split(program.with_focus(self.contract(&program.focus)?)))
            }
        }
    }

    /// Contracts a redex that has a variable in the way.
    fn contract(&mut self, redex: &Term) -> Result<Term, Stop> {
        match redex.as_op().ok_or(Stop::Stuck)? {
            (Op::Match(_), [subject, ..]) => match self.truth(subject) {
                Some(formula) => {
                    let decided = redex.with_child(0, &Term::truth(self.decide(formula)?));
                    ml::branch(&decided).ok_or(Stop::Stuck)
                }
                None => Err(subject.as_variable().map_or(Stop::Stuck, Stop::Matches)),
            },
            (Op::Primitive(primitive), operands) => {
                if let (true, [dividend, divisor]) = (primitive.divides(), operands) {
                    let divisor = self.number(dividend).and(self.number(divisor)).ok_or(Stop::Stuck)?;
                    if self.decide(Formula::zero(divisor))? {
                        return Ok(Term::never());
                    }
                }
                if !operands.iter().all(|operand| self.is_comparable(operand)) {
                    return Err(Stop::Stuck);
                }
                self.operate(*primitive, operands).map_err(|flaw| match flaw {
                    Flaw::TooLarge => Stop::TooLarge,
                    _ => Stop::Stuck,
                })
            }
            (Op::Read | Op::Write, [cell, ..]) => Err(cell.as_cell().map_or(Stop::Stuck, Stop::Hidden)),
            _ => Err(Stop::Stuck),
        }
    }

    fn decide(&self, formula: Formula) -> Result<bool, Stop> {
        self.known_truth(&formula).ok_or(Stop::Asks(formula))
    }

    /// Whether it is the same on both sides, so that one side's `==` speaks for both.
    fn is_comparable(&self, value: &Term) -> bool {
        let mut is_comparable = true;
        value.visit(|part| {
            is_comparable &= match part.kind() {
                Kind::Var(name) => self.type_of(*name).is_some_and(|of| of.is_comparable()),
                kind => matches!(kind, Kind::Int(_) | Kind::Op(Op::Construct(_), _)),
            };
            is_comparable
        });
        is_comparable
    }

    /// The value that names the result. Of a quotient by zero nothing is known.
    pub(super) fn operate(&mut self, primitive: Primitive, operands: &[Term]) -> Result<Term, Flaw> {
        let ill_typed = || Flaw::NoCondition(Term::primitive(primitive, operands.to_vec()));
        let meaning = match (primitive, operands) {
            (Primitive::Not, [value]) => Meaning::Truth(self.truth(value).ok_or_else(ill_typed)?.negated()),
            (Primitive::Negate, [value]) => Meaning::Number(-&self.number(value).ok_or_else(ill_typed)?),
            (Primitive::Equal, [left, right]) => Meaning::Truth(self.same(left, right)),
            (Primitive::Unequal, [left, right]) => Meaning::Truth(self.same(left, right).negated()),
            (_, [left, right]) => {
                let (m, n) = self.number(left).zip(self.number(right)).ok_or_else(ill_typed)?;
                self.calculate(primitive, &m, &n)?.ok_or_else(ill_typed)?
            }
            _ => return Err(ill_typed()),
        };
        self.name_if_small(meaning)
    }

    pub(super) fn name_if_small(&mut self, meaning: Meaning) -> Result<Term, Flaw> {
        let is_too_large = match &meaning {
            Meaning::Number(number) => {
                number.degree() > HIGHEST_DEGREE
                    || number.terms().iter().any(|(_, it)| it.bit_len() > ml::MOST_BITS)
            }
            Meaning::Truth(formula) => formula.is_larger_than(LARGEST_FORMULA),
        };
        if is_too_large { Err(Flaw::TooLarge) } else { Ok(self.name(meaning)) }
    }

    fn calculate(
        &mut self,
        primitive: Primitive,
        m: &Polynomial,
        n: &Polynomial,
    ) -> Result<Option<Meaning>, Flaw> {
        Ok(Some(match primitive {
            Primitive::Add => Meaning::Number(m + n),
            Primitive::Subtract => Meaning::Number(m - n),
            Primitive::Multiply if m.terms().len() * n.terms().len() > MOST_MONOMIALS => {
                return Err(Flaw::TooLarge);
            }
            Primitive::Multiply => Meaning::Number(m * n),
            Primitive::Divide => Meaning::Number(self.quotient(m, n)),
            Primitive::Remainder => Meaning::Number(m - &(n * &self.quotient(m, n))),
            Primitive::Less => Meaning::Truth(Formula::less(m, n)),
            Primitive::AtMost => Meaning::Truth(Formula::at_most(m, n)),
            Primitive::Greater => Meaning::Truth(Formula::less(n, m)),
            Primitive::AtLeast => Meaning::Truth(Formula::at_most(n, m)),
            Primitive::Negate | Primitive::Not | Primitive::Equal | Primitive::Unequal => return Ok(None),
        }))
    }

    /// The `q` for which `m - n * q` is smaller than `n`, and is zero or has the sign of `m`.
    fn quotient(&mut self, m: &Polynomial, n: &Polynomial) -> Polynomial {
        if let (Some(m), Some(n)) = (m.as_constant(), n.as_constant().filter(|n| *n != Integer::ZERO)) {
            return Polynomial::constant(m / n);
        }
        self.atom(Origin::Quotient(m.clone(), n.clone()), |q| {
            let r = m - &(n * q);
            let within =
                |size: &Polynomial| Formula::all([Formula::less(&r, size), Formula::less(&-size, &r)]);
            let is_small = Formula::natural(n.clone()).choose(within(n), within(&-n));
            let has_sign =
                Formula::natural(m.clone()).choose(Formula::natural(r.clone()), Formula::natural(-&r));
            Formula::any([Formula::zero(n.clone()), Formula::all([is_small, has_sign])])
        })
    }

    /// That the two are the very same value, on each side.
    pub fn same(&mut self, left: &Term, right: &Term) -> Formula {
        if left == right {
            return Formula::truth(true);
        }
        if let (Some(m), Some(n)) = (self.number(left), self.number(right)) {
            return Formula::equal(&m, &n);
        }
        if let (Some(p), Some(q)) = (self.truth(left), self.truth(right)) {
            return p.choose(q.clone(), q.negated());
        }
        if let (Some((c, vs)), Some((d, ws))) = (left.as_construction(), right.as_construction()) {
            let fields = vs.iter().zip(ws).map(|(v, w)| deep(|| self.same(v, w)));
            return if c == d { Formula::all(fields) } else { Formula::truth(false) };
        }
        let mirrored = self.find_atom(&Origin::Same(right.clone(), left.clone())).map(Polynomial::atom);
        let origin = Origin::Same(left.clone(), right.clone());
        Formula::natural(mirrored.unwrap_or_else(|| self.atom(origin, |_| Formula::truth(true))))
    }
}
