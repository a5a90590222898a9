//! The calculi: how each one steps, what its normal forms owe, and which techniques it has.
//! A new calculus is one file with a [`Calculus`] and one line in [`ALL`].

mod assertion;
mod by_name;
mod by_value;
mod callcc;
mod evaluation;
mod goal;
mod handlers;
mod head;
mod lambda;
mod lambda_no_eta;
mod lazy;
pub mod ml;
mod normal_form;
mod obligation;
mod shift;
mod technique;

pub use assertion::{Assertion, Word};
pub use evaluation::{Certificate, Ending, Evaluation, Evaluator, Outcome};
pub use goal::{Goal, Header};
pub use normal_form::{Blocker, NormalForm};
pub use obligation::{Clash, Label, Mode, Obligation, Owed};
pub use technique::Technique;

use crate::term::{Context, Features, Frame, Names, Pair, Program, Term};

pub type CalculusRef = &'static dyn Calculus;

pub const LAMBDA: CalculusRef = &lambda::Lambda;

pub const HANDLERS: CalculusRef = &handlers::Handlers;

pub const HEAD: CalculusRef = &head::Head;

pub const ML: CalculusRef = &ml::Ml;

/// The untyped calculi, which share their terms.
pub const ALL: [CalculusRef; 7] =
    [LAMBDA, &shift::Shift, &callcc::Callcc, &lambda_no_eta::LambdaNoEta, &lazy::Lazy, HEAD, HANDLERS];

/// Finds a calculus by its name, in any case.
pub fn named(name: &str) -> Result<CalculusRef, String> {
    let all = || ALL.into_iter().chain([ML]);
    all().find(|calculus| calculus.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let known = all().map(|calculus| calculus.name()).collect::<Vec<_>>().join(", ");
        format!("there is no calculus `{name}`; write one of {known}")
    })
}

/// The reduction rules, by their names in a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Beta,
    Shift,
    Reset,
    Callcc,
    Abort,
    Do,
    Return,
    Match,
    Operate,
    Ref,
    Read,
    Write,
    Omega,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Beta => "beta",
            Rule::Shift => "shift",
            Rule::Reset => "reset",
            Rule::Callcc => "callcc",
            Rule::Abort => "abort",
            Rule::Do => "do",
            Rule::Return => "return",
            Rule::Match => "match",
            Rule::Operate => "op",
            Rule::Ref => "ref",
            Rule::Read => "read",
            Rule::Write => "write",
            Rule::Omega => "omega",
        }
    }

    /// Whether the rule captures or drops a part of the context.
    pub fn takes_context(self) -> bool {
        matches!(self, Rule::Shift | Rule::Callcc | Rule::Abort | Rule::Do)
    }

    /// Whether the rule acts on the whole program, and so means something else in a context.
    pub fn is_abortive(self) -> bool {
        matches!(self, Rule::Callcc | Rule::Abort)
    }
}

/// Where the next redex is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    ByValue,
    ByName,
    /// By name, and under binders too.
    Head,
}

/// What a program does next.
#[derive(Clone, Debug)]
pub enum Next {
    Step(Rule, Program),
    Normal(NormalForm),
    Blocked(Blocker),
}

pub trait Calculus: Send + Sync {
    fn name(&self) -> &'static str;

    fn strategy(&self) -> Strategy;

    /// The control constructs that its terms may use.
    fn constructs(&self) -> Features {
        Features::NONE
    }

    fn techniques(&self) -> &'static [Technique];

    /// Contracts the redex of a [split](dyn Calculus::split) program, or says why there is none.
    fn contract(&self, program: &Program) -> Next;

    /// If `rule` captures or drops a part of the context of `program`, how many frames lie outside that part.
    /// It is only for showing a step.
    fn captured_from(&self, _program: &Program, _rule: Rule) -> Option<usize> {
        None
    }

    /// The function that the next step of `program` makes of its context, if it makes one.
    /// It is only for showing a step.
    fn continuation(&self, _program: &Program) -> Option<Term> {
        None
    }

