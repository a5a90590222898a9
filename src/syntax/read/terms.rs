//! Pieces to terms: a loop over the pieces, with a stack of the constructs that are still open.

use super::binders::Binders;
use super::elaborator::{Elaborator, within_size};
use super::grammar::{At, Bracket, Piece, Tokens};
use super::letters::without_fonts;
use super::lexer::Keyword;
use crate::limits::{MAX_NESTING, MAX_NUMERAL};
use crate::syntax::diagnostic::too_deep;
use crate::syntax::scope::Definition;
use crate::term::{Features, Kind, Name, Term};

/// A term, and where it named its context if it is `c[t]` or `top[t]`.
pub struct Elaborated {
    pub term: Term,
    pub program: Option<Tokens>,
}

enum Nest {
    Whole,
    Bracket(Bracket),
    Call(Definition),
    Binders(Option<Keyword>, usize),
    LetValue(At<Name>),
    LetBody(Term),
}

/// A construct that is still open, with the application read in it so far.
struct Level {
    nest: Nest,
    opened: Tokens,
    before_commas: Vec<Term>,
    read: Option<Elaborated>,
}

/// The state of reading one term.
struct Reader<'e> {
    file: &'e mut Elaborator,
    level: Level,
    outer: Vec<Level>,
    binders: Binders,
}

impl Elaborator {
    /// `parameters` is `Some` for the body of a definition, which may have no other free variables.
    pub fn term(&mut self, pieces: &[At<Piece>], parameters: Option<&[At<Name>]>) -> Option<Elaborated> {
        let whole = pieces.first()?.1.start..pieces.last()?.1.end;
        let errors = self.errors.len();
        let mut reader = Reader {
            file: self,
            level: Level::new(Nest::Whole, whole.clone()),
            outer: Vec::new(),
            binders: Binders::new(parameters),
        };
        let result = reader.read(pieces).and_then(|read| within_size(&read.term, &whole).map(|()| read));
        match result {
            Ok(read) => (self.errors.len() == errors).then_some(read),
            Err(error) => {
                self.errors.push(error);
                None
            }
        }
    }
}

impl Level {
    fn new(nest: Nest, opened: Tokens) -> Level {
        Level { nest, opened, before_commas: Vec::new(), read: None }
    }

    fn closer(&self) -> Option<char> {
        match self.nest {
            Nest::Bracket(Bracket::Round | Bracket::Reset | Bracket::Abort) | Nest::Call(_) => Some(')'),
            Nest::Bracket(Bracket::Angle) => Some('>'),
            Nest::Bracket(Bracket::Program(_) | Bracket::Parameters(_)) => Some(']'),
            Nest::Bracket(Bracket::Plug(_)) => Some('}'),
            _ => None,
        }
    }

    fn unfinished(&self) -> At<String> {
        let message = self.closer().map_or("this `let` has no `in`".into(), |closer| {
            format!("this is never closed; a `{closer}` is missing")
        });
        (message, self.opened.clone())
    }
}

