//! What to do when the rows hold only because a product's variable is not the product of its factors:
//! rewrite by equations, multiply inequalities, and try values for a factor.

use super::cases::Solver;
use super::guess::guess;
use super::ideal::{Ideal, Known, cost};
use super::outcome::{Failure, Outcome, split};
use super::products::Neighbourhood;
use super::reasons::Reason;
use super::row::Row;
use crate::arithmetic::Polynomial;

/// How far one attempt may go along a branch.
#[derive(Clone, Copy)]
pub struct Licence {
    /// Whether to split the disjunctions that hold, to have their parts to multiply.
    splits: bool,
    /// Whether to look for equations that the inequalities imply.
    probes: bool,
    /// Rounds of products of inequalities, for each value that is ruled out.
    rounds: u32,
    rounds_taken: u32,
    is_wide: bool,
    /// How many values may be ruled out before one fits.
    retries: u32,
    /// Of factors that are equally good to guess.
    prefers_latest: bool,
    work: usize,
}

/// Looks for a model and for identities, and nothing else.
const GLANCE: Licence = Licence {
    splits: false,
    probes: false,
    rounds: 0,
    rounds_taken: 0,
    is_wide: false,
    retries: 0,
    prefers_latest: false,
    work: 40_000,
};
const PROOF: Licence = Licence { splits: true, probes: true, rounds: 3, work: 100_000, ..GLANCE };

/// Cheap attempts come first.
const ATTEMPTS: [Licence; 6] = [
    GLANCE,
    PROOF,
    Licence { retries: 2, prefers_latest: true, ..GLANCE },
    Licence { retries: 2, prefers_latest: true, splits: false, work: 60_000, ..PROOF },
    Licence { retries: 8, work: 60_000, ..GLANCE },
    Licence { retries: 5, rounds: 5, is_wide: true, ..PROOF },
];

/// No attempt starts once those that failed have taken this much.
const MOST_WASTED: usize = 400_000;

