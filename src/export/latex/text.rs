//! A user's text as LaTeX that only prints it, in fonts that every installation has.

use crate::syntax::{fit, sanitize};
use unicode_normalization::UnicodeNormalization;

/// Columns of one paragraph.
const MOST: usize = 4000;
/// A word may be broken after this many letters.
const LONGEST_WORD: usize = 24;

/// Each table is a list of words: a character, then its command.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    ϑ\vartheta ϖ\varpi ϱ\varrho ϰ\varkappa ϝ\digamma Ϝ\mathrm{F} ϴ\Theta ϒ\Upsilon ϐ\beta ℏ\hslash
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
    Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X} ℕ\mathbb{N} ℤ\mathbb{Z} ℝ\mathbb{R} ℓ\ell
    <{<} >{>} |{|} \\backslash {\lbrace }\rbrace ~{\sim} ⟨\langle ⟩\rangle □\nfbhole …{\ldots}
    ≈{\approx} ≉{\not\approx} ∼{\sim} ≃{\simeq} ≅{\cong} ≡{\equiv} ≠{\neq} ≤{\leq} ≥{\geq} −{-} ±{\pm} ×{\times} ÷{\div}
    →{\to} ←{\leftarrow} ↔{\leftrightarrow} ⇒{\Rightarrow} ⇐{\Leftarrow} ⇔{\Leftrightarrow} ↦{\mapsto} ⇓{\Downarrow}
    ⇑{\Uparrow} ↠{\twoheadrightarrow} ∀\forall ∃\exists ¬\neg ∧{\wedge} ∨{\vee} ∈{\in} ∉{\notin} ⊂{\subset}
    ⊆{\subseteq} ∪{\cup} ∩{\cap} ∅\emptyset ∞\infty ∘{\circ} ·{\cdot} •{\bullet} ⊢{\vdash} ⊥\bot ⊤\top ✓\checkmark
    °{}^\circ ′{}' ¹{}^1 ²{}^2 ³{}^3 ⁿ{}^n §\S ¶\P †\dagger";

