//! The path to a mismatch, and the context that tells the two sides apart.

use super::formula::Formula;
use super::page::Page;
use super::reductions::{self, Stop};
use super::text::{capitalised, sentence};
use super::tokens::name;
use crate::export::shown_stages;
use crate::proof::{Counterexample, Narrator};
use crate::syntax::Printer;
use crate::term::Program;

pub const MOST_STAGES: usize = 60;

pub fn write(page: &mut Page, printer: Printer, narrator: &Narrator, counterexample: &Counterexample) {
    let printer = counterexample.printer(printer);
    instance(page, narrator, counterexample);
    let mut expected = 0;
    for index in shown_stages(counterexample.scenes.len(), MOST_STAGES) {
        if index > expected {
            page.gap();
            page.say(&format!("(Stages {} to {index} are left out.)", expected + 1));
        }
        expected = index + 1;
        let scene = &counterexample.scenes[index];
        let words = scene_in_words(narrator, counterexample, index);
        let label = scene.label(&counterexample.refutation);
        page.push(format!("\\nfbpair{{{}. {label}}}{{{words}.}}", index + 1));
        let pair = scene.pair.map(Program::term);
        page.gap();
        page.display(&super::proof::tuple(printer, &pair));
        // A scene that retells a stage in a program's terms has other reductions than the stage.
        let mut stages = counterexample.refutation.stages().get(index).into_iter();
        if let Some(stage) = stages.find(|stage| stage.pair.map(Program::term) == pair) {
            reductions::write(page, &reductions::chains(printer, &pair, &[Stop::after(&stage.evaluations)]));
        }
    }
    conclusion(page, printer, narrator, counterexample);
}

/// The words after which a name is that of a variable.
const BEFORE_VARIABLE: &[&str] = &["calls", "on", "fresh", "variable", "context"];

pub fn scene_in_words(narrator: &Narrator, counterexample: &Counterexample, index: usize) -> String {
    let variables = counterexample.scenes[index].pair.map(Program::term).joined().variables();
    let words = capitalised(&narrator.scene(counterexample, index));
    let mut out = String::new();
    let mut plain = String::new();
    let mut previous = "";
    for part in words.split_inclusive([' ', ',', ';']) {
        let word = part.trim_end_matches([' ', ',', ';']);
        let is_quoted = plain.matches('`').count() % 2 == 1;
        if !is_quoted && BEFORE_VARIABLE.contains(&previous) && variables.iter().any(|it| it.as_str() == word)
        {
            out += &format!("{}${}$", sentence(&plain), name(word));
            plain = part[word.len()..].into();
        } else {
            plain += part;
        }
        previous = word;
    }
    out + &sentence(&plain)
}

/// What the unknowns of a law are taken to be.
pub fn instance(page: &mut Page, narrator: &Narrator, counterexample: &Counterexample) {
    let instance = narrator.instance(counterexample);
    let values = narrator.values(counterexample);
    if !instance.is_empty() || !values.is_empty() {
        page.introduce("Take");
    }
    for (variable, value) in values {
        page.display(
            &Formula::plain(variable.as_str()).defined(super::phrases::equals(), Formula::plain(&value)),
        );
    }
    for (unknown, term) in instance {
        page.display(&Formula::plain(&unknown).defined(Formula::sign(":=", 1.1), Formula::plain(&term)));
    }
}

pub fn conclusion(page: &mut Page, printer: Printer, narrator: &Narrator, counterexample: &Counterexample) {
    page.gap();
    let ending = format!("This is a mismatch; {}.", narrator.equivalence(counterexample));
    let context = counterexample.separation.as_ref().map(|it| printer.in_full().term(it.context()));
    match context
        .as_ref()
        .and_then(|it| ending.split_once(&format!(" {} ", it.text)))
        .zip(counterexample.separation.as_ref())
    {
        Some(((before, after), separation)) => {
            page.introduce(&sentence(before));
            page.gap();
            page.display(&Formula::of(&printer.term(separation.context())));
            page.gap();
            page.say(&sentence(after));
        }
        None => page.say(&sentence(&ending)),
    }
    if let Some(note) = narrator.untyped(counterexample) {
        page.say(&format!("Note that {}.", sentence(&note)));
    }
}
