//! The variables of a state, and what is known of them. A variable never changes, so a fact stays true.
//!
//! A variable stands for a value on each side. If its type has no function, `Any` or type variable in it, the two
//! are the same. Otherwise they are related at that type: no context can tell them apart.

use super::Flaw;
use crate::arithmetic::{Atom, Facts, Formula, Polynomial};
use crate::stack::deep;
use crate::term::{Kind, Name, Term, Type, builtin};
use rpds::{HashTrieMapSync, VectorSync};

#[derive(Clone, Default)]
pub struct Knowledge {
    variables: HashTrieMapSync<Name, (Type, Option<Meaning>)>,
    /// So that one result has one name, and closures that hold it are equal as terms.
    names: HashTrieMapSync<Meaning, Name>,
    origins: VectorSync<Origin>,
    atoms: HashTrieMapSync<Origin, Atom>,
    facts: Facts,
    /// The places of the facts that only say what an atom is.
    definitions: VectorSync<std::ops::Range<usize>>,
    /// The variables that have turned out to be some value, in that order.
    solved: VectorSync<(Name, Term)>,
}

/// What a variable of type `Int` or `Bool` is, to arithmetic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Number(Polynomial),
    Truth(Formula),
}

/// What an atom stands for. One that stands for a truth is true when it is not negative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Variable(Name),
    Quotient(Polynomial, Polynomial),
    /// `if f then p else q`
    Choice(Formula, Polynomial, Polynomial),
    /// A measure, and the variable that it is applied to.
    Measure(Term, Name),
    /// Two values are the very same. One of them is a variable or a closure.
    Same(Term, Term),
}

impl Knowledge {
    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    /// The facts that are worth showing: those that do not just say what an atom is.
    pub fn assumed(&self) -> impl Iterator<Item = &Formula> {
        let defines = |place| self.definitions.iter().any(|places| places.contains(&place));
        self.facts.iter().enumerate().filter(move |(place, _)| !defines(*place)).map(|(_, fact)| fact)
    }

    pub fn assume(&mut self, formula: Formula) {
        self.facts.add(formula);
    }

    /// Whether the formula or its negation is among the facts, as it stands.
    pub fn known_truth(&self, formula: &Formula) -> Option<bool> {
        if self.has_fact(formula) { Some(true) } else { self.has_fact(&formula.negated()).then_some(false) }
    }