const LETTERS: &str = r#"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i ¡\textexclamdown ¿\textquestiondown
    —\textemdash –\textendash ‐- ‑- ‘` ’' “\textquotedblleft ”\textquotedblright £\pounds €\texteuro ©\copyright
    #\# $\$ %\% &\& _\_ ^\^{} "\texttt{\char34} -- `` '' [[ ]]"#;

/// Those that only the T1 fonts have.
const T1_LETTERS: &str = r"ð\dh Ð\DH þ\th Þ\TH đ\dj Đ\DJ ŋ\ng Ŋ\NG «\guillemotleft »\guillemotright
    „\quotedblbase ‚\quotesinglbase ‹\guilsinglleft ›\guilsinglright";

/// Those that no font has, made from a letter that one has.
const BUILT: &str = r"ħ\nfbbar{.05}{1.2}{h} Ħ\nfbbar{.12}{1.15}{H} ŧ\nfbbar{0}{.45}{t} Ŧ\nfbbar{.17}{.7}{T}
    ƀ\nfbbar{0}{1.2}{b} ɨ\nfbbar{-.08}{.45}{i} Ɨ\nfbbar{-.05}{.75}{I} ʉ\nfbbar{.05}{.45}{u} ƶ\nfbbar{0}{.45}{z}
    Ƶ\nfbbar{.08}{.75}{Z} ǥ\nfbbar{.03}{-.2}{g} Ǥ\nfbbar{.4}{.3}{G} ĸ\textsc{k} ſ$\smallint$ ȷ\j ƒ\textit{f}
    ə\rotatebox[origin=c]{180}{e} ǝ\rotatebox[origin=c]{180}{e} Ə\scalebox{1.5}{\rotatebox[origin=c]{180}{e}}
    Ǝ\reflectbox{E} ɔ\reflectbox{c} Ɔ\reflectbox{C} ɛ$\varepsilon$ ʼ'
    ґ\nfbupturn{\nfbcyrillic{103}} Ґ\nfbupturn{\nfbcyrillic{71}} ғ\nfbbar{-.03}{.45}{\nfbcyrillic{103}}
    Ғ\nfbbar{0}{.7}{\nfbcyrillic{71}} қ\nfbtail{\nfbcyrillic{107}} Қ\nfbtail{\nfbcyrillic{75}}
    ң\nfbtail{\nfbcyrillic{110}} Ң\nfbtail{\nfbcyrillic{78}} ҳ\nfbtail{\nfbcyrillic{104}} Ҳ\nfbtail{\nfbcyrillic{72}}
    ҷ\nfbtail{\nfbcyrillic{113}} Ҷ\nfbtail{\nfbcyrillic{81}} җ\nfbtail{\nfbcyrillic{25}} Җ\nfbtail{\nfbcyrillic{17}}
    ә\rotatebox[origin=c]{180}{e} Ә\scalebox{1.5}{\rotatebox[origin=c]{180}{e}} ө\nfbbar{.05}{.45}{o}
    Ө\nfbbar{.18}{.75}{O} үy ҮY ұ\nfbbar{.05}{0}{y} Ұ\nfbbar{.17}{.45}{Y} һh Һ\scalebox{1.1}{h} ӏl ӀI";

/// Marks above a letter for which TeX has no accent, each as a sign at the height of one.
const SIGNS_ABOVE: &str = "\u{309}\\raisebox{1.1ex}{\\scalebox{.45}{?}} \u{30f}\\reflectbox{\\H{}} \
    \u{311}\\raisebox{2.7ex}{\\scalebox{1}[-1]{\\u{}}} \u{313}\\raisebox{.45ex}{\\scalebox{.8}{'}} \
    \u{314}\\raisebox{.45ex}{\\scalebox{-.8}[.8]{'}} \u{342}\\~{}";

/// The same for marks below a letter.
const SIGNS_BELOW: &str = "\u{324}\\\"{} \u{325}\\r{} \u{32d}\\^{} \u{32e}\\u{} \u{330}\\~{} \
    \u{345}\\raisebox{1.1ex}{\\scalebox{.5}{$\\iota$}}";

const HORN: char = '\u{31b}';

const ACCENTS: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \u{308}\\\" \
    \u{30a}\\r \u{30b}\\H \u{30c}\\v \u{323}\\d \u{326}\\textcommabelow \u{327}\\c \u{331}\\b \
    \u{328}\\UseTextAccent{T1}{\\k}";

/// Runs of the AMS's Cyrillic font, each with its first slot.
const CYRILLIC: [(usize, &str); 5] = [
    (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
    (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
    (94, "ЬЪ"),
    (97, "абцдефгхијклмнопчрстувщшыз"),
    (126, "ьъ"),
];

fn look_up(table: &'static str, c: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(c))
}

/// The command for a character that only math mode has.
pub fn symbol(c: char) -> Option<String> {
    match c {
        ' ' | '0'..='9' | 'a'..='z' | 'A'..='Z' => None,
        '₀'..='₉' => Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        _ => look_up(SYMBOLS, c).map(String::from),
    }
}

fn letter(c: char) -> Option<String> {
    if c.is_ascii_alphanumeric() {
        return Some(c.into());
    }
    if c.is_whitespace() {
        return Some(" ".into());
    }
    let cyrillic = |(first, run): &(usize, &str)| Some(first + run.chars().position(|it| it == c)?);
    (symbol(c).map(|symbol| format!("${symbol}$")))
        // Braces end a command, and keep signs from joining into dashes and quotation marks.
        .or_else(|| {
            look_up(LETTERS, c)
                .map(|it| if c.is_ascii() && it.len() == 2 { it.into() } else { format!("{{{it}}}") })
        })
        .or_else(|| look_up(T1_LETTERS, c).map(|it| format!("\\UseTextSymbol{{T1}}{{{it}}}")))
        .or_else(|| CYRILLIC.iter().find_map(cyrillic).map(|slot| format!("\\nfbcyrillic{{{slot}}}")))
        .or_else(|| c.is_ascii_graphic().then(|| c.into()))
        .or_else(|| look_up(BUILT, c).map(|it| format!("{{{it}}}")))
        .or_else(|| accented(c))
        .or_else(|| ligature(c))
}

fn is_above(mark: char) -> bool {
    mark < '\u{316}' || mark == '\u{342}'
}

fn accented(c: char) -> Option<String> {
    let parts: Vec<char> = c.nfd().collect();
    let (base, marks) = parts.split_first().filter(|(base, _)| **base != c)?;
    let (above, others): (Vec<char>, Vec<char>) = marks.iter().partition(|mark| is_above(**mark));
    let mut out = match base {
        'i' | 'j' if !above.is_empty() => format!("\\{base}"),
        _ => letter(*base)?,
    };
    for (index, mark) in above.iter().enumerate() {
        // TeX's own accents go only on a bare letter of the font at hand.
        let sign = match look_up(ACCENTS, *mark) {
            Some(accent) if index == 0 && base.is_ascii() => {
                out = format!("{accent}{{{out}}}");
                continue;
            }
            Some(accent) => format!("{accent}{{}}"),
            None => look_up(SIGNS_ABOVE, *mark)?.into(),
        };
        let is_tall = base.is_uppercase() || "bdfhklt".contains(*base);
        out = format!("\\nfbaccent{{{}}}{{{sign}}}{{{out}}}", index + usize::from(is_tall));
    }
    for mark in others {
        out = match look_up(ACCENTS, mark) {
            Some(accent) => format!("{accent}{{{out}}}"),
            None if mark == HORN => format!("\\nfbhorn{{{}}}{{{out}}}", u8::from(base.is_uppercase())),
            None => format!("\\nfbbelow{{{}}}{{{out}}}", look_up(SIGNS_BELOW, mark)?),
        };
    }
    Some(out)
}

/// A letter such as `ĳ` or `ǆ`, which is written as several.
fn ligature(c: char) -> Option<String> {
    let parts: Vec<char> = c.nfkc().collect();
    (c.is_alphabetic() && parts.len() > 1).then(|| parts.into_iter().map(letter).collect())?
}

pub fn text(text: &str) -> String {
    let mut out = String::new();
    let mut word = 0;
    for c in fit(&sanitize(text), MOST, "…").nfc().take(MOST) {
        word = if c == ' ' { 0 } else { word + 1 };
        match letter(c) {
            Some(letter) => out += &letter,
            None => out += &format!("\\texttt{{[U+{:04X}]}}\\allowbreak{{}}", u32::from(c)),
        }
        if word >= LONGEST_WORD {
            out += "\\allowbreak{}";
        }
    }
    out
}

/// A user's comment, in which backquotes that pair up mark code.
pub fn comment(comment: &str) -> String {
    let comment = fit(comment, MOST, "…");
    if comment.matches('`').count() % 2 == 1 {
        return text(&comment);
    }
    sentence(&comment)
}

/// One of the program's own sentences, in which backquotes mark names.
pub fn sentence(sentence: &str) -> String {
    let part =
        |(index, part)| if index % 2 == 1 { format!("\\textsf{{{}}}", text(part)) } else { text(part) };
    sentence.split('`').enumerate().map(part).collect()
}

pub fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
