//! What FILE, `-e` and `--calculus` mean together.

use super::args::{Common, Reduction};
use super::failure::Failure;
use super::warnings::Warnings;
use crate::calculus::{self, CalculusRef};
use crate::run::Run;
use crate::samples;
use crate::storage::{Faults, Source, is_hobbits, is_standard_stream, is_vacant, shown, with_ending};
use crate::syntax::{File, Setting, counted, is_pair, parse_chain, parse_importing, parse_term, warnings_in};
use crate::term::Name;
use crate::tui::Start;
use std::path::{Path, PathBuf};

pub struct Input {
    pub source: Source,
    pub file: File,
    /// Whether the last claim is that of `-e`, and so the only one asked about.
    pub ends_in_expression: bool,
}

impl Input {
    pub fn select(&self, name: Option<&str>) -> Result<Vec<usize>, Failure> {
        Ok(select(std::slice::from_ref(self), name)?.concat())
    }

    /// What to say of a file with no claims.
    pub fn why_no_claims(&self) -> String {
        let name = &self.source.name;
        match self.file.terms().count() {
            0 => format!("{name}: there are no claims in it"),
            count => format!(
                "{name}: there are no claims in it, only {}; `eval` and `trace` run terms",
                counted(count, "term")
            ),
        }
    }
}

/// Whether it is more likely a claim or a term that lacks its `-e`.
fn looks_typed(path: &Path) -> bool {
    !path.exists() && path.to_string_lossy().contains([' ', '\\', 'λ', '~'])
}

fn file(path: Option<&Path>) -> Result<Input, Failure> {
    let is_typed = path.is_some_and(looks_typed);
    let hint =
        |faults: Faults| faults.advising(if is_typed { "; a claim or a term goes after -e" } else { "" });
    let source = path.map_or(Ok(Source::new("-e", "")), Source::read_or_faults).map_err(hint)?;
    Ok(Input { file: source.parse_or_faults()?, source, ends_in_expression: false })
}

fn warned_of(path: Option<&Path>, warnings: &mut Warnings) -> Result<Input, Failure> {
    let input = file(path)?;
    warnings.say_imported(&input.file);
    // Those of a `.bils` file would point into a text that the user has not written.
    if !path.is_some_and(is_hobbits) {
        warnings.say(&input.source, &input.file.warnings());
    }
    Ok(input)
}

fn expression(path: Option<&Path>, common: &Common) -> Result<Option<Source>, Failure> {
    match common.expression.as_deref() {
        Some("-") if path.is_some_and(is_standard_stream) => {
            Err(Failure::call("FILE and -e cannot both be standard input"))
        }
        Some("-") => Ok(Some(Source::read_or_faults(Path::new("-"))?)),
        Some(text) => Ok(Some(Source::new("-e", text))),
        None if common.calculus.is_some() => {
            Err(Failure::call("--calculus goes with -e; in a file, write `calculus NAME`"))
        }
        None => Ok(None),
    }
}

/// The calculi in which `-e` may be read: the one that was asked for, or else the file's and those with control.
fn calculi(file: &File, common: &Common) -> Vec<CalculusRef> {
    let with_control = calculus::ALL.into_iter().filter(|calculus| calculus.has_control());
    match common.calculus {
        Some(calculus) => vec![calculus],
        None => [file.calculus].into_iter().chain(with_control).collect(),
    }
}

pub fn claims(path: Option<&Path>, common: &Common, warnings: &mut Warnings) -> Result<Input, Failure> {
    claims_in(path, common, warnings, |file| calculi(file, common))
}

/// As [`claims`], with `-e` read in any calculus that has its constructs.
pub fn claims_in_any_calculus(
    path: Option<&Path>,
    common: &Common,
    warnings: &mut Warnings,
) -> Result<Input, Failure> {
    claims_in(path, common, warnings, |file| [calculi(file, common), calculus::ALL.into()].concat())
}

