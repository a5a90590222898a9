//! What to write in the place of a name that has no meaning.

use super::spellings::{OUR_OPERATORS, constructor_like, infix_word, is_missing_operator};
use crate::syntax::Scope;
use crate::syntax::diagnostic::MOST_SHOWN;
use crate::syntax::read::environment::Environment;
use crate::syntax::read::libraries::Library;
use crate::syntax::words::is_run_of_letters;
use crate::term::Name;

/// The error for `name`. Its statement has so many `earlier` errors.
pub fn undefined(name: Name, names: &Environment, in_definition: bool, earlier: usize) -> String {
    match name.as_str() {
        "_" => "`_` is the hole of a context; put a term in its place".into(),
        _ if names.defining == Some(name) => {
            format!("`{name}` calls itself; write `def rec {name}` for a recursive definition")
        }
        _ if names.scope.is_ml() => super::ml::undefined(name),
        "ref" if in_definition => "`ref` is free; for cells, write `calculus ml` first".into(),
        "S" => "`S` is not defined; write `shift` for the paper's operator, or add `import \"combinators\"`"
            .into(),
        "K" => "`K` is not defined; write `callcc` for the paper's operator, or add `import \"combinators\"`"
            .into(),
        _ if let Some(library) = Library::giving(name) => library.is_missing(&format!("`{name}`")),
        "A" => "`A` is not defined; write `abort(..)` for the paper's operator, or add `def A = ..`".into(),
        "do" | "handle" if in_definition => {
            format!("`{name}` is free; for effect handlers, write `calculus handlers` first")
        }
        text if let Some(word) = infix_word(text).filter(|word| word.is_only_infix) => {
            format!("`{name}` is free, and is no operator; write `{}`", word.ours)
        }
        text if is_missing_operator(text) => format!("there is no operator `{name}`; {OUR_OPERATORS}"),
        text if let Some((_, ours)) = constructor_like(text, names.scope) => {
            format!("`{name}` is free; for the constructor, write `{ours}`")
        }
        text if let Some(apart) = letters_apart(text, names) => {
            format!("`{name}` is not defined; did you mean `{apart}`?")
        }
        text if text.starts_with(char::is_uppercase) => {
            let similar = (earlier < MOST_SHOWN).then(|| similar_definition(text, names.scope)).flatten();
            let guess = similar.map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
            format!(
                "`{text}` is not defined; {guess}write `?{text}` for any term, or a lower-case name for a variable"
            )
        }
        _ => format!("`{name}` is free; a definition may use only its parameters and earlier definitions"),
    }
}

/// `x x` for `xx`, where each letter has a meaning.
fn letters_apart(text: &str, names: &Environment) -> Option<String> {
    if !is_run_of_letters(text) || text.len() > 16 {
        return None;
    }
    let letters: Vec<String> = text.chars().map(String::from).collect();
    let has_meaning = |name: Name| names.is_bound(name) || names.scope.get(name).is_some();
    letters.iter().all(|letter| has_meaning(Name::new(letter))).then(|| letters.join(" "))
}

fn similar_definition(text: &str, scope: &Scope) -> Option<Name> {
    let close = |name: &Name| strsim::osa_distance(&name.as_str().to_lowercase(), &text.to_lowercase()) <= 1;
    scope.names().take_while(|_| (3..64).contains(&text.len())).find(close)
}
