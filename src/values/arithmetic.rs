//! Functions on numbers that are polynomials, whoever defined them.
//!
//! A polynomial is guessed from a function's results on 0 and 1, and kept if it satisfies the function's equations.
//! The function ends, so those equations have no other solution.

use super::{Body, Callee, Function, Head, Value};
use crate::stack::deep;
use crate::term::{Constructor, DataType, FieldType, Type};
use std::collections::BTreeMap;

const MOST_PARAMETERS: usize = 5;
const MOST_TERMS: usize = 500;
const DEEPEST_RUN: usize = 100;

/// A sum of products of atoms. Each product is sorted, and has a coefficient other than 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<Atom>(BTreeMap<Vec<Atom>, i64>);

impl<Atom: Clone + Ord> Polynomial<Atom> {
    pub fn constant(number: i64) -> Self {
        Polynomial((number != 0).then_some((Vec::new(), number)).into_iter().collect())
    }

    pub fn atom(atom: Atom) -> Self {
        Polynomial([(vec![atom], 1)].into())
    }

    pub fn as_atom(&self) -> Option<&Atom> {
        match self.0.iter().collect::<Vec<_>>()[..] {
            [(product, 1)] if product.len() == 1 => product.first(),
            _ => None,
        }
    }

    fn as_constant(&self) -> Option<i64> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.get(&Vec::new()).copied().unwrap_or(0))
    }

    fn add_term(&mut self, product: Vec<Atom>, coefficient: i64) -> Option<()> {
        match self.0.remove(&product).unwrap_or(0).checked_add(coefficient)? {
            0 => {}
            sum => _ = self.0.insert(product, sum),
        }
        (self.0.len() <= MOST_TERMS).then_some(())
    }

    /// `None`, here and below, if it grows too large.
    pub fn plus(mut self, other: &Self) -> Option<Self> {
        other.0.iter().try_for_each(|(product, coefficient)| self.add_term(product.clone(), *coefficient))?;
        Some(self)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut result = Polynomial::constant(0);
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut product = [left.as_slice(), right].concat();
                product.sort();
                (product.len() <= MOST_TERMS).then_some(())?;
                result.add_term(product, a.checked_mul(*b)?)?;
            }
        }
        Some(result)
    }
}

impl Polynomial<usize> {
    /// This polynomial of a function's parameters, at `arguments`.
    pub fn at<Atom: Clone + Ord>(&self, arguments: &[Polynomial<Atom>]) -> Option<Polynomial<Atom>> {
        self.0.iter().try_fold(Polynomial::constant(0), |sum, (product, coefficient)| {
            let mut factors = product.iter();
            let start = Polynomial::constant(*coefficient);
            sum.plus(&factors.try_fold(start, |term, index| term.times(arguments.get(*index)?))?)
        })
    }

    /// Whether it is the sum of two parameters, or their product.
    fn is(&self, products: &[&[usize]]) -> bool {
        self.0
            .iter()
            .map(|(product, coefficient)| (&product[..], *coefficient))
            .eq(products.iter().map(|it| (*it, 1)))
    }
}

/// The zero and the successor of a type that is built like `Nat`.
fn numbers(of: DataType) -> Option<(Constructor, Constructor)> {
    let signature =
        of.signature().filter(|signature| signature.parameters == 0 && signature.fields.len() == 2)?;
    let with = |fields: &[FieldType]| of.constructors().find(|it| signature.fields[it.index()] == fields);
    with(&[]).zip(with(&[FieldType::Own(Vec::new())]))
}

impl Value {
    /// Its type and the polynomial that it is in its arguments, if its head is a number's constructor or such a function.
    pub fn polynomial(&self) -> Option<(DataType, Polynomial<usize>)> {
        match self.head() {
            Head::Constructor(constructor) => Some((constructor.of(), of_constructor(*constructor)?)),
            Head::Function(function) if function.parameters() == self.arguments().len() => {
                Some((function.number_type()?, function.polynomial()?.clone()))
            }
            _ => None,
        }
    }
}

