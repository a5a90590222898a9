//! The libraries and the calculus that a typed text needs, where it would otherwise be an error.

use crate::calculus::CalculusRef;
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::read::libraries::{COMBINATORS, Library, PRELUDE};
use crate::syntax::read::past_a_limit;
use crate::syntax::{Diagnostics, Scope};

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
        let mut scope = scope.clone();
        for library in libraries {
            scope.import(library.scope());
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
    pub fn infer<T>(
        text: &str,
        calculi: &[CalculusRef],
        scope: &Scope,
        read: impl Fn(&Setting) -> Result<T, Diagnostics>,
    ) -> Result<(Setting, T), Diagnostics> {
        let tokens = lexer::tokens(text).0;
        let is_too_large = past_a_limit(&tokens).is_some();
        let has_conditional = has_free_conditional(&tokens, scope);
        drop(tokens);
        // No setting would help, and each attempt reads millions of tokens.
        if is_too_large {
            return Setting::without_libraries(&calculi[..calculi.len().min(1)], scope, read);
        }
        let [none, prelude, combinators, both] = CHOICES;
        let choices = match (scope.has_prelude(), has_conditional) {
            (true, _) => vec![none, combinators],
            (false, true) => vec![prelude, both, none, combinators],
            (false, false) => vec![none, prelude, combinators, both],
        };
        // With every library there, no error is for the lack of one.
        let fullest = choices.iter().map(|libraries| libraries.len()).max();
        let mut failures = Vec::new();
        for calculus in calculi {
            for libraries in &choices {
                let setting = Setting::new(*calculus, scope, libraries);
                match read(&setting) {
                    Ok(read) => return Ok((setting, read)),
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

/// Whether `if`, `then` and `else` are all there, and nothing binds or defines one.
fn has_free_conditional(tokens: &[Token], scope: &Scope) -> bool {
    let is_free = |word: &str| {
        let mut binds = false;
        let mut occurs = false;
        for token in tokens {
            match token {
                Token::Name(name) if name.as_str() != word => {}
                Token::Name(name) if binds || scope.get(*name).is_some() => return false,
                Token::Name(_) => occurs = true,
                _ => {
                    binds = matches!(token, Token::Symbol('\\') | Token::Keyword(Keyword::Let | Keyword::Def))
                }
            }
        }
        occurs
    };
    ["if", "then", "else"].into_iter().all(is_free)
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
