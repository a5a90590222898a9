//! The types of one statement, and their unification.

use crate::syntax::tree::Tokens;
use crate::term::Name;
use std::rc::Rc;
use std::sync::LazyLock;

/// No walk over a type sees more parts than this. It bounds the time for each token, and the depth of recursion.
const MOST_PARTS: usize = 400;

/// A type that has too many parts.
pub struct Exploded;

/// What is left of [`MOST_PARTS`] in one walk.
pub struct Allowance(usize);

impl Allowance {
    pub fn full() -> Allowance {
        Allowance(MOST_PARTS)
    }

    pub fn spend(&mut self) -> Result<(), Exploded> {
        self.0 = self.0.checked_sub(1).ok_or(Exploded)?;
        Ok(())
    }
}

/// A declared type. Two of one name count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Data {
    pub name: Name,
    pub constructors: usize,
    /// A bit for each of the first constructors, set if it has fields.
    pub with_fields: u64,
}

pub static BOOL: LazyLock<Former> = LazyLock::new(|| of_two("Bool", 0b00));
pub static NAT: LazyLock<Former> = LazyLock::new(|| of_two("Nat", 0b10));
pub static LIST: LazyLock<Former> = LazyLock::new(|| of_two("List", 0b10));

fn of_two(name: &str, with_fields: u64) -> Former {
    Former::Data(Data { name: Name::new(name), constructors: 2, with_fields })
}

/// What makes a type of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Former {
    Function,
    Tuple(usize),
    Data(Data),
}

