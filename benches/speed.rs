//! The evaluator against its peers: the `lambda_calculus` crate, and Racket where it is installed.
//! Arguments choose among the [`PARTS`].

use diacritic::Expression;
use lambda_calculus::{CBV, NOR, Term, abs, app};
use std::fs::File;
use std::iter::Peekable;
use std::process::Command;
use std::time::Instant;

const WORKLOADS: &str = include_str!("../tests/cases/bench.nfb");
const HANDLERS_IN_RACKET: &str = include_str!("inputs/handlers.rkt");

const PARTS: [(&str, fn()); 4] =
    [("queens", queens), ("evaluation", evaluation), ("normal-order", normal_order), ("handlers", handlers)];
const PEERS_HEADING: &str =
    "\n| work | steps | diacritic | peer | its time | diacritic is |\n|---|---|---|---|---|---|";

/// A term as the peers need it.
enum Tree {
    Name(String),
    Lam(String, Box<Tree>),
    App(Box<Tree>, Box<Tree>),
    Reset(Box<Tree>),
}

impl Tree {
    /// Reads what `diacritic` prints.
    fn read(text: &str) -> Tree {
        let spaced = "\\.()<>".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
        Tree::application(&mut spaced.split_whitespace().peekable())
    }

    fn application<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Tree {
        let mut parts = Vec::new();
        while let Some(word) = words.next_if(|word| !matches!(*word, ")" | ">")) {
            parts.push(match word {
                "\\" => {
                    let names: Vec<&str> = words.take_while(|word| *word != ".").collect();
                    names
                        .iter()
                        .rfold(Tree::application(words), |body, name| Tree::Lam((*name).into(), body.into()))
                }
                "(" | "<" => {
                    let inside = Tree::application(words);
                    if words.next() == Some(">") { Tree::Reset(inside.into()) } else { inside }
                }
                name => Tree::Name(name.into()),
            });
        }
        parts.into_iter().reduce(|f, a| Tree::App(f.into(), a.into())).unwrap()
    }

    fn for_crate(&self, binders: &[&str]) -> Term {
        match self {
            Tree::Name(name) => {
                Term::Var(binders.iter().rev().position(|binder| binder == name).unwrap() + 1)
            }
            Tree::Lam(name, body) => abs(body.for_crate(&[binders, &[name]].concat())),
            Tree::App(f, a) => app(f.for_crate(binders), a.for_crate(binders)),
            Tree::Reset(_) => unreachable!("the crate has no control operators"),
        }
    }

    fn for_racket(&self) -> String {
        match self {
            Tree::Name(name) => name.clone(),
            Tree::Lam(name, body) => format!("(lambda ({name}) {})", body.for_racket()),
            Tree::App(f, a) => match (f.for_racket().as_str(), &**a) {
                ("shift", Tree::Lam(k, body)) => format!("(shift {k} {})", body.for_racket()),
                (f, a) => format!("({f} {})", a.for_racket()),
            },
            Tree::Reset(body) => format!("(reset {})", body.for_racket()),
        }
    }
}

/// The least time in milliseconds, of three runs or as many as fit in two seconds.
fn best(mut run: impl FnMut()) -> f64 {
    let began = Instant::now();
    let once = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..)
        .take_while(|count| *count < 3 || began.elapsed().as_secs() < 2)
        .map(once)
        .fold(f64::INFINITY, f64::min)
}

fn in_crate(tree: &Tree, steps: u64) -> Option<f64> {
    let term = tree.for_crate(&[]);
    Some(best(|| assert_eq!(term.clone().reduce(CBV, 0) as u64, steps)))
}

fn in_racket(tree: &Tree, _: u64) -> Option<f64> {
    racket("", &tree.for_racket())
}

