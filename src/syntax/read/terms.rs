//! Pieces to terms: the loop over the pieces, names and brackets.

use super::binders::Binders;
use super::elaborator::{Elaborator, within_size};
use super::functions::{Companions, companions};
use super::grammar::{At, Bracket, Piece, Tokens};
use super::letters::without_fonts;
use super::lexer::Keyword;
use super::reader::{Elaborated, Level, Nest, Operand, Outcome, Outline, Reader};
use crate::limits::MAX_NUMERAL;
use crate::syntax::scope::Definition;
use crate::term::{Features, Kind, Name, Term};

pub type Pieces<'p> = std::iter::Peekable<std::slice::Iter<'p, At<Piece>>>;

impl Elaborator {
    pub fn term(&mut self, pieces: &[At<Piece>]) -> Option<Elaborated> {
        let whole = pieces.first()?.1.start..pieces.last()?.1.end;
        self.attempt(|file| {
            let mut reader = Reader::new(file, whole.clone(), Binders::default());
            reader.read(pieces, companions(pieces))?;
            let read = reader.take()?;
            within_size(&read.term, &whole)?;
            Ok(read)
        })
    }
}

impl Reader<'_> {
    /// Leaves the whole term in the outermost level.
    pub fn read(&mut self, pieces: &[At<Piece>], mut companions: Companions) -> Outcome {
        let end = pieces.last().map_or(0, |(_, tokens)| tokens.end);
        let mut pieces = pieces.iter().peekable();
        while let Some((piece, tokens)) = pieces.next() {
            self.binders.here = tokens.start;
            match piece {
                Piece::Name(name) => self.name(*name, tokens, &mut pieces)?,
                Piece::Numeral(n) => self.numeral(*n, tokens)?,
                Piece::Constant(keyword) => {
                    let constant = self.constant(*keyword, tokens);
                    self.append(constant)?;
                }
                Piece::Unknown(name) => match self.own_bracket(&mut pieces) {
                    Some(end) => {
                        self.open(Nest::Bracket(Bracket::Parameters(*name)), &(tokens.start..end))?
                    }
                    None => self.append_unknown(Kind::Unknown(*name, Box::new([])), tokens)?,
                },
                Piece::Binders(constant, names) => {
                    self.open_binders(Nest::Binders(*constant, names.len()), names, tokens)?;
                }
                Piece::Rec(names) => self.open_binders(Nest::Rec(names.len() - 1), names, tokens)?,
                Piece::Let(is_recursive, head) => {
                    self.open_let(*is_recursive, head, companions.remove(&Some(tokens.start)), tokens)?;
                }
                Piece::And(head) => self.and(head, tokens)?,
                Piece::LetTuple(names) => self.open(Nest::TupleValue(names.clone()), tokens)?,
                Piece::In => self.let_body(tokens)?,
                Piece::Match => self.open(Nest::Subject, tokens)?,
                Piece::Handle => self.open_handle(tokens)?,
                Piece::Operation(label) => self.operation(*label, tokens)?,
                Piece::Arm(is_first, pattern) => self.arm(*is_first, pattern, tokens)?,
                Piece::Infix(operator) => self.infix(*operator, tokens)?,
                Piece::Section(operator) => {
                    let function = self.operator(*operator, tokens)?;
                    self.append(function)?;
                }
                Piece::Semicolon => self.semicolon(tokens)?,
                Piece::Square(_) => self.open(Nest::Bracket(Bracket::List), tokens)?,
                Piece::Open(bracket) => self.open(Nest::Bracket(*bracket), tokens)?,
                Piece::Comma => self.comma(tokens)?,
                Piece::Close(closer) => self.close_bracket(*closer, tokens)?,
            }
        }
        self.binders.here = end;
        self.close_open_ended()?;
        if self.outer.is_empty() { Ok(()) } else { Err(self.level.unfinished()) }
    }

    /// Takes a `[` that belongs to the name before it, and gives the token after that.
    fn own_bracket(&self, pieces: &mut Pieces) -> Option<usize> {
        let is_own = |piece: &Piece| matches!(piece, Piece::Square(touches) if *touches || !self.file.scope.has_prelude());
        pieces.next_if(|(piece, _)| is_own(piece)).map(|(_, tokens)| tokens.end)
    }

    fn name(&mut self, name: Name, tokens: &Tokens, pieces: &mut Pieces) -> Outcome {
        if self.file.scope.is_conditional_word(name) && !self.binders.is_bound(name) {
            return match name.as_str() {
                "if" => self.open(Nest::Condition, tokens),
                "then" => self.then(tokens),
                _ => self.otherwise(tokens),
            };
        }
        if self.is_handler_word(name) {
            return self.handler_word(name, tokens, pieces);
        }
        if let Some(end) = self.own_bracket(pieces) {
            return self.open(Nest::Bracket(Bracket::Program(name)), &(tokens.start..end));
        }
        match self.definition(name) {
            Some(definition) if definition.parameters == 0 => {
                let term = self.file.expand(&definition, &[], tokens)?;
                self.append_defined(term, tokens)
            }
            Some(definition) => {
                let call = pieces.next_if(|(next, _)| matches!(next, Piece::Open(Bracket::Round)));
                let (_, bracket) = call.ok_or_else(|| (miscalled(&definition), tokens.clone()))?;
                self.open(Nest::Call(definition), &(tokens.start..bracket.end))
            }
            None => {
                let variable = self.binders.variable(self.file, name, tokens);
                self.append(variable)
            }
        }
    }

    /// The definition that `name` stands for here.
    fn definition(&self, name: Name) -> Option<Definition> {
        if self.binders.is_bound(name) || self.binders.defining == Some(name) {
            return None;
        }
        let scope = &self.file.scope;
        let in_another_font = || match name.as_str().is_ascii() {
            true => None,
            false => scope.get(Name::new(&without_fonts(name.as_str()))),
        };
        scope.get(name).or_else(in_another_font).cloned()
    }

    fn numeral(&mut self, n: u64, tokens: &Tokens) -> Outcome {
        let n = usize::try_from(n).ok().filter(|n| *n <= MAX_NUMERAL);
        let too_large = || (format!("this numeral is past the limit of {MAX_NUMERAL}"), tokens.clone());
        let numeral = self.file.numeral(n.ok_or_else(too_large)?);
        self.append(numeral)
    }

    pub fn constant(&mut self, keyword: Keyword, tokens: &Tokens) -> Term {
        let term = Term::new(if keyword == Keyword::Shift { Kind::Shift } else { Kind::Callcc });
        self.file.require(term.features(), &format!("`{}`", keyword.name()), tokens);
        term
    }

    fn append_unknown(&mut self, kind: Kind, tokens: &Tokens) -> Outcome {
        let term = Term::new(kind);
        self.file.use_unknown(&term, tokens);
        self.append(term)
    }

    fn comma(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match self.level.nest {
            Nest::Call(_) | Nest::Bracket(Bracket::Parameters(_) | Bracket::List) => {}
            Nest::Bracket(Bracket::Round) if self.file.scope.has_prelude() => {}
            Nest::Bracket(Bracket::Round) => {
                let message =
                    "application is written `f x y`; for a tuple, add the line `import \"prelude\"` first";
                return Err((message.into(), tokens.clone()));
            }
            Nest::Bracket(Bracket::Program(_)) if !self.file.calculus.has_programs() => {
                return Err((self.no_list(), self.level.opened.clone()));
            }
            _ => {
                let message = "a comma separates the parts of a tuple or a list, or the arguments of a definition or an unknown";
                return Err((message.into(), tokens.clone()));
            }
        }
        let argument = self.take_operand()?;
        self.level.before_commas.push(argument);
        Ok(())
    }

    /// Why a `[` after a name starts no list.
    fn no_list(&self) -> String {
        match self.file.scope.has_prelude() {
            true => "a `[` that touches a name is `c[t]`; put a space before a list".into(),
            false => super::libraries::PRELUDE.is_missing("a list"),
        }
    }

    fn close_bracket(&mut self, closer: char, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match self.level.closer() {
            Some(expected) if expected == closer => {}
            Some(expected) => {
                return Err((format!("expected `{expected}`, found `{closer}`"), tokens.clone()));
            }
            None if closer == '>' => {
                return Err(("this `>` closes nothing; numbers compare with `<=`".into(), tokens.clone()));
            }
            None => return Err(self.misplaced(&format!("this `{closer}` closes nothing"), tokens)),
        }
        let whole = self.level.opened.start..tokens.end;
        let holds_nothing = self.level.is_empty() && self.level.before_commas.is_empty();
        match self.level.nest {
            Nest::Arm(_) => self.close_match(),
            Nest::Clause(_) => self.close_handler(),
            Nest::Bracket(Bracket::Program(_)) if holds_nothing => Err((self.no_list(), whole)),
            Nest::Bracket(Bracket::Round | Bracket::List) if holds_nothing => {
                let level = self.leave_empty()?;
                self.close_items(level.nest, Vec::new(), &whole)
            }
            _ => {
                let (level, read) = self.leave()?;
                self.close_around(level, read, &whole)
            }
        }
    }

    fn close_around(&mut self, level: Level, read: Elaborated, whole: &Tokens) -> Outcome {
        let Level { nest, opened, before_commas: mut items, .. } = level;
        match nest {
            Nest::Bracket(Bracket::Round) if items.is_empty() => self.append_read(read.bracketed()),
            Nest::Bracket(Bracket::Abort) => {
                self.file.require(Features::ABORTIVE, "`abort`", &opened);
                self.append(Term::abort(read.term))
            }
            Nest::Bracket(Bracket::Program(c)) => {
                let body = self.plain(read);
                let term = self.program(c, body, &opened);
                self.append_read(Elaborated { term, program: Some(opened), outline: Outline::Atom })
            }
            Nest::Bracket(Bracket::Plug(name)) => {
                let body = self.plain(read);
                self.append_unknown(Kind::Plug(name, body), whole)
            }
            Nest::Bracket(Bracket::Angle | Bracket::Reset) => {
                self.file.require(Features::DELIMITED, "reset", &opened);
                let body = self.plain(read);
                self.append(Term::reset(body))
            }
            _ => {
                items.push(self.operand(read));
                self.close_items(nest, items, whole)
            }
        }
    }

    /// The brackets that hold several terms.
    fn close_items(&mut self, nest: Nest, items: Vec<Operand>, whole: &Tokens) -> Outcome {
        let terms = || items.iter().map(|item| item.term.clone()).collect::<Vec<_>>();
        let term = match nest {
            Nest::Bracket(Bracket::Parameters(name)) => {
                return self.append_unknown(Kind::Unknown(name, terms().into()), whole);
            }
            Nest::Call(definition) if items.len() != definition.parameters => {
                return Err((miscalled(&definition), whole.clone()));
            }
            Nest::Call(definition) => self.file.expand(&definition, &terms(), whole)?,
            Nest::Bracket(Bracket::List) => self.list(items, whole)?,
            _ => self.construct(self.tuple(items.len(), whole)?, &items, whole)?,
        };
        self.append(term)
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
