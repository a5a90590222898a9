//! Contexts as lists of frames, innermost first, and programs split at a hole.

use super::{Handler, Kind, Name, Names, Renaming, Store, Term, mix};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Frame {
    /// `_ t`
    AppliedTo(Term),
    /// `v _`
    ArgumentOf(Term),
    /// `<_>`
    Reset,
    /// `handle _ with H`
    Handle(Term),
    /// `c[_]`, always outermost.
    In(Name),
    /// `?E{_}`
    Unknown(Name),
    /// `\x. _`, which binds the variable `x` of what is plugged in.
    Under(Name),
    /// A construct of `ml`, and which of its operands is the hole. In the term, that one is `()`.
    Operand(Term, usize),
}

impl Frame {
    pub fn plug(&self, t: Term) -> Term {
        match self {
            Frame::AppliedTo(s) => Term::app(t, s.clone()),
            Frame::ArgumentOf(v) => Term::app(v.clone(), t),
            Frame::Reset => Term::reset(t),
            Frame::Handle(handler) => Term::handle(t, handler.clone()),
            Frame::In(c) => Term::within(*c, t),
            Frame::Unknown(e) => Term::new(Kind::Plug(*e, t)),
            Frame::Under(x) => t.bind(&[*x]),
            Frame::Operand(construct, hole) => construct.with_child(*hole, &t),
        }
    }

    /// The frame that is left when child number `child` is taken out of `term`,
    /// if evaluation by value can reach that child.
    pub fn around(term: &Term, child: usize) -> Option<Frame> {
        match (term.kind(), child) {
            (Kind::App([_, s]), 0) => Some(Frame::AppliedTo(s.clone())),
            (Kind::App([v, _]), 1) if v.is_value() => Some(Frame::ArgumentOf(v.clone())),
            (Kind::Reset(_), 0) => Some(Frame::Reset),
            (Kind::Handle([_, handler]), 0) => Some(Frame::Handle(handler.clone())),
            (Kind::In(c, _), 0) => Some(Frame::In(*c)),
            (Kind::Plug(e, _), 0) => Some(Frame::Unknown(*e)),
            (Kind::Op(op, children), _) if child < op.operands() => {
                let is_reached = children.iter().take(child).all(Term::is_value);
                is_reached.then(|| Frame::Operand(term.with_child(child, &Term::unit()), child))
            }
            _ => None,
        }
    }

    /// Which child of the plugged term the hole is.
    pub fn hole(&self) -> usize {
        match self {
            Frame::ArgumentOf(_) => 1,
            Frame::Operand(_, hole) => *hole,
            _ => 0,
        }
    }

    pub fn term(&self) -> Option<&Term> {
        match self {
            Frame::AppliedTo(t) | Frame::ArgumentOf(t) | Frame::Handle(t) | Frame::Operand(t, _) => Some(t),
            _ => None,
        }
    }

    pub fn handler(&self) -> Option<Handler<'_>> {
        if let Frame::Handle(handler) = self { Some(Handler(handler)) } else { None }
    }

    /// Whether a control operator can see it. An unknown context has no such frame.
    pub fn is_delimiter(&self) -> bool {
        matches!(self, Frame::Reset | Frame::Handle(_))
    }
}

/// A context. Pushing and popping a frame take constant time and share the rest.
#[derive(Clone, Default)]
pub struct Context(Option<Arc<Cell>>);

struct Cell {
    frame: Frame,
    outer: Context,
    summary: Summary,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    depth: usize,
    reset_depth: usize,
    shape: u64,
    size: u64,
    names: Names,
    has_unknown: bool,
}

impl Context {
    fn summary(&self) -> Summary {
        self.0.as_ref().map_or_else(Summary::default, |cell| cell.summary)
    }

    /// `self[frame]`
    pub fn push(self, frame: Frame) -> Context {
        let mut summary = self.summary();
        summary.depth += 1;
        let (tag, names) = match &frame {
            Frame::AppliedTo(t) => (mix(1, t.shape()), t.names()),
            Frame::ArgumentOf(v) => (mix(2, v.shape()), v.names()),
            Frame::Reset => {
                summary.reset_depth = summary.depth;
                (3, Names::default())
            }
            Frame::In(c) => (4, Names::of(*c)),
            Frame::Unknown(e) => {
                summary.has_unknown = true;
                (mix(5, e.text_hash()), Names::default())
            }
            Frame::Under(_) => (6, Names::default()),
            Frame::Handle(handler) => (mix(7, handler.shape()), handler.names()),
            Frame::Operand(construct, hole) => (mix(8 + *hole as u64, construct.shape()), construct.names()),
        };
        summary.shape = mix(summary.shape, tag);
        summary.names = summary.names | names;
        summary.size = summary.size.saturating_add(frame.term().map_or(0, Term::size)).saturating_add(1);
        Context(Some(Arc::new(Cell { frame, outer: self, summary })))
    }

    /// The innermost frame and the context around it.
    pub fn pop(&self) -> Option<(&Frame, &Context)> {
        self.0.as_ref().map(|cell| (&cell.frame, &cell.outer))
    }

    pub fn innermost(&self) -> Option<&Frame> {
        self.pop().map(|(frame, _)| frame)
    }

