//! The file to read: a theorem for each claim, which means what the calculus's `Statement.v` says.

use super::glossary::Glossary;
use super::header::{VOCABULARY, type_variables};
use super::layout::{Breaks, Doc, WIDTH};
use super::library::{folder_for, statement_of};
use super::named::{Level, Writer, typed};
use super::subject::Subject;
use super::words::{comment, natural};
use super::{Omission, Omitted, assumptions, ml};
use crate::calculus::CalculusRef;
use crate::notation::Passing;
use crate::proof::Report;
use crate::syntax::Claim;
use crate::term::Term;

pub struct Claims {
    calculus: CalculusRef,
    pub glossary: Glossary,
    theorems: Vec<String>,
    /// Whether some theorem has a header.
    has_types: bool,
    text: String,
}

impl Claims {
    pub fn new<'a>(calculus: CalculusRef, claims: impl Iterator<Item = &'a Claim>) -> Claims {
        let claims: Vec<&Claim> = claims.collect();
        let taken: &[&str] = match claims.iter().any(|claim| claim.goal().is_typed()) {
            _ if calculus.has_state() => &ml::VOCABULARY,
            true => &VOCABULARY,
            false => &[],
        };
        let mut glossary = Glossary::new(Passing::of(calculus), claims.iter().map(|claim| claim.name), taken);
        glossary.is_of_ml = calculus.has_state();
        Claims { calculus, glossary, theorems: Vec::new(), has_types: false, text: String::new() }
    }

    pub fn count(&self) -> usize {
        self.theorems.len()
    }

    /// `tactic` is in the evidence.
    pub fn add(&mut self, report: &Report, tactic: &str) {
        let statement = self.statement(&report.claim);
        self.add_stated(report, statement, tactic);
        self.has_types |= report.claim.goal().is_typed();
    }

    /// `statement` says that the sides are equivalent.
    pub fn add_stated(&mut self, report: &Report, mut statement: Doc, tactic: &str) {
        let claim = &report.claim;
        let remark = (!report.holds()).then_some("The claim does not hold. The theorem says the opposite.");
        self.quote(claim, remark);
        if report.is_refuted() {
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

        let variables = subject.header.as_ref().map_or(&[][..], |header| &header.variables);
        let sets: Vec<_> = type_variables(variables).into_iter().map(|a| (a, writer.local(a))).collect();
        let set_names: Vec<String> = sets.iter().map(|(_, set)| set.clone()).collect();
        let members = typed(&open.variables, "expr").filter(|_| subject.header.is_some());
        let binders: Vec<Doc> =
            typed(&set_names, "set").into_iter().chain(open.unknowns()).chain(members).collect();

        let mut premises = Vec::new();
        if !binders.is_empty() {
            premises.push(Doc::filled(binders).between("forall ", ","));
        }
        if self.calculus.is_by_value() {
            premises.extend(open.contexts.iter().map(|context| Doc::word(format!("pure {context} ->"))));
        }
        for (x, (_, of)) in open.variables.iter().zip(variables) {
            premises.push(writer.glossary.header_type(of, &sets).0.between(&format!("{x} ∈ "), " ->"));
        }
        premises.extend(subject.condition().map(|it| writer.prefixed("when", it).0.between("", " ->")));

        let mut parts = Vec::new();
        if !premises.is_empty() {
            parts.push(Doc::filled(premises));
        }
        if subject.header.is_none() && !open.variables.is_empty() {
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
            let types = format!("In{}", statement_of(self.calculus));
            text += &comment(&format!("What a theorem says rests on this file and on {folder}/Statement.v."));
            if self.has_types {
                text += &comment(&format!("What a type means is in Typed/Statement.v and Typed/{types}.v."));
            }
            let mut imported = "Statement";
            if self.calculus.has_state() {
                text += &comment("The signs of programs are abbreviations, which Ml/Notation.v defines.");
                imported = "Statement Notation";
            }
            text += "\nFrom Coq Require Import NArith.\n";
            text += &format!("From Diacritic.{folder} Require Import {imported}.\n");
            if self.has_types {
                text += &format!("From Diacritic.Typed Require Import {types}.\n");
            }
            text += &format!("From Diacritic Require {folder}Evidence.\n");
        }
        let assumptions = match self.theorems.is_empty() {
            true => String::new(),
            false => assumptions::record(&folder, &self.glossary.global("all_theorems"), &self.theorems),
        };
        let Glossary { types_text, encodings_text, definitions_text, .. } = self.glossary;
        let sections = [
            ("Types", types_text),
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
