//! Folding a term back into a definition with parameters.

use crate::notation::Passing;
use crate::syntax::scope::{Definition, Scope};
use crate::term::{Kind, Name, Term};

/// A use of a definition.
pub struct Call {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Under one binder per parameter.
    pub body: Term,
    /// What the definition could see.
    pub before: Scope,
    pub arguments: Vec<Term>,
}

impl Scope {
    /// The definition that `term` was written as, or else one with parameters that unfolds to it.
    pub fn call_of(&self, term: &Term, passing: Passing) -> Option<Call> {
        let (definition, arguments) = match self.source_of(term, passing) {
            Some(source) => (source, Vec::new()),
            None => Templates::new(self.templates(), passing).call(term)?,
        };
        let body = definition.body(passing).clone();
        let before = self.before(definition);
        Some(Call { name: definition.name, parameters: definition.hints(), body, before, arguments })
    }
}

/// A comparison that fails within so many steps is not held against its template.
const SHORT_MISS: u64 = 48;
/// A term with at most so many nodes more than a template is always compared with it.
/// Few such terms lie inside each other.
const SMALL_ARGUMENTS: u64 = 8;
/// In nodes: a larger argument is not taken out from under the binders of a template, if it has to be copied.
const MOST_COPIED: u64 = 1000;

/// Finds calls in the subterms of what is printed, in time that is linear in its size.
///
/// A template that repeats itself nearly fits every link of a long chain. So it may waste only a few times
/// the work that was of use, and is then passed over, which leaves the text longer and just as true.
pub struct Templates<'a> {
    passing: Passing,
    /// Each with the steps that it has wasted.
    candidates: Vec<(&'a Definition, u64)>,
    /// The subterms offered, and the steps of the comparisons that succeeded.
    useful: u64,
    /// Those of all comparisons.
    pub steps: u64,
}

impl<'a> Templates<'a> {
    pub fn new(definitions: Vec<&'a Definition>, passing: Passing) -> Templates<'a> {
        let candidates = definitions.into_iter().map(|definition| (definition, 0)).collect();
        Templates { passing, candidates, useful: 0, steps: 0 }
    }

    pub fn retain(&mut self, is_wanted: impl Fn(Name) -> bool) {
        self.candidates.retain(|(template, _)| is_wanted(template.name));
    }

    pub fn named(&self, name: Name) -> Option<&'a Definition> {
        self.candidates.iter().map(|(template, _)| *template).find(|template| template.name == name)
    }

    /// The first template that unfolds to `term`, with its arguments.
    pub fn call(&mut self, term: &Term) -> Option<(&'a Definition, Vec<Term>)> {
        self.useful += 1;
        let mut comparison = Comparison::default();
        for (template, wasted) in &mut self.candidates {
            let body = template.body(self.passing);
            let Some(surplus) = term.size().checked_sub(body.size()) else { continue };
            if surplus > SMALL_ARGUMENTS && *wasted > 4 * body.size() + 2 * self.useful {
                continue;
            }
            let arguments = comparison.arguments(body, template.parameters, term);
            self.steps += comparison.steps;
            if let Some(arguments) = arguments {
                self.useful += comparison.steps;
                return Some((template, arguments));
            }
            if comparison.steps > SHORT_MISS {
                *wasted += comparison.steps;
            }
        }
        None
    }
}

/// Holds one term against templates. Its lists are kept from one to the next.
#[derive(Default)]
struct Comparison<'t> {
    /// A part of the template, the part of the term in its place, and the binders above them.
    pending: Vec<(&'t Term, &'t Term, u32)>,
    /// A parameter, what stands in its place, and the binders above that.
    uses: Vec<(usize, &'t Term, u32)>,
    steps: u64,
}

