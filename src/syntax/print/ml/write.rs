//! Writing the constructs of `ml`.

use super::Notation;
use crate::notation::Operator;
use crate::syntax::print::nodes::{Form, Node};
use crate::syntax::print::printer::Mark;
use crate::syntax::print::writer::{Level, Slot, Writer};
use crate::term::{Constructor, Primitive, builtin};

/// `:=` is looser than every other operator, and `-t` is tighter.
const WRITE: u8 = 0;
const NEGATION: u8 = u8::MAX;

/// For each node that is a binder, how often it is used.
pub fn use_counts(nodes: &[Node]) -> Vec<u32> {
    let mut counts = vec![0; nodes.len()];
    for node in nodes {
        if let Form::Bound(binder) = node.form {
            counts[binder] += 1;
        }
    }
    counts
}

pub(super) fn spelling(constructor: Constructor) -> &'static str {
    match constructor {
        _ if constructor.of() == builtin::booleans() => ["true", "false"][constructor.index()],
        _ if constructor == builtin::nil() => "[]",
        _ => constructor.name().as_str(),
    }
}

/// The sign between its two operands, and an operator that binds and groups as that does.
fn infix(notation: Notation) -> Option<(&'static str, Operator)> {
    use Primitive::*;
    match notation {
        Notation::And => Some(("&&", Operator::And)),
        Notation::Or => Some(("||", Operator::Or)),
        Notation::Primitive(it @ (Add | Subtract)) => Some((it.sign(), Operator::Plus)),
        Notation::Primitive(it @ (Multiply | Divide | Remainder)) => Some((it.sign(), Operator::Times)),
        Notation::Primitive(it) if it.operands() == 2 => Some((it.sign(), Operator::Equal)),
        _ => None,
    }
}

impl Writer<'_> {
    /// How tightly it holds together.
    pub fn level_in_ml(&self, index: usize, notation: Notation) -> Level {
        let is_leaf = self.nodes[index].end == index + 1;
        match notation {
            _ if let Some((_, like)) = infix(notation) => Level::Operator(like.precedence()),
            Notation::Let(_) | Notation::LetTuple | Notation::Rec(_) | Notation::TypedParameter(_) => {
                Level::Binder
            }
            Notation::Sequence => Level::Sequence,
            Notation::If => Level::If,
            Notation::Write => Level::Operator(WRITE),
            Notation::Primitive(Primitive::Negate) => Level::Operator(NEGATION),
            Notation::Integer(text) if self.texts[text].starts_with('-') => Level::Operator(NEGATION),
            Notation::Data(_) if self.is_cons(index) => self.level_of_list(index),
            Notation::Data(constructor) if builtin::is_tuple(constructor) => Level::Atom,
            Notation::Read | Notation::Typed(_) => Level::Atom,
            _ if is_leaf => Level::Atom,
            _ => Level::Application,
        }
    }

    /// `last` is the place of a part with which the construct ends.
    pub fn in_ml(&mut self, index: usize, notation: Notation, last: Slot) {
        let parts: Vec<usize> = self.children(index).collect();
        self.mark(Mark::Open);
        match (notation, &parts[..]) {
            (_, &[left, right]) if let Some((sign, like)) = infix(notation) => {
                let beside = |groups: bool| Level::Operator(like.precedence() + u8::from(!groups));
                self.node(left, Slot::closed(beside(like.groups_to_the_left())));
                self.word(index, sign);
                self.node(right, last.at(beside(like.groups_to_the_right())));
            }
            (Notation::Write, &[cell, content]) => {
                self.node(cell, Slot::closed(Level::Operator(WRITE + 1)));
                self.sign(index, " :=");
                self.node(content, last.at(Level::Operator(WRITE)));
            }
            (Notation::Sequence, &[first, second]) => {
                self.node(first, Slot::closed(Level::If));
                self.sign(index, ";");
                self.continued(second, Slot::ALONE);
            }
            (Notation::Let(parameters), &[value, binder]) => self.let_in_ml(index, parameters, value, binder),
            (Notation::LetTuple, &[value, arm]) => {
                let (pattern, body) = self.pattern_in_ml(arm);
                self.write(index, &format!("let {pattern}"));
                self.bound_in(index, value, body);
            }
            (Notation::Rec(_) | Notation::TypedParameter(_), _) => self.function_in_ml(index),
            (Notation::Section(sign), _) => self.write(index, &format!("({sign})")),
            (Notation::Unapplied(word, _), _) => self.write(index, word),
            (Notation::If, [condition, branches @ ..]) => self.conditional(index, *condition, branches, last),
            (Notation::Match, [subject, arms @ ..]) => self.matching(index, *subject, arms),
            (Notation::Data(_), _) if self.is_cons(index) => self.list(index, last),
            (Notation::Data(constructor), fields) if builtin::is_tuple(constructor) => {
                self.bracketed(index, &["("], fields.iter().copied(), ")")
            }
            (Notation::Data(constructor), fields) => self.applied(index, spelling(constructor), fields),
            (Notation::Primitive(Primitive::Negate), &[operand]) => self.negation(index, operand),
            (Notation::Primitive(primitive), operands) => self.applied(index, primitive.sign(), operands),
            (Notation::Word(word), operands) => self.applied(index, word, operands),
            (Notation::Read, &[cell]) => {
                self.write(index, "!");
                self.node(cell, Slot::closed(Level::Atom));
            }
            (Notation::Cell(name), _) => self.write(index, name.as_str()),
            (Notation::Integer(text), _) => self.write(index, &self.texts[text]),
            (Notation::Typed(text), &[inner]) => {
                self.write(index, "(");
                self.node(inner, Slot::ALONE);
                self.word(index, ":");
                self.write(index, &format!("{})", self.texts[text]));
            }
            _ => {}
        }
        self.mark(Mark::Close);
    }

    /// An `if` in the first branch has brackets, so no `else` can be taken for its own.
    fn conditional(&mut self, index: usize, condition: usize, branches: &[usize], last: Slot) {
        self.write(index, "if ");
        self.node(condition, Slot::ALONE);
        self.word(index, "then");
        match *branches {
            [then, otherwise] => {
                self.node(then, Slot::closed(Level::Operator(WRITE)));
                self.word(index, "else");
                self.node(otherwise, last.at(Level::If));
            }
            [then] => self.node(then, last.at(Level::Operator(WRITE))),
            _ => {}
        }
    }

    /// `-3` is an integer, and `-(3)` has a step to take.
    fn negation(&mut self, index: usize, operand: usize) {
        let head = (operand..).find(|node| self.form(*node) != Form::App).unwrap_or(operand);
        self.write(index, "-");
        match self.form(head) {
            Form::Ml(Notation::Integer(_)) => self.bracketed(index, &["("], [operand].into_iter(), ")"),
            _ => self.node(operand, Slot::closed(Level::Application)),
        }
    }
}
