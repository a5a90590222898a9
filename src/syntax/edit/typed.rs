//! Text typed at a prompt: where in the file it goes, and in which calculus it is read.

use super::draft::Draft;
use super::inference::Setting;
use super::splice::appended;
use super::summary::summary;
use crate::calculus::{self, CalculusRef};
use crate::syntax::LINE_ENDS;
use crate::syntax::file::text_of;
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::read::{Surroundings, lines, parse_within};
use crate::syntax::{Diagnostics, File, Item};
use crate::term::Name;

/// A file with typed text in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed {
    /// The whole new file.
    pub text: String,
    /// `a claim in lambda`, `2 definitions and a term in shift`
    pub summary: String,
    /// The last claim or term that was added.
    pub last: Option<Name>,
}

/// A place between the items of a file.
struct Destination<'f> {
    around: Surroundings<'f>,
    /// The one that holds there.
    calculus: CalculusRef,
}

/// A typed text that can stand at its place.
struct Reading<'f> {
    draft: Draft,
    place: Destination<'f>,
    /// The one in which it starts.
    setting: Setting,
    added: File,
}

impl File {
    /// What [`File::text_with_typed`] would add, in words, and its warnings. Only `typed` is parsed, so this suits each keystroke.
    pub fn read_typed(
        &self,
        calculus: CalculusRef,
        typed: &str,
        in_view: Option<Name>,
    ) -> Result<(String, Diagnostics), Diagnostics> {
        let reading = self.reading(calculus, typed, in_view)?;
        Ok((reading.summary(), reading.added.warnings().moved(|offset| reading.draft.typed_offset(offset))))
    }

    /// The text with any statements added, of which a claim, a term or a definition may lack its heading. They are read in
    /// `calculus`, or else in the first that has their constructs. Errors point into `typed`.
    ///
    /// Definitions alone go before the claim or term `in_view`, so that it can use them. `pair`, `by` and
    /// `using` lines join that claim. Anything else goes at the end.
    pub fn text_with_typed(
        &self,
        calculus: CalculusRef,
        typed: &str,
        in_view: Option<Name>,
    ) -> Result<Typed, Diagnostics> {
        let reading = self.reading(calculus, typed, in_view)?;
        let around = &reading.place.around;
        let block = reading.lines().join(self.newline);
        let text = match around.joins {
            None if around.after.is_empty() => appended(self.text(), &block, self.newline),
            _ => between(
                text_of(around.before),
                &block,
                &(text_of(around.after) + &self.trailer),
                self.newline,
            ),
        };
        let last = reading.added.items.iter().rev().find_map(Item::name);
        Ok(Typed { text, summary: reading.summary(), last })
    }

    fn reading(
        &self,
        chosen: CalculusRef,
        typed: &str,
        in_view: Option<Name>,
    ) -> Result<Reading<'_>, Diagnostics> {
        let is_under_ml =
            self.claims().any(|claim| Some(claim.name) == in_view && claim.calculus.has_state());
        let draft = match is_under_ml && is_proof(typed) {
            true => Draft::of_lines(typed),
            false => Draft::new(typed, self.names()),
        };
        if draft.statements.is_empty() {
            return Err(Diagnostics::one(
                0..0,
                "write a claim `t ~ s`, a term, or a definition `def name = t`",
            ));
        }
        let place = self.place(&draft.statements, in_view);
        let mut calculi = Vec::new();
        if place.around.joins.is_some() || !place.around.after.is_empty() {
            calculi.push(place.calculus);
        }
        if place.around.joins.is_none() {
            calculi.push(chosen);
            calculi.extend(calculus::ALL);
        }
        let read = |setting: &Setting| {
            parse_within(
                &draft.text,
                setting.calculus,
                &Surroundings { scope: setting.scope.clone(), ..place.around },
            )
        };
        // An import would end the claim, or change the numerals of what is not in view.
        let may_import = place.around.joins.is_none() && place.around.after.len() <= 1;
        let reading = match may_import {
            true => Setting::infer(&draft.text, &calculi, &place.around.scope, read),
            false => Setting::without_libraries(&calculi, &place.around.scope, read),
        };
        match reading {
            Ok((setting, added)) => Ok(Reading { draft, place, setting, added }),
            Err(errors) => Err(errors.moved(|offset| draft.typed_offset(offset))),
        }
    }

    fn place(&self, statements: &[Keyword], in_view: Option<Name>) -> Destination<'_> {
        let at = |index, calculus, scope, joins| {
            let (before, after) = self.items.split_at(index);
            Destination { around: Surroundings { file: self, before, after, scope, joins }, calculus }
        };
        if let Some(index) = in_view.and_then(|name| self.item_of(name))
            && let Some((calculus, scope)) = self.items[index].setting()
        {
            let item = &self.items[index];
            match (
                statements
                    .iter()
                    .find(|keyword| !matches!(keyword, Keyword::Def | Keyword::Data | Keyword::Import)),
                item,
            ) {
                (None, Item::Claim(claim)) => {
                    return at(index, calculus, scope.first(claim.definitions_before), None);
                }
                (None, _) => return at(index, calculus, scope.clone(), None),
                (Some(Keyword::Pair | Keyword::By | Keyword::Using), Item::Claim(claim)) => {
                    return at(index + 1, calculus, scope.clone(), Some(claim));
                }
                _ => {}
            }
        }
        at(self.items.len(), self.calculus, self.scope.clone(), None)
    }
}

impl Reading<'_> {
    fn summary(&self) -> String {
        let summary = summary(&self.draft.statements, &self.added, self.place.around.joins);
        match self.setting.imports().join(" and ").as_str() {
            "" => summary,
            imports => format!("{summary}, with {imports}"),
        }
    }

    /// The draft, with the `import` and `calculus` lines that it and the rest of the file need.
    fn lines(&self) -> Vec<String> {
        let Destination { around, calculus } = &self.place;
        let mut lines = self.setting.imports();
        if self.setting.calculus != *calculus && self.draft.statements.first() != Some(&Keyword::Calculus) {
            lines.push(format!("calculus {}", self.setting.calculus.name()));
        }
        let text = self.draft.text.replace("\r\n", "\n");
        let text = text.trim_end().trim_start_matches(LINE_ENDS);
        let only_joins = around.joins.is_some() && self.added.items.iter().all(|item| item.name().is_none());
        let indent = if only_joins && !text.starts_with([' ', '\t']) { "  " } else { "" };
        for line in text.split(LINE_ENDS) {
            lines.push(format!("{indent}{line}").trim_end().to_owned());
        }
        if self.added.calculus != *calculus && !around.after.is_empty() {
            lines.push(format!("calculus {}", calculus.name()));
        }
        lines
    }
}

/// Whether it starts as a line of a proof in `ml` does, and is no claim and no definition.
fn is_proof(typed: &str) -> bool {
    let tokens = lexer::tokens(typed).0;
    let is_sign = |token: &Token| matches!(token, Token::Symbol('~') | Token::NotBisimilar);
    lines::is_line(&tokens)
        && !tokens.iter().any(is_sign)
        && !matches!(tokens.get(1), Some(Token::Symbol(':' | '=')))
}

/// `block` on lines of its own.
fn between(mut before: String, block: &str, after: &str, newline: &str) -> String {
    if !before.is_empty() {
        before += newline;
    }
    let keeps_its_line_end = !before.is_empty() && after.starts_with(LINE_ENDS);
    before + block + if keeps_its_line_end { "" } else { newline } + after
}
