//! Writing the parameters and patterns of `ml`.

use super::Notation;
use super::write::spelling;
use crate::notation::Pattern;
use crate::syntax::print::nodes::Form;
use crate::syntax::print::printer::Mark;
use crate::syntax::print::writer::{Slot, Writer};
use crate::term::builtin;
use rustc_hash::FxHashSet;

struct Parameter {
    /// The binder, or else the fields of the tuple that it is taken apart into.
    binders: Vec<usize>,
    is_tuple: bool,
    /// The place of its type among the texts.
    stated: Option<usize>,
}

impl Writer<'_> {
    pub fn abstraction_in_ml(&mut self, index: usize) {
        self.mark(Mark::Open);
        self.function_in_ml(index, self.glyphs.pick("λ", "\\"), index);
        self.mark(Mark::Close);
    }

    /// `opening`, and then the parameters from the node `first` on, and the body.
    pub(super) fn function_in_ml(&mut self, index: usize, opening: &str, first: usize) {
        let (parameters, body) = self.parameters_in_ml(first, usize::MAX);
        self.write(index, opening);
        self.write(index, &parameters.join(" "));
        self.sign(index, ".");
        self.node(body, Slot::ALONE);
    }

    pub(super) fn let_in_ml(&mut self, index: usize, parameters: usize, value: usize, binder: usize) {
        let name = self.name(binder);
        let is_own_rec = self.form(value) == Form::Ml(Notation::Rec)
            && self.name(value + 1) == name
            && self.nodes[value].role == self.nodes[index].role;
        let (word, (parameters, value)) = match is_own_rec {
            true => ("let rec", self.parameters_in_ml(value + 2, usize::MAX)),
            // `let rec x =` would read as a recursive `x`.
            false if name == "rec" || self.nodes[value].role != self.nodes[index].role => {
                ("let", (vec![], value))
            }
            false => ("let", self.parameters_in_ml(value, parameters)),
        };
        self.write(index, &[vec![word.into(), name.into()], parameters].concat().join(" "));
        self.bound_in(index, value, binder + 1);
    }

    /// The pattern at `arm`, and the node of its body.
    pub fn flat_pattern(&self, arm: usize) -> (String, usize) {
        let Form::Arm(Pattern::Of(constructor)) = self.form(arm) else { return ("_".into(), arm + 1) };
        let body = arm + 1 + constructor.fields();
        let fields = self.visible_names((arm + 1..body).collect());
        let text = match constructor {
            _ if builtin::is_tuple(constructor) => format!("({})", fields.join(", ")),
            _ if constructor == builtin::cons() => fields.join(" :: "),
            _ => [vec![spelling(constructor)], fields].concat().join(" "),
        };
        (text, body)
    }

    /// At most `most` parameters from the node `first` on, and the node of what follows them.
    fn parameters_in_ml(&self, first: usize, most: usize) -> (Vec<String>, usize) {
        let mut parameters = Vec::new();
        let mut rest = first;
        while parameters.len() < most
            && self.nodes[rest].role == self.nodes[first].role
            && let Some((parameter, next)) = self.parameter(rest)
        {
            parameters.push(parameter);
            rest = next;
        }
        let binders = parameters.iter().flat_map(|it| it.binders.iter().copied());
        let mut names = self.visible_names(binders.collect()).into_iter();
        let text = |parameter: &Parameter| {
            let names: Vec<&str> = names.by_ref().take(parameter.binders.len()).collect();
            let pattern = if parameter.is_tuple { format!("({})", names.join(", ")) } else { names.concat() };
            match parameter.stated {
                Some(text) => format!("({pattern} : {})", self.texts[text]),
                None => pattern,
            }
        };
        (parameters.iter().map(text).collect(), rest)
    }

    /// The parameter of the function at `index`, and the node after it. One that is only taken apart is its pattern.
    fn parameter(&self, index: usize) -> Option<(Parameter, usize)> {
        let (stated, binder) = match self.form(index) {
            Form::Ml(Notation::TypedParameter(text)) => (Some(text), index + 1),
            Form::Lam(_) => (None, index),
            _ => return None,
        };
        let is_taken_apart = self.uses[binder] == 1
            && self.nodes.get(binder + 2).is_some_and(|subject| {
                subject.form == Form::Bound(binder) && subject.role == self.nodes[binder].role
            });
        let (binders, is_tuple, next) = match (self.form(binder + 1), self.nodes.get(binder + 3)) {
            (Form::Ml(Notation::Sequence), _) if is_taken_apart => (Vec::new(), true, binder + 3),
            (Form::Ml(Notation::LetTuple), Some(arm))
                if is_taken_apart && let Form::Arm(Pattern::Of(tuple)) = arm.form =>
            {
                let body = binder + 4 + tuple.fields();
                ((binder + 4..body).collect(), true, body)
            }
            _ => (vec![binder], false, binder + 1),
        };
        Some((Parameter { binders, is_tuple, stated }, next))
    }

    /// Names may not repeat among parameters or in a pattern. One that a later one hides is not used, and is `_`.
    fn visible_names(&self, binders: Vec<usize>) -> Vec<&'static str> {
        let mut later = FxHashSet::default();
        let names = binders.into_iter().rev().map(|binder| self.name(binder));
        let mut names: Vec<&str> = names.map(|name| if later.insert(name) { name } else { "_" }).collect();
        names.reverse();
        names
    }
}
