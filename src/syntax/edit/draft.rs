//! Typed text to statements: a bare claim, term or definition gets the heading that a file needs.

use super::splice::free_name;
use crate::syntax::LINE_ENDS;
use crate::syntax::read::header::{header_of, is_header};
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::read::lines;
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::ops::Range;

pub struct Draft {
    pub text: String,
    /// The keyword of each statement, in order.
    pub statements: Vec<Keyword>,
    /// The bytes of `text` that were not typed.
    added: Vec<Range<usize>>,
}

/// What a typed text amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gist {
    /// One term with no name.
    BareTerm,
    OneClaim,
    /// No claim and no term: definitions, or lines for a claim that is there.
    Additions,
    /// Anything else.
    Work,
}

impl Gist {
    pub fn of(typed: &str) -> Gist {
        let tokens = lexer::tokens(typed).0;
        let is_bare = tokens.first().is_some_and(|first| first.statement().is_none()) && !is_named(&tokens);
        match &Draft::new(typed, FxHashSet::default()).statements[..] {
            [Keyword::Term] if is_bare => Gist::BareTerm,
            [Keyword::Claim] => Gist::OneClaim,
            all if all.contains(&Keyword::Claim) || all.contains(&Keyword::Term) => Gist::Work,
            _ => Gist::Additions,
        }
    }
}

/// What must go before `typed` for it to stand in the place of a statement with this heading, or of a definition.
pub fn missing_heading(typed: &str, old_heading: &str) -> String {
    let tokens = lexer::tokens(typed).0;
    let old_keyword = lexer::tokens(old_heading).0.first().and_then(|first| first.statement());
    match old_keyword {
        _ if tokens.first().is_some_and(|first| first.statement().is_some()) => String::new(),
        Some(keyword) if is_named(&tokens) => format!("{} ", keyword.name()),
        Some(_) if is_header(&tokens) => format!("{} ", old_heading.trim_end_matches(':')),
        Some(_) => format!("{}: ", old_heading.trim_end_matches(':')),
        None if tokens.is_empty() => String::new(),
        None => "def ".into(),
    }
}

impl Draft {
    /// `taken` has the names that a new heading must avoid.
    pub fn new(typed: &str, mut taken: FxHashSet<Name>) -> Draft {
        let (tokens, spans) = lexer::tokens(typed);
        for index in (0..tokens.len()).filter(|index| is_named(&tokens[*index..])) {
            taken.extend(tokens[index].name());
        }
        let starts = starts(&tokens, |index| typed[..spans[index].start].ends_with(LINE_ENDS));
        let mut draft = Draft { text: String::new(), statements: Vec::new(), added: Vec::new() };
        let mut copied = 0;
        for (number, &start) in starts.iter().enumerate() {
            let end = starts.get(number + 1).copied().unwrap_or(tokens.len());
            if let Some(keyword) = tokens[start].statement() {
                draft.statements.push(keyword);
                continue;
            }
            draft.text += &typed[copied..spans[start].start];
            copied = spans[start].start;
            draft.add_heading(&tokens[start..end], &mut taken);
        }
        draft.text += &typed[copied..];
        draft
    }

    /// Lines of a proof in `ml`, which need no heading.
    pub fn of_lines(typed: &str) -> Draft {
        let starts_with_word = |line: &&str| lines::is_line(&lexer::tokens(line).0);
        let statements = typed.split(LINE_ENDS).filter(starts_with_word).map(|_| Keyword::By).collect();
        Draft { text: typed.into(), statements, added: Vec::new() }
    }

    fn add_heading(&mut self, bare: &[Token], taken: &mut FxHashSet<Name>) {
        let has_sign = bare.iter().any(|token| matches!(token, Token::Symbol('~') | Token::NotBisimilar));
        let keyword = match (is_definition(bare), has_sign || header_of(bare).is_some()) {
            (true, _) => Keyword::Def,
            (false, true) => Keyword::Claim,
            (false, false) => Keyword::Term,
        };
        let start = self.text.len();
        self.text.extend([keyword.name(), " "]);
        if keyword != Keyword::Def && !is_named(bare) {
            self.text.extend([free_name(taken).as_str(), if is_header(bare) { " " } else { ": " }]);
        }
        self.added.push(start..self.text.len());
        self.statements.push(keyword);
    }

    /// Where a byte of the draft was in the typed text.
    pub fn typed_offset(&self, offset: usize) -> usize {
        let added_before = self.added.iter().map(|added| offset.clamp(added.start, added.end) - added.start);
        offset - added_before.sum::<usize>()
    }
}

