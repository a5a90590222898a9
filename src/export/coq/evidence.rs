//! The file that a sceptic need not read: for each claim, what the checker is run on and a tactic that runs it.

use super::header::type_variables;
use super::subject::Subject;
use super::terms::Script;
use super::unproved::Unproved;
use super::words::comment;
use super::{Omission, library, proof, separation};
use crate::calculus::{CalculusRef, Header};
use crate::limits::{Budget, MAX_COQ_DEPTH};
use crate::proof::{Counterexample, Report, Session, Verdict};
use crate::stack::deep;
use crate::syntax::Claim;
use crate::term::{Instance, Term, Type};
use rustc_hash::FxHashMap;

/// Leaves the work to `Qed`, so that it is done once.
const COMPUTE: &str = "by_computation (eq_refl true)";

/// Coq goes through a value in order to find its type, and runs each `match` in it once on any path.
const FUEL_PER_NODE: u64 = 4;

pub struct Evidence<'a> {
    calculus: CalculusRef,
    script: Script,
    /// The number of each proof that is written.
    proofs: FxHashMap<*const Report, usize>,
    /// Whether the lemmas about typed instances have been imported.
    has_types: bool,
    budget: &'a Budget,
}

impl<'a> Evidence<'a> {
    pub fn new(calculus: CalculusRef, budget: &'a Budget) -> Evidence<'a> {
        let folder = library::folder_for(calculus);
        let mut script = Script::default();
        script.text +=
            &comment(&format!("The evidence for {folder}Claims.v. Coq checks it, so nobody has to read it."));
        script.text += &format!("\nFrom Diacritic.{folder} Require Import Verdicts.\n");
        Evidence { calculus, script, proofs: FxHashMap::default(), has_types: false, budget }
    }

    pub fn finish(self) -> String {
        self.script.text
    }

    /// Returns the name of the tactic that proves the theorem for claim number `index`.
    pub fn add(&mut self, session: &Session, index: usize) -> Result<String, Omission> {
        let report = session.report(index);
        let subject = Subject::of(&report.claim);
        let tactic = match &report.verdict {
            Verdict::Unproved(status) => return Err(Omission::Undecided(*status)),
            _ if !library::has(self.calculus) => return Err(Omission::NoLibrary),
            Verdict::Bisimilar(_) if let Some(rules) = Unproved::of(session, index) => {
                return Err(Omission::Typed(rules));
            }
            Verdict::Bisimilar(_) if subject.depth() > MAX_COQ_DEPTH => return Err(Omission::TooDeep),
            Verdict::Bisimilar(_) => {
                let number = self.proof(session, index)?;
                self.soundness(number, &subject)
            }
            Verdict::Distinguished(_) => return Err(Omission::NoLibrary),
            Verdict::NotBisimilar(counterexample) => {
                self.refutation(report, index, &subject, counterexample)?
            }
        };
        self.script.text += &format!("Ltac claim{index} :=\n  {tactic}.\n");
        Ok(format!("claim{index}"))
    }

    fn heading(&mut self, claim: &Claim) {
        self.script.text += &format!("\n{}", comment(claim.name.as_str()));
    }

    /// Writes that a claim `holds`, after its lemmas, and returns the number of its proof.
    fn proof(&mut self, session: &Session, index: usize) -> Result<usize, Omission> {
        let report: &Report = session.report(index);
        if let Some(number) = self.proofs.get(&std::ptr::from_ref(report)) {
            return Ok(*number);
        }
        let mut lemmas: Vec<&Claim> = Vec::new();
        let mut numbers = Vec::new();
        for name in report.lemmas() {
            let (session, index) = session.lemma(index, name).ok_or(Omission::Lemma(name))?;
            numbers.push(deep(|| self.proof(session, index))?);
            lemmas.push(&session.claims()[index]);
        }
        self.heading(&report.claim);
        let proof = proof::write(&mut self.script, &report.claim, &report.entries, &lemmas, self.budget)
            .map_err(Omission::Stopped)?;
        let number = self.proofs.len();
        self.proofs.insert(report, number);
        self.script.define(&format!("proof{number}"), &proof);
        let claimed: Vec<String> = numbers.iter().map(|lemma| format!("claimed proof{lemma}")).collect();
        let claimed = self.script.list(&claimed);
        let hold = all(numbers.iter().map(|lemma| format!("holds{lemma}")));
        self.script.text += &format!(
            "Lemma holds{number} : holds (claimed proof{number}).\n\
             Proof. refine (accepted {claimed} proof{number} {hold} _). {COMPUTE}. Qed.\n"
        );
        Ok(number)
    }

    /// From `holds` to the statement, whose notation computes to the same terms.
    fn soundness(&self, number: usize, subject: &Subject) -> String {
        let numbered =
            |stem: &str, count: usize| (0..count).map(|n| format!("{stem}{n}")).collect::<Vec<_>>();
        let terms = numbered("t", subject.open.terms.len());
        let contexts = numbered("E", subject.open.contexts.len() + subject.open.context_variables.len());
        let premises = numbered("H", if self.calculus.is_by_value() { contexts.len() } else { 0 });
        let theorem = match self.calculus.has_programs() && !subject.are_programs {
            true => format!("sound_terms _ _ _ holds{number} eq_refl"),
            false => format!("sound _ holds{number}"),
        };
        let mut proof = format!("{theorem} [{}] [{}]", terms.join("; "), contexts.join("; "));
        if self.calculus.is_by_value() {
            proof += &format!(" {}", all(premises.iter().cloned()));
        }
        match [terms, contexts, premises].concat().join(" ") {
            none if none.is_empty() => format!("by_computation ({proof})"),
            quantified => format!("by_computation (fun {quantified} => {proof})"),
        }
    }

    fn refutation(
        &mut self,
        report: &Report,
        index: usize,
        subject: &Subject,
        counterexample: &Counterexample,
    ) -> Result<String, Omission> {
        let separation = counterexample.separation.as_ref().ok_or(Omission::NoContext)?;
        let instance = counterexample.refutation.instance();
        self.heading(&report.claim);
        let written =
            separation::write(&mut self.script, self.calculus, subject, instance, separation, self.budget)?;
        self.script.define(&format!("separation{index}"), &written.separation);
        let mut refuted = vec!["H".to_owned()];
        let variables = subject.header.as_ref().map_or(&[][..], |header| &header.variables);
        // An instance has variables for the members of a type variable, so the set of all values will do.
        refuted.extend(type_variables(variables).iter().map(|_| "(fun _ => True)".into()));
        refuted.extend(written.terms.iter().map(|term| format!("(term_of {term})")));
        refuted.extend(written.contexts.iter().map(|context| format!("(context_of {context})")));
        refuted.extend(written.values.iter().map(|value| format!("(given {value})")));
        if self.calculus.is_by_value() {
            refuted.extend(written.contexts.iter().map(|_| "_".into()));
        }
        if let Some(header) = &subject.header {
            refuted.extend(self.meeting(header, instance, &written.values));
        }
        let rest = if subject.header.is_some() { "Conditions.settle" } else { COMPUTE };
        Ok(format!("refine (fun H => separated separation{index} _ _ _ ({}));\n  {rest}", refuted.join(" ")))
    }

    /// Proofs that `instance`, whose `values` are written, meets `header`. What is left of them is computed.
    fn meeting(&mut self, header: &Header, instance: &Instance, values: &[String]) -> Vec<String> {
        if !std::mem::replace(&mut self.has_types, true) {
            let statement = library::statement_of(self.calculus);
            self.script.text += &format!("From Diacritic.Typed Require Import {statement}Instances.\n");
        }
        let membership = |((x, of), value): (&(_, Type), &String)| match of {
            Type::Any => format!("(of_any_type {value} _)"),
            _ => {
                let fuel = instance.apply(&Term::var(*x)).size().saturating_mul(FUEL_PER_NODE);
                format!("(of_its_type {fuel} {value} _ _)")
            }
        };
        let mut proofs: Vec<String> = header.variables.iter().zip(values).map(membership).collect();
        if let Some(condition) = &header.condition {
            let run = self.calculus.evaluate(instance.apply(condition), self.budget.fuel(), self.budget);
            proofs.push(format!("(condition_holds {} _ _)", run.steps));
        }
        proofs
    }
}

/// A proof of `Forall`, from one for each member.
fn all(proofs: impl DoubleEndedIterator<Item = String>) -> String {
    proofs.rev().fold("(Forall_nil _)".into(), |rest, proof| format!("(Forall_cons _ {proof} {rest})"))
}
