use super::testing::{digests, random_play};
use super::values::callback;
use super::*;
use crate::calculus::{Goal, ML};
use crate::kernel::typing::{Typing, of_goal};
use crate::limits::Limit;
use crate::syntax::{Printer, Scope};
use crate::term::{Pair, Side, Type};
use crate::testing::{budget, cases, file, limits, term};

const BANK: &str = "
       let funds = ref 10 in let withdraw send = (if 10 <= !funds then (send (); funds := !funds - 10)); !funds in withdraw
     ~ let funds = ref 10 in let withdraw send = (if 10 <= !funds then (funds := !funds - 10; send ())); !funds in withdraw";

const TRUE: [&str; 6] = [
    r"\x y. (x + y) * (x + y) ~ \x y. x * x + 2 * x * y + y * y",
    r"\f. f 1; Omega + 0 ~ \f. f 2; Omega",
    r"let x = ref 0 in \f. x := 0; f (); x := 1; f (); !x ~ \f. f (); f (); 1",
    r"\(). let c = ref 0 in (\n. c := !c + n, \(). !c) ~ \(). let c = ref 7 in (\n. c := !c + 2 * n, \(). (!c - 7) / 2)",
    r"\l f. f l ~ \l f. match l with { [] -> f [] | h :: t -> f (h :: t) }",
    r"\n. let rec slow k = if k > 0 then slow (k - 1) in slow (n % 2 * 300) ~ \n. ()",
];

fn typed(sides: &str) -> (Goal, Typing) {
    let file = file(&format!("calculus ml\nclaim it: {sides}\n"));
    let goal = file.claims().next().unwrap().goal().clone();
    let typing = of_goal(&goal).unwrap();
    (goal, typing)
}

fn attack(sides: &str) -> Attack {
    let (goal, typing) = typed(sides);
    Attacker::new(&goal, &typing).find(&budget()).unwrap()
}

fn played(sides: &str, moves: &[Move]) -> Game {
    let (goal, typing) = typed(sides);
    let mut game = Game::new(&goal, &typing);
    for played in std::iter::once(&Move::Start(Vec::new())).chain(moves) {
        game.play(played, 1_000, &budget()).unwrap();
    }
    game
}

fn written(attack: &Attack) -> String {
    Printer::new(ML, &Scope::default()).term(attack.distinction().context()).text
}

#[test]
fn each_false_claim_falls_to_a_shortest_attack() {
    for claim in file(include_str!("false.nfb")).claims() {
        let (goal, name) = (claim.goal(), claim.name.as_str());
        let mut attacker = Attacker::new(goal, &of_goal(goal).unwrap());
        let budget = limits(100_000).start();
        let attack =
            (0..4).find_map(|_| attacker.advance(&budget)).unwrap_or_else(|| panic!("{name} stands"));
        assert!(attack.distinction().is_about(ML, goal), "{name}");
        assert_eq!(attack.game().status(), Status::Won(attack.distinction().ends()), "{name}");
        assert!(name.ends_with(&format!("_{}", attack.game().turns().len())), "{name}: {attack:?}");
    }
}

#[test]
fn no_true_claim_falls() {
    for sides in TRUE {
        let (goal, typing) = typed(sides);
        let mut attacker = Attacker::new(&goal, &typing);
        assert!((0..2).all(|_| attacker.advance(&budget()).is_none()), "{sides}");
        for seed in cases(8) {
            let runs = digests(&goal, &typing, seed, &budget());
            assert!(runs.is_none_or(|runs| runs.left == runs.right), "{sides}, seed {seed}");
        }
    }
}

#[test]
fn a_search_with_nothing_left_to_try_ends() {
    let (goal, typing) = typed(
        r"let b = ref true in \(). b := not (!b); !b ~ let b = ref false in \(). b := not (!b); not (!b)",
    );
    assert!(Attacker::new(&goal, &typing).find(&budget()).is_none());
}

#[test]
fn random_contexts_call_back_in() {
    let (goal, typing) = typed(BANK);
    let differs = |seed| digests(&goal, &typing, seed, &budget()).is_some_and(|it| it.left != it.right);
    assert!((0..20).any(differs));
}

