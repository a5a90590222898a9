//! A typed problem as the text of an `.nfb` file.

use super::annotate::Annotations;
use super::helpers::{Divisor, Helper};
use super::infer::Typing;
use super::layout::{Text, tuple};
use super::lexer::Comment;
use super::names::Names;
use super::tree::{Binder, Expr, Form, Head, Operator, Pattern, Problem, Type};
use crate::stack::deep;
use crate::syntax::words::{LINE_ENDS, sanitize};
use std::collections::BTreeMap;

/// How tightly the forms of `ml` bind, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// `let`, `;` and functions.
    Open,
    If,
    Write,
    Or,
    And,
    Comparison,
    Cons,
    Sum,
    Product,
    Application,
    Atom,
}

struct Writer<'w, 'a> {
    typing: &'w Typing<'a>,
    annotations: &'w Annotations<'a>,
    names: Names<'a>,
    helpers: BTreeMap<Helper, String>,
    /// Those that are still to be written.
    comments: &'w [Comment<'a>],
}

pub fn file<'a>(
    problem: &Problem<'a>,
    typing: &Typing<'a>,
    annotations: &Annotations<'a>,
    comments: &[Comment<'a>],
) -> String {
    let names = Names::of(problem);
    let mut writer = Writer { typing, annotations, names, helpers: BTreeMap::new(), comments };
    let [left, right] = &problem.sides;
    let preface = writer.comments_before(left.span.start);
    let header = annotations.header.iter().fold(Text::from("claim goal"), |header, (name, of)| {
        header + " " + typed(writer.names.variable(name).into(), of)
    });
    let claim =
        (header + ":").above(writer.statement(left).indented().indented()).above(Text::from("~").indented());
    let claim = claim.above(writer.statement(right).indented().indented());
    let postscript = writer.comments_before(usize::MAX);

    let definition =
        |(helper, name): (&Helper, &String)| Text::from(format!("def {name} = ")) + helper.body();
    let definitions = writer.helpers.iter().map(definition).reduce(Text::above);
    let paragraphs = [Some("calculus ml".into()), definitions, Some(commented(preface, claim)), postscript];
    paragraphs.iter().flatten().map(Text::to_string).collect::<Vec<_>>().join("\n")
}

fn commented(comments: Option<Text>, text: Text) -> Text {
    match comments {
        Some(comments) => comments.above(text),
        None => text,
    }
}

fn typed(text: Text, of: &Type) -> Text {
    (text + " : " + type_text(of)).bracketed()
}

fn type_text(of: &Type) -> Text {
    let part = |part: &Type, loose: &[Head]| {
        let text = deep(|| type_text(part));
        if loose.contains(&part.head) { text.bracketed() } else { text }
    };
    match (of.head, &of.parts[..]) {
        (Head::Unit, _) => "()".into(),
        (Head::Bool, _) => "Bool".into(),
        (Head::List, [item]) => Text::from("List ") + part(item, &[Head::List, Head::Function]),
        (Head::Tuple, fields) => tuple(fields.iter().map(|field| part(field, &[])).collect()),
        (Head::Function, [from, to]) => part(from, &[Head::Function]) + " -> " + part(to, &[]),
        _ => "Int".into(),
    }
}

