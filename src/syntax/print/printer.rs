//! Terms to text that reads back as the same term.

use super::fold::{Folder, Shown};
use super::marks::{Marks, Role};
use super::nodes::Form;
use super::writer::{Slot, Writer};
use super::{Abbreviations, Origin, handlers, naming};
use crate::calculus::{CalculusRef, Goal};
use crate::limits::MAX_TERM_SIZE;
use crate::notation::Passing;
use crate::syntax::{Chain, Claim, Expectation, Scope};
use crate::term::{Context, Kind, Name, Pair, Term};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Ascii,
    Unicode,
}

impl Glyphs {
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self == Glyphs::Unicode { unicode } else { ascii }
    }

    pub fn sign(self, expectation: Expectation) -> &'static str {
        match expectation {
            Expectation::Bisimilar => self.pick("≈", "~"),
            Expectation::NotBisimilar => self.pick("≉", "!~"),
        }
    }
}

/// Of a term that is past the size limit, this many nodes are printed.
const EXCERPT: u64 = 400;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub(super) scope: &'a Scope,
    pub(super) abbreviations: Option<&'a dyn Abbreviations>,
    pub(super) kept: Option<&'a FxHashSet<Name>>,
    pub(super) spells_out: bool,
    pub(super) folds_over_marks: bool,
    pub(super) folds: bool,
    pub(super) shows_notation: bool,
    pub(super) depth: usize,
    pub(super) calculus: CalculusRef,
    pub(super) glyphs: Glyphs,
    pub(super) room: u64,
    pub(super) is_structured: bool,
}

/// The structure of a printed term, for a layout to break lines by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Role(Role),
    Open,
    /// The next byte is a space at which a line may end.
    Break,
    Close,
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// Whether a part was left out, in which case the text does not read back.
    pub is_cut: bool,
    /// The abbreviations that it uses, or the other side of its pair does, in reading order.
    pub abbreviated: Vec<(Name, Term)>,
    /// By byte offset. Only [`Printer::marked`] and [`Printer::structured`] fill it.
    pub marks: Vec<(usize, Mark)>,
}

impl Printed {
    /// The whole text in order, in the longest pieces that have one role.
    pub fn runs(&self) -> Vec<(&str, Role)> {
        let mut starts = vec![(0, Role::Plain)];
        for &(at, mark) in &self.marks {
            let Mark::Role(role) = mark else { continue };
            starts.pop_if(|(start, _)| *start == at);
            if starts.last().is_none_or(|(_, last)| *last != role) {
                starts.push((at, role));
            }
        }
        let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([self.text.len()]);
        starts.iter().zip(ends).map(|(&(start, role), end)| (&self.text[start..end], role)).collect()
    }
}

impl<'a> Printer<'a> {
    /// Prints in ASCII, in full, with definitions and numerals folded.
    pub fn new(calculus: CalculusRef, scope: &'a Scope) -> Printer<'a> {
        Printer {
            scope,
            calculus,
            abbreviations: None,
            kept: None,
            spells_out: false,
            folds_over_marks: false,
            folds: true,
            shows_notation: true,
            glyphs: Glyphs::Ascii,
            room: MAX_TERM_SIZE,
            is_structured: false,
            depth: usize::MAX,
        }
    }

    pub fn of(claim: &'a Claim) -> Printer<'a> {
        Printer::new(claim.calculus, &claim.scope)
    }

    /// Folds the definitions of `scope` in place of its own.
    pub fn in_scope(self, scope: &'a Scope) -> Printer<'a> {
        Printer { scope, ..self }
    }

    /// In plain lambda terms, with no definition and no notation.
    pub fn plain(self) -> Printer<'a> {
        Printer { folds: false, shows_notation: false, ..self }
    }

    pub fn folding(self, folds: bool) -> Printer<'a> {
        Printer { folds, ..self }
    }

    /// Folds these too, ahead of the definitions.
    pub fn abbreviating(self, abbreviations: &'a dyn Abbreviations) -> Printer<'a> {
        Printer { abbreviations: Some(abbreviations), ..self }
    }

    /// These variables keep their names, and a later definition that takes one is written out.
    pub fn keeping(self, variables: &'a FxHashSet<Name>) -> Printer<'a> {
        Printer { kept: Some(variables), ..self }
    }

    /// Undoes [`Printer::at_most`].
    pub fn in_full(self) -> Printer<'a> {
        Printer { room: MAX_TERM_SIZE, depth: usize::MAX, ..self }
    }

    /// Gives every term its [`Printed::marks`].
    pub fn structured(self) -> Printer<'a> {
        Printer { is_structured: true, ..self }
    }

    pub fn with(self, glyphs: Glyphs) -> Printer<'a> {
        Printer { glyphs, ..self }
    }