impl<'t> Comparison<'t> {
    /// The arguments with which `body` unfolds to `term`. Nothing is copied until all the rest fits.
    fn arguments(&mut self, body: &'t Term, parameters: usize, term: &'t Term) -> Option<Vec<Term>> {
        self.steps = 1;
        term.same_constructor(body).then_some(())?;
        self.find_uses(body, parameters, term)?;
        let mut found = vec![None; parameters];
        for &(parameter, part, binders) in &self.uses {
            let argument = lower(part, binders, &mut self.steps)?;
            (*found[parameter].get_or_insert_with(|| argument.clone()) == argument).then_some(())?;
        }
        found.into_iter().collect()
    }

    fn find_uses(&mut self, body: &'t Term, parameters: usize, term: &'t Term) -> Option<()> {
        self.uses.clear();
        self.pending.clear();
        self.pending.push((body, term, 0));
        while let Some((pattern, part, depth)) = self.pending.pop() {
            self.steps += 1;
            match pattern.kind() {
                _ if pattern.loose() <= depth => (pattern == part).then_some(())?,
                Kind::Bound(index) => {
                    self.uses.push((parameters - 1 - (index - depth) as usize, part, depth))
                }
                _ if pattern.same_constructor(part) && pattern.size() <= part.size() => {
                    let inside = depth + u32::from(pattern.is_lam());
                    let children = pattern.children().iter().zip(part.children());
                    self.pending.extend(children.map(|(pattern, part)| (pattern, part, inside)).rev());
                }
                _ => return None,
            }
        }
        Some(())
    }
}

/// The parameter of `template` that `path` leads into, and the part of `path` that lies above it.
pub fn parameter_on<'p>(
    template: &Definition,
    passing: Passing,
    path: &'p [usize],
) -> Option<(usize, &'p [usize])> {
    let mut pattern = template.body(passing);
    let mut binders = 0;
    for (above, child) in path.iter().enumerate() {
        binders += u32::from(pattern.is_lam());
        pattern = pattern.children().get(*child)?;
        if let Kind::Bound(index) = pattern.kind() {
            let from_last = index.checked_sub(binders)? as usize;
            return Some((template.parameters - 1 - from_last, &path[..=above]));
        }
    }
    None
}

/// `term` as it reads outside `binders` binders, if it uses none of them.
fn lower(term: &Term, binders: u32, steps: &mut u64) -> Option<Term> {
    if term.names_its_context() {
        return None;
    }
    if binders == 0 || term.loose() == 0 {
        return Some(term.clone());
    }
    if term.loose() <= binders || term.size() > MOST_COPIED {
        return None;
    }
    *steps += term.size();
    term.lower(binders)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::file;

    fn chain(links: usize, end: &str) -> String {
        (0..links).map(|link| format!("let x{} = f x{link} in ", link + 1)).collect::<String>() + end
    }

    /// The steps that it takes to offer every subterm of a chain to a template half as long, which never fits.
    fn steps(links: usize) -> u64 {
        let file =
            file(&format!("def t(f, x0) = {}\nterm long: {}", chain(links / 2, "f"), chain(links, "a")));
        let mut templates = Templates::new(file.scope.templates(), Passing::ByValue);
        file.terms().next().unwrap().term.visit(|part| templates.call(part).is_none());
        templates.steps
    }

    #[test]
    fn the_work_on_a_chain_is_linear() {
        assert!(steps(2000) < 15 * steps(200));
    }

    #[test]
    fn a_template_that_often_misses_another_narrowly_is_still_found() {
        let definitions = format!("def a(f, x0) = {}\ndef b(f, x0) = {}", chain(30, "I"), chain(30, "Omega"));
        let calls = "a(g, h h h h h h h h) ".repeat(50) + "b(g, h h h h h h h h)";
        let file = file(&format!("{definitions}\nterm t: {calls}"));
        let printer = crate::syntax::Printer::new(file.calculus, &file.scope);
        assert_eq!(printer.term(&file.terms().next().unwrap().term).text, calls);
    }
}
