//! Steps that a person would take. A move is one or more reductions, from one term in which the notation is whole to the next.
//!
//! This only watches a run and says where each move begins. The reductions are those of the calculus.

mod cells;
mod ml;
mod opening;
mod recorder;
#[cfg(test)]
mod tests;

pub use cells::Cells;
pub use recorder::{Record, Recorder};

use crate::calculus::{CalculusRef, Rule};
use crate::notation::{Operator, Passing};
use crate::syntax::{Role, Scope, counted};
use crate::term::{Context, Frame, Kind, Note, Primitive, Program, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pace {
    #[default]
    Moves,
    /// Each reduction is a move of its own.
    Reductions,
}

/// What a move does, in the user's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deed {
    /// Its rule says it all.
    Plain,
    Call,
    Let,
    Sequence,
    If,
    Match,
    Operation(Operator),
    /// `&&` or `||`
    Connective(Operator),
    /// An operation of `ml`.
    Primitive(Primitive),
    /// `(v : T)` becomes `v`.
    Annotation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// Of its first reduction. Any others leave the store and the context alone.
    pub rule: Rule,
    pub deed: Deed,
    pub reductions: u64,
}

impl Move {
    pub fn word(self) -> &'static str {
        match self.deed {
            Deed::Plain => self.rule.name(),
            Deed::Call => "call",
            Deed::Let => "let",
            Deed::Sequence => ";",
            Deed::If => "if",
            Deed::Match => "match",
            Deed::Operation(operator) | Deed::Connective(operator) => operator.sign(),
            Deed::Primitive(primitive) => primitive.sign(),
            Deed::Annotation => "type",
        }
    }

    /// `5 reductions`, unless it is a single one.
    pub fn length(self) -> Option<String> {
        (self.reductions > 1).then(|| counted(self.reductions, "reduction"))
    }

    /// `call, 5 reductions`, or `beta`.
    pub fn label(self) -> String {
        match self.length() {
            Some(length) => format!("{}, {length}", self.word()),
            None => self.word().into(),
        }
    }
}

/// An operator at work.
struct Operation {
    around: Context,
    /// Then it runs to its result. Otherwise it is only called.
    is_on_numerals: bool,
}

/// Is told each reduction of a run in turn. Its programs are split at their next redex.
pub struct Watcher {
    calculus: CalculusRef,
    scope: Scope,
    passing: Passing,
    pace: Pace,
    operation: Option<Operation>,
    /// The depth at which the parameter that the last reduction uncovered would take its argument.
    uncovered: Option<usize>,
    /// Whether the last reduction named the subject of a `match`.
    has_named_subject: bool,
    call_in_ml: ml::Call,
    is_under_way: bool,
}

impl Watcher {
    pub fn new(calculus: CalculusRef, scope: &Scope, pace: Pace) -> Watcher {
        Watcher {
            calculus,
            scope: scope.clone(),
            passing: Passing::of(calculus),
            pace,
            operation: None,
            uncovered: None,
            has_named_subject: false,
            call_in_ml: ml::Call::default(),
            is_under_way: false,
        }
    }

    /// Whether the next reduction of `program` belongs to the move under way. Outside `ml`, only a `beta` can.
    fn goes_on(&self, program: &Program) -> bool {
        if self.calculus.has_state() {
            return self.is_under_way && self.call_in_ml.goes_on(program);
        }
        let Some((function, body)) = called(program).filter(|_| self.is_under_way) else { return false };
        if self.is_operating(program) {
            return true;
        }
        match function.note() {
            Some(Note::Inner | Note::Rec | Note::Branch(..)) => true,
            Some(Note::Made(constructor)) => {
                self.has_named_subject || opening::is_inner_match(program, constructor)
            }
            Some(Note::Operand(_)) => !is_last_of_operator(function, body),
            Some(Note::Parameter) => self.uncovered == Some(program.context.depth()),
            _ => false,
        }
    }

    /// Notes that `program` is reduced. If that begins a move, this says what the move does.
    pub fn watch(&mut self, program: &Program) -> Option<Deed> {
        if self.pace == Pace::Reductions {
            return Some(Deed::Plain);
        }
        if self.calculus.has_state() {
            return self.call_in_ml.watch(program, std::mem::replace(&mut self.is_under_way, true));
        }
        let mut deed = None;
        if !self.goes_on(program) {
            let opening = self.opening(program);
            let around = program.context.outer(program.context.depth() - opening.frames);
            self.operation = matches!(opening.deed, Deed::Operation(_))
                .then(|| Operation { around: around.clone(), is_on_numerals: opening.is_on_numerals });
            deed = Some(opening.deed);
        } else if !self.is_operating(program) {
            self.operation = None;
        }
        self.is_under_way = true;
        self.operation.take_if(|operation| !operation.is_on_numerals && operation.is_entered_by(program));
        self.uncovered = uncovered(program);
        self.has_named_subject =
            called(program).is_some_and(|(function, _)| matches!(function.note(), Some(Note::Subject(_))));
        deed
    }

    /// How many frames around the redex belong to the construct that `deed`, from `program`, acts on.
    pub fn reach(&self, program: &Program, deed: Deed) -> usize {
        if deed == Deed::Plain { 0 } else { self.opening(program).frames }
    }

    /// The depth in `program` at which each role begins, if `rule` reduces it.
    /// `reach` frames around the redex are marked with it.
    pub fn roles(&self, program: &Program, rule: Rule, reach: usize) -> Vec<(usize, Role)> {
        let mut roles = vec![(0, Role::Context)];
        roles.extend(self.calculus.captured_from(program, rule).map(|depth| (depth, Role::Captured)));
        roles.push((program.context.depth().saturating_sub(reach), Role::Redex));
        roles
    }

    fn is_operating(&self, program: &Program) -> bool {
        // By shape, since a run that is replayed builds the same frames anew.
        let is_inside =
            |it: &Operation| program.context.outer(it.around.depth()).shape() == it.around.shape();
        self.operation.as_ref().is_some_and(is_inside)
    }
}

impl Operation {
    /// Whether the next reduction gives the operator's function its second operand.
    fn is_entered_by(&self, program: &Program) -> bool {
        let is_waiting = called(program).is_some_and(|(function, body)| is_last_of_operator(function, body));
        program.context.depth() == self.around.depth() && !is_waiting
    }
}

/// The function of a `beta` redex, and its body.
fn called(program: &Program) -> Option<(&Term, &Term)> {
    let Kind::App([function, _]) = program.focus.kind() else { return None };
    let Kind::Lam(_, body) = function.kind() else { return None };
    Some((function, body))
}

/// Whether it is the `\n. plus v n` of `v + t`. A constructor that waits has an abstraction for its body.
fn is_last_of_operator(function: &Term, body: &Term) -> bool {
    function.note() == Some(Note::Operand(1)) && !body.is_lam()
}

fn uncovered(program: &Program) -> Option<usize> {
    let (_, body) = called(program)?;
    let is_applied = matches!(program.context.innermost(), Some(Frame::AppliedTo(_)));
    (is_applied && body.note() == Some(Note::Parameter)).then(|| program.context.depth() - 1)
}
