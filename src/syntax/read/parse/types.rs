//! Tokens to types, and to the headers and the constructors that have them.

use super::nesting::{Outcome, Parser};
use crate::limits::{MAX_FIELDS, MAX_ML_FIELDS, MAX_PATTERN_DEPTH};
use crate::syntax::read::grammar::{At, RawHeader, RawVariant};
use crate::syntax::read::lexer::{MlToken, Token};
use crate::syntax::tree::{Annotation, Header, Ident, Tokens, TypeExpr, TypeForm, Variant};

impl Parser<'_> {
    /// Its variables stay in force for the rest of the statement, also after an error in their type.
    pub(super) fn header(&mut self, raw: RawHeader) -> Header {
        let mut annotations = Vec::new();
        for run in &raw.annotations {
            let mut types = Types::new(run, self.is_ml());
            let variables = types.variables();
            self.names.declare(&variables);
            let ty = types.annotation(&variables);
            annotations.push(Annotation { variables, ty: self.or_error(ty) });
        }
        Header { annotations, condition: raw.condition.map(|pieces| self.term(pieces)) }
    }

    pub(super) fn variant(&mut self, RawVariant { name, fields }: RawVariant) -> Variant {
        let fields = fields.iter().map(|run| self.or_error(Types::new(run, self.is_ml()).atom()));
        Variant { name, fields: fields.collect() }
    }

    fn or_error(&mut self, ty: Outcome<TypeExpr>) -> TypeExpr {
        ty.unwrap_or_else(|(message, tokens)| {
            self.errors.push((message, tokens.clone()));
            TypeExpr::error(tokens)
        })
    }
}

/// The type of `: T`, which is all of `run`.
pub fn annotated(run: &[At<Token>]) -> Outcome<TypeExpr> {
    let (ty, length) = leading_annotation(run)?;
    match run.get(length) {
        Some((token, tokens)) => {
            Err((format!("expected `)`, found {token}{}", hint_for(*token, "")), tokens.clone()))
        }
        None => Ok(ty),
    }
}

/// The type of the `: T` that `run` starts with, and how many tokens that takes.
pub fn leading_annotation(run: &[At<Token>]) -> Outcome<(TypeExpr, usize)> {
    let mut types = Types::new(run, true);
    types.take(Token::Ml(MlToken::HasType));
    Ok((types.whole()?, run.len() - types.rest.len()))
}

fn hint_for(found: Token, otherwise: &str) -> &str {
    match found.unspaced() {
        Token::Symbol('[') => "; the type of lists is written `List a`",
        Token::Symbol('<') => "; the arguments of a type follow it, as in `List Nat`",
        Token::Operator(crate::notation::Operator::Times) => "; the type of pairs is `(a, b)`",
        _ => otherwise,
    }
}

/// A descent through a run of tokens that is a name, or starts with a bracket.
struct Types<'t> {
    rest: &'t [At<Token>],
    /// The token that comes next.
    here: usize,
    depth: usize,
    most_fields: usize,
}

