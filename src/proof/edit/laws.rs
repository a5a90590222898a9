//! The ways to use the hypothesis or an earlier claim inside a typed goal, in either direction.

use super::offers::{MOST_PLACES, Offering, Way};
use super::values::occurrences;
use crate::calculus::Technique;
use crate::driver::written_out;
use crate::kernel::typed::{Law, Skeleton, hypothesis_name, sequent_of};
use crate::kernel::{By, Cited, Facts, Usage, Witness};
use crate::proof::tell::Phrase;
use crate::term::{Name, Pair, Position, Side, Term};
use crate::values::{Sequent, Substitution, Value};

/// Variables that matching leaves open are tried in this many ways.
const MOST_GUESSES: usize = 64;

impl Offering<'_> {
    /// The hypothesis, and then the proved claims, the latest first.
    fn laws(&self, goal: &Sequent) -> Vec<(Name, Sequent)> {
        let assumed = goal.hypothesis.iter().map(|it| (hypothesis_name(), Sequent::clone(&it.law)));
        let proved = |name: &Name| match self.search.relation.cited(*name).ok()? {
            Cited::Lemma(lemma) => Some((*name, sequent_of(self.calculus(), lemma.goal()).ok()?)),
            Cited::Pair(_) => None,
        };
        assumed.chain(self.search.relation.lemma_names(self.goal).iter().rev().filter_map(proved)).collect()
    }

    /// Those that break the order come after the others, and last those of a law whose side fits anything.
    pub(super) fn rewrites(&self, goal: &Sequent) -> Vec<Way> {
        let mut ways = Vec::new();
        for (name, law) in self.laws(goal) {
            let Some(sides) = law.equation() else { continue };
            for (is_backwards, sides) in [(false, sides), (true, sides.mirror())] {
                let usage = Usage { law: name, is_backwards, at: Vec::new(), open: Vec::new() };
                let fits_anything = sides.left.as_variable().is_some();
                for way in self.rewrites_by(goal, &law, sides, &usage) {
                    ways.push(((fits_anything, way.is_circular, is_backwards), way));
                }
            }
        }
        let (unfolded, facts) = self.instances_of_hypothesis(goal);
        ways.extend(unfolded.into_iter().map(|way| ((false, false, false), way)));
        ways.sort_by_key(|(rank, way)| (!way.is_closed(), *rank));
        let mut ways: Vec<Way> = ways.into_iter().map(|(_, way)| way).collect();
        let sound = ways.iter().take_while(|way| !way.is_circular).count();
        ways.splice(sound..sound, facts);
        ways
    }

    /// An instance whose side unfolds matches nothing as it is written.
    /// These ways name it in full: to rewrite what it unfolds to, and to take it as a fact.
    fn instances_of_hypothesis(&self, goal: &Sequent) -> (Vec<Way>, Vec<Way>) {
        let (mut unfolded, mut facts) = (Vec::new(), Vec::new());
        let Some(hypothesis) = &goal.hypothesis else { return (unfolded, facts) };
        let Some(sides) = hypothesis.law.equation() else { return (unfolded, facts) };
        let variables = Law::Assumed(hypothesis).variables();
        let parts = hypothesis.bound.iter().flatten().flat_map(Value::subvalues);
        let smaller: Vec<(usize, Value)> = parts.filter_map(|part| numbered(goal, part)).collect();
        let choices = |name: &Name| match numbered(goal, &Value::variable(*name)) {
            Some(itself) => vec![itself],
            None => smaller.clone(),
        };
        for guess in product(variables.iter().map(choices)) {
            let (open, values): (Vec<usize>, Vec<Value>) = guess.into_iter().unzip();
            let found: Substitution = variables.iter().copied().zip(values).collect();
            let instance = sides.map(|side| side.substituted(&found));
            let whole = Usage { law: hypothesis_name(), is_backwards: false, at: Vec::new(), open };
            let Some(mut fact) = self.using(Technique::Rewrite, &whole).filter(|it| !it.is_circular) else {
                continue;
            };
            let [left, right] = [&instance.left, &instance.right].map(|side| self.phrase(side));
            fact.words =
                vec![Phrase::Words("ih as a fact: ".into()), left, Phrase::Words(" is ".into()), right];
            facts.push(fact);
            for (is_backwards, instance) in [(false, instance.clone()), (true, instance.mirror())] {
                let old = goal.simplifier().simplified(&instance.left);
                let usage = Usage { is_backwards, at: occurrences(goal, &old), ..whole.clone() };
                if old != instance.left && !usage.at.is_empty() {
                    unfolded.extend(self.rewriting(goal, &usage, &old, &instance.right));
                }
            }
        }
        (unfolded, facts)
    }

    fn rewriting(&self, goal: &Sequent, usage: &Usage, old: &Value, new: &Value) -> Option<Way> {
        let mut way = self.using(Technique::Rewrite, usage)?;
        // The goal would unfold again to what it is.
        if way.premises.first().is_some_and(|premise| premise.goal.sequent() == Some(goal)) {
            return None;
        }
        way.words = vec![
            Phrase::Words(format!("{}: ", direction(usage))),
            self.phrase(old),
            Phrase::Words(" to ".into()),
            self.phrase(new),
            Phrase::Words(whereabouts(goal, &usage.at, &occurrences(goal, old))),
        ];
        way.marked = self.marking(goal, &usage.at);
        Some(way)
    }

    /// For each value that fits: all its occurrences at once, and then each alone.
    fn rewrites_by(&self, goal: &Sequent, law: &Sequent, sides: Pair<&Value>, usage: &Usage) -> Vec<Way> {
        let variables = match &goal.hypothesis {
            Some(hypothesis) if usage.law == hypothesis_name() => Law::Assumed(hypothesis).variables(),
            _ => Law::Proved(law).variables(),
        };
        let mut ways = Vec::new();
        for (number, old) in goal.roots().flat_map(Value::subvalues).enumerate().take(MOST_PLACES) {
            let mut found = Substitution::default();
            if !sides.left.fit(old, &mut found) {
                continue;
            }
            let all = occurrences(goal, old);
            let together = (all.len() > 1 && all[0] == number).then_some(all);
            let open: Vec<Name> = variables.iter().copied().filter(|it| !found.contains_key(it)).collect();
            for at in together.into_iter().chain([vec![number]]) {
                for guess in product(open.iter().map(|_| variables_of(goal))) {
                    let mut found = found.clone();
                    found.extend(open.iter().copied().zip(guess.iter().map(|(_, value)| value.clone())));
                    let open = guess.iter().map(|(number, _)| *number).collect();
                    let usage = Usage { at: at.clone(), open, ..usage.clone() };
                    ways.extend(self.rewriting(goal, &usage, old, &sides.right.substituted(&found)));
                }
            }
        }
        ways
    }

    pub(super) fn replacements(&self, goal: &Sequent) -> Vec<Way> {
        let skeleton = Skeleton::of(self.calculus(), goal);
        let laws = self.laws(goal).into_iter().filter(|(_, law)| law.equation().is_none());
        let directions: Vec<_> = laws.flat_map(|(name, _)| [(name, false), (name, true)]).collect();
        let places = Side::BOTH.map(|side| places(&skeleton.sides[side]));
        let mut ways = Vec::new();
        for (law, is_backwards) in directions {
            for side in Side::BOTH {
                let before = if side == Side::Left { 0 } else { skeleton.sides.left.size() };
                for (position, old) in &places[side as usize] {
                    let at = vec![(before + position.0) as usize];
                    let usage = Usage { law, is_backwards, at, open: Vec::new() };
                    let Some(mut way) = self.using(Technique::Replace, &usage) else { continue };
                    way.words = vec![
                        Phrase::Words(format!("{}: ", direction(&usage))),
                        Phrase::Term(written_out(self.calculus(), &skeleton, old)),
                        Phrase::Words(format!(", on the {side}")),
                    ];
                    let mut sides = skeleton.sides.clone();
                    sides[side] = sides[side].replace_at(&[*position], &mut |_| Term::var(Name::hole()));
                    way.marked = vec![self.as_it_stands(skeleton.clone().sequent(&sides))];
                    ways.push(way);
                }
            }
        }
        ways.sort_by_key(|way| (!way.is_closed(), way.is_circular));
        ways
    }

    fn using(&self, technique: Technique, usage: &Usage) -> Option<Way> {
        self.attempt(By::Technique(technique, Some(Witness::Law(usage.clone())))).ok()
    }
}