fn claims_in(
    path: Option<&Path>,
    common: &Common,
    warnings: &mut Warnings,
    calculi: impl Fn(&File) -> Vec<CalculusRef>,
) -> Result<Input, Failure> {
    match (expression(path, common)?, path) {
        (None, None) => Err(Failure::call("give a FILE, or a claim as -e 't ~ s'")),
        (None, Some(_)) => warned_of(path, warnings),
        (Some(claim), _) => {
            let input = warned_of(path, warnings)?;
            let calculi = calculi(&input.file);
            let (input, setting) = with_claim(input, &claim, &calculi)?;
            warnings.infer(&setting, calculi[0]);
            warnings.say(&claim, &warnings_in(&claim.text, input.file.calculus, &input.file.scope));
            Ok(input)
        }
    }
}

fn with_claim(
    Input { mut source, file, .. }: Input,
    claim: &Source,
    calculi: &[CalculusRef],
) -> Result<(Input, Setting), Failure> {
    let read = |setting: &Setting| parse_chain(&claim.text, setting.calculus, &setting.scope);
    let (setting, _) = Setting::infer(&claim.text, calculi, &file.scope, read)
        .map_err(|errors| Faults::of_parsing(&claim.name, &claim.text, &errors))?;
    source.text = file.text_with_claim(&setting.imports(), setting.calculus, None, &claim.text);
    let file = parse_importing(&source.text, &file.importer)
        .map_err(|errors| Faults::of_parsing(&source.name, &source.text, &errors))?;
    Ok((Input { file, source, ends_in_expression: true }, setting))
}

/// For each input, the numbers of the claims that are asked about.
pub fn select(inputs: &[Input], name: Option<&str>) -> Result<Vec<Vec<usize>>, Failure> {
    let wanted = |input: &Input| -> Vec<usize> {
        let all = input.file.claims().enumerate();
        let first = if input.ends_in_expression { input.file.claims().count() - 1 } else { 0 };
        all.skip(first)
            .filter(|(_, claim)| name.is_none_or(|name| claim.name.as_str() == name))
            .map(|(index, _)| index)
            .collect()
    };
    let wanted: Vec<_> = inputs.iter().map(wanted).collect();
    match name.filter(|_| wanted.iter().all(Vec::is_empty)) {
        None => Ok(wanted),
        Some(name) => {
            if inputs.iter().flat_map(|input| input.file.terms()).any(|term| term.name.as_str() == name) {
                return Err(Failure::call(&format!(
                    "`{name}` is a term, not a claim; `eval` and `trace` run it"
                )));
            }
            let known: Vec<&str> = inputs
                .iter()
                .flat_map(|input| input.file.claims())
                .map(|claim| claim.name.as_str())
                .take(30)
                .collect();
            Err(Failure::call(&format!("there is no claim `{name}`; the claims are: {}", known.join(", "))))
        }
    }
}

/// The terms to run, of which there is at least one. That of `-e` has no name.
pub type Terms = Vec<(Option<Name>, Run)>;

pub fn terms(
    reduction: &Reduction,
    common: &Common,
    warnings: &mut Warnings,
) -> Result<(Terms, File), Failure> {
    let path = reduction.file.as_deref();
    let expression = expression(path, common)?;
    let file = warned_of(path, warnings)?.file;
    if let Some(text) = expression {
        let remedy = "it needs --calculus lazy or --calculus head";
        let (run, setting) = term(&file, &text, common)?;
        warnings.infer(&setting, common.calculus.unwrap_or(file.calculus));
        warnings.say(&text, &warnings_in(&text.text, run.calculus, &run.scope));
        return Ok((vec![(None, as_asked(run, reduction, remedy)?)], file));
    }
    if file.terms().next().is_none() {
        return Err(Failure::call("give the term as -e TERM"));
    }
    let wanted = reduction.claim.as_deref();
    let mut runs = Vec::new();
    for named in file.terms() {
        if wanted.is_none_or(|name| named.name.as_str() == name) {
            let remedy = format!(
                "`{}` needs `calculus lazy` or `calculus head` before line {}",
                named.name, named.line
            );
            runs.push((Some(named.name), as_asked(Run::of(named), reduction, &remedy)?));
        }
    }
    if let Some(name) = wanted
        && runs.is_empty()
    {
        let known: Vec<&str> = file.terms().map(|named| named.name.as_str()).take(30).collect();
        return Err(Failure::call(&format!(
            "there is no term `{name}`; the terms are: {}",
            known.join(", ")
        )));
    }
    Ok((runs, file))
}

