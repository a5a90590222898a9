//! The typing rules, one for each construct.

use super::error::explained;
use super::unify::{Head, Id, Level, Scheme, Types};
use super::{Problem, TypeError};
use crate::stack::deep;
use crate::term::{Constructor, DataType, Features, Kind, Name, Note, Op, Primitive, Term, Type, builtin};
use rustc_hash::FxHashMap;

type Checked<T = ()> = Result<T, TypeError>;

#[derive(Default)]
pub struct Inference {
    pub types: Types,
    level: Level,
    /// The innermost last.
    binders: Vec<Binder>,
    /// Each free variable with its type and its first use.
    free: FxHashMap<Name, (Id, Term)>,
    order: Vec<Name>,
    scope: Scope,
    scopes: usize,
    /// What is known of shared subterms, by their address and the number of the scope that they depend on.
    shared: FxHashMap<(usize, usize), Scheme>,
}

#[derive(Clone, Copy)]
enum Binder {
    Plain(Id),
    General(Scheme),
}

/// Where a type variable of the annotations means one type: the claim, or a definition.
#[derive(Default)]
struct Scope {
    number: usize,
    level: Level,
    variables: FxHashMap<Name, Id>,
}

impl Inference {
    /// A variable of the header. Headers come before terms.
    pub fn assume(&mut self, name: Name, stated: &Type) -> Checked {
        let variable = Term::var(name);
        let stated = self.convert(stated, &variable, &mut |this, leaf| match leaf {
            Type::Variable(name) => {
                let known = this.scope.variables.entry(*name);
                Some(*known.or_insert_with(|| this.types.rigid(*name, &variable)))
            }
            _ => this.annotated(leaf),
        })?;
        self.check(&variable, stated)
    }

    pub fn condition(&mut self, condition: &Term) -> Checked {
        refuse_foreign(condition)?;
        let truth = self.truth(condition);
        self.check(condition, truth)
    }

    pub fn common_type(&mut self, terms: &[&Term]) -> Checked<Id> {
        let common = self.open();
        for term in terms {
            refuse_foreign(term)?;
            self.check(term, common)?;
        }
        Ok(common)
    }

    pub fn free_variables(&self) -> impl Iterator<Item = (Name, Id)> {
        self.order.iter().map(|name| (*name, self.free[name].0))
    }

    /// `name` must be one of the free variables.
    pub fn first_use(&self, name: Name) -> Term {
        self.free[&name].1.clone()
    }

    /// A shared subterm that uses no binder around it has the same principal type wherever it stands,
    /// so to instantiate that is the same as to infer it again.
    fn check(&mut self, term: &Term, expected: Id) -> Checked {
        if term.loose() > 0 || !term.is_shared() {
            return deep(|| self.rule(term, expected));
        }
        let depends_on_scope = term.features().has(Features::ANNOTATED) && !is_scope(term);
        let key = (term.address(), if depends_on_scope { self.scope.number } else { 0 });
        let scheme = match self.shared.get(&key) {
            Some(known) => *known,
            None => self.generalised(|this, body| deep(|| this.rule(term, body)))?,
        };
        self.shared.insert(key, scheme);
        self.instance(term, scheme, expected)
    }

    fn rule(&mut self, term: &Term, expected: Id) -> Checked {
        self.types.step().map_err(|_| TypeError::new(Problem::TooLarge, term))?;
        match term.kind() {
            Kind::Bound(index) => match self.binders.iter().rev().nth(*index as usize).copied() {
                Some(Binder::Plain(found)) => self.agree(term, found, expected),
                Some(Binder::General(scheme)) => self.instance(term, scheme, expected),
                None => Err(foreign(term)),
            },
            Kind::Var(name) => {
                let (found, _) = self.free.entry(*name).or_insert_with(|| {
                    self.order.push(*name);
                    (self.types.open(0), term.clone())
                });
                let found = *found;
                self.agree(term, found, expected)
            }
            Kind::Int(_) => {
                let found = self.types.built(Head::Int, &[], term);
                self.agree(term, found, expected)
            }
            Kind::Lam(_, body) => {
                let (parameter, result) = (self.open(), self.open());
                let found = self.types.built(Head::Function, &[parameter, result], term);
                self.agree(term, found, expected)?;
                self.under(&[Binder::Plain(parameter)], body, result)
            }
            Kind::App([function, argument]) => self.application(term, function, argument, expected),
            Kind::Op(op, children) => self.op(term, op, children, expected),
            _ => Err(foreign(term)),
        }
    }

