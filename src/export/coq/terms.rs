//! Terms as `coq/Kernel/Term.v` has them.

use super::layout::Doc;
use super::subject::Open;
use super::words::{natural, string};
use crate::stack::deep;
use crate::term::{Context, Frame, Handler, Kind, Name, Term};
use rustc_hash::FxHashMap;

/// A longer text gets a definition. So nothing long is written twice, and nothing is nested deeply.
const LONGEST_INLINE: usize = 160;
/// Coq recurses on a list as it reads it.
const LONGEST_LIST: usize = 64;
/// A numeral from this one on is written as an iteration.
const LEAST_ITERATED: usize = 8;

/// Numbers names in the order in which they are met.
#[derive(Clone, Default)]
pub struct Numbers(FxHashMap<Name, usize>);

impl Numbers {
    pub fn of(&mut self, name: Name) -> usize {
        let next = self.0.len();
        *self.0.entry(name).or_insert(next)
    }
}

impl FromIterator<Name> for Numbers {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Numbers {
        Numbers(names.into_iter().zip(0..).collect())
    }
}

/// The numbers of the names of one claim.
#[derive(Default)]
pub struct Numbering {
    pub terms: Numbers,
    pub contexts: Numbers,
    pub variables: Numbers,
    context_variables: Numbers,
    /// A statement has one list of contexts, in which the context variables come after the unknown ones.
    first_context_variable: usize,
    /// By address and depth. Each term is kept so that its address stays its own.
    written: FxHashMap<(usize, usize), (Term, String)>,
}

impl Numbering {
    pub fn new(open: &Open) -> Numbering {
        Numbering {
            terms: open.terms.iter().map(|(name, _)| *name).collect(),
            contexts: open.contexts.iter().copied().collect(),
            variables: open.variables.iter().copied().collect(),
            context_variables: open.context_variables.iter().copied().collect(),
            first_context_variable: open.contexts.len(),
            written: FxHashMap::default(),
        }
    }

    pub fn context_variable(&mut self, c: Name) -> usize {
        self.first_context_variable + self.context_variables.of(c)
    }

    /// For another pair of the same claim, which shares only the unknowns.
    pub fn forget_variables(&mut self) {
        self.variables = Numbers::default();
        self.context_variables = Numbers::default();
        self.written.clear();
    }
}

/// A file that is being written. What its methods return can stand as an argument.
#[derive(Default)]
pub struct Script {
    pub text: String,
    definitions: FxHashMap<String, usize>,
}

impl Script {
    pub fn define(&mut self, name: &str, body: &str) {
        // No label has a space in it.
        let words = ["Definition", name, ":="].into_iter().chain(body.split(' '));
        self.text += &Doc::filled(words.map(Doc::word)).sentence();
    }

    /// `text`, or if it is long a name for it.
    pub fn shared(&mut self, text: String) -> String {
        if text.len() <= LONGEST_INLINE {
            return text;
        }
        if let Some(number) = self.definitions.get(&text) {
            return format!("x{number}");
        }
        let name = format!("x{}", self.definitions.len());
        self.define(&name, &text);
        self.definitions.insert(text, self.definitions.len());
        name
    }

    pub fn list(&mut self, items: &[String]) -> String {
        let mut chunks = items.chunks(LONGEST_LIST).rev().map(|chunk| format!("[{}]", chunk.join("; ")));
        let last = self.shared(chunks.next().unwrap_or("[]".into()));
        chunks.fold(last, |rest, chunk| self.shared(format!("({chunk} ++ {rest})%list")))
    }

    /// A free variable is numbered after the `depth` binders above it.
    pub fn term(&mut self, term: &Term, depth: usize, numbering: &mut Numbering) -> String {
        let key = (term.address(), if term.names().is_empty() { 0 } else { depth });
        if let Some((_, text)) = numbering.written.get(&key) {
            return text.clone();
        }
        let text = deep(|| {
            self.iterated(term, depth, numbering).unwrap_or_else(|| self.node(term, depth, numbering))
        });
        let text = self.shared(text);
        numbering.written.insert(key, (term.clone(), text.clone()));
        text
    }

    /// `c[t]` or `top[t]`
    pub fn program(&mut self, program: &Term, depth: usize, numbering: &mut Numbering) -> String {
        match program.kind() {
            Kind::In(..) => self.term(program, depth, numbering),
            _ => format!("(Abort None {})", self.term(program, depth, numbering)),
        }
    }

