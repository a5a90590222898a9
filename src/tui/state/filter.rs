//! Which pairs of a relation are listed.

use crate::calculus::Goal;
use crate::kernel::Owner;
use crate::proof::Report;
use crate::syntax::Printer;
use crate::term::Pair;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Filter {
    pub query: String,
    /// The numbers of the entries that match, in order.
    pub matches: Vec<usize>,
    /// Each entry as text, by its name and address. The pair is kept so that the address stays its own.
    texts: FxHashMap<(Owner, Pair<usize>), (Goal, String)>,
}

/// Spaces, case and the spelling of symbols do not count.
fn plain(text: &str) -> String {
    let symbol =
        |c| "λ≈⟨⟩".chars().zip("\\~<>".chars()).find(|(fancy, _)| *fancy == c).map_or(c, |(_, plain)| plain);
    text.chars().filter(|c| !c.is_whitespace()).map(symbol).flat_map(char::to_lowercase).collect()
}

impl Filter {
    /// Keeps the entries whose name, status or text has `query` in it.
    pub fn apply(&mut self, query: &str, report: &Report) {
        let (wanted, printer) = (plain(query), Printer::of(&report.claim).at_most(400));
        let mut is_match = |index: usize| {
            let entry = &report.entries[index];
            let pair = entry.checked.goal();
            let text = || (pair.clone(), plain(&format!("{}:{}", entry.owner, printer.goal(pair))));
            let key = (entry.owner, pair.sides().map(|side| side.address()));
            let (_, text) = self.texts.entry(key).or_insert_with(text);
            text.contains(&wanted)
                || entry.status().name() == wanted
                || report.standing(index).name() == wanted
        };
        self.matches = (0..report.entries.len()).filter(|index| is_match(*index)).collect();
        self.query = query.into();
    }
}
