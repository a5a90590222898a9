//! Writing the constructs of the notation.

use super::nodes::{Form, Node};
use super::printer::Mark;
use super::writer::{Level, Slot, Writer};
use crate::notation::{Construct, Operator, Pattern, prelude};
use crate::term::{Constructor, Note};

/// Whether a `<` and a `>` that compare could be read as a reset. Only a `;` or a real reset can bring them together.
pub fn may_close_a_comparison(nodes: &[Node]) -> bool {
    let has = |form| nodes.iter().any(|node| node.form == form);
    has(Form::Construct(Construct::Operation(Operator::Less)))
        && (has(Form::Reset) || has(Form::Construct(Construct::Sequence)))
}

impl Writer<'_> {
    /// How tightly it holds together.
    pub fn level_of(&self, index: usize, construct: Construct) -> Level {
        match construct {
            Construct::Let(_)
            | Construct::LetTuple
            | Construct::Parameter
            | Construct::Rec
            | Construct::Capture(_) => Level::Binder,
            Construct::Sequence => Level::Sequence,
            Construct::If => Level::If,
            Construct::Match => Level::Application,
            Construct::Operation(operator) => Level::Operator(operator.precedence()),
            Construct::Data(_) if self.is_cons(index) => self.level_of_list(index),
            Construct::Data(it) if it.fields() == 0 || self.has_signs(it) => Level::Atom,
            Construct::Data(_) => Level::Application,
        }
    }

    /// `last` is the place of a part with which the construct ends.
    pub fn construct(&mut self, index: usize, construct: Construct, last: Slot) {
        let parts: Vec<usize> = self.children(index).collect();
        self.mark(Mark::Open);
        match (construct, &parts[..]) {
            (Construct::Let(parameters), &[value, binder]) => self.let_in(index, parameters, value, binder),
            (Construct::LetTuple | Construct::Parameter, &[value, arm]) => {
                self.write(index, "let ");
                let body = self.pattern(arm, true);
                self.bound_in(index, value, body);
            }
            (Construct::Sequence, &[first, second]) => {
                self.node(first, Slot::closed(Level::If));
                self.sign(index, ";");
                self.continued(second, Slot::ALONE);
            }
            (Construct::Capture(operator), &[binder]) => {
                self.write(index, operator);
                self.function_body(index, binder, 1);
            }
            (Construct::Rec, &[binder]) => {
                self.write(index, "rec");
                self.function_body(index, binder, 1 + self.parameter_count(binder + 1));
            }
            (Construct::Operation(operator), &[left, right]) => {
                self.operation(index, operator, [left, right], last)
            }
            (Construct::If, &[condition, first, second]) => {
                self.write(index, "if ");
                self.node(condition, Slot::ALONE);
                self.word(index, "then");
                self.node(first + 1, Slot::ALONE);
                self.word(index, "else");
                self.node(second + 1, last.at(Level::If));
            }
            (Construct::Match, [subject, arms @ ..]) => self.matching(index, *subject, arms),
            (Construct::Data(_), _) if self.is_cons(index) => self.list(index, last),
            (Construct::Data(constructor), fields) => self.data(index, constructor, fields),
            _ => {}
        }
        self.mark(Mark::Close);
    }

    /// A sign that ends what is before it, after which the line may break.
    pub fn sign(&mut self, index: usize, sign: &str) {
        self.write(index, sign);
        self.space(index);
    }

    /// A word that starts what is after it, before which the line may break.
    pub fn word(&mut self, index: usize, word: &str) {
        self.space(index);
        self.write(index, word);
        self.write(index, " ");
    }

    /// What follows a `;` or an `in`, which is not indented further.
    pub fn continued(&mut self, index: usize, slot: Slot) {
        self.mark(Mark::Close);
        self.node(index, slot);
        self.mark(Mark::Open);
    }

    /// How many of the binders from `first` on were written as parameters of a `rec`.
    fn parameter_count(&self, first: usize) -> usize {
        let is_parameter = |index: &usize| matches!(self.form(*index), Form::Lam(hint) if hint.note() == Some(Note::Parameter));
        (first..).take_while(is_parameter).count()
    }

    fn binders(&mut self, first: usize, count: usize) {
        for binder in first..first + count {
            self.write(binder, " ");
            self.write(binder, self.name(binder));
        }
    }

    /// Returns the node of what follows them.
    fn binders_as_written(&mut self, first: usize, count: usize) -> usize {
        let (texts, body) = self.parameters(first, first + count);
        for (binder, text) in (first..).zip(texts) {
            self.write(binder, " ");
            self.write(binder, &text);
        }
        body
    }

    fn function_body(&mut self, index: usize, first: usize, count: usize) {
        self.binders(first, 1);
        let body = self.binders_as_written(first + 1, count - 1);
        self.sign(index, ".");
        self.node(body, Slot::ALONE);
    }

    fn let_in(&mut self, index: usize, parameters: usize, value: usize, binder: usize) {
        let name = self.name(binder);
        self.write(index, "let");
        let is_own_rec = self.form(value) == Form::Construct(Construct::Rec) && self.name(value + 1) == name;
        let (first, count) = if is_own_rec {
            self.write(index, " rec");
            (value + 2, self.parameter_count(value + 2))
        } else {
            // `let rec x =` would read as a recursive `x`.
            let most = if name == "rec" { 0 } else { parameters };
            (value, (value..value + most).take_while(|it| matches!(self.form(*it), Form::Lam(_))).count())
        };
        // Parameters may not repeat, as the binders of a `\` may.
        let is_repeated = |later: usize| (first..later).any(|earlier| self.name(earlier) == self.name(later));
        let count = (first..first + count).take_while(|it| !is_repeated(*it)).count();
        self.binders(binder, 1);
        let value = self.binders_as_written(first, count);
        self.bound_in(index, value, binder + 1);
    }

    pub fn bound_in(&mut self, index: usize, value: usize, body: usize) {
        self.mark(Mark::Open);
        self.sign(index, " =");
        self.node(value, Slot::ALONE);
        self.mark(Mark::Close);
        self.sign(index, " in");
        self.continued(body, Slot::ALONE);
    }

    fn operation(&mut self, index: usize, operator: Operator, [left, right]: [usize; 2], last: Slot) {
        let own = operator.precedence();
        self.node(left, Slot::closed(Level::Operator(own + u8::from(!operator.groups_to_the_left()))));
        self.word(index, operator.sign());
        // A `>` in the body of a binder would close the `<`.
        let last = if operator == Operator::Less { Slot::closed(Level::Atom) } else { last };
        self.node(right, last.at(Level::Operator(own + u8::from(!operator.groups_to_the_right()))));
    }

    pub fn matching(&mut self, index: usize, subject: usize, arms: &[usize]) {
        self.write(index, "match ");
        self.node(subject, Slot::ALONE);
        self.write(index, " with");
        for (number, arm) in arms.iter().enumerate() {
            self.word(index, if number == 0 { "{" } else { "|" });
            self.mark(Mark::Open);
            let body = self.pattern(*arm, false);
            self.sign(index, " ->");
            self.node(body, Slot::ALONE);
            self.mark(Mark::Close);
        }
        self.write(index, " }");
    }

    /// Returns the body of the branch.
    fn pattern(&mut self, arm: usize, is_of_let: bool) -> usize {
        if self.is_ml {
            let (text, body) = self.pattern_in_ml(arm);
            self.write(arm, &text);
            return body;
        }
        if let Form::Arm(Pattern::Nested(fit)) = self.form(arm) {
            let (text, body) = if is_of_let {
                self.bracketed_pattern(arm, fit)
            } else {
                self.nested_pattern(arm, fit, Level::Binder)
            };
            self.write(arm, &text);
            return body;
        }
        let Form::Arm(Pattern::Of(constructor)) = self.form(arm) else {
            self.write(arm, "_");
            return arm + 1;
        };
        let body = arm + 1 + constructor.fields();
        // A variable that a later one hides is not used.
        let is_hidden = |binder: usize| (binder + 1..body).any(|later| self.name(later) == self.name(binder));
        let variables: Vec<&str> =
            (arm + 1..body).map(|it| if is_hidden(it) { "_" } else { self.name(it) }).collect();
        let text = match constructor {
            _ if !self.has_signs(constructor) => {
                [&[constructor.name().as_str()], &variables[..]].concat().join(" ")
            }
            _ if constructor == prelude::cons() => variables.join(" :: "),
            _ if constructor == prelude::nil() => "[]".into(),
            _ if constructor == prelude::zero() => "0".into(),
            _ => format!("({})", variables.join(", ")),
        };
        self.write(arm, &text);
        body
    }

    fn has_signs(&self, constructor: Constructor) -> bool {
        self.has_prelude && prelude::has_signs(constructor)
    }

    pub fn is_cons(&self, index: usize) -> bool {
        self.has_prelude && self.form(index).constructor() == Some(prelude::cons())
    }

    fn is_nil(&self, index: usize) -> bool {
        self.form(index).constructor() == Some(prelude::nil())
    }

    pub fn level_of_list(&self, index: usize) -> Level {
        if self.is_nil(self.links(index).1) {
            Level::Atom
        } else {
            Level::Operator(Operator::Cons.precedence())
        }
    }

    /// Each `::` of a chain, and what the chain ends in.
    fn links(&self, first: usize) -> (Vec<usize>, usize) {
        let mut links = Vec::new();
        let mut rest = first;
        while self.is_cons(rest) {
            links.push(rest);
            rest = self.nodes[rest + 1].end;
        }
        (links, rest)
    }

    pub fn list(&mut self, index: usize, last: Slot) {
        let (links, end) = self.links(index);
        if self.is_nil(end) {
            for link in links {
                if link == index {
                    self.write(link, "[")
                } else {
                    self.sign(link, ",")
                }
                self.node(link + 1, Slot::ALONE.at(Level::If));
            }
            return self.write(end, "]");
        }
        let own = Operator::Cons.precedence();
        for link in links {
            self.node(link + 1, Slot::closed(Level::Operator(own + 1)));
            self.word(link, "::");
        }
        self.node(end, last.at(Level::Operator(own)));
    }

    fn data(&mut self, index: usize, constructor: Constructor, fields: &[usize]) {
        if self.has_signs(constructor) {
            let [open, close] = if constructor == prelude::nil() { ["[", "]"] } else { ["(", ")"] };
            return self.bracketed(index, &[open], fields.iter().copied(), close);
        }
        self.applied(index, constructor.name().as_str(), fields);
    }

    pub fn applied(&mut self, index: usize, word: &str, fields: &[usize]) {
        self.write(index, word);
        for field in fields {
            self.space(index);
            self.node(*field, Slot::closed(Level::Atom));
        }
    }
}
