//! The commands.

mod args;
mod claims;
mod input;
mod output;
mod reduce;
mod text;

use crate::export::Format;
use crate::limits::{DEFAULT_EVAL_FUEL, Limits};
use crate::proof::Task;
use crate::tui::{self, Folders, Settings};
use args::{Cli, Command, Common, Export};
use clap::{CommandFactory, Parser};
use output::{Failure, emit, note};
use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    // A write past the user's limit on file size should fail, and not end the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::new(false.into()));
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    if let Some(hint) = arguments.get(1).and_then(|first| misspelt_command(first.to_str()?)) {
        note(&hint);
        return ExitCode::from(2);
    }
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    match dispatch(cli) {
        Ok(true) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure::Message(message)) => {
            note(message.trim_end());
            ExitCode::from(2)
        }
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
        "error: `{word}` is neither a command nor a file; did you mean `{nearest}`? `{word}.nfb` starts a file"
    ))
}

/// Returns whether every claim holds.
fn dispatch(Cli { command, file, tutorial, ascii, theme, common }: Cli) -> Result<bool, Failure> {
    let Some(command) = command else { return explore(file, tutorial, ascii, theme, &common) };
    if file.is_some() || tutorial {
        return Err(Failure::call("the command comes first, as in `diacritic check FILE`"));
    }
    // A script must give the same answer to everyone, so the user's settings play no part here.
    let limits = with_flags(Limits::default(), &common);
    let unhurried = Limits { timeout: common.timeout.and(limits.timeout), ..limits.clone() };
    match command {
        Command::Check { claims, no_search } => {
            claims::decide(&claims, if no_search { Task::Replay } else { Task::Check }, None, &common, limits)
        }
        Command::Prove { claims, output } => {
            claims::decide(&claims, Task::Prove, output.as_deref(), &common, limits)
        }
        Command::Compare { file, claim } => {
            claims::compare(file.as_deref(), claim.as_deref(), &common, limits)
        }
        Command::Trace(reduction) => {
            reduce::each(reduce::trace, &input::terms(&reduction, &common)?, common.json, &unhurried)
                .map(|()| true)
        }
        Command::Eval(reduction) => {
            let limits = Limits { fuel: common.fuel.unwrap_or(DEFAULT_EVAL_FUEL), ..unhurried };
            reduce::each(reduce::eval, &input::terms(&reduction, &common)?, common.json, &limits)
                .map(|()| true)
        }
        Command::Export(arguments) => export(&arguments, &common, limits).map(|()| true),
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

fn export(arguments: &Export, common: &Common, limits: Limits) -> Result<(), Failure> {
    if let Some(file) = &arguments.file
        && let Some(output) = &arguments.output
        && crate::storage::is_same_file(file, output)
    {
        return Err(Failure::call("--output names the proof file itself, which the export would replace"));
    }
    let format = export_format(arguments, common).map_err(|why| Failure::call(&why))?;
    let bytes = if arguments.trace {
        let reduction = args::Reduction {
            file: arguments.file.clone(),
            claim: arguments.claim.clone(),
            normalize: false,
        };
        match input::terms(&reduction, common)? {
            input::Terms::Expression(run) => format.trace(&run.trace(&limits.start()), &limits),
            input::Terms::Named(runs) => {
                let traces: Vec<_> =
                    runs.into_iter().map(|(name, run)| (name, run.trace(&limits.start()))).collect();
                format.traces(&traces, &limits)
            }
        }
    } else {
        let input = input::claims(arguments.file.as_deref(), common)?;
        let task = if arguments.prove || common.expression.is_some() { Task::Prove } else { Task::Check };
        let wanted = input::select(std::slice::from_ref(&input), arguments.claim.as_deref())?.concat();
        let mut reports = Vec::new();
        crate::proof::Session::new(&input.file, task, limits.clone())
            .each(&wanted, |report| reports.push(report.clone()));
        for report in &reports {
            report.seek_false_pairs(&limits);
        }
        format.reports(&reports, &limits)
    };
    emit(arguments.output.as_deref(), &bytes.map_err(|why| Failure::call(&why))?)
}

fn export_format(arguments: &Export, common: &Common) -> Result<Format, String> {
    let path = arguments.output.as_deref().unwrap_or("-".as_ref());
    let implied = Format::of_path(path);
    let format = arguments.format.or(implied).unwrap_or(if common.json { Format::Json } else { Format::Dot });
    format.check_ending(path)?;
    if implied.is_some_and(|implied| implied != format) {
        let name = crate::storage::shown(path);
        note(&format!("note: --format makes {name} a .{} file, whatever its name says", format.extension()));
    }
    if format.is_binary() && crate::storage::is_standard_output(path) && std::io::stdout().is_terminal() {
        return Err(format!("a terminal cannot show this; add `--output FILE.{}`", format.extension()));
    }
    Ok(format)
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
    settings.ascii |= ascii;
    if let Some(name) = theme {
        settings.choose_theme(&name).map_err(|why| Failure::call(&why))?;
    }
    tui::run(start, settings).map_err(|why| Failure::call(&why))?;
    Ok(true)
}
