use super::*;
use crate::testing::{pair, term};

fn lambda(text: &str) -> Term {
    term("lambda", text)
}

#[test]
fn equality_ignores_bound_names_only() {
    assert_eq!(lambda(r"\x y. x z"), lambda(r"\a b. a z"));
    assert_ne!(lambda(r"\x y. x z"), lambda(r"\x y. x w"));
    assert_ne!(lambda(r"\p q. p q"), lambda(r"\z z. z z"));
    assert_ne!(lambda(r"\z z. z z"), lambda(r"\p q. p q"));
}

#[test]
fn substitution_captures_nothing() {
    assert_eq!(lambda(r"\y. x y").subst(Name::new("x"), &lambda("y")), lambda(r"\a. y a"));
}

#[test]
fn a_context_is_put_for_every_occurrence_of_its_variable() {
    let context = Context::from_iter([Frame::In(Name::new("d")), Frame::AppliedTo(lambda("a"))]);
    let program = term("callcc", r"c[\x. abort(c[x])]").substc(Name::new("c"), &context);
    assert_eq!(program, term("callcc", r"d[(\x. abort(d[x a])) a]"));
}

#[test]
fn a_pair_stands_for_its_injective_renamings_and_its_mirror_image() {
    let stands = |a, b| pair("callcc", a).stands_for(&pair("callcc", b));
    assert!(stands("c[x y] ~ d[y]", "e[a b] ~ c[b]"));
    assert!(stands("c[x y] ~ d[y]", "c[b] ~ e[a b]"));
    assert!(!stands("c[x y] ~ d[y]", "c[x x] ~ d[x]"));
    assert!(!stands("c[x x] ~ d[x]", "c[x y] ~ d[y]"));
    assert!(!stands("c[x] ~ d[x]", "c[x] ~ c[x]"));
    assert!(!stands("top[x] ~ top[y]", "c[x] ~ c[y]"));
    assert!(!stands("?t ~ x", "?s ~ x"));
}

#[test]
fn positions_count_subterms_in_reading_order() {
    let whole = lambda("f (g x)");
    for (position, text) in ["f (g x)", "f", "g x", "g", "x"].into_iter().enumerate() {
        assert_eq!(whole.at(Position(position as u64)), Some(&lambda(text)));
    }
    assert_eq!(whole.at(Position(5)), None);
    assert_eq!(whole.first_difference(&lambda("f (h x)")), Some(vec![1, 0]));
}

#[test]
fn a_fresh_name_is_found_when_every_short_one_is_taken() {
    let mut taken = Names::default();
    let names: rustc_hash::FxHashSet<Name> = (0..200).map(|_| taken.variable()).collect();
    assert_eq!(names.len(), 200);
}

#[test]
fn deep_terms_are_compared_rewritten_and_dropped() {
    let f = lambda("f");
    let x = Name::new("x");
    let shapes: [fn(Term, Term) -> Term; 3] =
        [Term::app, |f, t| Term::app(t, f), |_, t| Term::lam(Name::new("u"), t)];
    for wrap in shapes {
        let deep = |leaf: &str| (0..100_000).fold(lambda(leaf), |term, _| wrap(f.clone(), term));
        assert!(deep("x").subst(x, &lambda("y")) == deep("y"));
        assert!(deep("x") != deep("y"));
    }
}

#[test]
fn sharing_keeps_enormous_terms_cheap() {
    let doubled = |leaf: &str| (0..100).fold(lambda(leaf), |term, _| Term::app(term.clone(), term));
    assert_eq!(doubled("x").size(), u64::MAX);
    assert!(doubled("x").subst(Name::new("x"), &lambda("y")) == doubled("y"));
}
