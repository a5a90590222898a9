//! Abstractions, `rec`, and what `let` and `def` bind.

use super::nesting::{Nest, Outcome, Parser};
use super::patterns::Patterns;
use crate::notation::Operator;
use crate::syntax::read::grammar::{At, Parameters, Piece, RawDefinition, RawHead};
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::{Control, Def, ExprId, Function, Group, Ident, Pattern, Tokens, variables};
use rustc_hash::FxHashMap;

/// A [`Function`] before its body.
pub struct Head {
    pub name: Ident,
    pub parameters: Vec<Pattern>,
}

/// A [`Group`] that is being read.
pub struct OpenGroup {
    is_recursive: bool,
    heads: Vec<Head>,
    /// Of the first few.
    bodies: Vec<ExprId>,
    /// The number of binders outside the parameters.
    depth: usize,
}

/// For the token of each `let`, the heads that `and` adds to it. Those of a `def` are under `None`.
pub type Companions = FxHashMap<Option<usize>, Vec<RawHead>>;

/// A body may call a function that is named only after it, so these are found first.
pub fn companions(pieces: &[At<Piece>]) -> Companions {
    let mut companions = Companions::default();
    let mut lets = Vec::new();
    for (piece, tokens) in pieces {
        match piece {
            Piece::Let(..) | Piece::LetPattern(_) => lets.push(tokens.start),
            Piece::In => _ = lets.pop(),
            Piece::And(head) => {
                companions.entry(lets.last().copied()).or_default().push(head.as_ref().clone())
            }
            _ => {}
        }
    }
    companions
}

/// The tokens of `(a, b)`.
fn as_tuple(names: &[Ident]) -> Parameters {
    let mut tokens = Vec::new();
    for Ident { name, tokens: at } in names {
        let before = if tokens.is_empty() { '(' } else { ',' };
        tokens.extend([(Token::Symbol(before), at.start - 1..at.start), (Token::Name(*name), at.clone())]);
    }
    tokens.extend(names.last().map(|last| (Token::Symbol(')'), last.tokens.end..last.tokens.end + 1)));
    tokens
}

