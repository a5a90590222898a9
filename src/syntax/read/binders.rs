//! The variables of one term: which binder each belongs to, and the slips that are errors.

use super::elaborator::Elaborator;
use super::grammar::{At, Tokens};
use super::libraries::Library;
use crate::syntax::advice::usage::Binding;
use crate::syntax::words::is_run_of_letters;
use crate::term::{Kind, Name, Term};
use rustc_hash::FxHashMap;

struct Binder {
    name: At<Name>,
    used: bool,
}

/// Where a binder stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// After `\`, `shift` or `callcc`, where a textbook runs letters together.
    Lambda,
    Pattern,
    Other,
}

#[derive(Default)]
pub struct Binders {
    /// A definition may have no free variables.
    pub in_definition: bool,
    /// A definition that may not use its own name.
    pub defining: Option<Name>,
    /// The outermost so many are the parameters of a template, and stand for any terms.
    templates: usize,
    /// The token at which the piece being read starts.
    pub here: usize,
    /// Outermost first.
    open: Vec<Binder>,
    bound: FxHashMap<Name, Vec<usize>>,
    /// The last token at which each variable stood with no binder.
    free: FxHashMap<Name, usize>,
}

impl Binders {
    pub fn of_definition(template: &[At<Name>]) -> Binders {
        let mut binders = Binders { in_definition: true, templates: template.len(), ..Binders::default() };
        binders.bind_all(template);
        binders
    }

    pub fn is_surely_a_value(&self, term: &Term) -> bool {
        match term.kind() {
            Kind::Bound(index) => (*index as usize) + self.templates < self.open.len(),
            _ => term.is_value(),
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn is_bound(&self, name: Name) -> bool {
        self.bound.get(&name).is_some_and(|binders| !binders.is_empty())
    }

    pub fn bind(&mut self, name: &At<Name>) {
        self.bound.entry(name.0).or_default().push(self.open.len());
        self.open.push(Binder { name: name.clone(), used: false });
    }

    pub fn bind_all(&mut self, names: &[At<Name>]) {
        for name in names {
            self.bind(name);
        }
    }

    /// A binder that only an encoding has.
    pub fn bind_unnamed(&mut self, tokens: &Tokens) {
        self.bind(&(Name::hole(), tokens.clone()));
    }

    /// Closes the innermost binder, and gives its hint.
    pub fn unbind(&mut self, file: &mut Elaborator, role: Role) -> Name {
        let Some(Binder { name: (name, tokens), used }) = self.open.pop() else { return Name::new("u") };
        let may_be_a_slip = role == Role::Lambda;
        self.bound.entry(name).or_default().pop();
        file.usage.binders.push(Binding {
            name,
            token: tokens.start,
            reach: tokens.start..self.here,
            is_used: used,
            is_parameter: may_be_a_slip,
        });
        let text = name.as_str();
        if may_be_a_slip && !used && is_run_of_letters(text) {
            let letters: Vec<String> = text.chars().map(String::from).collect();
            if letters.iter().any(|letter| self.free.get(&Name::new(letter)) > Some(&tokens.start)) {
                let apart = letters.join(" ");
                let message =
                    format!("`{text}` is one binder, and it is never used; for several, write `\\{apart}.`");
                file.errors.push((message, tokens));
            }
        }
        if text == "_" && role != Role::Pattern { Name::new("u") } else { name }
    }

    pub fn variable(&mut self, file: &mut Elaborator, name: Name, tokens: &Tokens) -> Term {
        let binder = self.bound.get(&name).and_then(|binders| binders.last());
        let complaint = match (name.as_str(), binder) {
            ("_", _) => "`_` is the hole of a context; put a term in its place".into(),
            (_, Some(&binder)) => {
                self.open[binder].used = true;
                return Term::bound((self.open.len() - 1 - binder) as u32);
            }
            _ if self.defining == Some(name) => {
                format!("`{name}` calls itself; write `def rec {name}` for a recursive definition")
            }
            ("S", _) => {
                "`S` is not defined; write `shift` for the paper's operator, or add `import \"combinators\"`"
                    .into()
            }
            ("K", _) => {
                "`K` is not defined; write `callcc` for the paper's operator, or add `import \"combinators\"`"
                    .into()
            }
            (text, _)
                if (self.in_definition || text.starts_with(char::is_uppercase))
                    && let Some(library) = Library::giving(name) =>
            {
                library.is_missing(&format!("`{name}`"))
            }
            ("A", _) => {
                "`A` is not defined; write `abort(..)` for the paper's operator, or add `def A = ..`".into()
            }
            ("do" | "handle", _) if self.in_definition => {
                format!("`{name}` is free; for effect handlers, write `calculus handlers` first")
            }
            _ if let Some(apart) = self.letters_apart(file, name) => {
                format!("`{name}` is not defined; did you mean `{apart}`?")
            }
            (text, _) if text.starts_with(char::is_uppercase) => {
                let guess = similar_definition(file, text).map(|name| format!("did you mean `{name}`? "));
                let guess = guess.unwrap_or_default();
                format!(
                    "`{text}` is not defined; {guess}write `?{text}` for any term, or a lower-case name for a variable"
                )
            }
            _ if self.in_definition => {
                format!("`{name}` is free; a definition may use only its parameters and earlier definitions")
            }
            _ => String::new(),
        };
        if !complaint.is_empty() {
            file.errors.push((complaint, tokens.clone()));
        }
        self.free.insert(name, tokens.start);
        file.usage.free.push((name, tokens.start));
        Term::var(name)
    }

    /// `x x` for `xx`, where that is an error anyway and each letter has a meaning.
    fn letters_apart(&self, file: &Elaborator, name: Name) -> Option<String> {
        let text = name.as_str();
        let is_error = self.in_definition || text.starts_with(char::is_uppercase);
        if !is_error || !is_run_of_letters(text) || text.len() > 16 {
            return None;
        }
        let letters: Vec<String> = text.chars().map(String::from).collect();
        let has_meaning = |name: Name| self.is_bound(name) || file.scope.get(name).is_some();
        letters.iter().all(|letter| has_meaning(Name::new(letter))).then(|| letters.join(" "))
    }
}

fn similar_definition(file: &Elaborator, text: &str) -> Option<Name> {
    let worth_looking = file.errors.len() < 20 && (3..64).contains(&text.len());
    let close = |name: &Name| strsim::osa_distance(&name.as_str().to_lowercase(), &text.to_lowercase()) <= 1;
    file.scope.names().take_while(|_| worth_looking).find(close)
}
