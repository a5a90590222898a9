//! The values that the context has yet to choose, and the steps that depend on them.
//!
//! A step that could go several ways takes one, and leaves the others as forks. A fork takes the same step again.
//! The kernel's `Knowledge` does the like for proofs, which fork seldom. Here a fork has to take constant time.

use super::conditions::Conditions;
use super::oracle::Oracle;
use crate::arithmetic::{Atom, Formula, Polynomial};
use crate::calculus::ml;
use crate::limits::Budget;
use crate::search::attack::values::{callback, forms, simplest};
use crate::stack::deep;
use crate::term::{Integer, Name, Op, Primitive, Term, Type, builtin};
use dashu_int::ops::BitTest;
use rpds::HashTrieMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub enum Meaning {
    Number(Polynomial),
    /// Data of this type, which is split when something looks at it.
    Data(Type),
    Callback(Rc<Arrow>),
}

#[derive(PartialEq, Eq, Hash)]
pub struct Arrow {
    pub argument: Type,
    pub result: Type,
}

/// The variables of all paths. None changes its meaning.
#[derive(Default)]
pub struct Unknowns {
    meanings: FxHashMap<Name, Meaning>,
    numbers: FxHashMap<Polynomial, Term>,
    quotients: FxHashMap<(Polynomial, Polynomial), Atom>,
    atoms: u32,
    /// Of all the polynomials in `numbers`.
    monomials: usize,
    pub oracle: Oracle,
}

/// What one path has chosen so far.
#[derive(Clone, Default)]
pub struct Choices {
    pub conditions: Conditions,
    pub forms: HashTrieMap<Name, Term>,
}

/// A path as it takes a step. Each method gives `None` where the path is given up.
pub struct Chooser<'a> {
    pub unknowns: &'a mut Unknowns,
    pub choices: &'a mut Choices,
    pub forks: Vec<Choices>,
    pub budget: &'a Budget,
}

impl Unknowns {
    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        self.meanings.get(&name)
    }

    pub fn entries(&self) -> usize {
        self.meanings.len() + self.monomials
    }

    /// Any value of the type.
    pub fn any(&mut self, of: &Type) -> Term {
        match of {
            Type::Function(argument, result) => {
                let arrow = Arrow { argument: (**argument).clone(), result: (**result).clone() };
                self.variable(Meaning::Callback(Rc::new(arrow)))
            }
            Type::Data(data, parts) => match data.constructors().next().filter(|it| builtin::is_tuple(*it)) {
                Some(tuple) => Term::construct(tuple, parts.iter().map(|part| deep(|| self.any(part)))),
                None => self.variable(Meaning::Data(of.clone())),
            },
            _ => {
                let atom = self.atom();
                self.number(Polynomial::atom(atom))
            }
        }
    }

    fn atom(&mut self) -> Atom {
        self.atoms += 1;
        Atom(self.atoms)
    }

    fn variable(&mut self, meaning: Meaning) -> Term {
        let name = Name::new("v").unique();
        self.meanings.insert(name, meaning);
        Term::var(name)
    }

    fn number(&mut self, polynomial: Polynomial) -> Term {
        if let Some(known) =
            polynomial.as_constant().map(Term::integer).or_else(|| self.numbers.get(&polynomial).cloned())
        {
            return known;
        }
        let variable = self.variable(Meaning::Number(polynomial.clone()));
        self.monomials += polynomial.terms().len();
        self.numbers.insert(polynomial, variable.clone());
        variable
    }

    /// A value that the context gave, as the path has chosen it.
    pub fn concrete(&self, value: &Term, choices: &Choices) -> Option<Term> {
        if let Some((constructor, fields)) = value.as_construction() {
            let fields = fields.iter().map(|field| deep(|| self.concrete(field, choices)));
            return Some(Term::construct(constructor, fields.collect::<Option<Vec<_>>>()?));
        }
        let name = value.as_variable()?;
        match (self.meaning(name)?, choices.forms.get(&name)) {
            (_, Some(form)) => self.concrete(form, choices),
            (Meaning::Number(number), _) => {
                Some(Term::integer(number.at(&|atom| choices.conditions.value(atom))))
            }
            (Meaning::Data(of), _) => simplest(of),
            (Meaning::Callback(_), _) => Some(callback()),
        }
    }
}

