//! A LaTeX document that needs no package. A user's text only ever appears through [`text`] or [`math`].

use super::{Trace, shown_stages};
use crate::kernel::Owner;
use crate::proof::{Counterexample, Entry, Narrator, Report, Standing};
use crate::syntax::{Glyphs, Printer, fit};
use crate::term::{Name, Program};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

const PREAMBLE: &str = r"\documentclass{article}
\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}
\setlength{\parindent}{0pt}\raggedright
% \step{depth}{technique}{conclusion}: its premises follow, one level deeper.
\newcommand{\step}[3]{\par\hangindent=\dimexpr#1em+3em\relax\hspace*{#1em}\textsf{#2}\quad #3\par}
\newcommand{\obligation}[3]{\par\smallskip\hspace*{1em}\textit{#1}, \textsc{#2}#3\par\nobreak}
\newcommand{\pair}[2]{\par\medskip\hangindent=3em\textbf{#1}\quad #2\par}
\newcommand{\sep}{\ \allowbreak}
\begin{document}
";

fn document(lines: &[String]) -> String {
    format!("{PREAMBLE}{}\n\\end{{document}}\n", lines.join("\n"))
}

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
];

/// The command for a character that only math mode has.
fn symbol(c: char) -> Option<String> {
    let command = match c {
        'α'..='ω' => GREEK[c as usize - 'α' as usize],
        '₀'..='₉' => return Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        '<' | '>' | '|' => return Some(format!("{{{c}}}")),
        '\\' => "backslash",
        '{' => "lbrace",
        '}' => "rbrace",
        '~' => "sim",
        '⟨' => "langle",
        '⟩' => "rangle",
        '≈' => "approx",
        '≉' => "not\\approx",
        '…' => "ldots",
        '→' => "to",
        '□' => "lbrack\\,\\rbrack",
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Θ' => "Theta",
        'Λ' => "Lambda",
        'Π' => "Pi",
        'Σ' => "Sigma",
        'Φ' => "Phi",
        'Ψ' => "Psi",
        'Ω' => "Omega",
        _ => return None,
    };
    Some(format!("\\{command} "))
}

fn letter(c: char) -> String {
    let accent = |mark| {
        [
            ('\u{300}', "`"),
            ('\u{301}', "'"),
            ('\u{302}', "^"),
            ('\u{303}', "~"),
            ('\u{308}', "\""),
            ('\u{30c}', "v"),
            ('\u{327}', "c"),
        ]
        .into_iter()
        .find_map(|(known, command)| (known == mark).then_some(command))
    };
    match (c, &c.nfd().collect::<Vec<_>>()[..]) {
        ('#' | '$' | '%' | '&' | '_', _) => format!("\\{c}"),
        ('^', _) => "\\^{}".into(),
        ('"', _) => "\\texttt{\\char34}".into(),
        // Braces keep these from joining into dashes and quotation marks.
        ('-' | '`' | '\'' | '[' | ']', _) => format!("{{{c}}}"),
        (' '..='~', _) => c.into(),
        (_, [base, mark]) if base.is_ascii_alphabetic() && accent(*mark).is_some() => {
            format!("\\{}{{{base}}}", accent(*mark).unwrap_or_default())
        }
        _ => format!("\\texttt{{[U+{:04X}]}}", u32::from(c)),
    }
}

fn text(text: &str) -> String {
    let one = |c: char| symbol(c).map_or_else(|| letter(c), |symbol| format!("${symbol}$"));
    fit(text, 4000, "…").chars().map(one).collect()
}

/// One of the program's own sentences, in which backquotes mark names.
fn sentence(sentence: &str) -> String {
    let part =
        |(index, part)| if index % 2 == 1 { format!("\\textsf{{{}}}", text(part)) } else { text(part) };
    sentence.split('`').enumerate().map(part).collect()
}

/// A printed term or pair.
fn math(printed: &str) -> String {
    let printed = fit(printed, 6000, "…");
    let is_letter = |c: char| c.is_alphanumeric() && symbol(c).is_none() || c == '_';
    let mut out = String::from("$");
    let mut rest = printed.as_str();
    while let Some(c) = rest.chars().next() {
        let word = &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len())];
        out += &match (word, c) {
            ("", ' ') if out.ends_with("approx ") || rest[1..].starts_with(['≈', '≉']) => String::new(),
            ("", ' ') => "\\sep ".into(),
            ("", '\'') => "{}'".into(),
            ("", '?') => "{?}".into(),
            ("", '(' | ')' | '[' | ']' | '.' | ',') => c.into(),
            ("", _) => symbol(c).unwrap_or_else(|| format!("\\mbox{{{}}}", letter(c))),
            ("shift" | "callcc" | "abort" | "top", _) => format!("\\mathsf{{{word}}}"),
            ("Omega", _) => "\\Omega ".into(),
            _ if word.len() == 1 && word != "_" || word.bytes().all(|byte| byte.is_ascii_digit()) => {
                word.into()
            }
            _ => format!("\\mbox{{\\textit{{{}}}}}", text(word)),
        };
        rest = &rest[word.len().max(c.len_utf8())..];
    }
    out + "$"
}

fn for_pages(printer: Printer) -> Printer {
    printer.with(Glyphs::Unicode).at_most(600)
}

pub fn reports(reports: &[Arc<Report>]) -> String {
    let mut lines = Vec::new();
    for report in reports {
        let claim = &report.claim;
        let printer = for_pages(Printer::of(&report.claim));
        let narrator = Narrator::new(report, printer);
        lines.push(format!("\\section*{{{}}}", text(claim.name.as_str())));
        lines.extend(claim.text.note().map(|note| format!("{}\\par\\smallskip", text(note))));
        let calculus = claim.calculus.name();
        let verdict = report.verdict.name();
        lines.push(format!(
            "Claim, in \\textsf{{{calculus}}}: {}.\\par Verdict: \\textbf{{{verdict}}}.\\par",
            math(&printer.claim(claim))
        ));
        let shown = report.entries.iter().take(100).map(|entry| entry.checked.pair());
        for (heading, body) in printer.definitions_in(shown) {
            lines.push(format!("\\step{{1}}{{where}}{{{} $=$ {}}}", math(&heading), math(&body)));
        }
        match report.counterexample() {
            Some(counterexample) => refutation(&mut lines, printer, &narrator, counterexample),
            None => {
                for (index, found) in report.entries.iter().enumerate() {
                    entry(&mut lines, printer, &narrator, found, report.standing(index));
                }
            }
        }
        if let Some(culprit) = report.false_pairs().first() {
            let fate = if report.dropped().is_empty() { "" } else { ", and is left out" };
            lines.push(format!("\\subsection*{{The pair {} is false{fate}}}", text(culprit.name.as_str())));
            refutation(&mut lines, printer, &narrator, &culprit.counterexample);
        }
        if let Some(gave_up) = &report.gave_up {
            lines.push(format!("\\par\\medskip {}.", sentence(&narrator.gave_up(gave_up))));
        }
    }
    if reports.is_empty() {
        lines.push("There are no claims.".into());
    }
    document(&lines)
}

fn entry(lines: &mut Vec<String>, printer: Printer, narrator: &Narrator, entry: &Entry, standing: Standing) {
    let name = if entry.owner == Owner::Goal {
        "Goal".into()
    } else {
        format!("Pair {}", text(&entry.owner.to_string()))
    };
    let remark = standing.remark().map_or(String::new(), |remark| format!(" ({})", text(&remark)));
    lines.push(format!("\\pair{{{name}{remark}}}{{{}}}", math(&printer.pair(entry.checked.pair()))));
    let problems = |label| {
        let own = entry.problems.iter().filter(move |problem| problem.label == label);
        own.map(|problem| {
            format!(
                "\\step{{2}}{{\\textbf{{{}:}}}}{{{}}}",
                problem.status().name(),
                sentence(&narrator.problem(problem))
            )
        })
    };
    lines.extend(problems(None));
    for edge in entry.checked.edges() {
        let label = edge.obligation.label;
        let flag = if edge.violation.is_some() { ", \\textbf{violation}" } else { "" };
        lines.push(format!("\\obligation{{{label}}}{{{}}}{{{flag}}}", edge.mode().name()));
        for line in &edge.lines {
            let depth = (line.depth + 2).min(16);
            let by = text(&line.by.to_string());
            lines.push(format!("\\step{{{depth}}}{{{by}}}{{{}}}", math(&printer.pair(&line.pair))));
        }
        lines.extend(problems(Some(label)));
    }
}

fn refutation(
    lines: &mut Vec<String>,
    printer: Printer,
    narrator: &Narrator,
    counterexample: &Counterexample,
) {
    let printer = counterexample.printer(printer);
    for (unknown, term) in narrator.instance(counterexample) {
        lines.push(format!("\\step{{1}}{{with}}{{{} $:=$ {}}}", math(&unknown), math(&term)));
    }
    for index in shown_stages(counterexample.scenes.len(), 60) {
        let scene = &counterexample.scenes[index];
        lines.push(format!(
            "\\pair{{{}. {}}}{{{}}}",
            index + 1,
            scene.label(&counterexample.refutation),
            math(&printer.pair(&scene.pair.map(Program::term)))
        ));
        lines.push(format!("\\step{{1}}{{}}{{{}}}", sentence(&narrator.scene(counterexample, index))));
    }
    lines.push(format!(
        "\\par\\medskip This is a mismatch; {}.",
        sentence(&narrator.equivalence(counterexample))
    ));
    lines
        .extend(narrator.untyped(counterexample).map(|note| format!("\\par Note that {}.", sentence(&note))));
}

pub fn trace(trace: &Trace) -> String {
    document(&steps_of(trace))
}

pub fn traces(traces: &[(Name, Trace)]) -> String {
    let mut lines = Vec::new();
    for (name, trace) in traces {
        lines.push(format!("\\section*{{{}}}", text(name.as_str())));
        lines.extend(steps_of(trace));
    }
    document(&lines)
}

fn steps_of(trace: &Trace) -> Vec<String> {
    let Trace { run, steps, finished, .. } = trace;
    let printer = for_pages(run.printer());
    let step =
        |rule: &str, term| format!("\\step{{1}}{{$\\to$ {rule}}}{{{}}}", math(&printer.term(term).text));
    let mut lines =
        vec![format!("\\pair{{{}}}{{{}}}", run.calculus.name(), math(&printer.term(&run.term).text))];
    lines.extend(steps.iter().map(|(taken, term)| step(&text(&taken.label()), term)));
    let last = finished.evaluation.last.term();
    if let more @ 1.. = trace.left_out() {
        lines.push(step(&format!("{more} more"), &last));
    }
    lines.push(format!("\\medskip {}.", text(&finished.summary())));
    lines
}
