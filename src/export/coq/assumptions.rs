//! Makes `make` fail if a theorem rests on an assumption. Coq prints assumptions, but has no command that refuses them.

use super::layout::Doc;
use super::words::comment;

/// The `Makefile` that `coq_makefile` writes includes a file of this name.
pub const MAKEFILE: &str = "Makefile.local";

/// The end of a file of claims, which has Coq write what all `theorems` assume to a file. `all` is a fresh name.
pub fn record(folder: &str, all: &str, theorems: &[String]) -> String {
    let uses = theorems.iter().map(|theorem| Doc::word(format!("let _ := {theorem} in")));
    let words =
        [Doc::word(format!("Definition {all} :="))].into_iter().chain(uses).chain([Doc::word("Prop")]);
    comment(&format!("{MAKEFILE} fails unless this finds no assumption."))
        + &Doc::filled(words).sentence()
        + &format!("Redirect \"{folder}Assumptions\" Print Assumptions {all}.\n")
}

/// It is silent if all is well, so the last line of `make` is Coq's.
pub fn makefile(folders: &[String]) -> String {
    let mut text =
        "# After each build, fails if a theorem rests on an axiom or on an admitted lemma.\npost-all::\n"
            .to_owned();
    for folder in folders {
        text += &format!(
            "\t@grep -q '^Closed under the global context' {folder}Assumptions.out || {{ \\\n\
             \t  cat {folder}Assumptions.out >&2; \\\n\
             \t  echo 'Error: the theorems of {folder}Claims.v are not shown to be free of assumptions.' >&2; \\\n\
             \t  exit 1; }}\n"
        );
    }
    text
}