impl Former {
    pub fn agrees_with(self, other: Former) -> bool {
        match (self, other) {
            (Former::Data(one), Former::Data(other)) => one.name == other.name,
            _ => self == other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(usize);

/// Fits every type, and says nothing about it.
pub const DYNAMIC: Type = Type(0);

#[derive(Clone)]
pub enum Form {
    Dynamic,
    /// `level` counts the `let`s around the outermost binder whose type has it.
    Variable {
        level: usize,
    },
    /// `origin` is the text that gave the type this form.
    Formed {
        former: Former,
        parts: Rc<[Type]>,
        origin: Tokens,
    },
}

/// Why two types cannot be made one.
pub enum Mismatch {
    /// These parts of them differ.
    Clash {
        found: Type,
        expected: Type,
    },
    /// A type would contain itself.
    Cycle,
    Exploded,
}

impl From<Exploded> for Mismatch {
    fn from(_: Exploded) -> Mismatch {
        Mismatch::Exploded
    }
}

pub struct Types {
    forms: Vec<Form>,
    /// A union-find forest. Only the form of a root counts.
    parents: Vec<std::cell::Cell<Type>>,
    /// How many `let`s have their right side around the place that is inferred.
    pub level: usize,
}

impl Types {
    pub fn new() -> Types {
        Types { forms: vec![Form::Dynamic], parents: vec![DYNAMIC.into()], level: 0 }
    }

    fn add(&mut self, form: Form) -> Type {
        let new = Type(self.forms.len());
        self.forms.push(form);
        self.parents.push(new.into());
        new
    }

    pub fn fresh(&mut self) -> Type {
        self.fresh_at(self.level)
    }

    pub fn fresh_at(&mut self, level: usize) -> Type {
        self.add(Form::Variable { level })
    }

    pub fn formed(&mut self, former: Former, parts: &[Type], origin: &Tokens) -> Type {
        self.add(Form::Formed { former, parts: parts.into(), origin: origin.clone() })
    }

    pub fn function(&mut self, parameters: &[Type], result: Type, origin: &Tokens) -> Type {
        let arrow = |result, parameter: &Type| self.formed(Former::Function, &[*parameter, result], origin);
        parameters.iter().rev().fold(result, arrow)
    }

    pub fn root(&self, mut ty: Type) -> Type {
        while self.parents[ty.0].get() != ty {
            let grandparent = self.parents[self.parents[ty.0].get().0].get();
            self.parents[ty.0].set(grandparent);
            ty = grandparent;
        }
        ty
    }

    pub fn form(&self, ty: Type) -> &Form {
        &self.forms[self.root(ty).0]
    }

    pub fn former(&self, ty: Type) -> Option<Former> {
        if let Form::Formed { former, .. } = self.form(ty) { Some(*former) } else { None }
    }

    pub fn origin(&self, ty: Type) -> Option<Tokens> {
        if let Form::Formed { origin, .. } = self.form(ty) { Some(origin.clone()) } else { None }
    }

    pub fn is(&self, ty: Type, former: Former) -> bool {
        self.former(ty).is_some_and(|own| own.agrees_with(former))
    }

    pub fn is_variable(&self, ty: Type) -> bool {
        matches!(self.form(ty), Form::Variable { .. })
    }

    pub fn is_data(&self, ty: Type) -> bool {
        matches!(self.former(ty), Some(Former::Data(_) | Former::Tuple(_)))
    }

    /// The parameter and the result of a function.
    pub fn arrow(&self, ty: Type) -> Option<(Type, Type)> {
        match self.form(ty) {
            Form::Formed { former: Former::Function, parts, .. } => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    /// The parameters of a curried function, and its last result.
    pub fn signature(&self, mut ty: Type) -> (Vec<Type>, Type) {
        let mut parameters = Vec::new();
        while let Some((parameter, result)) = self.arrow(ty).filter(|_| parameters.len() < MOST_PARTS) {
            parameters.push(parameter);
            ty = result;
        }
        (parameters, ty)
    }

    pub fn unify(&mut self, found: Type, expected: Type) -> Result<(), Mismatch> {
        self.unify_within(found, expected, &mut Allowance::full())
    }

    fn unify_within(&mut self, found: Type, expected: Type, left: &mut Allowance) -> Result<(), Mismatch> {
        left.spend()?;
        if self.root(found) == self.root(expected) {
            return Ok(());
        }
        match (self.form(found).clone(), self.form(expected).clone()) {
            (Form::Variable { level }, _) => self.solve(found, level, expected, left),
            (_, Form::Variable { level }) => self.solve(expected, level, found, left),
            (Form::Dynamic, _) | (_, Form::Dynamic) => Ok(()),
            (Form::Formed { former, parts, .. }, Form::Formed { former: other, parts: others, .. }) => {
                if !former.agrees_with(other) {
                    return Err(Mismatch::Clash { found, expected });
                }
                let mut both = parts.iter().zip(others.iter());
                both.try_for_each(|(part, other)| self.unify_within(*part, *other, left))
            }
        }
    }

    /// A variable that would contain itself becomes dynamic.
    fn solve(
        &mut self,
        variable: Type,
        level: usize,
        ty: Type,
        left: &mut Allowance,
    ) -> Result<(), Mismatch> {
        let variable = self.root(variable);
        let outcome = self.lower(ty, level, variable, left);
        self.parents[variable.0].set(if outcome.is_ok() { ty } else { DYNAMIC });
        outcome
    }

    /// Brings the variables of `ty` down to `level`, and checks that `absent` is none of them.
    fn lower(&mut self, ty: Type, level: usize, absent: Type, left: &mut Allowance) -> Result<(), Mismatch> {
        left.spend()?;
        let root = self.root(ty);
        match &mut self.forms[root.0] {
            _ if root == absent => return Err(Mismatch::Cycle),
            Form::Dynamic => {}
            Form::Variable { level: own } => *own = level.min(*own),
            Form::Formed { parts, .. } => {
                for part in parts.clone().iter() {
                    self.lower(*part, level, absent, left)?;
                }
            }
        }
        Ok(())
    }

    /// The variables and the dynamic parts of `ty`.
    pub fn leaves(&self, ty: Type) -> Result<Vec<Type>, Exploded> {
        let mut left = Allowance::full();
        let mut pending = vec![ty];
        let mut leaves = Vec::new();
        while let Some(next) = pending.pop() {
            left.spend()?;
            match self.form(next) {
                Form::Formed { parts, .. } => pending.extend(parts.iter()),
                _ => leaves.push(self.root(next)),
            }
        }
        Ok(leaves)
    }
}
