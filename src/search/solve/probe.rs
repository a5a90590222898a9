//! Equations and signs that the rows imply without stating them. Only what is stated gets multiplied.

use super::cases::Solver;
use super::ideal::cost;
use super::outcome::{Failure, Outcome, split};
use super::products::Neighbourhood;
use super::reasons::Reason;
use crate::arithmetic::Polynomial;

/// A side of a split that is refuted, and so the other side is known.
pub struct Probe {
    sides: [Reason; 2],
    failure: Failure,
}

impl Solver<'_> {
    /// Finds which factors are positive, negative, or at least not the one or the other.
    pub fn implied_signs(&mut self, near: &Neighbourhood) -> Result<Vec<Probe>, Failure> {
        let mark = self.table.mark();
        let mut probes = Vec::new();
        for atom in near.multiplied_atoms().into_iter().map(Polynomial::atom) {
            for signed in [-&atom, atom] {
                if let Some(weak) = self.probe(signed.plus(-1))? {
                    probes.push(self.probe(signed)?.unwrap_or(weak));
                }
            }
        }
        self.table.restore_values(&mark);
        Ok(probes)
    }

    /// Finds which inequalities, factors and differences of factors the rows leave only one value.
    pub fn implied_equations(&mut self, near: &Neighbourhood) -> Result<Vec<Probe>, Failure> {
        let atoms: Vec<Polynomial> = near.multiplied_atoms().into_iter().map(Polynomial::atom).collect();
        let inequalities = near.known.iter().filter(|known| known.opposite.is_none());
        let mut forms: Vec<Polynomial> = inequalities.map(|known| known.polynomial.clone()).collect();
        for (place, atom) in atoms.iter().enumerate() {
            forms.push(atom.clone());
            forms.extend(atoms[..place].iter().map(|earlier| atom - earlier));
        }
        let mut candidates: Vec<Polynomial> =
            forms.iter().map(|form| form.plus(-self.table.value(form).integer())).collect();
        let mark = self.table.mark();
        let mut probes = Vec::new();
        while let Some(candidate) = candidates.pop() {
            self.work.spend(4 * cost(&candidate) + candidates.len())?;
            let above = self.probe(candidate.plus(-1))?;
            let below = if above.is_some() { self.probe((-&candidate).plus(-1))? } else { None };
            if below.is_some() {
                probes.extend(above.into_iter().chain(below));
            }
            // A solution in which one candidate fails often shows that others do.
            candidates.retain(|other| self.table.value(other).is_zero());
        }
        self.table.restore_values(&mark);
        Ok(probes)
    }

    fn probe(&mut self, polynomial: Polynomial) -> Result<Option<Probe>, Failure> {
        self.work.spend(2 * cost(&polynomial))?;
        let sides = self.reasons.sides(polynomial);
        match self.within(|solver| solver.suppose(sides[0]).and_then(|()| solver.mend())) {
            Ok(()) => Ok(None),
            Err(Failure::Unknown) => Err(Failure::Unknown),
            Err(failure) => Ok(Some(Probe { sides, failure })),
        }
    }

    /// Searches on with what the probes have shown.
    pub fn after(&mut self, mut probes: Vec<Probe>) -> Outcome {
        let Some(Probe { sides, failure }) = probes.pop() else { return self.search() };
        let mut failure = Some(failure);
        split(sides, |_| match failure.take() {
            Some(failure) => Err(failure),
            None => self.within(|solver| {
                solver.suppose(sides[1])?;
                solver.after(std::mem::take(&mut probes))
            }),
        })
    }
}
