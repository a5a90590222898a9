//! A recursive call under its handlers or resets, with variables for its data: `C[?E{f x y}] s`.

use crate::calculus::CalculusRef;
use crate::search::symbolic::generalise::{fresh_name, more_exact};
use crate::search::symbolic::spine::entered;
use crate::search::symbolic::view::View;
use crate::term::{Frame, Name, Program, Term, Type};
use crate::values::Value;

/// A frame that every call has, or the argument that a parameter stands for.
#[derive(Clone)]
enum Part {
    Fixed(Frame),
    Parameter(Name),
}

#[derive(Clone)]
pub struct Call {
    function: Term,
    arguments: Vec<Part>,
    /// From the innermost delimiter out to the last state that is passed to the outermost.
    delimiters: Vec<Part>,
    /// Those of the goal, and the parameters.
    pub variables: Vec<(Name, Type)>,
}

/// A state in which the call is made again, or has returned.
pub struct Occurrence {
    pub arguments: Vec<Value>,
    /// The frames between the call and its delimiter, the innermost first.
    pub inside: Vec<Frame>,
    pub states: Vec<Value>,
    pub outside: Vec<Frame>,
}

fn written(view: &View, frame: &Frame) -> Frame {
    match frame {
        Frame::AppliedTo(term) => Frame::AppliedTo(view.written(term)),
        Frame::ArgumentOf(term) => Frame::ArgumentOf(view.written(term)),
        Frame::Handle(term) => Frame::Handle(view.written(term)),
        other => other.clone(),
    }
}

fn is_argument(frame: &&Frame) -> bool {
    matches!(frame, Frame::AppliedTo(term) if term.is_value())
}

/// The recursive function that `state` enters, and all the frames around it, the innermost first.
fn around_function(calculus: CalculusRef, state: &Term) -> Option<(Term, Vec<Frame>)> {
    let (function, call) = entered(calculus, state)?;
    let first = Frame::around(&call, 0)?;
    Some((
        function,
        std::iter::once(first).chain(calculus.split(state.clone()).context.frames().cloned()).collect(),
    ))
}

fn parameters(parts: &[Part]) -> Vec<Name> {
    parts
        .iter()
        .filter_map(|part| if let Part::Parameter(name) = part { Some(*name) } else { None })
        .collect()
}

fn plugged(parts: &[Part], inner: Term, mut argument: impl FnMut(Name) -> Term) -> Term {
    parts.iter().fold(inner, |term, part| match part {
        Part::Fixed(frame) => frame.plug(term),
        Part::Parameter(name) => Term::app(term, argument(*name)),
    })
}

/// Takes `parts` off the start of `frames`, and gives the values of the parameters.
fn strip(view: &View, parts: &[Part], frames: &mut &[Frame]) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    for part in parts {
        let frame = frames.split_off_first()?;
        match (part, frame) {
            (Part::Parameter(_), Frame::AppliedTo(term)) => values.push(view.value(term)?),
            (Part::Fixed(own), _) if *own == written(view, frame) => {}
            _ => return None,
        }
        while *frame == Frame::Reset && frames.first() == Some(frame) {
            frames.split_off_first();
        }
    }
    Some(values)
}

impl Call {
    pub fn of(view: &View, state: &Term) -> Option<Call> {
        let (function, mut frames) = around_function(view.calculus, state)?;
        frames.dedup_by(|a, b| *a == Frame::Reset && *b == Frame::Reset);
        let count = frames.iter().take_while(is_argument).count();
        let first = frames.iter().position(Frame::is_delimiter).unwrap_or(frames.len());
        let last = frames.iter().rposition(Frame::is_delimiter).map_or(frames.len(), |last| last + 1);
        let end = last + frames[last..].iter().take_while(is_argument).count();

        let mut variables = view.sequent.variables.clone();
        let mut taken: Vec<Name> = view.sequent.all_variables().collect();
        let known: Vec<Type> = view.sequent.roots().filter_map(|value| view.sequent.type_of(value)).collect();
        let mut used = Vec::new();
        let mut part = |frame: &Frame| {
            let value = if let Frame::AppliedTo(term) = frame { view.value(term) } else { None };
            let typed = value.and_then(|value| Some((view.sequent.type_of(&value)?, value)));
            let Some((of, value)) = typed.filter(|(of, _)| of.is_first_order() && *of != Type::Any) else {
                return Part::Fixed(written(view, frame));
            };
            let name = value.as_variable().filter(|name| !used.contains(name)).unwrap_or_else(|| {
                let of = known.iter().fold(of, |of, other| more_exact(&of, other));
                let name = fresh_name(&of, &mut taken);
                variables.push((name, of));
                name
            });
            used.push(name);
            Part::Parameter(name)
        };
        let arguments = frames[..count].iter().map(&mut part).collect();
        let delimiters = frames[first..end].iter().map(&mut part).collect();
        Some(Call { function: view.written(&function), arguments, delimiters, variables })
    }

    pub fn parameters(&self) -> Vec<Name> {
        [parameters(&self.arguments), self.states()].concat()
    }

    pub fn states(&self) -> Vec<Name> {
        parameters(&self.delimiters)
    }

    pub fn is_delimited(&self) -> bool {
        !self.delimiters.is_empty()
    }

    pub fn term(&self) -> Term {
        plugged(&self.arguments, self.function.clone(), Term::var)
    }

    /// `inner` under the delimiters, which are passed these `states`. There are none if the call has used them up.
    pub fn around(&self, inner: Term, states: &[Term]) -> Term {
        let own = if states.is_empty() { &self.without_states() } else { self };
        let mut states = states.iter().cloned();
        plugged(&own.delimiters, inner, |name| states.next().unwrap_or_else(|| Term::var(name)))
    }

    /// `inner` under the delimiters, with the parameters for their states.
    pub fn at_start(&self, inner: Term) -> Term {
        plugged(&self.delimiters, inner, Term::var)
    }

    /// `state`, if it makes the call.
    pub fn again(&self, view: &View, state: &Term) -> Option<Occurrence> {
        let (function, frames) = around_function(view.calculus, state)?;
        (view.written(&function) == self.function).then_some(())?;
        let mut rest = frames.as_slice();
        let arguments = strip(view, &self.arguments, &mut rest)?;
        Some(Occurrence { arguments, ..self.in_frames(view, rest)? })
    }

    /// The frames around a call that has returned.
    pub fn returned(&self, view: &View, program: &Program) -> Option<Occurrence> {
        let frames: Vec<Frame> = program.context.frames().cloned().collect();
        self.in_frames(view, &frames).or_else(|| self.without_states().in_frames(view, &frames))
    }

    fn without_states(&self) -> Call {
        let delimiters =
            self.delimiters.iter().filter(|part| matches!(part, Part::Fixed(_))).cloned().collect();
        Call { delimiters, ..self.clone() }
    }

    fn in_frames(&self, view: &View, frames: &[Frame]) -> Option<Occurrence> {
        let count = frames.iter().take_while(|frame| view.calculus.is_pure_frame(frame)).count();
        let (inside, mut rest) = frames.split_at(count);
        let states = strip(view, &self.delimiters, &mut rest)?;
        // What the delimiters give is a value, so a reset around it does nothing.
        let outside = rest.iter().filter(|frame| !matches!(frame, Frame::Reset | Frame::In(_)));
        Some(Occurrence {
            arguments: Vec::new(),
            inside: inside.iter().map(|frame| written(view, frame)).collect(),
            states,
            outside: outside.map(|frame| written(view, frame)).collect(),
        })
    }
}
