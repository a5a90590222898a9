//! Writing the parameters and patterns of `ml`. A binder that is only taken apart is written as its pattern.

use super::Notation;
use super::write::spelling;
use crate::notation::Pattern;
use crate::syntax::print::nodes::Form;
use crate::syntax::print::printer::Mark;
use crate::syntax::print::writer::{Slot, Writer};
use crate::term::{Constructor, builtin};
use rustc_hash::FxHashSet;

/// Tuples that lie deeper in a pattern get a `let` of their own.
const DEEPEST: usize = 8;

enum Shape {
    /// By its node.
    Binder(usize),
    Made(Constructor, Vec<Shape>),
    /// With the place of its type among the texts.
    Typed(Box<Shape>, usize),
}

impl Shape {
    fn add_binders(&self, binders: &mut Vec<usize>) {
        match self {
            Shape::Binder(binder) => binders.push(*binder),
            Shape::Made(_, fields) => fields.iter().for_each(|field| field.add_binders(binders)),
            Shape::Typed(inner, _) => inner.add_binders(binders),
        }
    }
}

impl Writer<'_> {
    pub fn abstraction_in_ml(&mut self, index: usize) {
        self.mark(Mark::Open);
        self.function_in_ml(index);
        self.mark(Mark::Close);
    }

    pub(super) fn function_in_ml(&mut self, index: usize) {
        let (parameters, body) = self.parameters_in_ml(index, usize::MAX);
        match self.form(index) {
            Form::Ml(Notation::Rec(_)) => self.write(index, &format!("rec {} ", self.name(index + 1))),
            _ => self.write(index, self.glyphs.pick("λ", "\\")),
        }
        self.write(index, &parameters.join(" "));
        self.sign(index, ".");
        self.node(body, Slot::ALONE);
    }

    pub(super) fn let_in_ml(&mut self, index: usize, parameters: usize, value: usize, binder: usize) {
        let name = self.name(binder);
        let is_rec = matches!(self.form(value), Form::Ml(Notation::Rec(_)));
        let (word, most) = match is_rec {
            // `let rec x =` would read as a recursive `x`.
            _ if name == "rec" || self.nodes[value].role != self.nodes[index].role => ("let", 0),
            true if self.name(value + 1) == name => ("let rec", usize::MAX),
            true => ("let", 0),
            false => ("let", parameters),
        };
        let (parameters, value) = self.parameters_in_ml(value, most);
        self.write(index, &[vec![word.into(), name.into()], parameters].concat().join(" "));
        self.bound_in(index, value, binder + 1);
    }

    /// The pattern at `arm`, and the node of its body.
    pub fn pattern_in_ml(&self, arm: usize) -> (String, usize) {
        let (shape, body) = self.made(arm, 0);
        (self.spelt(&[shape]).concat(), body)
    }

    /// At most `most` parameters of the function at `first`, and the node of what follows them.
    fn parameters_in_ml(&self, first: usize, most: usize) -> (Vec<String>, usize) {
        let mut parameters = Vec::new();
        let mut rest = first;
        while parameters.len() < most && self.nodes[rest].role == self.nodes[first].role {
            let (stated, binder) = match self.form(rest) {
                Form::Lam(_) => (None, rest),
                Form::Ml(Notation::TypedParameter(text)) => (Some(text), rest + 1),
                Form::Ml(Notation::Rec(stated)) if rest == first => (stated, rest + 2),
                _ => break,
            };
            let shape;
            (shape, rest) = match self.form(binder + 1) {
                Form::Ml(Notation::Sequence) if self.is_subject(binder, binder + 1) => {
                    (Shape::Made(builtin::unit(), Vec::new()), binder + 3)
                }
                _ => self.shape_of(binder, binder + 1, 0),
            };
            parameters
                .push(stated.into_iter().fold(shape, |shape, text| Shape::Typed(Box::new(shape), text)));
        }
        (self.spelt(&parameters), rest)
    }

    /// Whether the construct at `index` starts with the only use of `binder`.
    fn is_subject(&self, binder: usize, index: usize) -> bool {
        let subject = self.nodes[index + 1];
        self.uses[binder] == 1
            && subject.form == Form::Bound(binder)
            && subject.role == self.nodes[binder].role
    }

    /// The shape of `binder` if the node `next` takes it apart, and the node of what follows that.
    fn shape_of(&self, binder: usize, next: usize, depth: usize) -> (Shape, usize) {
        match self.form(next) == Form::Ml(Notation::LetTuple)
            && depth < DEEPEST
            && self.is_subject(binder, next)
        {
            true => self.made(next + 2, depth + 1),
            false => (Shape::Binder(binder), next),
        }
    }

    fn made(&self, arm: usize, depth: usize) -> (Shape, usize) {
        let Form::Arm(Pattern::Of(constructor)) = self.form(arm) else {
            return (Shape::Binder(arm), arm + 1);
        };
        let binders = arm + 1..arm + 1 + constructor.fields();
        let mut body = binders.end;
        let mut fields = Vec::new();
        for binder in binders {
            let field;
            (field, body) = self.shape_of(binder, body, depth);
            fields.push(field);
        }
        (Shape::Made(constructor, fields), body)
    }

    /// Names may not repeat among parameters or in a pattern. One that a later one hides is not used, and is `_`.
    fn spelt(&self, shapes: &[Shape]) -> Vec<String> {
        let mut binders = Vec::new();
        shapes.iter().for_each(|shape| shape.add_binders(&mut binders));
        binders.sort_unstable();
        let mut later = FxHashSet::default();
        let hidden = binders.into_iter().rev().filter(|binder| !later.insert(self.name(*binder))).collect();
        shapes.iter().map(|shape| self.text_of(shape, &hidden)).collect()
    }

    /// Only tuples are nested, so nothing needs further brackets.
    fn text_of(&self, shape: &Shape, hidden: &FxHashSet<usize>) -> String {
        match shape {
            Shape::Binder(binder) if hidden.contains(binder) => "_".into(),
            Shape::Binder(binder) => self.name(*binder).into(),
            Shape::Typed(inner, text) => format!("({} : {})", self.text_of(inner, hidden), self.texts[*text]),
            Shape::Made(constructor, fields) => {
                let fields: Vec<String> = fields.iter().map(|field| self.text_of(field, hidden)).collect();
                match *constructor {
                    tuple if builtin::is_tuple(tuple) => format!("({})", fields.join(", ")),
                    cons if cons == builtin::cons() => fields.join(" :: "),
                    named => [vec![spelling(named).to_owned()], fields].concat().join(" "),
                }
            }
        }
    }
}
