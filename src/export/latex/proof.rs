//! A relation as a set, and for each of its pairs the reductions and the obligations.

use super::formula::Formula;
use super::header::quantified;
use super::page::{Page, pair_name, sentence_about};
use super::reductions;
use super::text::text;
use super::textbook::{Opening, Textbook};
use super::tokens::width_of_name;
use super::tree::Trees;
use crate::calculus::{Label, Technique};
use crate::kernel::{By, Edge, Owner};
use crate::limits::Limits;
use crate::proof::{Cause, Entry, Legible, Narrator, Report, Subproof, Told, Verdict, outline};
use crate::syntax::{Printed, Printer, Statement};
use crate::term::Pair;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const OPENING: &str = r"\nfbrelation\nfbdefeq\{\,";

pub fn tuple(printer: Printer, pair: &Pair) -> Formula {
    let sides = printer.sides(pair);
    Formula::of(&sides.left).paired(Formula::of(&sides.right))
}

pub fn relation(page: &mut Page, report: &Report, printer: Printer) {
    let is_proved = matches!(report.verdict, Verdict::Bisimilar(_));
    page.introduce(&match is_proved {
        true => format!("The following relation is a bisimulation{}:", up_to(report)),
        false => "The proof that the following relation is a bisimulation is not finished:".into(),
    });
    page.gap();
    for (index, entry) in report.pairs().iter().enumerate() {
        let name = crate::syntax::fit(&entry.owner.to_string(), 24, "…");
        let rows =
            tuple(printer, entry.checked.goal().sides()).rows(page.width() - 8.0 - width_of_name(&name));
        let ending = if index + 1 == report.pairs().len() { r"\,\}" } else { "," };
        let header = quantified(printer, entry.checked.goal());
        for (number, row) in rows.iter().enumerate() {
            let before = if index + number == 0 { OPENING.into() } else { format!("\\phantom{{{OPENING}}}") };
            let after = if number + 1 == rows.len() && header.is_none() { ending } else { "" };
            let tag = if number == 0 { format!("({})", pair_name(&name)) } else { String::new() };
            page.line(&format!("{before}{}{after}", row.tex), &tag);
        }
        if let Some(header) = header {
            page.say(&format!("\\advance\\leftskip6em for all {header}${ending}$"));
        }
    }
    page.gap();
}

/// A chain, with a term on each line and the label of each link beside it.
pub fn equations(page: &mut Page, terms: &[Printed]) {
    const SIGN: &str = r"{}\nfbbisimilar{}";
    for (link, term) in terms.iter().enumerate() {
        for (number, row) in Formula::of(term).rows(page.width() - 8.0).iter().enumerate() {
            match link > 0 && number == 0 {
                true => page.line(&format!("{SIGN}{}", row.tex), &format!("({})", Label::Link(link))),
                false => page.line(&format!("\\phantom{{{SIGN}}}{}", row.tex), ""),
            }
        }
    }
}

/// ` up to refl, red and app`
fn up_to(report: &Report) -> String {
    let edges = report.pairs().iter().flat_map(|entry| entry.checked.edges());
    let used: BTreeSet<Technique> =
        edges.flat_map(|edge| &edge.lines).filter_map(|line| line.by.technique()).collect();
    let names: Vec<String> = used.iter().map(|technique| format!("\\nfbtechnique{{{technique}}}")).collect();
    match &names[..] {
        [] => String::new(),
        [only] => format!(" up to {only}"),
        [others @ .., last] => format!(" up to {} and {last}", others.join(", ")),
    }
}

pub struct Proof<'a> {
    report: &'a Report,
    printer: Printer<'a>,
    limits: &'a Limits,
    trees: Trees<'a>,
}

