//! A fault in words: what disagrees with what, and what to write.

use super::Quote;
use super::fault::{Call, Clash, Demand, Fault, Kin};
use super::inference::Inference;
use super::show::Shower;
use super::types::{BOOL, Former, LIST, NAT, Type, Types};
use crate::notation::Operator;
use crate::syntax::counted;
use crate::syntax::tree::{Expr, ExprId, Exprs, Ident, Tokens};

/// A slip, and the place that it disagrees with.
pub struct Warning {
    pub at: Tokens,
    pub message: String,
    pub other: Tokens,
    pub note: String,
}

struct Explainer<'a> {
    exprs: &'a Exprs,
    types: &'a Types,
    quote: Quote<'a>,
    shower: Shower<'a>,
}

pub fn explain(fault: &Fault, inference: &Inference, quote: Quote) -> Warning {
    let Inference { exprs, types, .. } = inference;
    let mut explainer = Explainer { exprs, types, quote, shower: Shower::new(types) };
    match fault {
        Fault::Clash(clash) => explainer.clash(clash),
        Fault::Tupled(call) => explainer.tupled(call),
        Fault::Untupled(call) => explainer.untupled(call),
        Fault::Surplus { call, taken } => explainer.surplus(call, *taken),
        Fault::Narrowed { variable, ty } => explainer.narrowed(variable, *ty),
        Fault::Swapped { left, right } => explainer.swapped(*left, *right),
    }
}