fn of_constructor(constructor: Constructor) -> Option<Polynomial<usize>> {
    let (zero, _) = numbers(constructor.of())?;
    if constructor == zero {
        Some(Polynomial::constant(0))
    } else {
        Polynomial::atom(0).plus(&Polynomial::constant(1))
    }
}

impl Function {
    pub fn polynomial(&self) -> Option<&Polynomial<usize>> {
        self.definition().polynomial.get_or_init(|| verified(self)).as_ref()
    }

    /// The type of all its parameters and of its result, if that is one type of numbers.
    fn number_type(&self) -> Option<DataType> {
        let mut types = Vec::new();
        let mut rest = &self.definition().scheme;
        while let Type::Total(parameter, result) = rest {
            types.push(&**parameter);
            rest = result;
        }
        let Type::Data(of, _) = rest else { return None };
        let is_uniform = types.len() == self.parameters() && types.iter().all(|parameter| *parameter == rest);
        numbers(*of).filter(|_| is_uniform).map(|_| *of)
    }
}

fn verified(function: &Function) -> Option<Polynomial<usize>> {
    let count = function.parameters();
    function.number_type().filter(|_| count <= MOST_PARAMETERS)?;
    let mut guess = Polynomial::constant(0);
    // Each set of parameters comes after its subsets, and its coefficient makes up what they leave.
    for set in 0..1_usize << count {
        let point: Vec<_> = (0..count).map(|index| Polynomial::constant((set >> index & 1) as i64)).collect();
        let mut reading = Reading { function, guess: None, work: MOST_TERMS * 4 };
        let result = reading.call(&point, DEEPEST_RUN)?.as_constant()?;
        let missing = result.checked_sub(guess.at(&point)?.as_constant()?)?;
        guess.add_term((0..count).filter(|index| set >> index & 1 == 1).collect(), missing)?;
    }
    let parameters: Vec<_> = (0..count).map(Polynomial::atom).collect();
    let mut reading = Reading { function, guess: Some(&guess), work: MOST_TERMS * 4 };
    reading.satisfies(&function.definition().body, parameters, count).map(|()| guess.clone())
}

/// A function's body as arithmetic. Its own calls are taken to be the `guess`, or with none they are run.
struct Reading<'a> {
    function: &'a Function,
    guess: Option<&'a Polynomial<usize>>,
    work: usize,
}

type Locals = Vec<Polynomial<usize>>;

