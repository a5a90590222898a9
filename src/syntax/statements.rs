//! Tokens to a file: one statement at a time, so that an error in one hides none in the next.

use super::definitions::Definition;
use super::diagnostic::{Diagnostics, Span, line_breaks};
use super::elaborate::{Elaborated, Elaborator};
use super::grammar::{self, At, DerivationPiece, Grammar, RawPair, RawStatement};
use super::lexer::{self, Keyword, Token};
use super::{Claim, Expectation, File, Item, Owner, Part, Scope, Statement, Text};
use crate::calculus::{self, CalculusRef, Label, Technique};
use crate::kernel::{By, Derivation, Witness};
use crate::limits::{MAX_NESTING, MAX_STATEMENT_TOKENS, MAX_TOKENS};
use crate::term::{Name, Pair, Term};
use chumsky::error::EmptyErr;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;

/// Past this many errors, the rest of a file is not read.
const MOST_ERRORS: usize = 1000;

pub fn parse_term(text: &str, calculus: CalculusRef, scope: &Scope) -> Result<Term, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    let all = 0..tokens.len();
    let term = source
        .parse(&grammar::term(), &grammar::term(), &all)
        .and_then(|pieces| elaborator.term(&pieces, None));
    source.collect(&mut elaborator, &all);
    source.diagnostics.or(term.map(|read| read.term))
}

/// `t ~ s` or `t !~ s`. Its unknowns must be used as they are in `beside`.
pub fn parse_pair(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    beside: Option<&Claim>,
) -> Result<(Pair, Expectation), Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    if let Some(claim) = beside {
        let pairs = claim.pairs().map(|(_, pair)| pair).chain([&claim.goal]);
        elaborator.unknowns.extend(pairs.filter(|pair| pair.has_unknowns()).flat_map(Pair::unknowns));
    }
    let all = 0..tokens.len();
    let pair =
        source.parse(&grammar::pair(), &grammar::pair(), &all).and_then(|raw| pair(&mut elaborator, &raw));
    source.collect(&mut elaborator, &all);
    source.diagnostics.or(pair)
}

pub fn parse_derivation(text: &str, calculus: CalculusRef) -> Result<Derivation, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let all = 0..tokens.len();
    let read = source
        .parse(&grammar::derivation(), &grammar::derivation(), &all)
        .map(|pieces| derivation(&pieces, calculus));
    let read = read.and_then(|read| read.map_err(|(message, at)| source.report(&all, at, message)).ok());
    source.diagnostics.or(read)
}

/// Whether `text` is meant as two terms and not as one.
pub fn is_pair(text: &str) -> bool {
    lexer::tokens(text).0.iter().any(|token| matches!(token, Token::Symbol('~') | Token::NotBisimilar))
}

/// Whether a derivation could cite a pair by this name.
pub fn is_pair_name(text: &str, calculus: CalculusRef) -> bool {
    let is_axiom = Technique::named(text).is_some_and(|t| t.is_axiom() && calculus.has_technique(t));
    let is_word = match lexer::tokens(text).0[..] {
        [Token::Name(name)] => name.as_str() == text,
        [Token::Keyword(keyword)] => !keyword.starts_statement(),
        _ => false,
    };
    is_word && !is_axiom && text != "todo"
}

pub fn parse_file(text: &str) -> Result<File, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let mut builder = Builder::new();
    let (quick, grammar) = (grammar::statement::<EmptyErr>(), grammar::statement());
    let starts = (0..tokens.len()).filter(|index| *index == 0 || starts_statement(&tokens, *index));
    let mut starts = starts.take_while(|_| tokens.len() <= MAX_TOKENS).peekable();
    let (mut offset, mut line) = (0, 1);
    while let Some(start) = starts.next().filter(|_| source.diagnostics.count() < MOST_ERRORS) {
        let range = start..starts.peek().copied().unwrap_or(tokens.len());
        let body = spans[start].start..spans[range.end - 1].end;
        let gap = &text[body.end..spans.get(range.end).map_or(text.len(), |next| next.start)];
        let line_end = gap.find(['\n', '\r']).or(starts.peek().is_none().then_some(gap.len()));
        let (tail, ends_line) = (&gap[..line_end.unwrap_or(0)], line_end.is_some());
        let own = Text {
            lead: text[offset..body.start].into(),
            body: text[body.clone()].into(),
            tail: tail.into(),
            ends_line,
        };
        line += line_breaks(&own.lead);
        let lines = line_breaks(&own.body);
        match tokens[start] {
            Token::Keyword(keyword) if keyword.starts_statement() => {
                match source.parse(&quick, &grammar, &range) {
                    Some(statement) => builder.add(statement, own, line),
                    None => builder.skip(&tokens[range.clone()]),
                }
            }
            _ => source.report(
                &range,
                start..start + 1,
                "expected `calculus`, `def` or `claim`, as in `claim name: t ~ s`",
            ),
        }
        source.collect(&mut builder.elaborator, &range);
        (offset, line) = (body.end + tail.len(), line + lines);
    }
    source.diagnostics.or(Some(builder.finish(text[offset..].into(), newline(text))))
}

