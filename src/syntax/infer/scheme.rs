//! Polymorphic types: those of definitions, of constructors and of what `let` binds.

use super::types::{Allowance, DYNAMIC, Exploded, Form, Former, Type, Types};
use crate::syntax::tree::Tokens;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    /// `None` if it has exploded.
    body: Option<Arc<Template>>,
    /// Whether running it may jump, so that its result is not that of the program around it.
    pub has_control: bool,
}

#[derive(Debug, PartialEq, Eq)]
enum Template {
    Dynamic,
    /// The quantified variables are numbered in reading order.
    Quantified(usize),
    /// A variable of the statement around a `let`. No definition has one.
    Outer(Type),
    Formed(Former, Vec<Template>),
}

impl Scheme {
    pub fn dynamic() -> Scheme {
        Scheme { body: Some(Arc::new(Template::Dynamic)), has_control: false }
    }

    pub fn exploded() -> Scheme {
        Scheme { body: None, has_control: false }
    }
}

impl Types {
    /// Quantifies the variables that are deeper than the present level.
    pub(super) fn generalise(&self, ty: Type) -> Result<Scheme, Exploded> {
        let body = self.template(ty, &mut Vec::new(), &mut Allowance::full())?;
        Ok(Scheme { body: Some(Arc::new(body)), has_control: false })
    }

    fn template(&self, ty: Type, seen: &mut Vec<Type>, left: &mut Allowance) -> Result<Template, Exploded> {
        left.spend()?;
        let root = self.root(ty);
        Ok(match self.form(root) {
            Form::Dynamic => Template::Dynamic,
            Form::Variable { level } if *level <= self.level => Template::Outer(root),
            Form::Variable { .. } => Template::Quantified(number_of(root, seen)),
            Form::Formed { former, parts, .. } => {
                let parts = parts.iter().map(|part| self.template(*part, seen, left));
                Template::Formed(*former, parts.collect::<Result<_, _>>()?)
            }
        })
    }

    /// The type of a name that is used at `origin`.
    pub(super) fn instantiate(&mut self, scheme: &Scheme, origin: &Tokens) -> Result<Type, Exploded> {
        let body = scheme.body.as_ref().ok_or(Exploded)?;
        Ok(self.instance(body, &mut Vec::new(), origin))
    }

    fn instance(&mut self, template: &Template, variables: &mut Vec<Type>, origin: &Tokens) -> Type {
        match template {
            Template::Dynamic => DYNAMIC,
            Template::Outer(ty) => *ty,
            Template::Quantified(number) => {
                if *number == variables.len() {
                    variables.push(self.fresh());
                }
                variables[*number]
            }
            Template::Formed(former, parts) => {
                let parts: Vec<Type> = parts.iter().map(|it| self.instance(it, variables, origin)).collect();
                self.formed(*former, &parts, origin)
            }
        }
    }
}

/// The place of `variable` among those `seen`, which it joins if it is new.
pub fn number_of(variable: Type, seen: &mut Vec<Type>) -> usize {
    seen.iter().position(|known| *known == variable).unwrap_or_else(|| {
        seen.push(variable);
        seen.len() - 1
    })
}
