//! The names of the up-to techniques, and which are strong. The kernel holds their rules.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Technique {
    Refl,
    Diverge,
    Red,
    Beta,
    Lam,
    Subst,
    Ectx,
    App,
    Pctx,
    Pctxrst,
    Ectxpure,
    Reset,
    Result,
    Abort,
    Substc,
    Handle,
    Unknowns,
    Cases,
    Induction,
    Rewrite,
    Replace,
    Arith,
}

use Technique::*;

impl Technique {
    pub const ALL: [Technique; 22] = [
        Refl, Diverge, Red, Beta, Lam, Subst, Ectx, App, Pctx, Pctxrst, Ectxpure, Reset, Result, Abort,
        Substc, Handle, Unknowns, Cases, Induction, Rewrite, Replace, Arith,
    ];

    /// Those for goals with types, which every calculus has.
    pub const TYPED: [Technique; 5] = [Cases, Induction, Rewrite, Replace, Arith];

    pub fn name(self) -> &'static str {
        match self {
            Refl => "refl",
            Diverge => "diverge",
            Red => "red",
            Beta => "beta",
            Lam => "lam",
            Subst => "subst",
            Ectx => "ectx",
            App => "app",
            Pctx => "pctx",
            Pctxrst => "pctxrst",
            Ectxpure => "ectxpure",
            Reset => "reset",
            Result => "result",
            Abort => "abort",
            Substc => "substc",
            Handle => "handle",
            Unknowns => "unknowns",
            Cases => "cases",
            Induction => "induction",
            Rewrite => "rewrite",
            Replace => "replace",
            Arith => "arith",
        }
    }

    /// `substv` is the paper's name for `subst` in `callcc`.
    pub fn named(name: &str) -> Option<Technique> {
        let name = if name == "substv" { "subst" } else { name };
        Technique::ALL.into_iter().find(|technique| technique.name() == name)
    }

    /// Whether a passive obligation may use it.
    pub fn is_strong(self) -> bool {
        match self {
            Refl | Diverge | Red | Beta | Lam | Subst | Reset | Result | Abort | Unknowns => true,
            // In a pair's obligation, `induction` stands only on an equation, where no pair is cited.
            Cases | Induction | Rewrite | Arith => true,
            Ectx | App | Pctx | Pctxrst | Ectxpure | Substc | Handle | Replace => false,
        }
    }

    /// Whether it has no premises.
    pub fn is_axiom(self) -> bool {
        matches!(self, Refl | Diverge | Result)
    }

    /// Whether its conclusion alone does not determine its premises.
    pub fn takes_witness(self) -> bool {
        !matches!(self, Refl | Lam | App | Reset | Result | Abort | Handle | Unknowns | Arith)
    }
}

impl fmt::Display for Technique {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
