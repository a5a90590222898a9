//! The command line, from which the help, the man page and the completions are made.

use crate::calculus::{self, CalculusRef};
use crate::export::Format;
use crate::moves::Pace;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

/// Explore and check normal-form bisimulations
///
/// With no command, opens the explorer: on FILE, on the claim or term of -e, or on a list of
/// samples and recent files.
///
/// Exit status: 0 if every claim holds (for trace, eval and export: if it ran), 1 if one does
/// not, 2 for a wrong call or a file that cannot be read or parsed, and with --strict for a warning.
#[derive(Parser)]
#[command(name = "diacritic", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A proof file (.nfb) to explore or to start, a .bils file, or the name of a sample
    pub file: Option<PathBuf>,
    /// Start the explorer on the tutorial
    #[arg(long, conflicts_with = "file")]
    pub tutorial: bool,
    /// Draw the explorer in ASCII only
    #[arg(long)]
    pub ascii: bool,
    /// The explorer's theme: dark, light, high-contrast, colour-blind, or one of your own
    #[arg(long, value_name = "NAME")]
    pub theme: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// A claim 't ~ s' or a term; beside FILE it sees that file's definitions. `-` is standard input
    #[arg(short = 'e', long = "expr", value_name = "TEXT", global = true, allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The calculus of -e [default: the last one of FILE, or lambda, or the one that it needs]
    #[arg(long, value_name = "NAME", global = true, ignore_case = true, value_parser = calculus_names())]
    pub calculus: Option<CalculusRef>,
    /// The most steps of one evaluation [default: 1000000; for eval 10000000; ten times that to run a term with the prelude]
    #[arg(long, value_name = "N", global = true)]
    pub fuel: Option<u64>,
    /// The most seconds for one claim; 0 for no limit [default: 10]
    #[arg(long, value_name = "SECONDS", global = true, value_parser = seconds)]
    pub timeout: Option<f64>,
    /// Write one JSON object to standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// End with status 2 if there is a warning
    #[arg(long, global = true)]
    pub strict: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check the relations as written; never adds a pair
    Check {
        #[command(flatten)]
        claims: Claims,
        /// Do not search for missing derivations or witnesses
        #[arg(long)]
        no_search: bool,
    },
    /// Search for a relation or a refutation
    Prove {
        #[command(flatten)]
        claims: Claims,
        /// Write the completed file here
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Show the steps of the term of -e, or of each term of FILE, with their rules
    Trace {
        #[command(flatten)]
        reduction: Reduction,
        #[command(flatten)]
        pace: Raw,
        /// Add a line with ^ under each redex, and ~ under the context that it captures
        #[arg(long)]
        mark: bool,
    },
    /// Show the outcome of the term of -e, or of each term of FILE, fast
    Eval(Reduction),
    /// Write a proof, a refutation or a trace as DOT, LaTeX, TikZ, JSON or SVG
    Export(Export),
    /// Decide one claim in every calculus that has its constructs
    Compare {
        /// A file of definitions, or with --claim the file of the claim
        file: Option<PathBuf>,
        /// A claim of FILE, in place of -e
        #[arg(long, value_name = "NAME", conflicts_with = "expression")]
        claim: Option<String>,
    },
    /// Print one of Hobbit's .bils files as a .nfb file
    Convert {
        /// A .bils file; `-` is standard input
        file: PathBuf,
        /// Write here, not to standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

impl Command {
    /// Whether standard output is for people, and carries no file.
    pub fn answers_in_text(&self) -> bool {
        match self {
            Command::Prove { output, .. } => {
                !output.as_deref().is_some_and(crate::storage::is_standard_output)
            }
            Command::Export(_) | Command::Convert { .. } | Command::Completions { .. } | Command::Man => {
                false
            }
            _ => true,
        }
    }
}

#[derive(Args)]
pub struct Claims {
    /// Proof files; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Only this claim
    #[arg(long, value_name = "NAME", conflicts_with = "expression")]
    pub claim: Option<String>,
}

#[derive(Args)]
pub struct Reduction {
    /// A file of `term` statements, or of definitions for -e
    pub file: Option<PathBuf>,
    /// Only this term of FILE
    #[arg(long, value_name = "NAME", conflicts_with = "expression")]
    pub claim: Option<String>,
    /// In lazy and head: go on in normal order to the full normal form
    #[arg(long)]
    pub normalize: bool,
}

#[derive(Args)]
pub struct Export {
    /// A proof file; `-` is standard input
    pub file: Option<PathBuf>,
    /// [default: by the extension of --output, or dot; latex with --fragment]
    #[arg(short, long, ignore_case = true)]
    pub format: Option<Format>,
    /// Write here, not to standard output; for coq, a folder
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Only this claim, or with --trace this term
    #[arg(long, value_name = "NAME", conflicts_with = "expression")]
    pub claim: Option<String>,
    /// Search for proofs first, as is always done for -e
    #[arg(long)]
    pub prove: bool,
    /// Write LaTeX or TikZ for \input, without a preamble
    #[arg(long)]
    pub fragment: bool,
    /// Export the steps of the term of -e, or of each term of FILE
    #[arg(long, conflicts_with = "prove")]
    pub trace: bool,
    /// In a graph, show each pair by its name, without its terms
    #[arg(long, conflicts_with = "trace")]
    pub names_only: bool,
    #[command(flatten)]
    pub pace: Raw,
}

#[derive(Args)]
pub struct Raw {
    /// In a trace, list every reduction, also those inside a call, a match or a sum
    #[arg(long)]
    raw: bool,
}

impl Raw {
    pub fn chosen(&self) -> Pace {
        if self.raw { Pace::Reductions } else { Pace::Moves }
    }
}

fn calculus_names() -> impl TypedValueParser<Value = CalculusRef> {
    PossibleValuesParser::new(calculus::ALL.into_iter().chain([calculus::ML]).map(|calculus| calculus.name()))
        .try_map(|name| calculus::named(&name))
}

fn seconds(text: &str) -> Result<f64, String> {
    let (number, scale) =
        text.strip_suffix("ms").map_or((text.trim_end_matches('s'), 1.0), |number| (number, 0.001));
    let seconds = number.parse::<f64>().ok().filter(|seconds| seconds.is_finite() && *seconds >= 0.0);
    seconds.map(|seconds| seconds * scale).ok_or("write a number of seconds, such as 10 or 0.5".into())
}
