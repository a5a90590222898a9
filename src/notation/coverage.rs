//! Which values a list of patterns leaves out, by Maranget's method.

use super::decision::unfolded;
use crate::term::{Constructor, Fit};

/// The question is NP-hard, so the work on one `match` is limited.
const MOST_WORK: usize = 20_000_000;

pub struct TooIntricate;

/// What is still asked of each part of a value. The next part is the last.
type Row = Vec<Fit>;

pub struct Coverage {
    work: usize,
}

impl Default for Coverage {
    fn default() -> Coverage {
        Coverage { work: MOST_WORK }
    }
}

impl Coverage {
    /// An example of what fits `wanted` and none of `earlier`. All must be of one type.
    pub fn example(&mut self, earlier: &[Fit], wanted: &Fit) -> Result<Option<Fit>, TooIntricate> {
        let rows = earlier.iter().filter(|it| may_overlap(it, wanted)).map(|fit| vec![fit.clone()]).collect();
        Ok(self.escape(rows, vec![wanted.clone()])?.and_then(|mut example| example.pop()))
    }

    fn escape(&mut self, mut rows: Vec<Row>, mut wanted: Row) -> Result<Option<Row>, TooIntricate> {
        self.work = self.work.checked_sub(1 + rows.len() * wanted.len()).ok_or(TooIntricate)?;
        if rows.is_empty() {
            return Ok(Some(wanted));
        }
        if rows.iter().any(|row| row.iter().all(takes_all)) {
            return Ok(None);
        }
        let Some(next) = wanted.pop() else { return Ok(None) };
        if let Some((constructor, fields)) = unfolded(&next) {
            return self.escape_as(constructor, fields, &rows, wanted);
        }
        let named: Vec<Constructor> = rows.iter().filter_map(|row| Some(unfolded(row.last()?)?.0)).collect();
        let all: Vec<Constructor> = named.first().into_iter().flat_map(|it| it.of().constructors()).collect();
        let unnamed = all.iter().find(|it| !named.contains(it));
        if named.is_empty() || unnamed.is_some() {
            rows.retain_mut(|row| row.pop().is_some_and(|fit| takes_all(&fit)));
            let example = unnamed.map_or(Fit::Any, |it| Fit::Made(*it, anything(*it)));
            let rest = crate::stack::deep(|| self.escape(rows, wanted))?;
            return Ok(rest.map(|rest| [rest, vec![example]].concat()));
        }
        for constructor in all {
            if let Some(example) =
                self.escape_as(constructor, anything(constructor), &rows, wanted.clone())?
            {
                return Ok(Some(example));
            }
        }
        Ok(None)
    }

    /// Where the next part is made by `constructor`, of such `fields`.
    fn escape_as(
        &mut self,
        constructor: Constructor,
        fields: Vec<Fit>,
        rows: &[Row],
        mut wanted: Row,
    ) -> Result<Option<Row>, TooIntricate> {
        let narrowed = |row: &Row| {
            let (next, rest) = row.split_last()?;
            let (own, fields) = unfolded(next).unwrap_or_else(|| (constructor, anything(constructor)));
            (own == constructor).then(|| rest.iter().cloned().chain(fields.into_iter().rev()).collect())
        };
        let rows = rows.iter().filter_map(narrowed).collect();
        let others = wanted.len();
        wanted.extend(fields.into_iter().rev());
        let Some(mut example) = crate::stack::deep(|| self.escape(rows, wanted))? else { return Ok(None) };
        let fields = example.drain(others..).rev().collect();
        example.push(made(constructor, fields));
        Ok(Some(example))
    }
}

/// A number stays a number, so that a large one is not deep.
fn made(constructor: Constructor, fields: Vec<Fit>) -> Fit {
    match fields.first().filter(|_| constructor == super::prelude::succ()) {
        Some(Fit::Number(n)) => Fit::Number(n + 1),
        Some(Fit::Made(inner, _)) if *inner == constructor => Fit::Number(2),
        Some(_) => Fit::Number(1),
        None => Fit::Made(constructor, fields),
    }
}

fn may_overlap(a: &Fit, b: &Fit) -> bool {
    match (a, b) {
        (Fit::Number(a), Fit::Number(b)) => a == b,
        (Fit::Made(a, these), Fit::Made(b, those)) => {
            a == b && these.iter().zip(those).all(|(a, b)| may_overlap(a, b))
        }
        _ => true,
    }
}

fn takes_all(fit: &Fit) -> bool {
    matches!(fit, Fit::Any | Fit::Variable(_))
}

fn anything(constructor: Constructor) -> Vec<Fit> {
    vec![Fit::Any; constructor.fields()]
}
