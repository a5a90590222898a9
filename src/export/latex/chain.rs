//! Equations one below the other, each with its reason.

use super::formula::Formula;
use super::page::Page;
use crate::syntax::Printed;

/// In ems: the widest first term that the second stands beside, and the widest reason.
const WIDEST_START: f32 = 13.0;
const WIDEST_REASON: f32 = 18.0;
const SIGN: &str = "{}={}";

/// In `\footnotesize`.
#[derive(Clone)]
pub struct Reason {
    pub tex: String,
    /// Its length as text.
    pub letters: usize,
}

impl Reason {
    fn width(&self) -> f32 {
        (0.4 * self.letters as f32 + 1.0).min(WIDEST_REASON)
    }
}

pub struct Chain {
    start: Printed,
    links: Vec<(Reason, Printed)>,
}

impl Chain {
    pub fn new(start: Printed) -> Chain {
        Chain { start, links: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    pub fn end(&self) -> &Printed {
        self.links.last().map_or(&self.start, |(_, term)| term)
    }

    /// Adds a link, unless `term` reads as the end does.
    pub fn reach(&mut self, term: Printed, reason: &Reason) {
        if term.text != self.end().text {
            self.links.push((reason.clone(), term));
        }
    }

    /// Goes on to the end of `other` for the reason `between`, and back along it to its start.
    pub fn meet(mut self, other: Chain, between: Option<Reason>) -> Chain {
        self.links.extend(between.map(|reason| (reason, other.end().clone())));
        let (reasons, terms): (Vec<Reason>, Vec<Printed>) = other.links.into_iter().unzip();
        let before = std::iter::once(other.start).chain(terms).rev().skip(1);
        self.links.extend(reasons.into_iter().rev().zip(before));
        self
    }

    pub fn write(&self, page: &mut Page) {
        page.gap();
        let start = Formula::of(&self.start);
        let widest = |(reason, term): &(Reason, Printed)| Formula::of(term).width() + reason.width();
        let rest = self.links.iter().map(widest).fold(0.0, f32::max);
        let is_beside = start.width() <= WIDEST_START && start.width() + rest + 4.0 <= page.width();
        let (margin, taken) = if is_beside {
            (start.rows(f32::MAX).into_iter().map(|row| row.tex).collect(), start.width())
        } else {
            for row in start.rows(page.width() - 4.0) {
                page.line(&format!("\\phantom{{{SIGN}}}{}", row.tex), "");
            }
            (String::new(), 0.0)
        };
        for (index, (reason, term)) in self.links.iter().enumerate() {
            let rows = Formula::of(term).rows(page.width() - taken - reason.width() - 4.0);
            for (number, row) in rows.iter().enumerate() {
                let (before, tag) = match (index, number) {
                    (0, 0) => (format!("{margin}{SIGN}"), format!("({})", reason.tex)),
                    (_, 0) => (format!("\\phantom{{{margin}}}{SIGN}"), format!("({})", reason.tex)),
                    _ => (format!("\\phantom{{{margin}{SIGN}}}"), String::new()),
                };
                page.line(&format!("{before}{}", row.tex), &tag);
            }
        }
        page.gap();
    }
}
