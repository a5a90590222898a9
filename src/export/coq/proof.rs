//! A relation and its derivations as `coq/Kernel/Derivation.v` has them. Nothing is checked here.

use super::subject::{Open, Subject};
use super::terms::{Numbering, Script};
use super::words::{natural, string};
use crate::calculus::{CalculusRef, Certificate, Goal, Label, Next, Technique};
use crate::kernel::{By, Derivation, Line, Owner, Witness};
use crate::limits::{Budget, Limit};
use crate::proof::Entry;
use crate::search::find_instance;
use crate::stack::deep;
use crate::syntax::Claim;
use crate::term::{Context, Frame, Instance, Kind, Name, Position, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The `proof` that `entries` are: the goal, and then the pairs. It may use `lemmas`, which are numbered in that order.
pub fn write(
    script: &mut Script,
    claim: &Claim,
    entries: &[Arc<Entry>],
    lemmas: &[&Claim],
    budget: &Budget,
) -> Result<String, Limit> {
    let (goal, pairs) = (&entries[0], &entries[1..]);
    let numbers = pairs.iter().map(|entry| entry.owner).zip(0..).collect();
    let numbering = Numbering::new(&Subject::of(claim).open);
    let mut writer = Writer { script, calculus: claim.calculus, numbering, pairs: numbers, lemmas, budget };

    let claimed = writer.pair(claim.goal());
    let via: Vec<String> = claim.via().iter().map(|term| writer.side(term)).collect();
    let links = goal.checked.edges().iter();
    let goals: Vec<String> = links.map(|link| writer.derivation(&link.derivation, 0, &link.lines)).collect();
    let relation: Vec<String> = pairs.iter().map(|entry| writer.entry(entry)).collect();
    let fuel = pairs.iter().map(|entry| fuel(claim.calculus, entry.checked.goal(), budget)).max();
    budget.check()?;
    let [via, goals, relation] = [via, goals, relation].map(|items| script.list(&items));
    Ok(format!("Proof {claimed} {via} {goals} {relation} {}", fuel.unwrap_or(0)))
}

/// A side is run to its end only if the other is a normal form.
fn fuel(calculus: CalculusRef, pair: &Goal, budget: &Budget) -> u64 {
    if !pair.sides().either(|side| matches!(calculus.step(&calculus.split(side.clone())), Next::Normal(_))) {
        return 0;
    }
    let steps = pair.sides().map(|side| calculus.evaluate(side.clone(), budget.fuel(), budget).steps);
    steps.left.max(steps.right)
}

struct Writer<'a> {
    script: &'a mut Script,
    calculus: CalculusRef,
    numbering: Numbering,
    pairs: FxHashMap<Owner, usize>,
    lemmas: &'a [&'a Claim],
    budget: &'a Budget,
}

