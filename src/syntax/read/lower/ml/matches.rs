//! Patterns as a tree of flat matches and `==`, which looks at each part of the value once, from left to right.

use super::coverage::{Coverage, Known};
use super::names::builtin_op;
use super::terms::tuple;
use super::{Binder, Level, Lowering};
use crate::notation::let_in;
use crate::syntax::counted;
use crate::syntax::read::lower::{Outcome, Stop, fail};
use crate::syntax::tree::{Arm, ExprId, Ident, Meaning, Pattern, Shape, Tokens, TypeExpr};
use crate::term::{Constructor, DataType, Integer, Kind, Name, Op, Primitive, Term, builtin};
use rustc_hash::FxHashMap;

pub struct Branch<'a, 'b> {
    pub pattern: &'a Pattern,
    /// Lowers its body, wherever the branch is taken.
    pub body: &'b dyn Fn(&mut Lowering<'a>) -> Outcome,
}

pub enum Subject {
    At(Level),
    Term(Term),
}

/// A pattern, or the items of `[a, b, c]` from one on.
#[derive(Clone, Copy)]
struct Part<'a> {
    pattern: &'a Pattern,
    skipped: usize,
}

/// What a part of the value has to be.
#[derive(Clone)]
enum Demand<'a> {
    Integer(&'a Integer),
    Made(Constructor, Vec<Part<'a>>),
}

#[derive(Clone)]
struct Test<'a> {
    level: Level,
    demand: Demand<'a>,
    tokens: &'a Tokens,
}

/// A branch that may still be taken.
#[derive(Clone, Default)]
struct Candidate<'a> {
    branch: usize,
    /// What is left to look at, the leftmost first.
    tests: Vec<Test<'a>>,
    variables: Vec<(&'a Ident, Level)>,
    types: Vec<(&'a TypeExpr, Level)>,
}

/// One `match` as it is lowered.
struct Tree<'a, 'b> {
    branches: &'b [Branch<'a, 'b>],
    head: &'b Tokens,
    coverage: Coverage,
}

impl Candidate<'_> {
    fn test_of(&self, level: Level) -> Option<usize> {
        self.tests.iter().position(|test| test.level == level)
    }
}

impl<'a> Lowering<'a> {
    #[inline(never)]
    pub fn matching(&mut self, subject: ExprId, arms: &'a [Arm], head: &Tokens) -> Outcome {
        let subject = self.term(subject)?;
        let bodies: Vec<_> = arms.iter().map(|arm| |lowering: &mut Self| lowering.term(arm.body)).collect();
        let branches: Vec<_> =
            arms.iter().zip(&bodies).map(|(arm, body)| Branch { pattern: &arm.pattern, body }).collect();
        self.decide(Subject::Term(subject), &branches, head)
    }

    pub fn decide(&mut self, subject: Subject, branches: &[Branch<'a, '_>], head: &Tokens) -> Outcome {
        /// That of a subject which is looked at once, and so needs no binder.
        const UNBOUND: Level = Level::MAX;
        let outside = self.depth;
        let is_made = |it: &Branch| {
            !matches!(it.pattern.shape, Shape::Variable(_) | Shape::Integer(_) | Shape::Typed(_))
        };
        let is_ignored = |it: &Branch| it.pattern.as_variable().is_some_and(|it| it.name == Name::hole());
        let needs_no_name =
            branches.first().is_some_and(is_made) && branches.iter().all(|it| is_made(it) || is_ignored(it));
        let (level, term) = match subject {
            Subject::At(level) => (level, None),
            Subject::Term(term) if needs_no_name => (UNBOUND, Some(term)),
            Subject::Term(term) => self.level_of(&term).map_or((outside, Some(term)), |level| (level, None)),
        };
        let mut candidates = Vec::new();
        for (branch, Branch { pattern, .. }) in branches.iter().enumerate() {
            let mut candidate = Candidate { branch, ..Candidate::default() };
            self.ask(&mut candidate, 0, level, &[Part { pattern, skipped: 0 }])?;
            candidates.push(candidate);
        }
        let mut tree = Tree { branches, head, coverage: Coverage::new(level, branches.len()) };
        let decided = match term {
            None => self.choose(&mut tree, &candidates)?,
            Some(subject) if level == UNBOUND => self.test(&mut tree, subject, &candidates)?,
            Some(subject) => {
                self.depth += 1;
                let body = self.choose(&mut tree, &candidates)?;
                self.depth = outside;
                let_in(hint(&candidates, level), 0, subject, body)
            }
        };
        self.review(&tree)?;
        Ok(decided)
    }

    /// The binder that `term` is, unless it is a template's parameter, which stands for any term.
    fn level_of(&self, term: &Term) -> Option<Level> {
        let Kind::Bound(index) = term.kind() else { return None };
        Some(self.depth - 1 - index).filter(|level| *level >= self.template)
    }

