//! Pieces to terms: nesting, binding, definitions, and the slips that are errors.

use super::diagnostic::too_deep;
use super::grammar::{At, Bracket, Piece};
use super::lexer::Keyword;
use crate::calculus::CalculusRef;
use crate::limits::{MAX_COPIED, MAX_NESTING, MAX_NUMERAL, MAX_TERM_SIZE};
use crate::syntax::scope::{Definition, Scope};
use crate::syntax::words::is_run_of_letters;
use crate::term::{Features, Kind, Name, Term};
use rustc_hash::FxHashMap;
use std::ops::Range;

type Tokens = Range<usize>;

/// What lasts from one term of a file to the next.
pub struct Elaborator {
    pub calculus: CalculusRef,
    pub scope: Scope,
    pub errors: Vec<At<String>>,
    /// How each unknown of the current claim was first used: its parameters, or `None` for a context.
    pub unknowns: FxHashMap<Name, Option<usize>>,
    /// `numerals[n]` is the body `f (.. (f x))` of `n`, so that all numerals share one chain.
    numerals: Vec<Term>,
    copied: u64,
}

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

struct Binder {
    name: At<Name>,
    used: bool,
}

/// The state of reading one term.
struct Reader<'e> {
    file: &'e mut Elaborator,
    in_definition: bool,
    level: Level,
    outer: Vec<Level>,
    binders: Vec<Binder>,
    bound: FxHashMap<Name, Vec<usize>>,
    /// The last token at which each variable stood with no binder.
    free: FxHashMap<Name, usize>,
}

impl Elaborator {
    pub fn new(calculus: CalculusRef, scope: Scope) -> Elaborator {
        let (errors, unknowns, numerals) = Default::default();
        Elaborator { calculus, scope, errors, unknowns, numerals, copied: 0 }
    }

    /// `parameters` is `Some` for the body of a definition, which may have no other free variables.
    pub fn term(&mut self, pieces: &[At<Piece>], parameters: Option<&[At<Name>]>) -> Option<Elaborated> {
        let whole = pieces.first()?.1.start..pieces.last()?.1.end;
        let errors = self.errors.len();
        let mut reader = Reader {
            file: self,
            in_definition: parameters.is_some(),
            level: Level::new(Nest::Whole, whole.clone()),
            outer: Vec::new(),
            binders: Vec::new(),
            bound: FxHashMap::default(),
            free: FxHashMap::default(),
        };
        parameters.unwrap_or_default().iter().for_each(|parameter| reader.bind(parameter));
        let result = reader.read(pieces).and_then(|read| within_size(&read.term, &whole).map(|()| read));
        result.map_err(|error| self.errors.push(error)).ok().filter(|_| self.errors.len() == errors)
    }

    fn numeral(&mut self, n: usize) -> Term {
        let f = Term::bound(1);
        while self.numerals.len() <= n {
            let next =
                self.numerals.last().map_or_else(|| Term::bound(0), |x| Term::app(f.clone(), x.clone()));
            self.numerals.push(next);
        }
        Term::lam(Name::new("f"), Term::lam(Name::new("x"), self.numerals[n].clone()))
    }

    fn require(&mut self, features: Features, what: &str, tokens: &Tokens) {
        if !(self.calculus.constructs() | Features::UNKNOWNS).has(features) {
            let home = if features.has(Features::DELIMITED) { "shift" } else { "callcc" };
            let calculus = self.calculus.name();
            let message = format!(
                "the calculus `{calculus}` has no {what}; write `calculus {home}` first, or pass `--calculus {home}`"
            );
            self.errors.push((message, tokens.clone()));
        }
    }

