//! The types of a problem: as Hobbit gives them, and as `ml` would give them to its translation.

use super::tree::{Binder, Expr, Field, Form, Head, Operator, Pattern, Problem, Site};
use super::types::{Mismatch, TypeId, Types};
use crate::limits::MAX_HOBBIT_NESTING;
use crate::stack::deep;
use crate::syntax::diagnostic::{Diagnostics, Span};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

pub struct Typing<'a> {
    pub types: Types,
    /// Of both sides.
    pub result: TypeId,
    pub free: BTreeMap<&'a str, TypeId>,
    /// What stands left of a `;`, and is not of type `unit`.
    pub dropped: FxHashSet<Site>,
}

/// Nothing is polymorphic, and a type that is left open is `int`.
pub fn as_hobbit<'a>(problem: &Problem<'a>) -> Inferred<Typing<'a>> {
    let mut inference = Inference::default();
    let result = match &problem.stated {
        Some(stated) => inference.types.of_written(stated),
        None => inference.types.unknown(),
    };
    problem.sides.iter().try_for_each(|side| inference.check(side, result))?;
    let Inference { mut types, free, statements, compared, .. } = inference;
    let unit = types.build(Head::Unit, &[]);
    let dropped = statements.into_iter().filter(|(_, of)| types.unify(*of, unit).is_err());
    let dropped = dropped.map(|(site, _)| site).collect();
    if let Some((span, _)) = compared.into_iter().find(|(_, of)| types.contains(*of, Head::Function)) {
        return Err(Diagnostics::one(span, "functions cannot be compared"));
    }
    types.close();
    Ok(Typing { types, result, free, dropped })
}

/// A value that `let` names is polymorphic, the stated type is not seen, and open types stay open.
pub fn as_ml<'a>(problem: &Problem<'a>, hobbit: &Typing) -> Inferred<Typing<'a>> {
    let mut inference = Inference { is_ml: true, ..Inference::default() };
    inference.dropped.clone_from(&hobbit.dropped);
    let result = inference.types.unknown();
    problem.sides.iter().try_for_each(|side| inference.check(side, result))?;
    let Inference { types, free, dropped, .. } = inference;
    Ok(Typing { types, result, free, dropped })
}

type Inferred<T> = Result<T, Diagnostics>;

