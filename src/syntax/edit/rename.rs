//! Following a renamed definition or claim through the rest of a file.

use crate::calculus::Technique;
use crate::syntax::LINE_ENDS;
use crate::syntax::read::header::{annotations, header_of};
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::read::lines::word_of;
use crate::term::Name;

/// The keyword and the name that a `def` or a `claim` starts with.
fn heading(statement: &str) -> Option<(Keyword, Name)> {
    let tokens = lexer::tokens(statement).0;
    match tokens[..] {
        [Token::Keyword(Keyword::Claim), Token::Name(name), ..] => Some((Keyword::Claim, name)),
        _ => Some((Keyword::Def, tokens[lexer::defined_at(&tokens)?].name()?)),
    }
}

/// Whether the name at `at` is the `l` of `do l` or of a clause `l x k -> t`. Labels have a namespace of their own.
fn is_label(tokens: &[Token], at: usize) -> bool {
    match tokens[at.saturating_sub(1)..] {
        [Token::Name(before), ..] => before.as_str() == "do",
        [Token::Symbol('{' | '|'), _, _, _, Token::Arrow, ..] => true,
        _ => false,
    }
}

/// Whether the name at `at` of a derivation is a citation: not a technique, nor the `back` of a witness.
fn is_cited(tokens: &[Token], at: usize) -> bool {
    let is_technique = tokens[at].name().is_some_and(|name| Technique::named(name.as_str()).is_some());
    match tokens.get(at + 1).map(|next| next.unspaced()) {
        Some(Token::Symbol('[')) => false,
        Some(Token::Symbol('(')) => !is_technique,
        Some(next) => !next.is_word() || tokens[at - 1].unspaced() != Token::Symbol('['),
        None => true,
    }
}

/// Whether the token `at`, in a `using` or a `by` statement, is the word of a line of a proof in `ml`.
fn starts_line_of_proof(tokens: &[Token], at: usize, is_first: impl Fn() -> bool) -> bool {
    let Some(before) = at.checked_sub(1).filter(|_| word_of(tokens[at]).is_some()) else { return false };
    tokens[before] == Token::Keyword(Keyword::By) || tokens[before].is_word() && is_first()
}

/// The first token of a statement at which `name` may mean a definition: none before the condition of its header,
/// and none at all if that has such a variable.
fn first_use(statement: &[Token], name: Name) -> usize {
    let Some(header) = header_of(statement) else { return 0 };
    let mut end = header.start;
    for annotation in annotations(statement, header.start) {
        let mut variables = statement[annotation.clone()].iter().skip(1).map_while(|token| token.name());
        if variables.any(|variable| variable == name) {
            return statement.len();
        }
        end = annotation.end;
    }
    end + 1
}

/// `rest` is the text after a statement that was `old` and is now `new`. If that renames it, so are its uses.
pub fn with_uses_renamed(old: &str, new: &str, rest: &str) -> String {
    let Some(((kind, old), (_, new))) =
        heading(old).zip(heading(new)).filter(|(old, new)| old.0 == new.0 && old.1 != new.1)
    else {
        return rest.into();
    };
    let (tokens, spans) = lexer::tokens(rest);
    let name_at = |start: usize| start + lexer::defined_at(&tokens[start..]).unwrap_or(1);
    let is_heading = |at: usize, keyword| {
        tokens[at] == Token::Keyword(keyword) && tokens.get(name_at(at)) == Some(&Token::Name(old))
    };
    let mut text = String::new();
    let mut copied = 0;
    let mut statement = (0, Keyword::Calculus);
    let mut is_hidden = false;
    let mut uses_start = 0;
    for (at, token) in tokens.iter().enumerate() {
        if let Token::Keyword(keyword) = *token
            && keyword.starts_statement()
        {
            // A later definition of the old name hides this one, and a pair hides a claim.
            let claim = (at + 1..tokens.len()).take_while(|at| tokens[*at] != Token::Keyword(Keyword::Claim));
            match (kind, keyword) {
                (Keyword::Def, _) => is_hidden |= at > 0 && is_heading(statement.0, Keyword::Def),
                (_, Keyword::Claim) => is_hidden = claim.into_iter().any(|at| is_heading(at, Keyword::Pair)),
                _ => {}
            }
            statement = (at, keyword);
            uses_start = at + first_use(&tokens[at..], old);
        }
        // A line of a proof in `ml` has terms, as a pair does.
        if starts_line_of_proof(&tokens, at, || {
            rest[..spans[at].start].trim_end_matches([' ', '\t']).ends_with(LINE_ENDS)
        }) && matches!(statement.1, Keyword::Using | Keyword::By)
        {
            statement = (at - 1, Keyword::Pair);
        }
        let is_in_body = at > name_at(statement.0) && !is_hidden;
        let is_use = match (kind, statement.1) {
            (Keyword::Def, Keyword::Def | Keyword::Claim | Keyword::Term | Keyword::Pair) => {
                is_in_body
                    && at >= uses_start
                    && !is_label(&tokens, at)
                    && tokens[at - 1] != Token::Symbol('?')
                    && tokens.get(at + 1) != Some(&Token::Symbol('['))
            }
            (Keyword::Claim, Keyword::By) => is_in_body && is_cited(&tokens, at),
            (Keyword::Claim, Keyword::Using) => true,
            _ => false,
        };
        if is_use && *token == Token::Name(old) {
            text.extend([&rest[copied..spans[at].start], new.as_str()]);
            copied = spans[at].end;
        }
    }
    text + &rest[copied..]
}

#[cfg(test)]
mod tests {
    use super::with_uses_renamed;

    #[test]
    fn a_label_keeps_its_name_when_a_definition_of_that_name_is_renamed() {
        let rest = "\nterm t: handle get (do get I) with { get u k -> get }";
        let renamed = with_uses_renamed("def get = do get", "def read = do get", rest);
        assert_eq!(renamed, "\nterm t: handle read (do get I) with { get u k -> read }");
    }
}