impl<'t> Types<'t> {
    fn new(run: &'t [At<Token>], is_ml: bool) -> Types<'t> {
        let most_fields = if is_ml { MAX_ML_FIELDS } else { MAX_FIELDS };
        Types { rest: run, here: run.first().map_or(0, |(_, tokens)| tokens.start), depth: 0, most_fields }
    }

    fn peek(&self) -> Option<Token> {
        self.rest.first().map(|(token, _)| token.unspaced())
    }

    fn take(&mut self, token: Token) -> bool {
        let is_next = self.peek() == Some(token);
        if is_next {
            self.rest = &self.rest[1..];
            self.here += 1;
        }
        is_next
    }

    fn name(&mut self) -> Option<Ident> {
        let name = self.peek()?.name()?;
        self.take(Token::Name(name));
        Some(Ident { name, tokens: self.here - 1..self.here })
    }

    fn expected<T>(&self, what: &str, hint: &str) -> Outcome<T> {
        let hint = self.peek().map_or(hint, |found| hint_for(found, hint));
        let found = self.peek().map(|token| format!(", found {token}")).unwrap_or_default();
        Err((format!("expected {what}{found}{hint}"), self.here..self.here + 1))
    }

    /// The `(x y` of `(x y : T)`.
    fn variables(&mut self) -> Vec<Ident> {
        self.take(Token::Symbol('('));
        std::iter::from_fn(|| self.name()).collect()
    }

    /// The rest of it.
    fn annotation(&mut self, variables: &[Ident]) -> Outcome<TypeExpr> {
        const FORM: &str = "; typed variables are written `(m n : Nat) (xs : List a)`";
        if variables.is_empty() {
            return self.expected("a variable", FORM);
        }
        if !self.take(Token::Symbol(':')) {
            return self.expected("`:`", FORM);
        }
        let ty = self.whole()?;
        if self.take(Token::Symbol(')')) { Ok(ty) } else { self.expected("`)`", FORM) }
    }

    fn whole(&mut self) -> Outcome<TypeExpr> {
        let start = self.here;
        let is_marked = matches!(self.peek(), Some(Token::Name(word)) if word.as_str() == "total")
            && matches!(self.rest.get(1), Some((Token::Name(_) | Token::Symbol('('), _)));
        if !is_marked {
            return self.function();
        }
        self.name();
        let mut ty = self.function()?;
        ty.tokens.start = start;
        let TypeForm::Function { is_total } = &mut ty.form else {
            return Err((
                "`total` goes before the type of a function, as in `total a -> b`".into(),
                ty.tokens,
            ));
        };
        *is_total = true;
        Ok(ty)
    }

    fn function(&mut self) -> Outcome<TypeExpr> {
        let argument = self.applied()?;
        if !self.take(Token::Arrow) && !self.take(Token::Ml(MlToken::To)) {
            return Ok(argument);
        }
        let result = self.inner()?;
        let tokens = argument.tokens.start..self.here;
        Ok(TypeExpr { form: TypeForm::Function { is_total: false }, parts: vec![argument, result], tokens })
    }

    fn inner(&mut self) -> Outcome<TypeExpr> {
        if self.depth >= MAX_PATTERN_DEPTH {
            let message = format!("this type is nested past the limit of {MAX_PATTERN_DEPTH} levels");
            return Err((message, self.here..self.here + 1));
        }
        self.depth += 1;
        let ty = crate::stack::deep(|| self.whole());
        self.depth -= 1;
        ty
    }

    fn applied(&mut self) -> Outcome<TypeExpr> {
        let Some(name) = self.name() else { return self.atom() };
        let mut ty = TypeExpr::named(name);
        while matches!(self.peek(), Some(Token::Name(_) | Token::Symbol('('))) {
            ty.parts.push(self.atom()?);
        }
        ty.tokens.end = self.here;
        Ok(ty)
    }

    fn atom(&mut self) -> Outcome<TypeExpr> {
        let start = self.here;
        if let Some(name) = self.name() {
            return Ok(TypeExpr::named(name));
        }
        if !self.take(Token::Symbol('(')) {
            return self.expected("a type", "");
        }
        let mut parts = Vec::new();
        while !self.take(Token::Symbol(')')) {
            if !parts.is_empty() && !self.take(Token::Symbol(',')) {
                return self.expected("`)`", "");
            }
            parts.push(self.inner()?);
        }
        bracketed(parts, start..self.here, self.most_fields)
    }
}

fn bracketed(parts: Vec<TypeExpr>, tokens: Tokens, most: usize) -> Outcome<TypeExpr> {
    match <[TypeExpr; 1]>::try_from(parts) {
        Ok([only]) => Ok(TypeExpr { tokens, ..only }),
        Err(parts) if parts.len() > most => {
            Err((format!("this tuple is past the limit of {most} fields"), tokens))
        }
        Err(parts) => Ok(TypeExpr { form: TypeForm::Tuple, parts, tokens }),
    }
}
