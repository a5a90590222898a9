//! What to write in the place of what is no type.

use super::declarations::capitalised;
use crate::syntax::declared::{arity, type_variables};
use crate::syntax::read::libraries::PRELUDE;
use crate::syntax::tree::{Head, TypeExpr, Variant};
use crate::syntax::words::fit;
use crate::syntax::{Scope, counted};
use crate::term::{DataType, Name};

/// The width at which a declaration is cut.
const WIDEST: usize = 300;

/// `own` is the `data` in which it stands.
pub fn unknown_type(name: Name, own: Option<&Head>, scope: &Scope) -> String {
    let text = name.as_str();
    if let Some(head) = own.filter(|_| !text.starts_with(char::is_uppercase)) {
        let parameters: String = head.parameters.iter().map(|it| format!(" {}", it.name)).collect();
        let own = head.name.name;
        return format!(
            "`{name}` is neither a type nor a parameter of `{own}`; write the field's type, or `data {own}{parameters} {name} = ..`"
        );
    }
    if !scope.has_prelude() && PRELUDE.scope().declared(name).is_some() {
        return PRELUDE.is_missing(&format!("the type `{name}`"));
    }
    let remedy = match ours(text) {
        Some(ours) => format!("write `{ours}`"),
        None if let Some(of) = scope.get(name).and_then(|it| it.type_name()) => {
            format!("it is a constructor of `{of}`")
        }
        None if let Some(similar) = similar_type(text, scope) => format!("did you mean `{similar}`?"),
        None => "declare it above with `data`, or write a type variable, in lower case".into(),
    };
    format!("there is no type `{name}`; {remedy}")
}

/// For the name of a type in another language.
fn ours(foreign: &str) -> Option<&'static str> {
    match foreign.to_lowercase().as_str() {
        "int" | "integer" | "natural" | "number" | "ℕ" => Some("Nat"),
        "boolean" => Some("Bool"),
        "unit" => Some("()"),
        "maybe" => Some("Option"),
        "pair" | "prod" | "tuple" => Some("(a, b)"),
        _ => None,
    }
}

fn similar_type(text: &str, scope: &Scope) -> Option<Name> {
    let is_close =
        |name: &&Name| strsim::osa_distance(&name.as_str().to_lowercase(), &text.to_lowercase()) <= 1;
    let known = scope.type_names().take_while(|_| (3..64).contains(&text.len()));
    known.collect::<Vec<_>>().iter().filter(is_close).min_by_key(|name| name.as_str()).copied()
}

/// The declared type that a type variable may be meant as: `Nat` for `nat` or `int`.
pub fn type_meant_by(variable: Name, scope: &Scope) -> Option<String> {
    let capital = Some(capitalised(variable.as_str())).filter(|it| it.chars().nth(1).is_some());
    let declared = capital.filter(|it| scope.declared(Name::new(it)).is_some());
    declared.or_else(|| ours(variable.as_str()).filter(|it| !it.contains(',')).map(String::from))
}

/// `list a`, `a list`
pub fn applied_variable(name: Name, whole: &TypeExpr, scope: &Scope) -> String {
    let last = whole.parts.last().and_then(TypeExpr::as_word);
    let meant = [Some(name), last].into_iter().flatten().find_map(|word| {
        let of = scope.type_named(Name::new(&capitalised(word.as_str())))?;
        (arity(of) > 0).then(|| applied(of.name(), arity(of)))
    });
    let example = meant.unwrap_or("List a".into());
    format!(
        "`{name}` is a type variable, and takes no arguments; a type comes before its own, as in `{example}`"
    )
}

pub fn wrong_arguments(name: Name, takes: usize, given: usize) -> String {
    let brackets =
        if given > takes && takes > 0 { ", with brackets around an argument of several words" } else { "" };
    format!(
        "the type `{name}` takes {}, and is given {given}; write `{}`{brackets}",
        counted(takes, "argument"),
        fit(&applied(name, takes), WIDEST, "..")
    )
}

fn applied(name: Name, arguments: usize) -> String {
    with_arguments(name, type_variables().take(arguments))
}

fn with_arguments(name: Name, arguments: impl Iterator<Item = Name>) -> String {
    arguments.fold(name.to_string(), |text, argument| text + " " + argument.as_str())
}

