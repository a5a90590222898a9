//! What the numbers of a witness stand for: as terms and contexts, and in words.

use super::phrase::{Phrase, words};
use super::reading::Reading;
use crate::calculus::{CalculusRef, Certificate, Goal, Technique};
use crate::kernel::typed::sequent_of;
use crate::kernel::{By, Line, Witness};
use crate::limits::Limits;
use crate::syntax::{Printer, counted};
use crate::term::{Context, Kind, Name, Names, Pair, Position, Program, Side, Term};

/// A loop that starts later than this is told without its term, which would be slow to reach.
const LATEST_LOOP: u64 = 2_000;

pub(super) const HYPOTHESIS: &str = "the hypothesis";

#[derive(Clone, Debug)]
pub enum Meaning {
    /// `red`
    Steps(Pair<u64>),
    /// `beta`: how many redexes are contracted.
    Redexes(Pair<u64>),
    /// `unknowns`
    Variables,
    /// `ectx` and its kin: each context, with what is in its hole.
    Factors { contexts: Pair, fillings: Pair },
    /// `subst`
    Values { variable: Name, values: Pair },
    /// `substc`
    Contexts { variable: Name, contexts: Pair },
    /// `diverge`
    Loops(Pair<Loop>),
    /// Several steps that only walk the encoding of a `match` or an `if`.
    Branches,
    /// `cases`: the value that is split.
    Cases(Term),
    /// `induction`: the sizes of the variables of each list are added, and the sums are compared from the first on.
    Induction(Vec<Vec<Name>>),
    /// `rewrite` and `replace`. With no `law` it is the hypothesis, and `at` nothing it adds a fact.
    Law { law: Option<Name>, is_backwards: bool, at: Option<Term> },
    /// `ih`
    Hypothesis,
    /// `arith`
    Arithmetic,
    /// A citation with premises.
    Conditional(Name),
    /// `refl` with premises.
    Congruence,
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// What comes back.
    pub term: Option<Term>,
    pub period: u64,
    /// Whether it comes back inside a larger context.
    pub grows: bool,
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
        if !goal.is_typed() {
            return Meaning::of_positions(calculus, goal.sides(), goal.names(), by, &Term::clone);
        }
        let sequent = sequent_of(calculus, goal).ok()?;
        let reading = Reading::of(calculus, &sequent);
        match by {
            By::Name(name) if reading.is_hypothesis(*name) => Some(Meaning::Hypothesis),
            By::Technique(Technique::Arith, _) => Some(Meaning::Arithmetic),
            By::Technique(Technique::Cases, Some(Witness::Subvalues(at))) => {
                Some(Meaning::Cases(reading.subject(at)?))
            }
            By::Technique(_, Some(Witness::Subvalues(at))) => Some(Meaning::Induction(reading.order(at)?)),
            By::Technique(technique, Some(Witness::Law(usage))) => Some(Meaning::Law {
                law: Some(usage.law).filter(|name| !reading.is_hypothesis(*name)),
                is_backwards: usage.is_backwards,
                at: reading.rewritten(*technique, usage),
            }),
            _ => {
                let skeleton = reading.skeleton();
                let taken = skeleton.sides.names() | sequent.names();
                Meaning::of_positions(calculus, &skeleton.sides, taken, by, &|term| {
                    reading.fleshed(&skeleton, term)
                })
            }
        }
    }

    /// Of a witness that points into `sides`, whose parts are shown by `show`. A fresh name is none that is `taken`.
    fn of_positions(
        calculus: CalculusRef,
        sides: &Pair,
        mut taken: Names,
        by: &By,
        show: &dyn Fn(&Term) -> Term,
    ) -> Option<Meaning> {
        let By::Technique(technique, Some(witness)) = by else { return None };
        Some(match witness {
            Witness::Subvalues(_) | Witness::Law(_) => return None,
            Witness::Steps(steps) => Meaning::Steps(*steps),
            Witness::Redexes(at) => Meaning::Redexes(at.map(|side| side.len() as u64)),
            Witness::Holes(holes) => {
                let split = |side: Side| sides[side].split(&sides[side].path_to(holes[side])?);
                let splits = Pair::from_fn(split).transpose()?;
                Meaning::Factors {
                    contexts: splits.map(|split| show(&with_hole(&split.context))),
                    fillings: splits.map(|split| show(&split.focus)),
                }
            }
            Witness::Occurrences(at) if *technique == Technique::Substc => Meaning::Contexts {
                variable: taken.context_variable(),
                contexts: at_first(sides, at, context_around)?.map(|context| show(&with_hole(context))),
            },
            Witness::Occurrences(at) => Meaning::Values {
                variable: taken.variable(),
                values: at_first(sides, at, |term, position| term.at(position).map(show))?,
            },
            Witness::Certificates(both) => Meaning::Loops(Pair::from_fn(|side| {
                let found = Loop::of(calculus, &sides[side], both[side]);
                Loop { term: found.term.as_ref().map(show), ..found }
            })),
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
            Meaning::Factors { contexts, fillings } => [
                vec![words("factors out ")],
                one_or_both(contexts.clone()),
                vec![words(", around ")],
                one_or_both(fillings.clone()),
            ]
            .concat(),
            Meaning::Values { variable, values } => {
                [vec![Phrase::Term(Term::var(*variable)), words(" stands for ")], one_or_both(values.clone())]
                    .concat()
            }
            Meaning::Contexts { variable, contexts } => {
                let general = Term::within(*variable, Term::var(Name::hole()));
                [vec![Phrase::Term(general), words(" stands for ")], one_or_both(contexts.clone())].concat()
            }
            Meaning::Loops(Pair { left, right }) => {
                [vec![words("on the left ")], left.phrases(), vec![words(", on the right ")], right.phrases()]
                    .concat()
            }
            Meaning::Branches => vec![words("the same match, branch by branch")],
            Meaning::Cases(subject) => vec![words("cases on "), Phrase::value(subject)],
            Meaning::Induction(order) => {
                let how = Vec::from_iter((order.len() > 1).then(|| words(", in lexicographic order")));
                [vec![words("by induction on ")], measure(order), how].concat()
            }
            Meaning::Law { law, is_backwards, at } => {
                let law = law.map_or(HYPOTHESIS, Name::as_str);
                let way = if *is_backwards { ", from right to left" } else { "" };
                match at {
                    Some(at) => vec![words(&format!("by {law}{way}, at ")), Phrase::Term(at.clone())],
                    None => vec![words(&format!("by {law}, which gives a new fact"))],
                }
            }
            Meaning::Hypothesis => vec![words(&format!("by {HYPOTHESIS}"))],
            Meaning::Congruence => vec![words("the sides differ only in values, which have to be the same")],
            Meaning::Arithmetic => vec![words("by arithmetic")],
            Meaning::Conditional(name) => {
                vec![words(&format!("by {name}, which fits if the equations that it leaves hold"))]
            }
        }
    }

    /// The clause as plain text.
    pub fn text(&self, printer: Printer) -> String {
        Phrase::text(&self.phrases(), printer)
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

/// `(m, xs and ys together)`
pub(super) fn measure(order: &[Vec<Name>]) -> Vec<Phrase> {
    let variables = |sum: &Vec<Name>| sum.iter().copied().map(Term::var).collect();
    sizes(&order.iter().map(variables).collect::<Vec<_>>())
}

/// As [`measure`], for what the variables stand for.
pub(super) fn sizes(order: &[Vec<Term>]) -> Vec<Phrase> {
    let sum = |terms: &Vec<Term>| {
        let together = (terms.len() > 1).then(|| words(" together"));
        Phrase::list(terms.iter().map(Phrase::value)).into_iter().chain(together).collect()
    };
    let sums = order.iter().map(sum).collect::<Vec<Vec<Phrase>>>().join(&words(", "));
    if order.len() > 1 { [vec![words("(")], sums, vec![words(")")]].concat() } else { sums }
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