/// Racket times itself, so its start and its compiler are left out.
fn racket(definitions: &str, work: &str) -> Option<f64> {
    let module = format!(
        "#lang racket/base (require racket/control)
         {definitions}
         (define (run) {work})
         (define (once) (collect-garbage) (define start (current-inexact-milliseconds)) (run) (- (current-inexact-milliseconds) start))
         (display (apply min (for/list ([run 5]) (once))))"
    );
    let file = tempfile::Builder::new().suffix(".rkt").tempfile().unwrap();
    std::fs::write(&file, module).unwrap();
    let output = Command::new("racket").arg(file.path()).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).parse().unwrap())
}

fn comparison(ours: f64, theirs: f64) -> String {
    if theirs > ours {
        format!("{:.1} times faster", theirs / ours)
    } else {
        format!("{:.1} times slower", ours / theirs)
    }
}

/// The steps and the least time of an evaluation.
fn in_machine(calculus: &str, work: &str) -> (u64, f64) {
    let expression = Expression::parse(WORKLOADS, calculus, work).unwrap();
    let steps = expression.evaluate(u64::MAX).steps;
    (steps, best(|| assert_eq!(expression.evaluate(u64::MAX).outcome, "value")))
}

fn row(calculus: &str, work: &str, peer: &str, measure: fn(&Tree, u64) -> Option<f64>) {
    let (steps, ours) = in_machine(calculus, work);
    let unfolded = Expression::parse(WORKLOADS, calculus, work).unwrap().evaluate(0).result;
    print_row(work, steps, ours, peer, measure(&Tree::read(&unfolded), steps));
}

fn print_row(work: &str, steps: u64, ours: f64, peer: &str, theirs: Option<f64>) {
    let against = match theirs {
        None => "not installed, so skipped | ".into(),
        Some(theirs) => format!("{theirs:.1} ms | {}", comparison(ours, theirs)),
    };
    println!("| `{work}` | {steps} | {ours:.2} ms | {peer} | {against} |");
}

/// The steps and the least time of a whole `eval`, which reads the term from its input and prints the result.
fn command(flags: &str, term: &str) -> (u64, f64) {
    let directory = tempfile::tempdir().unwrap();
    let [file, input, output] = ["bench.nfb", "input", "output"].map(|name| directory.path().join(name));
    std::fs::write(&file, WORKLOADS).unwrap();
    std::fs::write(&input, term).unwrap();
    let time = best(|| {
        let mut eval = Command::new(env!("CARGO_BIN_EXE_diacritic"));
        eval.arg("eval").arg(&file).args(["-e", "-", "--fuel", "1000000000"]).args(flags.split(' '));
        eval.stdin(File::open(&input).unwrap()).stdout(File::create(&output).unwrap());
        assert!(eval.status().unwrap().success());
    });
    let printed = std::fs::read_to_string(&output).unwrap();
    let (_, steps) = printed.rsplit_once(" after ").unwrap();
    (steps.split(' ').next().unwrap().parse().unwrap(), time)
}

const NORMAL_ORDER: &str = "--calculus head --normalize";

fn cost_of_a_step() {
    println!("\n| work | order | steps | a step takes | in steps by value |\n|---|---|---|---|---|");
    let (_, start) = command("--calculus lambda", "I");
    for (by_value, by_name) in [("factorial(9)", "factorial(8)"), ("tower(24)", "tower(23)")] {
        let mut unit = None;
        for (work, order, flags) in [
            (by_value, "by value", "--calculus lambda"),
            (by_name, "head", "--calculus head"),
            (by_name, "normal", NORMAL_ORDER),
        ] {
            let (steps, time) = command(flags, work);
            let step = (time - start) * 1e6 / steps as f64;
            let ratio = step / *unit.get_or_insert(step);
            println!("| `{work}` | {order} | {steps} | {step:.1} ns | {ratio:.1} |");
        }
    }
}

fn normal_order_row(work: &str) {
    let (steps, ours) = command(NORMAL_ORDER, work);
    let unfolded = Expression::parse(WORKLOADS, "lambda", work).unwrap().evaluate(0).result;
    let term = Tree::read(&unfolded).for_crate(&[]);
    let theirs = best(|| assert_eq!(term.clone().reduce(NOR, 0) as u64, steps));
    println!("| `{work}` | {steps} | {ours:.1} ms | {theirs:.1} ms | {} |", comparison(ours, theirs));
}