/// A keyword where a name must stand is left to be an error of the statement that it is in.
fn starts_statement(tokens: &[Token], index: usize) -> bool {
    let is_start = |token: &Token| matches!(token, Token::Keyword(keyword) if keyword.starts_statement());
    let wants_name =
        matches!(tokens[index - 1], Token::Symbol('\\') | Token::Keyword(Keyword::Def | Keyword::Let));
    is_start(&tokens[index]) && !wants_name
}

fn newline(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// The tokens of a text, and the errors found in them.
struct Source<'t> {
    tokens: &'t [Token],
    spans: &'t [Span],
    diagnostics: Diagnostics,
}

impl<'t> Source<'t> {
    fn new(text: &str, tokens: &'t [Token], spans: &'t [Span]) -> Source<'t> {
        let mut diagnostics = Diagnostics::default();
        if let Some(span) = spans.get(MAX_TOKENS) {
            diagnostics.report(
                span.start..text.len(),
                format!("the text goes past the limit of {MAX_TOKENS} tokens"),
            );
        }
        Source { tokens, spans, diagnostics }
    }

    /// `at` is past the statement `within` if something is missing at its end.
    fn report(&mut self, within: &Range<usize>, at: Range<usize>, message: impl Into<String>) {
        let end =
            at.end.max(at.start + 1).min(within.end).checked_sub(1).map_or(0, |last| self.spans[last].end);
        let start = if at.start < within.end { self.spans[at.start].start } else { end };
        self.diagnostics.report(start..end, message);
    }

    fn collect(&mut self, elaborator: &mut Elaborator, within: &Range<usize>) {
        for (message, at) in elaborator.errors.drain(..).take(MOST_ERRORS) {
            self.report(within, within.start + at.start..within.start + at.end, message);
        }
    }

    fn parse<O>(
        &mut self,
        quick: &impl Grammar<'t, O, EmptyErr>,
        grammar: &impl Grammar<'t, O>,
        within: &Range<usize>,
    ) -> Option<O> {
        let errors = self.diagnostics.count();
        let unreadable = within.clone().filter_map(|index| Some((index, unreadable(self.tokens[index])?)));
        for (index, message) in unreadable.take(3).collect::<Vec<_>>() {
            self.report(within, index..index + 1, message);
        }
        if let Some((index, message)) =
            past_a_limit(&self.tokens[within.clone()]).filter(|_| self.tokens.len() <= MAX_TOKENS)
        {
            self.report(within, within.start + index..within.start + index + 1, message);
        }
        if self.diagnostics.count() > errors || self.tokens.len() > MAX_TOKENS {
            return None;
        }
        if let Some(output) = quick.parse(&self.tokens[within.clone()]).into_output() {
            return Some(output);
        }
        let (output, errors) = grammar.parse(&self.tokens[within.clone()]).into_output_errors();
        for error in errors {
            let index = within.start + error.span().start;
            let found = self.tokens.get(index).map_or("nothing more".into(), Token::to_string);
            let hint = match self.tokens.get(index) {
                Some(Token::Symbol('=')) => "; a pair is written `t ~ s`",
                _ => "",
            };
            self.report(
                within,
                index..index + 1,
                format!("expected {}, found {found}{hint}", grammar::expected(&error)),
            );
        }
        output
    }
}

