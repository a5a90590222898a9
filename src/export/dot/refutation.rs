//! A refutation: the path to the mismatch, and the context that tells the two terms apart.

use super::label::{Label, quoted};
use super::{Detail, FAILED, Picture, glossary, printer_of};
use crate::calculus::Mode;
use crate::export::shown_stages;
use crate::proof::{Counterexample, Narrator, Report};
use crate::term::Program;

const MOST_SCENES: usize = 18;

pub fn draw(
    picture: &mut Picture,
    number: usize,
    report: &Report,
    counterexample: &Counterexample,
    detail: Detail,
) {
    let printer = counterexample.printer(printer_of(report, detail));
    let narrator = Narrator::new(report, printer);
    let stages = counterexample.refutation.stages();
    let scenes = &counterexample.scenes;
    let mut previous = None;
    for index in shown_stages(scenes.len(), MOST_SCENES) {
        let scene = &scenes[index];
        let stage = &stages[scene.stage];
        let is_last = index + 1 == scenes.len();
        let mut label = Label::default();
        if let Some(instance) = narrator.with_instance(counterexample).filter(|_| index == 0) {
            label.words(&instance);
        }
        if detail == Detail::Terms {
            label.pair("", printer, &scene.pair.map(Program::term));
            if stage.evaluations.either(|evaluation| evaluation.steps > 0) {
                label.rule();
                label.pair("→*", printer, &stage.evaluations.map(|evaluation| evaluation.last.term()));
            }
            label.rule();
        }
        let told = narrator.scene(counterexample, index);
        if is_last {
            label.words(&format!("mismatch: {told}"));
        } else {
            label.aside(&told);
        }
        picture.add(format!("n{number}_{index} [label={label}{}];", if is_last { FAILED } else { "" }));
        let Some(from) = previous.replace(index) else { continue };
        let (caption, style) = match (index - from, stage.label.mode()) {
            (1, Mode::Passive) => (scene.label(&counterexample.refutation), "dashed"),
            (1, Mode::Active) => (scene.label(&counterexample.refutation), "solid"),
            _ => (format!("{} obligations", scene.stage - scenes[from].stage), "dotted"),
        };
        let caption = quoted(&[format!(" {caption}")]);
        picture.add(format!("n{number}_{from} -> n{number}_{index} [label={caption}, style={style}];"));
    }
    let mut conclusion = Label::default();
    if let Some(remark) = narrator.untyped(counterexample) {
        conclusion.words(&remark);
    }
    conclusion.words(&narrator.equivalence(counterexample));
    picture.add(format!("end{number} [label={conclusion}, shape=plaintext, style=\"\"];"));
    picture.add(format!("n{number}_{} -> end{number} [style=invis];", scenes.len() - 1));
    if detail == Detail::Terms {
        let all = Vec::from_iter(report.glossary().abbreviations());
        glossary::draw(picture, number, report.glossary(), &all);
    }
}
