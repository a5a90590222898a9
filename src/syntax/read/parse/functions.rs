//! Abstractions, `rec`, and what `let` and `def` bind.

use super::heads::require_variable;
use super::nesting::{Nest, Outcome, Parser};
use crate::syntax::read::grammar::{At, Piece, RawDefinition};
use crate::syntax::tree::{Control, Def, ExprId, Function, Group, Head, Ident, Pattern, Shape, Tokens};
use rustc_hash::FxHashMap;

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
pub type Companions = FxHashMap<Option<usize>, Vec<Head>>;

/// A body may call a function that is named only after it, so these are found first.
pub fn companions(pieces: &[At<Piece>]) -> Companions {
    let mut companions = Companions::default();
    let mut lets = Vec::new();
    for (piece, tokens) in pieces {
        match piece {
            Piece::Let(..) | Piece::LetTuple(_) => lets.push(tokens.start),
            Piece::In => _ = lets.pop(),
            Piece::And(head) => {
                companions.entry(lets.last().copied()).or_default().push(head.as_ref().clone())
            }
            _ => {}
        }
    }
    companions
}

impl Parser<'_> {
    pub(super) fn definition(&mut self, raw: RawDefinition) -> Def {
        let RawDefinition { is_recursive, head, template, body } = raw;
        self.names.enter_definition(head.name.name, !head.parameters.is_empty(), is_recursive);
        self.names.bind(&template);
        let mut companions = companions(&body);
        self.start_group(is_recursive, head, companions.remove(&None));
        let last = self.read(body, companions);
        let group = match self.take_nest() {
            Nest::Value(group) => self.end_group(*group, last),
            _ => Group { is_recursive, functions: Vec::new() },
        };
        Def { template, group }
    }

    pub(super) fn open_binders(
        &mut self,
        control: Option<Control>,
        names: Vec<Ident>,
        tokens: &Tokens,
    ) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        self.names.bind(&names);
        self.level.nest = Nest::Binders(control, names);
        Ok(())
    }

    pub(super) fn open_rec(&mut self, head: Box<Head>, tokens: &Tokens) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        self.names.bind([&head.name].into_iter().chain(&head.parameters));
        self.level.nest = Nest::Rec(head);
        Ok(())
    }

    pub(super) fn open_let(
        &mut self,
        is_recursive: bool,
        head: Head,
        companions: Option<Vec<Head>>,
        tokens: &Tokens,
    ) -> Outcome {
        self.open(Nest::Whole, tokens)?;
        self.start_group(is_recursive, head, companions);
        Ok(())
    }

    pub(super) fn open_let_tuple(&mut self, variables: Vec<Ident>, tokens: &Tokens) -> Outcome {
        for variable in &variables {
            require_variable(variable, self.names.scope)?;
        }
        let pattern = Pattern {
            shape: Shape::Tuple,
            parts: variables.into_iter().map(Pattern::variable).collect(),
            tokens: tokens.start + 1..tokens.end - 1,
        };
        self.open(Nest::PatternValue(Box::new(pattern)), tokens)
    }

    fn start_group(&mut self, is_recursive: bool, head: Head, companions: Option<Vec<Head>>) {
        let mut heads = vec![head];
        heads.extend(companions.unwrap_or_default());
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
        self.names.bind(&heads[0].parameters);
        self.level.nest = Nest::Value(Box::new(OpenGroup { is_recursive, heads, bodies: Vec::new(), depth }));
    }

    pub(super) fn and(&mut self, head: &Head, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if !matches!(self.level.nest, Nest::Value(_)) {
            return Err(self.misplaced("this `and` follows no `def rec` or `let rec`", tokens));
        }
        let body = self.take()?;
        if let Nest::Value(group) = &mut self.level.nest {
            group.bodies.push(body);
            self.names.unbind_to(group.depth);
            self.names.bind(&head.parameters);
        }
        Ok(())
    }

    pub(super) fn end_group(&mut self, group: OpenGroup, last: ExprId) -> Group {
        let end = self.exprs[last].tokens.end;
        let mut bodies = group.bodies.into_iter().chain([last]);
        let function = |Head { name, parameters }: Head| {
            let body = bodies.next().unwrap_or_else(|| self.missing(end));
            Function { name, parameters: parameters.into_iter().map(Pattern::variable).collect(), body }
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
