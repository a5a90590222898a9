//! What a typed text adds, in words.

use crate::syntax::read::lexer::Keyword;
use crate::syntax::{Claim, File, Item, counted};

const NOUNS: [(Keyword, &str); 8] = [
    (Keyword::Import, "import"),
    (Keyword::Data, "type"),
    (Keyword::Def, "definition"),
    (Keyword::Claim, "claim"),
    (Keyword::Term, "term"),
    (Keyword::Using, "`using` line"),
    (Keyword::Pair, "pair"),
    (Keyword::By, "derivation"),
];

/// `2 definitions and a term in shift`. `added` is what the statements were read as.
pub fn summary(statements: &[Keyword], added: &File, joins: Option<&Claim>) -> String {
    let mut things = Vec::new();
    let is_under_ml = joins.is_some_and(|claim| claim.calculus.has_state());
    for (keyword, noun) in NOUNS {
        let noun = if keyword == Keyword::By && is_under_ml { "proof line" } else { noun };
        match statements.iter().filter(|statement| **statement == keyword).count() {
            0 => {}
            1 if keyword == Keyword::Import => things.push(format!("an {noun}")),
            1 => things.push(format!("a {noun}")),
            count => things.push(counted(count, noun)),
        }
    }
    if things.is_empty() {
        return format!("the calculus {}", added.calculus.name());
    }
    let mut calculi = Vec::new();
    for (calculus, _) in added.items.iter().filter_map(Item::setting) {
        let name = calculus.name().to_owned();
        if !calculi.contains(&name) {
            calculi.push(name);
        }
    }
    let things = listed(&things);
    match joins {
        _ if !calculi.is_empty() => format!("{things} in {}", listed(&calculi)),
        Some(claim) => format!("{things} for {}", claim.name),
        None => format!("{things} in {}", added.calculus.name()),
    }
}

/// `a, b and c`
fn listed(things: &[String]) -> String {
    match things {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => things.concat(),
    }
}
