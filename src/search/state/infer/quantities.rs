//! The integers and truths by which values of any type can be described.

use super::learn::{Era, Quantity, Statement, Vocabulary};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::calculus::Goal;
use crate::kernel::state::{Knowledge, Moments};
use crate::kernel::typing;
use crate::term::{DataType, Integer, Name, Op, Primitive, Term, Type, builtin};
use rustc_hash::FxHashSet;

const MOST_MEASURES: usize = 4;
const MOST_CONSTANTS: usize = 10;
const MOST_CONSTRUCTIONS: usize = 6;

/// What the two programs offer to any vocabulary.
pub struct Stock {
    /// Functions from data to integers, with the type that each takes.
    measures: Vec<(Term, Type)>,
    /// The sizes of their literals, the smallest first.
    pub constants: Vec<Integer>,
    /// Whether each side has a way not to end.
    pub may_diverge: bool,
}

/// A value that is no tuple.
#[derive(Clone, Debug, PartialEq)]
pub struct Leaf {
    pub term: Term,
    pub of: Type,
    pub era: Era,
}

impl Stock {
    pub fn of(goal: &Goal) -> Stock {
        let mut stock = Stock {
            measures: Vec::new(),
            constants: Vec::new(),
            may_diverge: goal.sides().both(may_diverge),
        };
        let mut seen = FxHashSet::default();
        goal.sides().joined().erased().visit(|part| {
            let is_new = seen.insert(part.address());
            stock
                .constants
                .extend(part.as_integer().map(|it| it * it.signum()).filter(|it| *it > Integer::ONE));
            if is_new && matches!(part.as_op(), Some((Op::Rec, _))) && part.loose() == 0 {
                stock.add_measure(part);
            }
            is_new
        });
        stock.measures.truncate(MOST_MEASURES);
        stock.add_measure(&length());
        stock.constants.sort();
        stock.constants.dedup();
        stock.constants.truncate(MOST_CONSTANTS);
        stock
    }

    fn add_measure(&mut self, function: &Term) {
        let Ok(Type::Function(argument, result)) = typing::of_term(function).map(|it| it.result) else {
            return;
        };
        let mut knowledge = Knowledge::default();
        let call = Term::app(function.clone(), Term::var(knowledge.declare(Name::new("x"), &argument)));
        let is_new = self.measures.iter().all(|(known, _)| known != function);
        if *result == Type::Int && is_new && knowledge.evaluate(&call, Moments::default()).is_ok() {
            self.measures.push((function.clone(), *argument));
        }
    }

    /// Each integer and truth, the measures of data, which constant it is, and which two values are the same.
    pub fn describe(&self, leaves: &[Leaf], vocabulary: &mut Vocabulary) {
        for (index, leaf) in leaves.iter().enumerate() {
            let mut add = |term, is_truth, era| vocabulary.add(Quantity { term, is_truth, era });
            if !leaf.is_opaque() {
                add(leaf.term.clone(), leaf.of != Type::Int, leaf.era);
                continue;
            }
            for (measure, _) in self.measures.iter().filter(|(_, of)| is_instance(&leaf.of, of)) {
                add(Term::app(measure.clone(), leaf.term.clone()), false, leaf.era);
            }
            for earlier in leaves[..index].iter().filter(|it| it.of == leaf.of) {
                let era = leaf.era.with(earlier.era);
                if era != Era::FIXED {
                    add(equal(&earlier.term, &leaf.term), true, era);
                }
            }
            if let Type::Data(data, _) = &leaf.of {
                for constant in data.constructors().filter(|it| it.fields() == 0) {
                    add(equal(&leaf.term, &Term::construct(constant, [])), true, leaf.era);
                }
            }
        }
    }
}

/// A function in a cell may call itself too.
fn may_diverge(term: &Term) -> bool {
    let mut seen = FxHashSet::default();
    let mut may = false;
    term.visit(|part| {
        may |= match part.as_op() {
            Some((Op::Omega | Op::Rec, _)) => true,
            Some((Op::Primitive(primitive), [_, divisor])) if primitive.divides() => {
                divisor.as_integer().is_none_or(Integer::is_zero)
            }
            Some((Op::Write, [_, content])) => content.is_closure(),
            _ => false,
        };
        !may && seen.insert(part.address())
    });
    may
}

