//! What the form of a statement shows of its parts: which are functions, and which are taken for data.

use super::Scene;
use crate::notation::{self, Operator, Passing};
use crate::syntax::scope::Definition;
use crate::syntax::tree::{Expr, ExprId, Exprs, Function, Group, Meaning, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

/// A binder is told by its token.
#[derive(Default)]
pub struct Roles {
    /// What is added, compared, tested or matched.
    pub as_data: Vec<ExprId>,
    pub binders_of_data: FxHashSet<usize>,
    pub applied_binders: FxHashSet<usize>,
    /// The number of arguments that each function of a `let` or a `def rec` waits for.
    pub arities: FxHashMap<usize, usize>,
}

impl Roles {
    pub fn of(scene: &Scene) -> Roles {
        let mut roles = Roles::default();
        let mut inspected = Vec::new();
        for node in scene.exprs.nodes() {
            match &node.expr {
                Expr::Infix { operator, left, right } if *operator != Operator::Cons => {
                    inspected.extend([*left, *right])
                }
                Expr::If { condition: id, .. }
                | Expr::Match { subject: id, .. }
                | Expr::LetPattern { value: id, .. } => inspected.push(*id),
                Expr::Apply { function, .. } => roles.applied_binders.extend(scene.binder_of(*function)),
                _ => {}
            }
        }
        roles.as_data = inspected.into_iter().flat_map(|id| results(scene.exprs, id)).collect();
        roles.binders_of_data = roles.as_data.iter().filter_map(|id| scene.binder_of(*id)).collect();
        for function in scene.groups().flat_map(|group| &group.functions) {
            if let count @ 1.. = arity(function, scene.exprs) {
                roles.arities.insert(function.name.tokens.start, count);
            }
        }
        roles
    }
}

/// The parts of which one gives `id` its value.
pub fn results(exprs: &Exprs, id: ExprId) -> Vec<ExprId> {
    let mut open = vec![id];
    let mut results = Vec::new();
    while let Some(id) = open.pop() {
        match &exprs[id].expr {
            Expr::Bracketed(last)
            | Expr::Sequence { second: last, .. }
            | Expr::Let { body: last, .. }
            | Expr::LetPattern { body: last, .. } => open.push(*last),
            Expr::If { then, otherwise, .. } => open.extend([*otherwise, *then]),
            Expr::Match { arms, .. } => open.extend(arms.iter().rev().map(|arm| arm.body)),
            _ => results.push(id),
        }
    }
    results
}

/// How many parameters the abstractions at the head of `id` have, and what stands below them.
pub fn below_abstractions(exprs: &Exprs, id: ExprId) -> (usize, ExprId) {
    let mut count = 0;
    let mut inner = exprs.unbracketed(id);
    while let Expr::Lambda { parameters, body } = &exprs[inner].expr {
        count += parameters.len();
        inner = exprs.unbracketed(*body);
    }
    (count, inner)
}

pub fn arity(function: &Function, exprs: &Exprs) -> usize {
    function.parameters.len() + below_abstractions(exprs, function.body).0
}

/// The function that a `def` gives this name, and the expressions that it is made of.
pub fn written_function(definition: &Definition) -> Option<(&Function, &Exprs)> {
    let tree = definition.tree.as_ref()?;
    let Statement::Def(def) = &tree.statement else { return None };
    let function = def.group.functions.iter().find(|function| function.name.name == definition.name)?;
    Some((function, &tree.exprs))
}

/// The number of fields, if it is a constructor.
pub fn fields(definition: &Definition) -> Option<usize> {
    notation::maker(definition.body(Passing::ByValue)).map(|constructor| constructor.fields())
}

impl<'a> Scene<'a> {
    pub(super) fn roles(&self) -> &Roles {
        self.roles.get_or_init(|| Roles::of(self))
    }

    /// What the statement and each of its `let`s bind.
    pub(super) fn groups(&self) -> impl Iterator<Item = &'a Group> {
        let of_lets = self.exprs.nodes().iter().filter_map(|node| match &node.expr {
            Expr::Let { group, .. } => Some(&**group),
            _ => None,
        });
        of_lets.chain(self.defined)
    }

    pub(super) fn inside(&self, id: ExprId) -> &'a Expr {
        &self.exprs[self.exprs.unbracketed(id)].expr
    }

    /// `None` unless it is a name.
    pub(super) fn meaning_of(&self, id: ExprId) -> Option<Meaning> {
        let node = &self.exprs[self.exprs.unbracketed(id)];
        self.exprs.meaning(node.tokens.start).filter(|_| matches!(node.expr, Expr::Name(_)))
    }

    pub(super) fn binder_of(&self, id: ExprId) -> Option<usize> {
        match self.meaning_of(id)? {
            Meaning::Bound(binder) => Some(binder as usize),
            _ => None,
        }
    }

    pub(super) fn definition_of(&self, id: ExprId) -> Option<&'a Definition> {
        match self.meaning_of(id)? {
            Meaning::Defined(id) => Some(&self.scope[id]),
            _ => None,
        }
    }

    /// How many arguments `id` waits for, where its form or its definition says.
    pub(super) fn arity_of(&self, id: ExprId) -> Option<usize> {
        match self.inside(id) {
            Expr::Lambda { .. } => Some(below_abstractions(self.exprs, id).0),
            Expr::Section(_) => Some(2),
            Expr::Do(_) => Some(1),
            Expr::Name(_) => match self.definition_of(id) {
                Some(definition) => fields(definition).or_else(|| {
                    let (function, exprs) = written_function(definition)?;
                    let is_number = matches!(exprs[function.body].expr, Expr::Numeral(_));
                    Some(arity(function, exprs)).filter(|count| *count > 0 || is_number)
                }),
                None => self.roles().arities.get(&self.binder_of(id)?).copied(),
            },
            _ => None,
        }
    }

    /// Whether it is written as a number, a list, a tuple or a constructor with all its fields.
    pub(super) fn is_data(&self, id: ExprId) -> bool {
        let fields_of = |id| self.definition_of(id).and_then(fields);
        match self.inside(id) {
            Expr::Numeral(_) => self.scope.has_prelude(),
            Expr::List(_) | Expr::Tuple(_) | Expr::Infix { .. } => true,
            Expr::Name(_) => fields_of(id) == Some(0),
            Expr::Apply { function, arguments } => fields_of(*function) == Some(arguments.len()),
            _ => false,
        }
    }

    /// Whether it is a variable with a name that people give to functions.
    pub(super) fn is_named_as_function(&self, id: ExprId) -> bool {
        const NAMES: [&str; 12] =
            ["f", "g", "k", "op", "fn", "func", "fold", "flip", "apply", "cont", "kont", "resume"];
        matches!(self.inside(id), Expr::Name(name) if NAMES.contains(&super::stem(name.as_str())))
    }
}
