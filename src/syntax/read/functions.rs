//! Abstractions, `rec`, and what `let` and `def` bind.

use super::binders::{Binders, Role};
use super::elaborator::{Elaborator, within_size};
use super::grammar::{At, Head, Piece, Tokens};
use super::lexer::Keyword;
use super::reader::{Level, Nest, Outcome, Reader};
use crate::notation;
use crate::term::{Name, Note, Term};
use rustc_hash::FxHashMap;

/// One function, or several that `and` joins.
pub struct Group {
    is_recursive: bool,
    heads: Vec<Head>,
    /// Of the first few, each with its parameters bound.
    bodies: Vec<Term>,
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

impl Elaborator {
    /// The bodies of a `def` and of its companions. Each stands below the parameters of the `template`.
    pub fn definitions(
        &mut self,
        is_recursive: bool,
        head: &Head,
        template: &[At<Name>],
        pieces: &[At<Piece>],
    ) -> Option<Vec<Term>> {
        let whole = pieces.first()?.1.start..pieces.last()?.1.end;
        let mut binders = Binders::of_definition(template);
        // A released file may build on its own earlier definition of the name.
        let is_own = self.scope.get(head.name.0).is_some_and(|earlier| !earlier.is_imported);
        let builds_on_earlier = is_own && head.parameters.is_empty();
        if !is_recursive && !builds_on_earlier {
            binders.defining = Some(head.name.0);
        }
        self.attempt(|file| {
            let mut reader = Reader::new(file, whole.clone(), binders);
            let mut companions = companions(pieces);
            let group = reader.start_group(is_recursive, head, companions.remove(&None))?;
            reader.level = Level::new(Nest::Value(group), whole.clone());
            reader.read(pieces, companions)?;
            if let Some(tokens) = reader.level.read.as_ref().and_then(|read| read.program.clone()) {
                return Err(("a definition stands for a term, not for a program".into(), tokens));
            }
            let (_, functions) = reader.end_group()?;
            let mut bodies: Vec<Term> = Vec::new();
            for function in functions {
                let body = if bodies.is_empty() { function } else { function.instantiate(&bodies) };
                within_size(&body, &whole)?;
                bodies.push(body);
            }
            Ok(bodies)
        })
    }
}

impl Reader<'_> {
    pub fn open_binders(&mut self, nest: Nest, names: &[At<Name>], tokens: &Tokens) -> Outcome {
        self.open(nest, tokens)?;
        self.binders.bind_all(names);
        Ok(())
    }

    pub fn close_abstraction(
        &mut self,
        constant: Option<Keyword>,
        count: usize,
        mut body: Term,
        opened: &Tokens,
    ) -> Term {
        for _ in 1..count {
            body = Term::lam(self.binders.unbind(self.file, Role::Lambda), body);
        }
        let first = self.binders.unbind(self.file, Role::Lambda);
        match constant {
            Some(keyword) => notation::capture(self.constant(keyword, opened), first, body),
            None => Term::lam(first, body),
        }
    }

    /// A call of a recursive function has begun before its first parameter is reached.
    fn close_parameters(&mut self, count: usize, is_recursive: bool, mut body: Term) -> Term {
        for index in (0..count).rev() {
            let name = self.binders.unbind(self.file, Role::Other);
            body =
                Term::lam(if is_recursive || index > 0 { name.noted(Note::Parameter) } else { name }, body);
        }
        body
    }

    pub fn close_rec(&mut self, count: usize, body: Term, opened: &Tokens) -> Outcome<Term> {
        let body = self.close_parameters(count, true, body);
        let name = self.binders.unbind(self.file, Role::Other);
        self.recursive(name, body, opened)
    }

    fn recursive(&mut self, name: Name, body: Term, tokens: &Tokens) -> Outcome<Term> {
        self.file.copy(&body, tokens)?;
        Ok(notation::recursive(name, body, self.file.passing()))
    }

