//! A derivation as an inference tree. What is too wide or too tall for a page gets a name, and stands below.

use super::definitions::defined_as;
use super::formula::Formula;
use super::layout::{Row, stacked};
use super::page::{Page, pair_name};
use super::phrases;
use super::text::text;
use super::tokens::width_of_name;
use crate::calculus::CalculusRef;
use crate::kernel::{By, Owner, Witness};
use crate::proof::{Legible, Meaning, Phrase, Report, Told, assumed};
use crate::syntax::Printer;
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// Rows of one tree, and of one side of a conclusion.
const TALLEST_TREE: usize = 18;
const TALLEST_SIDE: usize = 4;
/// Nodes of a term in a side condition.
const BRIEF: u64 = 60;
/// In ems: between two premises, and of a derivation's name.
const GAP: f32 = 1.5;
const NAME: f32 = 2.0;

/// Sets the trees of one claim, which share their numbering.
pub struct Trees<'a> {
    calculus: CalculusRef,
    printer: Printer<'a>,
    pairs: FxHashSet<Name>,
    derivations: usize,
    marks: usize,
    /// The number of each term that was too long for a tree, by its text.
    terms: FxHashMap<String, usize>,
    /// Those that have yet to be spelled out.
    unsaid: Vec<Formula>,
    /// How many side conditions the earlier trees have, and those of the tree at hand.
    notes: usize,
    conditions: Vec<String>,
}

struct Step {
    conclusion: Row,
    label: Row,
    /// A citation has no bar.
    is_cited: bool,
    premises: Vec<usize>,
    is_named: bool,
    /// With all above it that is not named.
    width: f32,
    height: usize,
    /// The widest of those steps' labels, which hang out to the right.
    overhang: Row,
}

impl<'a> Trees<'a> {
    pub fn new(report: &Report, printer: Printer<'a>) -> Trees<'a> {
        let named = |owner| if let Owner::Pair(name) = owner { Some(name) } else { None };
        let pairs = report.entries.iter().filter_map(|entry| named(entry.owner)).collect();
        Trees {
            calculus: report.claim.calculus,
            printer,
            pairs,
            marks: 0,
            derivations: 0,
            terms: FxHashMap::default(),
            unsaid: Vec::new(),
            notes: 0,
            conditions: Vec::new(),
        }
    }

    /// A new mark, for a goal that is proved further down.
    pub fn mark(&mut self) -> String {
        self.marks += 1;
        format!("\\nfbmark{{{}}}", self.marks)
    }

    /// A step that has one of the `marks`, by its index, is shown with that alone.
    pub fn write(&mut self, page: &mut Page, lines: &[Told], marks: &FxHashMap<usize, String>) {
        let step = |(index, told): (usize, &Told)| {
            let is_leaf = lines.get(index + 1).is_none_or(|next| next.depth <= told.depth);
            self.step(told, marks.get(&told.line.index), is_leaf, page.width())
        };
        let mut steps: Vec<Step> = lines.iter().enumerate().map(step).collect();
        let mut path: Vec<usize> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            while path.pop_if(|below| lines[*below].depth >= line.depth).is_some() {}
            if let Some(below) = path.last() {
                steps[*below].premises.push(index);
            }
            path.push(index);
        }
        for index in (0..steps.len()).rev() {
            fit(&mut steps, index, page.width() - NAME - 2.0);
        }
        let mut roots: Vec<usize> = (0..steps.len().min(1)).collect();
        let mut done = 0;
        while let Some(&root) = roots.get(done) {
            let name = match done {
                0 => String::new(),
                _ => format!("\\nfbderivation{{{}}}\\colon\\quad ", self.derivations + done),
            };
            let tree = self.tree(&steps, root, &mut roots);
            page.push(format!("\\nfbtree{{{name}{tree}{}}}", room_for(&steps[root].overhang)));
            done += 1;
        }
        self.derivations += done.saturating_sub(1);
        if !self.unsaid.is_empty() {
            page.introduce("where");
        }
        for definition in self.unsaid.drain(..) {
            page.display(&definition);
        }
        for condition in self.conditions.drain(..) {
            self.notes += 1;
            page.say(&format!("\\small\\advance\\leftskip1.5em({}) {condition}.", self.notes));
        }
    }

    /// The number of the side condition that says what a witness means.
    fn note(&mut self, meaning: &Meaning) -> usize {
        let words = phrases::inline(self.printer.at_most(BRIEF), &meaning.phrases());
        let place = self.conditions.iter().position(|known| *known == words).unwrap_or(self.conditions.len());
        if place == self.conditions.len() {
            self.conditions.push(words);
        }
        self.notes + place + 1
    }

    /// The name of a step, with the number of its side condition.
    fn label(&mut self, Told { line, meaning, .. }: &Told) -> Row {
        let mut label = label(&line.by, |name| self.pairs.contains(&name));
        match meaning {
            None | Some(Meaning::Steps(_) | Meaning::Arithmetic) => {}
            Some(Meaning::Hypothesis) => label = Row { tex: "hypothesis".into(), width: 4.0 },
            Some(meaning) => {
                label.tex += &format!(" ({})", self.note(meaning));
                label.width += 1.4;
            }
        }
        if line.fault.is_some() && line.by != By::Todo {
            label.tex += " \\textbf{fails}";
            label.width += 2.2;
        }
        label
    }

