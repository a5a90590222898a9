//! The abbreviations of a file, which are the definitions among its pairs: renaming one, and unfolding one.

use super::heading::named;
use super::rename::with_uses_renamed;
use super::splice::definitions_within;
use crate::notation::Passing;
use crate::syntax::file::text_of;
use crate::syntax::read::lexer::{self, Token};
use crate::syntax::{Abbreviation, Claim, File, Item, Part, Printer, Scope, Statement, Text, words_in};
use crate::term::{Name, Term};
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Text {
    /// The name that a `def` defines.
    fn defined(&self) -> Option<Name> {
        words_in(self.body.strip_prefix("def")?).find(|word| *word != "rec").map(Name::new)
    }

    /// The `a, b` of `def Name(a, b) = ..`.
    fn parameters(&self) -> Vec<Name> {
        let tokens = lexer::tokens(&self.body).0;
        let inside = tokens.iter().take_while(|token| !matches!(token, Token::Symbol(')' | '=')));
        inside.skip_while(|token| **token != Token::Symbol('(')).filter_map(|token| token.name()).collect()
    }

    fn mentions(&self, name: Name) -> bool {
        lexer::tokens(&self.body).0.contains(&Token::Name(name))
    }
}

impl File {
    /// Every name that its statements have in them, bound, free or defined.
    pub fn words(&self) -> FxHashSet<Name> {
        lexer::tokens(&self.text()).0.into_iter().filter_map(Token::name).collect()
    }

    /// The definitions among the pairs of `claim` and of the claims before it, each without its keyword.
    pub fn abbreviations(&self, claim: Name) -> Vec<(Name, String)> {
        let in_sight = &self.items[..self.item_of(claim).map_or(0, |item| item + 1)];
        let equation =
            |text: &Text| Some((text.defined()?, text.flat().strip_prefix("def")?.trim().to_owned()));
        in_sight.iter().flat_map(definitions_within).filter_map(equation).collect()
    }

    /// Why `text` cannot be the name of another definition, if it cannot.
    pub fn unused_name(&self, text: &str) -> Result<Name, String> {
        let [Token::Name(name)] = lexer::tokens(text).0[..] else { return Err("write one name".into()) };
        match self.scope.is_defined_in_file(name) || self.words().contains(&name) {
            true => Err(format!("the file uses `{name}` already")),
            false => Ok(name),
        }
    }

    /// The item and the part that define the abbreviation `name` for `claim`.
    fn place_of(&self, claim: Name, name: Name) -> Option<(usize, usize)> {
        let defines = |part: &Arc<Part>| part.text.defined() == Some(name);
        (0..=self.item_of(claim)?)
            .rev()
            .find_map(|item| Some((item, self.items[item].parts().iter().rposition(defines)?)))
    }

    /// The text with an abbreviation of `claim` renamed, and its uses too.
    pub fn text_with_abbreviation_renamed(&self, claim: Name, old: Name, new: Name) -> Option<String> {
        let (item, part) = self.place_of(claim, old)?;
        let mut text = text_of(&self.items[..item]);
        self.items[item].head().write(&mut text);
        let parts = self.items[item].parts();
        for earlier in &parts[..part] {
            earlier.text.write(&mut text);
        }
        let Text { lead, body, .. } = &parts[part].text;
        text += lead;
        let whole = self.text();
        let rest = &whole[text.len() + body.len()..];
        let (tokens, spans) = lexer::tokens(body);
        let name = &spans[lexer::defined_at(&tokens)?];
        let renamed = format!("{}{new}{}", &body[..name.start], &body[name.end..]);
        Some(text + &renamed + &with_uses_renamed(body, &renamed, rest))
    }

    /// The text with a definition before `claim` that gives `name` to what was abbreviated only on screen.
    pub fn text_with_abbreviation(
        &self,
        claim: &Claim,
        abbreviation: &Abbreviation,
        name: Name,
    ) -> Option<String> {
        let scope = claim.scope.first(claim.definitions_before);
        let printer = Printer::new(claim.calculus, &scope);
        let definition = definition(printer, name, &abbreviation.parameters, &abbreviation.body);
        Some(self.text_with_declaration(self.item_of(claim.name)?, definition))
    }

    /// The text without an abbreviation of `claim`: the pairs and the abbreviations that used it spell it out.
    pub fn text_with_abbreviation_unfolded(&self, claim: Name, name: Name) -> Option<String> {
        let (first, own) = self.place_of(claim, name)?;
        let mut file = self.clone();
        for (index, item) in file.items.iter_mut().enumerate().skip(first) {
            let Item::Claim(claim) = item else { continue };
            let mut parts = claim.parts.clone();
            for (place, part) in
                parts.iter_mut().enumerate().filter(|(place, _)| (index, *place) >= (first, own))
            {
                if (index, place) == (first, own) {
                    Arc::make_mut(part).text = part.text.without_body(self.newline);
                } else if let Some(body) = spelled_out(claim, place, name) {
                    Arc::make_mut(part).text = part.text.with_body(body, self.newline);
                }
            }
            Arc::make_mut(claim).parts = parts;
        }
        Some(file.text())
    }
}

/// The part of `claim` at `place` written without `name`, if it is a pair or a definition that mentions it.
fn spelled_out(claim: &Claim, place: usize, name: Name) -> Option<String> {
    let part = claim.parts.get(place).filter(|part| part.text.mentions(name))?;
    let later: Vec<Name> = claim.parts[place..].iter().filter_map(|part| part.text.defined()).collect();
    let scope: Scope = claim.scope.without(|defined| defined == name || later.contains(&defined));
    let printer = Printer::new(claim.calculus, &scope);
    if let Statement::Pair(own, pair) = &part.statement {
        return Some(format!("pair {}", named(own, &printer.goal(pair))));
    }
    let (own, parameters) = (part.text.defined()?, part.text.parameters());
    let defined = claim.scope.get(own).filter(|defined| defined.parameters == parameters.len())?;
    let variables: Vec<Term> = parameters.iter().copied().map(Term::var).collect();
    Some(definition(
        printer,
        own,
        &parameters,
        &defined.body(Passing::of(claim.calculus)).instantiate(&variables),
    ))
}

fn definition(printer: Printer, name: Name, parameters: &[Name], body: &Term) -> String {
    let kept = parameters.iter().copied().collect();
    format!("def {} = {}", Abbreviation::call(name, parameters), printer.keeping(&kept).term(body).text)
}