impl Solver<'_> {
    /// Every row and every disjunction holds at the values.
    pub fn mend_products(&mut self) -> Outcome {
        let values = self.table.true_values();
        let Some(broken) = self.table.broken(&values) else {
            self.table.values = values;
            return self.most_pressing()?.map_or(Ok(()), |disjunction| self.cases(&disjunction));
        };
        let rows = self.table.connected(broken, true);
        match self.licence {
            Some(licence) => self.refine(&rows, licence),
            None => self.attempts(&rows),
        }
    }

    fn attempts(&mut self, rows: &[Row]) -> Outcome {
        for licence in ATTEMPTS {
            if self.spent_on_products > MOST_WASTED {
                self.work.limit = self.work.limit.min(self.work.spent + MOST_WASTED / 8);
                break;
            }
            let start = self.work.spent;
            let outcome = self.with_work(licence.work, |solver| solver.refine(rows, licence));
            if !matches!(outcome, Err(Failure::Unknown)) {
                return outcome;
            }
            self.spent_on_products += self.work.spent - start;
        }
        Err(Failure::Unknown)
    }

    fn refine(&mut self, rows: &[Row], licence: Licence) -> Outcome {
        self.licence = Some(licence);
        let near = self.neighbourhood(rows, licence.rounds > 0)?;
        if self.table.broken(&self.table.values).is_some() {
            return self.search();
        }
        if licence.splits {
            let atoms = near.known.iter().flat_map(|known| known.polynomial.atoms()).collect();
            if let Some(disjunction) = self.disjunction_about(&atoms) {
                return self.cases(&disjunction);
            }
        }
        if licence.probes {
            self.licence = Some(Licence { probes: false, ..licence });
            let mut probes = self.implied_signs(&near)?;
            probes.extend(self.implied_equations(&near)?);
            if !probes.is_empty() {
                return self.after(probes);
            }
        }
        if licence.rounds_taken < licence.rounds {
            let products = self.products(&near, licence.is_wide)?;
            if !products.is_empty() {
                self.licence =
                    Some(Licence { probes: false, rounds_taken: licence.rounds_taken + 1, ..licence });
                products.iter().try_for_each(|product| self.learn(product))?;
                return self.search();
            }
        }
        self.work.spend(near.known.iter().map(|known| cost(&known.polynomial)).sum())?;
        let (atom, value) =
            guess(&near, &self.table.model(), licence.prefers_latest).ok_or(Failure::Unknown)?;
        self.try_zero(Polynomial::atom(atom).plus(-value), Licence { probes: false, ..licence })
    }

    fn learn(&mut self, known: &Known) -> Outcome {
        self.work.spend(cost(&known.polynomial) / 2)?;
        let constraint =
            self.table.constraint(&known.polynomial, known.reason, known.opposite, &mut self.reasons);
        self.table.assume(&constraint, &mut self.reasons)
    }

    pub fn suppose(&mut self, side: Reason) -> Outcome {
        let polynomial = (*self.reasons.polynomial(side)).clone();
        self.learn(&Known { polynomial, reason: side, opposite: None })
    }

    /// Rewrites the rows by their equations, and assumes the results.
    fn neighbourhood(&mut self, rows: &[Row], completes: bool) -> Result<Neighbourhood, Failure> {
        let mut given: Vec<Known> = rows.iter().flat_map(|row| self.statements(row)).collect();
        self.work.spend(given.iter().map(|known| cost(&known.polynomial)).sum())?;
        given.sort_by_key(|known| (known.polynomial.degree(), known.polynomial.atoms().count()));
        let degree = given.last().map_or(0, |known| known.polynomial.degree());
        let mut ideal = Ideal::default();
        for equation in given.extract_if(.., |known| known.opposite.is_some()) {
            ideal.add(equation, &mut self.reasons, &mut self.work)?;
        }
        if completes {
            ideal.complete(degree.max(3), &mut self.reasons, &mut self.work)?;
        }
        let mut known: Vec<Known> = ideal.equations().collect();
        for inequality in given {
            let reduced = ideal.reduce(inequality, &mut self.reasons, &mut self.work)?;
            if known.iter().all(|other| other.polynomial != reduced.polynomial) {
                known.push(reduced);
            }
        }
        known.iter().try_for_each(|known| self.learn(known))?;
        known.retain(|known| known.polynomial.degree() > 0);
        let monomials = known.iter().flat_map(|known| known.polynomial.terms()).map(|term| &term.0);
        let monomials = monomials.filter(|monomial| monomial.atoms().len() > 1).cloned().collect();
        Ok(Neighbourhood { ideal, known, monomials })
    }

    fn statements(&self, row: &Row) -> Vec<Known> {
        let form = self.table.polynomial(&row.terms);
        let lower = row.range.lower.as_ref().map(|lower| (form.plus(-lower.value.integer()), lower.reason));
        let upper =
            row.range.upper.as_ref().map(|upper| ((-&form).plus(upper.value.integer()), upper.reason));
        match (lower, upper) {
            (Some((polynomial, reason)), Some((_, opposite))) if row.range.is_point() => {
                vec![Known { polynomial, reason, opposite: Some(opposite) }]
            }
            (lower, upper) => {
                let bounds = lower.into_iter().chain(upper);
                bounds.map(|(polynomial, reason)| Known { polynomial, reason, opposite: None }).collect()
            }
        }
    }

    /// The polynomial is 0, or greater, or smaller.
    fn try_zero(&mut self, offset: Polynomial, licence: Licence) -> Outcome {
        let (from_below, from_above) = (self.reasons.sides(offset.clone()), self.reasons.sides(-&offset));
        let retry =
            licence.retries.checked_sub(1).map(|retries| Licence { retries, rounds_taken: 0, ..licence });
        let go_on = |solver: &mut Self, side: Reason, licence: Option<Licence>| {
            solver.within(|solver| {
                solver.suppose(side)?;
                solver.licence = licence;
                if licence.is_some() { solver.search() } else { solver.mend().and(Err(Failure::Unknown)) }
            })
        };
        split(from_below, |side| match side {
            0 => self.within(|solver| {
                solver.suppose(from_below[0])?;
                split(from_above, |side| go_on(solver, from_above[side], [Some(licence), retry][side]))
            }),
            _ => go_on(self, from_below[1], retry),
        })
    }
}
