//! Writing nested patterns, in a branch and in the place of a parameter.

use super::nodes::Form;
use super::writer::{Level, Writer};
use crate::notation::{Construct, Operator, Pattern, prelude};
use crate::term::Fit;
use rustc_hash::FxHashSet;

type Names<'a> = dyn Iterator<Item = &'static str> + 'a;

/// `fit` as text, with `names` for its variables.
pub fn spelt(fit: &Fit, has_prelude: bool, names: &mut Names) -> String {
    at(Level::Binder, fit, has_prelude, names)
}

fn at(slot: Level, fit: &Fit, has_prelude: bool, names: &mut Names) -> String {
    let (constructor, fields) = match fit {
        Fit::Any => return "_".into(),
        Fit::Variable(_) => return names.next().unwrap_or("_").into(),
        Fit::Number(n) => return n.to_string(),
        Fit::Made(constructor, fields) => (*constructor, fields),
    };
    let mut inner = |slot, fit| crate::stack::deep(|| at(slot, fit, has_prelude, names));
    let cons = Operator::Cons.precedence();
    let (level, text) = if !has_prelude || !prelude::has_signs(constructor) {
        let words = fields.iter().map(|field| format!(" {}", inner(Level::Atom, field)));
        let level = if fields.is_empty() { Level::Atom } else { Level::Application };
        (level, format!("{}{}", constructor.name(), words.collect::<String>()))
    } else if constructor == prelude::zero() {
        (Level::Atom, "0".into())
    } else if let Some(items) = items(fit) {
        let items: Vec<String> = items.into_iter().map(|item| inner(Level::Binder, item)).collect();
        (Level::Atom, format!("[{}]", items.join(", ")))
    } else if constructor == prelude::cons() {
        let head = inner(Level::Operator(cons + 1), &fields[0]);
        (Level::Operator(cons), format!("{head} :: {}", inner(Level::Binder, &fields[1])))
    } else {
        let parts: Vec<String> = fields.iter().map(|field| inner(Level::Binder, field)).collect();
        (Level::Atom, format!("({})", parts.join(", ")))
    };
    if level < slot { format!("({text})") } else { text }
}

/// Those of a list that ends in `[]`.
fn items(mut fit: &Fit) -> Option<Vec<&Fit>> {
    let mut items = Vec::new();
    while let Fit::Made(constructor, fields) = fit
        && *constructor == prelude::cons()
    {
        items.push(&fields[0]);
        fit = &fields[1];
    }
    matches!(fit, Fit::Made(constructor, _) if *constructor == prelude::nil()).then_some(items)
}

impl Writer<'_> {
    /// The pattern at `arm`, and the node of its body. In brackets, if it needs any at `slot`.
    pub fn nested_pattern(&self, arm: usize, fit: &Fit, slot: Level) -> (String, usize) {
        let body = arm + 1 + fit.variables().count();
        // A variable that a later one hides is not used.
        let is_hidden = |binder: usize| (binder + 1..body).any(|later| self.name(later) == self.name(binder));
        let mut names = (arm + 1..body).map(|it| if is_hidden(it) { "_" } else { self.name(it) });
        (at(slot, fit, self.has_prelude, &mut names), body)
    }

    /// The pattern of a `let` or a parameter, where a bare name would be a variable.
    pub fn bracketed_pattern(&self, arm: usize, fit: &Fit) -> (String, usize) {
        let (text, body) = self.nested_pattern(arm, fit, Level::Atom);
        (if text.starts_with('(') { text } else { format!("({text})") }, body)
    }

    /// How the binders from `first` to `body` are written, and the node of what follows them.
    /// One that is only taken apart is written as its pattern.
    pub fn parameters(&self, first: usize, body: usize) -> (Vec<String>, usize) {
        let plain = || ((first..body).map(|binder| self.name(binder).into()).collect(), body);
        let (mut texts, mut rest): (Vec<String>, usize) = plain();
        let mut named: Vec<usize> = Vec::new();
        let mut next = first;
        while let Some((binder, fit)) = self.taken_apart(rest).filter(|(it, _)| (next..body).contains(it)) {
            let (text, inside) = self.bracketed_pattern(rest + 2, fit);
            texts[binder - first] = text;
            named.extend((next..binder).chain(rest + 3..inside));
            next = binder + 1;
            rest = inside;
        }
        let mut seen = FxHashSet::default();
        let are_distinct =
            rest == body || named.into_iter().chain(next..body).all(|it| seen.insert(self.name(it)));
        if are_distinct { (texts, rest) } else { plain() }
    }

    /// The binder that the node at `index` takes apart as a parameter, if that is its only use.
    fn taken_apart(&self, index: usize) -> Option<(usize, &'static Fit)> {
        let [construct, subject, arm] = self.nodes.get(index..index + 3)? else { return None };
        let (Form::Construct(Construct::Parameter), Form::Bound(binder), Form::Arm(Pattern::Nested(fit))) =
            (construct.form, subject.form, arm.form)
        else {
            return None;
        };
        let is_used_again = self.nodes[index + 2..construct.end].iter().any(|node| node.form == subject.form);
        (!is_used_again).then_some((binder, fit))
    }
}
