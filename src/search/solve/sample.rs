//! Varied models of some facts, for guessing what else holds of them.

use super::cases::Solver;
use super::fit::equalities;
use super::outcome::{Outcome, Work};
use super::{MOST_WORK, Model};
use crate::arithmetic::{Atom, Facts, Formula, Monomial, Polynomial};
use crate::limits::Budget;
use crate::term::Integer;
use fastrand::Rng;

/// For one try at moving an atom.
const WORK_OF_A_MOVE: usize = 30_000;
/// After so many draws in a row that give nothing new, any new model will do.
const MOST_REPEATS: usize = 4;

/// At most `count` models that differ on `atoms`. The first ones span the affine hull of the solutions,
/// and the rest are drawn at random, always alike. Atoms that determine others should come before them.
pub fn samples(facts: &Facts, atoms: &[Atom], count: usize, budget: &Budget) -> Vec<Model> {
    let solver = Solver::new(Work::new(MOST_WORK, budget));
    let mut sampler =
        Sampler { solver, atoms, random: Rng::with_seed(0), models: Vec::new(), points: Vec::new() };
    if sampler.solver.assume_facts(facts).1.and_then(|()| sampler.solver.search()).is_err() {
        return Vec::new();
    }
    sampler.keep();
    while sampler.models.len() < count && sampler.leave_hull() {}
    while sampler.models.len() < count && sampler.draw_new() {}
    sampler.models.truncate(count);
    sampler.models
}

/// The solver's values are a model throughout.
struct Sampler<'a> {
    solver: Solver<'a>,
    atoms: &'a [Atom],
    random: Rng,
    models: Vec<Model>,
    points: Vec<Vec<Integer>>,
}

impl Sampler<'_> {
    /// Whether the model at hand is new.
    fn keep(&mut self) -> bool {
        let model = self.solver.table.model();
        let point = self.atoms.iter().map(|atom| model.value(*atom)).collect();
        let is_new = !self.points.contains(&point);
        if is_new {
            self.points.push(point);
            self.models.push(model);
        }
        is_new
    }

    /// Finds a model that breaks a linear equation which the others satisfy.
    fn leave_hull(&mut self) -> bool {
        equalities(&self.points, 1).iter().any(|equality| {
            let renamed = equality.terms().iter().map(|(monomial, coefficient)| {
                let atoms = monomial.atoms().iter().map(|place| self.atoms[place.0 as usize]);
                (Monomial::of(atoms.collect()), coefficient.clone())
            });
            let broken = Formula::zero(Polynomial::sum(renamed)).negated();
            self.solver.move_to(&broken, MOST_WORK / 16) && self.keep()
        })
    }

    fn draw_new(&mut self) -> bool {
        if (0..MOST_REPEATS).any(|repeats| self.draw(repeats).is_ok() && self.keep()) {
            return true;
        }
        let is_at = |point: &Vec<Integer>| {
            let coordinates = self.atoms.iter().zip(point);
            Formula::all(coordinates.map(|(atom, value)| Formula::zero(Polynomial::atom(*atom).plus(-value))))
        };
        let elsewhere = Formula::any(self.points.iter().map(is_at)).negated();
        self.solver.move_to(&elsewhere, MOST_WORK / 16) && self.keep()
    }

    /// Moves each atom in turn and holds it there. The range grows with the models and the `repeats`.
    fn draw(&mut self, repeats: usize) -> Outcome {
        let reach = (6 + self.models.len() / (2 * self.atoms.len().max(1)) + 2 * repeats) as i64;
        // Far draws get beyond what a small quotient allows.
        let reach = if self.random.u8(..4) == 0 { 8 * reach } else { reach };
        let mut order = self.atoms.to_vec();
        if self.solver.table.is_linear() || repeats % 2 == 1 {
            self.random.shuffle(&mut order);
        }
        let random = &mut self.random;
        self.solver.within(|solver| {
            for atom in order.into_iter().map(Polynomial::atom) {
                let present = solver.table.value(&atom).integer();
                let moves = moves(&atom, present, reach, random);
                moves.iter().any(|wish| solver.move_to(wish, WORK_OF_A_MOVE));
                let held = atom.plus(-solver.table.value(&atom).integer());
                solver.assume_formula(&Formula::zero(held))?;
            }
            Ok(())
        })
    }
}

/// Where an atom might go, best first: to a small value, near to where it is, or anywhere beyond either.
fn moves(atom: &Polynomial, present: Integer, reach: i64, random: &mut Rng) -> [Formula; 4] {
    let small = Integer::from(random.i64(-reach..=reach));
    let near = &present + random.i64(-reach..=reach);
    let beyond = |target: &Integer| {
        let distance = atom.plus(-target);
        Formula::natural(if *target < present { -&distance } else { distance })
    };
    [Formula::zero(atom.plus(-&small)), Formula::zero(atom.plus(-&near)), beyond(&small), beyond(&near)]
}

impl Solver<'_> {
    /// Whether a model with `wish` is found within so much more work. If not, the values stay.
    fn move_to(&mut self, wish: &Formula, work: usize) -> bool {
        self.spent_on_products = 0;
        let outcome = self.with_work(work, |solver| {
            solver.assume_formula(wish)?;
            solver.search()
        });
        outcome.is_ok()
    }
}
