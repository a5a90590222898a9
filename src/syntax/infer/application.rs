//! Calls, and the ways in which their arguments can be too many or wrongly grouped.

use super::excuses::may_select;
use super::fault::{Call, Demand, Fault, Stop};
use super::inference::{Fit, Inference, Mode, Outcome};
use super::types::{DYNAMIC, Former, Type};
use crate::syntax::tree::{Expr, ExprId, Meaning, Statement, Tokens};

impl Inference<'_> {
    #[inline(never)]
    pub fn application(&mut self, whole: ExprId, function: ExprId, arguments: &[ExprId]) -> Outcome {
        let may_be_partial = self.needed_as_function == Some(whole);
        self.needed_as_function = Some(self.exprs.unbracketed(function));
        let ty = self.expr(function)?;
        let call = Call { function: self.exprs[function].tokens.clone(), ty, arguments: arguments.into() };
        if self.is_tupled(&call, !may_be_partial && self.is_constructor(function)) {
            return Err(Fault::Tupled(call).into());
        }
        let wants_them_as_tuple = self.wants_them_as_tuple(&call);
        match self.call(&call) {
            Err(Stop::Slip(fault)) if wants_them_as_tuple && is_about_grouping(&fault, &call) => {
                Err(Fault::Untupled(call).into())
            }
            outcome => outcome,
        }
    }

    pub fn template_call(&mut self, function: Tokens, ty: Type, arguments: &[ExprId]) -> Outcome {
        self.call(&Call { function, ty, arguments: arguments.into() })
    }

    fn call(&mut self, call: &Call) -> Outcome {
        let mut function = call.ty;
        for (index, argument) in call.arguments.iter().enumerate() {
            if self.mode == Mode::Strict && self.types.is_variable(function) {
                let (parameter, result) = (self.types.fresh(), self.types.fresh());
                let arrow = self.types.function(&[parameter], result, &call.function);
                self.require(&call.function, function, arrow, Demand::Argument(call.clone(), index))?;
            }
            let Some((parameter, result)) = self.types.arrow(function) else {
                return self.no_function(call, index, function);
            };
            function = match self.argument(*argument, parameter, Demand::Argument(call.clone(), index))? {
                Fit::Met => result,
                Fit::Excused => DYNAMIC,
            };
        }
        Ok(function)
    }

    fn argument(&mut self, id: ExprId, parameter: Type, demand: Demand) -> Outcome<Fit> {
        let exprs = self.exprs;
        let needs_function = self.types.is(parameter, Former::Function);
        if needs_function {
            self.needed_as_function = Some(exprs.unbracketed(id));
        }
        let found = self.expr(id)?;
        if self.mode == Mode::Lenient && needs_function && self.types.is_variable(found) {
            return Ok(Fit::Met);
        }
        self.require(&exprs[id].tokens, found, parameter, demand)
    }

    /// The rest of a call, where `taken` arguments have given `result`, which is not known to take more.
    fn no_function(&mut self, call: &Call, taken: usize, result: Type) -> Outcome {
        let rest = self.each(&call.arguments[taken..])?;
        if !self.types.is_data(result) {
            return Ok(DYNAMIC);
        }
        if !may_select(&self.types, result, &rest, DYNAMIC) {
            self.types.leaves(call.ty)?;
            return Err(Fault::Surplus { call: call.clone(), taken }.into());
        }
        self.excuse().map(|_| DYNAMIC)
    }

    fn is_constructor(&self, id: ExprId) -> bool {
        let node = &self.exprs[id];
        let (Expr::Name(_), Some(Meaning::Defined(id))) = (&node.expr, self.exprs.meaning(node.tokens.start))
        else {
            return false;
        };
        self.scope[id].tree.as_ref().is_some_and(|tree| matches!(tree.statement, Statement::Data { .. }))
    }

    /// Whether the only argument is a tuple of what should be several. A field may hold anything,
    /// so for a constructor it is enough that the tuple has an item for each.
    fn is_tupled(&self, call: &Call, needs_all_fields: bool) -> bool {
        let [only] = call.arguments[..] else { return false };
        let Expr::Tuple(items) = &self.exprs[self.exprs.unbracketed(only)].expr else { return false };
        let (parameters, _) = self.types.signature(call.ty);
        if !(2..=parameters.len()).contains(&items.len()) {
            return false;
        }
        let has_them_all = items.len() == parameters.len();
        match self.types.former(parameters[0]) {
            Some(Former::Tuple(_)) => false,
            Some(Former::Data(_)) => true,
            Some(Former::Function) => has_them_all,
            None => has_them_all && needs_all_fields,
        }
    }

    fn wants_them_as_tuple(&self, call: &Call) -> bool {
        let tuple = Former::Tuple(call.arguments.len());
        self.types.arrow(call.ty).is_some_and(|(parameter, _)| self.types.is(parameter, tuple))
            && !matches!(self.exprs[call.arguments[0]].expr, Expr::Tuple(_))
    }
}

/// Whether `call` has a first argument of the wrong type, or only its first is taken.
fn is_about_grouping(fault: &Fault, call: &Call) -> bool {
    match fault {
        Fault::Clash(clash) => {
            matches!(&clash.demand, Demand::Argument(of, 0) if of.function == call.function && clash.parts.0 == clash.found)
        }
        Fault::Surplus { call: of, taken: 1 } => of.function == call.function,
        _ => false,
    }
}
