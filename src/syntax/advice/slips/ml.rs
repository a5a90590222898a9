//! Slips in `ml`, where the type checker finds most, and lines of its proofs that stand elsewhere.

use super::{MOST_SUSPECTS, Scene, Slip, is_long, misspelt};
use crate::syntax::LINE_ENDS;
use crate::syntax::advice::ml::{MISPLACED_LINE, NO_CONTROL};
use crate::syntax::read::libraries::Library;
use crate::syntax::read::lines::{is_line, word_of};
use crate::term::Name;

pub fn slips(scene: &Scene) -> Vec<Slip> {
    // A line of a proof names the claim's cells and variables as free variables.
    if is_line(scene.tokens) {
        return Vec::new();
    }
    let suspects = scene.usage.free.iter().filter(|(name, _)| is_long(*name)).take(MOST_SUSPECTS);
    let tests = [misplaced_line, of_a_library, foreign, misspelt::keyword, misspelt::name];
    suspects.filter_map(|&(name, token)| tests.iter().find_map(|test| test(scene, name, token))).collect()
}

pub fn misplaced_line(scene: &Scene, name: Name, token: usize) -> Option<Slip> {
    word_of(scene.tokens[token]).filter(|_| scene.gap_before(token).contains(LINE_ENDS))?;
    let is_argument = scene.usage.free.iter().filter(|(other, _)| *other == name).count() == 1
        && scene.token(token + 1).is_some_and(|next| next.is_word());
    let message = format!("`{name}` is read as a variable of the term before it; {MISPLACED_LINE}");
    is_argument.then_some(Slip { tokens: token..token + 1, message })
}

fn of_a_library(_: &Scene, name: Name, token: usize) -> Option<Slip> {
    let library = Library::giving_in_ml(name)?.name;
    let message =
        format!("`{name}` is a free variable; for the library's, add the line `import \"{library}\"` first");
    Some(Slip { tokens: token..token + 1, message })
}

fn foreign(_: &Scene, name: Name, token: usize) -> Option<Slip> {
    let remedy = match name.as_str() {
        "do" | "handle" | "raise" | "try" => NO_CONTROL,
        "while" | "for" => "a loop is written `let rec loop () = if c then (t; loop ()) in loop ()`",
        "begin" | "end" => "write `(a; b)` for a block",
        "skip" => "write `()` to do nothing",
        "incr" | "decr" => "write `c := !c + 1`",
        _ => return None,
    };
    Some(Slip { tokens: token..token + 1, message: format!("`{name}` is a free variable; {remedy}") })
}