    /// The frames of a pure context, without the `c[_]` around them.
    pub fn context(&mut self, context: &Context, numbering: &mut Numbering) -> String {
        let frame = |frame: &Frame| match frame {
            Frame::AppliedTo(s) => Some(format!("AppliedTo {}", self.term(s, 0, numbering))),
            Frame::ArgumentOf(v) => Some(format!("ArgumentOf {}", self.term(v, 0, numbering))),
            Frame::Unknown(e) => Some(format!("Around {}", natural(numbering.contexts.of(*e)))),
            _ => None,
        };
        let frames: Vec<String> = context.frames().filter_map(frame).collect();
        // A definition could not tell the type of an empty list.
        if frames.is_empty() { "(@nil frame)".into() } else { self.list(&frames) }
    }

    fn node(&mut self, term: &Term, depth: usize, numbering: &mut Numbering) -> String {
        match term.kind() {
            Kind::Bound(index) => format!("(Var {})", natural(*index as usize)),
            Kind::Var(x) => format!("(Var {})", natural(depth + numbering.variables.of(*x))),
            Kind::Lam(_, t) => format!("(Lam {})", self.term(t, depth + 1, numbering)),
            Kind::App([t, s]) => {
                format!("(App {} {})", self.term(t, depth, numbering), self.term(s, depth, numbering))
            }
            Kind::Shift => "Shift".into(),
            Kind::Reset(t) => format!("(Reset {})", self.term(t, depth, numbering)),
            Kind::Callcc => "Callcc".into(),
            Kind::Abort(p) => self.program(p, depth, numbering),
            Kind::In(c, t) => {
                let c = natural(numbering.context_variable(*c));
                format!("(Abort (Some {c}) {})", self.term(t, depth, numbering))
            }
            Kind::Do(label) => format!("(Do {})", string(label.as_str())),
            Kind::Handle([t, handler]) => self.handle(t, Handler(handler), depth, numbering),
            // No untyped calculus admits these.
            Kind::Clause(..) | Kind::Int(_) | Kind::Op(..) => "malformed".into(),
            Kind::Unknown(name, parameters) => {
                let number = natural(numbering.terms.of(*name));
                let parameters: Vec<_> = parameters.iter().map(|s| self.term(s, depth, numbering)).collect();
                format!("(Unknown {number} {})", self.list(&parameters))
            }
            Kind::Plug(e, t) => {
                format!("(Plug {} {})", natural(numbering.contexts.of(*e)), self.term(t, depth, numbering))
            }
        }
    }

    fn handle(&mut self, t: &Term, handler: Handler, depth: usize, numbering: &mut Numbering) -> String {
        let t = self.term(t, depth, numbering);
        let mut body = |clause: &Term, binders: usize| {
            self.term(clause.follow(&vec![0; binders]).unwrap_or(clause), depth + binders, numbering)
        };
        let clause =
            |(label, clause): (Name, _)| format!("({}%string, {})", string(label.as_str()), body(clause, 2));
        let clauses: Vec<String> = handler.clauses().map(clause).collect();
        let returned = body(handler.on_return(), 1);
        format!("(Handle {t} {} {returned})", self.list(&clauses))
    }

    /// The body of a large numeral: Church's, or the prelude's.
    fn iterated(&mut self, term: &Term, depth: usize, numbering: &mut Numbering) -> Option<String> {
        type Peel = fn(&Term) -> Option<&Term>;
        let layers: [(Peel, usize, &str); 2] =
            [(called_on, 0, "(App (Var 1))"), (predecessor, 2, "(fun t => Lam (Lam (App (Var 0) t)))")];
        layers.into_iter().find_map(|(peel, binders, layer)| {
            let (count, core) = std::iter::successors(Some(term), |term| peel(term)).enumerate().last()?;
            (count >= LEAST_ITERATED).then(|| {
                format!("(N.iter {count} {layer} {})", self.term(core, depth + binders * count, numbering))
            })
        })
    }
}

fn argument_of(term: &Term, function: u32) -> Option<&Term> {
    let Kind::App([f, t]) = term.kind() else { return None };
    matches!(f.kind(), Kind::Bound(index) if *index == function).then_some(t)
}

/// The `t` of `f t`, below `\f x.`
fn called_on(term: &Term) -> Option<&Term> {
    argument_of(term, 1)
}

/// The `t` of `\z s. s t`.
fn predecessor(term: &Term) -> Option<&Term> {
    let Kind::Lam(_, inner) = term.kind() else { return None };
    let Kind::Lam(_, body) = inner.kind() else { return None };
    argument_of(body, 0)
}
