//! Putting one more term into the chain of a claim.

use crate::calculus::Label;
use crate::kernel::Owner;
use crate::syntax::read::lexer::{self, Token};
use crate::syntax::{Claim, File, Item, Part, Statement, Text};
use std::sync::Arc;

impl File {
    /// The text with `term` between the sides of a goal or a link of `claim`.
    /// Its `by` line goes, and those of the later links get their new numbers.
    pub fn text_with_split(&self, claim: &Claim, link: Label, term: &str) -> Option<String> {
        let number = if let Label::Link(number) = link { number } else { 1 };
        let term = Text { body: term.into(), ..Text::default() }.flat();
        let mut split = claim.clone();
        let (tokens, spans) = lexer::tokens(&claim.text.body);
        let mut signs = tokens.iter().zip(spans).filter(|(token, _)| **token == Token::Symbol('~'));
        let (_, sign) = signs.nth(number - 1)?;
        let addition = format!(" {term} {}", &claim.text.body[sign.clone()]);
        split.text.body.insert_str(sign.end, &addition);
        for part in &mut split.parts {
            let text = match part.statement {
                Statement::By(Owner::Goal, label, _) if label == link => part.text.without_body(self.newline),
                Statement::By(Owner::Goal, Label::Link(later), _) if later >= number => {
                    relabelled(&part.text, Label::Link(later + 1))?
                }
                _ => continue,
            };
            *part = Arc::new(Part { statement: Statement::Other, text });
        }
        let mut file = self.clone();
        file.items[self.item_of(claim.name)?] = Item::Claim(Arc::new(split));
        Some(file.text())
    }
}

fn relabelled(by_line: &Text, label: Label) -> Option<Text> {
    let old = lexer::tokens(&by_line.body).1.get(1)?.clone();
    let mut text = by_line.clone();
    text.body.replace_range(old, &label.to_string());
    Some(text)
}