/// `name: ..` or `name (x : ..`
fn is_named(tokens: &[Token]) -> bool {
    let [word, rest @ ..] = tokens else { return false };
    word.is_word() && (rest.first() == Some(&Token::Symbol(':')) || is_header(rest))
}

/// `name x y = ..`, `rec name x = ..` or `name(a, b) = ..`
fn is_definition(tokens: &[Token]) -> bool {
    match tokens {
        [Token::Name(_), Token::Symbol('('), rest @ ..] => {
            let parameters =
                rest.iter().take_while(|token| matches!(token, Token::Name(_) | Token::Symbol(',')));
            rest[parameters.count()..].starts_with(&[Token::Symbol(')'), Token::Symbol('=')])
        }
        // `and` goes on with the definition before it.
        [Token::Name(word), Token::Name(_), ..] if word.as_str() == "and" => false,
        [Token::Name(_), rest @ ..] => {
            rest.iter().find(|token| token.name().is_none()) == Some(&Token::Symbol('='))
        }
        _ => false,
    }
}

/// The first token of each statement. A bare one starts the text, or a line after a finished declaration.
fn starts(tokens: &[Token], starts_line: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut progress = Progress::default();
    let mut header_end = 0;
    for (index, token) in tokens.iter().enumerate() {
        let is_bare = || {
            let before = tokens[index - 1];
            let is_awaited = before.statement().is_some() || before == Token::Keyword(Keyword::Let);
            let is_line = lines::word_of(*token).is_some() && is_header(&tokens[index + 1..]);
            let has_own_name =
                !is_awaited && !is_line && (is_named(&tokens[index..]) || is_definition(&tokens[index..]));
            let has_heading = has_own_name || is_header(&tokens[index..]);
            starts_line(index) && (has_heading || progress.is_finished_declaration() && starts_term(*token))
        };
        if index == 0 || token.statement().is_some() || index >= header_end && is_bare() {
            header_end = header_of(&tokens[index..]).map_or(0, |header| index + header.end);
            starts.push(index);
            progress = Progress { is_definition: is_definition(&tokens[index..]), ..Progress::default() };
        }
        progress.take(*token);
    }
    starts
}

fn starts_term(token: Token) -> bool {
    match token {
        Token::Symbol(symbol) => matches!(symbol, '\\' | '(' | '<' | '?'),
        Token::Keyword(keyword) => !matches!(keyword, Keyword::In | Keyword::With),
        Token::Name(name) => !matches!(name.as_str(), "then" | "else" | "and"),
        Token::Number(_) | Token::SpacedBracket | Token::Invalid('!') => true,
        _ => false,
    }
}

/// Enough about the tokens of a statement so far to tell whether it could end here.
#[derive(Default)]
struct Progress {
    /// Whether it is a `calculus` line, or a definition past its `=`.
    is_declared: bool,
    is_definition: bool,
    /// Brackets and `let`s that are not closed.
    open: usize,
    in_binders: bool,
    could_end: bool,
}

impl Progress {
    fn take(&mut self, token: Token) {
        match token.unspaced() {
            Token::Keyword(Keyword::Calculus | Keyword::Import | Keyword::Data) => self.is_declared = true,
            Token::Keyword(Keyword::Def) => self.is_definition = true,
            Token::Symbol('=') => self.is_declared |= self.is_definition,
            Token::Symbol('(' | '<' | '[' | '{') | Token::Keyword(Keyword::Let) => self.open += 1,
            Token::Symbol(')' | '>' | ']' | '}') | Token::Keyword(Keyword::In) => {
                self.open = self.open.saturating_sub(1)
            }
            Token::Symbol('\\') => self.in_binders = true,
            Token::Symbol('.') | Token::Arrow => self.in_binders = false,
            _ => {}
        }
        let awaits_term = token.name().is_some_and(|name| matches!(name.as_str(), "if" | "then" | "else"));
        self.could_end = !awaits_term
            && matches!(
                token,
                Token::Name(_)
                    | Token::Text(_)
                    | Token::Number(_)
                    | Token::Symbol(')' | '>' | ']' | '}')
                    | Token::Keyword(Keyword::Shift | Keyword::Callcc)
            );
    }

    fn is_finished_declaration(&self) -> bool {
        self.is_declared && self.open == 0 && !self.in_binders && self.could_end
    }
}
