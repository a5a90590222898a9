//! What the numbers of a witness stand for: as terms and contexts, and in words.

use crate::calculus::{CalculusRef, Certificate, Goal, Technique};
use crate::kernel::{By, Line, Witness};
use crate::limits::Limits;
use crate::syntax::{Marks, Printer, counted};
use crate::term::{Context, Frame, Kind, Name, Pair, Position, Program, Side, Term};

/// A loop that starts later than this is told without its term, which would be slow to reach.
const LATEST_LOOP: u64 = 2_000;
/// A hole that lies deeper than this may be cut from the text.
const DEEPEST_HOLE: usize = 24;

#[derive(Clone, Debug)]
pub enum Meaning {
    /// `red`
    Steps(Pair<u64>),
    /// `beta`: how many redexes are contracted.
    Redexes(Pair<u64>),
    /// `unknowns`
    Variables,
    /// `ectx` and its kin: each context, with what is in its hole.
    Factors(Pair<Program>),
    /// `subst`
    Values { variable: Name, values: Pair },
    /// `substc`
    Contexts { variable: Name, contexts: Pair<Context> },
    /// `diverge`
    Loops(Pair<Loop>),
    /// Several steps that only walk the encoding of a `match` or an `if`.
    Branches,
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// What comes back.
    pub term: Option<Term>,
    pub period: u64,
    /// Whether it comes back inside a larger context.
    pub grows: bool,
}

/// A part of a sentence. Each format sets the terms in its own way.
#[derive(Clone, Debug)]
pub enum Phrase {
    Words(String),
    /// A context has `_` for its hole.
    Term(Term),
}

impl Meaning {
    /// `None` if the step needs no words, or does not apply.
    pub fn of_line(calculus: CalculusRef, line: &Line) -> Option<Meaning> {
        line.fault.is_none().then(|| Meaning::of(calculus, &line.goal, &line.by))?
    }

    /// What `by` does to `goal`, to which it must apply.
    pub fn of(calculus: CalculusRef, goal: &Goal, by: &By) -> Option<Meaning> {
        if by.technique() == Some(Technique::Unknowns) {
            return Some(Meaning::Variables);
        }
        let By::Technique(technique, Some(witness)) = by else { return None };
        let sides = goal.sides();
        Some(match witness {
            Witness::Subvalues(_) | Witness::Law(_) => return None,
            Witness::Steps(steps) => Meaning::Steps(*steps),
            Witness::Redexes(at) => Meaning::Redexes(at.map(|side| side.len() as u64)),
            Witness::Holes(holes) => {
                let split = |side: Side| sides[side].split(&sides[side].path_to(holes[side])?);
                Meaning::Factors(Pair::from_fn(split).transpose()?)
            }
            Witness::Occurrences(at) if *technique == Technique::Substc => Meaning::Contexts {
                variable: goal.names().context_variable(),
                contexts: at_first(sides, at, context_around)?,
            },
            Witness::Occurrences(at) => Meaning::Values {
                variable: goal.names().variable(),
                values: at_first(sides, at, |term, position| term.at(position).cloned())?,
            },
            Witness::Certificates(both) => {
                Meaning::Loops(Pair::from_fn(|side| Loop::of(calculus, &sides[side], both[side])))
            }
        })
    }

    /// A clause with no capital and no full stop.
    pub fn phrases(&self) -> Vec<Phrase> {
        match self {
            Meaning::Steps(steps) => vec![words(&on_the_sides(*steps, "step"))],
            Meaning::Redexes(counts) => {
                vec![words(&format!("{}, at any depth", on_the_sides(*counts, "contraction")))]
            }
            Meaning::Variables => {
                vec![words("each unknown term becomes a fresh variable, applied to its parameters")]
            }
            Meaning::Factors(splits) => [
                vec![words("factors out ")],
                one_or_both(splits.map(|split| with_hole(&split.context))),
                vec![words(", around ")],
                one_or_both(splits.map(|split| split.focus.clone())),
            ]
            .concat(),
            Meaning::Values { variable, values } => {
                [vec![Phrase::Term(Term::var(*variable)), words(" stands for ")], one_or_both(values.clone())]
                    .concat()
            }
            Meaning::Contexts { variable, contexts } => {
                let general = Term::within(*variable, Term::var(Name::hole()));
                [vec![Phrase::Term(general), words(" stands for ")], one_or_both(contexts.map(with_hole))]
                    .concat()
            }
            Meaning::Loops(Pair { left, right }) => {
                [vec![words("on the left ")], left.phrases(), vec![words(", on the right ")], right.phrases()]
                    .concat()
            }
            Meaning::Branches => vec![words("the same match, branch by branch")],
        }
    }

    /// The clause as plain text.
    pub fn text(&self, printer: Printer) -> String {
        let set = |phrase| match phrase {
            Phrase::Words(words) => words,
            Phrase::Term(term) => format!("`{}`", showing_hole(printer, &term)),
        };
        self.phrases().into_iter().map(set).collect()
    }
}

impl Loop {
    fn of(calculus: CalculusRef, side: &Term, certificate: Certificate) -> Loop {
        match certificate {
            Certificate::Cycle { start, period } => {
                let term = reached(calculus, side, start).map(|program| program.term());
                Loop { term, period, grows: false }
            }
            Certificate::Growth { start, period, depth } => {
                let inside = |program: Program| {
                    (depth <= program.context.depth())
                        .then(|| program.context.inner(depth).plug(program.focus))
                };
                Loop { term: reached(calculus, side, start).and_then(inside), period, grows: true }
            }
        }
    }

    fn phrases(&self) -> Vec<Phrase> {
        let term = self.term.clone().map_or_else(|| words("a term"), Phrase::Term);
        let place = if self.grows { " in a larger context" } else { "" };
        vec![term, words(&format!(" comes back{place} after {}", counted(self.period, "step")))]
    }
}