    /// Innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.pop(), |(_, outer)| outer.pop()).map(|(frame, _)| frame)
    }

    pub fn depth(&self) -> usize {
        self.summary().depth
    }

    /// How many frames deep the innermost reset stands, itself counted.
    pub fn reset_depth(&self) -> Option<usize> {
        Some(self.summary().reset_depth).filter(|depth| *depth > 0)
    }

    /// Whether there is no reset around the hole.
    pub fn is_pure(&self) -> bool {
        self.reset_depth().is_none()
    }

    /// Whether one of the frames is `?E{_}`.
    pub fn has_unknown_frame(&self) -> bool {
        self.summary().has_unknown
    }

    pub fn shape(&self) -> u64 {
        self.summary().shape
    }

    pub fn names(&self) -> Names {
        self.summary().names
    }

    /// The outermost `depth` frames.
    pub fn outer(&self, depth: usize) -> &Context {
        let mut context = self;
        while let Some((_, outer)) = context.pop().filter(|_| context.depth() > depth) {
            context = outer;
        }
        context
    }

    /// What is inside the outermost `depth` frames.
    pub fn inner(&self, depth: usize) -> Context {
        if depth == 0 {
            return self.clone();
        }
        let frames: Vec<&Frame> = self.frames().take(self.depth().saturating_sub(depth)).collect();
        frames.into_iter().rev().cloned().collect()
    }

    /// How many outer frames the two contexts share in memory.
    pub fn shared_depth(&self, other: &Context) -> usize {
        let depth = self.depth().min(other.depth());
        let mut a = self.outer(depth);
        let mut b = other.outer(depth);
        while let (Some(x), Some(y)) = (&a.0, &b.0) {
            if Arc::ptr_eq(x, y) {
                break;
            }
            a = &x.outer;
            b = &y.outer;
        }
        a.depth()
    }

    /// `self[t]`
    pub fn plug(&self, mut t: Term) -> Term {
        // Adjacent binders are closed in one pass over the term.
        let mut binders = Vec::new();
        let mut frames = self.frames().peekable();
        while let Some(frame) = frames.next() {
            match frame {
                Frame::Under(x) => binders.push(*x),
                _ => t = frame.plug(t),
            }
            if !binders.is_empty() && !matches!(frames.peek(), Some(Frame::Under(_))) {
                binders.reverse();
                t = t.bind(&std::mem::take(&mut binders));
            }
        }
        t
    }
}

/// Collects frames from the outside in.
impl FromIterator<Frame> for Context {
    fn from_iter<I: IntoIterator<Item = Frame>>(frames: I) -> Context {
        frames.into_iter().fold(Context::default(), Context::push)
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Context) -> bool {
        self.shape() == other.shape()
            && self.names() == other.names()
            && self.depth() == other.depth()
            && (self.frames().zip(other.frames()))
                .take_while(|(a, b)| !std::ptr::eq(*a, *b))
                .all(|(a, b)| a == b)
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.frames()).finish()
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        let mut next = self.outer.0.take();
        while let Some(mut cell) = next.and_then(Arc::into_inner) {
            next = cell.outer.0.take();
        }
    }
}

/// The program `context[focus]`, kept in two parts so that a step need not rebuild it.
/// `==` compares the parts, so it is meant for programs split at their next redex.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub context: Context,
    pub focus: Term,
    /// Only `ml` puts anything in it.
    pub store: Store,
}

impl Program {
    pub fn new(context: Context, focus: Term) -> Program {
        Program { context, focus, store: Store::default() }
    }

    /// The same context and store around another term.
    pub fn with_focus(&self, focus: Term) -> Program {
        Program { context: self.context.clone(), focus, store: self.store.clone() }
    }

    pub fn term(&self) -> Term {
        self.context.plug(self.focus.clone())
    }

    pub fn shape(&self) -> u64 {
        mix(self.context.shape(), self.focus.shape())
    }

    pub fn names(&self) -> Names {
        self.context.names() | self.focus.names()
    }

    pub fn size(&self) -> u64 {
        self.context.summary().size.saturating_add(self.focus.size())
    }

    /// The children to follow from the root of [`Program::term`] to the focus.
    pub fn path(&self) -> Vec<usize> {
        let mut path: Vec<usize> = self.context.frames().map(Frame::hole).collect();
        path.reverse();
        path
    }
}

impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program::new(Context::default(), term)
    }
}

impl Renaming {
    /// As [`Renaming::extend`], part by part.
    pub fn extend_program(&mut self, from: &Program, to: &Program) -> bool {
        from.shape() == to.shape()
            && from.store == to.store
            && from.context.depth() == to.context.depth()
            && self.extend(&from.focus, &to.focus)
            && from.context.frames().zip(to.context.frames()).all(|frames| match frames {
                (Frame::AppliedTo(t), Frame::AppliedTo(s))
                | (Frame::ArgumentOf(t), Frame::ArgumentOf(s))
                | (Frame::Handle(t), Frame::Handle(s)) => self.extend(t, s),
                (Frame::In(c), Frame::In(d)) => self.extend_context_variable(*c, *d),
                (a, b) => a == b,
            })
    }
}
