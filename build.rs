//! Builds the Coq library into the binary: the files that `coq/_CoqProject` lists, in its order.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=coq/_CoqProject");
    let project = fs::read_to_string("coq/_CoqProject")?;
    let paths = project.lines().map(str::trim).filter(|line| line.ends_with(".v") && !line.starts_with('#'));
    let entry = |path| {
        format!("({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/coq/\", {path:?}))),\n")
    };
    let entries: String = paths.map(entry).collect();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("coq_library.rs"), format!("&[\n{entries}]\n"))?;
    Ok(())
}
