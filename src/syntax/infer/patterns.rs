//! The types that patterns take apart, and those of their variables.

use super::fault::Demand;
use super::inference::{Inference, Outcome};
use super::types::{DYNAMIC, Former, LIST, NAT, Type};
use crate::syntax::tree::{ExprId, Pattern, Shape};

impl Inference<'_> {
    pub fn parameters(&mut self, patterns: &[Pattern]) -> Outcome<Vec<Type>> {
        let mut types = Vec::new();
        for pattern in patterns {
            let ty = self.types.fresh();
            self.pattern(pattern, ty)?;
            types.push(ty);
        }
        Ok(types)
    }

    /// Binds the variables of `patterns`, which are all for `subject`.
    pub fn take_apart<'p>(
        &mut self,
        subject: ExprId,
        patterns: impl IntoIterator<Item = &'p Pattern>,
    ) -> Outcome<()> {
        let found = self.expr(subject)?;
        // Nothing is known of the parts of what is dynamic, so each pattern may see them in its own way.
        let expected = if self.types.root(found) == DYNAMIC { DYNAMIC } else { self.types.fresh() };
        for pattern in patterns {
            self.pattern(pattern, expected)?;
        }
        let exprs = self.exprs;
        self.require(&exprs[subject].tokens, found, expected, Demand::Subject)?;
        Ok(())
    }

    /// Binds the variables of a pattern for a value of the type `expected`.
    pub fn pattern(&mut self, pattern: &Pattern, expected: Type) -> Outcome<()> {
        let Pattern { shape, parts, tokens } = pattern;
        let is_dynamic = self.types.root(expected) == DYNAMIC;
        let mut any = || if is_dynamic { DYNAMIC } else { self.types.fresh() };
        let (fields, whole) = match shape {
            Shape::Variable(name) => {
                self.bind(name, expected);
                return Ok(());
            }
            Shape::Integer(_) | Shape::Typed(_) => return Ok(()),
            Shape::Numeral(_) => (Vec::new(), self.types.formed(*NAT, &[], tokens)),
            Shape::Tuple => {
                let fields: Vec<Type> = parts.iter().map(|_| any()).collect();
                let whole = self.types.formed(Former::Tuple(fields.len()), &fields, tokens);
                (fields, whole)
            }
            Shape::List => {
                let element = any();
                (vec![element; parts.len()], self.types.formed(*LIST, &[element], tokens))
            }
            Shape::Cons => {
                let element = any();
                let list = self.types.formed(*LIST, &[element], tokens);
                self.heads.extend(parts.first().and_then(Pattern::as_variable).map(|head| head.tokens.start));
                (vec![element, list], list)
            }
            Shape::Named(constructor) => {
                let function = self.name(constructor.name, constructor.tokens.start)?;
                self.types.signature(function)
            }
        };
        self.require(tokens, whole, expected, Demand::Pattern)?;
        for (index, part) in parts.iter().enumerate() {
            let field = fields.get(index).filter(|field| !is_dynamic || !self.types.is_variable(**field));
            let field = field.copied().unwrap_or(DYNAMIC);
            crate::stack::deep(|| self.pattern(part, field))?;
        }
        Ok(())
    }
}