impl Writer<'_> {
    fn side(&mut self, side: &Term) -> String {
        match self.calculus.has_programs() {
            true => self.script.program(side, 0, &mut self.numbering),
            false => self.script.term(side, 0, &mut self.numbering),
        }
    }

    fn pair(&mut self, pair: &Goal) -> String {
        format!("({}, {})", self.side(&pair.sides().left), self.side(&pair.sides().right))
    }

    /// With every derivation that it has, so that Coq alone decides which are owed.
    fn entry(&mut self, entry: &Entry) -> String {
        self.numbering.forget_variables();
        let related = self.pair(entry.checked.goal());
        let edges = entry.checked.edges();
        let owed = edges.iter().map(|edge| (edge.obligation.label, &edge.derivation, &edge.lines[..]));
        let others =
            entry.written.iter().filter(|(it, _)| edges.iter().all(|edge| edge.obligation.label != *it));
        let all = owed.chain(others.map(|(it, derivation)| (*it, derivation, &[][..])));
        let justifications: Vec<String> = all
            .map(|(it, derivation, lines)| {
                format!("({}, {})", label(it), self.derivation(derivation, 0, lines))
            })
            .collect();
        let justifications = self.script.list(&justifications);
        self.script.shared(format!("(Entry {related} {justifications})"))
    }

    /// `derivation` starts at step number `index` of the one that the kernel read as `lines`.
    fn derivation(&mut self, derivation: &Derivation, index: usize, lines: &[Line]) -> String {
        let text = match derivation.by() {
            By::Name(name) if derivation.premises().is_empty() => {
                let line = lines.binary_search_by_key(&index, |line| line.index).ok();
                self.citation(*name, line.map(|line| &lines[line].goal))
            }
            by @ By::Technique(technique, witness)
                if !by.lacks_witness() && !Technique::TYPED.contains(technique) =>
            {
                let mut next = index + 1;
                let mut premises = Vec::new();
                for premise in derivation.premises() {
                    premises.push(deep(|| self.derivation(premise, next, lines)));
                    next += premise.size();
                }
                let technique = match witness.as_ref().and_then(|witness| self.witness(witness)) {
                    Some(witness) => format!("(By{technique:?} {witness})"),
                    None => format!("By{technique:?}"),
                };
                format!("(By {technique} {})", self.script.list(&premises))
            }
            _ => "Todo".into(),
        };
        self.script.shared(text)
    }

    /// Coq has none for types.
    fn witness(&mut self, witness: &Witness) -> Option<String> {
        let sides = match witness {
            Witness::Subvalues(_) | Witness::Law(_) => return None,
            Witness::Steps(steps) => steps.map(u64::to_string),
            Witness::Holes(holes) => holes.map(position),
            Witness::Redexes(all) | Witness::Occurrences(all) => {
                all.map(|side| self.script.list(&side.iter().map(position).collect::<Vec<_>>()))
            }
            Witness::Certificates(both) => both.map(|it| certificate(*it)),
        };
        Some(format!("{} {}", sides.left, sides.right))
    }

    /// The kernel keeps no instance of a lemma, so the same search proposes it again.
    fn citation(&mut self, name: Name, goal: Option<&Goal>) -> String {
        if let Some(number) = self.pairs.get(&Owner::Pair(name)) {
            return format!("(Cite {})", natural(*number));
        }
        let Some(number) = self.lemmas.iter().position(|lemma| lemma.name == name) else {
            return "Todo".into();
        };
        let lemma = self.lemmas[number];
        let instance = goal.and_then(|goal| find_instance(self.calculus, lemma.goal(), goal, self.budget));
        format!("(Use {} {})", natural(number), self.instance(lemma, &instance.unwrap_or_default()))
    }

    /// The lemma has numbers of its own, so even what `instance` leaves alone is mentioned.
    fn instance(&mut self, lemma: &Claim, instance: &Instance) -> String {
        let mut own = Numbering::new(&Subject::of(lemma).open);
        let open = Open::of(&lemma.goal().sides().joined());
        let Writer { script, numbering, .. } = self;
        numbering.forget_variables();
        let mut tables = [const { Vec::new() }; 4];
        let [variables, terms, contexts, programs] = &mut tables;
        for x in open.variables {
            let value = instance.apply(&Term::var(x));
            variables.push((own.variables.of(x), script.term(&value, 0, numbering)));
        }
        for (name, parameters) in open.terms {
            let body = filling(instance, name, parameters);
            terms.push((own.terms.of(name), script.term(&body, parameters, numbering)));
        }
        let or_itself =
            |context: Option<&Context>, itself| context.cloned().unwrap_or(Context::default().push(itself));
        for e in open.contexts {
            let context = or_itself(instance.contexts.get(&e), Frame::Unknown(e));
            contexts.push((own.contexts.of(e), script.context(&context, numbering)));
        }
        for c in open.context_variables {
            let context = or_itself(instance.context_variables.get(&c), Frame::In(c));
            let outermost = match context.outer(1).innermost() {
                Some(Frame::In(d)) => format!("Some {}", natural(numbering.context_variable(*d))),
                _ => "@None nat".into(),
            };
            let frames = script.context(&context, numbering);
            programs.push((own.context_variable(c), format!("({outermost}, {frames})")));
        }
        let tables = tables.map(|table| {
            let row = |(number, text): &(usize, String)| format!("({}, {text})", natural(*number));
            script.list(&table.iter().map(row).collect::<Vec<_>>())
        });
        script.shared(format!("(Instance {})", tables.join(" ")))
    }
}

/// What `instance` puts for an unknown term. In Coq the first parameter is the innermost binder.
pub fn filling(instance: &Instance, name: Name, parameters: usize) -> Term {
    instance.apply(&Term::new(Kind::Unknown(name, (0..parameters as u32).map(Term::bound).collect())))
}

fn position(Position(number): &Position) -> String {
    format!("{number}%N")
}

pub fn certificate(certificate: Certificate) -> String {
    match certificate {
        Certificate::Cycle { start, period } => format!("(Cycle {start} {period})"),
        Certificate::Growth { start, period, depth } => format!("(Growth {start} {period} {depth})"),
    }
}

fn label(label: Label) -> String {
    match label {
        Label::Goal | Label::Link(_) => "Goal".into(),
        Label::NthArgument(n) => format!("NthArgument {}", natural(n)),
        Label::Do(l) => format!("Raise {}", string(l.as_str())),
        Label::Step | Label::Value | Label::Body | Label::Argument | Label::Context | Label::Outer => {
            format!("{label:?}")
        }
    }
}
