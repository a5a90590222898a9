//! The first pass of printing: which nodes are shown, with definitions and the notation folded back.

use super::Abbreviations;
use super::constructs::Constructs;
use super::marks::{Marks, Role, Site};
use super::ml::{self, Notation};
use super::nodes::{Form, Node};
use super::templates::{Templates, parameter_on};
use crate::limits::MAX_NUMERAL;
use crate::notation::{self, Construct, Operator, Part, Passing};
use crate::stack::deep;
use crate::syntax::scope::{Definition, Scope};
use crate::syntax::tree::Statement;
use crate::term::{Integer, Kind, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Showing a node takes about as long as so many steps of a comparison with a template.
const STEPS_OF_A_NODE: u64 = 16;

const DIGITS_OF_A_NODE: usize = 8;
/// In nodes: so small a term of `ml` looks like a definition only by chance.
const PLAIN_IN_ML: u64 = 6;

/// A subterm that is printed as a part of its own.
pub struct Shown {
    pub term: Term,
    /// About how many words it is printed with.
    pub words: usize,
}

/// Lists nodes in reading order.
pub struct Folder<'a> {
    scope: &'a Scope,
    passing: Passing,
    constructs: Constructs<'a>,
    pub shows_notation: bool,
    /// Its constructs are no encodings, so they are always shown.
    pub is_ml: bool,
    /// The integers and types of `ml`.
    pub texts: Vec<String>,
    /// Whether a number is shown that is too large to be read.
    pub has_large_number: bool,
    uses_hidden_binder: bool,
    folds: bool,
    /// What is nested deeper is cut.
    depth: usize,
    templates: Templates<'a>,
    /// Variables whose names no definition is printed with.
    kept: Option<&'a FxHashSet<Name>>,
    pub abbreviations: Option<&'a dyn Abbreviations>,
    /// Whether a whole term is written out even if it has a name.
    pub spells_out: bool,
    /// Whether a name is kept even if it hides a mark, which then takes it whole.
    pub folds_over_marks: bool,
    /// The abbreviations used, in reading order.
    pub abbreviated: Vec<(Name, Term)>,
    /// The place of each in that list.
    places: FxHashMap<Name, usize>,
    pub nodes: Vec<Node>,
    /// If they are asked for, the subterms shown, each with its node.
    pub subterms: Option<Vec<(usize, Term)>>,
    /// The node of each, unless a construct hides it.
    binders: Vec<Option<usize>>,
    room: u64,
    /// What is left for the marked part, however much came before it.
    reserve: u64,
    /// The length of each chain `f (.. (f x))` met so far, which is kept so that its address stays its own.
    chains: FxHashMap<usize, (Term, Option<usize>)>,
}

impl<'a> Folder<'a> {
    pub fn new(scope: &'a Scope, passing: Passing, folds: bool, depth: usize) -> Folder<'a> {
        let templates = Templates::new(if folds { scope.templates() } else { Vec::new() }, passing);
        Folder {
            scope,
            passing,
            constructs: Constructs::new(scope, passing),
            shows_notation: true,
            is_ml: false,
            texts: Vec::new(),
            has_large_number: false,
            uses_hidden_binder: false,
            folds,
            depth,
            templates,
            kept: None,
            abbreviations: None,
            spells_out: false,
            folds_over_marks: false,
            abbreviated: Vec::new(),
            places: FxHashMap::default(),
            nodes: Vec::new(),
            subterms: None,
            binders: Vec::new(),
            room: 0,
            reserve: 0,
            chains: FxHashMap::default(),
        }
    }

    pub fn keep(&mut self, variables: &'a FxHashSet<Name>) {
        self.templates.retain(|name| !variables.contains(&name));
        self.kept = Some(variables);
    }

    pub fn is_kept(&self, name: Name) -> bool {
        self.kept.is_some_and(|kept| kept.contains(&name))
    }

    fn written_words(&self) -> Option<&'a FxHashSet<Name>> {
        self.abbreviations?.written_words()
    }

    /// The steps that it has taken so far.
    pub fn work(&self) -> u64 {
        self.nodes.len() as u64 * STEPS_OF_A_NODE + self.templates.steps
    }

