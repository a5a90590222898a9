//! The words and signs of other languages, and ours for each.

use super::declarations::capitalised;
use crate::notation::{self, Passing};
use crate::syntax::Scope;
use crate::syntax::scope::Definition;
use crate::term::Name;

/// A word that some language writes between two operands.
pub struct InfixWord {
    pub ours: &'static str,
    /// Whether it is seldom anything else. The others are good names for an argument too.
    pub is_only_infix: bool,
}

pub fn infix_word(word: &str) -> Option<InfixWord> {
    let (ours, is_only_infix) = match word {
        "and" | "andalso" => ("a && b", true),
        "or" | "orelse" => ("a || b", true),
        "xor" => ("if a then not b else b", true),
        "mod" | "rem" | "modulo" | "remainder" => ("mod a b", true),
        "div" | "quot" | "quotient" => ("div a b", true),
        "is" | "equals" => ("a == b", true),
        "eq" => ("a == b", false),
        "plus" => ("a + b", false),
        "minus" => ("a - b", false),
        "times" => ("a * b", false),
        "max" => ("max a b", false),
        "min" => ("min a b", false),
        "elem" => ("elem a b", false),
        "append" => ("append a b", false),
        "cons" => ("a :: b", false),
        "to" => ("range a b", false),
        _ => return None,
    };
    Some(InfixWord { ours, is_only_infix })
}

/// Ours for a sign that we lack.
pub fn infix_sign(sign: &str) -> Option<&'static str> {
    Some(match sign {
        "++" | "@" => "append a b",
        "<>" | "/=" | "=/=" | "!==" => "a != b",
        "===" => "a == b",
        "=<" => "a <= b",
        "$" | "@@" | "<|" => "f (g x)",
        "|>" => "f x",
        ">>=" | "<-" => "let x = t in s",
        _ => return None,
    })
}

/// Whether it names a control operator that no calculus here has.
pub fn is_missing_operator(word: &str) -> bool {
    const WORDS: [&str; 10] = [
        "shift0", "reset0", "control", "control0", "prompt", "prompt0", "letcc", "fcontrol", "cupto",
        "shift₀",
    ];
    WORDS.contains(&word)
}

pub const OUR_OPERATORS: &str = "the operators are `shift k. t`, `<t>` and `callcc k. t`";

/// The constructor that a word in lower case may be meant as, and how a pattern writes it.
pub fn constructor_like<'s>(word: &str, scope: &'s Scope) -> Option<(&'s Definition, String)> {
    let constructor = |name: &str| {
        let definition = scope.get(Name::new(name))?;
        notation::maker(definition.body(Passing::ByValue)).map(|_| definition)
    };
    let synonym = match word {
        "null" | "empty" => "Nil",
        "nothing" => "None",
        "just" => "Some",
        _ => word,
    };
    let definition = constructor(&capitalised(word)).or_else(|| constructor(synonym))?;
    let ours = match definition.name.as_str() {
        "Nil" if definition.is_imported && scope.has_prelude() => "[]",
        "Zero" if definition.is_imported && scope.has_prelude() => "0",
        name => name,
    };
    Some((definition, ours.into()))
}
