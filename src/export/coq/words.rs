//! Users' names and text as Coq's identifiers, strings and comments.

use crate::notation::Operator;
use crate::syntax::{LINE_ENDS, sanitize};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// Coq's keywords, with those of the libraries that a statement imports.
pub(super) const KEYWORDS: &str = "_ Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem \
    Type Variable as at by cofix else end exists exists2 fix for forall fun if in let match mod return then \
    using where with lazymatch multimatch ltac discriminated";

/// The words that begin Coq's commands. They are no keywords, yet some are read as a command inside a term.
pub(super) const VERNACULAR: &str = "Abort About Add Admit Admitted Arguments Axioms Back BackTo Bind Canonical Cd \
    Check Class Close CoInductive Coercion Collection Combined Comments Compute Conjecture Conjectures Constraint \
    Context Corollary Create Cumulative Declare Defined Delimit Derive Drop End Eval Example Existing Export \
    Extract Extraction Fact Fail Focus From Function Functional Generalizable Global Goal Guarded Hint Hypotheses \
    Identity Implicit Import Include Inductive Infix Info Inline Inspect Instance Lemma Let Load Local Locate Ltac \
    Ltac2 Module Monomorphic Next NonCumulative Notation Number Obligation Obligations Opaque Open Optimize \
    Parameters Polymorphic Prenex Preterm Primitive Print Private Program Proof Property Proposition Pwd Qed Quit \
    Record Recursive Redirect Register Remark Remove Require Reserved Reset Restart Save Scheme Search SearchHead \
    SearchPattern SearchRewrite Section Separate Show Solve Strategy String Structure SubClass Succeed Tactic Test \
    Time Timeout Transparent Typeclasses Undelimit Undo Unfocus Unfocused Universe Universes Unset Unshelve \
    Variables Variant";

/// What statements are written with.
pub(super) const VOCABULARY: &str = "Expr abort around callcc do equivalent expr frame free handle list pure reset shift \
    term under unknown";

/// Whether a user's name has to give way, even if nothing else has taken it.
pub fn is_reserved(identifier: &str) -> bool {
    static RESERVED: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        [KEYWORDS, VERNACULAR, VOCABULARY].iter().flat_map(|words| words.split(' ')).collect()
    });
    RESERVED.contains(identifier)
}

/// `name` in the characters of an identifier. Any other is written as its code point: `ж` is `u0436`.
pub fn spelled(name: Name) -> String {
    if let Some(operator) = Operator::named(name) {
        return [
            "times", "plus", "minus", "cons", "equal", "at_most", "less", "greater", "at_least", "unequal",
            "and", "or",
        ][operator as usize]
            .into();
    }
    let is_letter = |c| {
        matches!(c, 'a'..='z' | 'A'..='Z' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ')
            || matches!(c, 'Α'..='Ρ' | 'Σ'..='Ω' | 'α'..='κ' | 'μ'..='ω')
    };
    let mut spelling = String::new();
    for c in name.as_str().chars() {
        match c {
            '0'..='9' | '₀'..='₉' | '\'' if spelling.is_empty() => spelling.extend(['x', c]),
            '0'..='9' | '₀'..='₉' | '\'' => spelling.push(c),
            '-' => spelling.push('_'),
            _ if is_letter(c) => spelling.push(c),
            _ => spelling += &format!("u{:04x}", u32::from(c)),
        }
    }
    spelling
}

/// The first of `x`, `x'`, `x'2`, `x'3`, .. that is neither reserved nor taken.
pub fn unused(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = wanted.to_owned();
    let mut tried = 0;
    while is_reserved(&candidate) || is_taken(&candidate) {
        tried += 1;
        candidate = if tried == 1 { format!("{wanted}'") } else { format!("{wanted}'{tried}") };
    }
    candidate
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A literal of type `nat` is unary, and a large one overflows Coq's stack.
pub fn natural(n: usize) -> String {
    if n < 1000 { n.to_string() } else { format!("(N.to_nat {n})") }
}

/// Comments nest, and Coq reads the strings in them.
pub fn comment(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace("(*", "( *").replace("*)", "* )").replace('"', "\"\"");
    let lines: Vec<String> = text.split(LINE_ENDS).map(|line| sanitize(line.trim_end())).collect();
    format!("(* {} *)\n", lines.join("\n   "))
}
