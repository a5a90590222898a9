//! The techniques as inference rules.

use super::Paragraph;
use crate::calculus::{CalculusRef, Technique};
use crate::tui::theme::Ink;
use unicode_width::UnicodeWidthStr;

/// The premises, the conclusion, and the side condition or the use.
fn parts(calculus: CalculusRef, technique: Technique) -> (&'static str, &'static str, &'static str) {
    use Technique::*;
    let has_eta = calculus.tests_by_applying();
    match (technique, calculus.has_programs()) {
        (Cases, _) => (
            "t ~ s where e = C x y, for each constructor C",
            "t ~ s",
            "A case whose facts clash owes nothing.",
        ),
        (Induction, _) => ("t ~ s, given ih", "t ~ s", "ih is this goal at smaller values."),
        (Rewrite, _) => ("t{e'} ~ s{e'}", "t{e} ~ s{e}", "A law says that e and e' are the very same value."),
        (Replace, _) => {
            ("C[u'] ~ s", "C[u] ~ s", "A lemma or ih relates u and u'. Only in the goal of a claim.")
        }
        (Arith, _) => ("t{e'} ~ s{e'}", "t{e} ~ s{e}", "e and e' are the same polynomial."),
        (Refl, _) => ("", "t ~ t", "The same term, up to the names of bound variables."),
        (Diverge, _) => {
            ("t diverges    s diverges", "t ~ s", "Each side has a loop that the kernel replays.")
        }
        (Red, _) => (
            "t ->* t'    s ->* s'    t' ~ s'",
            "t ~ s",
            "Each side may take any number of steps, forwards only.",
        ),
        (Beta, _) => (
            "t' ~ s'",
            "t ~ s",
            "t' and s' come from contracting redexes anywhere: in arguments and under binders too.",
        ),
        (Unknowns, _) => (
            "t{f/?f} ~ s{f/?f}",
            "t ~ s",
            "Each ?f[a, b] becomes f a b, with f fresh. Only as the first step of a goal.",
        ),
        (Handle, _) => (
            "t ~ s    H ~ H'",
            "handle t with H ~ handle s with H'",
            "The same labels. Clauses are related label by label, then return, with fresh variables.",
        ),
        (Lam, false) => ("t ~ s", r"\x. t ~ \x. s", "x is fresh."),
        (Lam, true) => ("d[t] ~ d[s]", r"c[\x. t] ~ c[\x. s]", "x and d are fresh."),
        (Subst, true) => ("p ~ q    d[v y] ~ d[w y]", "p{v/x} ~ q{w/x}", "x, y and d are fresh."),
        (Subst, false) if has_eta => ("t ~ s    v y ~ w y", "t{v/x} ~ s{w/x}", "x and y are fresh."),
        (Subst, false) => {
            ("t ~ s    v ~ w", "t{v/x} ~ s{w/x}", "x is fresh. By name, v and w may be any terms.")
        }
        (Ectx, true) => ("d[t] ~ d[s]    F[x] ~ F'[x]", "F[t] ~ F'[s]", "x and d are fresh."),
        (Ectx, false) if calculus.has_handlers() => (
            "t ~ s    F[x] ~ F'[x]    F[f (do l x)] ~ F'[f (do l x)]",
            "F[t] ~ F'[s]",
            "x and f are fresh. The last premise is owed for each label l that F or F' handles.",
        ),
        (Ectx, false) if calculus.has_resets() => (
            "t ~ s    F[x] ~ F'[x]",
            "F[t] ~ F'[s]",
            "x is fresh. Contexts with resets are tested in two parts, split at the innermost.",
        ),
        (Ectx, false) => ("t ~ s    F[x] ~ F'[x]", "F[t] ~ F'[s]", "x is fresh."),
        (App, false) => ("t ~ t'    s ~ s'", "t s ~ t' s'", ""),
        (App, true) => ("d[t] ~ d[t']    d[s] ~ d[s']", "c[t s] ~ c[t' s']", "d is fresh."),
        (Pctx, _) => {
            ("t ~ s    E[x] ~ E'[x]", "E[t] ~ E'[s]", "E and E' have no reset around the hole; x is fresh.")
        }
        (Pctxrst, _) => (
            "t ~ s    <E[x]> ~ <E'[x]>",
            "<E[t]> ~ <E'[s]>",
            "E and E' have no reset around the hole; x is fresh.",
        ),
        (Ectxpure, _) => {
            ("t ~ s    F[x] ~ F'[x]", "F[t] ~ F'[s]", "t and s are each a value or a reset; x is fresh.")
        }
        (Reset, _) => ("t ~ s", "<t> ~ <s>", ""),
        (Result, _) => ("", "top[v] ~ top[w]", "Nothing can observe the value that ends a whole program."),
        (Abort, _) => ("p ~ q", "c[abort(p)] ~ c[abort(q)]", ""),
        (Substc, _) => ("p ~ q    F[x] ~ F'[x]", "p{F/c} ~ q{F'/c}", "c and x are fresh."),
    }
}

/// A technique's inference rule, drawn with its bar.
pub fn rule(calculus: CalculusRef, technique: Technique, is_ascii: bool) -> Vec<Paragraph> {
    let (premises, conclusion, note) = parts(calculus, technique);
    let fancy = [("->", "→"), ("~", "≈"), ("\\", "λ"), ("<", "⟨"), (">", "⟩")];
    let spelt = |text: &str| {
        fancy
            .iter()
            .filter(|_| !is_ascii)
            .fold(text.to_owned(), |text, (plain, fancy)| text.replace(plain, fancy))
    };
    let (premises, conclusion) = (spelt(premises), spelt(conclusion));
    let width = premises.width().max(conclusion.width()) + 2;
    let centred = |text: &String| Paragraph::plain(format!("{text:^width$}"));
    let mut lines: Vec<Paragraph> =
        Some(&premises).filter(|text| !text.is_empty()).map(centred).into_iter().collect();
    lines.extend([
        Paragraph::new(Ink::Name, format!("{} {technique}", "─".repeat(width))),
        centred(&conclusion),
    ]);
    lines.extend((!note.is_empty()).then(|| Paragraph::new(Ink::Dim, note)));
    lines
}