impl Chooser<'_> {
    /// The step of a redex that waits for a variable.
    pub fn step(&mut self, redex: &Term) -> Option<Term> {
        match redex.as_op()? {
            (Op::Match(_), [subject, ..]) if subject.is_var() => {
                Some(redex.with_child(0, &self.form(subject)?))
            }
            (Op::Primitive(Primitive::Not), [truth]) => Some(Term::truth(!self.form(truth)?.as_truth()?)),
            (Op::Primitive(Primitive::Equal), [left, right]) => {
                Some(Term::truth(self.are_alike(left, right)?))
            }
            (Op::Primitive(Primitive::Unequal), [left, right]) => {
                Some(Term::truth(!self.are_alike(left, right)?))
            }
            (Op::Primitive(Primitive::Negate), [number]) => self.name(-&self.number(number)?),
            (Op::Primitive(primitive), [left, right]) => {
                self.calculate(*primitive, &self.number(left)?, &self.number(right)?)
            }
            _ => None,
        }
    }

    /// Whether two values of one type are the same, but for their functions.
    pub fn are_alike(&mut self, left: &Term, right: &Term) -> Option<bool> {
        let mut pending = vec![(left.clone(), right.clone())];
        // Two lists that are both unknown could be split for ever.
        for _ in 0..10_000 {
            let Some((left, right)) = pending.pop() else { return Some(true) };
            self.unknowns.oracle.work += 1;
            if self.is_function(&left) || left == right {
                continue;
            }
            if let Some((m, n)) = self.number(&left).zip(self.number(&right)) {
                if !self.decide(&Formula::equal(&m, &n)) {
                    return Some(false);
                }
                continue;
            }
            let (left, right) = (self.form(&left)?, self.form(&right)?);
            if !left.same_constructor(&right) {
                return Some(false);
            }
            pending.extend(left.children().iter().cloned().zip(right.children().iter().cloned()).rev());
        }
        None
    }

    /// The functions in a value, in reading order.
    pub fn functions(&mut self, value: &Term, of: &Type) -> Option<Vec<(Term, Arrow)>> {
        let mut functions = Vec::new();
        let mut pending = vec![(value.clone(), of.clone())];
        for _ in 0..10_000 {
            match pending.pop() {
                None => return Some(functions),
                Some((function, Type::Function(argument, result))) => {
                    functions.push((function, Arrow { argument: *argument, result: *result }));
                }
                Some((_, of)) if of.is_comparable() => {}
                Some((data, of)) => {
                    let (data, Type::Data(_, arguments)) = (self.form(&data)?, of) else { return None };
                    let (constructor, fields) = data.as_construction()?;
                    pending.extend(fields.iter().cloned().zip(constructor.field_types(&arguments)?).rev());
                }
            }
        }
        None
    }

    fn is_function(&self, value: &Term) -> bool {
        let meaning = value.as_variable().and_then(|name| self.unknowns.meaning(name));
        value.is_closure() || matches!(meaning, Some(Meaning::Callback(_)))
    }

    /// The value with a constructor at its root.
    fn form(&mut self, value: &Term) -> Option<Term> {
        let Some(name) = value.as_variable() else { return Some(value.clone()) };
        if let Some(known) = self.choices.forms.get(&name) {
            return Some(known.clone());
        }
        let Meaning::Data(of) = self.unknowns.meaning(name)? else { return None };
        let mut forms = forms(of);
        forms.sort_by_key(|(_, fields)| fields.len());
        let mut values = forms.into_iter().map(|(constructor, fields)| {
            Term::construct(constructor, fields.iter().map(|field| self.unknowns.any(field)))
        });
        let first = values.next()?;
        let choices = &mut *self.choices;
        self.forks.extend(
            values.map(|other| Choices { forms: choices.forms.insert(name, other), ..choices.clone() }),
        );
        choices.forms.insert_mut(name, first.clone());
        Some(first)
    }

    fn decide(&mut self, formula: &Formula) -> bool {
        self.unknowns.oracle.work += 4;
        let (holds, rest) = self.choices.conditions.decide(formula, &mut self.unknowns.oracle, self.budget);
        self.forks.extend(rest.map(|conditions| Choices { conditions, forms: self.choices.forms.clone() }));
        holds
    }

    fn number(&self, value: &Term) -> Option<Polynomial> {
        if let Some(literal) = value.as_integer() {
            return Some(Polynomial::constant(literal.clone()));
        }
        let Meaning::Number(number) = self.unknowns.meaning(value.as_variable()?)? else { return None };
        Some(self.choices.conditions.simplified(number))
    }

    fn name(&mut self, number: Polynomial) -> Option<Term> {
        let is_modest = number.terms().len() <= 200
            && number.degree() <= 24
            && number.terms().iter().all(|(_, coefficient)| coefficient.bit_len() <= 4096);
        self.unknowns.oracle.work += 2 * number.terms().len() as u64;
        is_modest.then(|| self.unknowns.number(number))
    }

    fn calculate(&mut self, primitive: Primitive, m: &Polynomial, n: &Polynomial) -> Option<Term> {
        if let Some((m, n)) = m.as_constant().zip(n.as_constant()) {
            return ml::operate(primitive, &[Term::integer(m), Term::integer(n)]).ok();
        }
        let test = match primitive {
            Primitive::Add => return self.name(m + n),
            Primitive::Subtract => return self.name(m - n),
            Primitive::Multiply => return self.name(m * n),
            Primitive::Divide | Primitive::Remainder => {
                let Some(quotient) = self.quotient(m, n) else { return Some(Term::never()) };
                return self.name(if primitive == Primitive::Divide {
                    quotient
                } else {
                    m - &(n * &quotient)
                });
            }
            Primitive::Less => Formula::less(m, n),
            Primitive::AtMost => Formula::at_most(m, n),
            Primitive::Greater => Formula::less(n, m),
            Primitive::AtLeast => Formula::at_most(n, m),
            Primitive::Negate | Primitive::Not | Primitive::Equal | Primitive::Unequal => return None,
        };
        Some(Term::truth(self.decide(&test)))
    }

    /// `m / n`, unless `n` is 0.
    fn quotient(&mut self, m: &Polynomial, n: &Polynomial) -> Option<Polynomial> {
        let size = if self.decide(&Formula::natural(n.plus(-1))) {
            n.clone()
        } else if self.decide(&Formula::natural((-n).plus(-1))) {
            -n
        } else {
            return None;
        };
        let key = (m.clone(), n.clone());
        let atom = self.unknowns.quotients.get(&key).copied().unwrap_or_else(|| self.unknowns.atom());
        self.unknowns.quotients.insert(key, atom);
        let remainder = m - &(n * &Polynomial::atom(atom));
        let is_small =
            |it: &Polynomial| Formula::all([Formula::natural(it.clone()), Formula::less(it, &size)]);
        let definition = Formula::natural(m.clone()).choose(is_small(&remainder), is_small(&-&remainder));
        let conditions = &mut self.choices.conditions;
        let (dividend, divisor) = (m.at(&|it| conditions.value(it)), n.at(&|it| conditions.value(it)));
        let value = (divisor != Integer::ZERO).then(|| dividend / divisor)?;
        conditions.define(atom, value, definition);
        Some(Polynomial::atom(atom))
    }
}
