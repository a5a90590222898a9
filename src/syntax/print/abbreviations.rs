//! Names for subterms, beyond the definitions in scope.

use crate::syntax::words_in;
use crate::term::{Name, Term};
use rustc_hash::FxHashSet;
use std::collections::HashMap;
use std::hash::BuildHasher;

/// What a printer may write in place of a subterm. Unlike a definition, that may have free variables.
pub trait Abbreviations {
    /// Is asked of each subterm shown, outermost first, unless it uses a binder around it.
    /// The name should not be free in what is printed; binders give way to it.
    fn name_of(&self, term: &Term) -> Option<Name>;

    /// If the term is to be printed as it was written, the words of that text.
    /// A part that merely looks like a definition is then not folded.
    fn written_words(&self) -> Option<&FxHashSet<Name>> {
        None
    }
}

/// The words that a term was written with.
pub(super) struct Written(FxHashSet<Name>);

impl Written {
    pub(super) fn new(text: &str) -> Written {
        Written(words_in(text).map(Name::new).collect())
    }
}

impl Abbreviations for Written {
    fn name_of(&self, _: &Term) -> Option<Name> {
        None
    }

    fn written_words(&self) -> Option<&FxHashSet<Name>> {
        Some(&self.0)
    }
}

impl<S: BuildHasher> Abbreviations for HashMap<Term, Name, S> {
    fn name_of(&self, term: &Term) -> Option<Name> {
        self.get(term).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Printer, Scope};
    use crate::testing::{calculus, term};

    #[test]
    fn open_subterms_are_named_and_spelled_out_and_binders_give_way() {
        let term = |text| term("lambda", text);
        let names = HashMap::from([(term("f y"), Name::new("a")), (term("g (f y)"), Name::new("b"))]);
        let scope = Scope::default();
        let printer = Printer::new(calculus("lambda"), &scope).abbreviating(&names);
        let printed = printer.term(&term(r"h (g (f y)) (\b. b) (\y. f y)"));
        assert_eq!(printed.text, r"h b I (\y. f y)");
        assert_eq!(printed.abbreviated, [(Name::new("b"), term("g (f y)"))]);
        assert_eq!(printer.spelled_out(&term("g (f y)")).text, "g a");
        assert_eq!(printer.term(&term(r"\a. a (f y)")).text, r"\a1. a1 a");
        assert_eq!(printer.folding(false).term(&term("g (f y)")).text, "g (f y)");
    }
}