impl Reader<'_> {
    fn read(&mut self, pieces: &[At<Piece>]) -> Result<Elaborated, At<String>> {
        let end = pieces.last().map_or(0, |(_, tokens)| tokens.end);
        let mut pieces = pieces.iter().peekable();
        while let Some((piece, tokens)) = pieces.next() {
            self.binders.here = tokens.start;
            match piece {
                Piece::Name(name) => match self.definition(*name) {
                    Some(definition) if definition.parameters == 0 => {
                        let term = self.file.expand(&definition, &[], tokens)?;
                        self.append(term);
                    }
                    Some(definition) => {
                        let call = pieces.next_if(|(next, _)| matches!(next, Piece::Open(Bracket::Round)));
                        let (_, bracket) = call.ok_or_else(|| (miscalled(&definition), tokens.clone()))?;
                        self.open(Nest::Call(definition), &(tokens.start..bracket.end))?;
                    }
                    None => {
                        let variable = self.binders.variable(self.file, *name, tokens);
                        self.append(variable);
                    }
                },
                Piece::Numeral(n) => {
                    let n = usize::try_from(*n).ok().filter(|n| *n <= MAX_NUMERAL);
                    let too_large =
                        || (format!("this numeral is past the limit of {MAX_NUMERAL}"), tokens.clone());
                    let numeral = self.file.numeral(n.ok_or_else(too_large)?);
                    self.append(numeral);
                }
                Piece::Constant(keyword) => {
                    let constant = self.constant(*keyword, tokens);
                    self.append(constant);
                }
                Piece::Unknown(name) => self.append_unknown(Kind::Unknown(*name, Box::new([])), tokens),
                Piece::Binders(constant, names) => {
                    self.open(Nest::Binders(*constant, names.len()), tokens)?;
                    for name in names {
                        self.binders.bind(name);
                    }
                }
                Piece::Let(name) => self.open(Nest::LetValue(name.clone()), tokens)?,
                Piece::In => self.let_body(tokens)?,
                Piece::Open(bracket) => self.open(Nest::Bracket(*bracket), tokens)?,
                Piece::Comma => self.comma(tokens)?,
                Piece::Close(closer) => self.close_bracket(*closer, tokens)?,
            }
        }
        self.binders.here = end;
        self.close_binders()?;
        if self.outer.is_empty() { self.take() } else { Err(self.level.unfinished()) }
    }

    /// The definition that `name` stands for here.
    fn definition(&self, name: Name) -> Option<Definition> {
        if self.binders.is_bound(name) {
            return None;
        }
        let scope = &self.file.scope;
        let in_another_font = || match name.as_str().is_ascii() {
            true => None,
            false => scope.get(Name::new(&without_fonts(name.as_str()))),
        };
        scope.get(name).or_else(in_another_font).cloned()
    }

    fn constant(&mut self, keyword: Keyword, tokens: &Tokens) -> Term {
        let term = Term::new(if keyword == Keyword::Shift { Kind::Shift } else { Kind::Callcc });
        self.file.require(term.features(), &format!("`{}`", keyword.name()), tokens);
        term
    }

    fn open(&mut self, nest: Nest, tokens: &Tokens) -> Result<(), At<String>> {
        if self.outer.len().max(self.binders.depth()) >= MAX_NESTING {
            return Err((too_deep(), tokens.clone()));
        }
        self.outer.push(std::mem::replace(&mut self.level, Level::new(nest, tokens.clone())));
        Ok(())
    }

    /// Leaves the current level, and gives it back with what was read in it.
    fn leave(&mut self) -> Result<(Level, Elaborated), At<String>> {
        let read = self.take()?;
        let outer = self.outer.pop().ok_or_else(|| self.level.unfinished())?;
        Ok((std::mem::replace(&mut self.level, outer), read))
    }

    fn take(&mut self) -> Result<Elaborated, At<String>> {
        self.level
            .read
            .take()
            .ok_or_else(|| ("a term is missing after this".into(), self.level.opened.clone()))
    }

    fn plain(&mut self, read: Elaborated) -> Term {
        if let Some(tokens) = read.program {
            let message =
                "a program `c[t]` may stand only as a whole side of a pair, or directly in `abort(..)`";
            self.file.errors.push((message.into(), tokens));
        }
        read.term
    }

    fn append(&mut self, term: Term) {
        self.append_read(Elaborated { term, program: None });
    }

    fn append_read(&mut self, next: Elaborated) {
        self.level.read = Some(match self.level.read.take() {
            None => next,
            Some(function) => {
                Elaborated { term: Term::app(self.plain(function), self.plain(next)), program: None }
            }
        });
    }

    fn append_unknown(&mut self, kind: Kind, tokens: &Tokens) {
        let term = Term::new(kind);
        self.file.use_unknown(&term, tokens);
        self.append(term);
    }

    /// The body of a binder runs as far right as it can, which is to here.
    fn close_binders(&mut self) -> Result<(), At<String>> {
        while matches!(self.level.nest, Nest::Binders(..) | Nest::LetBody(_)) {
            let (level, body) = self.leave()?;
            let body = self.plain(body);
            let term = match level.nest {
                Nest::Binders(constant, count) => {
                    let function =
                        (0..count).fold(body, |body, _| self.binders.abstract_over(self.file, body, true));
                    match constant {
                        Some(keyword) => Term::app(self.constant(keyword, &level.opened), function),
                        None => function,
                    }
                }
                Nest::LetBody(value) => Term::app(self.binders.abstract_over(self.file, body, false), value),
                _ => body,
            };
            self.append(term);
        }
        Ok(())
    }

    fn let_body(&mut self, tokens: &Tokens) -> Result<(), At<String>> {
        self.close_binders()?;
        let Nest::LetValue(name) = &self.level.nest else {
            return Err(match self.level.closer() {
                Some(_) => self.level.unfinished(),
                None => ("this `in` has no `let`".into(), tokens.clone()),
            });
        };
        let name = name.clone();
        let value = self.take()?;
        self.level = Level::new(Nest::LetBody(self.plain(value)), tokens.clone());
        self.binders.bind(&name);
        Ok(())
    }

    fn comma(&mut self, tokens: &Tokens) -> Result<(), At<String>> {
        self.close_binders()?;
        if !matches!(self.level.nest, Nest::Call(_) | Nest::Bracket(Bracket::Parameters(_))) {
            let message = "a comma separates the arguments of a definition or an unknown; application is written `f x y`";
            return Err((message.into(), tokens.clone()));
        }
        let argument = self.take()?;
        let argument = self.plain(argument);
        self.level.before_commas.push(argument);
        Ok(())
    }

    fn close_bracket(&mut self, closer: char, tokens: &Tokens) -> Result<(), At<String>> {
        self.close_binders()?;
        match self.level.closer() {
            Some(expected) if expected == closer => {}
            Some(expected) => {
                return Err((format!("expected `{expected}`, found `{closer}`"), tokens.clone()));
            }
            None if self.outer.is_empty() => {
                return Err((format!("this `{closer}` closes nothing"), tokens.clone()));
            }
            None => return Err(self.level.unfinished()),
        }
        let (Level { nest, opened, before_commas: mut arguments, .. }, read) = self.leave()?;
        let whole = opened.start..tokens.end;
        match nest {
            Nest::Bracket(Bracket::Round) => self.append_read(read),
            Nest::Bracket(Bracket::Abort) => {
                self.file.require(Features::ABORTIVE, "`abort`", &opened);
                self.append(Term::abort(read.term));
            }
            Nest::Bracket(Bracket::Program(c)) => {
                let body = self.plain(read);
                let term = self.program(c, body, &opened);
                self.append_read(Elaborated { term, program: Some(opened) });
            }
            Nest::Bracket(Bracket::Plug(name)) => {
                let body = self.plain(read);
                self.append_unknown(Kind::Plug(name, body), &whole);
            }
            Nest::Bracket(Bracket::Parameters(name)) => {
                arguments.push(self.plain(read));
                self.append_unknown(Kind::Unknown(name, arguments.into()), &whole);
            }
            Nest::Call(definition) => {
                arguments.push(self.plain(read));
                if arguments.len() != definition.parameters {
                    return Err((miscalled(&definition), whole));
                }
                let term = self.file.expand(&definition, &arguments, &whole)?;
                self.append(term);
            }
            _ => {
                self.file.require(Features::DELIMITED, "reset", &opened);
                let body = self.plain(read);
                self.append(Term::reset(body));
            }
        }
        Ok(())
    }

    fn program(&mut self, c: Name, body: Term, tokens: &Tokens) -> Term {
        if c.as_str().starts_with(char::is_uppercase) {
            let message =
                format!("`{c}` is not defined; write `?{c}{{t}}` for any evaluation context around `t`");
            self.file.errors.push((message, tokens.clone()));
        } else if self.binders.in_definition && c.as_str() != "top" {
            self.file
                .errors
                .push((format!("a definition may not use the context variable `{c}`"), tokens.clone()));
        } else {
            self.file.require(Features::ABORTIVE, "programs `c[t]`", tokens);
        }
        if c.as_str() == "top" { body } else { Term::within(c, body) }
    }
}

fn miscalled(Definition { name, parameters, .. }: &Definition) -> String {
    let holes = vec![".."; *parameters].join(", ");
    let plural = if *parameters == 1 { "" } else { "s" };
    format!("`{name}` takes {parameters} argument{plural}; write `{name}({holes})`")
}
