//! The evaluator, for use without the command line.

use crate::limits::Limits;
use crate::run::Run;
use crate::storage::Source;
use crate::syntax::parse_term;

/// A term that is ready to be evaluated.
///
/// ```
/// let expression = diacritic::Expression::parse("def K = \\x y. x", "lambda", "K I I")?;
/// let evaluated = expression.evaluate(1000);
/// assert_eq!((evaluated.outcome, evaluated.steps), ("value", 2));
/// assert_eq!(evaluated.result, "\\x. x");
/// # Ok::<(), String>(())
/// ```
pub struct Expression(Run);

/// What `diacritic eval --json` reports.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluated {
    /// `value`, `open-stuck`, `diverges`, `out-of-fuel` and so on.
    pub outcome: &'static str,
    pub steps: u64,
    /// With definitions written out. One past the size limit is cut short.
    pub result: String,
    /// In `ml`, the name and the content of each cell, the oldest first.
    pub store: Vec<(String, String)>,
}

impl Expression {
    /// Reads `term` in `calculus`, with the definitions of `file`, the text of an `.nfb` file.
    /// The error is the message that the command would print.
    pub fn parse(file: &str, calculus: &str, term: &str) -> Result<Expression, String> {
        let scope = Source::new("file", file).parse()?.scope;
        let calculus = crate::calculus::named(calculus)?;
        let term = parse_term(term, calculus, &scope).map_err(|errors| errors.render("term", term))?;
        Ok(Expression(Run::new(calculus, &scope, term)))
    }

    /// Takes at most `fuel` steps.
    pub fn evaluate(&self, fuel: u64) -> Evaluated {
        let finished = self.0.evaluate(&Limits { fuel, timeout: None, ..Limits::default() }.start());
        let printer = self.0.printer().plain();
        let contents = finished.cells().contents(printer, usize::MAX);
        let store = contents.into_iter().map(|(cell, content)| (cell.to_string(), content.text)).collect();
        let evaluation = finished.evaluation;
        let result = printer.term(&evaluation.last.term()).text;
        Evaluated { outcome: evaluation.ending.outcome().name(), steps: evaluation.steps, result, store }
    }
}
