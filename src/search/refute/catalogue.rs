//! All the values of a type by their weight, larger ones at random, and those below a given one.

use super::data::{Datum, weight_of};
use crate::search::effort::{CATALOGUED, HEAVIEST_FUNCTION, HEAVIEST_SAMPLE};
use crate::stack::deep;
use crate::term::{Constructor, Type};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A place for a value. Inside a function, it sees some locals.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Slot {
    of: Type,
    locals: Vec<Type>,
    /// The first local that it may match on. Matches go in the order of the locals, and stand in no field.
    matchable: usize,
}

impl Slot {
    fn closed(of: &Type) -> Slot {
        Slot { of: of.clone(), locals: Vec::new(), matchable: 0 }
    }
}

/// A value for each of some types.
pub type Row = Vec<Datum>;

#[derive(Default)]
pub struct Catalogue {
    known: FxHashMap<(Vec<Slot>, usize), Rc<[Row]>>,
}

fn field_types(constructor: Constructor, of: &Type) -> Vec<Type> {
    let Type::Data(_, arguments) = of else { return Vec::new() };
    constructor.field_types(arguments).unwrap_or_else(|| vec![Type::Any; constructor.fields()])
}

impl Catalogue {
    /// The rows whose weights add up to `weight`, those with a light start first.
    pub fn rows(&mut self, types: &[Type], weight: usize) -> Rc<[Row]> {
        self.filling(&types.iter().map(Slot::closed).collect::<Vec<_>>(), weight)
    }

    fn filling(&mut self, slots: &[Slot], weight: usize) -> Rc<[Row]> {
        let key = (slots.to_vec(), weight);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let rows: Rc<[Row]> = match slots {
            [] => (weight == 0).then(Row::new).into_iter().collect(),
            [slot] => {
                deep(|| self.values(slot, weight)).into_iter().take(CATALOGUED).map(|it| vec![it]).collect()
            }
            _ => self.joined(slots.split_at(slots.len() / 2), weight).into(),
        };
        self.known.insert(key, rows.clone());
        rows
    }