fn growth_row(shape: &str, term: fn(usize) -> String) {
    let [small, large] = [20_000, 200_000].map(|n| command(NORMAL_ORDER, &term(n)).1);
    println!("| {shape} | {small:.0} ms | {large:.0} ms | {:.1} |", large / small);
}

/// `\v0 .. vn. I f v0 .. vn`
fn far_variables(n: usize) -> String {
    let names: String = (0..n).map(|number| format!(" v{number}")).collect();
    format!(r"\{names}. I f{names}")
}

fn normal_order() {
    cost_of_a_step();
    println!("\n| work | steps | diacritic | `lambda_calculus` | diacritic is |\n|---|---|---|---|---|");
    for work in ["factorial(6)", "tower(18)", "6 6", "7 7"] {
        normal_order_row(work);
    }
    println!("\n| normal form | n = 20,000 | n = 200,000 | time grows by |\n|---|---|---|---|");
    growth_row("n deep", |n| format!("{n} (I f) a"));
    growth_row("n wide", |n| format!(r"{n} (\t. t (I a)) f"));
    growth_row("n nested binders", |n| format!(r"\a. {n} (\t b. b a t) a"));
    growth_row("n binders, all used innermost", far_variables);
}

fn queens() {
    let queens =
        Expression::parse(include_str!("../samples/queens.nfb"), "shift", "length (queens 8) == 92").unwrap();
    let found = queens.evaluate(u64::MAX);
    assert_eq!(found.result, r"\t f. t");
    let time = best(|| assert_eq!(queens.evaluate(u64::MAX).steps, found.steps));
    println!("\nAll 92 solutions of eight queens: {} steps, {time:.0} ms", found.steps);
}

fn evaluation() {
    println!("{PEERS_HEADING}");
    row("lambda", "tower(20)", "`lambda_calculus`", in_crate);
    row("lambda", "factorial(6)", "`lambda_calculus`", in_crate);
    row("lambda", "tower(24)", "Racket", in_racket);
    row("lambda", "factorial(9)", "Racket", in_racket);
    row("shift", "choices(20)", "`racket/control`", in_racket);
}

fn handlers() {
    // A debug build only shows that the rows run.
    let n = if cfg!(debug_assertions) { 8 } else { 20 };
    println!("{PEERS_HEADING}");
    for name in ["counter", "search"] {
        let work = format!("{name}({n})");
        let (steps, ours) = in_machine("handlers", &work);
        print_row(
            &work,
            steps,
            ours,
            "`racket/control`",
            racket(HANDLERS_IN_RACKET, &format!("({name} {n})")),
        );
    }
    println!("\n| an operation, with a recursion | 10 deep | 1,000 deep | 100,000 deep |\n|---|---|---|---|");
    for place in ["under", "around"] {
        let times = [1, 3, 5].map(|digits| {
            let (_, time) = in_machine("handlers", &format!("{place}({digits}, {})", n + 2));
            format!("{:.0} ns", time * 1e6 / f64::from(1 << (n + 2)))
        });
        println!("| {place} its handler | {} |", times.join(" | "));
    }
    let (steps, time) = in_machine("handlers", "nested(5)");
    println!("\nAn operation through 100,000 nested handlers: {steps} steps, {time:.0} ms");
}

fn main() {
    // Cargo adds `--bench`.
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    if let Some(word) = chosen.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no part `{word}`; the parts are {}", names.join(", "));
        std::process::exit(2);
    }
    let parts = move || {
        for (name, part) in PARTS {
            if chosen.is_empty() || chosen.iter().any(|word| word == name) {
                part();
            }
        }
    };
    // The peer crate recurses on the depth of its terms.
    std::thread::Builder::new().stack_size(1 << 30).spawn(parts).unwrap().join().unwrap();
}