    /// Shows about `nodes` nodes of each term, and an ellipsis for the rest.
    pub fn at_most(self, nodes: u64) -> Printer<'a> {
        Printer { room: nodes, ..self }.to_depth(usize::try_from(nodes / 2).unwrap_or(usize::MAX))
    }

    /// Shows an ellipsis for what is nested deeper.
    pub fn to_depth(self, depth: usize) -> Printer<'a> {
        Printer { depth: depth.min(self.depth), ..self }
    }

    pub fn calculus(&self) -> CalculusRef {
        self.calculus
    }

    pub fn glyphs(&self) -> Glyphs {
        self.glyphs
    }

    pub fn term(&self, term: &Term) -> Printed {
        let [printed] = self.print([(term, &Marks::default())], false, false);
        printed
    }

    /// Several terms, with one choice of names for all.
    pub fn terms(&self, terms: &[&Term]) -> Vec<Printed> {
        let none = Marks::default();
        self.print_all(&terms.iter().map(|term| (*term, &none)).collect::<Vec<_>>(), false, false)
    }

    /// With `_` for the hole.
    pub fn context(&self, context: &Context) -> Printed {
        self.term(&context.plug(Term::var(Name::hole())))
    }

    /// The two sides of a pair, with one choice of names for both.
    pub fn sides(&self, pair: &Pair) -> Pair<Printed> {
        let none = Marks::default();
        let [left, right] =
            self.print([(&pair.left, &none), (&pair.right, &none)], self.calculus.has_programs(), false);
        Pair::new(left, right)
    }

    /// As [`Printer::sides`], with their structure, for [`wrap`](super::wrap).
    pub fn sides_to_wrap(&self, pair: &Pair) -> Pair<Printed> {
        let none = Marks::default();
        let [left, right] =
            self.print([(&pair.left, &none), (&pair.right, &none)], self.calculus.has_programs(), true);
        Pair::new(left, right)
    }

    /// `t ~ s`
    pub fn pair(&self, pair: &Pair) -> String {
        let sides = self.sides(pair);
        format!("{} {} {}", sides.left.text, self.glyphs.sign(Expectation::Bisimilar), sides.right.text)
    }

    /// The user's definitions that these pairs are printed with, and those that they use in turn:
    /// each as its heading and its body, in the order of the file.
    pub fn definitions_in<'p>(&self, pairs: impl Iterator<Item = &'p Goal>) -> Vec<(String, String)> {
        let used = self.used_in(pairs.map(|goal| Chain::stating(goal).joined())).into_iter();
        used.filter(|it| it.origin == Origin::Defined).map(|it| (it.heading, it.body.text)).collect()
    }

    /// The subterms that `term` is printed with, in reading order.
    pub(in crate::syntax) fn shown(&self, term: &Term) -> Vec<Shown> {
        let mut folder = self.folder();
        folder.subterms = Some(Vec::new());
        folder.add_root(term, &Marks::default(), self.room);
        let mut words_before = vec![0];
        for (index, node) in folder.nodes.iter().enumerate() {
            words_before.push(words_before[index] + usize::from(node.form != Form::App));
        }
        let words = |index: usize| words_before[folder.nodes[index].end] - words_before[index];
        folder
            .subterms
            .into_iter()
            .flatten()
            .map(|(index, term)| Shown { term, words: words(index) })
            .collect()
    }

    /// The names of the definitions that `term` is printed with.
    pub fn names_in(&self, term: &Term) -> Vec<Name> {
        let mut folder = self.folder();
        folder.add_root(term, &Marks::default(), self.room);
        let name = |form| if let Form::Defined(name) = form { Some(name) } else { None };
        folder.nodes.iter().filter_map(|node| name(node.form)).collect()
    }

    /// A term with its roles and its structure, for [`wrap`](super::wrap).
    pub fn marked(&self, term: &Term, marks: &Marks, is_side: bool) -> Printed {
        let [printed] = self.print([(term, marks)], is_side && self.calculus.has_programs(), true);
        printed
    }

    /// As [`Printer::marked`], with the text of [`Printer::term`]: no name is unfolded to show a mark.
    pub fn located(&self, term: &Term, marks: &Marks) -> Printed {
        Printer { folds_over_marks: true, ..*self }.marked(term, marks, false)
    }

    /// What an abbreviation stands for: the term with only its parts folded, for [`wrap`](super::wrap).
    pub fn spelled_out(&self, term: &Term) -> Printed {
        Printer { spells_out: true, ..*self }.marked(term, &Marks::default(), false)
    }

    /// Whether lists and tuples have their signs.
    pub(super) fn has_notation(&self) -> bool {
        self.scope.has_prelude() || self.calculus.has_state()
    }

    pub(super) fn folder(&self) -> Folder<'a> {
        let mut folder = Folder::new(self.scope, Passing::of(self.calculus), self.folds, self.depth);
        folder.abbreviations = self.abbreviations;
        folder.folds_over_marks = self.folds_over_marks;
        folder.spells_out = self.spells_out;
        folder.shows_notation = self.shows_notation;
        folder.is_ml = self.calculus.has_state();
        if let Some(variables) = self.kept {
            folder.keep(variables);
        }
        folder
    }

    fn print<const N: usize>(
        &self,
        terms: [(&Term, &Marks); N],
        shows_top: bool,
        structured: bool,
    ) -> [Printed; N] {
        let mut printed = self.print_all(&terms, shows_top, structured).into_iter();
        std::array::from_fn(|_| printed.next().unwrap_or_default())
    }

    fn print_all(&self, terms: &[(&Term, &Marks)], shows_top: bool, structured: bool) -> Vec<Printed> {
        let structured = structured || self.is_structured;
        let too_large = terms.iter().any(|(term, _)| term.size() > MAX_TERM_SIZE);
        let printer = if too_large && self.room >= MAX_TERM_SIZE { self.at_most(EXCERPT) } else { *self };
        let mut folder = printer.folder();
        let roots: Vec<usize> =
            terms.iter().map(|(term, marks)| folder.add_root(term, marks, printer.room)).collect();
        if !folder.reads_back() {
            return Printer { shows_notation: false, ..*self }.print_all(terms, shows_top, structured);
        }
        let nodes = &folder.nodes;
        let names = &naming::choose(&folder.nodes, self.calculus, self.scope, &|name| folder.is_kept(name));
        let quotes_labels = self.scope.get(Name::new("do")).is_some();
        let brackets_handlers = handlers::may_be_mispaired(nodes, names);
        let brackets_greater = super::programs::may_close_a_comparison(nodes);
        let is_ml = self.calculus.has_state();
        let uses = &if is_ml { super::ml::use_counts(nodes) } else { Vec::new() };
        let written = |(root, (term, _)): (usize, &(&Term, &Marks))| {
            let out = Printed { is_cut: folder.has_large_number, ..Printed::default() };
            let has_prelude = self.has_notation();
            let mut writer = Writer {
                nodes,
                names,
                texts: &folder.texts,
                uses,
                is_ml,
                glyphs: self.glyphs,
                has_prelude,
                quotes_labels,
                brackets_handlers,
                brackets_greater,
                structured,
                role: None,
                out,
            };
            match term.kind() {
                Kind::In(..) => writer.node(root, Slot::ALONE),
                _ if shows_top => writer.bracketed(root, &["top["], [root].into_iter(), "]"),
                _ => writer.node(root, Slot::ALONE),
            }
            Printed { abbreviated: folder.abbreviated.clone(), ..writer.out }
        };
        roots.into_iter().zip(terms).map(written).collect()
    }
}
