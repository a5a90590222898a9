//! Reading `ml`.

mod errors;
mod files;
mod lines;
mod terms;

use super::parse_file;
use crate::calculus::{ML, Next};
use crate::term::Term;
use crate::testing::{file, show};

fn read(text: &str) -> Term {
    crate::testing::term("ml", text)
}

/// What the last term of a file in `ml` gives, or `Omega`.
fn result(text: &str) -> String {
    let file = file(&format!("calculus ml\n{text}"));
    let mut program = ML.split(file.terms().last().unwrap().term.clone());
    for _ in 0..20_000 {
        match ML.step(&program) {
            Next::Step(_, next) => program = next,
            _ => return show(ML, &program.focus),
        }
    }
    "Omega".into()
}

fn errors(text: &str) -> String {
    parse_file(text).map(|_| ()).expect_err(text).render("f", text)
}

fn warnings(text: &str) -> String {
    file(text).warnings().render("f", text)
}