/// Random plays are long and aimless, so their contexts need every counter, flag and cell.
#[test]
fn every_random_win_has_a_context_that_the_kernel_accepts() {
    let mut wins = 0;
    for claim in file(include_str!("false.nfb")).claims() {
        let typing = of_goal(claim.goal()).unwrap();
        for seed in cases(6) {
            let game = random_play(claim.goal(), &typing, seed, 16, &limits(500).start());
            if matches!(game.status(), Status::Won(_)) && is_certain(&game) {
                assert!(Attack::of(&game, &budget()).is_some(), "{}, seed {seed}", claim.name);
                wins += 1;
            }
        }
    }
    assert!(wins > 40, "only {wins}");
}

#[test]
fn a_context_counts_and_checks_only_what_it_must() {
    assert_eq!(written(&attack(r"\x. x / x ~ \x. x * 0 + 1")), r"\hole. let _ = hole 0 in ()");
    assert_eq!(
        written(&attack(r"\f. f 1; f 2; f 3; () ~ \f. f 1; f 2; f 3; Omega")),
        r"\hole. let f _ = () in hole f"
    );
}

#[test]
fn a_long_play_has_a_short_context() {
    for sides in [
        r"let c = ref 0 in \(). c := !c + 1; !c < 60 ~ \(). true",
        r"let d = ref 0 in \f. d := !d + 1; f (); d := !d - 1; !d < 15 ~ \f. f (); true",
    ] {
        let context = written(&attack(sides));
        assert!(context.len() < 300, "{context}");
    }
}

#[test]
fn a_game_shows_the_stores_and_the_calls_that_wait() {
    let game = played(BANK, &[Move::Call(0, callback())]);
    assert_eq!(game.status(), Status::Alike);
    assert_eq!((game.held()[0].name.as_str(), game.callbacks()[0].name.as_str()), ("withdraw", "send"));
    assert_eq!(game.waiting()[0].expects, Type::unit());
    let funds = game.stores().map(|store| store.iter().next().unwrap().1.clone());
    assert_eq!(funds, Pair::new(term("ml", "10"), term("ml", "0")));
}

#[test]
fn after_a_difference_either_side_may_go_on() {
    let game = played(BANK, &[Move::Call(0, callback()), Move::Call(0, callback())]);
    assert_eq!((game.status(), game.parted_at()), (Status::Parted(Side::Right), Some(2)));
    assert!(Attack::of(&game, &budget()).is_none());
    let mut left = game.following(Side::Left).unwrap();
    for _ in 0..2 {
        left.play(&Move::Return(Term::unit()), 100, &budget()).unwrap();
    }
    assert_eq!(left.reply(4), Some(&Reply::Returned(Term::integer(-10))));
    assert_eq!(Attack::of(&left, &budget()).unwrap().distinction().ends(), Side::Left);
}

#[test]
fn an_illegal_move_changes_nothing() {
    let mut game = played(r"\x. x + 1 ~ \x. 1 + x", &[]);
    for (played, illegal) in [
        (Move::Start(Vec::new()), Illegal::Started),
        (Move::Call(1, Term::integer(0)), Illegal::NoSuchFunction),
        (Move::Call(0, Term::unit()), Illegal::NotOfType(Type::Int)),
        (Move::Call(0, term("ml", "1 + 1")), Illegal::NotOfType(Type::Int)),
        (Move::Return(Term::unit()), Illegal::NothingWaits),
    ] {
        assert_eq!(game.play(&played, 100, &budget()), Err(illegal));
        assert_eq!(game.turns().len(), 1);
    }
}

#[test]
fn a_side_that_is_only_slow_has_not_lost() {
    let game = played(r"let rec slow k = if k > 0 then slow (k - 1) in slow 900 ~ ()", &[]);
    assert_eq!(game.turns()[0].replies.left, Some(Reply::Stopped(Limit::Fuel(1_000))));
    assert!(Attack::of(&game, &budget()).is_none());
}
