//! Templates: values with a variable wherever they may change. Each variable is unlike any other name.

use super::plan::{on_side, side_of};
use super::sites::Site;
use crate::kernel::state::Knowledge;
use crate::stack::deep;
use crate::term::{Kind, Name, Term, Type, builtin};

pub type Variables = Vec<(Name, Type)>;

/// `c1`, for what the cell `c` holds. Under the cell's own name, a store would read `c = c`.
pub fn first_content(cell: Name) -> Name {
    let stem = cell.as_str().trim_end_matches('\'');
    let number = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_1" } else { "1" };
    on_side(&format!("{stem}{number}"), side_of(cell))
}

/// Any value of the type. A tuple has a variable for each field.
pub fn general(of: &Type, name: Name, variables: &mut Variables) -> Term {
    if let Type::Data(data, parts) = of
        && let Some(tuple) = data.constructors().next().filter(|it| builtin::is_tuple(*it))
    {
        let fields: Vec<Term> = parts.iter().map(|part| deep(|| general(part, name, variables))).collect();
        return Term::construct(tuple, fields);
    }
    let variable = name.unique();
    variables.push((variable, of.clone()));
    Term::var(variable)
}

/// As [`general`], but each closure and cell in `value` stays as it is.
pub fn around(value: &Term, of: &Type, name: Name, knowledge: &Knowledge, variables: &mut Variables) -> Term {
    if knowledge.has_type(value, of) {
        return general(of, name, variables);
    }
    let types = match (value.as_construction(), of) {
        (Some((constructor, _)), Type::Data(_, arguments)) => constructor.field_types(arguments),
        _ => None,
    };
    let Some(types) = types.filter(|types| types.len() == value.children().len()) else {
        return value.clone();
    };
    value.map_children(|index, field| deep(|| around(field, &types[index], name, knowledge, variables)))
}

/// The closure with a variable for each of the site's parameters, and each such variable with its value.
pub fn opened(site: &Site, closure: &Term) -> (Term, Vec<(Name, Term)>) {
    let mut captured = Vec::new();
    let template = open(site, &site.source, closure, 0, &mut captured);
    captured.sort_by_key(|(index, ..)| std::cmp::Reverse(*index));
    (template, captured.into_iter().map(|(_, name, value)| (name, value)).collect())
}

fn open(
    site: &Site,
    source: &Term,
    actual: &Term,
    depth: u32,
    captured: &mut Vec<(u32, Name, Term)>,
) -> Term {
    if let Kind::Bound(index) = source.kind()
        && let Some(index) = index.checked_sub(depth)
        && let Some(parameter) = site.parameters.get(index as usize)
    {
        let known = captured.iter().find(|(own, ..)| *own == index).map(|(_, name, _)| *name);
        return Term::var(known.unwrap_or_else(|| {
            let name = parameter.unique();
            captured.push((index, name, actual.clone()));
            name
        }));
    }
    if source.loose() <= depth || !source.same_constructor(actual) {
        return actual.clone();
    }
    let inside = depth + u32::from(source.is_lam());
    actual
        .map_children(|index, child| deep(|| open(site, &source.children()[index], child, inside, captured)))
}