impl<'a> Proof<'a> {
    pub fn new(report: &'a Report, printer: Printer<'a>, limits: &'a Limits) -> Proof<'a> {
        Proof { report, printer, limits, trees: Trees::new(report, printer) }
    }

    pub fn write(mut self, page: &mut Page) {
        for (index, entry) in self.report.entries.iter().enumerate() {
            self.entry(page, index, entry);
        }
        if self.report.claim.goal().is_typed() && matches!(self.report.verdict, Verdict::Bisimilar(_)) {
            page.push("\\nfbqed".into());
        }
    }

    fn entry(&mut self, page: &mut Page, index: usize, entry: &Entry) {
        let name = match entry.owner {
            Owner::Goal => "Goal".into(),
            Owner::Pair(name) => format!("Pair {}", pair_name(name)),
        };
        let remark = self.report.standing(index).remark();
        let remark = remark.map_or(String::new(), |remark| format!(" ({})", text(&remark)));
        let comment = self.report.claim.pair_text(entry.owner).map(|it| it.commentary()).unwrap_or_default();
        let comment = if comment.is_empty() {
            comment
        } else {
            format!("\\textsl{{{}}}", super::text::comment(&comment))
        };
        if let Some(pair) = self.goal_as_pair(entry) {
            page.push(format!("\\nfbpair{{{name}{remark}}}{{The claim is {pair}.}}\\pagebreak[0]"));
            return self.comments(page, entry.owner, Label::Goal);
        }
        if !self.is_prose() {
            page.push(format!("\\nfbpair{{{name}{remark}}}{{{comment}}}"));
        }
        if entry.owner == Owner::Goal && self.report.claim.is_chain() {
            page.say("Bisimilarity is transitive, so it is enough to show each link.");
        } else {
            self.sides(page, entry);
        }
        if entry.checked.edges().is_empty() && entry.problems.is_empty() {
            page.say("It owes nothing.");
        }
        self.problems(page, entry, |label| {
            entry.checked.edges().iter().all(|edge| Some(edge.obligation.label) != label)
        });
        for edge in entry.checked.edges() {
            self.obligation(page, entry, edge);
        }
    }

    /// Whether the whole proof is one typed derivation, which needs no heading.
    fn is_prose(&self) -> bool {
        let claim = &self.report.claim;
        claim.goal().is_typed() && !claim.is_chain() && self.report.pairs().is_empty()
    }

    /// How the two sides reduce. Those of a typed pair take no steps for their total calls, so they are not run.
    fn sides(&self, page: &mut Page, entry: &Entry) {
        let stops = match entry.checked.goal().is_typed() {
            true => Vec::new(),
            false => reductions::of_pair(self.report.claim.calculus, &entry.checked, self.limits),
        };
        let chains = reductions::chains(self.printer, entry.checked.goal().sides(), &stops);
        // Two chains begin with the two sides, and the tree of a goal ends with them.
        if chains.len() < 2 && entry.owner != Owner::Goal {
            page.gap();
            page.display(&tuple(self.printer, entry.checked.goal().sides()));
        }
        reductions::write(page, &chains);
    }

    /// The pair that the goal is, if that is all there is to say of it.
    fn goal_as_pair(&self, entry: &Entry) -> Option<String> {
        let [edge] = entry.checked.edges() else { return None };
        let By::Name(name) = edge.derivation.by() else { return None };
        let pair = self.report.pairs().iter().find(|pair| pair.owner == Owner::Pair(*name))?;
        let how = if pair.checked.goal().is_typed() { "an instance of " } else { "" };
        let is_all = entry.owner == Owner::Goal && entry.problems.is_empty() && edge.lines.len() == 1;
        is_all.then(|| format!("{how}the pair {}", pair_name(name)))
    }

    fn obligation(&mut self, page: &mut Page, entry: &Entry, edge: &Edge) {
        let label = edge.obligation.label;
        if label != Label::Goal {
            let flag = if edge.violation.is_some() { ", a \\textbf{violation}:" } else { ":" };
            page.push(format!("\\nfbobligation{{{label}}}{{{}}}{{{flag}}}", edge.mode().name()));
        }
        self.comments(page, entry.owner, label);
        let calculus = self.report.claim.calculus;
        match Subproof::typed(calculus, &edge.lines) {
            Some(proof) => {
                let tex = if self.is_prose() { "\\nfbproof{}".into() } else { String::new() };
                let mut textbook = Textbook { calculus, printer: self.printer, trees: &mut self.trees };
                textbook.prove(page, proof, Opening { tex, shows_goal: label == Label::Goal });
            }
            None => self.tree(page, edge),
        }
        self.problems(page, entry, |at| at == Some(label));
    }

    fn tree(&mut self, page: &mut Page, edge: &Edge) {
        let label = edge.obligation.label;
        if let Some(stop) = reductions::of_derivation(edge).filter(|_| label != Label::Step) {
            let chains = reductions::chains(self.printer, edge.obligation.goal.sides(), &[stop]);
            // The tree has the same terms, and long ones are not worth reading twice.
            if chains.iter().all(|chain| chain.width() < 2.0 * page.width()) {
                reductions::write(page, &chains);
            }
        }
        let told: Vec<Told> = outline(self.report.claim.calculus, &edge.lines).collect();
        self.trees.write(page, &told, &FxHashMap::default());
    }

    /// Those on the `by` line of an obligation.
    fn comments(&self, page: &mut Page, owner: Owner, label: Label) {
        for part in &self.report.claim.parts {
            if matches!(part.statement, Statement::By(of, at, _) if (of, at) == (owner, label)) {
                page.comment(&part.text.commentary());
            }
        }
    }

    fn problems(&self, page: &mut Page, entry: &Entry, is_here: impl Fn(Option<Label>) -> bool) {
        let narrator = Narrator::new(self.report, self.printer);
        for problem in entry.problems.iter().filter(|problem| is_here(problem.label)) {
            let pair = match &problem.cause {
                Cause::Step(line) | Cause::NoWitnessFits(line) => {
                    vec![Legible::of(self.report.claim.calculus, &line.goal).sides(self.printer)]
                }
                _ => Vec::new(),
            };
            let words = sentence_about(&narrator.problem(problem), &pair);
            page.say(&format!("\\textbf{{{}:}} {words}.", problem.status().name()));
        }
    }
}
