//! Reading a term as a pure program that has a type and ends. Only such a term stands for a [`Value`].
//!
//! Notes say where to look for data, matches and `rec`, but the term and the types decide.
//! Every part is typed and must end, also one whose result is dropped.

use super::termination::{self, Call};
use crate::notation::{self, Passing};
use crate::stack::deep;
use crate::term::{Constructor, DataType, Features, Kind, Name, Note, Term, Type};
use crate::values::{Body, Callee, Definition, Function, Head, Substitution, Unifier, Value};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// The parts of a term that are looked at. Each function has as many for itself, so it reads alike whether it is remembered or not.
pub const MOST_WORK: usize = 20_000;
const MOST_REMEMBERED: usize = 20_000;

/// The value that `term` reaches, and its type. `variable` gives that of each free variable. It uses up some `work`.
pub fn value_of(
    term: &Term,
    passing: Passing,
    variable: impl Fn(Name) -> Value,
    type_of: &impl Fn(Name) -> Type,
    work: &mut usize,
) -> Option<(Value, Type)> {
    (term.features() == Features::NONE && term.loose() == 0).then_some(())?;
    let mut reader = Reader {
        passing,
        unifier: Unifier::default(),
        drafts: Vec::new(),
        calls: Vec::new(),
        work: MOST_WORK.min(*work),
    };
    let mut scope = Scope::default();
    let mut values = Vec::new();
    for name in term.variables() {
        let value = variable(name);
        scope.bind(name, reader.unifier.infer(&value, type_of)?, anything());
        values.push(value);
    }
    let before = reader.work;
    let read = reader.read(term, &mut scope);
    *work -= before - reader.work;
    let read = read?;
    Some((folded(&read.body, &mut values)?, reader.unifier.generalised(&read.of)?))
}

/// The value of a body that has no match, with no call unfolded.
fn folded(body: &Body, locals: &mut Vec<Value>) -> Option<Value> {
    let mut all =
        |bodies: &[Body]| deep(|| bodies.iter().map(|body| folded(body, locals)).collect::<Option<_>>());
    match body {
        Body::Local(index) => locals.get(*index).cloned(),
        Body::Made(constructor, fields) => Some(Value::made(*constructor, all(fields)?)),
        Body::Call(Callee::Known(function), arguments) => {
            Some(Value::new(Head::Function(function.clone()), all(arguments)?))
        }
        Body::Apply(function, arguments) => {
            let arguments = all(arguments)?;
            Some(deep(|| folded(function, locals))?.applied(arguments))
        }
        Body::Let(named, body) => {
            let named = deep(|| folded(named, locals))?;
            locals.push(named);
            let value = deep(|| folded(body, locals));
            locals.pop();
            value.filter(|value| value.size() <= MOST_WORK)
        }
        Body::Match(..) | Body::Call(Callee::Sibling(_), _) => None,
    }
}

/// A term as a program: what it does, its type, and its result as far as that shows without running it.
struct Read {
    body: Body,
    of: Type,
    outline: Value,
}

/// The outline of a result of which nothing is known.
fn anything() -> Value {
    Value::variable(Name::hole().unique())
}

#[derive(Default)]
struct Scope {
    /// The draft whose body this is. Outside any, a match becomes a function of its own.
    owner: Option<usize>,
    /// Each with its type and outline. The parameters come first.
    locals: Vec<(Name, Type, Value)>,
    /// What the matches around have found, the outermost first.
    matched: Vec<Substitution>,
}

impl Scope {
    fn bind(&mut self, name: Name, of: Type, outline: Value) -> Term {
        self.locals.push((name, of, outline));
        Term::var(name)
    }

    fn refined(&self, outline: &Value) -> Value {
        self.matched.iter().fold(outline.clone(), |outline, found| outline.substituted(found))
    }
}

/// A function that is being read, or that calls one which is.
struct Draft {
    term: Term,
    captured: usize,
    name: Option<Name>,
    parameters: usize,
    of: Type,
    body: Option<Body>,
    /// The first draft that it leads to.
    lowest: usize,
}

