//! The names of a file of claims, and the definitions that come before its theorems.

use super::layout::{Breaks, Doc};
use super::ml;
use super::words::{comment, is_reserved, spelled, unused};
use crate::notation::{Passing, has_thunks, prelude};
use crate::term::{Constructor, DataType, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// A piece of the notation of programs, which `notation` encodes in the same way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    Let,
    Sequence,
    If,
    Rec,
    Church,
    Natural,
    List,
    /// A constructor by value, with the number of its fields that run first.
    Strict(usize),
    /// An operator by value, whose left operand is a value.
    StrictRight,
    StrictBoth,
    Constructor(Constructor),
    Match(DataType),
}

/// A name may be defined again, so a definition is told by its parameters and its body too.
pub type DefinitionKey = (Name, usize, Term);

pub struct Glossary {
    pub passing: Passing,
    /// In `ml` nothing is encoded, and the notation is that of its `data`.
    pub is_of_ml: bool,
    pub data: ml::Data,
    theorems: FxHashMap<Name, String>,
    theorem_names: FxHashSet<String>,
    defined: FxHashSet<String>,
    /// Whatever has been bound anywhere. A definition that is found later must not be captured by it.
    bound: FxHashSet<String>,
    encodings: FxHashMap<Encoding, String>,
    pub types: FxHashMap<DataType, String>,
    pub definitions: FxHashMap<DefinitionKey, String>,
    /// How many parts of deep terms have been given a name.
    pub parts: usize,
    pub types_text: String,
    pub encodings_text: String,
    pub definitions_text: String,
}

impl Glossary {
    /// The theorems choose first, and of them those that can keep the name of their claim.
    /// `taken` are further words that this file is written with.
    pub fn new(passing: Passing, claims: impl Iterator<Item = Name>, taken: &[&str]) -> Glossary {
        let mut claims: Vec<Name> = claims.collect();
        claims.sort_by_key(|name| spelled(*name) != name.as_str() || is_reserved(name.as_str()));
        let mut theorem_names = FxHashSet::default();
        let mut theorems = FxHashMap::default();
        for claim in claims {
            let name = unused(&spelled(claim), |name| theorem_names.contains(name) || taken.contains(&name));
            theorem_names.insert(name.clone());
            theorems.insert(claim, name);
        }
        Glossary {
            passing,
            is_of_ml: false,
            data: ml::Data::default(),
            theorems,
            theorem_names,
            defined: taken.iter().map(|word| word.to_string()).collect(),
            bound: FxHashSet::default(),
            encodings: FxHashMap::default(),
            types: FxHashMap::default(),
            definitions: FxHashMap::default(),
            parts: 0,
            types_text: String::new(),
            encodings_text: String::new(),
            definitions_text: String::new(),
        }
    }

    pub fn theorem(&self, claim: Name) -> &str {
        self.theorems.get(&claim).map_or("", String::as_str)
    }

