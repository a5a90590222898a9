//! A typed derivation as a textbook has it: inductions and cases in prose, equations as chains, and the rest as trees.

use super::chain::{Chain, Reason};
use super::formula::Formula;
use super::page::Page;
use super::phrases;
use super::text::{capitalised, text};
use super::tree::Trees;
use crate::calculus::{CalculusRef, Goal, Technique};
use crate::kernel::typed::is_equation;
use crate::kernel::{By, Line};
use crate::proof::{Meaning, Phrase, Subproof, Told, assumed, outline};
use crate::stack::deep;
use crate::syntax::{Printed, Printer, fit};
use crate::term::{Pair, Side};
use rustc_hash::FxHashMap;

/// Columns of a law's name in a reason.
const LONGEST_NAME: usize = 32;
/// In ems. A wider value is not repeated in the heading of each of its cases.
const WIDEST_SUBJECT: f32 = 18.0;

pub struct Textbook<'a, 't> {
    pub calculus: CalculusRef,
    pub printer: Printer<'a>,
    pub trees: &'t mut Trees<'a>,
}

/// What is marked in a chain or a tree, and proved below it.
struct Part<'p> {
    mark: String,
    proof: Subproof<'p>,
}

/// How a paragraph begins.
pub struct Opening {
    pub tex: String,
    /// Whether the reader has just seen the goal.
    pub shows_goal: bool,
}

impl Opening {
    fn none(shows_goal: bool) -> Opening {
        Opening { tex: String::new(), shows_goal }
    }

    fn then(&self, sentence: &str) -> String {
        format!("{} {sentence}", self.tex).trim().into()
    }

    /// With nothing after it but a display.
    fn introduce(&self, page: &mut Page) {
        if !self.tex.is_empty() {
            page.introduce(&self.tex);
        }
    }
}

impl Textbook<'_, '_> {
    pub fn prove(&mut self, page: &mut Page, proof: Subproof, opening: Opening) {
        deep(|| match is_equation(&proof.line().goal) {
            true => self.equation(page, proof, opening),
            false => self.frame(page, proof, opening),
        });
    }

    fn inline(&self, phrases: &[Phrase]) -> String {
        phrases::inline(self.printer, phrases)
    }

    fn facts(&self, goal: &Goal) -> String {
        self.inline(&assumed::facts(self.calculus, goal))
    }

    /// The sides of an equation are without the context variable of `callcc`.
    fn printed(&self, goal: &Goal, sides: &Pair) -> Pair<Printed> {
        match self.calculus.terms_of(sides).filter(|_| is_equation(goal)) {
            Some(terms) => terms.map(|term| self.printer.term(term)),
            None => self.printer.sides(sides),
        }
    }

    /// For each side, the chain in which its calls unfold.
    fn unfolding(&self, goal: &Goal) -> Pair<Chain> {
        let mut chains = self.printed(goal, goal.unsimplified()).map(|start| Chain::new(start.clone()));
        self.reach(&mut chains, goal, goal.sides(), &by_definition(goal));
        chains
    }

    fn reach(&self, chains: &mut Pair<Chain>, goal: &Goal, sides: &Pair, reason: &Reason) {
        let Pair { left, right } = self.printed(goal, sides);
        chains.left.reach(left, reason);
        chains.right.reach(right, reason);
    }

    /// The left side is rewritten downwards, and the right side upwards from the end of the chain.
    fn equation(&mut self, page: &mut Page, mut proof: Subproof, mut opening: Opening) {
        let mut chains = self.unfolding(&proof.line().goal);
        let mut parts = Vec::new();
        while let Some(Technique::Rewrite | Technique::Arith) = proof.technique() {
            let (sequel, conditions) = proof.sequel();
            let reason = self.reason(proof, conditions, &mut parts);
            let known = self.facts(&proof.line().goal);
            let by = capitalised(&reason.tex);
            let Some(sequel) = sequel else {
                let assumed = if known.is_empty() { known } else { format!(", in which {known},") };
                page.say(&opening.then(&format!("{by}, this case{assumed} cannot arise.")));
                return self.parts(page, parts);
            };
            let goal = &sequel.line().goal;
            let learnt = self.facts(goal);
            if learnt != known && !learnt.is_empty() {
                opening.tex = opening.then(&format!("{by}, we have {learnt}."));
            }
            self.reach(&mut chains, goal, goal.unsimplified(), &reason);
            self.reach(&mut chains, goal, goal.sides(), &by_definition(goal));
            proof = sequel;
        }
        let is_unchanged = chains.both(Chain::is_empty);
        let between = match proof.technique() {
            _ if proof.is_argument() && is_unchanged => {
                self.argument(page, proof, opening);
                return self.parts(page, parts);
            }
            _ if proof.is_argument() => Some(self.deferred(proof, &mut parts)),
            Some(Technique::Refl) if is_unchanged => {
                let both = Formula::of(chains.left.end()).inline();
                page.say(&opening.then(&format!("Both sides are {both}.")));
                return self.parts(page, parts);
            }
            Some(Technique::Refl) => None,
            _ => Some(self.reason(proof, proof.premises(), &mut parts)),
        };
        opening.introduce(page);
        chains.left.meet(chains.right, between).write(page);
        self.parts(page, parts);
    }