/// For `data List = Nil | Cons Nat List`, whose values are those of the prelude's `List`.
pub fn unlike_the_preludes(of: DataType) -> String {
    let declaration = match arity(of) {
        0 => "data Nat = Zero | Succ Nat",
        _ => "data List a = Nil | Cons a (List a)",
    };
    format!(
        "has the name and the constructors of the prelude's, with other fields; give it another name, or write `{declaration}`"
    )
}

/// Why a `data` whose fields are words is no type, with the declaration that their names suggest.
pub fn untyped_data(head: &Head, variants: &[Variant], scope: &Scope) -> String {
    let own = head.name.name;
    let words = |variant: &Variant| variant.fields.iter().filter_map(TypeExpr::as_word).collect::<Vec<_>>();
    let mut parameters: Vec<Name> = Vec::new();
    for parameter in head.parameters.iter().take(WIDEST) {
        parameters.extend((!parameters.contains(&parameter.name)).then_some(parameter.name));
    }
    let given = parameters.clone();
    let seems_own = |word: &Name| !given.contains(word) && names_a_part(word.as_str(), own.as_str());
    // Without a constructor to end with, a type has no value.
    let may_recur = variants.iter().any(|variant| !words(variant).iter().any(seems_own));
    let mut guesses = Guesses { scope, parameters, named: Vec::new() };
    let mut rows = Vec::new();
    for variant in variants.iter().take(WIDEST / 4) {
        let field = |word: Name| match word {
            _ if given.contains(&word) => Some(word.to_string()),
            _ if word == own || may_recur && seems_own(&word) => None,
            _ => Some(guesses.field(word)),
        };
        rows.push((variant.name.name, words(variant).into_iter().map(field).collect::<Vec<_>>()));
    }
    let heading = with_arguments(own, guesses.parameters.iter().copied());
    let itself = bracketed(heading.clone());
    let row = |(name, fields): &(Name, Vec<Option<String>>)| {
        fields.iter().fold(name.to_string(), |text, field| text + " " + field.as_ref().unwrap_or(&itself))
    };
    let rows: Vec<String> = rows.iter().map(row).collect();
    let declaration = fit(&format!("data {heading} = {}", rows.join(" | ")), WIDEST, "..");
    format!("is declared without the types of its fields; declare it with them, as in `{declaration}`")
}

/// Whether a field of this name is likely to have the type `own` itself.
fn names_a_part(word: &str, own: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| !c.is_alphabetic());
    let is_usual =
        ["l", "r", "left", "right", "t", "tl", "tail", "rest", "next", "body", "pred"].contains(&stem);
    is_usual || !stem.is_empty() && own.to_lowercase().starts_with(stem)
}

fn bracketed(ty: String) -> String {
    if ty.contains(' ') { format!("({ty})") } else { ty }
}

/// The types for fields that are not the declared type itself.
struct Guesses<'s> {
    scope: &'s Scope,
    parameters: Vec<Name>,
    /// The parameter that each word has been given.
    named: Vec<(Name, Name)>,
}

impl Guesses<'_> {
    fn field(&mut self, word: Name) -> String {
        let meant = type_meant_by(word, self.scope).or((word.as_str() == "n").then(|| "Nat".into()));
        let of = self.scope.type_named(word).or_else(|| self.scope.type_named(Name::new(&meant?)));
        match of {
            Some(of) => {
                let parameter = (arity(of) > 0).then(|| self.parameter_for(word));
                bracketed(with_arguments(of.name(), parameter.into_iter().cycle().take(arity(of))))
            }
            None => self.parameter_for(word).to_string(),
        }
    }

    fn parameter_for(&mut self, word: Name) -> Name {
        if let Some((_, parameter)) = self.named.iter().find(|(known, _)| *known == word) {
            return *parameter;
        }
        // Past what is shown, one name does for all.
        let mut names = type_variables().take(26);
        let parameter = names.find(|name| !self.parameters.contains(name)).unwrap_or(word);
        if self.named.len() < 26 {
            self.parameters.push(parameter);
            self.named.push((word, parameter));
        }
        parameter
    }
}
