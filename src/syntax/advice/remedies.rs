//! What a line with an error would be in our syntax, if it looks like that of another tool.

use super::slips::statement_keyword_like;
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::words::fit;
use crate::term::Name;

/// Bytes in a line that is worth respelling.
const LONGEST_LINE: usize = 2000;

/// `is_statement` says whether the line stands in a file, and not alone as a term or a pair.
pub fn remedy(line: &str, is_statement: bool) -> Option<String> {
    let line = line.trim();
    if line.len() > LONGEST_LINE {
        return None;
    }
    let as_statement = comment(line).or_else(|| statement(line)).filter(|_| is_statement);
    match (as_statement, function(line)) {
        (Some(ours), None) => Some(format!("write `{}`", fit(&ours, 100, ".."))),
        (Some(ours), Some(head)) => {
            let start = ours.split_once('=').map_or(ours.as_str(), |(start, _)| start.trim_end());
            Some(format!("write `{} = {head} ..`", fit(start, 60, "..")))
        }
        (None, Some(head)) => Some(format!("a function is written `{head} ..`")),
        (None, None) if handling(line) => {
            Some("a handler is written `handle t with { l x k -> s | return y -> r }`".into())
        }
        (None, None) => {
            matching(line).then(|| "a case analysis is written `match t with { p -> s | q -> r }`".into())
        }
    }
}

/// Whether it has a handler that is not in our form.
fn handling(line: &str) -> bool {
    let tokens = lexer::tokens(line).0;
    let has = |word: &str| tokens.contains(&Token::Name(Name::new(word)));
    let has_clauses = has("with") || line.contains(['{', '|']);
    has_clauses && ["handle", "handler", "try", "effect"].into_iter().any(has)
}

/// Whether it has a `match` or a `case` that is not in our form.
fn matching(line: &str) -> bool {
    let tokens = lexer::tokens(line).0;
    let has = |word: &str| tokens.contains(&Token::Name(Name::new(word)));
    has("with")
        || has("case") && has("of")
        || tokens.contains(&Token::Keyword(Keyword::With)) && line.contains("=>")
}

pub fn comment(line: &str) -> Option<String> {
    let opener =
        ["#", "//", ";", "%", "(*", "/*", "{-"].into_iter().find(|opener| line.starts_with(opener))?;
    let words = line.trim_start_matches(|c| opener.contains(c));
    let words = ["*)", "*/", "-}"].iter().find_map(|closer| words.strip_suffix(closer)).unwrap_or(words);
    Some(format!("-- {}", words.trim()))
}

fn statement(line: &str) -> Option<String> {
    let (tokens, spans) = lexer::tokens(line);
    let from = |index: usize| spans.get(index).map_or("..", |span| line[span.start..].trim_end_matches(';'));
    let is_definer = |token: Token| match token {
        Token::Keyword(keyword) => matches!(keyword, Keyword::Let | Keyword::Def),
        Token::Name(word) => ["define", "Definition", "val", "var", "const", "fun"].contains(&word.as_str()),
        _ => false,
    };
    match tokens[..] {
        [Token::Symbol('('), definer, Token::Name(name), .., Token::Symbol(')')] if is_definer(definer) => {
            return Some(format!("def {name} = {}", from(3).strip_suffix(')').unwrap_or("..")));
        }
        [Token::Name(word), Token::Name(_), ..] if !is_definer(tokens[0]) => {
            let keyword = statement_keyword_like(word.as_str());
            if let Some(keyword) = keyword.filter(|keyword| fits_statement(keyword, &tokens)) {
                return Some(format!("{keyword} {}", from(1)));
            }
        }
        _ => {}
    }
    let first = usize::from(is_definer(*tokens.first()?));
    let names = names_at(&tokens[first..]);
    let sign = first + names.len();
    let sign_length = match tokens[sign..] {
        [Token::Symbol(':'), Token::Symbol('='), ..] => 2,
        [Token::Invalid('≡' | '≔' | '≜' | '≝'), ..] => 1,
        [Token::Symbol('='), Token::Symbol('>'), ..] => return None,
        [Token::Symbol('='), ..] if tokens[0] != Token::Keyword(Keyword::Def) => 1,
        _ => return None,
    };
    // A `let` with its `in` is a term.
    if tokens[0] == Token::Keyword(Keyword::Let) && tokens.contains(&Token::Keyword(Keyword::In)) {
        return None;
    }
    let words: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
    (!words.is_empty()).then(|| format!("def {} = {}", words.join(" "), from(sign + sign_length)))
}

fn fits_statement(keyword: &str, tokens: &[Token]) -> bool {
    match keyword {
        "def" => tokens.contains(&Token::Symbol('=')),
        "using" | "calculus" => !tokens.contains(&Token::Symbol('=')),
        _ => tokens.get(2) == Some(&Token::Symbol(':')),
    }
}

fn names_at(tokens: &[Token]) -> Vec<Name> {
    let name = |token: &Token| if let Token::Name(name) = token { Some(*name) } else { None };
    tokens.iter().map_while(name).collect()
}

/// `\x y.`
fn head(names: &[Name]) -> String {
    format!("\\{}.", names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(" "))
}

/// Our head for the first function in the line that has another language's.
fn function(line: &str) -> Option<String> {
    let tokens = lexer::tokens(line).0;
    let has_branches = line.contains(['|', '{', '}']) || line.contains("match") || matching(line);
    let mut in_our_binders = false;
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        let names = match token {
            Token::Symbol('\\') if ends_binders(&rest[names_at(rest).len()..]) => {
                in_our_binders = true;
                continue;
            }
            Token::Name(_) if in_our_binders => continue,
            Token::Symbol('\\') | Token::Invalid('^') => parameters(rest),
            Token::Name(word) if ["fun", "fn", "lambda", "function"].contains(&word.as_str()) => {
                parameters(rest)
            }
            Token::Name(name) if is_maps_to(rest) && !has_branches => vec![*name],
            _ => Vec::new(),
        };
        in_our_binders = false;
        if !names.is_empty() {
            return Some(head(&names));
        }
    }
    None
}

fn ends_binders(rest: &[Token]) -> bool {
    matches!(rest, [] | [Token::Symbol('.') | Token::Arrow | Token::Keyword(_), ..])
}

fn is_maps_to(rest: &[Token]) -> bool {
    matches!(
        rest,
        [Token::Arrow | Token::Invalid('↦' | '⇒'), ..] | [Token::Symbol('='), Token::Symbol('>'), ..]
    )
}

/// The names in `x y`, `x, y`, `(x y)` or `x\y`.
fn parameters(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    for token in tokens {
        match token {
            Token::Name(name) if name.as_str() == "lambda" => {}
            Token::Name(name) => names.push(*name),
            Token::Symbol(',' | '\\') => {}
            Token::Symbol('(' | '[' | '{') if names.is_empty() => {}
            _ => break,
        }
    }
    names
}
