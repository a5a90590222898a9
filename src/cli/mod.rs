//! The commands.

mod args;
mod claims;
mod convert;
mod export;
mod failure;
mod input;
mod marking;
mod output;
mod reduce;
mod text;
mod warnings;

use crate::limits::{DEFAULT_FUEL, Limits};
use crate::proof::Task;
use crate::run::Run;
use crate::storage::Faults;
use crate::tui::{self, Folders, Settings};
use args::{Cli, Command, Common};
use clap::{CommandFactory, Parser};
use failure::Failure;
use output::{emit, note, tell};
use std::ffi::OsString;
use std::process::ExitCode;
use warnings::Warnings;

pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    // A write past the user's limit on file size should fail, and not end the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::new(false.into()));
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let empty_answer = failure::asks_for_json(&arguments).then(|| serde_json::json!({}));
    let mut warnings = Warnings::default();
    if let Some(hint) = arguments.get(1).and_then(|first| misspelt_command(first.to_str()?)) {
        return failure::end(&Faults::of_call(None, &hint), empty_answer, &warnings);
    }
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => return failure::end_for_usage(&error, empty_answer),
        Err(help) => {
            let _ = help.print();
            return ExitCode::SUCCESS;
        }
    };
    let is_strict = cli.common.strict;
    let answers_in_text = !cli.common.json && cli.command.as_ref().is_some_and(Command::answers_in_text);
    let outcome = dispatch(cli, &mut warnings);
    match warnings.inference() {
        Some(words) if answers_in_text && outcome.is_ok() => _ = tell(&format!("-- {words}\n")),
        Some(words) => note(&format!("note: {words}")),
        None => {}
    }
    match outcome {
        Ok(_) | Err(Failure::ClosedPipe) if is_strict && !warnings.is_empty() => ExitCode::from(2),
        Ok(true) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure::Faults(faults)) => failure::end(&faults, empty_answer, &warnings),
        Err(Failure::After(answer, faults)) => failure::end(&faults, Some(answer), &warnings),
    }
}

/// Any first word could name a file, so clap cannot tell a misspelt command.
fn misspelt_command(word: &str) -> Option<String> {
    let is_known = word == "help" || crate::storage::with_ending(word.as_ref()).exists();
    let is_plain = !is_known && word.chars().all(char::is_alphabetic);
    let command = is_plain.then(Cli::command)?;
    let distances = command
        .get_subcommands()
        .map(|known| (strsim::osa_distance(known.get_name(), word), known.get_name()));
    let (_, nearest) = distances.min().filter(|(distance, _)| (1..=2).contains(distance))?;
    Some(format!(
        "`{word}` is neither a command nor a file; did you mean `{nearest}`? `{word}.nfb` starts a file"
    ))
}

/// What every command on claims is given.
struct Call<'a> {
    common: &'a Common,
    limits: Limits,
    warnings: &'a mut Warnings,
}

/// Returns whether every claim holds.
fn dispatch(
    Cli { command, file, tutorial, ascii, theme, common }: Cli,
    warnings: &mut Warnings,
) -> Result<bool, Failure> {
    let Some(command) = command else { return explore(file, tutorial, ascii, theme, &common) };
    if file.is_some() || tutorial {
        return Err(Failure::call("the command comes first, as in `diacritic check FILE`"));
    }
    // A script must give the same answer to everyone, so the user's settings play no part here.
    let limits = with_flags(Limits::default(), &common);
    let unhurried = Limits { timeout: common.timeout.and(limits.timeout), ..limits.clone() };
    let with_fuel = |usual| Limits { fuel: common.fuel.unwrap_or(usual), ..unhurried.clone() };
    let call = Call { common: &common, limits, warnings };
    match command {
        Command::Check { claims, no_search: true } => claims::decide(&claims, Task::Replay, None, call),
        Command::Check { claims, no_search: false } => claims::decide(&claims, Task::Check, None, call),
        Command::Prove { claims, output } => claims::decide(&claims, Task::Prove, output.as_deref(), call),
        Command::Compare { file, claim } => claims::compare(file.as_deref(), claim.as_deref(), call),
        Command::Trace { reduction, pace, mark } => {
            let marking = marking::Marking::for_standard_output(mark);
            let (terms, _) = input::terms(&reduction, &common, warnings)?;
            let show = |run: &Run, style| {
                reduce::trace(run, pace.chosen(), marking, style, &with_fuel(run.default_fuel(DEFAULT_FUEL)))
            };
            reduce::each(&show, &terms, common.json, warnings).map(|()| true)
        }
        Command::Eval(reduction) => {
            let (terms, _) = input::terms(&reduction, &common, warnings)?;
            let show = |run: &Run, style| reduce::eval(run, style, &with_fuel(run.default_eval_fuel()));
            reduce::each(&show, &terms, common.json, warnings).map(|()| true)
        }
        Command::Export(arguments) => export::export(&arguments, call).map(|()| true),
        Command::Convert { file, output } => {
            convert::convert(&file, output.as_deref(), &common).map(|()| true)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "diacritic", &mut script);
            emit(None, &script).map(|()| true)
        }
        Command::Man => emit(None, &man_page()?).map(|()| true),
    }
}

fn with_flags(limits: Limits, common: &Common) -> Limits {
    Limits {
        fuel: common.fuel.unwrap_or(limits.fuel),
        timeout: common.timeout.map_or(limits.timeout, crate::limits::timeout),
        ..limits
    }
}

/// One page, with a section for each command.
fn man_page() -> Result<Vec<u8>, Failure> {
    let mut page = Vec::new();
    let man = clap_mangen::Man::new(Cli::command());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut built = Cli::command();
    built.build();
    for command in built.get_subcommands().filter(|command| command.get_name() != "help") {
        // The options that every command has are listed once, above.
        let is_common = |arg: &clap::Arg| arg.is_global_set() || arg.get_id() == "help";
        let command = command.clone().mut_args(|arg| if is_common(&arg) { arg.hide(true) } else { arg });
        let mut options = Vec::new();
        clap_mangen::Man::new(command.clone()).render_options_section(&mut options)?;
        let heading = format!(
            ".SH \"DIACRITIC {}\"\n{}.",
            command.get_name().to_uppercase(),
            command.get_about().unwrap_or_default()
        );
        page.extend(String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading).bytes());
    }
    man.render_version_section(&mut page)?;
    Ok(page)
}

fn explore(
    file: Option<std::path::PathBuf>,
    tutorial: bool,
    ascii: bool,
    theme: Option<String>,
    common: &Common,
) -> Result<bool, Failure> {
    if common.json {
        return Err(Failure::call("--json goes with a command, as in `diacritic check --json FILE`"));
    }
    let start = if tutorial { tui::Start::Tutorial } else { input::start(file.as_deref(), common)? };
    let mut settings = Settings::load(Folders::of_user());
    settings.limits = with_flags(settings.limits, common);
    settings.is_fuel_given |= common.fuel.is_some();
    settings.ascii |= ascii;
    if let Some(name) = theme {
        settings.choose_theme(&name).map_err(|why| Failure::call(&why))?;
    }
    tui::run(start, settings).map_err(|why| Failure::call(&why))?;
    Ok(true)
}