    /// The row of the table of obligations that two normal forms fit.
    /// `taken` holds every name of the pair; the variables of the tests are fresh for it.
    fn row(&self, forms: Pair<&NormalForm>, taken: Names) -> Result<Vec<Owed>, Clash>;

    /// The pair that relates two terms: the paper's `t R^t s`.
    fn term_test(&self, terms: Pair, _taken: &mut Names) -> Pair {
        terms
    }

    /// The pair that relates what may be substituted for a variable: `v R^v w`.
    fn value_test(&self, values: Pair, _taken: &mut Names) -> Pair {
        values
    }

    /// The obligations that relate two evaluation contexts: `F R^c F'`.
    fn context_test(&self, contexts: Pair<&Context>, mut taken: Names) -> Result<Vec<Owed>, Clash> {
        Ok(vec![by_value::plugged(Label::Context, contexts, taken.variable())])
    }
}

impl dyn Calculus {
    /// Moves the hole of `program` to its next redex, or to what stops it.
    pub fn split(&self, program: impl Into<Program>) -> Program {
        match self.strategy() {
            Strategy::ByValue => by_value::split(program.into()),
            Strategy::ByName => by_name::split(program.into()),
            Strategy::Head => by_name::split_under_binders(program.into()),
        }
    }

    /// One step of a split program. The program after the step is split too.
    pub fn step(&self, program: &Program) -> Next {
        match self.contract(program) {
            Next::Step(rule, next) => Next::Step(rule, self.split(next)),
            stopped => stopped,
        }
    }

    pub fn is_by_value(&self) -> bool {
        self.strategy() == Strategy::ByValue
    }

    /// Whether pairs relate whole programs, `c[t]` or `top[t]`, and not terms.
    pub fn has_programs(&self) -> bool {
        self.constructs().has(Features::ABORTIVE)
    }

    pub fn has_resets(&self) -> bool {
        self.constructs().has(Features::DELIMITED)
    }

    pub fn has_handlers(&self) -> bool {
        self.constructs().has(Features::HANDLERS)
    }

    /// Whether a term can act on its context.
    pub fn has_control(&self) -> bool {
        self.has_programs() || self.has_resets() || self.has_handlers()
    }

    /// Whether its terms are typed, and run with a store.
    pub fn has_state(&self) -> bool {
        self.constructs().has(Features::ML)
    }

    pub fn reduces_under_binders(&self) -> bool {
        self.strategy() == Strategy::Head
    }

    /// The terms that `sides` relates: the inverse of [`Calculus::term_test`].
    /// `None` for two programs that are not two terms in one fresh context.
    pub fn terms_of(&self, sides: &Pair) -> Option<Pair> {
        if self.has_programs() { sides.terms_in_fresh_context() } else { Some(sides.clone()) }
    }

    /// Whether an unknown context `?E` may hold `frame`.
    pub fn is_pure_frame(&self, frame: &Frame) -> bool {
        match frame {
            Frame::AppliedTo(_) | Frame::Unknown(_) | Frame::Operand(..) => true,
            Frame::ArgumentOf(function) => function.is_value() && self.is_by_value(),
            Frame::Reset | Frame::Handle(_) | Frame::In(_) | Frame::Under(_) => false,
        }
    }

    /// Whether the value test applies the two values to a fresh variable.
    pub fn tests_by_applying(&self) -> bool {
        let values = Pair::new(Term::identity(), Term::identity());
        self.value_test(values.clone(), &mut Names::default()) != values
    }

    pub fn has_technique(&self, technique: Technique) -> bool {
        self.techniques().contains(&technique)
    }

    /// Whether `term` uses only constructs of this calculus.
    pub fn admits(&self, term: &Term) -> bool {
        (self.constructs() | Features::UNKNOWNS).has(term.features()) && !term.is_clause()
    }

    /// Whether a variable may stand for `term`: a value, or by name any term.
    pub fn substitutes(&self, term: &Term) -> bool {
        term.is_value() || !self.is_by_value() && !term.names_its_context()
    }
}

impl PartialEq for dyn Calculus {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl std::fmt::Debug for dyn Calculus {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests;