    fn start_group(
        &mut self,
        is_recursive: bool,
        head: &Head,
        companions: Option<Vec<Head>>,
    ) -> Outcome<Group> {
        let mut heads = vec![head.clone()];
        heads.extend(companions.unwrap_or_default());
        if let Some(second) = heads.get(1).filter(|_| !is_recursive) {
            let message = "`and` joins functions that call each other; write `rec` before the first";
            return Err((message.into(), second.name.1.clone()));
        }
        let names: Vec<At<Name>> = heads.iter().map(|head| head.name.clone()).collect();
        self.file.require_distinct("function", &names);
        if is_recursive {
            self.binders.bind_all(&names);
        }
        self.bind_parameters(head);
        Ok(Group { is_recursive, heads, bodies: Vec::new() })
    }

    fn bind_parameters(&mut self, head: &Head) {
        self.file.require_distinct("parameter", &head.parameters);
        self.binders.bind_all(&head.parameters);
    }

    pub fn open_let(
        &mut self,
        is_recursive: bool,
        head: &Head,
        companions: Option<Vec<Head>>,
        tokens: &Tokens,
    ) -> Outcome {
        let group = self.start_group(is_recursive, head, companions)?;
        self.open(Nest::Value(group), tokens)
    }

    /// Ends the body that is being read, and takes its group out of the level.
    fn end_body(&mut self) -> Outcome<Group> {
        let body = self.take_term()?;
        let Nest::Value(mut group) = std::mem::replace(&mut self.level.nest, Nest::Whole) else {
            return Err(self.level.unfinished());
        };
        let count = group.heads.get(group.bodies.len()).map_or(0, |head| head.parameters.len());
        group.bodies.push(self.close_parameters(count, group.is_recursive, body));
        Ok(group)
    }

    pub fn and(&mut self, head: &Head, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        if !matches!(self.level.nest, Nest::Value(_)) {
            return Err(self.misplaced("this `and` follows no `def rec` or `let rec`", tokens));
        }
        self.level.nest = Nest::Value(self.end_body()?);
        self.bind_parameters(head);
        Ok(())
    }

    /// Each function stands below one binder for each that comes before it.
    fn end_group(&mut self) -> Outcome<(Vec<Head>, Vec<Term>)> {
        let Group { is_recursive, heads, mut bodies } = self.end_body()?;
        if !is_recursive {
            return Ok((heads, bodies));
        }
        // Bekić's method: tie the last function's knot, and put it into the others.
        let tokens = self.level.opened.clone();
        let mut functions = Vec::new();
        while let Some(body) = bodies.pop() {
            let name = self.binders.unbind(self.file, Role::Other);
            let function = self.recursive(name, body, &tokens)?;
            for earlier in &mut bodies {
                self.file.copy_into(earlier, std::slice::from_ref(&function), &tokens)?;
                *earlier = earlier.open(&function);
                within_size(earlier, &tokens)?;
            }
            functions.push(function);
        }
        functions.reverse();
        Ok((heads, functions))
    }

    pub fn let_body(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match &self.level.nest {
            Nest::TupleValue(names) => self.tuple_body(&names.clone(), tokens),
            Nest::Value(_) if !self.outer.is_empty() => {
                let (heads, functions) = self.end_group()?;
                let counts = heads.iter().map(|head| head.parameters.len());
                self.level =
                    Level::new(Nest::LetBody(functions.into_iter().zip(counts).collect()), tokens.clone());
                for head in &heads {
                    self.file.usage.note_call_without_rec(head);
                    self.binders.bind(&head.name);
                }
                Ok(())
            }
            _ => Err(self.misplaced("this `in` has no `let`", tokens)),
        }
    }

    pub fn close_let(&mut self, values: Vec<(Term, usize)>, mut body: Term) -> Term {
        for (value, parameters) in values.into_iter().rev() {
            body = notation::let_in(self.binders.unbind(self.file, Role::Other), parameters, value, body);
        }
        body
    }
}
