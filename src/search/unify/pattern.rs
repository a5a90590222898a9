//! What two terms have in common: a term with variables where they hold different values.

use super::walk::{Sort, Subterm, Walk, roots};
use crate::calculus::CalculusRef;
use crate::search::effort::{PATTERN_NODES, PATTERN_VARIABLES};
use crate::term::{Kind, Name, Names, Pair, Term};

/// The children to follow from the root.
type Path = Vec<usize>;

pub struct Pattern {
    pub term: Term,
    /// Those that stand for any value. Its other variables stand for themselves.
    variables: Vec<Name>,
}

impl Pattern {
    pub fn exactly(term: &Term) -> Pattern {
        Pattern { term: term.clone(), variables: Vec::new() }
    }

    /// The least general pattern of both terms. Its variables are not in `taken`.
    pub fn common(calculus: CalculusRef, a: &Term, b: &Term, taken: Names) -> Option<Pattern> {
        Pattern::exactly(a).widened(calculus, b, taken)
    }

    /// The least general pattern of `other` and of all that this one matches.
    pub fn widened(&self, calculus: CalculusRef, other: &Term, taken: Names) -> Option<Pattern> {
        let own = self.variables.iter().fold(Names::default(), |all, x| all | Names::of(*x));
        let mut walk = Widening { calculus, taken, own, differences: Vec::new(), nodes: PATTERN_NODES };
        let term = walk.with_same_root(roots(&self.term, other))?;
        Some(Pattern { term, variables: walk.differences.into_iter().map(|(x, _)| x).collect() })
    }

    pub fn matches(&self, calculus: CalculusRef, target: &Term) -> bool {
        let value = |x: &Name| {
            let value = target.follow(self.paths(*x).first()?)?;
            is_replaceable(calculus, value).then(|| value.clone())
        };
        let values: Option<Vec<Term>> = self.variables.iter().map(value).collect();
        values.is_some_and(|values| self.term.close(&self.variables).instantiate(&values) == *target)
    }

    /// Where each variable stands. Those at which `instance` has a variable too come last.
    pub fn places(&self, instance: &Term) -> Vec<Vec<Path>> {
        let mut places: Vec<Vec<Path>> = self.variables.iter().map(|x| self.paths(*x)).collect();
        places.sort_by_key(|paths| paths.iter().filter_map(|path| instance.follow(path)).all(Term::is_var));
        places
    }

    /// The walk that made the pattern came by each of these, so they are few.
    fn paths(&self, x: Name) -> Vec<Path> {
        let mut found = Vec::new();
        let mut pending = vec![(&self.term, Path::new())];
        for _ in 0..4 * PATTERN_NODES {
            let Some((term, path)) = pending.pop() else { break };
            let children = term.children().iter().enumerate().rev();
            let holding = children.filter(|(_, child)| child.names().may_contain(x));
            pending.extend(holding.map(|(index, child)| (child, [&path[..], &[index]].concat())));
            if matches!(term.kind(), Kind::Var(y) if *y == x) {
                found.push(path);
            }
        }
        found
    }
}

/// Whether `subst` can put a variable for `term`.
fn is_replaceable(calculus: CalculusRef, term: &Term) -> bool {
    term.loose() == 0 && calculus.substitutes(term)
}

struct Widening<'t> {
    calculus: CalculusRef,
    taken: Names,
    /// The variables of the pattern that is being widened.
    own: Names,
    differences: Vec<(Name, Pair<&'t Term>)>,
    nodes: usize,
}

impl<'t> Walk<'t> for Widening<'t> {
    type Found = Term;

    fn compare(&mut self, here: Pair<Subterm<'t>>) -> Option<Term> {
        self.nodes = self.nodes.checked_sub(1)?;
        let terms = here.map(|it| it.term);
        if !terms.left.names().meets(self.own) && terms.left == terms.right {
            return Some(terms.left.clone());
        }
        let before = (self.differences.len(), self.taken);
        self.with_same_root(here).or_else(|| {
            self.differences.truncate(before.0);
            self.taken = before.1;
            (here.left.sort == Sort::Term).then(|| self.variable_for(terms))?
        })
    }
}

impl<'t> Widening<'t> {
    fn with_same_root(&mut self, here: Pair<Subterm<'t>>) -> Option<Term> {
        let own = here.left.term;
        if own.is_var() && own.names().meets(self.own) || !own.same_constructor(here.right.term) {
            return None;
        }
        let children = self.inside(here)?;
        Some(own.map_children(|index, _| children[index].clone()))
    }

    fn variable_for(&mut self, values: Pair<&'t Term>) -> Option<Term> {
        if self.nodes == 0 || !values.both(|value| is_replaceable(self.calculus, value)) {
            return None;
        }
        if let Some((x, _)) = self.differences.iter().find(|(_, known)| *known == values) {
            return Some(Term::var(*x));
        }
        if self.differences.len() == PATTERN_VARIABLES {
            return None;
        }
        let x = self.taken.variable();
        self.differences.push((x, values));
        Some(Term::var(x))
    }
}