    /// A name for a definition.
    pub fn global(&mut self, wanted: &str) -> String {
        let sets = [&self.theorem_names, &self.defined, &self.bound];
        let name = unused(wanted, |name| sets.iter().any(|set| set.contains(name)));
        self.defined.insert(name.clone());
        name
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub fn note_bound(&mut self, name: &str) {
        self.bound.insert(name.into());
    }

    /// The name of `encoding`, which is defined when it is first asked for. A Coq notation has none.
    pub fn encoding(&mut self, encoding: Encoding) -> String {
        if let Some(name) = self.encodings.get(&encoding) {
            return name.clone();
        }
        let (name, text) = self.define(encoding);
        self.encodings_text += &text;
        self.encodings.insert(encoding, name.clone());
        name
    }

    fn define(&mut self, encoding: Encoding) -> (String, String) {
        let notation = |text: &str| (String::new(), format!("Notation {text}.\n"));
        match encoding {
            Encoding::Let => notation(
                "\"'let*' x := t 'in' s\" := ((λ x, s) t) (at level 200, x name, s at level 200, only parsing)",
            ),
            Encoding::Sequence => {
                notation("\"t ;; s\" := ((λ _, s) t) (at level 100, s at level 200, only parsing)")
            }
            Encoding::If => notation(
                "\"'if*' b 'then' t 'else' s\" := (apply b (λ _, t) (λ _, s) (λ x, x))\n  \
                 (at level 200, s at level 200, only parsing)",
            ),
            Encoding::Rec => self.definition(
                "rec",
                "(f : expr)",
                match self.passing {
                    Passing::ByValue => "let theta := λ z x, x (λ y, z z x y) in λ y, theta theta f y",
                    Passing::ByName => "let turing := λ z x, x (z z x) in turing turing f",
                },
            ),
            Encoding::Church => self.definition("church", "n", "λ f x, N.iter n (fun t : expr => f t) x"),
            Encoding::Natural => {
                let [zero, succ] =
                    [prelude::zero(), prelude::succ()].map(|it| self.encoding(Encoding::Constructor(it)));
                let body = format!("N.iter n (fun m => Expr (fun _ => under ({succ} m) 0)) {zero}");
                let (name, text) = self.definition("natural", "n", &body);
                (name, comment("A numeral is closed, so the binders above it need not be counted.") + &text)
            }
            Encoding::List => {
                let [nil, cons] =
                    [prelude::nil(), prelude::cons()].map(|it| self.encoding(Encoding::Constructor(it)));
                self.definition("list_of", "items", &format!("List.fold_right {cons} {nil} items"))
            }
            Encoding::Strict(count) => {
                let [operands, values] = ["t", "v"].map(|stem| numbered(stem, count).join(" "));
                let parameters = format!("(act : {}) ({operands} : expr)", function_type(count));
                let body = format!("(λ {values}, act {values}) {operands}");
                let (name, text) = self.definition(&format!("strict{count}"), &parameters, &body);
                (name, comment("The fields run before the constructor takes them.") + &text)
            }
            Encoding::StrictRight => self.definition("strict_right", "(op v t : expr)", "(λ w, op v w) t"),
            Encoding::StrictBoth => self.definition("strict_both", "(op s t : expr)", "(λ v w, op v w) s t"),
            Encoding::Constructor(constructor) => self.constructor(constructor),
            Encoding::Match(of) => self.case_analysis(of),
        }
    }

    pub fn definition(&mut self, wanted: &str, parameters: &str, body: &str) -> (String, String) {
        let name = self.global(wanted);
        let words = |text: &str| Doc::filled(text.split_whitespace().map(Doc::word));
        let heading = words(&format!("Definition {name} {parameters} :="));
        (name, Doc::group(Breaks::Everywhere, [heading, words(body)]).sentence())
    }

    fn constructor(&mut self, constructor: Constructor) -> (String, String) {
        let fields = numbered("x", constructor.fields()).join(" ");
        let parameters = if fields.is_empty() { String::new() } else { format!("({fields} : expr)") };
        let cases = numbered("c", constructor.of().constructors().len());
        let body = format!("λ {}, {} {fields}", cases.join(" "), cases[constructor.index()]);
        self.definition(&constructor_name(constructor), &parameters, &body)
    }

    fn case_analysis(&mut self, of: DataType) -> (String, String) {
        let thunk = if has_thunks(of) { " _" } else { "" };
        let mut parameters = "(t : expr)".to_owned();
        let mut body = "t".to_owned();
        for (constructor, branch) in of.constructors().zip(numbered("b", of.constructors().len())) {
            let fields: String = numbered(" x", constructor.fields()).concat();
            parameters += &format!(" ({branch} : {})", function_type(constructor.fields()));
            body += &format!(" (λ{fields}{thunk}, {branch}{fields})");
        }
        if has_thunks(of) {
            body += " (λ x, x)";
        }
        let only = of.constructors().next().filter(|it| prelude::is_tuple(*it));
        let name = only.map_or_else(|| spelled(of.name()), constructor_name);
        self.definition(&format!("match_{name}"), &parameters, &body)
    }
}

pub fn constructor_name(constructor: Constructor) -> String {
    match prelude::is_tuple(constructor) {
        true => format!("tuple{}", constructor.fields()),
        false => spelled(constructor.name()),
    }
}

pub fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{stem}{number}")).collect()
}

pub fn function_type(parameters: usize) -> String {
    vec!["expr"; parameters + 1].join(" -> ")
}