impl<'a> Writer<'_, 'a> {
    fn comments_before(&mut self, offset: usize) -> Option<Text> {
        let (due, later) = self.comments.split_at(self.comments.partition_point(|it| it.start < offset));
        self.comments = later;
        let lines = due.iter().flat_map(|comment| comment.text.split(LINE_ENDS)).map(str::trim);
        let line = |line: &str| Text::from(format!("-- {}", sanitize(line)));
        lines.filter(|line| !line.is_empty()).map(line).reduce(Text::above)
    }

    /// With the comments before it. If there are any it has several lines, and so it starts one.
    fn statement(&mut self, expr: &Expr<'a>) -> Text {
        let comments = self.comments_before(expr.span.start);
        commented(comments, self.at(Level::Open, expr))
    }

    /// In brackets if it is looser than `least`.
    fn at(&mut self, least: Level, expr: &Expr<'a>) -> Text {
        let (level, text) = deep(|| self.form(expr));
        match self.annotations.expressions.get(&expr.site()) {
            Some(of) if level == Level::Open => typed(text.bracketed(), of),
            Some(of) => typed(text, of),
            None if level < least => text.bracketed(),
            None => text,
        }
    }

    fn form(&mut self, expr: &Expr<'a>) -> (Level, Text) {
        match &*expr.form {
            Form::Never => (Level::Atom, "Omega".into()),
            Form::Unit => (Level::Atom, "()".into()),
            Form::Nil => (Level::Atom, "[]".into()),
            Form::Truth(truth) => (Level::Atom, truth.to_string().into()),
            Form::Number(digits) => (Level::Atom, (*digits).into()),
            Form::Variable(name) => (Level::Atom, self.names.variable(name).into()),
            Form::Read(cell) => (Level::Atom, Text::from("!") + self.names.cell(cell)),
            Form::Write(cell, content) => {
                (Level::Write, Text::from(self.names.cell(cell)) + " := " + self.at(Level::Or, content))
            }
            Form::Ref { cell, content, body } => {
                let head = Text::from("let ") + self.names.cell(cell) + " = ref ";
                (Level::Open, (head + self.at(Level::Atom, content) + " in").above(self.statement(body)))
            }
            Form::Function { name, parameter, body } => {
                let mut parameter = self.pattern(parameter);
                if let Some(of) = self.annotations.parameters.get(&expr.site()) {
                    parameter = typed(parameter, of);
                }
                let start = name.map_or("\\".into(), |name| format!("rec {} ", self.names.variable(name)));
                let start = Text::from(start) + parameter + ".";
                match *body.form {
                    Form::Function { .. } => (Level::Open, start + " " + self.at(Level::Open, body)),
                    _ => (Level::Open, start.hang(self.statement(body))),
                }
            }
            Form::Apply(function, argument) => (
                Level::Application,
                self.at(Level::Application, function) + " " + self.at(Level::Atom, argument),
            ),
            Form::Let { pattern, value, body } => {
                (Level::Open, self.local(pattern, value).above(self.statement(body)))
            }
            Form::Sequence(first, rest) if self.typing.dropped.contains(&first.site()) => {
                (Level::Open, self.local(&Pattern::One(Binder::Ignored), first).above(self.statement(rest)))
            }
            Form::Sequence(first, rest) => {
                (Level::Open, (self.at(Level::If, first) + ";").beside(self.statement(rest)))
            }
            Form::If { condition, then, otherwise } => {
                (Level::If, self.conditional(condition, then, otherwise.as_ref()))
            }
            Form::Match { list, if_empty, head, tail, otherwise } => {
                let start = Text::from("match ") + self.at(Level::Or, list) + " with {";
                let if_empty = Text::from("| [] ->").hang(self.at(Level::If, if_empty));
                let cons = Text::from("| ") + self.binder(*head) + " :: " + self.binder(*tail) + " ->";
                (Level::If, start.above(if_empty).above(cons.hang(self.statement(otherwise))).above("}"))
            }
            Form::Tuple(fields) => {
                (Level::Atom, tuple(fields.iter().map(|it| self.at(Level::Or, it)).collect()))
            }
            Form::Project(whole, field) => self.call(Helper::Project(*field), &[whole]),
            Form::Update(whole, field, value) => self.call(Helper::Update(*field), &[whole, value]),
            Form::Negate(number) => (Level::Cons, Text::from("-") + self.at(Level::Atom, number)),
            Form::Not(truth) => (Level::Comparison, Text::from("not ") + self.at(Level::Atom, truth)),
            Form::Binary(left, operator, right) => self.binary(left, *operator, right),
        }
    }

    fn binder(&self, binder: Binder<'a>) -> Text {
        match binder {
            Binder::Name(name) => self.names.variable(name).into(),
            Binder::Ignored => "_".into(),
            Binder::Unit => "()".into(),
        }
    }

    fn pattern(&self, pattern: &Pattern<'a>) -> Text {
        match pattern {
            Pattern::One(binder) => self.binder(*binder),
            Pattern::Tuple(binders) => tuple(binders.iter().map(|binder| self.binder(*binder)).collect()),
        }
    }

    /// `let .. = .. in`, with a function's parameters before the `=`.
    fn local(&mut self, pattern: &Pattern<'a>, mut value: &Expr<'a>) -> Text {
        let mut head = self.pattern(pattern);
        if let Pattern::One(Binder::Name(defined)) = pattern
            && let Form::Function { name, parameter, body } = &*value.form
            && name.is_none_or(|name| name == *defined)
        {
            head =
                Text::from(if name.is_some() { "rec " } else { "" }) + head + " " + self.pattern(parameter);
            value = body;
        }
        (Text::from("let ") + head + " =").hang(self.statement(value)).beside("in")
    }

    fn conditional(&mut self, condition: &Expr<'a>, then: &Expr<'a>, otherwise: Option<&Expr<'a>>) -> Text {
        let start = Text::from("if ") + self.at(Level::Or, condition) + " then";
        let text = self.branch(start, Level::Write, then);
        match otherwise {
            None => text,
            Some(chained) if matches!(*chained.form, Form::If { .. }) => {
                text.above(Text::from("else ") + self.at(Level::If, chained))
            }
            Some(otherwise) => text.beside(self.branch("else".into(), Level::If, otherwise)),
        }
    }

    /// A bracket that holds several lines opens on the line of `start`.
    fn branch(&mut self, start: Text, least: Level, expr: &Expr<'a>) -> Text {
        let text = self.at(least, expr);
        if text.is_one_line() { start.hang(text) } else { start + " " + text }
    }

    fn call(&mut self, helper: Helper, arguments: &[&Expr<'a>]) -> (Level, Text) {
        let name = self.helpers.entry(helper).or_insert_with(|| self.names.fresh(helper.name())).clone();
        let call = arguments.iter().fold(Text::from(name), |call, it| call + " " + self.at(Level::Atom, it));
        (Level::Application, call)
    }

    fn binary(&mut self, left: &Expr<'a>, operator: Operator, right: &Expr<'a>) -> (Level, Text) {
        use Level::*;
        let divisor = if right.is_positive_number() { Divisor::Positive } else { Divisor::Any };
        let (sign, level, [least_left, least_right]) = match operator {
            Operator::Divide => return self.call(Helper::Quotient(divisor), &[left, right]),
            Operator::Modulo => return self.call(Helper::Modulo(divisor), &[left, right]),
            // Hobbit always runs the right side.
            Operator::And if !right.is_harmless() => return self.call(Helper::Both, &[left, right]),
            Operator::Or if !right.is_harmless() => return self.call(Helper::Either, &[left, right]),
            Operator::Implies if !right.is_harmless() => return self.call(Helper::Implies, &[left, right]),
            Operator::Implies => {
                return (Or, Text::from("not ") + self.at(Atom, left) + " || " + self.at(Or, right));
            }
            Operator::Or => ("||", Or, [And, Or]),
            Operator::And => ("&&", And, [Comparison, And]),
            Operator::Equal => ("==", Comparison, [Cons, Cons]),
            Operator::Unequal => ("!=", Comparison, [Cons, Cons]),
            Operator::Less => ("<", Comparison, [Cons, Cons]),
            Operator::Greater => (">", Comparison, [Cons, Cons]),
            Operator::AtMost => ("<=", Comparison, [Cons, Cons]),
            Operator::AtLeast => (">=", Comparison, [Cons, Cons]),
            Operator::Cons => ("::", Cons, [Sum, Cons]),
            Operator::Plus => ("+", Sum, [Sum, Product]),
            Operator::Minus => ("-", Sum, [Sum, Product]),
            Operator::Times => ("*", Product, [Product, Application]),
        };
        (level, self.at(least_left, left) + format!(" {sign} ") + self.at(least_right, right))
    }
}
