//! The notation of programs in a statement, through the definitions of its [encodings](Encoding).

use super::glossary::{Encoding, constructor_name};
use super::layout::{Breaks, Doc};
use super::named::{Expr, Level, Writer};
use crate::notation::{self, Construct, Part, Passing, Pattern, prelude};
use crate::term::{Constructor, Kind, Name, Note, Term};

/// A longer list starts with single `Cons`es.
const LONGEST_LIST: usize = 200;

/// Each part, below the binders that the user wrote for it.
type Parts = Vec<(Option<Pattern>, Term)>;

impl Writer<'_> {
    fn encoded(&mut self, encoding: Encoding) -> Expr {
        Expr::name(self.glossary.encoding(encoding))
    }

    fn numeral(&mut self, encoding: Encoding, n: usize) -> Expr {
        self.encoded(encoding).call([Doc::word(n.to_string())])
    }

    pub(super) fn natural(&mut self, term: &Term) -> Option<Expr> {
        let n = notation::natural_number(term).ok()?;
        Some(self.numeral(Encoding::Natural, n))
    }

    pub(super) fn is_construct(&self, term: &Term) -> bool {
        church_numeral(term).is_some() || self.recognised(term).is_some()
    }

    fn recognised(&self, term: &Term) -> Option<(Construct, Parts)> {
        let passing = self.glossary.passing;
        let (construct, parts) =
            notation::recognise_flat(term, passing, &|it| self.scope.operator_of(it, passing))?;
        let parts = parts.iter().map(|part| Some((part.pattern, extracted(term, part)?)));
        Some((construct, parts.collect::<Option<_>>()?))
    }

    pub(super) fn construct(&mut self, term: &Term) -> Option<Expr> {
        if let Some(n) = church_numeral(term) {
            return Some(self.numeral(Encoding::Church, n));
        }
        let (construct, parts) = self.recognised(term)?;
        let loose = |parts| Expr(Doc::group(Breaks::Aligned, parts), Level::Binder);
        Some(match (construct, &parts[..]) {
            (Construct::Let(_), [(_, value), (_, function)]) => {
                self.glossary.encoding(Encoding::Let);
                let value = self.expr(value).0.between("", " in");
                let (names, body) = self.below(function, 1);
                loose(vec![Doc::filled([Doc::word(format!("let* {} :=", names.concat())), value]), body.0])
            }
            (Construct::Sequence, [(_, first), (_, second)]) => {
                self.glossary.encoding(Encoding::Sequence);
                loose(vec![self.expr(first).at(Level::Application).between("", " ;;"), self.expr(second).0])
            }
            (Construct::If, [(_, test), (_, yes), (_, no)]) => {
                self.glossary.encoding(Encoding::If);
                let parts = [("if* ", test), ("then ", yes), ("else ", no)];
                loose(parts.map(|(word, part)| self.expr(part).0.between(word, "")).into())
            }
            (Construct::Rec, [(_, function)]) => {
                let rec = self.glossary.encoding(Encoding::Rec);
                self.prefixed(&rec, function)
            }
            (Construct::Match | Construct::LetTuple, [(_, subject), arms @ ..]) => {
                self.matching(subject, arms)?
            }
            (Construct::Data(_), _) if let Some(items) = self.items(term) => {
                let items = items.iter().map(|item| self.expr(item).0).collect();
                self.encoded(Encoding::List).call([Doc::list(Breaks::AsNeeded, items)])
            }
            (Construct::Data(constructor), _) => self.data(constructor, &parts, self.pending(term)),
            (Construct::Operation(operator), [(_, left), (_, right)]) => {
                let function = self.scope.term_named(operator.name(), self.glossary.passing)?;
                let function = self.expr(&function);
                let operands = [self.atom(left), self.atom(right)];
                let strict = match self.pending(term) {
                    0 => return Some(function.call(operands)),
                    1 => Encoding::StrictRight,
                    _ => Encoding::StrictBoth,
                };
                self.encoded(strict).call([function.at(Level::Atom)].into_iter().chain(operands))
            }
            _ => return None,
        })
    }

    /// How many operands or fields have yet to run. By value, `term` is an application to those.
    fn pending(&self, term: &Term) -> usize {
        let spine = std::iter::successors(Some(term), |term| term.children().first());
        match self.glossary.passing {
            Passing::ByValue => spine.take_while(|term| matches!(term.kind(), Kind::App(_))).count(),
            Passing::ByName => 0,
        }
    }

    fn data(&mut self, constructor: Constructor, fields: &Parts, pending: usize) -> Expr {
        let mut ready: Vec<Doc> = fields.iter().map(|(_, field)| self.atom(field)).collect();
        let pending = ready.split_off(ready.len().saturating_sub(pending));
        let made = self.encoded(Encoding::Constructor(constructor)).call(ready);
        if pending.is_empty() {
            return made;
        }
        self.encoded(Encoding::Strict(pending.len())).call([made.at(Level::Atom)].into_iter().chain(pending))
    }

    /// The items of a list that is made already.
    fn items(&self, list: &Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        let mut rest = list.clone();
        while rest.is_lam() && items.len() <= LONGEST_LIST {
            let (Construct::Data(constructor), fields) = self.recognised(&rest)? else { return None };
            match &fields[..] {
                [(_, head), (_, tail)] if constructor == prelude::cons() => {
                    items.push(head.clone());
                    rest = tail.clone();
                }
                _ => return (constructor == prelude::nil() && !items.is_empty()).then_some(items),
            }
        }
        None
    }

    /// The branches are in the order of the constructors, each after a comment that names its own.
    fn matching(&mut self, subject: &Term, arms: &[(Option<Pattern>, Term)]) -> Option<Expr> {
        let Some(Pattern::Of(first)) = arms.first()?.0 else { return None };
        let arm = |pattern| arms.iter().find(|(own, _)| *own == Some(pattern)).map(|(_, body)| body);
        let mut parts = vec![self.encoded(Encoding::Match(first.of())).call([self.atom(subject)]).0];
        for constructor in first.of().constructors() {
            let ignoring = |body: Term, _| Term::lam(Name::hole(), body.lift(1));
            let otherwise =
                || Some((0..constructor.fields()).fold(arm(Pattern::Otherwise)?.clone(), ignoring));
            let branch = arm(Pattern::Of(constructor)).cloned().or_else(otherwise)?;
            let branch = self.function(&branch, constructor.fields()).at(Level::Atom);
            parts.push(branch.between(&format!("(* {} *) ", constructor_name(constructor)), ""));
        }
        Some(Expr(Doc::group(Breaks::Everywhere, parts), Level::Application))
    }
}

/// `part` of `construct` as a function of its written binders, unless it uses one of the others.
fn extracted(construct: &Term, part: &Part) -> Option<Term> {
    let mut term = construct;
    let mut hints = Vec::new();
    for child in &part.path {
        if let Kind::Lam(hint, _) = term.kind() {
            hints.push(*hint);
        }
        term = term.children().get(*child)?;
    }
    // In a flat construct they stand in a row.
    let first = part.written.first().copied().unwrap_or(0);
    let written = hints.get(first..first + part.written.len())?;
    let body = term.lower((hints.len() - first - written.len()) as u32)?;
    // Without its note, the first binder is not taken for the same construct again.
    let function = written.iter().rev().fold(body, |body, hint| Term::lam(Name::new(hint.as_str()), body));
    function.lower(first as u32)
}

fn church_numeral(term: &Term) -> Option<usize> {
    let is_numeral = term.note() == Some(Note::Numeral) && term.children().first()?.is_lam();
    notation::church_number(term.follow(&[0, 0]).filter(|_| is_numeral)?)
}
