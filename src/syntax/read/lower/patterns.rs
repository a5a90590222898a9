//! Nested patterns: what each asks for, and whether together they take every value once.

use super::{Lowering, Outcome, fail};
use crate::limits::MAX_PATTERN_NUMERAL;
use crate::notation::{self, Coverage, TooIntricate, prelude};
use crate::syntax::print::spelt;
use crate::syntax::tree::{ExprId, Ident, Pattern, Shape, Tokens};
use crate::term::{Cases, Constructor, DataType, Fit, Host, Name, Term};
use rustc_hash::FxHashMap;

/// The variables of `pattern` that have a name.
pub fn named(pattern: &Pattern) -> impl Iterator<Item = &Ident> {
    pattern.variables().filter(|variable| variable.name != Name::hole())
}

/// The type that the patterns so far give to each part of the subject. A part is the way to it, field by field.
type Types = FxHashMap<Vec<(Constructor, usize)>, DataType>;

impl Lowering<'_> {
    #[inline(never)]
    pub fn nested(
        &mut self,
        host: Host,
        subject: &Term,
        arms: &[(&Pattern, ExprId)],
        head: &Tokens,
    ) -> Outcome {
        let patterns: Vec<&Pattern> = arms.iter().map(|(pattern, _)| *pattern).collect();
        let cases = self.cases(host, &patterns, head)?;
        let mut bodies = Vec::new();
        for (pattern, body) in arms {
            bodies.push(self.below(named(pattern), 0, *body)?);
        }
        self.decided(cases, subject, &bodies, head)
    }

    pub fn decided(&mut self, cases: Cases, subject: &Term, bodies: &[Term], head: &Tokens) -> Outcome {
        let Some(term) = notation::nested(cases, subject, bodies) else { return fail(NO_CONSTRUCTOR, head) };
        self.file.copy(&term, head)?;
        Ok(term)
    }

    pub fn cases(&self, host: Host, patterns: &[&Pattern], head: &Tokens) -> Outcome<Cases> {
        let mut types = Types::default();
        let mut coverage = Coverage::default();
        let mut example = |earlier: &[Fit], wanted: &Fit| {
            coverage
                .example(earlier, wanted)
                .or_else(|TooIntricate| fail("this `match` is too intricate to check; split it in two", head))
        };
        let mut fits = Vec::new();
        for pattern in patterns {
            let fit = self.fit(pattern)?;
            require_types(&fit, &mut Vec::new(), &mut types, &pattern.tokens)?;
            if example(&fits, &fit)?.is_none() {
                return fail(unreached(&fits, &fit), &pattern.tokens);
            }
            fits.push(fit);
        }
        if types.is_empty() {
            return fail(NO_CONSTRUCTOR, head);
        }
        match example(&fits, &Fit::Any)?.map(|missing| shown(&missing)) {
            None => Ok(Cases::new(host, fits)),
            Some(missing) if host == Host::Match => {
                fail(format!("a branch is missing: this `match` has none for `{missing}`"), head)
            }
            Some(missing) => fail(
                format!("this pattern does not fit `{missing}`; write a `match` with a branch for that"),
                &patterns[0].tokens,
            ),
        }
    }

    fn fit(&self, pattern: &Pattern) -> Outcome<Fit> {
        let parts = pattern
            .parts
            .iter()
            .map(|part| crate::stack::deep(|| self.fit(part)))
            .collect::<Outcome<Vec<_>>>()?;
        match &pattern.shape {
            Shape::Variable(Ident { name, .. }) if *name != Name::hole() => Ok(Fit::Variable(*name)),
            Shape::Numeral(n) => {
                self.require_prelude("this pattern", &pattern.tokens)?;
                match usize::try_from(*n) {
                    Ok(n) if n <= MAX_PATTERN_NUMERAL => Ok(Fit::Number(n)),
                    _ => fail(
                        format!("a numeral in a pattern is at most {MAX_PATTERN_NUMERAL}; compare with `==`"),
                        &pattern.tokens,
                    ),
                }
            }
            Shape::List => {
                self.require_prelude("this pattern", &pattern.tokens)?;
                let nil = Fit::Made(prelude::nil(), Vec::new());
                Ok(parts.into_iter().rfold(nil, |tail, head| Fit::Made(prelude::cons(), vec![head, tail])))
            }
            _ => Ok(self
                .constructor_of(pattern)?
                .map_or(Fit::Any, |constructor| Fit::Made(constructor, parts))),
        }
    }
}

pub const NO_CONSTRUCTOR: &str = "this `match` names no constructor, so it has nothing to tell apart";

fn shown(fit: &Fit) -> String {
    spelt(fit, true, &mut fit.variables().map(Name::as_str))
}

fn unreached(earlier: &[Fit], fit: &Fit) -> String {
    let covers =
        |other: &&Fit| matches!(Coverage::default().example(std::slice::from_ref(*other), fit), Ok(None));
    match earlier.iter().find(covers) {
        Some(Fit::Variable(name)) => format!(
            "this branch is never reached, since `{name}` before it is no constructor but a variable, and takes all the rest"
        ),
        Some(other) => {
            format!("this branch is never reached, since `{}` before it takes `{}`", shown(other), shown(fit))
        }
        None => {
            format!("this branch is never reached, since those before it take all that fits `{}`", shown(fit))
        }
    }
}

fn require_types(
    fit: &Fit,
    part: &mut Vec<(Constructor, usize)>,
    types: &mut Types,
    tokens: &Tokens,
) -> Outcome<()> {
    let (constructor, fields) = match fit {
        Fit::Any | Fit::Variable(_) => return Ok(()),
        Fit::Number(_) => (prelude::zero(), &[][..]),
        Fit::Made(constructor, fields) => (*constructor, &fields[..]),
    };
    let is_predecessor = part.last().is_some_and(|(around, _)| *around == prelude::succ());
    let of = *types.entry(part.clone()).or_insert(if is_predecessor {
        prelude::zero().of()
    } else {
        constructor.of()
    });
    if of != constructor.of() {
        let (own, other) = (constructor.of().name(), of.name());
        return fail(
            format!("`{}` is of the type `{own}`, but in its place this `match` is on `{other}`", shown(fit)),
            tokens,
        );
    }
    for (index, field) in fields.iter().enumerate() {
        part.push((constructor, index));
        crate::stack::deep(|| require_types(field, part, types, tokens))?;
        part.pop();
    }
    Ok(())
}