    fn joined(&mut self, (front, back): (&[Slot], &[Slot]), weight: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        for share in 0..=weight {
            let (starts, ends) = (self.filling(front, share), self.filling(back, weight - share));
            let all = starts.iter().flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()));
            rows.extend(all.take(CATALOGUED - rows.len()));
        }
        rows
    }

    fn values(&mut self, slot: &Slot, weight: usize) -> Vec<Datum> {
        match &slot.of {
            Type::Total(argument, result) => {
                let locals = [&slot.locals[..], &[Type::clone(argument)]].concat();
                let bodies = self.filling(&[Slot { of: Type::clone(result), locals, matchable: 0 }], weight);
                bodies.iter().map(|row| Datum::Function(row[0].clone().into())).collect()
            }
            Type::Data(of, _) => {
                let fitting =
                    (0..slot.locals.len()).filter(|local| weight == 1 && slot.locals[*local] == slot.of);
                let mut values: Vec<Datum> = fitting.map(Datum::Local).collect();
                for constructor in of.constructors() {
                    values.extend(self.made(constructor, slot, weight));
                }
                for subject in slot.matchable..slot.locals.len() {
                    values.extend(self.matches(subject, slot, weight));
                }
                values
            }
            Type::Any | Type::Variable(_) | Type::Unknown(_) => {
                Vec::from_iter((weight == 0).then_some(Datum::Opaque))
            }
            // No header outside `ml` has these.
            Type::Int | Type::Function(..) | Type::Ref(_) => Vec::new(),
        }
    }

    fn made(&mut self, constructor: Constructor, slot: &Slot, weight: usize) -> Vec<Datum> {
        let Some(rest) = weight.checked_sub(weight_of(constructor)) else { return Vec::new() };
        let field = |of| Slot { of, locals: slot.locals.clone(), matchable: slot.locals.len() };
        let fields: Vec<Slot> = field_types(constructor, &slot.of).into_iter().map(field).collect();
        self.filling(&fields, rest).iter().map(|row| Datum::Made(constructor, row[..].into())).collect()
    }

    fn matches(&mut self, subject: usize, slot: &Slot, weight: usize) -> Vec<Datum> {
        let (whole @ Type::Data(of, _), 1..=HEAVIEST_FUNCTION) = (&slot.locals[subject], weight) else {
            return Vec::new();
        };
        let branch = |constructor| {
            let locals = [slot.locals.clone(), field_types(constructor, whole)].concat();
            Slot { of: slot.of.clone(), locals, matchable: subject + 1 }
        };
        let rows = self.filling(&of.constructors().map(branch).collect::<Vec<_>>(), weight - 1);
        let is_constant = |row: &Row| row.len() > 1 && row.iter().all(|branch| *branch == row[0]);
        rows.iter()
            .filter(|row| !is_constant(row))
            .map(|row| Datum::Match(subject, *of, row[..].into()))
            .collect()
    }

    /// `None` for a type that has no small value.
    fn lightest(&mut self, of: &Type) -> Option<Datum> {
        (0..=HEAVIEST_SAMPLE)
            .find_map(|weight| Some(self.filling(&[Slot::closed(of)], weight).first()?[0].clone()))
    }

    /// A value with about `size` constructors of its own type. Its elements have up to `spread` of theirs.
    pub fn random(&mut self, of: &Type, size: usize, spread: usize, rng: &mut Rng) -> Option<Datum> {
        let data = match of {
            Type::Data(data, _) => data,
            _ => {
                let rows = self.filling(&[Slot::closed(of)], rng.usize(..=HEAVIEST_FUNCTION));
                return rng.choice(rows.iter()).map(|row| row[0].clone()).or_else(|| self.lightest(of));
            }
        };
        let recurs = |field: &Type| field.has(&|part| part == of);
        let is_fit = |constructor: &Constructor| match size {
            0 => constructor.fields() == 0,
            _ => field_types(*constructor, of).iter().any(recurs),
        };
        let constructor = match rng.choice(data.constructors().filter(is_fit).collect::<Vec<_>>()) {
            Some(constructor) => constructor,
            None if size == 0 => return self.lightest(of),
            None => rng.choice(data.constructors())?,
        };
        let types = field_types(constructor, of);
        let below = size - weight_of(constructor);
        let (mut left, mut sharers) = (below, types.iter().filter(|field| recurs(field)).count());
        let is_recursive = sharers > 0;
        let mut fields = Vec::new();
        for field in &types {
            let own = match recurs(field) {
                true if sharers == 1 => left,
                true => rng.usize(..=left),
                false if !is_recursive => below,
                // An element that may hold this type again must be smaller, for this to end.
                false if field.parts().is_empty() => rng.usize(..=spread),
                false => rng.usize(..=spread.min(below)),
            };
            if recurs(field) {
                (left, sharers) = (left - own, sharers - 1);
            }
            let spread = if recurs(field) { spread } else { spread / 2 };
            fields.push(deep(|| self.random(field, own, spread, rng))?);
        }
        Some(Datum::Made(constructor, fields.into()))
    }

    /// Offers lighter values in the place of `datum`, the boldest first, until `accept` takes one.
    pub fn shrink(&mut self, of: &Type, datum: &Datum, accept: &mut dyn FnMut(Datum) -> bool) -> bool {
        let weight = datum.weight();
        let Datum::Made(constructor, fields) = datum else {
            return (0..weight).any(|less| {
                self.filling(&[Slot::closed(of)], less).iter().any(|row| accept(row[0].clone()))
            });
        };
        let types = field_types(*constructor, of);
        let own_fields =
            fields.iter().zip(&types).filter(|(_, field)| *field == of).map(|(it, _)| it.clone());
        let mut bold: Vec<Datum> =
            self.lightest(of).into_iter().chain(far_ends(of, datum)).chain(own_fields).collect();
        bold.dedup();
        if bold.into_iter().filter(|less| less.weight() < weight).any(&mut *accept) {
            return true;
        }
        (0..fields.len()).any(|index| {
            let in_place = &mut |field| {
                let mut changed = fields.to_vec();
                changed[index] = field;
                accept(Datum::Made(*constructor, changed.into()))
            };
            deep(|| self.shrink(&types[index], &fields[index], in_place))
        })
    }
}

/// What is left of a list or a number without a half of it, a quarter, and so on.
fn far_ends(of: &Type, datum: &Datum) -> Vec<Datum> {
    let rest = |datum: &Datum| {
        let Datum::Made(constructor, fields) = datum else { return None };
        Some(fields[field_types(*constructor, of).iter().rposition(|field| field == of)?].clone())
    };
    let spine: Vec<Datum> = std::iter::successors(rest(datum), rest).collect();
    let cuts = std::iter::successors(Some(spine.len() / 2), |cut| Some(cut / 2));
    cuts.take_while(|cut| *cut > 0).map(|cut| spine[cut].clone()).collect()
}