    fn application(&mut self, term: &Term, function: &Term, argument: &Term, expected: Id) -> Checked {
        if let (Kind::Lam(_, body), Some(Note::Let(_))) = (function.kind(), function.note()) {
            let binder = if is_value(argument) {
                Binder::General(self.generalised(|this, found| this.check(argument, found))?)
            } else {
                Binder::Plain(self.infer(argument)?)
            };
            return self.under(&[binder], body, expected);
        }
        let found = self.infer(function)?;
        let (parameter, result) = (self.open(), self.open());
        let wanted = self.types.built(Head::Function, &[parameter, result], term);
        self.agree(function, found, wanted)?;
        self.check(argument, parameter)?;
        self.agree(term, result, expected)
    }

    fn op(&mut self, term: &Term, op: &Op, children: &[Term], expected: Id) -> Checked {
        match (op, children) {
            (Op::Omega, []) => Ok(()),
            (Op::Construct(constructor), fields) => {
                let (found, arguments) = self.data(constructor.of(), term)?;
                self.agree(term, found, expected)?;
                let wanted = self.fields(*constructor, &arguments, term)?;
                fields.iter().zip(wanted).try_for_each(|(field, wanted)| self.check(field, wanted))
            }
            (Op::Match(of), [subject, branches @ ..]) => {
                let (wanted, arguments) = self.data(*of, term)?;
                self.check(subject, wanted)?;
                for (constructor, branch) in of.constructors().zip(branches) {
                    let fields = self.fields(constructor, &arguments, term)?;
                    let binders: Vec<Binder> = fields.into_iter().map(Binder::Plain).collect();
                    let body = branch.under_binders(binders.len()).ok_or_else(|| foreign(term))?;
                    self.under(&binders, body, expected)?;
                }
                Ok(())
            }
            (Op::Rec, [function]) => {
                let body = function.under_binders(1).ok_or_else(|| foreign(term))?;
                self.under(&[Binder::Plain(expected)], body, expected)
            }
            (Op::Typed(_), [definition]) if is_scope(term) => {
                self.scopes += 1;
                let own = Scope { number: self.scopes, level: self.level, variables: FxHashMap::default() };
                let outer = std::mem::replace(&mut self.scope, own);
                self.check(definition, expected)?;
                self.scope = outer;
                Ok(())
            }
            _ => {
                let (operands, result) = self.signature(term, op)?;
                children
                    .iter()
                    .zip(operands)
                    .try_for_each(|(operand, wanted)| self.check(operand, wanted))?;
                self.agree(term, result, expected)
            }
        }
    }

    /// The types of the operands and of the result.
    fn signature(&mut self, term: &Term, op: &Op) -> Checked<(Vec<Id>, Id)> {
        use Primitive::*;
        Ok(match op {
            Op::Typed(stated) => {
                let stated = self.convert(stated, term, &mut Inference::annotated)?;
                (vec![stated], stated)
            }
            Op::Ref | Op::Read | Op::Write => {
                let content = self.open();
                let cell = self.types.built(Head::Ref, &[content], term);
                match op {
                    Op::Ref => (vec![content], cell),
                    Op::Read => (vec![cell], content),
                    _ => (vec![cell, content], self.data(builtin::unit().of(), term)?.0),
                }
            }
            Op::Primitive(Add | Subtract | Multiply | Divide | Remainder | Negate) => {
                let integer = self.types.built(Head::Int, &[], term);
                (vec![integer; op.operands()], integer)
            }
            Op::Primitive(Less | AtMost | Greater | AtLeast) => {
                (vec![self.types.built(Head::Int, &[], term); 2], self.truth(term))
            }
            Op::Primitive(Equal | Unequal) => {
                (vec![self.types.compared(self.level, term); 2], self.truth(term))
            }
            Op::Primitive(Not) => (vec![self.truth(term)], self.truth(term)),
            _ => return Err(foreign(term)),
        })
    }

    fn infer(&mut self, term: &Term) -> Checked<Id> {
        let found = self.open();
        self.check(term, found)?;
        Ok(found)
    }

    fn under(&mut self, binders: &[Binder], body: &Term, expected: Id) -> Checked {
        self.binders.extend(binders);
        self.check(body, expected)?;
        self.binders.truncate(self.binders.len() - binders.len());
        Ok(())
    }