    fn review(&mut self, Tree { branches, head, coverage }: &Tree<'a, '_>) -> Outcome<()> {
        if let Some(missing) = coverage.missing() {
            let message = match branches {
                [only] if only.pattern.tokens == **head => {
                    format!("this pattern does not fit `{missing}`, and then the program never ends")
                }
                _ => {
                    format!("a branch is missing: this `match` has none for `{missing}`, and then never ends")
                }
            };
            self.warn(message, head);
        }
        for Branch { pattern, body } in coverage.unreached().map(|index| &branches[index]) {
            self.warn(
                "this branch is never reached, since those before it take all that fits it".into(),
                &pattern.tokens,
            );
            // It is in no term, but its errors are errors all the same.
            let outside = self.depth;
            pattern.variables().for_each(|variable| self.bind(variable));
            body(self)?;
            self.depth = outside;
        }
        Ok(())
    }

    /// Asks `parts` of the binders from `first` on, as the tests of `candidate` from `place` on.
    fn ask(
        &self,
        candidate: &mut Candidate<'a>,
        place: usize,
        first: Level,
        parts: &[Part<'a>],
    ) -> Outcome<()> {
        let mut tests = Vec::new();
        for (index, &Part { mut pattern, skipped }) in parts.iter().enumerate() {
            let level = first + index as Level;
            while let Shape::Typed(ty) = &pattern.shape {
                candidate.types.push((ty, level));
                pattern = &pattern.parts[0];
            }
            match pattern.as_variable() {
                Some(variable) => candidate.variables.push((variable, level)),
                None => tests.push(Test {
                    level,
                    demand: self.demand(pattern, skipped)?,
                    tokens: &pattern.tokens,
                }),
            }
        }
        candidate.tests.splice(place..place, tests);
        Ok(())
    }

    fn demand(&self, pattern: &'a Pattern, skipped: usize) -> Outcome<Demand<'a>> {
        let whole = |pattern| Part { pattern, skipped: 0 };
        let constructor = match &pattern.shape {
            Shape::Integer(value) => return Ok(Demand::Integer(value)),
            Shape::List => {
                return Ok(match pattern.parts.get(skipped) {
                    Some(item) => Demand::Made(
                        builtin::cons(),
                        vec![whole(item), Part { pattern, skipped: skipped + 1 }],
                    ),
                    None => Demand::Made(builtin::nil(), Vec::new()),
                });
            }
            Shape::Named(name) => self.constructor_named(name)?,
            Shape::Cons => builtin::cons(),
            _ => tuple(pattern.parts.len(), &pattern.tokens)?,
        };
        if pattern.parts.len() != constructor.fields() {
            let has = counted(constructor.fields(), "field");
            return fail(
                format!("`{}` has {has}, and not {}", constructor.name(), pattern.parts.len()),
                &pattern.tokens,
            );
        }
        Ok(Demand::Made(constructor, pattern.parts.iter().map(whole).collect()))
    }

    fn constructor_named(&self, Ident { name, tokens }: &Ident) -> Outcome<Constructor> {
        let op = match self.exprs.meaning(tokens.start) {
            Some(Meaning::Defined(id)) if self.file.scope[id].is_broken => return Err(Stop::AlreadyReported),
            Some(_) => self.op_named(*name, tokens.start),
            None => builtin_op(*name),
        };
        match op {
            Some(Op::Construct(constructor)) => Ok(constructor),
            _ => {
                let why = crate::syntax::advice::of_another_calculus(*name, &self.file.scope);
                let undeclared =
                    || format!("`{name}` is no constructor; declare it as in `data T = {name} Int | ..`");
                fail(why.unwrap_or_else(undeclared), tokens)
            }
        }
    }

    /// The first of `candidates` that fits.
    fn choose(&mut self, tree: &mut Tree<'a, '_>, candidates: &[Candidate<'a>]) -> Outcome {
        for _ in 0..=candidates.len() {
            self.spend(tree.head)?;
        }
        let Some(first) = candidates.first() else {
            tree.coverage.miss();
            return Ok(Term::never());
        };
        crate::stack::deep(|| match first.tests.first() {
            Some(test) => {
                let subject = self.placed(self.variable(test.level), test.tokens);
                self.test(tree, subject, candidates)
            }
            None => self.take(tree, first),
        })
    }

    fn take(&mut self, tree: &mut Tree<'a, '_>, candidate: &Candidate<'a>) -> Outcome {
        tree.coverage.reach(candidate.branch);
        for (variable, level) in &candidate.variables {
            self.binders[variable.tokens.start] = Binder::At(*level);
        }
        // `let _ = (x : T) in ..` gives a part its type.
        let outside = self.depth;
        let mut typed = Vec::new();
        for (ty, level) in &candidate.types {
            typed.push(self.annotated(self.variable(*level), ty, &ty.tokens)?);
            self.depth += 1;
        }
        let body = (tree.branches[candidate.branch].body)(self)?;
        self.depth = outside;
        Ok(typed.into_iter().rfold(body, |body, value| let_in(Name::hole(), 0, value, body)))
    }

    /// Looks at `subject`, which is what the first candidate tests first.
    fn test(&mut self, tree: &mut Tree<'a, '_>, subject: Term, candidates: &[Candidate<'a>]) -> Outcome {
        let first = &candidates[0].tests[0];
        let tests = candidates.iter().filter_map(|it| Some(&it.tests[it.test_of(first.level)?]));
        if let Some(other) = tests.into_iter().find(|it| type_of(it) != type_of(first)) {
            let name = |test| type_of(test).map_or("Int", |of| of.name().as_str());
            let note = format!("this one is for `{}`", name(first));
            self.file.second_place = Some((other.tokens.clone(), (note, first.tokens.clone())));
            let message = format!(
                "this pattern is for the type `{}`, but an earlier one is for `{}`",
                name(other),
                name(first)
            );
            return fail(message, other.tokens);
        }
        let term = match type_of(first) {
            Some(of) => self.by_constructor(tree, subject, of, candidates)?,
            None => self.by_integer(tree, &subject, candidates)?,
        };
        Ok(self.placed(term, first.tokens))
    }

    fn by_constructor(
        &mut self,
        tree: &mut Tree<'a, '_>,
        subject: Term,
        of: DataType,
        candidates: &[Candidate<'a>],
    ) -> Outcome {
        let level = candidates[0].tests[0].level;
        let first_field = self.depth;
        let mut children = vec![subject];
        for constructor in of.constructors() {
            let mut left = Vec::new();
            for candidate in candidates {
                match candidate.test_of(level).map(|place| (place, &candidate.tests[place].demand)) {
                    None => left.push(candidate.clone()),
                    Some((place, Demand::Made(own, fields))) if *own == constructor => {
                        let mut rest = candidate.clone();
                        rest.tests.remove(place);
                        self.ask(&mut rest, place, first_field, fields)?;
                        left.push(rest);
                    }
                    Some(_) => {}
                }
            }
            self.depth += constructor.fields() as Level;
            tree.coverage.learn(level, Known::Made(constructor, first_field));
            let body = self.choose(tree, &left)?;
            tree.coverage.forget(level);
            children.push(
                (first_field..self.depth).rfold(body, |body, field| Term::lam(hint(&left, field), body)),
            );
            self.depth = first_field;
        }
        Ok(Term::op(Op::Match(of), children))
    }

    fn by_integer(
        &mut self,
        tree: &mut Tree<'a, '_>,
        subject: &Term,
        candidates: &[Candidate<'a>],
    ) -> Outcome {
        let level = candidates[0].tests[0].level;
        let mut cases: Vec<(&Integer, &Tokens, Vec<Candidate>)> = Vec::new();
        let mut places = FxHashMap::default();
        let mut others = Vec::new();
        for mut candidate in candidates.iter().cloned() {
            match candidate.test_of(level).map(|place| candidate.tests.remove(place)) {
                Some(Test { demand: Demand::Integer(value), tokens, .. }) => {
                    let place = *places.entry(value).or_insert_with(|| {
                        cases.push((value, tokens, others.clone()));
                        cases.len() - 1
                    });
                    cases[place].2.push(candidate);
                }
                _ => {
                    self.file.charge(cases.len() as u64, tree.head)?;
                    cases.iter_mut().for_each(|(_, _, left)| left.push(candidate.clone()));
                    others.push(candidate);
                }
            }
        }
        let unnamed = (0..).map(Integer::from).find(|it| !places.contains_key(it)).unwrap_or_default();
        tree.coverage.learn(level, Known::Integer(unnamed));
        let mut term = self.choose(tree, &others)?;
        for (value, tokens, left) in cases.iter().rev() {
            tree.coverage.learn(level, Known::Integer((*value).clone()));
            let value = self.placed(Term::integer((*value).clone()), tokens);
            let is_it = Term::primitive(Primitive::Equal, [subject.clone(), value]);
            term = Term::conditional(is_it, self.choose(tree, left)?, term);
        }
        tree.coverage.forget(level);
        Ok(term)
    }
}

/// `None` for `Int`.
fn type_of(test: &Test) -> Option<DataType> {
    if let Demand::Made(constructor, _) = test.demand { Some(constructor.of()) } else { None }
}

/// The name that a binder of the tree is printed with.
fn hint(candidates: &[Candidate], level: Level) -> Name {
    let mut variables = candidates.iter().flat_map(|it| &it.variables);
    match variables.find(|(variable, own)| *own == level && variable.name != Name::hole()) {
        Some((variable, _)) => variable.name,
        None if candidates.iter().any(|it| it.test_of(level).is_some()) => Name::new("v"),
        None => Name::hole(),
    }
}