    fn step(&mut self, told: &Told, mark: Option<&String>, is_leaf: bool, width: f32) -> Step {
        let line = told.line;
        let mut label = mark.map_or_else(|| self.label(told), |mark| Row { tex: mark.clone(), width: 1.0 });
        let legible = line.fault.is_some().then(|| Legible::of(self.calculus, &line.goal));
        if let Some(remark) = legible.as_ref().and_then(Legible::remark) {
            label.tex += &format!(", shown {}", text(&remark));
            label.width += 0.4 * remark.len() as f32 + 3.0;
        }
        let is_cited = mark.is_some() || is_leaf && matches!(line.by, By::Name(_) | By::Todo);
        let goal = legible.as_ref().map_or(&line.goal, |legible| &legible.goal);
        let equation = match assumed::conclusion(self.calculus, goal) {
            Phrase::Equation(terms) => Some(terms.map(|term| self.printer.term(term))),
            _ => None,
        };
        let sign = match line.by {
            _ if equation.is_some() => "=",
            By::Name(_) if line.fault.is_some() || !is_leaf => r"\nfbrelated",
            By::Name(name) if self.pairs.contains(&name) => r"\nfbrelation",
            By::Name(_) => r"\nfbbisimilar",
            _ => r"\nfbrelated",
        };
        let room = width - 10.0;
        let sides = equation.unwrap_or_else(|| self.printer.sides(goal.sides()));
        let [left, right] =
            [sides.left, sides.right].map(|side| self.side(Formula::of(&side), side.text, room));
        let rows = left.related(Formula::sign(&format!("\\,{sign}\\,"), 1.2), right).rows(room);
        let conclusion = stacked(&rows);
        let width = conclusion.width + if is_cited { label.width + 1.0 } else { 0.0 };
        let overhang = if is_cited { Row::default() } else { label.clone() };
        let height = rows.len();
        Step { conclusion, label, is_cited, premises: Vec::new(), is_named: false, width, height, overhang }
    }

    fn side(&mut self, side: Formula, text: String, room: f32) -> Formula {
        if side.rows(room).len() <= TALLEST_SIDE {
            return side;
        }
        let next = self.terms.len() + 1;
        let number = *self.terms.entry(text).or_insert(next);
        let name = Formula::sign(&format!("\\nfbterm{{{number}}}"), 1.2);
        if number == next {
            self.unsaid.push(name.clone().defined(defined_as(), side));
        }
        name
    }

    /// The recursion is no deeper than a tree is tall. The steps that it names join `roots`.
    fn tree(&self, steps: &[Step], index: usize, roots: &mut Vec<usize>) -> String {
        let Step { conclusion, label, is_cited, premises, .. } = &steps[index];
        if *is_cited {
            return format!("\\nfbcite{{{}}}{{{}}}", label.tex, conclusion.tex);
        }
        let mut above = String::new();
        for (number, &premise) in premises.iter().enumerate() {
            if steps[premise].is_named {
                above += &format!("\\nfbderivation{{{}}}", self.derivations + roots.len());
                roots.push(premise);
            } else {
                above += &self.tree(steps, premise, roots);
            }
            if number + 1 < premises.len() {
                above.extend((!steps[premise].is_named).then(|| room_for(&steps[premise].overhang)));
                above += &format!("\\hspace{{{GAP}em}}");
            }
        }
        format!("\\nfbrule{{{}}}{{%\n  {above}}}{{%\n  {}}}", label.tex, conclusion.tex)
    }
}

fn room_for(label: &Row) -> String {
    if label.tex.is_empty() { String::new() } else { format!("\\hphantom{{\\nfblabel{{{}}}}}", label.tex) }
}

fn label(by: &By, is_pair: impl Fn(Name) -> bool) -> Row {
    let (tex, width) = match by {
        By::Todo => ("\\textbf{open}".into(), 2.5),
        By::Name(name) if is_pair(*name) => (pair_name(name), width_of_name(name.as_str())),
        By::Name(name) => {
            (text(&crate::syntax::fit(name.as_str(), 40, "…")), width_of_name(name.as_str()).min(20.0))
        }
        By::Technique(technique, witness) => {
            let name = format!("\\nfbtechnique{{{technique}}}");
            let width = 0.4 * technique.name().len() as f32 + 0.3;
            match witness {
                Some(Witness::Steps(steps)) => {
                    (format!("{name}$^{{{},{}}}$", steps.left, steps.right), width + 1.4)
                }
                _ => (name, width),
            }
        }
    };
    Row { tex, width }
}

/// Measures a step whose premises are measured, and names as many of them as it takes.
fn fit(steps: &mut [Step], index: usize, room: f32) {
    let premises = steps[index].premises.clone();
    for &premise in &premises {
        steps[premise].is_named = steps[premise].height + steps[index].height > TALLEST_TREE;
    }
    loop {
        let shown = || premises.iter().copied().filter(|premise| !steps[*premise].is_named);
        let span = |premise: &usize| match &steps[*premise] {
            step if step.is_named => NAME + GAP,
            step if Some(premise) == premises.last() => step.width + GAP,
            step => step.width + step.overhang.width + GAP,
        };
        let above = premises.iter().map(span).sum::<f32>() - GAP;
        let labels = shown().chain([index]).map(|step| &steps[step].overhang);
        let overhang = labels.max_by(|a, b| a.width.total_cmp(&b.width)).cloned().unwrap_or_default();
        let height = shown().map(|premise| steps[premise].height).max().unwrap_or(1);
        match shown().max_by(|a, b| steps[*a].width.total_cmp(&steps[*b].width)) {
            Some(widest) if above + overhang.width > room => steps[widest].is_named = true,
            _ => {
                let step = &mut steps[index];
                step.width = step.width.max(above);
                step.height += height * usize::from(!premises.is_empty());
                step.overhang = overhang;
                return;
            }
        }
    }
}