    /// Checks the root of `term`, if it is an unknown, against the unknown's other uses.
    fn use_unknown(&mut self, term: &Term, tokens: &Tokens) {
        let (name, sort) = match term.kind() {
            Kind::Unknown(name, parameters) => (*name, Some(parameters.len())),
            Kind::Plug(name, _) => (*name, None),
            _ => return,
        };
        let describe = |sort| match sort {
            None => "as a context".to_owned(),
            Some(1) => "with 1 parameter".to_owned(),
            Some(count) => format!("with {count} parameters"),
        };
        let first = *self.unknowns.entry(name).or_insert(sort);
        if first != sort {
            let (here, before) = (describe(sort), describe(first));
            let message = format!("the unknown `?{name}` is used {here} here, but {before} before");
            self.errors.push((message, tokens.clone()));
        }
        if sort.is_some() && !term.children().iter().all(|v| self.calculus.substitutes(v)) {
            let message = format!("a parameter of `?{name}` is not a value; by value, each must be one");
            self.errors.push((message, tokens.clone()));
        }
    }

    fn expand(
        &mut self,
        definition: &Definition,
        arguments: &[Term],
        tokens: &Tokens,
    ) -> Result<Term, At<String>> {
        let name = definition.name;
        let features = definition.body.features();
        for (construct, what) in
            [(Features::DELIMITED, "shift or reset"), (Features::ABORTIVE, "callcc or abort")]
        {
            if features.has(construct) {
                self.require(construct, &format!("{what}, which `{name}` uses"), tokens);
            }
        }
        // An argument that uses a bound variable is copied at each place where it lands.
        let open: u64 =
            arguments.iter().filter(|a| a.loose() > 0).map(Term::size).fold(0, u64::saturating_add);
        let mut cost = 0_u64;
        definition.body.visit(|term| {
            let lands = matches!(term.kind(), Kind::Bound(1..));
            cost = cost.saturating_add(if lands { open.max(1) } else { 1 });
            !arguments.is_empty() && term.loose() > 0 || term.has_unknowns()
        });
        self.copied = self.copied.saturating_add(cost - 1);
        if self.copied > MAX_COPIED {
            let message = format!(
                "unfolding definitions has copied more than {MAX_COPIED} nodes, the limit for a file"
            );
            return Err((message, tokens.clone()));
        }
        let term = definition.body.instantiate(arguments);
        within_size(&term, tokens)?;
        if features.has(Features::UNKNOWNS) {
            term.visit(|part| {
                self.use_unknown(part, tokens);
                part.has_unknowns()
            });
        }
        Ok(term)
    }
}