impl Reading<'_> {
    /// Checks the guess against each branch of `body`. The atoms below `atoms` are in use.
    fn satisfies(&mut self, body: &Body, mut locals: Locals, atoms: usize) -> Option<()> {
        self.work = self.work.checked_sub(1)?;
        match body {
            Body::Match(of, subject, branches) => {
                let (zero, succ) = numbers(*of)?;
                let subject = self.value(subject, &mut locals, 0)?;
                let atom = (0..atoms).find(|atom| Polynomial::atom(*atom) == subject)?;
                let with = |new: Polynomial<usize>| -> Option<Locals> {
                    let mut all: Locals = (0..atoms).map(Polynomial::atom).collect();
                    all[atom] = new;
                    locals.iter().map(|local| local.at(&all)).collect()
                };
                let mut above = with(Polynomial::atom(atoms).plus(&Polynomial::constant(1))?)?;
                above.push(Polynomial::atom(atoms));
                deep(|| self.satisfies(&branches[zero.index()], with(Polynomial::constant(0))?, atoms))?;
                deep(|| self.satisfies(&branches[succ.index()], above, atoms + 1))
            }
            _ => {
                let claimed = self.guess?.at(&locals)?;
                (self.value(body, &mut locals, 0)? == claimed).then_some(())
            }
        }
    }

    fn call(&mut self, arguments: &[Polynomial<usize>], depth: usize) -> Option<Polynomial<usize>> {
        match self.guess {
            Some(guess) => guess.at(arguments),
            None => {
                self.value(&self.function.definition().body, &mut arguments.to_vec(), depth.checked_sub(1)?)
            }
        }
    }

    fn value(&mut self, body: &Body, locals: &mut Locals, depth: usize) -> Option<Polynomial<usize>> {
        self.work = self.work.checked_sub(1)?;
        let mut all = |bodies: &[Body]| -> Option<Locals> {
            bodies.iter().map(|body| deep(|| self.value(body, locals, depth))).collect()
        };
        match body {
            Body::Local(index) => locals.get(*index).cloned(),
            Body::Made(constructor, fields) => of_constructor(*constructor)?.at(&all(fields)?),
            Body::Call(callee, arguments) => {
                let arguments = all(arguments)?;
                let called = self.function.resolve(callee);
                (arguments.len() == called.parameters()).then_some(())?;
                match callee {
                    Callee::Known(_) => called.polynomial()?.at(&arguments),
                    Callee::Sibling(_) if called == *self.function => self.call(&arguments, depth),
                    Callee::Sibling(_) => None,
                }
            }
            Body::Let(named, body) => {
                let mut inner = [locals.clone(), vec![deep(|| self.value(named, locals, depth))?]].concat();
                deep(|| self.value(body, &mut inner, depth))
            }
            Body::Match(of, subject, branches) => {
                let (zero, succ) = numbers(*of)?;
                let number = deep(|| self.value(subject, locals, depth))?.as_constant()?;
                let mut inner = locals.clone();
                inner.extend((number > 0).then(|| Polynomial::constant(number - 1)));
                let chosen = if number > 0 { succ } else { zero };
                deep(|| self.value(&branches[chosen.index()], &mut inner, depth))
            }
            Body::Apply(..) => None,
        }
    }
}

const SUM: &[&[usize]] = &[&[0], &[1]];
const PRODUCT: &[&[usize]] = &[&[0, 1]];

/// A sum gives up the successors of either operand, and so does a product with a numeral, however they were defined.
pub(super) fn shortcut(function: &Function, arguments: &[Value]) -> Option<Value> {
    let [_, _] = arguments else { return None };
    let polynomial = function.polynomial()?;
    let (zero, succ) = numbers(function.number_type()?)?;
    let as_number = |value: &Value| {
        let is_numeral =
            value.subvalues().all(|part| part.constructor().is_some_and(|it| it.of() == zero.of()));
        is_numeral.then(|| value.size() - 1)
    };
    let from = |index: usize| {
        let (operand, other) = (&arguments[index], &arguments[1 - index]);
        let successors = match as_number(operand) {
            Some(0) if polynomial.is(SUM) => return Some(other.clone()),
            Some(0) if polynomial.is(PRODUCT) => return Some(operand.clone()),
            Some(1) if polynomial.is(PRODUCT) => return Some(other.clone()),
            _ if operand.constructor() != Some(succ) => return None,
            _ if polynomial.is(SUM) => 1,
            _ if polynomial.is(PRODUCT) => as_number(other)?,
            _ => return None,
        };
        let mut smaller = arguments.to_vec();
        smaller[index] = operand.arguments()[0].clone();
        let rest = Value::new(Head::Function(function.clone()), smaller);
        Some((0..successors).fold(rest, |value, _| Value::made(succ, vec![value])))
    };
    from(0).or_else(|| from(1))
}

/// A product that only starts a loop of its own would show that loop, so it unfolds on numerals alone.
pub(super) fn stays_folded(function: &Function, arguments: &[Value]) -> bool {
    let is_numeral = |value: &Value| value.subvalues().all(|part| part.constructor().is_some());
    !matches!(function.definition().body, Body::Match(..))
        && arguments.len() == 2
        && function.polynomial().is_some_and(|polynomial| polynomial.is(PRODUCT))
        && !arguments.iter().all(is_numeral)
}
