//! Symbolic values: what typed variables and total calls stand for, and what is known of them.
//!
//! Every [`Value`] has one meaning in each instance of its variables, because a [`Function`] is known to end.

mod arithmetic;
mod function;
mod inference;
mod sequent;
mod size;
mod unfold;
mod value;

pub use arithmetic::Polynomial;
pub use function::{Body, Callee, Definition, Function};
pub use inference::Unifier;
pub use sequent::{Hypothesis, Sequent};
pub use size::{Descent, descent};
pub use unfold::Simplifier;
pub use value::{Head, Substitution, Value};