struct Reader {
    passing: Passing,
    unifier: Unifier,
    drafts: Vec<Draft>,
    /// Those among the drafts.
    calls: Vec<Call>,
    work: usize,
}

/// For a term, its captured variables and whether they are passed by value: each way that it was written, and what that gave.
type Remembered = FxHashMap<(Term, usize, bool), Vec<(Term, Option<Function>)>>;

thread_local! {
    static REMEMBERED: RefCell<Remembered> = RefCell::default();
}

impl Reader {
    fn read(&mut self, term: &Term, scope: &mut Scope) -> Option<Read> {
        deep(|| self.read_call(term, Vec::new(), false, scope))
    }

    fn read_all(&mut self, terms: &[&Term], scope: &mut Scope) -> Option<Vec<Read>> {
        terms.iter().map(|term| self.read(term, scope)).collect()
    }

    /// Reads `head` applied to the `pending` arguments, of which the last is the first.
    fn read_call<'t>(
        &mut self,
        mut head: &'t Term,
        mut pending: Vec<&'t Term>,
        is_infix: bool,
        scope: &mut Scope,
    ) -> Option<Read> {
        self.work = self.work.checked_sub(1)?;
        while let Kind::App([function, argument]) = head.kind()
            && notation::as_match(head).is_none()
            && notation::as_recursive(head, self.passing).is_none()
        {
            pending.push(argument);
            head = function;
        }
        let is_notation =
            matches!(head.note(), Some(Note::Let(_) | Note::Sequence | Note::Operand(_) | Note::Subject(_)));
        if is_notation && let Some(argument) = pending.pop() {
            return self.read_let(head, argument, pending, scope);
        }
        pending.reverse();
        let arguments = self.read_all(&pending, scope)?;
        let function = match (head.kind(), self.as_data(head), notation::as_match(head)) {
            (Kind::Var(name), ..) => {
                let index = scope.locals.iter().rposition(|(local, ..)| local == name)?;
                let (_, of, outline) = scope.locals[index].clone();
                Read { body: Body::Local(index), of, outline }
            }
            (_, Some((constructor, fields)), _) => {
                let (bodies, types, outlines) = apart(self.read_all(&fields, scope)?);
                let of = self.unifier.made(constructor, &types)?;
                Read {
                    body: Body::Made(constructor, bodies),
                    of,
                    outline: Value::made(constructor, outlines),
                }
            }
            (_, _, Some((of, subject, branches))) if scope.owner.is_some() => {
                self.read_match(of, subject, &branches, scope)?
            }
            _ => return self.read_function_call(head, arguments, is_infix, scope),
        };
        if arguments.is_empty() {
            return Some(function);
        }
        let (bodies, types, _) = apart(arguments);
        let of = self.unifier.applied(function.of, &types)?;
        Some(Read { body: Body::Apply(Box::new(function.body), bodies), of, outline: anything() })
    }

    /// By value, what has a field that is still to run is no data.
    fn as_data<'t>(&self, term: &'t Term) -> Option<(Constructor, Vec<&'t Term>)> {
        let is_ready = |field: &&Term| self.passing == Passing::ByName || field.is_value();
        notation::as_data(term).filter(|(_, fields)| fields.iter().all(is_ready))
    }

    fn is_function(&self, term: &Term) -> bool {
        term.is_lam() && self.as_data(term).is_none() || notation::as_recursive(term, self.passing).is_some()
    }

    /// `(\x. t) argument ..`
    fn read_let(
        &mut self,
        binder: &Term,
        argument: &Term,
        pending: Vec<&Term>,
        scope: &mut Scope,
    ) -> Option<Read> {
        let is_infix = binder.note() == Some(Note::Operand(1));
        if argument.is_var() || self.is_function(argument) {
            let body = binder.body_at(std::slice::from_ref(argument))?;
            return deep(|| self.read_call(&body, pending, is_infix, scope));
        }
        let named = self.read(argument, scope)?;
        let outline = if named.outline.size() <= 64 { named.outline } else { anything() };
        let body = binder.body_at(&[scope.bind(Name::hole().unique(), named.of, outline)])?;
        let rest = deep(|| self.read_call(&body, pending, is_infix, scope))?;
        scope.locals.pop();
        Some(Read { body: Body::Let(Box::new(named.body), Box::new(rest.body)), ..rest })
    }

    fn read_match(
        &mut self,
        of: DataType,
        subject: &Term,
        branches: &[&Term],
        scope: &mut Scope,
    ) -> Option<Read> {
        let subject = self.read(subject, scope)?;
        let arguments = self.unifier.arguments_for(of)?;
        self.unifier.unify(&subject.of, &Type::Data(of, arguments.clone()))?;
        let outline = scope.refined(&subject.outline);
        let result = self.unifier.fresh();
        let mut bodies = Vec::new();
        for (constructor, branch) in of.constructors().zip(branches) {
            let outlines = match outline.constructor() == Some(constructor) {
                true => outline.arguments().to_vec(),
                false => (0..constructor.fields()).map(|_| anything()).collect(),
            };
            let made = Value::made(constructor, outlines.clone());
            scope.matched.push(outline.as_variable().map(|name| (name, made)).into_iter().collect());
            let outer = scope.locals.len();
            let typed = constructor.field_types(&arguments)?.into_iter().zip(outlines);
            let mut given: Vec<Term> =
                typed.map(|(of, outline)| scope.bind(Name::hole().unique(), of, outline)).collect();
            given.extend(notation::has_thunks(of).then(Term::identity));
            let read = self.read(&branch.body_at(&given)?, scope)?;
            self.unifier.unify(&result, &read.of)?;
            bodies.push(read.body);
            scope.locals.truncate(outer);
            scope.matched.pop();
        }
        Some(Read { body: Body::Match(of, Box::new(subject.body), bodies), of: result, outline: anything() })
    }

    /// The free variables of `head` become the first parameters of its function.
    fn read_function_call(
        &mut self,
        head: &Term,
        arguments: Vec<Read>,
        is_infix: bool,
        scope: &mut Scope,
    ) -> Option<Read> {
        let captured = head.variables();
        let mut all: Vec<Read> =
            captured.iter().map(|name| self.read(&Term::var(*name), scope)).collect::<Option<_>>()?;
        all.extend(arguments);
        let (bodies, types, outlines) = apart(all);
        let mut callee = self.callee(&head.bind(&captured), captured.len())?;
        let function = match &mut callee {
            Callee::Known(function) => {
                function.is_infix = is_infix && captured.is_empty() && bodies.len() == 2;
                self.unifier.instance(&function.definition().scheme)
            }
            Callee::Sibling(number) => {
                let owner = scope.owner?;
                // A function that is handed on could be called with anything.
                let given = outlines.get(..self.drafts[*number].parameters)?;
                let given: Vec<Value> = given.iter().map(|outline| scope.refined(outline)).collect();
                let own = &scope.locals[..self.drafts[owner].parameters];
                let own: Vec<Value> = own.iter().map(|(.., outline)| scope.refined(outline)).collect();
                self.calls.push(Call::new(owner, &own, *number, &given));
                self.drafts[*number].of.clone()
            }
        };
        let of = self.unifier.applied(function, &types)?;
        let outline = match &callee {
            Callee::Known(function) => Value::new(Head::Function(function.clone()), outlines),
            Callee::Sibling(_) => anything(),
        };
        Some(Read { body: Body::Call(callee, bodies), of, outline })
    }

    fn callee(&mut self, term: &Term, captured: usize) -> Option<Callee> {
        let is_same = |other: &Term| other == term && notation::mean_the_same(other, term);
        if let Some(number) =
            self.drafts.iter().position(|draft| draft.captured == captured && is_same(&draft.term))
        {
            // All the drafts from that one on now stand or fall together.
            let lowest = self.drafts[number].lowest;
            for draft in &mut self.drafts[number..] {
                draft.lowest = draft.lowest.min(lowest);
            }
            return Some(Callee::Sibling(number));
        }
        let key = (term.clone(), captured, self.passing == Passing::ByValue);
        let recall = |known: &Remembered| known.get(&key)?.iter().find(|(other, _)| is_same(other)).cloned();
        if let Some((_, function)) = REMEMBERED.with_borrow(recall) {
            return function.map(Callee::Known);
        }
        let number = self.drafts.len();
        let outer = std::mem::replace(&mut self.work, MOST_WORK);
        let is_read = self.draft(term, captured).is_some();
        let spent = MOST_WORK - std::mem::replace(&mut self.work, outer);
        if self.drafts.get(number).is_some_and(|draft| draft.lowest < number) {
            self.work = self.work.checked_sub(spent)?;
            return is_read.then_some(Callee::Sibling(number));
        }
        let function = is_read.then(|| self.close_group(number)).flatten();
        REMEMBERED.with_borrow_mut(|known| {
            if known.len() >= MOST_REMEMBERED {
                known.clear();
            }
            known.entry(key).or_default().push((term.clone(), function.clone()));
        });
        function.map(Callee::Known)
    }

    /// Reads `\c1 .. cn. t`, where `t` is a function, `rec` or a match. A `rec` calls itself as the very same term.
    fn draft(&mut self, term: &Term, captured: usize) -> Option<()> {
        let number = self.drafts.len();
        let mut scope = Scope { owner: Some(number), ..Scope::default() };
        let mut open = |reader: &mut Reader, binder: &Term| {
            binder.body_at(&[scope.bind(Name::hole().unique(), reader.unifier.fresh(), anything())])
        };
        let mut rest = (0..captured).try_fold(term.clone(), |rest, _| open(self, &rest))?;
        let mut name = None;
        if let Some((own_name, function)) = notation::as_recursive(&rest, self.passing) {
            name = Some(own_name);
            rest = function.body_at(std::slice::from_ref(&rest)).filter(|body| self.has_parameter(body))?;
        }
        while self.has_parameter(&rest) {
            rest = open(self, &rest)?;
        }
        let result = self.unifier.fresh();
        let of = scope.locals.iter().rfold(result.clone(), |rest, (_, of, _)| Type::total(of.clone(), rest));
        let parameters = scope.locals.len();
        self.drafts.push(Draft {
            term: term.clone(),
            captured,
            name,
            parameters,
            of,
            body: None,
            lowest: number,
        });
        let read = self.read(&rest, &mut scope)?;
        self.drafts[number].body = Some(read.body);
        self.unifier.unify(&result, &read.of)
    }

    fn has_parameter(&self, term: &Term) -> bool {
        term.is_lam() && self.as_data(term).is_none() && notation::as_recursive(term, self.passing).is_none()
    }

    /// The function of draft `first`, if it and those after it always end.
    fn close_group(&mut self, first: usize) -> Option<Function> {
        let calls: Vec<Call> = self.calls.extract_if(.., |call| call.caller >= first).collect();
        termination::end(&calls).then_some(())?;
        let mut definitions = Vec::new();
        for (draft, number) in self.drafts.split_off(first).into_iter().zip(first..) {
            let scheme = self.unifier.generalised(&draft.of)?;
            let mut definition =
                Definition::new(draft.term, draft.captured, draft.parameters, scheme, draft.body?, number);
            definition.name = draft.name;
            definitions.push(definition);
        }
        Function::group(definitions).into_iter().next()
    }
}

fn apart(reads: Vec<Read>) -> (Vec<Body>, Vec<Type>, Vec<Value>) {
    reads.into_iter().map(|read| (read.body, read.of, read.outline)).collect()
}