impl Parser<'_> {
    pub(super) fn definition(&mut self, raw: RawDefinition) -> Def {
        let RawDefinition { is_recursive, mut head, mut template, body } = raw;
        // A template would repeat the effects of its arguments, so in `ml` a space makes `def f (a, b)` a function.
        if self.is_ml() && !template.is_empty() && self.spans[1].end < self.spans[2].start {
            head.parameters = as_tuple(&std::mem::take(&mut template));
        }
        self.names.enter_definition(head.name.name, !head.parameters.is_empty(), is_recursive);
        self.names.bind(&template);
        if Operator::named(head.name.name).is_some_and(Operator::is_connective) {
            let message =
                format!("`{}` runs its right side only if needed, so it cannot be defined", head.name.name);
            self.errors.push((message, head.name.tokens.clone()));
        }
        let mut companions = companions(&body);
        self.start_group(is_recursive, head, companions.remove(&None));
        let last = self.read(body, companions);
        let group = match self.take_nest() {
            Nest::Value(group) => self.end_group(*group, last),
            _ => Group { is_recursive, functions: Vec::new() },
        };
        Def { template, group }
    }

    pub(super) fn read_parameters(&self, written: &Parameters) -> Outcome<Vec<Pattern>> {
        let start = written.first().map_or(0, |(_, tokens)| tokens.start);
        Patterns::new(written, start, self.names.scope).parameters()
    }

    /// After an error the names are still bound, so that their uses are no further errors.
    fn parameters(&mut self, written: &Parameters) -> Vec<Pattern> {
        self.read_parameters(written).unwrap_or_else(|error| {
            self.errors.push(error);
            let variable = |(token, tokens): &At<Token>| {
                Some(Pattern::variable(Ident { name: token.name()?, tokens: tokens.clone() }))
            };
            written.iter().filter_map(variable).collect()
        })
    }

    fn head(&mut self, RawHead { name, parameters }: RawHead) -> Head {
        Head { name, parameters: self.parameters(&parameters) }
    }

    pub(super) fn open_lambda(&mut self, written: &Parameters, tokens: &Tokens) -> Outcome {
        let parameters = Patterns::new(written, tokens.start + 1, self.names.scope).parameters()?;
        self.open(Nest::Whole, tokens)?;
        self.names.bind(variables(&parameters));
        self.level.nest = Nest::Lambda(parameters);
        Ok(())
    }

    pub(super) fn open_capture(&mut self, control: Control, names: Vec<Ident>, tokens: &Tokens) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        self.names.bind(&names);
        self.level.nest = Nest::Capture(control, names);
        Ok(())
    }

    pub(super) fn open_rec(&mut self, head: RawHead, tokens: &Tokens) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        let head = self.head(head);
        self.names.bind([&head.name].into_iter().chain(variables(&head.parameters)));
        self.level.nest = Nest::Rec(Box::new(head));
        Ok(())
    }

    pub(super) fn open_let(
        &mut self,
        is_recursive: bool,
        head: RawHead,
        companions: Option<Vec<RawHead>>,
        tokens: &Tokens,
    ) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        self.start_group(is_recursive, head, companions);
        Ok(())
    }

    pub(super) fn open_let_pattern(&mut self, written: &Parameters, tokens: &Tokens) -> Outcome {
        let pattern = Patterns::new(written, tokens.start + 1, self.names.scope).whole()?;
        self.open(Nest::PatternValue(Box::new(pattern)), tokens)
    }

    fn start_group(&mut self, is_recursive: bool, head: RawHead, companions: Option<Vec<RawHead>>) {
        let raw = [head].into_iter().chain(companions.unwrap_or_default());
        let heads: Vec<Head> = raw.map(|head| self.head(head)).collect();
        if let Some(second) = heads.get(1).filter(|_| !is_recursive) {
            let message = "`and` joins functions that call each other; write `rec` before the first";
            self.errors.push((message.into(), second.name.tokens.clone()));
        }
        // With that error said, the rest is read as it was meant.
        let is_recursive = is_recursive || heads.len() > 1;
        if is_recursive {
            self.names.bind(heads.iter().map(|head| &head.name));
        }
        let depth = self.names.depth();
        self.names.bind(variables(&heads[0].parameters));
        self.level.nest = Nest::Value(Box::new(OpenGroup { is_recursive, heads, bodies: Vec::new(), depth }));
    }

    pub(super) fn and(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if !matches!(self.level.nest, Nest::Value(_)) {
            return Err(self.misplaced("this `and` follows no `def rec` or `let rec`", tokens));
        }
        let body = self.take()?;
        if let Nest::Value(group) = &mut self.level.nest {
            group.bodies.push(body);
            self.names.unbind_to(group.depth);
            self.names.bind(
                group.heads.get(group.bodies.len()).into_iter().flat_map(|head| variables(&head.parameters)),
            );
        }
        Ok(())
    }

    pub(super) fn end_group(&mut self, group: OpenGroup, last: ExprId) -> Group {
        let end = self.exprs[last].tokens.end;
        let mut bodies = group.bodies.into_iter().chain([last]);
        let function = |Head { name, parameters }: Head| {
            let body = bodies.next().unwrap_or_else(|| self.missing(end));
            Function { name, parameters, body }
        };
        Group { is_recursive: group.is_recursive, functions: group.heads.into_iter().map(function).collect() }
    }

    pub(super) fn let_body(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if self.outer.is_empty() || !matches!(self.level.nest, Nest::Value(_) | Nest::PatternValue(_)) {
            return Err(self.misplaced("this `in` has no `let`", tokens));
        }
        let value = self.take()?;
        self.names.unbind_to(self.level.depth);
        let body = match self.take_nest() {
            Nest::Value(group) => {
                let group = self.end_group(*group, value);
                self.names.bind(group.names());
                Nest::LetBody(Box::new(group))
            }
            Nest::PatternValue(pattern) => {
                self.names.bind(pattern.variables());
                Nest::PatternBody(pattern, value)
            }
            other => other,
        };
        self.go_on(body, tokens);
        Ok(())
    }
}