fn within_size(term: &Term, tokens: &Tokens) -> Result<(), At<String>> {
    if term.size() <= MAX_TERM_SIZE {
        return Ok(());
    }
    let message =
        format!("with its definitions unfolded this is past the size limit of {MAX_TERM_SIZE} nodes");
    Err((message, tokens.clone()))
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
        let mut pieces = pieces.iter().peekable();
        while let Some((piece, tokens)) = pieces.next() {
            match piece {
                Piece::Name(name) => {
                    match self.file.scope.get(*name).filter(|_| !self.is_bound(*name)).cloned() {
                        Some(definition) if definition.parameters == 0 => {
                            let term = self.file.expand(&definition, &[], tokens)?;
                            self.append(term);
                        }
                        Some(definition) => {
                            let call =
                                pieces.next_if(|(next, _)| matches!(next, Piece::Open(Bracket::Round)));
                            let (_, bracket) =
                                call.ok_or_else(|| (miscalled(&definition), tokens.clone()))?;
                            self.open(Nest::Call(definition), &(tokens.start..bracket.end))?;
                        }
                        None => {
                            let variable = self.variable(*name, tokens);
                            self.append(variable);
                        }
                    }
                }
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
                    names.iter().for_each(|name| self.bind(name));
                }
                Piece::Let(name) => self.open(Nest::LetValue(name.clone()), tokens)?,
                Piece::In => self.let_body(tokens)?,
                Piece::Open(bracket) => self.open(Nest::Bracket(*bracket), tokens)?,
                Piece::Comma => self.comma(tokens)?,
                Piece::Close(closer) => self.close_bracket(*closer, tokens)?,
            }
        }
        self.close_binders()?;
        if self.outer.is_empty() { self.take() } else { Err(self.level.unfinished()) }
    }

    fn is_bound(&self, name: Name) -> bool {
        self.bound.get(&name).is_some_and(|binders| !binders.is_empty())
    }

    fn bind(&mut self, name: &At<Name>) {
        self.bound.entry(name.0).or_default().push(self.binders.len());
        self.binders.push(Binder { name: name.clone(), used: false });
    }

    /// Closes the innermost binder around `body`.
    fn abstract_over(&mut self, body: Term, may_be_a_slip: bool) -> Term {
        let Some(Binder { name: (name, tokens), used }) = self.binders.pop() else { return body };
        self.bound.entry(name).or_default().pop();
        let text = name.as_str();
        if may_be_a_slip && !used && is_run_of_letters(text) {
            let letters: Vec<String> = text.chars().map(String::from).collect();
            if letters.iter().any(|letter| self.free.get(&Name::new(letter)) > Some(&tokens.start)) {
                let apart = letters.join(" ");
                let message =
                    format!("`{text}` is one binder, and it is never used; for several, write `\\{apart}.`");
                self.file.errors.push((message, tokens));
            }
        }
        Term::lam(if text == "_" { Name::new("u") } else { name }, body)
    }

    fn variable(&mut self, name: Name, tokens: &Tokens) -> Term {
        let binder = self.bound.get(&name).and_then(|binders| binders.last());
        let complaint = match (name.as_str(), binder) {
            ("_", _) => "`_` is the hole of a context; put a term in its place".into(),
            (_, Some(&binder)) => {
                self.binders[binder].used = true;
                return Term::bound((self.binders.len() - 1 - binder) as u32);
            }
            ("S", _) => {
                "`S` is not defined; write `shift` for the paper's operator, or add `def S = ..`".into()
            }
            ("K", _) => {
                "`K` is not defined; write `callcc` for the paper's operator, or add `def K = ..`".into()
            }
            ("A", _) => {
                "`A` is not defined; write `abort(..)` for the paper's operator, or add `def A = ..`".into()
            }
            (text, _) if text.starts_with(char::is_uppercase) => {
                let guess = self.similar_definition(text).map(|name| format!("did you mean `{name}`? "));
                let guess = guess.unwrap_or_default();
                format!(
                    "`{text}` is not defined; {guess}write `?{text}` for any term, or a lower-case name for a variable"
                )
            }
            _ if self.in_definition => {
                format!("`{name}` is free; a definition may use only its parameters and earlier definitions")
            }
            _ => String::new(),
        };
        if !complaint.is_empty() {
            self.file.errors.push((complaint, tokens.clone()));
        }
        self.free.insert(name, tokens.start);
        Term::var(name)
    }

    fn similar_definition(&self, text: &str) -> Option<Name> {
        let worth_looking = self.file.errors.len() < 20 && (3..64).contains(&text.len());
        let close =
            |name: &Name| strsim::osa_distance(&name.as_str().to_lowercase(), &text.to_lowercase()) <= 1;
        self.file.scope.names().take_while(|_| worth_looking).find(close)
    }

    fn constant(&mut self, keyword: Keyword, tokens: &Tokens) -> Term {
        let term = Term::new(if keyword == Keyword::Shift { Kind::Shift } else { Kind::Callcc });
        self.file.require(term.features(), &format!("`{}`", keyword.name()), tokens);
        term
    }

    fn open(&mut self, nest: Nest, tokens: &Tokens) -> Result<(), At<String>> {
        if self.outer.len().max(self.binders.len()) >= MAX_NESTING {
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
                    let function = (0..count).fold(body, |body, _| self.abstract_over(body, true));
                    match constant {
                        Some(keyword) => Term::app(self.constant(keyword, &level.opened), function),
                        None => function,
                    }
                }
                Nest::LetBody(value) => Term::app(self.abstract_over(body, false), value),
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
        let (name, value) = (name.clone(), self.take()?);
        self.level = Level::new(Nest::LetBody(self.plain(value)), tokens.clone());
        self.bind(&name);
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
        } else if self.in_definition && c.as_str() != "top" {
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
