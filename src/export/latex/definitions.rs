//! The definitions that a claim or a trace is written with, each once in a document.

use super::formula::Formula;
use super::page::Page;
use super::text;
use crate::notation::Operator;
use crate::syntax::{File, Item, Origin, Text, Used};
use crate::term::Name;
use rustc_hash::FxHashMap;

pub struct Definitions<'a> {
    /// For its comments.
    file: Option<&'a File>,
    /// What each name was last said to stand for.
    shown: FxHashMap<Name, (String, String)>,
}

pub fn defined_as() -> Formula {
    Formula::sign(r"\nfbdefeq", 0.9)
}

impl<'a> Definitions<'a> {
    pub fn new(file: Option<&'a File>) -> Definitions<'a> {
        Definitions { file, shown: FxHashMap::default() }
    }

    /// Those of `used` that the reader has not seen, for the claim or term called `item`.
    pub fn write(&mut self, page: &mut Page, item: Option<Name>, opening: &str, mut used: Vec<Used>) {
        used.retain(|it| {
            let earlier = self.shown.insert(it.name, (it.heading.clone(), it.body.text.clone()));
            earlier.as_ref() != self.shown.get(&it.name)
        });
        if used.is_empty() {
            return;
        }
        page.introduce(opening);
        page.gap();
        for Used { name, heading, body, origin } in &used {
            let sign = if *origin == Origin::Data { Formula::sign("::=", 1.4) } else { defined_as() };
            let comment = self.source(item, *name).map(Text::commentary).unwrap_or_default();
            if !comment.is_empty() {
                page.gap();
                page.push(format!(
                    "\\nfbcomment{{\\small\\leftskip1.5em {}}}\\nopagebreak",
                    text::comment(&comment)
                ));
            }
            let heading =
                if Operator::named(*name).is_some() { format!("({heading})") } else { heading.clone() };
            page.display(&Formula::plain(&heading).defined(sign, Formula::of(body)));
        }
        page.gap();
    }

    /// The statement that defines `name` for `item`.
    fn source(&self, item: Option<Name>, name: Name) -> Option<&'a Text> {
        let items = &self.file?.items;
        let end = items.iter().position(|it| item.is_some() && it.name() == item)?;
        let own = if let Item::Claim(claim) = &items[end] { &claim.parts[..] } else { &[] };
        let texts = items[..end].iter().map(Item::head).chain(own.iter().map(|part| &part.text));
        texts.rev().find(|text| text.defines(name))
    }
}
