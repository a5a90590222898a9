//! Operations and handlers: `do l` and `handle t with { l x k -> s | return y -> s }`.

use super::binders::Role;
use super::grammar::{At, Piece, Tokens};
use super::lexer::{self, Token};
use super::reader::{Elaborated, Nest, Outcome, Outline, Reader};
use super::terms::Pieces;
use crate::syntax::counted;
use crate::syntax::words::is_handler_word;
use crate::term::{Features, Handler, Kind, Name, Term};
use rustc_hash::FxHashMap;

/// A handler whose clauses are being read.
pub struct Clauses {
    body: Term,
    current: Option<Case>,
    /// Each as a function of its binders.
    done: FxHashMap<Case, Term>,
}

/// What a clause is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Case {
    Operation(Name),
    Return,
}

impl Case {
    fn binders(self) -> usize {
        if self == Case::Return { 1 } else { 2 }
    }

    fn miscounted(self, count: usize) -> String {
        let has = counted(count, "binder");
        match self {
            Case::Return => {
                format!("the `return` clause has {has}, and takes one, for the value; write `return y -> ..`")
            }
            Case::Operation(label) => format!(
                "the clause for `{label}` has {has}, and takes two, for the argument and the continuation; \
                 write `{label} x k -> ..`"
            ),
        }
    }

    fn repeated(self) -> String {
        match self {
            Case::Return => "this handler already has a `return` clause; keep one of the two".into(),
            Case::Operation(label) => {
                format!("this handler already has a clause for `{label}`; keep one, or nest two handlers")
            }
        }
    }
}

impl Reader<'_> {
    /// Whether `name` is `do` or `handle`, and nothing here gives it another meaning.
    pub fn is_handler_word(&self, name: Name) -> bool {
        is_handler_word(name, self.file.calculus)
            && !self.binders.is_bound(name)
            && self.file.scope.get(name).is_none()
    }

    /// A `handle` that has its `with` is a piece of its own, so this one has none.
    pub fn handler_word(&mut self, word: Name, tokens: &Tokens, pieces: &mut Pieces) -> Outcome {
        if word.as_str() == "handle" {
            let message = "this `handle` has no `with { .. }`; write `handle t with { l x k -> s }`";
            return Err((message.into(), tokens.clone()));
        }
        match pieces.next() {
            Some((Piece::Name(label), place)) => self.operation(*label, &(tokens.start..place.end)),
            Some((Piece::Constant(keyword), place)) => self.operation(Name::new(keyword.name()), place),
            _ => Err(("a label is missing after this `do`; write `do get v`".into(), tokens.clone())),
        }
    }

    /// The label is the last of the `tokens`.
    pub fn operation(&mut self, label: Name, tokens: &Tokens) -> Outcome {
        let place = tokens.end - 1..tokens.end;
        require_label(label, &place)?;
        self.file.require(Features::HANDLERS, "`do`", tokens);
        self.file.usage.raised.push((label, place.start));
        self.append(Term::new(Kind::Do(label)))
    }

    pub fn open_handle(&mut self, tokens: &Tokens) -> Outcome {
        self.file.require(Features::HANDLERS, "`handle`", tokens);
        self.open(Nest::Handled, tokens)
    }

    /// `with { l x k ->` or `| l x k ->`. Nothing is `written` in `with { }`.
    pub fn clause(&mut self, written: &[At<Token>]) -> Outcome {
        let mut clauses = match self.level.nest {
            Nest::Handled => {
                Box::new(Clauses { body: self.take_term()?, current: None, done: FxHashMap::default() })
            }
            _ => self.end_clause()?,
        };
        if let Some((first, rest)) = written.split_first() {
            let (case, binders) = self.clause_head(first, rest)?;
            if clauses.done.contains_key(&case) {
                return Err((case.repeated(), first.1.clone()));
            }
            self.binders.bind_all(&binders);
            clauses.current = Some(case);
        }
        self.level.nest = Nest::Clause(clauses);
        Ok(())
    }

    fn clause_head(&mut self, first: &At<Token>, rest: &[At<Token>]) -> Outcome<(Case, Vec<At<Name>>)> {
        let (label, place) = name_in_head(first)?;
        let case = if label.as_str() == "return" { Case::Return } else { Case::Operation(label) };
        if case != Case::Return {
            require_label(label, &place)?;
            self.file.usage.handled.push(label);
        }
        let binders = rest.iter().map(name_in_head).collect::<Outcome<Vec<_>>>()?;
        if binders.len() != case.binders() {
            return Err((case.miscounted(binders.len()), place.start..place.end + binders.len()));
        }
        self.file.require_distinct("variable", &binders);
        Ok((case, binders))
    }

    fn end_clause(&mut self) -> Outcome<Box<Clauses>> {
        let Nest::Clause(mut clauses) = std::mem::replace(&mut self.level.nest, Nest::Handled) else {
            return Err(self.level.unfinished());
        };
        let Some(case) = clauses.current.take() else { return Ok(clauses) };
        if self.level.is_empty() {
            let here = self.binders.here;
            return Err(("a term is missing before this".into(), here..here + 1));
        }
        let mut function = self.take_term()?;
        for _ in 0..case.binders() {
            function = Term::lam(self.binders.unbind(self.file, Role::Other), function);
        }
        clauses.done.insert(case, function);
        Ok(clauses)
    }

    pub fn close_handler(&mut self) -> Outcome {
        let Clauses { body, done, .. } = *self.end_clause()?;
        self.leave_empty()?;
        let mut on_return = Term::lam(Name::new("y"), Term::bound(0));
        let mut operations = Vec::new();
        for (case, function) in done {
            match case {
                Case::Operation(label) => operations.push((label, function)),
                Case::Return => on_return = function,
            }
        }
        let term = Term::handle(body, Handler::build(operations, on_return));
        self.append_read(Elaborated::new(term, Outline::Compound))
    }
}

fn name_in_head((token, tokens): &At<Token>) -> Outcome<At<Name>> {
    let message =
        || format!("expected a name, found {token}; a clause is written `l x k -> ..` or `return y -> ..`");
    token.name().map(|name| (name, tokens.clone())).ok_or_else(|| (message(), tokens.clone()))
}

fn require_label(label: Name, tokens: &Tokens) -> Outcome {
    let text = label.as_str();
    let is_name = lexer::tokens(text).0 == [Token::Name(label)];
    if is_name && !["_", "return", "handle", "match"].contains(&text) {
        return Ok(());
    }
    Err((format!("`{text}` cannot be a label; write a name of your own, such as `get`"), tokens.clone()))
}
