//! The evaluator against its peers: the `lambda_calculus` crate, and Racket where it is installed.

use diacritic::Expression;
use lambda_calculus::{CBV, Term, abs, app};
use std::iter::Peekable;
use std::process::Command;
use std::time::Instant;

const WORKLOADS: &str = include_str!("../tests/cases/bench.nfb");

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

/// Racket times itself, so its start and its compiler are left out.
fn in_racket(tree: &Tree, _: u64) -> Option<f64> {
    let module = format!(
        "#lang racket/base (require racket/control) (define (run) {})
         (define (once) (collect-garbage) (define start (current-inexact-milliseconds)) (run) (- (current-inexact-milliseconds) start))
         (display (apply min (for/list ([run 5]) (once))))",
        tree.for_racket()
    );
    let file = tempfile::Builder::new().suffix(".rkt").tempfile().unwrap();
    std::fs::write(&file, module).unwrap();
    let output = Command::new("racket").arg(file.path()).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).parse().unwrap())
}

fn row(calculus: &str, work: &str, peer: &str, measure: fn(&Tree, u64) -> Option<f64>) {
    let expression = Expression::parse(WORKLOADS, calculus, work).unwrap();
    let steps = expression.evaluate(u64::MAX).steps;
    let ours = best(|| assert_eq!(expression.evaluate(u64::MAX).outcome, "value"));
    let against = match measure(&Tree::read(&expression.evaluate(0).result), steps) {
        None => "not installed, so skipped | ".into(),
        Some(theirs) if theirs > ours => format!("{theirs:.1} ms | {:.1} times faster", theirs / ours),
        Some(theirs) => format!("{theirs:.1} ms | {:.1} times slower", ours / theirs),
    };
    println!("| `{work}` | {steps} | {ours:.2} ms | {peer} | {against} |");
}

fn main() {
    println!("| work | steps | diacritic | peer | its time | diacritic is |\n|---|---|---|---|---|---|");
    let rows = || {
        row("lambda", "tower(20)", "`lambda_calculus`", in_crate);
        row("lambda", "factorial(6)", "`lambda_calculus`", in_crate);
        row("lambda", "tower(24)", "Racket", in_racket);
        row("lambda", "factorial(9)", "Racket", in_racket);
        row("shift", "choices(20)", "`racket/control`", in_racket);
    };
    // The peer crate recurses on the depth of its terms.
    std::thread::Builder::new().stack_size(1 << 30).spawn(rows).unwrap().join().unwrap();
}
