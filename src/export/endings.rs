//! What the ending of a file's name promises.

use super::Format;
use clap::ValueEnum;
use std::path::Path;

/// Pictures and documents that no format gives.
const FOREIGN: &[&str] = &[
    "apng", "avif", "bmp", "doc", "docx", "dvi", "emf", "eps", "fig", "gif", "heic", "ico", "jp2", "jpe",
    "jpeg", "jpg", "jxl", "odg", "odt", "pbm", "pgm", "ppm", "pptx", "ps", "psd", "svgz", "tga", "tif",
    "tiff", "wbmp", "webp", "wmf", "xps",
];

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Fails if no program would open a text of this name.
pub fn check_fit_for_text(path: &Path) -> Result<(), String> {
    let ending = ending(path);
    if FOREIGN.contains(&ending.as_str()) || Format::of_path(path).is_some_and(Format::is_binary) {
        return Err(format!(
            "a proof is text, which a .{ending} file is not; end the name in .nfb, or export it"
        ));
    }
    Ok(())
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Dot => "dot",
            Format::Latex => "tex",
            Format::Tikz => "tikz",
            Format::Json => "json",
            Format::Svg => "svg",
            Format::Pdf => "pdf",
            Format::Png => "png",
            Format::Coq => "v",
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Format::Pdf | Format::Png)
    }

    pub fn of_path(path: &Path) -> Option<Format> {
        let ending = ending(path);
        // No ending asks for a folder.
        let mut of_files = Format::value_variants().iter().copied().filter(|format| *format != Format::Coq);
        of_files.find(|format| format.extension() == ending)
    }

    /// Fails if the name promises a picture that this format is not. A text may go by another text's ending.
    pub fn check_ending(self, path: &Path) -> Result<(), String> {
        let ending = ending(path);
        if FOREIGN.contains(&ending.as_str()) {
            return Err(format!("there is no export to .{ending}; a picture can be .svg, .pdf or .png"));
        }
        match Format::of_path(path) {
            Some(named) if named != self && (named.is_binary() || self.is_binary()) => Err(format!(
                "the name ends in .{ending}, but the format chosen makes a .{}",
                self.extension()
            )),
            _ => Ok(()),
        }
    }
}