/// The subterms that use no bound variable and are more than a name.
fn places(side: &Term) -> Vec<(Position, Term)> {
    let mut found = Vec::new();
    let mut pending = vec![(Position(0), side)];
    while let Some((position, term)) = pending.pop().filter(|_| found.len() < MOST_PLACES) {
        // A closed part is a definition or a constant, whose insides the user does not see.
        if term.names().is_empty() && !term.has_unknowns() && position.0 > 0 {
            continue;
        }
        found.extend((term.loose() == 0 && !term.is_var()).then(|| (position, term.clone())));
        let children = term.children().iter().enumerate().rev();
        pending.extend(children.map(|(index, child)| (position.child(term, index), child)));
    }
    found
}

/// `value` with its first number in `goal`.
fn numbered(goal: &Sequent, value: &Value) -> Option<(usize, Value)> {
    goal.subvalues().enumerate().find(|(_, other)| other == value)
}

fn variables_of(goal: &Sequent) -> Vec<(usize, Value)> {
    goal.variables.iter().filter_map(|(name, _)| numbered(goal, &Value::variable(*name))).collect()
}

/// The first ways to take one from each list.
fn product<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.fold(vec![Vec::new()], |taken, list| {
        let longer = taken.iter().flat_map(|start| list.iter().map(move |last| (start, last)));
        longer.map(|(start, last)| [start, std::slice::from_ref(last)].concat()).take(MOST_GUESSES).collect()
    })
}

fn direction(usage: &Usage) -> String {
    format!("{}{}", usage.law, if usage.is_backwards { " backwards" } else { "" })
}

/// Which of `all` the occurrences of a value are those `at`.
fn whereabouts(goal: &Sequent, at: &[usize], all: &[usize]) -> String {
    let sizes = goal.values.map(|values| values.iter().map(Value::size).sum::<usize>());
    let place = |number: usize| match number.checked_sub(sizes.left) {
        None => "on the left",
        Some(rest) if rest < sizes.right => "on the right",
        Some(_) => "in a fact",
    };
    let [number] = *at else { return ", everywhere".into() };
    let near: Vec<usize> = all.iter().copied().filter(|other| place(*other) == place(number)).collect();
    match near.iter().position(|other| *other == number).filter(|_| near.len() > 1) {
        Some(index) => format!(", {} of {} {}", index + 1, near.len(), place(number)),
        None => format!(", {}", place(number)),
    }
}