fn as_asked(run: Run, reduction: &Reduction, remedy: &str) -> Result<Run, Failure> {
    if reduction.normalize && run.calculus.is_by_value() {
        return Err(Failure::call(&format!("--normalize reduces in normal order, so {remedy}")));
    }
    Ok(Run { normalize: reduction.normalize, ..run })
}

fn term(file: &File, text: &Source, common: &Common) -> Result<(Run, Setting), Failure> {
    let read = |setting: &Setting| parse_term(&text.text, setting.calculus, &setting.scope);
    let (setting, term) = Setting::infer(&text.text, &calculi(file, common), &file.scope, read)
        .map_err(|errors| Faults::of_parsing(&text.name, &text.text, &errors))?;
    Ok((Run::new(setting.calculus, &setting.scope, term), setting))
}

/// What the explorer opens on.
pub fn start(name: Option<&Path>, common: &Common) -> Result<Start, Failure> {
    let expression = expression(name, common)?;
    if name.is_none() && expression.is_none() {
        return Ok(Start::Home);
    }
    let (path, mut input) = match name {
        Some(name) => to_explore(name)?,
        None => (None, file(None)?),
    };
    match expression {
        Some(text) if !is_pair(&text.text) => {
            let (run, _) = term(&input.file, &text, common)?;
            let beside = name.map(|_| {
                Box::new(Start::File {
                    path,
                    source: input.source,
                    file: Box::new(input.file),
                    at_last_claim: false,
                })
            });
            return Ok(Start::Term { run, text: text.text, beside });
        }
        Some(claim) => {
            let calculi = calculi(&input.file, common);
            let on_disk = input.source.clone();
            input = with_claim(input, &claim, &calculi)?.0;
            input.source = on_disk;
        }
        None => {
            if let Some(sample) = name.filter(|_| path.is_none()).and_then(sample) {
                return Ok(Start::Sample(sample));
            }
        }
    }
    Ok(Start::File {
        path,
        source: input.source,
        file: Box::new(input.file),
        at_last_claim: input.ends_in_expression,
    })
}

fn sample(name: &Path) -> Option<&'static samples::Sample> {
    samples::named(name.to_str()?)
}

/// The file of this name, or else the sample, or else an empty file; and where it is saved.
fn to_explore(name: &Path) -> Result<(Option<PathBuf>, Input), Failure> {
    let path = with_ending(name);
    let of_text = |text: &str, path: Option<&Path>| -> Result<Input, Failure> {
        let source = Source { path: path.map(PathBuf::from), ..Source::new(&shown(name), text) };
        Ok(Input { file: source.parse_or_faults()?, source, ends_in_expression: false })
    };
    if let Some(sample) = sample(name).filter(|_| !path.is_file()) {
        return Ok((None, of_text(sample.text, None)?));
    }
    let is_meant_as_file = name.extension().is_some_and(|ending| ending == "nfb") || !looks_typed(name);
    let input = match (is_vacant(&path) && !is_hobbits(&path), is_meant_as_file) {
        (true, true) => of_text("", Some(&path))?,
        (true, false) => file(Some(name))?,
        (false, _) => file(Some(&path))?,
    };
    Ok(((!is_standard_stream(&path)).then_some(path), input))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_a_file_or_else_a_sample_or_else_a_new_file() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        let found = |name: &Path| to_explore(name).ok().map(|(path, input)| (path, input.source.text));
        std::fs::write(at("bare"), "-- bare").unwrap();
        std::fs::write(at("ended.nfb"), "-- ended").unwrap();
        for (name, path, text) in [
            ("bare", "bare", "-- bare"),
            ("ended", "ended.nfb", "-- ended"),
            ("new", "new.nfb", ""),
            ("my proof.nfb", "my proof.nfb", ""),
        ] {
            assert_eq!(found(&at(name)), Some((Some(at(path)), text.into())));
        }
        let sample = samples::named("wadsworth").unwrap();
        assert_eq!(found(Path::new(sample.name)), Some((None, sample.text.into())));
        for wrong in ["nowhere/new.nfb", "x~x", "new/"] {
            assert_eq!(found(&at(wrong)), None);
        }
    }
}