    /// `by the hypothesis`, with a mark for each of the `conditions`.
    fn reason<'p>(
        &mut self,
        step: Subproof,
        conditions: Vec<Subproof<'p>>,
        parts: &mut Vec<Part<'p>>,
    ) -> Reason {
        let line = step.line();
        let words = match (step.meaning(), line.by.cites()) {
            _ if line.by == By::Todo => return Reason { tex: "\\textbf{open}".into(), letters: 5 },
            _ if line.fault.is_some() => {
                let name = fit(&line.by.to_string(), LONGEST_NAME, "…");
                return Reason { tex: format!("{} \\textbf{{fails}}", text(&name)), letters: name.len() + 7 };
            }
            (Some(Meaning::Hypothesis | Meaning::Law { law: None, .. }), _) => "by the hypothesis".into(),
            (_, Some(law)) => format!("by {}", fit(law.as_str(), LONGEST_NAME, "…")),
            _ => "by arithmetic".into(),
        };
        let mut reason = Reason { tex: text(&words), letters: words.chars().count() };
        for condition in conditions {
            reason.tex += &format!(" and {}", self.deferred(condition, parts).tex);
            reason.letters += 8;
        }
        reason
    }

    fn deferred<'p>(&mut self, proof: Subproof<'p>, parts: &mut Vec<Part<'p>>) -> Reason {
        let mark = self.trees.mark();
        parts.push(Part { mark: mark.clone(), proof });
        Reason { tex: mark, letters: 3 }
    }

    /// An argument starts from its goal as the chain or the tree shows it. Any other part shows its goal itself.
    fn parts(&mut self, page: &mut Page, parts: Vec<Part>) {
        for Part { mark, proof } in parts {
            page.gap();
            match proof.is_argument() {
                true => {
                    let goal = self.goal_of(proof);
                    let opening = Opening { tex: format!("For ({mark}), we show {goal}."), shows_goal: true };
                    deep(|| self.argument(page, proof, opening));
                }
                false => {
                    self.prove(page, proof, Opening { tex: format!("For ({mark}):"), shows_goal: false })
                }
            }
        }
    }

    /// That of an induction has its facts, because they are the conditions of the hypothesis.
    fn goal_of(&self, argument: Subproof) -> String {
        let goal = &argument.line().goal;
        let conclusion = self.inline(&[assumed::conclusion(self.calculus, goal)]);
        match self.facts(goal) {
            facts if facts.is_empty() || argument.technique() != Some(Technique::Induction) => conclusion,
            facts => format!("{conclusion} when {facts}"),
        }
    }

    /// An induction or a split into cases.
    fn argument(&mut self, page: &mut Page, proof: Subproof, mut opening: Opening) {
        let words = proof.meaning().map(|meaning| self.inline(&meaning.phrases())).unwrap_or_default();
        let sentence = match proof.technique() {
            Some(Technique::Induction) if !opening.shows_goal => {
                format!("We show {}, {words}.", self.goal_of(proof))
            }
            Some(Technique::Induction) => format!("{}.", capitalised(&words)),
            _ => format!("By {words}."),
        };
        opening.tex = opening.then(&sentence);
        let Some(cases) = proof.own_cases().unwrap_or(proof).cases() else {
            return match proof.premises().first() {
                Some(premise) => self.prove(page, *premise, Opening { shows_goal: true, ..opening }),
                None => page.say(&opening.tex),
            };
        };
        opening.introduce(page);
        page.nested(|page| {
            for case in cases {
                let Pair { left, right } = case.assumed.clone();
                let assumed = match left.is_var() {
                    _ if Formula::of(&self.printer.term(&left)).width() > WIDEST_SUBJECT => {
                        vec![Phrase::Term(right)]
                    }
                    true => vec![Phrase::Equation(case.assumed)],
                    false => vec![Phrase::Term(left), Phrase::Words(" is ".into()), Phrase::Term(right)],
                };
                let tex = format!("\\nfbcase{{Case {}:}}", self.inline(&assumed));
                page.gap();
                match case.proof {
                    Some(proof) => self.prove(page, proof, Opening { tex, shows_goal: false }),
                    None => page.say(&format!("{tex} The assumptions rule this out.")),
                }
            }
        });
    }

    /// A goal that is no equation.
    fn frame(&mut self, page: &mut Page, proof: Subproof, mut opening: Opening) {
        let chains = self.unfolding(&proof.line().goal);
        if !chains.both(Chain::is_empty) {
            std::mem::replace(&mut opening, Opening::none(false)).introduce(page);
            Side::BOTH
                .iter()
                .map(|side| &chains[*side])
                .filter(|it| !it.is_empty())
                .for_each(|it| it.write(page));
        }
        if proof.is_argument() {
            return self.argument(page, proof, opening);
        }
        opening.introduce(page);
        let (mut lines, mut parts) = (Vec::<Line>::new(), Vec::new());
        let mut pending = vec![proof];
        while let Some(step) = pending.pop() {
            lines.push(step.line().clone());
            let premises = step.premises();
            match step.is_argument() || is_equation(&step.line().goal) && !premises.is_empty() {
                true => drop(self.deferred(step, &mut parts)),
                false => pending.extend(premises.into_iter().rev()),
            }
        }
        let marks: FxHashMap<usize, String> =
            parts.iter().map(|part| (part.proof.line().index, part.mark.clone())).collect();
        self.trees.write(page, &outline(self.calculus, &lines).collect::<Vec<Told>>(), &marks);
        self.parts(page, parts);
    }
}

fn by_definition(goal: &Goal) -> Reason {
    let has_facts = goal.sequent().is_some_and(|sequent| !sequent.facts.is_empty());
    let words = if has_facts { "by definition and assumption" } else { "by definition" };
    Reason { tex: words.into(), letters: words.len() }
}
