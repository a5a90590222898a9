//! Faster actions for the commonest cases. Each does just what the general one would.

use super::builder::Builder;
use super::code::{Action, Operand, Slot};
use super::heap::Value;

impl Builder {
    pub fn specialised(&self, action: Action) -> Action {
        let literal = |operand| match operand {
            Operand::Constant(number) => self.constants[number as usize].as_small(),
            _ => None,
        };
        let special = match action {
            Action::Add(into, Operand::Slot(slot), n) => {
                literal(n).and_then(Value::small).map(|n| Action::AddLiteral(into, slot, n))
            }
            Action::Subtract(into, Operand::Slot(slot), n) => {
                literal(n).and_then(|n| Value::small(-n)).map(|n| Action::AddLiteral(into, slot, n))
            }
            Action::Unless(comparison, Operand::Slot(slot), n, jump) => {
                literal(n).and_then(Value::small).map(|n| Action::UnlessLiteral(comparison, slot, n, jump))
            }
            _ => None,
        };
        special.unwrap_or(action)
    }
}

/// A call of a known function with all its arguments, `back` instructions after the entry of the caller.
pub fn known_call(call: Action, known: u32, back: u32) -> Action {
    match call {
        Action::Call { into: Some(into), free, function, arguments } => {
            Action::Enter { into, free, known, closure: function, arguments }
        }
        Action::Call { function: Operand::Slot(0), ref arguments, .. } => {
            moves(arguments).map_or(call, |moves| Action::Again { back, moves })
        }
        _ => call,
    }
}

/// The moves that put `arguments` for the parameters, unless one would read what another has overwritten.
fn moves(arguments: &[Operand]) -> Option<Box<[(Slot, Operand)]>> {
    let mut moves: Vec<(Slot, Operand)> = Vec::new();
    for (parameter, argument) in (1..).zip(arguments) {
        if moves.iter().any(|(written, _)| Operand::Slot(*written) == *argument) {
            return None;
        }
        if *argument != Operand::Slot(parameter) {
            moves.push((parameter, *argument));
        }
    }
    Some(moves.into())
}
