//! Finding the values for which a shape is met.

use super::handing::Handover;
use crate::kernel::state::{Binding, Place, Shape, State};
use crate::stack::deep;
use crate::term::{Name, Names, Pair, Term, Type};

pub enum Fitting {
    Values(Vec<Term>),
    /// It depends on the constructor of this variable.
    Cases(Name),
    /// It would fit if these functions were related.
    Give(Handover),
    No,
}

/// `terms` are to fit the shape's own. `outer` has the variables of the shapes around it.
pub fn fit(shape: &Shape, terms: &Pair<Option<Term>>, outer: &Binding, state: &State) -> Fitting {
    let names = shape.variables.iter().fold(Names::default(), |all, (name, _)| all | Names::of(*name));
    let mut fitter = Fitter { shape, state, names, found: Vec::new() };
    let own = state
        .programs()
        .filter_map(|(side, _)| Some((side, None, shape.terms[side].as_ref()?, terms[side].as_ref())));
    let cells = shape.cells.iter().filter(|(cell, _)| state.present()[cell.side()]);
    let cells = cells.map(|(cell, template)| (cell.side(), Some(*cell), template, state.content(*cell)));
    for (side, cell, template, actual) in own.chain(cells) {
        let Some(actual) = actual else { return Fitting::No };
        if let Err(stopped) =
            fitter.part(&state.instance(template, outer), actual, &mut Place { side, cell, path: Vec::new() })
        {
            return stopped;
        }
    }
    let values: Result<_, _> = shape.variables.iter().map(|(name, of)| fitter.value(*name, of)).collect();
    values.map_or_else(|stopped| stopped, Fitting::Values)
}

struct Fitter<'a> {
    shape: &'a Shape,
    state: &'a State,
    names: Names,
    found: Vec<(Name, Term, Place)>,
}

impl Fitter<'_> {
    fn part(&mut self, template: &Term, actual: &Term, place: &mut Place) -> Result<(), Fitting> {
        if let Some(name) =
            template.as_variable().filter(|name| self.shape.variables.iter().any(|(own, _)| own == name))
        {
            self.found.push((name, actual.clone(), place.clone()));
            return if actual.loose() == 0 { Ok(()) } else { Err(Fitting::No) };
        }
        if !template.names().meets(self.names) && template == actual {
            return Ok(());
        }
        if !template.same_constructor(actual) {
            let is_data = |name: &Name| {
                template.as_construction().is_some() && self.state.knowledge().meaning(*name).is_none()
            };
            return Err(actual.as_variable().filter(is_data).map_or(Fitting::No, Fitting::Cases));
        }
        for (index, (template, actual)) in template.children().iter().zip(actual.children()).enumerate() {
            place.path.push(index);
            deep(|| self.part(template, actual, place))?;
            place.path.pop();
        }
        Ok(())
    }

    fn value(&self, name: Name, of: &Type) -> Result<Term, Fitting> {
        let found = self.found.iter().filter(|(own, ..)| *own == name);
        let found: Vec<(Term, Place)> =
            found.map(|(_, value, place)| (value.clone(), place.clone())).collect();
        if found.is_empty() { self.any_value(of).ok_or(Fitting::No) } else { self.common(&found, of) }
    }

    /// The one value that stands in all these places, once the functions in it have been related.
    fn common(&self, found: &[(Term, Place)], of: &Type) -> Result<Term, Fitting> {
        let first = &found[0].0;
        if found.iter().all(|(value, _)| value == first) && self.state.knowledge().has_type(first, of) {
            return Ok(first.clone());
        }
        match (of, first.as_construction()) {
            (Type::Function(argument, result), _) => Err(self.relation(found, argument, result)),
            (Type::Data(_, arguments), Some((constructor, _)))
                if found.iter().all(|(value, _)| value.same_constructor(first)) =>
            {
                for (index, of) in constructor.field_types(arguments).iter().flatten().enumerate() {
                    let field = |(value, place): &(Term, Place)| {
                        let path = [&place.path[..], &[index]].concat();
                        (value.children()[index].clone(), Place { path, ..*place })
                    };
                    deep(|| self.common(&found.iter().map(field).collect::<Vec<_>>(), of))?;
                }
                Err(Fitting::No)
            }
            _ => Err(Fitting::No),
        }
    }

    /// Each side must have one function in all its places.
    fn relation(&self, found: &[(Term, Place)], argument: &Type, result: &Type) -> Fitting {
        let mut functions: Pair<Option<Term>> = Pair::default();
        for (value, place) in found {
            if functions[place.side].get_or_insert_with(|| value.clone()) != value {
                return Fitting::No;
            }
        }
        // Nothing relates two functions of the context.
        let are_unknown = functions.both(|it| it.as_ref().is_some_and(Term::is_var));
        if are_unknown || functions.map(Option::is_some) != self.state.present() {
            return Fitting::No;
        }
        let places = found.iter().map(|(_, place)| place.clone()).collect();
        Fitting::Give(Handover { functions, argument: argument.clone(), result: result.clone(), places })
    }

    /// For a variable that stands only in the cells of a side that is gone.
    fn any_value(&self, of: &Type) -> Option<Term> {
        let literals = [Term::integer(0), Term::truth(true)];
        let constants = match of {
            Type::Data(data, _) => {
                data.constructors().filter(|it| it.fields() == 0).map(|it| Term::construct(it, [])).collect()
            }
            _ => Vec::new(),
        };
        let knowledge = self.state.knowledge();
        let variable = || {
            knowledge.variables().filter(|it| knowledge.type_of(*it) == Some(of)).min_by_key(|it| it.as_str())
        };
        literals
            .into_iter()
            .chain(constants)
            .find(|it| knowledge.has_type(it, of))
            .or_else(|| variable().map(Term::var))
    }
}
