//! Functions that lemmas need, though the claim may not mention them.

use crate::kernel::typed::{Skeleton, shown};
use crate::notation::{self, Operator, Passing, prelude};
use crate::search::derive::Relation;
use crate::term::{Constructor, DataType, FieldType, Name, Note, Pair, Term, Written};
use crate::values::{Function, Head, Sequent, Value};

/// `append` and `+`, where they are defined. They set an accumulator free.
pub fn operations(relation: &Relation, goal: &Sequent) -> Vec<Function> {
    ["append", "+"].into_iter().filter_map(|name| defined(name, relation, goal)).collect()
}

/// `<=` on a type of numbers: the prelude's, or else one that is written out.
pub fn order(of: DataType, relation: &Relation, goal: &Sequent) -> Option<Function> {
    if of == prelude::zero().of() {
        return defined("<=", relation, goal);
    }
    function(&at_most(of, Passing::of(relation.calculus))?, relation, goal)
}

fn defined(name: &str, relation: &Relation, goal: &Sequent) -> Option<Function> {
    let name = Name::new(name);
    let mut function = function(&relation.definition(name)?, relation, goal)?;
    function.is_infix = Operator::named(name).is_some();
    Some(function)
}

fn function(term: &Term, relation: &Relation, goal: &Sequent) -> Option<Function> {
    let (value, _) = Skeleton::of(relation.calculus, goal).read(term)?;
    let Head::Function(function) = value.head() else { return None };
    value.arguments().is_empty().then(|| function.clone())
}

/// `rec at_most m n. match m with { 0 -> True | Succ p -> match n with { 0 -> False | Succ q -> at_most p q } }`
fn at_most(of: DataType, passing: Passing) -> Option<Term> {
    let fields = &of.signature()?.fields;
    let with = |wanted: &[FieldType]| of.constructors().find(|it| fields[it.index()] == wanted);
    let zero = with(&[]).filter(|_| fields.len() == 2 && with(&[FieldType::Own(Vec::new())]).is_some())?;
    let [own, m, n, p, q] = ["at_most", "m", "n", "p", "q"].map(Name::new);
    let split = |subject: Name, at_zero: bool, below: Name, otherwise: Term| {
        let branch = |it: Constructor| match it == zero {
            true => notation::branch(it, Written::Arm(0), &[], &boolean(at_zero)),
            false => {
                notation::branch(it, Written::Arm(1), &[below], &otherwise.close(&[below, Name::hole()]))
            }
        };
        notation::matching(of, Term::var(subject), of.constructors().map(branch).collect())
    };
    let again = notation::operation(Term::var(own), &[p, q].map(Term::var));
    let body = split(m, true, p, split(n, false, q, again));
    let function = Term::lam(m, Term::lam(n.noted(Note::Parameter), body.close(&[own, m, n])));
    Some(notation::recursive(own, function, passing))
}

fn boolean(is_true: bool) -> Term {
    notation::constructed(prelude::booleans().constructor(usize::from(!is_true)), &[])
}

/// A fact as a header has it: `c`, or `not c` as the prelude defines it.
pub fn condition(fact: &Pair<Value>, passing: Passing) -> Term {
    let term = shown(&fact.left, passing);
    let booleans = prelude::booleans();
    if fact.right.constructor() == Some(booleans.constructor(0)) {
        return term;
    }
    let opposite = |it: Constructor| notation::branch(it, Written::If, &[], &boolean(it.index() == 1));
    let parameter = Name::new("a");
    let body =
        notation::matching(booleans, Term::var(parameter), booleans.constructors().map(opposite).collect());
    notation::operation(body.bind(&[parameter]), &[term])
}
