//! The file to read: a theorem for each claim, which means what the calculus's `Statement.v` says.

use super::glossary::Glossary;
use super::layout::{Breaks, Doc, WIDTH};
use super::library::folder_for;
use super::named::{Level, Writer};
use super::subject::Subject;
use super::words::{comment, natural};
use super::{Omission, Omitted, assumptions};
use crate::calculus::CalculusRef;
use crate::notation::Passing;
use crate::proof::Report;
use crate::syntax::Claim;
use crate::term::Term;

pub struct Claims {
    calculus: CalculusRef,
    glossary: Glossary,
    theorems: Vec<String>,
    text: String,
}

impl Claims {
    pub fn new<'a>(calculus: CalculusRef, claims: impl Iterator<Item = &'a Claim>) -> Claims {
        let glossary = Glossary::new(Passing::of(calculus), claims.map(|claim| claim.name));
        Claims { calculus, glossary, theorems: Vec::new(), text: String::new() }
    }

    pub fn count(&self) -> usize {
        self.theorems.len()
    }

    /// `tactic` is in the evidence.
    pub fn add(&mut self, report: &Report, tactic: &str) {
        let claim = &report.claim;
        let remark = (!report.holds()).then_some("The claim does not hold. The theorem says the opposite.");
        self.quote(claim, remark);
        let mut statement = self.statement(claim);
        if report.counterexample().is_some() {
            statement = statement.between("~ (", ")");
        }
        let name = self.glossary.theorem(claim.name);
        self.text += &Doc::filled([Doc::word(format!("Theorem {name} :")), statement]).sentence();
        self.text += &format!("Proof. {}Evidence.{tactic}. Qed.\n", folder_for(self.calculus));
        self.text += &format!("Check {name}.\nPrint Assumptions {name}.\n");
        self.theorems.push(name.into());
    }

    pub fn omit(&mut self, claim: &Claim, why: Omission) {
        self.quote(claim, Some(&format!("{}.", Omitted { claim: claim.name, why })));
    }

    /// The claim as it is written, below its comments.
    fn quote(&mut self, claim: &Claim, remark: Option<&str>) {
        let mut lines = paragraph(&claim.text.commentary());
        lines.push(claim.text.body.clone());
        lines.extend(paragraph(remark.unwrap_or_default()));
        self.text += &format!("\n{}", comment(&lines.join("\n")));
    }

    fn statement(&mut self, claim: &Claim) -> Doc {
        let subject = Subject::of(claim);
        let mut writer = Writer::new(&mut self.glossary, claim.scope_of_goal());
        let open = writer.quantify(&subject.open);
        let sides = subject.sides.map(|side| {
            let side = if subject.are_programs { Term::abort(side.clone()) } else { side.clone() };
            writer.expr(&side).at(Level::Application)
        });

        let mut parts = Vec::new();
        if open.unknowns().next().is_some() {
            let mut quantifiers = vec![Doc::filled(open.unknowns()).between("forall ", ",")];
            if self.calculus.is_by_value() {
                quantifiers
                    .extend(open.contexts.iter().map(|context| Doc::word(format!("pure {context} ->"))));
            }
            parts.push(Doc::filled(quantifiers));
        }
        if !open.variables.is_empty() {
            let free = |(number, x)| Doc::word(format!("let {x} := free {} in", natural(number)));
            parts.push(Doc::filled(open.variables.iter().enumerate().map(free)));
        }
        parts.push(Doc::group(Breaks::Aligned, [sides.left, sides.right.between("≃ ", "")]));
        Doc::group(Breaks::Aligned, parts)
    }

    pub fn finish(mut self) -> String {
        let folder = folder_for(self.calculus);
        let mut text = comment(&format!("The claims in the calculus `{}`.", self.calculus.name()));
        if !self.theorems.is_empty() {
            text += &comment(&format!("What a theorem says rests on this file and on {folder}/Statement.v."));
            text += "\nFrom Coq Require Import NArith.\n";
            text += &format!("From Diacritic.{folder} Require Import Statement.\n");
            text += &format!("From Diacritic Require {folder}Evidence.\n");
        }
        let assumptions = match self.theorems.is_empty() {
            true => String::new(),
            false => assumptions::record(&folder, &self.glossary.global("all_theorems"), &self.theorems),
        };
        let Glossary { encodings_text, definitions_text, .. } = self.glossary;
        let sections = [
            ("The notation of programs", encodings_text),
            ("Definitions", definitions_text),
            ("Claims", self.text),
            ("Assumptions", assumptions),
        ];
        for (title, section) in sections.iter().filter(|(_, section)| !section.is_empty()) {
            text += &format!("\n(** * {title} *)\n\n{}", section.trim_start());
        }
        text
    }
}

fn paragraph(text: &str) -> Vec<String> {
    if text.is_empty() { Vec::new() } else { crate::syntax::wrap_words(text, WIDTH) }
}