/// A look at the tokens alone, so that an enormous statement is refused before the time goes into reading it.
fn past_a_limit(tokens: &[Token]) -> Option<(usize, String)> {
    let (mut depth, mut outer) = (0, Vec::new());
    for (index, token) in tokens.iter().enumerate().take_while(|_| tokens.len() > MAX_NESTING) {
        match token {
            Token::Symbol('(' | '<' | '[' | '{') => {
                outer.push(depth);
                depth += 1;
            }
            Token::Symbol('\\') => depth += 1,
            Token::Symbol(')' | '>' | ']' | '}') => depth = outer.pop().unwrap_or(0),
            Token::Symbol(',' | '~') | Token::NotBisimilar => {
                depth = outer.last().map_or(0, |depth| depth + 1)
            }
            _ => {}
        }
        if depth > MAX_NESTING {
            return Some((index, format!("this is nested past the limit of {MAX_NESTING} levels")));
        }
    }
    let message = || format!("the statement goes past the limit of {MAX_STATEMENT_TOKENS} tokens");
    (tokens.len() > MAX_STATEMENT_TOKENS).then(|| (MAX_STATEMENT_TOKENS, message()))
}

fn unreadable(token: Token) -> Option<String> {
    match token {
        Token::BadNumber => Some("a name cannot start with a digit; put a space after a numeral".into()),
        Token::Invalid(c) => {
            let hint = match c {
                '–' | '—' | '−' | '#' | '/' | ';' | '%' => "; a comment starts with `--`",
                '‹' | '›' | '«' | '»' => "; a reset is written `<t>`",
                '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
                    "; it is invisible, so delete it or type a space"
                }
                '\x1b' => "; it starts a terminal's colour code, so copy the text without colours",
                '!' => "; `!~` claims that two terms are not bisimilar",
                _ => "",
            };
            Some(format!("the character `{c}` (U+{:04X}) has no meaning here{hint}", u32::from(c)))
        }
        _ => None,
    }
}

fn pair(elaborator: &mut Elaborator, raw: &RawPair) -> Option<(Pair, Expectation)> {
    let sides: Pair<Elaborated> = raw.sides.map(|pieces| elaborator.term(pieces, None)).transpose()?;
    let mut pair = sides.map(|side| side.term.clone());
    match (&sides.left.program, &sides.right.program) {
        (None, None) => {
            let mut taken = pair.names();
            pair = elaborator.calculus.term_test(pair, &mut taken);
        }
        (Some(_), Some(_)) => {}
        (Some(tokens), None) | (None, Some(tokens)) => {
            let message =
                "if one side names its context, both must; write `c[..]` or `top[..]` on the other too";
            elaborator.errors.push((message.into(), tokens.clone()));
        }
    }
    Some((pair, if raw.negated.0 { Expectation::NotBisimilar } else { Expectation::Bisimilar }))
}

fn derivation(pieces: &[At<DerivationPiece>], calculus: CalculusRef) -> Result<Derivation, At<String>> {
    let mut open: Vec<(By, Vec<Derivation>, &Range<usize>)> = Vec::new();
    let mut done = None;
    for (piece, tokens) in pieces {
        let error = |message: &str| (message.to_owned(), tokens.clone());
        match (piece, done.take()) {
            (DerivationPiece::Step(..), Some(_)) => return Err(error("expected `,` or `)` before this")),
            (DerivationPiece::Step(..), _) if open.len() >= MAX_NESTING => {
                return Err(error(&format!("this is nested past the limit of {MAX_NESTING} levels")));
            }
            (DerivationPiece::Step(name, numbers, opens), None) => {
                let by = step(*name, numbers.as_ref(), *opens, calculus).map_err(|why| error(&why))?;
                match opens {
                    true => open.push((by, Vec::new(), tokens)),
                    false => done = Some(Derivation::new(by, Vec::new())),
                }
            }
            (_, None) => return Err(error("a derivation is missing before this; `todo` leaves one open")),
            (_, Some(premise)) => {
                let (by, mut premises, opened) =
                    open.pop().ok_or_else(|| error("the derivation has ended before this"))?;
                premises.push(premise);
                match piece {
                    DerivationPiece::Comma => open.push((by, premises, opened)),
                    _ => done = Some(Derivation::new(by, premises)),
                }
            }
        }
    }
    match (open.pop(), done) {
        (None, Some(done)) => Ok(done),
        (open, _) => {
            Err(("this is never closed; a `)` is missing".into(), open.map_or(0..1, |open| open.2.clone())))
        }
    }
}