    /// Adds a whole term, of which at most `room` nodes are shown, and returns its root.
    pub fn add_root(&mut self, term: &Term, marks: &Marks, room: u64) -> usize {
        let root = self.nodes.len();
        if let Some(words) = self.written_words() {
            self.templates.retain(|name| words.contains(&name));
        }
        self.room = room;
        self.reserve = room / 4;
        let above = Site { depth: 0, nesting: 0, role: Role::Plain, marks: Some(marks) };
        self.add(term, Site { nesting: 0, ..above.at(&[]) });
        root
    }

    /// If not, the terms have to be printed without the notation.
    pub fn reads_back(&self) -> bool {
        let is_word =
            |node: &Node| matches!(node.form, Form::Free(it) | Form::Defined(it) if it.as_str() == "match");
        let is_match = |node: &Node| node.form == Form::Construct(Construct::Match);
        let mistakes_word = self.nodes.iter().any(is_match) && self.nodes.iter().any(is_word);
        !self.uses_hidden_binder && !mistakes_word
    }

    fn add(&mut self, term: &Term, mut site: Site) {
        if site.marks.is_none() && (self.room == 0 || site.nesting > self.depth) {
            return self.add_node(Form::Cut, &[], site);
        }
        if let Some(subterms) = &mut self.subterms {
            subterms.push((self.nodes.len(), term.clone()));
        }
        if let Some(form) = self.as_written(term) {
            return self.add_node(form, &[], site.as_a_whole());
        }
        let decodes = self.shows_notation && !self.is_ml;
        let number = decodes.then(|| self.constructs.natural_number(term)).flatten();
        let construct = number.is_none().then(|| self.construct(term)).flatten();
        let hides_mark =
            construct.as_ref().is_some_and(|(_, parts)| !parts.iter().any(|it| site.leads_to(&it.path)));
        if site.marks.is_some() && (number.is_some() || hides_mark || !site.is_above_mark()) {
            self.room = self.room.max(self.reserve);
            site = site.as_a_whole();
        }
        if let Some(number) = number {
            self.has_large_number |= number > MAX_NUMERAL;
            return self.add_node(Form::Numeral(number), &[], site);
        }
        let is_constant = construct.as_ref().is_some_and(|(_, parts)| parts.is_empty());
        let may_hide = site.marks.is_none() || self.folds_over_marks;
        let may_fold = self.folds && may_hide && !is_constant && !(self.spells_out && site.depth == 0);
        let folded = if may_fold { self.abbreviate(term).or_else(|| self.fold(term)) } else { None };
        match (folded, construct) {
            (Some((form, arguments)), _) => self.add_folded(form, &arguments, site),
            (None, Some((construct, parts))) => self.add_construct(term, construct, &parts, site),
            (None, None) if let Kind::Handle([body, handler]) = term.kind() => {
                self.add_handle(body, handler, site)
            }
            (None, None) => {
                let form = self.form(term);
                self.add_node(form, term.children(), site);
            }
        }
    }

    fn construct(&mut self, term: &Term) -> Option<(Form, Vec<Part>)> {
        if self.is_ml {
            return ml::recognise(term, &mut self.texts).map(|(notation, parts)| (Form::Ml(notation), parts));
        }
        let (construct, parts) = self.shows_notation.then(|| self.constructs.of(term))??;
        Some((Form::Construct(construct), parts))
    }

    /// Its digits take room, and where there is too little only the first are shown.
    fn integer(&mut self, value: &Integer) -> Form {
        let mut text = value.to_string();
        let digits = text.trim_start_matches('-').len();
        let cost = (digits / DIGITS_OF_A_NODE) as u64;
        if cost > self.room && digits > 4 * DIGITS_OF_A_NODE {
            text = format!("{}...({digits} digits)", &text[..2 * DIGITS_OF_A_NODE]);
            self.has_large_number = true;
        }
        self.room = self.room.saturating_sub(cost);
        self.texts.push(text);
        Form::Ml(Notation::Integer(self.texts.len() - 1))
    }

    fn begin(&mut self, form: Form, role: Role) -> usize {
        self.room = self.room.saturating_sub(1);
        self.nodes.push(Node { form, role, end: 0 });
        self.nodes.len() - 1
    }

