//! Equations that might be lemmas, each in one form whatever its variables were called.

use crate::notation::prelude;
use crate::stack::deep;
use crate::term::{Name, Pair, Type};
use crate::values::{Head, Sequent, Substitution, Unifier, Value};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Conditions and two sides, whose variables have no types yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    pub facts: Vec<Pair<Value>>,
    pub sides: Pair<Value>,
}

impl Equation {
    pub fn roots(&self) -> impl Iterator<Item = &Value> {
        [&self.sides].into_iter().chain(&self.facts).flat_map(|pair| [&pair.left, &pair.right])
    }

    /// All of the sides, and the conditions without what they give.
    pub fn parts(&self) -> impl Iterator<Item = &Value> {
        let conditions = self.facts.iter().map(|fact| &fact.left);
        [&self.sides.left, &self.sides.right].into_iter().chain(conditions).flat_map(Value::subvalues)
    }

    /// With `new` for those occurrences of `old` among the [parts](Equation::parts) that are `chosen` by number.
    pub fn replacing(&self, old: &Value, new: &Value, chosen: impl Fn(usize) -> bool) -> Equation {
        let mut seen = 0;
        let mut change = |root: &Value| {
            let all = root.subvalues().enumerate().filter(|(_, part)| *part == old);
            let numbered = all.map(|(at, _)| at).zip(seen..).inspect(|_| seen += 1);
            let at: Vec<usize> = numbered.filter(|(_, number)| chosen(*number)).map(|(at, _)| at).collect();
            root.replaced(0, &at, new)
        };
        let sides = self.sides.map(&mut change);
        let facts = self.facts.iter().map(|fact| Pair::new(change(&fact.left), fact.right.clone())).collect();
        Equation { facts, sides }
    }

    pub fn fresh_variable(&self) -> Value {
        let mut unused = (0..).map(placeholder).filter(|name| !self.roots().any(|root| root.mentions(*name)));
        Value::variable(unused.next().unwrap_or_else(Name::hole))
    }

    /// The larger side first, the most general types, and names that suit those. `None` if no header can give the types.
    pub fn conjecture(&self) -> Option<Sequent> {
        let weight = |side: &Value| (side.constructor().is_none(), side.size());
        if weight(&self.sides.left) < weight(&self.sides.right) {
            return Equation { facts: self.facts.clone(), sides: self.sides.mirror() }.conjecture();
        }
        let mut renaming = Substitution::default();
        let mut variables: Vec<(Name, Type)> = Vec::new();
        for (old, of) in self.most_general_types()? {
            let name = suitable_name(&of, &variables);
            renaming.insert(old, Value::variable(name));
            variables.push((name, of));
        }
        let values = self.sides.map(|side| vec![side.clone()]);
        let sequent = Sequent { variables, facts: self.facts.clone(), values, frame: None, hypothesis: None };
        Some(sequent.map_roots(|root| root.substituted(&renaming)))
    }

    fn most_general_types(&self) -> Option<Vec<(Name, Type)>> {
        let mut unifier = Unifier::default();
        let names = distinct(self.roots().flat_map(Value::variables));
        let unknowns: FxHashMap<Name, Type> = names.iter().map(|name| (*name, unifier.fresh())).collect();
        for pair in [&self.sides].into_iter().chain(&self.facts) {
            let types = pair.map(|side| unifier.infer(side, &|name| unknowns[&name].clone())).transpose()?;
            unifier.unify(&types.left, &types.right)?;
        }
        let mut open = Vec::new();
        let mut lettered = |leaf: &Type| {
            if !open.contains(leaf) {
                open.push(leaf.clone());
            }
            let number = open.iter().take_while(|other| *other != leaf).count();
            Type::Variable(nth_name(&["a", "b", "c", "d", "e"], number))
        };
        let typed = |name: &Name| {
            let of = unifier.resolved(&unknowns[name])?.map_leaves(&mut lettered);
            of.is_well_formed().then_some((*name, of))
        };
        names.iter().map(typed).collect()
    }
}