fn step(
    name: Name,
    numbers: Option<&Pair<Vec<u64>>>,
    opens: bool,
    calculus: CalculusRef,
) -> Result<By, String> {
    match (Technique::named(name.as_str()), numbers) {
        (Some(technique), Some(numbers)) => Witness::read(technique, numbers)
            .map(|witness| By::Technique(technique, Some(witness)))
            .map_err(|why| format!("`{name}` {why}")),
        (None, Some(_)) => Err(format!("`{name}` is not a technique, so it takes no witness")),
        (Some(technique), None) if opens || technique.is_axiom() && calculus.has_technique(technique) => {
            Ok(By::Technique(technique, None))
        }
        _ if name.as_str() == "todo" => Ok(By::Todo),
        _ => Ok(By::Name(name)),
    }
}

/// The claim that `using`, `pair` and `by` lines go to.
struct OpenClaim {
    /// `None` if its own line had an error.
    claim: Option<Claim>,
    visible: usize,
    last_pair: Option<Name>,
    has_using: bool,
    pairs: FxHashSet<Name>,
    justified: FxHashSet<(Owner, Label)>,
}

enum Built {
    Declaration(Text),
    /// With the number of definitions that it sees.
    Claim(Claim, usize),
}

struct Builder {
    elaborator: Elaborator,
    built: Vec<Built>,
    open: Option<OpenClaim>,
    /// Definitions since the open claim's last line, which are its own if it goes on.
    pending: Vec<Text>,
    claims: FxHashSet<Name>,
}

impl Builder {
    fn new() -> Builder {
        let elaborator = Elaborator::new(calculus::LAMBDA, Scope::default());
        Builder {
            elaborator,
            built: Vec::new(),
            open: None,
            pending: Vec::new(),
            claims: FxHashSet::default(),
        }
    }

    fn error(&mut self, tokens: &Range<usize>, message: impl Into<String>) {
        self.elaborator.errors.push((message.into(), tokens.clone()));
    }

    fn close_claim(&mut self) {
        if let Some(OpenClaim { claim: Some(claim), visible, .. }) = self.open.take() {
            self.built.push(Built::Claim(claim, visible));
        }
        self.built.extend(self.pending.drain(..).map(Built::Declaration));
    }

    fn open_claim(&mut self, claim: Option<Claim>) {
        let (visible, (pairs, justified)) = (self.elaborator.scope.count(), Default::default());
        self.open = Some(OpenClaim { claim, visible, last_pair: None, has_using: false, pairs, justified });
    }

    /// Keeps a statement that did not parse from causing errors in later ones.
    fn skip(&mut self, tokens: &[Token]) {
        let name = if let Some(Token::Name(name)) = tokens.get(1) { *name } else { Name::new("") };
        match (tokens[0], &mut self.open) {
            (Token::Keyword(Keyword::Def), _) => self.define(name, 0, None),
            (Token::Keyword(Keyword::Pair), Some(open)) => open.last_pair = Some(name.unique()),
            (Token::Keyword(Keyword::Claim), _) => {
                self.claims.insert(name);
                self.open_claim(None);
            }
            _ => {}
        }
    }

    fn define(&mut self, name: Name, parameters: usize, body: Option<Term>) {
        self.elaborator.scope.define(Definition {
            name,
            parameters,
            body: body.unwrap_or_else(Term::identity),
        });
    }