    fn end(&mut self, index: usize) {
        self.nodes[index].end = self.nodes.len();
    }

    fn add_node(&mut self, form: Form, children: &[Term], site: Site) {
        let index = self.begin(form, site.role);
        let binders = self.binders.len();
        if matches!(form, Form::Lam(_)) {
            self.binders.push(Some(index));
        }
        for (number, child) in children.iter().enumerate() {
            deep(|| self.add(child, site.at(&[number])));
        }
        self.binders.truncate(binders);
        self.end(index);
    }

    /// A mark inside an argument stays there. Any other takes the name and its arguments whole.
    fn add_folded(&mut self, form: Form, arguments: &[Term], site: Site) {
        let template = || if let Form::Defined(name) = form { self.templates.named(name) } else { None };
        let marked = site.marks.and_then(|marks| marks.path.get(site.depth..));
        let Some((parameter, path)) = marked.and_then(|path| parameter_on(template()?, self.passing, path))
        else {
            return self.add_node(form, arguments, site.as_a_whole());
        };
        let role = site.at(&path[..path.len() - 1]).role;
        let index = self.begin(form, role);
        let beside = Site { role, marks: None, ..site }.at(&[]);
        for (number, argument) in arguments.iter().enumerate() {
            deep(|| self.add(argument, if number == parameter { site.at(path) } else { beside }));
        }
        self.end(index);
    }

    fn add_construct(&mut self, term: &Term, construct: Form, parts: &[Part], site: Site) {
        let index = self.begin(construct, site.role);
        for (number, part) in parts.iter().enumerate() {
            let mut inside = site.at(&part.path);
            if construct.goes_on() && number == 1 {
                inside.nesting = site.nesting;
            }
            deep(|| self.add_part(term, part, site.role, inside));
        }
        self.end(index);
    }

    fn add_part(&mut self, construct: &Term, part: &Part, role: Role, site: Site) {
        let outer = self.binders.len();
        let mut above: Vec<usize> = part.pattern.iter().map(|it| self.begin(Form::Arm(*it), role)).collect();
        above.extend(part.is_pending.then(|| self.begin(Form::Pending, site.role)));
        let mut term = construct;
        let mut hints = Vec::new();
        for child in &part.path {
            if let Kind::Lam(hint, _) = term.kind() {
                hints.push(*hint);
            }
            term = &term.children()[*child];
        }
        self.binders.resize(outer + hints.len(), None);
        for (binder, name) in part.written.iter().zip(part.names(&hints)) {
            let node = self.begin(Form::Lam(name), role);
            above.push(node);
            self.binders[outer + binder] = Some(node);
        }
        self.add(term, site);
        self.binders.truncate(outer);
        for index in above {
            self.end(index);
        }
    }

    fn add_handle(&mut self, body: &Term, handler: &Term, site: Site) {
        let index = self.begin(Form::Handle, site.role);
        deep(|| self.add(body, site.at(&[0])));
        let mut rest = handler;
        let mut place = site.at(&[1]);
        while let Kind::Clause(label, [clause, others]) = rest.kind() {
            self.add_clause(Some(*label), clause, Site { nesting: site.nesting, ..place.at(&[0]) });
            rest = others;
            place = place.at(&[1]);
        }
        if *rest != Term::identity() || !handler.is_clause() {
            self.add_clause(None, rest, Site { nesting: site.nesting, ..place });
        }
        self.end(index);
    }

    fn add_clause(&mut self, label: Option<Name>, function: &Term, site: Site) {
        let binders = if label.is_some() { 2 } else { 1 };
        let body = (0..binders).try_fold(function, |term, _| term.is_lam().then(|| &term.children()[0]));
        if body.is_none() {
            return self.add_node(Form::Cut, &[], site);
        }
        let index = self.begin(Form::Clause(label), site.role);
        let part = Part::binding(vec![0; binders], 0..binders);
        deep(|| self.add_part(function, &part, site.role, site.at(&part.path)));
        self.end(index);
    }

