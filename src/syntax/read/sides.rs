//! Terms with signs between them: a pair, or the chain of a claim.

use super::elaborator::Elaborator;
use super::grammar::RawChain;
use super::reader::Elaborated;
use crate::syntax::{Chain, Expectation};
use crate::term::Pair;

pub fn chain(elaborator: &mut Elaborator, raw: &RawChain) -> Option<(Chain, Expectation)> {
    let read: Vec<Option<Elaborated>> = raw.terms.iter().map(|pieces| elaborator.term(pieces)).collect();
    let negation = raw.negation();
    let is_chain = read.len() > 2;
    if let Some(tokens) = negation.clone().filter(|_| is_chain) {
        let message = "every sign of a chain is `~`; give `!~` a claim of its own, with two terms";
        elaborator.errors.push((message.into(), tokens));
    }
    let read: Vec<Elaborated> = read.into_iter().collect::<Option<_>>()?;
    let mut chain = Chain::of(&read.iter().map(|side| side.term.clone()).collect::<Vec<_>>())?;
    match read.iter().find_map(|side| side.program.clone()) {
        None => chain = chain.tested(elaborator.calculus),
        Some(_) if read.iter().all(|side| side.program.is_some()) => {}
        Some(tokens) => {
            let message = match is_chain {
                true => {
                    "if one term names its context, all must; write `c[..]` or `top[..]` on the others too"
                }
                false => {
                    "if one side names its context, both must; write `c[..]` or `top[..]` on the other too"
                }
            };
            elaborator.errors.push((message.into(), tokens));
        }
    }
    Some((chain, if negation.is_some() { Expectation::NotBisimilar } else { Expectation::Bisimilar }))
}

pub fn pair(elaborator: &mut Elaborator, raw: &RawChain) -> Option<(Pair, Expectation)> {
    if let Some((_, tokens)) = raw.signs.get(1) {
        let message = "a pair has two sides; only a claim can be a chain, so make this an earlier claim";
        elaborator.errors.push((message.into(), tokens.clone()));
        return None;
    }
    chain(elaborator, raw).map(|(chain, expectation)| (chain.ends, expectation))
}
