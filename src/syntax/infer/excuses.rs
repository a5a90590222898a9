//! Which clashes are slips, and which may be meant. Data is encoded by functions, and a program may use that.

use super::fault::{Clash, Demand, Kin};
use super::inference::Inference;
use super::types::{DYNAMIC, Exploded, Former, Type, Types};

pub fn is_slip(clash: &Clash, inference: &Inference) -> Result<bool, Exploded> {
    let types = &inference.types;
    // A type may have grown through its variables since it was last walked.
    types.leaves(clash.found)?;
    types.leaves(clash.expected)?;
    if is_between_encodings(clash, types) || ends_a_stream(clash, inference)? {
        return Ok(false);
    }
    let (found, expected) = clash.parts;
    let (data, function) = match (types.is_data(found), types.is_data(expected)) {
        (true, true) => return Ok(true),
        (true, false) => (found, expected),
        (false, _) => (expected, found),
    };
    let (parameters, result) = types.signature(function);
    let is_given_as_function = matches!(clash.demand, Demand::Argument(..)) && data == clash.found;
    // A function that knows no data may itself be the encoding of some.
    let knows_data = types.is_data(result) || parameters.iter().any(|parameter| types.is_data(*parameter));
    Ok((is_given_as_function || knows_data) && !may_select(types, data, &parameters, result))
}

/// Whether both types take a function, as Church's pairs and numerals do. Their true types are beyond Hindley-Milner.
fn is_between_encodings(clash: &Clash, types: &Types) -> bool {
    let takes_function =
        |ty| types.arrow(ty).is_some_and(|(parameter, _)| types.is(parameter, Former::Function));
    takes_function(clash.found) && takes_function(clash.expected)
}

/// Whether one branch is a tuple or a function that holds something dynamic, or the result of the recursion.
/// So a stream is built that may end.
fn ends_a_stream(clash: &Clash, inference: &Inference) -> Result<bool, Exploded> {
    if !matches!(clash.demand, Demand::Like(Kin::Branch, _)) {
        return Ok(false);
    }
    let types = &inference.types;
    let rest = inference.recursive_result.filter(|result| types.is_variable(*result)).unwrap_or(DYNAMIC);
    for branch in [clash.found, clash.expected] {
        // A function that comes from a mere name is a call that lacks an argument.
        let is_written_out = types.origin(branch).is_some_and(|origin| origin.len() > 1);
        let is_cell =
            is_written_out && matches!(types.former(branch), Some(Former::Tuple(_) | Former::Function));
        let leaves = types.leaves(branch)?;
        if is_cell && (leaves.contains(&DYNAMIC) || leaves.contains(&types.root(rest))) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `data`, applied to `arguments`, may be choosing among them to give `result`, as its encoding does.
pub fn may_select(types: &Types, data: Type, arguments: &[Type], result: Type) -> bool {
    let (constructors, with_fields) = match types.former(data) {
        Some(Former::Data(data)) => (data.constructors, data.with_fields),
        Some(Former::Tuple(items)) => (1, u64::from(items > 0)),
        _ => return true,
    };
    let is_last = arguments.len() == constructors;
    let is_result = |ty| types.is_variable(ty) && types.root(ty) == types.root(result);
    let may_be_case = |(bit, case): (u32, &Type)| match with_fields >> bit & 1 {
        1 => !types.is_data(*case) && !is_result(*case),
        _ => match (types.former(*case), types.former(result)) {
            (Some(one), Some(other)) if is_last => one.agrees_with(other),
            _ => true,
        },
    };
    arguments.get(..constructors).is_some_and(|cases| (0..u64::BITS).zip(cases).all(may_be_case))
}
