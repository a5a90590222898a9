//! What each variable and cell is called in `ml`. A name is kept wherever it can be.

use super::tree::{Binder, Expr, Form, Problem};
use crate::calculus::Word;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Those that mean something in a file, a term or a proof, apart from each [`Word`].
const SPOKEN_FOR: [&str; 22] = [
    "calculus", "def", "data", "import", "claim", "term", "using", "pair", "by", "when", "and", "shift",
    "reset", "callcc", "abort", "handle", "do", "top", "old", "depth", "left", "right",
];

#[derive(Default)]
pub struct Names<'a> {
    variables: FxHashMap<&'a str, String>,
    cells: FxHashMap<&'a str, String>,
    taken: FxHashSet<String>,
}

/// The names in one side.
#[derive(Default)]
struct Used<'a> {
    variables: BTreeSet<&'a str>,
    cells: BTreeSet<&'a str>,
}

impl<'a> Used<'a> {
    fn by(side: &Expr<'a>) -> Used<'a> {
        let mut used = Used::default();
        let mut waiting = vec![side];
        while let Some(expr) = waiting.pop() {
            match &*expr.form {
                Form::Variable(name) => _ = used.variables.insert(name),
                Form::Ref { cell, .. } => _ = used.cells.insert(cell),
                Form::Function { name, parameter, .. } => {
                    used.variables.extend(name);
                    used.bind(parameter.binders());
                }
                Form::Let { pattern, .. } => used.bind(pattern.binders()),
                Form::Match { head, tail, .. } => used.bind(&[*head, *tail]),
                _ => {}
            }
            waiting.extend(expr.parts());
        }
        used
    }

    fn bind(&mut self, binders: &[Binder<'a>]) {
        for binder in binders {
            if let Binder::Name(name) = binder {
                self.variables.insert(name);
            }
        }
    }
}

/// A capital starts a constructor, and in a proof a prime marks a name of the right side.
fn respelt(name: &str) -> String {
    let (first, rest) = name.split_at(1);
    let plain = first.to_lowercase() + &rest.replace('\'', "_");
    let is_spoken_for = SPOKEN_FOR.contains(&&*plain) || Word::ALL.iter().any(|word| word.name() == plain);
    if is_spoken_for { plain + "_" } else { plain }
}

impl<'a> Names<'a> {
    pub fn of(problem: &Problem<'a>) -> Names<'a> {
        let sides = problem.sides.each_ref().map(Used::by);
        let variables: BTreeSet<&str> = sides.iter().flat_map(|side| &side.variables).copied().collect();
        let cells: BTreeSet<&str> = sides.iter().flat_map(|side| &side.cells).copied().collect();
        let all = variables.iter().chain(&cells).copied();
        let taken = all.chain(super::lexer::KEYWORDS).map(String::from).collect();
        let mut names = Names { taken, ..Names::default() };
        for variable in variables {
            let name = names.kept_or_respelt(variable);
            names.variables.insert(variable, name);
        }
        for cell in cells {
            let name =
                match sides.iter().any(|side| side.variables.contains(cell) && side.cells.contains(cell)) {
                    true => names.fresh(respelt(&format!("{cell}_cell"))),
                    false => names.kept_or_respelt(cell),
                };
            names.cells.insert(cell, name);
        }
        names
    }

    fn kept_or_respelt(&mut self, name: &str) -> String {
        let respelt = respelt(name);
        if respelt == name { respelt } else { self.fresh(respelt) }
    }

    /// A name like `wanted` that nothing else has.
    pub fn fresh(&mut self, mut wanted: String) -> String {
        while !self.taken.insert(wanted.clone()) {
            wanted.push('_');
        }
        wanted
    }

    pub fn variable(&self, name: &'a str) -> &str {
        self.variables.get(name).map_or(name, String::as_str)
    }

    pub fn cell(&self, name: &'a str) -> &str {
        self.cells.get(name).map_or(name, String::as_str)
    }
}
