//! A separating context as `coq/Kernel/Separation.v` has it: `observer (\x1 .. xn. _)`.

use super::Omission;
use super::proof::{certificate, filling};
use super::subject::Subject;
use super::terms::{Numbering, Script};
use crate::calculus::{CalculusRef, Ending};
use crate::kernel::Separation;
use crate::limits::Budget;
use crate::term::{Instance, Name, Term};

/// A separation, and the instance of the claim that it is about.
pub struct Written {
    pub separation: String,
    /// In the order of the statement's quantifiers.
    pub terms: Vec<String>,
    pub contexts: Vec<String>,
    /// What the variables of a typed claim stand for.
    pub values: Vec<String>,
}

pub fn write(
    script: &mut Script,
    calculus: CalculusRef,
    subject: &Subject,
    instance: &Instance,
    separation: &Separation,
    budget: &Budget,
) -> Result<Written, Omission> {
    // An untyped statement cannot put anything for the claim's variables, so the observer passes it in.
    // They are set apart from those that the unknowns bring, which are numbered after them.
    let mut apart = Instance {
        terms: instance.terms.clone(),
        contexts: instance.contexts.clone(),
        ..Instance::default()
    };
    let mut binders = Vec::new();
    let mut arguments = Vec::new();
    let (quantified, free) = match subject.header {
        Some(_) => (&subject.open.variables[..], &[][..]),
        None => (&[][..], &subject.open.variables[..]),
    };
    apart.variables.extend(quantified.iter().map(|x| (*x, instance.apply(&Term::var(*x)))));
    for x in free {
        let own = x.unique();
        apart.variables.insert(*x, Term::var(own));
        binders.push(own);
        arguments.push(instance.apply(&Term::var(*x)));
    }
    let sides = subject.sides.map(|side| apart.apply(side));
    if subject.are_programs || !sides.joined().context_variables().is_empty() {
        return Err(Omission::AboutPrograms);
    }
    for x in sides.joined().variables().into_iter().filter(|x| !binders.contains(x)).collect::<Vec<_>>() {
        binders.push(x);
        arguments.push(Term::var(x));
    }
    // One more binder makes a value of any side.
    binders.push(Name::new("u").unique());
    arguments.push(Term::identity());

    let mut numbering = Numbering::default();
    numbering.variables = binders.iter().copied().collect();
    binders.reverse();
    let observer = observer(separation, arguments.into_iter().rev());
    let ending = |side: &Term| {
        let run = calculus.evaluate(Term::app(observer.clone(), side.bind(&binders)), budget.fuel(), budget);
        match run.ending {
            Ending::Normal(_) => Ok(format!("Ends {}", run.steps)),
            Ending::Loops(loops) => Ok(format!("Loops {}", certificate(loops))),
            Ending::Stopped(limit) => Err(Omission::Stopped(limit)),
            Ending::Blocked(_) => Err(Omission::NoContext),
        }
    };
    let endings = sides.map(ending).transpose()?;

    let observer = script.term(&observer, 0, &mut numbering);
    let count = super::words::natural(binders.len());
    let term = |(name, parameters): &(Name, usize)| {
        script.term(&filling(instance, *name, *parameters), *parameters, &mut numbering)
    };
    let terms = subject.open.terms.iter().map(term).collect();
    let context = |e| script.context(&instance.contexts.get(e).cloned().unwrap_or_default(), &mut numbering);
    let contexts = subject.open.contexts.iter().map(context);
    // The instance has dropped the context variables, so the empty context will do for each.
    let contexts = contexts.chain(subject.open.context_variables.iter().map(|_| "[]".into())).collect();
    let value = |x: &Name| script.term(&instance.apply(&Term::var(*x)), 0, &mut numbering);
    let values = quantified.iter().map(value).collect();
    let separation = format!("Separation {observer} {count} ({}, {})", endings.left, endings.right);
    Ok(Written { separation, terms, contexts, values })
}

/// `\h. C[h a1 .. an]`, for the kernel's context `C`.
fn observer(separation: &Separation, arguments: impl Iterator<Item = Term>) -> Term {
    let h = Name::new("h").unique();
    let observer = separation.fill(&arguments.fold(Term::var(h), Term::app)).bind(&[h]);
    // The context leaves a variable free only if the refuted instance has dropped it.
    observer.variables().into_iter().fold(observer, |observer, x| observer.subst(x, &Term::identity()))
}