fn reached(calculus: CalculusRef, side: &Term, steps: u64) -> Option<Program> {
    let budget = Limits { fuel: LATEST_LOOP, timeout: None, ..Limits::default() }.start();
    (steps <= LATEST_LOOP).then(|| calculus.advance(side.clone(), steps, &budget).ok()?.ok())?
}

/// What `read` finds at the first occurrence. A side with none takes what the other has.
fn at_first<T>(
    sides: &Pair,
    at: &Pair<Vec<Position>>,
    read: impl Fn(&Term, Position) -> Option<T>,
) -> Option<Pair<T>> {
    let first = |side: Side| read(&sides[side], *at[side].first()?);
    Pair::from_fn(|side| first(side).or_else(|| first(side.other()))).transpose()
}

/// The context of `hole` in the nearest program: the side itself, or the body of an `abort`.
fn context_around(side: &Term, hole: Position) -> Option<Context> {
    let path = side.path_to(hole)?;
    let mut term = side;
    let mut nearest = (side, 0);
    for (index, child) in path.iter().enumerate() {
        let aborts = matches!(term.kind(), Kind::Abort(_));
        term = term.children().get(*child)?;
        if aborts {
            nearest = (term, index + 1);
        }
    }
    Some(nearest.0.split(&path[nearest.1..])?.context)
}

/// However much of a context is left out, its hole is not.
fn showing_hole(printer: Printer, term: &Term) -> String {
    match path_to_hole(term, DEEPEST_HOLE) {
        Some(path) => printer.located(term, &Marks { path, roles: Vec::new() }).text,
        None => printer.term(term).text,
    }
}

fn path_to_hole(term: &Term, depth: usize) -> Option<Vec<usize>> {
    if matches!(term.kind(), Kind::Var(x) if *x == Name::hole()) {
        return Some(Vec::new());
    }
    let depth = depth.checked_sub(1)?;
    let mut frames = (0..term.children().len()).filter(|child| Frame::around(term, *child).is_some());
    frames.find_map(|child| Some([vec![child], path_to_hole(&term.children()[child], depth)?].concat()))
}

fn words(text: &str) -> Phrase {
    Phrase::Words(text.into())
}

fn with_hole(context: &Context) -> Term {
    context.plug(Term::var(Name::hole()))
}

fn one_or_both(Pair { left, right }: Pair) -> Vec<Phrase> {
    if left == right {
        return vec![Phrase::Term(left)];
    }
    vec![Phrase::Term(left), words(" and "), Phrase::Term(right)]
}

fn on_the_sides(counts: Pair<u64>, noun: &str) -> String {
    match (counts.left, counts.right) {
        (left, right) if left == right => format!("{} on each side", counted(left, noun)),
        (left, 0) => format!("{} on the left", counted(left, noun)),
        (0, right) => format!("{} on the right", counted(right, noun)),
        (left, right) => format!("{} on the left, {right} on the right", counted(left, noun)),
    }
}

#[cfg(test)]
mod tests {
    use crate::proof::{Task, outline};
    use crate::syntax::Printer;
    use crate::testing::{limits, reports};

    /// The outline of the goal's derivation, with terms cut to `nodes`.
    fn told(text: &str, nodes: u64) -> Vec<String> {
        let report = reports(text, Task::Check, limits(1000)).pop().unwrap();
        assert!(report.holds(), "{text}");
        let printer = Printer::of(&report.claim).at_most(nodes);
        let steps = outline(report.claim.calculus, &report.entries[0].checked.edges()[0].lines);
        steps
            .map(|step| {
                let words = step.meaning.map_or(step.line.by.to_string(), |meaning| meaning.text(printer));
                format!("{}{words}", " ".repeat(step.depth))
            })
            .collect()
    }

    #[test]
    fn each_witness_is_put_in_words() {
        for (text, words) in [
            ("claim c: I x ~ x by goal: red(refl)", "1 step on the left"),
            (
                "calculus lazy claim c: f (I x) ~ f x by goal: beta(refl)",
                "1 contraction on the left, at any depth",
            ),
            (
                "claim c: I (f x) ~ I (I f x) by goal: ectx[3, 3](red(refl), refl)",
                "factors out `I _`, around `f x` and `I f x`",
            ),
            (
                "claim c: f I ~ f (\\y. I y) by goal: subst[2, 2](refl, red(refl))",
                "`x` stands for `I` and `\\y. I y`",
            ),
            (
                "claim c: Omega ~ I Omega by goal: diverge[0 1, 0 1]",
                "on the left `Omega` comes back after 1 step, on the right `I Omega` comes back after 1 step",
            ),
        ] {
            assert_eq!(told(text, 99)[0], words);
        }
    }

    #[test]
    fn a_context_that_is_cut_keeps_its_hole() {
        let term = "f (f (f (f (f (f (f (g x)))))))";
        let words = &told(&format!("claim c: {term} ~ {term} by goal: ectx[14, 14](refl, refl)"), 6)[0];
        assert!(words.contains(" _)") && words.contains("..."), "{words}");
    }

    #[test]
    fn the_steps_through_a_match_are_one() {
        let claim =
            "claim c: match l with { [] -> a | h :: t -> I h } ~ match l with { [] -> a | h :: t -> h }";
        for by in [
            "app(app(refl, lam(lam(lam(red[1, 0](refl))))), refl)",
            "app(subst(refl, red[1, 1](lam(lam(red[1, 0](refl))))), refl)",
        ] {
            assert_eq!(
                told(&format!("import \"prelude\"\n{claim} by goal: {by}"), 99),
                ["the same match, branch by branch", " 1 step on the left", "  refl"]
            );
        }
    }
}