/// Whether a header can say it: that something is `True`, or that it is `False`.
pub fn is_condition(fact: &Pair<Value>) -> bool {
    fact.right.constructor().is_some_and(|constructor| constructor.of() == prelude::booleans())
}

/// Whether `special` is an instance of `general`, with all its facts.
pub fn is_instance(special: &Sequent, general: &Sequent) -> bool {
    let (Some(sides), Some(patterns)) = (special.equation(), general.equation()) else { return false };
    let fits = |pattern: Pair<&Value>, target: Pair<&Value>, found: &mut Substitution| {
        pattern.left.fit(target.left, found) && pattern.right.fit(target.right, found)
    };
    [sides, sides.mirror()].into_iter().any(|sides| {
        let mut found = Substitution::default();
        let is_fact = |wanted: &Pair<Value>, found: &Substitution| {
            special.facts.iter().any(|fact| fits(wanted.map(|it| it), fact.map(|it| it), &mut found.clone()))
        };
        fits(patterns, sides, &mut found) && general.facts.iter().all(|wanted| is_fact(wanted, &found))
    })
}

pub fn size(sequent: &Sequent) -> usize {
    sequent.roots().map(Value::size).sum()
}

/// Each once, in the order in which they first come.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// A name that no user can write.
pub fn placeholder(number: usize) -> Name {
    thread_local!(static KNOWN: RefCell<Vec<Name>> = const { RefCell::new(Vec::new()) });
    KNOWN.with_borrow_mut(|known| {
        known.extend((known.len()..=number).map(|next| Name::new(&format!("#{next}"))));
        known[number]
    })
}

fn nth_name(stock: &[&str], number: usize) -> Name {
    stock.get(number).map_or_else(|| Name::new(&format!("{}{number}", stock[0])), |text| Name::new(text))
}

fn suitable_name(of: &Type, taken: &[(Name, Type)]) -> Name {
    let stock: &[&str] = match of {
        Type::Total(..) => &["f", "g", "h"],
        Type::Data(of, _) if *of == prelude::booleans() => &["p", "q"],
        Type::Data(of, _) if of.name().as_str().ends_with("Nat") => &["n", "m", "k", "i", "j"],
        Type::Data(of, _) if of.name().as_str().ends_with("List") => &["xs", "ys", "zs", "ws"],
        Type::Data(..) => &["t", "u", "v"],
        _ => &["x", "y", "z", "w"],
    };
    let mut unused =
        (0..).map(|it| nth_name(stock, it)).filter(|name| taken.iter().all(|(it, _)| it != name));
    unused.next().unwrap_or_else(Name::hole)
}

/// The type of each of the subvalues of `value`, in their order, with `Any` for whatever is not data or a function.
pub fn types_within(value: &Value, sequent: &Sequent) -> Option<Vec<Type>> {
    let mut unifier = Unifier::default();
    let mut types = Vec::new();
    list_types(value, sequent, &mut unifier, &mut types)?;
    types.iter().map(|of| Some(unifier.resolved(of)?.map_leaves(&mut |_| Type::Any))).collect()
}

fn list_types(
    value: &Value,
    sequent: &Sequent,
    unifier: &mut Unifier,
    types: &mut Vec<Type>,
) -> Option<Type> {
    let own = types.len();
    types.push(Type::Any);
    let each = |argument| deep(|| list_types(argument, sequent, unifier, types));
    let arguments: Vec<Type> = value.arguments().iter().map(each).collect::<Option<_>>()?;
    types[own] = match value.head() {
        Head::Constructor(constructor) => unifier.made(*constructor, &arguments)?,
        Head::Variable(name) => unifier.applied(sequent.type_of_variable(*name), &arguments)?,
        Head::Function(function) => {
            let scheme = unifier.instance(&function.definition().scheme);
            unifier.applied(scheme, &arguments)?
        }
    };
    Some(types[own].clone())
}