#[derive(Default)]
struct Inference<'a> {
    is_ml: bool,
    types: Types,
    /// Cells and variables do not hide each other.
    variables: Vec<(&'a str, TypeId)>,
    cells: Vec<(&'a str, TypeId)>,
    free: BTreeMap<&'a str, TypeId>,
    /// What stands left of each `;`.
    statements: Vec<(Site, TypeId)>,
    dropped: FxHashSet<Site>,
    /// Each `=` and `<>`, with the type of its operands.
    compared: Vec<(Span, TypeId)>,
    depth: usize,
}

fn latest(scope: &[(&str, TypeId)], name: &str) -> Option<TypeId> {
    scope.iter().rfind(|(bound, _)| *bound == name).map(|(_, of)| *of)
}

fn is_value(expr: &Expr) -> bool {
    match &*expr.form {
        Form::Function { .. }
        | Form::Variable(_)
        | Form::Number(_)
        | Form::Truth(_)
        | Form::Unit
        | Form::Nil => true,
        Form::Tuple(_) | Form::Negate(_) | Form::Binary(_, Operator::Cons, _) => {
            deep(|| expr.parts().into_iter().all(is_value))
        }
        _ => false,
    }
}

impl<'a> Inference<'a> {
    /// The wanted type goes inwards, so that an error is at the smallest part that does not fit.
    fn check(&mut self, expr: &Expr<'a>, wanted: TypeId) -> Inferred<()> {
        if self.depth == MAX_HOBBIT_NESTING {
            let why = format!("this is nested past the limit of {MAX_HOBBIT_NESTING} levels in a .bils file");
            return Err(Diagnostics::one(expr.span.clone(), why));
        }
        let (variables, cells) = (self.variables.len(), self.cells.len());
        self.depth += 1;
        deep(|| self.check_form(expr, wanted))?;
        self.depth -= 1;
        self.variables.truncate(variables);
        self.cells.truncate(cells);
        Ok(())
    }

    fn infer(&mut self, expr: &Expr<'a>) -> Inferred<TypeId> {
        let found = self.types.unknown();
        self.check(expr, found)?;
        Ok(found)
    }

    fn check_base(&mut self, expr: &Expr<'a>, head: Head) -> Inferred<TypeId> {
        let wanted = self.base(head);
        self.check(expr, wanted)?;
        Ok(wanted)
    }

    fn base(&mut self, head: Head) -> TypeId {
        self.types.build(head, &[])
    }

    fn check_form(&mut self, expr: &Expr<'a>, wanted: TypeId) -> Inferred<()> {
        let found = match &*expr.form {
            Form::Never => wanted,
            Form::Unit => self.base(Head::Unit),
            Form::Truth(_) => self.base(Head::Bool),
            Form::Number(_) => self.base(Head::Int),
            Form::Nil => self.some_list().0,
            Form::Variable(name) => self.variable(name, &expr.span)?,
            Form::Read(cell) => self.cell(cell, &expr.span)?,
            Form::Write(cell, content) => {
                let held = self.cell(cell, &expr.span)?;
                self.check(content, held)?;
                self.base(Head::Unit)
            }
            Form::Ref { cell, content, body } => {
                let held = self.infer(content)?;
                self.cells.push((cell, held));
                return self.check(body, wanted);
            }
            Form::Function { name, parameter, body } => {
                let (from, binders) = self.pattern(parameter);
                let to = self.types.unknown();
                let function = self.types.build(Head::Function, &[from, to]);
                self.fit(&expr.span, function, wanted)?;
                self.variables.extend(name.map(|name| (name, function)));
                self.variables.extend(binders);
                return self.check(body, to);
            }
            Form::Apply(function, argument) => {
                let (from, to) = (self.types.unknown(), self.types.unknown());
                let callable = self.types.build(Head::Function, &[from, to]);
                self.check(function, callable)?;
                self.check(argument, from)?;
                to
            }
            Form::Let { pattern, value, body } => {
                self.define(pattern, value)?;
                return self.check(body, wanted);
            }
            Form::Sequence(first, rest) => {
                let of = match self.is_ml && !self.dropped.contains(&first.site()) {
                    true => self.check_base(first, Head::Unit)?,
                    false => self.infer(first)?,
                };
                self.statements.push((first.site(), of));
                return self.check(rest, wanted);
            }
            Form::If { condition, then, otherwise } => {
                self.check_base(condition, Head::Bool)?;
                match otherwise {
                    Some(otherwise) => {
                        return [then, otherwise].into_iter().try_for_each(|it| self.check(it, wanted));
                    }
                    None => self.check_base(then, Head::Unit)?,
                }
            }
            Form::Match { list, if_empty, head, tail, otherwise } => {
                let (of, item) = self.some_list();
                self.check(list, of)?;
                self.check(if_empty, wanted)?;
                for (binder, part) in [(head, item), (tail, of)] {
                    if let Binder::Name(name) = binder {
                        self.variables.push((name, part));
                    }
                }
                return self.check(otherwise, wanted);
            }
            Form::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.infer(field)).collect::<Inferred<Vec<_>>>()?;
                self.types.build(Head::Tuple, &fields)
            }
            Form::Project(tuple, field) => self.fields(tuple, *field)?[field.index],
            Form::Update(tuple, field, value) => {
                let mut fields = self.fields(tuple, *field)?;
                if self.is_ml {
                    fields[field.index] = self.types.unknown();
                }
                self.check(value, fields[field.index])?;
                self.types.build(Head::Tuple, &fields)
            }
            Form::Negate(number) => self.check_base(number, Head::Int)?,
            Form::Not(truth) => self.check_base(truth, Head::Bool)?,
            Form::Binary(left, operator, right) => self.binary(left, *operator, right, &expr.span)?,
        };
        self.fit(&expr.span, found, wanted)
    }

    fn binary(
        &mut self,
        left: &Expr<'a>,
        operator: Operator,
        right: &Expr<'a>,
        span: &Span,
    ) -> Inferred<TypeId> {
        use Operator::*;
        let (operands, result) = match operator {
            Cons => {
                let item = self.infer(left)?;
                let list = self.types.build(Head::List, &[item]);
                self.check(right, list)?;
                return Ok(list);
            }
            Equal | Unequal => {
                let operands = self.types.unknown();
                self.compared.push((span.clone(), operands));
                (operands, Head::Bool)
            }
            Or | And | Implies => (self.base(Head::Bool), Head::Bool),
            Less | Greater | AtMost | AtLeast => (self.base(Head::Int), Head::Bool),
            Plus | Minus | Times | Divide | Modulo => (self.base(Head::Int), Head::Int),
        };
        self.check(left, operands)?;
        self.check(right, operands)?;
        Ok(self.base(result))
    }

    fn define(&mut self, pattern: &Pattern<'a>, value: &Expr<'a>) -> Inferred<()> {
        let is_polymorphic = self.is_ml && is_value(value);
        if is_polymorphic {
            self.types.enter_let();
        }
        let (of, binders) = self.pattern(pattern);
        self.check(value, of)?;
        if is_polymorphic {
            self.types.leave_let(of);
        }
        self.variables.extend(binders);
        Ok(())
    }

    /// Its type, and the variables that it binds.
    fn pattern(&mut self, pattern: &Pattern<'a>) -> (TypeId, Vec<(&'a str, TypeId)>) {
        let (mut fields, mut variables) = (Vec::new(), Vec::new());
        for binder in pattern.binders() {
            let of = if let Binder::Unit = binder { self.base(Head::Unit) } else { self.types.unknown() };
            fields.push(of);
            if let Binder::Name(name) = binder {
                variables.push((*name, of));
            }
        }
        match fields[..] {
            [only] => (only, variables),
            _ => (self.types.build(Head::Tuple, &fields), variables),
        }
    }

    /// A list of anything, and the type of its items.
    fn some_list(&mut self) -> (TypeId, TypeId) {
        let item = self.types.unknown();
        (self.types.build(Head::List, &[item]), item)
    }

    fn fields(&mut self, tuple: &Expr<'a>, field: Field) -> Inferred<Vec<TypeId>> {
        let fields: Vec<_> = (0..field.count).map(|_| self.types.unknown()).collect();
        let wanted = self.types.build(Head::Tuple, &fields);
        self.check(tuple, wanted)?;
        Ok(fields)
    }

    fn variable(&mut self, name: &'a str, span: &Span) -> Inferred<TypeId> {
        match latest(&self.variables, name) {
            Some(of) if self.is_ml => Ok(self.types.instance(of)),
            Some(of) => Ok(of),
            None if latest(&self.cells, name).is_some() => Err(Diagnostics::one(
                span.clone(),
                format!("`{name}` is a cell, and no value; `!{name}` reads it"),
            )),
            None => Ok(*self.free.entry(name).or_insert_with(|| self.types.global_unknown())),
        }
    }

    fn cell(&self, name: &str, span: &Span) -> Inferred<TypeId> {
        let why = || format!("there is no cell `{name}`; `ref {name} = .. in` makes one");
        latest(&self.cells, name).ok_or_else(|| Diagnostics::one(span.clone(), why()))
    }

    fn fit(&mut self, span: &Span, found: TypeId, wanted: TypeId) -> Inferred<()> {
        let shown = |types: &Types, id| match types.written(id) {
            Some(written) => format!("the type `{written}`"),
            None => "a very large type".into(),
        };
        let why = match self.types.unify(found, wanted) {
            Ok(()) => return Ok(()),
            Err(Mismatch::Cycle) => "the type of this would have to contain itself".into(),
            Err(Mismatch::Clash) => {
                format!("this has {}, but it needs {}", shown(&self.types, found), shown(&self.types, wanted))
            }
        };
        Err(Diagnostics::one(span.clone(), why))
    }
}