    fn add(&mut self, statement: RawStatement, text: Text, line: usize) {
        match statement {
            RawStatement::Calculus((name, tokens)) => {
                self.close_claim();
                match calculus::named(&name) {
                    Ok(calculus) => self.elaborator.calculus = calculus,
                    Err(message) => self.error(&tokens, message),
                }
                self.pending.push(text);
            }
            RawStatement::Def { name, parameters, body } => {
                let mut seen = FxHashSet::default();
                if let Some((twice, tokens)) = parameters.iter().find(|(name, _)| !seen.insert(*name)) {
                    self.error(tokens, format!("the parameter `{twice}` is named twice"));
                }
                let unknowns = std::mem::take(&mut self.elaborator.unknowns);
                let read = self.elaborator.term(&body, Some(&parameters));
                self.elaborator.unknowns = unknowns;
                if let Some(tokens) = read.as_ref().and_then(|read| read.program.as_ref()) {
                    self.error(tokens, "a definition stands for a term, not for a program");
                }
                self.define(name.0, parameters.len(), read.map(|read| read.term));
                self.pending.push(text);
            }
            RawStatement::Claim((name, tokens), raw) => {
                self.close_claim();
                if !self.claims.insert(name) {
                    self.error(&tokens, format!("there is already a claim named `{name}`"));
                }
                self.elaborator.unknowns.clear();
                let (calculus, scope, parts) = (self.elaborator.calculus, Scope::default(), Vec::new());
                let claim = pair(&mut self.elaborator, &raw).map(|(goal, expectation)| Claim {
                    name,
                    calculus,
                    scope,
                    goal,
                    expectation,
                    line,
                    text,
                    parts,
                });
                self.open_claim(claim);
            }
            part => match self.open.take() {
                Some(mut open) => {
                    let statement = self.part(&mut open, part).unwrap_or_else(|(message, tokens)| {
                        self.error(&tokens, message);
                        Statement::Other
                    });
                    let definitions =
                        self.pending.drain(..).map(|text| Part { statement: Statement::Other, text });
                    let parts = definitions.chain([Part { statement, text }]).map(Arc::new);
                    open.claim.iter_mut().zip([parts]).for_each(|(claim, parts)| claim.parts.extend(parts));
                    open.visible = self.elaborator.scope.count();
                    self.open = Some(open);
                }
                None => self.error(&(0..1), "this belongs to a claim; write `claim name: t ~ s` first"),
            },
        }
    }

    fn part(&mut self, open: &mut OpenClaim, statement: RawStatement) -> Result<Statement, At<String>> {
        match statement {
            RawStatement::Using(names) => {
                if std::mem::replace(&mut open.has_using, true) {
                    return Err(("this claim already has a `using` line".into(), 0..1));
                }
                for (name, tokens) in &names {
                    if Technique::named(name.as_str()).is_none() && !self.claims.contains(name) {
                        self.error(tokens, format!("`{name}` is neither a technique nor an earlier claim"));
                    }
                }
                Ok(Statement::Using(names.iter().map(|(name, _)| *name).collect()))
            }
            RawStatement::Pair((name, tokens), raw) => {
                let is_new = open.pairs.insert(name);
                open.last_pair = Some(if is_new { name } else { name.unique() });
                let read = pair(&mut self.elaborator, &raw);
                if !is_new {
                    return Err((format!("this claim already has a pair named `{name}`"), tokens));
                }
                if !is_pair_name(name.as_str(), self.elaborator.calculus) {
                    return Err((
                        format!("`{name}` means something else in a derivation; rename the pair"),
                        tokens,
                    ));
                }
                if raw.negated.0 {
                    return Err(("a pair of a relation is written with `~`".into(), raw.negated.1));
                }
                Ok(read.map_or(Statement::Other, |(pair, _)| Statement::Pair(name, pair)))
            }
            RawStatement::By((name, tokens), pieces) => {
                let labels = "goal, step, value, body, argument, argument1, .., context or outer";
                let unknown =
                    || (format!("no obligation is labelled `{name}`; write {labels}"), tokens.clone());
                let label = Label::parse(name.as_str()).ok_or_else(unknown)?;
                let owner = match (label, open.last_pair) {
                    (Label::Goal, _) => Owner::Goal,
                    (_, Some(pair)) => Owner::Pair(pair),
                    (_, None) => {
                        return Err((
                            format!("`by {label}` must follow a pair; a claim owes only `goal`"),
                            tokens,
                        ));
                    }
                };
                if !open.justified.insert((owner, label)) {
                    return Err((format!("there is already a `by {label}` line for this"), tokens));
                }
                Ok(Statement::By(owner, label, derivation(&pieces, self.elaborator.calculus)?))
            }
            _ => Ok(Statement::Other),
        }
    }

    fn finish(mut self, trailer: String, newline: &'static str) -> File {
        self.close_claim();
        let Elaborator { calculus, scope, .. } = self.elaborator;
        let item = |built| match built {
            Built::Declaration(text) => Item::Declaration(Arc::new(text)),
            Built::Claim(claim, visible) => {
                Item::Claim(Arc::new(Claim { scope: scope.first(visible), ..claim }))
            }
        };
        let items = self.built.into_iter().map(item).collect();
        File { items, trailer, calculus, scope, newline }
    }
}