    fn has_fact(&self, formula: &Formula) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().all(|part| deep(|| self.has_fact(part))),
            _ => self.facts.contains(formula),
        }
    }

    /// In no order.
    pub fn variables(&self) -> impl Iterator<Item = Name> {
        self.variables.keys().copied()
    }

    pub fn type_of(&self, variable: Name) -> Option<&Type> {
        self.variables.get(&variable).map(|(of, _)| of)
    }

    pub fn meaning(&self, variable: Name) -> Option<&Meaning> {
        self.variables.get(&variable)?.1.as_ref()
    }

    /// What each atom stands for, in the order of their numbers.
    pub fn origins(&self) -> impl Iterator<Item = (Atom, &Origin)> {
        (0..).map(Atom).zip(self.origins.iter())
    }

    pub fn origin(&self, atom: Atom) -> Option<&Origin> {
        self.origins.get(atom.0 as usize)
    }

    pub(super) fn find_atom(&self, origin: &Origin) -> Option<Atom> {
        self.atoms.get(origin).copied()
    }

    /// The atom for `origin`. If it is new, what `defined` says of it becomes a fact.
    pub(super) fn atom(
        &mut self,
        origin: Origin,
        defined: impl FnOnce(&Polynomial) -> Formula,
    ) -> Polynomial {
        if let Some(known) = self.find_atom(&origin) {
            return Polynomial::atom(known);
        }
        let atom = Atom(self.origins.len() as u32);
        self.origins.push_back_mut(origin.clone());
        self.atoms.insert_mut(origin, atom);
        let polynomial = Polynomial::atom(atom);
        let first = self.facts.len();
        self.assume(defined(&polynomial));
        if self.facts.len() > first {
            self.definitions.push_back_mut(first..self.facts.len());
        }
        polynomial
    }

    /// A new variable, named `hint` or else `hint2` and so on. The number goes before a prime.
    pub fn declare(&mut self, hint: Name, of: &Type) -> Name {
        let prime = if hint.as_str().ends_with('\'') { "'" } else { "" };
        let stem = hint.as_str().trim_end_matches('\'').trim_end_matches(|c: char| c.is_ascii_digit());
        let numbered = (2..).map(|number| Name::new(&format!("{stem}{number}{prime}")));
        let mut candidates = std::iter::once(Name::new(hint.as_str())).chain(numbered);
        let name = candidates.find(|name| !self.variables.contains_key(name)).unwrap_or(hint);
        let mut atom = || self.atom(Origin::Variable(name), |_| Formula::truth(true));
        let meaning = match of {
            Type::Int => Some(Meaning::Number(atom())),
            _ if *of == Type::truth() => Some(Meaning::Truth(Formula::natural(atom()))),
            _ => None,
        };
        self.enter(name, of.clone(), meaning);
        name
    }

    fn enter(&mut self, name: Name, of: Type, meaning: Option<Meaning>) {
        if let Some(meaning) = &meaning {
            self.names.insert_mut(meaning.clone(), name);
        }
        self.variables.insert_mut(name, (of, meaning));
    }

    /// Any value of the type: a new variable, or for a tuple a tuple of such values. Each variable takes a hint.
    pub fn any_value(&mut self, of: &Type, hints: &mut dyn Iterator<Item = Name>) -> Term {
        if let Type::Data(data, parts) = of
            && let Some(tuple) = data.constructors().next().filter(|it| builtin::is_tuple(*it))
            && tuple == builtin::tuple(parts.len())
        {
            let fields: Vec<Term> = parts.iter().map(|part| deep(|| self.any_value(part, hints))).collect();
            return Term::construct(tuple, fields);
        }
        Term::var(self.declare(hints.next().unwrap_or(Name::new("v")), of))
    }

    /// The value that has this meaning: a literal, or a variable, which is `%n` if it had none.
    pub fn name(&mut self, meaning: Meaning) -> Term {
        let (literal, of) = match &meaning {
            Meaning::Number(number) => (number.as_constant().map(Term::integer), Type::Int),
            Meaning::Truth(formula) => (formula.as_truth().map(Term::truth), Type::truth()),
        };
        if let Some(known) = literal.or_else(|| self.names.get(&meaning).copied().map(Term::var)) {
            return known;
        }
        let numbered = (self.variables.size()..).map(|number| Name::new(&format!("%{number}")));
        let name =
            numbered.into_iter().find(|name| !self.variables.contains_key(name)).unwrap_or(Name::hole());
        self.enter(name, of, Some(meaning));
        Term::var(name)
    }

    pub fn number(&self, value: &Term) -> Option<Polynomial> {
        match value.kind() {
            Kind::Int(literal) => Some(Polynomial::constant(literal.clone())),
            Kind::Var(name) => match self.meaning(*name)? {
                Meaning::Number(number) => Some(number.clone()),
                Meaning::Truth(_) => None,
            },
            _ => None,
        }
    }

    pub fn truth(&self, value: &Term) -> Option<Formula> {
        match value.as_variable().and_then(|name| self.meaning(name)) {
            Some(Meaning::Truth(formula)) => Some(formula.clone()),
            _ => value.as_truth().map(Formula::truth),
        }
    }

    /// Whether the value, taken on both sides, is related to itself at the type. So it holds no closure and no cell,
    /// but where the type is `Any`.
    pub fn has_type(&self, value: &Term, of: &Type) -> bool {
        match (value.kind(), of) {
            (_, Type::Any) => value.is_value(),
            (Kind::Var(name), _) => self.type_of(*name) == Some(of),
            (Kind::Int(_), Type::Int) => true,
            (_, Type::Data(data, arguments)) => {
                let Some((constructor, fields)) = value.as_construction() else { return false };
                let Some(types) = constructor.field_types(arguments) else { return false };
                constructor.of() == *data
                    && fields.len() == types.len()
                    && fields.iter().zip(&types).all(|(field, of)| deep(|| self.has_type(field, of)))
            }
            _ => false,
        }
    }

    /// Notes that `variable` is `value`, and what follows for the atoms that speak of it.
    pub fn solve(&mut self, variable: Name, value: &Term) {
        self.solved.push_back_mut((variable, value.clone()));
        for (atom, origin) in (0..).map(Atom).zip(self.origins.clone().iter()) {
            let atom = Polynomial::atom(atom);
            match origin {
                Origin::Same(left, right)
                    if Term::app(left.clone(), right.clone()).variables().contains(&variable) =>
                {
                    let same = self.same(&left.subst(variable, value), &right.subst(variable, value));
                    self.assume(Formula::natural(atom).choose(same.clone(), same.negated()));
                }
                Origin::Measure(measure, argument) if *argument == variable => {
                    // Without the equation, less is known.
                    if let Ok(result) = self.measured(measure, value) {
                        self.assume(Formula::equal(&atom, &result));
                    }
                }
                _ => {}
            }
        }
    }

    /// The term with each solved variable replaced.
    pub fn resolve(&self, term: &Term) -> Term {
        self.solved.iter().fold(term.clone(), |term, (variable, value)| term.subst(*variable, value))
    }

    /// An undeclared variable could be given any meaning later, so no witness may have one.
    pub(super) fn require_declared(&self, term: &Term, own: &[Name]) -> Result<(), Flaw> {
        let is_undeclared = |name: &Name| !self.variables.contains_key(name) && !own.contains(name);
        term.variables().into_iter().find(is_undeclared).map_or(Ok(()), |name| Err(Flaw::Undeclared(name)))
    }
}