impl Explainer<'_> {
    fn text(&self, id: ExprId) -> String {
        (self.quote)(&self.exprs[id].tokens)
    }

    /// The text of `id`, fit to be an argument.
    fn atom(&self, id: ExprId) -> String {
        let node = &self.exprs[id];
        let is_closed =
            matches!(node.expr, Expr::Bracketed(_) | Expr::List(_) | Expr::Tuple(_) | Expr::Section(_));
        if is_closed || node.tokens.len() == 1 { self.text(id) } else { format!("({})", self.text(id)) }
    }

    fn atoms(&self, ids: &[ExprId]) -> String {
        ids.iter().map(|id| self.atom(*id)).collect::<Vec<_>>().join(" ")
    }

    /// The tokens of one or more arguments.
    fn run(&self, ids: &[ExprId]) -> Tokens {
        self.exprs[ids[0]].tokens.start..self.exprs[ids[ids.len() - 1]].tokens.end
    }

    fn about_call(&mut self, call: &Call, at: Tokens, message: String) -> Warning {
        let note = format!("`{}` has the type `{}`", (self.quote)(&call.function), self.shower.show(call.ty));
        Warning { at, message, other: call.function.clone(), note }
    }

    fn tupled(&mut self, call: &Call) -> Warning {
        let function = (self.quote)(&call.function);
        let items = match &self.exprs[self.exprs.unbracketed(call.arguments[0])].expr {
            Expr::Tuple(items) => self.atoms(items),
            _ => self.atoms(&call.arguments),
        };
        let message = format!(
            "`{function}` takes its arguments one by one, and this is one tuple; write `{function} {items}`"
        );
        self.about_call(call, self.run(&call.arguments), message)
    }

    fn untupled(&mut self, call: &Call) -> Warning {
        let function = (self.quote)(&call.function);
        let items: Vec<String> =
            call.arguments.iter().map(|id| self.text(self.exprs.unbracketed(*id))).collect();
        let given = counted(items.len(), "argument");
        let message = format!(
            "`{function}` takes one tuple, and is given {given}; write `{function} ({})`",
            items.join(", ")
        );
        self.about_call(call, self.run(&call.arguments), message)
    }

    fn surplus(&mut self, call: &Call, taken: usize) -> Warning {
        let function = (self.quote)(&call.function);
        let given = call.arguments.len();
        let message = match taken {
            0 => format!(
                "`{function}` is a `{}` and no function, but is given {}; put an operator, a comma or `;` before this",
                self.shower.show(call.ty),
                counted(given, "argument")
            ),
            _ => format!(
                "`{function}` takes {}, and is given {given}; leave this out, or put brackets around what is one argument",
                counted(taken, "argument")
            ),
        };
        self.about_call(call, self.run(&call.arguments[taken..]), message)
    }

    fn narrowed(&mut self, Ident { name, tokens }: &Ident, ty: Type) -> Warning {
        let needed = self.shower.show(ty);
        let message = format!(
            "`{name}` stands for any values, but they are used as `{needed}`; write that type in its place"
        );
        let other = self.types.origin(ty).unwrap_or(tokens.clone());
        Warning { at: tokens.clone(), message, other, note: format!("`{needed}` is needed because of this") }
    }

    fn swapped(&self, left: ExprId, right: ExprId) -> Warning {
        let (list, element) = (self.text(left), self.text(right));
        let message = format!(
            "`::` takes an element and then a list; write `{element} :: {list}`, or `append {} [{element}]` to add at the end",
            self.atom(left)
        );
        let (at, other) = (self.exprs[right].tokens.clone(), self.exprs[left].tokens.clone());
        Warning { at, message, other, note: "this is the list".into() }
    }

    fn clash(&mut self, clash: &Clash) -> Warning {
        let this = (self.quote)(&clash.at);
        let found = self.shower.show(clash.found);
        let expected = self.shower.show(clash.expected);
        let is = format!("`{this}` has the type `{found}`");
        let complaint = match &clash.demand {
            Demand::Operand(Operator::Cons) => format!("`::` needs `{expected}` on its right, but {is}"),
            Demand::Operand(operator) => format!("`{}` works on `{expected}`, but {is}", operator.sign()),
            Demand::Condition => format!("`if` needs `Bool`, but {is}"),
            Demand::Assumption => format!("`when` needs `Bool`, but {is}"),
            Demand::Argument(call, _) => {
                format!("`{}` needs `{expected}` here, but {is}", (self.quote)(&call.function))
            }
            Demand::Like(kin, _) => {
                format!("the {} have different types, `{expected}` and `{found}`", kin.plural())
            }
            Demand::Subject => format!("the patterns are for `{expected}`, but {is}"),
            Demand::Pattern => {
                format!("this pattern is for `{found}`, but the value has the type `{expected}`")
            }
            Demand::Recursion => {
                format!("this gives `{found}`, but a recursive call is used as `{expected}`")
            }
        };
        let (other, note) = self.other_place(clash, &expected);
        let message = format!("{complaint}; {}", self.remedy(clash, &expected));
        Warning { at: clash.at.clone(), message, other, note }
    }

    fn other_place(&mut self, clash: &Clash, expected: &str) -> (Tokens, String) {
        let (found_part, expected_part) = clash.parts;
        let is_elsewhere = |origin: &Tokens| !clash.at.contains(&origin.start);
        if let Demand::Like(_, first) = &clash.demand {
            return (first.clone(), format!("this has the type `{expected}`"));
        }
        // A variable has its type from another use, and that may be the one at fault.
        if let Some(origin) = self.types.origin(found_part).filter(is_elsewhere) {
            return (origin, format!("`{}` comes from here", self.shower.show(found_part)));
        }
        let origin = self.types.origin(expected_part).unwrap_or(clash.at.clone());
        (origin, format!("`{}` is needed because of this", self.shower.show(expected_part)))
    }

    fn remedy(&self, clash: &Clash, expected: &str) -> String {
        let types = self.types;
        let this = (self.quote)(&clash.at);
        let is = |former| types.is(clash.found, former);
        let needs = |former| types.is(clash.expected, former);
        if is(Former::Function) && !needs(Former::Function) && !matches!(clash.demand, Demand::Pattern) {
            return self.lacking(clash);
        }
        match &clash.demand {
            Demand::Like(_, first) if needs(Former::Function) && !is(Former::Function) => {
                let lacks = types.signature(clash.expected).0.len();
                format!("give `{}` {}", (self.quote)(first), counted(lacks, "more argument"))
            }
            Demand::Like(Kin::Side, _) => {
                "only their encodings are compared, so write both with one type".into()
            }
            Demand::Like(kin, _) => {
                format!(
                    "write `{expected}` here too, or declare a `data` type with a case for each of the {}",
                    kin.plural()
                )
            }
            Demand::Operand(Operator::Equal | Operator::Unequal) if is(*BOOL) => {
                "for booleans, equality is `if a then b else not b`".into()
            }
            Demand::Operand(Operator::Plus) if is(*LIST) => "to join lists, write `append a b`".into(),
            Demand::Operand(Operator::Cons) if !is(*LIST) => format!("write `[{this}]`"),
            Demand::Operand(Operator::Cons) => {
                "put one element before it, or join two lists with `append a b`".into()
            }
            Demand::Operand(_) if needs(*NAT) && is(*BOOL) => format!("write `(if {this} then 1 else 0)`"),
            Demand::Operand(_) if needs(*NAT) => {
                "write a function of your own that takes it apart with `match`".into()
            }
            Demand::Subject | Demand::Pattern => "write patterns of the value's own type".into(),
            Demand::Recursion => "make the result and its uses agree".into(),
            Demand::Argument(call, index) if self.fits_later(call, *index, clash) => {
                "it fits a later argument, so check their order, and that none is missing".into()
            }
            _ if needs(*BOOL) && is(*NAT) => format!("write a comparison, such as `{this} != 0`"),
            _ if needs(*BOOL) && is(*LIST) => format!("write a test, such as `null {this}`"),
            _ if needs(*LIST) && !is(*LIST) => format!("for a list of one, write `[{this}]`"),
            _ => format!("write something of the type `{expected}`"),
        }
    }

    fn fits_later(&self, call: &Call, index: usize, clash: &Clash) -> bool {
        let (parameters, _) = self.types.signature(call.ty);
        let fits = |former| parameters.iter().skip(index + 1).any(|later| self.types.is(*later, former));
        clash.parts.0 == clash.found && self.types.former(clash.found).is_some_and(fits)
    }

    /// The remedy for a function that stands where data is needed.
    fn lacking(&self, clash: &Clash) -> String {
        let lacks = self.types.signature(clash.found).0.len();
        if let Demand::Argument(call, index) = &clash.demand {
            if self.fits_later(call, *index, clash) {
                return "it fits a later argument, so check their order, and that none is missing".into();
            }
            if let Some(inner) = call.arguments.get(*index..=index + lacks) {
                return format!("write `({})`, in brackets", self.atoms(inner));
            }
        }
        format!("give it {}", counted(lacks, "more argument"))
    }
}

impl Kin {
    fn plural(self) -> &'static str {
        match self {
            Kin::Branch => "branches",
            Kin::Element => "elements",
            Kin::Side => "sides",
        }
    }
}