    fn form(&mut self, term: &Term) -> Form {
        match term.kind() {
            Kind::Bound(index) => {
                let binder = self.binders.iter().rev().nth(*index as usize).copied();
                self.uses_hidden_binder |= binder == Some(None);
                binder.flatten().map_or(Form::Cut, Form::Bound)
            }
            Kind::Var(name) => Form::Free(*name),
            Kind::Lam(hint, _) => Form::Lam(*hint),
            Kind::App(_) => Form::App,
            Kind::Shift => Form::Constant("shift"),
            Kind::Callcc => Form::Constant("callcc"),
            Kind::Reset(_) => Form::Reset,
            Kind::Do(label) => Form::Do(*label),
            Kind::Handle(_) => Form::Handle,
            Kind::Int(value) => self.integer(value),
            // Only a malformed term has a clause outside a handler, or a construct that is not recognised.
            Kind::Clause(..) | Kind::Op(..) => Form::Cut,
            Kind::Abort(_) => Form::Abort,
            Kind::In(name, _) => Form::In(*name),
            Kind::Unknown(name, _) => Form::Unknown(*name),
            Kind::Plug(name, _) => Form::Plug(*name),
        }
    }

    /// A name that the user wrote comes before a numeral or a construct.
    fn as_written(&self, term: &Term) -> Option<Form> {
        let words = self.written_words().filter(|_| self.folds && term.names().is_empty())?;
        let is_hidden = |name| !words.contains(&name) || self.is_kept(name);
        let source = self.scope.definition_of(term, self.passing, true, is_hidden)?;
        let is_def = matches!(source.tree.as_ref()?.statement, Statement::Def(_));
        is_def.then(|| self.form_of(source))
    }

    fn abbreviate(&mut self, term: &Term) -> Option<(Form, Vec<Term>)> {
        let name = self.abbreviations.filter(|_| term.loose() == 0)?.name_of(term)?;
        let place = *self.places.entry(name).or_insert(self.abbreviated.len());
        if place == self.abbreviated.len() {
            self.abbreviated.push((name, term.clone()));
        }
        // One name never stands for two terms.
        (self.abbreviated[place].1 == *term).then(|| (Form::Abbreviated(name), Vec::new()))
    }

    fn fold(&mut self, term: &Term) -> Option<(Form, Vec<Term>)> {
        if term.children().is_empty() {
            return None;
        }
        if term.loose() == 0 && term.names().is_empty() {
            // `\x y. y` reads better than `\x. I`, unless the user wrote that.
            let ends_binders =
                term.size() == 2 && self.binders.last() == Some(&self.nodes.len().checked_sub(1));
            let must_be_source =
                ends_binders || self.is_ml && term.size() <= PLAIN_IN_ML || self.written_words().is_some();
            let definition =
                self.scope.definition_of(term, self.passing, must_be_source, |name| self.is_kept(name));
            let named = definition.map(|definition| self.form_of(definition));
            if let Some(form) = named.or_else(|| self.church_numeral(term).map(Form::Numeral)) {
                return Some((form, Vec::new()));
            }
        }
        // A template could hide the binders around a context's hole, whose names matter.
        if term.names().may_contain(Name::hole()) {
            return None;
        }
        let (template, arguments) = self.templates.call(term)?;
        Some((Form::Defined(template.name), arguments))
    }

    fn form_of(&self, definition: &Definition) -> Form {
        let fields =
            notation::maker(definition.body(self.passing)).map_or(0, |constructor| constructor.fields());
        match fields > 0 && Operator::named(definition.name).is_none() {
            true => Form::Maker(definition.name, fields),
            false => Form::Defined(definition.name),
        }
    }

    fn church_numeral(&mut self, term: &Term) -> Option<usize> {
        let Kind::Lam(f, inner) = term.kind() else { return None };
        let Kind::Lam(x, chain) = inner.kind() else { return None };
        let measure = || (chain.clone(), notation::church_number(chain));
        let n = self.chains.entry(chain.address()).or_insert_with(measure).1?;
        // `\a b. b` is more often a projection than zero.
        let meant = n >= 2 || (f.as_str(), x.as_str()) == ("f", "x");
        (meant && n <= MAX_NUMERAL && !self.scope.has_prelude() && !self.is_ml).then_some(n)
    }
}