    /// The type that `check` finds, general in each variable that nothing outside knows of.
    fn generalised(&mut self, check: impl FnOnce(&mut Inference, Id) -> Checked) -> Checked<Scheme> {
        self.level += 1;
        let body = self.open();
        check(self, body)?;
        self.level -= 1;
        Ok(Scheme { body, level: self.level })
    }

    fn instance(&mut self, term: &Term, scheme: Scheme, expected: Id) -> Checked {
        let found = self.types.instantiate(scheme, self.level);
        self.agree(term, found.map_err(|_| TypeError::new(Problem::TooLarge, term))?, expected)
    }

    fn agree(&mut self, term: &Term, found: Id, expected: Id) -> Checked {
        self.types.unify(found, expected).map_err(|failure| {
            let problem = explained(&self.types, failure, found, expected);
            TypeError::new(problem.unwrap_or(Problem::TooLarge), term)
        })
    }

    fn open(&mut self) -> Id {
        self.types.open(self.level)
    }

    fn truth(&mut self, origin: &Term) -> Id {
        self.types.built(Head::Data(builtin::booleans()), &[], origin)
    }

    /// The type `of` at new arguments, and those.
    fn data(&mut self, of: DataType, origin: &Term) -> Checked<(Id, Vec<Id>)> {
        let signature = of.signature().ok_or_else(|| foreign(origin))?;
        let arguments: Vec<Id> = (0..signature.parameters).map(|_| self.open()).collect();
        Ok((self.types.built(Head::Data(of), &arguments, origin), arguments))
    }

    fn fields(&mut self, constructor: Constructor, arguments: &[Id], origin: &Term) -> Checked<Vec<Id>> {
        let places: Vec<Type> = (0..arguments.len()).map(Type::Unknown).collect();
        let fields = constructor.field_types(&places).ok_or_else(|| foreign(origin))?;
        let mut argument = |_: &mut Inference, leaf: &Type| match leaf {
            Type::Unknown(place) => Some(arguments[*place]),
            _ => None,
        };
        fields.iter().map(|field| self.convert(field, origin, &mut argument)).collect()
    }

    /// What an annotation leaves to inference.
    fn annotated(&mut self, leaf: &Type) -> Option<Id> {
        match leaf {
            Type::Any => Some(self.open()),
            Type::Variable(name) => {
                Some(*self.scope.variables.entry(*name).or_insert_with(|| self.types.open(self.scope.level)))
            }
            _ => None,
        }
    }

    /// `other` says what stands for a part that is no type of `ml`, if anything does.
    fn convert(
        &mut self,
        stated: &Type,
        origin: &Term,
        other: &mut impl FnMut(&mut Inference, &Type) -> Option<Id>,
    ) -> Checked<Id> {
        let head = match stated {
            Type::Int => Head::Int,
            Type::Function(..) => Head::Function,
            Type::Ref(_) => Head::Ref,
            Type::Data(of, parts) if of.signature().is_some_and(|it| it.parameters == parts.len()) => {
                Head::Data(*of)
            }
            _ => return other(self, stated).ok_or_else(|| foreign(origin)),
        };
        let parts = stated.parts().into_iter().map(|part| deep(|| self.convert(part, origin, other)));
        let parts: Vec<Id> = parts.collect::<Checked<_>>()?;
        Ok(self.types.built(head, &parts, origin))
    }
}

/// An annotation that says nothing stands around a definition, whose type variables are its own.
fn is_scope(term: &Term) -> bool {
    matches!(term.as_op(), Some((Op::Typed(stated), _)) if **stated == Type::Any)
}

/// Whether it is a value but for its annotations.
fn is_value(term: &Term) -> bool {
    let mut is_value = true;
    term.visit(|part| {
        is_value &= part.is_value() || matches!(part.kind(), Kind::Op(Op::Typed(_) | Op::Construct(_), _));
        is_value && !part.is_value()
    });
    is_value
}

/// After this, each [`Op`] has the children that it should.
fn refuse_foreign(mut term: &Term) -> Checked {
    let is_foreign = |term: &Term| !(Features::ML | Features::ANNOTATED).has(term.features());
    if !is_foreign(term) {
        return Ok(());
    }
    while let Some(child) = term.children().iter().find(|child| is_foreign(child)) {
        term = child;
    }
    Err(foreign(term))
}

fn foreign(term: &Term) -> TypeError {
    TypeError::new(Problem::Foreign, term)
}
