//! The libraries and the calculus that a typed text needs, where it would otherwise be an error.

use crate::calculus::{CalculusRef, LAMBDA, ML};
use crate::syntax::read::lexer::{self, Keyword, Token, WRITE};
use crate::syntax::read::libraries::{COMBINATORS, Library, PRELUDE};
use crate::syntax::read::past_a_limit;
use crate::syntax::{Diagnostics, Scope};
use crate::term::Name;
use rustc_hash::FxHashSet;

/// What a text was read in.
#[derive(Clone)]
pub struct Setting {
    pub calculus: CalculusRef,
    /// With the libraries.
    pub scope: Scope,
    libraries: &'static [&'static Library],
}

/// The prelude comes last, so that its names win.
static CHOICES: [&[&Library]; 4] = [&[], &[&PRELUDE], &[&COMBINATORS], &[&COMBINATORS, &PRELUDE]];

impl Setting {
    fn new(calculus: CalculusRef, scope: &Scope, libraries: &'static [&'static Library]) -> Setting {
        let mut scope = scope.entering(calculus);
        for library in libraries {
            if let Some(version) = library.version_for(&scope) {
                scope.import(version.scope());
            }
        }
        Setting { calculus, scope, libraries }
    }

    /// The first of `calculi` in which `read` succeeds as it is.
    pub fn without_libraries<T>(
        calculi: &[CalculusRef],
        scope: &Scope,
        read: impl Fn(&Setting) -> Result<T, Diagnostics>,
    ) -> Result<(Setting, T), Diagnostics> {
        let settings = calculi.iter().map(|calculus| Setting::new(*calculus, scope, &[]));
        Diagnostics::best(settings.map(|setting| read(&setting).map(|read| (setting, read))))
    }

    /// The first of `calculi`, with the fewest libraries, in which `read` succeeds on `text`.
    /// Where there is a choice, `ml` is one for a text with its signs.
    pub fn infer<T>(
        text: &str,
        calculi: &[CalculusRef],
        scope: &Scope,
        read: impl Fn(&Setting) -> Result<T, Diagnostics>,
    ) -> Result<(Setting, T), Diagnostics> {
        let tokens = lexer::tokens(text).0;
        let is_too_large = past_a_limit(&tokens).is_some();
        let has_conditional = has_free_conditional(&tokens, scope);
        let calculi = &candidates(&tokens, calculi);
        let needs_prelude = calculi.contains(&ML) && has_free_function(&tokens, &scope.entering(ML));
        drop(tokens);
        // No setting would help, and each attempt reads millions of tokens.
        if is_too_large {
            return Setting::without_libraries(&calculi[..calculi.len().min(1)], scope, read);
        }
        let [none, prelude, combinators, both] = CHOICES;
        let choices = match (scope.entering(LAMBDA).has_prelude(), has_conditional) {
            (true, _) => vec![none, combinators],
            (false, true) => vec![prelude, both, none, combinators],
            (false, false) => vec![none, prelude, combinators, both],
        };
        let mut failures = Vec::new();
        for calculus in calculi {
            // A name of its prelude would pass for a free variable, so the text decides.
            let in_ml = [if needs_prelude { prelude } else { none }];
            let choices = if calculus.has_state() { &in_ml[..] } else { &choices };
            // With every library there, no error is for the lack of one.
            let fullest = choices.iter().map(|libraries| libraries.len()).max();
            for libraries in choices {
                let setting = Setting::new(*calculus, scope, libraries);
                match read(&setting) {
                    Ok(read) => return Ok((setting, read)),
                    Err(errors) if calculus.has_state() => failures.insert(0, Err(errors)),
                    Err(errors) if Some(libraries.len()) == fullest => failures.push(Err(errors)),
                    Err(_) => {}
                }
            }
        }
        Diagnostics::best(failures)
    }

    pub fn library_names(&self) -> Vec<&'static str> {
        self.libraries.iter().map(|library| library.name).collect()
    }

    /// The lines that give a file its libraries.
    pub fn imports(&self) -> Vec<String> {
        self.libraries.iter().map(|library| format!("import \"{}\"", library.name)).collect()
    }
}

/// The calculi to try. An ill-typed text for `ml` is an error, and no reason to read it as untyped.
fn candidates(tokens: &[Token], calculi: &[CalculusRef]) -> Vec<CalculusRef> {
    let has = |token| tokens.contains(&token);
    let reads = |pair: &[Token]| matches!(pair, [Token::Invalid('!'), Token::Name(_) | Token::Symbol('(')]);
    let has_cells = has(Token::Invalid(WRITE)) || tokens.windows(2).any(reads);
    let controls = |token: &Token| match token {
        Token::Keyword(word) => {
            matches!(word, Keyword::Shift | Keyword::Callcc | Keyword::Abort | Keyword::Handle)
        }
        _ => matches!(token, Token::Symbol('?')),
    };
    let mut calculi = calculi.to_vec();
    match calculi.iter().position(|calculus| calculus.has_state()) {
        _ if calculi.len() < 2 => {}
        // Only `ml` reads these, unless the text names a calculus itself.
        _ if has_cells && !has(Token::Keyword(Keyword::Calculus)) => calculi = vec![ML],
        Some(place) if !tokens.iter().any(controls) => calculi.truncate(place + 1),
        None if has(Token::Name(Name::new("ref"))) => calculi.push(ML),
        _ => {}
    }
    calculi
}

/// Whether it has a function of the prelude of `ml` that nothing binds or defines.
fn has_free_function(tokens: &[Token], scope: &Scope) -> bool {
    let names: FxHashSet<Name> = tokens.iter().filter_map(|token| token.name()).collect();
    let is_given = |name: &&Name| Library::giving_in_ml(**name).is_some_and(|it| it.name == PRELUDE.name);
    let is_typed = |name: Name| tokens.windows(2).any(|it| it == [Token::Name(name), Token::Symbol(':')]);
    names.iter().filter(is_given).any(|name| is_free(name.as_str(), tokens, scope) && !is_typed(*name))
}

/// Whether `if`, `then` and `else` are all there, and nothing binds or defines one.
fn has_free_conditional(tokens: &[Token], scope: &Scope) -> bool {
    ["if", "then", "else"].into_iter().all(|word| is_free(word, tokens, scope))
}

fn is_free(word: &str, tokens: &[Token], scope: &Scope) -> bool {
    let mut binds = false;
    let mut occurs = false;
    for token in tokens {
        match token {
            Token::Name(name) if name.as_str() != word => {}
            Token::Name(name) if binds || scope.get(*name).is_some() => return false,
            Token::Name(_) => occurs = true,
            _ => binds = matches!(token, Token::Symbol('\\') | Token::Keyword(Keyword::Let | Keyword::Def)),
        }
    }
    occurs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus;
    use crate::limits::MAX_NESTING;
    use std::cell::Cell;

    #[test]
    fn a_text_past_a_limit_is_read_once() {
        let attempts = |text: &str| {
            let count = Cell::new(0);
            let fail = |_: &Setting| {
                count.set(count.get() + 1);
                Err::<(), _>(Diagnostics::default())
            };
            assert!(Setting::infer(text, &calculus::ALL, &Scope::default(), fail).is_err());
            count.get()
        };
        assert_eq!(attempts("("), calculus::ALL.len() * CHOICES.len());
        assert_eq!(attempts(&"(".repeat(MAX_NESTING + 1)), 1);
    }
}