/// Whether one leaf is a constructor around others, as in `!all == !top' :: !rest'`.
pub fn describe_constructions(leaves: &[Leaf], vocabulary: &mut Vocabulary) {
    let mut equations = Vec::new();
    for leaf in leaves.iter().filter(|leaf| leaf.era.now) {
        let Type::Data(data, arguments) = &leaf.of else { continue };
        for constructor in data.constructors().filter(|it| it.fields() > 0) {
            let mut choices: Vec<Vec<Term>> = vec![Vec::new()];
            for of in constructor.field_types(arguments).unwrap_or_default() {
                let fitting = || leaves.iter().filter(|other| other.of == of && *other != leaf);
                let longer = choices.iter().flat_map(|fields| {
                    fitting().map(move |it| [&fields[..], std::slice::from_ref(&it.term)].concat())
                });
                choices = longer.take(MOST_CONSTRUCTIONS).collect();
            }
            choices.retain(|fields| fields.len() == constructor.fields());
            equations.extend(
                choices.into_iter().map(|fields| equal(&leaf.term, &Term::construct(constructor, fields))),
            );
        }
    }
    for term in equations.into_iter().take(MOST_CONSTRUCTIONS) {
        vocabulary.add(Quantity { term, is_truth: true, era: Era::NOW });
    }
}

impl Leaf {
    /// The value itself, or the leaves of a tuple's fields.
    pub fn all(term: &Term, of: &Type, era: Era) -> Vec<Leaf> {
        match of {
            Type::Any | Type::Ref(_) => Vec::new(),
            Type::Data(data, parts) if data.constructors().next().is_some_and(builtin::is_tuple) => {
                let fields = parts.iter().enumerate();
                fields.flat_map(|(index, of)| Leaf::all(&field(term, *data, index), of, era)).collect()
            }
            _ => vec![Leaf { term: term.clone(), of: of.clone(), era }],
        }
    }

    /// Whether arithmetic knows nothing of it.
    pub fn is_opaque(&self) -> bool {
        self.of != Type::Int && self.of != Type::truth()
    }
}

pub fn equal(left: &Term, right: &Term) -> Term {
    Term::primitive(Primitive::Equal, [left.clone(), right.clone()])
}

pub fn old(term: &Term) -> Term {
    Term::op(Op::Old, [term.clone()])
}

/// `let (_, it, _) = tuple in it`
fn field(tuple: &Term, of: DataType, index: usize) -> Term {
    let fields = of.constructor(0).fields();
    let bind = |body, place| Term::lam(if place == index { Name::new("it") } else { Name::hole() }, body);
    let branch = (0..fields).rev().fold(Term::bound((fields - 1 - index) as u32), bind);
    Term::op(Op::Match(of), [tuple.clone(), branch])
}

/// As the prelude has it.
fn length() -> Term {
    let rest = Term::primitive(Primitive::Add, [Term::integer(1), Term::app(Term::bound(3), Term::bound(0))]);
    let of_cons = Term::lam(Name::hole(), Term::lam(Name::new("t"), rest));
    let body = Term::op(Op::Match(builtin::nil().of()), [Term::bound(0), Term::integer(0), of_cons]);
    Term::op(Op::Rec, [Term::lam(Name::new("length"), Term::lam(Name::new("l"), body))])
}

fn is_instance(of: &Type, general: &Type) -> bool {
    match (of, general) {
        (_, Type::Variable(_)) => true,
        (Type::Data(data, parts), Type::Data(other, general)) => {
            data == other && parts.iter().zip(general).all(|(of, general)| is_instance(of, general))
        }
        _ => of == general,
    }
}

/// Adds the quantities of `from` that `change` keeps, and the tests that have only those.
pub fn transfer(
    from: &Vocabulary,
    to: &mut Vocabulary,
    change: impl Fn(Atom, &Quantity) -> Option<Quantity>,
) {
    let atoms: Vec<Option<Atom>> =
        from.atoms().map(|it| change(it, from.quantity(it)).map(|it| to.add(it))).collect();
    let renamed = |polynomial: &Polynomial| {
        let term = |(monomial, coefficient): &(Monomial, Integer)| {
            let atoms: Option<Vec<Atom>> =
                monomial.atoms().iter().map(|atom| atoms[atom.0 as usize]).collect();
            Some((Monomial::of(atoms?), coefficient.clone()))
        };
        polynomial.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Polynomial::sum)
    };
    for test in &from.tests {
        let test = match test {
            Statement::Zero(polynomial) => renamed(polynomial).map(|it| Statement::zero(&it)),
            Statement::Natural(polynomial) => renamed(polynomial).map(Statement::Natural),
            _ => None,
        };
        test.into_iter().for_each(|test| to.add_test(test));
    }
}
